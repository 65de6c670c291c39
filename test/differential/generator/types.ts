// Literals and conversions of the element types.
import type { Dice } from "../../../src/mapping/dice.ts";
import type { Draft } from "../draft.ts";
import type { Type } from "./scope.ts";

export function literal(type: Type, dice: Dice): string {
  const digit = dice.between(1, 9);
  const literals: Record<Type, string> = {
    integer: `${digit}`,
    "integer(1)": `${digit}_1`,
    "integer(2)": `${digit}_2`,
    "integer(8)": `${digit}_8`,
    real: `${digit}.0`,
    "real(8)": `${digit}d0`,
    complex: `(${digit}.0,-2.0)`,
    "complex(8)": `(3d0,${digit}d0)`,
    logical: digit > 4 ? ".true." : ".false.",
    "logical(1)": digit > 4 ? ".true._1" : ".false._1",
    "character(3)": `'x${digit}y'`,
    "type(pair)": `pair(${digit},4d0)`,
  };
  return literals[type];
}

/** Some numeric expression that depends on a value. */
export function numberIn(text: Draft, type: Type, dice: Dice): Draft {
  if (type.startsWith("complex")) return `${dice.pick(["real", "aimag"])}(${text})`;
  if (type.startsWith("logical")) return `merge(${dice.between(1, 9)},0,${text})`;
  if (type === "character(3)") return `scan(${text},'${dice.pick(["abcdefg", "hijklm12345", "nopqrstu"])}')`;
  return type === "type(pair)" ? `${text}%${dice.pick(["k", "x"])}` : text;
}

/** A value of a type from a numeric expression. */
export function fromNumber(text: Draft, type: Type): Draft {
  const conversions: Record<Type, Draft> = {
    integer: `int(${text})`,
    "integer(1)": `int(${text},1)`,
    "integer(2)": `int(${text},2)`,
    "integer(8)": `int(${text},8)`,
    real: `real(${text},4)`,
    "real(8)": `dble(${text})`,
    complex: `cmplx(${text},5,4)`,
    "complex(8)": `cmplx(7,${text},8)`,
    logical: `(modulo(int(${text}),3) > 0)`,
    "logical(1)": `logical(modulo(int(${text}),2) > 0,1)`,
    "character(3)": `word(int(${text}))`,
    "type(pair)": `paired(int(${text}))`,
  };
  return conversions[type];
}

export function spread(source: Draft, type: Type, dim: Draft, copies: Draft): Draft {
  // Without the parentheses, gfortran loses the length of the characters in an array constructor.
  return `spread(${type === "character(3)" ? `(${source})` : source},${dim},${copies})`;
}

/** Reals are printed as the whole numbers that they are, since the sign of a zero is the processor's choice. */
export function print(name: string, type: Type): Draft {
  if (type.startsWith("complex")) return `print *, '${name}', int(real(${name})), int(aimag(${name}))\n`;
  if (type === "type(pair)") return `print *, '${name}', ${name}%k, int(${name}%x)\n`;
  return `print *, '${name}', ${type.startsWith("real") ? `int(${name})` : name}\n`;
}
