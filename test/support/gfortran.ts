// gfortran as the oracle, for the tests that ask it afresh instead of storing its answers.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type TestContext, test } from "vitest";
import { type Finished, scratchFolder, start } from "./cli.ts";
import { need } from "./transports.ts";

const isInstalled = spawnSync("gfortran", ["--version"]).status === 0;

/** A test that is skipped, visibly, where there is no gfortran. Under CI that is a failure. */
export function testWithGfortran(name: string, body: (context: TestContext) => unknown): void {
  test(name, async (context) => {
    need(context, isInstalled, "gfortran");
    await body(context);
  });
}

/** Compiles and runs a program. A program that gfortran refuses fails the test. */
export async function runWithGfortran(source: string, { input = "", form = "free" } = {}): Promise<Finished> {
  const name = form === "free" ? "program.f90" : "program.f";
  const cwd = scratchFolder({ [name]: source });
  const compiled = await start("gfortran", [name, "-o", "program"], { cwd }).finished;
  if (compiled.status !== 0) throw new Error(`gfortran refused the program:\n${compiled.stderr}`);
  const { child, finished } = start(join(cwd, "program"), [], { cwd });
  child.stdin.end(input);
  return finished;
}
