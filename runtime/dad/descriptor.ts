import { RuntimeError } from "../fortran/errors.ts";
import type { DataOf, ElementType, ValueOf } from "../fortran/types.ts";
import { lastOf, type Triplet } from "../index/triplet.ts";
import type { Site } from "../site.ts";
import { type Cell, cellAt } from "./cell.ts";
import type { Layout } from "./layout.ts";
import type { Machine } from "./machine.ts";
import { lineageOf, NO_STORAGE, type Storage } from "./storage.ts";

/** A run of elements along one dimension, in bytes from the array's address. */
export interface Placement {
  readonly offset: number;
  readonly step: number;
}

/**
 * The distributed array descriptor: a layout, which every node agrees on, and this node's storage for it.
 * A section shares its parent's storage. An array without directives has one too, and is replicated.
 */
export class Descriptor<Type extends ElementType = ElementType> {
  type!: Type;
  layout!: Layout;
  storage!: Storage;
  /** A view of the whole heap. `at` gives an element's index in it. */
  data!: DataOf<Type>;
  /** Whether some node lacks some element. */
  distributed = false;
  /** The call that last passed it. What its association moves is counted there. */
  passedAt: Site | undefined = undefined;
  /** Names the argument that it is, if TypeScript has passed it. */
  passedAs: string | undefined = undefined;

  // The same addressing in entries of `data`, kept flat because scalar code goes through it for every element.
  private origin = 0;
  private stride0 = 0;
  private stride1 = 0;
  private low = 0;
  private high = 0;
  private cachedKey: string | undefined;

  constructor(
    readonly machine: Machine,
    type: Type,
    layout: Layout,
    storage: Storage,
  ) {
    this.describe(type, layout, storage);
  }

  /** Only ALLOCATE, pointer assignment and remapping change what a descriptor describes. */
  describe(type: Type, layout: Layout, storage: Storage): void {
    const { ranges } = layout;
    const { strides } = storage;
    this.type = type;
    this.layout = layout;
    this.storage = storage;
    this.data = type.view(this.machine.heap) as DataOf<Type>;
    this.distributed = !layout.isReplicated(this.machine.everyone.size);
    let origin = storage.address;
    for (let n = 0; n < strides.length; n++) origin -= ranges[n].lower * strides[n];
    this.origin = origin / type.kind;
    this.stride0 = strides.length > 0 ? strides[0] / type.kind : 0;
    this.stride1 = strides.length > 1 ? strides[1] / type.kind : 0;
    // An empty interval sends every access to a distributed array, or in a checked run, down the general path.
    this.low = storage.start / type.kind;
    this.high = this.distributed || this.machine.checks ? 0 : storage.end / type.kind;
    this.cachedKey = undefined;
  }

  get rank(): number {
    return this.layout.ranges.length;
  }

  /** ALLOCATED, or ASSOCIATED without a target. */
  get exists(): boolean {
    return this.storage !== NO_STORAGE;
  }

  /** Equal for descriptors that differ at most in their address, so that one schedule serves both. */
  get key(): string {
    if (this.cachedKey !== undefined) return this.cachedKey;
    const { layout, type } = this;
    const { strides, packings } = this.storage;
    this.cachedKey = layout.remember(
      [Descriptor, type.size, type.kind, ...strides, ...packings],
      () => `${layout.key}${type.size}/${type.kind}[${strides}]${packings.map((each) => each?.key)}`,
    );
    return this.cachedKey;
  }

  /** Dimensions count from 1 in these three, as in Fortran. */
  lower(dimension = 1): number {
    return this.layout.ranges[dimension - 1].lower;
  }

  upper(dimension = 1): number {
    return this.layout.ranges[dimension - 1].upper;
  }

  extent(dimension = 1): number {
    return this.layout.ranges[dimension - 1].extent;
  }

  get size(): number {
    let size = 1;
    for (const range of this.layout.ranges) size *= range.extent;
    return size;
  }

  /**
   * The index in `data` of an element that this node holds. Old programs run past a bound on purpose,
   * so on a replicated array only a subscript that leaves its storage is an error, unless the run is checked.
   */
  at(i?: number, j?: number, ...further: number[]): number {
    let index = this.origin;
    if (i !== undefined) index += i * this.stride0;
    if (j !== undefined) index += j * this.stride1;
    for (let n = 0; n < further.length; n++) index += (further[n] * this.storage.strides[n + 2]) / this.type.kind;
    if (index >= this.low && index < this.high) return index;
    return this.addressOf([i ?? 0, j ?? 0, ...further]) / this.type.kind;
  }

  get(...subscripts: number[]): ValueOf<Type> {
    return this.type.load(this.machine.heap, this.at(...subscripts) * this.type.kind) as ValueOf<Type>;
  }

  set(value: ValueOf<Type>, ...subscripts: number[]): void {
    this.type.store(this.machine.heap, this.at(...subscripts) * this.type.kind, value);
  }

  cell(...subscripts: number[]): Cell<Type> {
    return cellAt(this.machine, this.type, this.at(...subscripts) * this.type.kind, this.storage.end);
  }

  /** The elements from one onward. There may be none: old programs pass `a(n + 1)` with a length of 0. */
  from(...subscripts: number[]): Cell<Type> {
    const { strides, start, end } = this.storage;
    let address = this.origin * this.type.kind;
    for (let n = 0; n < strides.length; n++) address += subscripts[n] * strides[n];
    if (this.distributed) return this.cell(...subscripts);
    return cellAt(this.machine, this.type, address >= start && address < end ? address : end, end);
  }

