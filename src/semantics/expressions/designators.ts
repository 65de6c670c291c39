// Variables and their parts: elements, sections, components and substrings.

import type { Span } from "../../diagnostics/diagnostic.ts";
import {
  assumedSizeAsWhole,
  invalidDesignator,
  notAnArray,
  notAVariable,
  realSubscript,
  subscriptCount,
  wrongRank,
  wrongType,
  zeroStride,
} from "../../diagnostics/messages/semantics-expressions.ts";
import { unknownComponent, unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import { closestWord } from "../../syntax/spelling.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { characterType, convert, INTEGER, integerLiteral, newVariable, reference, typeName } from "../build.ts";
import { constantOf, integerOf } from "../constants/index.ts";
import { checkComponentsVisible } from "../declarations/derived-types.ts";
import { constantDimension } from "../declarations/dimensions.ts";
import { meaningOf, misused } from "../declarations/meaning.ts";
import { fail, quote } from "../errors.ts";
import { entityOf } from "../scopes/lookup.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type {
  Designator,
  Dimension,
  Expression,
  Subscript,
  Subscripted,
  Substring,
  Triplet,
  Variable,
  VariableReference,
} from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { holderOf, isDesignator, rootOf } from "../walk.ts";
import { partOfSection, partOfSubstring } from "./associate-names.ts";
import { checkConstantSubscripts, tripletRange } from "./bounds.ts";
import { checkExpression, checkIndex, checkValue, requireCategory } from "./index.ts";
import { declaredShape, knownExtent } from "./shapes.ts";

export function variableReference(variable: Variable, span: Span): VariableReference {
  return reference(variable, span, declaredShape(variable.dimensions));
}

export function isPointer(value: Expression): boolean {
  return holderOf(value)?.allocation === "pointer";
}

export function checkDesignator(namespace: Namespace, source: syntax.Expression): Designator {
  const value = checkExpression(namespace, source);
  return isDesignator(value) ? value : fail(notAVariable(source.span, quote(source)));
}

export function checkName(namespace: Namespace, name: syntax.Name): Expression {
  const entity = entityOf(namespace, name);
  const meaning = meaningOf(entity);
  if (meaning.kind === "associate") return { ...meaning.selector, span: name.span };
  if (meaning.kind !== "variable") misused(entity, name.span, "a variable");
  return convert(variableReference(meaning.variable, name.span), meaning.seenAs ?? meaning.variable.type);
}

/** Later Fortran writes these functions like components. */
const INQUIRY_PARTS: ReadonlyMap<string, string> = new Map([
  ["re", "REAL"],
  ["im", "AIMAG"],
  ["kind", "KIND"],
  ["len", "LEN"],
]);

export function checkComponent(namespace: Namespace, source: syntax.ComponentSelection): Expression {
  const { name, span } = source.component;
  const base = checkDesignator(namespace, source.base);
  const instead = base.type.category === "derived" ? undefined : INQUIRY_PARTS.get(name);
  if (instead) fail(unsupportedUsage(span, `%${name} on an intrinsic type`, `use the function ${instead}`));
  if (base.type.category !== "derived") fail(wrongType(base.span, quote(base), typeName(base.type), "a derived type"));
  const { definition } = base.type;
  const component = definition.components.find((each) => each.name === name);
  if (!component) {
    const names = definition.components.map((each) => each.name);
    fail(unknownComponent(span, name, definition.name, closestWord(name, names)));
  }
  checkComponentsVisible(namespace, definition, span);
  if (base.shape.length > 0 && component.allocation !== "plain") {
    fail(invalidDesignator(span, quote(source), `takes the ${component.allocation} ${name} from a whole array`));
  }
  const shape = component.dimensions.length > 0 ? declaredShape(component.dimensions) : base.shape;
  return { kind: "component", type: component.type, shape, span: source.span, base, component };
}

/** `a%b` with both a and b arrays is an error, unless subscripts follow that make one element of b. */
export function requireOneArrayPart(value: Expression, source: syntax.Spanned = value): Expression {
  if (value.kind === "component" && value.base.shape.length > 0 && value.component.dimensions.length > 0) {
    fail(invalidDesignator(source.span, quote(source), "has two parts that are arrays"));
  }
  return value;
}

