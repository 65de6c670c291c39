import { readFileSync } from "node:fs";
import { explain } from "hpfc";
import { expect, test } from "vitest";

test("a reduction over no mapped array is dealt out, unless it is repeated and may be short, or fills an array", async () => {
  const text = readFileSync(new URL("../../fixtures/hpf/reductions-without-arrays.hpf", import.meta.url), "utf8");
  const { explanation } = await explain({ name: "program.hpf", text }, { nodes: 3 });
  const dealtOut = explanation.statements.filter(({ reduces }) => reduces);
  expect(dealtOut.map(({ line }) => line)).toEqual([13, 25, 39, 50, 54]);
  expect(dealtOut[0].iterations).toEqual([13334, 13334, 13332]);
});
