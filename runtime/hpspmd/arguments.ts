// Programs run without being type-checked, so every argument that comes from one is checked here.
import { RuntimeError } from "../fortran/errors.ts";
import type { Complex, ElementType } from "../fortran/types.ts";
import { lastOf, type Triplet, triplet } from "../index/triplet.ts";

/** Indices from `first` to `last`, both included, as in Fortran's `first:last:step`. */
export type Span = readonly [first: number, last: number, step?: number];

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `[${value.map(describe).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? `${value}n` : String(value);
  return Symbol.toStringTag in value ? `a ${value[Symbol.toStringTag]}` : "an object";
}

export function refuse(what: string, wanted: string, value: unknown): never {
  throw new RuntimeError(`${what} must be ${wanted}, not ${describe(value)}`);
}

export function wholeNumber(what: string, value: unknown, least = -Infinity, most = Infinity): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least && value <= most) return value;
  if (least > most) throw new RuntimeError(`${what} is ${describe(value)}, but there is none to choose from`);
  const limits = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? `, ${least} or more` : "";
  return refuse(what, `a whole number${limits}`, value);
}

export function checkBody(construct: string, body: unknown): void {
  if (typeof body !== "function") refuse(`the body of ${construct}`, "a function", body);
  if (body.constructor !== Function) {
    throw new RuntimeError(`the body of ${construct} must be a plain function: nodes never wait for promises`);
  }
}

export function checkOptions(operation: string, options: unknown, known: readonly string[]): void {
  if (options?.constructor !== Object) refuse(`the options of ${operation}`, `like { ${known.join(", ")} }`, options);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new RuntimeError(`${operation} has no option ${unknown}; it has ${known.join(" and ")}`);
  }
}

/** The indices of a span within a range of `size` elements. An empty one may lie anywhere. */
export function indicesOf(span: Span, size: number): Triplet {
  if (!Array.isArray(span) || span.length < 2 || span.length > 3) refuse("a span", "[first, last, step?]", span);
  const [first, last, step = 1] = span;
  for (const part of [first, last, step]) wholeNumber("each part of a span", part);
  const indices = triplet(first, last, step);
  const isInside = (index: number): boolean => index >= 0 && index < size;
  if (indices.count === 0 || (isInside(first) && isInside(lastOf(indices)))) return indices;
  throw new RuntimeError(`the span ${describe(span)} leaves a range whose indices are 0 to ${size - 1}`);
}

export function nameOfType({ category, kind, size }: ElementType): string {
  return category === "character" ? `CHARACTER(${size})` : `${category.toUpperCase()}${kind}`;
}

/** Throws unless a value is of the kind that a type stores. An INTEGER wraps when it is too large, as in Fortran. */
export function checkValue(what: string | undefined, type: ElementType, value: unknown): void {
  if (!isValueOf(type, value)) refuse(what ?? `a value of ${nameOfType(type)}`, valuesOf(type), value);
}

function isValueOf({ category, kind }: ElementType, value: unknown): boolean {
  switch (category) {
    case "real":
      return typeof value === "number";
    case "integer":
      return kind === 8 ? typeof value === "bigint" : Number.isInteger(value);
    case "logical":
      return typeof value === "boolean";
    case "character":
      return typeof value === "string" && !/[\u0100-\uffff]/.test(value);
    case "complex":
      return typeof (value as Complex | null)?.re === "number" && typeof (value as Complex).im === "number";
    case "derived":
      return typeof value === "object" && value !== null && "$address" in value;
  }
}

function valuesOf({ category, kind }: ElementType): string {
  if (category === "integer") return kind === 8 ? "a bigint" : "a whole number";
  const others = {
    real: "a number",
    logical: "a boolean",
    character: "a string of characters below 256",
    complex: "like { re, im }",
  };
  return category === "derived" ? "a structure" : others[category];
}
