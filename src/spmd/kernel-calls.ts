// What the node program evaluates around a kernel.
import { selectorsOf } from "../normalize/references.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import type { KernelCall, LoopReference } from "./tree.ts";

/** The bounds of the loop, and the subscripts of its references. */
export function descriptionOf({ indices, references }: KernelCall): Expression[] {
  return [...indices.flatMap(({ first, last, stride }) => [first, last, stride]), ...references.flatMap(subscriptsOf)];
}

/** The scalars that pass into a kernel, and out of it. */
export function carriedThrough({ source }: KernelCall): Variable[] {
  return [...(source.carried ?? []), ...(source.reduction ? [source.reduction.accumulator] : [])];
}

function subscriptsOf({ subscripts, array }: LoopReference): Expression[] {
  if (!array) return [];
  const own = subscripts.flatMap((each) => {
    if (each.kind === "fixed") return [each.value];
    const interval = each.kind === "affine" ? each.circle : each.window;
    const parts = [
      ...(each.kind === "affine" ? [each.scale, each.offset] : []),
      ...(interval ? [interval.low, interval.high] : []),
    ];
    return parts.map((part) => part.toExpression(array.span));
  });
  return [...own, ...selectorsOf(array)];
}
