import { Descriptor } from "../../dad/descriptor.ts";
import type { Layout } from "../../dad/layout.ts";
import type { Machine } from "../../dad/machine.ts";
import { RuntimeError } from "../../fortran/errors.ts";
import { type ElementType, type HeapView, LOGICAL1 } from "../../fortran/types.ts";
import type { Site } from "../../site.ts";
import { arrayAt, newTemporary } from "../../variables/arrays.ts";
import type { Structure } from "../../variables/structures.ts";
import { alignedWith, inBlocks, isAlignedWith, longestDimension, replicated } from "./layouts.ts";
import { Portion, type Values } from "./portion.ts";

/** A result also states its `Data`, so that a node program can give it to a kernel. */
export type ArrayOf<Value, Data extends HeapView = HeapView> = Descriptor<ElementType<Value, Data>>;

/** An argument that may be a scalar instead of an array. */
export type Conforming<Value> = ArrayOf<Value> | Value;

export type Mask = Conforming<boolean> | undefined;

/** Zero in the slots that a mask rules out. Undefined rules out none. */
export type Selection = Values<number | bigint> | undefined;

/** One call of a library function: it checks the arguments, and brings them to the layouts that the work needs. */
export class Call {
  readonly machine: Machine;
  /** Unless some argument is distributed, the other nodes may not be making this call, so nothing may be sent. */
  readonly parallel: boolean;

  constructor(
    readonly site: Site,
    private readonly name: string,
    ...actuals: unknown[]
  ) {
    this.machine = site.machine;
    for (const actual of actuals) if (actual instanceof Descriptor) actual.checkExists();
    this.parallel = actuals.some(isDistributed);
  }

  fail(keyword: string, problem: string): never {
    throw new RuntimeError(`argument ${keyword} of ${this.name} ${problem}`);
  }

  /** DIM, counted from 0. */
  dimension(dim: number, rank: number): number {
    if (dim < 1 || dim > rank) this.fail("DIM", `is ${dim}, but must be ${rank === 1 ? "1" : `from 1 to ${rank}`}`);
    return dim - 1;
  }

  /** A scalar conforms to any shape, and so does an absent argument. */
  checkShape(keyword: string, actual: unknown, shape: readonly number[]): void {
    if (!(actual instanceof Descriptor)) return;
    const found = actual.layout.shape;
    if (found.length === shape.length && found.every((extent, n) => extent === shape[n])) return;
    this.fail(keyword, `has shape (${found}), but must have shape (${shape})`);
  }

  /** Where to work on arguments that conform: with the first of them that is distributed. */
  layoutOf(array: Descriptor, ...others: unknown[]): Layout {
    return alignedWith(array.distributed ? array : (others.find(isDistributed) ?? array));
  }

  /** The same, but spread over the nodes even if only an argument of another shape is distributed. */
  workingLayout(array: Descriptor, ...others: unknown[]): Layout {
    return [array, ...others].some(isDistributed)
      ? this.layoutOf(array, ...others)
      : this.freshLayout(array.layout.shape);
  }

  /** For a result that no argument has the shape of. */
  freshLayout(shape: readonly number[]): Layout {
    return this.parallel ? inBlocks(this.machine, shape, longestDimension(shape)) : replicated(this.machine, shape);
  }

  temporary<Value>(type: ElementType<Value>, layout: Layout): Portion<Value> {
    return new Portion(newTemporary(this.machine, type, layout));
  }

  /** A result for the caller's frame. The temporaries that `compute` makes are freed. */
  result<Value, Data extends HeapView>(
    type: ElementType<Value, Data>,
    layout: Layout,
    compute: (result: Portion<Value>) => void,
  ): ArrayOf<Value, Data> {
    const result = newTemporary(this.machine, type, layout);
    this.scoped(() => compute(new Portion<Value>(result)));
    return result;
  }

  scoped<Result>(compute: () => Result): Result {
    const { heap } = this.machine;
    const mark = heap.mark();
    const result = compute();
    heap.release(mark);
    return result;
  }

  /** An array's elements in a layout, for reading. They are copied only if they do not lie so already. */
  arranged<Value>(array: ArrayOf<Value>, layout: Layout): Portion<Value> {
    const view = this.inPlace(array, layout);
    if (view) return view;
    const copy = this.temporary(array.type, layout);
    this.site.copy(copy.array, array);
    return copy;
  }

  /** The array's own storage, if its elements lie as in a portion of the layout. */
  inPlace<Value>(array: ArrayOf<Value>, layout: Layout): Portion<Value> | undefined {
    if (array.contiguous && layout.isReplicated(this.machine.everyone.size)) return new Portion(array);
    if (!array.distributed || !isAlignedWith(array, layout)) return undefined;
    // Nodes may differ on this, which is safe: a copy within one layout sends nothing.
    const view = new Portion(arrayAt(this.machine, array.type, layout, () => array.storage.address));
    return isStoredAs(array, view) ? view : undefined;
  }

  /** Like `arranged`, and a scalar goes to every element. */
  conformed<Value>(type: ElementType<Value>, actual: Conforming<Value>, layout: Layout): Portion<Value> {
    if (actual instanceof Descriptor) return this.arranged(actual, layout);
    const portion = this.temporary(type, layout);
    fill(portion, actual);
    return portion;
  }

  selection(mask: Mask, layout: Layout): Selection {
    return mask === undefined || mask === true ? undefined : this.conformed<boolean>(LOGICAL1, mask, layout).truths();
  }
}

function isDistributed(actual: unknown): actual is Descriptor {
  return actual instanceof Descriptor && actual.distributed;
}

/** Whether an array, which may be a section or have ghost cells, has its elements in the slots of a portion. */
function isStoredAs({ layout, storage }: Descriptor, portion: Portion): boolean {
  if (portion.size === 0) return true;
  return layout.ranges.every((range, n) => {
    const packing = storage.packings[n];
    if (portion.shape[n] > 1 && storage.strides[n] !== portion.array.storage.strides[n]) return false;
    if (!packing) return true;
    const firstCell = range.cellOf(range.lower + portion.ownedIn(n)[0].first);
    return packing.slots === portion.shape[n] && packing.slotOf(firstCell) === 0;
  });
}

export function fill<Value>({ array, type, address, size }: Portion<Value>, value: Value): void {
  const { heap } = array.machine;
  if (size === 0) return;
  if (type.category === "derived") {
    // A temporary does not own what its components point to, so it takes the bytes and no deep copy.
    const { $address } = value as Structure;
    heap.u8.copyWithin(address, $address, $address + type.size);
  } else type.store(heap, address, value);
  for (let done = type.size, bytes = size * type.size; done < bytes; done *= 2) {
    heap.u8.copyWithin(address + done, address, address + Math.min(done, bytes - done));
  }
}
