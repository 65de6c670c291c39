// The elements that a loop touches and those that move, as sections that a picture can show.

import type { Layout } from "../../runtime/dad/layout.ts";
import { pack } from "../../runtime/dad/packing.ts";
import { type Box, combinations, intersectSets } from "../../runtime/index/box.ts";
import { countersBelow, type Triplet, valuesAt } from "../../runtime/index/triplet.ts";
import { type Read, suppliersOf, supply } from "../../runtime/schedules/cargo.ts";
import type { Footprint } from "../../runtime/schedules/footprint.ts";
import type { Access } from "../analysis/access.ts";
import { arrayOf } from "../analysis/access.ts";
import { footprints } from "../analysis/counts.ts";
import type { StatementAnalysis } from "../analysis/index.ts";
import type { LoopAnalysis } from "../analysis/loops.ts";
import { spell } from "../semantics/spell.ts";
import type { Variable } from "../semantics/tree/index.ts";
import { rootOf } from "../semantics/walk.ts";
import type { Move, Panel, Scene, Section } from "./model.ts";
import type { Subject } from "./subject.ts";
import { largest } from "./words.ts";

const MOST_RUNS = 64;
/** Beyond this, a picture of every move would be a tangle. */
const MOST_NODES_WITH_MOVES = 16;

/** The loop that moves the most, and then the arrays that the statement hands over whole. */
export function sceneOf({ loops, movements }: StatementAnalysis, subject: Subject): Scene | undefined {
  const busiest = loops.findLast((loop) => remoteCount(loop) === largest(loops.map(remoteCount)));
  const { panels, moves } = busiest ? sceneOfLoop(busiest, subject) : { panels: [], moves: [] };
  const all = [...panels];
  for (const { reference } of movements) {
    const array = subject.positionOf(rootOf(reference) as Variable);
    if (all.every((panel) => panel.array !== array)) all.push({ array, role: "used", references: [spell(reference)] });
  }
  return all.length > 0 ? { panels: all, moves } : undefined;
}

function remoteCount({ accesses }: LoopAnalysis): number {
  return accesses.filter(({ verdict }) => verdict !== "none").length;
}

function sceneOfLoop(loop: LoopAnalysis, subject: Subject): Scene {
  const { concrete } = subject;
  const { home, accesses } = loop;
  const panel = (role: Panel["role"], members: readonly Access[]): Panel => ({
    array: subject.positionOf(arrayOf(members[0])),
    role,
    references: members.map(({ reference }) => spell(reference)),
    touched: concrete.attempt(() => footprints(loop, members, concrete).reads.flatMap(touchedBy)),
  });
  const groups = [...new Set(accesses.map(arrayOf))].map((array) => accesses.filter((each) => arrayOf(each) === array));
  const homes = home ? [panel("home", [home])] : [];
  const nodes = concrete.nodes ?? Number.POSITIVE_INFINITY;
  const moves = groups.flatMap((group, n) => {
    if (nodes > MOST_NODES_WITH_MOVES || loop.obstacle) return [];
    const remote = group.filter(({ verdict }) => verdict !== "none");
    const found = concrete.attempt(() => {
      const stored = subject.storedLayout(arrayOf(group[0]));
      return footprints(loop, remote, concrete).reads.flatMap((read) => movesOf(read, stored, nodes));
    });
    return (found ?? []).map((move) => ({ panel: homes.length + n, ...move }));
  });
  return { panels: [...homes, ...groups.map((group) => panel("read", group))], moves };
}

function touchedBy({ footprint }: Read): Section[] {
  return sectionsOf(footprint, footprint.touchedBy(footprint.loop.map(({ count }) => [countersBelow(count)])));
}

function movesOf(read: Read, stored: Layout, nodes: number): Omit<Move, "panel">[] {
  const { home, footprint } = read;
  return Array.from({ length: nodes }, (_, to) => {
    const ours = home.iterationsOn(to);
    if (!ours) return [];
    const ghost = hasRoom(stored, to, sectionsOf(footprint, footprint.touchedBy(ours)));
    return suppliersOf([read], to).flatMap((from) => {
      const [box, theirs] = [supply(read, from, to), footprint.iterationsOn(from)];
      if (!box || !theirs) return [];
      const both = ours.map((set, index) => intersectSets(set, theirs[index]));
      return [
        { from, to, elements: sectionsOf(footprint, box), readers: sectionsOf(home, home.touchedBy(both)), ghost },
      ];
    });
  }).flat();
}

/** Whether a node's share and its ghost cells take in all the sections. */
function hasRoom({ group, ranges }: Layout, node: number, sections: readonly Section[]): boolean {
  const coordinates = group.coordinatesOf(node);
  if (!coordinates) return false;
  return ranges.every((range, n) => {
    const { distribution } = range;
    if (!distribution) return true;
    const packing = pack(range, distribution, coordinates[group.dimensions.indexOf(distribution.dimension)]);
    const fits = (run: Triplet): boolean => packing.isRun(range.cellsOf({ ...run, first: run.first - range.lower }));
    return sections.every((section) => section[n].every(fits));
  });
}

/** A diagonal is no section, so it becomes one for each of its first elements. */
function sectionsOf({ axes, layout }: Footprint, box: Box): Section[] {
  if (box.some((runs) => runs.length === 0)) return [];
  const choices = axes.map(({ legs }, n) =>
    legs.length === 1 ? [box[n].slice(0, MOST_RUNS)] : box[n].flatMap(singly).slice(0, MOST_RUNS),
  );
  return combinations(choices)
    .slice(0, MOST_RUNS)
    .map((chosen) => {
      const section: Triplet[][] = [];
      axes.forEach(({ legs }, n) => {
        for (const { dimension, elements } of legs) {
          const subscripts = { ...elements, first: elements.first + layout.ranges[dimension].lower };
          section[dimension] = chosen[n].map((run) => valuesAt(subscripts, run));
        }
      });
      return section;
    });
}

function singly({ first, step, count }: Triplet): Triplet[][] {
  return Array.from({ length: Math.min(count, MOST_RUNS) }, (_, k) => [{ first: first + step * k, step: 1, count: 1 }]);
}
