import { integerOf } from "../semantics/constants/index.ts";
import type { Expression } from "../semantics/tree/index.ts";
import { childrenOf } from "../semantics/walk.ts";

const HARMLESS: ReadonlySet<string> = new Set(["+", "-", "*", "parentheses", "max", "min"]);

/** Whether it is arithmetic that cannot fail, given its operands. */
export function isHarmlessOperation(expression: Expression): boolean {
  const name = expression.kind === "intrinsic" ? expression.name : "operator" in expression ? expression.operator : "";
  return name === "/" ? Boolean(integerOf(childrenOf(expression)[1])) : HARMLESS.has(name);
}
