// Sends and receives between two ranks.
import type { Channel } from "./channel.ts";
import { copyInto, describe, kindOf, type TypedArray } from "./data.ts";
import { ANY_SOURCE, ANY_TAG, type Parcel, type Source, type Tag } from "./mailbox.ts";

export interface Status {
  readonly source: number;
  readonly tag: number;
  /** How many elements the message has. */
  readonly count: number;
}

/** A transfer that has been started. It must be waited for, or tested until it is complete. */
export interface Request<Result> {
  wait(): Result;
  /** Whether it is complete, so that `wait` would return at once. */
  test(): boolean;
}

const LARGEST_TAG = 2 ** 31 - 1;

export function startSend(channel: Channel, data: TypedArray, to: number, tag: number): Request<void> {
  channel.checkData("send", data);
  channel.checkRank("send", to);
  checkTag(channel, "send", tag);
  channel.post(to, tag, data);
  return {
    wait: () => channel.flush("send", to),
    test() {
      channel.office.sort();
      return !channel.isSendingTo(to);
    },
  };
}

export function startReceive(channel: Channel, buffer: TypedArray, from: Source, tag: Tag): Request<Status> {
  channel.checkData("receive", buffer);
  checkWanted(channel, "receive", from, tag);
  const claim = channel.mailbox.claim(from, tag);
  const { unfinished } = channel.office;
  const complaint = (): string => `it has not completed its receive of ${nameOfMessage(from, tag)}: call wait()`;
  unfinished.add(complaint);
  let status: Status | undefined;
  const wait = (): Status => {
    unfinished.delete(complaint);
    status ??= unpack(
      channel,
      awaitMessage(channel, "receive", from, tag, () => claim.parcel),
      buffer,
    );
    return status;
  };
  const test = (): boolean => {
    channel.office.sort();
    if (claim.parcel) wait();
    return status !== undefined;
  };
  return { wait, test };
}

export function probe(channel: Channel, from: Source, tag: Tag): Status {
  checkWanted(channel, "probe", from, tag);
  return statusOf(awaitMessage(channel, "probe", from, tag, () => channel.mailbox.find(from, tag)));
}

function awaitMessage(
  channel: Channel,
  operation: string,
  from: Source,
  tag: Tag,
  look: () => Parcel | undefined,
): Parcel {
  return channel.await(operation, from, look, () => {
    const other = channel.mailbox.find(from, ANY_TAG) ?? channel.mailbox.find(ANY_SOURCE, ANY_TAG);
    const instead = other ? `, and has not received ${nameOfMessage(other.source, other.tag)}` : "";
    return `: it wants ${nameOfMessage(from, tag)}${instead}`;
  });
}

function nameOfMessage(from: Source, tag: Tag): string {
  return `a message from ${from === ANY_SOURCE ? "any rank" : `rank ${from}`} with ${tag === ANY_TAG ? tag : `tag ${tag}`}`;
}

function unpack(channel: Channel, parcel: Parcel, buffer: TypedArray): Status {
  const { data, source, tag } = parcel;
  const isOfKind = kindOf(data) === kindOf(buffer);
  if (!isOfKind || data.length > buffer.length) {
    throw channel.misuse(
      "receive",
      `the buffer, ${describe(buffer)}, is ${isOfKind ? "too small" : "of the wrong type"} for ${describe(data)}, ` +
        `which node ${channel.nodes[source]} sent with tag ${tag}`,
    );
  }
  copyInto(buffer, data);
  return statusOf(parcel);
}

function statusOf({ source, tag, data }: Parcel): Status {
  return { source, tag, count: data.length };
}

function checkWanted(channel: Channel, operation: string, from: Source, tag: Tag): void {
  if (from !== ANY_SOURCE) channel.checkRank(operation, from);
  if (tag !== ANY_TAG) checkTag(channel, operation, tag);
}

function checkTag(channel: Channel, operation: string, tag: number): void {
  if (Number.isInteger(tag) && tag >= 0 && tag <= LARGEST_TAG) return;
  throw channel.misuse(operation, `the tag must be a whole number from 0 to ${LARGEST_TAG}, not ${describe(tag)}`);
}
