// Questions about a type, an object, or the machine.
import { integerRange, type RealModel, realModel, scale } from "../../../../runtime/fortran/numeric/index.ts";
import { binary, convert, INTEGER, integerLiteral, literal, numericLiteral } from "../../build.ts";
import { bytesOf } from "../../layout.ts";
import type { Expression, IntrinsicCall, ScalarValue, Shape, Type } from "../../tree/index.ts";
import { isLong, kindOf } from "../../types.ts";
import type { BoundCall, Category, Intrinsic } from "../intrinsic.ts";
import {
  allocationOf,
  integerOfChosenKind,
  isAssumedSize,
  mayBeAbsent,
  refuse,
  within,
  wrongShape,
} from "../requirements.ts";
import {
  ANY_TYPE,
  array,
  count,
  DIM,
  elemental,
  FLOATING,
  folded,
  GIVES_LOGICAL,
  INTEGERS,
  INTEGERS_OR_REALS,
  INTRINSIC_TYPES,
  inquiry,
  KIND,
  NUMBERS,
  optional,
  REALS,
  type Rules,
  scalar,
  transformational,
  value,
} from "./notation.ts";

const GIVES_INTEGER: Rules = { type: () => INTEGER };

function modelOf(type: Type): RealModel {
  return realModel(kindOf(type));
}

/** A default integer that depends on the argument's type alone. */
function integerOfType(name: string, categories: readonly Category[], answer: (type: Type) => number): Intrinsic {
  return inquiry(name, [value("x", categories)], { rewrite: ({ type, span }) => integerLiteral(answer(type), span) });
}

/** Likewise, but a value of the argument's type. */
function valueOfType(name: string, categories: readonly Category[], answer: (type: Type) => ScalarValue): Intrinsic {
  return inquiry(name, [value("x", categories)], { rewrite: ({ type, span }) => literal(type, answer(type), span) });
}

function digitsOf(type: Type): number {
  return type.category === "integer" ? 8 * type.kind - 1 : modelOf(type).digits;
}

function hugeOf(type: Type): ScalarValue {
  if (type.category === "integer") return isLong(type) ? 2n ** 63n - 1n : 2 ** digitsOf(type) - 1;
  return scale(1 - scale(1, -digitsOf(type)), modelOf(type).maxExponent);
}

function storageSize(result: IntrinsicCall, call: BoundCall): Expression {
  const { type, span } = result;
  const bytes = bytesOf(call.first.type);
  if (bytes !== undefined) return numericLiteral(type, 8 * bytes, span);
  if (call.first.type.category === "derived") refuse(call, "a", "of a type without pointer or allocatable components");
  return convert(binary("*", integerLiteral(8, span), { ...result, name: "len", type: INTEGER }), type);
}

function sizeInBytes(result: IntrinsicCall, call: BoundCall): Expression {
  const { type, span } = result;
  if (isAssumedSize(call.first)) refuse(call, "a", "of known size, which an assumed-size array is not");
  const bytes = binary("/", storageSize(result, call), numericLiteral(type, 8, span));
  if (call.first.shape.length === 0) return folded(bytes);
  return folded(binary("*", bytes, { ...result, name: "size", arguments: [call.first, undefined] }));
}

/** An assumed-size array has no last extent to ask about. */
function checkExtentKnown(call: BoundCall): void {
  const rank = call.first.shape.length;
  const dim = within(call, "dim", 1, rank);
  if (isAssumedSize(call.first) && (dim === rank || !call.optional("dim"))) {
    refuse(call, call.parameters[0].keyword, "of known size in its last dimension, which an assumed-size array is not");
  }
}

function oneForEachDimension(call: BoundCall): Shape {
  return call.optional("dim") ? [] : [call.first.shape.length];
}

const OF_BOUNDS: Rules = {
  check: checkExtentKnown,
  type: integerOfChosenKind,
  shape: oneForEachDimension,
  rewrite: folded,
};

function checkAssociated(call: BoundCall): void {
  if (allocationOf(call.first) !== "pointer") refuse(call, "pointer", "a pointer");
  const rank = call.first.shape.length;
  if ((call.optional("target")?.shape.length ?? rank) !== rank) wrongShape(call, "target", `of rank ${rank}`);
}

