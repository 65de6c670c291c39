// Argument association. A dummy shares the actual's storage where it can; otherwise the actual is copied
// in, and copied back when the callee's frame is left.
import { Cell } from "../dad/cell.ts";
import { Descriptor } from "../dad/descriptor.ts";
import { Layout } from "../dad/layout.ts";
import type { Machine } from "../dad/machine.ts";
import { canStandIn } from "../dad/ownership.ts";
import type { BoundPair } from "../dad/range.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { ElementType } from "../fortran/types.ts";
import type { Site } from "../site.ts";
import { boundsFromOne, fill, layoutOf, newTemporary, overlay, type Shape } from "./arrays.ts";
import { alignedCopy } from "./misaligned.ts";
import { ASSUMED, rangesOf } from "./views.ts";

/** What can be passed to a dummy whose form the caller does not know. */
export type Actual = Cell | Descriptor;

/** A procedure as an argument. It takes everything by reference. */
export type Procedure = (...actuals: never[]) => unknown;

/** An "in" argument is not copied back. */
export type Intent = "in" | "inout";

/** An optional argument that is not there. */
export const ABSENT = undefined as never;

export { ASSUMED };

export function present(argument: unknown): boolean {
  return argument !== undefined;
}

export function callProcedure<Result = void>(procedure: Procedure, ...actuals: (Actual | Procedure)[]): Result {
  return (procedure as (...all: unknown[]) => Result)(...actuals);
}

/** A stand-in for an array under another layout, for as long as the current frame lasts. */
export function remapped<Type extends ElementType>(
  site: Site,
  actual: Descriptor<Type>,
  shape: Shape,
  intent: Intent,
): Descriptor<Type> {
  const copy = newTemporary(site.machine, actual.type, shape);
  // Even an INTENT(OUT) dummy is copied in: programs count on the elements that they do not assign.
  site.copy(copy, actual);
  if (intent !== "in") site.machine.heap.onRelease(() => site.copy(actual, copy));
  return copy;
}

/** The same, with all of it on every node. */
export function replicated<Type extends ElementType>(
  site: Site,
  actual: Descriptor<Type>,
  intent: Intent,
): Descriptor<Type> {
  const bounds = actual.layout.ranges.map(({ lower, upper }): BoundPair => [lower, upper]);
  return remapped(site, actual, bounds, intent);
}

function contiguous<Type extends ElementType>(site: Site, actual: Descriptor<Type>, intent: Intent): Descriptor<Type> {
  actual.checkExists();
  return actual.contiguous ? actual : replicated(site, actual, intent);
}

/** A mapped scalar, such as an element, on every node. */
export function copiedIn<Type extends ElementType>(
  site: Site,
  actual: Descriptor<Type>,
  intent: Intent = "inout",
): Cell<Type> {
  return contiguous(site, actual, intent).cell();
}

export function scalarDummy<Type extends ElementType>(
  site: Site,
  actual: Actual,
  type: Type,
  intent: Intent = "inout",
): Cell<Type> {
  if (actual instanceof Cell && actual.type === type) return actual as Cell<Type>;
  return explicitShape(site, actual, type, [], intent).cell();
}

/** Where the copies that a dummy needs are counted: on the line of the call, if that is known. */
function callOf(actual: Actual, declaration: Site): Site {
  return (actual instanceof Descriptor && actual.passedAt) || declaration;
}

/** An explicit-shape or assumed-size dummy, which sees the actual as a sequence of storage units. */
export function explicitShape<Type extends ElementType>(
  site: Site,
  actual: Actual,
  type: Type,
  shape: Shape,
  intent: Intent = "inout",
): Descriptor<Type> {
  // Layouts are cached, so a dummy that is mapped as its actual mostly gets the very same one.
  if (actual instanceof Descriptor && actual.layout === shape && actual.type === type && actual.exists)
    return new Descriptor(actual.machine, type, shape, actual.storage);
  const call = callOf(actual, site);
  if (shape instanceof Layout) {
    if (actual instanceof Descriptor && actual.type === type && actual.layout.key === shape.key) {
      return mapped(call, actual as Descriptor<Type>, shape, intent);
    }
    const bounds = shape.ranges.map(({ lower, upper }): BoundPair => [lower, upper]);
    const whole = leadingPart(actual, type, bounds) ?? explicitShape(call, actual, type, bounds, intent);
    return mapped(call, whole, shape, intent);
  }
  checkCovers(actual, shape);
  // An array that is not allocated is an empty sequence: old programs pass one that the callee will not use.
  const { address, end } =
    actual instanceof Cell ? actual : (actual.exists ? contiguous(call, actual, intent) : actual).storage;
  if (address % type.kind === 0) return site.views.of(type, shape, address, end);
  const bounds = rangesOf(shape, (end - address) / type.size).map(({ lower, upper }): BoundPair => [lower, upper]);
  const declared = bounds.reduce((bytes, [lower, upper]) => bytes * Math.max(0, upper - lower + 1), type.size);
  const bytes = Math.min(end - address, declared);
  const start = alignedCopy(site.machine.heap, address, bytes, intent !== "in");
  return overlay(site.machine, type, bounds, start, { start, end: start + bytes });
}

