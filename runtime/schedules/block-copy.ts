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

type Words = Uint8Array | Int32Array | Float64Array;

/** From this length on, the engine's own memory move beats a loop, if both sides start at a multiple of eight. */
const LONG_RUN = 32;

/** Copies a Cartesian product of segments within the heap. The two sides must not overlap. */
export class BlockCopy {
  /** The bytes moved at a time. Doubles go as such, and nothing else does: a NaN's bits are not safe there. */
  private readonly word: number;
  /** In words, innermost first. */
  private readonly axes: Segment[][] = [];
  private from = 0;
  private to = 0;

  constructor(type: ElementType, axes: readonly (readonly Segment[])[]) {
    const floating = type.category === "real" || type.category === "complex";
    const word = floating ? type.kind : type.kind >= 4 ? 4 : 1;
    this.word = word;
    const withinElement = { from: 0, fromStep: word, to: 0, toStep: word, count: type.size / word };
    for (const segments of [[withinElement], ...axes]) this.addAxis(segments);
    if (this.axes.length === 0) this.axes.push([{ from: 0, fromStep: 1, to: 0, toStep: 1, count: 1 }]);
    const reach = ([segment]: Segment[]): number => (segment ? Math.abs(segment.toStep) : 0);
    this.axes.sort((a, b) => reach(a) - reach(b));
  }

  /** If it moves one unbroken stretch of memory, where that lies, in bytes. */
  get stretch(): { readonly from: number; readonly to: number; readonly bytes: number } | undefined {
    const { axes, word } = this;
    const [only] = axes[0];
    if (axes.length > 1 || axes[0].length !== 1 || only.fromStep !== 1 || only.toStep !== 1) return undefined;
    return { from: (this.from + only.from) * word, to: (this.to + only.to) * word, bytes: only.count * word };
  }

  /** The bytes between its first and its last on one side. */
  extentOf(side: "from" | "to"): { readonly low: number; readonly high: number } {
    const stepKey = side === "from" ? "fromStep" : "toStep";
    let low = this[side];
    let high = low + 1;
    for (const segments of this.axes) {
      const ends = segments.flatMap((each) => [each[side], each[side] + each[stepKey] * (each.count - 1)]);
      low += ends.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
      high += ends.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
    }
    return { low: low * this.word, high: high * this.word };
  }

  execute(heap: Heap, from: number, to: number): void {
    const words = this.word === 8 ? heap.f64 : this.word === 4 ? heap.i32 : heap.u8;
    this.copyAxis(words, this.axes.length - 1, from / this.word + this.from, to / this.word + this.to);
  }

  private addAxis(segments: readonly Segment[]): void {
    const { word } = this;
    const scaled = segments.map(({ from, fromStep, to, toStep, count }) => ({
      from: from / word,
      fromStep: fromStep / word,
      to: to / word,
      toStep: toStep / word,
      count,
    }));
    const [only] = scaled;
    const inner = this.axes.at(-1);
    if (scaled.length !== 1) this.axes.push(scaled);
    else if (only.count === 1) this.advance(only);
    else if (inner?.length === 1 && continues(inner[0], only)) {
      inner[0] = { ...inner[0], count: inner[0].count * only.count };
      this.advance(only);
    } else this.axes.push(scaled);
  }

  private advance({ from, to }: Segment): void {
    this.from += from;
    this.to += to;
  }

  private copyAxis(words: Words, axis: number, fromBase: number, toBase: number): void {
    for (const { from, fromStep, to, toStep, count } of this.axes[axis]) {
      let source = fromBase + from;
      let target = toBase + to;
      if (axis > 0) {
        for (let k = 0; k < count; k++) this.copyAxis(words, axis - 1, source + k * fromStep, target + k * toStep);
      } else if (
        count >= LONG_RUN &&
        fromStep === 1 &&
        toStep === 1 &&
        (this.word !== 4 || (source | target) % 2 === 0)
      ) {
        words.copyWithin(target, source, source + count);
      } else {
        for (let k = 0; k < count; k++, source += fromStep, target += toStep) words[target] = words[source];
      }
    }
  }
}

/** Whether each step of the outer segment starts where the inner one ends, so that the two are one. */
function continues(inner: Segment, outer: Segment): boolean {
  return outer.fromStep === inner.fromStep * inner.count && outer.toStep === inner.toStep * inner.count;
}
