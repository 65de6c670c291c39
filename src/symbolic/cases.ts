// A CASE as a condition.
import { binary, literal } from "../semantics/build.ts";
import type { CaseRange, Expression } from "../semantics/tree/index.ts";

export function selects(selector: Expression, ranges: readonly CaseRange[]): Expression {
  return ranges.map((range) => within(selector, range)).reduce((left, right) => binary("or", left, right));
}

function within(value: Expression, { low, high }: CaseRange): Expression {
  const { type, span } = value;
  const bound = (end: NonNullable<CaseRange["low"]>): Expression =>
    literal(type.category === "character" ? { ...type, length: undefined } : type, end, span);
  if (low !== undefined && low === high) return binary(type.category === "logical" ? "eqv" : "==", value, bound(low));
  const tests = [
    low !== undefined && binary(">=", value, bound(low)),
    high !== undefined && binary("<=", value, bound(high)),
  ];
  return tests.filter((test) => test !== false).reduce((left, right) => binary("and", left, right));
}
