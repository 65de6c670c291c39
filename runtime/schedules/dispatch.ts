import type { Machine } from "../dad/machine.ts";
import type { Region } from "../memory/heap.ts";
import { ROW_GRAIN, type Rows, spanOf } from "../transport/transport.ts";
import type { BlockCopy } from "./block-copy.ts";
import { recordMessage, type Traffic } from "./traffic.ts";

/** Some elements that lie one after another in a message. */
export interface Packet {
  readonly elements: number;
  readonly bytes: number;
  /** Into the packet from a base address when it is sent, and out of it to one when it is received. */
  readonly copies: readonly { readonly copy: BlockCopy; readonly base: number }[];
}

/** A copy between two of the base addresses that `execute` is given, or its message buffer. */
interface Move {
  readonly copy: BlockCopy;
  readonly from: number;
  readonly to: number;
  /** Where the packet starts in the buffer. */
  readonly start: number;
}

/** Where a message lies. If that is one stretch of an array, or long rows of it, it needs no buffer. */
interface Place {
  /** Which base address `offset` counts from. */
  readonly base: number;
  readonly offset: number;
  readonly rows: Rows | undefined;
}

interface Transfer extends Place {
  readonly peer: number;
  readonly bytes: number;
  readonly elements: number;
  address: number;
}

const BUFFER = -1;
const PACKET_ALIGNMENT = 8;
/** In bytes. Shorter rows are packed sooner than a transport steps through them. */
const LONG_ROW = 2048;

/** One message to and from each peer, and some local copies. It holds offsets only, so it serves any arrays alike. */
export class Dispatch {
  private readonly packing: Move[] = [];
  private readonly local: Move[] = [];
  private readonly unpacking: Move[] = [];
  private readonly sends: Transfer[] = [];
  private readonly receives: Transfer[] = [];
  private bufferBytes = 0;
  private touched: { readonly bases: readonly number[]; readonly regions: readonly Region[] } | undefined = undefined;

  constructor(protected readonly machine: Machine) {}

  addSend(peer: number, packets: readonly Packet[]): void {
    this.addMessage(true, peer, packets);
  }

  addReceive(peer: number, packets: readonly Packet[]): void {
    this.addMessage(false, peer, packets);
  }

  addCopy(copy: BlockCopy, from: number, to: number): void {
    this.local.push({ copy, from, to, start: 0 });
  }

  execute(bases: readonly number[], traffic: Traffic): void {
    const { heap, transport, backlog } = this.machine;
    const { sends, receives, packing, local, unpacking } = this;
    const mark = heap.mark();
    heap.guard?.(this.regionsAt(bases));
    const buffer = this.bufferBytes > 0 ? heap.pushScratch(this.bufferBytes) : 0;
    if (packing.length > 0) this.move(packing, bases, buffer);
    for (let k = 0; k < receives.length; k++) receives[k].address = addressOf(receives[k], bases, buffer);
    for (let k = 0; k < sends.length; k++) {
      const send = sends[k];
      send.address = addressOf(send, bases, buffer);
      recordMessage(traffic, send.elements, send.bytes);
    }
    if (sends.length + receives.length > 0) transport.exchange(sends, receives, traffic, backlog);
    if (local.length > 0) this.move(local, bases, buffer);
    if (unpacking.length > 0) this.move(unpacking, bases, buffer);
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
    for (const send of this.sends) add(send.base, extentOf(send), false);
    for (const receive of this.receives) add(receive.base, extentOf(receive), true);
    this.touched = { bases, regions };
    return regions;
  }

  private addMessage(isSent: boolean, peer: number, packets: readonly Packet[]): void {
    const moves: Move[] = [];
    const offset = this.bufferBytes;
    let end = offset;
    let elements = 0;
    for (let k = 0; k < packets.length; k++) {
      const start = aligned(end);
      for (const { copy, base } of packets[k].copies)
        moves.push({ copy, from: isSent ? base : BUFFER, to: isSent ? BUFFER : base, start });
      end = start + packets[k].bytes;
      elements += packets[k].elements;
    }
    const bytes = end - offset;
    if (bytes === 0) return;
    const direct =
      moves.length === 1 ? farSideOf(moves[0], bytes, this.machine.transport.takesRows === true) : undefined;
    if (!direct) {
      for (const move of moves) (isSent ? this.packing : this.unpacking).push(move);
      this.bufferBytes = aligned(end);
    }
    const place = direct ?? { base: BUFFER, offset, rows: undefined };
    const transfers = isSent ? this.sends : this.receives;
    transfers.push({ peer, base: place.base, offset: place.offset, rows: place.rows, bytes, elements, address: 0 });
  }
}

function aligned(offset: number): number {
  return Math.ceil(offset / PACKET_ALIGNMENT) * PACKET_ALIGNMENT;
}

function addressOf({ base, offset }: Transfer, bases: readonly number[], buffer: number): number {
  return (base === BUFFER ? buffer : bases[base]) + offset;
}

/** Where a move has its elements outside the buffer, if they are a whole message that can travel from or to there. */
function farSideOf({ copy, from, to }: Move, bytes: number, takesRows: boolean): Place | undefined {
  const { rows } = copy;
  if (!rows || rows.count * rows.bytes !== bytes) return undefined;
  const isSent = to === BUFFER;
  const base = isSent ? from : to;
  const offset = isSent ? rows.from : rows.to;
  if (rows.count === 1) return { base, offset, rows: undefined };
  const step = isSent ? rows.fromStep : rows.toStep;
  const isInOrder = (isSent ? rows.toStep : rows.fromStep) === rows.bytes;
  const suits = rows.bytes >= LONG_ROW && step > 0 && rows.bytes % ROW_GRAIN === 0 && step % ROW_GRAIN === 0;
  return takesRows && isInOrder && suits ? { base, offset, rows: { bytes: rows.bytes, step } } : undefined;
}

function extentOf(transfer: Transfer): Omit<Region, "isWritten"> {
  return { low: transfer.offset, high: transfer.offset + spanOf(transfer) };
}
