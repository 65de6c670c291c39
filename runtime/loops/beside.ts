// The compiler must call `a(i, j-1)` a shift. But in a sweep over j it mostly lies with `a(i, j)`, which is quickly seen.
import { Affine } from "../dad/affine.ts";
import type { Range } from "../dad/range.ts";
import type { Reference } from "./references.ts";

type Subscript = Reference["subscripts"][number];

/** True only if every node that runs an iteration owns the reference's element. All nodes find the same. */
export function liesWith(home: Reference, { array, subscripts }: Reference): boolean {
  const ours = array.layout;
  const theirs = home.array.layout;
  if (ours !== theirs && ours.group.key !== theirs.group.key) return false;
  for (let n = 0; n < subscripts.length; n++) {
    const range = ours.ranges[n];
    const { distribution } = range;
    if (!distribution) continue;
    const m = theirs.ranges.findIndex((other) => other.distribution?.key === distribution.key);
    if (m < 0 || !haveSameOwners(range, subscripts[n], theirs.ranges[m], home.subscripts[m])) return false;
  }
  return true;
}

/** Of two ranges that are distributed alike. */
function haveSameOwners(a: Range, inA: Subscript, b: Range, inB: Subscript): boolean {
  if (typeof inA === "number" && typeof inB === "number") {
    return a.distribution?.ownerOf(a.cellOf(inA)) === b.distribution?.ownerOf(b.cellOf(inB));
  }
  if (!(inA instanceof Affine && inB instanceof Affine) || inA.index !== inB.index) return false;
  return inA.scale * a.cellStep === inB.scale * b.cellStep && a.cellOf(inA.offset) === b.cellOf(inB.offset);
}
