// The formulas of the intrinsic functions that make a scalar from scalars, by generic name.
import type { Expression, IntrinsicCall, Type } from "../../tree/index.ts";
import { isLong, kindOf } from "../../types.ts";
import {
  constant,
  type Formula,
  fitted,
  fromInteger,
  infix,
  integerRoutine,
  math,
  operand,
  part,
  prefix,
  type Routine,
  routine,
  type WithLongTwin,
} from "./formula.ts";
import { isNonzeroLiteral } from "./operators.ts";

interface Call {
  /** Of the result. */
  readonly type: Type;
  /** Of the first argument. */
  readonly given: Type;
  /** Those that are present. */
  readonly operands: readonly Formula[];
  readonly actuals: readonly (Expression | undefined)[];
}

type Rule = (call: Call) => Formula;

const A = operand(0);
const B = operand(1);

/** The routine's result is a value of the type already. */
function exactly(name: Routine): Rule {
  return ({ operands }) => routine(name, ...operands);
}

function rounding(name: Routine): Rule {
  return ({ type, operands }) => fitted(type, routine(name, ...operands));
}

function counting(name: Routine): Rule {
  return ({ type, operands }) => fromInteger(type, routine(name, ...operands));
}

function integral(name: WithLongTwin): Rule {
  return ({ type, operands }) => integerRoutine(type, name, ...operands);
}

function withKind(name: Routine): Rule {
  return ({ type, operands }) => routine(name, ...operands, constant(kindOf(type)));
}

/** Calls a bit routine that must be told when the integer is narrower than 32 bits. */
function onBits(name: WithLongTwin, { given, operands }: Call): Formula {
  if (isLong(given)) return routine(`${name}Long`, ...operands);
  return routine(name, ...operands, ...(kindOf(given) < 4 ? [constant(8 * kindOf(given))] : []));
}

function shifting(name: WithLongTwin): Rule {
  return (call) => (isLong(call.type) ? onBits(name, call) : fromInteger(call.type, onBits(name, call)));
}

function byCategory(integer: Rule, other: Rule): Rule {
  return (call) => (call.given.category === "integer" ? integer(call) : other(call));
}

function elementary<Name extends Parameters<typeof math>[0]>(name: Name, onComplex: Routine): [Name, Rule] {
  return [name, ({ type }) => fitted(type, type.category === "complex" ? routine(onComplex, A) : math(name, A))];
}

/** The runtime has its own version of these, which kernels can take on vectors. */
function bySeries(name: "exp" | "log" | "sin" | "cos", onComplex: Routine): [string, Rule] {
  return [name, ({ type }) => fitted(type, routine(type.category === "complex" ? onComplex : name, A))];
}

function absolute({ type, given }: Call): Formula {
  if (given.category === "complex") return fitted(type, routine("complexAbs", A));
  if (isLong(type)) return routine("absLong", A);
  return type.category === "integer" ? fitted(type, math("abs", A)) : math("abs", A);
}

function extreme(name: "max" | "min"): Rule {
  return ({ type, operands }) => {
    if (type.category === "integer" && !isLong(type)) return math(name, ...operands);
    const suffix = type.category === "character" ? "String" : isLong(type) ? "Long" : "";
    return operands.reduce((a, b) => routine(`${name}${suffix}`, a, b));
  };
}

function integerMod(call: Call): Formula {
  if (!isNonzeroLiteral(call.actuals[1])) return integral("mod")(call);
  return isLong(call.type) ? infix(A, "%", B) : infix(infix(A, "%", B), "|", constant(0));
}

function integerDim({ type }: Call): Formula {
  const difference = fitted(type, infix(A, "-", B));
  return isLong(type) ? routine("maxLong", difference, constant(0n)) : math("max", difference, constant(0));
}

function selectedRealKind({ actuals }: Call): Formula {
  return routine("selectedRealKind", ...actuals.map((actual, k) => (actual ? operand(k) : constant(0))));
}