function iostatTest(name: string, code: number): Intrinsic {
  return elemental(name, [count("i")], {
    rewrite: ({ span }, { first }) => ({ ...binary("==", first, integerLiteral(code, span)), span }),
  });
}

const BOUND_PARAMETERS = [array("array", ANY_TYPE), DIM, KIND];

export const INQUIRIES: readonly Intrinsic[] = [
  integerOfType("kind", INTRINSIC_TYPES, kindOf),
  integerOfType("digits", INTEGERS_OR_REALS, digitsOf),
  integerOfType("radix", INTEGERS_OR_REALS, () => 2),
  integerOfType("minexponent", REALS, (type) => modelOf(type).minExponent),
  integerOfType("maxexponent", REALS, (type) => modelOf(type).maxExponent),
  integerOfType("precision", FLOATING, (type) => modelOf(type).precision),
  integerOfType("range", NUMBERS, (type) =>
    type.category === "integer" ? integerRange(type.kind) : modelOf(type).range,
  ),
  valueOfType("huge", INTEGERS_OR_REALS, hugeOf),
  valueOfType("tiny", REALS, (type) => scale(1, modelOf(type).minExponent - 1)),
  valueOfType("epsilon", REALS, (type) => scale(1, 1 - digitsOf(type))),
  inquiry("bit_size", [value("i", INTEGERS)], {
    rewrite: ({ type, span }) => numericLiteral(type, 8 * kindOf(type), span),
  }),
  inquiry("storage_size", [value("a", ANY_TYPE), KIND], { type: integerOfChosenKind, rewrite: storageSize }),
  inquiry("sizeof", [value("a", ANY_TYPE)], { type: () => ({ category: "integer", kind: 8 }), rewrite: sizeInBytes }),
  transformational("selected_int_kind", [scalar("r", INTEGERS, "count")], { ...GIVES_INTEGER, rewrite: folded }),
  transformational(
    "selected_real_kind",
    ["p", "r"].map((keyword) => optional(scalar(keyword, INTEGERS, "count"))),
    { ...GIVES_INTEGER, rewrite: folded },
  ),

  inquiry("size", BOUND_PARAMETERS, { ...OF_BOUNDS, shape: () => [] }),
  inquiry("ubound", BOUND_PARAMETERS, OF_BOUNDS),
  inquiry("lbound", BOUND_PARAMETERS, {
    ...OF_BOUNDS,
    check: (call) => within(call, "dim", 1, call.first.shape.length),
  }),
  inquiry("shape", [value("source", ANY_TYPE), KIND], OF_BOUNDS),

  inquiry("allocated", [value("array", ANY_TYPE)], {
    ...GIVES_LOGICAL,
    check: (call) => allocationOf(call.first) === "allocatable" || refuse(call, "array", "allocatable"),
  }),
  inquiry("associated", [value("pointer", ANY_TYPE), optional(value("target", ANY_TYPE, "matches"))], {
    ...GIVES_LOGICAL,
    check: checkAssociated,
  }),
  inquiry("present", [value("a", ANY_TYPE)], {
    ...GIVES_LOGICAL,
    check: (call) => mayBeAbsent(call.first) || refuse(call, "a", "an OPTIONAL dummy argument"),
  }),
  // Without MOLD the context gives the type, and INTEGER only holds its place.
  transformational("null", [optional(value("mold", ANY_TYPE))], {
    type: (call) => call.optional("mold")?.type ?? INTEGER,
    shape: (call) => call.optional("mold")?.shape ?? [],
  }),

  iostatTest("is_iostat_end", -1),
  iostatTest("is_iostat_eor", -2),
  inquiry("command_argument_count", [], GIVES_INTEGER),
  inquiry("iargc", [], { ...GIVES_INTEGER, generic: "command_argument_count" }),
  // The machine is a line of nodes.
  inquiry("number_of_processors", [DIM], { ...GIVES_INTEGER, check: (call) => within(call, "dim", 1, 1) }),
  inquiry("processors_shape", [], { ...GIVES_INTEGER, shape: () => [1] }),
  // ON does not narrow the nodes that run a statement, so all are active.
  inquiry("active_num_procs", [DIM], {
    ...GIVES_INTEGER,
    check: (call) => within(call, "dim", 1, 1),
    generic: "number_of_processors",
  }),
  inquiry("active_procs_shape", [], { ...GIVES_INTEGER, shape: () => [1], generic: "processors_shape" }),
];
