// npm run fuzz -- --seed S --count N
import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { Comparison, caseOf } from "./compare.ts";
import type { Setting } from "./outcome.ts";

const PROGRESS_INTERVAL = 100;

export async function fuzz(): Promise<number> {
  const { seed, count, shrink, print, folder, checked } = new Command("npm run fuzz --")
    .description("Compare generated programs with gfortran.")
    .option("--seed <number>", "the seed of the first program; the others follow it", wholeNumber, 1)
    .option("--count <number>", "how many programs", wholeNumber, 100)
    .option("--folder <path>", "where to write the programs that fail", join(tmpdir(), "hpfc-fuzz"))
    .option("--no-shrink", "write them as they were generated")
    .option("--checked", "run them with --checked, which must find no fault")
    .option("--print", "print the first program, and run nothing")
    .parse()
    .opts();
  if (print) {
    console.log(caseOf(seed).draft.source());
    return 0;
  }
  const comparison = new Comparison();
  const counts = { agrees: 0, differs: 0, unjudged: 0 };
  const summary = (): string =>
    `${counts.agrees} agree, ${counts.differs} differ, and gfortran failed on ${counts.unjudged}`;
  const seeds = Array.from({ length: count }, (_, n) => seed + n);
  for await (const [each, verdict] of comparison.judge(seeds, checked)) {
    if (each.seed > seed && (each.seed - seed) % PROGRESS_INTERVAL === 0) console.log(`so far: ${summary()}`);
    counts[verdict.kind]++;
    if (verdict.kind === "unjudged") console.log(`seed ${each.seed}: gfortran failed: ${errorIn(verdict.reason)}`);
    if (verdict.kind !== "differs") continue;
    const file = join(folder, `${each.seed}.f90`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, shrink ? await comparison.shrink(each, verdict.reason) : each.draft.source());
    console.log(`seed ${each.seed}: ${verdict.reason}\n  hpfc run ${file} ${flagsFor(each.setting)}`);
  }
  console.log(summary());
  return counts.differs > 0 || counts.agrees === 0 ? 1 : 0;
}

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("Give a whole number of at most nine digits.");
  return Number(text);
}

function errorIn(messages: string): string {
  return /^.*(error|signal).*$/im.exec(messages)?.[0] ?? messages.trim();
}

function flagsFor({ nodes, kernels, reductions, scramble, checked }: Setting): string {
  const scrambling = scramble === undefined ? "" : ` --scramble ${scramble}`;
  return `-n ${nodes} --kernels ${kernels} --reductions ${reductions}${scrambling}${checked ? " --checked" : ""}`;
}
