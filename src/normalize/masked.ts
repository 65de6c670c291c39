// FORALL and WHERE. Each statement in them is a loop of its own, over the space that they select.
import { binary, convert, INTEGER, integerLiteral, intrinsic, LOGICAL, unary } from "../semantics/build.ts";
import type { Assignment, Call, Designator, Expression, Forall, Where } from "../semantics/tree/index.ts";
import { mentions, someSubexpression } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { allStatements, expressionsOf } from "../usage/operands.ts";
import { type ArrayValue, conform, indicesOver } from "./array-value.ts";
import { assignInForall } from "./assignment.ts";
import type { Builder } from "./builder.ts";
import { arrayValue, scalar } from "./expressions.ts";
import { unlessEmpty } from "./guards.ts";
import { alignmentWith, chooseHome } from "./homes.ts";
import { variablesBoundIn } from "./operands.ts";
import { mayChange } from "./overlap.ts";
import { pointInForall } from "./pointers.ts";
import { reduce } from "./reductions.ts";
import { extended, levelOf, narrowed, type Space } from "./space.ts";
import { assignment, type Commit, storeOver } from "./store.ts";
import { elementPerIteration } from "./temporaries.ts";
import { isRepeatable } from "./where-masks.ts";

export function forall(construct: Forall, enclosing: Space, builder: Builder): void {
  const box = extended(enclosing, construct.indices, builder);
  unlessEmpty(box, construct.mask ? [construct.mask] : [], builder, (guarded) => {
    const space = selectedBy(construct, box, enclosing, guarded);
    for (const statement of construct.body) {
      const expressions = [...allStatements([statement])].flatMap(expressionsOf);
      within(statement, guarded, (own) =>
        unlessEmpty(space, expressions, own, (inner) => forallStatement(statement, space, inner)),
      );
    }
  });
}

function selectedBy(construct: Forall, box: Space, enclosing: Space, builder: Builder): Space {
  const { indices, mask } = construct;
  const selected = mask ? narrowed(box, (inner) => scalar(mask, inner)) : box;
  const controls = [...indices.flatMap(({ first, last, stride }) => [first, last, stride]), ...(mask ? [mask] : [])];
  const mustSave = selected.mask !== enclosing.mask && mayBeSpoiled(controls, construct);
  return mustSave ? withMaskSaved(selected, builder) : selected;
}

function forallStatement(statement: Forall["body"][number], space: Space, builder: Builder): void {
  if (statement.kind === "forall") forall(statement, space, builder);
  else if (statement.kind === "where") where(statement, space, builder);
  else if (statement.kind !== "pointerAssignment")
    assignInForall(...partsOf(statement), space, builder, commitOf(statement));
  else pointInForall(statement, space.mask ? withMaskSaved(space, builder) : space, builder);
}

/** The dimensions of the mask become further indices, and every array in the construct is read at them. */
export function where(construct: Where, enclosing: Space, builder: Builder): void {
  const level = levelOf(enclosing, builder);
  const mask = arrayValue(construct.mask, enclosing.indices.length > 0 ? level : builder);
  const prepared: ArrayValue = level.statements.length === 0 ? mask : perElement(construct.mask, mask);
  const bound = variablesBoundIn(level.statements);
  const isLate = mask.extents.some((each) =>
    mentions(each.toExpression(construct.mask.span), (used) => bound.has(used)),
  );
  const { space, positions } = isLate
    ? overLargest(construct.mask, enclosing, builder)
    : over(mask, enclosing, level, builder);
  whereBody(construct, prepared, space, { shape: isLate ? { extents: [] } : mask, positions, enclosing }, builder);
}

interface Elements {
  readonly space: Space;
  readonly positions: readonly Polynomial[];
}

function over(shape: Pick<ArrayValue, "extents">, enclosing: Space, level: Builder, builder: Builder): Elements {
  const { indices, positions } = indicesOver(shape, level);
  return { space: extended(enclosing, indices, builder), positions };
}

/** For an array whose shape shows only once an iteration has made it, as a function's result does. */
function overLargest(array: Expression, enclosing: Space, builder: Builder): Elements {
  const { span } = array;
  const extentsIn = (inner: Builder): Expression[] =>
    arrayValue(array, inner).extents.map((each) => each.toExpression(span));
  const extents = array.shape.map((_, n) => {
    const largest = reduce("maxval", INTEGER, enclosing, (inner) => extentsIn(inner)[n], builder);
    return Polynomial.of(intrinsic("max", INTEGER, span, largest, integerLiteral(0, span)));
  });
  const { space, positions } = over({ extents }, enclosing, levelOf(enclosing, builder), builder);
  const isInside = (inner: Builder): Expression =>
    extentsIn(inner)
      .map((extent, n) => binary("<", positions[n].toExpression(span), extent))
      .reduce((all, each) => binary("and", all, each));
  return { space: withMaskSaved(narrowed(space, isInside), builder), positions };
}

