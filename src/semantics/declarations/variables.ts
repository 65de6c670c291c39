// Makes a Variable of an entity.

import { invalidDeclaration, unknownOnEntry } from "../../diagnostics/messages/semantics-names.ts";
import { characterType, newVariable } from "../build.ts";
import { integerOf } from "../constants/index.ts";
import { fail, quote } from "../errors.ts";
import { checkValueFor } from "../expressions/index.ts";
import type { Entity, Namespace, Trait, Writable } from "../scopes/namespace.ts";
import type { Allocation, Variable } from "../tree/index.ts";
import { constantDimension, resolveDimensions, runTimeInputs, specificationsOf } from "./dimensions.ts";
import { hasDeferredLength, typeOfEntity } from "./types.ts";
import { constantFor, requireConstant, requireInteger } from "./values.ts";

export function resolveVariable(entity: Entity): Variable {
  const { name, span, owner, traits } = entity;
  checkTraits(entity);
  const allocation = allocationOf(traits);
  const type = typeOfEntity(entity);
  const dimensions = resolveDimensions(owner, name, entity.dimensions ?? [], allocation);
  const automatic = specificationsOf({ type, dimensions }).some((each) => integerOf(each) === undefined);
  const variable: Writable<Variable> = {
    ...newVariable(name, type, span, roleOf(entity, automatic), dimensions),
    allocation,
    ...(hasDeferredLength(entity, allocation) && { deferredLength: true }),
    ...(traits.has("target") && { target: true }),
    ...(traits.has("optional") && { optional: true }),
    ...(entity.intent && { intent: entity.intent }),
  };
  if (variable.role === "constant") evaluateConstant(entity, variable);
  else checkSpecifications(entity, variable);
  owner.scope.variables.push(variable);
  return variable;
}

export function allocationOf(traits: ReadonlySet<string>): Allocation {
  if (traits.has("pointer")) return "pointer";
  return traits.has("allocatable") ? "allocatable" : "plain";
}

const STORAGE_TRAITS: readonly Trait[] = ["common", "equivalence", "data"];

function roleOf({ traits, owner, initializer }: Entity, automatic: boolean): Variable["role"] {
  if (traits.has("parameter")) return "constant";
  if (traits.has("dummy")) return "dummy";
  if (traits.has("result")) return "result";
  const lasts = owner.kind === "program" || owner.kind === "module" || (owner.saveAll && !automatic);
  const saved = initializer || traits.has("save") || STORAGE_TRAITS.some((trait) => traits.has(trait));
  return lasts || saved ? "static" : "local";
}

/** Each trait, with those that cannot go with it. */
const CONFLICTS: readonly (readonly [Trait, readonly Trait[]])[] = [
  ["dummy", ["parameter", "save", "common", "equivalence", "data", "result"]],
  ["result", ["parameter", "save", "common", "equivalence", "data"]],
  ["parameter", ["pointer", "allocatable", "target", "save", "common", "equivalence", "data"]],
  ["allocatable", ["pointer", "common", "equivalence", "data"]],
  ["pointer", ["target", "equivalence", "value"]],
];

function describeTrait(trait: Trait): string {
  if (trait === "dummy") return "a dummy argument";
  if (trait === "result") return "a function result";
  return STORAGE_TRAITS.includes(trait) ? `in ${trait.toUpperCase()}` : trait.toUpperCase();
}

function checkTraits({ name, span, traits, intent, initializer }: Entity): void {
  for (const [trait, others] of CONFLICTS) {
    const other = traits.has(trait) && others.find((each) => traits.has(each));
    if (other)
      fail(invalidDeclaration(span, name, `cannot be both ${describeTrait(trait)} and ${describeTrait(other)}`));
  }
  const dummyOnly = intent ? "INTENT" : (["optional", "value"] as const).find((trait) => traits.has(trait));
  if (dummyOnly && !traits.has("dummy")) {
    fail(invalidDeclaration(span, name, `is not a dummy argument, so it cannot have ${dummyOnly.toUpperCase()}`));
  }
  if (initializer && (traits.has("dummy") || traits.has("result") || traits.has("allocatable"))) {
    fail(invalidDeclaration(span, name, "cannot have an initial value"));
  }
}

function checkSpecifications({ name, span, owner, traits, initializer }: Entity, variable: Variable): void {
  const { role, type, dimensions } = variable;
  if (role !== "dummy" && dimensions.some(({ kind }) => kind === "assumedShape" || kind === "assumedSize")) {
    fail(invalidDeclaration(span, name, "needs explicit bounds, as it is not a dummy, ALLOCATABLE or POINTER"));
  }
  if (
    role !== "dummy" &&
    role !== "result" &&
    type.category === "character" &&
    !type.length &&
    !variable.deferredLength
  ) {
    fail(invalidDeclaration(span, name, "needs a length: only a dummy, a result or a constant may have LEN=*"));
  }
  const laidOut = initializer !== undefined || STORAGE_TRAITS.some((trait) => traits.has(trait));
  for (const specification of specificationsOf(variable)) {
    if (laidOut) requireInteger(specification);
    const unknown = runTimeInputs(specification).find(
      (input) => role === "static" || (input.kind === "variable" && isUnsetOnEntry(owner, input.variable)),
    );
    if (unknown) fail(unknownOnEntry(unknown.span, name, quote(unknown)));
  }
}

export function isUnsetOnEntry(namespace: Namespace, variable: Variable): boolean {
  return variable.role === "local" && namespace.entities.has(variable.name);
}

function evaluateConstant(entity: Entity, variable: Writable<Variable>): void {
  const { initializer, owner, span, name } = entity;
  if (!initializer) fail(invalidDeclaration(span, name, "is a PARAMETER, so it needs a value"));
  // The value may ask about the constant itself, as in `eps = EPSILON(eps)`.
  entity.meaning = { kind: "variable", variable };
  const value = checkValueFor(owner, initializer.value, variable.type);
  if (variable.type.category === "character" && !variable.type.length) {
    const [first = ""] = requireConstant(value).values;
    variable.type = characterType(String(first).length, span);
  }
  const [only] = variable.dimensions;
  if (variable.dimensions.length === 1 && only.kind === "assumedSize") {
    variable.dimensions = [constantDimension(requireInteger(only.lower), requireConstant(value).values.length, span)];
  }
  variable.value = constantFor(variable, value);
}
