import type { Machine } from "../dad/machine.ts";
import type { ElementType } from "../fortran/types.ts";
import { type Payload, receive, send, swap } from "./broadcast.ts";
import type { Traffic } from "./traffic.ts";

export type Combine<Value> = (earlier: Value, later: Value) => Value;

/**
 * Combines `count` elements at `address`, position by position, across all nodes. They climb a tree in node order, whose
 * two halves swap their results and hand the total down again. So every node ends with the same bits.
 */
export function allReduce<Value>(
  machine: Machine,
  type: ElementType<Value>,
  address: number,
  count: number,
  combine: Combine<Value>,
  traffic: Traffic,
): void {
  const { heap, rank } = machine;
  const nodes = machine.everyone.size;
  if (nodes === 1) return;
  const mark = heap.mark();
  const bytes = count * type.size;
  const own: Payload = { address, bytes, elements: count };
  const other: Payload = { address: heap.pushScratch(bytes), bytes, elements: count };
  const join = (earlier: number, later: number): void => {
    for (let offset = 0; offset < bytes; offset += type.size)
      type.store(heap, address + offset, combine(type.load(heap, earlier + offset), type.load(heap, later + offset)));
  };
  let distance = 1;
  for (; 2 * distance < nodes && rank % (2 * distance) === 0; distance *= 2) {
    if (rank + distance >= nodes) continue;
    receive(machine, rank + distance, other, traffic);
    join(address, other.address);
  }
  if (2 * distance < nodes) {
    send(machine, rank - distance, own, traffic);
    receive(machine, rank - distance, own, traffic);
  } else {
    swap(machine, distance - rank, own, other, traffic);
    if (rank === 0) join(address, other.address);
    else join(other.address, address);
  }
  for (distance >>= 1; distance >= 1; distance >>= 1)
    if (rank + distance < nodes) send(machine, rank + distance, own, traffic);
  heap.release(mark);
}

export function allReduceValue<Value>(
  machine: Machine,
  type: ElementType<Value>,
  value: Value,
  combine: Combine<Value>,
  traffic: Traffic,
): Value {
  const { heap } = machine;
  const mark = heap.mark();
  const address = heap.pushScratch(type.size);
  type.store(heap, address, value);
  allReduce(machine, type, address, 1, combine, traffic);
  const result = type.load(heap, address);
  heap.release(mark);
  return result;
}
