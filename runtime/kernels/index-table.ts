// Runs a twin over an innermost index that follows a pattern. The row is folded into strips of whole turns of the
// pattern, which take a second index, and one more operand holds the first index's values within a strip.
import { INTEGER4 } from "../fortran/types.ts";
import { type BlockStore, type Export, type Launch, wordsFor, writeParameters } from "./launch.ts";
import { Operand, type Runs } from "./operand.ts";

/** About how many iterations a strip has. Their table stays in the first-level cache. */
const STRIP = 1024;
/** Of the parameter block. */
const WORDS = { rowCount: 2, firstStrip: 3, strips: 5 };

/** An operand that the innermost index moves: the word with its address, and what that holds at counter 0. */
interface Moving {
  readonly word: number;
  readonly origin: number;
  readonly step: number;
}

export class TableLaunch implements Launch {
  private readonly offsets: readonly number[];
  /** Of a strip. */
  private readonly length: number;
  private block = 0;
  private round = -1;
  private moving: Moving[] = [];
  private table = { word: 0, address: 0 };

  /** `movesInRow` tells, for each operand, whether the innermost index moves it. */
  constructor(
    private readonly twin: Export,
    private readonly movesInRow: readonly boolean[],
    private readonly store: BlockStore,
    private readonly runs: Runs,
    private readonly operands: readonly Operand[],
  ) {
    this.offsets = runs[0].pattern as readonly number[];
    this.length = Math.ceil(Math.min(STRIP, runs[0].count) / this.offsets.length) * this.offsets.length;
  }

  run(from: number, to: number, values: unknown[]): void {
    if (this.round !== this.store.round) this.writeBlock();
    const { twin, runs, length } = this;
    const isRow = runs.length === 1;
    const start = isRow ? from : 0;
    const count = isRow ? to - from : runs[0].count;
    const strips = Math.floor(count / length);
    const rest = count % length;
    if (strips > 0) twin(this.aimedAt(start, length, strips), isRow ? 0 : from, isRow ? strips : to, ...values);
    if (rest > 0) twin(this.aimedAt(start + count - rest, rest, 1), isRow ? 0 : from, isRow ? 1 : to, ...values);
  }

  /** The address of the block, once it describes some strips from a counter of the row on. */
  private aimedAt(start: number, length: number, strips: number): number {
    const { block, moving, table, store } = this;
    const { words } = store;
    const turn = this.offsets.length;
    words[block + WORDS.rowCount] = length;
    words[block + WORDS.firstStrip] = this.runs[0].first + Math.floor(start / turn) * this.runs[0].step;
    words[block + WORDS.strips] = strips;
    words[table.word] = table.address + (start % turn) * INTEGER4.size;
    for (let n = 0; n < moving.length; n++) words[moving[n].word] = moving[n].origin + start * moving[n].step;
    return store.addressOf(block);
  }

  private writeBlock(): void {
    const { store, offsets, length, movesInRow } = this;
    const [row, ...outer] = this.runs;
    const strip = { first: row.first, step: (length / offsets.length) * row.step, count: 1 };
    const runs = [{ first: 0, step: 0, count: length }, strip, ...outer];
    const folded = this.operands.map((operand, n) => (movesInRow[n] ? inStrips(operand, length) : operand));
    const operands = [...folded, new Operand(folded[0].heap, INTEGER4, [], 0, [1])];
    const parameters = wordsFor(runs, operands);
    // A strip may start anywhere in a turn.
    const entries = length + offsets.length;
    this.block = store.reserve(parameters + entries);
    this.round = store.round;
    writeParameters(store.words, this.block, runs, operands);
    const table = this.block + parameters;
    for (let k = 0; k < entries; k++) {
      store.words[table + k] = offsets[k % offsets.length] + Math.floor(k / offsets.length) * row.step;
    }
    const wordOf = (n: number): number => this.block + wordsFor(runs, folded.slice(0, n));
    this.table = { word: wordOf(folded.length), address: store.addressOf(table) };
    this.moving = folded.flatMap(({ type, offset, strides }, n) =>
      movesInRow[n] ? [{ word: wordOf(n), origin: offset * type.kind, step: strides[0] * type.kind }] : [],
    );
  }
}

function inStrips({ heap, type, bounds, offset, strides }: Operand, length: number): Operand {
  return new Operand(heap, type, bounds, offset, strides.toSpliced(1, 0, length * strides[0]));
}
