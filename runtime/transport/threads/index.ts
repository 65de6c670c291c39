// The transport between threads that share memory: Node's workers, or a browser's.
import { RuntimeError } from "../../fortran/errors.ts";
import { bufferOf, type HeapStore, reserveStore } from "../../memory/store.ts";
import { DirectAccess } from "../direct-access.ts";
import { impossibleTransfer } from "../faults.ts";
import { type Chores, type Mail, type Message, type RemoteAccess, spanOf, type Transport } from "../transport.ts";
import { Layout } from "./layout.ts";
import { ThreadMail } from "./mail.ts";
import { Inbox, type Memory, Outbox } from "./ring.ts";
import { abandonWait, MESSAGE, ROOM, Sleeper } from "./sleep.ts";

export { MAXIMUM_NODES } from "./layout.ts";

/** What the nodes of one run share. It can be posted to a worker. */
export interface Network {
  readonly count: number;
  readonly buffer: SharedArrayBuffer;
  /** How often a node looks at its rings in vain before it sleeps. */
  readonly spins: number;
  /** Where the nodes may reach into each other's heaps: what each must build its own on. */
  readonly heaps: readonly HeapStore[] | undefined;
}

/** Lasts a few times as long as sleeping and being woken does. */
const BRIEF_SPIN = 4000;
/** A peer that is merely busy is better awaited awake. One that has lost its core is not, so this is tried seldom. */
const LONG_SPIN = { times: 10, waitsAfterFailure: 64 };
/** A peer that is only a little behind answers within these. */
const SPIN_BEFORE_CHORES = 256;

export function createNetwork(count: number, cores: number, sharesHeaps = false): Network {
  const layout = new Layout(count);
  const buffer = new SharedArrayBuffer(layout.bytes);
  new Int32Array(buffer)[layout.running] = count;
  const heaps = sharesHeaps ? Array.from({ length: count }, reserveStore) : undefined;
  // With more nodes than cores, a node that spins keeps the one that it waits for from running.
  return { count, buffer, spins: count <= cores ? BRIEF_SPIN : 0, heaps };
}

/** True if node 0 was waiting for another node. It then gives up, and so gets to close its files. */
export function releaseNodeZero({ buffer, count }: Network): boolean {
  return abandonWait(new Int32Array(buffer), new Layout(count), 0);
}

export class ThreadTransport implements Transport {
  readonly count: number;
  readonly takesRows = true;
  private readonly spins: number;
  private readonly layout: Layout;
  private readonly shared: Memory;
  private readonly sleeper: Sleeper;
  private readonly outboxes: Outbox[] = [];
  private readonly inboxes: Inbox[] = [];
  private unfinished = 0;
  private briefWaits = 0;
  private mail: ThreadMail | undefined;

  constructor(
    private readonly network: Network,
    readonly rank: number,
    private readonly heap: Memory,
  ) {
    const layout = new Layout(network.count);
    const shared = { u8: new Uint8Array(network.buffer), i32: new Int32Array(network.buffer) };
    this.layout = layout;
    this.shared = shared;
    this.count = network.count;
    this.spins = network.spins;
    this.sleeper = new Sleeper(shared.i32, layout, rank);
    for (let peer = 0; peer < this.count; peer++) {
      this.outboxes.push(new Outbox(shared, heap, layout.ring(rank, peer)));
      this.inboxes.push(new Inbox(shared, heap, layout.ring(peer, rank), peer, rank));
    }
  }

  exchange(sends: readonly Message[], receives: readonly Message[], _statement?: unknown, chores?: Chores): void {
    for (let k = 0; k < sends.length; k++) this.begin(this.outboxes[sends[k].peer], sends[k]);
    for (let k = 0; k < receives.length; k++) this.begin(this.inboxes[receives[k].peer], receives[k]);
    this.unfinished = sends.length + receives.length;
    const patience = Math.min(this.spins, SPIN_BEFORE_CHORES);
    const mostSpins = this.briefWaits > 0 ? this.spins : LONG_SPIN.times * this.spins;
    if (this.briefWaits > 0) this.briefWaits--;
    let mayHaveChores = chores !== undefined;
    let spins = 0;
    while (this.unfinished > 0) {
      if (this.advance(sends, receives)) spins = 0;
      else if (mayHaveChores && spins >= patience) mayHaveChores = chores?.doSome() === true;
      else if (spins++ >= mostSpins) {
        if (mostSpins > this.spins) this.briefWaits = LONG_SPIN.waitsAfterFailure;
        this.awaitPeers(sends, receives);
      }
    }
  }

  openMail(): Mail {
    this.mail ??= new ThreadMail(this.shared, this.layout, this.rank, this.sleeper, this.spins);
    return this.mail;
  }

  remoteAccess(): RemoteAccess {
    const { heaps } = this.network;
    if (!heaps) throw new RuntimeError("one-sided access needs a host that shares the nodes' heaps");
    return new DirectAccess(
      (node) => bufferOf(heaps[node]),
      (node, update) => this.holdingLock(node, update),
    );
  }

  /** The node's last act. Without it, peers that still wait for this node would wait for ever. */
  leave(reachedTheEnd: boolean): void {
    this.sleeper.leave(reachedTheEnd);
  }

  private begin(end: Outbox | Inbox | undefined, message: Message): void {
    const { peer, address, bytes } = message;
    const isInHeap = address >= 0 && bytes > 0 && address + spanOf(message) <= this.heap.u8.length;
    if (end === undefined || end.remaining > 0 || peer === this.rank || !isInHeap) {
      throw impossibleTransfer(this.rank, message);
    }
    end.begin(message);
  }

  /** Gives every transfer a turn, so that none waits for another. True if any of them moved. */
  private advance(sends: readonly Message[], receives: readonly Message[]): boolean {
    let moved = this.mail?.advance() ?? false;
    for (let k = 0; k < sends.length; k++) {
      const { peer } = sends[k];
      if (this.advanceOne(this.outboxes[peer], peer, MESSAGE)) moved = true;
    }
    for (let k = 0; k < receives.length; k++) {
      const { peer } = receives[k];
      if (this.advanceOne(this.inboxes[peer], peer, ROOM)) moved = true;
    }
    return moved;
  }

  private advanceOne(end: Outbox | Inbox, peer: number, provided: number): boolean {
    if (end.remaining === 0 || !end.advance()) return false;
    if (end.remaining === 0) this.unfinished--;
    this.sleeper.wake(peer, provided);
    return true;
  }

  private awaitPeers(sends: readonly Message[], receives: readonly Message[]): void {
    const { sleeper } = this;
    for (const { peer } of sends) if (this.outboxes[peer].remaining > 0) sleeper.addNeed(peer, ROOM);
    for (const { peer } of receives) if (this.inboxes[peer].remaining > 0) sleeper.addNeed(peer, MESSAGE);
    sleeper.sleepUnless(() => this.advance(sends, receives), this.mail !== undefined);
  }

  private holdingLock(node: number, update: () => void): void {
    const [words, lock] = [this.shared.i32, this.layout.lock(node)];
    while (Atomics.exchange(words, lock, 1) === 1) Atomics.wait(words, lock, 1);
    update();
    Atomics.store(words, lock, 0);
    Atomics.notify(words, lock, 1);
  }
}
