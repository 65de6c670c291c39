// What a tile touches, and so which counters of an earlier tile must run before its own. That is worked out from
// addresses, which no aliasing can fool. Counters are those of the outermost index.

import type { Launch } from "../kernels/launch.ts";
import type { Operand, Runs } from "../kernels/operand.ts";
import { CACHE_LINE } from "./limits.ts";
import { movesWith, type Reference } from "./references.ts";

/** A piece may meet ever new ones, if their bounds keep changing. */
const MOST_REMEMBERED = 256;

/** At counter k, some operands touch the bytes from `low + k*step` up to `high + k*step`. */
export interface Reach {
  low: number;
  high: number;
  readonly step: number;
  readonly stores: boolean;
  /** At any counter. */
  lowest: number;
  highest: number;
}

/** Counter k must come after the earlier piece's from `floor(k*ratio + below)` up to `ceil(k*ratio + above)`. */
export interface Dependence {
  readonly ratio: number;
  below: number;
  above: number;
}

/** A tile at its addresses, with the kernel that runs it. */
export class Piece {
  readonly count: number;
  readonly iterations: number;
  private knownReaches: Reach[] | undefined = undefined;
  private knownDependences: Map<Reach[], Dependence[]> | undefined = undefined;

  constructor(
    /** One that keeps state is replaced before each run. */
    public launch: Launch,
    readonly runs: Runs,
    readonly operands: readonly Operand[],
    readonly references: readonly Reference[],
    private readonly stores: readonly number[],
  ) {
    this.count = runs.length > 0 ? runs[runs.length - 1].count : 1;
    let iterations = 1;
    for (let k = 0; k < runs.length; k++) iterations *= runs[k].count;
    this.iterations = iterations;
  }

  /** Neighbouring operands, such as those of a stencil, share one. */
  get reaches(): Reach[] {
    if (this.knownReaches) return this.knownReaches;
    const reaches: Reach[] = [];
    for (let n = 0; n < this.operands.length; n++) {
      const reach = this.reachOf(n);
      const near = reaches.find((other) => areNeighbours(reach, other));
      if (near) widen(near, reach);
      else reaches.push(reach);
    }
    this.knownReaches = reaches;
    return reaches;
  }

  /** About how much of the cache a reach fills. */
  bytesIn({ lowest, highest }: Reach): number {
    return Math.min(highest - lowest, this.iterations * CACHE_LINE);
  }

  dependencesOn(earlier: Piece): Dependence[] {
    if (!this.knownDependences || this.knownDependences.size > MOST_REMEMBERED) this.knownDependences = new Map();
    // The key is not the piece, which would keep all the pieces before it alive.
    let dependences = this.knownDependences.get(earlier.reaches);
    if (!dependences) {
      dependences = dependencesBetween(this.reaches, earlier.reaches, earlier.count);
      this.knownDependences.set(earlier.reaches, dependences);
    }
    return dependences;
  }

  reachOf(position: number): Reach {
    const { runs } = this;
    const { type, offset, strides, bounds } = this.operands[position];
    let low = offset * type.kind;
    let high = low + type.size;
    let step = 0;
    let axis = 0;
    const extend = (first: number, last: number): void => {
      const stride = strides[axis++] * type.kind;
      low += Math.min(first * stride, last * stride);
      high += Math.max(first * stride, last * stride);
    };
    for (let index = 0; index < runs.length; index++) {
      if (!movesWith(this.references[position], index)) continue;
      if (index < runs.length - 1) extend(0, runs[index].count - 1);
      else step = strides[axis++] * type.kind;
    }
    for (let n = 0; n < bounds.length; n++) extend(bounds[n].lower, bounds[n].upper);
    const travel = step * (this.count - 1);
    const stores = this.stores.includes(position);
    return { low, high, step, stores, lowest: low + Math.min(0, travel), highest: high + Math.max(0, travel) };
  }
}

function areNeighbours(a: Reach, b: Reach): boolean {
  const gap = Math.max(a.low - b.high, b.low - a.high);
  return a.stores === b.stores && a.step === b.step && gap <= 2 * Math.abs(a.step) && overlap(a, b);
}

function widen(reach: Reach, other: Reach): void {
  reach.low = Math.min(reach.low, other.low);
  reach.high = Math.max(reach.high, other.high);
  reach.lowest = Math.min(reach.lowest, other.lowest);
  reach.highest = Math.max(reach.highest, other.highest);
}

export function overlap(a: Reach, b: Reach): boolean {
  return a.lowest < b.highest && b.lowest < a.highest;
}

function dependencesBetween(later: readonly Reach[], earlier: readonly Reach[], count: number): Dependence[] {
  const dependences: Dependence[] = [];
  for (let k = 0; k < later.length; k++) {
    for (let m = 0; m < earlier.length; m++) {
      if (!(later[k].stores || earlier[m].stores) || !overlap(later[k], earlier[m])) continue;
      const found = dependenceOf(later[k].low, later[k].high, later[k].step, earlier[m], count);
      if (found.below < found.above) addDependence(dependences, found);
    }
  }
  return dependences;
}

function addDependence(dependences: Dependence[], found: Dependence): void {
  const { ratio, below, above } = found;
  const near = dependences.find((other) => other.ratio === ratio && other.below <= above && below <= other.above);
  if (!near) dependences.push(found);
  else [near.below, near.above] = [Math.min(near.below, below), Math.max(near.above, above)];
}

/** Of the bytes from `low + k*step` up to `high + k*step`, on a piece of `count` counters that has this reach. */
export function dependenceOf(low: number, high: number, step: number, theirs: Reach, count: number): Dependence {
  if (theirs.step === 0) return { ratio: 0, below: 0, above: count };
  // Their counter m meets ours if theirs.low + m*theirs.step < high + k*step, and likewise at the other end.
  const one = (low - theirs.high) / theirs.step;
  const other = (high - theirs.low) / theirs.step;
  const below = Math.min(one, other);
  const above = Math.max(one, other);
  const ratio = step / theirs.step + 0;
  if (!Number.isInteger(ratio)) return { ratio, below, above: above + 1 };
  return { ratio, below: Math.floor(below) + 1, above: Math.ceil(above) + 0 };
}
