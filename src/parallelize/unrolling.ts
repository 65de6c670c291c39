// A nest of short DO loops as one copy of its body for each trip.

import { withCyclesAsGuards } from "../normalize/cycles.ts";
import { mayBeSeenIn, mentionCount, root, storesIn } from "../normalize/effects.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import { rewriteBody, withBodies } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { binary, INTEGER, newVariable, reference, sameType } from "../semantics/build.ts";
import { constantOf, expressionOf, integerOf } from "../semantics/constants/index.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { mapChildren, mentions } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { Usage } from "../usage/index.ts";
import { protectsHazard } from "./hazards.ts";
import type { DoLoop } from "./study.ts";

/** Enough for a window of 5 by 5 by 5. */
const MOST_TRIPS = 125;
/** In expression nodes. */
const LARGEST = 3000;

/** The values of a DO variable. Those that fail a limit are skipped. */
interface Trips {
  readonly first: Polynomial;
  readonly stride: number;
  readonly count: number;
  readonly limits: readonly Expression[];
}

/** Those that `isChosen` picks, given the variables of the loops around each, and that turn out to be short enough. */
export function withShortLoopsWrittenOut(
  body: readonly NormalStatement[],
  usage: Usage,
  isLive: (variable: Variable) => boolean,
  isChosen: (loop: DoLoop, around: readonly Variable[]) => boolean,
): readonly NormalStatement[] {
  const loops = [...normalStatementsIn(body)].filter((each) => each.kind === "do");
  const outlivesLoops = (variable: Variable): boolean => {
    const own = loops.filter((loop) => loop.variable === variable);
    return (
      isLive(variable) ||
      mayBeSeenIn(body, variable, usage) ||
      mentionCount(body, variable) > mentionCount(own, variable)
    );
  };
  const rewrite = (list: readonly NormalStatement[], around: readonly Variable[]): NormalStatement[] =>
    list.flatMap((statement) => {
      if (statement.kind !== "do") return withBodies(statement, (inner) => rewrite(inner, around));
      return (
        (isChosen(statement, around) && new Unrolling(usage, outlivesLoops).ofLoop(statement)) ||
        withBodies(statement, (inner) => rewrite(inner, [...around, statement.variable]))
      );
    });
  return loops.length > 0 ? rewrite(body, []) : body;
}

/** Each method gives undefined for what cannot be written out, or would be too long. */
class Unrolling {
  private trips = 0;
  private size = 0;

  constructor(
    private readonly usage: Usage,
    private readonly outlivesLoops: (variable: Variable) => boolean,
  ) {}

  ofLoop(loop: DoLoop): NormalStatement[] | undefined {
    const { variable, origin } = loop;
    const trips = tripsOf(loop);
    const plain = { ...loop, body: withCyclesAsGuards(loop) };
    if (!trips || !this.isCopyable(plain)) return undefined;
    const { first, stride, count, limits } = trips;
    const isWanted = this.outlivesLoops(variable);
    if (![...normalStatementsIn(plain.body)].some(({ kind }) => kind === "do")) this.trips += count;
    if (Math.max(count, this.trips) > MOST_TRIPS || (isWanted && limits.length > 0)) return undefined;
    const body = limits.reduce<readonly NormalStatement[]>(
      (inner, condition) => [{ kind: "if", origin, condition, body: inner, otherwise: [] }],
      plain.body,
    );
    const valueAt = (trip: number): Expression => first.plus(trip * stride).toExpression(origin.span);
    const written: NormalStatement[] = [];
    for (let trip = 0; trip < count; trip++) {
      const copy = this.ofList(rewriteBody(body, (each) => withValue(each, variable, valueAt(trip))));
      if (!copy) return undefined;
      written.push(...copy);
    }
    if (isWanted) written.push({ kind: "assignment", origin, target: reference(variable), value: valueAt(count) });
    return written;
  }

  /** Each copy evaluates the bounds again, and nothing may reach the variable but by its name. */
  private isCopyable(loop: DoLoop): boolean {
    const changed = new Set(storesIn([loop], this.usage).map(root));
    const mayChange = (each: Variable): boolean =>
      changed.has(each) || each.storage !== undefined || each.target || each.allocation === "pointer";
    const { variable, first, last } = loop;
    const withCopiedTests = { ...loop, variable: newVariable("trip", INTEGER, variable.span, "index") };
    const statements = [...normalStatementsIn(loop.body)];
    return (
      !statements.some((each) => each.kind === "if" && protectsHazard(each, withCopiedTests, this.usage)) &&
      ![...partsIn([loop])].some(({ kind }) => kind === "call") &&
      ![first, last].some((bound) => mentions(bound, mayChange)) &&
      !variable.storage &&
      !variable.target
    );
  }

  private ofList(list: readonly NormalStatement[]): NormalStatement[] | undefined {
    const parts = list.map((statement) => this.ofStatement(statement));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  private ofStatement(statement: NormalStatement): NormalStatement[] | undefined {
    if (statement.kind === "do") return this.ofLoop(statement);
    if (statement.kind === "assignment") {
      this.size += [...partsIn([statement])].length;
      return this.size <= LARGEST ? [statement] : undefined;
    }
    if (statement.kind !== "if") return undefined;
    const known = constantOf(statement.condition);
    if (known) return this.ofList(known.values[0] ? statement.body : statement.otherwise);
    const [body, otherwise] = [statement.body, statement.otherwise].map((list) => this.ofList(list));
    return body && otherwise && [{ ...statement, body, otherwise }];
  }
}

/** Undefined unless their number is known, or has a known limit as in `max(1, i-1), min(n, i+1)`. */
function tripsOf({ variable, first, last, stride: step }: DoLoop): Trips | undefined {
  const stride = integerOf(step);
  if (!stride || !sameType(variable.type, INTEGER)) return undefined;
  const [starts, ends] = stride === 1 ? [choicesOf(first, "max"), choicesOf(last, "min")] : [[first], [last]];
  const candidates = starts.flatMap((start) =>
    ends.flatMap((end): Trips | [] => {
      const distance = Polynomial.of(end).minus(start).value();
      if (distance === undefined) return [];
      const limits = [
        ...starts.filter((each) => each !== start).map((each) => binary(">=", reference(variable), each)),
        ...ends.filter((each) => each !== end).map((each) => binary("<=", reference(variable), each)),
      ];
      return { first: Polynomial.of(start), stride, count: Math.max(0, Math.floor(distance / stride) + 1), limits };
    }),
  );
  return candidates.toSorted((a, b) => a.count - b.count)[0];
}

function choicesOf(bound: Expression, extremum: "max" | "min"): Expression[] {
  const isChoice = bound.kind === "intrinsic" && bound.name === extremum;
  return isChoice ? bound.arguments.filter((each) => each !== undefined) : [bound];
}

/** Reals are not folded, since a library function might then round otherwise. */
export function withValue(expression: Expression, variable: Variable, value: Expression): Expression {
  const { type, span, shape } = expression;
  if (!mentions(expression, (each) => each === variable)) return expression;
  if (expression.kind === "variable") return value;
  const substituted = mapChildren(expression, (child) => withValue(child, variable, value));
  if (shape.length > 0 || (type.category !== "integer" && type.category !== "logical")) return substituted;
  const known = constantOf(substituted);
  if (known) return expressionOf(known, span);
  const isSum = substituted.kind === "binary" && ["+", "-"].includes(substituted.operator) && sameType(type, INTEGER);
  return isSum ? Polynomial.of(substituted).toExpression(span) : substituted;
}
