// How two texts differ, in a form that fits a screen.
import { structuredPatch } from "diff";
import { counted } from "../explain/words.ts";

export interface Labelled {
  readonly label: string;
  readonly text: string;
}

const MOST_LINES = 40;
const MOST_COLUMNS = 300;
/** Finding the shortest diff takes time in the square of its length. */
const MOST_EDITS = 1000;

export function difference(expected: Labelled, actual: Labelled): string {
  const lines = unifiedDiff(expected.text, actual.text) ?? firstDifference(expected.text, actual.text);
  const shown = lines.slice(0, MOST_LINES).map(legible);
  const rest = lines.length > MOST_LINES ? [`... and ${counted(lines.length - MOST_LINES, "more line")}`] : [];
  return [`--- ${expected.label}`, `+++ ${actual.label}`, ...shown, ...rest].join("\n");
}

function unifiedDiff(expected: string, actual: string): string[] | undefined {
  const patch = structuredPatch("", "", expected, actual, "", "", { context: 2, maxEditLength: MOST_EDITS });
  return patch?.hunks.flatMap(({ oldStart, lines }) => [`@@ line ${oldStart}`, ...lines]);
}

function firstDifference(expected: string, actual: string): string[] {
  const [before, after] = [expected.split("\n"), actual.split("\n")];
  const index = before.findIndex((line, i) => line !== after[i]);
  const start = index < 0 ? before.length : index;
  const excerpt = (sign: string, lines: string[]) => lines.slice(start, start + 5).map((line) => sign + line);
  return [`@@ line ${start + 1}`, ...excerpt("-", before), ...excerpt("+", after), "... and many more lines"];
}

/** Blanks at the end of a changed line would be invisible. */
function legible(line: string): string {
  if (line.length > MOST_COLUMNS) return `${line.slice(0, MOST_COLUMNS)}...`;
  return /^[-+]/.test(line) ? line.replace(/ +$/, (blanks) => "·".repeat(blanks.length)) : line;
}
