import { triplet, valuesAt } from "../index/triplet.ts";
import { handOn, type Launch } from "../kernels/launch.ts";
import { type KernelFunction, Operand, type Runs } from "../kernels/operand.ts";
import { type Traits, traitsOf } from "../kernels/twins.ts";
import type { Heap } from "../memory/heap.ts";
import { aimed } from "./aiming.ts";
import { Occupancy } from "./occupancy.ts";
import type { Overwriting } from "./overwriting/index.ts";
import { Piece } from "./piece.ts";
import { movesWith, type Reference } from "./references.ts";
import { type Tile, windowBounds } from "./tiles.ts";

export type AnyKernel = KernelFunction<readonly Operand[], unknown[], unknown>;

/** How a kernel's results are used. In a reduction, each iteration runs once even where the home has copies. */
export type Results = "none" | "carried" | "reduced";

/** It is the same on every machine, since the rounding of a reduction depends on it. */
const ITERATIONS_IN_ROUND = 2 ** 15;

/** One node's part of a loop whose communication is done. All that is left is to call the kernel. */
export class Sweep {
  readonly iterations: number = 0;
  /** How it runs if it stores into what it reads. That is worked out when it first does. */
  overwriting: Overwriting | undefined = undefined;
  private knownBytes = -1;

  constructor(
    readonly pieces: readonly Piece[],
    readonly traits: Traits | undefined,
    readonly bases: readonly number[] = [],
    /** Under CYCLIC(n) the tiles of a reduction alternate in memory, so they take turns, a strip at a time. */
    readonly rounds = 1,
  ) {
    for (let k = 0; k < pieces.length; k++) this.iterations += pieces[k].iterations;
  }

  /** About how much of the cache it fills. */
  get bytes(): number {
    if (this.knownBytes < 0) {
      const occupancy = new Occupancy();
      for (const piece of this.pieces) occupancy.add(piece);
      this.knownBytes = occupancy.bytes;
    }
    return this.knownBytes;
  }

  run(values: unknown[]): void {
    const { pieces, rounds } = this;
    if (rounds === 1) for (let k = 0; k < pieces.length; k++) pieces[k].launch.run(0, pieces[k].count, values);
    else {
      for (let round = 0; round < rounds; round++) {
        for (const { launch, count } of pieces)
          launch.run(Math.floor((count * round) / rounds), Math.floor((count * (round + 1)) / rounds), values);
      }
    }
  }
}

export function sweepOver(
  kernel: AnyKernel,
  results: Results,
  tiles: readonly Tile[],
  references: readonly Reference[],
  bases: readonly number[],
  heap: Heap,
): Sweep {
  const traits = traitsOf(kernel);
  const pieces: Piece[] = [];
  let iterations = 0;
  for (let k = 0; k < tiles.length; k++) {
    const { runs, views } = tiles[k];
    const operands: Operand[] = [];
    for (let n = 0; n < views.length; n++) {
      const { array, subscripts } = references[n];
      const { base, offset, strides } = views[n];
      const start = (bases[base] + offset) / array.type.kind;
      operands.push(new Operand(heap, array.type, windowBounds(array, subscripts), start, strides));
    }
    const launch = launchOf(kernel, results !== "none", runs, operands, references);
    pieces.push(new Piece(launch, runs, operands, references, traits?.stores ?? []));
    iterations += pieces[k].iterations;
  }
  const alternate = results === "reduced" && tiles.length > 1 && tiles.some(({ runs }) => Math.abs(runs[0].step) > 1);
  return new Sweep(pieces, traits, bases, alternate ? Math.ceil(iterations / ITERATIONS_IN_ROUND) : 1);
}

export function launchOf(
  kernel: AnyKernel,
  carries: boolean,
  runs: Runs,
  operands: readonly Operand[],
  references: readonly Reference[],
): Launch {
  const traits = traitsOf(kernel);
  return traits ? aimed(traits, runs, operands, references) : plain(kernel, carries, runs, operands, references);
}

function plain(
  kernel: AnyKernel,
  carries: boolean,
  runs: Runs,
  operands: readonly Operand[],
  references: readonly Reference[],
): Launch {
  const outermost = runs.length - 1;
  const movedOn = (counters: number): Operand[] =>
    operands.map((operand, n) => {
      if (!movesWith(references[n], outermost)) return operand;
      const { heap, type, bounds, offset, strides } = operand;
      return new Operand(heap, type, bounds, offset + counters * strides[strides.length - bounds.length - 1], strides);
    });
  return {
    run(from, to, values) {
      if (from === to) return;
      const isWhole = outermost < 0 || to - from === runs[outermost].count;
      const part = isWhole ? runs : runs.with(outermost, valuesAt(runs[outermost], triplet(from, to - 1)));
      const result = kernel(part, isWhole ? operands : movedOn(from), ...values);
      if (carries) handOn(result, values);
    },
  };
}
