// Derived types. A structure is bytes in the heap like any other value, and in TypeScript a view of them.
import { type Cell, cellAt } from "../dad/cell.ts";
import { Descriptor } from "../dad/descriptor.ts";
import type { Layout } from "../dad/layout.ts";
import type { Machine } from "../dad/machine.ts";
import type { BoundPair } from "../dad/range.ts";
import { NO_STORAGE, type Storage } from "../dad/storage.ts";
import { RuntimeError } from "../fortran/errors.ts";
import { CHARACTER, type ElementType } from "../fortran/types.ts";
import { allocateTarget, deallocateIfAllocated, nullify } from "./allocation.ts";
import { layoutOf, overlay } from "./arrays.ts";

/** Its components are properties. The two names here cannot be Fortran's. */
export interface Structure {
  readonly $type: DerivedType<Structure>;
  readonly $address: number;
}

export interface DerivedType<View extends Structure> extends ElementType<View, Uint8Array> {
  readonly machine: Machine;
}

export interface ComponentDefinition {
  readonly name: string;
  readonly offset: number;
  /** A function, for a pointer to a type that is not defined yet. */
  readonly type: ElementType | (() => ElementType);
  readonly bounds?: readonly BoundPair[];
  /** The rank of a pointer or allocatable component. */
  readonly pointer?: number;
  readonly allocatable?: number;
  /** Its length is stored with it, in place of that of `type`. */
  readonly deferredLength?: boolean;
  /** Default values: one for each element, or one for them all. */
  readonly initial?: readonly unknown[];
}

export function derivedType<View extends Structure>(
  machine: Machine,
  size: number,
  definitions: readonly ComponentDefinition[],
): DerivedType<View> {
  class StructureView {
    declare readonly $type: DerivedType<Structure>;
    constructor(readonly $address: number) {}
  }
  const plain = definitions.filter((each) => deferredRank(each) === undefined);
  const components = plain.map((each) => ({ ...each, type: typeOf(each), bounds: each.bounds ?? [] }));
  const owning = definitions.filter(
    (each) => each.allocatable !== undefined || (plain.includes(each) && typeOf(each).finalize),
  );
  const defaulted = plain.filter((each) => each.initial || typeOf(each).initialize);
  const type: DerivedType<View> = {
    machine,
    category: "derived",
    kind: 1,
    size,
    components,
    initialize: defaulted.length > 0 ? (address) => initialize(machine, defaulted, address) : undefined,
    finalize: owning.length > 0 ? (address) => finalize(machine, owning, address) : undefined,
    view: (heap) => heap.u8,
    load: (_, address) => new StructureView(address) as View,
    store(heap, address, { $address }) {
      if (owning.length > 0) copyDeeply(type, owning, $address, address);
      else heap.u8.copyWithin(address, $address, $address + size);
    },
  };
  Object.defineProperty(StructureView.prototype, "$type", { value: type });
  for (const definition of definitions) {
    Object.defineProperty(StructureView.prototype, definition.name, accessors(machine, definition));
  }
  return type;
}

export function cellOf<View extends Structure>(structure: View): Cell<DerivedType<View>> {
  const type = structure.$type as DerivedType<View>;
  return cellAt(type.machine, type, structure.$address, structure.$address + type.size);
}

/** A scalar component, for a use that needs its address. */
export function componentCell<Type extends ElementType>(structure: Structure, offset: number, type: Type): Cell<Type> {
  return cellAt(structure.$type.machine, type, structure.$address + offset, structure.$address + structure.$type.size);
}

function typeOf({ type }: ComponentDefinition): ElementType {
  return typeof type === "function" ? type() : type;
}

function deferredRank({ pointer, allocatable }: ComponentDefinition): number | undefined {
  return pointer ?? allocatable;
}

function accessors(machine: Machine, definition: ComponentDefinition): PropertyDescriptor & ThisType<Structure> {
  const { offset } = definition;
  if (deferredRank(definition) !== undefined || definition.bounds) {
    return {
      get() {
        return componentArray(machine, definition, this.$address);
      },
    };
  }
  const type = typeOf(definition);
  return {
    get() {
      return type.load(machine.heap, this.$address + offset);
    },
    set(value: unknown) {
      type.store(machine.heap, this.$address + offset, value);
    },
  };
}

function componentArray(machine: Machine, definition: ComponentDefinition, structure: number): Descriptor {
  const type = typeOf(definition);
  const address = structure + definition.offset;
  const rank = deferredRank(definition);
  if (rank !== undefined) return new StoredDescriptor(machine, type, rank, address, definition.deferredLength ?? false);
  const bounds = definition.bounds ?? [];
  const bytes = bounds.reduce((total, [lower, upper]) => total * Math.max(0, upper - lower + 1), type.size);
  return overlay(machine, type, bounds, address, { start: address, end: address + bytes });
}

