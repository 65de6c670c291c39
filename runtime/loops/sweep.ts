import { handOn, type Launch } from "../kernels/launch.ts";
import { type KernelFunction, Operand, type Runs } from "../kernels/operand.ts";
import { type Traits, traitsOf } from "../kernels/twins.ts";
import type { Heap } from "../memory/heap.ts";
import { Occupancy } from "./occupancy.ts";
import { Piece } from "./piece.ts";
import { movesWith, type Reference } from "./references.ts";
import { type Tile, windowBounds } from "./tiles.ts";

const CACHE_LINE = 64;
/** In bytes. With a shorter stride, the lines of a whole row stay in the cache. */
const FAR = 512;
const ROW_PART = 32;

export type AnyKernel = KernelFunction<readonly Operand[], unknown[], unknown>;

/** One node's part of a loop whose communication is done. All that is left is to call the kernel. */
export class Sweep {
  readonly pieces: Piece[] = [];
  readonly traits: Traits | undefined;
  readonly iterations: number = 0;
  private knownBytes = -1;

  /** `carries` tells whether the kernel returns values for its next call. */
  constructor(
    kernel: AnyKernel,
    carries: boolean,
    tiles: readonly Tile[],
    references: readonly Reference[],
    readonly bases: readonly number[],
    heap: Heap,
  ) {
    const traits = traitsOf(kernel);
    this.traits = traits;
    for (let k = 0; k < tiles.length; k++) {
      const { runs, views } = tiles[k];
      const operands: Operand[] = [];
      for (let n = 0; n < views.length; n++) {
        const { array, subscripts } = references[n];
        const { base, offset, strides } = views[n];
        const start = (bases[base] + offset) / array.type.kind;
        operands.push(new Operand(heap, array.type, windowBounds(array, subscripts), start, strides));
      }
      const launch = traits ? aimed(traits, runs, operands, references) : plain(kernel, carries, runs, operands);
      this.pieces.push(new Piece(launch, runs, operands, references, traits?.stores ?? []));
      this.iterations += this.pieces[k].iterations;
    }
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
    const { pieces } = this;
    for (let k = 0; k < pieces.length; k++) pieces[k].launch.run(0, pieces[k].count, values);
  }
}

/** It never waits, so it is only run whole. */
function plain(kernel: AnyKernel, carries: boolean, runs: Runs, operands: readonly Operand[]): Launch {
  return {
    run(_from, _to, values) {
      const result = kernel(runs, operands, ...values);
      if (carries) handOn(result, values);
    },
  };
}

/** Where a row strides across memory, as in a transpose, a few columns at a time keep their cache lines. */
function aimed(traits: Traits, runs: Runs, operands: readonly Operand[], references: readonly Reference[]): Launch {
  const row = runs[0];
  const mayBeCut = traits.freedom && runs.length > 1 && row.count > 2 * ROW_PART && !row.pattern;
  if (!mayBeCut || !operands.some((operand, n) => goesAgainstTheGrain(operand, references[n]))) {
    return traits.aim(runs, operands);
  }
  const parts: Launch[] = [];
  for (let from = 0; from < row.count; from += ROW_PART) {
    const part = { first: row.first + from * row.step, step: row.step, count: Math.min(ROW_PART, row.count - from) };
    const moved = operands.map(({ heap, type, bounds, offset, strides }, n) => {
      return new Operand(heap, type, bounds, offset + (movesWith(references[n], 0) ? from * strides[0] : 0), strides);
    });
    parts.push(traits.aim(runs.with(0, part), moved));
  }
  return {
    run(from, to, values) {
      for (const part of parts) part.run(from, to, values);
    },
  };
}

function goesAgainstTheGrain({ strides, type, bounds }: Operand, reference: Reference): boolean {
  if (strides.length - bounds.length < 2 || Math.abs(strides[0]) * type.kind < FAR) return false;
  return Math.abs(strides[1]) * type.kind < CACHE_LINE && movesWith(reference, 0);
}
