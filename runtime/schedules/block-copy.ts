import type { ElementType } from "../fortran/types.ts";
import type { Heap } from "../memory/heap.ts";

/** Evenly spaced elements along one axis, on both sides of a copy. Distances are in bytes. */
export interface Segment {
  readonly from: number;
  readonly fromStep: number;
  readonly to: number;
  readonly toStep: number;
  readonly count: number;
}

const ONE_ROW: readonly Segment[] = [{ from: 0, fromStep: 0, to: 0, toStep: 0, count: 1 }];

/** Copies a Cartesian product of segments within the heap. The two sides must not overlap. */
export class BlockCopy {
  /** The bytes moved at a time. Doubles go as such, and nothing else does: a NaN's bits are not safe there. */
  private readonly word: number;
  /** Innermost first. There are at least two. */
  private readonly axes: (readonly Segment[])[] = [];
  private from = 0;
  private to = 0;

  constructor(type: ElementType, axes: readonly (readonly Segment[])[]) {
    const floating = type.category === "real" || type.category === "complex";
    const word = floating ? type.kind : type.kind >= 4 ? 4 : 1;
    this.word = word;
    this.addAxis([{ from: 0, fromStep: word, to: 0, toStep: word, count: type.size / word }]);
    for (let n = 0; n < axes.length; n++) this.addAxis(axes[n]);
    if (this.axes.length === 0) this.axes.push([{ from: 0, fromStep: word, to: 0, toStep: word, count: 1 }]);
    if (this.axes.length === 1) this.axes.push(ONE_ROW);
    else this.axes.sort((a, b) => Math.abs(a[0]?.toStep ?? 0) - Math.abs(b[0]?.toStep ?? 0));
  }

  /** If it moves evenly spaced rows that are unbroken on both sides: the first row's bytes, and how the rows go on. */
  get rows(): (Segment & { readonly bytes: number }) | undefined {
    const { axes, word } = this;
    const row = axes[0][0];
    const isEven = axes.length === 2 && axes[0].length === 1 && axes[1].length === 1;
    if (!isEven || row.fromStep !== word || row.toStep !== word) return undefined;
    const { from, fromStep, to, toStep, count } = axes[1][0];
    const bytes = row.count * word;
    return { from: this.from + row.from + from, fromStep, to: this.to + row.to + to, toStep, count, bytes };
  }

  /** The bytes between its first and its last on one side. */
  extentOf(side: "from" | "to"): { readonly low: number; readonly high: number } {
    let low = this[side];
    let high = low + this.word;
    for (const segments of this.axes) {
      let least = Number.POSITIVE_INFINITY;
      let most = Number.NEGATIVE_INFINITY;
      for (const segment of segments) {
        const first = segment[side];
        const last = first + (side === "from" ? segment.fromStep : segment.toStep) * (segment.count - 1);
        least = Math.min(least, first, last);
        most = Math.max(most, first, last);
      }
      low += least;
      high += most;
    }
    return { low, high };
  }

  execute(heap: Heap, from: number, to: number): void {
    this.copyAxis(heap, this.axes.length - 1, from + this.from, to + this.to);
  }

  private addAxis(segments: readonly Segment[]): void {
    const { axes } = this;
    const only = segments[0];
    const inner = axes.length > 0 ? axes[axes.length - 1] : undefined;
    if (segments.length !== 1) axes.push(segments);
    else if (only.count === 1) this.advance(only);
    else if (inner?.length === 1 && continues(inner[0], only)) {
      const { from, fromStep, to, toStep, count } = inner[0];
      axes[axes.length - 1] = [{ from, fromStep, to, toStep, count: count * only.count }];
      this.advance(only);
    } else axes.push(segments);
  }

  private advance({ from, to }: Segment): void {
    this.from += from;
    this.to += to;
  }

  private copyAxis(heap: Heap, axis: number, fromBase: number, toBase: number): void {
    const segments = this.axes[axis];
    for (let n = 0; n < segments.length; n++) {
      const segment = segments[n];
      const from = fromBase + segment.from;
      const to = toBase + segment.to;
      if (axis === 1) this.copyRows(heap, segment, from, to);
      else
        for (let k = 0; k < segment.count; k++)
          this.copyAxis(heap, axis - 1, from + k * segment.fromStep, to + k * segment.toStep);
    }
  }

  private copyRows(heap: Heap, rows: Segment, fromBase: number, toBase: number): void {
    const segments = this.axes[0];
    const { mover } = heap;
    const copy = this.word === 8 ? mover.copyDoubles : this.word === 4 ? mover.copyWords : mover.copyBytes;
    for (let n = 0; n < segments.length && rows.count > 0; n++) {
      const { from, fromStep, to, toStep, count } = segments[n];
      if (count > 0)
        copy(fromBase + from, toBase + to, count, fromStep, toStep, rows.count, rows.fromStep, rows.toStep);
    }
  }
}

/** Whether each step of the outer segment starts where the inner one ends, so that the two are one. */
function continues(inner: Segment, outer: Segment): boolean {
  return outer.fromStep === inner.fromStep * inner.count && outer.toStep === inner.toStep * inner.count;
}
