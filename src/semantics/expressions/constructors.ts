// Array and structure constructors.

import type { Span } from "../../diagnostics/diagnostic.ts";
import { missingArgument } from "../../diagnostics/messages/semantics-calls.ts";
import {
  constructorLengths,
  untypedConstructor,
  wrongRank,
  wrongType,
} from "../../diagnostics/messages/semantics-expressions.ts";
import { repeatedDeclaration, unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { INTEGER, integerLiteral, newVariable, sameType, typeName } from "../build.ts";
import { integerOf } from "../constants/index.ts";
import { checkComponentsVisible } from "../declarations/derived-types.ts";
import { resolveType, typeOutside } from "../declarations/types.ts";
import { expressionOfConstant } from "../declarations/values.ts";
import { fail, quote } from "../errors.ts";
import { arrange, checkActuals, requireData } from "../procedures/actuals.ts";
import { bindVariable, constructIn, type Namespace } from "../scopes/namespace.ts";
import { requireTarget } from "../statements/definable.ts";
import type { Component, DerivedType, Expression, ImpliedDo, LoopIndex, Type } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { requireStride } from "./designators.ts";
import { checkIndex, checkValue, convertForAssignment, requireKnownSize } from "./index.ts";
import { isNull } from "./intrinsic-calls.ts";
import { checkAssignedShape, declaredShape, knownExtent, knownSize } from "./shapes.ts";

type Item = Expression | ImpliedDo;

export function checkArrayConstructor(namespace: Namespace, source: syntax.ArrayConstructor): Expression {
  const { span } = source;
  const declared = source.type && resolveType(namespace, source.type);
  const values: Expression[] = [];
  const checkItem = (scope: Namespace, item: syntax.ListItem): Item => {
    if (item.kind === "impliedDo") {
      const inner = constructIn(scope);
      const { variable: index, ...controls } = checkLoopIndex(scope, inner, item);
      return { kind: "impliedDo", index, ...controls, items: item.items.map((each) => checkItem(inner, each)) };
    }
    const value = checkValue(scope, item);
    values.push(value);
    if (declared) return convertForAssignment("the array constructor", declared, value);
    if (sameType(value.type, values[0].type)) return value;
    return fail(
      wrongType(value.span, quote(value), typeName(value.type), `${typeName(values[0].type)}, like the first item`),
    );
  };
  const items = source.items.map((item) => checkItem(namespace, item));
  if (!declared && values.length === 0) fail(untypedConstructor(span));
  if (declared?.category === "character" && lengthOf(declared) === undefined) {
    fail(unsupportedUsage(span, "an array constructor whose declared length is not constant"));
  }
  return { kind: "arrayConstructor", type: declared ?? itemType(values), shape: [countOf(items)], span, items };
}

function itemType(values: readonly Expression[]): Type {
  const [known, ...others] = values.filter(({ type }) => lengthOf(type) !== undefined);
  const odd = others.find(({ type }) => lengthOf(type) !== lengthOf(known.type));
  if (odd) fail(constructorLengths(odd.span, quote(odd), lengthOf(odd.type) ?? 0, lengthOf(known.type) ?? 0));
  return (known ?? values[0]).type;
}

function countOf(items: readonly Item[]): number | undefined {
  let total = 0;
  for (const item of items) {
    const count = item.kind === "impliedDo" ? countOfLoop(item) : knownSize(item.shape);
    if (count === undefined) return undefined;
    total += count;
  }
  return total;
}

function countOfLoop({ first, last, stride, items }: ImpliedDo): number | undefined {
  const trips = knownExtent(integerOf(first), integerOf(last), integerOf(stride));
  const each = trips === 0 ? 0 : countOf(items);
  return trips === undefined || each === undefined ? undefined : trips * each;
}

/** Declares, in `inner`, the index of a FORALL or of an implied DO. Its controls belong to the scope outside. */
export function checkLoopIndex(
  outer: Namespace,
  inner: Namespace,
  control: syntax.LoopControl,
  declared?: Type,
): LoopIndex {
  const { name, span } = control.variable;
  const [first, last] = [control.first, control.last].map((bound) => checkIndex(outer, bound));
  const stride = control.stride ? requireStride(checkIndex(outer, control.stride)) : integerLiteral(1, span);
  const type = declared ?? typeOutside(outer, control.variable);
  if (type.category !== "integer") fail(wrongType(span, name, typeName(type), "INTEGER"));
  if (inner.entities.has(name)) fail(repeatedDeclaration(span, name, "is an index here"));
  const variable = newVariable(name, INTEGER, span, "index");
  bindVariable(inner, variable, type);
  return { variable, first, last, stride };
}

export function checkStructureConstructor(
  namespace: Namespace,
  definition: DerivedType,
  source: syntax.Application,
): Expression {
  const { span } = source;
  const { name, components } = definition;
  if (source.arguments.length > 0) checkComponentsVisible(namespace, definition, span);
  const given = arrange(name, components, checkActuals(namespace, source.arguments));
  if (!Array.isArray(given)) fail(given);
  const values = components.map((component, k) => {
    const actual = given[k];
    if (actual) return componentValue(component, requireKnownSize(requireData(actual)));
    if (component.initial) return expressionOfConstant(component.initial, span);
    if (component.allocation !== "plain") return undefined;
    return defaultValue(component.type, span) ?? fail(missingArgument(span, name, component.name));
  });
  return { kind: "structureConstructor", type: { category: "derived", definition }, shape: [], span, values };
}

function componentValue(component: Component, value: Expression): Expression | undefined {
  const { name, type, dimensions, allocation } = component;
  if (allocation !== "plain" && isNull(value)) return undefined;
  if (allocation === "pointer") return requireTarget(name, type, dimensions.length, value);
  if (allocation === "allocatable" && value.shape.length === 0 && dimensions.length > 0) {
    fail(wrongRank(value.span, quote(value), 0, `of rank ${dimensions.length}`));
  }
  checkAssignedShape(name, declaredShape(dimensions), value);
  return convertForAssignment(name, type, value);
}

/** The value of a type whose components all have default initialization. */
function defaultValue(type: Type, span: Span): Expression | undefined {
  if (type.category !== "derived") return undefined;
  const { components } = type.definition;
  const values = components.map((component) => {
    if (component.initial) return expressionOfConstant(component.initial, span);
    return component.allocation === "plain" ? defaultValue(component.type, span) : undefined;
  });
  const complete = components.every(({ allocation }, k) => allocation !== "plain" || values[k]);
  return complete ? { kind: "structureConstructor", type, shape: [], span, values } : undefined;
}
