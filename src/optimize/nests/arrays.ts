// The arrays that a nest declares: its own, and the dummies of its callees, which are views of their actuals.

import type { Declare } from "../../normalize/tree.ts";
import {
  binary,
  element,
  INTEGER,
  integerLiteral,
  intrinsic,
  newVariable,
  reference,
  sameType,
} from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { Designator, Expression, Subscript, Type, Variable } from "../../semantics/tree/index.ts";
import { isDesignator, rootOf } from "../../semantics/walk.ts";
import type { NestDimension, NestStatement, Scratch, View } from "../../spmd/nest.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { dimensionsOf } from "../../symbolic/bounds.ts";
import { designatorOf, pinned, translated } from "./expressions.ts";
import { isMapped } from "./mapped.ts";
import { giveUp, held, type Place } from "./outline.ts";
import { assignDefaults, hasDefaults, holdsOnlyNumbers } from "./structures.ts";

export interface ArrayActual {
  /** Its first element. */
  readonly start: Designator;
  readonly axes: readonly Omit<Required<NestDimension>, "lower">[];
  readonly isContiguous: boolean;
}

interface Run {
  readonly first: Expression;
  readonly last: Expression;
  readonly stride: Expression;
}

/** A whole array, a section, or the element that starts a sequence. */
export function arrayActual(actual: Expression, dummy: Variable, place: Place): ArrayActual {
  const agrees = sameType(actual.type, dummy.type) || (isNumberOrLogical(actual.type) && isNumberOrLogical(dummy.type));
  if (!isDesignator(actual) || !agrees || (actual.shape.length === 0 && actual.kind !== "subscripted"))
    return giveUp("this argument for an array");
  if (isMapped(actual, place) || place.outline.operands.has(rootOf(actual) as Variable)) giveUp("a mapped array");
  if (actual.shape.length === 0)
    return { start: pinned(designatorOf(actual, place) as Designator, place), axes: [], isContiguous: true };
  const whole = pinned(designatorOf(actual.kind === "subscripted" ? actual.base : actual, place) as Designator, place);
  const isPacked = whole.kind !== "variable" || place.outline.packed.has(whole.variable);
  if (actual.kind === "subscripted") return sectionOf(whole, actual.subscripts, isPacked, place);
  const step = integerLiteral(1, actual.span);
  const bounds = dimensionsOf(whole).map((_, axis) => boundsOf(whole, axis, place));
  return {
    start: element(
      whole,
      bounds.map(({ lower }) => lower),
    ),
    axes: bounds.map(({ extent }, axis) => ({ extent, along: { axis, step } })),
    isContiguous: isPacked,
  };
}

/** They are literals where the nest knows them. */
export function boundsOf(
  whole: Designator,
  axis: number,
  { outline }: Place,
): { lower: Expression; extent: Expression } {
  const { span } = whole;
  const dimension = dimensionsOf(whole)[axis];
  const declared =
    dimension.kind === "explicit"
      ? { lower: dimension.lower, extent: extentBetween(dimension.lower, dimension.upper) }
      : undefined;
  const given = (whole.kind === "variable" && outline.dimensions.get(whole.variable)?.[axis]) || declared;
  const [lower, extent] = (["lower", "extent"] as const).map((name) => {
    const known = given?.[name] && integerOf(given[name]);
    return known === undefined
      ? intrinsic(name, INTEGER, span, whole, integerLiteral(axis + 1, span))
      : integerLiteral(known, span);
  });
  return { lower, extent };
}

function sectionOf(whole: Designator, subscripts: readonly Subscript[], isPacked: boolean, place: Place): ArrayActual {
  if (whole.kind !== "variable") return giveUp("a section of a component");
  const { origin } = place;
  const now = (part: Expression | undefined): Expression =>
    held(translated(part ?? giveUp("an omitted bound"), place), "bound", place);
  const runs = subscripts.map((each): Run | Expression =>
    each.kind === "triplet" ? { first: now(each.first), last: now(each.last), stride: now(each.stride) } : now(each),
  );
  const axes = runs.flatMap((run, axis) =>
    "stride" in run ? { extent: held(countOf(run), "count", place), along: { axis, step: run.stride } } : [],
  );
  const checks = runs.flatMap((run, axis) => {
    const count = axes.find(({ along }) => along.axis === axis)?.extent;
    const ends = "stride" in run ? [run.first, lastOf(run, count as Expression)] : [run];
    return ends.map(
      (subscript): NestStatement => ({ kind: "boundCheck", origin, array: whole.variable, axis, subscript }),
    );
  });
  const condition = axes
    .map(({ extent }) => binary(">", extent, integerLiteral(0, origin.span)))
    .reduce((left, right) => binary("and", left, right));
  place.code.push({ kind: "if", origin, condition, body: checks, otherwise: [] });
  const [{ along }] = axes;
  return {
    start: element(
      whole,
      runs.map((run) => ("stride" in run ? run.first : run)),
    ),
    axes,
    isContiguous: isPacked && axes.length === 1 && along.axis === 0 && integerOf(along.step) === 1,
  };
}

