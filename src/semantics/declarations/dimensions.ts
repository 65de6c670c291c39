// Array specifications, and the rules for what their bounds may depend on.

import type { Span } from "../../diagnostics/diagnostic.ts";
import { invalidDeclaration, unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { integerLiteral } from "../build.ts";
import { fail } from "../errors.ts";
import { checkIndex } from "../expressions/index.ts";
import { findIntrinsic } from "../intrinsics/index.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { Allocation, Bounds, Dimension, Expression, Variable } from "../tree/index.ts";
import { HIGHEST_RANK } from "../types.ts";
import { childrenOf } from "../walk.ts";

export function resolveDimensions(
  namespace: Namespace,
  name: string,
  dimensions: readonly syntax.Dimension[],
  allocation: Allocation,
): Dimension[] {
  if (dimensions.length > HIGHEST_RANK) {
    fail(unsupportedUsage(dimensions[HIGHEST_RANK].span, `an array of more than ${HIGHEST_RANK} dimensions`));
  }
  return dimensions.map(({ lower: given, upper, span }, k): Dimension => {
    if (allocation !== "plain") {
      if (given ?? upper) fail(invalidDeclaration(span, name, `is ${allocation}, so each dimension must be a colon`));
      return { kind: "deferred" };
    }
    if (!upper !== !dimensions[0].upper) {
      fail(invalidDeclaration(span, name, "has an upper bound in some dimensions but not in others"));
    }
    const lower = given ? checkIndex(namespace, given) : integerLiteral(1, span);
    if (!upper) return { kind: "assumedShape", lower };
    if (upper.kind !== "star") return { kind: "explicit", lower, upper: checkIndex(namespace, upper) };
    if (k < dimensions.length - 1) fail(invalidDeclaration(span, name, "may have * only in its last dimension"));
    return { kind: "assumedSize", lower };
  });
}

export function constantDimension(lower: number, extent: number, span: Span): Dimension {
  return { kind: "explicit", lower: integerLiteral(lower, span), upper: integerLiteral(lower + extent - 1, span) };
}

/** For a template, a processor arrangement or an ALLOCATE, where both bounds must be known. */
export function explicitBounds(namespace: Namespace, name: string, { lower, upper, span }: syntax.Dimension): Bounds {
  if (!upper || upper.kind === "star") fail(invalidDeclaration(span, name, "needs an upper bound in each dimension"));
  return { lower: lower ? checkIndex(namespace, lower) : integerLiteral(1, span), upper: checkIndex(namespace, upper) };
}

/** The bounds and the length. */
export function specificationsOf({ type, dimensions }: Pick<Variable, "type" | "dimensions">): Expression[] {
  const bounds = dimensions.flatMap((dimension) => {
    if (dimension.kind === "deferred") return [];
    return dimension.kind === "explicit" ? [dimension.lower, dimension.upper] : [dimension.lower];
  });
  return type.category === "character" && type.length ? [...bounds, type.length] : bounds;
}

/** The variables and function calls whose values an expression needs. An inquiry such as SIZE(a) needs no value of a. */
export function runTimeInputs(expression: Expression): Expression[] {
  const inputs: Expression[] = [];
  const pending = [expression];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (part.kind === "intrinsic" && findIntrinsic(part.name)?.form === "inquiry") continue;
    const varies = part.kind === "variable" && part.variable.role !== "constant" && part.variable.role !== "index";
    if (varies || part.kind === "call") inputs.push(part);
    for (const child of childrenOf(part)) pending.push(child);
  }
  return inputs;
}
