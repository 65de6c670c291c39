// Derived-type definitions.

import type { Span } from "../../diagnostics/diagnostic.ts";
import {
  invalidDeclaration,
  privateComponents,
  repeatedDeclaration,
  unsupportedUsage,
} from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { typeName } from "../build.ts";
import { integerOf } from "../constants/index.ts";
import { fail } from "../errors.ts";
import { checkValueFor } from "../expressions/index.ts";
import { isNull } from "../expressions/intrinsic-calls.ts";
import type { Entity, Namespace, Writable } from "../scopes/namespace.ts";
import type { Component, DerivedType } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { constantDimension, resolveDimensions, specificationsOf } from "./dimensions.ts";
import { hasDeferredLength, resolveType } from "./types.ts";
import { constantBounds, constantFor } from "./values.ts";
import { allocationOf } from "./variables.ts";

export function resolveDerivedType(entity: Entity, statement: syntax.TypeDefinition): DerivedType {
  const { name, span, owner } = entity;
  const definition: Writable<DerivedType> = { name, span, components: [] };
  // A pointer component may be of the type that is being defined.
  entity.meaning = { kind: "type", definition };
  const components = new Map<string, Component>();
  for (const declaration of statement.components) {
    for (const each of declaration.entities) {
      const component = resolveComponent(owner, declaration, each);
      if (components.has(component.name)) fail(repeatedDeclaration(each.span, component.name, "is a component"));
      if (holds(component, definition)) {
        if (component.allocation === "allocatable") {
          fail(unsupportedUsage(each.span, `an ALLOCATABLE component of the type ${name} itself`, "make it a POINTER"));
        }
        fail(invalidDeclaration(each.span, name, `contains itself, so ${component.name} must be a POINTER`));
      }
      components.set(component.name, component);
    }
  }
  definition.components = [...components.values()];
  if (statement.sequence) {
    const spelling = spellingOf(definition);
    const twin = owner.world.sequenceTypes.get(spelling);
    if (twin) return twin;
    owner.world.sequenceTypes.set(spelling, definition);
  }
  if (statement.privateComponents) owner.world.privateTypes.set(definition, owner);
  owner.world.types.push(definition);
  return definition;
}

function resolveComponent(namespace: Namespace, declaration: syntax.TypeDeclaration, entity: syntax.Entity): Component {
  const { name, span } = entity.name;
  const allocation = allocationOf(new Set(declaration.attributes.map(({ kind }) => kind)));
  const shared = declaration.attributes.find((attribute) => attribute.kind === "dimension")?.dimensions;
  const declared = resolveDimensions(namespace, name, entity.dimensions ?? shared ?? [], allocation);
  const type = resolveType(namespace, declaration.type, entity.length);
  const deferredLength = hasDeferredLength({ name, span, type: declaration.type, length: entity.length }, allocation);
  if (type.category === "character" && lengthOf(type) === undefined && !deferredLength) {
    fail(invalidDeclaration(span, name, "is a component, so its length must be constant"));
  }
  if (entity.data) fail(unsupportedUsage(span, "a component's value between slashes", `write ${name} = value`));
  const value = entity.initializer && checkValueFor(namespace, entity.initializer, type);
  if (allocation !== "plain") {
    if (value && !isNull(value)) fail(unsupportedUsage(value.span, "a pointer's initial target other than NULL()"));
    return { name, type, dimensions: declared, allocation, ...(deferredLength && { deferredLength }) };
  }
  const dimensions = constantBounds({ name, type, dimensions: declared }, span).map(({ lower, extent }) =>
    constantDimension(lower, extent, span),
  );
  const component: Component = { name, type, dimensions, allocation };
  return value ? { ...component, initial: constantFor(component, value) } : component;
}

function holds({ type, allocation }: Component, wanted: DerivedType): boolean {
  if (allocation === "pointer" || type.category !== "derived") return false;
  return type.definition === wanted || type.definition.components.some((inner) => holds(inner, wanted));
}

function spellingOf({ name, components }: DerivedType): string {
  const parts = components.map((component) => [
    component.name,
    typeName(component.type),
    component.allocation,
    component.dimensions.length,
    specificationsOf(component).map((part) => integerOf(part)),
  ]);
  return JSON.stringify([name, parts]);
}

/** Each type after those that it contains by value. */
export function containedFirst(types: readonly DerivedType[]): DerivedType[] {
  const ordered = new Set<DerivedType>();
  const add = (definition: DerivedType): void => {
    if (ordered.has(definition)) return;
    for (const { type, allocation } of definition.components) {
      if (type.category === "derived" && allocation !== "pointer") add(type.definition);
    }
    ordered.add(definition);
  };
  types.forEach(add);
  return [...ordered];
}

export function checkComponentsVisible(namespace: Namespace, definition: DerivedType, span: Span): void {
  const module = namespace.world.privateTypes.get(definition);
  if (!module) return;
  for (let scope: Namespace | undefined = namespace; scope; scope = scope.host) if (scope === module) return;
  fail(privateComponents(span, definition.name));
}
