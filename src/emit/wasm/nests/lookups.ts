// A pointer or allocatable component, from its words in a structure. runtime/variables/structures.ts writes them.
import { sizeOf } from "../../../semantics/layout.ts";
import type { Lookup } from "../../../spmd/nest.ts";
import { access, type Instruction, i32, operation, select, sequence } from "../module/tree.ts";
import { callLibrary } from "../scalar/library.ts";
import { type Addressing, addressOf, kept, minus, plus, times } from "./addresses.ts";
import type { Bounds } from "./frame.ts";

const WORDS = { address: 0, start: 1, dimensions: 2, perDimension: 3 } as const;

export function lookup({ array, component, packed }: Lookup, addressing: Addressing): Instruction {
  const { frame, guard } = addressing;
  const code: Instruction[] = [];
  const keep = (part: string, value: Instruction): Instruction => kept(code, `${array.name}.${part}`, value);
  const words = keep("words", addressOf(component, addressing));
  const word = (part: string, position: number): Instruction => keep(part, access("i32.load", 4 * position, words));
  const [address, start] = [word("address", WORDS.address), word("start", WORDS.start)];
  code.push(guard(operation("i32.eqz", address), () => callLibrary("failAbsent", undefined)));
  const record = frame.newRecord(array.dimensions.length);
  const declared: Bounds[] = [];
  let origin = minus(address, start);
  let size = plus(origin, i32(sizeOf(array.type)));
  const strides = array.dimensions.map((_, axis) => {
    const first = WORDS.dimensions + axis * WORDS.perDimension;
    const [lower, extent] = [word("lower", first), word("extent", first + 1)];
    const stride = packed && axis === 0 ? i32(sizeOf(array.type)) : word("stride", first + 2);
    const reach = keep("reach", times(plus(extent, i32(-1)), stride));
    declared.push({ lower, extent });
    code.push(...frame.setBounds(record, axis, { lower, extent }));
    origin = minus(origin, times(lower, stride));
    size = plus(size, select(operation("i32.gt_s", reach, i32(0)), reach, i32(0)));
    return stride;
  });
  const place = { record, strides, declared, start, size: keep("size", size), origin: keep("origin", origin) };
  frame.arrays.set(array, { ...place, owner: array, isScratch: false });
  return sequence(...code);
}
