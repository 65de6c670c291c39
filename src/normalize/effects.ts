// What statements in normal form read and write.

import { reference } from "../semantics/build.ts";
import type { Call, Designator, FunctionCall, Variable } from "../semantics/tree/index.ts";
import { isDesignator, rootOf, subexpressionsOf } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { expressionsIn, normalStatementsIn, partsIn } from "./operands.ts";
import type { NormalStatement } from "./tree.ts";

export function root(designator: Designator): Variable {
  return rootOf(designator) as Variable;
}

export function callsIn(body: readonly NormalStatement[]): (Call | FunctionCall)[] {
  return [...normalStatementsIn(body), ...partsIn(body)].filter((each) => each.kind === "call");
}

/** Of one statement, without those inside it. */
export function storesOf(statement: NormalStatement, usage: Usage): Designator[] {
  const own =
    statement.kind === "assignment"
      ? [statement.target]
      : statement.kind === "do"
        ? [reference(statement.variable)]
        : [];
  const parts = expressionsIn(statement).flatMap((expression) => [...subexpressionsOf(expression)]);
  const calls = [statement, ...parts].filter((each) => each.kind === "call");
  const results = calls.flatMap(({ callee, arguments: actuals }) =>
    actuals.flatMap((actual, n) =>
      actual && isDesignator(actual) && rootOf(actual) && usage.modifiesArgument(callee, n) ? [actual] : [],
    ),
  );
  return [...own, ...results.filter((each) => root(each).role !== "constant")];
}

export function storesIn(body: readonly NormalStatement[], usage: Usage): Designator[] {
  return [...normalStatementsIn(body)].flatMap((statement) => storesOf(statement, usage));
}

export function variablesIn(body: readonly NormalStatement[]): Set<Variable> {
  const found = new Set<Variable>();
  for (const part of partsIn(body)) if (part.kind === "variable") found.add(part.variable);
  for (const statement of normalStatementsIn(body)) if (statement.kind === "define") found.add(statement.variable);
  return found;
}

export function mentionCount(body: readonly NormalStatement[], variable: Variable): number {
  let count = 0;
  for (const part of partsIn(body)) if (part.kind === "variable" && part.variable === variable) count++;
  return count;
}

/** Whether some statements could reach a variable without naming it. */
export function mayBeSeenIn(body: readonly NormalStatement[], variable: Variable, usage: Usage): boolean {
  if (variable.storage || variable.target) return true;
  return callsIn(body).some(({ callee }) => usage.touches(callee, (other) => other === variable));
}
