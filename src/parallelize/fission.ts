// Statements that store into elements with different owners, as on a staggered grid, each get a loop of their own.
// In one loop, all but the home's results would have to go through a temporary.
import type { Placed } from "../analysis/lanes.ts";
import { scopeOf } from "../analysis/loops.ts";
import { storesIn } from "../normalize/effects.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { groupsOf, type PerfectNest, type Shaping } from "./nest.ts";
import { hasSameOwners, isRegular, placed, type Workshop } from "./workshop.ts";

export function partedByOwners(nest: PerfectNest, shaping: Shaping, { classifier }: Workshop): PerfectNest[] {
  const { usage, outer } = shaping;
  const scope = scopeOf(nest, usage);
  const parts: { body: NormalStatement[]; home?: Placed }[] = [{ body: [] }];
  // Each part has the nest's indices anew.
  const privates = new Set(
    [...outer.privates].filter((each) => !nest.indices.some(({ variable }) => variable === each)),
  );
  for (const group of groupsOf(nest.body, { ...shaping, outer: { ...outer, privates }, cutsFinely: true })) {
    const stores = storesIn(group, usage).flatMap((store) => placed(store, scope, classifier) ?? []);
    const home = stores.find((store) => isRegular(store, classifier));
    const last = parts[parts.length - 1];
    if (home && last.home && !hasSameOwners(last.home, home, scope, classifier)) parts.push({ body: [...group], home });
    else {
      last.body.push(...group);
      last.home ??= home;
    }
  }
  return parts.map(({ body }) => ({ ...nest, body }));
}
