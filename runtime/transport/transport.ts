import type { HeapView } from "../fortran/types.ts";
import type { Traffic } from "../schedules/traffic.ts";

/** A run of bytes in this node's heap, on its way to or from another node. */
export interface Message {
  readonly peer: number;
  readonly address: number;
  readonly bytes: number;
  /** Only for a transport that `takesRows`. The other end need not know. */
  readonly rows?: Rows;
}

/** A message that lies in rows of `bytes` bytes, `step` apart. Both are multiples of `ROW_GRAIN`. */
export interface Rows {
  readonly bytes: number;
  readonly step: number;
}

export const ROW_GRAIN = 8;

/** From its first byte to its last. */
export function spanOf({ bytes, rows }: Pick<Message, "bytes" | "rows">): number {
  return rows ? (bytes / rows.bytes - 1) * rows.step + rows.bytes : bytes;
}

/** Work that touches none of the messages, for a node that would otherwise wait. */
export interface Chores {
  /** Does a short stretch of it. False if there was none left. */
  doSome(): boolean;
}

/** All that the schedules know of the machine. Messages between two nodes arrive in the order sent. */
export interface Transport {
  /** This node, from 0 to `count - 1`. */
  readonly rank: number;
  readonly count: number;
  readonly takesRows?: boolean;
  /**
   * Starts every transfer at once, and returns when the receives have arrived and the sent bytes may
   * be overwritten. A peer is never this node, and comes at most once in each list. Sender and receiver
   * agree on the size, which is never zero. A checked run compares the statements that the two are in.
   */
  exchange(sends: readonly Message[], receives: readonly Message[], statement?: Traffic, chores?: Chores): void;
  /** For handwritten programs, as is `remoteAccess`. From now on, this node takes in letters whenever it waits. */
  openMail(): Mail;
  remoteAccess(): RemoteAccess;
}

export interface Letter {
  readonly sender: number;
  readonly bytes: Uint8Array;
}

/** Messages that their receiver need not expect. Those between two nodes arrive in the order posted. */
export interface Mail {
  /** Never waits. The bytes are not empty, are a whole buffer, and must not change afterwards. */
  post(peer: number, bytes: Uint8Array): void;
  isSendingTo(peer: number): boolean;
  /** Moves the mail along without waiting, and hands over what has arrived. */
  collect(): Letter[];
  /** Waits for the mail to move; it may return early. `senders` serve only to describe a deadlock. */
  wait(senders: readonly number[]): void;
}

/** Access to a node's heap without its help. To open or close anything, all nodes must first have met. */
export interface RemoteAccess {
  /** `starts` has the address of each node's exposed bytes, and `bytes` is the length of this node's. */
  expose(starts: readonly number[], bytes: number): Exposure;
  /** `address` is that of eight zeroed bytes on node 0, where it may be kept. The nodes must meet again before use. */
  counter(address: number): Counter;
}

export type Operation = "get" | "put" | "accumulate";

/** Evenly spaced entries of two typed arrays of one kind: a view of a peer's whole heap, and one of this node's. */
export interface Strip {
  readonly remote: number;
  readonly remoteStep: number;
  readonly local: number;
  readonly localStep: number;
  readonly count: number;
}

export interface Exposure {
  /** Complete at both ends when it returns. The peer may be this node, and `data` is always of one kind. */
  move(operation: Operation, peer: number, strips: readonly Strip[], data: HeapView): void;
  /** On both sides of a barrier, it makes a node's own accesses and the others' visible to each other. */
  synchronize(): void;
  close(): void;
}

export interface Counter {
  /** Returns the value before. */
  add(amount: bigint): bigint;
  close(): void;
}
