// Clearing and copying. JavaScript does both to shared memory a word at a time, and slowly until it is optimised.
import { CLEAR, copyName, VECTOR_BYTES, type Word } from "../../../../runtime/kernels/routine-format.ts";
import {
  access,
  get,
  type Instruction,
  i32,
  increase,
  type Local,
  operation,
  repeatWhile,
  sequence,
  set,
  type WasmFunction,
  when,
} from "../module/tree.ts";
import { integers, times } from "./parts.ts";

/** In bytes. A shorter row does not repay a call of the engine's memory move. */
const SHORTEST_MOVE = 256;

export function memoryRoutines(): WasmFunction[] {
  const [address, bytes] = integers("address", "bytes");
  const clear = operation("memory.fill", get(address), i32(0), get(bytes));
  return [{ name: CLEAR, parameters: [address, bytes], results: [], body: [clear] }, copyRoutine(4), copyRoutine(8)];
}

function copyRoutine(word: Word): WasmFunction {
  const parameters = integers("from", "to", "count", "fromStep", "toStep", "rows", "fromRowStep", "toRowStep");
  const [from, to, count, fromStep, toStep, rows, fromRowStep, toRowStep] = parameters;
  const [source, target] = integers("source", "target");
  const type = word === 8 ? "i64" : "i32";
  const bytes = operation("i32.mul", get(count), i32(word));
  const atLeast = (least: number): Instruction => operation("i32.ge_u", get(count), i32(least / word));
  const isDense = operation("i32.and", ...[fromStep, toStep].map((step) => operation("i32.eq", get(step), i32(word))));
  const start = [set(source, get(from)), set(target, get(to))];
  const wordByWord = times(count, [
    access(`${type}.store`, 0, get(target), access(`${type}.load`, 0, get(source))),
    increase(source, get(fromStep)),
    increase(target, get(toStep)),
  ]);
  const vector = (sourceAt: Instruction, targetAt: Instruction): Instruction =>
    access("v128.store", 0, targetAt, access("v128.load", 0, sourceAt));
  const lastOf = (side: Local): Instruction =>
    operation("i32.add", get(side), operation("i32.sub", bytes, i32(VECTOR_BYTES)));
  // The last vector may overlap the one before it.
  const byVectors = [
    repeatWhile(operation("i32.lt_u", get(source), lastOf(from)), [
      vector(get(source), get(target)),
      increase(source, i32(VECTOR_BYTES)),
      increase(target, i32(VECTOR_BYTES)),
    ]),
    vector(lastOf(from), lastOf(to)),
  ];
  const dense = when(atLeast(SHORTEST_MOVE), [operation("memory.copy", get(to), get(from), bytes)], byVectors);
  const row = sequence(...start, when(operation("i32.and", isDense, atLeast(VECTOR_BYTES)), [dense], [wordByWord]));
  const body = [times(rows, [row, increase(from, get(fromRowStep)), increase(to, get(toRowStep))])];
  return { name: copyName(word), parameters, results: [], body };
}
