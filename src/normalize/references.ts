// Finds the data that expressions refer to.
import type { Designator, Expression, Subscripted, Variable } from "../semantics/tree/index.ts";
import { childrenOf, isDesignator, mapChildren } from "../semantics/walk.ts";

/** These ask a descriptor, and read no element. */
const INQUIRIES: ReadonlySet<string> = new Set(["lower", "extent", "len", "allocated", "present"]);

export function isInquiry(expression: Expression): boolean {
  if (expression.kind !== "intrinsic" || !INQUIRIES.has(expression.name)) return false;
  const [subject] = expression.arguments;
  return subject !== undefined && isDesignator(subject);
}

/** Whether an operation may leave one of its operands unevaluated. */
export function chooses(expression: Expression): boolean {
  if (expression.kind === "intrinsic") return expression.name === "merge";
  return expression.kind === "binary" && (expression.operator === "and" || expression.operator === "or");
}

/** The steps of a designator, from its variable outward. */
export function pathOf(designator: Designator): Designator[] {
  if (designator.kind === "variable" || designator.base.kind === "literal") return [designator];
  return [...pathOf(designator.base), designator];
}

/** The subscripts and substring bounds along a designator. */
export function selectorsOf(designator: Designator): Expression[] {
  return pathOf(designator).flatMap((step) => childrenOf(step).slice(1));
}

export function mapSelectors(designator: Designator, rewrite: (selector: Expression) => Expression): Designator {
  if (designator.kind === "variable") return designator;
  const inBase = (base: Expression): Expression => (isDesignator(base) ? mapSelectors(base, rewrite) : base);
  return mapChildren(designator, (child) => (child === designator.base ? inBase(child) : rewrite(child))) as Designator;
}

/** The whole designators in some expressions: `p(i)%x` counts, and its parts `p(i)` and `p` do not. */
export function designatorsIn(expressions: readonly Expression[]): Designator[] {
  const found: Designator[] = [];
  const pending = expressions.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (isInquiry(next)) continue;
    if (isDesignator(next)) found.push(next);
    pending.push(...(isDesignator(next) ? selectorsOf(next) : childrenOf(next)).toReversed());
  }
  return found;
}

/** An element of an array variable. */
export interface ArrayElement {
  readonly array: Variable;
  readonly subscripts: readonly Expression[];
  readonly reference: Subscripted;
}

/** The element that a designator is, or is part of. */
export function elementOf(designator: Designator): ArrayElement | undefined {
  const [root, step] = pathOf(designator);
  if (root.kind !== "variable" || step?.kind !== "subscripted" || step.shape.length > 0) return undefined;
  return { array: root.variable, subscripts: step.subscripts as readonly Expression[], reference: step };
}

/** Whether it goes through something that may be absent, unallocated or disassociated. */
export function mayBeMissing(designator: Designator): boolean {
  return pathOf(designator).some((step) =>
    step.kind === "variable"
      ? !isAlwaysThere(step.variable)
      : step.kind === "component" && step.component.allocation !== "plain",
  );
}

export function isAlwaysThere({ allocation, optional }: Variable): boolean {
  return allocation === "plain" && !optional;
}
