// Inquiries, whose answer can be constant though their argument is not.

import type { Constant, Dimension, Expression, IntrinsicCall, Shape } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { holderOf } from "../walk.ts";
import type { Evaluator } from "./evaluator.ts";
import { constantFor, elementCount, integerValue } from "./values.ts";

type Inquiry = (call: IntrinsicCall, evaluator: Evaluator) => Constant | undefined;
type PerDimension = (array: Expression, evaluator: Evaluator) => Shape;

/** Only a whole array has bounds of its own. Those of a section or an expression start at 1. */
function declaredDimensions(array: Expression): readonly Dimension[] {
  return array.kind === "component" && array.base.shape.length > 0 ? [] : (holderOf(array)?.dimensions ?? []);
}

function extentsOf(array: Expression, evaluator: Evaluator): Shape {
  const dimensions = declaredDimensions(array);
  return array.shape.map((extent, k) => {
    const dimension = dimensions.at(k);
    if (extent !== undefined || !dimension) return extent ?? evaluator.constant(array)?.shape[k];
    if (dimension.kind !== "explicit") return undefined;
    const [lower, upper] = [evaluator.integer(dimension.lower), evaluator.integer(dimension.upper)];
    return lower === undefined || upper === undefined ? undefined : Math.max(0, upper - lower + 1);
  });
}

/** An empty dimension has the bounds 1 and 0, whatever was declared. */
function lowerBoundsOf(array: Expression, evaluator: Evaluator): Shape {
  const dimensions = declaredDimensions(array);
  return extentsOf(array, evaluator).map((extent, k) => {
    const dimension = dimensions.at(k);
    if (!dimension || extent === 0) return 1;
    if (dimension.kind === "deferred") return undefined;
    const lower = evaluator.integer(dimension.lower);
    return lower === 1 || extent !== undefined || dimension.kind === "assumedSize" ? lower : undefined;
  });
}

function upperBoundsOf(array: Expression, evaluator: Evaluator): Shape {
  const extents = extentsOf(array, evaluator);
  return lowerBoundsOf(array, evaluator).map((lower, k) => {
    const extent = extents[k];
    return lower === undefined || extent === undefined ? undefined : lower + extent - 1;
  });
}

/** The list of answers, or the single one if the call is a scalar. */
function answer(call: IntrinsicCall, answers: Shape): Constant | undefined {
  const values = answers.map((each) => (each === undefined ? undefined : integerValue(call.type, each)));
  return constantFor(call, call.shape.length > 0 ? [answers.length] : [], values);
}

function perDimension(answersFor: PerDimension, withoutDim = (answers: Shape): Shape => answers): Inquiry {
  return (call, evaluator) => {
    const [array, dim] = call.arguments;
    if (!array) return undefined;
    const answers = answersFor(array, evaluator);
    return answer(call, dim ? [answers[(evaluator.integer(dim) ?? 0) - 1]] : withoutDim(answers));
  };
}

function length(call: IntrinsicCall, evaluator: Evaluator): Constant | undefined {
  const [text] = call.arguments;
  return text && answer(call, [lengthOf(text.type) ?? lengthOf((evaluator.constant(text) ?? text).type)]);
}

export const INQUIRIES: ReadonlyMap<string, Inquiry> = new Map<string, Inquiry>([
  ["size", perDimension(extentsOf, (extents) => [elementCount(extents)])],
  ["shape", perDimension(extentsOf)],
  ["lbound", perDimension(lowerBoundsOf)],
  ["ubound", perDimension(upperBoundsOf)],
  ["len", length],
  ["number_of_processors", (call, { nodes }) => answer(call, [nodes])],
  ["processors_shape", (call, { nodes }) => answer(call, [nodes])],
]);
