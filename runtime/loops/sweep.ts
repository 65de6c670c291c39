import { handOn, type Launch } from "../kernels/launch.ts";
import { type KernelFunction, Operand, type Runs } from "../kernels/operand.ts";
import { type Traits, traitsOf } from "../kernels/twins.ts";
import type { Heap } from "../memory/heap.ts";
import { aimed } from "./aiming.ts";
import { Occupancy } from "./occupancy.ts";
import { Piece } from "./piece.ts";
import type { Reference } from "./references.ts";
import { type Tile, windowBounds } from "./tiles.ts";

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
