// A DO loop of a few trips, written out. Where it steps through adjacent elements, their addresses differ by
// constants, which a load takes for nothing. The engine cannot find that, since it must let addresses wrap.
import type { Assignment, Do, Subscripted, Variable } from "../../../semantics/tree/index.ts";
import { rootOf } from "../../../semantics/walk.ts";
import type { Frame, OperandPlace } from "../frame.ts";
import { get, type Instruction, i32, local, operation, sequence, set } from "../module/tree.ts";
import type { Use } from "../proofs.ts";
import { knownInteger } from "../types.ts";
import { MOST_UNROLLED_TRIPS } from "./do-loop.ts";
import { addressOf } from "./expressions.ts";

/** In expression nodes, over all the trips. */
const LARGEST = 600;

export interface WrittenOut {
  /** What must hold for `translate`'s code to be right. */
  readonly conditions: readonly Instruction[];
  translate(): Instruction;
}

/** Undefined where that gains nothing. The loop's stride is 1, and its variable has its first value. */
export function writtenOut(
  frame: Frame,
  loop: Do<Assignment>,
  uses: readonly Use[],
  body: () => Instruction[],
): WrittenOut | undefined {
  const [first, last] = [loop.first, loop.last].map(knownInteger);
  const placeOf = (element: Subscripted): OperandPlace =>
    frame.operands.get(rootOf(element) as Variable) as OperandPlace;
  // One node of the tree may stand both before a counter's step and after it.
  const hasOneLead = ({ element, lead }: Use): boolean =>
    uses.every((use) => use.element !== element || use.lead === lead);
  const stepping = uses.filter((use) => use.lead !== undefined && isAdjacent(placeOf(use.element)) && hasOneLead(use));
  if (first === undefined || last === undefined || stepping.length === 0) return undefined;
  const trips = last - first + 1;
  if (trips < 2 || trips > MOST_UNROLLED_TRIPS || trips * frame.facts.size > LARGEST) return undefined;
  const starts = stepping.map(({ element, lead = 0 }) => ({
    element,
    lead,
    bytes: placeOf(element).bytes,
    start: local("start", "i32"),
  }));
  const variable = frame.localOf(loop.variable);
  const trip = (k: number): Instruction[] => {
    const addresses = new Map(
      starts.map(({ element, start, bytes }) => [element, { address: get(start), offset: k * bytes }]),
    );
    return [...frame.displacing(addresses, body), set(variable, i32(first + k + 1))];
  };
  return {
    conditions: starts.map(({ element, bytes }) =>
      operation("i32.eq", placeOf(element).subscripts[0].stride, i32(bytes)),
    ),
    translate: () =>
      sequence(
        ...starts.map(({ element, lead, bytes, start }) =>
          set(start, operation("i32.add", addressOf(frame, element), i32(lead * bytes))),
        ),
        ...Array.from({ length: trips }, (_, k) => trip(k)).flat(),
      ),
  };
}

function isAdjacent({ subscripts, isColumn }: OperandPlace): boolean {
  return subscripts.length === 1 && isColumn;
}
