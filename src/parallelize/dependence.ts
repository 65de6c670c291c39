// The dependence test for DO loops: can two iterations touch the same element, one of them storing?

import { callsIn, root } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { mayAlias, type Nest, neverEqual, pins } from "../normalize/overlap.ts";
import { elementOf, pathOf } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Designator, Expression, LoopIndex } from "../semantics/tree/index.ts";
import { sameExpression } from "../symbolic/equality.ts";

export type SubscriptPair = readonly [Expression, Expression];

export function areAmong([a, b]: SubscriptPair, pairs: readonly SubscriptPair[]): boolean {
  return pairs.some(
    ([c, d]) => (sameExpression(a, c) && sameExpression(b, d)) || (sameExpression(a, d) && sameExpression(b, c)),
  );
}

/** The scalar subscripts of two references to one array variable, dimension by dimension. */
export function subscriptPairs(a: Designator, b: Designator): [Expression, Expression][] {
  const [first, second] = [a, b].map((each) => pathOf(each)[1]);
  if (first?.kind !== "subscripted" || second?.kind !== "subscripted") return [];
  return first.subscripts.flatMap((ours, n): [Expression, Expression][] => {
    const theirs = second.subscripts[n];
    return ours.kind === "triplet" || theirs.kind === "triplet" ? [] : [[ours, theirs]];
  });
}

/**
 * A reference that may touch, in another iteration of `index`, what `store` stores into. It may be the store itself.
 * The subscripts that are `apart` are known to differ.
 */
export function conflictWith(
  store: Designator,
  body: readonly NormalStatement[],
  index: LoopIndex,
  nest: Nest,
  apart: readonly SubscriptPair[] = [],
): Designator | undefined {
  return designatorsOfBody(body).find((other) => {
    if (root(other) !== root(store)) return mayAlias(store, other);
    const indirect = pathOf(other).some((step) => step.kind === "component" && step.component.allocation === "pointer");
    return (
      indirect ||
      !subscriptPairs(store, other).some(
        ([a, b]) => pins(index, a, b, nest) || neverEqual(a, b, nest) || areAmong([a, b], apart),
      )
    );
  });
}

/** An element passed to an array dummy stands for all that follow it too. */
export function startsSequence(designator: Designator, body: readonly NormalStatement[]): boolean {
  if (!elementOf(designator)) return false;
  return callsIn(body).some(({ callee, arguments: actuals }) => {
    const position = actuals.indexOf(designator);
    const dummy = callee.kind === "procedure" ? callee.parameters[position] : undefined;
    return position >= 0 && (dummy?.kind !== "variable" || dummy.dimensions.length > 0);
  });
}
