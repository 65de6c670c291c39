// Statements of the node IR -> statements of a nest.

import { asDoLoops } from "../../normalize/serial.ts";
import type { Declare } from "../../normalize/tree.ts";
import { binary, literal, logicalLiteral, newVariable, reference, unary } from "../../semantics/build.ts";
import type { CaseRange, ConstructName, Expression, Variable } from "../../semantics/tree/index.ts";
import { isDesignator, rootOf } from "../../semantics/walk.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import type { KernelCall, NodeStatement } from "../../spmd/tree.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import { allocateScratch } from "./arrays.ts";
import { output, randomNumber } from "./callbacks.ts";
import { inline } from "./calls.ts";
import { withLookupsAhead } from "./components.ts";
import { tripsOf } from "./costs.ts";
import { escapeFrom, jump, leaveNest } from "./escapes.ts";
import { callsFunction, designatorOf, needsStatements, pinned, translated } from "./expressions.ts";
import { isMapped, ownerComputes, storeOnHolders } from "./mapped.ts";
import { assign, giveUp, held, type Place, zeroOf } from "./outline.ts";
import { nameResult } from "./results.ts";
import { copyStructure, structureOf } from "./structures.ts";

type Of<Kind extends NodeStatement["kind"]> = Extract<NodeStatement, { kind: Kind }>;

/** An array statement this long gains nothing from a nest, and as a kernel it can be fused and tiled. */
const LONG_KERNEL = 2 ** 12;

/** `associate` is given the declarations of dummies. */
export function translateList(
  list: readonly NodeStatement[],
  outer: Place,
  associate?: (declaration: Declare, place: Place) => void,
): void {
  const labels = list.flatMap((statement) => (statement.kind === "label" ? statement.label : []));
  const around = labels.length > 0 ? reaching(outer, ...labels) : outer;
  for (const [position, statement] of list.entries()) {
    const place = { ...around, origin: statement.origin };
    const tail = escapeFrom(list, position, place);
    if (tail) {
      leaveNest(tail, place);
      return;
    }
    place.outline.grow(1, place.callee !== undefined);
    const isDummy = statement.kind === "declare" && (statement.symbol as Variable).role === "dummy";
    if (isDummy && associate) associate(statement, place);
    else translate(statement, place);
  }
}

function reaching(place: Place, ...targets: (ConstructName | number)[]): Place {
  return { ...place, targets: new Set([...place.targets, ...targets]) };
}

function bodyOf(list: readonly NodeStatement[], place: Place): NestStatement[] {
  const code: NestStatement[] = [];
  translateList(list, { ...place, code });
  return code;
}

function loopBody({ body, construct }: Of<"do" | "while">, place: Place): NestStatement[] {
  return bodyOf(body, { ...reaching(place, construct), isConditional: false });
}

function translate(statement: NodeStatement, place: Place): void {
  switch (statement.kind) {
    case "assignment":
      if (isMapped(statement.target, place) && place.outline.reach === "held" && !place.holdsElements)
        storeOnHolders(statement, place);
      else assignment(statement, place);
      break;
    case "ownerComputes":
      ownerComputes(statement, place);
      break;
    case "define":
      definition(statement, place);
      break;
    case "declare":
      declaration(statement, place);
      break;
    case "if":
      branch(statement, place);
      break;
    case "do":
      doLoop(statement, place);
      break;
    case "while":
      whileLoop(statement, place);
      break;
    case "select":
      translateList(asBranches(statement, place), place);
      break;
    case "block":
      block(statement, place);
      break;
    case "kernelCall":
      arrayStatement(statement, place);
      break;
    case "call":
      inline(statement, place);
      break;
    case "transfer":
      output(statement, place);
      break;
    case "intrinsicCall":
      if (statement.name === "conform") conformance(statement, place);
      else randomNumber(statement, place);
      break;
    case "label":
    case "goto":
    case "exit":
    case "cycle":
    case "return":
    case "stop":
      jump(statement, place);
      break;
    default:
      giveUp(statement.kind);
  }
}

function isNumber({ type, dimensions, allocation }: Variable): boolean {
  return isNumberOrLogical(type) && dimensions.length === 0 && allocation === "plain";
}

function definition(statement: Of<"define">, place: Place): void {
  const { variable, value, varying } = statement;
  if (!isNumber(variable)) nameResult(statement, place);
  else if (varying) defineScalar(variable, translated(value, place), place);
  else place.outline.names.set(variable, held(translated(value, place), variable.name, place));
}

function conformance({ origin, arguments: given }: Of<"intrinsicCall">, place: Place): void {
  const extents = (given as Expression[]).map((each) => translated(each, place));
  if (!sameExpression(extents[0], extents[1])) place.code.push({ kind: "conformance", origin, extents });
}

function assignment({ target, value }: Of<"assignment">, place: Place): void {
  if (target.type.category === "derived") {
    copyStructure(structureOf(target, place), value, place);
    return;
  }
  const stored = translated(target, place);
  if (!isDesignator(stored) || rootOf(stored)?.role === "constant") giveUp("a store into a constant");
  assign(place, callsFunction(value) ? pinned(stored, place) : stored, translated(value, place));
}

