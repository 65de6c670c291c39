// A group of nodes that pass messages. Every method from `barrier` on is collective: all the members call it, in
// the same order. docs/communication.md is the reference.
import { type Cartesian, cartesian } from "./cartesian.ts";
import { Channel } from "./channel.ts";
import { Collective, type Combine, type Operation } from "./collective.ts";
import { copyInto, type TypedArray } from "./data.ts";
import { type InvocationHandlers, type Invocations, openInvocations } from "./invocations.ts";
import type { Source, Tag } from "./mailbox.ts";
import { probe, type Request, type Status, startReceive, startSend } from "./point-to-point.ts";

export class Communicator {
  /** This node's number in the group, from 0 to `size - 1`. */
  readonly rank: number;
  readonly size: number;
  private readonly collectives: Channel;
  private calls = 0;

  /** @internal It takes the channel's context, and the next for its collective operations. */
  constructor(private readonly channel: Channel) {
    this.rank = channel.rank;
    this.size = channel.size;
    this.collectives = new Channel(channel.office, channel.nodes, channel.context + 1);
  }

  /** Returns when the message has left. The receiver takes it in whenever it waits, for anything. */
  send(data: TypedArray, to: number, tag = 0): void {
    this.startSend(data, to, tag).wait();
  }

  /** The message may be shorter than the buffer. */
  receive(buffer: TypedArray, from: Source, tag: Tag = 0): Status {
    return this.startReceive(buffer, from, tag).wait();
  }

  startSend(data: TypedArray, to: number, tag = 0): Request<void> {
    return startSend(this.channel, data, to, tag);
  }

  startReceive(buffer: TypedArray, from: Source, tag: Tag = 0): Request<Status> {
    return startReceive(this.channel, buffer, from, tag);
  }

  /** Waits for a message, and leaves it to be received. */
  probe(from: Source, tag: Tag = 0): Status {
    return probe(this.channel, from, tag);
  }

  cartesian(shape: readonly number[], periodic: readonly boolean[] = []): Cartesian {
    return cartesian(this.channel, shape, periodic);
  }

  barrier(): void {
    this.collective("barrier").barrier();
  }

  /** Overwrites `data` with the root's. */
  broadcast(data: TypedArray, root: number): void {
    const call = this.collective("broadcast", root);
    copyInto(call.checked(data), call.broadcast(data, data));
  }

  /** The root gets every rank's data, which may differ in length. */
  gather<Data extends TypedArray>(data: Data, root: number): Data[] | undefined {
    return this.collective("gather", root).gather(data);
  }

  allGather<Data extends TypedArray>(data: Data): Data[] {
    return this.collective("allGather").allGather(data);
  }

  /** Each rank gets its own of the root's parts. */
  scatter<Data extends TypedArray>(parts: readonly Data[] | undefined, root: number): Data {
    return this.collective("scatter", root).scatter(parts);
  }

  /** Part r goes to rank r, and part r of the result comes from it. */
  allToAll<Data extends TypedArray>(parts: readonly Data[]): Data[] {
    return this.collective("allToAll").allToAll(parts);
  }

  /** Element by element, in rank order. `combine` must be associative. */
  reduce<Data extends TypedArray>(data: Data, combine: Combine<Data>, root: number): Data | undefined {
    return this.combining("reduce", combine, root).reduce(data, combine);
  }

  allReduce<Data extends TypedArray>(data: Data, combine: Combine<Data>): Data {
    return this.combining("allReduce", combine).allReduce(data, combine);
  }

  /** Combines the data of the ranks from 0 up to and including this one. */
  scan<Data extends TypedArray>(data: Data, combine: Combine<Data>): Data {
    return this.combining("scan", combine).scan(data, combine);
  }

  /** The members that give the same colour, ranked by key and then as they are here. */
  split(colour: number, key = 0): Communicator {
    const { office, nodes } = this.channel;
    const call = this.collective("split");
    if (!Number.isInteger(colour) || !Number.isInteger(key)) {
      throw call.misuse(`the colour and the key must be whole numbers, not ${colour} and ${key}`);
    }
    const members = call
      .allGather(Float64Array.of(colour, key, office.freeContext))
      .map(([colour, key, context], rank) => ({ colour, key, context, node: nodes[rank] }))
      .filter((member) => member.colour === colour)
      .sort((a, b) => a.key - b.key);
    const context = members.reduce((free, member) => Math.max(free, member.context), 0);
    return new Communicator(
      new Channel(
        office,
        members.map(({ node }) => node),
        context,
      ),
    );
  }

  invocations<Question extends TypedArray, Answer extends TypedArray>(
    handlers: InvocationHandlers<Question, Answer>,
  ): Invocations<Question> {
    return openInvocations(this.channel, this.collective("invocations"), handlers);
  }

  /** @internal */
  protected collective(operation: Operation, root?: number): Collective {
    return new Collective(this.collectives, operation, this.calls++, root);
  }

  private combining(operation: Operation, combine: unknown, root?: number): Collective {
    const call = this.collective(operation, root);
    if (typeof combine === "function") return call;
    throw call.misuse(`it needs a function that combines two elements, not ${String(combine)}`);
  }
}
