// A grid that is kept in a vector, as in `x((j-1)*m + i)`, has a subscript that moves with two loops. As one loop over
// the positions in the vector, which skips the gaps between rows, it has plain shifts.
import type { Mappings } from "../../mapping/mapping.ts";
import { mayBeSeenIn, root, storesIn } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { mayChangeValueOf } from "../../normalize/overlap.ts";
import { selectorsOf } from "../../normalize/references.ts";
import { rewriteBody } from "../../normalize/rewrite.ts";
import type { NormalStatement, ParallelLoop } from "../../normalize/tree.ts";
import { binary, INTEGER, intrinsic, newVariable, reference, sameType } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { Designator, Expression, LoopIndex, Variable } from "../../semantics/tree/index.ts";
import { mentions, someSubexpression } from "../../semantics/walk.ts";
import { affineForm, polynomialOf } from "../../symbolic/affine.ts";
import { Polynomial } from "../../symbolic/polynomial.ts";
import { tripCountOf } from "../../symbolic/trips.ts";
import { partitionLoop } from "../do-loops.ts";
import type { Liveness } from "../nest.ts";
import { ifAllRun } from "../results.ts";
import type { DoLoop, Setting } from "../study.ts";
import { withoutIdleScalars, withSubscriptsExposed } from "../subscripts.ts";
import { withValue } from "../unrolling.ts";
import type { Workshop } from "../workshop.ts";

/** Skipping an element takes as long as computing one. */
const NARROW_GAP = 8;

/** The same iterations in the same order, provided that both loops have any. */
interface Joined {
  readonly index: LoopIndex;
  readonly body: readonly NormalStatement[];
  rewrite(expression: Expression): Expression;
}

/** False if it is no such nest. It may also throw Serial. */
export function partitionFlatGrid(rows: DoLoop, setting: Setting, liveness: Liveness, workshop: Workshop): boolean {
  const { usage } = setting;
  const [row, ...others] = withoutIdleScalars(withSubscriptsExposed(rows.body, usage), usage, liveness.isLive);
  if (row?.kind !== "do" || others.length > 0) return false;
  const isWanted = ({ variable }: DoLoop): boolean =>
    liveness.isLive(variable) || mayBeSeenIn(row.body, variable, usage);
  const flat = [rows, row].some(isWanted) ? undefined : joined(rows, row, row.body, setting);
  if (!flat) return false;
  const loop = { ...rows, ...flat.index, independence: undefined, body: flat.body };
  ifAllRun([rows, row], workshop.builder, (builder) =>
    partitionLoop(loop, setting, liveness, { ...workshop, builder }),
  );
  return true;
}

/** Undefined unless a FORALL has just two such indices. It must not run unless both of those have values. */
export function overFlatGrid(
  loop: ParallelLoop,
  setting: Pick<Setting, "usage" | "mappings">,
): ParallelLoop | undefined {
  const { indices, home, body } = loop;
  if (indices.length !== 2) return undefined;
  const flat = joined(indices[1], indices[0], body, setting) ?? joined(indices[0], indices[1], body, setting);
  if (!flat) return undefined;
  const newHome = home && (flat.rewrite(home) as Designator);
  return { ...loop, indices: [flat.index], home: newHome, body: flat.body, masked: undefined };
}

function joined(
  outer: LoopIndex,
  inner: LoopIndex,
  source: readonly NormalStatement[],
  { usage, mappings }: Pick<Setting, "usage" | "mappings">,
): Joined | undefined {
  const { span } = inner.variable;
  const isCounter = (variable: Variable): boolean => variable === outer.variable || variable === inner.variable;
  const pitch = pitchOf(outer, inner, mappedSubscripts(source, mappings));
  const gap = pitch?.minus(tripCountOf(inner)).value();
  const widestGap = Math.max(NARROW_GAP, tripCountOf(inner).value() ?? 0);
  if (!pitch || gap === undefined || gap < 0 || gap > widestGap) return undefined;
  const stores = storesIn(source, usage);
  const holdsStill = (value: Expression): boolean =>
    !mentions(value, isCounter) &&
    !mayChangeValueOf(stores, value) &&
    !someSubexpression(value, ({ kind }) => kind === "call");
  const isPlain =
    [outer, inner].every(({ stride, variable }) => integerOf(stride) === 1 && sameType(variable.type, INTEGER)) &&
    [outer.first, outer.last, inner.first, inner.last, pitch.toExpression(span)].every(holdsStill) &&
    [...normalStatementsIn(source)].every(({ kind }) => kind === "assignment" || kind === "if");
  if (!isPlain) return undefined;

  const position = newVariable("position", INTEGER, span, "index");
  const [first, last] = (["first", "last"] as const).map((end) => pitch.times(outer[end]).plus(inner[end]));
  const [travelled, width] = [polynomialOf(position).minus(first).toExpression(span), pitch.toExpression(span)];
  const column = polynomialOf(position)
    .minus(pitch.times(reference(outer.variable)))
    .toExpression(span);
  const line = Polynomial.of(binary("/", travelled, width))
    .plus(outer.first)
    .toExpression(span);
  const withPosition = (each: Expression): Expression => withValue(each, inner.variable, column);
  const subscripts = mappedSubscripts(source, mappings).map(withPosition);
  if (subscripts.some((each) => mentions(each, isCounter))) return undefined;
  const rewrite = (each: Expression): Expression => withValue(withPosition(each), outer.variable, line);
  const body = rewriteBody(source, rewrite);
  const offset = intrinsic("mod", INTEGER, span, travelled, width);
  const condition = binary("<", offset, tripCountOf(inner).toExpression(span));
  return {
    index: { variable: position, first: first.toExpression(span), last: last.toExpression(span), stride: inner.stride },
    body: gap === 0 ? body : [{ kind: "if", origin: source[0].origin, condition, body, otherwise: [] }],
    rewrite,
  };
}

function mappedSubscripts(body: readonly NormalStatement[], mappings: Mappings): Expression[] {
  return designatorsOfBody(body).flatMap((each) => (mappings.has(root(each)) ? selectorsOf(each) : []));
}

/** How far apart the rows are, in a subscript that the inner index moves by one. */
function pitchOf(outer: LoopIndex, inner: LoopIndex, subscripts: readonly Expression[]): Polynomial | undefined {
  return subscripts
    .map((subscript) => affineForm(subscript, (each) => each === outer.variable || each === inner.variable)?.scales)
    .find((scales) => scales?.size === 2 && scales.get(inner.variable)?.equals(1))
    ?.get(outer.variable);
}
