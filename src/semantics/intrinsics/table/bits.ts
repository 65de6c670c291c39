// The bit functions.
import { binary, INTEGER, integerLiteral } from "../../build.ts";
import type { BinaryOperator } from "../../tree/index.ts";
import { kindOf } from "../../types.ts";
import type { BoundCall, Intrinsic, Parameter } from "../intrinsic.ts";
import { within } from "../requirements.ts";
import { count, elemental, GIVES_LOGICAL, INTEGERS, optional, value } from "./notation.ts";

const I = value("i", INTEGERS);
const SIZE: Parameter = { ...optional(count("size")), fallback: (call) => integerLiteral(widthOf(call), call.span) };

function widthOf(call: BoundCall): number {
  return 8 * kindOf(call.first.type);
}

function checkPosition(call: BoundCall): void {
  within(call, "pos", 0, widthOf(call) - 1);
}

/** A run of LEN bits from a position lies within the integer. */
export function checkField(call: BoundCall, position: string): void {
  within(call, "len", 0, widthOf(call) - (within(call, position, 0, widthOf(call)) ?? 0));
}

function checkRotation(call: BoundCall): void {
  const size = within(call, "size", 1, widthOf(call)) ?? widthOf(call);
  within(call, "shift", -size, size);
}

function shift(name: string, generic: string): Intrinsic {
  return elemental(name, [I, count("shift")], { generic, check: (call) => within(call, "shift", 0, widthOf(call)) });
}

/** GNU's AND, OR and XOR take integers or logicals. */
function bitwiseOrLogical(name: string, generic: string, operator: BinaryOperator): Intrinsic {
  const parameters = ["i", "j"].map((keyword) => value(keyword, ["integer", "logical"], "agrees"));
  return elemental(name, parameters, {
    generic,
    rewrite(result, call) {
      if (result.type.category === "integer") return result;
      return { ...binary(operator, call.first, call.required("j")), shape: result.shape, span: result.span };
    },
  });
}

export const BITS: readonly Intrinsic[] = [
  ...["iand", "ior", "ieor"].map((name) =>
    elemental(name, [value("i", INTEGERS, "agrees"), value("j", INTEGERS, "agrees")]),
  ),
  bitwiseOrLogical("and", "iand", "and"),
  bitwiseOrLogical("or", "ior", "or"),
  bitwiseOrLogical("xor", "ieor", "neqv"),
  elemental("not", [I]),
  elemental("btest", [I, count("pos")], { ...GIVES_LOGICAL, check: checkPosition }),
  elemental("ibset", [I, count("pos")], { check: checkPosition }),
  elemental("ibclr", [I, count("pos")], { check: checkPosition }),
  elemental("ibits", [I, count("pos"), count("len")], { check: (call) => checkField(call, "pos") }),
  elemental("ishft", [I, count("shift")], { check: checkRotation }),
  elemental("ishftc", [I, count("shift"), SIZE], { check: checkRotation }),
  shift("shiftl", "shiftl"),
  shift("shiftr", "shiftr"),
  shift("shifta", "shifta"),
  shift("lshift", "shiftl"),
  shift("rshift", "shifta"),
  ...["popcnt", "poppar", "leadz", "trailz"].map((name) => elemental(name, [I], { type: () => INTEGER })),
  elemental("ilen", [I]),
];
