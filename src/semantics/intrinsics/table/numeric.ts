// Conversions, and the numeric and mathematical functions.

import { binary, characterType, convert, DOUBLE, INTEGER, unary } from "../../build.ts";
import type { Expression, IntrinsicCall, Type } from "../../tree/index.ts";
import { FLOATING_KINDS, kindOf, lengthOf, realPartOf } from "../../types.ts";
import { isDesignator } from "../../walk.ts";
import type { BoundCall, Intrinsic, Parameter } from "../intrinsic.ts";
import { chosenKind, integerOfChosenKind, refuse } from "../requirements.ts";
import {
  COMPLEXES,
  count,
  defaulting,
  elemental,
  FLOATING,
  GIVES_LOGICAL,
  INTEGERS_OR_REALS,
  KIND,
  LOGICALS,
  NUMBERS,
  ORDERED,
  REALS,
  type Rules,
  value,
} from "./notation.ts";

/** Even when it has nothing to convert, the result is a value and not the variable. */
function asConversion({ type, span }: IntrinsicCall, { first }: BoundCall): Expression {
  const converted = convert(first, type);
  return { ...(isDesignator(converted) ? unary("parentheses", converted) : converted), span };
}

function conversion(name: string, parameters: readonly Parameter[], type: Rules["type"]): Intrinsic {
  return elemental(name, parameters, { type, rewrite: asConversion });
}

function typeOfReal(call: BoundCall): Type {
  const { type } = call.first;
  const inherited = type.category === "complex" ? type.kind : 4;
  return { category: "real", kind: chosenKind(call, FLOATING_KINDS) ?? inherited };
}

function makingComplex(kind: (call: BoundCall) => 4 | 8): Rules {
  return {
    generic: "cmplx",
    check(call) {
      if (call.first.type.category === "complex" && call.optional("y")) refuse(call, "y", "absent when X is COMPLEX");
    },
    type: (call) => ({ category: "complex", kind: kind(call) }),
    rewrite(result, call) {
      if (!call.optional("y")) return asConversion(result, call);
      return { ...result, arguments: result.arguments.map((part) => part && convert(part, realPartOf(result.type))) };
    },
  };
}

const COMPLEX_PARTS = [value("x", NUMBERS), defaulting(value("y", INTEGERS_OR_REALS), 0)];

/** AINT and ANINT work in the kind of their argument, and then convert. */
const TO_WHOLE_REAL: Rules = {
  rewrite(result, call) {
    const kind = chosenKind(call, FLOATING_KINDS);
    return kind ? convert(result, { category: "real", kind }) : result;
  },
};

/** The longest, if they are strings. */
function typeOfExtreme(call: BoundCall): Type {
  if (call.first.type.category !== "character") return call.first.type;
  const longest = Math.max(...call.present().map((each) => lengthOf(each.value.type) ?? Number.NaN));
  return characterType(Number.isNaN(longest) ? undefined : longest, call.span);
}

function agreeing(categories: Parameter["categories"], ...keywords: string[]): Parameter[] {
  return keywords.map((keyword) => value(keyword, categories, "agrees"));
}

const X = value("x", REALS);
const SINGLES = ["x", "y"].map((keyword) => ({ ...value(keyword, REALS), kind: 4 }));
const ELEMENTARY = "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split(" ");

export const NUMERIC: readonly Intrinsic[] = [
  conversion("int", [value("a", NUMBERS), KIND], integerOfChosenKind),
  conversion("real", [value("a", NUMBERS), KIND], typeOfReal),
  conversion("dble", [value("a", NUMBERS)], () => DOUBLE),
  conversion("realpart", [value("a", COMPLEXES)], typeOfReal),
  conversion("logical", [value("l", LOGICALS), KIND], (call) => ({
    category: "logical",
    kind: chosenKind(call, [1, 2, 4, 8] as const) ?? 4,
  })),
  elemental(
    "cmplx",
    [...COMPLEX_PARTS, KIND],
    makingComplex((call) => chosenKind(call, FLOATING_KINDS) ?? 4),
  ),
  elemental(
    "dcmplx",
    COMPLEX_PARTS,
    makingComplex(() => 8),
  ),
  elemental(
    "complex",
    [value("x", INTEGERS_OR_REALS, "promotes"), value("y", INTEGERS_OR_REALS, "promotes")],
    makingComplex(({ first: { type } }) => (type.category === "real" && kindOf(type) === 8 ? 8 : 4)),
  ),
  ...["aimag", "imag", "imagpart"].map((name) =>
    elemental(name, [value("z", COMPLEXES)], { generic: "aimag", type: ({ first }) => realPartOf(first.type) }),
  ),
  elemental("conjg", [value("z", COMPLEXES)]),

  elemental("abs", [value("a", NUMBERS)], {
    type: ({ first: { type } }) => (type.category === "complex" ? realPartOf(type) : type),
  }),
  ...["aint", "anint"].map((name) => elemental(name, [value("a", REALS), KIND], TO_WHOLE_REAL)),
  ...["nint", "floor", "ceiling"].map((name) =>
    elemental(name, [value("a", REALS), KIND], { type: integerOfChosenKind }),
  ),
  ...["max", "min"].map((name) =>
    elemental(name, agreeing(ORDERED, "a1", "a2"), { variadic: true, type: typeOfExtreme }),
  ),
  elemental("mod", agreeing(INTEGERS_OR_REALS, "a", "p")),
  elemental("modulo", agreeing(INTEGERS_OR_REALS, "a", "p")),
  elemental("sign", agreeing(INTEGERS_OR_REALS, "a", "b")),
  elemental("dim", agreeing(INTEGERS_OR_REALS, "x", "y")),
  elemental("dprod", SINGLES, {
    rewrite: ({ shape, span }, call) => ({
      ...binary("*", convert(call.first, DOUBLE), convert(call.required("y"), DOUBLE)),
      shape,
      span,
    }),
  }),

  ...ELEMENTARY.map((name) => elemental(name, [value("x", FLOATING)])),
  ...["log10", "erf", "erfc", "gamma", "log_gamma"].map((name) => elemental(name, [X])),
  elemental("lgamma", [X], { generic: "log_gamma" }),
  elemental("atan2", agreeing(REALS, "y", "x")),
  elemental("hypot", agreeing(REALS, "x", "y")),
  elemental("isnan", [X], GIVES_LOGICAL),

  elemental("exponent", [X], { type: () => INTEGER }),
  ...["fraction", "spacing", "rrspacing"].map((name) => elemental(name, [X])),
  ...["scale", "set_exponent"].map((name) => elemental(name, [X, count("i")])),
  elemental("nearest", [X, value("s", REALS)]),
];
