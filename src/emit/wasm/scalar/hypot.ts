// The length of a vector, with the bits of `hypot` in runtime/fortran/numeric/real.ts, which takes the extreme cases.
import type { NumberType } from "../module/opcodes.ts";
import { choose, constant, get, type Instruction, local, operation, select, sequence, set } from "../module/tree.ts";
import { double, upperHalf } from "./doubles.ts";
import { callLibrary } from "./library.ts";

const [LEAST, MOST] = [1e-120, 1e120];

export function hypotenuse(real: NumberType, first: Instruction, second: Instruction): Instruction {
  const [x, y, large, small, root] = ["x", "y", "large", "small", "root"].map((name) => local(name, "f64"));
  const magnitude = (value: Instruction): Instruction =>
    double("abs", real === "f32" ? double("promote_f32", value) : value);
  const code: Instruction[] = [set(root, double("sqrt", double("add", square(get(x)), square(get(y)))))];
  const [a, b, c] = [large, small, root].map((each) => exactSquare(code, get(each)));
  const highs = double("add", double("sub", a.high, c.high), b.high);
  const residual = double("add", highs, double("sub", double("add", a.low, b.low), c.low));
  const corrected = double("add", get(root), double("div", residual, double("mul", constant("f64", 2), get(root))));
  const isOrdinary = operation(
    "i32.and",
    operation("i32.and", double("le", get(x), constant("f64", MOST)), double("le", get(y), constant("f64", MOST))),
    double("ge", get(large), constant("f64", LEAST)),
  );
  const isAscending = double("lt", get(x), get(y));
  const value = sequence(
    set(x, magnitude(first)),
    set(y, magnitude(second)),
    set(large, select(isAscending, get(y), get(x))),
    set(small, select(isAscending, get(x), get(y))),
    choose(
      "f64",
      isOrdinary,
      sequence(...code, corrected),
      callLibrary("hypot", "f64", ["f64", get(x)], ["f64", get(y)]),
    ),
  );
  return real === "f32" ? operation("f32.demote_f64", value) : value;
}

function square(value: Instruction): Instruction {
  return double("mul", value, value);
}

/** The square is `high + low`. What they need is added to `code`. */
function exactSquare(code: Instruction[], value: Instruction): Record<"high" | "low", Instruction> {
  const [high, upper, lower] = ["high", "upper", "lower"].map((name) => local(name, "f64"));
  code.push(set(high, square(value)), set(upper, upperHalf(value)), set(lower, double("sub", value, get(upper))));
  const mixed = double("mul", get(upper), get(lower));
  const terms = [mixed, mixed, square(get(lower))];
  const low = terms.reduce((sum, term) => double("add", sum, term), double("sub", square(get(upper)), get(high)));
  return { high: get(high), low };
}
