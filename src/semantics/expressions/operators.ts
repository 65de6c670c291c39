// Intrinsic and defined operations.

import type { Span } from "../../diagnostics/diagnostic.ts";
import { operandTypes } from "../../diagnostics/messages/semantics-expressions.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { binary, characterType, convert, unary } from "../build.ts";
import { fail } from "../errors.ts";
import { describeValue, positional } from "../procedures/actuals.ts";
import { callFunction } from "../procedures/calls.ts";
import { chooseSpecific } from "../procedures/generics.ts";
import { findGenerics, rethrowBrokenUse } from "../scopes/lookup.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { BinaryOperator, Expression, Type } from "../tree/index.ts";
import { isNumeric, lengthOf } from "../types.ts";
import { isDesignator } from "../walk.ts";
import { checkExpression, checkValue } from "./index.ts";
import { checkInteger } from "./literals.ts";
import { commonShape } from "./shapes.ts";

export function checkUnary(namespace: Namespace, { operator, operand: source, span }: syntax.Unary): Expression {
  if (operator === "-" && source.kind === "integer") return { ...checkInteger(namespace, source, -1n), span };
  const operand = checkValue(namespace, source);
  const applies = operator === "not" ? operand.type.category === "logical" : isNumeric(operand.type);
  if (!applies) return applyDefinedOperator(namespace, operator, [operand], span);
  if (operator !== "+") return { ...unary(operator, operand), span };
  return { ...(isDesignator(operand) ? unary("parentheses", operand) : operand), span };
}

/** A long sum is a deep tree that leans left, so that side is walked with a loop. */
export function checkBinary(namespace: Namespace, source: syntax.Binary): Expression {
  const chain: syntax.Binary[] = [];
  let leftmost: syntax.Expression = source;
  for (; leftmost.kind === "binary"; leftmost = leftmost.left) chain.push(leftmost);
  return chain.reduceRight(
    (left, { operator, right: written, span }) => {
      const right = checkValue(namespace, written);
      // Intrinsic operations also need conforming ranks, and a program may define those that lack them.
      const ranksAgree = left.shape.length * right.shape.length === 0 || left.shape.length === right.shape.length;
      const defined = ranksAgree ? undefined : findDefinedOperation(namespace, operator, [left, right], span);
      return (
        defined ??
        intrinsicOperation(operator, left, right, span) ??
        applyDefinedOperator(namespace, operator, [left, right], span)
      );
    },
    checkValue(namespace, leftmost),
  );
}

function intrinsicOperation(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  const common = operandType(operator, left.type, right.type);
  if (!common) return undefined;
  const integerPower = operator === "**" && right.type.category === "integer" && common.category !== "integer";
  const operation = binary(operator, convert(left, common), integerPower ? right : convert(right, common));
  const type = operator === "//" ? characterType(joinedLength(left.type, right.type), span) : operation.type;
  return { ...operation, type, shape: commonShape([left, right]), span };
}

function joinedLength(left: Type, right: Type): number | undefined {
  const [first, second] = [lengthOf(left), lengthOf(right)];
  return first === undefined || second === undefined ? undefined : first + second;
}

/** The type in which an intrinsic operation is done, or undefined where there is no such operation. */
function operandType(operator: BinaryOperator, left: Type, right: Type): Type | undefined {
  const strings = left.category === "character" && right.category === "character" ? left : undefined;
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "**":
      return widerNumber(left, right);
    case "//":
      return strings;
    case "==":
    case "/=":
      return strings ?? widerNumber(left, right);
    case "<":
    case "<=":
    case ">":
    case ">=": {
      const number = widerNumber(left, right);
      return number?.category === "complex" ? undefined : (strings ?? number);
    }
    case "and":
    case "or":
    case "eqv":
    case "neqv":
      if (left.category !== "logical" || right.category !== "logical") return undefined;
      return left.kind >= right.kind ? left : right;
  }
}

function widerNumber(left: Type, right: Type): Type | undefined {
  if (!isNumeric(left) || !isNumeric(right) || !("kind" in left && "kind" in right)) return undefined;
  if (left.category === "integer" && right.category === "integer") return left.kind >= right.kind ? left : right;
  if (left.category === "integer") return right;
  if (right.category === "integer") return left;
  const category = left.category === "complex" || right.category === "complex" ? "complex" : "real";
  return { category, kind: left.kind === 8 || right.kind === 8 ? 8 : 4 };
}

export function checkDefinedOperation(namespace: Namespace, source: syntax.DefinedOperation): Expression {
  const operands = source.operands.map((operand) => checkExpression(namespace, operand));
  return applyDefinedOperator(namespace, source.operator, operands, source.span);
}

function applyDefinedOperator(
  namespace: Namespace,
  operator: string,
  operands: readonly Expression[],
  span: Span,
): Expression {
  const call = findDefinedOperation(namespace, operator, operands, span);
  if (call) return call;
  rethrowBrokenUse(namespace);
  const spelling = /^[a-z]/.test(operator) ? `.${operator.toUpperCase()}.` : operator;
  return fail(operandTypes(span, spelling, operands.map(describeValue)));
}

function findDefinedOperation(
  namespace: Namespace,
  operator: string,
  operands: readonly Expression[],
  span: Span,
): Expression | undefined {
  const actuals = operands.map(positional);
  const specific = chooseSpecific(findGenerics(namespace, `operator(${operator})`), actuals);
  return specific && callFunction(namespace, specific, actuals, span);
}
