// An array that a loop stores into away from its home is worked on as a copy that lies with the home.
import type { LoopScope } from "../analysis/access.ts";
import { mentionCount, root } from "../normalize/effects.ts";
import { alignmentWith, designatorsOfBody } from "../normalize/homes.ts";
import { variesIn } from "../normalize/overlap.ts";
import { type ArrayElement, elementOf } from "../normalize/references.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import { inStorageOrder } from "../normalize/store.ts";
import { elementPerIteration } from "../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import { binary, element, INTEGER, integerLiteral, intrinsic, newVariable, reference } from "../semantics/build.ts";
import type { Designator, Expression, LoopIndex, Subscripted, Variable } from "../semantics/tree/index.ts";
import { mapChildren, mentions } from "../semantics/walk.ts";
import { affineForm, soleIndex } from "../symbolic/affine.ts";
import { boundsOf, upperOf } from "../symbolic/bounds.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { Delivered } from "./stores.ts";
import type { Workshop } from "./workshop.ts";

/**
 * Undefined unless each iteration has a part of the array to itself: in some dimensions all references
 * have the same subscript, and those tell apart every index that the home is partitioned by.
 */
export function withSlab(
  array: Variable,
  loop: ParallelLoop,
  scope: LoopScope,
  { builder }: Workshop,
): Delivered | undefined {
  const { home, body } = loop;
  const references = designatorsOfBody(body)
    .filter((each) => root(each) === array)
    .map(elementOf);
  if (!references.every((each) => each !== undefined) || array.dimensions.some(({ kind }) => kind === "assumedSize"))
    return undefined;
  const common = commonSubscripts(references, scope);
  const pinned = scope.indices.filter(({ variable }) =>
    common.some((subscript) => subscript && mentions(subscript, (each) => each === variable)),
  );
  const alignment = alignmentWith(
    home,
    pinned,
    new Set([...scope.inner, ...scope.indices.map(({ variable }) => variable)]),
    builder,
  );
  const isPartitionedBy = ({ variable }: LoopIndex): boolean =>
    home !== undefined && mentions(home, (each) => each === variable);
  if (scope.indices.some((index) => isPartitionedBy(index) && !pinned.includes(index))) return undefined;

  if (home && elementOf(home)?.array === array) return undefined;

  const { span } = builder.origin;
  const whole = reference(array);
  const bounds = boundsOf(whole, builder.context.usage);
  const free = common.flatMap((subscript, n): LoopIndex[] =>
    subscript
      ? []
      : [
          {
            variable: newVariable("k", INTEGER, span, "index"),
            first: bounds[n].lower.toExpression(span),
            last: upperOf(bounds[n]).toExpression(span),
            stride: integerLiteral(1, span),
          },
        ],
  );
  const indices = [...pinned, ...free];
  const length = array.type.category === "character" ? intrinsic("len", INTEGER, span, whole) : undefined;
  const inSlab = elementPerIteration(
    `${array.name}Slab`,
    whole.type,
    indices,
    { mapping: alignment, length },
    builder,
  ) as Subscripted;
  const remaining = [...free];
  const inArray = element(
    whole,
    common.map((subscript) => subscript ?? reference((remaining.shift() as LoopIndex).variable)),
  );

  // A condition may have kept the loop from elements that do not exist.
  const isPlain = body.every(({ kind }) => kind === "assignment");
  const tests = common.flatMap((subscript, n) =>
    subscript && !isPlain
      ? [
          binary("<=", bounds[n].lower.toExpression(span), subscript),
          binary("<=", subscript, upperOf(bounds[n]).toExpression(span)),
        ]
      : [],
  );
  const copy = (target: Designator, value: Expression): ParallelLoop => {
    const { origin } = builder;
    const assignment: NormalStatement = { kind: "assignment", origin, target, value };
    const guarded: NormalStatement =
      tests.length === 0
        ? assignment
        : {
            kind: "if",
            origin,
            condition: tests.reduce((a, b) => binary("and", a, b)),
            body: [assignment],
            otherwise: [],
          };
    return { kind: "parallel", origin, indices: inStorageOrder(indices, target), home: target, body: [guarded] };
  };
  const isOverwritten =
    isPlain &&
    free.length === 0 &&
    pinned.length === scope.indices.length &&
    mentionCount(body, array) === 1 &&
    body.some((each) => each.kind === "assignment" && each.target === references[0].reference);
  if (!isOverwritten) builder.add(copy(inSlab, inArray));

  const redirect = (expression: Expression): Expression => {
    const rewritten = mapChildren(expression, redirect);
    if (rewritten.kind !== "subscripted" || rewritten.base.kind !== "variable" || rewritten.base.variable !== array)
      return rewritten;
    return {
      ...inSlab,
      span: rewritten.span,
      subscripts: [...inSlab.subscripts.slice(0, pinned.length), ...rewritten.subscripts.filter((_, n) => !common[n])],
    };
  };
  return {
    loop: { ...loop, body: rewriteBody(body, redirect) },
    after: [{ ...copy(inArray, inSlab), writesBack: true }],
  };
}

/** For each dimension, the subscript that all references share, if it is fixed or affine in one index. */
function commonSubscripts(references: readonly ArrayElement[], scope: LoopScope): (Expression | undefined)[] {
  const seen = new Set<Variable>();
  return references[0].subscripts.map((subscript, n) => {
    const form = affineForm(subscript, variesIn(scope));
    const sole = soleIndex(form);
    const isOwn = sole?.scale.value() && !scope.inner.has(sole.index) && !seen.has(sole.index);
    if (
      !(isOwn || form?.scales.size === 0) ||
      !references.every(({ subscripts }) => Polynomial.of(subscripts[n]).equals(subscript))
    )
      return undefined;
    if (sole) seen.add(sole.index);
    return subscript;
  });
}
