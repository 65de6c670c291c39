// The HPspmd layer against enumeration, on random mappings. The cases are in programs/.
import { expect } from "vitest";
import { THREADS, testWith } from "../support/transports.ts";
import { ON_OPEN_MPI, ON_THREADS, PROGRAMS, runIn } from "./support.ts";

const CASES = 23;

for (const setting of [...ON_THREADS, ON_OPEN_MPI]) {
  const rounds = setting.transport === THREADS ? 30 : 4;
  // The cases keep every rule, so checking must find nothing.
  const flags = setting.nodes === 4 ? [] : ["--checked"];
  testWith(setting.transport.tools, `every case holds ${setting.where} ${flags}`, async () => {
    const { status, stdout, stderr } = await runIn(PROGRAMS, setting, "cases.ts", ...flags, "--", `${rounds}`);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout.match(new RegExp(`: ${rounds} rounds\n`, "g"))).toHaveLength(CASES);
  });
}
