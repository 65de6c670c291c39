// One call of a collective operation, and the trees that its messages follow. Every message says which call
// it is part of, so that nodes which disagree get an error, and not each other's data.
import type { Channel } from "./channel.ts";
import { copyInto, copyOf, describe, kindOf, newLike, type TypedArray } from "./data.ts";
import { ANY_TAG } from "./mailbox.ts";

const OPERATIONS = [
  "barrier",
  "broadcast",
  "gather",
  "allGather",
  "scatter",
  "allToAll",
  "reduce",
  "allReduce",
  "scan",
  "split",
  "invocations",
  "window",
  "counter",
  "fence",
  "close",
] as const;

export type Operation = (typeof OPERATIONS)[number];

export type Combine<Data extends TypedArray> = (earlier: Data[number], later: Data[number]) => Data[number];

// A tag holds the operation, the root, and the last bits of the count of calls.
const ROOT_SHIFT = 4;
const CALL_SHIFT = 24;
const CALL_MASK = 127;

export class Collective {
  private readonly tag: number;

  constructor(
    private readonly channel: Channel,
    private readonly operation: Operation,
    /** How many calls the group has made before. */
    readonly call: number,
    private readonly root = 0,
  ) {
    channel.checkRank(operation, root);
    this.tag = OPERATIONS.indexOf(operation) | (root << ROOT_SHIFT) | ((call & CALL_MASK) << CALL_SHIFT);
    if (channel.office.isChecked) channel.office.uncounted(() => this.meet());
  }

  /** Along a binomial tree. Data of the root's kind and length is expected, if `like` is given. */
  broadcast<Data extends TypedArray>(own: Data, like?: Data): Data {
    const { rank, size } = this.channel;
    const position = (rank - this.root + size) % size;
    let data = own;
    for (let reached = 1; reached < size; reached *= 2) {
      if (position < reached && position + reached < size) this.send((rank + reached) % size, data);
      else if (position >= reached && position < 2 * reached) data = this.receive((rank - reached + size) % size, like);
    }
    return data;
  }

  /** Up a tree in rank order, so the bits of the result depend only on the size of the group. */
  reduce<Data extends TypedArray>(data: Data, combine: Combine<Data>): Data | undefined {
    const { rank, size } = this.channel;
    const total = copyOf(this.checked(data));
    for (let distance = 1; distance < size; distance *= 2) {
      if (rank % (2 * distance) !== 0) {
        this.send(rank - distance, total);
        break;
      }
      if (rank + distance < size) this.combineInto(total, total, this.receive(rank + distance, data), combine);
    }
    if (rank === 0 && this.root !== 0) this.send(this.root, total);
    if (rank !== this.root) return undefined;
    return rank === 0 ? total : this.receive(0, data);
  }

  allReduce<Data extends TypedArray>(data: Data, combine: Combine<Data>): Data {
    return this.broadcast(this.reduce(data, combine) ?? data, data);
  }

  barrier(): void {
    this.allReduce(new Uint8Array(0), () => 0);
  }

  /** A barrier for a window or a counter, which is known by the call that opened it. */
  barrierFor(opening: Collective): void {
    this.allReduce(Float64Array.of(opening.call), (ours, theirs) => {
      if (ours === theirs) return ours;
      throw this.misuse("the nodes are out of step: they call it for different windows or counters");
    });
  }

  /** After the step at distance d, each rank has combined the 2d ranks that end with its own. */
  scan<Data extends TypedArray>(data: Data, combine: Combine<Data>): Data {
    const { rank, size } = this.channel;
    const total = copyOf(this.checked(data));
    for (let distance = 1; distance < size; distance *= 2) {
      if (rank + distance < size) this.send(rank + distance, total);
      if (rank >= distance) this.combineInto(total, this.receive(rank - distance, data), total, combine);
    }
    return total;
  }

  gather<Data extends TypedArray>(data: Data): Data[] | undefined {
    this.send(this.root, data);
    if (this.channel.rank !== this.root) return undefined;
    return this.channel.nodes.map((_, rank) => this.receive(rank, data, "any length"));
  }

