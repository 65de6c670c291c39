// The part of WebAssembly's instruction set that twins use, by the names of the text format.

export type NumberType = "i32" | "i64" | "f32" | "f64";
export type LaneShape = "i32x4" | "i64x2" | "f32x4" | "f64x2";
export type ValueType = NumberType | "v128" | "externref";

export const TYPE_CODES: Readonly<Record<ValueType, number>> = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
  externref: 0x6f,
};

/** Instructions with consecutive numbers: the first number, their common prefix, and their names. `-` is a gap. */
type Run = readonly [first: number, family: string, names: string];

const INTEGER_COMPARISONS = "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const INTEGER_ARITHMETIC = "clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u";
const FLOAT_COMPARISONS = "eq ne lt gt le ge";
const FLOAT_ARITHMETIC = "abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign";
const FLOAT_LANE_ARITHMETIC = "abs neg - sqrt add sub mul div min max pmin pmax";

const PLAIN: readonly Run[] = [
  [0x00, "", "unreachable"],
  [0x1b, "", "select"],
  [0x28, "", "i32.load i64.load f32.load f64.load i32.load8_s - i32.load16_s"],
  [0x36, "", "i32.store i64.store f32.store f64.store i32.store8 i32.store16"],
  [0x45, "i32.", `eqz ${INTEGER_COMPARISONS}`],
  [0x50, "i64.", `eqz ${INTEGER_COMPARISONS}`],
  [0x5b, "f32.", FLOAT_COMPARISONS],
  [0x61, "f64.", FLOAT_COMPARISONS],
  [0x67, "i32.", INTEGER_ARITHMETIC],
  [0x79, "i64.", INTEGER_ARITHMETIC],
  [0x8b, "f32.", FLOAT_ARITHMETIC],
  [0x99, "f64.", FLOAT_ARITHMETIC],
  [0xa7, "", "i32.wrap_i64 - - - - i64.extend_i32_s i64.extend_i32_u"],
  [0xb2, "f32.", "convert_i32_s - convert_i64_s - demote_f64"],
  [0xb7, "f64.", "convert_i32_s - convert_i64_s - promote_f32"],
  [0xc0, "i32.", "extend8_s extend16_s"],
];

const SATURATING: readonly Run[] = [[4, "i64.", "trunc_sat_f32_s - trunc_sat_f64_s"]];

const SIMD: readonly Run[] = [
  [0, "v128.", "load - - load16x4_s - - - - - load32_splat load64_splat store"],
  [13, "", "i8x16.shuffle - - - i32x4.splat i64x2.splat f32x4.splat f64x2.splat"],
  [27, "", "i32x4.extract_lane i32x4.replace_lane i64x2.extract_lane i64x2.replace_lane"],
  [31, "", "f32x4.extract_lane f32x4.replace_lane f64x2.extract_lane f64x2.replace_lane"],
  [55, "i32x4.", INTEGER_COMPARISONS],
  [65, "f32x4.", FLOAT_COMPARISONS],
  [71, "f64x2.", FLOAT_COMPARISONS],
  [
    77,
    "v128.",
    "not and andnot or xor bitselect any_true - - load32_lane load64_lane - - store32_lane store64_lane load32_zero load64_zero",
  ],
  [94, "", "f32x4.demote_f64x2_zero f64x2.promote_low_f32x4"],
  [103, "f32x4.", "ceil floor trunc"],
  [116, "f64x2.", "ceil floor - - - - trunc"],
  [135, "i16x8.", "extend_low_i8x16_s"],
  [
    160,
    "i32x4.",
    "abs neg - all_true - - - extend_low_i16x8_s - - - shl shr_s shr_u add - - sub - - - mul min_s - max_s",
  ],
  [192, "i64x2.", "abs neg - all_true - - - extend_low_i32x4_s extend_high_i32x4_s - - shl shr_s shr_u add - - sub"],
  [213, "i64x2.", "mul eq ne lt_s gt_s le_s ge_s"],
  [224, "f32x4.", FLOAT_LANE_ARITHMETIC],
  [236, "f64x2.", FLOAT_LANE_ARITHMETIC],
  [
    248,
    "",
    "i32x4.trunc_sat_f32x4_s - f32x4.convert_i32x4_s - i32x4.trunc_sat_f64x2_s_zero - f64x2.convert_low_i32x4_s",
  ],
  [255, "f64x2.", "convert_low_i32x4_u"],
];

type Entry = readonly [name: string, bytes: readonly number[]];

function entriesOf(runs: readonly Run[], bytesOf: (code: number) => number[]): Entry[] {
  return runs.flatMap(([first, family, names]) =>
    names.split(" ").flatMap((name, k): Entry[] => (name === "-" ? [] : [[family + name, bytesOf(first + k)]])),
  );
}

export const OPCODES: ReadonlyMap<string, readonly number[]> = new Map([
  ...entriesOf(PLAIN, (code) => [code]),
  ...entriesOf(SATURATING, (code) => [0xfc, code]),
  // The number after a prefix is in LEB128, where 128 to 255 take a second byte.
  ...entriesOf(SIMD, (code) => (code < 128 ? [0xfd, code] : [0xfd, code, 1])),
  ["memory.size", [0x3f, 0]],
  ["memory.copy", [0xfc, 10, 0, 0]],
  ["memory.fill", [0xfc, 11, 0]],
]);
