// Operators, conversions and elemental functions of constants.
import { RuntimeError } from "../../../runtime/fortran/errors.ts";
import { formulaOf, type Operation } from "../intrinsics/formulas/index.ts";
import type { Constant, ScalarValue } from "../tree/index.ts";
import { interpret, type Operands } from "./interpret.ts";
import { constantFor, elementCount } from "./values.ts";

export function applyElementally(
  operation: Operation,
  operands: readonly (Constant | undefined)[],
): Constant | undefined {
  const shapes = operands.flatMap((operand) => (operand?.shape.length ? [operand.shape] : []));
  const [shape = []] = shapes;
  if (shapes.some((other) => other.join() !== shape.join())) return undefined;
  const apply = scalarFunction(operation);
  const values = Array.from({ length: elementCount(shape) }, (_, k) =>
    apply(operands.map((operand) => operand?.values[operand.shape.length > 0 ? k : 0])),
  );
  return constantFor(operation, shape, values);
}

/** The operation on one element. It gives undefined where the result does not exist or does not fit. */
export function scalarFunction(operation: Operation): (operands: Operands) => ScalarValue | undefined {
  const formula = formulaOf(operation);
  return (operands) => {
    try {
      const result = interpret(formula, operands);
      const overflowed = !isFiniteValue(result) && operands.every(isFiniteValue);
      return overflowed || hasWrapped(operation, operands, result) ? undefined : result;
    } catch (error) {
      if (error instanceof RuntimeError) return undefined;
      throw error;
    }
  };
}

function isFiniteValue(value: ScalarValue | undefined): boolean {
  if (typeof value === "object" && "re" in value) return Number.isFinite(value.re) && Number.isFinite(value.im);
  return typeof value !== "number" || Number.isFinite(value);
}

/** A wrapped integer is out by 256 at the very least, so an estimate in doubles tells. */
function hasWrapped(operation: Operation, operands: Operands, result: ScalarValue): boolean {
  if (operation.type.category !== "integer") return false;
  const [a, b] = operands.map((value) => (typeof value === "object" && "re" in value ? value.re : Number(value)));
  const estimate = estimateOf(operation, a, b);
  return estimate !== undefined && !(Math.abs(estimate - Number(result)) <= 1 + 1e-9 * Math.abs(Number(result)));
}

/** Undefined for an operation that cannot overflow, or that works on bits. */
function estimateOf(operation: Operation, a: number, b: number): number | undefined {
  switch (operation.kind === "intrinsic" ? operation.name : "operator" in operation ? operation.operator : "convert") {
    case "+":
      return a + b;
    case "-":
      return operation.kind === "unary" ? -a : a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "**":
      return a ** b;
    case "abs":
      return Math.abs(a);
    case "dim":
      return Math.max(a - b, 0);
    case "convert":
    case "nint":
    case "floor":
    case "ceiling":
      return a;
    default:
      return undefined;
  }
}
