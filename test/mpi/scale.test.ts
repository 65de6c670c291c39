// What a node does for a schedule must not grow with the machine. Work is counted, by V8's own counters of
// how often each function and each block in it runs.
import { Session } from "node:inspector/promises";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { buildSync } from "esbuild";
import { afterAll, expect, test } from "vitest";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
afterAll(() => session.disconnect());

const SCRIPT = "one-node-of-many";
const entryPoints = [fileURLToPath(new URL("scale-node.ts", import.meta.url))];
const { text } = buildSync({ entryPoints, bundle: true, globalName: "tasks", write: false }).outputFiles[0];
const tasks = runInThisContext(`(() => { ${text}; return tasks; })()`, { filename: SCRIPT });

async function workOf(action) {
  await session.post("Profiler.takePreciseCoverage");
  action();
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const { functions } = result.find(({ url }) => url === SCRIPT);
  return functions.flatMap(({ ranges }) => ranges).reduce((total, { count }) => total + count, 0);
}

test.each([
  ["a line", [16], [4096], 2],
  ["a square", [4, 4], [64, 64], 4],
])("a halo on %s costs a node the same at 4,096 nodes as at 16", async (_, few, many, neighbours) => {
  const [small, large] = [few, many].map((shape) => tasks.innerNode(shape));
  const work = [await workOf(small.buildHalo), await workOf(large.buildHalo)];
  expect([small.sentTo.length, large.sentTo.length]).toEqual([neighbours, neighbours]);
  expect(work[0]).toBeGreaterThan(100);
  expect(work[1]).toBe(work[0]);
});

test("a broadcast and a reduction take a number of steps that is logarithmic", () => {
  // The root is the busiest: it meets one node on each of the tree's 12 levels. A reduction meets all but the last twice.
  expect(tasks.stepsOfRoot(4096)).toEqual({ broadcast: 12, reduction: 23 });
});
