// An engine keeps every integer division that may fail, even one that it has just done. So those are named here.
import { newVariable, reference } from "../../semantics/build.ts";
import type { Assignment, Designator, Expression, Variable } from "../../semantics/tree/index.ts";
import { mapChildren, subexpressionsOf } from "../../semantics/walk.ts";
import type { Kernel, KernelStatement } from "../../spmd/kernel.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import { eagerPartsOf, raisesError } from "./facts.ts";

/** Each is compared with all the others. */
const MOST_DIVISIONS = 32;

/** The same kernel, in which an assignment does each such division once. */
export function withDivisionsNamed(kernel: Kernel): Kernel {
  const locals: Variable[] = [];
  const body = kernel.body.flatMap((each): KernelStatement[] =>
    each.kind === "assignment" ? named(each, locals) : [each],
  );
  return locals.length > 0 ? { ...kernel, body, locals: [...kernel.locals, ...locals] } : kernel;
}

function named(assignment: Assignment, locals: Variable[]): Assignment[] {
  const { target, value, origin } = assignment;
  const divisions = [target, value].flatMap((side) => [...subexpressionsOf(side)]).filter(raisesError);
  if (divisions.length < 2 || divisions.length > MOST_DIVISIONS) return [assignment];
  const isRepeated = (part: Expression): boolean => divisions.filter((each) => sameExpression(each, part)).length > 1;
  const division = [target, value].flatMap(eagerPartsOf).findLast((part) => raisesError(part) && isRepeated(part));
  if (!division) return [assignment];
  const holder = reference(newVariable("divided", division.type, division.span));
  locals.push(holder.variable);
  const replace = (part: Expression): Expression =>
    sameExpression(part, division) ? holder : mapChildren(part, replace);
  return [
    { kind: "assignment", origin, target: holder, value: division },
    ...named({ ...assignment, target: replace(target) as Designator, value: replace(value) }, locals),
  ];
}
