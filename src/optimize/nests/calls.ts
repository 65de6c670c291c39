// Writes the body of a procedure into a nest, in place of a call.

import type { Declare } from "../../normalize/tree.ts";
import { newVariable, reference, sameType } from "../../semantics/build.ts";
import { constantOf } from "../../semantics/constants/index.ts";
import type {
  Call,
  Designator,
  DummyProcedure,
  Expression,
  FunctionCall,
  Procedure,
  Type,
  Variable,
} from "../../semantics/tree/index.ts";
import { isDesignator, rootOf, statementsIn } from "../../semantics/walk.ts";
import type { NodeStatement } from "../../spmd/tree.ts";
import { type ArrayActual, arrayActual, associateArray, countedFromOne, newScratch } from "./arrays.ts";
import { designatorOf, translated } from "./expressions.ts";
import { assign, giveUp, held, type Outline, type Place } from "./outline.ts";
import { translateList } from "./statements.ts";
import { copyStructure, hasDefaults, holdsOnlyNumbers, structureOf } from "./structures.ts";

/** Yields the result of a function. */
export function inline(call: Call | FunctionCall, place: Place): Expression | undefined {
  const { arguments: actuals } = call;
  const { outline } = place;
  const { program, usage } = outline.survey;
  const callee = calleeOf(call, outline);
  if (callee.alternateReturns || usage.isRecursive(callee)) giveUp("a call that does not simply return");

  // All actuals are evaluated before any dummy is bound, since they may call the same procedure.
  const arrays = new Map<Variable, ArrayActual>();
  const scalars = new Map<Variable, Expression | null>();
  const procedures = new Map<DummyProcedure, Procedure>();
  for (const [position, dummy] of callee.parameters.entries()) {
    const actual = actuals[position];
    if (dummy.kind !== "variable" && actual?.kind === "procedureReference") {
      procedures.set(dummy, procedureFor(actual.procedure, outline));
      continue;
    }
    if (dummy.kind !== "variable" || actual?.kind === "procedureReference") return giveUp("this procedure argument");
    if (dummy.allocation !== "plain" || program.mappings.has(dummy)) giveUp("a deferred or mapped dummy");
    if (dummy.intent === "out" && startsAfresh(dummy.type)) giveUp("default initialization");
    if (!actual || isAbsent(actual, place)) scalars.set(dummy, null);
    else if (dummy.optional && mayBeAbsent(actual)) giveUp("an argument that may be absent");
    else if (dummy.dimensions.length > 0) arrays.set(dummy, arrayActual(actual, dummy, place));
    else scalars.set(dummy, scalarActual(actual, callee, position, place));
  }
  for (const [dummy, meaning] of scalars) outline.names.set(dummy, meaning);
  for (const [dummy, meaning] of procedures) outline.procedures.set(dummy, meaning);
  for (const dummy of arrays.keys()) outline.names.set(dummy, null);

  const construct = {};
  const inner: Place = { ...place, code: [], targets: new Set(), holdsElements: false, callee: construct };
  const whole = program.bodies.get(callee) ?? giveUp("a procedure without a body");
  const body = whole.at(-1)?.kind === "return" ? whole.slice(0, -1) : whole;
  translateList(body, inner, (declaration: Declare, at: Place) => {
    const dummy = declaration.symbol as Variable;
    const actual = arrays.get(dummy);
    if (actual) associateArray(dummy, declaration, actual, at);
  });
  if (jumps(body)) place.code.push({ kind: "block", origin: place.origin, construct, body: inner.code });
  else place.code.push(...inner.code);
  if (!callee.result) return undefined;
  const result = reference(callee.result);
  return result.shape.length > 0 ? countedFromOne(result, place) : outline.resolve(result);
}

/** Given no mapped array, an extrinsic procedure is like any other, unless it does more than compute. */
function calleeOf(call: Call | FunctionCall, outline: Outline): Procedure {
  const { procedure, survey } = outline;
  const callee = procedureFor(call.callee, outline);
  if (callee !== call.callee && !fits(call, callee)) giveUp("a call that does not fit its procedure");
  const actual = callee.gatewayTo ?? callee;
  if (!actual.model || (actual.model === procedure.model && actual === callee)) return actual;
  const distributes = callee.parameters.some(
    (dummy) => dummy.kind === "variable" && (survey.program.mappings.get(dummy)?.kind ?? "unknown") !== "unknown",
  );
  const leavesTraces = survey.usage.runs(actual, ({ kind }) => ["transfer", "intrinsicCall", "stop"].includes(kind));
  const runsEverywhere = actual.model === "local" || (actual.model === "serial" && actual.pure);
  return runsEverywhere && !distributes && !leavesTraces && procedure.gatewayTo !== actual
    ? actual
    : giveUp("an extrinsic procedure");
}

function procedureFor(named: Procedure | DummyProcedure, { procedures, survey }: Outline): Procedure {
  if (named.kind === "procedure") return named;
  return procedures.get(named) ?? survey.soleActualOf(named) ?? giveUp("a procedure that is an argument");
}

/** Nothing has compared a call of a dummy procedure with the actual one. */
function fits(call: Call | FunctionCall, { parameters, result }: Procedure): boolean {
  const returnsIt =
    "type" in call
      ? result && sameType(result.type, call.type) && result.dimensions.length === call.shape.length
      : !result;
  return returnsIt === true && parameters.length === call.arguments.length;
}

function startsAfresh(type: Type): boolean {
  return type.category === "derived" && (hasDefaults(type) || !holdsOnlyNumbers(type));
}

/** Without jumps the body needs no block, and so may be part of a row. */
function jumps(body: readonly NodeStatement[]): boolean {
  return [...statementsIn(body)].some(({ kind }) => kind === "return" || kind === "label");
}

function isAbsent(actual: Expression, { outline }: Place): boolean {
  return actual.kind === "variable" && outline.names.get(actual.variable) === null;
}

function mayBeAbsent(actual: Expression): boolean {
  if (actual.kind === "component") return actual.component.allocation !== "plain";
  return actual.kind === "variable" && (actual.variable.allocation !== "plain" || actual.variable.optional === true);
}

/** What the dummy stands for: a copy wherever the node program would pass one, and otherwise the actual itself. */
function scalarActual(actual: Expression, callee: Procedure, position: number, place: Place): Expression {
  const { outline, origin } = place;
  const { conventions } = outline.survey;
  const dummy = callee.parameters[position] as Variable;
  if (actual.shape.length > 0 || !sameType(actual.type, dummy.type)) giveUp("an argument of another type or rank");
  if (conventions.passing(callee, position) === "value") return held(translated(actual, place), dummy.name, place);
  if (dummy.type.category === "derived") return structureActual(actual, place);
  const own = newVariable(dummy.name, dummy.type, dummy.span);
  const root = isDesignator(actual) ? rootOf(actual) : undefined;
  const isOperand = root && outline.operands.has(root);
  if (!isDesignator(actual) || !root || root.role === "constant" || root.role === "index" || isOperand) {
    assign(place, reference(own), translated(actual, place));
    return reference(own);
  }
  const start = designatorOf(actual, place);
  if (start.kind === "variable" || !isDesignator(start)) return start;
  outline.cells.add(own);
  place.code.push({ kind: "view", origin, array: own, start, dimensions: [] });
  return reference(own);
}

function structureActual(actual: Expression, place: Place): Designator {
  if (!constantOf(actual)) return structureOf(actual, place);
  const copy = newScratch("constant", actual.type, [], place);
  copyStructure(copy, actual, place);
  return copy;
}
