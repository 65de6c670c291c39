// Shapes an independent loop into perfect nests, so that as many of its loops as can be are partitioned.

import { cyclesIn, withCyclesAsGuards } from "../normalize/cycles.ts";
import { root, storesIn, variablesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { mayChangeValueOf } from "../normalize/overlap.ts";
import { designatorsIn } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { binary, INTEGER, integerLiteral, newVariable, reference } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, LoopIndex, Variable } from "../semantics/tree/index.ts";
import { mentions, someSubexpression } from "../semantics/walk.ts";
import { intervalOf } from "../symbolic/affine.ts";
import { partedAtEnds, type Stretch } from "./boundaries.ts";
import { boxesOfColour, overItsColour } from "./colours.ts";
import { isReadFirst } from "./liveness.ts";
import { type DoLoop, Serial, type Setting, type Study, study } from "./study.ts";

/** A box of iterations, outermost index first, and what each runs. */
export interface PerfectNest {
  readonly indices: readonly LoopIndex[];
  readonly body: readonly NormalStatement[];
}

export interface Liveness {
  /** Whether a private variable's last value is wanted. */
  readonly isLive: (variable: Variable) => boolean;
  /** The same, by anything but the loop itself when it next runs. */
  readonly isLiveElsewhere: (variable: Variable) => boolean;
}

export interface Shaping extends Setting, Liveness {
  readonly outer: Study;
  /** Statements are parted wherever they can be, and not only around inner loops. */
  readonly cutsFinely: boolean;
  readonly findsColours: boolean;
  readonly partsEnds: boolean;
}

/** Iterations are independent, so statements that share no private variable can have loops of their own. */
export function perfectNests(
  indices: readonly LoopIndex[],
  body: readonly NormalStatement[],
  shaping: Shaping,
): PerfectNest[] {
  const [around, index] = [indices.slice(0, -1), indices[indices.length - 1]];
  const parted = shaping.partsEnds && mayReorder(shaping) ? partedAtEnds({ index, body }, shaping.usage) : undefined;
  if (!parted) return nestsOfGroups(indices, body, shaping);
  const nestsOf = (stretch: Stretch, partsEnds: boolean): PerfectNest[] =>
    nestsOfGroups([...around, stretch.index], stretch.body, { ...shaping, partsEnds });
  return [...parted.ends.flatMap((end) => nestsOf(end, false)), ...nestsOf(parted.interior, true)];
}

/** Then no iteration may be known as the last. */
function mayReorder({ outer, isLive }: Shaping): boolean {
  return outer.inOrder.size === 0 && ![...outer.privates].some(isLive);
}

function nestsOfGroups(
  indices: readonly LoopIndex[],
  body: readonly NormalStatement[],
  shaping: Shaping,
): PerfectNest[] {
  return groupsOf(body, shaping).flatMap((group) => {
    const inner = group.at(-1);
    if (inner?.kind !== "do") return [{ indices, body: group }];
    const leading = group.slice(0, -1);
    const coloured = shaping.findsColours && nestsOfColour(overItsColour(inner) ?? inner, leading, indices, shaping);
    if (coloured) return coloured;
    const deeper = promoted(inner, leading, indices, shaping);
    return deeper ? perfectNests([...indices, deeper.index], deeper.body, shaping) : [{ indices, body: group }];
  });
}

function nestsOfColour(
  inner: DoLoop,
  leading: readonly NormalStatement[],
  indices: readonly LoopIndex[],
  shaping: Shaping,
): PerfectNest[] | undefined {
  const { usage } = shaping;
  const boxes = boxesOfColour(indices, inner);
  if (!boxes || !mayReorder(shaping)) return undefined;
  if (mayChangeValueOf(storesIn([...leading, inner], usage), inner.first)) return undefined;
  const nests: PerfectNest[] = [];
  for (const box of boxes) {
    const deeper = promoted(box.inner, leading, box.indices, shaping);
    if (!deeper) return undefined;
    const { body } = deeper;
    const masked: NormalStatement[] = box.mask
      ? [{ kind: "if", origin: inner.origin, condition: box.mask, body, otherwise: [] }]
      : body;
    nests.push({ indices: [...box.indices, deeper.index], body: masked });
  }
  return nests;
}

/** CYCLE of the loop itself only skips the rest of an iteration. */
export function withoutCycles(loop: DoLoop): readonly NormalStatement[] {
  const { construct, origin } = loop;
  const simplified = withCyclesAsGuards(loop);
  if (!cyclesIn(simplified, construct)) return simplified;
  // As a loop of one trip, what remains of the body can still CYCLE.
  const once = newVariable("once", INTEGER, origin.span, "index");
  const one = integerLiteral(1, origin.span);
  return [{ kind: "do", origin, construct, variable: once, first: one, last: one, stride: one, body: simplified }];
}

