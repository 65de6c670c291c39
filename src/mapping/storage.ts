// Where mapping meets storage: COMMON, EQUIVALENCE and pointers.

import { sameType } from "../semantics/build.ts";
import { storedSizeOf } from "../semantics/layout.ts";
import type { Program, StorageBlock, Type, Variable } from "../semantics/tree/index.ts";
import { rootOf } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { declaredBounds } from "./bounds.ts";
import type { Mappable, Mapping } from "./mapping.ts";

/** Why an array must stay replicated, if it must. */
export function obstacleTo(variable: Variable, program: Program, overlaps: Overlaps, usage: Usage): string | undefined {
  if (variable.dimensions.some((dimension) => dimension.kind === "assumedSize")) return "its size is assumed";
  if (holdsAddresses(variable.type)) return "its type has pointer or allocatable components";
  if (variable.role === "constant") return "it is a constant";
  const pointedAt = variable.target || variable.allocation === "pointer";
  const couldPoint = ({ components }: Program["types"][number]): boolean =>
    components.some(({ allocation, type }) => allocation === "pointer" && contains(variable.type, type));
  if (pointedAt && program.types.some(couldPoint)) {
    return "a pointer component could point to it";
  }
  if (pointedAt && lastingTargetsAmongDummies(usage).some((dummy) => contains(variable.type, dummy.type))) {
    return "a pointer to a TARGET dummy could outlive the copy that a call makes of it";
  }
  const other = overlaps.of(variable).find((candidate) => !isSameArray(variable, candidate, usage));
  return other && `it shares storage with ${other.name}, which is laid out differently`;
}

/** The TARGET dummies that a pointer may still be associated with when their procedure has returned. */
function lastingTargetsAmongDummies(usage: Usage): Variable[] {
  const callees = new Set([...usage.passed, ...usage.calls.map(({ callee }) => callee)]);
  return [...callees].flatMap((callee) =>
    (callee.kind === "procedure" ? callee.parameters : []).filter((dummy): dummy is Variable => {
      if (dummy.kind !== "variable" || !dummy.target || dummy.allocation !== "plain") return false;
      return usage.runs(
        callee,
        (statement) =>
          statement.kind === "pointerAssignment" &&
          statement.target !== undefined &&
          rootOf(statement.pointer)?.role !== "local" &&
          contains(dummy.type, statement.pointer.type),
      );
    }),
  );
}

export function holdsAddresses(type: Type): boolean {
  if (type.category !== "derived") return false;
  return type.definition.components.some(
    (component) => component.allocation !== "plain" || holdsAddresses(component.type),
  );
}

/** Whether a value of one type is, or has a part of, another. */
function contains(whole: Type, part: Type): boolean {
  if (sameType(whole, part)) return true;
  return (
    whole.category === "derived" &&
    whole.definition.components.some(({ type, allocation }) => allocation === "plain" && contains(type, part))
  );
}

function isSameArray(a: Variable, b: Variable, usage: Usage): boolean {
  const shapeOf = (variable: Variable): string =>
    `${declaredBounds(variable, usage).map(({ extent }) => extent.value())}`;
  return (
    a.storage?.offset === b.storage?.offset &&
    sameType(a.type, b.type) &&
    storedSizeOf(a) === storedSizeOf(b) &&
    shapeOf(a) === shapeOf(b)
  );
}

export function overlap(a: Variable, b: Variable): boolean {
  if (!a.storage || a.storage.block !== b.storage?.block) return false;
  return a.storage.offset < b.storage.offset + storedSizeOf(b) && b.storage.offset < a.storage.offset + storedSizeOf(a);
}

/** The variables of all units, by the storage that they share. */
export class Overlaps {
  private readonly members = new Map<StorageBlock, Variable[]>();

  constructor(variables: readonly Variable[]) {
    for (const variable of variables) {
      const block = variable.storage?.block;
      if (block && !this.members.get(block)?.push(variable)) this.members.set(block, [variable]);
    }
  }

  of(variable: Variable): Variable[] {
    const candidates = (variable.storage && this.members.get(variable.storage.block)) ?? [];
    return candidates.filter((other) => other !== variable && overlap(variable, other));
  }
}

/** Every unit's name for a mapped array in COMMON refers to the first one's descriptor. */
export function shareCommonArrays(mappings: Map<Mappable, Mapping>, overlaps: Overlaps): void {
  for (const owner of [...mappings.keys()]) {
    if (owner.kind !== "variable" || mappings.get(owner)?.kind === "shared") continue;
    for (const other of overlaps.of(owner)) mappings.set(other, { kind: "shared", owner });
  }
}

/** A pointer takes the mapping of its target, so only its descriptor knows where it lies. */
export function markPointers(mappings: Map<Mappable, Mapping>, variables: readonly Variable[]): void {
  const targets = variables.filter((each) => mappings.has(each) && (each.target || each.allocation === "pointer"));
  for (const variable of variables) {
    if (variable.allocation !== "pointer" || mappings.has(variable)) continue;
    if (targets.some((target) => contains(target.type, variable.type))) mappings.set(variable, { kind: "unknown" });
  }
}
