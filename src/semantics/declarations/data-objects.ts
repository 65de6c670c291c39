// Spells out the objects of DATA and EQUIVALENCE statements, whose subscripts are all constant.

import { notAVariable, subscriptOutOfBounds, zeroStride } from "../../diagnostics/messages/semantics-expressions.ts";
import { invalidDeclaration } from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { element, INTEGER, integerLiteral, newVariable } from "../build.ts";
import { fail, quote } from "../errors.ts";
import { checkDesignator } from "../expressions/designators.ts";
import { declaredShape, tripCount } from "../expressions/shapes.ts";
import { bindVariable, constructIn, type Namespace } from "../scopes/namespace.ts";
import type { Constant, Designator, Expression, Subscript, Subscripted } from "../tree/index.ts";
import { holderOf } from "../walk.ts";
import { constantBounds, constantInteger, requireConstant, requireInteger } from "./values.ts";

/** The objects of a DATA statement, with its implied DOs unrolled. */
export function* dataObjects(namespace: Namespace, objects: readonly syntax.ListItem[]): Generator<Designator> {
  for (const object of objects) {
    if (object.kind !== "impliedDo") {
      yield checkDesignator(namespace, object);
      continue;
    }
    const { variable, first, last, stride } = object;
    const step = stride ? constantInteger(namespace, stride) : 1;
    if (stride && step === 0) fail(zeroStride(stride.span));
    const inner = constructIn(namespace);
    for (const index of progression(constantInteger(namespace, first), constantInteger(namespace, last), step)) {
      const value: Constant = { type: INTEGER, shape: [], values: [index] };
      bindVariable(inner, { ...newVariable(variable.name, INTEGER, variable.span, "constant"), value });
      yield* dataObjects(inner, object.items);
    }
  }
}

function progression(first: number, last: number, stride: number): number[] {
  return Array.from({ length: tripCount(first, last, stride) }, (_, k) => first + k * stride);
}

/** The scalars that make up a designator, in array element order and with literal subscripts. */
export function elementsOf(designator: Designator): Designator[] {
  const { span } = designator;
  const fold = (bound: Expression | undefined): Expression | undefined =>
    bound && integerLiteral(requireInteger(bound), span);
  if (designator.kind === "substring") {
    const { base, first, last } = designator;
    if (base.kind === "literal") fail(notAVariable(span, quote(designator)));
    return elementsOf(base).map((each) => ({
      ...designator,
      shape: [],
      base: each,
      first: fold(first),
      last: fold(last),
    }));
  }
  const named = designator.kind === "subscripted" ? designator.base : designator;
  const holder = holderOf(named);
  if (holder?.allocation !== "plain") fail(invalidDeclaration(span, quote(named), "has no storage to initialize"));
  const parents =
    named.kind === "component"
      ? elementsOf(named.base).map((base) => ({ ...named, base, shape: declaredShape(holder.dimensions) }))
      : [named];
  if (holder.dimensions.length === 0) return parents;
  const indices = constantBounds(holder, span).map(({ lower, extent }, k) =>
    indicesOf(designator.kind === "subscripted" ? designator.subscripts[k] : { kind: "triplet" }, lower, extent),
  );
  const tuples = indices.reduce<Expression[][]>(
    (earlier, values) => values.flatMap((value) => earlier.map((tuple) => [...tuple, integerLiteral(value, span)])),
    [[]],
  );
  return parents.flatMap((parent) => tuples.map((tuple) => element(parent, tuple)));
}

function indicesOf(subscript: Subscript, lower: number, extent: number): number[] {
  if (subscript.kind !== "triplet") return requireConstant(subscript).values.map(Number);
  const { first, last, stride } = subscript;
  const end = last ? requireInteger(last) : lower + extent - 1;
  return progression(first ? requireInteger(first) : lower, end, stride ? requireInteger(stride) : 1);
}

/** How many elements come before one, in array element order. */
export function elementNumber({ base, subscripts, span }: Subscripted): number {
  const holder = holderOf(base);
  const bounds = holder ? constantBounds(holder, span) : [];
  return bounds.reduceRight((later, { lower, extent }, k) => {
    const subscript = subscripts[k];
    if (subscript.kind === "triplet") fail(invalidDeclaration(span, quote(base), "must be one element here"));
    const index = requireInteger(subscript);
    if (index < lower || index >= lower + extent) {
      fail(subscriptOutOfBounds(subscript.span, quote(base), index, k + 1, lower, lower + extent - 1));
    }
    return later * extent + index - lower;
  }, 0);
}
