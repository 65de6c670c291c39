import type { Descriptor } from "../../dad/descriptor.ts";
import type { Layout } from "../../dad/layout.ts";
import type { ElementType } from "../../fortran/types.ts";
import { countersBelow, type IndexSet } from "../../index/triplet.ts";
import { arrayAt } from "../../variables/arrays.ts";

export type Values<Value> = { readonly length: number; [slot: number]: Value };

/** A portion as lines along one dimension: element k of line (i, o) is in slot `i + inner*(k + length*o)`. */
export interface Lines {
  readonly inner: number;
  readonly length: number;
  readonly outer: number;
}

/**
 * This node's elements of an array that is stored without gaps or ghost cells, so that they are a plain
 * array of their own, in array element order. Portions of one layout have matching elements in matching slots.
 */
export class Portion<Value = unknown> {
  readonly type: ElementType<Value>;
  readonly layout: Layout;
  readonly address: number;
  /** The extents of what is here. */
  readonly shape: readonly number[];
  readonly size: number;

  constructor(readonly array: Descriptor<ElementType<Value>>) {
    const { type, layout, storage, distributed, machine } = array;
    const isMember = !distributed || layout.group.coordinatesOf(machine.rank) !== undefined;
    this.type = type;
    this.layout = layout;
    this.address = storage.address;
    this.shape = layout.ranges.map(({ extent }, n) => (isMember ? (storage.packings[n]?.slots ?? extent) : 0));
    this.size = isMember ? productOf(this.shape) : 0;
  }

  /** The same bytes, as another array. */
  viewedAs<Other>(type: ElementType<Other>, layout: Layout): Portion<Other> {
    return new Portion(arrayAt(this.array.machine, type, layout, () => this.address));
  }

  linesAlong(n: number): Lines {
    const { shape } = this;
    return { inner: productOf(shape.slice(0, n)), length: shape[n], outer: productOf(shape.slice(n + 1)) };
  }

  /** Integers and reals are read in place, and anything else is loaded. */
  values(): Values<Value> {
    if (this.isPlain) return this.entries() as Values<Value>;
    const { type, address } = this;
    const { heap } = this.array.machine;
    const values = new Array<Value>(this.size);
    for (let slot = 0; slot < values.length; slot++) values[slot] = type.load(heap, address + slot * type.size);
    return values;
  }

  /** Of a LOGICAL array: zero where it is false. */
  truths(): Values<number | bigint> {
    return this.entries() as Values<number | bigint>;
  }

  /** `produce` must set every slot. */
  write(produce: (values: Values<Value>) => void): void {
    const values = this.isPlain ? (this.entries() as Values<Value>) : new Array<Value>(this.size);
    produce(values);
    if (this.isPlain) return;
    const { type, address } = this;
    const { heap } = this.array.machine;
    for (let slot = 0; slot < values.length; slot++) type.store(heap, address + slot * type.size, values[slot]);
  }

  generate(valueAt: (slot: number) => Value): void {
    this.write((values) => {
      for (let slot = 0; slot < values.length; slot++) values[slot] = valueAt(slot);
    });
  }

  /** Counted from 0: the elements of dimension n that are here. */
  ownedIn(n: number): IndexSet {
    const { group, ranges } = this.layout;
    const { distribution } = ranges[n];
    if (!distribution || this.shape[n] === 0) return [countersBelow(this.shape[n])];
    const coordinates = group.coordinatesServing(this.array.machine.rank);
    return distribution.countersOn(coordinates[group.dimensions.indexOf(distribution.dimension)], ranges[n].cellsOf());
  }

  /** The same, one by one and in order. */
  elementsIn(n: number): Int32Array {
    const elements = new Int32Array(this.shape[n]);
    const runs = this.ownedIn(n);
    let slot = 0;
    for (const { first, step, count } of runs) for (let k = 0; k < count; k++) elements[slot++] = first + k * step;
    return runs.length > 1 ? elements.sort() : elements;
  }

  /** For each slot, the sum of its element numbers times their weights. By default, its position in element order. */
  positions(weights = weightsOf(this.layout.shape)): Float64Array {
    const positions = new Float64Array(this.size);
    if (this.size === 0) return positions;
    let done = 1;
    weights.forEach((weight, n) => {
      const elements = this.elementsIn(n);
      // Backwards, so that the block that the others are made from is overwritten last.
      for (let k = elements.length - 1; k >= 0; k--) {
        for (let slot = 0; slot < done; slot++) positions[k * done + slot] = positions[slot] + elements[k] * weight;
      }
      done *= elements.length;
    });
    return positions;
  }

  /** One entry of `positions()`. */
  positionOf(slot: number): number {
    let position = 0;
    for (let n = 0, rest = slot, weight = 1; n < this.shape.length; weight *= this.layout.ranges[n++].extent) {
      const k = rest % this.shape[n];
      const runs = this.ownedIn(n);
      position += weight * (runs.length === 1 ? runs[0].first + k * runs[0].step : this.elementsIn(n)[k]);
      rest = Math.floor(rest / this.shape[n]);
    }
    return position;
  }

  private get isPlain(): boolean {
    return this.type.category === "integer" || this.type.category === "real";
  }

  private entries(): Values<unknown> {
    const start = this.address / this.type.kind;
    return this.type.view(this.array.machine.heap).subarray(start, start + this.size);
  }
}

export function productOf(extents: readonly number[]): number {
  let product = 1;
  for (const extent of extents) product *= extent;
  return product;
}

/** How far a step in each dimension moves in array element order. */
export function weightsOf(shape: readonly number[]): number[] {
  return shape.map((_, n) => productOf(shape.slice(0, n)));
}

/** The element numbers, from 0, at a position in array element order. */
export function elementsAt(shape: readonly number[], position: number): number[] {
  return weightsOf(shape).map((weight, n) => Math.floor(position / weight) % shape[n]);
}
