// ALLOCATE, DEALLOCATE and NULLIFY.

import type { Origin } from "../../diagnostics/diagnostic.ts";
import { subscriptCount, wrongType } from "../../diagnostics/messages/semantics-expressions.ts";
import { unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import { allocationWithoutLength, missingAttribute } from "../../diagnostics/messages/semantics-statements.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { binary, characterLiteral, element, integerLiteral, numericLiteral, sameType, typeName } from "../build.ts";
import { explicitBounds } from "../declarations/dimensions.ts";
import { resolveType } from "../declarations/types.ts";
import { fail, quote } from "../errors.ts";
import { checkDesignator } from "../expressions/designators.ts";
import { checkValue, convertForAssignment, requireKnownSize } from "../expressions/index.ts";
import { callIntrinsic } from "../expressions/intrinsic-calls.ts";
import { checkAssignedShape } from "../expressions/shapes.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { Allocate, Designator, Expression, PointerAssignment, Statement, Type } from "../tree/index.ts";
import { hasDeferredLength, holderOf, someSubexpression } from "../walk.ts";
import { checkPointer } from "./assignments.ts";
import { checkDefinable, checkScalarVariable } from "./definable.ts";
import { specifierExpression, specifiersByKeyword } from "./specifiers.ts";

/** With SOURCE=, an assignment to each object follows. */
export function checkAllocate(namespace: Namespace, source: syntax.Allocate): Statement[] {
  const { origin, span } = source;
  const given = specifiersByKeyword("an allocation", source.specifiers, ["stat", "errmsg", "source", "mold"]);
  const stat = checkStat(namespace, given.get("stat"));
  const modelSource = given.get("source") ?? given.get("mold");
  const model = modelSource && checkModel(namespace, specifierExpression(modelSource));
  const type = source.type && resolveType(namespace, source.type);
  const objects = source.allocations.map((each) => {
    const allocation = checkAllocation(namespace, each, model);
    return { ...allocation, length: checkLength(allocation.object, type, model) };
  });
  const allocate: Statement[] = [
    { kind: "allocate", origin, objects, stat },
    ...errorMessage(namespace, given, stat, origin, "Attempt to allocate an allocated object, or too large a one"),
  ];
  if (!model || !given.has("source")) return allocate;
  const body = objects.map(({ object: target }): Statement => {
    checkAssignedShape(quote(target), target.shape, model);
    const whole: Designator =
      target.shape.length > 0
        ? { ...element(target, []), shape: target.shape, subscripts: target.shape.map(() => ({ kind: "triplet" })) }
        : target;
    return {
      kind: "assignment",
      origin,
      target: whole,
      value: convertForAssignment(quote(target), target.type, model),
    };
  });
  if (!stat) return [...allocate, ...body];
  const condition = binary("==", stat, numericLiteral(stat.type, 0, span));
  return [...allocate, { kind: "if", origin, condition, body, otherwise: [] }];
}

/** The length that an object is to have, if it is deferred. `type` is the one before `::`. */
function checkLength(
  object: Designator,
  type: Type | undefined,
  model: Expression | undefined,
): Expression | undefined {
  const { span } = object;
  if (type && !sameType(type, object.type)) fail(wrongType(span, quote(object), typeName(object.type), typeName(type)));
  if (!hasDeferredLength(object)) return undefined;
  if (model) return callIntrinsic("len", span, model);
  return (type?.category === "character" && type.length) || fail(allocationWithoutLength(span, quote(object)));
}

/** What sets the variable of ERRMSG=. Without STAT=, an error ends the program. */
function errorMessage(
  namespace: Namespace,
  given: ReadonlyMap<string, syntax.Specifier>,
  stat: Designator | undefined,
  origin: Origin,
  text: string,
): Statement[] {
  const errmsg = given.get("errmsg");
  const target = errmsg && checkScalarVariable(namespace, specifierExpression(errmsg), "character");
  if (!target || !stat) return [];
  const condition = binary("/=", stat, numericLiteral(stat.type, 0, target.span));
  const body: Statement[] = [{ kind: "assignment", origin, target, value: characterLiteral(text, target.span) }];
  return [{ kind: "if", origin, condition, body, otherwise: [] }];
}

/** It is evaluated for each bound and each object, so it may have no effects. */
function checkModel(namespace: Namespace, source: syntax.Expression): Expression {
  const model = requireKnownSize(checkValue(namespace, source));
  const isImpure = (part: Expression): boolean =>
    part.kind === "call" && !(part.callee.kind === "procedure" && part.callee.pure);
  if (someSubexpression(model, isImpure)) {
    fail(unsupportedUsage(model.span, "a function that is not PURE in SOURCE= or MOLD=", "assign its result first"));
  }
  return model;
}

function checkAllocation(
  namespace: Namespace,
  { object: written, dimensions, span }: syntax.Allocate["allocations"][number],
  model: Expression | undefined,
): Allocate["objects"][number] {
  const object = checkAllocatable(namespace, written);
  const name = quote(object);
  if (model && dimensions.length === 0 && model.shape.length === object.shape.length) {
    const bound = (which: string, n: number): Expression =>
      callIntrinsic(which, span, model, integerLiteral(n + 1, span));
    return { object, bounds: model.shape.map((_, n) => ({ lower: bound("lbound", n), upper: bound("ubound", n) })) };
  }
  if (dimensions.length !== object.shape.length)
    fail(subscriptCount(span, name, object.shape.length, dimensions.length));
  return { object, bounds: dimensions.map((dimension) => explicitBounds(namespace, name, dimension)) };
}

export function checkDeallocate(namespace: Namespace, source: syntax.Deallocate): Statement[] {
  const { origin } = source;
  const objects = source.objects.map((object) => checkAllocatable(namespace, object));
  const given = specifiersByKeyword("an allocation", source.specifiers, ["stat", "errmsg"]);
  const stat = checkStat(namespace, given.get("stat"));
  return [
    { kind: "deallocate", origin, objects, stat },
    ...errorMessage(namespace, given, stat, origin, "Attempt to deallocate an unallocated object"),
  ];
}

export function checkNullify(namespace: Namespace, { objects, origin }: syntax.Deallocate): PointerAssignment[] {
  return objects.map((object) => ({ kind: "pointerAssignment", origin, pointer: checkPointer(namespace, object) }));
}

function checkAllocatable(namespace: Namespace, source: syntax.Designator): Designator {
  const object = checkDesignator(namespace, source);
  if ((holderOf(object)?.allocation ?? "plain") === "plain") {
    fail(missingAttribute(object.span, quote(object), "ALLOCATABLE or a POINTER"));
  }
  checkDefinable(namespace, object, "association");
  return object;
}

function checkStat(namespace: Namespace, stat: syntax.Specifier | undefined): Designator | undefined {
  return stat && checkScalarVariable(namespace, specifierExpression(stat), "integer");
}
