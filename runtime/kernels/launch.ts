// A launch is a kernel aimed at one box of iterations. A twin's parameters are written once, however often it runs.
import type { Heap } from "../memory/heap.ts";
import type { Operand, Runs } from "./operand.ts";

export interface Launch {
  /** Runs the outermost counter from `from` below `to`. `values` are the kernel's scalars; it updates those it carries. */
  run(from: number, to: number, values: unknown[]): void;
}

export type Export = (block: number, from: number, to: number, ...scalars: unknown[]) => unknown;

const WORD = 4;
const FEWEST_WORDS = 2 ** 14;

/** Hands out parameter blocks until it is full, and then starts again, so none has to be given back. */
export class BlockStore {
  readonly words: Int32Array;
  /** A block from an earlier round may have been overwritten. */
  round = 0;
  private used = 0;

  constructor(heap: Heap, largestBlock: number) {
    const length = FEWEST_WORDS + largestBlock;
    const address = heap.allocate(length * WORD);
    this.words = new Int32Array(heap.i32.buffer, address, length);
  }

  /** Returns an index in `words`. */
  reserve(length: number): number {
    if (this.used + length > this.words.length) {
      this.used = 0;
      this.round++;
    }
    this.used += length;
    return this.used - length;
  }

  addressOf(index: number): number {
    return this.words.byteOffset + index * WORD;
  }
}

export class TwinLaunch implements Launch {
  private block = 0;
  private round = -1;
  private readonly countersInSlice: number;

  /** `slice` is about how many iterations one call should run. */
  constructor(
    private readonly twin: Export,
    slice: number,
    private readonly store: BlockStore,
    private readonly runs: Runs,
    private readonly operands: readonly Operand[],
  ) {
    let inner = 1;
    for (let k = 0; k < runs.length - 1; k++) inner *= runs[k].count;
    this.countersInSlice = Math.ceil(slice / inner);
  }

  /** In slices, since engines start with quickly compiled, slow code, and switch to better only between calls. */
  run(from: number, to: number, values: unknown[]): void {
    if (this.round !== this.store.round) this.writeBlock();
    const { twin, block, countersInSlice } = this;
    for (let start = from; start < to; start += countersInSlice) {
      const end = Math.min(start + countersInSlice, to);
      const result = twin(block, start, end, ...values);
      if (result !== undefined) handOn(result, values);
    }
  }

  private writeBlock(): void {
    const { store, runs, operands } = this;
    const start = store.reserve(wordsFor(runs, operands));
    writeParameters(store.words, start, runs, operands);
    this.block = store.addressOf(start);
    this.round = store.round;
  }
}

/** What a kernel returns replaces its first scalars. WebAssembly returns a single value bare. */
export function handOn(result: unknown, values: unknown[]): void {
  if (!Array.isArray(result)) values[0] = result;
  else for (let n = 0; n < result.length; n++) values[n] = result[n];
}

export function wordsFor(runs: Runs, operands: readonly Operand[]): number {
  let words = 3 * runs.length;
  for (let k = 0; k < operands.length; k++) words += 1 + operands[k].strides.length + 3 * operands[k].bounds.length;
  return words;
}

/** As twin-format.ts describes. Storing a word takes it modulo 2 ** 32, as the twin's own arithmetic does. */
export function writeParameters(words: Int32Array, start: number, runs: Runs, operands: readonly Operand[]): void {
  let at = start;
  for (let k = 0; k < runs.length; k++) {
    const { first, step, count } = runs[k];
    words[at++] = first;
    words[at++] = step;
    words[at++] = count;
  }
  for (let k = 0; k < operands.length; k++) {
    const { type, offset, strides, bounds } = operands[k];
    words[at++] = offset * type.kind;
    for (let axis = 0; axis < strides.length; axis++) words[at++] = strides[axis] * type.kind;
    for (let dimension = 0; dimension < bounds.length; dimension++) {
      const lower = Math.max(bounds[dimension].lower, -(2 ** 31));
      const upper = Math.min(bounds[dimension].upper, 2 ** 31 - 1);
      words[at++] = lower;
      words[at++] = upper;
      words[at++] = Math.max(0, Math.min(upper - lower + 1, 2 ** 32 - 1));
    }
  }
}
