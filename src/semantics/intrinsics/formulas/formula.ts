// A formula spells out a scalar operation in JavaScript's operators and the runtime's functions.
// The constant evaluator interprets it and the emitter prints it, so the two cannot disagree.
import type * as numeric from "../../../../runtime/fortran/numeric/index.ts";
import type { Type } from "../../tree/index.ts";
import { isLong, kindOf } from "../../types.ts";

export type Routine = Exclude<keyof typeof numeric, "RandomSequence" | "SEED_SIZE">;
export type MathFunction = { [Name in keyof Math]: Math[Name] extends number | string ? never : Name }[keyof Math];

export type InfixOperator =
  ("+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^") | ("===" | "!==" | "<" | "<=" | ">" | ">=") | ("&&" | "||");

/** A formula mentions each operand at most once, since an operand may have side effects. */
export type Formula =
  | { readonly kind: "operand"; readonly position: number }
  | { readonly kind: "constant"; readonly value: number | bigint | boolean }
  | { readonly kind: "routine"; readonly name: Routine; readonly arguments: readonly Formula[] }
  | { readonly kind: "math"; readonly name: MathFunction; readonly arguments: readonly Formula[] }
  | { readonly kind: "infix"; readonly operator: InfixOperator; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "prefix"; readonly operator: "-" | "!" | "~"; readonly operand: Formula }
  | { readonly kind: "part"; readonly part: "re" | "im"; readonly whole: Formula }
  | { readonly kind: "choice"; readonly test: Formula; readonly yes: Formula; readonly no: Formula };

export function operand(position: number): Formula {
  return { kind: "operand", position };
}

export function constant(value: number | bigint | boolean): Formula {
  return { kind: "constant", value };
}

export function routine(name: Routine, ...actuals: Formula[]): Formula {
  return { kind: "routine", name, arguments: actuals };
}

export function math(name: MathFunction, ...actuals: Formula[]): Formula {
  return { kind: "math", name, arguments: actuals };
}

export function infix(left: Formula, operator: InfixOperator, right: Formula): Formula {
  return { kind: "infix", operator, left, right };
}

export function prefix(operator: "-" | "!" | "~", operand: Formula): Formula {
  return { kind: "prefix", operator, operand };
}

export function part(whole: Formula, part: "re" | "im"): Formula {
  return { kind: "part", part, whole };
}

/** Brings an exact or double result into the type: wraps an integer, and rounds to single. */
export function fitted(type: Type, exact: Formula): Formula {
  if (type.category === "real") return type.kind === 4 ? routine("fround", exact) : exact;
  if (type.category === "complex") return type.kind === 4 ? routine("roundComplex", exact) : exact;
  if (isLong(type)) return routine("wrapLong", exact);
  return kindOf(type) === 4 ? infix(exact, "|", constant(0)) : fromInteger(type, exact);
}

/** From an INTEGER(4) result to an integer of any kind. */
export function fromInteger(type: Type, value: Formula): Formula {
  const kind = kindOf(type);
  if (kind === 4) return value;
  return routine(kind === 8 ? "longOf" : kind === 2 ? "wrapShort" : "wrapByte", value);
}

/** Those routines that have a twin for INTEGER(8). */
export type WithLongTwin = { [Name in Routine]: `${Name}Long` extends Routine ? Name : never }[Routine];

/** Calls the routine or its twin, for an integer result of the type. */
export function integerRoutine(type: Type, name: WithLongTwin, ...actuals: Formula[]): Formula {
  return isLong(type) ? routine(`${name}Long`, ...actuals) : fromInteger(type, routine(name, ...actuals));
}
