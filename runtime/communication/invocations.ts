// Collective asynchronous remote invocation. Requests travel in batches, and a client has at most one batch out
// with each server, which bounds the buffers. A node serves others whenever it has to wait.
import { Channel } from "./channel.ts";
import type { Collective } from "./collective.ts";
import { copyInto, describe, kindOf, newLike, type TypedArray } from "./data.ts";
import { ANY_SOURCE, type Parcel } from "./mailbox.ts";

export interface InvocationHandlers<Question extends TypedArray, Answer extends TypedArray> {
  /** Examples, which give the type and the length of every request and response. */
  readonly request: Question;
  readonly response: Answer;
  /** How many requests are kept for one server before they are sent. */
  readonly batch?: number;
  /** On the server. `response` starts as zeros. Neither array may be kept. */
  handleRequest(request: Question, response: Answer, client: number): void;
  /** On the client, with the tag that it gave to `invoke`. */
  handleResponse(response: Answer, tag: number): void;
}

export interface Invocations<Question extends TypedArray> {
  /** Handlers of this and earlier calls may run before it returns. */
  invoke(server: number, request: ArrayLike<Question[number]>, tag: number): void;
  /** Collective: returns when every member's invocations have been answered. More may follow. */
  complete(): void;
}

const DEFAULT_BATCH = 1024;

// What a message is. Its tag also has the parity of the round, as a quick node may start the next one early.
const REQUESTS = 0;
const RESPONSES = 1;
const ANSWERED = 2;

/** This node's dealings with one server. */
interface Account<Question> {
  readonly requests: Question;
  tags: number[];
  /** The tags of the batch that is out. */
  awaited: number[] | undefined;
}

export function openInvocations<Question extends TypedArray, Answer extends TypedArray>(
  { office, nodes }: Channel,
  call: Collective,
  handlers: InvocationHandlers<Question, Answer>,
): Invocations<Question> {
  if (typeof handlers?.handleRequest !== "function" || typeof handlers.handleResponse !== "function") {
    throw call.misuse("it needs the functions handleRequest and handleResponse");
  }
  const { request, response, batch = DEFAULT_BATCH } = handlers;
  if (call.checked(request).length === 0) throw call.misuse("a request needs at least one element");
  if (!Number.isInteger(batch) || batch < 1) throw call.misuse(`the batch must be 1 or more, not ${batch}`);
  const shapes = `${describe(request)} and ${describe(call.checked(response))}`;
  call.agree(`the type of request and response, ${shapes},`, shapes);
  const [context] = call.allReduce(Int32Array.of(office.freeContext), Math.max);
  return new Schedule(new Channel(office, nodes, context), handlers, batch);
}

class Schedule<Question extends TypedArray, Answer extends TypedArray> implements Invocations<Question> {
  private readonly accounts = new Map<number, Account<Question>>();
  private round = 0;
  private isInHandler = false;
  private readonly complaint = (): string => "it has made invocations since it last called complete()";

  constructor(
    private readonly channel: Channel,
    private readonly handlers: InvocationHandlers<Question, Answer>,
    private readonly batch: number,
  ) {}

  invoke(server: number, request: ArrayLike<Question[number]>, tag: number): void {
    const example = this.handlers.request;
    this.checkCaller("invoke");
    this.channel.checkRank("invoke", server);
    if (!(Array.isArray(request) || kindOf(request) === kindOf(example)) || request.length !== example.length) {
      const given = Array.isArray(request) ? `${request.length} elements` : describe(request);
      throw this.channel.misuse("invoke", `a request must be like ${describe(example)}, not ${given}`);
    }
    const account = this.accountWith(server);
    copyInto(account.requests, request as Question, account.tags.length * example.length);
    if (account.tags.length === 0) this.channel.office.unfinished.add(this.complaint);
    if (account.tags.push(tag) === this.batch) this.dispatch("invoke", server, account);
  }

  complete(): void {
    const { channel } = this;
    const { rank, size } = channel;
    this.checkCaller("complete");
    for (const [server, account] of this.accounts)
      if (account.tags.length > 0) this.dispatch("complete", server, account);
    for (const [server, account] of this.accounts) this.serveUntil("complete", server, () => !account.awaited);
    // A barrier by dissemination, during which this node goes on serving.
    for (let distance = 1; distance < size; distance *= 2) {
      const earlier = (rank - distance + size) % size;
      channel.post((rank + distance) % size, this.tagOf(ANSWERED), new Uint8Array(0));
      const claim = channel.mailbox.claim(earlier, this.tagOf(ANSWERED));
      this.serveUntil("complete", earlier, () => claim.parcel !== undefined);
    }
    for (let distance = 1; distance < size; distance *= 2) channel.flush("complete", (rank + distance) % size);
    channel.office.unfinished.delete(this.complaint);
    this.round++;
  }

  private accountWith(server: number): Account<Question> {
    let account = this.accounts.get(server);
    if (!account) {
      const { request } = this.handlers;
      account = { requests: newLike(request, this.batch * request.length), tags: [], awaited: undefined };
      this.accounts.set(server, account);
    }
    return account;
  }

  private dispatch(operation: string, server: number, account: Account<Question>): void {
    this.channel.office.sort();
    this.serveUntil(operation, server, () => !account.awaited);
    const requests = account.requests.subarray(0, account.tags.length * this.handlers.request.length);
    this.channel.post(server, this.tagOf(REQUESTS), requests);
    account.awaited = account.tags;
    account.tags = [];
  }

  private serveUntil(operation: string, awaited: number, isDone: () => boolean): void {
    const { office, mailbox, nodes } = this.channel;
    const [requests, responses] = [this.tagOf(REQUESTS), this.tagOf(RESPONSES)];
    const hasWork = (): boolean =>
      (mailbox.find(ANY_SOURCE, requests) ?? mailbox.find(ANY_SOURCE, responses)) !== undefined;
    const take = (tag: number): Parcel | undefined => mailbox.take(ANY_SOURCE, tag);
    do {
      office.waitUntil(
        () => isDone() || hasWork(),
        () => [nodes[awaited]],
        () => `in ${operation}, and needs node ${nodes[awaited]} to call invoke or complete of the same invocations`,
      );
      this.isInHandler = true;
      for (let parcel = take(requests); parcel; parcel = take(requests)) this.answer(parcel);
      for (let parcel = take(responses); parcel; parcel = take(responses)) this.settle(parcel);
      this.isInHandler = false;
    } while (!isDone());
  }

  private answer({ source, data }: Parcel): void {
    const { handlers } = this;
    const count = data.length / handlers.request.length;
    const responses = newLike(handlers.response, count * handlers.response.length);
    for (let k = 0; k < count; k++) {
      handlers.handleRequest(entry(data, k, handlers.request), entry(responses, k, handlers.response), source);
    }
    this.channel.post(source, this.tagOf(RESPONSES), responses);
  }

  private settle({ source, data }: Parcel): void {
    const { handlers } = this;
    const account = this.accountWith(source);
    for (const [k, tag] of (account.awaited ?? []).entries())
      handlers.handleResponse(entry(data, k, handlers.response), tag);
    account.awaited = undefined;
  }

  private tagOf(kind: number): number {
    return 2 * kind + (this.round % 2);
  }

  private checkCaller(operation: string): void {
    if (this.isInHandler) throw this.channel.misuse(operation, "a handler cannot call it");
  }
}

function entry<Data extends TypedArray>(batch: TypedArray, k: number, { length }: Data): Data {
  return batch.subarray(k * length, (k + 1) * length) as Data;
}
