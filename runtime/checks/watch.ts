// What a program built with --checked calls, as `watch.NAME`, in and around the loops that it cannot prove right.
import type { Descriptor } from "../dad/descriptor.ts";
import { receive, send } from "../schedules/broadcast.ts";
import { share } from "../schedules/share.ts";
import type { Site } from "../site.ts";
import { accessesThrough, checkAliases } from "./aliases.ts";
import type { AccessKind, LoggedAccess } from "./interference.ts";
import { WatchedLoop } from "./watched-loop.ts";

/** `loop` is the number that the compiler gave to the loop. A procedure that the loop calls gives no `iteration`. */
type Note = (site: Site, loop: number, element: string, iteration?: string, within?: string) => void;

type Alias = readonly [name: string, array: Descriptor | undefined];

function watched({ machine }: Site, loop: number): WatchedLoop | undefined {
  return machine.checks?.loops.get(loop);
}

function noting(kind: AccessKind): Note {
  return (site, number, element, given, within = "") => {
    const loop = watched(site, number);
    const iteration = given ?? loop?.iteration;
    if (iteration) loop?.record({ kind, element, iteration, within, node: site.machine.rank, line: site.traffic.line });
  };
}

export const assigns = noting("assigns");
export const stores = noting("stores");
export const reads = noting("reads");

/** Many iterations may store into a `scratch` variable. */
export function begin({ machine }: Site, loop: number, ...scratch: string[]): void {
  machine.checks?.loops.set(loop, new WatchedLoop(scratch));
}

/** Opens each iteration of a loop whose procedures make notes. */
export function iterates(site: Site, number: number, iteration: string): void {
  const loop = watched(site, number);
  if (loop) loop.iteration = iteration;
}

/** Comes before a statement that calls such a procedure, and before the statement's `passes`. */
export function calls(site: Site, loop: number): void {
  watched(site, loop)?.forgetActuals();
}

export function passes(site: Site, loop: number, dummy: string, actual: string, start?: string): void {
  watched(site, loop)?.pass(dummy, actual, start);
}

/** On entry to the procedure. */
export function takes(site: Site, loop: number, dummy: string): void {
  watched(site, loop)?.take(dummy);
}

/** For a loop that each node has run whole. `names` are those of arrays that may share storage. */
export function end(site: Site, loop: number, ...names: Alias[]): void {
  const [log, aliases] = [watched(site, loop)?.log, new Map(names)];
  if (log && aliases.size > 0) checkAliases(aliases, accessesThrough(aliases, log));
  site.machine.checks?.loops.delete(loop);
}

/** Collective. Node 0 looks for conflicts between iterations that ran on different nodes. */
export function endTogether(site: Site, loop: number, ...names: Alias[]): void {
  const { machine, traffic } = site;
  const [log, aliases] = [watched(site, loop)?.log, new Map(names)];
  if (!log || !machine.checks?.inStep) {
    end(site, loop, ...names);
    return;
  }
  if (machine.rank > 0) sendAccesses(site, log.accesses);
  for (let peer = 1; machine.rank === 0 && peer < machine.everyone.size; peer++)
    for (const access of receiveAccesses(site, peer)) log.merge(access);
  if (aliases.size > 0)
    checkAliases(
      aliases,
      share(machine, () => accessesThrough(aliases, log), { ...traffic }),
    );
  end(site, loop);
}

/** The accesses in one message. */
const BATCH = 2 ** 14;

/** In batches, each after its length. A length of 0 ends them. */
function sendAccesses({ machine, traffic }: Site, accesses: readonly LoggedAccess[]): void {
  const { heap } = machine;
  const uncounted = { ...traffic };
  for (let next = 0, bytes = -1; bytes !== 0; next += BATCH) {
    const text = new TextEncoder().encode(
      next < accesses.length ? JSON.stringify(accesses.slice(next, next + BATCH)) : "",
    );
    bytes = text.length;
    const mark = heap.mark();
    const [header, address] = [heap.pushScratch(4), heap.pushScratch(bytes)];
    heap.i32[header / 4] = bytes;
    heap.u8.set(text, address);
    send(machine, 0, { address: header, bytes: 4, elements: 0 }, uncounted);
    send(machine, 0, { address, bytes, elements: 0 }, uncounted);
    heap.release(mark);
  }
}

function* receiveAccesses({ machine, traffic }: Site, peer: number): Generator<LoggedAccess> {
  const { heap } = machine;
  for (;;) {
    const mark = heap.mark();
    const header = heap.pushScratch(4);
    receive(machine, peer, { address: header, bytes: 4, elements: 0 }, traffic);
    const bytes = heap.i32[header / 4];
    const address = heap.pushScratch(bytes);
    receive(machine, peer, { address, bytes, elements: 0 }, traffic);
    const text = new TextDecoder().decode(heap.u8.slice(address, address + bytes));
    heap.release(mark);
    if (bytes === 0) return;
    yield* JSON.parse(text);
  }
}
