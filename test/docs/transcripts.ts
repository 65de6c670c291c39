// What a page tells its reader to type, and what it says will be printed. docs/contributing.md gives the convention.
import type { Token } from "marked";

export type Step =
  | { readonly kind: "file"; readonly name: string; readonly text: string }
  | { readonly kind: "command"; readonly command: string; readonly claim?: string };

const ELISION = "...";
const NAMES_A_PROGRAM = /^hpfc \w+ (--\w+ )?\S+\.(hpf|f|f90|ts)( |$)/;

export function stepsOf(token: Token): Step[] {
  if (token.type === "codespan") return NAMES_A_PROGRAM.test(token.text) ? commandsIn(token.text) : [];
  if (token.type !== "code") return [];
  const { lang = "", text } = token;
  const name = /title="(.+)"/.exec(lang)?.[1];
  if (name) return [{ kind: "file", name, text: `${text}\n` }];
  if (lang === "console") return transcript(text);
  if (/^\$ /m.test(text) || /^(bash|shell|zsh)/.test(lang)) throw new Error(`mark this as console or sh:\n${text}`);
  if (lang !== "sh") return [];
  return text.startsWith("#!") ? [{ kind: "command", command: text }] : commandsIn(text);
}

/** Those joined by && are taken singly, so that skipping one does not skip the other. */
function commandsIn(text: string): Step[] {
  const commands = text.replace(/\s+# .*/g, "").split(/\n| && /);
  return commands.filter((command) => command !== "").map((command) => ({ kind: "command", command }));
}

function transcript(text: string): Step[] {
  const [before, ...parts] = text.split(/^\$ /m);
  if (before !== "") throw new Error(`a console block must start with a command:\n${text}`);
  return parts.map((part) => {
    const [command, ...claim] = part.split("\n");
    return { kind: "command", command, claim: claim.join("\n") };
  });
}

/** `...` alone stands for any number of lines, and within a line for any text. Blanks count only as gaps. */
export function matchesClaim(output: string, claim: string): boolean {
  const lines = linesOf(output);
  let positions = [0];
  for (const claimed of linesOf(claim)) {
    const pattern = new RegExp(`^${claimed.split(ELISION).map(escaped).join(".*")}$`);
    positions =
      claimed === ELISION
        ? [...lines.keys(), lines.length].filter((at) => at >= (positions[0] ?? Number.POSITIVE_INFINITY))
        : positions.filter((at) => at < lines.length && pattern.test(lines[at])).map((at) => at + 1);
  }
  return positions.includes(lines.length);
}

function linesOf(text: string): string[] {
  const lines = text.trim() === "" ? [] : text.trim().split("\n");
  return lines.map((line) => line.trim().replace(/\s+/g, " "));
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
