// A parallel loop becomes a call of a kernel, or plain DO loops where a kernel would not pay or cannot be had.

import type { LoopAnalysis } from "../analysis/loops.ts";
import { positionOf } from "../diagnostics/diagnostic.ts";
import type { Mappings } from "../mapping/mapping.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import { chooses, isInquiry } from "../normalize/references.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import { withoutParallelLoops } from "../normalize/serial.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import type { Expression, LoopIndex } from "../semantics/tree/index.ts";
import { mapChildren, rootOf } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { closedKernel, isClosed } from "./closed-kernel.ts";
import { goesAlongColumns } from "./columns.ts";
import type { Kernel } from "./kernel.ts";
import { Operands } from "./operands.ts";
import type { InlineKernel, KernelCall, NodeStatement } from "./tree.ts";

/** Setting up a kernel call costs about as much as this many iterations of scalar code. */
const FEW_ITERATIONS = 32;

/** Undefined when the loop is better, or only, run as DO loops. A named kernel is added to `kernels`. */
export function kernelCall(
  loop: ParallelLoop,
  analysis: LoopAnalysis,
  mappings: Mappings,
  kernels: Map<string, Kernel>,
  hasNests: boolean,
): KernelCall | undefined {
  const { origin, indices, reduction } = loop;
  const body = withoutParallelLoops(loop.body);
  const closed = isClosed(body, analysis);
  const involvesMapped = analysis.home !== undefined || analysis.accesses.length > 0;
  if (analysis.obstacle || (!involvesMapped && (!closed || isShort(indices)))) return undefined;

  const operands = new Operands(analysis, origin.span);
  const call = {
    kind: "kernelCall",
    source: loop,
    origin,
    indices,
    masked: loop.masked ?? isMasked(body),
    reduction,
    references: operands.references,
    borrowed: analysis.borrowed,
  } as const;
  if (!closed || (hasNests && goesAlongColumns(loop, body, analysis)))
    return { ...call, kernel: inlineKernel(loop, body, operands, mappings), scalars: [] };
  const { kernel, scalars } = closedKernel(freshName(loop, kernels), loop, body, analysis, operands);
  kernels.set(kernel.name, kernel);
  return { ...call, kernel, scalars };
}

function isShort(indices: readonly LoopIndex[]): boolean {
  const counts = indices.map(({ first, last, stride }) => {
    const [distance, step] = [Polynomial.of(last).minus(first).value(), Polynomial.of(stride).value()];
    return distance !== undefined && step ? distance / step + 1 : Number.POSITIVE_INFINITY;
  });
  return counts.reduce((total, count) => total * count, 1) <= FEW_ITERATIONS;
}

function isMasked(body: readonly NormalStatement[]): boolean {
  return (
    [...normalStatementsIn(body)].some(({ kind }) => kind !== "assignment" && kind !== "define") ||
    [...partsIn(body)].some(chooses)
  );
}

/** Only mapped arrays become operands: the rest is in scope. */
function inlineKernel(
  loop: ParallelLoop,
  body: readonly NormalStatement[],
  operands: Operands,
  mappings: Mappings,
): InlineKernel {
  const rewrite = (expression: Expression): Expression => {
    if (isInquiry(expression)) return expression;
    const isMapped =
      expression.kind === "subscripted" &&
      expression.base.kind === "variable" &&
      mappings.has(expression.base.variable);
    return isMapped ? operands.operandFor(expression, rewrite) : mapChildren(expression, rewrite);
  };
  return {
    origin: loop.origin,
    indices: loop.indices.map(({ variable }) => variable),
    body: rewriteBody(body, rewrite) as NodeStatement[],
    operands: operands.operands,
    locals: [],
    accumulator: loop.reduction?.accumulator,
  };
}

/** What it computes and the line that it is on, as in `assignNext22`. */
function freshName({ origin, reduction, body }: ParallelLoop, kernels: ReadonlyMap<string, Kernel>): string {
  const assignments = [...normalStatementsIn(body)].filter((each) => each.kind === "assignment");
  const stored = assignments.findLast(({ target }) => target.kind === "subscripted") ?? assignments.at(-1);
  const subject = reduction?.operator ?? (stored && rootOf(stored.target)?.name) ?? "";
  const stem = `${reduction ? "reduce" : "assign"}${subject.charAt(0).toUpperCase()}${subject.slice(1)}`;
  const name = `${stem}At${positionOf(origin.span).line}`;
  let fresh = name;
  for (let copy = 2; kernels.has(fresh); copy++) fresh = `${name}_${copy}`;
  return fresh;
}
