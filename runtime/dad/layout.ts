import { RuntimeError } from "../fortran/errors.ts";
import { type Triplet, triplet } from "../index/triplet.ts";
import { Affine } from "./affine.ts";
import { ScheduleCache } from "./cache.ts";
import type { Format } from "./formats.ts";
import type { Group } from "./group.ts";
import { type BoundPair, type GhostWidths, Range } from "./range.ts";

/** The `*` of an align target: a copy goes to every position of that dimension. */
export const EVERY = "*";

export type AlignSubscript = Affine | number | typeof EVERY;

/** Without a limit, a recursion over sections of sections would keep every layout that it made. */
const GENERATIONS = 8;

/** The directive or section that a layout came from. Where its elements lie does not depend on it. */
export type Derivation =
  | { readonly kind: "distribute"; readonly grid: Group; readonly formats: readonly Format[] }
  | {
      readonly kind: "align";
      readonly target: Layout;
      readonly bounds: readonly BoundPair[];
      readonly subscripts: readonly AlignSubscript[];
    }
  | { readonly kind: "section"; readonly target: Layout; readonly subscripts: readonly (number | Triplet)[] };

/**
 * Where the elements of an array or template lie. They are on the nodes of the group, and replicated over
 * each of its dimensions that no range is distributed over. It is the same on every node.
 */
export class Layout {
  private cachedKey: string | undefined;
  private copies: readonly number[] | undefined;
  private memory: ScheduleCache | undefined;
  private generation = 0;

  constructor(
    readonly group: Group,
    readonly ranges: readonly Range[],
    readonly derivation?: Derivation,
  ) {}

  /** Equal for layouts that put the same subscripts in the same places. */
  get key(): string {
    this.cachedKey ??= `${this.group.key}(${this.ranges.map((range) => range.key).join()})`;
    return this.cachedKey;
  }

  get shape(): number[] {
    return this.ranges.map((range) => range.extent);
  }

  /** Whether each of that many nodes has every element. */
  isReplicated(nodes: number): boolean {
    for (let n = 0; n < this.ranges.length; n++) if (this.ranges[n].distribution) return false;
    return this.group.size === nodes;
  }

  /** ALIGN: the layout of an array with these bounds whose element (i, j...) lies with `place(i, j...)` of this. */
  align(bounds: readonly BoundPair[], place: (...dummies: Affine[]) => readonly AlignSubscript[]): Layout {
    const subscripts = place(...Affine.indices(bounds.length));
    const key: unknown[] = ["align"];
    for (let n = 0; n < bounds.length; n++) key.push(bounds[n][0], bounds[n][1]);
    for (let n = 0; n < subscripts.length; n++) {
      const each = subscripts[n];
      if (each instanceof Affine) key.push("affine", each.index, each.scale, each.offset);
      else key.push(each);
    }
    return this.derive(key, () => this.aligned(bounds, subscripts));
  }

  private aligned(bounds: readonly BoundPair[], subscripts: readonly AlignSubscript[]): Layout {
    const ranges = bounds.map(Range.collapsed);
    let { group } = this;
    subscripts.forEach((subscript, n) => {
      if (subscript === EVERY) return;
      if (typeof subscript === "number" || subscript.scale === 0) {
        group = this.owners(group, n, typeof subscript === "number" ? subscript : subscript.offset);
      } else {
        const [lower, upper] = bounds[subscript.index];
        ranges[subscript.index] = this.ranges[n].subrange(subscript.over(triplet(lower, upper)), lower);
      }
    });
    return new Layout(group, ranges, { kind: "align", target: this, bounds, subscripts });
  }

  section(subscripts: readonly (number | Triplet)[]): Layout {
    // Scalar code asks for one element after another, and seldom for the same.
    if (!this.derivation || subscripts.every((each) => typeof each === "number")) return this.sectioned(subscripts);
    const key: unknown[] = ["section"];
    for (const each of subscripts)
      if (typeof each === "number") key.push(each);
      else key.push("triplet", each.first, each.step, each.count);
    return this.derive(key, () => this.sectioned(subscripts));
  }

  private sectioned(subscripts: readonly (number | Triplet)[]): Layout {
    const ranges: Range[] = [];
    let { group } = this;
    subscripts.forEach((subscript, n) => {
      if (typeof subscript === "number") group = this.owners(group, n, subscript);
      else ranges.push(this.ranges[n].subrange(subscript));
    });
    return new Layout(group, ranges, this.derivation && { kind: "section", target: this, subscripts });
  }

  /** The same elements under other lower bounds. */
  startingAt(lowers: readonly number[]): Layout {
    if (this.ranges.every(({ lower }, n) => lower === lowers[n])) return this;
    return this.derive(["from", ...lowers], () => this.withRanges((range, n) => range.startingAt(lowers[n])));
  }

  withGhosts(...widths: readonly GhostWidths[]): Layout {
    const key: unknown[] = ["ghosts"];
    for (let n = 0; n < widths.length; n++) key.push(widths[n][0], widths[n][1]);
    return this.derive(key, () => this.withRanges((range, n) => range.withGhosts(widths[n])));
  }

  /**
   * Keeps what is worked out from a mapped layout. A procedure that is called again then meets the very
   * objects of last time, whose keys are built already.
   */
  remember<Value>(key: readonly unknown[], build: () => Value): Value {
    if (!this.derivation || this.generation >= GENERATIONS) return build();
    this.memory ??= new ScheduleCache();
    return this.memory.find(key, build);
  }

  private derive(key: readonly unknown[], build: () => Layout): Layout {
    const derived = this.remember(key, build);
    derived.generation = this.generation + 1;
    return derived;
  }

  private withRanges(change: (range: Range, n: number) => Range): Layout {
    return new Layout(this.group, this.ranges.map(change), this.derivation);
  }

  /** The dimensions of the group that hold copies, by position. */
  get replicatedDimensions(): readonly number[] {
    const { dimensions } = this.group;
    this.copies ??= dimensions
      .map((_, n) => n)
      .filter((n) => !this.ranges.some((range) => range.distribution?.dimension === dimensions[n]));
    return this.copies;
  }

  /** The same elements, with the first copy of each alone. */
  withoutCopies(): Layout {
    const copies = this.replicatedDimensions.map((n) => this.group.dimensions[n]);
    const group = copies.reduce((rest, dimension) => rest.restrict(dimension, 0), this.group);
    return new Layout(group, this.ranges);
  }

  /** Throws unless a subscript lies within the bounds of dimension n. */
  check(n: number, subscript: number): void {
    const { lower, upper } = this.ranges[n];
    if (subscript >= lower && subscript <= upper) return;
    const which = this.ranges.length > 1 ? ` of dimension ${n + 1}` : "";
    throw new RuntimeError(`subscript ${subscript} is outside the bounds ${lower}:${upper}${which}`);
  }

  private owners(group: Group, n: number, subscript: number): Group {
    const range = this.ranges[n];
    const { distribution } = range;
    return distribution ? group.restrict(distribution.dimension, distribution.ownerOf(range.cellOf(subscript))) : group;
  }
}
