import type { Descriptor } from "../dad/descriptor.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { DataOf, ElementType, ValueOf } from "../fortran/types.ts";
import { countersBelow, type Triplet, triplet } from "../index/triplet.ts";
import { Addressing, type LocalSubscript } from "./addressing.ts";
import { checkValue, indicesOf, nameOfType, refuse, type Span, wholeNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { Group } from "./groups.ts";
import { Location } from "./locations.ts";
import type { Range } from "./ranges.ts";
import { listNodes } from "./rules.ts";

/** A number is for a collapsed dimension. */
export type Subscript = Location | number;

/** Element (k, l...) of the blocks is `data[offset + k*strides[0] + l*strides[1]...]`. */
export interface LocalView<Type extends ElementType> {
  readonly data: DataOf<Type>;
  readonly offset: number;
  readonly strides: readonly number[];
}

/** The storage that an array shares with its sections. */
export interface Allocation {
  /** Why it can no longer be used, once that is so. */
  gone?: string;
  /** How many are open on it. Other nodes may write through them, so until then the storage must stay. */
  windows: number;
}

export class DistributedArray<Type extends ElementType = ElementType> {
  readonly type: Type;
  /** @internal */
  readonly context: Context;
  /** @internal Without the ghost cells past its ends. Its lower bounds are 0. */
  readonly descriptor: Descriptor<Type>;
  private readonly addressing: Addressing;
  private data: DataOf<Type> | undefined;

  /** @internal */
  constructor(
    /** The nodes that it lies on. It is replicated over each dimension of theirs that no range uses. */
    readonly group: Group,
    readonly ranges: readonly Range[],
    /** @internal */ readonly padded: Descriptor<Type>,
    /** @internal */ readonly allocation: Allocation,
    /** @internal Whether `free` may give the storage back. */
    readonly ownsStorage = false,
  ) {
    this.type = padded.type;
    this.context = group.context;
    const inner = padded.section(...ranges.map(({ size }) => countersBelow(size)));
    this.descriptor = ranges.every(({ size }, n) => size === padded.extent(n + 1))
      ? padded
      : inner.startingAt(ranges.map(() => 0));
    this.addressing = new Addressing(group, ranges, padded);
  }

  get shape(): number[] {
    return this.ranges.map(({ size }) => size);
  }

  /** An element that this node holds. */
  get(...subscripts: Subscript[]): ValueOf<Type> {
    this.checkUse(subscripts.length);
    return this.type.load(this.context.node.heap, this.addressing.element(subscripts, "read")) as ValueOf<Type>;
  }

  set(...subscriptsAndValue: [...Subscript[], ValueOf<Type>]): void {
    const rank = subscriptsAndValue.length - 1;
    const value: unknown = subscriptsAndValue[rank];
    this.checkUse(rank);
    checkValue(undefined, this.type, value);
    this.type.store(this.context.node.heap, this.addressing.element(subscriptsAndValue, "write"), value);
  }

  /** This node's memory for the blocks of `overallBlocks`. A `":"` stands for all of a collapsed dimension. */
  local(...subscripts: LocalSubscript[]): LocalView<Type> {
    this.checkUse(subscripts.length);
    const { address, steps } = this.addressing.box(subscripts);
    const { kind } = this.type;
    const { start, end } = this.padded.storage;
    // A view of this array alone, so that a wrong index cannot reach another.
    this.data ??= this.type.view(this.context.node.heap).subarray(start / kind, end / kind) as DataOf<Type>;
    return { data: this.data, offset: ((address - start) / kind) | 0, strides: steps.map((step) => (step / kind) | 0) };
  }

  /** Some of the same elements. A span or `":"` keeps its dimension, and a number or location drops it. */
  section(...subscripts: (Span | ":" | Subscript)[]): DistributedArray<Type> {
    this.checkUse(subscripts.length);
    const selected = subscripts.map((subscript, n) => this.select(n, subscript));
    const kept = this.ranges.flatMap((range, n) => {
      const indices = selected[n];
      if (typeof indices === "number") return [];
      if (subscripts[n] === ":") return [{ range, lower: indices.first }];
      return [{ range: range.sub(...(subscripts[n] as Span)), lower: 0 }];
    });
    const padded = this.padded.section(...selected).startingAt(kept.map(({ lower }) => lower));
    // The descriptor has dropped the dimensions with a single node, which are fixed all the same.
    const fixed = this.ranges.flatMap(({ dimension }, n) =>
      dimension && typeof selected[n] === "number" ? [dimension.axis] : [],
    );
    const grid = fixed.reduce((rest, axis) => rest.restrict(axis, 0), padded.layout.group);
    const group = fixed.length > 0 ? new Group(this.context, grid, [...this.group.fixed, ...fixed]) : this.group;
    const ranges = kept.map(({ range }) => range);
    return new DistributedArray(group, ranges, padded, this.allocation);
  }

  /** Gives its memory back. It and its sections cannot be used again. */
  free(): void {
    this.checkUse();
    if (!this.ownsStorage) throw new RuntimeError("only a whole array that node.array made can be freed");
    if (this.allocation.windows > 0) throw new RuntimeError("an array cannot be freed until its windows are closed");
    this.allocation.gone = "it has been freed";
    this.context.node.heap.free(this.padded.storage.start);
  }

  get [Symbol.toStringTag](): string {
    return "distributed array";
  }

  /** @internal What `console.log` shows, in place of all that the runtime keeps. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `<${nameOfType(this.type)} array of shape [${this.shape}] on ${listNodes(this.group.nodes)}>`;
  }

  /** @internal */
  checkUse(subscripts = this.ranges.length): void {
    const { gone } = this.allocation;
    if (gone !== undefined) throw new RuntimeError(`this array cannot be used: ${gone}`);
    if (subscripts === this.ranges.length) return;
    const given = `${Math.max(0, subscripts)} ${subscripts === 1 ? "subscript" : "subscripts"}`;
    throw new RuntimeError(`an array of rank ${this.ranges.length} is given ${given}`);
  }

  private select(n: number, subscript: Span | ":" | Subscript): number | Triplet {
    const { size } = this.ranges[n];
    if (subscript === ":") return triplet(this.padded.lower(n + 1), this.padded.upper(n + 1));
    if (Array.isArray(subscript)) return indicesOf(subscript as Span, size);
    const index = subscript instanceof Location ? this.addressing.indexAt(n, subscript, subscript.index) : subscript;
    return wholeNumber(`subscript ${n} of a section`, index, 0, size - 1);
  }
}

export function checkArray(what: string, array: unknown): asserts array is DistributedArray {
  if (!(array instanceof DistributedArray)) refuse(what, "a distributed array", array);
  array.checkUse();
}
