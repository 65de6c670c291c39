// Constants of the intrinsic types, as a person would write them.
import type * as t from "@babel/types";
import type { ScalarValue, Type } from "../../../semantics/tree/index.ts";
import { kindOf, realPartOf } from "../../../semantics/types.ts";
import { bigint, boolean, call, number, string } from "../builders.ts";
import type { RuntimeImports } from "./context.ts";

export function emitValue(type: Type, value: ScalarValue, context: RuntimeImports): t.Expression {
  if (typeof value === "number" && type.category === "real" && kindOf(type) === 4) return emitSingle(value, context);
  if (typeof value !== "object") return emitPrimitive(value);
  if ("components" in value) throw new Error("a structure is not a value of an intrinsic type");
  const parts = [value.re, value.im].map((part) => emitValue(realPartOf(type), part, context));
  return call(context.runtime("complex"), ...parts);
}

export function emitPrimitive(value: number | bigint | boolean | string): t.Expression {
  if (typeof value === "number") return number(value);
  if (typeof value === "bigint") return bigint(value);
  return typeof value === "boolean" ? boolean(value) : string(value);
}

/** Nine digits tell any two singles apart. */
const SINGLE_DIGITS = 9;

/** `0.25` is exact as it stands, but 0.100000001490116... reads better as `fround(0.1)`. */
function emitSingle(value: number, context: RuntimeImports): t.Expression {
  const toDigits = (digits: number): number => Number(value.toPrecision(digits));
  if (!Number.isFinite(value) || toDigits(SINGLE_DIGITS + 1) === value) return number(value);
  let digits = 1;
  while (digits < SINGLE_DIGITS && Math.fround(toDigits(digits)) !== value) digits++;
  return call(context.runtime("fround"), number(toDigits(digits)));
}
