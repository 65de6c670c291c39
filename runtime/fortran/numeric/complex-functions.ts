// Elementary functions of a COMPLEX argument. On a branch cut, the sign of a zero chooses the side.

import type { Complex } from "../types.ts";
import { complex, complexAbs, complexMultiply, complexMultiplySingle, roundComplex } from "./complex.ts";
import { cos, exp, sin } from "./elementary.ts";
import { exactProduct, minus, ONE, plus } from "./extended.ts";
import { hypot, sign } from "./real.ts";

export function complexSqrt({ re, im }: Complex): Complex {
  if (Math.abs(im) === Number.POSITIVE_INFINITY) return complex(Math.abs(im), im);
  if (im === 0) return re < 0 ? complex(0, sign(Math.sqrt(-re), im)) : complex(Math.abs(Math.sqrt(re)), im);
  if (re === 0) return complex(Math.sqrt(Math.abs(im) / 2), sign(Math.sqrt(Math.abs(im) / 2), im));
  const shrink = Math.max(Math.abs(re), Math.abs(im)) > 1e300 ? 4 : 1;
  const large = Math.sqrt(shrink) * Math.sqrt((hypot(re / shrink, im / shrink) + Math.abs(re / shrink)) / 2);
  const small = Math.abs(im / large) / 2;
  return re > 0 ? complex(large, sign(small, im)) : complex(small, sign(large, im));
}

export function complexExp({ re, im }: Complex): Complex {
  const modulus = exp(re);
  return im === 0 ? complex(modulus, im) : complex(modulus * cos(im), modulus * sin(im));
}

/** Near the unit circle the real part would cancel, so it comes from |z|² - 1 computed exactly. */
export function complexLog(z: Complex): Complex {
  const modulus = complexAbs(z);
  const angle = Math.atan2(z.im, z.re);
  if (!(modulus > 0.7 && modulus < 2)) return complex(Math.log(modulus), angle);
  const excess = plus(minus(exactProduct(z.re, z.re), ONE), exactProduct(z.im, z.im));
  return complex(Math.log1p(excess.high) / 2, angle);
}

function isZero(z: Complex): boolean {
  return z.re === 0 && z.im === 0;
}

/** A complex exponent. */
export function complexPow(base: Complex, exponent: Complex): Complex {
  if (isZero(base) && exponent.re > 0) return complex(0);
  return complexExp(complexMultiply(exponent, complexLog(base)));
}

export function complexPowSingle(base: Complex, exponent: Complex): Complex {
  if (isZero(base) && exponent.re > 0) return complex(0);
  return roundComplex(complexExp(complexMultiplySingle(exponent, roundComplex(complexLog(base)))));
}

export function complexSinh({ re, im }: Complex): Complex {
  return complex(Math.sinh(re) * Math.cos(im), Math.cosh(re) * Math.sin(im));
}

export function complexCosh({ re, im }: Complex): Complex {
  return complex(Math.cosh(re) * Math.cos(im), Math.sinh(re) * Math.sin(im));
}

export function complexTanh({ re, im }: Complex): Complex {
  const [sine, cosine] = [Math.sin(im), Math.cos(im)];
  if (Math.abs(re) > 300) return complex(sign(1, re), 4 * sine * cosine * Math.exp(-2 * Math.abs(re)));
  const divisor = Math.sinh(re) ** 2 + cosine ** 2;
  return complex((Math.sinh(re) * Math.cosh(re)) / divisor, (sine * cosine) / divisor);
}

function timesI({ re, im }: Complex): Complex {
  return complex(-im, re);
}

function overI({ re, im }: Complex): Complex {
  return complex(im, -re);
}

export function complexSin(z: Complex): Complex {
  return overI(complexSinh(timesI(z)));
}

export function complexCos(z: Complex): Complex {
  return complexCosh(timesI(z));
}

export function complexTan(z: Complex): Complex {
  return overI(complexTanh(timesI(z)));
}

/** √(1 - z) and √(1 + z), from which Kahan's formulas give the inverse functions without cancellation. */
function rootsAboutOne({ re, im }: Complex): [Complex, Complex] {
  return [complexSqrt(complex(1 - re, -im)), complexSqrt(complex(1 + re, im))];
}

export function complexAsin(z: Complex): Complex {
  const [a, b] = rootsAboutOne(z);
  return complex(Math.atan2(z.re, a.re * b.re - a.im * b.im), Math.asinh(a.re * b.im - a.im * b.re));
}

export function complexAcos(z: Complex): Complex {
  const [a, b] = rootsAboutOne(z);
  return complex(2 * Math.atan2(a.re, b.re), Math.asinh(b.re * a.im - b.im * a.re));
}

export function complexAsinh(z: Complex): Complex {
  return overI(complexAsin(timesI(z)));
}

export function complexAcosh(z: Complex): Complex {
  const angle = complexAcos(z);
  return complex(Math.abs(angle.im), sign(angle.re, z.im));
}

export function complexAtanh({ re, im }: Complex): Complex {
  const x = Math.abs(re);
  const magnitude = Math.log1p((4 * x) / ((1 - x) ** 2 + im * im)) / 4;
  return complex(sign(magnitude, re), Math.atan2(2 * im, (1 - x) * (1 + x) - im * im) / 2);
}

export function complexAtan(z: Complex): Complex {
  return overI(complexAtanh(timesI(z)));
}
