// Intrinsics as loops of a nest, where a call of the runtime's library would cost far more than their work. They round
// as the library does.
import {
  binary,
  element,
  INTEGER,
  integerLiteral,
  intrinsic,
  newVariable,
  numericLiteral,
  reference,
} from "../../semantics/build.ts";
import type { Designator, Expression, IntrinsicCall } from "../../semantics/tree/index.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import { countedFromOne, extentOf, newScratch } from "./arrays.ts";
import { assign, giveUp, held, type Place } from "./outline.ts";

/** In multiplications. Beyond this the library's tiles are quicker. */
const LARGEST_PRODUCT = 2 ** 15;

export function matrixProduct({ type, span, arguments: actuals }: IntrinsicCall, place: Place): Expression {
  const [left, right] = actuals as Expression[];
  const work = [...left.shape, ...right.shape.slice(1)].reduce((all: number, each) => all * (each ?? Number.NaN), 1);
  const isPartOfLoop = place.outline.operands.size > 0;
  const mayBeLarge = Number.isNaN(work) && left.shape.length + right.shape.length === 4 && !isPartOfLoop;
  if (type.category === "logical" || work > LARGEST_PRODUCT || mayBeLarge) giveUp("this MATMUL");
  const [a, b] = [left, right].map((each) => countedFromOne(each, place));
  const terms = extentOf(b, 0, place);
  const rows = a.shape.length === 2 ? [extentOf(a, 0, place)] : [];
  const columns = b.shape.length === 2 ? [extentOf(b, 1, place)] : [];
  place.code.push({ kind: "conformance", origin: place.origin, extents: [extentOf(a, rows.length, place), terms] });
  const product = newScratch("matmul", type, [...rows, ...columns], place);
  loops(columns, place, (j, inColumn) => {
    loops(rows, inColumn, (i, inner) => assign(inner, element(product, [...i, ...j]), numericLiteral(type, 0, span)));
    loops([...rows, terms], inColumn, (indices, inner) => {
      const [i, k] = [indices.slice(0, -1), indices.slice(-1)];
      const total = element(product, [...i, ...j]);
      assign(inner, total, binary("+", total, binary("*", element(a, indices), element(b, [...k, ...j]))));
    });
  });
  return product;
}

/** Squares could overflow, so they are added up relative to the largest element so far. */
export function euclideanNorm(
  { type, span, shape, arguments: [vector, dim] }: IntrinsicCall,
  place: Place,
): Expression {
  if (shape.length > 0 || dim) giveUp("NORM2 along a dimension");
  const x = countedFromOne(vector as Expression, place);
  const [scale, squares] = ["scale", "squares"].map((name) => reference(newVariable(name, type, span)));
  const [zero, one] = [0, 1].map((value) => numericLiteral(type, value, span));
  assign(place, scale, one);
  assign(place, squares, zero);
  const extents = x.shape.map((_, axis) => extentOf(x, axis, place));
  loops(extents, place, (indices, inner) => {
    const size = held(intrinsic("abs", type, span, element(x, indices)), "size", inner);
    const [larger, other]: Place[] = [0, 1].map(() => ({ ...inner, code: [] }));
    const shrunk = held(binary("/", scale, size), "ratio", larger);
    assign(larger, squares, binary("+", one, binary("*", binary("*", squares, shrunk), shrunk)));
    assign(larger, scale, size);
    const quotient = intrinsic("merge", type, span, one, binary("/", size, scale), binary("==", size, scale));
    const ratio = held(quotient, "ratio", other);
    assign(other, squares, binary("+", squares, binary("*", ratio, ratio)));
    const condition = binary("<", scale, size);
    inner.code.push({ kind: "if", origin: place.origin, condition, body: larger.code, otherwise: other.code });
  });
  return held(binary("*", scale, intrinsic("sqrt", type, span, squares)), "norm2", place);
}

/** From 1 to each extent, with the first innermost. */
function loops(
  extents: readonly Expression[],
  place: Place,
  inside: (indices: Designator[], inner: Place) => void,
): void {
  const { origin } = place;
  const one = integerLiteral(1, origin.span);
  const indices = extents.map(() => reference(newVariable("k", INTEGER, origin.span)));
  let body: NestStatement[] = [];
  inside(indices, { ...place, code: body });
  for (const [n, { variable }] of indices.entries())
    body = [{ kind: "do", origin, construct: {}, variable, first: one, last: extents[n], stride: one, body }];
  place.outline.grow(30, place.callee !== undefined);
  place.code.push(...body);
}
