// What one node must send another, found by intersecting index sets axis by axis.
import { type Box, subtractBox } from "../index/box.ts";
import type { Footprint } from "./footprint.ts";

/** A reference that is read in the iterations that its home assigns to each node. */
export interface Read {
  readonly home: Footprint;
  readonly footprint: Footprint;
  /** Equal for reads of the same array, which then share what they fetch. */
  readonly array: number;
}

/** Part of a message: some elements of one array. */
export interface Parcel<Kind extends Read = Read> {
  readonly read: Kind;
  readonly box: Box;
}

export function sharesParcels(a: Read, b: Read): boolean {
  return a === b || (a.array === b.array && !a.footprint.isDiagonal && !b.footprint.isDiagonal);
}

/** The elements that one read needs on `reader` and gets from `holder`. */
export function supply({ home, footprint }: Read, holder: number, reader: number): Box | undefined {
  const iterations = home.iterationsOn(reader);
  return iterations && footprint.suppliedBy(holder, reader, footprint.touchedBy(iterations));
}

/** The whole message from one node to another, in which no element comes twice. Both ends compute it alike. */
export function cargo<Kind extends Read>(reads: readonly Kind[], holder: number, reader: number): Parcel<Kind>[] {
  const parcels: Parcel<Kind>[] = [];
  for (const read of reads) {
    const needed = supply(read, holder, reader);
    if (!needed) continue;
    let fresh = [needed];
    for (const earlier of parcels) {
      if (sharesParcels(read, earlier.read)) fresh = fresh.flatMap((box) => subtractBox(box, earlier.box));
    }
    for (const box of fresh) parcels.push({ read, box });
  }
  return parcels;
}

/** At least the other nodes that send to a node. */
export function suppliersOf(reads: readonly Read[], node: number): number[] {
  return othersAmong(node, reads, ({ home, footprint }) => {
    const iterations = home.iterationsOn(node);
    return iterations ? footprint.nodesFor(iterations, node) : [];
  });
}

/** At least the other nodes that a node sends to. */
export function customersOf(reads: readonly Read[], node: number): number[] {
  return othersAmong(node, reads, ({ home, footprint }) => {
    const iterations = footprint.iterationsOn(node);
    return iterations ? home.nodesFor(iterations) : [];
  });
}

function othersAmong(node: number, reads: readonly Read[], nodesOf: (read: Read) => number[]): number[] {
  return [...new Set(reads.flatMap(nodesOf))].filter((other) => other !== node);
}
