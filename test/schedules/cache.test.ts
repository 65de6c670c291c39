import { expect, test } from "vitest";
import { ScheduleCache } from "../../runtime/dad/cache.ts";

/** How many schedules each round of a cycle of keys builds. */
function buildsPerRound(period: number, rounds: number): number[] {
  const cache = new ScheduleCache();
  return Array.from({ length: rounds }, () => {
    let builds = 0;
    for (let k = 0; k < period; k++) {
      const found = cache.find(["plan", k], () => {
        builds++;
        return k;
      });
      expect(found).toBe(k);
    }
    return builds;
  });
}

test("a short cycle is built once", () => {
  expect(buildsPerRound(24, 3)).toEqual([24, 0, 0]);
});

test.each([31, 190, 500])("a cycle of %i keys comes to be kept", (period) => {
  expect(buildsPerRound(period, 7).at(-1)).toBe(0);
});

test("a cycle that is too long is not kept", () => {
  expect(buildsPerRound(600, 4).at(-1)).toBe(600);
});

test("a statement that has long met nothing twice keeps little, and recovers when a cycle comes", () => {
  const cache = new ScheduleCache();
  let builds = 0;
  const meet = (k) => cache.find(["plan", k], () => builds++);
  for (let k = 0; k < 2000; k++) meet(k);
  meet(1998);
  expect(builds).toBe(2001);
  for (let k = 0; k < 600; k++) meet(-(k % 3));
  builds = 0;
  for (let k = 0; k < 9; k++) meet(-(k % 3));
  expect(builds).toBe(0);
});
