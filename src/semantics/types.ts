// Facts about types and their limits.
import type { Component, Expression, Type } from "./tree/index.ts";

export const HIGHEST_RANK = 7;
/** Of INTEGER and LOGICAL. */
export const WHOLE_KINDS = [1, 2, 4, 8] as const;
/** Of REAL and COMPLEX. */
export const FLOATING_KINDS = [4, 8] as const;

export function kindOf(type: Type): number {
  return "kind" in type ? type.kind : 1;
}

export function isNumeric({ category }: Type): boolean {
  return category === "integer" || category === "real" || category === "complex";
}

/** Whether its values are bigints. */
export function isLong(type: Type): boolean {
  return type.category === "integer" && type.kind === 8;
}

/** The REAL type of the same kind as a REAL or COMPLEX one. */
export function realPartOf(type: Type): Type {
  return { category: "real", kind: kindOf(type) === 8 ? 8 : 4 };
}

function literalInteger(expression: Expression | undefined): number | undefined {
  return expression?.kind === "literal" ? Number(expression.value) : undefined;
}

/** Of a CHARACTER type, where it is constant. */
export function lengthOf(type: Type): number | undefined {
  const length = type.category === "character" ? literalInteger(type.length) : undefined;
  return length === undefined ? undefined : Math.max(0, length);
}

export function componentShape({ dimensions }: Component): number[] {
  return dimensions.map((dimension) => {
    if (dimension.kind !== "explicit") return 0;
    return Math.max(0, (literalInteger(dimension.upper) ?? 0) - (literalInteger(dimension.lower) ?? 1) + 1);
  });
}
