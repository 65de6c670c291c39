import { RuntimeError } from "../fortran/errors.ts";
import type { DataOf, ElementType, ValueOf } from "../fortran/types.ts";
import type { Heap } from "../memory/heap.ts";

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/**
 * What a kernel sees of an array reference: a strided view of local memory. Its axes are the loop
 * counters that move it, each from 0, and then the dimensions that the kernel subscripts itself.
 */
export class Operand<Type extends ElementType = ElementType> {
  readonly data: DataOf<Type>;

  constructor(
    readonly heap: Heap,
    readonly type: Type,
    /** Of the dimensions that the kernel subscripts itself. */
    readonly bounds: readonly Bounds[],
    /** The index in `data` at which every axis is 0. It may lie outside the array, or be negative. */
    public offset = 0,
    /** For each axis, in entries of `data`. */
    public strides: readonly number[] = [],
  ) {
    this.data = type.view(heap) as DataOf<Type>;
  }

  /** The index in `data` of an element. */
  at(i?: number, j?: number, ...further: number[]): number {
    const { strides } = this;
    let index = this.offset;
    if (i !== undefined) index += i * strides[0];
    if (j !== undefined) index += j * strides[1];
    for (let axis = 0; axis < further.length; axis++) index += further[axis] * strides[axis + 2];
    return index;
  }

  get(...axes: number[]): ValueOf<Type> {
    return this.type.load(this.heap, this.at(...axes) * this.type.kind) as ValueOf<Type>;
  }

  set(value: ValueOf<Type>, ...axes: number[]): void {
    this.type.store(this.heap, this.at(...axes) * this.type.kind, value);
  }

  /** Checks a subscript that the kernel computed. */
  within(dimension: number, subscript: number): number {
    const { lower, upper } = this.bounds[dimension];
    if (subscript < lower || subscript > upper) throw outOfBounds(subscript, lower, upper);
    return subscript;
  }
}

export function outOfBounds(subscript: number, lower: number, upper: number): RuntimeError {
  return new RuntimeError(`subscript ${subscript} is outside the bounds ${lower}:${upper}`);
}

/** The global values that a loop index takes in one call of a kernel. The count is at least 1. */
export interface IndexRun {
  readonly first: number;
  readonly step: number;
  readonly count: number;
  /** Only for a twin that `interleaves`. The index goes round these offsets, and steps after the last. */
  readonly pattern?: readonly number[];
}

export const LONGEST_PATTERN = 1024;

/** One for each loop index. */
export type Runs = readonly IndexRun[];

/** A reduction takes its accumulator as the first scalar, and returns it. */
export type KernelFunction<Operands, Scalars extends unknown[], Result> = (
  runs: Runs,
  operands: Operands,
  ...scalars: Scalars
) => Result;
