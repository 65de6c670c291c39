// Takes a test that is the same in every iteration out of a loop, where it protects something that may fail.
import { withCyclesAsGuards } from "../normalize/cycles.ts";
import { storesIn } from "../normalize/effects.ts";
import { normalStatementsIn, variablesBoundIn } from "../normalize/operands.ts";
import { mayChangeValueOf } from "../normalize/overlap.ts";
import { withBodies } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { logicalLiteral } from "../semantics/build.ts";
import type { Expression } from "../semantics/tree/index.ts";
import { childrenOf, mapChildren, mentions, someSubexpression } from "../semantics/walk.ts";
import { selects } from "../symbolic/cases.ts";
import { withLiteralsDecided } from "../symbolic/decisions.ts";
import { sameExpression } from "../symbolic/equality.ts";
import type { Usage } from "../usage/index.ts";
import { cannotFail, protectsHazard, testsExistence } from "./hazards.ts";
import type { DoLoop } from "./study.ts";
import { withSubscriptsExposed } from "./subscripts.ts";

type IsKnownAhead = (value: Expression) => boolean;

/** A test that gives the same in every iteration, and the loop as it is for each outcome. */
export interface Switch {
  readonly condition: Expression;
  readonly outcomes: readonly [DoLoop, DoLoop];
  /** The program expects that an array may be missing. */
  readonly asksExistence: boolean;
}

/** Undefined unless such a test protects something, as in `if (allocated(source)) a(i) = source(i)`. */
export function protectiveSwitchOf(source: DoLoop, usage: Usage): Switch | undefined {
  if ([...normalStatementsIn(source.body)].some(({ kind }) => kind === "label")) return undefined;
  const stores = storesIn([source], usage);
  const bound = variablesBoundIn(source.body);
  const isKnownAhead: IsKnownAhead = (value) =>
    !mentions(value, (each) => bound.has(each)) && !mayChangeValueOf(stores, value) && cannotFail(value);
  // After `k = n/m`, the division will stand in the subscripts.
  const exposed = withSubscriptsExposed(source.body, usage);
  const loop = { ...source, body: withChoicesAsIfs(withCyclesAsGuards({ ...source, body: exposed }), isKnownAhead) };
  const conditions = [...normalStatementsIn(loop.body)].flatMap((test) => {
    const parts = test.kind === "if" ? decisivePartsOf(test.condition, isKnownAhead) : [];
    return test.kind === "if" && parts.length > 0 && protectsHazard(test, loop, usage) ? parts : [];
  });
  const existence = conditions.find((each) => someSubexpression(each, testsExistence));
  const condition = existence ?? conditions[0];
  if (!condition) return undefined;
  const taking = (outcome: boolean): DoLoop => ({ ...loop, body: bodyAssuming(condition, outcome, loop.body) });
  return { condition, outcomes: [taking(true), taking(false)], asksExistence: existence !== undefined };
}

function withChoicesAsIfs(list: readonly NormalStatement[], isKnownAhead: IsKnownAhead): NormalStatement[] {
  return list.flatMap((original) => {
    const guarded = original.kind === "do" ? { ...original, body: withCyclesAsGuards(original) } : original;
    const statement = withBodies(guarded, (inner) => withChoicesAsIfs(inner, isKnownAhead));
    if (statement.kind !== "select" || !isKnownAhead(statement.selector)) return statement;
    const { origin, selector, cases } = statement;
    return cases.reduceRight(
      (otherwise, { ranges, body }): readonly NormalStatement[] => [
        { kind: "if", origin, condition: selects(selector, ranges), body, otherwise },
      ],
      statement.otherwise,
    );
  });
}

function isConnective(expression: Expression): boolean {
  return "operator" in expression && ["and", "or", "not", "parentheses"].includes(expression.operator);
}

/** Those that are known ahead and can settle it, as `present(x)` can settle `present(x) .and. i > 1`. */
function decisivePartsOf(condition: Expression, isKnownAhead: IsKnownAhead): Expression[] {
  const knownIn = (part: Expression): Expression[] => {
    if (isKnownAhead(part)) return [part];
    return isConnective(part) ? childrenOf(part).flatMap(knownIn) : [];
  };
  return knownIn(condition).filter((part) =>
    [true, false].some((outcome) => assuming(part, outcome, condition).kind === "literal"),
  );
}

function assuming(known: Expression, outcome: boolean, condition: Expression): Expression {
  if (sameExpression(known, condition)) return logicalLiteral(outcome, condition.span);
  if (!isConnective(condition)) return condition;
  return withLiteralsDecided(mapChildren(condition, (part) => assuming(known, outcome, part)));
}

function bodyAssuming(known: Expression, outcome: boolean, list: readonly NormalStatement[]): NormalStatement[] {
  return list.flatMap((original) => {
    const statement = withBodies(original, (inner) => bodyAssuming(known, outcome, inner));
    if (statement.kind !== "if") return statement;
    const condition = assuming(known, outcome, statement.condition);
    if (condition.kind !== "literal") return { ...statement, condition };
    return condition.value ? statement.body : statement.otherwise;
  });
}
