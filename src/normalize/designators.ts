// Variables, elements and sections.
import { binary, element } from "../semantics/build.ts";
import { isPointer } from "../semantics/expressions/designators.ts";
import type { Designator, Expression, Subscript, Subscripted, Triplet } from "../semantics/tree/index.ts";
import { mapChildren, mapSubscript, someSubexpression } from "../semantics/walk.ts";
import { boundsOf, dimensionsOf, type SymbolicBounds, upperOf } from "../symbolic/bounds.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { ArrayValue, Progression } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { arrayValue, scalar } from "./expressions.ts";
import { isInquiry, pathOf } from "./references.ts";

type Lower = (expression: Expression, builder: Builder) => Expression;

/** A scalar that will be used many times, perhaps after the statement has stored something. */
export function settled(expression: Expression, builder: Builder): Expression {
  const lowered = scalar(expression, builder);
  const level = builder.levelFor(lowered);
  return !level.inLoop && readsData(lowered) ? level.define("bound", lowered) : lowered;
}

function readsData(expression: Expression): boolean {
  return (
    !isInquiry(expression) &&
    someSubexpression(expression, (part) => part.kind === "call" || part.kind === "subscripted" || isPointer(part))
  );
}

/** A scalar that may be evaluated twice. */
function withoutEffects(expression: Expression, builder: Builder): Expression {
  const lowered = scalar(expression, builder);
  const calls = someSubexpression(
    lowered,
    (part) => part.kind === "call" && !(part.callee.kind === "procedure" && part.callee.pure),
  );
  return calls ? builder.define("subscript", lowered) : lowered;
}

/** Lowers the subscripts of a designator that has no vector subscript. Triplets get all three parts. */
export function designator(source: Designator, builder: Builder, lower: Lower = withoutEffects): Designator {
  if (source.kind === "variable") return source;
  const base = source.base.kind === "literal" ? source.base : designator(source.base, builder, lower);
  if (source.kind !== "subscripted") {
    return mapChildren(source, (child) => (child === source.base ? base : lower(child, builder))) as Designator;
  }
  const subscripts = source.subscripts.map((subscript, n) => {
    const lowered = mapSubscript(subscript, (part) => lower(part, builder));
    return lowered.kind === "triplet"
      ? complete(lowered, boundsOf(base as Designator, builder.context.usage)[n], source)
      : lowered;
  });
  return { ...source, base: base as Designator, subscripts };
}

function complete({ first, last, stride }: Triplet, bounds: SymbolicBounds, { span }: Expression): Required<Triplet> {
  return {
    kind: "triplet",
    first: first ?? bounds.lower.toExpression(span),
    last: last ?? upperOf(bounds).toExpression(span),
    stride: stride ?? Polynomial.ONE.toExpression(span),
  };
}

export function hasVectorSubscript(source: Designator): boolean {
  return pathOf(source).some((step) => step.kind === "subscripted" && step.subscripts.some(isVector));
}

function isVector(subscript: Subscript): boolean {
  return subscript.kind !== "triplet" && subscript.shape.length > 0;
}

/** A whole array has its own bounds. Those of any other array start at 1. */
export function isWholeArray(expression: Expression): expression is Designator {
  if (expression.kind === "variable") return expression.variable.dimensions.length > 0;
  return expression.kind === "component" && dimensionsOf(expression).length > 0 && expression.base.shape.length === 0;
}

export function designatorValue(source: Designator, builder: Builder): ArrayValue {
  if (isWholeArray(source as Expression)) {
    const subscripts = dimensionsOf(source).map((): Triplet => ({ kind: "triplet" }));
    return sectionValue({ ...element(source, []), subscripts }, builder);
  }
  if (source.kind === "subscripted" && source.subscripts.some((each) => each.kind === "triplet" || isVector(each))) {
    return sectionValue(source, builder);
  }
  return partValue(source as Exclude<Designator, { kind: "variable" }>, builder);
}

/** The same component, element of a component, or substring, of each element of an array. */
function partValue(source: Exclude<Designator, { kind: "variable" }>, builder: Builder): ArrayValue {
  const skipsComponent = source.kind === "subscripted" && source.base.kind === "component";
  const parent = (skipsComponent ? source.base.base : source.base) as Designator;
  const whole = designatorValue(parent, builder);
  const part = mapChildren(source, (child) => (child === source.base ? child : settled(child, builder)));
  return {
    ...whole,
    at(positions, inner) {
      const owner = whole.at(positions, inner) as Designator;
      const base = skipsComponent ? { ...source.base, base: owner } : owner;
      return { ...part, base, shape: [] } as Expression;
    },
  };
}

/** One dimension of a section: fixed, a triplet, or a vector subscript. */
type Selection =
  { readonly fixed: Expression } | (Progression & { readonly extent: Polynomial }) | { readonly vector: ArrayValue };

function sectionValue(source: Subscripted, builder: Builder): ArrayValue {
  const { span } = source;
  const base = designator(source.base, builder, settled);
  const bounds = boundsOf(base, builder.context.usage);
  const selections = source.subscripts.map((subscript, n): Selection => {
    if (subscript.kind === "triplet") return tripletSelection(subscript, bounds[n], source, builder);
    return isVector(subscript) ? { vector: arrayValue(subscript, builder) } : { fixed: settled(subscript, builder) };
  });
  const varying = selections.flatMap((each) => ("fixed" in each ? [] : [each]));
  return {
    extents: varying.map((each) => ("vector" in each ? each.vector.extents[0] : each.extent)),
    progressions: varying.map((each) => ("vector" in each ? each.vector.progressions?.[0] : each)),
    at(positions, inner) {
      const subscripts = selections.map((each) => {
        if ("fixed" in each) return each.fixed;
        const position = positions[varying.indexOf(each)];
        return "vector" in each
          ? each.vector.at([position], inner)
          : each.first.plus(each.stride.times(position)).toExpression(span);
      });
      return { ...element(base, subscripts), span };
    },
  };
}

function tripletSelection(triplet: Triplet, bounds: SymbolicBounds, { span }: Expression, builder: Builder): Selection {
  const [first, last, stride] = [
    triplet.first ? settled(triplet.first, builder) : bounds.lower,
    triplet.last ? settled(triplet.last, builder) : upperOf(bounds),
    triplet.stride ? settled(triplet.stride, builder) : Polynomial.ONE,
  ].map(Polynomial.of);
  const reach = last.minus(first).plus(stride);
  const [distance, step] = [reach.value(), stride.value()];
  if (step === 1 || step === -1) return { first, stride, extent: reach.times(step) };
  if (step && distance !== undefined)
    return { first, stride, extent: Polynomial.constant(Math.trunc(distance / step)) };
  return { first, stride, extent: Polynomial.of(binary("/", reach.toExpression(span), stride.toExpression(span))) };
}
