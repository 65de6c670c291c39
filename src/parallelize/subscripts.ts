import { callsIn, mayBeSeenIn, mentionCount, root, storesIn, storesOf } from "../normalize/effects.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { rewriteOwnExpressions, withBodies } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Assignment, Designator, Expression, Variable } from "../semantics/tree/index.ts";
import { someSubexpression, substitute } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";

/** Longer expressions stay in their variables, lest substitution grow without bound. */
const LARGEST = 24;

type Values = Map<Variable, Expression>;

/**
 * After `next = i + 1`, puts `i + 1` for `next`, so that `a(next)` can be seen to be a shift. Where `simplify` makes a
 * literal of a condition, only the branch that is taken remains.
 */
export function withSubscriptsExposed(
  body: readonly NormalStatement[],
  usage: Usage,
  simplify = (expression: Expression): Expression => expression,
): NormalStatement[] {
  const stored = new Set(storesIn(body, usage).map(root));
  const expose = (
    list: readonly NormalStatement[],
    running: readonly Variable[],
    values: Values,
  ): NormalStatement[] => {
    const rewrite = (each: Expression): Expression => simplify(values.size > 0 ? substitute(each, values) : each);
    const holdsStill = (variable: Variable): boolean => !stored.has(variable) || running.includes(variable);
    const forget = (stores: readonly Designator[]): void => {
      for (const store of stores) values.delete(root(store));
    };
    return list.flatMap((original): NormalStatement | NormalStatement[] => {
      if (original.kind === "label") values.clear();
      if (original.kind === "assignment" && original.target.kind === "variable") {
        const { target } = original;
        forget(storesOf(original, usage).filter((store) => store !== target));
        const value = rewrite(original.value);
        if (hasOneName(target.variable) && isArithmetic(value, holdsStill)) values.set(target.variable, value);
        else forget([target]);
        return { ...original, value };
      }
      const stores = values.size > 0 ? storesIn([original], usage) : [];
      forget(original.kind === "if" ? storesOf(original, usage) : stores);
      const statement = rewriteOwnExpressions(original, rewrite);
      if (statement.kind === "if" && statement.condition.kind === "literal")
        return expose(statement.condition.value ? statement.body : statement.otherwise, running, values);
      const within = statement.kind === "do" ? [...running, statement.variable] : running;
      const exposed = withBodies(statement, (inner) => expose(inner, within, new Map(values)));
      forget(stores);
      return exposed;
    });
  };
  return expose(body, [], new Map());
}

/** Once its value stands in the subscripts, a scalar is not needed. */
export function withoutIdleScalars(
  body: readonly NormalStatement[],
  usage: Usage,
  isLive: (variable: Variable) => boolean,
): NormalStatement[] {
  const settings = [...normalStatementsIn(body)].filter(
    (each) => each.kind === "assignment" && each.target.kind === "variable" && callsIn([each]).length === 0,
  ) as Assignment[];
  const isIdle = (variable: Variable): boolean =>
    hasOneName(variable) &&
    !mayBeSeenIn(body, variable, usage) &&
    mentionCount(body, variable) === settings.filter(({ target }) => root(target) === variable).length &&
    !isLive(variable);
  const idle = new Set<NormalStatement>(settings.filter(({ target }) => isIdle(root(target))));
  const without = (list: readonly NormalStatement[]): NormalStatement[] =>
    list.filter((each) => !idle.has(each)).map((each) => withBodies(each, without));
  return without(body);
}

function hasOneName({ allocation, storage, target }: Variable): boolean {
  return allocation === "plain" && !storage && !target;
}

function isArithmetic(value: Expression, holdsStill: (variable: Variable) => boolean): boolean {
  let size = 0;
  return !someSubexpression(value, (part) => {
    if (++size > LARGEST || part.type.category !== "integer" || part.type.kind !== 4) return true;
    if (part.kind === "subscripted") return root(part).role !== "constant";
    if (part.kind === "variable" && part.variable.role === "constant") return false;
    if (part.kind === "variable")
      return part.shape.length > 0 || !holdsStill(part.variable) || !hasOneName(part.variable);
    return (
      !["literal", "binary", "unary"].includes(part.kind) &&
      !(part.kind === "intrinsic" && ["mod", "modulo"].includes(part.name))
    );
  });
}
