import { Descriptor } from "../../dad/descriptor.ts";
import { type ElementType, INTEGER4 } from "../../fortran/types.ts";
import { firstOccurrences } from "../../schedules/irregular/duplicates.ts";
import { Locator } from "../../schedules/irregular/locator.ts";
import { arrayAt, layoutOf } from "../../variables/arrays.ts";
import { Inspection } from "./inspection.ts";
import { OwnBlock } from "./own-block.ts";

const LAST_SLOT = 2 ** 31 - 1;
/** Elements are located so many at a time, so that a long list need not be kept in its widest form. */
const BATCH = 2048;

/** The elements of other nodes, in batches. */
interface Left {
  readonly remote: Float64Array[];
  readonly at: Float64Array[];
}

/**
 * Each element of an irregular reference gets a slot, its index in the heap: in the array itself if this node
 * owns it, and otherwise in a buffer of ghosts. So the executor moves only what is on other nodes.
 */
export abstract class Slotting extends Inspection {
  slots!: Descriptor<INTEGER4>;
  protected ghosts = 0;
  private wholeHeap: Descriptor | undefined;
  /** Which slots point at ghosts. */
  private remoteSlots!: Float64Array;
  /** The address of the array that the others point into. */
  private address = this.array.storage.address;

  /** Plans the messages, given the position in the array of each ghost. */
  protected abstract connect(positions: Float64Array): void;

  /** If not, even this node's own elements get ghosts. */
  protected get usesOwn(): boolean {
    return true;
  }

  /** The slots take the place of the subscripts, so that a long list is never held twice. */
  protected plan(list: Int32Array): void {
    const { array, site } = this;
    const { heap } = site.machine;
    const { kind, size } = array.type;
    const { remote, at } = this.placeOwn(list);
    const firsts = firstOccurrences(remote);
    const distinct = remote.filter((_, k) => firsts[k] === k);
    this.connect(distinct);
    this.ghosts = heap.allocate(distinct.length * size);
    for (let k = 0, next = 0; k < at.length; k++)
      list[at[k]] = firsts[k] === k ? (this.ghosts + size * next++) / kind : list[at[firsts[k]]];
    this.remoteSlots = at;
    const { address } = this.wanted.storage;
    this.slots = arrayAt(site.machine, INTEGER4, [[1, list.length / array.rank]], () => address);
    heap.shrink(address, this.slots.storage.end - address);
  }

  /** Writes the slots of this node's elements. Returns the positions of the others, and where their slots belong. */
  private placeOwn(list: Int32Array): { remote: Float64Array; at: Float64Array } {
    const { rank } = this.array;
    const block = this.usesOwn ? new OwnBlock(this.array) : undefined;
    const left: Left = { remote: [], at: [] };
    const [positions, at] = [new Float64Array(BATCH), new Float64Array(BATCH)];
    const length = list.length / rank;
    let count = 0;
    for (let k = block?.place(list, 0, length) ?? 0; k < length; k = block?.place(list, k + 1, length) ?? k + 1) {
      positions[count] = this.positionOf(list, k * rank);
      at[count++] = k;
      if (count < BATCH) continue;
      this.placeScattered(list, positions, at, left);
      count = 0;
    }
    this.placeScattered(list, positions.subarray(0, count), at, left);
    return { remote: joined(left.remote), at: joined(left.at) };
  }

  /** For elements outside this node's block, which it may own all the same, as under CYCLIC. */
  private placeScattered(list: Int32Array, positions: Float64Array, at: Float64Array, left: Left): void {
    const { array, address, usesOwn } = this;
    const locator = new Locator(array);
    const owners = array.distributed ? locator.ownersOf(positions, locator.nearestCopy) : undefined;
    const [remote, remoteAt] = [new Float64Array(positions.length), new Float64Array(positions.length)];
    const { rank } = array.machine;
    let own = 0;
    for (let k = 0; k < positions.length; k++) {
      if (!usesOwn || (owners && owners[k] !== rank)) {
        remote[k - own] = positions[k];
        remoteAt[k - own] = at[k];
      } else {
        positions[own] = positions[k];
        at[own++] = at[k];
      }
    }
    const offsets = locator.offsetsOf(positions.subarray(0, own));
    for (let k = 0; k < own; k++) list[at[k]] = ((address + offsets[k]) >>> 0) / array.type.kind;
    left.remote.push(remote.slice(0, positions.length - own));
    left.at.push(remoteAt.slice(0, positions.length - own));
  }

  /** The whole heap as an array, for the slots to subscript. */
  protected heapFor<Type extends ElementType>(array: Descriptor<Type>): Descriptor<Type> {
    const { machine } = this.site;
    const { kind } = array.type;
    if (array.storage.address !== this.address) this.moveTo(array.storage.address, kind);
    const end = machine.heap.u8.length;
    if (this.wholeHeap?.storage.end !== end || this.wholeHeap.type !== array.type) {
      const storage = { address: kind, strides: [kind], packings: [], start: kind, end };
      this.wholeHeap = new Descriptor(machine, array.type, layoutOf(machine, [[1, LAST_SLOT]]), storage);
    }
    return this.wholeHeap as Descriptor<Type>;
  }

  free(): void {
    const { heap } = this.site.machine;
    heap.free(this.ghosts);
    heap.free(this.wanted.storage.address);
  }

  private moveTo(address: number, kind: number): void {
    const { start, end } = this.slots.storage;
    const slots = this.site.machine.heap.i32.subarray(start / 4, end / 4);
    const distance = (address - this.address) / kind;
    for (let k = 0; k < slots.length; k++) slots[k] += distance;
    for (const k of this.remoteSlots) slots[k] -= distance;
    this.address = address;
  }
}

/** Empties a list of batches into one array. */
function joined(batches: Float64Array[]): Float64Array {
  const all = new Float64Array(batches.reduce((length, batch) => length + batch.length, 0));
  let next = 0;
  for (const batch of batches.splice(0)) {
    all.set(batch, next);
    next += batch.length;
  }
  return all;
}
