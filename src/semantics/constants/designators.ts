// Parts of named constants: elements, sections, components and substrings.

import type { ComponentReference, Constant, Expression, Subscript, Subscripted, Substring } from "../tree/index.ts";
import { holderOf } from "../walk.ts";
import type { Evaluator } from "./evaluator.ts";
import { allDefined, componentsOf, constantFor, elementAt, tabulate } from "./values.ts";

/** Takes the same part of the component from each element of its parent. At most one of the two is an array. */
function fromEachElement(
  whole: Expression,
  { base, component }: ComponentReference,
  evaluator: Evaluator,
  select: (component: Constant) => Constant | undefined,
): Constant | undefined {
  const parent = evaluator.constant(base);
  if (!parent || base.type.category !== "derived") return undefined;
  const position = base.type.definition.components.indexOf(component);
  const parts = parent.values.map((structure) => {
    const value = componentsOf(structure)[position];
    return value ? select(value) : undefined;
  });
  if (parent.shape.length === 0) return parts[0];
  const values = parts.map((part) => part?.values[0]);
  return constantFor(whole, parent.shape, values);
}

export function componentValue(reference: ComponentReference, evaluator: Evaluator): Constant | undefined {
  return fromEachElement(reference, reference, evaluator, (component) => component);
}

export function sectionValue(section: Subscripted, evaluator: Evaluator): Constant | undefined {
  const { base } = section;
  const select = (array: Constant): Constant | undefined => selectFrom(array, section, evaluator);
  if (base.kind === "component") return fromEachElement(section, base, evaluator, select);
  const array = evaluator.constant(base);
  return array && select(array);
}

function selectFrom(array: Constant, section: Subscripted, evaluator: Evaluator): Constant | undefined {
  const dimensions = holderOf(section.base)?.dimensions ?? [];
  const chosen = section.subscripts.map((subscript, k) => {
    const dimension = dimensions.at(k);
    const lower = dimension && "lower" in dimension ? evaluator.integer(dimension.lower) : 1;
    return lower === undefined ? undefined : offsetsOf(subscript, lower, array.shape[k], evaluator);
  });
  if (!allDefined(chosen)) return undefined;
  const counts = chosen.map((offsets) => offsets.length);
  const selected = tabulate(section, counts, (subscripts) => {
    const offsets = subscripts.map((subscript, k) => chosen[k][subscript]);
    return offsets.every((offset, k) => offset >= 0 && offset < array.shape[k]) ? elementAt(array, offsets) : undefined;
  });
  const spans = section.subscripts.map((subscript) => subscript.kind === "triplet" || subscript.shape.length > 0);
  return selected && { ...selected, shape: counts.filter((_, k) => spans[k]) };
}

/** The positions that a subscript picks in its dimension, from 0. */
function offsetsOf(subscript: Subscript, lower: number, extent: number, evaluator: Evaluator): number[] | undefined {
  if (subscript.kind !== "triplet") return evaluator.constant(subscript)?.values.map((value) => Number(value) - lower);
  const first = subscript.first ? evaluator.integer(subscript.first) : lower;
  const last = subscript.last ? evaluator.integer(subscript.last) : lower + extent - 1;
  const stride = subscript.stride ? evaluator.integer(subscript.stride) : 1;
  if (first === undefined || last === undefined || !stride) return undefined;
  const length = Math.max(0, Math.floor((last - first) / stride) + 1);
  return length > extent ? undefined : Array.from({ length }, (_, k) => first - lower + k * stride);
}

export function substringValue(substring: Substring, evaluator: Evaluator): Constant | undefined {
  const parent = evaluator.constant(substring.base);
  const first = parent && (substring.first ? evaluator.integer(substring.first) : 1);
  if (!parent || first === undefined) return undefined;
  const values = parent.values.map(String).map((text) => {
    const last = substring.last ? evaluator.integer(substring.last) : text.length;
    if (last === undefined) return undefined;
    if (last < first) return "";
    return first >= 1 && last <= text.length ? text.slice(first - 1, last) : undefined;
  });
  return constantFor(substring, parent.shape, values);
}
