// Under CYCLIC(n) an axis has a segment for each place in the block, and each would pass over the whole array.
// Those that lie side by side are copied together, a block at a time.
import type { ElementType } from "../fortran/types.ts";
import { BlockCopy, type Segment } from "./block-copy.ts";

/** A narrower bundle spends more on starting its rows than it saves. */
const NARROWEST = 4;

/** Together they copy the product of the segments. */
export function blockCopies(type: ElementType, axes: readonly (readonly Segment[])[]): BlockCopy[] {
  const n = innermostOf(axes);
  if (n < 0 || axes[n].length < NARROWEST) return [new BlockCopy(type, axes)];
  const copies: BlockCopy[] = [];
  const rest: Segment[] = [];
  for (const bundle of bundlesOf(axes[n])) {
    if (bundle.length < NARROWEST) {
      rest.push(...bundle);
      continue;
    }
    const [first, second] = bundle;
    const count = bundle.reduce((least, each) => Math.min(least, each.count), first.count);
    const across = { from: 0, fromStep: second.from - first.from, to: 0, toStep: second.to - first.to };
    copies.push(
      new BlockCopy(type, axes.toSpliced(n, 1, [{ ...across, count: bundle.length }], [{ ...first, count }])),
    );
    for (const each of bundle) if (each.count > count) rest.push(after(each, count));
  }
  return rest.length > 0 ? [...copies, new BlockCopy(type, axes.with(n, rest))] : copies;
}

/** The first axis that has more than one element, or -1. */
function innermostOf(axes: readonly (readonly Segment[])[]): number {
  return axes.findIndex((segments) => segments.length > 1 || segments[0]?.count > 1);
}

/** The segments of a bundle have the same steps, and start evenly spaced within one of those. */
function bundlesOf(segments: readonly Segment[]): Segment[][] {
  const bundles: Segment[][] = [];
  for (const segment of segments.toSorted((a, b) => a.to - b.to)) {
    const bundle = bundles.at(-1);
    if (bundle && continues(bundle, segment)) bundle.push(segment);
    else bundles.push([segment]);
  }
  return bundles;
}

function continues(bundle: readonly Segment[], next: Segment): boolean {
  const [first, second = next] = bundle;
  return (
    next.fromStep === first.fromStep &&
    next.toStep === first.toStep &&
    next.to - first.to < Math.abs(first.toStep) &&
    next.from - first.from === bundle.length * (second.from - first.from) &&
    next.to - first.to === bundle.length * (second.to - first.to)
  );
}

function after({ from, fromStep, to, toStep, count }: Segment, done: number): Segment {
  return { from: from + done * fromStep, fromStep, to: to + done * toStep, toStep, count: count - done };
}
