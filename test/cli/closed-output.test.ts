import { expect, test } from "vitest";
import { HPFC, scratchFolder, start } from "../support/cli.ts";
import { need } from "../support/transports.ts";

const hasKoffi = await import("koffi").then(
  () => true,
  () => false,
);

test.runIf(process.platform === "linux")("a closed pipe ends a program that only computes", async (context) => {
  need(context, hasKoffi, "the optional package koffi");
  const cwd = scratchFolder({ "p.f90": "print *, 'start'\ndo\nx = x + 1\nend do\nend\n" });
  const pipeline = '"$0" "$1" run p.f90 -n 2 | head -1; exit "$PIPESTATUS"';
  const { finished } = start("bash", ["-c", pipeline, process.execPath, HPFC], { cwd });
  expect(await finished).toEqual({ status: 141, stdout: " start\n", stderr: "" });
});
