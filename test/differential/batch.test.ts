import { expect, test } from "vitest";
import { compile } from "../../src/compile.ts";
import { PASSES } from "../../src/optimize/passes.ts";
import { testWithGfortran } from "../support/gfortran.ts";
import { Comparison, caseOf } from "./compare.ts";
import { optional, ParsedDraft } from "./draft.ts";
import { shrink } from "./shrink.ts";

const SEEDS = Array.from({ length: 60 }, (_, n) => n + 1);

testWithGfortran("generated programs print what gfortran prints", async () => {
  const verdicts = [];
  for await (const [{ seed }, verdict] of new Comparison().judge(SEEDS)) verdicts.push({ seed, ...verdict });
  const differing = verdicts.filter(({ kind }) => kind === "differs");
  expect(differing, "shrink one with: npm run fuzz -- --count 1 --seed SEED").toEqual([]);
  expect(verdicts.filter(({ kind }) => kind === "agrees").length).toBeGreaterThan(0.9 * SEEDS.length);
});

test("a seed decides its program and its setting", () => {
  const [first, again, other] = [5, 5, 6].map(caseOf);
  expect(again.draft.source()).toBe(first.draft.source());
  expect(again.setting).toEqual(first.setting);
  expect(other.draft.source()).not.toBe(first.draft.source());
});

test("two hundred programs have every node count, and every kind of statement and directive", () => {
  const cases = Array.from({ length: 200 }, (_, seed) => caseOf(seed));
  expect(new Set(cases.map(({ setting }) => setting.nodes)).size).toBe(7);
  const text = cases.map(({ draft }) => draft.source()).join("");
  const words =
    "forall elsewhere independent new( reduction( inherit gen_block redistribute realign cshift call order=";
  expect(words.split(" ").filter((word) => !text.includes(word))).toEqual([]);
});

function compiled(seed: number, without = []) {
  const bytes = new TextEncoder().encode(caseOf(seed).draft.source());
  const { typescript, wasm } = compile([{ name: "generated.f90", bytes }], { without }).output;
  return typescript + Buffer.from(wasm ?? []).toString("base64");
}

test.each(Object.keys(PASSES))("the pass %s changes some program of the batch", (pass) => {
  expect(SEEDS.some((seed) => compiled(seed, [pass]) !== compiled(seed))).toBe(true);
});

test("shrinking keeps only what a failure needs", async () => {
  const draft = [
    optional("integer a\n", "", "a"),
    optional("integer b\n", "", "b"),
    optional("a = 1\n", "", "a"),
    optional(`b = ${optional("(2 + 3)", "2")} / ${optional("0", "1")}\n`),
    optional("print *, a\n"),
  ].join("");
  const fails = async (source: string) => source.includes("/ 0") && source.includes("integer b");
  expect(await shrink(new ParsedDraft(draft), fails)).toBe("integer b\nb = 2 / 0\n");
});
