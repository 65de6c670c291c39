// Clearing and copying. JavaScript does both to shared memory a word at a time, and slowly until it is optimised.
import { CLEAR, copyName, type Word } from "../../../../runtime/kernels/routine-format.ts";
import { access, get, i32, increase, operation, set, type WasmFunction, when } from "../module/tree.ts";
import { integers, times } from "./parts.ts";

/** In bytes. A shorter row does not repay a call of the engine's memory move. */
const SHORTEST_MOVE = 128;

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
  const isDense = [fromStep, toStep].map((step) => operation("i32.eq", get(step), i32(word)));
  const isLong = operation("i32.ge_u", get(count), i32(SHORTEST_MOVE / word));
  const move = operation("memory.copy", get(to), get(from), operation("i32.mul", get(count), i32(word)));
  const wordByWord = [
    set(source, get(from)),
    set(target, get(to)),
    times(count, [
      access(`${type}.store`, 0, get(target), access(`${type}.load`, 0, get(source))),
      increase(source, get(fromStep)),
      increase(target, get(toStep)),
    ]),
  ];
  const row = when(operation("i32.and", operation("i32.and", ...isDense), isLong), [move], wordByWord);
  const body = [times(rows, [row, increase(from, get(fromRowStep)), increase(to, get(toRowStep))])];
  return { name: copyName(word), parameters, results: [], body };
}
