// Chooses whose owner runs each iteration of a loop that may store into several arrays.
import type { LoopScope } from "../analysis/access.ts";
import type { Placed } from "../analysis/lanes.ts";
import { scopeOf } from "../analysis/loops.ts";
import type { AlignAxis } from "../mapping/mapping.ts";
import { rankOf } from "../mapping/mapping.ts";
import { callsIn, storesIn } from "../normalize/effects.ts";
import { alignmentWith, axesOf, designatorsOfBody } from "../normalize/homes.ts";
import { selectorsOf } from "../normalize/references.ts";
import { elementPerIteration } from "../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import type { Designator, Expression, Home } from "../semantics/tree/index.ts";
import { mentions, someSubexpression } from "../semantics/walk.ts";
import { tripCountOf } from "../symbolic/trips.ts";
import { isRegular, placed, positionsOf, type Workshop } from "./workshop.ts";

/** Up to here, owners that test each element finish before a plan is built. */
export const FEW_TRIPS = 8;

const MARK = { category: "logical", kind: 1 } as const;

/** Undefined if no reference moves across the nodes as the indices run. A store is preferred to a read. */
export function homeFor(
  body: readonly NormalStatement[],
  scope: LoopScope,
  hint: Home | undefined,
  workshop: Workshop,
): Designator | undefined {
  const { builder, classifier } = workshop;
  const hinted = hint && fromHint(hint, scope, workshop);
  if (hinted) return hinted;
  const spread = (reference: Placed): number => {
    const positions = positionsOf(reference, classifier);
    const moving = positions.filter((position) => position.kind === "moving" && !position.wraps).length;
    return moving === 0 ? 0 : 2 * moving - (isRegular(reference, classifier) ? 0 : 1);
  };
  const candidates = [...storesIn(body, builder.context.usage), ...designatorsOfBody(body)].flatMap(
    (each) => placed(each, scope, classifier) ?? [],
  );
  const best = candidates.reduce(
    (leader: Placed | undefined, each) => (spread(each) > (leader ? spread(leader) : 0) ? each : leader),
    undefined,
  );
  if (!best || isRegular(best, classifier)) return best?.access.reference;
  const alignment = alignmentWith(best.access.reference, scope.indices, scope.inner, builder);
  return elementPerIteration("home", MARK, scope.indices, { mapping: alignment }, builder);
}

/** The loop with a home that mentions nothing of its body, so that statements can be cut from that. */
export function withDetachedHome(loop: ParallelLoop, { builder }: Workshop): ParallelLoop {
  const { home, indices } = loop;
  const { inner } = scopeOf(loop, builder.context.usage);
  if (!home || !selectorsOf(home).some((each) => mentions(each, (variable) => inner.has(variable)))) return loop;
  const alignment = alignmentWith(home, indices, inner, builder);
  return { ...loop, home: alignment && elementPerIteration("home", MARK, indices, { mapping: alignment }, builder) };
}

/** For a loop that stays in one plane of the grid, as along a boundary: the owners of its first store run it all. */
export function fixedHomeFor(
  body: readonly NormalStatement[],
  scope: LoopScope,
  { builder, classifier }: Workshop,
): Designator | undefined {
  const placedOf = (designators: readonly Designator[]): Placed[] =>
    designators.flatMap((each) => placed(each, scope, classifier) ?? []);
  const isFixed = (reference: Placed): boolean =>
    positionsOf(reference, classifier).every(({ kind }) => kind === "fixed" || kind === "every");
  const trips = scope.indices.reduce((count, index) => count * (tripCountOf(index).value() ?? Infinity), 1);
  // An inner loop, or a callee, may have arrays of its own to spread over the nodes.
  const isWhole = (designator: Designator): boolean =>
    builder.isMapped(designator) && !placed(designator, scope, classifier);
  const designators = designatorsOfBody(body);
  if (trips <= FEW_TRIPS || callsIn(body).some(({ callee }) => callee.kind !== "procedure" || !callee.pure))
    return undefined;
  if (designators.some(isWhole) || !placedOf(designators).every(isFixed)) return undefined;
  return placedOf(storesIn(body, builder.context.usage))[0]?.access.reference;
}

/** An array that stands for the home and holds nothing, since the target may be a template or a section. */
function fromHint(
  { target, subscripts }: Home,
  scope: LoopScope,
  { builder, classifier }: Workshop,
): Designator | undefined {
  const isPlain = (subscript: Expression): boolean =>
    !someSubexpression(subscript, ({ kind, shape }) => kind === "call" || shape.length > 0);
  if (!classifier.placements.of(target) || subscripts.length !== rankOf(target)) return undefined;
  const axes = subscripts.map((subscript): AlignAxis => {
    if (subscript.kind === "triplet" || !isPlain(subscript)) return { kind: "every" };
    return axesOf([subscript], scope.indices, scope.inner)[0];
  });
  const dimensions = axes.flatMap((axis) => (axis.kind === "along" ? [axis.dimension] : []));
  if (dimensions.length === 0 || new Set(dimensions).size < dimensions.length) return undefined;
  return elementPerIteration(
    "home",
    MARK,
    scope.indices,
    { mapping: { kind: "aligned", origin: builder.origin, target, axes } },
    builder,
  );
}

/** For a loop over no mapped array: an array that deals out its outermost index in blocks, and holds nothing. */
export function madeUpHome({ indices }: LoopScope, { builder }: Workshop): Designator {
  const { origin } = builder;
  const mapping = { kind: "distributed", origin, formats: [{ kind: "block", span: origin.span }] } as const;
  return elementPerIteration("iterations", MARK, indices.slice(-1), { mapping }, builder);
}
