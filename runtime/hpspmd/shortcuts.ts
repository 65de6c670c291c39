// From a subscript to its slot in one dimension of this node's storage, in a few additions. A shortcut knows only
// the common cases. It leaves the rest, and so every error, to Addressing.
import type { Descriptor } from "../dad/descriptor.ts";
import { lastOf, type Triplet } from "../index/triplet.ts";
import { Location } from "./locations.ts";
import type { Range } from "./ranges.ts";

export const NO_SLOT = -1;

export class Shortcut {
  /** The bytes from one slot to the next. */
  readonly stride: number;
  private readonly isCyclic: boolean;
  /** The bounds, with the ghost cells past the ends. */
  private readonly lower: number;
  private readonly upper: number;
  private readonly slots: number;
  /** In a block or a collapsed dimension, the slot is `origin + slope*index`. */
  private readonly origin: number;
  private readonly slope: number;

  /** The range of the last location. An index of that is `scale*index + offset` in the array's own. */
  private known: Range;
  private scale = 1;
  private offset = 0;

  /** In a cyclic dimension, slots are evenly spaced only along the run that a loop is working through. */
  private run: Triplet | undefined;
  private firstSlot = NO_SLOT;
  private slotStep = 0;

  constructor(
    private readonly padded: Descriptor,
    private readonly n: number,
    private readonly range: Range,
  ) {
    const cells = padded.layout.ranges[n];
    const packing = padded.storage.packings[n];
    const slotOf = (index: number): number => (packing?.slotOf(cells.cellOf(index)) ?? index - cells.lower) | 0;
    this.stride = padded.storage.strides[n];
    this.isCyclic = cells.distribution?.kind === "cyclic";
    this.lower = cells.lower;
    this.upper = cells.upper;
    this.slots = packing?.slots ?? cells.extent;
    this.origin = slotOf(0);
    this.slope = slotOf(1) - this.origin;
    this.known = range;
  }

  slotOf(subscript: unknown): number {
    if (!(subscript instanceof Location)) {
      return Number.isInteger(subscript) && !this.isCyclic ? this.slotInBlock(subscript as number) : NO_SLOT;
    }
    if (!subscript.scope.isOpen || (subscript.range !== this.known && !this.learn(subscript.range))) return NO_SLOT;
    if (this.isCyclic) return this.slotInRun(subscript);
    const index = this.scale * subscript.index + this.offset;
    return subscript.shift === 0 && (index < 0 || index >= this.range.size) ? NO_SLOT : this.slotInBlock(index);
  }

  private slotInBlock(index: number): number {
    const slot = this.origin + this.slope * index;
    return index >= this.lower && index <= this.upper && slot >= 0 && slot < this.slots ? slot : NO_SLOT;
  }

  private slotInRun({ index, shift, scope: { run } }: Location): number {
    if (run !== this.run) this.follow(run);
    if (shift !== 0 || this.firstSlot === NO_SLOT) return NO_SLOT;
    return this.firstSlot + ((index - run.first) / run.step) * this.slotStep;
  }

  /** False unless every index of the other range lies with one of the array's own. */
  private learn(other: Range): boolean {
    const { cells, template } = this.range;
    const scale = other.cells.cellStep / cells.cellStep;
    const offset = (other.cells.firstCell - cells.firstCell) / cells.cellStep;
    if (other.template !== template || !Number.isInteger(scale) || !Number.isInteger(offset)) return false;
    this.known = other;
    this.scale = scale | 0;
    this.offset = offset | 0;
    return true;
  }

  private follow(run: Triplet): void {
    const own = { first: this.scale * run.first + this.offset, step: this.scale * run.step, count: run.count };
    const isInside = [own.first, lastOf(own)].every((index) => index >= 0 && index <= this.upper);
    const placement = isInside && this.stride !== 0 ? this.padded.locate(this.n, own) : undefined;
    this.run = run;
    this.firstSlot = placement ? (placement.offset / this.stride) | 0 : NO_SLOT;
    this.slotStep = placement ? (placement.step / this.stride) | 0 : 0;
  }
}
