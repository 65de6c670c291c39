// Checks each argument against its parameter, and converts those that the table says to.
import { CompileError } from "../../diagnostics/diagnostic.ts";
import { intrinsicArgumentShape, intrinsicArgumentType } from "../../diagnostics/messages/intrinsics.ts";
import { convert, INTEGER, intrinsic, LOGICAL, sameType, typeName } from "../build.ts";
import type { Expression, Type } from "../tree/index.ts";
import { HIGHEST_RANK, isNumeric, kindOf } from "../types.ts";
import { isDesignator, rootOf } from "../walk.ts";
import { BoundCall, type Parameter } from "./intrinsic.ts";
import { alternatives, describeShape, mayBeAbsent, refuse } from "./requirements.ts";

export function checkArguments(call: BoundCall): BoundCall {
  for (const { parameter, value } of call.present()) {
    checkType(call, parameter, value);
    checkRank(call, parameter, value);
    if (parameter.intent && parameter.intent !== "in") checkDefinable(call, parameter, value);
  }
  const common = commonType(call);
  const converted = call.values.map((value, k) => {
    if (!value) return undefined;
    const parameter = call.parameters[k];
    const agreed = mustAgree(parameter) ? common : undefined;
    const type = parameter.treatment === "count" ? INTEGER : (agreed ?? value.type);
    return parameter.fallback && mayBeAbsent(value)
      ? ifPresent(value, type, parameter.fallback(call))
      : convert(value, type);
  });
  return new BoundCall(call.name, call.span, call.parameters, converted);
}

function ifPresent(dummy: Expression, type: Type, fallback: Expression): Expression {
  const { span } = dummy;
  const present = intrinsic("present", LOGICAL, span, dummy);
  const shape = dummy.shape.length > 0 ? dummy.shape : fallback.shape;
  return { ...intrinsic("merge", type, span, convert(dummy, type), convert(fallback, type), present), shape };
}

function wrongType(call: BoundCall, keyword: string, wanted: string, hint?: string): never {
  const { span, type } = call.required(keyword);
  throw new CompileError(intrinsicArgumentType(span, call.name, keyword, wanted, typeName(type), hint));
}

function checkType(call: BoundCall, { keyword, categories, kind, treatment }: Parameter, { type }: Expression): void {
  if (treatment === "matches" && !sameType(type, call.first.type)) {
    wrongType(call, keyword, `${typeName(call.first.type)} like ${call.parameters[0].keyword.toUpperCase()}`);
  }
  if (categories.includes(type.category) && (kind === undefined || kind === kindOf(type))) return;
  const names = categories.map((category) => category.toUpperCase() + (kind === undefined ? "" : `(${kind})`));
  const convertible = isNumeric(type) && categories.includes("real");
  const hint = convertible ? `convert it with ${kind === 8 ? "DBLE" : "REAL"}(...)` : undefined;
  wrongType(call, keyword, alternatives(names), hint);
}

function checkRank(call: BoundCall, { keyword, ranks }: Parameter, { shape, span }: Expression): void {
  if (shape.length >= ranks[0] && shape.length <= ranks[1]) return;
  throw new CompileError(intrinsicArgumentShape(span, call.name, keyword, describeRanks(ranks), describeShape(shape)));
}

function describeRanks([lowest, highest]: Parameter["ranks"]): string {
  if (highest === 0) return "a scalar";
  if (lowest === 1 && highest === HIGHEST_RANK) return "an array";
  return lowest === highest ? `an array of rank ${lowest}` : `of rank ${lowest} to ${highest}`;
}

function checkDefinable(call: BoundCall, { keyword }: Parameter, value: Expression): void {
  const root = isDesignator(value) ? rootOf(value) : undefined;
  if (!root || root.role === "constant") refuse(call, keyword, "a variable, since the call defines it");
  if (root.intent === "in" && !passesPointer(value)) refuse(call, keyword, "definable, but it is INTENT(IN)");
}

/** INTENT(IN) does not protect what a pointer points at. */
function passesPointer(part: Expression): boolean {
  if (part.kind === "variable") return part.variable.allocation === "pointer";
  if (part.kind === "component" && part.component.allocation === "pointer") return true;
  return "base" in part && passesPointer(part.base);
}

function mustAgree({ treatment }: Parameter): boolean {
  return treatment === "agrees" || treatment === "promotes";
}

function commonType(call: BoundCall): Type | undefined {
  const [first, ...others] = call.present().filter(({ parameter }) => mustAgree(parameter));
  return others.reduce((common, { parameter, value: { type } }) => {
    const mixes = parameter.treatment === "promotes" && isNumeric(common);
    if (type.category === common.category || (mixes && isNumeric(type))) return wider(common, type);
    const wanted = mixes ? "numeric" : common.category.toUpperCase();
    return wrongType(call, parameter.keyword, `${wanted} like ${first.parameter.keyword.toUpperCase()}`);
  }, first?.value.type);
}

function wider(a: Type, b: Type): Type {
  if (a.category === b.category) return kindOf(b) > kindOf(a) ? b : a;
  if (a.category === "integer" || b.category === "integer") return a.category === "integer" ? b : a;
  return { category: "complex", kind: kindOf(a) === 8 || kindOf(b) === 8 ? 8 : 4 };
}
