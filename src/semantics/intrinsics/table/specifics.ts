// The names of Fortran 77 and its dialects that stand for a generic function at one type.
import { COMPLEX, convert, DOUBLE, INTEGER, REAL } from "../../build.ts";
import type { Type } from "../../tree/index.ts";
import { kindOf, realPartOf } from "../../types.ts";
import type { Intrinsic } from "../intrinsic.ts";

const DOUBLE_COMPLEX: Type = { category: "complex", kind: 8 };
const STRING: Type = { category: "character", length: undefined };

interface Specific {
  readonly name: string;
  readonly generic: string;
  readonly argument: Type;
  /** Present when it may differ from what the generic function gives. */
  readonly result?: Type;
}

function prefixed(prefix: string, argument: Type, generics: string): Specific[] {
  return generics.split(" ").map((generic) => ({ name: prefix + generic, generic, argument }));
}

/** These take exactly their type, and may be passed as arguments. */
const PASSABLE: readonly Specific[] = [
  ...prefixed("", REAL, "abs aint anint nint sign dim dprod sqrt exp sin cos tan asin acos atan atan2 sinh cosh tanh"),
  ...prefixed("", REAL, "asinh acosh atanh erf erfc gamma"),
  ...prefixed("", INTEGER, "mod"),
  ...prefixed("", COMPLEX, "aimag conjg"),
  ...prefixed("", STRING, "len index"),
  ...prefixed("a", REAL, "mod log log10"),
  ...prefixed("i", INTEGER, "abs sign dim"),
  ...prefixed("d", DOUBLE, "abs mod sign dim sqrt exp log log10 sin cos tan asin acos atan atan2 sinh cosh tanh"),
  ...prefixed("d", DOUBLE, "asinh acosh atanh erf erfc gamma"),
  ...prefixed("c", COMPLEX, "abs sqrt exp log sin cos"),
  ...prefixed("z", DOUBLE_COMPLEX, "abs sqrt exp log sin cos"),
  ...prefixed("cd", DOUBLE_COMPLEX, "abs sqrt exp log sin cos"),
  { name: "dint", generic: "aint", argument: DOUBLE },
  { name: "dnint", generic: "anint", argument: DOUBLE },
  { name: "idnint", generic: "nint", argument: DOUBLE },
  { name: "dimag", generic: "aimag", argument: DOUBLE_COMPLEX },
  { name: "dconjg", generic: "conjg", argument: DOUBLE_COMPLEX },
  { name: "algama", generic: "log_gamma", argument: REAL },
  { name: "dlgama", generic: "log_gamma", argument: DOUBLE },
];

/** These take any kind of their category, and may only be called. */
const CALLABLE: readonly Specific[] = [
  { name: "ifix", generic: "int", argument: REAL },
  { name: "idint", generic: "int", argument: DOUBLE },
  { name: "float", generic: "real", argument: INTEGER },
  { name: "sngl", generic: "real", argument: DOUBLE },
  { name: "dfloat", generic: "dble", argument: INTEGER },
  { name: "dreal", generic: "dble", argument: DOUBLE_COMPLEX },
  ...["max", "min"].flatMap((generic) => [
    { name: `${generic}0`, generic, argument: INTEGER, result: INTEGER },
    { name: `a${generic}1`, generic, argument: REAL, result: REAL },
    { name: `d${generic}1`, generic, argument: DOUBLE, result: DOUBLE },
    { name: `a${generic}0`, generic, argument: INTEGER, result: REAL },
    { name: `${generic}1`, generic, argument: REAL, result: INTEGER },
  ]),
];

function restrict(generic: Intrinsic, { name, argument, result }: Specific, kind: number | undefined): Intrinsic {
  const parameters = generic.parameters
    .filter((parameter) => !parameter.optional)
    .map((parameter) => ({ ...parameter, categories: [argument.category], kind }));
  const rewrite: Intrinsic["rewrite"] = result ? (call) => convert(call, result) : generic.rewrite;
  return { ...generic, name, generic: generic.generic ?? generic.name, parameters, rewrite };
}

/** The entries for those specific names that are not generic names too. */
export function specificsOf(generic: Intrinsic): Intrinsic[] {
  const belongs = (specific: Specific): boolean => specific.generic === generic.name && specific.name !== generic.name;
  return [
    ...PASSABLE.filter(belongs).map((specific) => restrict(generic, specific, kindOf(specific.argument))),
    ...CALLABLE.filter(belongs).map((specific) => restrict(generic, specific, undefined)),
  ];
}

export interface SpecificSignature {
  readonly parameters: readonly Type[];
  readonly result: Type;
}

const BINARY: ReadonlySet<string> = new Set(["mod", "sign", "dim", "dprod", "atan2", "index"]);

function resultOf({ generic, argument }: Specific): Type {
  if (generic === "nint" || argument.category === "character") return INTEGER;
  if (generic === "dprod") return DOUBLE;
  const givesPart = argument.category === "complex" && (generic === "abs" || generic === "aimag");
  return givesPart ? realPartOf(argument) : argument;
}

/** Undefined for a name that cannot be passed as an argument. */
export function specificSignature(name: string): SpecificSignature | undefined {
  const specific = PASSABLE.find((each) => each.name === name);
  if (!specific) return undefined;
  const { generic, argument } = specific;
  return { parameters: BINARY.has(generic) ? [argument, argument] : [argument], result: resultOf(specific) };
}
