// Compares constant subscripts with declared bounds.

import { subscriptOutOfBounds } from "../../diagnostics/messages/semantics-expressions.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { integerOf } from "../constants/index.ts";
import { fail } from "../errors.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { Component, Dimension, Subscript, Subscripted, Triplet, Variable } from "../tree/index.ts";
import { holderOf } from "../walk.ts";
import { knownBounds, knownExtent } from "./shapes.ts";

/** Each part of a triplet where it is constant, with the declared bounds for those that are omitted. */
export function tripletRange(
  triplet: Triplet,
  dimension: Dimension,
): { first?: number; stride?: number; count?: number } {
  const { lower, upper } = knownBounds(dimension);
  const first = triplet.first ? integerOf(triplet.first) : lower;
  const stride = triplet.stride ? integerOf(triplet.stride) : 1;
  return { first, stride, count: knownExtent(first, triplet.last ? integerOf(triplet.last) : upper, stride) };
}

export function checkConstantSubscripts(
  namespace: Namespace,
  designator: Subscripted,
  source: syntax.Application,
): void {
  const holder = holderOf(designator.base);
  if (!holder || namespace.unreachable || designator.shape.includes(0)) return;
  for (const [k, dimension] of holder.dimensions.entries()) {
    const indices = extremeIndices(designator.subscripts[k], dimension);
    if (indices.length === 0) continue;
    const { lower, upper: declared } = knownBounds(dimension);
    const upper = k === holder.dimensions.length - 1 && isNominal(holder, lower, declared) ? undefined : declared;
    const outside = indices.find((index) => index < (lower ?? index) || index > (upper ?? index));
    if (outside === undefined) continue;
    fail(subscriptOutOfBounds(source.arguments[k].span, holder.name, outside, k + 1, lower, upper));
  }
}

/** Old programs declare a dummy, or an array that runs on through COMMON, with a last bound that means nothing. */
function isNominal(holder: Variable | Component, lower?: number, upper?: number): boolean {
  if (!("role" in holder)) return false;
  return holder.role === "dummy" || (holder.storage !== undefined && lower === upper);
}

function extremeIndices(subscript: Subscript, dimension: Dimension): number[] {
  if (subscript.kind !== "triplet") {
    const index = subscript.shape.length === 0 ? integerOf(subscript) : undefined;
    return index === undefined ? [] : [index];
  }
  const { first, stride, count } = tripletRange(subscript, dimension);
  return first === undefined || !stride || !count ? [] : [first, first + (count - 1) * stride];
}
