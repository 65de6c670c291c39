import type { Descriptor } from "../dad/descriptor.ts";
import type { Machine } from "../dad/machine.ts";
import { volumeOf } from "../index/box.ts";
import { blockCopies } from "./bundles.ts";
import { cargo, customersOf, type Parcel, type Read, sharesParcels, suppliersOf, supply } from "./cargo.ts";
import { Dispatch, type Packet } from "./dispatch.ts";
import { commonSegments, type PlacedBox, pairedSegments, placeDensely, placeInArray } from "./placement.ts";

/** A read, and where this node wants its elements. Both `array` and `destination` select a base address. */
export interface Delivery extends Read {
  readonly source: Descriptor;
  readonly destination: number;
  /** Undefined on a node that runs no iteration. */
  readonly placed: PlacedBox | undefined;
  /** The destination is the array itself: what this node owns stays put, and the rest fills ghost cells. */
  readonly inPlace: boolean;
}

/** Among so few, trying each is quicker than working out which to try. */
const FEW_NODES = 3;

/** The general regular schedule: remaps, shifts and halo updates are all deliveries of it. */
export class Exchange extends Dispatch {
  constructor(machine: Machine, deliveries: readonly Delivery[]) {
    super(machine);
    const { rank } = machine;
    const others = machine.everyone.size <= FEW_NODES && othersThan(rank, machine.everyone.size);
    for (const peer of others || customersOf(deliveries, rank)) {
      this.addSend(peer, cargo(deliveries, rank, peer).map(outgoing));
    }
    for (const peer of others || suppliersOf(deliveries, rank)) {
      this.addReceive(
        peer,
        cargo(deliveries, peer, rank).map((parcel) => incoming(parcel, deliveries)),
      );
    }
    for (const delivery of deliveries) this.addLocalPart(delivery);
  }

  private addLocalPart(delivery: Delivery): void {
    const { rank } = this.machine;
    const { source, footprint, placed } = delivery;
    const own = placed && !delivery.inPlace && supply(delivery, rank, rank);
    const segments = own && commonSegments(placeInArray(source, footprint, own) as PlacedBox, placed);
    if (segments)
      for (const copy of blockCopies(source.type, segments)) this.addCopy(copy, delivery.array, delivery.destination);
  }
}

function outgoing({ read: { source, footprint, array }, box }: Parcel<Delivery>): Packet {
  const { placed, bytes } = placeDensely(box, source.type.size);
  const held = placeInArray(source, footprint, box) as PlacedBox;
  const copies = blockCopies(source.type, pairedSegments(held, placed)).map((copy) => ({ copy, base: array }));
  return { elements: volumeOf(box), bytes, copies };
}

/** An element comes only once, so it may be wanted by several deliveries. */
function incoming({ read, box }: Parcel<Delivery>, deliveries: readonly Delivery[]): Packet {
  const { type } = read.source;
  const { placed, bytes } = placeDensely(box, type.size);
  const copies = deliveries.flatMap((delivery) => {
    const segments = delivery.placed && sharesParcels(read, delivery) && commonSegments(placed, delivery.placed);
    return segments ? blockCopies(type, segments).map((copy) => ({ copy, base: delivery.destination })) : [];
  });
  return { elements: volumeOf(box), bytes, copies };
}

function othersThan(node: number, count: number): number[] {
  const others: number[] = [];
  for (let other = 0; other < count; other++) if (other !== node) others.push(other);
  return others;
}
