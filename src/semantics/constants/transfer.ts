// TRANSFER of a constant: to a string of bytes, and back as another type.

import { decoded, encoded } from "../intrinsics/formulas/conversions.ts";
import { operand } from "../intrinsics/formulas/formula.ts";
import { alignmentOf, alignUp, bytesOf, layoutOf } from "../layout.ts";
import type { Constant, IntrinsicCall, ScalarValue, Type } from "../tree/index.ts";
import { componentShape } from "../types.ts";
import type { Evaluator } from "./evaluator.ts";
import { interpret } from "./interpret.ts";
import { componentsOf, constantFor, elementCount, LARGEST_CONSTANT } from "./values.ts";

export function transferValue(call: IntrinsicCall, evaluator: Evaluator): Constant | undefined {
  const [source, , size] = call.arguments;
  const constant = source && evaluator.constant(source);
  const elementBytes = bytesOf(call.type);
  if (!constant || bytesOf(constant.type) === undefined || elementBytes === undefined) return undefined;
  const bytes = encodeAll(constant);
  const enough = call.shape.length === 0 ? 1 : Math.ceil(bytes.length / Math.max(1, elementBytes));
  const count = size ? evaluator.integer(size) : enough;
  if (count === undefined || count < 0 || count > LARGEST_CONSTANT) return undefined;
  return constantFor(call, call.shape.length === 0 ? [] : [count], decodeAll(bytes, call.type, count));
}

function encodeAll({ type, values }: Constant): string {
  return values.map((value) => encode(value, type)).join("");
}

function encode(value: ScalarValue, type: Type): string {
  if (type.category !== "derived") return String(interpret(encoded(operand(0), type), [value]));
  const pad = (bytes: string, next: Type): string => bytes.padEnd(alignUp(bytes.length, alignmentOf(next)), "\0");
  const append = (bytes: string, part: Constant | null): string =>
    part ? pad(bytes, part.type) + encodeAll(part) : bytes;
  return pad(componentsOf(value).reduce(append, ""), type);
}

function decodeAll(bytes: string, type: Type, count: number): ScalarValue[] {
  const size = bytesOf(type) ?? 0;
  return Array.from({ length: count }, (_, k) => decode(bytes.slice(k * size, (k + 1) * size), type, size));
}

function decode(bytes: string, type: Type, size: number): ScalarValue {
  if (type.category !== "derived") return interpret(decoded(operand(0), type, operand(1)), [bytes, " ".repeat(size)]);
  const { offsets } = layoutOf(type.definition);
  const components = type.definition.components.map((component, n): Constant => {
    const shape = componentShape(component);
    const values = decodeAll(bytes.slice(offsets[n]), component.type, elementCount(shape));
    return { type: component.type, shape, values };
  });
  return { components };
}
