// The quick way through an innermost loop. Subscripts are checked at the two ends only, and elements that stay put
// are held in locals. Where a check fails, or a store could hit such an element, the ordinary loop runs instead.

import { newVariable, reference } from "../../../semantics/build.ts";
import type { Do, Variable } from "../../../semantics/tree/index.ts";
import { rootOf, substitute } from "../../../semantics/walk.ts";
import type { LocalJump, NestLeaf } from "../../../spmd/nest.ts";
import { Polynomial } from "../../../symbolic/polynomial.ts";
import {
  branch,
  get,
  type Instruction,
  i32,
  increase,
  type Label,
  type Local,
  labelled,
  local,
  operation,
  repeat,
  set,
  when,
} from "../module/tree.ts";
import { controlled } from "../scalar/control.ts";
import { tripCount } from "../scalar/do-loop.ts";
import { load, store } from "../scalar/memory.ts";
import { bytesOf, knownInteger } from "../types.ts";
import { addressOf, kept, minus, placeOf, plus, stridesOf, times } from "./addresses.ts";
import type { NestFrame } from "./frame.ts";
import { bytesBetween, movesAlike } from "./neighbours.ts";
import { conflicts, type Reach, reachBetween, reachOfArray, touches } from "./overlaps.ts";
import { handingOn, type Recurrence, recurrencesIn } from "./recurrences.ts";
import { type Element, planRow, type RowPlan } from "./row-plan.ts";
import { NestTranslator } from "./statements.ts";
import { vectorPart } from "./vector.ts";

/** A shorter row is over before the checks at its ends have paid. */
const SHORTEST_ROW = 4;
const SHORTEST_FIXED_ROW = 7;

type Loop = Do<NestLeaf | LocalJump>;

export interface PlacedElement extends Element, Reach {
  /** Its address in the first iteration, and the bytes from one iteration to the next. */
  readonly pointer: Instruction;
  readonly step: Instruction;
}

export interface Row {
  readonly frame: NestFrame;
  readonly loop: Loop;
  readonly plan: RowPlan;
  readonly stride: Instruction;
  readonly count: Instruction;
}

export function quickRow(loop: Loop, ordinary: Instruction, frame: NestFrame): Instruction | undefined {
  const distance = Polynomial.of(loop.last).minus(loop.first).value();
  const plan =
    distance === undefined || Math.abs(distance) + 1 >= SHORTEST_FIXED_ROW ? planRow(loop, frame) : undefined;
  if (!plan) return undefined;
  const [slow, done]: Label[] = [{ name: "slow" }, { name: "done" }];
  const code: Instruction[] = [];
  const { ends, stride, count } = controlsOf(loop, frame, slow, code);
  for (const { variable, value } of plan.inquiries)
    code.push(set(frame.localOf(variable), new NestTranslator(frame).evaluate(value, loop)));
  const row = { frame, loop, plan, stride, count };
  const elements = placeElements(row, ends, slow, code);
  const irregular = plan.irregular.map((each) =>
    reachOfArray(placeOf(frame, each), plan.stored.has(rootOf(each) as Variable)),
  );
  const held = elements.filter(({ moves }) => !moves);
  const recurrences = recurrencesIn(row, elements);
  const handedOn = recurrences.map(({ read }) => read);
  const risks = conflicts<Reach>([...held, ...handedOn], [...elements, ...irregular])?.filter(
    ([a, b]) => !recurrences.some(({ read, stored }) => a === read && b === stored),
  );
  if (!risks) return undefined;
  code.push(
    ...risks.map(([a, b]) => branch(slow, touches(a, b))),
    ...handedOn.flatMap(({ variable, pointer, step }) => [
      branch(slow, operation("i32.eqz", step)),
      set(frame.localOf(variable), load(variable.type, pointer)),
    ]),
    set(frame.localOf(loop.variable), get(frame.localOf(ends[0]))),
    ...iterations(
      row,
      elements.filter((each) => each.moves && !handedOn.includes(each)),
      recurrences,
    ),
    ...held.flatMap(({ isStored, variable, pointer }) =>
      isStored ? store(variable.type, pointer, get(frame.localOf(variable))) : [],
    ),
    branch(done),
  );
  return labelled(done, [labelled(slow, code), ordinary]);
}

