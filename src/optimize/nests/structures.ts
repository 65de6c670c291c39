// A nest holds no structure as a value. It copies the numbers in one, which may then be kept in registers.
import { element, integerLiteral, literal } from "../../semantics/build.ts";
import { constantOf, integerOf } from "../../semantics/constants/index.ts";
import { sizeOf } from "../../semantics/layout.ts";
import type { Component, Constant, Designator, Expression, Type } from "../../semantics/tree/index.ts";
import { isDesignator } from "../../semantics/walk.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { designatorOf, pinned } from "./expressions.ts";
import { assign, giveUp, held, type Place } from "./outline.ts";

const LARGEST_COPIED_BYTES = 1024;

/** The target is in the terms of the nest already. */
export function copyStructure(target: Designator, value: Expression, place: Place): void {
  if (!holdsOnlyNumbers(target.type) || sizeOf(target.type) > LARGEST_COPIED_BYTES) giveUp("a copy of this structure");
  const constant = constantOf(value);
  const numbers = constant
    ? literalsIn(constant, value)
    : numbersIn(structureOf(value, place)).map((each) => held(each, "part", place));
  place.outline.grow(4 * numbers.length, place.callee !== undefined);
  for (const [n, part] of numbersIn(target).entries()) assign(place, part, numbers[n]);
}

/** The same storage, whatever happens to the variables in its subscripts. */
export function structureOf(value: Expression, place: Place): Designator {
  const found = isDesignator(value) ? designatorOf(value, place) : value;
  return isDesignator(found) ? pinned(found, place) : giveUp("this structure");
}

export function holdsOnlyNumbers(type: Type): boolean {
  if (type.category !== "derived") return isNumberOrLogical(type);
  return type.definition.components.every((each) => each.allocation === "plain" && holdsOnlyNumbers(each.type));
}

export function hasDefaults(type: Type): boolean {
  return componentsOf(type).some((each) => each.initial || (each.allocation === "plain" && hasDefaults(each.type)));
}

export function assignDefaults(structure: Designator, place: Place): void {
  for (const component of componentsOf(structure.type)) {
    const { initial } = component;
    const parts = elementsOf(structure, component);
    place.outline.grow(parts.length, place.callee !== undefined);
    if (!initial) for (const part of parts) assignDefaults(part, place);
    else {
      const values = literalsIn(initial, structure);
      for (const [n, part] of parts.flatMap(numbersIn).entries()) assign(place, part, values[n % values.length]);
    }
  }
}

function componentsOf(type: Type): readonly Component[] {
  return type.category === "derived" ? type.definition.components : [];
}

/** In storage order. */
function numbersIn(value: Designator): Designator[] {
  if (value.type.category !== "derived") return [value];
  return componentsOf(value.type).flatMap((component) => elementsOf(value, component).flatMap(numbersIn));
}

function elementsOf(base: Designator, component: Component): Designator[] {
  const { span } = base;
  const { type, dimensions } = component;
  if (sizeOf(base.type) > LARGEST_COPIED_BYTES) giveUp("a large structure");
  const whole = { kind: "component", type, shape: dimensions.map(() => undefined), span, base, component } as const;
  if (dimensions.length === 0) return [whole];
  let positions: Expression[][] = [[]];
  for (const dimension of dimensions) {
    const [lower = 1, upper = 0] =
      dimension.kind === "explicit" ? [dimension.lower, dimension.upper].map((end) => integerOf(end)) : [];
    const subscripts = Array.from({ length: upper - lower + 1 }, (_, k) => integerLiteral(lower + k, span));
    positions = subscripts.flatMap((subscript) => positions.map((earlier) => [...earlier, subscript]));
  }
  return positions.map((subscripts) => element(whole, subscripts));
}

function literalsIn({ type, values }: Constant, source: Expression): Expression[] {
  return values.flatMap((value) =>
    typeof value === "object" && "components" in value
      ? value.components.flatMap((each, n) => componentLiterals(each, componentsOf(type)[n], source))
      : literal(type, value, source.span),
  );
}

/** One value may stand for all the elements of an array. */
function componentLiterals(constant: Constant | null, component: Component, source: Expression): Expression[] {
  const isWhole = constant && constant.shape.length === component.dimensions.length;
  return isWhole ? literalsIn(constant, source) : giveUp("this constant");
}
