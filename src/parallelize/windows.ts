// A short inner loop that slides over a mapped array, as in `a(i+k)`, is written out. Each term is then a shift,
// where the loop would have had the whole dimension brought to every node.
import { isCyclic, type Placements } from "../mapping/placement.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { elementOf } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { mentions, someSubexpression } from "../semantics/walk.ts";
import type { DoLoop } from "./study.ts";
import { withShortLoopsWrittenOut } from "./unrolling.ts";

/** `indices` are those of the loops around the body, and `isLive` tells what is read after them. */
export function withWindowsWrittenOut(
  body: readonly NormalStatement[],
  indices: readonly Variable[],
  placements: Placements,
  isLive: (variable: Variable) => boolean,
): readonly NormalStatement[] {
  return withShortLoopsWrittenOut(body, placements.usage, isLive, (loop, around) =>
    slides(loop, [...indices, ...around], placements),
  );
}

function slides({ variable, first, body }: DoLoop, around: readonly Variable[], placements: Placements): boolean {
  const moves = (expression: Expression): boolean => mentions(expression, (each) => around.includes(each));
  // A row of a sparse matrix, as in `x(column(k, i))`, is a gather in any case.
  const isIndirect = (subscript: Expression): boolean =>
    someSubexpression(subscript, (part) => part.kind === "subscripted" && moves(part));
  const isSliding = (subscript: Expression): boolean =>
    mentions(subscript, (each) => each === variable) && (moves(subscript) || moves(first)) && !isIndirect(subscript);
  const windows = designatorsOfBody(body).flatMap((designator) => {
    const element = elementOf(designator);
    return (element?.subscripts.some(isSliding) && placements.of(element.array)) || [];
  });
  // Under CYCLIC, each term would take a temporary as large as the node's share.
  return windows.length > 0 && !windows.some(isCyclic);
}