/** `ends` hold the first and the last value of the DO variable. */
function controlsOf(loop: Loop, frame: NestFrame, slow: Label, code: Instruction[]) {
  const translator = new NestTranslator(frame);
  const [first, limit, stride] = [loop.first, loop.last, loop.stride].map((control) => {
    const known = knownInteger(control);
    return known === undefined ? kept(code, "control", translator.evaluate(control, loop)) : i32(known);
  });
  const long = (value: Instruction): Instruction => operation("i64.extend_i32_s", value);
  const span = operation("i64.add", operation("i64.sub", long(limit), long(first)), long(stride));
  const trips = local("trips", "i64");
  const tooMany = operation("i64.sub", get(trips), long(i32(SHORTEST_ROW)));
  code.push(
    branch(slow, operation("i32.eqz", stride)),
    set(trips, tripCount(span, long(stride), knownInteger(loop.stride))),
    branch(slow, operation("i64.gt_u", tooMany, long(i32(2 ** 30)))),
  );
  const count = kept(code, "count", operation("i32.wrap_i64", get(trips)));
  const ends = ["first", "last"].map((name) => newVariable(name, loop.variable.type, loop.origin.span));
  code.push(
    set(frame.localOf(ends[0]), first),
    set(frame.localOf(ends[1]), plus(first, times(minus(count, i32(1)), stride))),
  );
  return { ends, stride, count };
}

function placeElements(row: Row, ends: readonly Variable[], slow: Label, code: Instruction[]): PlacedElement[] {
  const { frame, loop, plan } = row;
  const { addressing } = new NestTranslator(frame);
  const addressAt = ({ designator, variable }: Element, end: Variable): Instruction => {
    const values = new Map([[loop.variable, reference(end)]]);
    const address = addressOf(designator, {
      frame,
      evaluate: (subscript) => addressing.evaluate(substitute(subscript, values)),
      guard: (outside) => branch(slow, outside),
    });
    return kept(code, variable.name, address);
  };
  const placed: PlacedElement[] = [];
  for (const element of plan.elements) {
    const { designator, variable, moves } = element;
    const pointer = addressAt(element, ends[0]);
    const last = moves ? addressAt(element, ends[1]) : pointer;
    if (!moves) code.push(set(frame.localOf(variable), load(variable.type, pointer)));
    const step = placed.find((other) => movesAlike(element, other))?.step ?? kept(code, "step", stepOf(element, row));
    const reach = reachBetween(pointer, last, step, bytesOf(variable.type));
    placed.push({
      ...element,
      ...reach,
      place: placeOf(frame, designator),
      isStored: plan.stored.has(variable),
      pointer,
      step,
    });
  }
  return placed;
}

function stepOf({ designator, scales }: Element, { frame, loop, stride }: Row): Instruction {
  const { addressing } = new NestTranslator(frame);
  const perIndex = stridesOf(frame, designator).reduce((sum, axisStride, axis) => {
    const known = scales[axis].value();
    const scale = known === undefined ? addressing.evaluate(scales[axis].toExpression(loop.origin.span)) : i32(known);
    return plus(sum, times(scale, axisStride));
  }, i32(0));
  return times(perIndex, stride);
}

/** Elements with the same step share one offset, and neighbours one address, so that the loop needs few registers. */
function iterations(row: Row, moving: readonly PlacedElement[], recurrences: readonly Recurrence[]): Instruction[] {
  const { frame, loop, plan, stride, count } = row;
  const [done, remaining] = [local("done", "i32"), local("remaining", "i32")];
  const offsets = new Map<unknown, { offset: Local; step: Instruction }>();
  const pointers = new Map(
    moving.map((element) => {
      const { variable, step } = element;
      const key = step.kind === "constant" ? step.value : step;
      const shared = offsets.get(key) ?? { offset: local("offset", "i32"), step };
      offsets.set(key, shared);
      const leader = moving.find((other) => bytesBetween(other, element, frame) !== undefined) ?? element;
      return [variable, plus(plus(leader.pointer, get(shared.offset)), i32(bytesBetween(leader, element, frame) ?? 0))];
    }),
  );
  const body = [
    ...controlled<NestLeaf>(handingOn(plan.body, recurrences), new NestTranslator(frame, pointers)),
    ...Array.from(offsets.values(), ({ offset, step }) => increase(offset, step)),
    increase(frame.localOf(loop.variable), stride),
    increase(remaining, i32(-1)),
  ];
  return [
    set(done, i32(0)),
    ...(recurrences.length === 0 ? vectorPart(row, moving, done) : []),
    ...Array.from(offsets.values(), ({ offset, step }) => set(offset, times(get(done), step))),
    set(remaining, minus(count, get(done))),
    when(get(remaining), [repeat(body, get(remaining))]),
  ];
}
