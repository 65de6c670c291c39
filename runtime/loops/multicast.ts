// The closed form of a loop whose remote references each come whole from one node, as the pivot column of a
// factorisation does. Such a reference lies with the home, but for a constant subscript in a distributed dimension.
//
// Its messages hold what a plan's would, in another order. So every test here gives the same on all nodes.
import { Affine } from "../dad/affine.ts";
import type { Group } from "../dad/group.ts";
import type { Machine } from "../dad/machine.ts";
import { lastOf } from "../index/triplet.ts";
import { BlockCopy, type Segment } from "../schedules/block-copy.ts";
import { Dispatch, type Packet } from "../schedules/dispatch.ts";
import type { LoopSubscript } from "../schedules/footprint.ts";
import { liesAlong } from "./beside.ts";
import { type Nest, nestsOn, staysInBounds, viewOf } from "./direct.ts";
import type { Part } from "./parts.ts";
import { notHeld, type Plan } from "./plan.ts";
import { movesWith, type Reference } from "./references.ts";
import type { Tile, View } from "./tiles.ts";

/** A remote reference. Its supplier has the reader's coordinates, but for those that are fixed here. */
interface Fetch {
  readonly position: number;
  readonly fixed: readonly (number | undefined)[];
}

/** Undefined for any other loop. */
export function multicastOf(
  machine: Machine,
  parts: readonly Part[],
  references: readonly Reference[],
  masked: boolean,
  once: boolean,
): Plan | undefined {
  const part = parts[0];
  if (parts.length !== 1 || (once && references[0].array.layout.replicatedDimensions.length > 0)) return undefined;
  const fetches: Fetch[] = [];
  for (let position = 0; position < references.length; position++) {
    const { array, remote } = references[position];
    if (!array.distributed) continue;
    if (!isRegular(references[position], part.subscripts[position])) return undefined;
    if (!remote) continue;
    const fetch = position > 0 ? fetchOf(position, references, part) : undefined;
    if (!fetch || fetches.some((earlier) => mayMeet(earlier.position, position, references, part))) return undefined;
    if (fetch.fixed.length > 0) fetches.push(fetch);
  }
  const fits = hasSingleRuns(fetches, references, part) && staysInBounds(part, references, masked);
  return fits ? new Multicast(machine, part, references, fetches) : undefined;
}

function isRegular({ array }: Reference, subscripts: readonly LoopSubscript[]): boolean {
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    if (typeof subscript === "number") continue;
    if (subscript instanceof Affine ? subscript.scale === 0 : array.layout.ranges[n].distribution) return false;
  }
  return true;
}

function fetchOf(position: number, references: readonly Reference[], part: Part): Fetch | undefined {
  const home = references[0].array.layout;
  const { group, ranges } = references[position].array.layout;
  if (group.key !== home.group.key) return undefined;
  const fixed: number[] = [];
  for (let n = 0; n < ranges.length; n++) {
    const subscript = part.subscripts[position][n];
    const { distribution } = ranges[n];
    if (typeof subscript !== "number") {
      const isServed = subscript instanceof Affine && liesAlong(ranges[n], subscript, home, part.subscripts[0]);
      if (!isServed) return undefined;
    } else if (distribution) {
      fixed[group.dimensions.indexOf(distribution.dimension)] = distribution.ownerOf(ranges[n].cellOf(subscript));
    }
  }
  return { position, fixed };
}

/** Only a plan sends just once an element that two references read. */
function mayMeet(one: number, other: number, references: readonly Reference[], { loop, subscripts }: Part): boolean {
  if (references[one].array !== references[other].array) return false;
  const endsOf = (subscript: LoopSubscript): number[] => {
    if (!(subscript instanceof Affine)) return [subscript as number];
    const values = subscript.over(loop[subscript.index]);
    return [values.first, lastOf(values)];
  };
  return subscripts[one].every((subscript, n) => {
    const [these, those] = [endsOf(subscript), endsOf(subscripts[other][n])];
    return Math.min(...these) <= Math.max(...those) && Math.min(...those) <= Math.max(...these);
  });
}

/** Under CYCLIC(n) an index takes several runs. That will do for an outer one that moves nothing else of interest. */
function hasSingleRuns(fetches: readonly Fetch[], references: readonly Reference[], part: Part): boolean {
  const { ranges } = references[0].array.layout;
  const subscripts = part.subscripts[0];
  for (let n = 0; n < ranges.length; n++) {
    const { distribution } = ranges[n];
    const subscript = subscripts[n];
    if (distribution?.kind !== "cyclic" || distribution.blockSize === 1 || !(subscript instanceof Affine)) continue;
    const { index } = subscript;
    if (index === 0 || movesWith({ subscripts: subscripts.toSpliced(n, 1) }, index)) return false;
    if (fetches.some(({ position }) => movesWith(references[position], index))) return false;
  }
  return true;
}