  /** Whether this node owns an element, or one of its copies. */
  holds(...subscripts: number[]): boolean {
    this.check(subscripts);
    const { group, ranges } = this.layout;
    const coordinates = group.coordinatesOf(this.machine.rank);
    if (!coordinates) return false;
    return ranges.every((range, n) => {
      const { distribution } = range;
      if (!distribution) return true;
      return (
        distribution.ownerOf(range.cellOf(subscripts[n])) ===
        coordinates[group.dimensions.indexOf(distribution.dimension)]
      );
    });
  }

  /** Stores a value that every node has into an element, on the nodes that hold it. */
  store(value: ValueOf<Type>, ...subscripts: number[]): void {
    if (this.holds(...subscripts)) this.set(value, ...subscripts);
  }

  /** Where some elements of dimension n, numbered from 0, lie; undefined unless they are all here, evenly spaced. */
  locate(n: number, elements: Triplet): Placement | undefined {
    const stride = this.storage.strides[n];
    const packing = this.storage.packings[n];
    if (!packing) return { offset: elements.first * stride, step: elements.step * stride };
    const cells = this.layout.ranges[n].cellsOf(elements);
    if (!packing.isRun(cells)) return undefined;
    const slot = packing.slotOf(cells.first);
    const step = cells.count > 1 ? packing.slotOf(cells.first + cells.step) - slot : 1;
    return { offset: slot * stride, step: step * stride };
  }

  /** A triplet keeps its dimension, with bounds from 1, and a number drops it. */
  section(...subscripts: (number | Triplet)[]): Descriptor<Type> {
    this.checkExists();
    const { layout, storage } = this;
    const empty = subscripts.some((subscript) => typeof subscript !== "number" && subscript.count === 0);
    const strides: number[] = [];
    const packings = storage.packings.filter((_, n) => typeof subscripts[n] !== "number");
    let { address } = storage;
    subscripts.forEach((subscript, n) => {
      const { first, step, count } =
        typeof subscript === "number" ? { first: subscript, step: 1, count: 1 } : subscript;
      if (!empty) for (const end of [first, lastOf({ first, step, count })]) layout.check(n, end);
      const packing = storage.packings[n];
      if (typeof subscript !== "number") strides.push(storage.strides[n] * (packing ? 1 : step));
      if (empty) return;
      if (!packing) address += (first - layout.ranges[n].lower) * storage.strides[n];
      else if (typeof subscript === "number")
        address += packing.slotOf(layout.ranges[n].cellOf(first)) * storage.strides[n];
    });
    return new Descriptor(this.machine, this.type, layout.section(subscripts), {
      ...storage,
      address,
      strides,
      packings,
      cutFrom: { ranges: layout.ranges, subscripts },
      lineage: this.distributed ? lineageOf(layout, storage, subscripts) : undefined,
    });
  }

  /** The same elements under other lower bounds. */
  startingAt(lowers: readonly number[]): Descriptor<Type> {
    this.checkExists();
    return new Descriptor(this.machine, this.type, this.layout.startingAt(lowers), this.storage);
  }

  /** One part of every element, `offset` bytes into it: a component, or a substring. */
  part<Part extends ElementType>(type: Part, offset: number): Descriptor<Part> {
    this.checkExists();
    return new Descriptor(this.machine, type, this.layout, {
      ...this.storage,
      address: this.storage.address + offset,
    });
  }

  /** Whether every node has all the elements one after another, in array element order. */
  get contiguous(): boolean {
    let bytes = this.type.size;
    const packed = this.layout.ranges.every(({ extent }, n) => {
      const fits = extent <= 1 || this.storage.strides[n] === bytes;
      bytes *= extent;
      return fits;
    });
    return !this.distributed && (packed || this.size === 0);
  }

  /** The address of element k, counted from 0 in array element order, of an array that is not distributed. */
  addressOfElement(k: number): number {
    let rest = k;
    let { address } = this.storage;
    this.layout.ranges.forEach(({ extent }, n) => {
      address += (rest % extent) * this.storage.strides[n];
      rest = Math.floor(rest / extent);
    });
    return address;
  }

  checkExists(): void {
    if (!this.exists) throw absentArray();
  }

  private check(subscripts: readonly number[]): void {
    this.checkExists();
    for (let n = 0; n < this.rank; n++) this.layout.check(n, subscripts[n]);
  }

  private addressOf(subscripts: readonly number[]): number {
    this.check(subscripts);
    if (this.distributed) this.machine.checks?.checkHeld(this, subscripts);
    const { strides, packings } = this.storage;
    let { address } = this.storage;
    this.layout.ranges.forEach((range, n) => {
      address += (packings[n]?.slotOf(range.cellOf(subscripts[n])) ?? subscripts[n] - range.lower) * strides[n];
    });
    if (this.type.size > 0 && (address < this.storage.start || address >= this.storage.end)) {
      throw new RuntimeError(`element (${subscripts.slice(0, this.rank)}) lies outside the storage of its array`);
    }
    return address;
  }
}

export function absentArray(): RuntimeError {
  return new RuntimeError("an array or pointer is used while it is not allocated or associated");
}
