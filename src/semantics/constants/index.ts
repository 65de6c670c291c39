// The values of constant expressions. Asking is cheap and never fails: what is not constant is undefined.
import type { Constant, Expression } from "../tree/index.ts";
import { Evaluator, type Memory } from "./evaluator.ts";

export { elementCount, expressionOf } from "./values.ts";

export interface Machine {
  /** The value of NUMBER_OF_PROCESSORS(). Without it, that is not a constant. */
  readonly nodes?: number;
}

/** Expressions never change, so what is remembered here cannot be seen but in the time saved. */
const remembered: Memory = new WeakMap();
const anywhere = new Evaluator(remembered);

/** Undefined too when the evaluation overflows, divides by zero or leaves the bounds of an array. */
export function constantOf(expression: Expression, { nodes }: Machine = {}): Constant | undefined {
  const constant = anywhere.constant(expression);
  return constant || nodes === undefined ? constant : anywhere.onNodes(nodes).constant(expression);
}

/** Of a scalar integer of any kind. */
export function integerOf(expression: Expression, machine?: Machine): number | undefined {
  if (expression.type.category !== "integer" || expression.shape.length > 0) return undefined;
  const value = expression.kind === "literal" ? expression.value : constantOf(expression, machine)?.values[0];
  return value === undefined ? undefined : Number(value);
}
