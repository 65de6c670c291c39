// Stencils that store into what they read: by colours, at staggered offsets, by time levels, or all at once.
import { type Draft, optional } from "../../draft.ts";
import { number, plus, upperOf, withIndex } from "../scope.ts";
import { at, combined, type Field, interior, nearby, several, source } from "./field.ts";
import { forallOver, loop, nest, sometimesGuarded, withPrivates } from "./nests.ts";

export function redBlack(field: Field): Draft {
  const { target, conforming, axes, inner } = field;
  const { dice } = inner;
  const [, index] = withIndex(inner, 0, 1);
  const colour = dice.chance(0.6) ? index.name : `(${number(dice.between(0, 1), inner)})`;
  const parity = (terms: readonly Draft[]): Draft => {
    const sum = terms.join(dice.chance(0.15) ? "-" : "+");
    return dice.pick([`mod(${sum},2)`, `mod(${sum},2)`, `modulo(${sum},2)`, `iand(${sum},1)`]);
  };
  const names = axes.map(({ name }) => name);
  const shifts = several(field, 3, () => nearby(field));
  const update = `${at(field, target)} = ${combined(field, [...shifts.map((each) => at(field, target, each)), source(field)])}\n`;
  const readsOwnColour = shifts.some((each) => each.reduce((a, b) => a + b) % 2 === 0);
  const clauses = (...fresh: string[]) => (readsOwnColour || dice.chance(0.4) ? undefined : { fresh });
  const test = `${parity(names)} ${dice.pick(["==", "==", "/="])} ${colour}`;
  // MOD may be -1.
  const first = `${axes[0].low + 1}${dice.pick(["+", "+", "-"])}${parity([...names.slice(1), colour])}`;
  const row = loop(axes[0], [first, number(axes[0].high, inner), "2"], update);
  // Where MOD changes its sign, `/= 1` holds for both colours.
  const tested = test.includes("/=") ? undefined : clauses();
  const forms = [
    nest(axes.slice(1), row, inner, clauses(names[0])),
    nest(axes.slice(1), row, inner, clauses(names[0])),
    nest(axes, `if (${test}) ${update}`, inner, tested),
    nest(axes, `if (.not. (${test})) cycle\n${update}`, inner, tested),
  ];
  const red = conforming.find(({ type, readOnly }) => type.startsWith("logical") && !readOnly);
  if (red) {
    const paint = forallOver(field, `${at(field, red)} = ${test}\n`);
    const value = combined(
      field,
      shifts.map((each) => interior(field, target, each)),
    );
    forms.push(paint + nest(axes, `if (${at(field, red)}) ${update}`, inner, tested));
    forms.push(`${paint}where (${interior(field, red)}) ${interior(field, target)} = ${value}\n`);
  }
  return colour === index.name ? loop(index, ["0", "1"], dice.pick(forms)) : dice.pick(forms);
}

/** Each array is stored at an offset of its own, and as a rule is read only there. */
export function staggered(field: Field): Draft {
  const { target, others, axes, inner, total } = field;
  const { dice } = inner;
  const stored = [target, ...others.filter(({ readOnly }) => !readOnly).slice(0, dice.between(1, 2))];
  const elements = stored.map((array) => at(field, array, dice.chance(0.3) ? {} : nearby(field)));
  const unstored = { ...field, others: others.filter((each) => !stored.includes(each)) };
  const depends = dice.chance(0.2);
  const term = (): Draft =>
    dice.chance(0.5) ? source(depends ? field : unstored, nearby(field)) : dice.pick(elements);
  const shared = dice.chance(0.3) ? [total] : [];
  const statements = elements.map((element) => {
    const terms = [...several(field, 3, term), ...shared.filter(() => dice.chance(0.6))];
    return optional(sometimesGuarded(unstored, `${element} = ${combined(field, terms)}\n`));
  });
  const body = shared.map((name) => `${name} = ${term()}\n`).join("") + statements.join("");
  return depends ? nest(axes, body, inner) : withPrivates(field, body, shared);
}

/** Two time levels in one array. In some steps they are the same. */
export function planes(field: Field): Draft {
  const { target, axes, inner } = field;
  const { dice } = inner;
  const n = dice.pick([axes.length - 1, axes.length - 1, 0]);
  const { lower, extent } = target.dimensions[n];
  const level = (scale: number): Draft =>
    plus(`modulo(${scale}*${axes[n].name}+n${dice.between(0, 1)},${Math.min(extent, dice.between(2, 3))})`, lower);
  const terms = several(field, 4, () => at(field, target, { ...nearby(field), [n]: ["now"] }));
  const update = sometimesGuarded(
    { ...field, others: [] },
    `${at(field, target, { [n]: ["next"] })} = ${combined(field, terms)}\n`,
  );
  return loop(
    axes[n],
    ["1", "3"],
    `now = ${level(1)}\nnext = ${level(dice.between(1, 2))}\n${nest(axes.toSpliced(n, 1), update, inner)}`,
  );
}

/** A statement that reads what it overwrites: neighbours, or a line that all iterations share. */
export function inPlace(field: Field): Draft {
  const { target, axes, inner } = field;
  const { dice } = inner;
  const { name, dimensions } = target;
  const line = (n: number): Draft =>
    at(field, target, { [n]: [number(dice.between(dimensions[n].lower, upperOf(dimensions[n])), inner)] });
  const section = (): Draft => interior(field, target, nearby(field));
  const shifted = (): Draft =>
    `${dice.pick(["cshift", "cshift", "eoshift"])}(${name},${dice.pick([1, -1, 2])},dim=${dice.between(1, axes.length)})`;
  const element = (): Draft =>
    dice.chance(0.3) ? line(dice.between(0, axes.length - 1)) : at(field, target, nearby(field));
  const [stored, term] = dice.pick([
    [interior(field, target), section],
    [name, shifted],
    [at(field, target), element],
  ] as const);
  const statement = `${stored} = ${combined(field, several(field, 4, term))}\n`;
  const mask = dice.chance(0.35) ? `${dice.chance(0.5) ? stored : term()} > 0` : "";
  if (term === element) return forallOver(field, statement, mask && optional(`,${mask}`));
  return (mask && optional(`where (${mask}) `)) + statement;
}
