// A program that keeps two time levels in one array, as in `u(i, j, new) = u(i-1, j, old)`, has an independent loop
// whenever the two differ. That can be tested before the loop.

import { root, storesIn } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { mayChangeValueOf } from "../../normalize/overlap.ts";
import type { Expression } from "../../semantics/tree/index.ts";
import { Polynomial } from "../../symbolic/polynomial.ts";
import { areAmong, type SubscriptPair, subscriptPairs } from "../dependence.ts";
import { cannotFail } from "../hazards.ts";
import type { DoLoop, Setting } from "../study.ts";

const MOST_TESTS = 4;

/** The subscripts that would keep a store apart from another reference, if they turned out to differ. */
export function planesOf(loop: DoLoop, { usage }: Setting): SubscriptPair[] {
  if (loop.independence || [...normalStatementsIn(loop.body)].some(({ kind }) => kind === "label")) return [];
  const stores = storesIn([loop], usage);
  const isKnownAhead = (subscript: Expression): boolean =>
    cannotFail(subscript) && !mayChangeValueOf(stores, subscript);
  const pairs: SubscriptPair[] = [];
  for (const store of stores) {
    for (const other of designatorsOfBody(loop.body).filter((each) => root(each) === root(store))) {
      const pair = subscriptPairs(store, other).find(
        ([a, b]) => isKnownAhead(a) && isKnownAhead(b) && Polynomial.of(a).minus(b).value() === undefined,
      );
      if (pair && !areAmong(pair, pairs)) pairs.push(pair);
    }
  }
  return pairs.length > MOST_TESTS ? [] : pairs;
}
