// What the built package makes of a program. Its threads are used again and again.
import { run } from "hpfc";

export interface Setting {
  readonly nodes: number;
  readonly kernels: "simd" | "plain";
  readonly reductions: "fast" | "ordered";
  readonly scramble?: number;
  readonly checked?: boolean;
}

export type Outcome = { readonly output: string } | { readonly failure: string };

const HANG_MS = 60_000;

export async function outcomeOf(text: string, setting: Setting): Promise<Outcome> {
  try {
    const signal = AbortSignal.timeout(HANG_MS);
    const { ok, outcome, stdout, diagnostics } = await run({ text, name: "generated.f90" }, { ...setting, signal });
    const error = diagnostics.find(({ severity }) => severity === "error");
    return ok ? { output: stdout } : { failure: `${outcome}: ${error?.message ?? "it did not end"}` };
  } catch (error) {
    return { failure: `the compiler threw ${(error as Error).stack?.split("\n", 2).join("")}` };
  }
}
