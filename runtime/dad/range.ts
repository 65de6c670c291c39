import { countersBelow, type Triplet } from "../index/triplet.ts";
import type { Distribution } from "./distribution.ts";

export type BoundPair = readonly [lower: number, upper: number];

/** How many elements a node can keep of its neighbours', below and above its own. */
export type GhostWidths = readonly [below: number, above: number];

const NO_GHOSTS: GhostWidths = [0, 0];

/**
 * One dimension of an array or template, and where its elements lie. Elements are numbered from 0, and
 * element k sits at template cell `firstCell + k*cellStep`. Without a distribution the range is collapsed.
 */
export class Range {
  readonly upper: number;

  constructor(
    readonly lower: number,
    readonly extent: number,
    readonly distribution: Distribution | undefined = undefined,
    readonly firstCell = 0,
    readonly cellStep = 1,
    readonly ghosts = NO_GHOSTS,
  ) {
    this.upper = lower + extent - 1;
  }

  static collapsed(bounds: BoundPair): Range {
    return new Range(bounds[0], Math.max(0, bounds[1] - bounds[0] + 1));
  }

  get key(): string {
    const { distribution } = this;
    const where = distribution ? `${distribution.key}+${this.firstCell}*${this.cellStep}` : "";
    return `${this.lower}:${this.extent}${where}`;
  }

  cellOf(subscript: number): number {
    return this.firstCell + (subscript - this.lower) * this.cellStep;
  }

  cellsOf(elements: Triplet = countersBelow(this.extent)): Triplet {
    const { firstCell, cellStep } = this;
    return { first: firstCell + cellStep * elements.first, step: cellStep * elements.step, count: elements.count };
  }

  /** A range, starting at `lower`, whose elements lie with the given subscripts of this one. */
  subrange(subscripts: Triplet, lower = 1): Range {
    const step = subscripts.count > 1 ? subscripts.step : 1;
    return new Range(lower, subscripts.count, this.distribution, this.cellOf(subscripts.first), this.cellStep * step);
  }

  startingAt(lower: number): Range {
    return new Range(lower, this.extent, this.distribution, this.firstCell, this.cellStep, this.ghosts);
  }

  /** Only blocks have neighbours. Other ranges keep the request, for when they are redistributed. */
  withGhosts(ghosts: GhostWidths): Range {
    return new Range(this.lower, this.extent, this.distribution, this.firstCell, this.cellStep, ghosts);
  }
}
