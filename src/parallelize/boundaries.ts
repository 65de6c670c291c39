// A stencil that clamps or wraps its subscripts by tests, as in `a(min(i+1, n))` or `if (i == n) next = 1`, looks
// irregular. Away from the ends of the loop, the tests always go one way, and the subscripts are plain shifts.

import { root, storesIn } from "../normalize/effects.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import { selectorsOf } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { INTEGER, intrinsic } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, LoopIndex } from "../semantics/tree/index.ts";
import { mentions } from "../semantics/walk.ts";
import { affineForm } from "../symbolic/affine.ts";
import { decidedBy } from "../symbolic/decisions.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { tripCountOf } from "../symbolic/trips.ts";
import type { Usage } from "../usage/index.ts";
import { withoutIdleScalars, withSubscriptsExposed } from "./subscripts.ts";

const MARGINS = [0, 1, 2, 3, 4];
const WIDEST = MARGINS.length - 1;
/** In expression nodes. Each end has a copy. */
const LARGEST = 1500;

/** Some of a loop's iterations, and its body as it is for them. */
export interface Stretch {
  readonly index: LoopIndex;
  readonly body: readonly NormalStatement[];
}

/**
 * Undefined unless the interior has fewer irregular subscripts than the whole. The iterations must be independent,
 * and no scalar that they set may be wanted afterwards.
 */
export function partedAtEnds(
  { index, body }: Stretch,
  usage: Usage,
): { interior: Stretch; ends: Stretch[] } | undefined {
  const isShort = (tripCountOf(index).value() ?? Number.POSITIVE_INFINITY) <= 2 * WIDEST;
  if (integerOf(index.stride) !== 1 || isShort || !isCopyable(body)) return undefined;
  const { span } = index.first;
  const [first, last] = [Polynomial.of(index.first), Polynomial.of(index.last)];
  const between = (from: Polynomial, to: Polynomial): Stretch => {
    const own = { ...index, first: from.toExpression(span), last: to.toExpression(span) };
    const decided = withSubscriptsExposed(body, usage, (each) => decidedBy(own, each));
    return { index: own, body: withoutIdleScalars(decided, usage, () => false) };
  };
  const irregularWithin = (low: number, high: number): number =>
    irregularCount(between(first.plus(low), last.minus(high)), usage);
  const before = irregularCount({ index, body }, usage);
  const fewest = before > 0 ? irregularWithin(WIDEST, WIDEST) : 0;
  if (fewest >= before) return undefined;
  const low = MARGINS.find((margin) => irregularWithin(margin, WIDEST) === fewest) as number;
  const high = MARGINS.find((margin) => irregularWithin(low, margin) === fewest) as number;

  // In a loop of unknown length, the ends may meet.
  const limited = (name: "min" | "max", bound: Expression, limit: Polynomial): Expression =>
    limit.minus(bound).value() === undefined ? intrinsic(name, INTEGER, span, bound, limit.toExpression(span)) : bound;
  const [lower, upper] = [between(first, first.plus(low - 1)), between(last.minus(high - 1), last)];
  const lowerEnd = { ...lower, index: { ...lower.index, last: limited("min", lower.index.last, last) } };
  const upperEnd = { ...upper, index: { ...upper.index, first: limited("max", upper.index.first, first.plus(low)) } };
  return {
    interior: between(first.plus(low), last.minus(high)),
    ends: [...(low > 0 ? [lowerEnd] : []), ...(high > 0 ? [upperEnd] : [])],
  };
}

function isCopyable(body: readonly NormalStatement[]): boolean {
  return [...partsIn(body)].length <= LARGEST && ![...normalStatementsIn(body)].some(({ kind }) => kind === "label");
}

function irregularCount({ index, body }: Stretch, usage: Usage): number {
  const assigned = new Set(storesIn(body, usage).map(root));
  for (const each of normalStatementsIn(body)) if (each.kind === "do") assigned.delete(each.variable);
  const isIrregular = (subscript: Expression): boolean =>
    mentions(subscript, (each) => assigned.has(each)) || !affineForm(subscript, (each) => each === index.variable);
  return [...partsIn(body)]
    .flatMap((part) => (part.kind === "subscripted" ? selectorsOf(part) : []))
    .filter(isIrregular).length;
}
