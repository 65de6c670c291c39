// One node's messages: it puts typed arrays into letters, and sorts the letters that arrive into mailboxes.
import { RuntimeError } from "../fortran/errors.ts";
import { recordMessage, type Traffic } from "../schedules/traffic.ts";
import type { Mail, Transport } from "../transport/transport.ts";
import { copyInto, KINDS, type Kind, kindOf, type TypedArray } from "./data.ts";
import { Mailbox, type Parcel } from "./mailbox.ts";

/** The context, source, tag and kind of array, as 32-bit integers. */
const HEADER = 16;

export class PostOffice {
  /** A context keeps the messages of one group, and of one purpose, apart. This is above all that the node has used. */
  freeContext = 0;
  /** Work that the program has begun, and must complete before it ends. Each says what it is. */
  readonly unfinished = new Set<() => string>();
  private readonly mail: Mail;
  private readonly mailboxes = new Map<number, Mailbox>();

  constructor(
    private readonly transport: Transport,
    private traffic: Traffic,
    readonly isChecked: boolean,
  ) {
    this.mail = transport.openMail();
  }

  get node(): number {
    return this.transport.rank;
  }

  mailbox(context: number): Mailbox {
    const mailbox = this.mailboxes.get(context) ?? new Mailbox();
    this.mailboxes.set(context, mailbox);
    return mailbox;
  }

  /** The data is copied, so it may be changed at once. */
  post(node: number, context: number, { source, tag, data }: Parcel): void {
    const letter = new Uint8Array(HEADER + data.byteLength);
    const kind = kindOf(data) as Kind;
    new Int32Array(letter.buffer, 0, HEADER / 4).set([context, source, tag, KINDS.indexOf(kind)]);
    copyInto(contentsOf(letter, kind), data);
    if (node === this.node) this.deliver(letter);
    else {
      recordMessage(this.traffic, data.length, data.byteLength);
      this.mail.post(node, letter);
    }
  }

  /** Waits until all that was posted to a node has left this one. */
  flush(node: number, doing: () => string): void {
    const hasLeft = (): boolean => !this.isSendingTo(node);
    this.waitUntil(hasLeft, () => [], doing);
  }

  isSendingTo(node: number): boolean {
    return this.mail.isSendingTo(node);
  }

  sort(): void {
    for (const { bytes } of this.mail.collect()) this.deliver(bytes);
  }

  /**
   * `senders` gives the nodes that are waited for, and `doing` says why, should that be in vain.
   * `isDone` must not itself move the mail.
   */
  waitUntil(isDone: () => boolean, senders: () => readonly number[], doing: () => string): void {
    if (isDone()) return;
    for (this.sort(); !isDone(); this.sort()) this.wait(senders(), doing);
  }

  /** For the messages of a check, which are no part of the program. */
  uncounted(communicate: () => void): void {
    const counted = this.traffic;
    this.traffic = { ...counted };
    communicate();
    this.traffic = counted;
  }

  /** At the end of a handwritten program. */
  close(): void {
    const [work] = this.unfinished;
    if (work) throw new RuntimeError(`the program ends on node ${this.node}, but ${work()}`);
    for (let node = 0; node < this.transport.count; node++) {
      if (node !== this.node) this.flush(node, () => "at the end of the program, with a send that is not complete");
    }
  }

  /** The transport knows whom a node waits for in a deadlock, but not what for. */
  private wait(senders: readonly number[], doing: () => string): void {
    try {
      this.mail.wait(senders);
    } catch (thrown) {
      if (thrown instanceof RuntimeError) thrown.message += `. Node ${this.node} is ${doing()}`;
      throw thrown;
    }
  }

  private deliver(letter: Uint8Array): void {
    const [context, source, tag, kind] = new Int32Array(letter.buffer, 0, HEADER / 4);
    this.mailbox(context).deliver({ source, tag, data: contentsOf(letter, KINDS[kind]) });
  }
}

function contentsOf({ buffer }: Uint8Array, kind: Kind): TypedArray {
  return new (kind as Float64ArrayConstructor)(buffer, HEADER);
}
