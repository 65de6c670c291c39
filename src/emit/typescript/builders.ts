// Short makers of TypeScript syntax.
import * as t from "@babel/types";

export function id(name: string): t.Identifier {
  return t.identifier(name);
}

export function number(value: number): t.Expression {
  if (Number.isNaN(value)) return member(id("Number"), "NaN");
  if (!Number.isFinite(value)) return member(id("Number"), value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY");
  return value < 0 || Object.is(value, -0) ? negate(t.numericLiteral(Math.abs(value))) : t.numericLiteral(value);
}

export function bigint(value: bigint): t.Expression {
  return value < 0n ? negate(bigint(-value)) : t.bigIntLiteral(value.toString());
}

export function string(value: string): t.Expression {
  return t.stringLiteral(value);
}

export function boolean(value: boolean): t.Expression {
  return t.booleanLiteral(value);
}

/** `- -a` is too like `--a`. */
export function negate(operand: t.Expression): t.Expression {
  const doubled = t.isUnaryExpression(operand, { operator: "-" });
  return t.unaryExpression("-", doubled ? t.parenthesizedExpression(operand) : operand);
}

export function binary(
  operator: t.BinaryExpression["operator"],
  left: t.Expression,
  right: t.Expression,
): t.Expression {
  return t.binaryExpression(operator, left, right);
}

export function logical(operator: "&&" | "||" | "??", left: t.Expression, right: t.Expression): t.Expression {
  return t.logicalExpression(operator, left, right);
}

export function conditional(test: t.Expression, yes: t.Expression, no: t.Expression): t.Expression {
  return t.conditionalExpression(test, yes, no);
}

export function member(object: t.Expression, name: string): t.MemberExpression {
  return t.memberExpression(object, id(name));
}

export function index(object: t.Expression, position: t.Expression): t.MemberExpression {
  return t.memberExpression(object, position, true);
}

export function call(callee: t.Expression, ...actuals: t.Expression[]): t.Expression {
  return t.callExpression(callee, actuals);
}

export function method(object: t.Expression, name: string, ...actuals: t.Expression[]): t.Expression {
  return t.callExpression(member(object, name), actuals);
}

export function array(elements: readonly t.Expression[]): t.Expression {
  return t.arrayExpression([...elements]);
}

/** Properties without a value are left out. */
export function object(
  properties: Iterable<readonly [string, t.Expression | undefined]>,
  shorthand = false,
): t.Expression {
  const present = [...properties].flatMap(([name, value]) =>
    value ? [t.objectProperty(id(name), value, false, shorthand)] : [],
  );
  return t.objectExpression(present);
}

export function assign(target: t.LVal, value: t.Expression): t.Expression {
  return t.assignmentExpression("=", target, value);
}

export function run(expression: t.Expression): t.Statement {
  return t.expressionStatement(expression);
}

/** It changes the pattern itself, whose name may not be settled yet. */
export function typed<Pattern extends t.Identifier | t.ArrayPattern>(pattern: Pattern, type: t.TSType): Pattern {
  return Object.assign(pattern, { typeAnnotation: t.tsTypeAnnotation(type) });
}

export function typeNamed(name: t.Identifier, ...parameters: t.TSType[]): t.TSType {
  return t.tsTypeReference(name, parameters.length > 0 ? t.tsTypeParameterInstantiation(parameters) : null);
}

export function declare(
  kind: "const" | "let",
  name: t.Identifier | t.ArrayPattern | t.ObjectPattern,
  value?: t.Expression,
): t.VariableDeclaration {
  return t.variableDeclaration(kind, [t.variableDeclarator(name, value)]);
}

export function block(body: readonly t.Statement[]): t.BlockStatement {
  return t.blockStatement([...body]);
}

export function arrow(parameters: readonly t.Identifier[], body: t.Expression | t.BlockStatement): t.Expression {
  return t.arrowFunctionExpression([...parameters], body);
}
