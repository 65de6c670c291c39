// The SIMD loops of a row. They leave fewer than four iterations to the scalar loop.
import { someSubexpression, statementsIn } from "../../../semantics/walk.ts";
import { callsElementary } from "../elementary.ts";
import { expressionsOf, targetsIn } from "../facts.ts";
import type { Frame, OperandPlace } from "../frame.ts";
import { constant, get, type Instruction, i32, increase, operation, repeatWhile, set, when } from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { LANES } from "./lanes.ts";
import { VectorRow } from "./row.ts";
import { vectorStatements } from "./statements.ts";

/** In expression nodes. */
const LARGEST_UNROLLED = 32;
const LARGEST_VECTORISED = 2000;
const PAGE_BITS = 16;

export function vectorLoops(frame: Frame): Instruction {
  const { body, accumulator, carried } = frame.kernel;
  if (carried && !accumulator) refuse("values that pass from one iteration to the next");
  if (frame.facts.size > LARGEST_VECTORISED) refuse("a long kernel");
  if (targetsIn(body).filter((target) => target === accumulator).length > 1)
    refuse("several updates of the accumulator");
  const row = new VectorRow(frame);
  const groups = unrolling(frame);
  const loops = (groups > 1 ? [groups, 1] : [1]).map((count) => loop(row, count));
  const places = [...frame.operands.values()];
  const expectedStrides = places.flatMap(({ strides, step, isScattered }) =>
    strides[0] && !isScattered ? operation("i32.eq", strides[0], i32(step)) : [],
  );
  // Lanes that the mask rules out are loaded all the same.
  const masked = places.filter(
    ({ variable, subscripts }) => subscripts.length === 0 && !frame.facts.alwaysUsed.has(variable),
  );
  const conditions = [
    operation("i32.ge_s", get(frame.remaining), i32(LANES)),
    ...expectedStrides,
    ...masked.map((place) => liesInMemory(frame, place)),
  ];
  const allowed = conditions.reduce((a, b) => operation("i32.and", a, b));
  return when(allowed, [set(row.done, i32(0)), ...row.before, ...loops, ...row.after, ...catchUp(row)]);
}

/** How many groups of four iterations one trip runs: for a short body, enough to fill four vectors. */
function unrolling({ facts, operands, kernel }: Frame): number {
  if (facts.size > LARGEST_UNROLLED || facts.loops) return 1;
  const expressions = [...statementsIn(kernel.body)].flatMap(expressionsOf);
  if (expressions.some((each) => someSubexpression(each, callsElementary))) return 1;
  return [...operands.values()].some(({ bytes }) => bytes === 8) ? 2 : 4;
}

/** One counter serves all operands, so a pointer that finds no register is never written back. */
function loop(row: VectorRow, groups: number): Instruction {
  const { frame, done } = row;
  const iterations = groups * LANES;
  const body = Array.from({ length: groups }, (_, group) => [
    ...vectorStatements({ row, ahead: group * LANES }, frame.kernel.body),
    ...row.advanceIndex(),
  ]);
  const cursors = [...row.cursors].map(([place, cursor]) => set(cursor, currentAddress(row, place)));
  const enoughLeft = operation("i32.le_s", get(done), operation("i32.sub", get(frame.remaining), i32(iterations)));
  return repeatWhile(enoughLeft, [...cursors, ...body.flat(), increase(done, i32(iterations))]);
}

function currentAddress({ done }: VectorRow, place: OperandPlace): Instruction {
  return operation("i32.add", get(place.pointer), operation("i32.mul", get(done), stepOf(place)));
}

function stepOf({ isScattered, strides, step }: OperandPlace): Instruction {
  return (isScattered && strides[0]) || i32(step);
}

/** Leaves the frame as the scalar loop expects it. */
function catchUp(row: VectorRow): Instruction[] {
  const { frame, done } = row;
  const [index] = frame.indices;
  return [
    ...[...row.cursors.keys()].map((place) => set(place.pointer, currentAddress(row, place))),
    increase(index.value, operation("i32.mul", get(done), index.step)),
    set(frame.remaining, operation("i32.sub", get(frame.remaining), get(done))),
  ];
}

/** A negative stride counts as a vast one, and so fails. */
function liesInMemory(frame: Frame, place: OperandPlace): Instruction {
  const { pointer, strides, bytes } = place;
  const long = (value: Instruction): Instruction => operation("i64.extend_i32_u", value);
  const length = strides[0]
    ? operation("i64.mul", long(get(frame.remaining)), long(stepOf(place)))
    : constant("i64", bytes);
  const memoryEnd = operation("i64.shl", long(operation("memory.size")), constant("i64", PAGE_BITS));
  return operation("i64.le_u", operation("i64.add", long(get(pointer)), length), memoryEnd);
}
