// The arrays that a nest declares: views of other arrays, and scratch storage.

import { UNBOUNDED } from "../../../../runtime/kernels/nest-format.ts";
import { VECTOR_BYTES } from "../../../../runtime/kernels/routine-format.ts";
import { sizeOf } from "../../../semantics/layout.ts";
import type { Expression, Variable } from "../../../semantics/tree/index.ts";
import type { BoundCheck, NestDimension, Scratch, View } from "../../../spmd/nest.ts";
import {
  access,
  constant,
  get,
  type Instruction,
  i32,
  local,
  operation,
  select,
  sequence,
  set,
  when,
} from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { callLibrary } from "../scalar/library.ts";
import { knownInteger } from "../types.ts";
import {
  type Addressing,
  failBound,
  kept,
  minus,
  offsetInStorage,
  placeOf,
  plus,
  stridesOf,
  times,
} from "./addresses.ts";
import type { Bounds } from "./frame.ts";

/** Up to this many bytes are cleared by stores, since `memory.fill` calls out of WebAssembly. */
const CLEARED_IN_LINE = 512;

interface Shape {
  readonly record: number;
  readonly strides: readonly Instruction[];
  readonly declared: readonly Bounds[];
  /** From its first element to element (0, 0...). */
  readonly origin: Instruction;
  /** If it is packed. */
  readonly bytes: Instruction;
}

function shapeOf(
  array: Variable,
  dimensions: readonly NestDimension[],
  parentStrides: readonly Instruction[],
  { frame, evaluate }: Addressing,
  code: Instruction[],
): Shape {
  const value = (part: string, expression: Expression): Instruction => {
    const known = knownInteger(expression);
    return known === undefined ? kept(code, `${array.name}.${part}`, evaluate(expression)) : i32(known);
  };
  const record = frame.newRecord(dimensions.length);
  const strides: Instruction[] = [];
  const declared: Bounds[] = [];
  let [origin, bytes] = [i32(0), i32(sizeOf(array.type))];
  dimensions.forEach(({ along, ...bounds }, axis) => {
    const lower = value("lower", bounds.lower);
    const extent = bounds.extent ? value("extent", bounds.extent) : i32(UNBOUNDED);
    const stride = kept(
      code,
      `${array.name}.stride`,
      along ? times(parentStrides[along.axis], value("step", along.step)) : bytes,
    );
    code.push(...frame.setBounds(record, axis, { lower, extent }));
    strides.push(stride);
    declared.push({ lower, extent });
    origin = minus(origin, times(lower, stride));
    bytes = times(stride, extent);
  });
  return { record, strides, declared, origin, bytes };
}

export function view({ array, start, dimensions }: View, addressing: Addressing): Instruction {
  const { frame } = addressing;
  const code: Instruction[] = [];
  const parent = placeOf(frame, start);
  // An array may start past the end of its parent, and is then empty.
  const locating = dimensions.length > 0 ? { ...addressing, guard: () => sequence() } : addressing;
  const offset = kept(code, "offset", offsetInStorage(start, locating, code));
  const parentStrides = start.kind === "subscripted" ? stridesOf(frame, start).slice(-start.subscripts.length) : [];
  const { record, strides, declared, origin } = shapeOf(array, dimensions, parentStrides, addressing, code);
  const keep = (part: string, value: Instruction): Instruction => kept(code, `${array.name}.${part}`, value);
  const rest = select(operation("i32.lt_u", offset, parent.size), minus(parent.size, offset), i32(0));
  const storage = dimensions[0]?.along
    ? { start: parent.start, size: parent.size, origin: keep("origin", plus(offset, origin)) }
    : { start: keep("start", plus(parent.start, offset)), size: keep("size", rest), origin: keep("origin", origin) };
  frame.arrays.set(array, { ...storage, record, strides, declared, owner: parent.owner, isScratch: parent.isScratch });
  return sequence(...code);
}

/** No procedure in a nest is recursive, so each declaration keeps its storage for the next time that it is run. */
export function scratch({ array, dimensions, zeroed }: Scratch, addressing: Addressing): Instruction {
  const { frame } = addressing;
  const code: Instruction[] = [];
  const { record, strides, declared, origin, bytes } = shapeOf(array, dimensions, [], addressing, code);
  const size = kept(code, `${array.name}.size`, bytes);
  const [start, room, wanted] = [local(`${array.name}.start`, "i32"), local("room", "f64"), local("wanted", "f64")];
  // The bytes are counted in floating point, so that too many are refused instead of wrapping.
  const exact = declared.reduce(
    (product, { extent }) => operation("f64.mul", product, operation("f64.convert_i32_s", extent)),
    constant("f64", sizeOf(array.type)),
  );
  const grown = operation("f64.max", get(wanted), operation("f64.add", get(room), get(room)));
  code.push(
    set(wanted, operation("f64.add", exact, constant("f64", VECTOR_BYTES))),
    when(operation("f64.gt", get(wanted), get(room)), [
      frame.blame(),
      set(room, grown),
      set(start, callLibrary("reserve", "i32", ["f64", get(room)])),
    ]),
    ...(zeroed ? cleared(get(start), size) : []),
  );
  frame.allocates = true;
  const place = {
    record,
    strides,
    declared,
    start: get(start),
    size,
    origin: kept(code, `${array.name}.origin`, origin),
  };
  frame.arrays.set(array, { ...place, owner: array, isScratch: true });
  return sequence(...code);
}

/** There is room for the last store to reach past the end. */
function cleared(start: Instruction, size: Instruction): Instruction[] {
  if (size.kind !== "constant" || Number(size.value) >>> 0 > CLEARED_IN_LINE)
    return [operation("memory.fill", start, i32(0), size)];
  return Array.from({ length: Math.ceil(Number(size.value) / VECTOR_BYTES) }, (_, k) =>
    access("v128.store", k * VECTOR_BYTES, start, operation("i32x4.splat", i32(0))),
  );
}

export function boundCheck(
  { array, axis, subscript }: BoundCheck,
  { frame, evaluate, guard }: Addressing,
): Instruction {
  const place = frame.arrays.get(array) ?? refuse("an array without storage");
  const code: Instruction[] = [];
  const value = kept(code, "subscript", evaluate(subscript));
  const { lower, extent } = frame.boundsOf(place, axis);
  const failure = (): Instruction => failBound(frame, place, axis, value);
  return sequence(...code, guard(operation("i32.ge_u", minus(value, lower), extent), failure));
}
