// What a partitioned loop leaves behind in variables that every node has: reductions and last values.

import type { Builder } from "../normalize/builder.ts";
import { callsIn, root, storesIn, storesOf } from "../normalize/effects.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { elementOf } from "../normalize/references.ts";
import type { NormalStatement, ReductionOperator } from "../normalize/tree.ts";
import { binary, characterLiteral, integerLiteral, intrinsic, reference } from "../semantics/build.ts";
import type { Designator, Expression, LoopIndex, Variable } from "../semantics/tree/index.ts";
import { mentions, substitute } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { tripCountOf } from "../symbolic/trips.ts";
import type { Usage } from "../usage/index.ts";

/** Has a function of the runtime's `collectives` update a variable: a scalar by its result, an array in place. */
function update(name: string, variable: Variable, actuals: readonly Expression[], builder: Builder): void {
  const target = reference(variable);
  if (variable.dimensions.length > 0)
    builder.add({ kind: "intrinsicCall", name: `${name}_array`, arguments: [target, ...actuals] });
  else
    builder.add({ kind: "assignment", target, value: intrinsic(name, target.type, target.span, target, ...actuals) });
}

/** Before the loop one node keeps the variable's value, and the others start afresh. After it their results are combined. */
export function reductionStep(
  step: "begin_reduction" | "end_reduction",
  variable: Variable,
  operator: ReductionOperator,
  home: Designator,
  builder: Builder,
): void {
  update(step, variable, [reference(root(home)), characterLiteral(operator, variable.span)], builder);
}

/** Adds statements that run only if each of the loops has an iteration. */
export function ifAllRun(indices: readonly LoopIndex[], builder: Builder, fill: (inner: Builder) => void): void {
  const { span } = builder.origin;
  const doubts = indices.map(tripCountOf).filter((trips) => (trips.value() ?? 0) <= 0);
  const inner = builder.apart();
  fill(inner);
  const body = inner.finish();
  if (body.length === 0 || doubts.length === 0) builder.addAll(body);
  else {
    const condition = doubts
      .map((trips) => binary(">", trips.toExpression(span), integerLiteral(0, span)))
      .reduce((a, b) => binary("and", a, b));
    builder.add({ kind: "if", condition, body, otherwise: [] });
  }
}

/** Copies variables to all nodes from one that ran the last iteration. */
export function shareLastValues(
  variables: readonly Variable[],
  home: Designator,
  indices: readonly LoopIndex[],
  inner: ReadonlySet<Variable>,
  builder: Builder,
): void {
  const { span } = builder.origin;
  const lasts = new Map(
    indices.map((index) => [
      index.variable,
      Polynomial.of(index.stride).times(tripCountOf(index).minus(1)).plus(index.first).toExpression(span),
    ]),
  );
  // What an inner loop subscripts is a collapsed dimension, where any value will do.
  const subscripts = (elementOf(home)?.subscripts ?? []).map((each) =>
    mentions(each, (variable) => inner.has(variable)) ? integerLiteral(0, span) : substitute(each, lasts),
  );
  ifAllRun(indices, builder, (guarded) => {
    for (const variable of variables) update("from_owner", variable, [reference(root(home)), ...subscripts], guarded);
  });
}

/** A callee may define part of its argument, or none of it, unless the dummy is INTENT(OUT). */
function isCertain(store: Designator, statement: NormalStatement): boolean {
  return callsIn([statement]).every(({ callee, arguments: actuals }) => {
    const position = actuals.indexOf(store);
    const dummy = (callee.kind === "procedure" ? callee : callee.signature)?.parameters[position];
    return position < 0 || (dummy?.kind === "variable" && dummy.intent === "out");
  });
}

/** Whether the last iteration defines all of a variable that any iteration does. */
export function isDefinedAlike(
  variable: Variable,
  body: readonly NormalStatement[],
  varies: (variable: Variable) => boolean,
  usage: Usage,
): boolean {
  const defines = (list: readonly NormalStatement[]): boolean =>
    storesIn(list, usage).some((store) => root(store) === variable);
  const jumps = [...normalStatementsIn(body)].some(
    ({ kind }) => kind === "goto" || kind === "exit" || kind === "cycle",
  );
  const always = (statement: NormalStatement): boolean => {
    if (storesOf(statement, usage).some((store) => root(store) === variable && isCertain(store, statement)))
      return true;
    if (statement.kind === "if") return statement.body.some(always) && statement.otherwise.some(always);
    if (statement.kind === "block") return statement.body.some(always);
    return false;
  };
  const inFixedLoops = (statement: NormalStatement): boolean => {
    if (!defines([statement]) || always(statement)) return true;
    if (statement.kind === "block") return statement.body.every(inFixedLoops);
    return (
      statement.kind === "do" &&
      ![statement.first, statement.last, statement.stride].some((each) => mentions(each, varies)) &&
      statement.body.every(inFixedLoops)
    );
  };
  return !jumps && ((variable.dimensions.length === 0 && body.some(always)) || body.every(inFixedLoops));
}
