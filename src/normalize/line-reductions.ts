// A reduction with DIM, or a small MATMUL, as code for each element of the result. That saves storing the operand,
// and a call of the library, which costs as much as thousands of operations.
import { binary } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, IntrinsicCall } from "../semantics/tree/index.ts";
import { isDesignator, mentions, someSubexpression } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, indicesOver } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { arrayValue, commonShape } from "./expressions.ts";
import { combined, identityOf, isFold, orHuge, reduce, termOf } from "./reductions.ts";
import type { Space } from "./space.ts";
import { materialize, stored } from "./temporaries.ts";
import type { ReductionOperator } from "./tree.ts";
import { hasWholeLines } from "./whole-lines.ts";

/** A line with at most this many terms is written out. */
const FEW_TERMS = 6;
/** An array with at most this many elements is not worth a call of the library. */
const FEW_ELEMENTS = 64;

/** The library has routines for these, which are quicker than a loop where the lines lie side by side. */
const WITH_ROUTINE: readonly string[] = ["sum", "maxval", "minval", "count"];
const CHEAP_INTRINSICS: readonly string[] = ["abs", "max", "min", "merge", "transpose"];

/** Undefined for any other intrinsic, and for what is better left to the library. */
export function lineReduction(call: IntrinsicCall, outer: Builder): ArrayValue | undefined {
  if (!outer.context.inlines) return undefined;
  if (call.name === "matmul") return smallProduct(call, outer);
  const [operand, dim, mask] = call.arguments as Expression[];
  const n = isFold(call) && dim ? (integerOf(dim) ?? 0) - 1 : -1;
  if (n < 0 || ![operand, mask].every((each) => !each || hasWholeLines(each, n, outer.context.mappings))) {
    return undefined;
  }
  const builder = outer.levelFor(call);
  if (!mask && hasFewTerms(operand, n) && isCheap(operand)) return shortLines(call, n, builder);
  return suitsLibrary(call, n, builder) ? undefined : longLines(call, n, builder);
}

function suitsLibrary(call: IntrinsicCall, n: number, builder: Builder): boolean {
  const [operand, , mask] = call.arguments as Expression[];
  // Only the library can tell a line of NaNs from one of which the mask selects nothing.
  if (mask) return isRealExtremum(call);
  const hasRoutine = n === 0 ? call.name === "sum" : WITH_ROUTINE.includes(call.name);
  return hasRoutine && isDesignator(operand) && !isSmall(operand) && !builder.inLoop;
}

function shortLines(call: IntrinsicCall, n: number, builder: Builder): ArrayValue {
  const [operand] = call.arguments as Expression[];
  const { operator, term } = termOf(call);
  const terms = arrayValue(term, builder);
  const count = operand.shape[n] as number;
  const lines: ArrayValue = {
    extents: terms.extents.toSpliced(n, 1),
    progressions: terms.progressions?.toSpliced(n, 1),
    at: (positions, inner) => writtenOut(operator, call, count, (k) => terms.at(positions.toSpliced(n, 0, k), inner)),
  };
  // Results are made where their terms lie, so that only they travel.
  const isMapped = mentions(operand, (variable) => builder.context.mappings.has(variable));
  return isMapped && !isSmall(call) ? arrayValue(stored(call, lines, builder), builder) : lines;
}

/** The result is stored, since whatever uses it may read an element many times, as SPREAD does. */
function longLines(call: IntrinsicCall, n: number, builder: Builder): ArrayValue {
  const { operator, term } = termOf(call);
  const terms = arrayValue(term, builder);
  const mask = call.arguments[2] && arrayValue(call.arguments[2], builder);
  const { extents } = commonShape(mask ? [terms, mask] : [terms], builder);
  const line = { extents: [extents[n]] };
  const at = (others: readonly Polynomial[], level: Builder): Expression => {
    const { indices, positions: along } = indicesOver(line, level);
    const positions = others.toSpliced(n, 0, ...along);
    const space: Space = { indices, mask: mask && ((inner) => mask.at(positions, inner)) };
    const total = reduce(operator, call.type, space, (inner) => terms.at(positions, inner), level);
    return isRealExtremum(call) ? orHuge(total, call, line) : total;
  };
  return arrayValue(stored(call, { extents: extents.toSpliced(n, 1), at }, builder), builder);
}

function smallProduct(call: IntrinsicCall, outer: Builder): ArrayValue | undefined {
  const [a, b] = call.arguments as Expression[];
  const { mappings } = outer.context;
  const last = a.shape.length - 1;
  if (!isSmall(call) || !hasFewTerms(a, last) || !hasFewTerms(b, 0)) return undefined;
  if (!hasWholeLines(a, last, mappings) || !hasWholeLines(b, 0, mappings)) return undefined;
  const builder = outer.levelFor(call);
  const [left, right] = [a, b].map((each) =>
    arrayValue(isCheap(each) ? each : materialize(each, builder, false), builder),
  );
  const [add, multiply] = call.type.category === "logical" ? (["any", "and"] as const) : (["sum", "*"] as const);
  return {
    extents: [...left.extents.slice(0, last), ...right.extents.slice(1)],
    at: (positions, inner) =>
      writtenOut(add, call, b.shape[0] as number, (k) =>
        binary(
          multiply,
          left.at([...positions.slice(0, last), k], inner),
          right.at([k, ...positions.slice(last)], inner),
        ),
      ),
  };
}

function writtenOut(
  operator: ReductionOperator,
  { type, span }: Expression,
  count: number,
  termAt: (position: Polynomial) => Expression,
): Expression {
  const terms = Array.from({ length: count }, (_, k) => termAt(Polynomial.constant(k)));
  // Only a sum is changed by its identity: that of negative zeros is a positive one.
  if (operator === "sum") terms.unshift(identityOf(operator, type, span));
  return terms.reduce((total, term) => combined(operator, total, term));
}

function isRealExtremum({ name, type }: IntrinsicCall): boolean {
  return type.category === "real" && (name === "maxval" || name === "minval");
}

function hasFewTerms({ shape }: Expression, n: number): boolean {
  const extent = shape[n] ?? 0;
  return extent > 0 && extent <= FEW_TERMS;
}

function isSmall({ shape }: Expression): boolean {
  return shape.reduce((size: number, extent) => size * (extent ?? Number.NaN), 1) <= FEW_ELEMENTS;
}

/** Whether evaluating an element again costs little more than loading it. */
function isCheap(expression: Expression): boolean {
  return !someSubexpression(
    expression,
    (part) =>
      part.kind === "call" ||
      (part.kind === "intrinsic" && !CHEAP_INTRINSICS.includes(part.name)) ||
      (part.kind === "binary" && part.operator === "**" && part.right.type.category !== "integer"),
  );
}
