// Shapes, as far as they are known at compile time.

import { shapesDiffer } from "../../diagnostics/messages/semantics-expressions.ts";
import { elementCount, integerOf } from "../constants/index.ts";
import { fail, quote } from "../errors.ts";
import type { Dimension, Expression, Shape } from "../tree/index.ts";

export function tripCount(first: number, last: number, stride: number): number {
  return Math.max(0, Math.floor((last - first) / stride) + 1);
}

/** The bounds of a dimension, each where it is constant. */
export function knownBounds(dimension: Dimension): { lower?: number; upper?: number } {
  if (dimension.kind === "deferred") return {};
  const lower = integerOf(dimension.lower);
  return { lower, upper: dimension.kind === "explicit" ? integerOf(dimension.upper) : undefined };
}

export function knownExtent(first?: number, last?: number, stride?: number): number | undefined {
  return first === undefined || last === undefined || !stride ? undefined : tripCount(first, last, stride);
}

export function declaredShape(dimensions: readonly Dimension[]): Shape {
  return dimensions.map(knownBounds).map(({ lower, upper }) => knownExtent(lower, upper, 1));
}

export function knownSize(shape: Shape): number | undefined {
  return shape.every((extent) => extent !== undefined) ? elementCount(shape) : undefined;
}

function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  return shape.every((extent) => extent !== undefined) ? `of shape (${shape.join(", ")})` : `of rank ${shape.length}`;
}

function agree(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((extent, k) => extent === undefined || (b[k] ?? extent) === extent);
}

/** The shape of an elemental operation: that of its array operands, which must agree. */
export function commonShape(operands: readonly Pick<Expression, "shape" | "span">[]): Shape {
  const [first, ...others] = operands.filter(({ shape }) => shape.length > 0);
  return others.reduce((shape, other) => {
    if (!agree(shape, other.shape)) {
      fail(shapesDiffer(other.span, quote(first), describeShape(shape), quote(other), describeShape(other.shape)));
    }
    return shape.map((extent, k) => extent ?? other.shape[k]);
  }, first?.shape ?? []);
}

export function checkAssignedShape(name: string, shape: Shape, value: Expression): void {
  if (value.shape.length === 0 || agree(shape, value.shape)) return;
  fail(shapesDiffer(value.span, name, describeShape(shape), quote(value), describeShape(value.shape)));
}
