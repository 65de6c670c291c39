// The small arrays and structures of a nest's callees become scalars, where every subscript of theirs is a constant once
// the short loops over them have been written out.
import { mapSelectors, pathOf } from "../../normalize/references.ts";
import { newVariable, reference, sameType } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import { offsetOf, sizeOf } from "../../semantics/layout.ts";
import type { Component, Designator, Expression, Variable } from "../../semantics/tree/index.ts";
import { isDesignator, mapChildren, rootOf, statementsIn } from "../../semantics/walk.ts";
import {
  type NestDimension,
  type NestStatement,
  rewriteOwn,
  type Scratch,
  type View,
  withBodies,
} from "../../spmd/nest.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { zeroOf } from "./outline.ts";
import { withShortLoopsWrittenOut } from "./short-loops.ts";

const LARGEST_BYTES = 256;

interface Axis {
  readonly lower: number;
  readonly extent: number;
  readonly stride: number;
}

/** Where a scratch array, or a view of one, lies within the storage of that. */
interface Position {
  readonly storage: Storage;
  readonly offset: number;
  readonly axes: readonly Axis[];
}

interface Storage {
  readonly bytes: number;
  /** By their offset. */
  readonly registers: Map<number, Variable>;
  needsMemory: boolean;
}

export function withSmallDataInRegisters(code: readonly NestStatement[]): readonly NestStatement[] {
  const positions = new Map<Variable, Position>();
  for (const statement of statementsIn(code)) {
    if (statement.kind !== "scratch" && statement.kind !== "view") continue;
    const position = statement.kind === "scratch" ? newStorage(statement) : positionOfView(statement, positions);
    if (position) positions.set(statement.array, position);
  }
  // A trial finds the storage that must stay in memory, and the registers of the rest.
  const attempt = (): NestStatement[] =>
    replaced(
      withShortLoopsWrittenOut(code, (each) => positions.has(each)),
      positions,
    );
  for (;;) {
    if (positions.size === 0) return code;
    attempt();
    const stay = [...positions].filter(([, { storage }]) => storage.needsMemory);
    if (stay.length === 0) return attempt();
    for (const [array] of stay) positions.delete(array);
  }
}

function newStorage({ array, dimensions }: Scratch): Position | undefined {
  const axes = axesOf(dimensions, sizeOf(array.type), []);
  const bytes = axes?.reduce((all, { extent }) => all * extent, sizeOf(array.type));
  if (!axes || bytes === undefined || bytes > LARGEST_BYTES) return undefined;
  return { storage: { bytes, registers: new Map(), needsMemory: false }, offset: 0, axes };
}

function positionOfView(
  { array, start, dimensions }: View,
  positions: ReadonlyMap<Variable, Position>,
): Position | undefined {
  const parent = positions.get(rootOf(start) as Variable);
  if (!parent) return undefined;
  const offset = offsetIn(parent, start);
  const outer =
    start.kind === "subscripted" && start.base.kind === "component"
      ? axesOfComponent(start.base.component)
      : parent.axes;
  const axes = axesOf(dimensions, sizeOf(array.type), outer);
  if (offset !== undefined && axes && sameType(array.type, start.type)) return { ...parent, offset, axes };
  parent.storage.needsMemory = true;
  return undefined;
}

function axesOf(
  dimensions: readonly NestDimension[],
  elementBytes: number,
  parent: readonly Axis[],
): Axis[] | undefined {
  const known = (value: Expression | undefined): number => (value && integerOf(value)) ?? Number.NaN;
  let bytes = elementBytes;
  const axes = dimensions.map(({ lower, extent, along }) => {
    const stride = along ? parent[along.axis].stride * known(along.step) : bytes;
    bytes = stride * known(extent);
    return { lower: known(lower), extent: known(extent), stride };
  });
  return axes.every(({ lower, extent, stride }) => !Number.isNaN(lower + extent + stride)) ? axes : undefined;
}

function axesOfComponent({ type, dimensions }: Component): Axis[] {
  let stride = sizeOf(type);
  return dimensions.map((each) => {
    const [lower = 1, upper = 0] =
      each.kind === "explicit" ? [each.lower, each.upper].map((end) => integerOf(end)) : [];
    const axis = { lower, extent: Math.max(0, upper - lower + 1), stride };
    stride *= axis.extent;
    return axis;
  });
}

function stepsAlong({ lower, extent }: Axis, subscript: Expression): number {
  const steps = (integerOf(subscript) ?? Number.NaN) - lower;
  return steps >= 0 && steps < extent ? steps : Number.NaN;
}

/** Undefined unless its subscripts are constants within their bounds. */
function offsetIn(position: Position, designator: Designator): number | undefined {
  let { offset, axes } = position;
  for (const step of pathOf(designator)) {
    if (step.kind === "component" && step.base.type.category === "derived") {
      offset += offsetOf(step.base.type.definition, step.component);
      axes = axesOfComponent(step.component);
    } else if (step.kind === "subscripted")
      for (const [n, axis] of axes.entries())
        offset += axis.stride * stepsAlong(axis, step.subscripts[n] as Expression);
  }
  return offset >= 0 && offset < position.storage.bytes ? offset : undefined;
}

/** It marks the storage of whatever it cannot replace. */
function replaced(code: readonly NestStatement[], positions: ReadonlyMap<Variable, Position>): NestStatement[] {
  const inRegisters = (expression: Expression): Expression => {
    const position = isDesignator(expression) ? positions.get(rootOf(expression) as Variable) : undefined;
    if (!position || !isDesignator(expression)) return mapChildren(expression, inRegisters);
    const { type, span, shape } = expression;
    const offset = shape.length === 0 && isNumberOrLogical(type) ? offsetIn(position, expression) : undefined;
    if (offset === undefined) {
      position.storage.needsMemory = true;
      return mapSelectors(expression, inRegisters);
    }
    const { registers } = position.storage;
    if (!registers.has(offset)) registers.set(offset, newVariable(`${rootOf(expression)?.name}.${offset}`, type, span));
    return reference(registers.get(offset) as Variable, span);
  };
  return code.flatMap((statement): NestStatement | NestStatement[] => {
    const position = "array" in statement ? positions.get(statement.array) : undefined;
    if (!position) return withBodies(rewriteOwn(statement, inRegisters), (inner) => replaced(inner, positions));
    if (statement.kind === "boundCheck" && Number.isNaN(stepsAlong(position.axes[statement.axis], statement.subscript)))
      position.storage.needsMemory = true;
    if (statement.kind !== "scratch" || !statement.zeroed) return [];
    return Array.from(position.storage.registers.values(), (register) => ({
      kind: "assignment",
      origin: statement.origin,
      target: reference(register),
      value: zeroOf(register),
    }));
  });
}
