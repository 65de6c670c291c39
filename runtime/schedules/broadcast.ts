import type { Machine } from "../dad/machine.ts";
import { recordMessage, type Traffic } from "./traffic.ts";

/** Some elements, one after another in the heap. */
export interface Payload {
  readonly address: number;
  readonly bytes: number;
  readonly elements: number;
}

export function send(
  { transport }: Machine,
  peer: number,
  { address, bytes, elements }: Payload,
  traffic: Traffic,
): void {
  if (bytes === 0) return;
  recordMessage(traffic, elements, bytes);
  transport.exchange([{ peer, address, bytes }], [], traffic);
}

export function receive({ transport }: Machine, peer: number, { address, bytes }: Payload, traffic: Traffic): void {
  if (bytes > 0) transport.exchange([], [{ peer, address, bytes }], traffic);
}

export function swap({ transport }: Machine, peer: number, own: Payload, theirs: Payload, traffic: Traffic): void {
  const { address, bytes, elements } = own;
  if (bytes === 0) return;
  recordMessage(traffic, elements, bytes);
  transport.exchange([{ peer, address, bytes }], [{ peer, address: theirs.address, bytes }], traffic);
}

/** Copies the root's payload to every node along a binomial tree: the nodes that have it double at each step. */
export function broadcast(machine: Machine, root: number, payload: Payload, traffic: Traffic): void {
  const count = machine.everyone.size;
  const position = (machine.rank - root + count) % count;
  for (let reached = 1; reached < count; reached *= 2) {
    if (position < reached && position + reached < count)
      send(machine, (machine.rank + reached) % count, payload, traffic);
    else if (position >= reached && position < 2 * reached)
      receive(machine, (machine.rank - reached + count) % count, payload, traffic);
  }
}
