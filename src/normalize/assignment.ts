// Assignment of scalars and arrays, on its own or inside a FORALL.
import { INTEGER, intrinsic, newVariable, reference } from "../semantics/build.ts";
import type {
  Bounds,
  Designator,
  Dimension,
  Expression,
  Variable,
  VariableReference,
} from "../semantics/tree/index.ts";
import { childrenOf, hasDeferredLength, isDesignator, someSubexpression } from "../semantics/walk.ts";
import { dimensionsOf, upperOf } from "../symbolic/bounds.ts";
import { sameExpression } from "../symbolic/equality.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, conform, elementLength, indicesOver } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { designator, designatorValue, isWholeArray } from "./designators.ts";
import { arrayValue, isElemental, scalar } from "./expressions.ts";
import { boundsOfValue } from "./inquiries.ts";
import { layoutExpression } from "./layouts.ts";
import { areSiblings, mayChange } from "./overlap.ts";
import { pathOf, selectorsOf } from "./references.ts";
import { extended, iteration, levelOf, ONCE, type Space } from "./space.ts";
import { assignment, type Commit, storeOver } from "./store.ts";
import { materialize } from "./temporaries.ts";

export function assign(target: Designator, value: Expression, builder: Builder): void {
  if (isAllocatable(target) && hasDeferredLength(target)) assignWithLength(target, value, builder);
  else if (target.shape.length === 0) {
    const store = { value: scalar(value, builder), target: designator(target, builder) };
    if (isAllocatable(target)) allocateOnAssignment(store.target, [], builder);
    assignment(store, builder);
  } else if (isAllocatable(target) && value.shape.length > 0 && !sharesShape(value, target))
    assignAllocating(target, value, builder);
  else assignArray(target, arrayValue(value, builder), ONCE, builder, builder, assignment);
}

export function assignInForall(
  target: Designator,
  value: Expression,
  space: Space,
  outer: Builder,
  commit: Commit,
): void {
  if (target.shape.length === 0) {
    storeOver(space, outer, (inner) => ({ value: scalar(value, inner), target: designator(target, inner) }), commit);
    return;
  }
  const level = levelOf(space, outer);
  const from = arrayValue(value, level);
  designatorValue(target, level);
  if (level.statements.length === 0) assignArray(target, from, space, level, outer, commit);
  else assignPerIteration(target, value, space, outer, commit);
}

/** The dimensions of the target become further indices of the loop. */
function assignArray(
  target: Designator,
  from: ArrayValue,
  space: Space,
  level: Builder,
  outer: Builder,
  commit: Commit,
): void {
  const to = designatorValue(target, level);
  if (from.extents.length > 0) conform(to, from, level);
  const { indices, positions } = indicesOver(to, level);
  const build = (inner: Builder) => ({
    value: from.at(positions, inner),
    target: to.at(positions, inner) as Designator,
  });
  storeOver(extended(space, indices, outer), outer, build, commit);
}

/**
 * Each iteration must first compute some array of its own, such as the result of a function. If the
 * statement also reads its target, it stores into a copy, which then replaces the original.
 */
function assignPerIteration(target: Designator, value: Expression, space: Space, outer: Builder, commit: Commit): void {
  const original = arrayAround(target);
  const reads = (expression: Expression): boolean =>
    mayRead(expression, (variable) => mayChange(target, variable), outer);
  const isEndangered = space.mask || [value, ...selectorsOf(target)].some(reads);
  const copy = original && isEndangered ? copyOf(original, outer) : undefined;
  const body = iteration(space, outer, (inner) => {
    const to = designatorValue(original && copy ? replacing(target, original, copy) : target, inner);
    const from = arrayValue(value, inner);
    const { indices, positions } = indicesOver(to, inner);
    const element = levelOf({ indices }, inner);
    commit({ value: from.at(positions, element), target: to.at(positions, element) as Designator }, element);
    inner.add({ kind: "parallel", indices, home: undefined, body: element.finish() });
  });
  outer.add({ kind: "parallel", indices: space.indices, home: undefined, body });
  if (original && copy) assignArray(original, arrayValue(copy, outer), ONCE, outer, outer, assignment);
}

