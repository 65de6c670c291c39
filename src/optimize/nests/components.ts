// Pointer and allocatable components. The code around a nest hands over those of its own structures. One that a
// subscript chooses, as in `grids(level)%u`, is looked up where it is used.
import { designatorsIn, isAlwaysThere, selectorsOf } from "../../normalize/references.ts";
import { binary, reference } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { ComponentReference, Designator, Do, Expression, Variable } from "../../semantics/tree/index.ts";
import { isDesignator, rootOf, statementsIn, substitute } from "../../semantics/walk.ts";
import {
  changedBy,
  type LocalJump,
  type Lookup,
  type NestLeaf,
  type NestStatement,
  rewriteNest,
  withBodies,
} from "../../spmd/nest.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import { giveUp, type Outline, type Place, standInFor } from "./outline.ts";

type Loop = Do<NestLeaf | LocalJump>;

/** Its base is in the terms of the nest already. */
export function deferredComponent(source: ComponentReference, { outline, origin, code }: Place): Designator {
  const outer = outerStructure(source.base, outline.arrays);
  if (outer) return outline.inMemory({ ...source, base: outer });
  if (source.shape.length === 0 || source.type.category === "character") giveUp("a scalar pointer that varies");
  const array = standInFor(source);
  const packed = array.allocation === "allocatable";
  if (packed) outline.packed.add(array);
  code.push({ kind: "lookup", origin, array, component: source, packed });
  return reference(array, source.span);
}

/** Undefined unless the structure is sure to be there before the nest starts. */
function outerStructure(structure: Designator, arrays: Outline["arrays"]): Designator | undefined {
  if (structure.kind === "component") {
    const base = outerStructure(structure.base, arrays);
    return base && { ...structure, base };
  }
  const outer = arrays.find(({ variable }) => structure.kind === "variable" && structure.variable === variable);
  return outer && outer.counters === undefined && isAlwaysThere(outer.variable) ? outer.source : undefined;
}

/** Whether a part of the source may need a lookup that could fail. */
export function mayNeedLookup(part: Expression, { names, operands, arrays }: Outline): boolean {
  if (part.kind !== "component" || part.component.allocation === "plain") return false;
  if (part.base.kind !== "variable") return true;
  const { variable } = part.base;
  const actual = names.get(variable);
  if (actual === undefined) return operands.has(variable) || !isAlwaysThere(variable);
  return !(actual && isDesignator(actual) && outerStructure(actual, arrays));
}

/** An innermost loop makes each lookup that it cannot change just once, and only if it has any trips. */
export function withLookupsAhead(loop: Loop, { outline }: Place): NestStatement[] {
  const { origin, first, last } = loop;
  const step = integerOf(loop.stride);
  const statements = [...statementsIn(loop.body)];
  const isRow = statements.every(({ kind }) => kind === "assignment" || kind === "if" || kind === "lookup");
  if (!step || !isRow || !statements.some(({ kind }) => kind === "lookup")) return [loop];
  const varies = variesIn(loop, statements, outline);
  const ahead: Lookup[] = [];
  const names = new Map<Variable, Expression>();
  const left = new Set<Variable>();
  const without = (list: readonly NestStatement[], isCertain: boolean): NestStatement[] =>
    list.flatMap((each) => {
      if (each.kind !== "lookup") return withBodies(each, (inner) => without(inner, false));
      const component = substitute(each.component, names) as ComponentReference;
      const known = ahead.find((other) => sameExpression(other.component, component));
      const isSteady = !left.has(rootOf(component) as Variable) && !designatorsIn(selectorsOf(component)).some(varies);
      if (known) names.set(each.array, reference(known.array));
      else if (isCertain && isSteady) ahead.push({ ...each, component });
      else left.add(each.array);
      return left.has(each.array) ? each : [];
    });
  const body = rewriteNest(without(loop.body, true), (each) => substitute(each, names));
  const condition = binary(step > 0 ? "<=" : ">=", first, last);
  return [
    { kind: "if", origin, condition, body: ahead, otherwise: [] },
    { ...loop, body },
  ];
}

/** A store into memory may reach any other number of its type under another name, or of any type by EQUIVALENCE. */
function variesIn(loop: Loop, statements: readonly NestStatement[], { cells }: Outline): (part: Designator) => boolean {
  const changed = new Set([loop.variable, ...statements.flatMap(changedBy)]);
  const isInMemory = (part: Designator): boolean => part.kind !== "variable" || cells.has(part.variable);
  const stores = statements.flatMap((each) => (each.kind === "assignment" ? each.target : [])).filter(isInMemory);
  return (part) => {
    const root = rootOf(part) as Variable;
    const isLookedUp = statements.some((each) => each.kind === "lookup" && each.array === root);
    const mayReach = (store: Designator): boolean =>
      store.type.category === part.type.category ||
      (root.storage !== undefined && root.storage.block === rootOf(store)?.storage?.block);
    return changed.has(root) || isLookedUp || (isInMemory(part) && stores.some(mayReach));
  };
}
