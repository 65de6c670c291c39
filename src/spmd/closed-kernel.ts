// A kernel over numbers alone takes all that it needs as arguments, so it can have a WebAssembly twin.

import type { LoopAnalysis } from "../analysis/loops.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import { variesIn } from "../normalize/overlap.ts";
import { isInquiry, pathOf } from "../normalize/references.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import { newVariable, reference } from "../semantics/build.ts";
import type { Designator, Expression, Variable } from "../semantics/tree/index.ts";
import { isControl, isDesignator, mapBodies, mapChildren, mentions, rootOf } from "../semantics/walk.ts";
import { sameExpression } from "../symbolic/equality.ts";
import type { Kernel, KernelStatement } from "./kernel.ts";
import type { Operands } from "./operands.ts";
import { ASKS_MACHINE, isNumberOrLogical } from "./twin-limits.ts";

const STATEMENTS: ReadonlySet<string> = new Set(["assignment", "define", "if", "do", "while", "exit", "cycle"]);

/** The body has no parallel loop left in it. */
export function isClosed(body: readonly NormalStatement[], { scope }: LoopAnalysis): boolean {
  const varies = variesIn(scope);
  const isAvailable = (designator: Designator): boolean => {
    if (!isNumberOrLogical(designator.type) || designator.shape.length > 0) return false;
    if (designator.kind === "subscripted")
      return !mentions(designator.base, varies) && isCertain(designator.base, true);
    return designator.kind === "variable"
      ? isCertain(designator)
      : !mentions(designator, varies) && isCertain(designator);
  };
  const isComputable = (part: Expression): boolean => {
    if (isInquiry(part)) return !mentions(part, varies);
    return (
      isDesignator(part) ||
      (isNumberOrLogical(part.type) &&
        part.kind !== "call" &&
        !(part.kind === "intrinsic" && part.name === "associated"))
    );
  };
  const statements = [...normalStatementsIn(body)];
  const storesOutside = statements.some(
    (each) => each.kind === "assignment" && each.target.kind !== "subscripted" && each.target.kind !== "variable",
  );
  return (
    !storesOutside &&
    statements.every(({ kind }) => STATEMENTS.has(kind)) &&
    designatorsOfBody(body).every(isAvailable) &&
    [...partsIn(body)].every(isComputable)
  );
}

/** Arguments are evaluated before the loop, even those that a mask would have kept from being. */
function isCertain(designator: Designator, isArray = false): boolean {
  return pathOf(designator).every((step) => {
    const entity = step.kind === "variable" ? step.variable : step.kind === "component" ? step.component : undefined;
    const absent = step.kind === "variable" && step.variable.optional;
    return (
      step.kind !== "subscripted" && !absent && (entity?.allocation === "plain" || (isArray && step === designator))
    );
  });
}

export function closedKernel(
  name: string,
  loop: ParallelLoop,
  body: readonly NormalStatement[],
  analysis: LoopAnalysis,
  operands: Operands,
): { kernel: Kernel; scalars: Expression[] } {
  const indices = loop.indices.map(({ variable }) => variable);
  const carried = loop.carried?.length ? loop.carried : undefined;
  const accumulator = loop.reducesOnly ? carried?.[0] : loop.reduction?.accumulator;
  const varies = variesIn(analysis.scope);
  const scalars: Expression[] = [];
  const parameters: Variable[] = [];
  const parameterFor = (value: Expression): Expression => {
    let position = scalars.findIndex((known) => sameExpression(known, value));
    if (position < 0) {
      position = scalars.push(value) - 1;
      parameters.push(parameterLike(value));
    }
    return reference(parameters[position], value.span);
  };
  const rewrite = (expression: Expression): Expression => {
    if (expression.kind === "subscripted") return operands.operandFor(expression, rewrite);
    if (expression.kind === "variable" && varies(expression.variable)) return expression;
    if (isDesignator(expression) || isInquiry(expression)) return parameterFor(expression);
    if (expression.kind === "intrinsic" && ASKS_MACHINE.has(expression.name)) return parameterFor(expression);
    const rewritten = mapChildren(expression, rewrite);
    return rewritten.kind === "intrinsic" && rewritten.name === "wrapped"
      ? { ...rewritten, name: "modulo" }
      : rewritten;
  };
  const kernelBody = withAssignments(rewriteBody(body, rewrite));
  const locals = [...analysis.scope.inner].filter(
    (variable) => variable !== accumulator && !carried?.includes(variable),
  );
  return {
    kernel: {
      name,
      origin: loop.origin,
      indices,
      operands: operands.operands,
      scalars: parameters,
      locals,
      accumulator,
      carried,
      isSweep: loop.isSweep,
      revisits: revisits(body),
      body: kernelBody,
    },
    scalars,
  };
}

function revisits(body: readonly NormalStatement[]): boolean {
  const targets = [...normalStatementsIn(body)].flatMap((each) => (each.kind === "assignment" ? each.target : []));
  return designatorsOfBody(body).some((read) =>
    targets.some((target) => rootOf(target) === rootOf(read) && !sameExpression(target, read)),
  );
}

/** A named constant keeps its value, so that a twin can specialise on it. */
function parameterLike(value: Expression): Variable {
  if (value.kind === "variable" && value.variable.role === "constant") return { ...value.variable };
  const name =
    value.kind === "variable"
      ? value.variable.name
      : value.kind === "component"
        ? value.component.name
        : value.kind === "intrinsic"
          ? value.name
          : "value";
  return newVariable(name, value.type, value.span);
}

function withAssignments(body: readonly NormalStatement[]): KernelStatement[] {
  const isNeeded = (statement: NormalStatement): boolean => statement.kind !== "define" || !statement.isBlank;
  return body.filter(isNeeded).map((statement) => {
    if (statement.kind === "define")
      return {
        kind: "assignment",
        origin: statement.origin,
        target: reference(statement.variable),
        value: statement.value,
      };
    return isControl(statement) ? mapBodies(statement, withAssignments) : (statement as KernelStatement);
  });
}
