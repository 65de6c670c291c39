// A reduction into a mapped array that inner loops sweep, as the forces of all pairs are. A list of its terms would be
// far longer than the array, so each node keeps a tally of the whole array, and the tallies are combined afterwards.
import type { LoopScope } from "../analysis/access.ts";
import { root, storesIn } from "../normalize/effects.ts";
import { combined, identityOf } from "../normalize/reductions.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import { elementPerIteration } from "../normalize/temporaries.ts";
import type { ParallelLoop, ReductionOperator } from "../normalize/tree.ts";
import { element, INTEGER, integerLiteral, newVariable, reference } from "../semantics/build.ts";
import type { Designator, Expression, Variable } from "../semantics/tree/index.ts";
import { substitute } from "../semantics/walk.ts";
import { boundsOf, upperOf } from "../symbolic/bounds.ts";
import { isDense } from "./irregular/gather.ts";
import { reductionStep } from "./results.ts";
import type { Delivered } from "./stores.ts";
import type { Workshop } from "./workshop.ts";

/** Undefined for any other reduction. */
export function withTally(
  array: Variable,
  operator: ReductionOperator,
  loop: ParallelLoop,
  scope: LoopScope,
  { builder }: Workshop,
): Delivered | undefined {
  const { origin, context } = builder;
  const { span } = origin;
  const stores = storesIn(loop.body, context.usage).filter((store) => root(store) === array);
  const isSwept = stores.every(
    (each) => each.kind === "subscripted" && each.base.kind === "variable" && isDense(each, loop, scope),
  );
  if (!loop.home || !isSwept || scope.indices.length + scope.innerLoops.length <= array.dimensions.length)
    return undefined;

  const whole = reference(array);
  const indices = boundsOf(whole, context.usage).map((bounds, n) => ({
    variable: newVariable("ijklmnp"[n] ?? "index", INTEGER, span, "index"),
    first: bounds.lower.toExpression(span),
    last: upperOf(bounds).toExpression(span),
    stride: integerLiteral(1, span),
  }));
  const tally = elementPerIteration(`${array.name}Tally`, whole.type, indices, {}, builder);
  const total = element(
    whole,
    indices.map(({ variable }) => reference(variable)),
  );
  const assigning = (target: Designator, value: Expression) =>
    ({ kind: "parallel", indices, home: target, body: [{ kind: "assignment", origin, target, value }] }) as const;
  builder.add(assigning(tally, identityOf(operator, whole.type, span)));
  reductionStep("begin_reduction", root(tally), operator, loop.home, builder);
  const after = builder.apart();
  reductionStep("end_reduction", root(tally), operator, loop.home, after);
  after.add({ ...assigning(total, combined(operator, total, tally)), writesBack: true });
  const body = rewriteBody(loop.body, (each) => substitute(each, new Map([[array, reference(root(tally))]])));
  return { loop: { ...loop, body }, after: after.statements };
}
