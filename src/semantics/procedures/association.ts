// Checks the actual arguments of a call against the dummies.

import type { Span } from "../../diagnostics/diagnostic.ts";
import {
  argumentMismatch,
  constantForInout,
  externalArgumentCount,
  externalArgumentType,
  keywordWithoutInterface,
  missingArgument,
} from "../../diagnostics/messages/semantics-calls.ts";
import { sameType, typeName, unary } from "../build.ts";
import { fail, quote } from "../errors.ts";
import { variableReference } from "../expressions/designators.ts";
import { requireKnownSize } from "../expressions/index.ts";
import { isNull, isUntypedNull } from "../expressions/intrinsic-calls.ts";
import type { Namespace } from "../scopes/namespace.ts";
import { checkDefinable, isPointerValued } from "../statements/definable.ts";
import type { Arguments, Signature, Variable } from "../tree/index.ts";
import { holderOf, isDesignator, rootOf } from "../walk.ts";
import { type Actual, arrange, describeValue } from "./actuals.ts";

type Dummy = Signature["parameters"][number];

/** For a procedure with an explicit interface. */
export function associate(
  namespace: Namespace,
  callee: string,
  signature: Signature,
  actuals: readonly Actual[],
  span: Span,
): Arguments {
  const arranged = arrange(callee, signature.parameters, actuals);
  if (!Array.isArray(arranged)) fail(arranged);
  return signature.parameters.map((dummy, k) => {
    const actual = arranged[k];
    if (!actual) return dummy.optional ? undefined : fail(missingArgument(span, callee, dummy.name));
    const value = typedFor(dummy, actual.value);
    const wanted = typeFault(dummy, value) ?? formFault(dummy, value, signature.elemental);
    if (wanted) fail(argumentMismatch(actual.span, callee, dummy.name, wanted, describeValue(value)));
    if (dummy.kind === "variable" && value.kind !== "procedureReference" && isChanged(dummy) && !isNull(value)) {
      if (!isDesignator(value)) fail(argumentMismatch(actual.span, callee, dummy.name, "a variable", "an expression"));
      if (dummy.intent === "inout" && rootOf(value)?.role === "constant") {
        namespace.world.report(constantForInout(actual.span, quote(value), dummy.name));
        return unary("parentheses", value);
      }
      checkDefinable(namespace, value, dummy.allocation === "pointer" ? "association" : "value");
    }
    return value;
  });
}

function isChanged({ intent }: Variable): boolean {
  return intent === "out" || intent === "inout";
}

function typedFor(dummy: Dummy, value: Actual["value"]): Actual["value"] {
  if (dummy.kind !== "variable" || value.kind === "procedureReference" || !isUntypedNull(value)) return value;
  const { type, shape } = variableReference(dummy, value.span);
  return { ...value, type, shape };
}

/** What the dummy wants, when the value has another type. */
function typeFault(dummy: Dummy, value: Actual["value"]): string | undefined {
  if (dummy.kind === "dummyProcedure") return value.kind === "procedureReference" ? undefined : "a procedure";
  return value.kind !== "procedureReference" && sameType(dummy.type, value.type) ? undefined : typeName(dummy.type);
}

/** What the dummy wants, when the value has the wrong rank or attributes. */
function formFault(dummy: Dummy, value: Actual["value"], elemental: boolean): string | undefined {
  if (dummy.kind !== "variable" || value.kind === "procedureReference") return undefined;
  if (dummy.allocation === "pointer" && !isPointerValued(value)) return "a POINTER";
  if (dummy.allocation === "allocatable" && holderOf(value)?.allocation !== "allocatable") return "ALLOCATABLE";
  const holder = dummy.allocation === "plain" ? undefined : holderOf(value);
  if (holder && holder.deferredLength !== dummy.deferredLength)
    return dummy.deferredLength ? "declared with LEN=:" : "declared without LEN=:";
  const rank = dummy.dimensions.length;
  if (rank === 0) return value.shape.length === 0 || elemental ? undefined : "a scalar";
  if (takesDescriptor(dummy)) {
    requireKnownSize(value);
    return value.shape.length === rank ? undefined : `of rank ${rank}`;
  }
  // Sequence association: any array will do, or an element that the dummy starts at.
  const startsSequence = value.shape.length > 0 || value.kind === "subscripted" || value.type.category === "character";
  return startsSequence ? undefined : "an array";
}

/** Without an interface anything may be passed, and old programs do. The definition is at hand, so warn of it. */
export function associateBlindly(
  namespace: Namespace,
  callee: string,
  definition: Signature | undefined,
  actuals: readonly Actual[],
  span: Span,
): Arguments {
  const keyword = actuals.find((actual) => actual.keyword);
  if (keyword) fail(keywordWithoutInterface(keyword.span, callee));
  if (!definition) return actuals.map(({ value }) => value);
  const { parameters } = definition;
  if (actuals.length > parameters.length || parameters.slice(actuals.length).some(({ optional }) => !optional)) {
    namespace.world.report(externalArgumentCount(span, callee, parameters.length, actuals.length));
  }
  const values = parameters.map((_, k) => actuals.at(k)?.value);
  compareWithDefinition(namespace, callee, definition, values, span);
  return values;
}

/** Another type is let through, but a dummy that takes a descriptor must be given one of its rank. */
export function compareWithDefinition(
  namespace: Namespace,
  callee: string,
  { parameters }: Signature,
  values: Arguments,
  call: Span,
): void {
  for (const [k, dummy] of parameters.entries()) {
    const value = values[k];
    if (!value) continue;
    const span = value.kind === "procedureReference" ? call : value.span;
    const form = takesDescriptor(dummy) && formFault(dummy, value, false);
    if (form) fail(argumentMismatch(span, callee, dummy.name, form, describeValue(value)));
    const type = typeFault(dummy, value);
    if (type) namespace.world.report(externalArgumentType(span, callee, dummy.name, type, describeValue(value)));
  }
}

function takesDescriptor(dummy: Dummy): boolean {
  return dummy.kind === "variable" && (dummy.allocation !== "plain" || dummy.dimensions[0]?.kind === "assumedShape");
}
