// A launch is a kernel aimed at one box of iterations. A twin's parameters are written once, however often it runs.
import type { Heap } from "../memory/heap.ts";
import type { Operand, Runs } from "./operand.ts";

export interface Launch {
  /** Runs the outermost counter from `from` below `to`. `values` are the kernel's scalars; it updates those it carries. */
  run(from: number, to: number, values: unknown[]): void;
  /** Gives one operand another address. A launch that cannot must be aimed anew. */
  move?(position: number, address: number): void;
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

  indexOf(address: number): number {
    return (address - this.words.byteOffset) / WORD;
  }
}

/**
 * Engines start with quickly compiled, slow code, and switch to better only between calls. So a twin's first calls
 * are short, and each is a little longer than the last.
 */
export interface Slice {
  iterations: number;
}

const LONGEST_SLICE = 2 ** 28;

export class TwinLaunch implements Launch {
  private block = 0;
  private round = -1;
  /** At one counter of the outermost index. */
  private readonly iterations: number = 1;

  constructor(
    private readonly twin: Export,
    private readonly slice: Slice,
    private readonly store: BlockStore,
    private readonly runs: Runs,
    private readonly operands: readonly Operand[],
  ) {
    for (let k = 0; k < runs.length - 1; k++) this.iterations *= runs[k].count;
  }

  run(from: number, to: number, values: unknown[]): void {
    if (this.round !== this.store.round) this.writeBlock();
    const { twin, block, slice, iterations } = this;
    for (let start = from, end = to; start < to; start = end, end = to) {
      if ((to - start) * iterations > slice.iterations) {
        end = start + Math.ceil(slice.iterations / iterations);
        slice.iterations = Math.min(LONGEST_SLICE, slice.iterations + (slice.iterations >> 3));
      }
      const result = twin(block, start, end, ...values);
      if (result !== undefined) handOn(result, values);
    }
  }

  move(position: number, address: number): void {
    const { store, runs, operands } = this;
    operands[position].offset = address / operands[position].type.kind;
    if (this.round === store.round)
      store.words[store.indexOf(this.block) + wordsFor(runs, operands, position)] = address;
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

/** Of a block, or of its part before an operand. */
export function wordsFor(runs: Runs, operands: readonly Operand[], end = operands.length): number {
  let words = 3 * runs.length;
  for (let k = 0; k < end; k++) words += 1 + operands[k].strides.length + 3 * operands[k].bounds.length;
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
