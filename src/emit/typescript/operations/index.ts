// Emits scalar operators, literals, conversions and the intrinsic functions that have a formula.
import * as t from "@babel/types";
import { constantOf } from "../../../semantics/constants/index.ts";
import { formulaOf, hasFormula, type Operation, operandsOf } from "../../../semantics/intrinsics/formulas/index.ts";
import type { Expression, Literal } from "../../../semantics/tree/index.ts";
import { isLong, kindOf } from "../../../semantics/types.ts";
import { call, id } from "../builders.ts";
import type { OperationContext } from "./context.ts";
import { printFormula } from "./print.ts";
import { emitValue } from "./values.ts";

export type { OperationContext, RuntimeImports } from "./context.ts";
export { emitValue } from "./values.ts";

/** Whether `emitOperation` takes it. A literal of a derived type is not one. */
export function isOperation(expression: Expression): boolean {
  return expression.kind === "literal" ? expression.type.category !== "derived" : hasFormula(expression);
}

export function emitOperation(expression: Literal | Operation, context: OperationContext): t.Expression {
  if (expression.kind === "literal") return emitValue(expression.type, expression.value, context);
  const constant = isSpeltLiteral(expression) ? constantOf(expression) : undefined;
  if (constant) return emitValue(expression.type, constant.values[0], context);
  return printFormula(formulaOf(expression), (position) => emitOperand(expression, position, context), context);
}

/** `-1`, `REAL(2)` or `CMPLX(0, 1)`. A widened single stays as it is, since `fround(0.1)` is its shortest spelling. */
function isSpeltLiteral(expression: Expression | undefined): boolean {
  switch (expression?.kind) {
    case "literal":
      return true;
    case "unary":
      return isSpeltLiteral(expression.operand);
    case "convert": {
      const { type, operand } = expression;
      return !(operand.type.category === "real" && kindOf(type) > kindOf(operand.type)) && isSpeltLiteral(operand);
    }
    case "intrinsic":
      return expression.name === "cmplx" && expression.arguments.every(isSpeltLiteral);
    default:
      return false;
  }
}

function emitOperand(operation: Operation, position: number, context: OperationContext): t.Expression {
  const operand = operandsOf(operation)[position];
  if (!operand) throw new Error(`operand ${position} of an operation is missing`);
  const code = context.emit(operand);
  if (isIntegerSum(operation) && isIntegerSum(operand)) return withoutWrap(code, operand, context);
  // TypeScript rejects `n === 5` where it can see that n is another number.
  if (position === 0 && comparesLiteralTypes(operation))
    return call(id(isLong(operand.type) ? "BigInt" : "Number"), code);
  return code;
}

function isIntegerSum(expression: Expression): boolean {
  if (expression.kind !== "binary" && expression.kind !== "unary") return false;
  return expression.type.category === "integer" && (expression.operator === "+" || expression.operator === "-");
}

/** Sums of integers are exact in a double, and wrapping once at the end gives the same bits as wrapping each. */
function withoutWrap(code: t.Expression, { type }: Expression, context: OperationContext): t.Expression {
  const isWrappedLong =
    isLong(type) && t.isCallExpression(code) && t.isNodesEquivalent(code.callee, context.runtime("wrapLong"));
  return (isWrappedLong ? asSum(code.arguments[0]) : unwrappedSum(code)) ?? code;
}

/** `a + b` of `(a + b) | 0`. */
export function unwrappedSum(code: t.Expression): t.Expression | undefined {
  if (!t.isBinaryExpression(code, { operator: "|" }) || !t.isNumericLiteral(code.right, { value: 0 })) return undefined;
  return asSum(t.isParenthesizedExpression(code.left) ? code.left.expression : code.left);
}

function asSum(code: t.Node): t.Expression | undefined {
  return (t.isBinaryExpression(code) || t.isUnaryExpression(code)) && ["+", "-"].includes(code.operator)
    ? code
    : undefined;
}

function comparesLiteralTypes(operation: Operation): boolean {
  if (operation.kind !== "binary" || (operation.operator !== "==" && operation.operator !== "/=")) return false;
  const { left, right } = operation;
  const primitive = left.type.category === "integer" || left.type.category === "real";
  return primitive && mayHaveLiteralType(left) && mayHaveLiteralType(right);
}

function mayHaveLiteralType(expression: Expression): boolean {
  if (expression.kind === "unary" || expression.kind === "convert") {
    return expression.operand.type.category === "logical" || mayHaveLiteralType(expression.operand);
  }
  if (expression.kind === "intrinsic" && expression.name === "merge") return true;
  return expression.kind !== "binary" && constantOf(expression) !== undefined;
}
