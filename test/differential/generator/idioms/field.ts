// Arrays of one type and shape, with an index along each dimension: what stencils and sweeps are written over.
import { type Draft, optional } from "../../draft.ts";
import { writable } from "../assignments.ts";
import { bounded } from "../expressions.ts";
import {
  type ArrayVariable,
  type Index,
  isNumeric,
  number,
  plus,
  repeat,
  type Scope,
  shapeOf,
  sizeOf,
  upperOf,
  withIndex,
} from "../scope.ts";
import { literal } from "../types.ts";

export interface Axis extends Index {
  /** How far a subscript may be from the index. */
  readonly reach: number;
}

export interface Field {
  /** It has the axes among its indices. */
  readonly inner: Scope;
  readonly target: ArrayVariable;
  /** Of the target's shape and any type. They share no storage with it, or with each other. */
  readonly conforming: readonly ArrayVariable[];
  /** Those of them that have its type. */
  readonly others: readonly ArrayVariable[];
  readonly axes: readonly Axis[];
  /** A working variable of its type. */
  readonly total: string;
}

/** By dimension: a distance from the axis's index, or the subscripts of a triplet or of one element. */
export type Position = Readonly<Record<number, number | readonly Draft[]>>;

const TOTALS: Record<string, string> = { integer: "t", "integer(8)": "t8", real: "f", "real(8)": "f8" };

export function someField(scope: Scope): Field | undefined {
  const { dice } = scope;
  const arrays = dice.shuffled(scope.arrays.filter(({ name, owner }) => name === owner));
  const target = writable({ ...scope, arrays }).find((each) => isNumeric(each.type) && sizeOf(shapeOf(each)) > 0);
  if (!target) return undefined;
  const conforming = arrays.filter((each) => each !== target && `${shapeOf(each)}` === `${shapeOf(target)}`);
  let inner = scope;
  const axes = target.dimensions.map((dimension): Axis => {
    const reach = Math.min(dice.pick([1, 1, 1, 2]), (dimension.extent - 1) >> 1);
    const [next, index] = withIndex(inner, dimension.lower + reach, upperOf(dimension) - reach);
    inner = next;
    return { ...index, reach };
  });
  const others = conforming.filter(({ type }) => type === target.type);
  return { inner, target, conforming, others, axes, total: TOTALS[target.type] };
}

/** Positions are the target's, whatever the array's own lower bounds. */
export function at({ axes, target }: Field, array: ArrayVariable, position: Position = {}): Draft {
  const subscripts = axes.map(({ name }, n) => {
    const place = position[n] ?? 0;
    const ends = typeof place === "number" ? [plus(name, place)] : place;
    return ends.map((end) => plus(end, array.dimensions[n].lower - target.dimensions[n].lower)).join(":");
  });
  return `${array.name}(${subscripts})`;
}

/** A step along one axis, or now and then along all. */
export function nearby({ axes, inner: { dice } }: Field): number[] {
  const moving = dice.chance(0.2) ? axes : [dice.pick(axes)];
  return axes.map((axis) =>
    moving.includes(axis) ? dice.pick([-1, 1]) * dice.pick([Math.sign(axis.reach), axis.reach]) : 0,
  );
}

/** An element of an array other than the target, if there is one. */
export function source(field: Field, position: Position = {}): Draft {
  const array = field.inner.dice.pick(field.others);
  return array ? at(field, array, position) : literal(field.target.type, field.inner.dice);
}

/** Of up to four terms. It has two digits again. */
export function combined({ target: { type }, inner: { dice } }: Field, [first, ...rest]: readonly Draft[]): Draft {
  const sum = first + rest.map((term) => optional(` ${dice.pick(["+", "+", "-"])} ${term}`)).join("");
  if (dice.chance(0.4)) return bounded(sum, type);
  return type.startsWith("real") ? `aint(${rest.length > 1 ? 0.25 : 0.5}*(${sum}))` : `(${sum})/${rest.length + 1}`;
}

/** The section that the axes run over, moved by these distances. */
export function interior(field: Field, array: ArrayVariable, shifts: readonly number[] = []): Draft {
  const moved = (bound: number, n: number): Draft => number(bound + (shifts[n] ?? 0), field.inner, 0.05);
  return at(
    field,
    array,
    field.axes.map(({ low, high }, n) => [moved(low, n), moved(high, n)]),
  );
}

export function several<Item>({ inner }: Field, most: number, make: () => Item): Item[] {
  return repeat(inner.dice.between(1, most), make);
}
