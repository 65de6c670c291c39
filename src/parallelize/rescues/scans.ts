// A serial loop that only reads mapped arrays, as a search for a pivot does, need not broadcast one element at a time.
// It runs in order, on elements that one schedule has fetched, or on the nodes that own them.

import { type AccessSubscript, accessOf } from "../../analysis/access.ts";
import { scopeOf } from "../../analysis/loops.ts";
import { callsIn, root, storesIn } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { mayAlias, mayChangeValueOf } from "../../normalize/overlap.ts";
import { elementOf } from "../../normalize/references.ts";
import { INTEGER, reference, sameType } from "../../semantics/build.ts";
import type { Designator } from "../../semantics/tree/index.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { finalIndexValue, tripCountOf } from "../../symbolic/trips.ts";
import { withOwnIndices } from "../do-loops.ts";
import { failsIfEmpty, protectsHazard } from "../hazards.ts";
import { FEW_TRIPS } from "../homes.ts";
import type { Liveness } from "../nest.ts";
import type { DoLoop, Setting } from "../study.ts";
import type { Workshop } from "../workshop.ts";

/** False if it is no such loop. */
export function fetchForScan(loop: DoLoop, { usage }: Setting, { isLive }: Liveness, { builder }: Workshop): boolean {
  const statements = [...normalStatementsIn(loop.body)];
  const isPlain = statements.every(({ kind }) => kind === "assignment" || kind === "if");
  const isLong = (tripCountOf(loop).value() ?? Number.POSITIVE_INFINITY) > FEW_TRIPS;
  if (!isPlain || !isLong || callsIn([loop]).length > 0 || !sameType(loop.variable.type, INTEGER)) return false;
  const stores = storesIn([loop], usage);
  const designators = designatorsOfBody([loop]);
  const isCarried = (store: Designator): boolean =>
    store.kind === "variable" &&
    store.variable.allocation === "plain" &&
    isNumberOrLogical(store.type) &&
    !designators.some((other) => root(other) !== store.variable && mayAlias(store, other));
  const changed = stores.map(root);
  const movesBounds = [loop.first, loop.last, loop.stride].some((each) => mayChangeValueOf(stores, each));
  const isGuarded = statements.some((each) => each.kind === "if" && protectsHazard(each, loop, usage));
  if (!stores.every(isCarried) || movesBounds || isGuarded || failsIfEmpty([loop], loop.body, usage)) return false;

  const { indices, body } = withOwnIndices({ indices: [loop], body: loop.body }, undefined);
  const scope = scopeOf({ indices, body }, usage);
  // Only then does the runtime keep the order, and fetch no more than is read.
  const isStraight = (designator: Designator): boolean => {
    const element = elementOf(designator);
    const subscripts = element ? accessOf(element.reference, scope).subscripts : [];
    const wraps = subscripts.some((each) => each.kind === "affine" && each.circle);
    const isKnown = element?.reference === designator && (!subscripts.some(isComputed) || isInOneLine(subscripts));
    return !wraps && (isKnown || !builder.isMapped(designator));
  };
  const carried = [...new Set(changed)].filter((each) => each !== loop.variable);
  if (carried.length === 0 || !designatorsOfBody(body).every(isStraight)) return false;
  builder.add({ kind: "parallel", indices, home: undefined, body, carried });
  if (isLive(loop.variable))
    builder.add({ kind: "assignment", target: reference(loop.variable), value: finalIndexValue(loop) });
  return true;
}

function isComputed({ kind }: AccessSubscript): boolean {
  return kind === "computed";
}

/** As the best element so far is, in `a(best, k)`. All of that line is fetched. */
function isInOneLine(subscripts: readonly AccessSubscript[]): boolean {
  return subscripts.length > 1 && subscripts.filter(({ kind }) => kind !== "fixed").length === 1;
}
