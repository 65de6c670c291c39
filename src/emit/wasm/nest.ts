// The loop nest of a twin. Each row runs a SIMD loop as far as it can, and a scalar loop over the rest.
import { VECTOR_BYTES } from "../../../runtime/kernels/routine-format.ts";
import type { Kernel } from "../../spmd/kernel.ts";
import { MOST_SCALARS } from "../../spmd/twin-limits.ts";
import { carriedBy, Frame, type OperandPlace } from "./frame.ts";
import {
  branch,
  get,
  type Instruction,
  i32,
  increase,
  type Local,
  local,
  operation,
  repeat,
  set,
  type WasmFunction,
  when,
} from "./module/tree.ts";
import { refuse, unlessRefused } from "./refusal.ts";
import { rowCopy } from "./row-copy.ts";
import { scalarStatements } from "./scalar/statements.ts";
import { receive, resultOf } from "./signature.ts";
import { vectorLoops } from "./vector/loops.ts";

export interface Twin extends WasmFunction {
  /** The size of its parameter block. */
  readonly words: number;
  /** About how many iterations its first call should run. */
  readonly slice: number;
  readonly vectorised: boolean;
}

/** An iteration that holds a loop may be long. */
const SLICE = { simple: 2 ** 16, looping: 2 ** 6 };
/** In iterations. */
const SHORTEST_ALIGNED = 64;

/** The values that one counter takes. */
interface Counter {
  readonly value: Local;
  readonly from: Instruction;
  readonly to: Instruction;
}

export function twinOf(kernel: Kernel, withoutSimd = false): Twin {
  const { name, indices, scalars } = kernel;
  if (indices.length === 0 || scalars.length > MOST_SCALARS) refuse("this signature");
  const frame = new Frame(kernel);
  const [from, to] = [local("from", "i32"), local("to", "i32")];
  const counters = frame.indices.map(({ value, count }, position): Counter => {
    const range = position === indices.length - 1 ? { from: get(from), to: get(to) } : { from: i32(0), to: count };
    return { value: local(`${value.name}.counter`, "i32"), ...range };
  });
  const passed = [...carriedBy(kernel), ...scalars].map((scalar) => receive(frame, scalar));
  const results = carriedBy(kernel).map((variable) => resultOf(frame, variable));

  const scalar = scalarLoop(frame);
  const vector = withoutSimd ? undefined : unlessRefused(() => vectorLoops(frame));
  const row = [...frame.beforeRow, ...rowCopy(frame), ...(vector ? aligned(frame, vector, scalar) : [scalar])];
  let nest = indices.length > 1 ? plane(frame, counters, row) : [...startRow(frame, counters), ...row];
  for (let position = 2; position < indices.length; position++) nest = outerLoop(frame, counters, position, nest);
  return {
    name,
    parameters: [frame.block, from, to, ...passed],
    results: results.map(({ type }) => type),
    body: [...frame.onEntry, ...nest, ...results.map(({ value }) => value)],
    words: frame.words,
    slice: frame.facts.loops ? SLICE.looping : SLICE.simple,
    vectorised: vector !== undefined,
  };
}

function outerLoop(frame: Frame, counters: readonly Counter[], position: number, inner: Instruction[]): Instruction[] {
  const { value, from, to } = counters[position];
  const body = [setIndex(frame, position, get(value)), ...inner, increase(value, i32(1))];
  return [set(value, from), repeat(body, operation("i32.lt_s", get(value), to))];
}

function setIndex(frame: Frame, position: number, counter: Instruction): Instruction {
  const { value, first, step } = frame.indices[position];
  return set(value, plusProduct(first, counter, step));
}

/** The two innermost loops. Each row starts one stride beyond the last, which takes no multiplication. */
function plane(frame: Frame, counters: readonly Counter[], row: readonly Instruction[]): Instruction[] {
  const places = [...frame.operands.values()].map((place) => ({
    place,
    start: local(`${place.variable.name}.row`, "i32"),
  }));
  const first = [i32(0), counters[1].from, ...counters.slice(2).map(({ value }) => get(value))];
  const inner = [
    set(frame.remaining, counters[0].to),
    setIndex(frame, 0, i32(0)),
    ...places.map(({ place, start }) => set(place.pointer, get(start))),
    ...row,
    ...places.flatMap(({ place: { strides }, start }) => (strides[1] ? increase(start, strides[1]) : [])),
  ];
  return [
    ...places.map(({ place, start }) => set(start, addressAt(place, first))),
    ...outerLoop(frame, counters, 1, inner),
  ];
}

/** Of a kernel with a single index. */
function startRow(frame: Frame, [{ from, to }]: readonly Counter[]): Instruction[] {
  return [
    set(frame.remaining, operation("i32.sub", to, from)),
    setIndex(frame, 0, from),
    ...[...frame.operands.values()].map((place) => set(place.pointer, addressAt(place, [from]))),
  ];
}

function addressAt({ address, strides }: OperandPlace, counters: readonly Instruction[]): Instruction {
  return strides.reduce<Instruction>(
    (sum, stride, k) => (stride ? plusProduct(sum, counters[k], stride) : sum),
    address,
  );
}

/**
 * A vector that straddles two cache lines is slow, above all to store. So a long row goes through both loops twice:
 * first for the few iterations that bring its target to a multiple of a vector's size, and then for the rest.
 */
function aligned(frame: Frame, vector: Instruction, scalar: Instruction): Instruction[] {
  const { remaining, facts } = frame;
  const target = [...frame.operands.values()].find((place) => place.strides[0] && facts.assigned.has(place.variable));
  if (!target || target.bytes < 4 || target.step !== target.bytes || facts.loops) return [vector, scalar];
  const rest = local("rest", "i32");
  const shortfall = operation("i32.and", operation("i32.sub", i32(0), get(target.pointer)), i32(VECTOR_BYTES - 1));
  const head = operation("i32.shr_u", shortfall, i32(Math.log2(target.bytes)));
  const isWorthIt = operation(
    "i32.and",
    operation("i32.ge_s", get(remaining), i32(SHORTEST_ALIGNED)),
    operation("i32.ne", head, i32(0)),
  );
  const again = { name: "rest" };
  const goOn = [...moveOn(frame, "add"), set(remaining, get(rest)), set(rest, i32(0)), branch(again)];
  return [
    set(rest, i32(0)),
    when(isWorthIt, [set(rest, operation("i32.sub", get(remaining), head)), set(remaining, head)]),
    { kind: "loop", label: again, body: [vector, scalar, when(get(rest), goOn)], again: i32(0) },
  ];
}

function plusProduct(base: Instruction, counter: Instruction, step: Instruction): Instruction {
  if (counter.kind === "constant" && counter.value === 0) return base;
  return operation("i32.add", base, operation("i32.mul", counter, step));
}

/** Pointers start one step back and move first. Moving them last, V8 would hold both the old and the new values. */
function scalarLoop(frame: Frame): Instruction {
  const body = [
    ...moveOn(frame, "add"),
    ...scalarStatements(frame, frame.kernel.body),
    increase(frame.remaining, i32(-1)),
  ];
  return when(get(frame.remaining), [...moveOn(frame, "sub"), repeat(body, get(frame.remaining))]);
}

/** Takes the innermost index and the pointers one iteration on, or back. */
function moveOn(frame: Frame, direction: "add" | "sub"): Instruction[] {
  const moving = [...frame.operands.values()].flatMap(({ pointer, strides: [step] }) =>
    step ? { value: pointer, step } : [],
  );
  return [frame.indices[0], ...moving].map(({ value, step }) =>
    set(value, operation(`i32.${direction}`, get(value), step)),
  );
}
