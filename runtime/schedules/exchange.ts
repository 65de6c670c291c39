import type { Descriptor } from "../dad/descriptor.ts";
import type { Machine } from "../dad/machine.ts";
import type { Region } from "../memory/heap.ts";
import { BlockCopy } from "./block-copy.ts";
import { cargo, customersOf, elementsIn, type Parcel, type Read, sharesParcels, suppliersOf, supply } from "./cargo.ts";
import { commonSegments, type PlacedBox, pairedSegments, placeDensely, placeInArray } from "./placement.ts";
import { recordMessage, type Traffic } from "./traffic.ts";

/** A read, and where this node wants its elements. Both `array` and `destination` select a base address. */
export interface Delivery extends Read {
  readonly source: Descriptor;
  readonly destination: number;
  /** Undefined on a node that runs no iteration. */
  readonly placed: PlacedBox | undefined;
  /** The destination is the array itself: what this node owns stays put, and the rest fills ghost cells. */
  readonly inPlace: boolean;
}

/** A copy between two of the base addresses that `execute` is given, or its message buffer. */
interface Move {
  readonly copy: BlockCopy;
  readonly from: number;
  readonly to: number;
  /** Where the parcel starts in the buffer. */
  readonly start: number;
}

interface Transfer {
  readonly peer: number;
  /** Which base address `offset` counts from. A message that lies in one stretch of an array needs no buffer. */
  readonly base: number;
  readonly offset: number;
  readonly bytes: number;
  readonly elements: number;
  address: number;
}

const BUFFER = -1;
const PARCEL_ALIGNMENT = 8;
/** Among so few, trying each is quicker than working out which to try. */
const FEW_NODES = 3;

/**
 * The one regular schedule: remaps, shifts and halo updates are all deliveries of it. It packs one message
 * for each peer, and holds offsets only, so it can be executed again on any arrays with the same layouts.
 */
