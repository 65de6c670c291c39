import { root, storesIn } from "../normalize/effects.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { rewriteBody, withBodies } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { isControl, someSubexpression, substitute } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";

/** Longer expressions stay in their variables, lest substitution grow without bound. */
const LARGEST = 24;

/** After `next = i + 1`, puts `i + 1` for `next`, so that `a(next)` can be seen to be a shift. */
export function withSubscriptsExposed(body: readonly NormalStatement[], usage: Usage): NormalStatement[] {
  const stores = storesIn(body, usage).map(root);
  const indices = new Set([...normalStatementsIn(body)].flatMap((each) => (each.kind === "do" ? [each.variable] : [])));
  const expose = (list: readonly NormalStatement[], running: ReadonlySet<Variable>): NormalStatement[] => {
    const values = new Map<Variable, Expression>();
    const holdsStill = (variable: Variable): boolean =>
      indices.has(variable) ? running.has(variable) : !stores.includes(variable);
    return list.map((original) => {
      const [statement] = values.size > 0 ? rewriteBody([original], (each) => substitute(each, values)) : [original];
      if (isControl(statement))
        return withBodies(statement, (inner) =>
          expose(inner, statement.kind === "do" ? new Set([...running, statement.variable]) : running),
        );
      if (statement.kind === "label") values.clear();
      const variable =
        statement.kind === "assignment" && statement.target.kind === "variable" ? statement.target.variable : undefined;
      const isSimple =
        variable &&
        variable.allocation === "plain" &&
        !variable.storage &&
        !variable.target &&
        stores.indexOf(variable) === stores.lastIndexOf(variable);
      if (isSimple && statement.kind === "assignment" && isArithmetic(statement.value, holdsStill))
        values.set(variable, statement.value);
      return statement;
    });
  };
  return expose(body, new Set());
}

function isArithmetic(value: Expression, holdsStill: (variable: Variable) => boolean): boolean {
  let size = 0;
  return !someSubexpression(value, (part) => {
    if (++size > LARGEST || part.type.category !== "integer" || part.type.kind !== 4) return true;
    if (part.kind === "subscripted") return root(part).role !== "constant";
    if (part.kind === "variable" && part.variable.role === "constant") return false;
    if (part.kind === "variable")
      return part.shape.length > 0 || !holdsStill(part.variable) || part.variable.storage !== undefined;
    return (
      !["literal", "binary", "unary"].includes(part.kind) &&
      !(part.kind === "intrinsic" && ["mod", "modulo"].includes(part.name))
    );
  });
}
