// Matches the messages that arrive in one context with the receives that want them.
import type { TypedArray } from "./data.ts";
import { Queue } from "./queue.ts";

// Neither is a number, so that a slip such as `rank - 1` on rank 0 is an error, and no wildcard.
export const ANY_SOURCE = "any source";
export const ANY_TAG = "any tag";

export type Source = number | typeof ANY_SOURCE;
export type Tag = number | typeof ANY_TAG;

export interface Parcel {
  /** The sender's rank in the group. */
  readonly source: number;
  readonly tag: number;
  readonly data: TypedArray;
}

/** A receive that has been started. */
export interface Claim {
  readonly tag: Tag;
  parcel: Parcel | undefined;
}

/** Its turn orders it among those of other queues, which keeps one message or receive from overtaking another. */
type Waiting<Item> = Item & { readonly turn: number };

export class Mailbox {
  /** Both are kept by source, so that a backlog from one rank does not slow the receives from another. */
  private readonly unclaimed = new Map<Source, Queue<Waiting<Parcel>>>();
  private readonly claims = new Map<Source, Queue<Waiting<Claim>>>();
  private turns = 0;

  deliver(parcel: Parcel): void {
    const wants = ({ tag }: Claim): boolean => tag === ANY_TAG || tag === parcel.tag;
    const claim = firstInLine([this.claims.get(parcel.source), this.claims.get(ANY_SOURCE)], wants)?.take(wants);
    if (claim) claim.parcel = parcel;
    else queueOf(this.unclaimed, parcel.source).add({ ...parcel, turn: this.turns++ });
  }

  claim(source: Source, tag: Tag): Claim {
    const claim = { tag, parcel: this.take(source, tag), turn: this.turns++ };
    if (!claim.parcel) queueOf(this.claims, source).add(claim);
    return claim;
  }

  /** The oldest such parcel that no receive has claimed. */
  find(source: Source, tag: Tag): Parcel | undefined {
    return this.holderOf(source, tag)?.find(having(tag));
  }

  take(source: Source, tag: Tag): Parcel | undefined {
    return this.holderOf(source, tag)?.take(having(tag));
  }

  private holderOf(source: Source, tag: Tag): Queue<Waiting<Parcel>> | undefined {
    return source === ANY_SOURCE ? firstInLine(this.unclaimed.values(), having(tag)) : this.unclaimed.get(source);
  }
}

function having(tag: Tag): (parcel: Parcel) => boolean {
  return (parcel) => tag === ANY_TAG || tag === parcel.tag;
}

function queueOf<Item>(queues: Map<Source, Queue<Item>>, source: Source): Queue<Item> {
  const queue = queues.get(source) ?? new Queue();
  queues.set(source, queue);
  return queue;
}

/** The queue that has the oldest of the items that pass a test. */
function firstInLine<Item extends Waiting<object>>(
  queues: Iterable<Queue<Item> | undefined>,
  test: (item: Item) => boolean,
): Queue<Item> | undefined {
  let first: Queue<Item> | undefined;
  let earliest = Number.POSITIVE_INFINITY;
  for (const queue of queues) {
    const turn = queue?.find(test)?.turn ?? earliest;
    if (turn < earliest) [first, earliest] = [queue, turn];
  }
  return first;
}
