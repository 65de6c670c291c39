// Stores whose owners show only as the loop runs go to a list, which is then sent to those owners.

import { mentionCount, root, storesIn } from "../../normalize/effects.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { identityOf } from "../../normalize/reductions.ts";
import { withBodies } from "../../normalize/rewrite.ts";
import { nameResult } from "../../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop, ReductionOperator } from "../../normalize/tree.ts";
import { characterLiteral, element, integerLiteral, intrinsic, reference } from "../../semantics/build.ts";
import type { Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { isControl, mapChildren } from "../../semantics/walk.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import { withDetachedHome } from "../homes.ts";
import type { Delivered } from "../stores.ts";
import type { Workshop } from "../workshop.ts";
import { withoutDeadCode } from "./gather.ts";
import { inspect } from "./inspector.ts";
import { throughSlots } from "./slots.ts";
import { advance, replaceReferences } from "./streams.ts";

/** Undefined if an iteration might read what it has stored. */
export function withScatter(array: Variable, source: ParallelLoop, workshop: Workshop): Delivered | undefined {
  const { builder } = workshop;
  const { origin } = builder;
  const { span } = origin;
  const loop = withDetachedHome(source, workshop);
  const inspected = inspectStores("scatter", array, loop, workshop);
  if (!inspected) return undefined;
  const { schedule, isChosen } = inspected;
  const whole = reference(array);
  const values = nameResult(
    `${array.name}Values`,
    { ...intrinsic("outgoing", whole.type, span, schedule, whole), shape: [undefined] },
    builder,
  );
  const cursor = builder.define(`${array.name}Cursor`, integerLiteral(0, span), true);
  const body = replaceReferences(loop.body, isChosen, (_, at) => ({
    steps: [advance(cursor, at)],
    value: element(values, [cursor]),
  }));
  return {
    loop: withoutDeadCode(
      { ...loop, body, carried: [...(loop.carried ?? []), cursor.variable], reducesOnly: false },
      workshop,
    ),
    after: [{ kind: "intrinsicCall", origin, name: "scatter", arguments: [schedule, whole, values] }],
  };
}

/** For a reduction, whose terms each node adds up where the slots point. */
export function withAccumulation(
  array: Variable,
  operator: ReductionOperator,
  source: ParallelLoop,
  workshop: Workshop,
): Delivered | undefined {
  const { builder } = workshop;
  const { origin } = builder;
  const { span } = origin;
  const whole = reference(array);
  // It stands for the element's old value, until the target has its slot.
  const old = identityOf(operator, whole.type, span);
  const body = replacingInUpdates(source.body, array, sameExpression, () => old);
  const loop = { ...withDetachedHome(source, workshop), body };
  const inspected = inspectStores("accumulate", array, loop, workshop);
  if (!inspected) return undefined;
  const { schedule, isChosen } = inspected;
  const actuals = [schedule, whole, characterLiteral(operator, span)];
  const totals = { ...intrinsic("totals", whole.type, span, ...actuals), shape: [undefined] };
  const slotted = throughSlots(loop, isChosen, array, schedule, totals, builder);
  const updates = replacingInUpdates(
    slotted.loop.body,
    slotted.values,
    (part) => part === old,
    (target) => target,
  );
  return {
    loop: withoutDeadCode({ ...slotted.loop, body: updates }, workshop),
    after: [{ kind: "intrinsicCall", origin, name: "accumulate", arguments: actuals }],
  };
}

function inspectStores(
  kind: "scatter" | "accumulate",
  array: Variable,
  loop: ParallelLoop,
  workshop: Workshop,
): { schedule: Expression; isChosen: (candidate: Subscripted) => boolean } | undefined {
  const targets: Expression[] = [...normalStatementsIn(loop.body)].flatMap((each) =>
    each.kind === "assignment" &&
    each.target.kind === "subscripted" &&
    each.target.base.kind === "variable" &&
    root(each.target) === array
      ? [each.target]
      : [],
  );
  const isChosen = (candidate: Subscripted): boolean => targets.includes(candidate);
  const isOnlyStored = mentionCount(loop.body, array) === targets.length;
  const stores = storesIn(loop.body, workshop.builder.context.usage).filter((store) => root(store) === array);
  const isUsable = stores.length === targets.length && (isOnlyStored || isStoredLast(loop.body, targets));
  const schedule = isUsable ? inspect(kind, array, isChosen, loop, workshop) : undefined;
  return schedule && { schedule, isChosen };
}

/** Replaces parts of the values that are assigned to an array. */
function replacingInUpdates(
  body: readonly NormalStatement[],
  array: Variable,
  isReplaced: (part: Expression, target: Expression) => boolean,
  replacement: (target: Expression) => Expression,
): NormalStatement[] {
  return body.map((statement) => {
    if (isControl(statement))
      return withBodies(statement, (inner) => replacingInUpdates(inner, array, isReplaced, replacement));
    if (statement.kind !== "assignment" || root(statement.target) !== array) return statement;
    const { target } = statement;
    const replace = (part: Expression): Expression =>
      isReplaced(part, target) ? replacement(target) : mapChildren(part, replace);
    return { ...statement, value: replace(statement.value) };
  });
}

/** Whether the one store is the last thing that an iteration does. */
export function isStoredLast(body: readonly NormalStatement[], targets: readonly Expression[]): boolean {
  const last = body.at(-1);
  if (last?.kind === "if" || last?.kind === "block") return isStoredLast(last.body, targets);
  return targets.length === 1 && last?.kind === "assignment" && last.target === targets[0];
}
