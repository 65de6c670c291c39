// Loads and stores of the elements of four iterations.

import { VECTOR_BYTES } from "../../../../runtime/kernels/routine-format.ts";
import type { Designator, Subscript, Variable } from "../../../semantics/tree/index.ts";
import { rootOf, statementsIn } from "../../../semantics/walk.ts";
import type { Frame, OperandPlace } from "../frame.ts";
import { access, get, type Instruction, i32, local, operation, set, shuffle } from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { addressOf } from "../scalar/expressions.ts";
import { storeLowLane } from "../scalar/memory.ts";
import { bytesOf } from "../types.ts";
import { blend, keep, type Lanes, resized } from "./lanes.ts";
import type { Group } from "./row.ts";
import { areAdjacent, loadSpaced, type Spaced, storeSpaced } from "./spaced.ts";

function elementsOf({ row, ahead, code, mask }: Group, designator: Designator): Spaced {
  const { frame } = row;
  const root = rootOf(designator);
  const place = root && frame.operands.get(root);
  const cursor = (place && row.cursors.get(place)) ?? refuse("an operand that does not move along the row");
  if (designator.type.category === "complex") refuse("COMPLEX lanes");
  const bytes = bytesOf(designator.type);
  const { isScattered, strides, step: expected } = place as OperandPlace;
  // Only a kernel without loops is unrolled, and only one with them is scattered.
  const [offset, step] = [ahead * expected, (isScattered && strides[0]) || expected];
  if (designator.kind !== "subscripted") return { address: get(cursor), offset, bytes, step };
  const varies = (each: Subscript): boolean => each.kind === "triplet" || frame.facts.variationOf(each) === "varying";
  if (designator.subscripts.some(varies)) refuse("a gather or a scatter");
  if (mask) refuse("masked elements whose address is not known before the row");
  const holder = local("address", "i32");
  code.push(set(holder, addressOf(frame, designator, cursor)));
  return { address: get(holder), offset, bytes, step };
}

/** The stored numbers, even of a LOGICAL. */
function loadStored(elements: Spaced): Lanes {
  const { address, offset, bytes } = elements;
  if (!areAdjacent(elements)) return loadSpaced(elements);
  if (bytes === 2) return [access("v128.load16x4_s", offset, address)];
  if (bytes === 1) {
    const shorts = operation("i16x8.extend_low_i8x16_s", access("v128.load32_zero", offset, address));
    return [operation("i32x4.extend_low_i16x8_s", shorts)];
  }
  return Array.from({ length: bytes / 4 }, (_, part) => access("v128.load", offset + part * VECTOR_BYTES, address));
}

function integerShape({ bytes }: Spaced): string {
  return bytes === 8 ? "i64x2" : "i32x4";
}

export function loadLanes(group: Group, designator: Designator): Lanes {
  const elements = elementsOf(group, designator);
  const stored = loadStored(elements);
  if (designator.type.category !== "logical") return stored;
  return stored.map((part) => operation(`${integerShape(elements)}.ne`, part, operation("i32x4.splat", i32(0))));
}

/** Where the mask is false, the old contents are written back. */
export function storeLanes(group: Group, target: Designator, value: Lanes): void {
  const { code, mask } = group;
  const elements = elementsOf(group, target);
  const { address, offset, bytes } = elements;
  let stored = value;
  if (target.type.category === "logical") {
    stored = resized(code, value, bytes === 8 ? 2 : 1).map((part) => operation(`${integerShape(elements)}.neg`, part));
  }
  if (mask) stored = blend(code, mask, stored, loadStored(elements));
  if (!areAdjacent(elements)) {
    code.push(...storeSpaced(elements, keep(code, stored)));
    return;
  }
  if (bytes >= 4) {
    if (mask && target.type.category !== "logical" && mayLag(group.row.frame))
      storeLate(group, target, elements, stored);
    else code.push(...storeWhole(address, offset, stored));
    return;
  }
  const [padded] = keep(code, stored);
  const lowEnds = [0, 1, 2, 3].map((lane) => (lane * 4) / bytes);
  code.push(storeLowLane(4 * bytes, offset, address, shuffle(bytes, lowEnds, padded, padded)));
}

function storeWhole(address: Instruction, offset: number, parts: Lanes): Instruction[] {
  return parts.map((part, k) => access("v128.store", offset + k * VECTOR_BYTES, address, part));
}

/** Its one store must be the last thing that an iteration does. */
function mayLag({ kernel, facts, operands }: Frame): boolean {
  const statements = [...statementsIn(kernel.body)];
  const stores = statements.filter(
    (each) => each.kind === "assignment" && operands.has(rootOf(each.target) as Variable),
  );
  return kernel.revisits === true && !facts.loops && stores.length === 1 && stores[0] === statements.at(-1);
}

/**
 * A load that straddles a recent store waits until that has reached the cache, as each does in a masked sweep over
 * one colour. So a group's results are stored only after the next group's loads.
 */
function storeLate({ row, code }: Group, target: Designator, { address, offset }: Spaced, parts: Lanes): void {
  const variable = rootOf(target) as Variable;
  const start = get((row.frame.operands.get(variable) as OperandPlace).pointer);
  const { lateAddress } = row;
  const late = row.holdersOf(variable, (holders) => {
    // At first, what is stored is what was there.
    row.before.push(
      set(lateAddress, start),
      ...holders.map((holder, k) => set(holder, access("v128.load", k * VECTOR_BYTES, start))),
    );
    row.after.push(...storeWhole(get(lateAddress), 0, holders.map(get)));
  });
  const kept = keep(code, parts);
  code.push(
    ...storeWhole(get(lateAddress), 0, late.map(get)),
    set(lateAddress, operation("i32.add", address, i32(offset))),
    ...late.map((holder, k) => set(holder, kept[k])),
  );
}
