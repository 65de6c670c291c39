import { Descriptor } from "../../dad/descriptor.ts";
import { type ElementType, INTEGER4 } from "../../fortran/types.ts";
import { firstOccurrences } from "../../schedules/irregular/duplicates.ts";
import { Gather } from "../../schedules/irregular/gather.ts";
import { Locator } from "../../schedules/irregular/locator.ts";
import { arrayAt, layoutOf } from "../../variables/arrays.ts";
import { Inspection, joinBatches } from "./inspection.ts";
import { OwnBlock } from "./own-block.ts";

const LAST_SLOT = 2 ** 31 - 1;

/**
 * An irregular read. Each element gets a slot, its index in the heap: in the array itself if this node
 * owns it, and otherwise in a buffer of ghosts. So the executor moves only what is on other nodes.
 */
export class Gathering extends Inspection {
  slots!: Descriptor<INTEGER4>;
  private gather!: Gather;
  private ghosts = 0;
  private wholeHeap: Descriptor | undefined;
  /** Which slots point at ghosts. */
  private remoteSlots!: Float64Array;
  /** The address of the array that the others point into. */
  private address = this.array.storage.address;
  private readonly locator = new Locator(this.array);
  private readonly block = new OwnBlock(this.array);
  /** The slots so far. They are in the heap from the start, so that a long list is never held twice. */
  private list = { address: 0, capacity: 0 };
  private length = 0;
  private readonly noted = { remote: [] as Float64Array[], at: [] as Float64Array[] };

  protected note(batch: Float64Array): void {
    const { array, locator, noted, address } = this;
    const start = this.length;
    if (start + batch.length > this.list.capacity) this.resizeList(Math.max(2 * start, start + batch.length));
    this.length += batch.length;
    const slots = this.slotList();
    const unplaced = this.block.place(batch, slots, start);
    if (unplaced.length === 0) return;
    const positions = batch.subarray(0, unplaced.length);
    const owners = array.distributed ? locator.ownersOf(positions, locator.nearestCopy) : undefined;
    const remote: number[] = [];
    const at: number[] = [];
    let own = 0;
    for (let k = 0; k < positions.length; k++) {
      if (owners && owners[k] !== array.machine.rank) {
        remote.push(positions[k]);
        at.push(unplaced[k]);
      } else {
        positions[own] = positions[k];
        unplaced[own++] = unplaced[k];
      }
    }
    const offsets = locator.offsetsOf(positions.subarray(0, own));
    for (let k = 0; k < own; k++) slots[unplaced[k]] = ((address + offsets[k]) >>> 0) / array.type.kind;
    noted.remote.push(new Float64Array(remote));
    noted.at.push(new Float64Array(at));
  }

  protected plan(): void {
    const { array, site, noted } = this;
    const { heap } = site.machine;
    const { kind, size } = array.type;
    this.resizeList(this.length);
    this.slots = arrayAt(site.machine, INTEGER4, [[1, this.length]], () => this.list.address);
    const remote = joinBatches(noted.remote);
    const firsts = firstOccurrences(remote);
    const distinct = remote.filter((_, k) => firsts[k] === k);
    this.gather = new Gather(site, array, distinct);
    this.ghosts = heap.allocate(distinct.length * size);

    const slots = this.slotList();
    const at = joinBatches(noted.at);
    for (let k = 0, next = 0; k < at.length; k++)
      slots[at[k]] = firsts[k] === k ? (this.ghosts + size * next++) / kind : slots[at[firsts[k]]];
    this.remoteSlots = at;
  }

  /** Fetches the ghosts. The result is the whole heap as an array, for the slots to subscript. */
  execute<Type extends ElementType>(array: Descriptor<Type>): Descriptor<Type> {
    const { machine, traffic } = this.site;
    const { kind } = array.type;
    if (array.storage.address !== this.address) this.moveTo(array.storage.address, kind);
    this.gather.execute(array, this.ghosts, traffic);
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
    heap.free(this.list.address);
  }

  private moveTo(address: number, kind: number): void {
    const slots = this.slotList();
    const distance = (address - this.address) / kind;
    for (let k = 0; k < slots.length; k++) slots[k] += distance;
    for (const k of this.remoteSlots) slots[k] -= distance;
    this.address = address;
  }

  private resizeList(capacity: number): void {
    const { heap } = this.site.machine;
    this.list = { address: heap.resize(this.list.address, 4 * this.length, 4 * capacity), capacity };
  }

  private slotList(): Int32Array {
    const start = this.list.address / 4;
    return this.site.machine.heap.i32.subarray(start, start + this.length);
  }
}