const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["abs", absolute],
  ["aimag", () => part(A, "im")],
  ["conjg", exactly("conjg")],
  ["cmplx", exactly("complex")],
  ["aint", () => math("trunc", A)],
  ["anint", exactly("anint")],
  ["nint", integral("nint")],
  ["floor", integral("floor")],
  ["ceiling", integral("ceiling")],
  ["max", extreme("max")],
  ["min", extreme("min")],
  ["mod", byCategory(integerMod, () => infix(A, "%", B))],
  ["modulo", byCategory(integral("modulo"), rounding("realModulo"))],
  ["sign", byCategory(integral("integerSign"), exactly("sign"))],
  ["dim", byCategory(integerDim, rounding("dim"))],
  ["merge", () => ({ kind: "choice", test: operand(2), yes: A, no: B })],

  elementary("sqrt", "complexSqrt"),
  bySeries("exp", "complexExp"),
  bySeries("log", "complexLog"),
  bySeries("sin", "complexSin"),
  bySeries("cos", "complexCos"),
  elementary("tan", "complexTan"),
  elementary("asin", "complexAsin"),
  elementary("acos", "complexAcos"),
  elementary("atan", "complexAtan"),
  elementary("sinh", "complexSinh"),
  elementary("cosh", "complexCosh"),
  elementary("tanh", "complexTanh"),
  elementary("asinh", "complexAsinh"),
  elementary("acosh", "complexAcosh"),
  elementary("atanh", "complexAtanh"),
  ["log10", ({ type }) => fitted(type, math("log10", A))],
  ["atan2", ({ type }) => fitted(type, math("atan2", A, B))],
  ["hypot", rounding("hypot")],
  ["erf", rounding("erf")],
  ["erfc", rounding("erfc")],
  ["gamma", rounding("gamma")],
  ["log_gamma", rounding("logGamma")],
  ["isnan", exactly("isnan")],

  ["exponent", exactly("exponent")],
  ["fraction", exactly("fraction")],
  ["scale", rounding("scale")],
  ["set_exponent", rounding("setExponent")],
  ["spacing", withKind("spacing")],
  ["rrspacing", withKind("rrspacing")],
  ["nearest", withKind("nearest")],
  ["selected_int_kind", exactly("selectedIntKind")],
  ["selected_real_kind", selectedRealKind],

  ["iand", () => infix(A, "&", B)],
  ["ior", () => infix(A, "|", B)],
  ["ieor", () => infix(A, "^", B)],
  ["not", () => prefix("~", A)],
  ["btest", ({ given }) => routine(isLong(given) ? "btestLong" : "btest", A, B)],
  ["ibset", integral("ibset")],
  ["ibclr", integral("ibclr")],
  ["ibits", integral("ibits")],
  ["ishft", shifting("ishft")],
  ["ishftc", (call) => (call.actuals[2] ? integral("ishftc") : shifting("ishftc"))(call)],
  ["shiftl", shifting("ishft")],
  ["shiftr", shifting("shiftr")],
  ["shifta", integral("shifta")],
  ["popcnt", (call) => onBits("popcnt", call)],
  ["poppar", (call) => infix(onBits("popcnt", call), "&", constant(1))],
  ["leadz", (call) => onBits("leadz", call)],
  ["trailz", (call) => onBits("trailz", call)],
  ["ilen", integral("ilen")],

  ["char", exactly("char")],
  ["ichar", counting("ichar")],
  ["adjustl", exactly("adjustl")],
  ["adjustr", exactly("adjustr")],
  ["trim", exactly("trim")],
  ["repeat", exactly("repeat")],
  ["len_trim", counting("lenTrim")],
  ["index", counting("indexOf")],
  ["scan", counting("scan")],
  ["verify", counting("verify")],
]);

export function hasFunctionFormula(name: string): boolean {
  return RULES.has(name);
}

export function functionFormula({ name, type, arguments: actuals }: IntrinsicCall): Formula | undefined {
  const operands = actuals.flatMap((actual, position) => (actual ? [operand(position)] : []));
  return RULES.get(name)?.({ type, given: actuals[0]?.type ?? type, operands, actuals });
}
