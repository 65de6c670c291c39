// Runs a twin over an innermost index that follows a pattern, by handing it the index's values as an operand.
import { INTEGER4 } from "../fortran/types.ts";
import { type BlockStore, type Export, type Launch, wordsFor, writeParameters } from "./launch.ts";
import { Operand, type Runs } from "./operand.ts";

/** About how many iterations of a row one call runs. Their table stays in the first-level cache. */
const STRIP = 2048;

export class TableLaunch implements Launch {
  private readonly offsets: readonly number[];
  private readonly table: Operand;
  private readonly operands: readonly Operand[];
  /** The iterations in one call: whole turns of the pattern. */
  private readonly length: number;
  private block = 0;
  private round = -1;
  /** For each operand that the innermost index moves, the word with its address, and what that holds at counter 0. */
  private moving: { readonly word: number; readonly origin: number; readonly step: number }[] = [];

  /** `movesInRow` tells, for each operand, whether the innermost index moves it. */
  constructor(
    private readonly twin: Export,
    private readonly movesInRow: readonly boolean[],
    private readonly store: BlockStore,
    private readonly runs: Runs,
    operands: readonly Operand[],
  ) {
    this.offsets = runs[0].pattern as readonly number[];
    this.length = Math.ceil(Math.min(STRIP, runs[0].count) / this.offsets.length) * this.offsets.length;
    this.table = new Operand(operands[0].heap, INTEGER4, [], 0, [1]);
    this.operands = [...operands, this.table];
  }

  run(from: number, to: number, values: unknown[]): void {
    if (this.round !== this.store.round) this.writeBlock();
    const { twin, runs, length, store } = this;
    const isRow = runs.length === 1;
    const end = isRow ? to : runs[0].count;
    // A strip starts at a turn of the pattern, so that the one table serves them all.
    for (let start = isRow ? from - (from % this.offsets.length) : 0; start < end; start += length) {
      const count = Math.min(length, end - start);
      this.aimAt(start, count);
      if (isRow) twin(store.addressOf(this.block), Math.max(0, from - start), count, ...values);
      else twin(store.addressOf(this.block), from, to, ...values);
    }
  }

  private aimAt(start: number, count: number): void {
    const { block, moving } = this;
    const { words } = this.store;
    const [{ first, step }] = this.runs;
    words[block] = first + (start / this.offsets.length) * step;
    words[block + 2] = count;
    for (let n = 0; n < moving.length; n++) words[moving[n].word] = moving[n].origin + start * moving[n].step;
  }

  private writeBlock(): void {
    const { store, runs, operands, offsets, length } = this;
    const parameters = wordsFor(runs, operands);
    this.block = store.reserve(parameters + length);
    this.round = store.round;
    const table = this.block + parameters;
    this.table.offset = store.addressOf(table) / INTEGER4.size;
    writeParameters(store.words, this.block, runs.with(0, { ...runs[0], step: 0 }), operands);
    for (let k = 0; k < length; k++) {
      store.words[table + k] = offsets[k % offsets.length] + Math.floor(k / offsets.length) * runs[0].step;
    }
    this.moving = operands.flatMap(({ type, offset, strides }, n) => {
      const word = this.block + wordsFor(runs, operands.slice(0, n));
      return this.movesInRow[n] ? [{ word, origin: offset * type.kind, step: strides[0] * type.kind }] : [];
    });
  }
}
