// The JavaScript functions that twins import. They are those that the TypeScript kernels call, so the bits agree.
import { absentArray } from "../dad/descriptor.ts";
import { conform } from "../fortran/control.ts";
import { RuntimeError } from "../fortran/errors.ts";
import * as numeric from "../fortran/numeric/index.ts";
import type { Complex } from "../fortran/types.ts";
import { outOfBounds } from "./operand.ts";

// Unwrapped, so that the engine can call its own C function without entering JavaScript. A twin calls exp, log, sin
// and cos only for the arguments that elementary.ts hands on to these.
const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh, sqrt, exp, log, log10 } = Math;

export const TWIN_LIBRARY = {
  ...numeric,
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh, sqrt, exp, log, log10 },
  mathPow: Math.pow,
  remainder: (a: number, p: number): number => a % p,
  realPart: (z: Complex): number => z.re,
  imaginaryPart: (z: Complex): number => z.im,
  logical: (flag: number): boolean => flag !== 0,
  failSubscript(subscript: number, lower: number, upper: number): never {
    throw outOfBounds(subscript, lower, upper);
  },
  conform,
  failAbsent(): never {
    throw absentArray();
  },
  failStride(): never {
    throw new RuntimeError("the stride of a DO loop is zero");
  },
};

export type LibraryName = keyof typeof TWIN_LIBRARY;
