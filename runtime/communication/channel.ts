// Some nodes, numbered by rank, and a context of their own in which they exchange messages.
import { describe, kindOf, misuse, type TypedArray } from "./data.ts";
import { ANY_SOURCE, type Mailbox, type Parcel, type Source } from "./mailbox.ts";
import type { PostOffice } from "./post-office.ts";

export class Channel {
  readonly rank: number;
  readonly size: number;
  readonly mailbox: Mailbox;

  constructor(
    readonly office: PostOffice,
    /** By rank. */
    readonly nodes: readonly number[],
    readonly context: number,
  ) {
    this.rank = nodes.indexOf(office.node);
    this.size = nodes.length;
    this.mailbox = office.mailbox(context);
    office.freeContext = Math.max(office.freeContext, context + 1);
  }

  post(rank: number, tag: number, data: TypedArray): void {
    this.office.post(this.nodes[rank], this.context, { source: this.rank, tag, data });
  }

  isSendingTo(rank: number): boolean {
    return this.office.isSendingTo(this.nodes[rank]);
  }

  /** Waits until all that was posted to a rank has left this node. */
  flush(operation: string, rank: number): void {
    this.office.flush(this.nodes[rank], () => `in ${operation}`);
  }

  /** Waits for `look` to find a parcel from `source`. `details` are for the report of a deadlock. */
  await(operation: string, source: Source, look: () => Parcel | undefined, details = (): string => ""): Parcel {
    const senders = (): number[] => {
      const nodes = source === ANY_SOURCE ? this.nodes : [this.nodes[source]];
      const others = nodes.filter((node) => node !== this.office.node);
      if (others.length === 0) throw this.misuse(operation, "it waits for a message that only itself could send");
      return others;
    };
    this.office.waitUntil(
      () => look() !== undefined,
      senders,
      () => `in ${operation}${details()}`,
    );
    return look() as Parcel;
  }

  checkRank(operation: string, rank: number): void {
    if (Number.isInteger(rank) && rank >= 0 && rank < this.size) return;
    throw this.misuse(operation, `rank ${describe(rank)} is outside the group, whose ranks are 0 to ${this.size - 1}`);
  }

  checkData(operation: string, data: unknown): void {
    if (!kindOf(data)) throw this.misuse(operation, `the data must be a typed array, not ${describe(data)}`);
  }

  misuse(operation: string, fault: string): Error {
    return misuse(operation, this.office.node, fault);
  }
}
