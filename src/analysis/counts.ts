// Exact footprints and iteration counts, for a loop whose parameters are all constants.

import { Layout } from "../../runtime/dad/layout.ts";
import { volumeOf } from "../../runtime/index/box.ts";
import { partsOf } from "../../runtime/loops/parts.ts";
import { type Read, suppliersOf, supply } from "../../runtime/schedules/cargo.ts";
import { Footprint } from "../../runtime/schedules/footprint.ts";
import type { LoopIndex } from "../semantics/tree/index.ts";
import type { Access } from "./access.ts";
import { arrayOf } from "./access.ts";
import type { Concrete } from "./concrete.ts";

/** A loop, as far as counting goes. */
export interface CountedLoop {
  readonly indices: readonly LoopIndex[];
  readonly home: Access | undefined;
  /** Only one copy of a replicated home runs each iteration. */
  readonly once: boolean;
}

/** The homes of the parts of the loop, and its reads of the given references. */
export function footprints(
  { indices, home, once }: CountedLoop,
  accesses: readonly Access[],
  concrete: Concrete,
): { homes: Footprint[]; reads: Read[] } {
  const whole = home ? concrete.layout(arrayOf(home)) : new Layout(concrete.everyone(), []);
  const layout = once && home ? whole.withoutCopies() : whole;
  const subscripts = [home?.subscripts ?? [], ...accesses.map((access) => access.subscripts)];
  const parts = partsOf(
    concrete.loop(indices),
    subscripts.map((each) => ({ subscripts: each.map((subscript) => concrete.subscript(subscript)) })),
  );
  const homes = parts.map((part) => new Footprint(layout, part.subscripts[0], part.loop));
  const reads = parts.flatMap((part, p) =>
    accesses.map((access, n) => ({
      home: homes[p],
      footprint: new Footprint(concrete.layout(arrayOf(access)), part.subscripts[n + 1], part.loop),
      array: accesses.findIndex((other) => arrayOf(other) === arrayOf(access)),
    })),
  );
  return { homes, reads };
}

/** The exact test for "none", where the papers' is only sufficient. */
export function staysOnNode(loop: CountedLoop, access: Access, concrete: Concrete): boolean {
  const isLocal = (read: Read): boolean =>
    read.home.layout.group.nodes.every((node) =>
      suppliersOf([read], node).every((other) => !supply(read, other, node)),
    );
  return concrete.attempt(() => footprints(loop, [access], concrete).reads.every(isLocal)) ?? false;
}

/** For each node. A mask is not counted: it is tested in every one of these. */
export function iterationCounts(loop: CountedLoop, concrete: Concrete): number[] | undefined {
  return concrete.attempt(() => {
    const { homes } = footprints(loop, [], concrete);
    const countOn = (node: number, home: Footprint): number => {
      const iterations = home.iterationsOn(node);
      return iterations ? volumeOf(iterations) : 0;
    };
    return concrete.everyone().nodes.map((node) => homes.reduce((total, home) => total + countOn(node, home), 0));
  });
}
