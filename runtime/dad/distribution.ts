// How the cells of one template dimension, numbered from 0, are dealt to the coordinates of a grid dimension.
// Every integer has an owner, so a temporary may stick out past the end of its template.
import { floorDivide, floorModulo, floorSum, gcd, solveCongruence } from "../index/integers.ts";
import { countersBetween, type IndexSet, lastOf, type Triplet, triplet } from "../index/triplet.ts";
import { coordinatesAlong, type GridDimension } from "./group.ts";

export type Distribution = BlockDistribution | CyclicDistribution;

/** BLOCK, BLOCK(n) and GEN_BLOCK: each coordinate owns one interval of cells. */
export class BlockDistribution {
  readonly kind = "block";
  readonly key: string;

  /** `sizes` is the size of every block, or the cell at which each block starts. */
  constructor(
    readonly dimension: GridDimension,
    readonly sizes: number | readonly number[],
  ) {
    this.key = `b${sizes}@${dimension.stride}`;
  }

  ownerOf(cell: number): number {
    const { sizes } = this;
    const block = typeof sizes === "number" ? floorDivide(cell, sizes) : sizes.findLastIndex((start) => start <= cell);
    return Math.max(0, Math.min(this.dimension.size - 1, block));
  }

  /** The counters of `cells` that a coordinate owns: the triplet, clipped to its block. */
  countersOn(coordinate: number, cells: Triplet): IndexSet {
    const run = this.clip(coordinate, cells);
    return run.count > 0 ? [run] : [];
  }

  clip(coordinate: number, cells: Triplet): Triplet {
    return countersBetween(cells, this.startOf(coordinate), this.startOf(coordinate + 1) - 1);
  }

  /** At least the coordinates that own one of the cells. */
  ownersOf(cells: Triplet): number[] {
    const ends = [this.ownerOf(cells.first), this.ownerOf(lastOf(cells))];
    const least = Math.min(...ends);
    return Array.from({ length: Math.max(...ends) - least + 1 }, (_, k) => least + k);
  }

  private startOf(coordinate: number): number {
    if (coordinate === 0) return Number.NEGATIVE_INFINITY;
    if (coordinate === this.dimension.size) return Number.POSITIVE_INFINITY;
    return typeof this.sizes === "number" ? coordinate * this.sizes : this.sizes[coordinate];
  }
}

/** CYCLIC and CYCLIC(n): coordinate c owns the cells whose remainder modulo the cycle is in c*n .. c*n + n - 1. */
export class CyclicDistribution {
  readonly kind = "cyclic";
  readonly cycle: number;
  readonly key: string;

  constructor(
    readonly dimension: GridDimension,
    readonly blockSize: number,
  ) {
    this.cycle = blockSize * dimension.size;
    this.key = `c${blockSize}@${dimension.stride}`;
  }

  ownerOf(cell: number): number {
    return floorDivide(floorModulo(cell, this.cycle), this.blockSize);
  }

  /** The counters of `cells` that a coordinate owns. Each run is evenly spaced in local memory too. */
  countersOn(coordinate: number, cells: Triplet): IndexSet {
    if (this.blockSize === 1 && Math.abs(cells.step) === 1) {
      const run = triplet(
        floorModulo((coordinate - cells.first) * cells.step, this.cycle),
        cells.count - 1,
        this.cycle,
      );
      return run.count > 0 ? [run] : [];
    }
    const remainders = this.remaindersOn(coordinate, cells);
    const cycles = this.cyclesOf(cells);
    const runs: Triplet[] = [];
    if (remainders.count <= cycles.count) {
      // One run for each place in the block: first + step*k = remainder (mod cycle).
      for (let n = 0; n < remainders.count; n++) {
        const solution = solveCongruence(cells.step, remainders.first + n * remainders.step - cells.first, this.cycle);
        if (solution) runs.push(triplet(solution.least, cells.count - 1, solution.period));
      }
    } else {
      for (let n = 0; n < cycles.count; n++) {
        const start = (cycles.first + n) * this.cycle + coordinate * this.blockSize;
        runs.push(countersBetween(cells, start, start + this.blockSize - 1));
      }
    }
    return runs.filter((run) => run.count > 0).sort((a, b) => a.first - b.first);
  }

  /** How many cells a coordinate owns from cell 0 up to another. It is negative below 0. */
  ownedBelow(coordinate: number, cell: number): number {
    const { cycle, blockSize } = this;
    const cycles = Math.floor(cell / cycle);
    return cycles * blockSize + Math.max(0, Math.min(blockSize, cell - cycles * cycle - coordinate * blockSize));
  }

  /** How many of the cells a coordinate owns. Ownership repeats, so only a last partial period needs summing. */
  countOn(coordinate: number, cells: Triplet): number {
    const { cycle, blockSize } = this;
    const period = cycle / gcd(cells.step, cycle);
    const rest = cells.count % period;
    // A cell is owned just when the floors of x/cycle and (x - blockSize)/cycle differ.
    const x = cells.first - coordinate * blockSize;
    const inRest = floorSum(rest, x, cells.step, cycle) - floorSum(rest, x - blockSize, cells.step, cycle);
    return floorDivide(cells.count, period) * this.remaindersOn(coordinate, cells).count + inRest;
  }

  /** At least the coordinates that own one of the cells. */
  ownersOf(cells: Triplet): number[] {
    const distinct = Math.min(cells.count, this.cycle / gcd(cells.step, this.cycle));
    if (distinct >= this.dimension.size) return coordinatesAlong(this.dimension);
    return [...new Set(Array.from({ length: distinct }, (_, k) => this.ownerOf(cells.first + k * cells.step)))];
  }

  /** Whether the cells all have one owner, and are evenly spaced among the cells that it owns. */
  isRun(cells: Triplet): boolean {
    const { blockSize } = this;
    return (
      cells.step % this.cycle === 0 || floorDivide(cells.first, blockSize) === floorDivide(lastOf(cells), blockSize)
    );
  }

  /** The remainders in a coordinate's block that the cells can reach. */
  private remaindersOn(coordinate: number, cells: Triplet): Triplet {
    const spacing = gcd(cells.step, this.cycle);
    const start = coordinate * this.blockSize;
    return triplet(start + floorModulo(cells.first - start, spacing), start + this.blockSize - 1, spacing);
  }

  private cyclesOf(cells: Triplet): Triplet {
    const ends = [floorDivide(cells.first, this.cycle), floorDivide(lastOf(cells), this.cycle)];
    return triplet(Math.min(...ends), Math.max(...ends));
  }
}
