// Array and structure constructors.
import { fitString } from "../../../runtime/fortran/numeric/index.ts";
import type {
  ArrayConstructor,
  Component,
  Constant,
  Expression,
  ImpliedDo,
  ScalarValue,
  StructureConstructor,
  Type,
} from "../tree/index.ts";
import { componentShape, lengthOf } from "../types.ts";
import type { Evaluator } from "./evaluator.ts";
import { allDefined, constantFor, elementCount, integerValue, LARGEST_CONSTANT } from "./values.ts";

function fitToLength(type: Type, values: readonly ScalarValue[]): readonly ScalarValue[] {
  const length = lengthOf(type);
  return length === undefined ? values : values.map((value) => fitString(String(value), length));
}

export function arrayConstructorValue(array: ArrayConstructor, evaluator: Evaluator): Constant | undefined {
  const values: ScalarValue[] = [];
  let steps = 0;

  function append(item: Expression | ImpliedDo, scope: Evaluator): boolean {
    if (item.kind === "impliedDo") return appendLoop(item, scope);
    const constant = scope.constant(item);
    for (const value of constant?.values ?? []) values.push(value);
    return constant !== undefined && values.length <= LARGEST_CONSTANT;
  }

  function appendLoop(loop: ImpliedDo, scope: Evaluator): boolean {
    const [first, last, stride] = [loop.first, loop.last, loop.stride].map((control) => scope.integer(control));
    if (first === undefined || last === undefined || !stride) return false;
    const trips = Math.max(0, Math.floor((last - first) / stride) + 1);
    steps += trips;
    if (steps > 2 * LARGEST_CONSTANT) return false;
    for (let trip = 0; trip < trips; trip++) {
      const inner = scope.withIndex(loop.index, integerValue(loop.index.type, first + trip * stride));
      if (!loop.items.every((item) => append(item, inner))) return false;
    }
    return true;
  }

  if ((array.shape[0] ?? 0) > LARGEST_CONSTANT) return undefined;
  if (!array.items.every((item) => append(item, evaluator))) return undefined;
  return constantFor(array, [values.length], fitToLength(array.type, values));
}

export function structureConstructorValue(structure: StructureConstructor, evaluator: Evaluator): Constant | undefined {
  if (structure.type.category !== "derived") return undefined;
  const components = structure.type.definition.components.map((component, k) =>
    componentValue(component, structure.values[k], evaluator),
  );
  return allDefined(components) ? constantFor(structure, [], [{ components }]) : undefined;
}

/** Null for a null pointer. A scalar fills an array component. */
function componentValue(
  component: Component,
  given: Expression | undefined,
  evaluator: Evaluator,
): Constant | null | undefined {
  if (!given || (given.kind === "intrinsic" && given.name === "null")) return null;
  const constant = component.allocation === "plain" ? evaluator.constant(given) : undefined;
  if (!constant) return undefined;
  const { type } = component;
  const shape = componentShape(component);
  const values = fitToLength(type, constant.values);
  if (constant.shape.length > 0) return { type, shape, values };
  if (elementCount(shape) > LARGEST_CONSTANT) return undefined;
  return { type, shape, values: new Array<ScalarValue>(elementCount(shape)).fill(values[0]) };
}
