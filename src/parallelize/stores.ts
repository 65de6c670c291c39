// Sees to it that every store of a parallel loop reaches the owners of its element.
import type { LoopScope } from "../analysis/access.ts";
import { classify } from "../analysis/classify.ts";
import { analyseLoop, scopeOf } from "../analysis/loops.ts";
import { root, storesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { neverEqual } from "../normalize/overlap.ts";
import type { NormalStatement, ParallelLoop, ReductionOperator } from "../normalize/tree.ts";
import type { Designator, Variable } from "../semantics/tree/index.ts";
import { affineForm } from "../symbolic/affine.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { subscriptPairs } from "./dependence.ts";
import { isDense } from "./irregular/gather.ts";
import { isStoredLast, withAccumulation, withScatter } from "./irregular/scatter.ts";
import { withSlab } from "./slabs.ts";
import { Serial } from "./study.ts";
import { withTally } from "./tallies.ts";
import { hasSameOwners, placed, type Workshop } from "./workshop.ts";

export interface Delivered {
  readonly loop: ParallelLoop;
  /** What must follow the loop. */
  readonly after: readonly NormalStatement[];
}

/** `shared` are the arrays that outlive an iteration, each with its operator if it is a reduction. It throws Serial. */
export function withStoresDelivered(
  loop: ParallelLoop,
  shared: ReadonlyMap<Variable, ReductionOperator | undefined>,
  workshop: Workshop,
): Delivered {
  let delivered: Delivered = { loop, after: [] };
  for (const [array, operator] of shared) {
    const { loop: current, after } = delivered;
    const scope = scopeOf(current, workshop.builder.context.usage);
    if (!operator && isStoredInPlace(array, current, scope, workshop)) continue;
    const bySlab = (): Delivered | undefined =>
      operator ? withTally(array, operator, current, scope, workshop) : withSlab(array, current, scope, workshop);
    const byScatter = (): Delivered | undefined =>
      operator ? withAccumulation(array, operator, current, workshop) : withScatter(array, current, workshop);
    const stores = storesIn(current.body, workshop.builder.context.usage).filter((store) => root(store) === array);
    const isSparse = stores.some((store) => store.kind === "subscripted" && !isDense(store, current, scope));
    const next = isSparse ? (byScatter() ?? bySlab()) : (bySlab() ?? byScatter());
    if (!next)
      throw new Serial(`the owner of each element of ${array.name} that it stores into cannot be found beforehand`);
    delivered = { loop: next.loop, after: [...after, ...next.after] };
  }
  return delivered;
}

function isStoredInPlace(
  array: Variable,
  loop: ParallelLoop,
  scope: LoopScope,
  { builder, classifier }: Workshop,
): boolean {
  const stores = storesIn(loop.body, builder.context.usage).filter((store) => root(store) === array);
  if (!loop.home) return !builder.context.mappings.has(array);
  const home = placed(loop.home, scope, classifier);
  if (!stores.every((store) => hasSameOwners(home, placed(store, scope, classifier), scope, classifier))) return false;

  // A read that is fetched before the loop must not be of what its own iteration has stored by then.
  const isFetched = (read: Designator): boolean => {
    const source = root(read) === array ? placed(read, scope, classifier) : undefined;
    return (
      source !== undefined &&
      !stores.includes(read) &&
      classify(home, source, scope.indices, classifier).communication !== "none"
    );
  };
  return (
    isStoredLast(loop.body, stores) ||
    designatorsOfBody(loop.body).every(
      (read) => !isFetched(read) || stores.every((store) => differWithinIteration(store, read, scope)),
    )
  );
}

function differWithinIteration(store: Designator, read: Designator, scope: LoopScope): boolean {
  const isOuter = (subscript: Polynomial): boolean =>
    affineForm(subscript, (each) => scope.inner.has(each))?.scales.size === 0;
  return subscriptPairs(store, read).some(
    ([a, b]) => neverEqual(a, b, scope) || (isOuter(Polynomial.of(a)) && Boolean(Polynomial.of(a).minus(b).value())),
  );
}

/** It throws Serial if the loop, as it has been shaped, could not be run apart after all. */
export function checkPartitionable(loop: ParallelLoop, { builder, classifier }: Workshop): void {
  const { obstacle } = analyseLoop(loop, scopeOf(loop, builder.context.usage), classifier);
  if (obstacle) throw new Serial(obstacle);
}
