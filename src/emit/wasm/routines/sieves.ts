// The inner loops of PACK and UNPACK. They do not branch on the mask, whose pattern a processor seldom foresees.
import { type Element, routineName, type Sieving } from "../../../../runtime/kernels/routine-format.ts";
import {
  access,
  get,
  type Instruction,
  i32,
  increase,
  type Local,
  operation,
  repeat,
  select,
  set,
  type WasmFunction,
} from "../module/tree.ts";
import { integers, load, multiple, store, times, unitOf } from "./parts.ts";

const MASK_BYTES = 4;

export function sieveRoutines(sieving: Sieving, element: Element): WasmFunction[] {
  return [tally(), sieve(sieving, element)];
}

function tally(): WasmFunction {
  const [mask, terms, count] = integers("mask", "terms", "count");
  const body = [times(terms, [increase(count, truthAt(mask)), increase(mask, i32(MASK_BYTES))]), get(count)];
  return { name: routineName("i32", "tally"), parameters: [mask, terms], results: ["i32"], body };
}

function sieve(sieving: Sieving, element: Element): WasmFunction {
  const parameters = integers("values", "mask", "packed", "selected");
  const [values, mask, packed, selected] = parameters;
  const [truth] = integers("truth");
  // Integers, since there is no conditional move for reals.
  const unit = { ...unitOf(element, false), type: element === "f64" ? "i64" : "i32" } as const;
  const step = [
    set(truth, truthAt(mask)),
    // PACK stores every element, and the next overwrites one that is not selected.
    sieving === "compress"
      ? store(unit, packed, 0, load(unit, values))
      : store(unit, values, 0, select(get(truth), load(unit, packed), load(unit, values))),
    increase(values, i32(unit.bytes)),
    increase(mask, i32(MASK_BYTES)),
    increase(packed, multiple(truth, unit.bytes)),
    set(selected, operation("i32.sub", get(selected), get(truth))),
  ];
  return { name: routineName(element, sieving), parameters, results: [], body: [repeat(step, get(selected))] };
}

function truthAt(mask: Local): Instruction {
  return operation("i32.ne", access("i32.load", 0, get(mask)), i32(0));
}
