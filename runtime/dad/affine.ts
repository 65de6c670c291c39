import type { Triplet } from "../index/triplet.ts";

/** `scale*index + offset`, where the index is an align dummy or the index of a parallel loop. */
export class Affine {
  constructor(
    /** Which index, by position. */
    readonly index: number,
    readonly scale = 1,
    readonly offset = 0,
  ) {}

  static indices(count: number): Affine[] {
    const indices: Affine[] = [];
    for (let index = 0; index < count; index++) indices.push(new Affine(index));
    return indices;
  }

  plus(amount: number): Affine {
    return new Affine(this.index, this.scale, this.offset + amount);
  }

  minus(amount: number): Affine {
    return new Affine(this.index, this.scale, this.offset - amount);
  }

  times(factor: number): Affine {
    return new Affine(this.index, this.scale * factor, this.offset * factor);
  }

  over({ first, step, count }: Triplet): Triplet {
    return { first: this.scale * first + this.offset, step: this.scale * step, count };
  }
}
