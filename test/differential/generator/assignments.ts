// Assignment, WHERE and FORALL.
import { type Draft, optional } from "../draft.ts";
import { condition, operand, value } from "./expressions.ts";
import { someCount, someShape } from "./intrinsics.ts";
import { type Reference, reference } from "./references.ts";
import {
  type ArrayVariable,
  deeper,
  type Index,
  number,
  oneOf,
  plus,
  repeat,
  type Scope,
  type Shape,
  withIndex,
} from "./scope.ts";

export function writable({ arrays }: Scope): ArrayVariable[] {
  return arrays.filter(({ readOnly }) => !readOnly);
}

/** The scope for a statement's expressions. */
export function forExpressions(scope: Scope, near = scope.near): Scope {
  return { ...scope, near, depth: scope.dice.pick([0, 1, 1, 1, 2, 2]) };
}

export function targetOf(shape: Shape, scope: Scope, distinctIn: readonly Index[] = []): Reference | undefined {
  return reference(writable(scope), shape, { ...scope, depth: 1 }, { vectors: "distinct", distinctIn });
}

export function assignTo({ array, text, near }: Reference, shape: Shape, scope: Scope): Draft {
  const inner = { ...forExpressions(scope, near), target: array.owner };
  const isPart = text !== array.name && scope.dice.chance(0.4);
  if (array.type === "type(pair)" && isPart) return `${text}%k = ${operand("integer", shape, inner)}\n`;
  if (array.type === "character(3)" && isPart) return `${text}(2:3) = ${operand(array.type, shape, inner)}\n`;
  return `${text} = ${operand(array.type, shape, inner)}\n`;
}

export function assignment(shape: Shape, scope: Scope, distinctIn: readonly Index[] = []): Draft | undefined {
  const target = targetOf(shape, scope, distinctIn);
  return target && assignTo(target, shape, scope);
}

export function scalarAssignment(scope: Scope): Draft | undefined {
  const scalar = scope.dice.pick(scope.scalars);
  return scalar && `${scalar.name} = ${value(scalar.type, [], { ...scope, depth: 2 })}\n`;
}

/** Neighbouring statements over one shape, which invite fusion and the reuse of ghost cells. */
export function neighbours(scope: Scope): Draft | undefined {
  const shape = someShape(scope);
  const near = targetOf(shape, scope)?.near;
  const statements = repeat(scope.dice.between(2, 4), () => assignment(shape, { ...scope, near }));
  return near && statements.map((each) => optional(each ?? "")).join("");
}

export function where(shape: Shape, outer: Scope, distinctIn: readonly Index[] = []): Draft | undefined {
  const scope = { ...outer, inWhere: true };
  const { dice } = scope;
  const first = assignment(shape, scope, distinctIn);
  const mask = (): Draft => condition(shape, { ...scope, depth: dice.pick([0, 0, 1]) });
  if (!first || dice.chance(0.3)) return first && `where (${mask()}) ${first}`;
  const more = (least: number): Draft =>
    repeat(dice.between(least, 1), () => {
      const nests = scope.depth > 0 && dice.chance(0.25);
      return optional((nests ? where(shape, deeper(scope), distinctIn) : assignment(shape, scope, distinctIn)) ?? "");
    }).join("");
  const masked = dice.chance(0.3) ? optional(`elsewhere (${mask()})\n${more(1)}`) : "";
  const rest = dice.chance(0.5) ? optional(`elsewhere\n${more(1)}`) : "";
  return `where (${mask()}) ! construct\n${optional(first)}${more(0)}${masked}${rest}end where\n`;
}

export interface Header {
  readonly inner: Scope;
  readonly index: Index;
  /** First, last and perhaps a stride. */
  readonly controls: readonly Draft[];
}

/** An index that runs over part of a dimension. Its bounds may depend on one of the `outer` indices. */
export function header(array: ArrayVariable, n: number, scope: Scope, outer: readonly Index[]): Header {
  const { dice } = scope;
  const { lower, extent } = array.dimensions[n];
  const count = someCount(extent, scope);
  const low = dice.chance(0.85) ? lower + dice.between(0, extent - count) : dice.between(-3, 3);
  const high = low + count - 1;
  const [inner, index] = withIndex(scope, low, high);
  const ends = [number(low, scope), number(high, scope)];
  if (outer.length > 0 && dice.chance(0.5)) {
    const other = dice.pick(outer);
    const end = dice.between(0, 1);
    const affine = plus(other.name, end === 0 ? low - other.low : high - other.high);
    // gfortran evaluates a MAX or MIN in such a bound before the outer index has its value.
    const uneven = `${ends[end]}${end === 0 ? "+" : "-"}(${plus(other.name, -other.low)})/2`;
    ends[end] = dice.chance(0.7) ? affine : uneven;
  }
  const stride = dice.pick([1, 1, 1, 1, 1, 1, -1, 2, -2, 3]);
  const step = stride === 1 && dice.chance(0.95) ? [] : [number(stride, scope)];
  return { inner, index, controls: [...(stride > 0 ? ends : ends.toReversed()), ...step] };
}

export function forall(scope: Scope): Draft | undefined {
  const array = scope.dice.pick(writable(scope));
  return array && forallOver(array, [...array.dimensions.keys()], scope, []);
}

function forallOver(array: ArrayVariable, free: number[], scope: Scope, outer: readonly Index[]): Draft | undefined {
  const { dice } = scope;
  const taken = dice.chance(0.5) ? free.length : dice.between(1, free.length);
  const headers: Header[] = [];
  for (const n of free.slice(0, taken)) headers.push(header(array, n, headers.at(-1)?.inner ?? scope, outer));
  const { inner, index } = headers[taken - 1];
  const indices = [...outer, ...headers.map((each) => each.index)];
  const triplets = headers.map((each) => `${each.index.name}=${each.controls.join(":")}`);
  // gfortran makes room for a mask before the outer indices have their values.
  const mayMask = headers.every(({ controls }) => outer.every(({ name }) => !controls[1].includes(name)));
  let mask =
    mayMask && dice.chance(0.35) ? optional(`,${condition([], { ...inner, depth: dice.pick([0, 0, 1]) })}`) : "";
  if (mayMask && dice.chance(0.08)) {
    // Only the mask keeps the subscripts within bounds.
    triplets[taken - 1] = `${index.name}=${index.low - 2}:${index.high + 3}`;
    mask = `,${index.name} >= ${index.low} .and. ${index.name} <= ${index.high}`;
  }
  const rest = free.slice(taken);
  const shape = (): Shape => rest.map((n) => someCount(array.dimensions[n].extent, scope));
  const statement = (): Draft | undefined =>
    oneOf(dice, [
      [rest.length > 0 ? 3 : 0, () => forallOver(array, rest, inner, indices)],
      [rest.length > 0 ? 1.5 : 0, () => where(shape(), { ...inner, depth: 1 }, indices)],
      [rest.length > 0 ? 2 : 0, () => assignment(shape(), inner, indices)],
      [1, () => assignment([], inner, indices)],
    ]);
  const body = repeat(dice.pick([1, 1, 1, 2, 3]), statement).filter((each) => each !== undefined);
  if (body.length === 0) return undefined;
  const opening = `forall (${dice.shuffled(triplets)}${mask})`;
  return `${opening} ! construct\n${body.map((each) => optional(each)).join("")}end forall\n`;
}
