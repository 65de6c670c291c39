// The formulas of the intrinsic operators.
import type { Binary, Expression, Type, Unary } from "../../tree/index.ts";
import { isLong, kindOf } from "../../types.ts";
import {
  constant,
  type Formula,
  fitted,
  fromInteger,
  infix,
  integerRoutine,
  operand,
  prefix,
  routine,
} from "./formula.ts";

const A = operand(0);
const B = operand(1);

export function unaryFormula({ operator, type }: Unary): Formula {
  if (operator !== "-") return operator === "not" ? prefix("!", A) : A;
  if (type.category === "complex") return routine("complexNegate", A);
  return type.category === "integer" ? fitted(type, prefix("-", A)) : prefix("-", A);
}

export function binaryFormula(expression: Binary): Formula {
  const { operator, left, right } = expression;
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
      return arithmetic(operator, left.type, right);
    case "**":
      return exponentiation(left.type, right);
    case "//":
      return infix(A, "+", B);
    case "==":
      return comparison("===", left.type);
    case "/=":
      return comparison("!==", left.type);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return comparison(operator, left.type);
    case "and":
      return infix(A, "&&", B);
    case "or":
      return infix(A, "||", B);
    case "eqv":
    case "neqv":
      return routine(operator, A, B);
  }
}

/** Dividing by it needs no test for zero. */
export function isNonzeroLiteral(expression: Expression | undefined): boolean {
  return expression?.kind === "literal" && Number(expression.value) !== 0;
}

const COMPLEX_ROUTINES = {
  "+": "complexAdd",
  "-": "complexSubtract",
  "*": "complexMultiply",
  "/": "complexDivide",
} as const;

function arithmetic(operator: keyof typeof COMPLEX_ROUTINES, type: Type, right: Expression): Formula {
  if (type.category === "complex") {
    const name = COMPLEX_ROUTINES[operator];
    return routine(type.kind === 4 ? `${name}Single` : name, A, B);
  }
  if (type.category === "integer") {
    if (operator === "/" && !isNonzeroLiteral(right)) return integerRoutine(type, "divide", A, B);
    // The product of two 32-bit integers can be too long for a double.
    if (operator === "*" && type.kind === 4) return routine("imul", A, B);
  }
  return fitted(type, infix(A, operator, B));
}

function exponentiation(type: Type, exponent: Expression): Formula {
  const single = kindOf(type) === 4;
  if (type.category === "integer") {
    if (isLong(type)) return routine("integerPowerLong", A, isLong(exponent.type) ? B : routine("longOf", B));
    return fromInteger(type, routine("integerPower", A, isLong(exponent.type) ? routine("longToInteger", B) : B));
  }
  if (exponent.type.category === "complex") return routine(single ? "complexPowSingle" : "complexPow", A, B);
  if (exponent.type.category === "real") return fitted(type, routine("pow", A, B));
  if (type.category === "complex") return routine(single ? "complexPowerSingle" : "complexPower", A, B);
  if (isLong(exponent.type)) return routine("powerLong", A, B, constant(kindOf(type)));
  if (exponent.kind === "literal" && exponent.value === 2) return fitted(type, infix(A, "**", B));
  return routine(single ? "powerSingle" : "power", A, B);
}

function comparison(operator: "===" | "!==" | "<" | "<=" | ">" | ">=", type: Type): Formula {
  if (type.category === "character") return infix(routine("compareStrings", A, B), operator, constant(0));
  if (type.category !== "complex") return infix(A, operator, B);
  const equal = routine("complexEqual", A, B);
  return operator === "===" ? equal : prefix("!", equal);
}
