// How values lie in memory: as a C compiler would lay them out, each aligned to its kind.

import { integerOf } from "./constants/index.ts";
import type { Component, DerivedType, Dimension, Expression, Type } from "./tree/index.ts";
import { lengthOf } from "./types.ts";

/** A variable or a component. */
type Stored = Pick<Component, "type" | "dimensions" | "allocation" | "deferredLength">;

const DESCRIPTOR_ALIGNMENT = 8;

export function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** The bytes of one value. A CHARACTER type must have a constant length. */
export function sizeOf(type: Type): number {
  switch (type.category) {
    case "character":
      return Math.max(0, constantPart(type.length));
    case "derived":
      return layoutOf(type.definition).size;
    case "complex":
      return 2 * type.kind;
    default:
      return type.kind;
  }
}

/** Like `sizeOf`, but undefined for a length that is not constant, and for a type with pointers or allocatables. */
export function bytesOf(type: Type): number | undefined {
  return isPlainData(type) ? sizeOf(type) : undefined;
}

function isPlainData(type: Type): boolean {
  if (type.category === "character") return lengthOf(type) !== undefined;
  if (type.category !== "derived") return true;
  return type.definition.components.every((each) => each.allocation === "plain" && isPlainData(each.type));
}

export function alignmentOf(type: Type): number {
  if (type.category === "character") return 1;
  if (type.category !== "derived") return type.kind;
  return Math.max(1, ...type.definition.components.map(storedAlignmentOf));
}

/** A pointer or allocatable holds two addresses, a bound, extent and stride per dimension, and any deferred length. */
function descriptorSize(rank: number, deferredLength = false): number {
  return alignUp(8 + 12 * rank + (deferredLength ? 4 : 0), DESCRIPTOR_ALIGNMENT);
}

/** The bytes of a component, or of a variable whose bounds are constant. */
export function storedSizeOf({ type, dimensions, allocation, deferredLength }: Stored): number {
  if (allocation !== "plain") return descriptorSize(dimensions.length, deferredLength);
  return dimensions.reduce((bytes, dimension) => bytes * extentOf(dimension), sizeOf(type));
}

export function storedAlignmentOf({ type, allocation }: Stored): number {
  return allocation === "plain" ? alignmentOf(type) : DESCRIPTOR_ALIGNMENT;
}

export interface Layout {
  /** One for each component. */
  readonly offsets: readonly number[];
  /** Padded, so that the elements of an array stay aligned. */
  readonly size: number;
}

export function layoutOf(definition: DerivedType): Layout {
  let end = 0;
  const offsets = definition.components.map((component) => {
    const offset = alignUp(end, storedAlignmentOf(component));
    end = offset + storedSizeOf(component);
    return offset;
  });
  return { offsets, size: alignUp(end, alignmentOf({ category: "derived", definition })) };
}

export function offsetOf(definition: DerivedType, component: Component): number {
  return layoutOf(definition).offsets[definition.components.indexOf(component)];
}

function extentOf(dimension: Dimension): number {
  if (dimension.kind !== "explicit") throw new Error("an array without explicit bounds has no fixed size");
  return Math.max(0, constantPart(dimension.upper) - constantPart(dimension.lower) + 1);
}

function constantPart(expression: Expression | undefined): number {
  const value = expression && integerOf(expression);
  if (value === undefined) throw new Error("a length or bound that is not constant has no fixed size");
  return value;
}
