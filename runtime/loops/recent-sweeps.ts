// In a time-step loop a statement meets the very arrays and bounds of last time. Seeing that takes less than
// finding its plan does, and saves aiming its kernel too.
import { Affine } from "../dad/affine.ts";
import type { Layout } from "../dad/layout.ts";
import type { Triplet } from "../index/triplet.ts";
import type { Plan } from "./plan.ts";
import { Circular, type Reference } from "./references.ts";
import type { AnyKernel, Sweep } from "./sweep.ts";

/** Enough for a statement that alternates between colours, or between the levels of a multigrid. */
const CAPACITY = 24;
/** Keeps a fingerprint among the integers that the engine does not box. */
const MASK = 0xffffff;

/** A loop that has been planned for certain arrays. */
export interface Prepared {
  /** Absent if its tiles have a closed form. */
  readonly plan: Plan | undefined;
  sweep: Sweep;
}

/** A descriptor may come to describe another array, so what it described is kept. */
interface Seen {
  readonly layout: Layout;
  readonly strides: readonly number[];
  readonly address: number;
  readonly subscripts: Reference["subscripts"];
  /** The first reference with the same descriptor. */
  readonly sameAs: number;
}

interface Entry {
  readonly kernel: AnyKernel;
  readonly indices: readonly Triplet[];
  readonly seen: readonly Seen[];
  readonly prepared: Prepared;
}

export class RecentSweeps {
  private readonly entries: Entry[] = [];
  /** Of the entries. */
  private readonly kept: number[] = [];
  private latest = 0;
  private next = 0;
  /** Of the loops that came lately. Most that come only once are large, and keeping them would burden the collector. */
  private readonly sighted: number[] = [];
  private sightings = 0;
  /** Of the last loop that was not found. */
  private fingerprint = 0;

  find(kernel: AnyKernel, indices: readonly Triplet[], references: readonly Reference[]): Prepared | undefined {
    const { entries, kept } = this;
    let k = this.latest;
    if (k < entries.length && isFor(entries[k], kernel, indices, references)) return entries[k].prepared;
    const fingerprint = fingerprintOf(indices, references);
    for (k = kept.indexOf(fingerprint); k >= 0; k = kept.indexOf(fingerprint, k + 1)) {
      if (!isFor(entries[k], kernel, indices, references)) continue;
      this.latest = k;
      return entries[k].prepared;
    }
    this.fingerprint = fingerprint;
    return undefined;
  }

  /** Of the loop that `find` has just missed, but only from the second time that it comes. */
  keep(
    kernel: AnyKernel,
    indices: readonly Triplet[],
    references: readonly Reference[],
    plan: Plan | undefined,
    sweep: Sweep,
  ): void {
    const { fingerprint, sighted } = this;
    const sighting = sighted.indexOf(fingerprint);
    if (sighting < 0) {
      sighted[this.sightings++ % CAPACITY] = fingerprint;
      return;
    }
    sighted[sighting] = -1;
    const firsts = new Map<Reference["array"], number>();
    const seen = references.map(({ array, subscripts }, position): Seen => {
      const { layout, storage } = array;
      const sameAs = firsts.get(array) ?? position;
      firsts.set(array, sameAs);
      return { layout, strides: storage.strides, address: storage.address, subscripts, sameAs };
    });
    // References to one descriptor share what they fetch, so the plan would not serve if two of them became one.
    const distinct = plan?.exchange ? seen.filter(({ sameAs }, position) => sameAs === position) : [];
    if (distinct.some((a) => distinct.some((b) => a !== b && areAlike(a, b)))) return;
    this.latest = this.next;
    this.entries[this.next] = { kernel, indices, seen, prepared: { plan, sweep } };
    this.kept[this.next] = fingerprint;
    this.next = (this.next + 1) % CAPACITY;
  }
}

function fingerprintOf(indices: readonly Triplet[], references: readonly Reference[]): number {
  let hash = 0;
  for (let n = 0; n < indices.length; n++) hash = (hash * 31 + indices[n].first * 7 + indices[n].count) & MASK;
  for (let n = 0; n < references.length; n++) {
    const { array, subscripts } = references[n];
    hash = (hash * 31 + array.storage.address) & MASK;
    for (let k = 0; k < subscripts.length; k++) {
      const subscript = subscripts[k];
      if (typeof subscript === "number") hash = (hash * 31 + subscript) & MASK;
      else if (subscript instanceof Affine) hash = (hash * 31 + subscript.offset) & MASK;
    }
  }
  return hash;
}

function areAlike(a: Seen, b: Seen): boolean {
  return a.layout === b.layout && a.address === b.address && a.strides === b.strides;
}

function isFor(
  entry: Entry,
  kernel: AnyKernel,
  indices: readonly Triplet[],
  references: readonly Reference[],
): boolean {
  return entry.kernel === kernel && sameIndices(entry.indices, indices) && areSeen(entry.seen, references);
}

function sameIndices(a: readonly Triplet[], b: readonly Triplet[]): boolean {
  for (let n = 0; n < a.length; n++) {
    if (a[n].count !== b[n].count || a[n].first !== b[n].first || a[n].step !== b[n].step) return false;
  }
  return true;
}

function areSeen(seen: readonly Seen[], references: readonly Reference[]): boolean {
  for (let n = 0; n < seen.length; n++) {
    const before = seen[n];
    const { array, subscripts } = references[n];
    if (array.layout !== before.layout || array !== references[before.sameAs].array) return false;
    if (array.storage.address !== before.address || array.storage.strides !== before.strides) return false;
    for (let k = 0; k < subscripts.length; k++) if (!sameSubscript(subscripts[k], before.subscripts[k])) return false;
  }
  return true;
}

type Subscript = Reference["subscripts"][number];

function sameSubscript(a: Subscript, b: Subscript): boolean {
  if (typeof a === "number" || typeof b === "number") return a === b;
  if (a instanceof Affine) {
    return b instanceof Affine && a.offset === b.offset && a.scale === b.scale && a.index === b.index;
  }
  if (b instanceof Affine || a.lower !== b.lower || a.upper !== b.upper) return false;
  return a instanceof Circular
    ? b instanceof Circular && sameSubscript(a.subscript, b.subscript)
    : !(b instanceof Circular);
}
