// The transport between the ranks of an MPI job. Messages go straight from one heap to the other.
import type { Heap } from "../../memory/heap.ts";
import { DirectAccess } from "../direct-access.ts";
import { impossibleTransfer } from "../faults.ts";
import type { Chores, Mail, Message, RemoteAccess, Transport } from "../transport.ts";
import type { Mpi } from "./binding.ts";
import { Courier, TAGS } from "./courier.ts";
import type { Standstill } from "./standstill.ts";
import { Transfers } from "./transfers.ts";
import { waitUntil } from "./waiting.ts";
import { Windows } from "./windows.ts";

export class MpiTransport implements Transport {
  readonly rank: number;
  readonly count: number;
  /** Called while this node waits. It may end the wait by throwing. */
  whileWaiting: (waitedMs: number) => void = () => {};
  private readonly transfers: Transfers;
  private readonly courier: Courier;
  private readonly windows: Windows;
  /** Waits begun and letters moved. It stays the same for as long as this node is stuck. */
  private progress = 0;
  private progressAtLastLook = -1;
  private correspondents: readonly number[] = [];
  private hasLeft = false;

  constructor(
    private readonly mpi: Mpi,
    private readonly heap: Heap,
  ) {
    this.rank = mpi.rank;
    this.count = mpi.count;
    // A shared memory grows in place.
    const heapAddress = mpi.library.addressOf(heap.u8);
    this.transfers = new Transfers(mpi, heapAddress);
    this.courier = new Courier(mpi, TAGS.mail);
    this.windows = new Windows(mpi, heapAddress);
  }

  exchange(sends: readonly Message[], receives: readonly Message[], _statement?: unknown, chores?: Chores): void {
    for (const message of receives) this.transfers.begin(this.checked(message), "receive");
    for (const message of sends) this.transfers.begin(this.checked(message), "send");
    this.wait(
      () => this.transfers.advance(),
      () => {
        this.advanceMail();
        while (chores?.doSome() && !this.transfers.advance());
      },
    );
  }

  openMail(): Mail {
    const { courier } = this;
    return {
      post: (peer, bytes) => courier.post(peer, bytes),
      isSendingTo: (peer) => courier.isSendingTo(peer),
      collect: () => courier.collect(),
      wait: (senders) => {
        this.correspondents = senders;
        this.wait(() => this.advanceMail());
        this.correspondents = [];
      },
    };
  }

  remoteAccess(): RemoteAccess {
    // Open MPI 4 cannot create a window for a single rank.
    return this.count === 1 ? new DirectAccess(() => this.heap.u8.buffer) : this.windows;
  }

  /** Undefined unless this node has been stuck, or gone, ever since the last call. */
  standstill(): Standstill | undefined {
    const isStill = this.progress === this.progressAtLastLook;
    this.progressAtLastLook = this.progress;
    if (!isStill) return undefined;
    return {
      transfers: this.hasLeft ? [] : this.transfers.unfinished,
      correspondents: this.hasLeft ? [] : this.correspondents,
      started: this.transfers.started,
      letterBalance: this.courier.balance,
    };
  }

  /** The program has ended here, perhaps in the middle of a wait. Until `isDone`, the other nodes are still served. */
  linger(isDone: () => boolean): void {
    this.hasLeft = true;
    this.wait(() => {
      this.advanceMail();
      return isDone();
    });
  }

  /** Collective: clears away whatever is still under way, as MPI demands before it is finalized. */
  close(control: Courier): void {
    const { mpi, transfers } = this;
    const couriers = [control, this.courier, new Courier(mpi, TAGS.exchange)];
    const isClear = (): boolean => {
      for (const courier of couriers) courier.collect();
      return transfers.discard() && couriers.every((courier) => courier.isIdle);
    };
    transfers.cancelReceives();
    waitUntil(mpi, isClear);
    const barrier = mpi.handleFrom((request) => mpi.call.Ibarrier(mpi.handles.COMM_WORLD, request));
    waitUntil(mpi, () => isClear() && mpi.isComplete(barrier));
    waitUntil(mpi, isClear);
    this.windows.closeAll();
  }

  private checked(message: Message): Message {
    const { peer, address, bytes } = message;
    const isPeer = Number.isInteger(peer) && peer >= 0 && peer < this.count && peer !== this.rank;
    if (isPeer && address >= 0 && bytes > 0 && address + bytes <= this.heap.u8.length) return message;
    throw impossibleTransfer(this.rank, message);
  }

  private advanceMail(): boolean {
    const moved = this.courier.advance();
    if (moved) this.progress++;
    return moved;
  }

  private wait(isDone: () => boolean, whileIdle?: () => void): void {
    this.progress++;
    waitUntil(this.mpi, isDone, (waitedMs) => {
      whileIdle?.();
      if (!this.hasLeft) this.whileWaiting(waitedMs);
      return this.transfers.areShort && this.courier.isIdle && !this.windows.areOpen;
    });
  }
}