function atLeastZero(value: Expression): Expression {
  const known = integerOf(value);
  if (known !== undefined) return integerLiteral(Math.max(0, known), value.span);
  return intrinsic("max", INTEGER, value.span, value, integerLiteral(0, value.span));
}

function extentBetween(lower: Expression, upper: Expression): Expression {
  return atLeastZero(binary("+", binary("-", upper, lower), integerLiteral(1, lower.span)));
}

function countOf({ first, last, stride }: Run): Expression {
  return atLeastZero(binary("/", binary("+", binary("-", last, first), stride), stride));
}

function lastOf({ first, stride }: Run, count: Expression): Expression {
  return binary("+", first, binary("*", binary("-", count, integerLiteral(1, count.span)), stride));
}

function declaredDimensions({ layout }: Declare, place: Place): NestDimension[] {
  return layout.bounds.map((bounds) => {
    const lower = translated(bounds.lower, place);
    const isAssumed = bounds.upper.kind === "intrinsic" && bounds.upper.name === "assumed";
    return { lower, extent: isAssumed ? undefined : extentBetween(lower, translated(bounds.upper, place)) };
  });
}

function declareArray(variable: Variable, isPacked: boolean, { outline }: Place): Variable {
  const array = newVariable(variable.name, variable.type, variable.span, "local", variable.dimensions);
  outline.names.set(variable, reference(array));
  if (isPacked) outline.packed.add(array);
  return array;
}

export function associateArray(dummy: Variable, declaration: Declare, actual: ArrayActual, place: Place): void {
  const { start, axes, isContiguous } = actual;
  const takesShape = dummy.dimensions[0].kind === "assumedShape";
  if (takesShape ? axes.length !== dummy.dimensions.length : !isContiguous) giveUp("an argument that needs a copy");
  const dimensions = takesShape
    ? axes.map((axis, n) => ({ ...axis, lower: translated(declaration.layout.bounds[n].lower, place) }))
    : declaredDimensions(declaration, place);
  const array = declareArray(dummy, isContiguous, place);
  declare({ kind: "view", origin: place.origin, array, start, dimensions }, place);
}

export function allocateScratch(variable: Variable, declaration: Declare, place: Place): void {
  const { type } = variable;
  if (!holdsOnlyNumbers(type) || (hasDefaults(type) && variable.dimensions.length > 0))
    giveUp("a local variable of this type");
  const dimensions = declaredDimensions(declaration, place);
  const zeroed = !place.outline.survey.program.temporaries.has(variable);
  const array = declareArray(variable, true, place);
  declare({ kind: "scratch", origin: place.origin, array, dimensions, zeroed }, place);
  if (hasDefaults(type)) assignDefaults(reference(array), place);
}

/** An array that has no name in the source, with lower bounds of 1. */
function newArray(name: string, type: Type, rank: number, { origin: { span } }: Place): Variable {
  const dimension = { kind: "assumedShape", lower: integerLiteral(1, span) } as const;
  return newVariable(
    name,
    type,
    span,
    "local",
    Array.from({ length: rank }, () => dimension),
  );
}

export function newScratch(name: string, type: Type, extents: readonly Expression[], place: Place): Designator {
  const { outline, origin } = place;
  if (!holdsOnlyNumbers(type)) giveUp("a temporary of this type");
  const array = newArray(name, type, extents.length, place);
  const dimensions = extents.map((extent) => ({ lower: integerLiteral(1, origin.span), extent }));
  outline.packed.add(array);
  declare({ kind: "scratch", origin, array, dimensions, zeroed: false }, place);
  return reference(array);
}

/** An array or a section of the source, under a new name. */
export function countedFromOne(source: Expression, place: Place): Designator {
  const { outline, origin } = place;
  const array = newArray("section", source.type, source.shape.length, place);
  const { start, axes, isContiguous } = arrayActual(source, array, place);
  const dimensions = axes.map((axis) => ({ ...axis, lower: integerLiteral(1, origin.span) }));
  if (isContiguous) outline.packed.add(array);
  declare({ kind: "view", origin, array, start, dimensions }, place);
  return reference(array);
}

export function extentOf(array: Designator, axis: number, place: Place): Expression {
  return held(boundsOf(array, axis, place).extent, "extent", place);
}

function declare(statement: View | Scratch, { outline, code }: Place): void {
  outline.dimensions.set(statement.array, statement.dimensions);
  code.push(statement);
}
