// A loop that stores one element in each iteration, as if it read everything before it stored anything.

import { INTEGER, intrinsic } from "../semantics/build.ts";
import type { Designator, Expression, LoopIndex } from "../semantics/tree/index.ts";
import { isDesignator, mapChildren, mentions, someSubexpression } from "../semantics/walk.ts";
import { sameExpression } from "../symbolic/equality.ts";
import type { Builder } from "./builder.ts";
import { alignmentWith } from "./homes.ts";
import { expressionsIn, normalStatementsIn, variablesBoundIn } from "./operands.ts";
import { mayChange, mayOverlap, type Nest } from "./overlap.ts";
import { designatorsIn, mapSelectors, selectorsOf } from "./references.ts";
import { levelOf, type Space } from "./space.ts";
import { elementPerIteration } from "./temporaries.ts";
import type { ParallelLoop } from "./tree.ts";

export interface Store {
  readonly target: Designator;
  readonly value: Expression;
}

/** How a value gets into a target: by assignment, unless a defined assignment says otherwise. */
export type Commit = (store: Store, inner: Builder) => void;

export const assignment: Commit = ({ target, value }, inner) => inner.add({ kind: "assignment", target, value });

export function storeOver(
  space: Space,
  outer: Builder,
  build: (inner: Builder) => Store,
  commit: Commit = assignment,
): void {
  const masking = levelOf(space, outer);
  const condition = space.mask?.(masking);
  const computing = masking.underMask();
  const built = build(computing);
  const { target } = built;
  const indices = inStorageOrder(space.indices, target);
  const prelude = [...masking.statements, ...computing.statements];
  const nest: Nest = { indices, inner: variablesBoundIn(prelude) };
  const endangers = (expression: Expression): boolean => readsTarget(expression, target, nest, outer);
  const value = condition ? built.value : withFixedReadsSaved(built.value, target, nest, outer);

  const reads = [
    value,
    ...selectorsOf(target),
    ...(condition ? [condition] : []),
    ...[...normalStatementsIn(prelude)].flatMap(expressionsIn),
  ];
  if (!reads.some(endangers)) {
    commit({ target, value }, computing);
    outer.add(loopOf(target, indices, masking, condition, computing));
    return;
  }

  // A first loop saves whatever the stores could spoil, next to the element that needs it.
  const alignment = alignmentWith(target, indices, nest.inner, outer);
  const save = (name: string, expression: Expression, inner: Builder): Designator => {
    const length = lengthOf(expression, target);
    const saved = elementPerIteration(name, expression.type, indices, { mapping: alignment, length }, outer);
    inner.add({ kind: "assignment", target: saved, value: expression });
    return saved;
  };
  const isFragile = (expression: Expression): boolean =>
    endangers(expression) || mentions(expression, (each) => nest.inner.has(each));
  const mask = condition && isFragile(condition) ? save("mask", condition, masking) : condition;
  const safeTarget = mapSelectors(target, (each) => (isFragile(each) ? save("subscript", each, computing) : each));
  const safeValue = save("value", value, computing);
  outer.add(loopOf(safeValue, indices, masking, mask, computing));
  const storing = levelOf(space, outer);
  commit({ target: safeTarget, value: safeValue }, storing);
  const commits = commit === assignment && mask === condition && sameExpression(safeTarget, target);
  outer.add({ ...loopOf(safeTarget, indices, levelOf(space, outer), mask, storing), commits });
}

function loopOf(
  home: Designator,
  indices: readonly LoopIndex[],
  before: Builder,
  mask: Expression | undefined,
  guarded: Builder,
): ParallelLoop {
  if (mask) before.add({ kind: "if", condition: mask, body: guarded.finish(), otherwise: [] });
  else before.addAll(guarded.statements);
  return { kind: "parallel", origin: before.origin, indices, home, body: before.finish() };
}

/** The index of the target's first dimension goes innermost. */
export function inStorageOrder(indices: readonly LoopIndex[], target: Designator): LoopIndex[] {
  const selectors = selectorsOf(target);
  const place = ({ variable }: LoopIndex): number => {
    const position = selectors.findIndex((each) => mentions(each, (other) => other === variable));
    return position < 0 ? selectors.length : position;
  };
  return indices.toSorted((a, b) => place(a) - place(b));
}

export function readsTarget(expression: Expression, target: Designator, nest: Nest, { context }: Builder): boolean {
  const callsReader = (part: Expression): boolean =>
    part.kind === "call" && context.usage.touches(part.callee, (variable) => mayChange(target, variable));
  return (
    designatorsIn([expression]).some((read) => mayOverlap(target, read, nest)) ||
    someSubexpression(expression, callsReader)
  );
}

/** In `a = a - a(5)` one scalar saves a whole temporary array. */
function withFixedReadsSaved(value: Expression, target: Designator, nest: Nest, outer: Builder): Expression {
  if (!isDesignator(value)) return mapChildren(value, (child) => withFixedReadsSaved(child, target, nest, outer));
  const moves = mentions(
    value,
    (variable) => nest.inner.has(variable) || nest.indices.some((index) => index.variable === variable),
  );
  const simple = value.shape.length === 0 && value.type.category !== "derived";
  return !moves && simple && mayOverlap(target, value, nest) ? outer.define("value", value) : value;
}

/** Assignment would cut a value to the length of the target's elements, so the temporary can have that length. */
function lengthOf(value: Expression, target: Designator): Expression | undefined {
  if (value.type.category !== "character") return undefined;
  const parent = target.kind === "substring" ? target.base : target;
  return value.type.length ?? intrinsic("len", INTEGER, value.span, parent);
}
