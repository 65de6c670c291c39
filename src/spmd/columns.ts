// A loop whose iterations each walk down a column can have SIMD along the columns, or across four of them.

import { accessOf } from "../analysis/access.ts";
import type { LoopAnalysis } from "../analysis/loops.ts";
import { root } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { mentions } from "../semantics/walk.ts";
import { sameExpression } from "../symbolic/equality.ts";

/**
 * Written where it is called, such a kernel becomes a nest, whose twin has SIMD for the inner loops. That is of no
 * use to a recurrence, as in a tridiagonal solver, which gains from taking neighbouring columns in step instead.
 */
export function goesAlongColumns(
  { carried }: ParallelLoop,
  body: readonly NormalStatement[],
  analysis: LoopAnalysis,
): boolean {
  const loops = [...normalStatementsIn(body)].filter((each) => each.kind === "do");
  if (loops.length === 0 || carried?.length || analysis.home?.subscripts[0]?.kind !== "computed") return false;
  return !(loops.some((loop) => recurs(loop.body)) && staysInStep(body, analysis));
}

/** Whether it reads other elements of an array than the one that it stores. */
function recurs(body: readonly NormalStatement[]): boolean {
  const targets = body.flatMap((each) =>
    each.kind === "assignment" && each.target.kind === "subscripted" ? each.target : [],
  );
  const isNeighbour = (other: Expression): boolean =>
    other.kind === "subscripted" &&
    targets.some((each) => root(each) === root(other)) &&
    !targets.some((each) => sameExpression(each, other));
  return designatorsOfBody(body).some(isNeighbour);
}

/** Whether all iterations take the same path, to the same rows of columns of their own. */
function staysInStep(body: readonly NormalStatement[], { scope }: LoopAnalysis): boolean {
  const statements = [...normalStatementsIn(body)];
  const loops = statements.filter((each) => each.kind === "do");
  const differs = (variable: Variable): boolean =>
    variable.dimensions.length > 0 ||
    scope.indices.some((index) => index.variable === variable) ||
    (scope.inner.has(variable) && !loops.some((loop) => loop.variable === variable));
  const isInStep = (part: Expression): boolean =>
    part.type.category !== "complex" &&
    (part.kind !== "subscripted" ||
      accessOf(part, scope).subscripts.every((each) => each.kind !== "computed" || !mentions(each.value, differs)));
  const isScratch = (statement: NormalStatement): boolean =>
    statement.kind === "assignment" &&
    statement.target.kind === "subscripted" &&
    !mentions(statement.target, (variable) => variable === scope.indices[0].variable);
  return (
    !statements.some(isScratch) &&
    statements.every(({ kind }) => kind === "assignment" || kind === "define" || kind === "do") &&
    loops.every(({ first, last, stride }) => ![first, last, stride].some((control) => mentions(control, differs))) &&
    [...partsIn(body)].every(isInStep)
  );
}
