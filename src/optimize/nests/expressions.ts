// Expressions in the terms of a nest. A function's statements go before the statement that calls it.

import { isInquiry, mapSelectors } from "../../normalize/references.ts";
import { element, logicalLiteral, newVariable, reference } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { Designator, Expression, IntrinsicCall, Subscripted } from "../../semantics/tree/index.ts";
import {
  childrenOf,
  isDesignator,
  mapChildren,
  rootOf,
  someSubexpression,
  subexpressionsOf,
} from "../../semantics/walk.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import { ASKS_MACHINE, isNumberOrLogical, LARGEST_EXPRESSION } from "../../spmd/twin-limits.ts";
import { boundsOf } from "./arrays.ts";
import { inline } from "./calls.ts";
import { deferredComponent, mayNeedLookup } from "./components.ts";
import { isMapped, mappedElement } from "./mapped.ts";
import { assign, giveUp, held, type Place } from "./outline.ts";

/** The intrinsics that twins compute. */
const COMPUTABLE: ReadonlySet<string> = new Set(
  [
    "merge max min cmplx aimag conjg abs sign dim mod modulo aint anint nint floor ceiling isnan fraction",
    "sqrt exp log log10 sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh hypot erf erfc gamma log_gamma",
    "not iand ior ieor btest ibset ibclr ibits ishft ishftc shiftl shiftr shifta popcnt poppar leadz trailz",
  ].flatMap((names) => names.split(" ")),
);

export function callsFunction(expression: Expression): boolean {
  return someSubexpression(expression, ({ kind }) => kind === "call");
}

/** Whether statements must run before it, and only if it is evaluated. */
export function needsStatements(expression: Expression, { outline }: Place): boolean {
  return someSubexpression(expression, (part) => part.kind === "call" || mayNeedLookup(part, outline));
}

/** A whole expression of a statement, which must be a number. */
export function translated(expression: Expression, place: Place): Expression {
  const nodes = [...subexpressionsOf(expression)].length;
  if (nodes > LARGEST_EXPRESSION) giveUp("a very long expression");
  place.outline.grow(nodes, place.callee !== undefined);
  return numberOf(expression, place);
}

function numberOf(expression: Expression, place: Place): Expression {
  if (!isNumberOrLogical(expression.type) || expression.shape.length > 0) giveUp("a value that is no number");
  if (isDesignator(expression)) return designatorOf(expression, place);
  switch (expression.kind) {
    case "literal":
      return expression;
    case "call":
      return inline(expression, place) ?? giveUp("a function without a result");
    case "intrinsic":
      return intrinsicOf(expression, place);
    case "binary": {
      const { operator, left, right, type, span } = expression;
      if ((operator !== "and" && operator !== "or") || !needsStatements(right, place))
        return withOperands(expression, place);
      const settled = { ...logicalLiteral(operator === "or", span), type };
      return operator === "and" ? choice(left, right, settled, place) : choice(left, settled, right, place);
    }
    case "unary":
    case "convert":
      return withOperands(expression, place);
    default:
      return giveUp(expression.kind);
  }
}

/** An operand is evaluated before a function to its right can change it. */
function withOperands(expression: Expression, place: Place): Expression {
  const operands = childrenOf(expression);
  const lastCall = operands.findLastIndex((operand, n) => n > 0 && callsFunction(operand));
  let position = 0;
  return mapChildren(expression, (operand) => {
    const value = numberOf(operand, place);
    return position++ < lastCall ? held(value, "operand", place) : value;
  });
}

/** Only the chosen side is evaluated. The other may call functions, or have subscripts that mean nothing. */
function choice(test: Expression, yes: Expression, no: Expression, place: Place): Expression {
  const chosen = reference(newVariable("chosen", yes.type, yes.span));
  const condition = numberOf(test, place);
  const [body, otherwise] = [yes, no].map((side): NestStatement[] => {
    const inner = { ...place, code: [] };
    assign(inner, chosen, numberOf(side, inner));
    return inner.code;
  });
  place.code.push({ kind: "if", origin: place.origin, condition, body, otherwise });
  return chosen;
}

function intrinsicOf(call: IntrinsicCall, place: Place): Expression {
  const name = call.name === "wrapped" ? "modulo" : call.name;
  const [first, second, third] = call.arguments as Expression[];
  if (isInquiry(call)) return inquiry(call, first as Designator, place);
  if (ASKS_MACHINE.has(name) && !first) return place.outline.askOutside(call, name);
  if (!COMPUTABLE.has(name)) giveUp(name);
  if (name === "merge" && needsStatements(call, place)) return choice(third, first, second, place);
  return withOperands({ ...call, name }, place);
}

function inquiry(call: IntrinsicCall, subject: Designator, place: Place): Expression {
  const { outline } = place;
  const { name, type, span } = call;
  const root = rootOf(subject) ?? giveUp(name);
  const isOuter = !outline.names.has(root);
  if (name === "present" && !isOuter) {
    const meaning = outline.names.get(root);
    if (meaning?.kind === "variable" && meaning.variable.optional) giveUp("an optional argument that is passed on");
    return { ...logicalLiteral(meaning !== null, span), type };
  }
  const dimension = call.arguments[1];
  if (dimension && integerOf(dimension) === undefined) giveUp("a dimension that varies");
  const isAskable = isOuter && subject.kind === "variable" && (name === "present" || !root.optional);
  if (isAskable && (!dimension || outline.survey.program.mappings.has(root))) return outline.askOutside(call, name);
  const array = designatorOf(subject, place);
  if (!dimension || array.kind !== "variable" || (name !== "lower" && name !== "extent")) return giveUp(name);
  return boundsOf(array, (integerOf(dimension) as number) - 1, place)[name];
}

/** Of any type and rank. A dummy may stand for a constant, so the result need not be a designator. */
export function designatorOf(designator: Designator, place: Place): Expression {
  const { outline } = place;
  if (designator.kind === "substring") return giveUp("text");
  const whole = designator.kind === "subscripted" ? designator.base : designator;
  const operand = whole.kind === "variable" ? outline.operands.get(whole.variable) : undefined;
  if (operand) {
    const subscripts = [
      ...operand.counters,
      ...(designator.kind === "subscripted" ? subscriptsOf(designator, place) : []),
    ];
    return subscripts.length > 0 ? element(operand.array, subscripts) : operand.array;
  }
  if (designator.kind === "variable") return outline.resolve(designator);
  if (designator.kind === "subscripted" && isMapped(designator, place))
    return mappedElement(designator, subscriptsOf(designator, place), place);
  const base = designatorOf(designator.base, place);
  if (!isDesignator(base)) return giveUp("a part of a constant");
  if (designator.kind === "subscripted") return { ...designator, base, subscripts: subscriptsOf(designator, place) };
  if (base.shape.length > 0) giveUp("a component of every element");
  const component = { ...designator, base };
  return designator.component.allocation === "plain" ? component : deferredComponent(component, place);
}

function subscriptsOf({ subscripts }: Subscripted, place: Place): Expression[] {
  return subscripts.map((each) => (each.kind === "triplet" ? giveUp("a section") : numberOf(each, place)));
}

/** The same storage, whatever happens to the variables in its subscripts. */
export function pinned(designator: Designator, place: Place): Designator {
  return mapSelectors(designator, (subscript) => held(subscript, "subscript", place));
}
