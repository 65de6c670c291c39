// The two ends of a ring that carries messages from one node to another.
// A message is a header that holds its size, and then its bytes, padded to a multiple of eight.
import { outOfStep } from "../faults.ts";
import type { Message, Rows } from "../transport.ts";
import type { RingPlace } from "./layout.ts";

/** Two views of the same bytes. A heap is one; its views are read afresh each time, since it may grow. */
export interface Memory {
  readonly u8: Uint8Array;
  readonly i32: Int32Array;
}

const HEADER = 8;
/** A long message moves in pieces of this part of the ring, so that both ends copy at the same time. */
const PIECES = 4;
/** From this size on, the engine's own copy repays the view that it needs. */
const BULK_COPY = 256;

abstract class RingEnd {
  /** The bytes of the current message that have yet to move. */
  remaining = 0;
  protected address = 0;
  private leftInRow = 0;
  private rows: Rows | undefined = undefined;
  protected headerIsDue = false;
  protected written = 0;
  protected read = 0;

  constructor(
    protected readonly shared: Memory,
    protected readonly heap: Memory,
    protected readonly place: RingPlace,
  ) {}

  begin(message: Message): void {
    this.address = message.address;
    this.remaining = message.bytes;
    this.rows = message.rows;
    this.leftInRow = message.rows?.bytes ?? message.bytes;
    this.headerIsDue = true;
  }

  /** Moves the next piece of the current message. False if the other end has to act first. */
  abstract advance(): boolean;

  protected addressOf(position: number): number {
    return 4 * this.place.data + (position & (this.place.capacity - 1));
  }

  /** Takes the next piece off the message: at most `limit` bytes, and not across the end of the ring or of a row. */
  protected takePiece(position: number, limit: number): number {
    const { capacity } = this.place;
    const { rows } = this;
    const bytes = Math.min(this.leftInRow, limit, capacity - (position & (capacity - 1)), capacity / PIECES);
    this.address += bytes;
    this.remaining -= bytes;
    this.leftInRow -= bytes;
    if (rows && this.leftInRow === 0) {
      this.address += rows.step - rows.bytes;
      this.leftInRow = rows.bytes;
    }
    return bytes;
  }
}

export class Outbox extends RingEnd {
  advance(): boolean {
    // The receiver's count is in another core's cache, so look at it only when the last look does not suffice.
    if (this.room() < HEADER + this.remaining) this.read = Atomics.load(this.shared.i32, this.place.read);
    if (this.room() === 0) return false;
    if (this.headerIsDue) this.writeHeader();
    const { address } = this;
    const bytes = this.takePiece(this.written, this.room());
    copy(this.heap, address, this.shared, this.addressOf(this.written), bytes);
    this.written = (this.written + padded(bytes)) | 0;
    Atomics.store(this.shared.i32, this.place.written, this.written);
    return true;
  }

  private room(): number {
    return this.place.capacity - ((this.written - this.read) | 0);
  }

  private writeHeader(): void {
    this.shared.i32[this.addressOf(this.written) >>> 2] = this.remaining;
    this.written = (this.written + HEADER) | 0;
    this.headerIsDue = false;
  }
}

export class Inbox extends RingEnd {
  constructor(
    shared: Memory,
    heap: Memory,
    place: RingPlace,
    private readonly sender: number,
    private readonly receiver: number,
  ) {
    super(shared, heap, place);
  }

  /** Between two messages: the size of the next, if it has begun to arrive. */
  nextSize(): number | undefined {
    return this.isEmpty() ? undefined : this.shared.i32[this.addressOf(this.read) >>> 2] >>> 0;
  }

  advance(): boolean {
    if (this.isEmpty()) return false;
    if (this.headerIsDue) this.readHeader();
    const { address } = this;
    const bytes = this.takePiece(this.read, (this.written - this.read) | 0);
    copy(this.shared, this.addressOf(this.read), this.heap, address, bytes);
    this.read = (this.read + padded(bytes)) | 0;
    Atomics.store(this.shared.i32, this.place.read, this.read);
    return true;
  }

  private isEmpty(): boolean {
    if (this.read === this.written) this.written = Atomics.load(this.shared.i32, this.place.written);
    return this.read === this.written;
  }

  private readHeader(): void {
    const sent = this.nextSize() as number;
    if (sent !== this.remaining) throw outOfStep(this.receiver, this.remaining, this.sender, sent);
    this.read = (this.read + HEADER) | 0;
    this.headerIsDue = false;
  }
}

function padded(bytes: number): number {
  return (bytes + 7) & ~7;
}

function copy(source: Memory, from: number, target: Memory, to: number, bytes: number): void {
  const misalignment = (from | to) & 7;
  // On shared memory the engine copies by words only between addresses that are multiples of eight.
  if (bytes >= BULK_COPY && misalignment !== 4) {
    target.u8.set(source.u8.subarray(from, from + bytes), to);
    return;
  }
  const words = misalignment % 4 === 0 ? bytes >>> 2 : 0;
  copyWords(source.i32, from >>> 2, target.i32, to >>> 2, words);
  for (let index = 4 * words; index < bytes; index++) target.u8[to + index] = source.u8[from + index];
}

function copyWords(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}
