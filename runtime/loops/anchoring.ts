// A fixed subscript in a dimension that is not distributed only moves the address. With it taken out,
// one plan serves every plane of a sweep.
import type { Descriptor } from "../dad/descriptor.ts";
import type { Reference } from "./references.ts";

export interface AnchoredReference extends Reference {
  /** In bytes, from the plane that the subscripts now name to the one that they named. */
  readonly distance: number;
  /** The first reference to the same plane of the same array. They share what they fetch. */
  readonly sharesWith: number;
}

/** What the references to one array have in common. */
interface Anchor {
  /** For each dimension. */
  readonly isFixed: boolean[];
  /** The first reference to each plane. Distances would not do: they are all 0 on a node that holds nothing. */
  readonly firstByPlane: Map<number, number>;
}

export function anchored(references: readonly Reference[]): AnchoredReference[] {
  const anchors = anchorsOf(references);
  return references.map(({ array, subscripts: written, remote }, position) => {
    const { isFixed, firstByPlane } = anchors.get(array) as Anchor;
    const subscripts = written.slice();
    let distance = 0;
    let plane = 0;
    for (let n = 0; n < written.length; n++) {
      if (!isFixed[n]) continue;
      const { lower, extent } = array.layout.ranges[n];
      const element = (written[n] as number) - lower;
      distance += element * array.storage.strides[n];
      plane = plane * extent + element;
      subscripts[n] = lower;
    }
    if (!firstByPlane.has(plane)) firstByPlane.set(plane, position);
    return { array, subscripts, remote, distance, sharesWith: firstByPlane.get(plane) as number };
  });
}

/** A subscript that is out of bounds stays, for the plan to report or for a mask to rule out. */
function anchorsOf(references: readonly Reference[]): Map<Descriptor, Anchor> {
  const anchors = new Map<Descriptor, Anchor>();
  for (const { array, subscripts } of references) {
    const { ranges } = array.layout;
    const anchor = anchors.get(array) ?? {
      isFixed: ranges.map((range) => !range.distribution),
      firstByPlane: new Map(),
    };
    anchors.set(array, anchor);
    for (let n = 0; n < subscripts.length; n++) {
      const subscript = subscripts[n];
      anchor.isFixed[n] &&=
        typeof subscript === "number" && subscript >= ranges[n].lower && subscript <= ranges[n].upper;
    }
  }
  return anchors;
}
