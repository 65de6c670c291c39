// A DO loop whose iterations are independent becomes one or more parallel loops.

import { scopeOf } from "../analysis/loops.ts";
import type { Builder } from "../normalize/builder.ts";
import { root, storesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { mayChangeValueOf, variesIn } from "../normalize/overlap.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import { inStorageOrder } from "../normalize/store.ts";
import type { NormalStatement, ParallelLoop, ReductionOperator } from "../normalize/tree.ts";
import { INTEGER, newVariable, reference } from "../semantics/build.ts";
import type { Designator, Expression, Home, LoopIndex, Variable } from "../semantics/tree/index.ts";
import { mapSubscript, someSubexpression, substitute } from "../semantics/walk.ts";
import { finalIndexValue } from "../symbolic/trips.ts";
import { withExtremaNamed } from "./extrema.ts";
import { partedByOwners } from "./fission.ts";
import { failsIfEmpty } from "./hazards.ts";
import { fixedHomeFor, homeFor, madeUpHome } from "./homes.ts";
import { withGathers } from "./irregular/gather.ts";
import { type Liveness, type PerfectNest, perfectNests, type Shaping, withoutCycles } from "./nest.ts";
import { isExact } from "./reductions.ts";
import { ifAllRun, isDefinedAlike, reductionStep, shareLastValues } from "./results.ts";
import { withSmallArraysAsScalars } from "./small-arrays.ts";
import { checkPartitionable, withStoresDelivered } from "./stores.ts";
import { type DoLoop, Serial, type Setting, study } from "./study.ts";
import { withSubscriptsExposed } from "./subscripts.ts";
import { protectiveSwitchOf } from "./switches.ts";
import { withTermsKept } from "./terms.ts";
import { withWindowsWrittenOut } from "./windows.ts";
import type { Workshop } from "./workshop.ts";

/** Each doubles the code. */
const MOST_SWITCHES = 3;
const MOST_EXISTENCE_TESTS = 5;

/** The body of `source` is as one node would run it. The code goes to the workshop's builder. It throws Serial. */
export function partitionLoop(source: DoLoop, setting: Setting, liveness: Liveness, workshop: Workshop): void {
  const partition = (loop: DoLoop, builder: Builder, switches: number): void => {
    const found = protectiveSwitchOf(loop, setting.usage);
    if (found?.asksExistence && switches >= MOST_EXISTENCE_TESTS)
      throw new Serial(`it has more than ${MOST_EXISTENCE_TESTS} tests of whether an array exists`);
    if (!found || (!found.asksExistence && switches >= MOST_SWITCHES)) {
      partitionAsItIs(loop, setting, liveness, { ...workshop, builder });
      return;
    }
    const usesMapped = ({ body }: DoLoop): boolean => designatorsOfBody(body).some((each) => builder.isMapped(each));
    const [body, otherwise] = found.outcomes.map((outcome) => {
      if (!usesMapped(outcome) && usesMapped(loop)) return [outcome];
      const own = builder.apart();
      partition(outcome, own, switches + 1);
      return own.finish();
    });
    builder.add({ kind: "if", condition: found.condition, body, otherwise });
  };
  partition(source, workshop.builder, 0);
}

function partitionAsItIs(source: DoLoop, setting: Setting, liveness: Liveness, workshop: Workshop): void {
  const { builder, classifier, passes } = workshop;
  const { usage } = setting;
  const { isLive } = liveness;
  const body = withSubscriptsExposed(withExtremaNamed(source.body), usage);
  const exposed = {
    ...source,
    body: passes.unroll ? withWindowsWrittenOut(body, [source.variable], classifier.placements, isLive) : body,
  };
  const outer = study(exposed, setting);
  const stores = storesIn([exposed], usage);
  const settle = (control: Expression): Expression =>
    mayChangeValueOf(stores, control) || someSubexpression(control, ({ kind }) => kind === "call")
      ? builder.define("bound", control)
      : control;
  const index = {
    variable: source.variable,
    first: settle(source.first),
    last: settle(source.last),
    stride: settle(source.stride),
  };
  const lowered = (cutsFinely: boolean): NormalStatement[] => {
    const shaping: Shaping = {
      ...setting,
      ...liveness,
      outer,
      cutsFinely,
      findsColours: passes.reshape,
      partsEnds: passes.reshape,
    };
    const nests = perfectNests([index], withoutCycles(exposed), shaping);
    const mayPart = passes.reshape && !source.independence?.home;
    const parted = mayPart ? nests.flatMap((nest) => partedByOwners(nest, shaping, workshop)) : nests;
    return lowerNests(parted, source, shaping, workshop);
  };
  builder.addAll(firstThatWorks(lowered));
  if (isLive(source.variable))
    builder.add({ kind: "assignment", target: reference(source.variable), value: finalIndexValue(index) });
}

/** Statements that no one home suits, as on two opposite boundaries, may each have a loop of their own. */
function firstThatWorks(lowered: (cutsFinely: boolean) => NormalStatement[]): NormalStatement[] {
  let refusal: Serial | undefined;
  for (const cutsFinely of [false, true]) {
    try {
      return lowered(cutsFinely);
    } catch (thrown) {
      if (!(thrown instanceof Serial)) throw thrown;
      refusal ??= thrown;
    }
  }
  throw refusal;
}

function lowerNests(
  nests: readonly PerfectNest[],
  source: DoLoop,
  shaping: Shaping,
  workshop: Workshop,
): NormalStatement[] {
  const lowered = nests.map((nest) => {
    const builder = workshop.builder.apart();
    const body = workshop.passes.unroll ? withSmallArraysAsScalars(nest.body, shaping, builder) : nest.body;
    let isPartitioned = false;
    const lower = (own: Builder): void => {
      isPartitioned = lowerNest({ ...nest, body }, source, shaping, { ...workshop, builder: own });
    };
    if (failsIfEmpty(nest.indices, body, shaping.usage)) ifAllRun(nest.indices, builder, lower);
    else lower(builder);
    finishInnerIndices(nest, shaping, builder);
    return { nest, isPartitioned, statements: builder.finish() };
  });
  const paysOff = ({ nest, isPartitioned }: (typeof lowered)[number]): boolean =>
    isPartitioned || onlyFetches(nest, shaping);
  if (!lowered.every(paysOff) && (shaping.cutsFinely || !lowered.some(({ isPartitioned }) => isPartitioned)))
    throw new Serial(`no mapped array moves from node to node with ${source.variable.name}`);
  return lowered.flatMap(({ statements }) => statements);
}

/**
 * Whether a nest without a home is still worth a parallel loop, which every node runs after one broadcast. It is
 * not if an inner loop may yet be partitioned, or if the owners can do its stores by themselves.
 */
function onlyFetches({ body }: PerfectNest, { usage, mappings }: Setting): boolean {
  const loops = [...normalStatementsIn(body)].some(({ kind }) => kind === "do" || kind === "while" || kind === "label");
  return !loops && !storesIn(body, usage).some((store) => mappings.has(root(store)));
}

/** It tells whether the nest found a home. */
function lowerNest(nest: PerfectNest, source: DoLoop, shaping: Shaping, workshop: Workshop): boolean {
  const { outer, isLive, usage, mappings } = shaping;
  const { builder } = workshop;
  const { indices, body, home, after } = withHome(nest, source, shaping, workshop);
  const scope = scopeOf({ indices, body }, usage);
  const written = [...new Set(storesIn(body, usage).map(root))];
  const reductions = written.flatMap((variable): [Variable, ReductionOperator][] => {
    const operator = outer.reductions.get(variable);
    return operator && !mappings.has(variable) ? [[variable, operator]] : [];
  });
  const isShared = (variable: Variable): boolean =>
    variable.dimensions.length > 0 &&
    !outer.privates.has(variable) &&
    !scope.inner.has(variable) &&
    !reductions.some(([each]) => each === variable);
  const wanted = written.filter((variable) => outer.privates.has(variable) && isLive(variable));
  const isNew = (variable: Variable): boolean => source.independence?.newVariables.includes(variable) === true;
  const kept = wanted.filter(
    (variable) => isDefinedAlike(variable, body, variesIn(scope), usage) && !(isNew(variable) && variable.storage),
  );
  const lost = home && wanted.find((variable) => !kept.includes(variable) && !isNew(variable));
  if (lost) throw new Serial(`${lost.name} is used afterwards, and only some iterations set it`);

  // Terms that are rounded must meet in the order of the source, so that one node gives the serial result.
  const keepsOrder =
    !home ||
    kept.length > 0 ||
    written.some(
      (variable) =>
        outer.reductions.has(variable) && !isExact(outer.reductions.get(variable) as ReductionOperator, variable),
    );
  const carried = [...reductions.map(([variable]) => variable), ...(home ? kept : wanted)].filter(
    (variable) => variable.dimensions.length === 0,
  );
  const [only] = reductions;
  const loop: ParallelLoop = {
    kind: "parallel",
    origin: builder.origin,
    indices: keepsOrder ? indices : inStorageOrder(indices, home),
    home,
    body,
    carried,
    reducesOnly: carried.length === 1 && only?.[0] === carried[0],
  };
  const shared = new Map(written.filter(isShared).map((variable) => [variable, outer.reductions.get(variable)]));
  const delivered = withStoresDelivered(loop, shared, workshop);
  const final = withGathers(delivered.loop, workshop);
  checkPartitionable(final, workshop);
  // A schedule may have given the loop another home, with other copies.
  const ranOn = final.home;
  if (ranOn)
    for (const [variable, operator] of reductions) reductionStep("begin_reduction", variable, operator, ranOn, builder);
  builder.addAll([final, ...delivered.after, ...after]);
  if (ranOn)
    for (const [variable, operator] of reductions) reductionStep("end_reduction", variable, operator, ranOn, builder);
  if (ranOn) shareLastValues(kept, ranOn, indices, scope.inner, builder);
  return home !== undefined;
}

function finishInnerIndices({ indices }: PerfectNest, { isLive }: Liveness, builder: Builder): void {
  indices.forEach((index, depth) => {
    if (depth === 0 || !isLive(index.variable)) return;
    ifAllRun(indices.slice(0, depth), builder, (inner) =>
      inner.add({ kind: "assignment", target: reference(index.variable), value: finalIndexValue(index) }),
    );
  });
}

/** Sums that must keep their order either leave the nest, or have every node run all of it. */
function withHome(
  nest: PerfectNest,
  source: DoLoop,
  shaping: Shaping,
  workshop: Workshop,
): { indices: LoopIndex[]; body: readonly NormalStatement[]; home?: Designator; after: ParallelLoop[] } {
  const { builder } = workshop;
  const { indices, body, hint } = withOwnIndices(nest, source.independence?.home);
  const scope = scopeOf({ indices, body }, shaping.usage);
  const sums = storesIn(body, shaping.usage)
    .map(root)
    .filter((variable) => shaping.outer.inOrder.has(variable));
  const home =
    sums.length > 0 && onlyFetches(nest, shaping)
      ? undefined
      : (homeFor(body, scope, hint, workshop) ??
        (shaping.isHomeless ? madeUpHome(scope, workshop) : fixedHomeFor(body, scope, workshop)));
  if (!home || sums.length === 0) return { indices, body, home, after: [] };
  const loop = { kind: "parallel", origin: builder.origin, indices, home, body } as const;
  const apart = withTermsKept(loop, sums, scope.inner, builder);
  return { indices, body: apart.body, home, after: [apart.adding] };
}

/** The DO variables give way to indices of the loop's own, innermost first. */
export function withOwnIndices(
  { indices, body }: PerfectNest,
  hint: Home | undefined,
): { indices: LoopIndex[]; body: NormalStatement[]; hint?: Home } {
  const own = indices.map(({ variable, first, last, stride }) => ({
    variable: newVariable(variable.name, INTEGER, variable.span, "index"),
    first,
    last,
    stride,
  }));
  const values = new Map(indices.map(({ variable }, n) => [variable, reference(own[n].variable)]));
  const rename = (expression: Expression): Expression => substitute(expression, values);
  return {
    indices: own.toReversed(),
    body: rewriteBody(body, rename),
    hint: hint && { ...hint, subscripts: hint.subscripts.map((subscript) => mapSubscript(subscript, rename)) },
  };
}