/** Old Fortran declares dummies larger than their actuals on purpose, but a caller in TypeScript does not. */
function checkCovers(actual: Actual, bounds: readonly BoundPair[]): void {
  if (!(actual instanceof Descriptor) || actual.passedAs === undefined) return;
  const extents = bounds.map(([lower, upper], n) =>
    upper === ASSUMED ? actual.extent(n + 1) : Math.max(0, upper - lower + 1),
  );
  const { shape } = actual.layout;
  if (extents.every((extent, n) => (n < extents.length - 1 ? extent === shape[n] : extent <= shape[n]))) return;
  throw new RuntimeError(`${actual.passedAs} has shape [${shape}], but is declared with [${extents}]`);
}

/** The part of the actual that an explicit-shape dummy covers, if the two differ at most in their last extent. */
function leadingPart<Type extends ElementType>(
  actual: Actual,
  type: Type,
  bounds: readonly BoundPair[],
): Descriptor<Type> | undefined {
  if (!(actual instanceof Descriptor) || actual.rank !== bounds.length) return undefined;
  if (actual.type.size !== type.size || actual.type.category !== type.category) return undefined;
  const { ranges } = actual.layout;
  const extents = bounds.map(([lower, upper], n) =>
    upper === ASSUMED ? ranges[n].extent : Math.max(0, upper - lower + 1),
  );
  const differing = extents.findIndex((extent, n) => extent !== ranges[n].extent);
  if (differing < 0) return actual as Descriptor<Type>;
  if (differing < extents.length - 1 || extents[differing] > ranges[differing].extent) return undefined;
  const triplets = ranges.map(({ lower }, n) => ({ first: lower, step: 1, count: extents[n] }));
  return actual.section(...triplets) as Descriptor<Type>;
}

/** An explicit-shape dummy with INHERIT. Under another shape no mapping carries over, so it is replicated. */
export function inherited<Type extends ElementType>(
  site: Site,
  actual: Actual,
  type: Type,
  bounds: readonly BoundPair[],
  intent: Intent = "inout",
): Descriptor<Type> {
  const part = actual instanceof Descriptor && actual.layout.derivation && leadingPart(actual, type, bounds);
  if (!part) return explicitShape(site, actual, type, bounds, intent);
  return part.startingAt(bounds.map(([lower]) => lower));
}

/** An assumed-shape dummy without directives is replicated. */
export function assumedShape<Type extends ElementType>(
  site: Site,
  actual: Descriptor<Type>,
  lowers: readonly number[],
  intent: Intent = "inout",
): Descriptor<Type> {
  if (!actual.distributed) return actual.startingAt(lowers);
  return remapped(callOf(actual, site), actual, boundsFromOne(actual.layout.shape), intent).startingAt(lowers);
}

/** A dummy with a mapping of its own. It shares the actual's storage if the elements lie that way already. */
export function mapped<Type extends ElementType>(
  site: Site,
  actual: Descriptor<Type>,
  layout: Layout,
  intent: Intent = "inout",
): Descriptor<Type> {
  actual.checkExists();
  const shared =
    actual.layout.key === layout.key
      ? layout
      : site.schedules.find([mapped, actual.layout, layout], () => sharedLayout(actual.layout, layout));
  if (!shared) return remapped(callOf(actual, site), actual, layout, intent);
  return new Descriptor(actual.machine, actual.type, shared, actual.storage);
}

/** The actual's cells, which its storage is addressed by, under the dummy's bounds and directives. */
function sharedLayout(actual: Layout, wanted: Layout): Layout | undefined {
  if (!canStandIn(actual, wanted)) return undefined;
  const ranges = wanted.ranges.map(({ lower, ghosts }, n) => actual.ranges[n].startingAt(lower).withGhosts(ghosts));
  return new Layout(actual.group, ranges, wanted.derivation);
}

/** ALIGN with an optional dummy. An absent one lies nowhere, so the alignee is then replicated. */
export function alignIfPresent(
  machine: Machine,
  target: Descriptor,
  ...[bounds, place]: Parameters<Layout["align"]>
): Layout {
  return present(target) ? target.layout.align(bounds, place) : layoutOf(machine, bounds);
}

/** The values of a small INTEGER array that an intrinsic subroutine reads. */
export function integersOf(site: Site, array: Descriptor): number[] {
  const { heap } = site.machine;
  const mark = heap.mark();
  const local = contiguous(site, array, "in");
  const values = Array.from({ length: local.size }, (_, k) => Number(local.type.load(heap, local.addressOfElement(k))));
  heap.release(mark);
  return values;
}

export function storeIntegers(array: Descriptor, values: readonly number[]): void {
  fill(
    array,
    0,
    values.slice(0, array.size).map((value) => (array.type.kind === 8 ? BigInt(value) : value)),
  );
}
