// A parallel loop finds its arrays, its fixed subscripts and its inner bounds before it starts. That may fail where
// the source would never have got so far, so the tests that protect them must come ahead of the loop too.
import { root, storesIn } from "../normalize/effects.ts";
import { riskyInvariantsOf } from "../normalize/guards.ts";
import { normalStatementsIn, partsIn, variablesBoundIn } from "../normalize/operands.ts";
import { isInquiry, mayBeMissing, selectorsOf } from "../normalize/references.ts";
import { withBodies } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, LoopIndex, Subscripted, Variable } from "../semantics/tree/index.ts";
import { isDesignator } from "../semantics/walk.ts";
import { sameExpression } from "../symbolic/equality.ts";
import type { Usage } from "../usage/index.ts";
import type { DoLoop } from "./study.ts";

type If = Extract<NormalStatement, { kind: "if" }>;
type Varies = (variable: Variable) => boolean;

/** Whether something that may fail ahead of the loop is reached only through the test. */
export function protectsHazard(test: If, loop: DoLoop, usage: Usage): boolean {
  const varies = variesWith([loop], loop.body, usage);
  const hazardsOf = (body: readonly NormalStatement[]): Expression[] => [
    ...riskyValuesIn(body, varies),
    ...arraysThatMayBeMissing(body),
  ];
  const inside = hazardsOf([...test.body, ...test.otherwise]);
  if (inside.length === 0) return false;
  const certain = hazardsOf(withoutBranches(loop.body));
  return inside.some((hazard) => !certain.some((other) => sameExpression(hazard, other)));
}

/** Whether a nest must not so much as start unless it has an iteration. Its outermost index comes first. */
export function failsIfEmpty(indices: readonly LoopIndex[], body: readonly NormalStatement[], usage: Usage): boolean {
  const varies = variesWith(indices, body, usage);
  const innerBounds = indices.slice(1).flatMap(controlsOf);
  return [...innerBounds.flatMap((each) => riskyInvariantsOf(each, varies)), ...riskyValuesIn(body, varies)].length > 0;
}

/** Whether it may be evaluated where the source would not have. */
export function cannotFail(expression: Expression): boolean {
  if (expression.kind === "intrinsic" && testsExistence(expression))
    return expression.arguments.every(
      (each) => !each || (each.kind === "variable" && (expression.name === "present" || !each.variable.optional)),
    );
  if (isDesignator(expression))
    return expression.shape.length === 0 && selectorsOf(expression).length === 0 && !mayBeMissing(expression);
  if (expression.kind === "unary") return cannotFail(expression.operand);
  if (expression.kind === "binary") {
    const { operator, left, right } = expression;
    return cannotFail(left) && (operator === "/" ? Boolean(integerOf(right)) : operator !== "**" && cannotFail(right));
  }
  if (expression.kind !== "intrinsic") return expression.kind === "literal";
  const operands = expression.arguments.filter((each) => each !== undefined);
  const [first, second] = operands;
  if (["abs", "min", "max"].includes(expression.name)) return operands.every(cannotFail);
  if (isInquiry(expression))
    return first.kind === "variable" && !mayBeMissing(first) && (!second || second.kind === "literal");
  return ["mod", "modulo", "iand", "ieor"].includes(expression.name) && cannotFail(first) && Boolean(integerOf(second));
}

export function testsExistence(expression: Expression): boolean {
  return expression.kind === "intrinsic" && ["present", "allocated", "associated"].includes(expression.name);
}

function variesWith(indices: readonly LoopIndex[], body: readonly NormalStatement[], usage: Usage): Varies {
  const changed = [...indices.map(({ variable }) => variable), ...variablesBoundIn(body)];
  const varying = new Set([...changed, ...storesIn(body, usage).map(root)]);
  return (variable) => varying.has(variable);
}

function controlsOf({ first, last, stride }: LoopIndex): Expression[] {
  return [first, last, stride];
}

function elementsIn(body: readonly NormalStatement[]): Subscripted[] {
  return [...partsIn(body)].filter((part) => part.kind === "subscripted");
}

function riskyValuesIn(body: readonly NormalStatement[], varies: Varies): Expression[] {
  const bounds = [...normalStatementsIn(body)].filter((each) => each.kind === "do").flatMap(controlsOf);
  return [...bounds, ...elementsIn(body).flatMap(selectorsOf)].flatMap((each) => riskyInvariantsOf(each, varies));
}

function arraysThatMayBeMissing(body: readonly NormalStatement[]): Expression[] {
  return elementsIn(body).flatMap(({ base }) => (mayBeMissing(base) ? base : []));
}

function withoutBranches(list: readonly NormalStatement[]): NormalStatement[] {
  return list.map((each) => withBodies(each, (inner) => (each.kind === "do" ? withoutBranches(inner) : [])));
}
