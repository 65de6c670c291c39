// How one node finds its way about another's share of an array or section.
import { Descriptor } from "../dad/descriptor.ts";
import { newStorage } from "../dad/storage.ts";

/** What other nodes must be told. The start of the allocation comes first. */
export function placeOf({ storage: { start, end, address, strides } }: Descriptor): Float64Array {
  return Float64Array.of(start, end, address, ...strides);
}

/** The descriptor that another node has. Its packings follow from the layout of the whole array. */
export function arrayOn({ machine, type, layout, storage }: Descriptor, rank: number, place: Float64Array): Descriptor {
  const [start, end, address, ...strides] = place;
  const other = { rank, heap: machine.heap, transport: machine.transport, everyone: machine.everyone };
  const { lineage } = storage;
  const whole = newStorage(other, lineage?.layout ?? layout, type.size, () => start);
  const packings = whole.packings.filter((_, n) => lineage?.steps[n] !== 0);
  return new Descriptor(other, type, layout, { start, end, address, strides, packings });
}

/** Whether `arrayOn` is right about this node. An HPF dummy may lie in storage that was packed for another layout. */
export function canBeFound(array: Descriptor): boolean {
  const slotsIn = ({ layout, storage }: Descriptor): string =>
    `${layout.ranges.map((range, n) => [range.lower, range.upper].map((i) => storage.packings[n]?.slotOf(range.cellOf(i))))}`;
  return slotsIn(array) === slotsIn(arrayOn(array, array.machine.rank, placeOf(array)));
}
