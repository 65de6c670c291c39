// Conversions between numeric types, as in runtime/fortran/numeric/conversion.ts.
import type { Type } from "../../../semantics/tree/index.ts";
import { constant, type Instruction, operation, select, share } from "../module/tree.ts";
import { numberType, twinType } from "../types.ts";
import { complexOf, partOf, partType } from "./complex.ts";

export const LONG: Type = { category: "integer", kind: 8 };

/** Brings a result back into the range of INTEGER(1) or INTEGER(2). */
export function wrapped(type: Type, value: Instruction): Instruction {
  return type.category === "integer" && type.kind < 4 ? operation(`i32.extend${8 * type.kind}_s`, value) : value;
}

export function converted(from: Type, to: Type, value: Instruction): Instruction {
  const [source, target] = [numberType(from), numberType(to)];
  if (from.category === "complex") {
    if (to.category !== "complex") return converted(partType(from), to, partOf(from, 0, value));
    if (source === target) return value;
    return operation(target === "f64" ? "f64x2.promote_low_f32x4" : "f32x4.demote_f64x2_zero", value);
  }
  if (to.category === "complex") return complexOf(to, converted(from, partType(to), value), constant(target, 0));
  if (to.category === "real") {
    if (from.category !== "real") return operation(`${target}.convert_${source}_s`, value);
    return source === target ? value : operation(target === "f64" ? "f64.promote_f32" : "f32.demote_f64", value);
  }
  if (to.category === "logical") return from.category === "logical" ? value : nonZero(from, value);
  if (from.category === "real") return wrapped(to, truncated(from, to, value));
  if (source === target) return twinType(to).kind < twinType(from).kind ? wrapped(to, value) : value;
  return wrapped(to, operation(target === "i64" ? "i64.extend_i32_s" : "i32.wrap_i64", value));
}

function nonZero(type: Type, value: Instruction): Instruction {
  return operation(`${numberType(type)}.ne`, value, constant(numberType(type), 0));
}

/** A NaN, or a value out of range, gives the most negative integer. */
function truncated(from: Type, to: Type, value: Instruction): Instruction {
  const [real, integer] = [numberType(from), numberType(to)];
  const limit = 2 ** (integer === "i64" ? 63 : 31);
  return share(real, value, (x) => {
    // V8's conversion to 32 bits is the slower.
    const long = operation(`i64.trunc_sat_${real}_s`, x);
    const isInRange = operation(`${real}.lt`, operation(`${real}.abs`, x), constant(real, limit));
    return select(isInRange, integer === "i64" ? long : operation("i32.wrap_i64", long), constant(integer, -limit));
  });
}

/** The number just below a half. Adding a half itself would round the number just below it up to 1. */
export function almostHalf(type: Type): number {
  return 0.5 - 2 ** (numberType(type) === "f64" ? -54 : -25);
}

/** ANINT: halves go away from zero. */
export function nearestWhole(type: Type, value: Instruction): Instruction {
  const real = numberType(type);
  return share(real, value, (x) => {
    const half = operation(`${real}.copysign`, constant(real, almostHalf(type)), x);
    return operation(`${real}.trunc`, operation(`${real}.add`, x, half));
  });
}

export function nearestInteger(from: Type, to: Type, value: Instruction): Instruction {
  return converted(LONG, to, truncated(from, LONG, nearestWhole(from, value)));
}

/** FLOOR or CEILING: truncate, and step once if that went the wrong way. */
export function directedInteger(name: "floor" | "ceiling", from: Type, to: Type, value: Instruction): Instruction {
  const [real, integer] = [numberType(from), numberType(to)];
  const [right, step] = name === "floor" ? ["le", -1] : ["ge", 1];
  return share(real, value, (x) =>
    share(integer, truncated(from, to, x), (whole) => {
      const done = operation(`${real}.${right}`, operation(`${real}.convert_${integer}_s`, whole), x);
      return wrapped(to, select(done, whole, operation(`${integer}.add`, whole, constant(integer, step))));
    }),
  );
}