class Multicast implements Plan {
  readonly tiles: Tile[] = [];
  readonly temporaryBytes: number[] = [];
  readonly exchange: Dispatch;

  constructor(
    machine: Machine,
    private readonly part: Part,
    private readonly references: readonly Reference[],
    fetches: readonly Fetch[],
  ) {
    const { rank } = machine;
    const { group } = references[0].array.layout;
    this.exchange = new Dispatch(machine);
    const coordinates = group.coordinatesOf(rank);
    if (!coordinates) return;
    const nests = this.nestsOn(rank);
    const fetched: View[] = [];
    const outgoing = new Map<number, Packet[]>();
    const incoming = new Map<number, Packet[]>();
    for (const fetch of fetches) {
      const supplier = supplierOf(rank, coordinates, fetch, group);
      if (supplier === rank) this.supply(fetch, customersOf(rank, fetch, group), outgoing);
      else if (nests.length > 0) fetched[fetch.position] = this.fetch(fetch, nests[0], packetsFor(supplier, incoming));
    }
    outgoing.forEach((packets, peer) => void this.exchange.addSend(peer, packets));
    incoming.forEach((packets, peer) => void this.exchange.addReceive(peer, packets));
    for (const runs of nests) {
      this.tiles.push({ runs, views: references.map((_, position) => fetched[position] ?? this.held(position, runs)) });
    }
  }

  private nestsOn(node: number): readonly Nest[] {
    return nestsOn(node, this.references[0].array.layout, this.part, false) as readonly Nest[];
  }

  private held(position: number, nest: Nest): View {
    return viewOf(this.references[position].array, this.part.subscripts[position], nest, position) ?? notHeld(position);
  }

  private supply({ position }: Fetch, customers: readonly number[], outgoing: Map<number, Packet[]>): void {
    for (const customer of customers) {
      const nest = this.nestsOn(customer)[0];
      if (!nest) continue;
      const { offset, strides } = this.held(position, nest);
      packetsFor(customer, outgoing).push(this.packetOf(position, nest, position, offset, strides));
    }
  }

  /** A packet is as dense as its temporary, so it mostly arrives there without a copy. */
  private fetch({ position }: Fetch, nest: Nest, packets: Packet[]): View {
    const reference = this.references[position];
    const { size, kind } = reference.array.type;
    const strides: number[] = [];
    let bytes = size;
    for (let index = 0; index < nest.length; index++) {
      if (!movesWith(reference, index)) continue;
      strides.push(bytes / kind);
      bytes *= nest[index].count;
    }
    const base = this.references.length + this.temporaryBytes.push(bytes) - 1;
    packets.push(this.packetOf(position, nest, base, 0, strides));
    return { base, offset: 0, strides };
  }

  /** The elements of a reference in the order of the loop, from where they lie. */
  private packetOf(position: number, nest: Nest, base: number, offset: number, strides: readonly number[]): Packet {
    const reference = this.references[position];
    const { type } = reference.array;
    const axes: Segment[][] = [[{ from: offset, fromStep: 0, to: 0, toStep: 0, count: 1 }]];
    let elements = 1;
    for (let index = 0; index < nest.length; index++) {
      if (!movesWith(reference, index)) continue;
      const { count } = nest[index];
      axes.push([
        { from: 0, fromStep: strides[axes.length - 1] * type.kind, to: 0, toStep: elements * type.size, count },
      ]);
      elements *= count;
    }
    return { elements, bytes: elements * type.size, copies: [{ copy: new BlockCopy(type, axes), base }] };
  }
}

function packetsFor(peer: number, messages: Map<number, Packet[]>): Packet[] {
  if (!messages.has(peer)) messages.set(peer, []);
  return messages.get(peer) as Packet[];
}

function supplierOf(reader: number, coordinates: readonly number[], { fixed }: Fetch, { dimensions }: Group): number {
  let supplier = reader;
  for (let g = 0; g < fixed.length; g++)
    supplier += ((fixed[g] ?? coordinates[g]) - coordinates[g]) * dimensions[g].stride;
  return supplier;
}

/** The other nodes that differ from a supplier only in the fixed coordinates. */
function customersOf(supplier: number, { fixed }: Fetch, { dimensions }: Group): number[] {
  const nodes = [supplier];
  for (let g = 0; g < fixed.length; g++) {
    const own = fixed[g];
    if (own === undefined) continue;
    const { size, stride } = dimensions[g];
    for (let k = nodes.length - 1; k >= 0; k--) {
      for (let other = 0; other < size; other++) if (other !== own) nodes.push(nodes[k] + (other - own) * stride);
    }
  }
  return nodes.slice(1);
}