/** Each time that a callee is written out, its variables are new ones. */
function renew(variable: Variable, { outline }: Place): Variable {
  const own = newVariable(variable.name, variable.type, variable.span);
  outline.names.set(variable, reference(own));
  return own;
}

function defineScalar(variable: Variable, value: Expression, place: Place): void {
  assign(place, reference(renew(variable, place)), value);
}

function declaration(statement: Declare, place: Place): void {
  const { symbol } = statement;
  if (symbol.kind !== "variable" || place.outline.survey.program.mappings.has(symbol)) giveUp("a mapping");
  const { role, allocation } = symbol;
  if (allocation !== "plain" || (role !== "local" && role !== "result")) giveUp("this declaration");
  if (!isNumber(symbol)) allocateScratch(symbol, statement, place);
  else defineScalar(symbol, zeroOf(symbol), place);
}

function branch(statement: Of<"if">, place: Place): void {
  const condition = translated(statement.condition, place);
  // PRESENT has become a literal, and the side that it rules out may name an absent argument.
  const side = (list: readonly NodeStatement[], when: boolean): NestStatement[] =>
    condition.kind === "literal" && condition.value !== when ? [] : bodyOf(list, { ...place, isConditional: true });
  place.code.push({
    ...statement,
    condition,
    body: side(statement.body, true),
    otherwise: side(statement.otherwise, false),
  });
}

function doLoop(loop: Of<"do">, place: Place): void {
  const { outline } = place;
  const controls = [loop.first, loop.last, loop.stride];
  const calls = controls.some(callsFunction);
  const [first, last, stride] = controls.map((each) =>
    calls ? held(translated(each, place), "control", place) : translated(each, place),
  );
  if (loop.variable.role === "index") renew(loop.variable, place);
  const counter = designatorOf(reference(loop.variable), place);
  if (counter.kind !== "variable" || counter.type.category !== "integer") giveUp("this DO variable");
  const body = loopBody(loop, place);
  if (!outline.cells.has(counter.variable)) {
    place.code.push(...withLookupsAhead({ ...loop, variable: counter.variable, first, last, stride, body }, place));
    return;
  }
  // A variable in memory follows one that is not.
  const variable = newVariable(counter.variable.name, counter.type, counter.span);
  const follow: NestStatement = {
    kind: "assignment",
    origin: loop.origin,
    target: counter,
    value: reference(variable),
  };
  place.code.push({ ...loop, variable, first, last, stride, body: [follow, ...body] }, follow);
}

function whileLoop(loop: Of<"while">, place: Place): void {
  const { origin, construct, condition } = loop;
  if (condition && needsStatements(condition, place)) {
    const leave: NodeStatement = { kind: "exit", origin, construct };
    const test: NodeStatement = {
      kind: "if",
      origin,
      condition: unary("not", condition),
      body: [leave],
      otherwise: [],
    };
    whileLoop({ ...loop, condition: undefined, body: [test, ...loop.body] }, place);
    return;
  }
  const test = condition && translated(condition, place);
  place.code.push({ ...loop, condition: test, body: loopBody(loop, place) });
}

function asBranches({ selector, cases, otherwise }: Of<"select">, { origin }: Place): NodeStatement[] {
  const { type, span } = selector;
  const variable = newVariable("selector", type, span);
  const compare = (operator: ">=" | "<=", end: CaseRange["low"]): Expression =>
    end === undefined
      ? logicalLiteral(true, span)
      : binary(type.category === "logical" ? "eqv" : operator, reference(variable), literal(type, end, span));
  const chain = cases.reduceRight((rest: readonly NodeStatement[], { ranges, body }): NodeStatement[] => {
    const condition = ranges
      .map(({ low, high }) => binary("and", compare(">=", low), compare("<=", high)))
      .reduce((left, right) => binary("or", left, right));
    return [{ kind: "if", origin, condition, body, otherwise: rest }];
  }, otherwise);
  return [{ kind: "define", origin, variable, value: selector }, ...chain];
}

function block({ construct, body }: Of<"block">, place: Place): void {
  if (!construct && !body.some(({ kind }) => kind === "label")) translateList(body, place);
  else {
    const inner = bodyOf(body, construct ? reaching(place, construct) : place);
    place.code.push({ kind: "block", origin: place.origin, construct, body: inner });
  }
}

function arrayStatement({ source, references, borrowed }: KernelCall, place: Place): void {
  if (borrowed.length > 0 || references.some(({ array }) => !array || isMapped(array, place))) giveUp("a mapped array");
  const iterations = source.indices.reduce((total, index) => total * (tripsOf(index) ?? 0), 1);
  if (iterations >= LONG_KERNEL) giveUp("a long array statement");
  translateList(asDoLoops(source) as NodeStatement[], place);
}
