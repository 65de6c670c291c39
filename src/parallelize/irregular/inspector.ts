// The inspector of a gather or a scatter, and the test that lets its schedule be used again.

import { accessOf } from "../../analysis/access.ts";
import { scopeOf } from "../../analysis/loops.ts";
import { callsIn, root, storesIn } from "../../normalize/effects.ts";
import { designatorsOfBody } from "../../normalize/homes.ts";
import { partsIn } from "../../normalize/operands.ts";
import { variesIn } from "../../normalize/overlap.ts";
import { designatorsIn, isInquiry, pathOf, selectorsOf } from "../../normalize/references.ts";
import { withBodies } from "../../normalize/rewrite.ts";
import { nameResult } from "../../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop } from "../../normalize/tree.ts";
import {
  convert,
  DOUBLE,
  element,
  INTEGER,
  integerLiteral,
  intrinsic,
  LOGICAL,
  literal,
  newVariable,
  reference,
} from "../../semantics/build.ts";
import type { Expression, Subscripted, Variable, VariableReference } from "../../semantics/tree/index.ts";
import { mentions, rootOf, subexpressionsOf } from "../../semantics/walk.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import type { Usage } from "../../usage/index.ts";
import type { Workshop } from "../workshop.ts";
import { countIrregular, withGathers, withoutDeadCode } from "./gather.ts";
import { isBetterFetchedWhole } from "./positions.ts";
import { slice } from "./slice.ts";
import { advance, replaceReferences } from "./streams.ts";

/** Stands for a reference until the inspector is complete. The subscripts follow the schedule. */
type Request = Extract<NormalStatement, { kind: "intrinsicCall" }>;

/**
 * Adds the code that inspects the chosen references where it must, and gives the variable that holds the
 * schedule. Undefined if their subscripts depend on what the loop itself computes from them, or stores.
 */
export function inspect(
  kind: "gather" | "scatter" | "accumulate",
  array: Variable,
  isChosen: (reference: Subscripted) => boolean,
  loop: ParallelLoop,
  workshop: Workshop,
): VariableReference | undefined {
  const { builder, versions } = workshop;
  const { usage } = builder.context;
  const { span } = builder.origin;
  const schedule = reference(builder.adopt(newVariable(`${kind}${capitalised(array.name)}`, INTEGER, span)));
  const requests = replaceReferences(loop.body, isChosen, (value, origin) => ({
    steps: [
      { kind: "intrinsicCall", origin, name: "request", arguments: [schedule, ...(value.subscripts as Expression[])] },
    ],
    value,
  }));
  const body = slice(requests, (statement) => isRequestTo(schedule, statement), usage);
  const inspector: ParallelLoop = {
    kind: "parallel",
    origin: loop.origin,
    indices: loop.indices,
    home: loop.home,
    body,
    // It keeps the home, and may have lost the mask that kept that inside its array.
    masked: true,
  };
  if (
    !canRunAhead(inspector, loop, workshop) ||
    (kind === "gather" && countIrregular(inspector, workshop) >= countIrregular(loop, workshop))
  )
    return undefined;
  if (kind === "gather" && workshop.passes.borrow && isBetterFetchedWhole(array, inspector, usage)) return undefined;

  const home = loop.home ? reference(root(loop.home)) : undefined;
  const inputs = inputsOf(inspector, schedule.variable, workshop);
  const value = intrinsic(
    `${kind}_schedule`,
    INTEGER,
    span,
    integerLiteral(versions.nextSchedule(), span),
    reference(array),
    home,
    ...inputs,
  );
  builder.add({ kind: "define", variable: schedule.variable, value });
  const inner = builder.apart();
  listRequests(array, schedule, inspector, { ...workshop, builder: inner });
  inner.add({ kind: "intrinsicCall", name: "build_schedule", arguments: [schedule] });
  builder.add({
    kind: "if",
    condition: intrinsic("needs_inspection", LOGICAL, span, schedule),
    body: inner.statements,
    otherwise: [],
  });
  return schedule;
}

