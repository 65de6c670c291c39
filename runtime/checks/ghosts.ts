// A reference that is marked local gets no schedule, so it finds in the ghost cells whatever was last put there.
import type { Descriptor } from "../dad/descriptor.ts";
import { RuntimeError } from "../fortran/errors.ts";
import { volumeOf } from "../index/box.ts";
import { ParallelLoop } from "../loops/parallel-loop.ts";
import { partsOf } from "../loops/parts.ts";
import type { Reference } from "../loops/references.ts";
import { Footprint } from "../schedules/footprint.ts";
import type { Site } from "../site.ts";
import type { LoopShape, Watcher } from "./checked-operand.ts";
import { nameOfElement, notHeld, ownerOf } from "./faults.ts";

/** Collective. A ghost cell is stale if a halo update would change it. */
export function watchGhosts(site: Site, loop: LoopShape): Watcher[] {
  const [home, ...others] = loop.references;
  const suspects = others.filter(({ array, remote }) => !remote && hasGhosts(array));
  return suspects.flatMap((reference) => {
    if (!reference.array.distributed || liesWith(reference, home)) return [];
    const { heap } = site.machine;
    const { start, end } = reference.array.storage;
    const found = readsGhosts(reference, loop) ? heap.u8.slice(start, end) : undefined;
    updateHalo(site, reference, loop);
    if (!found) return [];
    const fresh = heap.u8.slice(start, end);
    heap.u8.set(found, start);
    return watcherOf(reference, found, fresh);
  });
}

/** A section keeps those of its parent. */
function hasGhosts({ layout, storage }: Descriptor): boolean {
  const ranges = [...layout.ranges, ...(storage.cutFrom?.ranges ?? [])];
  return ranges.some(({ ghosts }) => ghosts.some((width) => width > 0));
}

/** The common case, which needs no plan to tell. */
function liesWith(reference: Reference, home: Reference): boolean {
  return (
    reference.array.layout.key === home.array.layout.key &&
    JSON.stringify(reference.subscripts) === JSON.stringify(home.subscripts)
  );
}

function readsGhosts({ array, subscripts }: Reference, { indices, references: [home] }: LoopShape): boolean {
  const { rank } = array.machine;
  return partsOf(indices, [home, { subscripts }]).some((part) => {
    const iterations = new Footprint(home.array.layout, part.subscripts[0], part.loop).iterationsOn(rank);
    if (!iterations) return false;
    const footprint = new Footprint(array.layout, part.subscripts[1], part.loop);
    const touched = footprint.touchedBy(iterations);
    const owned = footprint.suppliedBy(rank, rank, touched);
    return volumeOf(touched) > (owned ? volumeOf(owned) : 0);
  });
}

function updateHalo(site: Site, reference: Reference, { indices, references: [home], masked }: LoopShape): void {
  new ParallelLoop(site, indices, [home, { ...reference, remote: true }], masked).run(() => undefined);
}

function watcherOf(watched: Reference, found: Uint8Array, fresh: Uint8Array): Watcher {
  const { array } = watched;
  return ({ reference, subscripts, address, isStore }) => {
    if (reference !== watched || array.holds(...subscripts)) return;
    if (isStore) throw notHeld(array, subscripts);
    const offset = address - array.storage.start;
    if (found.subarray(offset, offset + array.type.size).every((byte, k) => byte === fresh[offset + k])) return;
    throw new RuntimeError(
      `stale ghost cell: node ${array.machine.rank} reads its copy of ${nameOfElement(array, subscripts)}, ` +
        `but node ${ownerOf(array, subscripts)} has another value there; mark the reference as a shift`,
    );
  };
}
