// Turns a formula into TypeScript syntax.
import * as t from "@babel/types";
import type { Formula, InfixOperator } from "../../../semantics/intrinsics/formulas/index.ts";
import { binary, call, conditional, id, logical, member, method, negate } from "../builders.ts";
import type { RuntimeImports } from "./context.ts";
import { emitPrimitive } from "./values.ts";

/** `operand` is asked only for those that the formula uses. */
export function printFormula(
  whole: Formula,
  operand: (position: number) => t.Expression,
  imports: RuntimeImports,
): t.Expression {
  function print(formula: Formula): t.Expression {
    switch (formula.kind) {
      case "operand":
        return operand(formula.position);
      case "constant":
        return emitPrimitive(formula.value);
      case "routine":
        return call(imports.runtime(formula.name), ...formula.arguments.map(print));
      case "math":
        return method(id("Math"), String(formula.name), ...formula.arguments.map(print));
      case "infix":
        return printInfix(formula.operator, print(formula.left), print(formula.right));
      case "prefix": {
        const value = print(formula.operand);
        return formula.operator === "-" ? negate(value) : t.unaryExpression(formula.operator, value);
      }
      case "part":
        return member(print(formula.whole), formula.part);
      case "choice":
        return conditional(print(formula.test), print(formula.yes), print(formula.no));
    }
  }
  return print(whole);
}

function printInfix(operator: InfixOperator, left: t.Expression, right: t.Expression): t.Expression {
  switch (operator) {
    case "&&":
    case "||":
      return logical(operator, left, right);
    case "**":
      return binary(operator, grouped(left), right);
    case "&":
    case "|":
    case "^":
      // Few readers know how tightly these bind.
      return binary(operator, grouped(left), grouped(right));
    default:
      return binary(operator, left, right);
  }
}

function grouped(operand: t.Expression): t.Expression {
  return t.isBinaryExpression(operand) ? t.parenthesizedExpression(operand) : operand;
}
