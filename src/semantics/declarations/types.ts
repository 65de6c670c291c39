// The types that declarations and implicit rules give.

import type { Span } from "../../diagnostics/diagnostic.ts";
import {
  invalidDeclaration,
  undeclaredName,
  unsupportedKind,
  unsupportedUsage,
} from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { INTEGER, integerLiteral, REAL } from "../build.ts";
import { integerOf } from "../constants/index.ts";
import { fail } from "../errors.ts";
import { checkIndex } from "../expressions/index.ts";
import { GNU_FILE } from "../procedures/gnu-procedures.ts";
import { findEntity, rethrowBrokenUse, similarName } from "../scopes/lookup.ts";
import type { Entity, Namespace } from "../scopes/namespace.ts";
import { refuseUnsupplied } from "../scopes/partial-modules.ts";
import type { Allocation, DerivedType, Expression, Type } from "../tree/index.ts";
import { FLOATING_KINDS, WHOLE_KINDS } from "../types.ts";
import { meaningOf, misused, variableOf } from "./meaning.ts";
import { constantInteger } from "./values.ts";

export function typeWithKind(category: "integer" | "logical" | "real" | "complex", kind: number, span: Span): Type {
  const pick = <Kind extends number>(kinds: readonly Kind[]): Kind =>
    kinds.find((each) => each === kind) ?? fail(unsupportedKind(span, category.toUpperCase(), kind, kinds));
  return category === "integer" || category === "logical"
    ? { category, kind: pick(WHOLE_KINDS) }
    : { category, kind: pick(FLOATING_KINDS) };
}

export function checkCharacterKind(namespace: Namespace, parameter: syntax.Expression | undefined): void {
  const kind = parameter ? constantInteger(namespace, parameter) : 1;
  if (parameter && kind !== 1) fail(unsupportedKind(parameter.span, "CHARACTER", kind, [1]));
}

/** `length` is the one written after an entity's name, which overrides that of the type. */
export function resolveType(namespace: Namespace, spec: syntax.TypeSpec, length?: syntax.Length): Type {
  if (spec.category === "character") {
    checkCharacterKind(namespace, spec.kindParameter);
    return { category: "character", length: resolveLength(namespace, length ?? spec.length, spec.span) };
  }
  if (length) fail(unsupportedUsage(length.span, "a length after a name that is not CHARACTER"));
  if (spec.category === "derived") return { category: "derived", definition: derivedTypeNamed(namespace, spec.name) };
  const kind = spec.kindParameter ? constantInteger(namespace, spec.kindParameter) : 4;
  return typeWithKind(spec.category, kind, spec.span);
}

function resolveLength(namespace: Namespace, length: syntax.Length | undefined, span: Span): Expression | undefined {
  if (!length) return integerLiteral(1, span);
  if (length.kind === "star" || length.kind === "deferred") return undefined;
  const expression = checkIndex(namespace, length);
  const value = integerOf(expression);
  return value === undefined ? expression : integerLiteral(Math.max(0, value), length.span);
}

/** Whether a variable or component is declared with LEN=:, which only an ALLOCATABLE or a POINTER may be. */
export function hasDeferredLength(
  { name, span, type, length }: Pick<Entity, "name" | "span" | "type" | "length">,
  allocation: Allocation,
): boolean {
  if (type?.category !== "character" || (length ?? type.length)?.kind !== "deferred") return false;
  return (
    allocation !== "plain" || fail(invalidDeclaration(span, name, "has LEN=:, so it must be ALLOCATABLE or a POINTER"))
  );
}

function derivedTypeNamed(namespace: Namespace, name: syntax.Name): DerivedType {
  const entity = findEntity(namespace, name);
  if (!entity) {
    rethrowBrokenUse(namespace);
    refuseUnsupplied(namespace.world, name);
    fail(undeclaredName(name.span, `the type ${name.name}`, similarName(namespace, name.name)));
  }
  const meaning = meaningOf(entity);
  return meaning.kind === "type" ? meaning.definition : misused(entity, name.span, "a derived type");
}

/** The declared type, or else the implicit one. */
export function typeOfEntity({ owner, type, length, name, span, traits }: Entity): Type {
  if (type) return resolveType(owner, type, length);
  // Like an intrinsic, a function that the compiler supplies needs no declaration.
  const linked = traits.has("external") ? owner.world.externals.get(name)?.result : undefined;
  if (linked?.span.file.name === GNU_FILE) return typeOfEntity(linked);
  return implicitType(owner, name) ?? fail(undeclaredName(span, name, similarName(owner, name)));
}

/** Undefined under IMPLICIT NONE. */
function implicitType(namespace: Namespace, name: string): Type | undefined {
  const rule = namespace.implicitTypes.get(name[0]);
  if (rule) return resolveType(namespace, rule);
  if (namespace.implicitNone) return undefined;
  if (namespace.host && namespace.kind !== "interface") return implicitType(namespace.host, name);
  return name[0] >= "i" && name[0] <= "n" ? INTEGER : REAL;
}

/** The type of a name that a construct binds afresh, such as a FORALL index: the one that it has outside. */
export function typeOutside(namespace: Namespace, name: syntax.Name): Type {
  const entity = findEntity(namespace, name);
  if (entity?.type) return typeOfEntity(entity);
  const meaning = entity?.meaning;
  if (typeof meaning === "object" && "variable" in meaning) return meaning.seenAs ?? meaning.variable.type;
  const implicit = implicitType(entity?.owner ?? namespace, name.name);
  return implicit ?? variableOf(namespace, name).type;
}
