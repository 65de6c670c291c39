import { overlap, type Piece, type Reach } from "./piece.ts";

/** Roughly how much of the cache some pieces would fill. Memory that several of them touch counts once. */
export class Occupancy {
  bytes = 0;
  /** Of one piece. */
  mostIterations = 0;
  private counted: { readonly reach: Reach; bytes: number }[] = [];

  add(piece: Piece): void {
    const { reaches } = piece;
    this.mostIterations = Math.max(this.mostIterations, piece.iterations);
    for (let n = 0; n < reaches.length; n++) this.count(reaches[n], piece.bytesIn(reaches[n]));
  }

  clear(): void {
    this.bytes = 0;
    this.mostIterations = 0;
    this.counted = [];
  }

  private count(reach: Reach, bytes: number): void {
    const { counted } = this;
    let position = 0;
    while (position < counted.length && !overlap(counted[position].reach, reach)) position++;
    const before = position < counted.length ? counted[position].bytes : 0;
    if (bytes <= before) return;
    this.bytes += bytes - before;
    counted[position] = { reach, bytes };
  }
}
