// An inspector lists the elements that a loop will touch, in the order in which it will. The loop itself
// then steps a cursor through that list. Both are made from the body by replacing the same references.
import type { Origin } from "../../diagnostics/diagnostic.ts";
import { chooses, isInquiry } from "../../normalize/references.ts";
import { rewriteOwnExpressions, withBodies } from "../../normalize/rewrite.ts";
import type { NormalStatement } from "../../normalize/tree.ts";
import { binary, integerLiteral, unary } from "../../semantics/build.ts";
import type { Expression, Subscripted, VariableReference } from "../../semantics/tree/index.ts";
import { mapChildren } from "../../semantics/walk.ts";

/** What to run before a statement for one of its references, and what then stands for the reference. */
export interface Replacement {
  /** Runs whether or not the reference is evaluated. */
  readonly setup?: readonly NormalStatement[];
  readonly steps: readonly NormalStatement[];
  readonly value: Expression;
}

export function replaceReferences(
  body: readonly NormalStatement[],
  isChosen: (reference: Subscripted) => boolean,
  replace: (reference: Subscripted, origin: Origin, isGuarded: boolean) => Replacement,
): NormalStatement[] {
  return body.flatMap((statement) => {
    const { origin } = statement;
    const before: NormalStatement[] = [];
    const rewrite = (expression: Expression, guard?: Expression): Expression => {
      if (isInquiry(expression)) return expression;
      if (expression.kind !== "subscripted" || !isChosen(expression)) {
        return chooses(expression)
          ? rewriteChoice(expression, guard, rewrite)
          : mapChildren(expression, (child) => rewrite(child, guard));
      }
      const { setup = [], steps, value } = replace(expression, origin, guard !== undefined);
      before.push(
        ...setup,
        ...(guard ? [{ kind: "if", origin, condition: guard, body: steps, otherwise: [] } as const] : steps),
      );
      return value;
    };
    const own = rewriteOwnExpressions(statement, (expression) => rewrite(expression));
    return [...before, withBodies(own, (inner) => replaceReferences(inner, isChosen, replace))];
  });
}

/** An operand that is not evaluated must not be asked for: its subscripts may mean nothing. */
function rewriteChoice(
  choice: Expression,
  guard: Expression | undefined,
  rewrite: (expression: Expression, guard?: Expression) => Expression,
): Expression {
  const under = (condition: Expression): Expression => (guard ? binary("and", guard, condition) : condition);
  if (choice.kind === "binary") {
    const left = rewrite(choice.left, guard);
    return {
      ...choice,
      left,
      right: rewrite(choice.right, under(choice.operator === "and" ? left : unary("not", left))),
    };
  }
  if (choice.kind !== "intrinsic") return choice;
  const [yes, no, test] = choice.arguments as Expression[];
  const condition = rewrite(test, guard);
  return {
    ...choice,
    arguments: [rewrite(yes, under(condition)), rewrite(no, under(unary("not", condition))), condition],
  };
}

export function advance(cursor: VariableReference, origin: Origin, by = 1): NormalStatement {
  return { kind: "assignment", origin, target: cursor, value: binary("+", cursor, integerLiteral(by, cursor.span)) };
}
