// What the generator knows where it is writing. It knows every extent and every index's range as a number,
// whether or not the compiler will, and so it can keep all subscripts within bounds.
import type { Dice } from "../../../src/mapping/dice.ts";
import { type Draft, optional } from "../draft.ts";

export const NUMERIC_TYPES = ["integer", "integer(8)", "real", "real(8)"] as const;
export const OTHER_TYPES = [
  "integer(1)",
  "integer(2)",
  "complex",
  "complex(8)",
  "logical",
  "logical(1)",
  "character(3)",
  "type(pair)",
] as const;

/** Every number that a program stores is whole, and at most 99 in magnitude, so all arithmetic is exact. */
export type Type = (typeof NUMERIC_TYPES)[number] | (typeof OTHER_TYPES)[number];

export type Shape = readonly number[];

export interface Dimension {
  readonly lower: number;
  readonly extent: number;
}

export interface ArrayVariable {
  readonly name: string;
  readonly type: Type;
  readonly dimensions: readonly Dimension[];
  /** The array whose storage it uses: itself, unless it is a pointer. */
  readonly owner: string;
  /** Its elements are certainly in one run of storage. */
  readonly contiguous?: boolean;
  readonly allocatable?: boolean;
  readonly readOnly?: boolean;
  /** The directive that may remap it. */
  readonly dynamic?: "redistribute" | "realign";
  /** It holds each number from 1 to its size once. */
  readonly permutation?: boolean;
}

export interface Index {
  readonly name: string;
  readonly low: number;
  readonly high: number;
}

export interface Scalar {
  readonly name: string;
  readonly type: Type;
}

export interface Scope {
  readonly dice: Dice;
  readonly arrays: readonly ArrayVariable[];
  readonly scalars: readonly Scalar[];
  readonly indices: readonly Index[];
  /** How many more levels of statements, or of expressions, may nest. */
  readonly depth: number;
  /** The triplets of the statement's target. Operands lean towards them, as those of a stencil do. */
  readonly near?: readonly { readonly first: number; readonly stride: number }[];
  /** Most statements are to be the idioms of numerical programs. */
  readonly isNumerical?: boolean;
  readonly inWhere?: boolean;
  /** The owner of what the statement stores into. */
  readonly target?: string;
  /** The procedures of the program's module, so far. */
  readonly procedures: Draft[];
}

/** The variables `n0`, `n1`... hold their own numbers, which the compiler does not know. */
export const RUN_TIME_NUMBERS = 4;

export function number(value: number, { dice }: Pick<Scope, "dice">, runTime = 0.15): Draft {
  if (!dice.chance(runTime)) return `${value}`;
  if (Math.abs(value) < RUN_TIME_NUMBERS) return optional(`${value < 0 ? "-" : ""}n${Math.abs(value)}`, `${value}`);
  const held = dice.between(0, RUN_TIME_NUMBERS - 1);
  return optional(plus(`n${held}`, value - held), `${value}`);
}

export function plus(text: Draft, offset: number): Draft {
  if (/^-?\d+$/.test(text)) return `${Number(text) + offset}`;
  return offset === 0 ? text : `${text}${offset > 0 ? "+" : ""}${offset}`;
}

export function times(scale: number, name: string): string {
  return `${scale === 1 ? "" : scale === -1 ? "-" : `${scale}*`}${name}`;
}

export function upperOf({ lower, extent }: Dimension): number {
  return lower + extent - 1;
}

export function shapeOf({ dimensions }: ArrayVariable): Shape {
  return dimensions.map(({ extent }) => extent);
}

export function sizeOf(shape: Shape): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

export function isNumeric(type: Type): boolean {
  return (NUMERIC_TYPES as readonly Type[]).includes(type);
}

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth - 1 };
}

export function withIndex(scope: Scope, low: number, high: number): [Scope, Index] {
  const index = { name: `i${scope.indices.length + 1}`, low, high };
  return [{ ...scope, indices: [...scope.indices, index] }, index];
}

export function without(scope: Scope, ...arrays: readonly ArrayVariable[]): Scope {
  return { ...scope, arrays: scope.arrays.filter(({ owner }) => arrays.every((each) => each.owner !== owner)) };
}

/** Tries the makers in a random order that favours the heavier, until one has something to offer. */
export function oneOf<Result>(
  dice: Dice,
  makers: readonly (readonly [weight: number, make: () => Result | undefined])[],
): Result | undefined {
  const drawn = makers
    .filter(([weight]) => weight > 0)
    .map(([weight, make]) => ({ make, place: -Math.log(1 - dice.fraction()) / weight }));
  for (const { make } of drawn.sort((a, b) => a.place - b.place)) {
    const made = make();
    if (made !== undefined) return made;
  }
  return undefined;
}

export function repeat<Item>(count: number, make: (n: number) => Item): Item[] {
  return Array.from({ length: count }, (_, n) => make(n));
}