  allGather<Data extends TypedArray>(data: Data): Data[] {
    const parts = this.gather(data) ?? [];
    const starts = [0];
    for (const part of parts) starts.push(starts[starts.length - 1] + part.length);
    const joined = newLike(data, starts[parts.length]);
    for (const [rank, part] of parts.entries()) copyInto(joined, part, starts[rank]);
    const [bounds, all] = [this.broadcast(Float64Array.from(starts)), this.broadcast(joined)];
    return this.channel.nodes.map((_, rank) => all.slice(bounds[rank], bounds[rank + 1]) as Data);
  }

  scatter<Data extends TypedArray>(parts: readonly Data[] | undefined): Data {
    if (this.channel.rank === this.root) this.sendEach(parts);
    return this.receive(this.root);
  }

  allToAll<Data extends TypedArray>(parts: readonly Data[]): Data[] {
    this.sendEach(parts);
    return parts.map((_, rank) => this.receive(rank, parts[0], "any length"));
  }

  /** Throws unless every rank gives the same description of the call's arguments. */
  agree(what: string, description: string): void {
    const first = new TextDecoder().decode(this.broadcast(new TextEncoder().encode(description)));
    if (first !== description) throw this.misuse(`${what} differs from that on node ${this.channel.nodes[0]}`);
  }

  checked<Data extends TypedArray>(data: Data): Data {
    this.channel.checkData(this.operation, data);
    return data;
  }

  misuse(fault: string): Error {
    return this.channel.misuse(this.operation, fault);
  }

  /** Round a ring. Without it, nodes that disagree but have only to send would never learn of it. */
  private meet(): void {
    const { rank, size } = this.channel;
    this.send((rank + 1) % size, new Uint8Array(0));
    this.receive((rank + size - 1) % size);
  }

  private combineInto<Data extends TypedArray>(target: Data, earlier: Data, later: Data, combine: Combine<Data>): void {
    for (let k = 0; k < target.length; k++) {
      const value = combine(earlier[k], later[k]);
      if (value === undefined) throw this.misuse("the function that combines two elements returns nothing");
      target[k] = value;
    }
  }

  private send(rank: number, data: TypedArray): void {
    this.channel.post(rank, this.tag, this.checked(data));
    this.channel.flush(this.operation, rank);
  }

  private sendEach(parts: readonly TypedArray[] | undefined): void {
    const { channel } = this;
    if (!Array.isArray(parts) || parts.length !== channel.size) {
      const given = Array.isArray(parts) ? parts.length : describe(parts);
      throw this.misuse(`it needs one typed array for each of the ${channel.size} ranks, and got ${given}`);
    }
    const odd = parts.find((part) => kindOf(this.checked(part)) !== kindOf(parts[0]));
    if (odd) throw this.misuse(`the parts must be of one kind, not ${describe(parts[0])} and ${describe(odd)}`);
    for (const [rank, part] of parts.entries()) channel.post(rank, this.tag, part);
    for (const rank of parts.keys()) channel.flush(this.operation, rank);
  }

  private receive<Data extends TypedArray>(rank: number, like?: Data, length?: "any length"): Data {
    const claim = this.channel.mailbox.claim(rank, ANY_TAG);
    const { tag, data } = this.channel.await(this.operation, rank, () => claim.parcel);
    const sender = `node ${this.channel.nodes[rank]}`;
    if (tag !== this.tag) throw this.misuse(`the nodes are out of step: ${sender} ${this.contrast(tag)}`);
    if (like && (kindOf(data) !== kindOf(like) || (!length && data.length !== like.length))) {
      throw this.misuse(`it has ${describe(like)}, but ${sender} has ${describe(data)}`);
    }
    return copyOf(data as Data);
  }

  private contrast(tag: number): string {
    const [operation, root] = [OPERATIONS[tag % 2 ** ROOT_SHIFT], (tag % 2 ** CALL_SHIFT) >> ROOT_SHIFT];
    if (operation !== this.operation) return `called ${operation}`;
    return root === this.root ? `is at another call of ${operation}` : `gave the root ${root}, not ${this.root}`;
  }
}
