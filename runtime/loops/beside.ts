// The compiler must call `a(i, j-1)` a shift. But in a sweep over j it mostly lies with `a(i, j)`, which is quickly seen.
import { Affine } from "../dad/affine.ts";
import type { Layout } from "../dad/layout.ts";
import type { Range } from "../dad/range.ts";
import type { Reference } from "./references.ts";

type Subscript = Reference["subscripts"][number];

/** True only if every node that runs an iteration owns the reference's element. All nodes find the same. */
export function liesWith(home: Reference, { array, subscripts }: Reference): boolean {
  const ours = array.layout;
  const theirs = home.array.layout;
  if (ours !== theirs && ours.group.key !== theirs.group.key) return false;
  for (let n = 0; n < subscripts.length; n++) {
    if (!liesAlong(ours.ranges[n], subscripts[n], theirs, home.subscripts)) return false;
  }
  return true;
}

/** The same for one dimension, of an array on the home's grid. */
export function liesAlong(range: Range, subscript: Subscript, home: Layout, inHome: readonly Subscript[]): boolean {
  const { distribution } = range;
  if (!distribution) return true;
  for (let m = 0; m < inHome.length; m++) {
    const other = home.ranges[m];
    if (other.distribution?.key === distribution.key) return haveSameOwners(range, subscript, other, inHome[m]);
  }
  return false;
}

/** Of two ranges that are distributed alike. */
function haveSameOwners(a: Range, inA: Subscript, b: Range, inB: Subscript): boolean {
  if (typeof inA === "number" && typeof inB === "number") {
    return a.distribution?.ownerOf(a.cellOf(inA)) === b.distribution?.ownerOf(b.cellOf(inB));
  }
  if (!(inA instanceof Affine && inB instanceof Affine) || inA.index !== inB.index) return false;
  return inA.scale * a.cellStep === inB.scale * b.cellStep && a.cellOf(inA.offset) === b.cellOf(inB.offset);
}
