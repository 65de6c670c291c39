// The loops and guards around the statements of an idiom.
import { type Draft, optional } from "../../draft.ts";
import { type Index, number, type Scope } from "../scope.ts";
import { type Field, source } from "./field.ts";

export function controls({ low, high }: Index, scope: Scope, backwards = scope.dice.chance(0.12)): Draft[] {
  const ends = [number(low, scope), number(high, scope)];
  return backwards ? [...ends.toReversed(), "-1"] : ends;
}

export function loop({ name }: Pick<Index, "name">, parts: readonly Draft[], body: Draft): Draft {
  return `do ${name} = ${parts.join(", ")}\n${body}end do\n`;
}

export interface Clauses {
  readonly fresh: readonly string[];
  readonly reduced?: string;
}

/** The first axis is innermost, as a rule. With `clauses`, the outermost loop is INDEPENDENT. */
export function nest(axes: readonly Index[], body: Draft, scope: Scope, clauses?: Clauses): Draft {
  const order = scope.dice.chance(0.85) ? axes : scope.dice.shuffled(axes);
  const loops = order.reduce((within, axis) => loop(axis, controls(axis, scope), within), body);
  if (!clauses || axes.length === 0) return loops;
  const fresh = [...order.slice(0, -1).map(({ name }) => name), ...clauses.fresh];
  const reduction = clauses.reduced ? `, reduction(${clauses.reduced})` : "";
  return optional(`!hpf$ independent${fresh.length > 0 ? `, new(${fresh})` : ""}${reduction}\n`) + loops;
}

/** Either the loops are INDEPENDENT and the variables NEW, or their last values may be printed. */
export function withPrivates(field: Field, body: Draft, fresh: readonly string[], axes = field.axes): Draft {
  const { inner } = field;
  if (inner.dice.chance(0.5)) return nest(axes, body, inner, { fresh });
  const shown = fresh.filter(() => inner.dice.chance(0.3));
  const before = shown.map((name) => `${name} = 0\n`).join("");
  return before + nest(axes, body, inner) + shown.map((name) => optional(`print *, int(${name})\n`)).join("");
}

export function forallOver({ axes, inner }: Field, statement: Draft, mask: Draft = ""): Draft {
  return `forall (${axes.map((axis) => `${axis.name}=${controls(axis, inner).join(":")}`)}${mask}) ${statement}`;
}

export function sometimesGuarded(field: Field, statement: Draft): Draft {
  const test = `if (${source(field)} > 2) `;
  return (field.inner.dice.chance(0.2) ? optional(test) : "") + statement;
}
