// Whether the lines of an array expression along one dimension lie each on one node, whatever the number of nodes.
import type { Mappable, Mappings } from "../mapping/mapping.ts";
import type { Expression } from "../semantics/tree/index.ts";
import { childrenOf, mentions } from "../semantics/walk.ts";
import { isElemental } from "./expressions.ts";

/** The dimension counts from 0. False where it is not known. */
export function hasWholeLines(expression: Expression, n: number, mappings: Mappings): boolean {
  if (expression.shape.length === 0 || !mentions(expression, (variable) => mappings.has(variable))) return true;
  if (isElemental(expression)) return childrenOf(expression).every((child) => hasWholeLines(child, n, mappings));
  if (expression.kind === "intrinsic" && expression.name === "transpose")
    return hasWholeLines(childrenOf(expression)[0], 1 - n, mappings);
  if (expression.kind === "variable") return isCollapsed(expression.variable, n, mappings);
  if (expression.kind !== "subscripted" || expression.base.kind !== "variable") return false;
  const { base, subscripts } = expression;
  if (subscripts.some((each) => each.kind !== "triplet" && each.shape.length > 0)) return false;
  const dimensions = subscripts.flatMap((each, dimension) => (each.kind === "triplet" ? [dimension] : []));
  return isCollapsed(base.variable, dimensions[n], mappings);
}

function isCollapsed(array: Mappable, n: number, mappings: Mappings): boolean {
  const mapping = mappings.get(array);
  if (!mapping) return true;
  if (mapping.remapped || mapping.movable || mapping.loose) return false;
  if (mapping.kind === "distributed") return mapping.formats[n]?.kind === "collapsed";
  if (mapping.kind !== "aligned") return false;
  return mapping.axes.every(
    (axis, m) => axis.kind !== "along" || axis.dimension !== n || isCollapsed(mapping.target, m, mappings),
  );
}