/** One loop counts the subscripts, and a second writes them down. So both are kernels over numbers, and get twins. */
function listRequests(array: Variable, schedule: VariableReference, inspector: ParallelLoop, workshop: Workshop): void {
  const { builder } = workshop;
  const { span } = builder.origin;
  const tally = (name: string, steps: (total: VariableReference, request: Request) => NormalStatement[]) => {
    const total = builder.define(`${array.name}${name}`, integerLiteral(0, span), true);
    const replace = (body: readonly NormalStatement[]): NormalStatement[] =>
      body.flatMap((each) => (isRequestTo(schedule, each) ? steps(total, each) : withBodies(each, replace)));
    const loop = withoutDeadCode({ ...inspector, body: replace(inspector.body), carried: [total.variable] }, workshop);
    builder.addAll([withGathers(loop, workshop)]);
    return total;
  };
  const count = tally("Count", (total, { origin }) => [advance(total, origin, array.dimensions.length)]);
  const list = { ...intrinsic("requests", INTEGER, span, schedule, count), shape: [undefined] };
  const wanted = nameResult(`${array.name}Wanted`, list, builder, { isList: true });
  tally("Listed", (total, { origin, arguments: [, ...subscripts] }) =>
    (subscripts as Expression[]).flatMap((subscript): NormalStatement[] => [
      advance(total, origin),
      { kind: "assignment", origin, target: element(wanted, [total]), value: convert(subscript, INTEGER) },
    ]),
  );
}

function isRequestTo(schedule: VariableReference, statement: NormalStatement): statement is Request {
  return statement.kind === "intrinsicCall" && sameExpression(statement.arguments[0], schedule);
}

function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The inspector may give values only to scalars that the loop overwrites anyway, and to its own temporaries. */
function canRunAhead(inspector: ParallelLoop, loop: ParallelLoop, { builder }: Workshop): boolean {
  const { usage } = builder.context;
  const { inner } = scopeOf(inspector, usage);
  const isOwn = (variable: Variable): boolean => inner.has(variable) && !loop.carried?.includes(variable);
  const seesMore = callsIn(inspector.body).some(({ callee }) => usage.outerVariablesOf(callee).length > 0);
  return (
    !hasCircularReference(loop, usage) &&
    !seesMore &&
    storesIn(inspector.body, usage).every((store) => isOwn(root(store)))
  );
}

/** Such a loop is run in parts, so its iterations would not come in the inspector's order. */
function hasCircularReference(loop: ParallelLoop, usage: Usage): boolean {
  const scope = scopeOf(loop, usage);
  return [...partsIn(loop.body)].some(
    (part) =>
      part.kind === "subscripted" &&
      part.shape.length === 0 &&
      accessOf(part, scope).subscripts.some((each) => each.kind === "affine" && each.circle),
  );
}

/** All that the list of elements depends on. An array is given by its version where it has one, and else as it is. */
function inputsOf(inspector: ParallelLoop, schedule: Variable, { builder, versions }: Workshop): Expression[] {
  const { span } = builder.origin;
  const { indices, home, body } = inspector;
  const varies = variesIn(scopeOf(inspector, builder.context.usage));
  const controls = [
    ...indices.flatMap(({ first, last, stride }) => [first, last, stride]),
    ...(home ? selectorsOf(home) : []),
  ];
  const values = [...designatorsIn(controls), ...designatorsOfBody(body)].flatMap((designator): Expression[] => {
    const variable = rootOf(designator);
    if (!variable || variable === schedule || varies(variable) || variable.role === "constant") return [];
    const whole = pathOf(designator).find((step) => step.shape.length > 0) ?? designator;
    // What a structure points to could change unseen. A NaN equals nothing, so that is inspected every time.
    if (whole.type.category === "derived") return [literal(DOUBLE, Number.NaN, span)];
    if (whole.shape.length === 0) return mentions(whole, varies) ? [literal(DOUBLE, Number.NaN, span)] : [whole];
    const version = whole.kind === "variable" ? versions.of(variable) : undefined;
    return [version ? intrinsic("version", INTEGER, span, version, whole) : whole];
  });
  const inquiries = [...controls.flatMap((each) => [...subexpressionsOf(each)]), ...partsIn(body)].filter(
    (part) => isInquiry(part) && !mentions(part, varies),
  );
  return [...values, ...inquiries].filter(
    (each, n, all) => all.findIndex((other) => sameExpression(other, each)) === n,
  );
}