interface Frame {
  /** The extents that can be checked before the loop. */
  readonly shape: Pick<ArrayValue, "extents">;
  readonly positions: readonly Polynomial[];
  /** The space of the FORALL constructs around the outermost WHERE. */
  readonly enclosing: Space;
}

function whereBody(construct: Where, mask: ArrayValue, pending: Space, frame: Frame, builder: Builder): void {
  const selected = narrowed(pending, (inner) => mask.at(frame.positions, inner));
  const isSingle =
    construct.body.length === 1 && construct.body[0].kind !== "where" && construct.otherwise.length === 0;
  const chosen =
    isSingle || (builder.context.inlines && isRepeatable(construct)) ? selected : withMaskSaved(selected, builder);
  const others = narrowed(pending, (inner) => unary("not", chosen.mask?.(inner) as Expression));
  for (const statement of construct.body)
    within(statement, builder, (own) => whereStatement(statement, chosen, frame, own));
  for (const statement of construct.otherwise)
    within(statement, builder, (own) => whereStatement(statement, others, frame, own));
}

function whereStatement(statement: Assignment | Call | Where, space: Space, frame: Frame, builder: Builder): void {
  const prepare = (expression: Expression): ArrayValue => {
    const level = frame.enclosing.indices.length > 0 ? levelOf(frame.enclosing, builder) : builder;
    const value = arrayValue(expression, level);
    if (value.extents.length > 0) conform(frame.shape, value, level);
    return level === builder || level.statements.length === 0 ? value : perElement(expression, value);
  };
  if (statement.kind === "where") {
    whereBody(statement, prepare(statement.mask), space, frame, builder);
    return;
  }
  const [to, from] = partsOf(statement).map(prepare);
  const build = (inner: Builder) => ({
    value: from.at(frame.positions, inner),
    target: to.at(frame.positions, inner) as Designator,
  });
  storeOver(space, builder, build, commitOf(statement));
}

/** An array that needs statements of its own in each iteration of a FORALL is made afresh for each element. */
function perElement(expression: Expression, shape: ArrayValue): ArrayValue {
  return { ...shape, at: (positions, inner) => arrayValue(expression, inner).at(positions, inner) };
}

/** Each statement of a construct keeps its own origin, and gives back its own temporaries. */
function within({ origin }: { origin: Builder["origin"] }, builder: Builder, lower: (own: Builder) => void): void {
  const own = builder.apart(origin);
  lower(own);
  builder.addAll(own.finish());
}

function partsOf(statement: Assignment | Call): [Designator, Expression] {
  return statement.kind === "call"
    ? (statement.arguments as [Designator, Expression])
    : [statement.target, statement.value];
}

function commitOf(statement: Assignment | Call): Commit {
  if (statement.kind === "assignment") return assignment;
  return ({ target, value }, inner) =>
    inner.add({ kind: "call", callee: statement.callee, arguments: [target, value] });
}

/** A mask is evaluated once. It can be evaluated again for each statement if none but the last could change it. */
function mayBeSpoiled(controls: readonly Expression[], construct: Forall): boolean {
  const statements = [...allStatements(construct.body)];
  if (statements.length === 1) return false;
  const targets = statements.flatMap((each) =>
    each.kind === "assignment" || each.kind === "call"
      ? [partsOf(each)[0]]
      : each.kind === "pointerAssignment"
        ? [each.pointer]
        : [],
  );
  return controls.some(
    (control) =>
      someSubexpression(control, ({ kind }) => kind === "call") ||
      mentions(control, (variable) => targets.some((target) => mayChange(target, variable))),
  );
}

function withMaskSaved(space: Space, builder: Builder): Space {
  const { indices } = space;
  const inner = levelOf(space, builder);
  const value = convert(space.mask?.(inner) as Expression, LOGICAL);
  const probe = [...inner.statements, { kind: "item", origin: builder.origin, value } as const];
  const alignment = alignmentWith(chooseHome(probe, indices, builder), indices, variablesBoundIn(probe), builder);
  const saved = elementPerIteration("mask", LOGICAL, indices, { mapping: alignment }, builder);
  inner.add({ kind: "assignment", target: saved, value });
  builder.add({ kind: "parallel", indices, home: saved, body: inner.finish() });
  return { indices, mask: () => saved };
}
