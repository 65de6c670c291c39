// What one execution of a statement sends, in all and node by node.
import { arrayOf } from "../analysis/access.ts";
import { footprints } from "../analysis/counts.ts";
import type { StatementAnalysis } from "../analysis/index.ts";
import type { LoopAnalysis } from "../analysis/loops.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import type { ExplainedStatement, NodeTraffic } from "./model.ts";
import { elementBytes, type Subject } from "./subject.ts";
import { messagesOf, type Receipt, receipts, type SizedRead } from "./traffic.ts";
import { total } from "./words.ts";

const MOST_NODES_IN_MATRIX = 64;

type Costs = Pick<ExplainedStatement, "messages" | "elements" | "bytes" | "received" | "traffic" | "reduces">;

/** The totals are those that a run would measure, so they are left out where a collective operation adds to them. */
export function costsOf(origin: Origin, statement: StatementAnalysis, subject: Subject): Costs {
  const costs = costsOfReads(statement, subject);
  const reduces = subject.combining.has(origin) || statement.loops.some(({ once, home }) => once && home);
  return reduces ? { reduces, received: costs.received, traffic: costs.traffic } : costs;
}

function costsOfReads({ loops, movements }: StatementAnalysis, subject: Subject): Costs {
  const { nodes } = subject.concrete;
  const isCountable = movements.length === 0 && loops.every(({ obstacle }) => !obstacle);
  if (nodes === undefined || !isCountable) return {};
  const reads = loops.map((loop) => remoteReads(loop, subject));
  if (!reads.every((each) => each !== undefined)) return {};
  const remote = reads.filter((each) => each.length > 0);
  if (remote.length === 0) return { messages: 0, elements: 0, bytes: 0 };
  const byLoop = remote.map((each) => receipts(each, nodes));
  if (!byLoop.every((each) => each !== undefined)) return {};
  const byNode = (key: keyof Receipt): number[] =>
    Array.from({ length: nodes }, (_, node) => total(byLoop.map((each) => each[node][key])));
  const received = { messages: byNode("messages"), bytes: byNode("bytes") };
  return {
    messages: total(received.messages),
    elements: total(byNode("elements")),
    bytes: total(received.bytes),
    received,
    traffic: nodes > MOST_NODES_IN_MATRIX ? undefined : byPair(remote.flatMap((each) => messagesOf(each, nodes))),
  };
}

function remoteReads(loop: LoopAnalysis, { concrete }: Subject): SizedRead[] | undefined {
  const remote = loop.accesses.filter(({ verdict }) => verdict !== "none");
  const sizes = remote.map((access) => elementBytes(arrayOf(access)));
  if (!sizes.every((size) => size !== undefined)) return undefined;
  if (remote.length === 0) return [];
  return concrete.attempt(() =>
    footprints(loop, remote, concrete).reads.map((read) => ({ ...read, elementBytes: sizes[read.array] })),
  );
}

function byPair(messages: readonly NodeTraffic[]): NodeTraffic[] {
  const pairs = new Map<string, NodeTraffic>();
  for (const { from, to, elements, bytes } of messages) {
    const earlier = pairs.get(`${from}>${to}`) ?? { elements: 0, bytes: 0 };
    pairs.set(`${from}>${to}`, { from, to, elements: earlier.elements + elements, bytes: earlier.bytes + bytes });
  }
  return [...pairs.values()].sort((a, b) => a.from - b.from || a.to - b.to);
}
