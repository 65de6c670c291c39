// A tile is one call of a kernel: a box of iterations over which every operand is evenly spaced.
import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import { combinations } from "../index/box.ts";
import { type Triplet, valuesAt } from "../index/triplet.ts";
import type { Bounds, Runs } from "../kernels/operand.ts";
import type { Footprint, Iterations, Window } from "../schedules/footprint.ts";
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
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    if (subscript instanceof Affine || !isWindow(subscript)) continue;
    const { lower, upper } = layout.ranges[n];
    bounds.push({ lower: Math.max(lower, subscript.lower), upper: Math.min(upper, subscript.upper) });
  }
  return bounds;
}

export function tilesOf(
  loop: readonly Triplet[],
  iterations: Iterations,
  references: readonly PlacedReference[],
  interleaves: boolean,
): Tile[] {
  const runs = iterations.map((set, index) => set.map((counters) => valuesAt(loop[index], counters)));
  if (runs.every((each) => each.length === 1)) {
    const positions = runs.map(() => 0);
    return [{ runs: runs.map((each) => each[0]), views: references.map((reference) => viewOf(reference, positions)) }];
  }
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
  const strides: number[] = [];
  let offset = 0;
  for (let index = 0; index < loop.length; index++) {
    if (!movesWith(footprint, index)) continue;
    const n = axes.findIndex((axis) => axis.index === index);
    const run = n < 0 ? undefined : placed[n][positions[index]];
    offset += run?.offset ?? 0;
    strides.push((run?.step ?? 0) / array.type.kind);
  }
  for (let n = 0; n < axes.length; n++) {
    if (axes[n].index !== undefined) continue;
    const run = placed[n][0];
    const { dimension } = axes[n].legs[0];
    offset += run.offset;
    if (!isWindow(subscripts[dimension])) continue;
    strides.push(run.step / array.type.kind);
    offset -= (layout.ranges[dimension].lower + run.coordinates.first) * run.step;
  }
  return { base, offset, strides };
}
