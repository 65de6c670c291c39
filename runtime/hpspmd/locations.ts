// What `at` and `overall` bind, and what subscripts a distributed dimension.
import type { Triplet } from "../index/triplet.ts";
import { wholeNumber } from "./arguments.ts";
import type { Range } from "./ranges.ts";

/** One run of a construct's body. */
export interface Scope {
  isOpen: boolean;
  /** The indices that the construct is working through. */
  readonly run: Triplet;
}

/** One index of a range, which this node holds. */
export class Location {
  /** @internal */
  constructor(
    /** @internal */ readonly range: Range,
    readonly index: number,
    /** @internal How far `index` is from the one that the construct bound. */
    readonly shift: number,
    /** @internal */ readonly scope: Scope,
  ) {}

  /** A neighbour, which may be a ghost cell. */
  plus(amount: number): Location {
    return new Location(this.range, this.index + shiftOf(amount), this.shift + amount, this.scope);
  }

  minus(amount: number): Location {
    return new Location(this.range, this.index - shiftOf(amount), this.shift - amount, this.scope);
  }

  get [Symbol.toStringTag](): string {
    return "location";
  }
}

/** The indices `first + k*step` of a range, for k from 0 to `count - 1`, which this node holds. */
export class Block {
  readonly first: number;
  readonly step: number;
  readonly count: number;

  /** @internal */
  constructor(
    /** @internal */ readonly range: Range,
    indices: Triplet,
    /** @internal */ readonly shift: number,
    /** @internal */ readonly scope: Scope,
  ) {
    this.first = indices.first;
    this.step = indices.step;
    this.count = indices.count;
  }

  /** The neighbours of its indices, which may be ghost cells. */
  plus(amount: number): Block {
    const { first, step, count } = this;
    const indices = { first: first + shiftOf(amount), step, count };
    return new Block(this.range, indices, this.shift + amount, this.scope);
  }

  minus(amount: number): Block {
    return this.plus(-shiftOf(amount));
  }

  get [Symbol.toStringTag](): string {
    return "block";
  }
}

function shiftOf(amount: number): number {
  return Number.isInteger(amount) ? amount : wholeNumber("a shift", amount);
}
