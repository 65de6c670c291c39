// A sum that must keep its order, over an array in blocks. Each node adds its own terms and hands the total to the
// next, so that no term has to travel.
import { Affine } from "../dad/affine.ts";
import { countersAt, type Triplet } from "../index/triplet.ts";
import { broadcast, receive, send } from "../schedules/broadcast.ts";
import type { LoopSubscript } from "../schedules/footprint.ts";
import type { Site } from "../site.ts";
import { nestsOn, staysInBounds } from "./direct.ts";
import { Circular, home, type Reference } from "./references.ts";

export interface Relay {
  /** It deals out the iterations. */
  readonly home: Reference;
  /** Those that have iterations, in the order of the loop. */
  readonly nodes: readonly number[];
}

/** Undefined unless each node's iterations come in one stretch. All nodes find the same. */
export function relayOf(indices: readonly Triplet[], references: readonly Reference[]): Relay | undefined {
  const lead = references.find(({ array }) => array.distributed);
  const wraps = references.some(({ subscripts }) => subscripts.some((each) => each instanceof Circular));
  if (!lead || wraps || indices.some(({ count }) => count === 0) || !isInStretches(lead, indices.length - 1))
    return undefined;
  const { layout, machine } = lead.array;
  const part = { loop: indices, subscripts: [lead.subscripts as LoopSubscript[]] };
  // Under a mask, the lead may leave its array in iterations that still add something.
  if (!staysInBounds(part, [lead], false)) return undefined;
  const starts: { node: number; counter: number }[] = [];
  for (let node = 0; node < machine.everyone.size; node++) {
    const nests = nestsOn(node, layout, part, false);
    if (!nests || nests.length > 1) return undefined;
    if (nests.length === 1)
      starts.push({ node, counter: countersAt(indices.at(-1) as Triplet, nests[0].at(-1) as Triplet).first });
  }
  return {
    home: home(lead.array, ...lead.subscripts),
    nodes: starts.sort((a, b) => a.counter - b.counter).map(({ node }) => node),
  };
}

function isInStretches({ array: { layout }, subscripts }: Reference, outermost: number): boolean {
  const isFit = (subscript: Reference["subscripts"][number], n: number): boolean => {
    const { distribution } = layout.ranges[n];
    if (!distribution || typeof subscript === "number") return true;
    if (!(subscript instanceof Affine)) return false;
    return distribution.dimension.size === 1 || (subscript.index === outermost && distribution.kind !== "cyclic");
  };
  return layout.replicatedDimensions.length === 0 && subscripts.every(isFit);
}

/** Calls `work` when this node's turn has come. It updates the first `count` values, which all nodes get at the end. */
export function inTurn(
  { machine, traffic }: Site,
  { nodes }: Relay,
  values: unknown[],
  count: number,
  work: () => void,
): void {
  const { heap, rank } = machine;
  const payload = { address: heap.pushScratch(8 * count), bytes: 8 * count, elements: count };
  const load = (): void => {
    for (let k = 0; k < count; k++) values[k] = heap.f64[payload.address / 8 + k];
  };
  const turn = nodes.indexOf(rank);
  if (turn > 0) {
    receive(machine, nodes[turn - 1], payload, traffic);
    load();
  }
  work();
  heap.f64.set(values.slice(0, count) as number[], payload.address / 8);
  if (turn >= 0 && turn + 1 < nodes.length) send(machine, nodes[turn + 1], payload, traffic);
  broadcast(machine, nodes[nodes.length - 1], payload, traffic);
  load();
}