/** `base(...)`, where base is data. */
export function checkSubobject(namespace: Namespace, base: Expression, source: syntax.Application): Expression {
  const dimensions = holderOf(base)?.dimensions ?? [];
  if (isDesignator(base) && dimensions.length > 0) return checkSubscripts(namespace, base, dimensions, source);
  // Only through ASSOCIATE can a bare name be a section or a substring.
  const isNamed = source.base.kind === "name";
  if (isNamed && isDesignator(base) && base.shape.length > 0) return checkPartOfSection(namespace, base, source);
  const [only] = source.arguments;
  const isString = base.type.category === "character" && (isDesignator(base) || base.kind === "literal");
  if (
    !isString ||
    (base.kind === "substring" && !isNamed) ||
    source.arguments.length !== 1 ||
    only.value.kind !== "triplet"
  ) {
    fail(notAnArray(source.span, quote(base)));
  }
  if (only.value.stride) fail(invalidDesignator(only.span, quote(source), "is a substring, and cannot have a stride"));
  const [first, last] = [only.value.first, only.value.last].map((bound) => bound && checkIndex(namespace, bound));
  const whole = lengthOf(base.type);
  const [from, to] = [first ? integerOf(first) : 1, last ? integerOf(last) : whole];
  const length = knownExtent(from, to, 1);
  const isOutside = (from ?? 1) < 1 || (to ?? 0) > (whole ?? Infinity);
  if (length && isOutside && !namespace.unreachable && !(isDesignator(base) && rootOf(base)?.role === "dummy")) {
    fail(invalidDesignator(only.span, quote(source), "reaches outside the string"));
  }
  const { span } = source;
  const type = characterType(length, span);
  const part: Substring = { kind: "substring", type, shape: base.shape, span, base, first, last };
  return base.kind === "substring" ? partOfSubstring(base, part) : part;
}

function checkPartOfSection(namespace: Namespace, section: Designator, source: syntax.Application): Designator {
  const { span } = source;
  const dimensions = section.shape.map(
    (extent): Dimension =>
      extent === undefined
        ? { kind: "assumedShape", lower: integerLiteral(1, span) }
        : constantDimension(1, extent, span),
  );
  const array = variableReference(newVariable(quote(section), section.type, span, "local", dimensions), section.span);
  const { subscripts, shape } = checkSubscripts(namespace, array, dimensions, source);
  return { ...partOfSection(section, subscripts, shape), span };
}

function checkSubscripts(
  namespace: Namespace,
  base: Designator,
  dimensions: readonly Dimension[],
  source: syntax.Application,
): Subscripted {
  if (source.arguments.length !== dimensions.length) {
    fail(subscriptCount(source.span, quote(base), dimensions.length, source.arguments.length));
  }
  const subscripts = source.arguments.map(({ keyword, value, span }, k) => {
    if (keyword || value.kind === "alternateReturn") fail(invalidDesignator(span, quote({ span }), "is no subscript"));
    if (value.kind === "triplet" && !value.last && dimensions[k].kind === "assumedSize") {
      fail(assumedSizeAsWhole(span, quote(base)));
    }
    return checkSubscript(namespace, value);
  });
  const own = subscripts.flatMap((subscript, k) =>
    subscript.kind === "triplet" ? [tripletRange(subscript, dimensions[k]).count] : subscript.shape,
  );
  const outer = base.kind === "component" ? base.base.shape : [];
  if (own.length > 0) requireOneArrayPart(base, source);
  const shape = own.length > 0 ? own : outer;
  const designator: Subscripted = { kind: "subscripted", type: base.type, shape, span: source.span, base, subscripts };
  checkConstantSubscripts(namespace, designator, source);
  return designator;
}

export function checkSubscript(namespace: Namespace, source: syntax.Expression | syntax.Triplet): Subscript {
  if (source.kind === "triplet") return checkTriplet(namespace, source);
  const value = checkValue(namespace, source);
  // gfortran truncates a REAL subscript, and old programs have them.
  if (value.type.category === "real" && value.shape.length === 0) {
    namespace.world.report(realSubscript(value.span, quote(value)));
  } else requireCategory(value, "integer");
  if (value.shape.length > 1) fail(wrongRank(value.span, quote(value), value.shape.length, "a scalar or a vector"));
  return convert(value, INTEGER);
}

function checkTriplet(namespace: Namespace, source: syntax.Triplet): Triplet {
  const [first, last, stride] = [source.first, source.last, source.stride].map(
    (part) => part && checkIndex(namespace, part),
  );
  return { kind: "triplet", first, last, stride: stride && requireStride(stride) };
}

export function requireStride(stride: Expression): Expression {
  const [value] = constantOf(stride)?.values ?? [];
  return value === 0 || value === 0n ? fail(zeroStride(stride.span)) : stride;
}
