// A tile is one call of a kernel: a box of iterations over which every operand is evenly spaced.
import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import { combinations } from "../index/box.ts";
import { lastOf, type Triplet, valuesAt } from "../index/triplet.ts";
import type { Bounds, Runs } from "../kernels/operand.ts";
import type { Footprint, Iterations, LoopSubscript, Window } from "../schedules/footprint.ts";
import type { PlacedBox } from "../schedules/placement.ts";
import { interleave } from "./interleave.ts";
import { movesWith } from "./references.ts";

/** An operand in one tile. The offset is in bytes from a base address, and the strides are in entries. */
export interface View {
  readonly base: number;
  readonly offset: number;
  readonly strides: readonly number[];
}

export interface Tile {
  readonly runs: Runs;
  readonly views: readonly View[];
}

export interface PlacedReference {
  readonly array: Descriptor;
  readonly footprint: Footprint;
  readonly placed: PlacedBox;
  readonly base: number;
}

export function isWindow(subscript: unknown): subscript is Window {
  return typeof subscript === "object" && subscript !== null && "lower" in subscript && !("subscript" in subscript);
}

/** What the kernel may use as subscripts, in the dimensions that it subscripts itself. */
export function windowBounds({ layout }: Descriptor, subscripts: readonly unknown[]): Bounds[] {
  const bounds: Bounds[] = [];
  subscripts.forEach((subscript, n) => {
    if (!isWindow(subscript)) return;
    const { lower, upper } = layout.ranges[n];
    bounds.push({ lower: Math.max(lower, subscript.lower), upper: Math.min(upper, subscript.upper) });
  });
  return bounds;
}

export function tilesOf(
  loop: readonly Triplet[],
  iterations: Iterations,
  references: readonly PlacedReference[],
  interleaves: boolean,
): Tile[] {
  const runs = iterations.map((set, index) => set.map((counters) => valuesAt(loop[index], counters)));
  const nest = (interleaves && withRowsJoined({ runs, references })) || { runs, references };
  return combinations(nest.runs.map((each) => [...each.keys()])).map((positions) => ({
    runs: positions.map((position, index) => nest.runs[index][position]),
    views: nest.references.map((reference) => viewOf(reference, positions)),
  }));
}

/** The runs of each index, and where each reference has their elements. */
interface PlacedNest {
  readonly runs: readonly Runs[];
  readonly references: readonly PlacedReference[];
}

function withRowsJoined({ runs, references }: PlacedNest): PlacedNest | undefined {
  if (!(runs[0]?.length > 1)) return undefined;
  const rowAxisOf = ({ footprint }: PlacedReference): number => footprint.axes.findIndex(({ index }) => index === 0);
  const moving = references.filter((each) => rowAxisOf(each) >= 0);
  const row = interleave(
    runs[0],
    moving.map((each) => each.placed[rowAxisOf(each)]),
  );
  if (!row) return undefined;
  const rejoined = (each: PlacedReference): PlacedReference =>
    moving.includes(each)
      ? { ...each, placed: each.placed.with(rowAxisOf(each), [row.placed[moving.indexOf(each)]]) }
      : each;
  return { runs: runs.with(0, [row.run]), references: references.map(rejoined) };
}

function viewOf({ array, footprint, placed, base }: PlacedReference, positions: readonly number[]): View {
  const { subscripts, loop, axes, layout } = footprint;
  const byIndex = loop.map(() => 0);
  const byWindow: number[] = [];
  let offset = 0;
  axes.forEach(({ index, legs: [{ dimension }] }, n) => {
    const run = placed[n][index === undefined ? 0 : positions[index]];
    offset += run.offset;
    if (index !== undefined) byIndex[index] = run.step;
    else if (isWindow(subscripts[dimension])) {
      byWindow.push(run.step);
      offset -= (layout.ranges[dimension].lower + run.coordinates.first) * run.step;
    }
  });
  const steps = [...byIndex.filter((_, index) => movesWith(footprint, index)), ...byWindow];
  return { base, offset, strides: steps.map((step) => step / array.type.kind) };
}

/** The view of an array that is not distributed, over a whole loop. It needs no schedule, so it is cheap to make. */
export function directView(
  { layout, storage, type }: Descriptor,
  subscripts: readonly LoopSubscript[],
  loop: readonly Triplet[],
  base: number,
  masked: boolean,
): View {
  const strides: number[] = [];
  let offset = 0;
  for (let index = 0; index < loop.length; index++) {
    let step: number | undefined;
    for (let n = 0; n < subscripts.length; n++) {
      const subscript = subscripts[n];
      if (!(subscript instanceof Affine) || subscript.index !== index) continue;
      const values = subscript.over(loop[index]);
      if (!masked) layout.check(n, values.first);
      if (!masked) layout.check(n, lastOf(values));
      offset += values.first * storage.strides[n];
      step = (step ?? 0) + values.step * storage.strides[n];
    }
    if (step !== undefined) strides.push(step / type.kind);
  }
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    offset -= layout.ranges[n].lower * storage.strides[n];
    if (typeof subscript === "number") {
      if (!masked) layout.check(n, subscript);
      offset += subscript * storage.strides[n];
    } else if (!(subscript instanceof Affine)) strides.push(storage.strides[n] / type.kind);
  }
  return { base, offset, strides };
}
