// Results as text for people.
import { counted } from "../explain/words.ts";
import type { SnapshotState, TestFailure, TestResult } from "./types.ts";

export interface TimedResult extends TestResult {
  readonly seconds: number;
}

export function renderFailures(failures: readonly TestFailure[]): string {
  const parts = failures.flatMap(({ summary, detail, command }, i) => [
    summary,
    ...(detail === "" ? [] : [indented(detail)]),
    ...(failures[i + 1]?.command === command ? [] : [`repeat with: ${command}`]),
  ]);
  return printable(parts.join("\n"));
}

/** `position` counts from 1. */
export function renderResult(
  { name, ok, report, snapshots, seconds }: TimedResult,
  position: number,
  total: number,
): string {
  const progress = `[${String(position).padStart(String(total).length)}/${total}]`;
  const change = snapshots === "written" ? ", snapshots written" : snapshots === "removed" ? ", orphan removed" : "";
  const heading = `${progress} ${ok ? "ok  " : "FAIL"} ${printable(name)} (${Math.round(seconds * 1000)} ms${change})\n`;
  return ok ? heading : `${heading}${indented(report)}\n\n`;
}

export function renderSummary(results: readonly TimedResult[]): string {
  const failed = results.filter(({ ok }) => !ok);
  const inState = (state: SnapshotState): number => results.filter(({ snapshots }) => snapshots === state).length;
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const lines = [
    "",
    ...failed.map(({ name, failures }) => `FAIL ${name}: ${failures[0].summary}`),
    ...(inState("absent") > 0
      ? [`No snapshots yet for ${counted(inState("absent"), "program")}; --update writes them.`]
      : []),
    ...(inState("written") > 0 ? [`Wrote the snapshots of ${counted(inState("written"), "program")}.`] : []),
    `${results.length - failed.length} passed, ${failed.length} failed in ${seconds.toFixed(1)} s`,
  ];
  return `${printable(lines.join("\n"))}\n`;
}

/** What a program prints must not steer the terminal. Control characters become their pictures. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\uFFFE\uFFFF]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\uFFFD";
  });
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "    ");
}