/** Runs of statements that end in a loop, cut only where no private value crosses. */
export function groupsOf(
  body: readonly NormalStatement[],
  { outer, usage, cutsFinely }: Shaping,
): (readonly NormalStatement[])[] {
  if (body.some(({ kind }) => kind === "label" || kind === "declare")) return [body];
  const isPrivate = (variable: Variable): boolean =>
    outer.privates.has(variable) || body.some((each) => each.kind === "define" && each.variable === variable);
  const canCut = (position: number): boolean => {
    const [before, after] = [body.slice(0, position), body.slice(position)];
    const given = [...variablesIn(before)].filter(isPrivate);
    return (
      (cutsFinely || body[position - 1].kind === "do" || body[position].kind === "do") &&
      !given.some((variable) => isReadFirst(variable, after, usage))
    );
  };
  const cuts = [0, ...body.flatMap((_, position) => (position > 0 && canCut(position) ? [position] : [])), body.length];
  return cuts.slice(1).map((end, n) => body.slice(cuts[n], end));
}

/** Makes an inner loop a further index. The scalars that lead up to it are computed again in each of its iterations. */
function promoted(
  inner: DoLoop,
  leading: readonly NormalStatement[],
  indices: readonly LoopIndex[],
  shaping: Shaping,
): { index: LoopIndex; body: NormalStatement[] } | undefined {
  const { outer, usage, isLive } = shaping;
  // The one-trip loop that stands in for CYCLE would only be given another.
  if (inner.variable.role === "index" && integerOf(inner.first) === 1 && integerOf(inner.last) === 1) return undefined;
  const own = studyInner(inner, shaping);
  if (!own) return undefined;
  const changed = new Set(storesIn([inner], usage).map(root));
  const staysPrivate = [...changed].every(
    (variable) => variable === inner.variable || !outer.privates.has(variable) || own.privates.has(variable),
  );
  const keepsRoles =
    [...own.reductions.keys()].every((variable) => outer.reductions.has(variable)) &&
    [...own.privates].every((each) => outer.privates.has(each));
  const canSink = (statement: NormalStatement): boolean =>
    statement.kind === "assignment" &&
    statement.target.kind === "variable" &&
    outer.privates.has(statement.target.variable) &&
    !isLive(statement.target.variable) &&
    !someSubexpression(statement.value, ({ kind }) => kind === "call") &&
    ![statement.target, ...designatorsIn([statement.value])].some((each) => changed.has(root(each)));
  const controls = [inner.first, inner.last, inner.stride];
  const isSettled = (control: Expression): boolean =>
    !mayChangeValueOf(storesIn([...leading, inner], usage), control) &&
    !someSubexpression(control, ({ kind }) => kind === "call");
  if (!staysPrivate || !keepsRoles || !leading.every(canSink) || !controls.every(isSettled)) return undefined;

  const body = [...leading, ...withoutCycles(inner)];
  const isTriangular = controls.some((control) =>
    mentions(control, (variable) => indices.some((index) => index.variable === variable)),
  );
  if (!isTriangular) return { index: inner, body };
  // A triangle runs over its box, under a mask. That pays only where the inner index moves along a mapped array.
  const movesMapped = designatorsOfBody(body).some(
    (each) => shaping.mappings.has(root(each)) && mentions(each, (variable) => variable === inner.variable),
  );
  const [low, high] = [intervalOf(inner.first, indices)?.low, intervalOf(inner.last, indices)?.high];
  if (
    !movesMapped ||
    !low ||
    !high ||
    integerOf(inner.stride) !== 1 ||
    [...changed].some((each) => outer.privates.has(each) && isLive(each))
  )
    return undefined;
  const { span } = inner.origin;
  const value = reference(inner.variable);
  const condition = binary("and", binary("<=", inner.first, value), binary("<=", value, inner.last));
  const index = { ...inner, first: low.toExpression(span), last: high.toExpression(span) };
  return { index, body: [{ kind: "if", origin: inner.origin, condition, body, otherwise: [] }] };
}

function studyInner(inner: DoLoop, shaping: Shaping): Study | undefined {
  try {
    return study(inner, { ...shaping, inherited: shaping.outer.reductions });
  } catch (thrown) {
    if (thrown instanceof Serial) return undefined;
    throw thrown;
  }
}
