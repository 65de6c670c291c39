import type { ElementType } from "../../fortran/types.ts";
import type { Heap } from "../../memory/heap.ts";
import type { Combine } from "../reduction.ts";

/** In elements, on average. The halo of a banded matrix has such stretches. */
const LONG_STRETCH = 32;

/** The offsets of `count` elements that lie one after another. */
export function denseOffsets(count: number, size: number): Int32Array {
  const offsets = new Int32Array(count);
  for (let k = 0; k < count; k++) offsets[k] = k * size;
  return offsets;
}

/**
 * Copies elements between two lists of offsets, in list order. Offsets are in bytes modulo 2^32: the
 * unsigned shift that turns an address into an index restores the rest.
 */
export class IndexedCopy {
  /** All the offsets or-ed together, which shows their alignment. */
  private readonly offsetBits: number;

  /** Where each stretch of adjacent elements starts in the lists, if they are long ones. The last entry is the end. */
  private stretches: { readonly size: number; readonly starts: readonly number[] | undefined } | undefined;

  constructor(
    private readonly sources: Int32Array,
    private readonly targets: Int32Array,
  ) {
    let bits = 0;
    for (let k = 0; k < sources.length; k++) bits |= sources[k] | targets[k];
    this.offsetBits = bits;
  }

  execute(heap: Heap, { category, size }: ElementType, from: number, to: number): void {
    const bits = this.offsetBits | from | to | size;
    if (this.stretches?.size !== size) this.stretches = { size, starts: this.findStretches(size) };
    const { starts } = this.stretches;
    if (starts && bits % 4 === 0) this.copyStretches(heap, starts, size, from, to);
    else if (category === "real" && size === 8 && bits % 8 === 0) this.copyDoubles(heap.f64, from | 0, to | 0);
    else if (bits % 4 !== 0) this.copyBytes(heap.u8, size, from | 0, to | 0);
    else if (size === 4) this.copyWords(heap.i32, from | 0, to | 0);
    else this.copyWordRuns(heap.i32, size / 4, from | 0, to | 0);
  }

  /** Combines each element into its target instead. */
  accumulate<Value>(heap: Heap, type: ElementType<Value>, from: number, to: number, combine: Combine<Value>): void {
    const { sources, targets } = this;
    if (type.category === "integer" || type.category === "real") {
      const data = type.view(heap) as unknown as Value[];
      const shift = Math.log2(type.kind);
      for (let k = 0; k < sources.length; k++) {
        const target = (to + targets[k]) >>> shift;
        data[target] = combine(data[target], data[(from + sources[k]) >>> shift]);
      }
      return;
    }
    for (let k = 0; k < sources.length; k++) {
      const target = (to + targets[k]) >>> 0;
      type.store(heap, target, combine(type.load(heap, target), type.load(heap, (from + sources[k]) >>> 0)));
    }
  }

  private findStretches(size: number): number[] | undefined {
    const { sources, targets } = this;
    const starts: number[] = [];
    for (let k = 0; k < sources.length; k++) {
      if (k > 0 && sources[k] - sources[k - 1] === size && targets[k] - targets[k - 1] === size) continue;
      if (starts.push(k) * LONG_STRETCH > sources.length) return undefined;
    }
    return size > 0 ? [...starts, sources.length] : undefined;
  }

  private copyStretches({ mover }: Heap, starts: readonly number[], size: number, from: number, to: number): void {
    const { sources, targets } = this;
    for (let n = 0; n + 1 < starts.length; n++) {
      const k = starts[n];
      const words = ((starts[n + 1] - k) * size) / 4;
      mover.copyWords((from + sources[k]) >>> 0, (to + targets[k]) >>> 0, words, 4, 4, 1, 0, 0);
    }
  }

  private copyDoubles(doubles: Float64Array, from: number, to: number): void {
    const { sources, targets } = this;
    for (let k = 0; k < sources.length; k++) doubles[(to + targets[k]) >>> 3] = doubles[(from + sources[k]) >>> 3];
  }

  private copyWords(words: Int32Array, from: number, to: number): void {
    const { sources, targets } = this;
    for (let k = 0; k < sources.length; k++) words[(to + targets[k]) >>> 2] = words[(from + sources[k]) >>> 2];
  }

  private copyWordRuns(words: Int32Array, length: number, from: number, to: number): void {
    const { sources, targets } = this;
    for (let k = 0; k < sources.length; k++) {
      const source = (from + sources[k]) >>> 2;
      const target = (to + targets[k]) >>> 2;
      for (let word = 0; word < length; word++) words[target + word] = words[source + word];
    }
  }

  private copyBytes(bytes: Uint8Array, length: number, from: number, to: number): void {
    const { sources, targets } = this;
    for (let k = 0; k < sources.length; k++) {
      const source = (from + sources[k]) >>> 0;
      const target = (to + targets[k]) >>> 0;
      for (let byte = 0; byte < length; byte++) bytes[target + byte] = bytes[source + byte];
    }
  }
}
