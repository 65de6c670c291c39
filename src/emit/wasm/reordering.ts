// Which twins the runtime may take through their iterations in the order that suits the cache.
import type { Reordering } from "../../../runtime/kernels/twin-format.ts";
import { rewriteBody } from "../../normalize/rewrite.ts";
import type { NormalStatement } from "../../normalize/tree.ts";
import { binary, convert, INTEGER, newVariable, reference } from "../../semantics/build.ts";
import type { Expression, Variable } from "../../semantics/tree/index.ts";
import { mapChildren, mentions, statementsIn } from "../../semantics/walk.ts";
import type { Kernel, KernelStatement } from "../../spmd/kernel.ts";
import { expressionsOf, targetsIn } from "./facts.ts";

/** Undefined if the iterations hand on a value, or may store into the same element. */
export function reorderingOf(kernel: Kernel): Reordering | undefined {
  const { indices, operands, accumulator, carried, isSweep, body } = kernel;
  const targets = new Set(targetsIn(body));
  const storesApart = operands.every(
    ({ variable, movesWith }) => !targets.has(variable) || movesWith.length === indices.length,
  );
  if (accumulator || carried || isSweep || !storesApart) return undefined;
  return { readsIndex: readsAny(body, indices.slice(0, 1)) };
}

export function canJoinRows({ indices, isSweep, body }: Kernel): boolean {
  return indices.length > 1 && !isSweep && !readsAny(body, indices.slice(0, 2));
}

function readsAny(body: Kernel["body"], indices: readonly Variable[]): boolean {
  const expressions = [...statementsIn(body)].flatMap(expressionsOf);
  return expressions.some((expression) => mentions(expression, (variable) => indices.includes(variable)));
}

/** The positions of the operands that a kernel stores into. */
export function storesOf({ operands, body }: Kernel): number[] {
  const targets = new Set(targetsIn(body));
  return operands.flatMap(({ variable }, position) => (targets.has(variable) ? [position] : []));
}

/** The same kernel in strips, as runtime/kernels/index-table.ts runs it. The last operand adds to a strip's start. */
export function withIndexTable(kernel: Kernel, name: string): Kernel {
  const { indices, operands, body } = kernel;
  const [index, ...outer] = indices;
  const [place, start] = ["place", "start"].map((each) => newVariable(each, index.type, index.span));
  const offset = newVariable("offset", INTEGER, index.span);
  const isIndex = (each: Expression): boolean => each.kind === "variable" && each.variable === index;
  const fromTable = (base: Expression): Expression => binary("+", convert(reference(offset), index.type), base);
  // What is added to the index goes with the strip's start, and so out of the row.
  const rewrite = (expression: Expression): Expression => {
    if (isIndex(expression)) return fromTable(reference(start));
    const isMoved =
      expression.kind === "binary" && ["+", "-"].includes(expression.operator) && isIndex(expression.left);
    return isMoved
      ? fromTable({ ...expression, left: reference(start), right: rewrite(expression.right) })
      : mapChildren(expression, rewrite);
  };
  const inStrips = operands.map(({ variable, movesWith, bounds }) => ({
    variable,
    bounds,
    movesWith: movesWith.flatMap((position) => (position === 0 ? [0, 1] : [position + 1])),
  }));
  return {
    ...kernel,
    name,
    indices: [place, start, ...outer],
    operands: [...inStrips, { variable: offset, movesWith: [0] }],
    body: rewriteBody(body as readonly NormalStatement[], rewrite) as KernelStatement[],
  };
}
