// Which reads of a tile its own stores could spoil.
import type { Operand } from "../../kernels/operand.ts";
import { dependenceOf, overlap, type Piece } from "../piece.ts";

export interface Hazards {
  /** The positions of operands that are best copied first, being only a row or a column. */
  readonly small: readonly number[];
  /** How many counters of the outermost index lie at most between a store and a read of the rest; undefined if none. */
  readonly lag: number | undefined;
}

export function hazardsOf(piece: Piece, target: number): Hazards {
  const { operands, runs, count } = piece;
  const stores = piece.reachOf(target);
  const small: number[] = [];
  let lag: number | undefined;
  for (let n = 0; n < operands.length; n++) {
    const reach = piece.reachOf(n);
    if (areSame(operands[n], operands[target]) || !overlap(reach, stores)) continue;
    const { strides, bounds, heap } = operands[n];
    // Under a mask, it may lie anywhere.
    const isInMemory = reach.lowest >= 0 && reach.highest <= heap.u8.length;
    if (bounds.length === 0 && strides.length < runs.length && isInMemory) small.push(n);
    else {
      const { ratio, below, above } = dependenceOf(reach.low, reach.high, reach.step, stores, count);
      if (ratio !== 1) lag = count;
      else if (below < above) lag = Math.max(lag ?? 0, -below, above - 1);
    }
  }
  return { small, lag };
}

function areSame(a: Operand, b: Operand): boolean {
  const isAlike = a.type === b.type && a.offset === b.offset && a.bounds.length === 0;
  return isAlike && a.strides.length === b.strides.length && a.strides.every((stride, n) => stride === b.strides[n]);
}
