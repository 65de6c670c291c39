// Checks that entries of the table share. Each throws a CompileError that names the argument.
import { CompileError } from "../../diagnostics/diagnostic.ts";
import {
  intrinsicArgument,
  intrinsicArgumentShape,
  intrinsicArgumentValue,
} from "../../diagnostics/messages/intrinsics.ts";
import { integerOf } from "../constants/index.ts";
import type { Allocation, Expression, Shape, Type } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import type { BoundCall } from "./intrinsic.ts";

export function alternatives(choices: readonly (string | number)[]): string {
  return choices.length === 1 ? `${choices[0]}` : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

export function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  return `an array of shape (${shape.map((extent) => extent ?? ":").join(",")})`;
}

export function refuse(call: BoundCall, keyword: string, wanted: string): never {
  throw new CompileError(intrinsicArgument(call.required(keyword).span, call.name, keyword, wanted));
}

export function wrongValue(call: BoundCall, keyword: string, wanted: string, found: string | number): never {
  throw new CompileError(intrinsicArgumentValue(call.required(keyword).span, call.name, keyword, wanted, `${found}`));
}

export function wrongShape(call: BoundCall, keyword: string, wanted: string): never {
  const { span, shape } = call.required(keyword);
  throw new CompileError(intrinsicArgumentShape(span, call.name, keyword, wanted, describeShape(shape)));
}

/** The value of an integer argument, if it is present and constant. It must then lie within the limits. */
export function within(call: BoundCall, keyword: string, lowest: number, highest?: number): number | undefined {
  const argument = call.optional(keyword);
  const value = argument && integerOf(argument);
  if (value === undefined || (value >= lowest && value <= (highest ?? value))) return value;
  const range = lowest === highest ? `${lowest}` : `from ${lowest} to ${highest}`;
  return wrongValue(call, keyword, highest === undefined ? `at least ${lowest}` : range, value);
}

/** The argument, if present, has the shape. The result has every extent that either of them knows. */
export function requireShape(call: BoundCall, keyword: string, shape: Shape): Shape {
  const found = call.optional(keyword)?.shape ?? shape;
  const differs = (extent: number | undefined, k: number): boolean => (extent ?? found[k]) !== (found[k] ?? extent);
  if (found.length !== shape.length || shape.some(differs)) wrongShape(call, keyword, describeShape(shape));
  return shape.map((extent, k) => extent ?? found[k]);
}

/** Like `requireShape`, but a scalar conforms to anything. */
export function conform(call: BoundCall, keyword: string, shape: Shape): Shape {
  return call.optional(keyword)?.shape.length === 0 ? shape : requireShape(call, keyword, shape);
}

/** Of the arguments of an elemental intrinsic. */
export function commonShape(call: BoundCall): Shape {
  let common: Shape = [];
  for (const { parameter, value } of call.present()) {
    common = common.length === 0 ? value.shape : conform(call, parameter.keyword, common);
  }
  return common;
}

export function requireLength(call: BoundCall, keyword: string, length: number | undefined): void {
  const argument = call.optional(keyword);
  const found = argument && lengthOf(argument.type);
  if (length === undefined || found === undefined || found === length) return;
  wrongValue(call, keyword, `of length ${length}`, `of length ${found}`);
}

/** The value of the KIND argument, if there is one. */
export function chosenKind<Kind extends number>(call: BoundCall, kinds: readonly Kind[]): Kind | undefined {
  const argument = call.optional("kind");
  if (!argument) return undefined;
  const value = integerOf(argument) ?? refuse(call, "kind", "a constant");
  return kinds.find((kind) => kind === value) ?? wrongValue(call, "kind", alternatives(kinds), value);
}

export function integerOfChosenKind(call: BoundCall): Type {
  return { category: "integer", kind: chosenKind(call, [1, 2, 4, 8] as const) ?? 4 };
}

export function allocationOf(expression: Expression): Allocation {
  if (expression.kind === "variable") return expression.variable.allocation;
  if (expression.kind === "component") return expression.component.allocation;
  if (expression.kind === "intrinsic" && expression.name === "null") return "pointer";
  if (expression.kind !== "call") return "plain";
  const signature = expression.callee.kind === "procedure" ? expression.callee : expression.callee.signature;
  return signature?.result?.allocation === "pointer" ? "pointer" : "plain";
}

export function isAssumedSize(expression: Expression): boolean {
  return expression.kind === "variable" && expression.variable.dimensions.at(-1)?.kind === "assumedSize";
}

export function mayBeAbsent(expression: Expression): boolean {
  return expression.kind === "variable" && expression.variable.optional === true;
}
