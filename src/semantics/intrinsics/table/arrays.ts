// The functions that build and rearrange arrays.
import { constantOf, elementCount } from "../../constants/index.ts";
import { bytesOf } from "../../layout.ts";
import type { Expression, Shape } from "../../tree/index.ts";
import { HIGHEST_RANK, lengthOf } from "../../types.ts";
import type { BoundCall, Intrinsic } from "../intrinsic.ts";
import { conform, refuse, requireLength, requireShape, within, wrongShape, wrongValue } from "../requirements.ts";
import {
  ANY_TYPE,
  array,
  count,
  DIM,
  defaulting,
  elemental,
  INTEGERS,
  LOGICALS,
  matrix,
  optional,
  type Rules,
  scalar,
  transformational,
  value,
  vector,
} from "./notation.ts";
import { shapeWithoutDim } from "./reductions.ts";

/** The elements of an integer vector, each where it is constant. */
function knownElements(list: Expression, size: number): (number | undefined)[] {
  const whole = constantOf(list)?.values.map(Number);
  const items = list.kind === "arrayConstructor" ? list.items : [];
  const scalars = items.flatMap((item) => (item.kind !== "impliedDo" && item.shape.length === 0 ? [item] : []));
  if (whole || scalars.length !== size) return whole ?? new Array<undefined>(size).fill(undefined);
  return scalars.map((item) => constantOf(item)?.values.map(Number)[0]);
}

function shapeOfReshape(call: BoundCall): Shape {
  const rank = call.required("shape").shape[0] ?? refuse(call, "shape", "of constant size, since that is the rank");
  if (rank < 1 || rank > HIGHEST_RANK) wrongShape(call, "shape", `of size 1 to ${HIGHEST_RANK}`);
  const shape = knownElements(call.required("shape"), rank);
  const negative = shape.find((extent) => extent !== undefined && extent < 0);
  if (negative !== undefined) wrongValue(call, "shape", "0 or more in each element", negative);
  checkOrder(call, rank);
  const needed = elementCount(shape) ?? 0;
  const padded = call.optional("pad") && elementCount(call.required("pad").shape) !== 0;
  if (!padded && (elementCount(call.first.shape) ?? needed) < needed)
    wrongShape(call, "source", `of size ${needed} or more`);
  return shape;
}

function checkOrder(call: BoundCall, rank: number): void {
  requireShape(call, "order", [rank]);
  const order = call.optional("order") && constantOf(call.required("order"))?.values;
  if (order?.some((_, k) => !order.includes(k + 1))) {
    wrongValue(call, "order", `a permutation of 1 to ${rank}`, `[${order.join(", ")}]`);
  }
}

function shapeOfSpread(call: BoundCall): Shape {
  const { shape } = call.first;
  if (shape.length === HIGHEST_RANK) wrongShape(call, "source", `of rank below ${HIGHEST_RANK}`);
  const dim = within(call, "dim", 1, shape.length + 1);
  if (dim === undefined) return [undefined, ...shape.map(() => undefined)];
  const copies = within(call, "ncopies", Number.NEGATIVE_INFINITY);
  return shape.toSpliced(dim - 1, 0, copies === undefined ? undefined : Math.max(0, copies));
}

function shapeOfPack(call: BoundCall): Shape {
  const size = elementCount(conform(call, "mask", call.first.shape));
  const padding = call.optional("vector");
  if (padding) return padding.shape;
  const mask = constantOf(call.required("mask"));
  if (mask?.shape.length === 0) return [mask.values[0] ? size : 0];
  return [mask?.values.filter(Boolean).length];
}

function shapeOfTransfer(call: BoundCall): Shape {
  const mold = call.required("mold");
  if (call.optional("size")) return [within(call, "size", 0)];
  if (mold.shape.length === 0) return [];
  const [size, from, to] = [elementCount(call.first.shape), bytesOf(call.first.type), bytesOf(mold.type)];
  if (size === undefined || from === undefined || to === undefined) return [undefined];
  if (to === 0 && size * from > 0) refuse(call, "mold", "at least one byte long");
  return [to === 0 ? 0 : Math.ceil((size * from) / to)];
}

function sameLength(keyword: string): Rules["check"] {
  return (call) => requireLength(call, keyword, lengthOf(call.first.type));
}

function shapeOfShift(call: BoundCall): Shape {
  for (const keyword of ["shift", "boundary"]) conform(call, keyword, shapeWithoutDim(call));
  return call.first.shape;
}

function checkBoundary(call: BoundCall): void {
  requireLength(call, "boundary", lengthOf(call.first.type));
  if (call.first.type.category === "derived" && !call.optional("boundary")) {
    refuse(call, "array", "of an intrinsic type when there is no BOUNDARY");
  }
}

const ARRAY = array("array", ANY_TYPE);
const SHIFT_DIM = defaulting(DIM, 1);

export const ARRAYS: readonly Intrinsic[] = [
  elemental("merge", [value("tsource", ANY_TYPE), value("fsource", ANY_TYPE, "matches"), value("mask", LOGICALS)], {
    check: sameLength("fsource"),
  }),
  transformational("cshift", [ARRAY, count("shift"), SHIFT_DIM], { shape: shapeOfShift }),
  transformational("eoshift", [ARRAY, count("shift"), optional(value("boundary", ANY_TYPE, "matches")), SHIFT_DIM], {
    check: checkBoundary,
    shape: shapeOfShift,
  }),
  transformational("transpose", [matrix("matrix", ANY_TYPE)], { shape: ({ first }) => first.shape.toReversed() }),
  transformational(
    "spread",
    [value("source", ANY_TYPE), scalar("dim", INTEGERS, "count"), scalar("ncopies", INTEGERS, "count")],
    { shape: shapeOfSpread },
  ),
  transformational(
    "reshape",
    [
      array("source", ANY_TYPE),
      vector("shape", INTEGERS, "count"),
      optional(array("pad", ANY_TYPE, "matches")),
      optional(vector("order", INTEGERS, "count")),
    ],
    { check: sameLength("pad"), shape: shapeOfReshape },
  ),
  transformational("pack", [ARRAY, value("mask", LOGICALS), optional(vector("vector", ANY_TYPE, "matches"))], {
    check: sameLength("vector"),
    shape: shapeOfPack,
  }),
  transformational(
    "unpack",
    [vector("vector", ANY_TYPE), array("mask", LOGICALS), value("field", ANY_TYPE, "matches")],
    {
      check: sameLength("field"),
      shape: (call) => conform(call, "field", call.required("mask").shape),
    },
  ),
  transformational(
    "transfer",
    [value("source", ANY_TYPE), value("mold", ANY_TYPE), optional(scalar("size", INTEGERS, "count"))],
    { type: (call) => call.required("mold").type, shape: shapeOfTransfer },
  ),
];
