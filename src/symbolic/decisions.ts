// Tests of a loop index whose outcome follows from its range.
import { INTEGER, logicalLiteral, sameType } from "../semantics/build.ts";
import type { Binary, Expression, IntrinsicCall, LoopIndex } from "../semantics/tree/index.ts";
import { mapChildren, mentions } from "../semantics/walk.ts";
import { intervalOf } from "./affine.ts";
import { Polynomial } from "./polynomial.ts";

/** The signs of `left - right` for which each comparison holds. */
const COMPARISONS: Readonly<Record<string, readonly number[]>> = {
  "==": [0],
  "/=": [-1, 1],
  "<": [-1],
  "<=": [-1, 0],
  ">": [1],
  ">=": [0, 1],
};

/** The same value while the index runs, without the comparisons, MINs, MAXes and MERGEs that always go one way. */
export function decidedBy(index: LoopIndex, source: Expression): Expression {
  if (!mentions(source, (each) => each === index.variable)) return source;
  const expression = mapChildren(source, (child) => decidedBy(index, child));
  if (expression.shape.length > 0) return expression;
  if (expression.kind === "binary" && Object.hasOwn(COMPARISONS, expression.operator))
    return decidedComparison(index, expression);
  return expression.kind === "intrinsic" ? decidedChoice(index, expression) : withLiteralsDecided(expression);
}

/** A scalar logical operation, without an operand that is a literal. */
export function withLiteralsDecided(expression: Expression): Expression {
  if (expression.kind === "binary" && (expression.operator === "and" || expression.operator === "or")) {
    const { operator, left, right } = expression;
    const [known, other] = left.kind === "literal" ? [left, right] : [right, left];
    if (known.kind !== "literal") return expression;
    return known.value === (operator === "or") ? known : other;
  }
  if (expression.kind !== "unary" || expression.operand.kind !== "literal") return expression;
  const { operator, operand } = expression;
  if (operator === "not") return { ...operand, value: !operand.value };
  return operator === "parentheses" && operand.type.category === "logical" ? operand : expression;
}

function decidedComparison(index: LoopIndex, operation: Binary): Expression {
  const { operator, left, right, span } = operation;
  const outcomes = new Set(signsOf(left, right, index).map((sign) => COMPARISONS[operator].includes(sign)));
  return outcomes.size === 1 ? logicalLiteral(outcomes.has(true), span) : operation;
}

function decidedChoice(index: LoopIndex, call: IntrinsicCall): Expression {
  const operands = call.arguments.filter((each) => each !== undefined);
  if (call.name === "merge" && operands[2].kind === "literal") return operands[operands[2].value ? 0 : 1];
  if (call.name !== "min" && call.name !== "max") return call;
  const losing = call.name === "min" ? 1 : -1;
  const wins = (one: Expression): boolean =>
    operands.every((other) => other === one || !signsOf(one, other, index).includes(losing));
  return operands.find(wins) ?? call;
}

/** Those that `left - right` may have. */
function signsOf(left: Expression, right: Expression, index: LoopIndex): number[] {
  const areIntegers = sameType(left.type, INTEGER) && sameType(right.type, INTEGER);
  const range = areIntegers ? intervalOf(Polynomial.of(left).minus(right), [index]) : undefined;
  const [least, most] = [Math.sign(range?.low.value() ?? -1), Math.sign(range?.high.value() ?? 1)];
  return [-1, 0, 1].filter((sign) => least <= sign && sign <= most);
}