export class Exchange {
  private readonly packing: Move[] = [];
  private readonly local: Move[] = [];
  private readonly unpacking: Move[] = [];
  private readonly sends: Transfer[] = [];
  private readonly receives: Transfer[] = [];
  private bufferBytes = 0;
  private touched: { readonly bases: readonly number[]; readonly regions: readonly Region[] } | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly deliveries: readonly Delivery[],
  ) {
    const { rank } = machine;
    const others = machine.everyone.size <= FEW_NODES && othersThan(rank, machine.everyone.size);
    for (const peer of others || customersOf(deliveries, rank)) this.planSend(peer, cargo(deliveries, rank, peer));
    for (const peer of others || suppliersOf(deliveries, rank)) this.planReceive(peer, cargo(deliveries, peer, rank));
    for (const delivery of deliveries) this.planLocalCopy(delivery);
  }

  execute(bases: readonly number[], traffic: Traffic): void {
    const { heap, transport, backlog } = this.machine;
    const { sends, receives } = this;
    const mark = heap.mark();
    heap.guard?.(this.regionsAt(bases));
    const buffer = this.bufferBytes > 0 ? heap.pushScratch(this.bufferBytes) : 0;
    this.move(this.packing, bases, buffer);
    for (let k = 0; k < receives.length; k++) receives[k].address = addressOf(receives[k], bases, buffer);
    for (let k = 0; k < sends.length; k++) {
      const send = sends[k];
      send.address = addressOf(send, bases, buffer);
      recordMessage(traffic, send.elements, send.bytes);
    }
    if (sends.length + receives.length > 0) transport.exchange(sends, receives, traffic, backlog);
    this.move(this.local, bases, buffer);
    this.move(this.unpacking, bases, buffer);
    heap.release(mark);
  }

  private move(moves: readonly Move[], bases: readonly number[], buffer: number): void {
    for (let k = 0; k < moves.length; k++) {
      const { copy, from, to, start } = moves[k];
      copy.execute(
        this.machine.heap,
        from === BUFFER ? buffer + start : bases[from],
        to === BUFFER ? buffer + start : bases[to],
      );
    }
  }

  /** What it reads and writes, apart from its buffer. */
  private regionsAt(bases: readonly number[]): readonly Region[] {
    if (this.touched?.bases === bases) return this.touched.regions;
    const regions: Region[] = [];
    const add = (base: number, { low, high }: Omit<Region, "isWritten">, isWritten: boolean): void => {
      if (base !== BUFFER) regions.push({ low: bases[base] + low, high: bases[base] + high, isWritten });
    };
    for (const { copy, from, to } of [...this.packing, ...this.local, ...this.unpacking]) {
      add(from, copy.extentOf("from"), false);
      add(to, copy.extentOf("to"), true);
    }
    for (const { base, offset, bytes } of this.sends) add(base, { low: offset, high: offset + bytes }, false);
    for (const { base, offset, bytes } of this.receives) add(base, { low: offset, high: offset + bytes }, true);
    this.touched = { bases, regions };
    return regions;
  }

  private planSend(peer: number, parcels: readonly Parcel<Delivery>[]): void {
    this.planMessage(this.sends, this.packing, peer, parcels, ({ read, box }, inBuffer, start) => {
      const held = placeInArray(read.source, read.footprint, box) as PlacedBox;
      const copy = new BlockCopy(read.source.type, pairedSegments(held, inBuffer));
      this.packing.push({ copy, from: read.array, to: BUFFER, start });
    });
  }

  private planReceive(peer: number, parcels: readonly Parcel<Delivery>[]): void {
    this.planMessage(this.receives, this.unpacking, peer, parcels, ({ read }, inBuffer, start) => {
      for (const delivery of this.deliveries) {
        const segments = delivery.placed && sharesParcels(read, delivery) && commonSegments(inBuffer, delivery.placed);
        if (!segments) continue;
        this.unpacking.push({
          copy: new BlockCopy(read.source.type, segments),
          from: BUFFER,
          to: delivery.destination,
          start,
        });
      }
    });
  }

  private planMessage(
    transfers: Transfer[],
    moves: Move[],
    peer: number,
    parcels: readonly Parcel<Delivery>[],
    plan: (parcel: Parcel<Delivery>, inBuffer: PlacedBox, start: number) => void,
  ): void {
    if (parcels.length === 0) return;
    const offset = this.bufferBytes;
    const earlierMoves = moves.length;
    let end = offset;
    for (const parcel of parcels) {
      const { placed, bytes } = placeDensely(parcel.box, parcel.read.source.type.size);
      plan(parcel, placed, this.bufferBytes);
      end = this.bufferBytes + bytes;
      this.bufferBytes = Math.ceil(end / PARCEL_ALIGNMENT) * PARCEL_ALIGNMENT;
    }
    if (end === offset) return;
    const bytes = end - offset;
    const direct = moves.length === earlierMoves + 1 ? farSideOf(moves[earlierMoves], bytes) : undefined;
    if (direct) {
      moves.pop();
      this.bufferBytes = offset;
    }
    const place = direct ?? { base: BUFFER, offset };
    transfers.push({ peer, base: place.base, offset: place.offset, bytes, elements: elementsIn(parcels), address: 0 });
  }

  private planLocalCopy(delivery: Delivery): void {
    const { rank } = this.machine;
    const { source, footprint, placed } = delivery;
    const own = placed && !delivery.inPlace && supply(delivery, rank, rank);
    const segments = own && commonSegments(placeInArray(source, footprint, own) as PlacedBox, placed);
    if (!segments) return;
    this.local.push({
      copy: new BlockCopy(source.type, segments),
      from: delivery.array,
      to: delivery.destination,
      start: 0,
    });
  }
}

function othersThan(node: number, count: number): number[] {
  const others: number[] = [];
  for (let other = 0; other < count; other++) if (other !== node) others.push(other);
  return others;
}

function addressOf({ base, offset }: Transfer, bases: readonly number[], buffer: number): number {
  return (base === BUFFER ? buffer : bases[base]) + offset;
}

/** Where a move has its elements outside the buffer, if they are a whole message in one stretch. */
function farSideOf(
  { copy: { stretch }, from, to }: Move,
  bytes: number,
): Pick<Transfer, "base" | "offset"> | undefined {
  if (stretch?.bytes !== bytes) return undefined;
  return to === BUFFER ? { base: from, offset: stretch.from } : { base: to, offset: stretch.to };
}
