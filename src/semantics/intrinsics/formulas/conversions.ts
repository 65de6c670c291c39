// The formulas that change a value's type, keeping its meaning or, for TRANSFER, its bits.
import type { Type } from "../../tree/index.ts";
import { isLong, kindOf, realPartOf } from "../../types.ts";
import { constant, type Formula, fitted, fromInteger, infix, integerRoutine, part, routine } from "./formula.ts";

export function converted(value: Formula, from: Type, to: Type): Formula {
  if (from.category === to.category) return changedKind(value, from, to);
  if (from.category === "complex") return converted(part(value, "re"), realPartOf(from), to);
  if (to.category === "complex") return routine("complex", converted(value, from, realPartOf(to)));
  // gfortran lets old programs assign between LOGICAL and INTEGER.
  if (to.category === "logical") return infix(value, "!==", constant(isLong(from) ? 0n : 0));
  if (from.category === "logical") {
    const [yes, no] = isLong(to) ? [1n, 0n] : [1, 0];
    return { kind: "choice", test: value, yes: constant(yes), no: constant(no) };
  }
  if (to.category === "integer") return integerRoutine(to, "int", value);
  if (isLong(from)) return routine(kindOf(to) === 4 ? "longToSingle" : "longToDouble", value);
  return kindOf(from) === 4 ? fitted(to, value) : value;
}

function changedKind(value: Formula, from: Type, to: Type): Formula {
  if (to.category === "logical" || kindOf(from) === kindOf(to)) return value;
  if (isLong(from)) return fromInteger(to, routine("longToInteger", value));
  return isLong(to) ? routine("longOf", value) : kindOf(to) < kindOf(from) ? fitted(to, value) : value;
}

/** A string of the bytes that store a value of an intrinsic type. */
export function encoded(value: Formula, type: Type): Formula {
  if (type.category === "character") return value;
  const category = type.category === "real" || type.category === "complex" ? type.category : "integer";
  return routine(`${category}Bytes`, value, constant(kindOf(type)));
}

/** The inverse of `encoded`. Only a string needs the mold, for its length. */
export function decoded(bytes: Formula, type: Type, mold: Formula): Formula {
  if (type.category === "character" || type.category === "derived") return routine("stringFromBytes", bytes, mold);
  if (isLong(type)) return routine("longFromBytes", bytes);
  return routine(`${type.category}FromBytes`, bytes, constant(type.kind));
}
