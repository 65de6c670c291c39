// Old programs run a loop past the bounds of a dummy, into the rest of the array that it is a section of.
import { Affine } from "../dad/affine.ts";
import { Descriptor } from "../dad/descriptor.ts";
import { Layout } from "../dad/layout.ts";
import { Range } from "../dad/range.ts";
import { lastOf, type Triplet } from "../index/triplet.ts";
import type { Reference } from "./references.ts";

/**
 * The same references, on wider descriptors where they overrun a section. That works along the dimensions
 * that are not distributed, where the further elements are on the same nodes. Other overruns stay errors.
 */
export function withOverruns<References extends readonly Reference[]>(
  references: References,
  indices: readonly Triplet[],
): References {
  let hasSections = false;
  for (let n = 0; n < references.length; n++) hasSections ||= references[n].array.storage.cutFrom !== undefined;
  if (!hasSections) return references;
  const overrun = references.filter((each) => each.array.storage.cutFrom && overruns(each, indices));
  if (overrun.length === 0) return references;
  const wider = new Map(overrun.map(({ array }) => [array, widened(array)]));
  return references.map((each) => ({ ...each, array: wider.get(each.array) ?? each.array })) as unknown as References;
}

function overruns({ array, subscripts }: Reference, indices: readonly Triplet[]): boolean {
  return subscripts.some((subscript, n) => {
    if (!(subscript instanceof Affine)) return false;
    const values = subscript.over(indices[subscript.index]);
    const { lower, upper } = array.layout.ranges[n];
    return Math.min(values.first, lastOf(values)) < lower || Math.max(values.first, lastOf(values)) > upper;
  });
}

function widened({ machine, type, layout, storage }: Descriptor): Descriptor {
  const { ranges: parents = [], subscripts = [] } = storage.cutFrom ?? {};
  const cuts = subscripts.flatMap((cut, n) => (typeof cut === "number" ? [] : [{ cut, parent: parents[n] }]));
  let { address } = storage;
  const ranges = layout.ranges.map((range, n) => {
    const { cut, parent } = cuts[n];
    if (parent.distribution || cut.step !== 1 || cut.count === 0) return range;
    const before = cut.first - parent.lower;
    address -= before * storage.strides[n];
    return new Range(range.lower - before, parent.extent);
  });
  return new Descriptor(machine, type, new Layout(layout.group, ranges), { ...storage, address });
}
