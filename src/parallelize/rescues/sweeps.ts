// A sweep along a dimension that is not distributed, as in ADI, is a serial loop around parallel ones. If no line needs
// another, the loops can change places. Then one kernel makes the whole sweep, where each step would have been a call.

import { scopeOf } from "../../analysis/loops.ts";
import { mayBeSeenIn, root, storesIn } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { mayChangeValueOf } from "../../normalize/overlap.ts";
import { selectorsOf } from "../../normalize/references.ts";
import { rewriteBody } from "../../normalize/rewrite.ts";
import type { NormalStatement, ParallelLoop } from "../../normalize/tree.ts";
import { INTEGER, reference, sameType } from "../../semantics/build.ts";
import type { Designator, Expression } from "../../semantics/tree/index.ts";
import { mentions, someSubexpression, substitute } from "../../semantics/walk.ts";
import { Polynomial } from "../../symbolic/polynomial.ts";
import { partitionLoop, withOwnIndices } from "../do-loops.ts";
import { failsIfEmpty } from "../hazards.ts";
import { isReadFirst } from "../liveness.ts";
import type { Liveness } from "../nest.ts";
import { type DoLoop, Serial, type Setting } from "../study.ts";
import { isRegular, placed, type Workshop } from "../workshop.ts";

/** False if it is no such sweep. It may also throw Serial. */
export function partitionSweep(sweep: DoLoop, setting: Setting, liveness: Liveness, workshop: Workshop): boolean {
  const across = turnedInsideOut(sweep, setting, liveness);
  if (!across) return false;
  const builder = workshop.builder.apart();
  partitionLoop(across, setting, liveness, { ...workshop, builder });
  const [loop, ...others] = builder.statements;
  if (loop.kind !== "parallel" || others.length > 0 || loop.carried?.length)
    throw new Serial("it needs more than a loop");
  const scope = scopeOf(loop, setting.usage);
  const rows = inRows(loop);
  const crosses = (designator: Designator): boolean => {
    const reference = placed(designator, scope, workshop.classifier);
    // In rows, what is only read has affine subscripts, and is fetched as for any loop.
    const isFetched = rows !== undefined && !scope.stored.has(root(designator));
    return reference !== undefined && !isRegular(reference, workshop.classifier) && !isFetched;
  };
  if (designatorsOfBody(loop.body).some(crosses)) throw new Serial("it crosses the nodes");
  workshop.builder.addAll([rows ?? loop]);
  return true;
}

function turnedInsideOut(sweep: DoLoop, { usage, mappings }: Setting, { isLive }: Liveness): DoLoop | undefined {
  const lines = sweep.body.filter((each) => each.kind === "do");
  const [line] = lines;
  if (!line || lines.length < sweep.body.length || !sameType(sweep.variable.type, INTEGER)) return undefined;
  const stores = storesIn([sweep], usage);
  const holdsStill = (control: Expression): boolean =>
    !mayChangeValueOf(stores, control) && !someSubexpression(control, ({ kind }) => kind === "call");
  const isAlike = (other: DoLoop): boolean =>
    CONTROLS.every((part) => Polynomial.of(other[part]).equals(line[part]) && holdsStill(other[part])) &&
    [...normalStatementsIn(other.body)].every(({ kind }) => kind === "assignment" || kind === "if") &&
    !isLive(other.variable) &&
    !mayBeSeenIn(sweep.body, other.variable, usage);
  const handsOn = (store: Designator): boolean =>
    lines.length > 1 &&
    root(store).dimensions.length === 0 &&
    root(store) !== sweep.variable &&
    lines.some((other) => isReadFirst(root(store), [other], usage));
  if (stores.some(handsOn) || failsIfEmpty([sweep, line], [], usage)) return undefined;
  // Time steps are better left to wait for each other. A product of a matrix and a vector goes through the matrix.
  const mapped = (designators: readonly Designator[]): Designator[] =>
    designators.filter((each) => mappings.has(root(each)));
  const movesOn =
    mapped(stores).every((store) => movesWith(store, sweep)) ||
    mapped(designatorsOfBody(line.body)).some((each) => isColumnOf(each, line, sweep));
  if (!movesOn || !lines.every(isAlike) || !CONTROLS.every((part) => holdsStill(sweep[part]))) return undefined;
  const index = { ...line.variable, role: "index" } as const;
  const body = lines.flatMap(({ variable, body }) =>
    rewriteBody(body, (each) => substitute(each, new Map([[variable, reference(index)]]))),
  );
  const along: NormalStatement = { ...sweep, independence: undefined, body };
  return { ...line, origin: sweep.origin, variable: index, independence: undefined, body: [along] };
}

function movesWith(expression: Expression, { variable }: DoLoop): boolean {
  return mentions(expression, (each) => each === variable);
}

/** As `a(i, j)` is, where the line runs over `i` and the sweep over `j`. */
function isColumnOf(element: Designator, line: DoLoop, sweep: DoLoop): boolean {
  const [first, ...others] = selectorsOf(element);
  const isStep = (subscript: Expression): boolean => subscript.kind === "variable" && movesWith(subscript, sweep);
  return first !== undefined && movesWith(first, line) && others.some(isStep);
}

const CONTROLS = ["first", "last", "stride"] as const;

/** Where the lines lie side by side in memory, the kernel takes a step of all before the next, as the source does. */
function inRows(loop: ParallelLoop): ParallelLoop | undefined {
  const { home, indices, body } = loop;
  const [along] = body;
  const isSideBySide = home && mentions(selectorsOf(home)[0], (each) => each === indices[0].variable);
  if (!isSideBySide || indices.length > 1 || body.length > 1 || along.kind !== "do") return undefined;
  // A subscript that wraps would have the runtime cut the sweep into parts.
  const wraps = (part: Expression): boolean =>
    part.kind === "intrinsic" && ["wrapped", "mod", "modulo"].includes(part.name);
  if (designatorsOfBody(body).some((each) => someSubexpression(each, wraps))) return undefined;
  const stepping = withOwnIndices({ indices: [along], body: along.body }, undefined);
  const step = new Map([[along.variable, reference(stepping.indices[0].variable)]]);
  return {
    ...loop,
    indices: [...indices, ...stepping.indices],
    home: substitute(home, step) as ParallelLoop["home"],
    body: stepping.body,
    isSweep: true,
  };
}
