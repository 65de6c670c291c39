// Expressions of a given type and shape.
import { type Draft, optional } from "../draft.ts";
import { rearranged, reduced } from "./intrinsics.ts";
import { functionCall } from "./procedures.ts";
import { reference } from "./references.ts";
import { deeper, isNumeric, number, oneOf, repeat, type Scope, type Shape, type Type, withIndex } from "./scope.ts";
import { fromNumber, literal, numberIn, spread } from "./types.ts";

export function value(type: Type, shape: Shape, scope: Scope): Draft {
  if (scope.depth <= 0) return leaf(type, shape, scope);
  const inner = deeper(scope);
  const compound = oneOf(scope.dice, [
    [2, () => leaf(type, shape, scope)],
    [6, () => operation(type, shape, inner)],
    [
      0.7,
      () => `merge(${value(type, shape, inner)},${operand(type, shape, inner)},${operand("logical", shape, inner)})`,
    ],
    [shape.length > 0 ? 2.5 : 0, () => rearranged(type, shape, inner)],
    [1.2, () => reduced(type, shape, inner)],
    [0.3, () => functionCall(type, shape, inner)],
  ]) as Draft;
  return optional(compound, leaf(type, shape, { ...scope, depth: 0 }));
}

/** Something that conforms with the shape: an array or a scalar. */
export function operand(type: Type, shape: Shape, scope: Scope): Draft {
  return optional(value(type, scope.dice.chance(0.15) ? [] : shape, scope), literal(type, scope.dice));
}

export function leaf(type: Type, shape: Shape, scope: Scope): Draft {
  const { dice, indices, scalars } = scope;
  const isScalar = shape.length === 0;
  // Under WHERE, gfortran may store into an element before it has read it as a scalar.
  const arrays = scope.arrays.filter(({ owner }) => !(isScalar && scope.inWhere && owner === scope.target));
  const alike = arrays.filter((array) => array.type === type);
  const converted = (): Draft | undefined => {
    const other = reference(arrays, shape, scope, { vectors: "any" });
    return other && fromNumber(numberIn(other.text, other.array.type, dice), type);
  };
  const index = (): Draft => {
    const { name } = dice.pick(indices);
    return type === "integer" ? name : fromNumber(name, type);
  };
  const found = oneOf(dice, [
    [10, () => reference(alike, shape, scope, { vectors: "any" })?.text],
    [1.5, converted],
    [isScalar ? 1.5 : 0, () => dice.shuffled(scalars).find((scalar) => scalar.type === type)?.name],
    [isScalar && indices.length > 0 ? 1 : 0, index],
    [isScalar ? 0.5 : 0, () => literal(type, dice)],
    [shape.length === 1 ? 0.3 : 0, () => constructed(type, shape[0], scope)],
  ]);
  const last = shape.length - 1;
  return found ?? spread(leaf(type, shape.slice(0, last), scope), type, `${last + 1}`, `${shape[last]}`);
}

function constructed(type: Type, count: number, scope: Scope): Draft {
  const [inner, { name }] = withIndex({ ...scope, depth: 0 }, 1, count);
  return `[(${leaf(type, [], inner)},${name}=1,${number(count, scope, count === 0 ? 1 : 0.5)})]`;
}

function operation(type: Type, shape: Shape, scope: Scope): Draft {
  const { dice } = scope;
  if (isNumeric(type)) return arithmetic(type, shape, scope);
  if (type === "logical") return condition(shape, scope);
  if (type.startsWith("complex") && dice.chance(0.6))
    return dice.chance(0.5) ? `conjg(${value(type, shape, scope)})` : `(${value(type, shape, scope)}*(0,1))`;
  if (type === "character(3)" && dice.chance(0.4))
    return `max(${value(type, shape, scope)},${operand(type, shape, scope)})`;
  return fromNumber(value("integer", shape, scope), type);
}

function arithmetic(type: Type, shape: Shape, scope: Scope): Draft {
  const { dice } = scope;
  const first = value(type, shape, scope);
  if (dice.chance(0.12)) return `${dice.pick(["max", "min"])}(${first},${operand(type, shape, scope)})`;
  if (dice.chance(0.08)) return dice.pick([`(-${first})`, `abs(${first})`]);
  const simple = { ...scope, depth: scope.depth - 1 };
  const terms = repeat(dice.between(1, 2), () => optional(` ${dice.pick(["+", "-"])} ${operand(type, shape, simple)}`));
  if (dice.chance(0.3)) return bounded(`${first}*${operand(type, shape, simple)}${terms.join("")}`, type);
  if (dice.chance(0.4)) return bounded(first + terms.join(""), type);
  // Unlike MOD, these keep a kernel in SIMD instructions.
  return type.startsWith("real") ? `aint(0.25*(${first}${terms.join("")}))` : `((${first}${terms.join("")})/3)`;
}

/** Brings a whole number back to two digits. */
export function bounded(text: Draft, type: Type): Draft {
  const modulus = { "integer(8)": "97_8", real: "97.0", "real(8)": "97d0" }[type as string] ?? "97";
  return `mod(${text},${modulus})`;
}

export function condition(shape: Shape, scope: Scope): Draft {
  const { dice, arrays } = scope;
  if (scope.depth > 0 && dice.chance(0.25)) {
    const operator = dice.pick(["and", "or", "neqv"]);
    return `(${value("logical", shape, scope)} .${operator}. .not. ${operand("logical", shape, scope)})`;
  }
  const type = dice.pick(["integer" as Type, ...arrays.map((array) => array.type).filter(isNumeric)]);
  return `(${value(type, shape, scope)} ${dice.pick(["<", ">", ">=", "<="])} ${operand(type, shape, scope)})`;
}
