// Reads whose owners show only as the loop runs are served by an inspector and an executor.

import type { LoopScope } from "../../analysis/access.ts";
import { scopeOf } from "../../analysis/loops.ts";
import { callsIn, root, storesOf } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { expressionsIn, normalStatementsIn } from "../../normalize/operands.ts";
import { variesIn } from "../../normalize/overlap.ts";
import { designatorsIn } from "../../normalize/references.ts";
import type { NormalStatement, ParallelLoop } from "../../normalize/tree.ts";
import { intrinsic, reference } from "../../semantics/build.ts";
import type { Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { mentions } from "../../semantics/walk.ts";
import { affineForm } from "../../symbolic/affine.ts";
import { withDetachedHome } from "../homes.ts";
import { isRegular, placed, type Workshop } from "../workshop.ts";
import { inspect } from "./inspector.ts";
import { slice } from "./slice.ts";
import { throughSlots } from "./slots.ts";

/** What cannot be inspected is left as it is: each node then gets the whole of the dimensions in question. */
export function withGathers(loop: ParallelLoop, workshop: Workshop): ParallelLoop {
  const tried = new Set<Variable>();
  let current = loop;
  for (;;) {
    // The last comes first, since it may be all that needs an earlier one.
    const array = irregularReads(current, workshop)
      .map(root)
      .findLast((each) => !tried.has(each));
    if (!array) return current;
    tried.add(array);
    current = withGather(array, current, workshop) ?? current;
  }
}

export function countIrregular(loop: ParallelLoop, workshop: Workshop): number {
  return irregularReads(loop, workshop).length;
}

/** Those in subscripts come before the reference that they are part of. */
function irregularReads(loop: ParallelLoop, { builder, classifier }: Workshop): Subscripted[] {
  const scope = scopeOf(loop, builder.context.usage);
  const inConditions = [...normalStatementsIn(loop.body)].flatMap((each) =>
    each.kind === "while" ? designatorsOfBody([{ ...each, body: [] }]).map(root) : [],
  );
  return [...normalStatementsIn(loop.body)].flatMap((statement) =>
    designatorsIn(expressionsIn(statement))
      .toReversed()
      .flatMap((designator) => {
        const read = placed(designator, scope, classifier);
        const isWanted =
          read &&
          !isRegular(read, classifier) &&
          !isDense(read.access.reference, loop, scope) &&
          !inConditions.includes(root(designator));
        return isWanted ? [read.access.reference] : [];
      }),
  );
}

/** Whether inner loops sweep it, or every iteration reads the same. Then each node does need a whole window of it. */
export function isDense({ subscripts }: Subscripted, loop: ParallelLoop, scope: LoopScope): boolean {
  const varies = variesIn(scope);
  const loops = [...normalStatementsIn(loop.body)].filter((each) => each.kind === "do");
  const readsData = (control: Expression): boolean => mentions(control, varies) && !affineForm(control, varies);
  const isSweep = (variable: Variable): boolean => {
    const own = loops.filter((each) => each.variable === variable);
    const isKnown = (control: Expression): boolean =>
      !readsData(control) &&
      !mentions(control, (other) => scope.inner.has(other) && !loops.some((each) => each.variable === other));
    return own.length > 0 && own.every(({ first, last }) => isKnown(first) && isKnown(last));
  };
  return (subscripts as Expression[]).every((subscript) => {
    const form = affineForm(subscript, varies);
    if (!form) return !mentions(subscript, (each) => varies(each) && !isSweep(each));
    const inner = [...form.scales.keys()].filter((each) => scope.inner.has(each));
    return inner.length > 0 ? inner.every(isSweep) : form.scales.size <= 1;
  });
}

function withGather(array: Variable, source: ParallelLoop, workshop: Workshop): ParallelLoop | undefined {
  const loop = withDetachedHome(source, workshop);
  const { builder } = workshop;
  const { span } = builder.origin;
  const chosen = irregularReads(loop, workshop).filter((each) => root(each) === array);
  const isChosen = (candidate: Subscripted): boolean => chosen.includes(candidate);
  const schedule = inspect("gather", array, isChosen, loop, workshop);
  if (!schedule) return undefined;
  const values = {
    ...intrinsic("gathered", reference(array).type, span, schedule, reference(array)),
    shape: [undefined],
  };
  return withoutDeadCode(throughSlots(loop, isChosen, array, schedule, values, builder).loop, workshop);
}

/** What served only the subscripts has moved to the inspector. */
export function withoutDeadCode(loop: ParallelLoop, { builder }: Workshop): ParallelLoop {
  const { usage } = builder.context;
  const { inner } = scopeOf(loop, usage);
  const outlives = (variable: Variable): boolean =>
    !inner.has(variable) || loop.carried?.includes(variable) === true || loop.reduction?.accumulator === variable;
  const calls = callsIn(loop.body).length > 0;
  const hasEffect = (statement: NormalStatement): boolean =>
    statement.kind === "intrinsicCall" || storesOf(statement, usage).some((store) => outlives(root(store)));
  return calls ? loop : { ...loop, body: slice(loop.body, hasEffect, usage) };
}
