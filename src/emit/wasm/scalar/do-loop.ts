// The counting of a DO loop.
import type { Do, Expression, Located, Variable } from "../../../semantics/tree/index.ts";
import {
  constant,
  get,
  type Instruction,
  increase,
  type Local,
  local,
  operation,
  repeat,
  repeatWhile,
  sequence,
  set,
  when,
} from "../module/tree.ts";
import { isStraightAndShort } from "../module/uses.ts";
import { refuse } from "../refusal.ts";
import { knownInteger } from "../types.ts";
import { converted, LONG, wrapped } from "./conversions.ts";
import { failIf } from "./library.ts";

/** How the values in some statements are had. */
export interface Values {
  evaluate(expression: Expression, statement: Located): Instruction;
  localOf(variable: Variable): Local;
}

export const MOST_UNROLLED_TRIPS = 8;
/** In instructions, over all the trips. */
const LONGEST_UNROLLED = 1600;

/** A loop that ends at HUGE(0) does end: it tests before it steps, or counts its trips beforehand in 64 bits. */
export function doLoop<Leaf>(values: Values, loop: Do<Leaf>, body: readonly Instruction[]): Instruction {
  const { type } = loop.variable;
  if (type.category !== "integer") refuse("a REAL DO variable");
  const variable = values.localOf(loop.variable);
  const unrolled = writtenOut(loop, variable, body);
  if (unrolled) return unrolled;
  const [first, last, stride] = ["first", "last", "stride"].map((name) => local(name, variable.type));
  const start = [
    set(first, values.evaluate(loop.first, loop)),
    set(last, values.evaluate(loop.last, loop)),
    set(stride, values.evaluate(loop.stride, loop)),
    set(variable, get(first)),
  ];
  const advance = set(variable, wrapped(type, operation(`${variable.type}.add`, get(variable), get(stride))));
  const knownStride = knownInteger(loop.stride);
  if (knownStride === 1 || knownStride === -1) {
    const [reaches, precedes] = knownStride === 1 ? ["le_s", "lt_s"] : ["ge_s", "gt_s"];
    const compare = (name: string): Instruction => operation(`${variable.type}.${name}`, get(variable), get(last));
    return sequence(...start, when(compare(reaches), [repeat(body, sequence(compare(precedes), advance))]));
  }
  const [longFirst, longLast, longStride] = [first, last, stride].map((each) => converted(type, LONG, get(each)));
  const trips = local("trips", "i64");
  const distance = operation("i64.add", operation("i64.sub", longLast, longFirst), longStride);
  return sequence(
    ...start,
    ...(knownStride ? [] : [failIf(operation("i64.eqz", longStride), "failStride")]),
    set(trips, tripCount(distance, longStride, knownStride)),
    repeatWhile(operation("i64.gt_s", get(trips), constant("i64", 0)), [
      ...body,
      advance,
      increase(trips, constant("i64", -1)),
    ]),
  );
}

/** It is 0 or less for a loop that is not run. The engine would not turn a division of this width into a shift. */
export function tripCount(span: Instruction, stride: Instruction, known: number | undefined): Instruction {
  const bits = Math.log2(known ?? 0);
  return Number.isInteger(bits)
    ? operation("i64.shr_s", span, constant("i64", bits))
    : operation("i64.div_s", span, stride);
}

/** With its variable a constant in each copy of the body, the engine folds most of the addresses. */
function writtenOut<Leaf>(loop: Do<Leaf>, variable: Local, body: readonly Instruction[]): Instruction | undefined {
  const [first, last, stride] = [loop.first, loop.last, loop.stride].map(knownInteger);
  if (first === undefined || last === undefined || !stride || variable.type !== "i32") return undefined;
  const trips = Math.max(0, Math.floor((last - first) / stride) + 1);
  if (trips > MOST_UNROLLED_TRIPS || !isStraightAndShort(body, LONGEST_UNROLLED / trips)) return undefined;
  const advance = set(
    variable,
    wrapped(loop.variable.type, operation("i32.add", get(variable), constant("i32", stride))),
  );
  return sequence(
    set(variable, constant("i32", first)),
    ...Array.from({ length: trips }, () => sequence(...body, advance)),
  );
}
