// Gives an expression its type and shape.

import {
  assignmentTypes,
  assumedSizeAsWhole,
  misplacedNull,
  wrongRank,
  wrongType,
} from "../../diagnostics/messages/semantics-expressions.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { convert, INTEGER, LOGICAL, sameType, typeName, unary } from "../build.ts";
import { fail, quote } from "../errors.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { Expression, Type } from "../tree/index.ts";
import { isNumeric } from "../types.ts";
import { isDesignator } from "../walk.ts";
import { checkApplication } from "./applications.ts";
import { checkArrayConstructor } from "./constructors.ts";
import { checkComponent, checkName, requireOneArrayPart } from "./designators.ts";
import { isNull } from "./intrinsic-calls.ts";
import { bitsAs, checkLiteral, hollerithAs } from "./literals.ts";
import { checkBinary, checkDefinedOperation, checkUnary } from "./operators.ts";

export function checkExpression(namespace: Namespace, source: syntax.Expression): Expression {
  switch (source.kind) {
    case "integer":
    case "real":
    case "complex":
    case "logical":
    case "string":
    case "boz":
      return checkLiteral(namespace, source);
    case "name":
      return checkName(namespace, source);
    case "apply":
      return checkApplication(namespace, source);
    case "component":
      return requireOneArrayPart(checkComponent(namespace, source));
    case "parentheses": {
      const operand = checkValue(namespace, source.operand);
      return { ...(isDesignator(operand) ? unary("parentheses", operand) : operand), span: source.span };
    }
    case "unary":
      return checkUnary(namespace, source);
    case "binary":
      return checkBinary(namespace, source);
    case "definedOperation":
      return checkDefinedOperation(namespace, source);
    case "arrayConstructor":
      return checkArrayConstructor(namespace, source);
  }
}

/** An expression whose every element is needed, which rules out a whole assumed-size array. */
export function checkValue(namespace: Namespace, source: syntax.Expression): Expression {
  return requireKnownSize(checkExpression(namespace, source));
}

export function requireKnownSize<Checked extends Expression>(value: Checked): Checked {
  if (value.kind === "variable" && value.variable.dimensions.at(-1)?.kind === "assumedSize") {
    fail(assumedSizeAsWhole(value.span, value.variable.name));
  }
  return value;
}

/** A value that is to be stored in a given type, which a BOZ or Hollerith constant takes on. */
export function checkValueFor(namespace: Namespace, source: syntax.Expression, type: Type, use?: "data"): Expression {
  if (source.kind === "boz") return bitsAs(source, type);
  const isText = source.kind === "string" && (source.hollerith || use === "data");
  if (isText && type.category !== "character" && type.category !== "derived") return hollerithAs(source, type);
  return checkValue(namespace, source);
}

export function requireCategory(value: Expression, ...categories: readonly Type["category"][]): Expression {
  if (categories.includes(value.type.category)) return value;
  const wanted = categories.map((category) => category.toUpperCase()).join(" or ");
  return fail(wrongType(value.span, quote(value), typeName(value.type), wanted));
}

export function checkScalar(
  namespace: Namespace,
  source: syntax.Expression,
  ...categories: readonly Type["category"][]
): Expression {
  return requireScalar(requireCategory(checkExpression(namespace, source), ...categories));
}

export function requireScalar<Checked extends Expression>(value: Checked): Checked {
  return value.shape.length === 0 ? value : fail(wrongRank(value.span, quote(value), value.shape.length, "a scalar"));
}

/** A bound, a length or a subscript of a triplet: a scalar INTEGER(4). */
export function checkIndex(namespace: Namespace, source: syntax.Expression): Expression {
  return convert(checkScalar(namespace, source, "integer"), INTEGER);
}

export function checkCondition(namespace: Namespace, source: syntax.Expression): Expression {
  return convert(checkScalar(namespace, source, "logical"), LOGICAL);
}

export function isAssignable(to: Type, from: Type): boolean {
  if (isNumeric(to)) return isNumeric(from);
  return to.category === "derived" ? sameType(to, from) : to.category === from.category;
}

export function convertForAssignment(name: string, type: Type, value: Expression): Expression {
  if (isNull(value)) fail(misplacedNull(value.span));
  if (!isAssignable(type, value.type)) fail(assignmentTypes(value.span, name, typeName(type), typeName(value.type)));
  return convert(value, type);
}
