// Arithmetic progressions: every regular index set is a short list of them.
import { RuntimeError } from "../fortran/errors.ts";
import { ceilDivide, floorDivide, solveCongruence } from "./integers.ts";

/** The values `first + step*k`. The k, from 0 to `count - 1`, are its counters. */
export interface Triplet {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** Disjoint triplets, none of them empty. */
export type IndexSet = readonly Triplet[];

/** Fortran's `first:last:stride`. */
export function triplet(first: number, last: number, stride = 1): Triplet {
  if (stride === 0) throw new RuntimeError(`the stride of ${first}:${last}:0 is zero`);
  return { first, step: stride, count: Math.max(0, floorDivide(last - first, stride) + 1) };
}

export function countersBelow(count: number): Triplet {
  return { first: 0, step: 1, count };
}

export function lastOf({ first, step, count }: Triplet): number {
  return first + step * (count - 1);
}

export function sizeOf(set: IndexSet): number {
  let size = 0;
  for (const run of set) size += run.count;
  return size;
}

/** The values that `values` has at some of its counters. */
export function valuesAt(values: Triplet, counters: Triplet): Triplet {
  return {
    first: values.first + values.step * counters.first,
    step: values.step * counters.step,
    count: counters.count,
  };
}

/** The inverse of `valuesAt`, for a `part` that lies within `values`. */
export function countersAt(values: Triplet, part: Triplet): Triplet {
  const step = part.count > 1 ? part.step / values.step : 1;
  return { first: (part.first - values.first) / values.step + 0, step, count: part.count };
}

/** The counters whose values lie between `low` and `high`, which may be infinite. */
export function countersBetween({ first, step, count }: Triplet, low: number, high: number): Triplet {
  if (step === 0) return countersBelow(low <= first && first <= high ? count : 0);
  const from = Math.max(0, ceilDivide((step > 0 ? low : high) - first, step));
  const to = Math.min(count - 1, floorDivide((step > 0 ? high : low) - first, step));
  return { first: from, step: 1, count: Math.max(0, to - from + 1) };
}

/** The same values, going up. */
export function ascending(values: Triplet): Triplet {
  if (values.count <= 1) return { first: values.first, step: 1, count: values.count };
  return values.step > 0 ? values : { first: lastOf(values), step: -values.step, count: values.count };
}

/** Of two ascending triplets: a.first + a.step*x = b.first + b.step*y is a linear Diophantine equation. */
export function intersect(a: Triplet, b: Triplet): Triplet | undefined {
  const overlap = valuesAt(a, countersBetween(a, b.first, lastOf(b)));
  if (overlap.count === 0) return undefined;
  const solution = solveCongruence(a.step, b.first - overlap.first, b.step);
  if (!solution || solution.least >= overlap.count) return undefined;
  return ascending(valuesAt(overlap, triplet(solution.least, overlap.count - 1, solution.period)));
}

/** What is left of an ascending triplet without another one. */
export function subtract(a: Triplet, b: Triplet): Triplet[] {
  const common = intersect(a, b);
  if (!common) return [a];
  const taken = countersAt(a, common);
  const last = lastOf(taken);
  // The holes between the counters taken are listed by position or by hole, whichever is shorter.
  const between =
    taken.step <= taken.count
      ? Array.from({ length: taken.step - 1 }, (_, k) => triplet(taken.first + k + 1, last, taken.step))
      : Array.from({ length: taken.count - 1 }, (_, k) => ({
          first: taken.first + k * taken.step + 1,
          step: 1,
          count: taken.step - 1,
        }));
  return [triplet(0, taken.first - 1), ...between, triplet(last + 1, a.count - 1)]
    .filter((counters) => counters.count > 0)
    .map((counters) => ascending(valuesAt(a, counters)));
}

/** If several runs take turns, as a node's do under CYCLIC(n): the turn of each, from 0. */
export function turnsOf(runs: readonly Triplet[]): number[] | undefined {
  if (runs.length < 2) return undefined;
  const [{ step }] = runs;
  const total = sizeOf(runs);
  const turns = new Array<number>(runs.length);
  const order = [...runs.keys()].sort((a, b) => (runs[a].first - runs[b].first) * step);
  const takeTurns = order.every((k, turn) => {
    turns[k] = turn;
    return runs[k].step === step && runs[k].count === Math.ceil((total - turn) / runs.length);
  });
  return takeTurns ? turns : undefined;
}
