// Subscripts that are computed from real numbers, as a particle's cell is, seldom stay the same. Inspecting them at
// every step takes many times as long as the loop, and longer than fetching all of a small array.
import { FEWEST_ITERATIONS } from "../../../runtime/variables/borrowing.ts";
import { declaredBounds } from "../../mapping/bounds.ts";
import { partsIn } from "../../normalize/operands.ts";
import type { ParallelLoop } from "../../normalize/tree.ts";
import type { Expression, Variable } from "../../semantics/tree/index.ts";
import { childrenOf } from "../../semantics/walk.ts";
import type { Polynomial } from "../../symbolic/polynomial.ts";
import { tripCountOf } from "../../symbolic/trips.ts";
import type { Usage } from "../../usage/index.ts";

const MOST_ELEMENTS = 2 ** 22;
const ELEMENTS_PER_ITERATION = 8;

/** The sizes must be constants. */
export function isBetterFetchedWhole(array: Variable, inspector: ParallelLoop, usage: Usage): boolean {
  const iterations = productOf(inspector.indices.map(tripCountOf));
  const size = productOf(declaredBounds(array, usage).map(({ extent }) => extent));
  const isSmall = size <= Math.min(MOST_ELEMENTS, ELEMENTS_PER_ITERATION * iterations);
  return iterations >= FEWEST_ITERATIONS && isSmall && [...partsIn(inspector.body)].some(roundsReal);
}

/** NaN unless all are known. */
function productOf(counts: readonly Polynomial[]): number {
  return counts.reduce((product, count) => product * (count.value() ?? Number.NaN), 1);
}

function roundsReal(part: Expression): boolean {
  return part.type.category === "integer" && childrenOf(part).some(({ type }) => type.category === "real");
}