function mayRead(expression: Expression, test: (variable: Variable) => boolean, { context }: Builder): boolean {
  return someSubexpression(expression, (part) =>
    part.kind === "call" ? context.usage.touches(part.callee, test) : part.kind === "variable" && test(part.variable),
  );
}

/** The first whole array along a designator, as `s%a` is in `s%a(i,:)`. */
function arrayAround(target: Designator): Designator | undefined {
  const array = pathOf(target).find((step) => dimensionsOf(step).length > 0);
  return array && { ...array, shape: dimensionsOf(array).map(() => undefined) };
}

function copyOf(array: Designator, builder: Builder): VariableReference {
  const { span, type } = array;
  const bounds = boundsOfValue(array, builder).map((each) => ({
    lower: each.lower.toExpression(span),
    upper: upperOf(each).toExpression(span),
  }));
  const dimensions = bounds.map((each): Dimension => ({ kind: "explicit", ...each }));
  const copy = builder.adopt(newVariable("copy", type, span, "local", dimensions));
  const source = arrayValue(array, builder);
  const length = elementLength(array, source, builder);
  builder.add({ kind: "declare", symbol: copy, layout: { kind: "replicated", bounds }, length });
  assignArray(reference(copy), source, ONCE, builder, builder, assignment);
  return reference(copy);
}

function replacing(designator: Designator, original: Designator, copy: VariableReference): Designator {
  if (designator.kind === "variable" || sameExpression(designator, original)) return copy;
  return { ...designator, base: replacing(designator.base as Designator, original, copy) };
}

function isAllocatable(target: Designator): boolean {
  if (target.kind === "variable") return target.variable.allocation === "allocatable";
  return target.kind === "component" && target.component.allocation === "allocatable";
}

/** In `a = a + b` the shape cannot change. */
export function sharesShape(value: Expression, target: Designator): boolean {
  return (
    sameExpression(value, target) ||
    (isElemental(value) && childrenOf(value).some((child) => sharesShape(child, target)))
  );
}

/** The target takes the length of the value, which is computed first since it may read the target. */
function assignWithLength(target: Designator, value: Expression, builder: Builder): void {
  if (value.shape.length > 0) {
    assignAllocating(target, value, builder);
    return;
  }
  const { span } = target;
  const text = builder.define("text", scalar(value, builder));
  const object = designator(target, builder);
  const bounds = target.shape.length > 0 ? boundsOfValue(target, builder) : [];
  const kept = bounds.map((each) => ({
    lower: each.lower.toExpression(span),
    upper: upperOf(each).toExpression(span),
  }));
  allocateOnAssignment(object, kept, builder, intrinsic("len", INTEGER, span, text));
  if (kept.length === 0) assignment({ target: object, value: text }, builder);
  else assignArray(target, arrayValue(text, builder), ONCE, builder, builder, assignment);
}

function assignAllocating(target: Designator, value: Expression, builder: Builder): void {
  const { span } = target;
  // Whatever reads the target must do so before it is deallocated.
  const from = arrayValue(mentionsTarget(value, target) ? materialize(value, builder, false) : value, builder);
  const lowers = isWholeArray(value)
    ? boundsOfValue(value, builder).map(({ lower }) => lower)
    : from.extents.map(() => Polynomial.ONE);
  const bounds = from.extents.map((extent, n) => ({
    lower: lowers[n].toExpression(span),
    upper: upperOf({ lower: lowers[n], extent }).toExpression(span),
  }));
  const length = hasDeferredLength(target) ? elementLength(value, from, builder) : undefined;
  allocateOnAssignment(designator(target, builder), bounds, builder, length);
  assignArray(target, from, ONCE, builder, builder, assignment);
}

function mentionsTarget(expression: Expression, target: Designator): boolean {
  if (expression.kind === "variable") return mayChange(target, expression.variable);
  const parts =
    isDesignator(expression) && areSiblings(expression, target) ? selectorsOf(expression) : childrenOf(expression);
  return parts.some((part) => mentionsTarget(part, target));
}

function allocateOnAssignment(
  object: Designator,
  bounds: readonly Bounds[],
  builder: Builder,
  length?: Expression,
): void {
  const mapping = object.kind === "variable" ? builder.context.mappings.get(object.variable) : undefined;
  builder.add({
    kind: "allocation",
    objects: [{ object, layout: layoutExpression(mapping, bounds, builder), length }],
    onAssignment: true,
  });
}
