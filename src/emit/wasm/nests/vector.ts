// Makes a kernel of a row whose iterations prove independent, so that the vectoriser can run most of them.
import type { Variable } from "../../../semantics/tree/index.ts";
import { statementsIn, subexpressionsOf } from "../../../semantics/walk.ts";
import { flowOfNest } from "../../../spmd/flow.ts";
import type { Kernel } from "../../../spmd/kernel.ts";
import { expressionsOf } from "../facts.ts";
import { Frame } from "../frame.ts";
import { get, type Instruction, i32, type Local, operation, set, when } from "../module/tree.ts";
import { refuse, unlessRefused } from "../refusal.ts";
import { bytesOf } from "../types.ts";
import { LANES } from "../vector/lanes.ts";
import { vectorLoops } from "../vector/loops.ts";
import { minus, plus } from "./addresses.ts";
import { conflicts, touches } from "./overlaps.ts";
import type { PlacedElement, Row } from "./rows.ts";

/** Sets `done` to the number of iterations that it has run, and moves the DO variable on. */
export function vectorPart(row: Row, moving: readonly PlacedElement[], done: Local): Instruction[] {
  return row.frame.withoutSimd ? [] : (unlessRefused(() => vectorised(row, moving, done)) ?? []);
}

function vectorised(row: Row, moving: readonly PlacedElement[], done: Local): Instruction[] {
  const { frame, loop, plan, stride, count } = row;
  const isStrided = ({ step, variable, designator }: PlacedElement): boolean =>
    step.kind === "constant" ? step.value !== bytesOf(variable.type) : designator.kind === "component";
  if (plan.irregular.length > 0 || moving.length === 0 || moving.some(isStrided))
    refuse("elements that are not adjacent");
  const kernel = kernelOf(row, moving);
  const index = get(frame.localOf(loop.variable));
  const words = [index, stride, count, ...moving.flatMap(({ pointer, step }) => [pointer, step])];
  const inner = new Frame(kernel, { words, localOf: (variable) => frame.localOf(variable) });
  const loops = vectorLoops(inner);
  const length = leavesValues(row, kernel) ? minus(count, i32(1)) : count;
  const hazards = (conflicts(moving, moving) ?? refuse("very many references")).map(([a, b]) => tooClose(a, b));
  const run = [
    ...inner.onEntry,
    set(inner.remaining, length),
    ...Array.from(inner.operands.values(), ({ pointer, address }) => set(pointer, address)),
    ...inner.beforeRow,
    loops,
    set(done, minus(length, get(inner.remaining))),
  ];
  return [
    when(
      operation(
        "i32.eqz",
        hazards.reduce((a, b) => operation("i32.or", a, b), i32(0)),
      ),
      run,
    ),
  ];
}

function kernelOf({ loop, plan: { body, stored } }: Row, moving: readonly PlacedElement[]): Kernel {
  const operands = moving.map(({ variable }) => ({ variable, movesWith: [0] }));
  const parts = [...statementsIn(body)].flatMap(expressionsOf).flatMap((each) => [...subexpressionsOf(each)]);
  const mentions = parts.flatMap((part) => (part.kind === "variable" ? part.variable : []));
  const others = [...new Set(mentions)].filter(
    (each) => each !== loop.variable && !operands.some(({ variable }) => variable === each),
  );
  const { exposed } = flowOfNest(body);
  const [accumulator, ...carried] = others.filter((each) => stored.has(each) && exposed.has(each));
  const onlyAccumulates = !accumulator || mentions.filter((each) => each === accumulator).length === 2;
  if (carried.length > 0 || !onlyAccumulates) refuse("values that pass from one iteration to the next");
  return {
    name: "row",
    origin: loop.origin,
    indices: [loop.variable],
    operands,
    scalars: others.filter((each) => !stored.has(each)),
    locals: others.filter((each) => stored.has(each) && each !== accumulator),
    accumulator,
    body,
  };
}

/** Whether the last iteration must run by itself, so that the variables that it assigns keep their values. */
function leavesValues({ frame, loop, plan }: Row, { locals, body }: Kernel): boolean {
  const isWanted = (variable: Variable): boolean =>
    frame.flow.isLiveAfter(loop, variable) ||
    frame.nest.results.includes(variable) ||
    plan.elements.some((element) => element.variable === variable);
  const isAlwaysAssigned = (variable: Variable): boolean =>
    body.some(
      (each) => each.kind === "assignment" && each.target.kind === "variable" && each.target.variable === variable,
    );
  const wanted = locals.filter(isWanted);
  return wanted.every(isAlwaysAssigned) ? wanted.length > 0 : refuse("the last value under a condition");
}

/** Each group of iterations ends before the next begins, so only a dependence within one group is a hazard. */
function tooClose(a: PlacedElement, b: PlacedElement): Instruction {
  const bytes = bytesOf(a.variable.type);
  if (bytes !== bytesOf(b.variable.type)) return touches(a, b);
  const reach = LANES * bytes - 1;
  const near = operation("i32.le_u", plus(minus(a.pointer, b.pointer), i32(reach)), i32(2 * reach));
  return operation("i32.and", near, operation("i32.ne", a.pointer, b.pointer));
}
