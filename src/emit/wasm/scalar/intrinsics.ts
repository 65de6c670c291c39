// The elemental intrinsics on one value.

import type { LibraryName } from "../../../../runtime/kernels/twin-library.ts";
import type { Expression, IntrinsicCall, Type } from "../../../semantics/tree/index.ts";
import { elementaryScalar, isElementary } from "../elementary.ts";
import { choose, constant, type Instruction, operation, select, share, shareBoth } from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { knownInteger, numberType, valueType } from "../types.ts";
import { bitIntrinsic } from "./bits.ts";
import { complexCall, complexOf, negatePart, partOf, withParts } from "./complex.ts";
import { directedInteger, nearestInteger, nearestWhole, wrapped } from "./conversions.ts";
import { hypotenuse } from "./hypot.ts";
import { integerDivision, integerModulo, integerSign } from "./integers.ts";
import { type Argument, callLibrary } from "./library.ts";
import { realRemainder } from "./remainders.ts";

const ELEMENTARY = ["sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"] as const;
const HYPERBOLIC = ["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const;
const REAL_ONLY = ["log10", "atan2", "erf", "erfc", "gamma", "fraction"] as const;

const REAL_FUNCTIONS: ReadonlyMap<string, LibraryName> = new Map<string, LibraryName>([
  ...[...ELEMENTARY, ...HYPERBOLIC, ...REAL_ONLY].map((name) => [name, name] as const),
  ["log_gamma", "logGamma"],
]);

const COMPLEX_FUNCTIONS: ReadonlyMap<string, LibraryName> = new Map(
  [...ELEMENTARY, ...HYPERBOLIC].map((name) => [name, `complex${capitalised(name)}` as const]),
);

function capitalised<Name extends string>(name: Name): Capitalize<Name> {
  return (name[0].toUpperCase() + name.slice(1)) as Capitalize<Name>;
}

export function actualsOf(call: IntrinsicCall): Expression[] {
  return call.arguments.filter((actual) => actual !== undefined);
}

export function intrinsicValue(call: IntrinsicCall, partValue: (part: Expression) => Instruction): Instruction {
  const { name, type } = call;
  const actuals = actualsOf(call);
  if (actuals.length === 0 || actuals.some(({ shape }) => shape.length > 0)) refuse(name);
  const values = actuals.map(partValue);
  if (name === "merge") return choose(valueType(type), values[2], values[0], values[1]);
  if (name === "max" || name === "min") return values.reduce((a, b) => extremum(name, type, a, b));
  if (name === "cmplx") return complexOf(type, values[0], values[1]);
  const from = actuals[0].type;
  if (from.category === "real") return realIntrinsic(name, from, type, values);
  if (from.category === "complex") return complexIntrinsic(name, from, values[0]);
  return from.category === "integer" ? wrapped(type, integerIntrinsic(call, actuals, values)) : refuse(name);
}

/** A NaN loses to a number, and of two equal values the first wins. */
export function extremum(name: "max" | "min", type: Type, left: Instruction, right: Instruction): Instruction {
  const number = numberType(type);
  const beats = `${number}.${name === "max" ? "gt" : "lt"}`;
  return shareBoth(number, left, right, (a, b) => {
    if (type.category === "integer") return select(operation(`${beats}_s`, b, a), b, a);
    return select(operation("i32.or", operation(beats, b, a), operation(`${number}.ne`, a, a)), b, a);
  });
}

function realIntrinsic(name: string, from: Type, type: Type, values: readonly Instruction[]): Instruction {
  const real = numberType(from);
  const [x, y] = values;
  const zero = constant(real, 0);
  if (isElementary(name)) return elementaryScalar(name, real, values);
  switch (name) {
    case "abs":
    case "sqrt":
      return operation(`${real}.${name}`, x);
    case "sign":
      // JavaScript cannot see the sign of a NaN.
      return shareBoth(real, x, y, (a, b) =>
        operation(`${real}.copysign`, a, select(operation(`${real}.eq`, b, b), b, zero)),
      );
    case "dim":
      return share(real, operation(`${real}.sub`, x, y), (gap) =>
        select(operation(`${real}.gt`, gap, zero), gap, zero),
      );
    case "aint":
      return operation(`${real}.trunc`, x);
    case "anint":
      return nearestWhole(from, x);
    case "nint":
      return nearestInteger(from, type, x);
    case "floor":
    case "ceiling":
      return directedInteger(name, from, type, x);
    case "mod":
    case "modulo":
      return realRemainder(name, real, x, y);
    case "hypot":
      return hypotenuse(real, x, y);
    case "isnan":
      return share(real, x, (value) => operation(`${real}.ne`, value, value));
    default:
      return callLibrary(
        REAL_FUNCTIONS.get(name) ?? refuse(name),
        real,
        ...values.map((value): Argument => [real, value]),
      );
  }
}

function complexIntrinsic(name: string, type: Type, z: Instruction): Instruction {
  const real = numberType(type);
  if (name === "aimag") return partOf(type, 1, z);
  if (name === "conjg") return negatePart(type, 1, z);
  if (name === "abs") return withParts(type, z, (re, im) => hypotenuse(real, re, im));
  if (name === "exp") return complexExponential(type, z);
  return complexCall(COMPLEX_FUNCTIONS.get(name) ?? refuse(name), type, z);
}

/** With the bits of `complexExp`, which works in double precision. */
function complexExponential(type: Type, z: Instruction): Instruction {
  const isSingle = numberType(type) === "f32";
  const fitted = (part: Instruction): Instruction => (isSingle ? operation("f32.demote_f64", part) : part);
  const widened = (part: Instruction): Instruction => (isSingle ? operation("f64.promote_f32", part) : part);
  return withParts(type, z, (re, im) =>
    shareBoth("f64", elementaryScalar("exp", "f64", [widened(re)]), widened(im), (modulus, angle) => {
      const [cosine, sine] = (["cos", "sin"] as const).map((name) =>
        fitted(operation("f64.mul", modulus, elementaryScalar(name, "f64", [angle]))),
      );
      const isReal = operation("f64.eq", angle, constant("f64", 0));
      return choose("v128", isReal, complexOf(type, fitted(modulus), im), complexOf(type, cosine, sine));
    }),
  );
}

function integerIntrinsic(call: IntrinsicCall, actuals: readonly Expression[], values: Instruction[]): Instruction {
  const { type } = actuals[0];
  const integer = numberType(type);
  const [a, b] = values;
  const zero = constant(integer, 0);
  switch (call.name) {
    case "abs":
      return integerSign(type, a, zero);
    case "sign":
      return integerSign(type, a, b);
    case "dim":
      return extremum("max", type, wrapped(type, operation(`${integer}.sub`, a, b)), zero);
    case "mod":
      return integerDivision("rem_s", type, a, b, knownInteger(actuals[1]));
    case "modulo":
      return integerModulo(type, a, b, knownInteger(actuals[1]));
    default:
      return bitIntrinsic(call, actuals, values);
  }
}