/**
 * A pointer or allocatable component. Its words are two addresses, then a bound, extent and stride per dimension,
 * and then its length if that is deferred.
 */
class StoredDescriptor extends Descriptor {
  private readonly word: number | undefined;
  private readonly deferredLength: boolean;

  constructor(machine: Machine, declared: ElementType, rank: number, at: number, deferredLength: boolean) {
    const words = machine.heap.i32;
    const word = at / 4;
    const type = deferredLength ? CHARACTER(words[word + 2 + 3 * rank]) : declared;
    const address = words[word] >>> 0;
    const bounds: BoundPair[] = [];
    const strides: number[] = [];
    let end = address + type.size;
    for (let next = word + 2; bounds.length < rank; next += 3) {
      bounds.push([words[next], words[next] + words[next + 1] - 1]);
      strides.push(words[next + 2]);
      end += Math.max(0, (words[next + 1] - 1) * words[next + 2]);
    }
    const storage = address === 0 ? NO_STORAGE : { address, strides, packings: [], start: words[word + 1] >>> 0, end };
    super(machine, type, layoutOf(machine, bounds), storage);
    this.word = word;
    this.deferredLength = deferredLength;
  }

  override describe(type: ElementType, layout: Layout, storage: Storage): void {
    super.describe(type, layout, storage);
    if (this.word === undefined) return;
    if (this.distributed) throw new RuntimeError("a pointer component cannot point to a mapped array");
    const dimensions = layout.ranges.flatMap(({ lower, extent }, n) => [lower, extent, storage.strides[n] ?? 0]);
    const length = this.deferredLength ? [type.size] : [];
    this.machine.heap.i32.set([storage.address, storage.start, ...dimensions, ...length], this.word);
  }
}

function forEachElement(array: Descriptor, visit: (address: number, position: number) => void): void {
  for (let position = 0, size = array.size; position < size; position++)
    visit(array.addressOfElement(position), position);
}

function initialize(machine: Machine, defaulted: readonly ComponentDefinition[], structure: number): void {
  for (const definition of defaulted) {
    const { initial } = definition;
    const array = componentArray(machine, definition, structure);
    forEachElement(array, (address, position) => {
      if (initial) array.type.store(machine.heap, address, initial[position] ?? initial[0]);
      else array.type.initialize?.(address);
    });
  }
}

function finalize(machine: Machine, owning: readonly ComponentDefinition[], structure: number): void {
  for (const definition of owning) {
    const array = componentArray(machine, definition, structure);
    if (definition.allocatable !== undefined) deallocateIfAllocated(array);
    else forEachElement(array, (address) => array.type.finalize?.(address));
  }
}

/** The copy is finished on the side first, since the source may be part of what the target owns. */
function copyDeeply(
  type: DerivedType<Structure>,
  owning: readonly ComponentDefinition[],
  source: number,
  target: number,
): void {
  const { machine, size } = type;
  const { heap } = machine;
  const copy = heap.allocate(size);
  heap.u8.copyWithin(copy, source, source + size);
  for (const definition of owning) {
    const from = componentArray(machine, definition, source);
    const to = componentArray(machine, definition, copy);
    if (definition.allocatable === undefined) heap.u8.fill(0, to.storage.start, to.storage.end);
    else nullify(to);
    if (!from.exists) continue;
    if (definition.allocatable !== undefined) allocateTarget(to, from.layout);
    forEachElement(to, (address, position) =>
      to.type.store(heap, address, to.type.load(heap, from.addressOfElement(position))),
    );
  }
  type.finalize?.(target);
  heap.u8.copyWithin(target, copy, copy + size);
  heap.free(copy);
}

/** An INTENT(OUT) dummy of derived type starts afresh. */
export function reinitialize(dummy: Descriptor | Cell): void {
  const { type, machine } = dummy;
  // A loop that waits may have one of its components, through a pointer or an earlier call.
  machine.heap.settle();
  const reset = (address: number): void => {
    type.finalize?.(address);
    type.initialize?.(address);
  };
  if (!(dummy instanceof Descriptor)) reset(dummy.address);
  else if (!dummy.distributed) forEachElement(dummy, reset);
}

/** A structure constructor, for components that are scalars or arrays of constants, in their order. */
export function fillStructure<View extends Structure>(structure: View, values: readonly unknown[]): View {
  const { machine, components = [] } = structure.$type;
  components.forEach((component, n) => {
    const given = values[n];
    if (given !== undefined)
      initialize(machine, [{ ...component, initial: Array.isArray(given) ? given : [given] }], structure.$address);
  });
  return structure;
}
