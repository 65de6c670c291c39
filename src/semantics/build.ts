// Makers of typed expressions, for the checker and for the phases that rewrite its tree.
import type { Span } from "../diagnostics/diagnostic.ts";
import type {
  BinaryOperator,
  Designator,
  Dimension,
  Expression,
  IntrinsicCall,
  Literal,
  ScalarValue,
  Shape,
  Subscripted,
  Type,
  Variable,
  VariableReference,
} from "./tree/index.ts";

export const INTEGER: Type = { category: "integer", kind: 4 };
export const REAL: Type = { category: "real", kind: 4 };
export const DOUBLE: Type = { category: "real", kind: 8 };
export const COMPLEX: Type = { category: "complex", kind: 4 };
export const LOGICAL: Type = { category: "logical", kind: 4 };

/** Whether two types agree in category and kind. Character lengths do not count. */
export function sameType(a: Type, b: Type): boolean {
  if (a.category === "derived") return b.category === "derived" && a.definition === b.definition;
  if (a.category === "character" || b.category === "character") return a.category === b.category;
  return a.category === b.category && a.kind === b.kind;
}

/** As a declaration spells it, for messages. */
export function typeName(type: Type): string {
  if (type.category === "derived") return `TYPE(${type.definition.name})`;
  if (type.category === "character" || type.kind === 4) return type.category.toUpperCase();
  return `${type.category.toUpperCase()}(${type.kind})`;
}

export function literal(type: Type, value: ScalarValue, span: Span): Literal {
  return { kind: "literal", type, shape: [], span, value };
}

export function integerLiteral(value: number, span: Span): Literal {
  return literal(INTEGER, value, span);
}

export function logicalLiteral(value: boolean, span: Span): Literal {
  return literal(LOGICAL, value, span);
}

export function characterType(length: number | undefined, span: Span): Type {
  return { category: "character", length: length === undefined ? undefined : integerLiteral(length, span) };
}

export function characterLiteral(value: string, span: Span): Literal {
  return literal(characterType(value.length, span), value, span);
}

/** A small whole number, as a value of any numeric type. */
export function numericLiteral(type: Type, value: number, span: Span): Literal {
  if (type.category === "complex") return literal(type, { re: value, im: 0 }, span);
  return literal(type, type.category === "integer" && type.kind === 8 ? BigInt(value) : value, span);
}

/** A variable that the compiler makes up. */
export function newVariable(
  name: string,
  type: Type,
  span: Span,
  role: Variable["role"] = "local",
  dimensions: readonly Dimension[] = [],
): Variable {
  return { kind: "variable", name, span, type, dimensions, allocation: "plain", role };
}

/** Give `shape` where the extents of an array are known. */
export function reference(
  variable: Variable,
  span: Span = variable.span,
  shape: Shape = variable.dimensions.map(() => undefined),
): VariableReference {
  return { kind: "variable", type: valueType(variable.type), shape, span, variable };
}

/** A declared length that is not a literal may have changed since entry, so an expression does not carry it. */
function valueType(type: Type): Type {
  const varies = type.category === "character" && type.length !== undefined && type.length.kind !== "literal";
  return varies ? { category: "character", length: undefined } : type;
}

export function element(base: Designator, subscripts: readonly Expression[]): Subscripted {
  return { kind: "subscripted", type: base.type, shape: [], span: base.span, base, subscripts };
}

/** Leaves alone what has the type already, and what is not numeric or logical. */
export function convert(operand: Expression, type: Type): Expression {
  if (sameType(operand.type, type) || type.category === "character" || type.category === "derived") return operand;
  return { kind: "convert", type, shape: operand.shape, span: operand.span, operand };
}

const COMPARISONS: readonly BinaryOperator[] = ["==", "/=", "<", "<=", ">", ">="];

/** For operands that agree already. It does not know the length of a concatenation. */
export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  const joined: Type = operator === "//" ? { category: "character", length: undefined } : left.type;
  const type = COMPARISONS.includes(operator) ? LOGICAL : joined;
  const shape = left.shape.length > 0 ? left.shape : right.shape;
  return { kind: "binary", type, shape, span: left.span, operator, left, right };
}

export function unary(operator: "-" | "not" | "parentheses", operand: Expression): Expression {
  return { kind: "unary", type: operand.type, shape: operand.shape, span: operand.span, operator, operand };
}

/** A call with a scalar result. */
export function intrinsic(
  name: string,
  type: Type,
  span: Span,
  ...actuals: readonly (Expression | undefined)[]
): IntrinsicCall {
  return { kind: "intrinsic", type, shape: [], span, name, arguments: actuals };
}
