// A floating-point sum in a plain DO loop must keep its order. So the nodes compute the terms apart,
// into arrays that lie with the home, and a second loop adds them up.
import type { Builder } from "../normalize/builder.ts";
import { root } from "../normalize/effects.ts";
import { alignmentWith } from "../normalize/homes.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { withBodies } from "../normalize/rewrite.ts";
import { elementPerIteration } from "../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import { logicalLiteral } from "../semantics/build.ts";
import type { Assignment, Designator, Expression, Type, Variable } from "../semantics/tree/index.ts";
import { mapChildren, mentions } from "../semantics/walk.ts";
import { sameExpression } from "../symbolic/equality.ts";
import { roundingReason, Serial } from "./study.ts";

/** `loop` has a home, and the indices of the source in their order. Each sum is updated by one statement. */
export function withTermsKept(
  loop: ParallelLoop & { readonly home: Designator },
  sums: readonly Variable[],
  inner: ReadonlySet<Variable>,
  builder: Builder,
): { body: readonly NormalStatement[]; adding: ParallelLoop } {
  const { origin, indices, home } = loop;
  const isUpdate = (statement: NormalStatement): statement is Assignment =>
    statement.kind === "assignment" && sums.includes(root(statement.target));
  const statements = [...normalStatementsIn(loop.body)];
  const repeats = statements.some(
    (each) =>
      each.kind === "label" ||
      ((each.kind === "do" || each.kind === "while") && [...normalStatementsIn(each.body)].some(isUpdate)),
  );
  // Otherwise there could be far more terms than the home has elements.
  const fitsHome = indices.every(({ variable }) => mentions(home, (each) => each === variable));
  if (repeats || !fitsHome) throw new Serial(roundingReason(sums[0]));

  const alignment = alignmentWith(home, indices, inner, builder);
  const keeper = (name: string, type: Type): Designator =>
    elementPerIteration(name, type, indices, { mapping: alignment }, builder);
  const assign = (target: Designator, value: Expression): Assignment => ({ kind: "assignment", origin, target, value });
  const opening: NormalStatement[] = [];
  const additions: NormalStatement[] = [];
  const replace = (update: Assignment): NormalStatement[] => {
    const stores: NormalStatement[] = [];
    const keep = (part: Expression): Expression => {
      if (sameExpression(part, update.target)) return part;
      if (mentions(part, (each) => sums.includes(each))) return mapChildren(part, keep);
      const term = keeper("term", part.type);
      stores.push(assign(term, part));
      return term;
    };
    const addition = { ...update, value: keep(update.value) };
    if (loop.body.includes(update)) {
      additions.push(addition);
      return stores;
    }
    const counts = keeper("counts", { category: "logical", kind: 4 });
    opening.push(assign(counts, logicalLiteral(false, origin.span)));
    additions.push({ kind: "if", origin, condition: counts, body: [addition], otherwise: [] });
    return [...stores, assign(counts, logicalLiteral(true, origin.span))];
  };
  const rewrite = (list: readonly NormalStatement[]): NormalStatement[] =>
    list.flatMap((statement) => (isUpdate(statement) ? replace(statement) : withBodies(statement, rewrite)));
  const body = rewrite(loop.body);
  return {
    body: [...opening, ...body],
    adding: {
      kind: "parallel",
      origin,
      indices,
      home: undefined,
      body: additions,
      carried: [...new Set(sums)].filter(({ dimensions }) => dimensions.length === 0),
      writesBack: true,
    },
  };
}
