// After a partitioned DO loop, makes the nodes agree again on the variables that it changed.
import type { Descriptor } from "../dad/descriptor.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { ElementType, ValueOf } from "../fortran/types.ts";
import type { Searching } from "../kernels/routine-format.ts";
import { combineFor, emptyResult, type Operation } from "../library/reductions/reducers.ts";
import { plainSearch } from "../library/reductions/searches.ts";
import { isRounded } from "../library/support/in-order.ts";
import { broadcast } from "../schedules/broadcast.ts";
import { allReduce, allReduceValue } from "../schedules/reduction.ts";
import type { Site } from "../site.ts";
import { boundsFromOne, newTemporary } from "../variables/arrays.ts";

/** MAX and MIN pass over a NaN, so that is their identity among the reals. */
export function identityOf<Value>(operation: Operation, type: ElementType<Value>): Value {
  const isExtreme = type.category === "real" && (operation === "maxval" || operation === "minval");
  return isExtreme ? (Number.NaN as Value) : emptyResult(operation, type);
}

/** Where the home has copies, they all run its iterations. Only the first counts. */
export function countsOnce({ layout, machine }: Descriptor): boolean {
  return layout.withoutCopies().group.coordinatesOf(machine.rank) !== undefined;
}

function keepsStart({ distributed, layout, machine }: Descriptor): boolean {
  return !distributed || layout.group.origin === machine.rank;
}

/** One node goes on from the variable's value, and the others start from nothing. */
export function beginReduction<Type extends ElementType>(
  site: Site,
  type: Type,
  value: ValueOf<Type>,
  home: Descriptor,
  operation: Operation,
): ValueOf<Type> {
  checkOrder(site, type, home, operation);
  return keepsStart(home) ? value : (identityOf(operation, type) as ValueOf<Type>);
}

export function endReduction<Type extends ElementType>(
  site: Site,
  type: Type,
  value: ValueOf<Type>,
  home: Descriptor,
  operation: Operation,
): ValueOf<Type> {
  if (!home.distributed) return value;
  checkOrder(site, type, home, operation);
  const own = countsOnce(home) ? value : identityOf(operation, type);
  return allReduceValue(site.machine, type, own, combineFor(operation, type), site.traffic) as ValueOf<Type>;
}

/** The place of the extreme element, from what each node has found in its own part of some arrays. 0 stands for none. */
export function endSearch<Type extends ElementType>(
  site: Site,
  type: Type,
  best: ValueOf<Type>,
  place: number,
  searching: Searching,
  ...arrays: Descriptor[]
): number {
  if (!arrays.some((array) => array.distributed)) return place;
  const { carrier, combine } = site.schedules.keep(`${searching} ${type.category} ${type.kind}`, () =>
    plainSearch(searching, type),
  );
  const own = { value: place === 0 ? undefined : best, tag: place };
  return allReduceValue(site.machine, carrier, own, combine, site.traffic).tag;
}

export function beginReductionArray(site: Site, array: Descriptor, home: Descriptor, operation: Operation): void {
  checkOrder(site, array.type, home, operation);
  site.machine.checks?.partialResults.add(array);
  if (!keepsStart(home)) clear(site, array, operation);
}

export function endReductionArray(site: Site, array: Descriptor, home: Descriptor, operation: Operation): void {
  site.machine.checks?.partialResults.delete(array);
  if (!home.distributed) return;
  if (!countsOnce(home)) clear(site, array, operation);
  const { type, size } = array;
  inOnePiece(site, array, (address) =>
    allReduce(site.machine, type, address, size, combineFor(operation, type), site.traffic),
  );
}

/** The value that a variable has on an owner of an element of the home. */
export function fromOwner<Type extends ElementType>(
  site: Site,
  type: Type,
  value: ValueOf<Type>,
  home: Descriptor,
  ...subscripts: number[]
): ValueOf<Type> {
  if (!home.distributed) return value;
  const { heap } = site.machine;
  const mark = heap.mark();
  const address = heap.pushScratch(type.size);
  type.store(heap, address, value);
  broadcast(
    site.machine,
    home.layout.section(subscripts).group.origin,
    { address, bytes: type.size, elements: 1 },
    site.traffic,
  );
  // A structure is a view, so it is filled in where it stands.
  if (type.category === "derived") type.store(heap, (value as { $address: number }).$address, type.load(heap, address));
  const result = type.category === "derived" ? value : (type.load(heap, address) as ValueOf<Type>);
  heap.release(mark);
  return result;
}

export function fromOwnerArray(site: Site, array: Descriptor, home: Descriptor, ...subscripts: number[]): void {
  if (!home.distributed) return;
  const root = home.layout.section(subscripts).group.origin;
  const { type, size } = array;
  inOnePiece(site, array, (address) =>
    broadcast(site.machine, root, { address, bytes: size * type.size, elements: size }, site.traffic),
  );
}

function clear({ machine }: Site, array: Descriptor, operation: Operation): void {
  const identity = identityOf(operation, array.type);
  for (let k = 0, { size } = array; k < size; k++) array.type.store(machine.heap, array.addressOfElement(k), identity);
}

function inOnePiece(site: Site, array: Descriptor, work: (address: number) => void): void {
  const { heap } = site.machine;
  const mark = heap.mark();
  const piece = array.contiguous ? array : newTemporary(site.machine, array.type, boundsFromOne(array.layout.shape));
  if (piece !== array) site.copy(piece, array);
  work(piece.storage.address);
  if (piece !== array) site.copy(array, piece);
  heap.release(mark);
}

export function checkOrder({ machine }: Site, type: ElementType, home: Descriptor, operation: Operation): void {
  if (!machine.ordered || !home.distributed || !isRounded(type) || (operation !== "sum" && operation !== "product"))
    return;
  throw new RuntimeError("this loop was built for fast reductions; build the program with --reductions ordered");
}
