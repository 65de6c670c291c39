// Has Babel print one statement, or the heading of one, on a single line.
import { generate } from "@babel/generator";
import * as t from "@babel/types";

/** What could end a line, or hide what follows from a reader. */
export const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Stands for the body of an arrow function. No string holds it, since it is invisible. */
const BODY = "\u0001";

/** No node has a line to retain. But so Babel keeps the parentheses around a lone parameter. */
const OPTIONS = { concise: true, retainLines: true };

const REQUOTED = new Map([
  ['\\"', '"'],
  ["'", "\\'"],
]);

export interface Code {
  /** Each but the last ends in `{`, and the body with its number goes on from there. */
  readonly pieces: readonly string[];
  readonly bodies: readonly t.BlockStatement[];
}

/** It takes the node apart, so a node is printed only once. */
export function codeOf(node: t.Node): Code {
  const bodies: t.BlockStatement[] = [];
  t.traverseFast(node, (part) => {
    if (part.type === "StringLiteral") spell(part);
    if (part.type !== "ArrowFunctionExpression" || part.body.type !== "BlockStatement") return;
    part.body = { type: "Identifier", name: `{${BODY}${bodies.push(part.body) - 1}${BODY}}` };
  });
  const { code } = generate(node, OPTIONS);
  const parts = code.trimEnd().split(BODY);
  return {
    pieces: parts.filter((_, n) => n % 2 === 0),
    bodies: parts.filter((_, n) => n % 2 === 1).map((number) => bodies[Number(number)]),
  };
}

export function escaped(character: string): string {
  return `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
}

/** Babel would escape every letter outside ASCII, and every double quote. */
function spell(literal: t.StringLiteral): void {
  const { value } = literal;
  const double = JSON.stringify(value);
  const single = `'${double.slice(1, -1).replace(/\\.|'/g, (part) => REQUOTED.get(part) ?? part)}'`;
  const raw = (single.length < double.length ? single : double).replace(INVISIBLE, escaped);
  literal.extra = { raw, rawValue: value };
}
