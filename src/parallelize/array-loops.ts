// The loop of an array statement is parallel already, but may have irregular references, its target among them.

import { scopeOf } from "../analysis/loops.ts";
import { root, storesIn } from "../normalize/effects.ts";
import { withoutParallelLoops } from "../normalize/serial.ts";
import type { ParallelLoop } from "../normalize/tree.ts";
import type { Usage } from "../usage/index.ts";
import { partedAtEnds, type Stretch } from "./boundaries.ts";
import { homeFor } from "./homes.ts";
import { withGathers } from "./irregular/gather.ts";
import { isExact } from "./reductions.ts";
import { overFlatGrid } from "./rescues/flat-grids.ts";
import { ifAllRun, reductionStep } from "./results.ts";
import { checkPartitionable, withStoresDelivered } from "./stores.ts";
import { withWindowsWrittenOut } from "./windows.ts";
import { isRegular, placed, type Workshop } from "./workshop.ts";

/** The code goes to the workshop's builder. It throws Serial. */
export function withSchedules(source: ParallelLoop, ordered: boolean, workshop: Workshop): void {
  const { builder, passes } = workshop;
  const { context } = builder;
  const mayReshape = passes.reshape && !source.reduction && !source.carried && !source.commits;
  const flat = mayReshape ? overFlatGrid(source, context) : undefined;
  if (flat) ifAllRun(source.indices, builder, (own) => schedule(flat, ordered, { ...workshop, builder: own }));
  else {
    const loops = mayReshape ? endsAndInterior(source, source.indices.length - 1, context.usage) : [source];
    // Where its mask is never true, a part stores nothing, and its home may lie outside the array.
    const isIdle = (loop: ParallelLoop): boolean =>
      loops.length > 1 && storesIn(loop.body, context.usage).every(({ kind }) => kind === "variable");
    for (const loop of loops) if (!isIdle(loop)) schedule(loop, ordered, workshop);
  }
}

/** It is parted along the indices up to `position`, the outermost first. */
function endsAndInterior(loop: ParallelLoop, position: number, usage: Usage): ParallelLoop[] {
  if (position < 0) return [loop];
  const parted = partedAtEnds({ index: loop.indices[position], body: withoutParallelLoops(loop.body) }, usage);
  const over = ({ index, body }: Stretch): ParallelLoop => ({
    ...loop,
    indices: loop.indices.with(position, index),
    body,
  });
  return [
    ...(parted?.ends.map(over) ?? []),
    ...endsAndInterior(parted ? over(parted.interior) : loop, position - 1, usage),
  ];
}

function schedule(source: ParallelLoop, ordered: boolean, workshop: Workshop): void {
  const { builder, classifier } = workshop;
  const { usage } = builder.context;
  const serial = withoutParallelLoops(source.body);
  const variables = source.indices.map(({ variable }) => variable);
  const body = workshop.passes.unroll
    ? withWindowsWrittenOut(serial, variables, classifier.placements, () => false)
    : serial;
  const scope = scopeOf({ ...source, body }, usage);
  const given = placed(source.home, scope, classifier);
  const mappedStores = storesIn(body, usage).filter((store) => builder.isMapped(store));
  const needsHome = given ? !isRegular(given, classifier) : mappedStores.length > 0;
  const loop = { ...source, body, home: needsHome ? homeFor(body, scope, undefined, workshop) : source.home };
  const outliving = storesIn(body, usage)
    .map(root)
    .filter((array) => array.dimensions.length > 0 && !scope.inner.has(array));
  const delivered = needsHome
    ? withStoresDelivered(loop, new Map(outliving.map((array) => [array, undefined])), workshop)
    : { loop, after: [] };
  // The runtime can put a plain reduction in order, but not one that follows an inspector's list.
  const keepsOrder = ordered && source.reduction && !isExact(source.reduction.operator, source.reduction.accumulator);
  const final = keepsOrder ? delivered.loop : withGathers(delivered.loop, workshop);
  checkPartitionable(final, workshop);
  const { reduction, carried, home } = final;
  if (!reduction || !carried) {
    builder.addAll([final, ...delivered.after]);
    return;
  }
  builder.add({ ...final, reduction: undefined, carried: [...carried, reduction.accumulator] });
  if (home && builder.isMapped(home))
    reductionStep("end_reduction", reduction.accumulator, reduction.operator, home, builder);
}
