// What one statement, without those inside it, does to the data that it names.
import { callsIn, storesOf } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { expressionsIn } from "../normalize/operands.ts";
import { designatorsIn, elementOf, pathOf, selectorsOf } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { sameType } from "../semantics/build.ts";
import { findIntrinsic } from "../semantics/intrinsics/index.ts";
import { findLibraryProcedure } from "../semantics/intrinsics/libraries.ts";
import type { Call, Designator, Expression, FunctionCall, Variable } from "../semantics/tree/index.ts";
import { rootOf, subexpressionsOf } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { hasEffects, type Read, readsIn } from "./reads.ts";

/** An array, a structure, or a scalar that may be defined. Only the procedure knows what is done with it. */
export interface Argument extends Read {
  /** Undefined where the accesses to the dummy cannot be traced back to the actual. */
  readonly dummy: Variable | undefined;
}

export interface Accesses {
  readonly reads: readonly Read[];
  readonly stores: readonly Designator[];
  readonly handedOver: readonly Argument[];
  /** The rest, of which no note can be made. */
  readonly unseen: readonly Designator[];
}

type AnyCall = Call | FunctionCall;

const FOLLOWED: ReadonlySet<string> = new Set([
  "assignment",
  "define",
  "call",
  "if",
  "do",
  "while",
  "select",
  "parallel",
]);

export function accessesOf(statement: NormalStatement, usage: Usage): Accesses {
  const expressions = expressionsIn(statement);
  if (!FOLLOWED.has(statement.kind)) return { reads: [], stores: [], handedOver: [], unseen: unseenIn(statement) };
  const calls = callsOf(statement);
  const isHandedOver = (designator: Designator): boolean => calls.some((call) => handsOver(call, designator, usage));
  const stores = storesOf(statement, usage).filter((each) => canBeNoted(each) && !isHandedOver(each));
  const all = expressions.flatMap((expression) => readsIn(expression)).filter(({ designator }) => rootOf(designator));
  const reads = all.filter(
    ({ designator }) =>
      !stores.includes(designator) &&
      !isHandedOver(designator) &&
      canBeNoted(designator) &&
      isReadWhole(designator, statement),
  );
  const handedOver = all
    .filter(({ designator }) => isHandedOver(designator))
    // The condition of a DO WHILE is evaluated again with no note before it.
    .map((each) => ({
      ...each,
      dummy: statement.kind === "while" ? undefined : dummyFor(each.designator, calls, usage),
    }));
  const traced = [...reads, ...handedOver.filter(({ dummy }) => dummy)];
  const seen = new Set([...stores, ...traced.map(({ designator }) => designator)]);
  const unseen = designatorsIn(expressions).filter((each) => !seen.has(each) && !isCounter(each, statement));
  return { reads, stores, handedOver, unseen };
}

/** Those of the statement itself, and of its input or output list. */
export function callsOf(statement: NormalStatement): AnyCall[] {
  if (statement.kind === "transfer") return callsIn([statement]);
  return [statement, ...partsOf(statement)].filter((each) => each.kind === "call");
}

/** A note evaluates the subscripts again, which must have no effect. */
export function canBeNoted(designator: Designator): boolean {
  return selectorsOf(designator).every((selector) => selector.shape.length === 0 && !hasEffects(selector));
}

function partsOf(statement: NormalStatement): Expression[] {
  return expressionsIn(statement).flatMap((expression) => [...subexpressionsOf(expression)]);
}

/** Output only reads, and a read that is missed misleads nobody. */
function unseenIn(statement: NormalStatement): Designator[] {
  if (statement.kind === "transfer" && statement.direction === "read") return designatorsOfBody([statement]);
  return statement.kind === "item" ? [] : designatorsIn(expressionsIn(statement));
}

function isCounter(designator: Designator, statement: NormalStatement): boolean {
  return statement.kind === "do" && rootOf(designator) === statement.variable;
}

/** A definition may only give a second name to an array or a structure, and an inquiry reads no element. */
function isReadWhole(designator: Designator, statement: NormalStatement): boolean {
  if (designator.shape.length === 0) {
    const isRenamed = statement.kind === "define" && statement.value === designator;
    return !isCounter(designator, statement) && !(isRenamed && designator.type.category === "derived");
  }
  return partsOf(statement).some(
    (part) =>
      part.kind === "intrinsic" &&
      part.arguments.includes(designator) &&
      (findIntrinsic(part.name) ?? findLibraryProcedure(part.name))?.form === "transformational",
  );
}

function handsOver({ callee, arguments: actuals }: AnyCall, designator: Designator, usage: Usage): boolean {
  const position = actuals.indexOf(designator);
  if (position < 0) return false;
  if (designator.shape.length > 0 || designator.type.category === "derived") return true;
  if (usage.modifiesArgument(callee, position)) return true;
  // An element may stand for all that follow it too.
  const dummy = (callee.kind === "procedure" ? callee : callee.signature)?.parameters[position];
  return dummy?.kind === "variable" ? dummy.dimensions.length > 0 : elementOf(designator) !== undefined;
}

/** The runtime keeps one actual for each dummy, so nothing else in the statement may lead to the same procedure. */
function dummyFor(actual: Designator, calls: readonly AnyCall[], usage: Usage): Variable | undefined {
  const call = calls.find((each) => each.arguments.includes(actual)) as AnyCall;
  const { callee } = call;
  if (callee.kind !== "procedure" || callee.model || callee.gatewayTo || usage.isRecursive(callee)) return undefined;
  const isHarmless = ({ callee: other }: AnyCall): boolean =>
    other !== callee && other.kind === "procedure" && usage.proceduresRunBy(other).length === 1;
  if (!calls.every((each) => each === call || isHarmless(each))) return undefined;
  const dummy = callee.parameters[call.arguments.indexOf(actual)];
  return dummy?.kind === "variable" && canBeNoted(actual) && matchesByElement(dummy, actual) ? dummy : undefined;
}

function matchesByElement({ type, dimensions, allocation, optional }: Variable, actual: Designator): boolean {
  if (allocation !== "plain" || optional || !sameType(type, actual.type) || actual.kind === "substring") return false;
  if (type.category === "character")
    return dimensions.length > 0 ? dimensions[0].kind === "assumedShape" : !type.length;
  if (actual.shape.length > 0) return dimensions.length > 0;
  return dimensions.length === 0 || (actual.kind === "subscripted" && pathOf(actual).length === 2);
}
