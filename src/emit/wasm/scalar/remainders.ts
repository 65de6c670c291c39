// MOD and MODULO of reals. WebAssembly has no instruction for them, and a call of JavaScript takes tens of nanoseconds.

import type { NumberType } from "../module/opcodes.ts";
import { choose, constant, get, type Instruction, local, operation, select, sequence, set } from "../module/tree.ts";
import { double, upperHalf } from "./doubles.ts";
import { callLibrary } from "./library.ts";

/** A whole number below this, times half the bits of a double, is exact. */
const LARGEST_QUOTIENT = 2 ** 26;

/** In double precision and rounded once, as the TypeScript kernel does it. */
export function realRemainder(name: "mod" | "modulo", real: NumberType, x: Instruction, y: Instruction): Instruction {
  const [a, p, remainder] = ["a", "p", "remainder"].map((each) => local(each, "f64"));
  const widened = (value: Instruction): Instruction => (real === "f32" ? double("promote_f32", value) : value);
  const value = sequence(
    set(a, widened(x)),
    set(p, widened(y)),
    set(remainder, exactRemainder(get(a), get(p))),
    name === "mod" ? get(remainder) : withSignOfDivisor(get(remainder), get(a), get(p)),
  );
  return real === "f32" ? operation("f32.demote_f64", value) : value;
}

/**
 * With the divisor in two halves, both products and both differences are exact. The quotient may have been rounded up
 * to the next whole number, which one addition mends. Whatever overflows or is no number fails the last test.
 */
function exactRemainder(a: Instruction, p: Instruction): Instruction {
  const [quotient, high, rest] = ["quotient", "high", "rest"].map((each) => local(each, "f64"));
  const [dividend, divisor] = [double("abs", a), double("abs", p)];
  const times = (part: Instruction): Instruction => double("mul", get(quotient), part);
  const isExact = operation(
    "i32.and",
    double("lt", get(quotient), constant("f64", LARGEST_QUOTIENT)),
    double("lt", double("abs", get(rest)), divisor),
  );
  const mended = select(double("lt", get(rest), constant("f64", 0)), double("add", get(rest), divisor), get(rest));
  return sequence(
    set(quotient, double("trunc", double("div", dividend, divisor))),
    set(high, upperHalf(divisor)),
    set(rest, double("sub", double("sub", dividend, times(get(high))), times(double("sub", divisor, get(high))))),
    choose("f64", isExact, double("copysign", mended, a), callLibrary("remainder", "f64", ["f64", a], ["f64", p])),
  );
}

function withSignOfDivisor(remainder: Instruction, a: Instruction, p: Instruction): Instruction {
  const zero = constant("f64", 0);
  const differInSign = operation("i32.ne", double("lt", a, zero), double("lt", p, zero));
  const moved = select(differInSign, double("add", remainder, p), remainder);
  return select(double("eq", remainder, zero), double("copysign", zero, p), moved);
}
