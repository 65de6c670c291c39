// A serial loop costs a message for each element that it reads from another node. If it is long and its arrays are
// small, each node had better borrow a whole copy of them, and run the twin that a single node would.

import { FEWEST_ITERATIONS } from "../../runtime/variables/borrowing.ts";
import { isCyclic, Placements } from "../mapping/placement.ts";
import { root } from "../normalize/effects.ts";
import { expressionsIn } from "../normalize/operands.ts";
import { mayAlias } from "../normalize/overlap.ts";
import { designatorsIn, isInquiry, mayBeMissing } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { INTEGER, integerLiteral, sameType } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { bodiesOf, childrenOf, isControl, mapBodies, mapProgram, statementsIn } from "../semantics/walk.ts";
import { changedBy, type Nest } from "../spmd/nest.ts";
import type { NestBlock, NodeProgram, NodeStatement } from "../spmd/tree.ts";
import { tripCountOf } from "../symbolic/trips.ts";
import type { Usage } from "../usage/index.ts";
import { isHarmlessOperation } from "./harmless.ts";

/** For a loop whose length cannot be told ahead. */
const LIKELY_TRIPS = 32;

export function borrow(program: NodeProgram, usage: Usage): NodeProgram {
  const placements = new Placements(program.mappings, usage, program.temporaries);
  const inList = (list: readonly NodeStatement[]): NodeStatement[] =>
    list.map((statement) => {
      if (!isNestBlock(statement) || !statement.twin.nest.alone)
        return isControl(statement) ? mapBodies(statement, inList) : statement;
      const { twin, body } = statement;
      const trips = tripsAroundMapped(body, twin.nest, program) ?? [];
      const isOnePass = twin.nest.arrays.some(({ mapped, source }) => mapped && source.shape.length >= trips.length);
      if (mayShareStorage(twin.nest) || (isOnePass && isForwarded(statement, placements))) return statement;
      const most = trips.reduce((product, each) => product * (integerOf(each) ?? Number.POSITIVE_INFINITY), 1);
      return most >= FEWEST_ITERATIONS ? { ...statement, twin: { ...twin, borrowsFor: trips } } : statement;
    });
  return { ...program, ...mapProgram(program, inList) };
}

function isNestBlock(statement: NodeStatement): statement is NestBlock {
  return statement.kind === "block" && "twin" in statement;
}

function mayShareStorage({ arrays }: Nest): boolean {
  return arrays.some(
    (one) => one.mapped && arrays.some((other) => other !== one && mayAlias(one.source, other.source)),
  );
}

/** For one pass over the arrays, a twin that hands elements on between blocks moves less. */
function isForwarded({ body, twin }: NestBlock, placements: Placements): boolean {
  return body.every(isNestBlock) && !twin.nest.arrays.some(({ source }) => isCyclic(placements.of(root(source))));
}

/** Of the deepest nest of loops around a mapped element, outermost first. Undefined if there is no such element. */
function tripsAroundMapped(list: readonly NodeStatement[], nest: Nest, program: NodeProgram): Expression[] | undefined {
  const nests = list.flatMap((statement): Expression[][] => {
    if (statement.kind === "ownerComputes") return [[]];
    if (statement.kind === "kernelCall") return [];
    const read = designatorsIn(expressionsIn(statement as NormalStatement));
    const own = read.some((each) => program.mappings.has(root(each))) ? [[]] : [];
    const inner = [...own, ...bodiesOf(statement).map((body) => tripsAroundMapped(body, nest, program))];
    const found = inner.filter((each) => each !== undefined);
    const repeats = statement.kind === "do" || statement.kind === "while";
    return repeats ? found.map((trips) => [likelyTripsOf(statement, nest), ...trips]) : found;
  });
  return nests.toSorted((a, b) => b.length - a.length)[0];
}

function likelyTripsOf(loop: Extract<NodeStatement, { kind: "do" | "while" }>, nest: Nest): Expression {
  const { span } = loop.origin;
  const isCounted = loop.kind === "do" && sameType(loop.variable.type, INTEGER) && integerOf(loop.stride);
  const trips = isCounted ? tripCountOf(loop).toExpression(span) : undefined;
  return trips && isKnownAhead(trips, nest) ? trips : integerLiteral(LIKELY_TRIPS, span);
}

/** Every node must find the same, and none may fail. */
function isKnownAhead(value: Expression, nest: Nest): boolean {
  if (integerOf(value) !== undefined) return true;
  if (value.kind === "variable") return isUnchangedScalar(value.variable, nest);
  const [first, ...others] = childrenOf(value);
  const areKnown = (parts: readonly Expression[]): boolean => parts.every((each) => isKnownAhead(each, nest));
  if (isInquiry(value)) return first.kind === "variable" && !mayBeMissing(first) && areKnown(others);
  return isHarmlessOperation(value) && areKnown([first, ...others]);
}

function isUnchangedScalar(variable: Variable, { scalars, body }: Nest): boolean {
  const isPassed = scalars.some((each) => each.variable === variable);
  return isPassed && !variable.optional && ![...statementsIn(body)].flatMap(changedBy).includes(variable);
}
