// References to functions and subroutines, once the procedure is known.

import { CompileError, type Span } from "../../diagnostics/diagnostic.ts";
import {
  externalResultType,
  impureCall,
  interfaceMismatch,
  undefinedProcedure,
} from "../../diagnostics/messages/semantics-calls.ts";
import { unsupportedUsage, wrongKindOfName } from "../../diagnostics/messages/semantics-names.ts";
import { closestWord } from "../../syntax/spelling.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { convert, newVariable, sameType, typeName } from "../build.ts";
import { signatureOf } from "../declarations/meaning.ts";
import { typeOfEntity } from "../declarations/types.ts";
import { fail } from "../errors.ts";
import { variableReference } from "../expressions/designators.ts";
import { isAssignable, requireKnownSize } from "../expressions/index.ts";
import { commonShape } from "../expressions/shapes.ts";
import { intrinsicNames } from "../intrinsics/index.ts";
import { similarName } from "../scopes/lookup.ts";
import type { Callable, Entity, Namespace } from "../scopes/namespace.ts";
import type {
  Arguments,
  Call,
  DummyProcedure,
  Expression,
  FunctionCall,
  Procedure,
  Shape,
  Signature,
  Type,
} from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import type { Actual } from "./actuals.ts";
import { associate, associateBlindly, compareWithDefinition } from "./association.ts";
import { entranceTo } from "./extrinsics.ts";
import { gatewayToTypeScript } from "./mixing.ts";
import { reportImpurity } from "./purity.ts";

export function calleeOf({ callee, entity }: Callable, span: Span): Procedure | DummyProcedure {
  const linked = gatewayToTypeScript(entity, span) ?? callee;
  if (linked) return linked;
  const { owner, name } = entity;
  const similar = similarName(owner, name) ?? closestWord(name, [...owner.world.externals.keys(), ...intrinsicNames()]);
  // It is reported at the first call only.
  entity.meaning = new CompileError(undefinedProcedure(span, name, similar));
  throw entity.meaning;
}

/** The signature of the definition that an external procedure is linked to. */
function linkedSignature({ callee, entity }: Callable): Signature | undefined {
  const routine = entity.owner.world.externals.get(entity.name);
  return routine && routine.procedure === callee ? signatureOf(routine) : undefined;
}

function checkArguments(namespace: Namespace, callable: Callable, actuals: readonly Actual[], span: Span): Arguments {
  const { entity, signature } = callable;
  const linked = linkedSignature(callable);
  if (namespace.pure && !(signature ?? linked)?.pure) {
    reportImpurity(namespace, impureCall(span, entity.name, namespace.pure));
  }
  if (!signature) return associateBlindly(namespace, entity.name, linked, actuals, span);
  const values = associate(namespace, entity.name, signature, actuals, span);
  if (linked && linked.parameters.length !== values.length) {
    fail(interfaceMismatch(span, entity.name, `has ${linked.parameters.length} dummy arguments`));
  }
  if (linked) compareWithDefinition(namespace, entity.name, linked, values, span);
  return values;
}

function elementalShape(values: Arguments): Shape {
  return commonShape(values.flatMap((value) => (value && "shape" in value ? [requireKnownSize(value)] : [])));
}

export function callFunction(
  namespace: Namespace,
  callable: Callable,
  actuals: readonly Actual[],
  span: Span,
): Expression {
  const { entity, signature } = callable;
  const linked = linkedSignature(callable);
  if ([signature, linked].some((each) => each && !each.result)) {
    fail(wrongKindOfName(span, entity.name, "a subroutine", "a function"));
  }
  const declared = signature?.result ?? newVariable(entity.name, resultTypeOf(entity), span);
  const callee = entranceTo(namespace, callable, calleeOf(callable, span), span);
  const values = checkArguments(namespace, callable, actuals, span);
  const defined = linked?.result ?? declared;
  const expected = variableReference(declared, span);
  const result = variableReference(defined, span);
  // A CHARACTER(*) function has the length that its caller declares.
  const assumed = defined.type.category === "character" && !defined.type.length && !defined.deferredLength;
  if (assumed && callee.kind === "procedure" && lengthOf(expected.type) === undefined) {
    fail(
      unsupportedUsage(span, `a call of the CHARACTER(*) function ${entity.name} with a length that is not constant`),
    );
  }
  const shape = signature?.elemental ? elementalShape(values) : (signature ? expected : result).shape;
  const call: FunctionCall = {
    kind: "call",
    type: (assumed ? expected : result).type,
    shape,
    span,
    callee,
    arguments: values,
  };
  if (sameType(declared.type, defined.type)) return call;
  if (!isAssignable(declared.type, defined.type)) {
    fail(interfaceMismatch(span, entity.name, `returns ${typeName(defined.type)}`));
  }
  namespace.world.report(externalResultType(span, entity.name, typeName(declared.type), typeName(defined.type)));
  return convert(call, declared.type);
}

function resultTypeOf(entity: Entity): Type {
  try {
    return typeOfEntity(entity);
  } catch (error) {
    if (error instanceof CompileError) entity.meaning = error;
    throw error;
  }
}

export function callSubroutine(
  namespace: Namespace,
  callable: Callable,
  actuals: readonly Actual[],
  at: syntax.Located,
): Call {
  const { entity, signature } = callable;
  if (signature?.result ?? linkedSignature(callable)?.result) {
    fail(wrongKindOfName(at.span, entity.name, "a function", "a subroutine"));
  }
  const callee = entranceTo(namespace, callable, calleeOf(callable, at.span), at.span);
  const values = checkArguments(namespace, callable, actuals, at.span);
  if (signature?.elemental) elementalShape(values);
  return { kind: "call", origin: at.origin, callee, arguments: values };
}
