// One seed gives one program, and the setting in which its output is compared with gfortran's.
import { Dice } from "../../src/mapping/dice.ts";
import { ParsedDraft } from "./draft.ts";
import { generate } from "./generator/program.ts";
import { Oracle } from "./oracle.ts";
import { type Outcome, outcomeOf, type Setting } from "./outcome.ts";
import { shrink } from "./shrink.ts";

export interface Case {
  readonly seed: number;
  readonly draft: ParsedDraft;
  readonly setting: Setting;
}

export type Verdict =
  | { readonly kind: "agrees" }
  /** gfortran gave no output to compare with. */
  | { readonly kind: "unjudged"; readonly reason: string }
  | { readonly kind: "differs"; readonly reason: string };

const PROGRAMS_PER_COMPILATION = 20;
const WRONG_OUTPUT = "the output differs";

export function caseOf(seed: number): Case {
  const dice = new Dice(~seed);
  const setting: Setting = {
    nodes: dice.pick([1, 2, 2, 3, 3, 4, 4, 5, 6, 7]),
    kernels: dice.chance(0.7) ? "simd" : "plain",
    scramble: dice.chance(0.25) ? seed : undefined,
    reductions: dice.chance(0.2) ? "ordered" : "fast",
  };
  return { seed, draft: new ParsedDraft(generate(seed)), setting };
}

export class Comparison {
  private readonly oracle = new Oracle();

  async *judge(seeds: readonly number[], checked = false): AsyncGenerator<[Case, Verdict]> {
    for (let start = 0; start < seeds.length; start += PROGRAMS_PER_COMPILATION) {
      const cases = seeds
        .slice(start, start + PROGRAMS_PER_COMPILATION)
        .map(caseOf)
        .map((each) => ({ ...each, setting: { ...each.setting, checked } }));
      const sources = cases.map(({ draft }) => draft.source());
      for (const [n, answer] of this.oracle.answers(sources).entries()) {
        if ("refusal" in answer) yield [cases[n], { kind: "unjudged", reason: answer.refusal }];
        else yield [cases[n], verdictOn(await outcomeOf(sources[n], cases[n].setting), answer.output)];
      }
    }
  }

  /** A small program that fails in the same way. */
  shrink({ draft, setting }: Case, reason: string): Promise<string> {
    const gist = (text: string): string => text.replaceAll(/-?\d+/g, "");
    return shrink(draft, async (source) => {
      const outcome = await outcomeOf(source, setting);
      if (!reason.startsWith(WRONG_OUTPUT)) return "failure" in outcome && gist(outcome.failure) === gist(reason);
      if ("failure" in outcome) return false;
      const [answer] = this.oracle.answers([source]);
      return "output" in answer && answer.output !== outcome.output;
    });
  }
}

function verdictOn(outcome: Outcome, expected: string): Verdict {
  if ("failure" in outcome) return { kind: "differs", reason: outcome.failure };
  if (outcome.output === expected) return { kind: "agrees" };
  const lines = expected.split("\n");
  const line = outcome.output.split("\n").findIndex((text, n) => text !== lines[n]);
  return { kind: "differs", reason: `${WRONG_OUTPUT} on line ${line + 1}` };
}
