// Loops that gather what they read into scalars, or into elements that other iterations reach too.
import { type Draft, optional } from "../../draft.ts";
import { bounded } from "../expressions.ts";
import { type ArrayVariable, type Index, isNumeric, number, plus, type Scope, type Type, withIndex } from "../scope.ts";
import { fromNumber } from "../types.ts";
import { at, type Field, nearby, type Position, several, source } from "./field.ts";
import { controls, loop, nest, sometimesGuarded } from "./nests.ts";

/** Loops that only read, and whose results depend on the order of their iterations. */
export function search(field: Field): Draft {
  const { target, axes, inner, total } = field;
  const { dice } = inner;
  const along = dice.pick(axes);
  const fixed = axes.map((axis) => (axis === along || dice.chance(0.3) ? 0 : [number(axis.low, inner)]));
  const [element, other] = [at(field, target, fixed), source(field, fixed)];
  const body = dice.pick([
    `if (abs(${element}) ${dice.pick([">", ">="])} ${total}) then\n${total} = abs(${element})\nnow = ${along.name}\nend if\n`,
    `if (${element} > ${other} .and. now < 0) now = ${along.name}\n`,
    `${total} = ${bounded(`3*${total} + ${element}`, target.type)}\n`,
    `if (${element} > ${total}) now = now + 1\n${total} = ${other}\n`,
    `f8 = f8 + ${element}*${other}\n`,
    `f8 = f8 + ${element}\nif (${other} > 0) ${total} = ${total} - ${other}\n`,
  ]);
  const loops = nest(
    axes.filter((_, n) => fixed[n] === 0),
    body,
    inner,
  );
  return `${total} = 1\nf8 = 2\nnow = -9\n${loops}print *, int(${total}), int(f8), now${dice.pick(["", optional(`, ${along.name}`)])}\n`;
}

/** A reduction into the target, at the elements that another array names. */
export function accumulation(field: Field): Draft | undefined {
  const { target, conforming, axes, inner } = field;
  const { dice } = inner;
  const slots = conforming.find(({ type }) => type.startsWith("integer")) ?? dice.pick(field.others);
  if (!slots) return undefined;
  const n = dice.between(0, axes.length - 1);
  const wrapped = (text: Draft, { lower, extent } = target.dimensions[n]): Draft =>
    plus(`modulo(int(${text}),${extent})`, lower);
  const isDirect = slots.type.startsWith("integer") && !slots.readOnly && dice.chance(0.7);
  const operator = dice.pick(["+", "+", "max", "min"]);
  const updates = several(field, 2, () => {
    const slot = at(field, slots, nearby(field));
    const rest = target.dimensions.map((each) => (dice.chance(0.3) ? [wrapped(`3*int(${slot})`, each)] : 0));
    const element = at(field, target, { ...rest, [n]: [isDirect ? slot : wrapped(slot)] });
    const term = source(field);
    const value = operator === "+" ? `${element} ${dice.pick(["+", "-"])} ${term}` : `${operator}(${element},${term})`;
    return optional(sometimesGuarded(field, `${element} = ${value}\n`));
  });
  const loops = nest(axes, updates.join(""), inner, dice.chance(0.8) ? { fresh: [], reduced: target.name } : undefined);
  const [, step] = withIndex(inner, 1, 2);
  const body = `${isDirect ? `${slots.name} = ${wrapped(slots.name)}\n` : ""}${loops}${target.name} = ${bounded(target.name, target.type)}\n`;
  return dice.chance(0.4) ? loop(step, ["1", "2"], body) : body;
}

/** Each pair of positions along one axis is visited once, and adds to both its members. */
export function pairForces(field: Field): Draft {
  const { target, others, conforming, axes, inner, total } = field;
  const { dice } = inner;
  const n = dice.chance(0.6) ? axes.length - 1 : dice.between(0, axes.length - 1);
  const first = axes[n];
  const [within, second] = withIndex(inner, first.low, first.high);
  const fixed = axes.map((axis) => (axis === first || dice.chance(0.8) ? 0 : [number(axis.low, inner)]));
  const member = ({ name }: Index, offset = 0): Position => ({ ...fixed, [n]: [plus(name, offset)] });
  const also = dice.chance(0.4) ? conforming.find(({ type, readOnly }) => !readOnly && isReducible(type)) : undefined;
  const reduced = also ? [target, also] : [target];
  const bodies = dice.pick(others.filter((each) => each !== also));
  const place = (index: Index): Draft => (bodies ? at(field, bodies, member(index)) : `mod(7*${index.name},23)`);
  const updates = reduced.flatMap((array) => {
    const update = someUpdate(array, fromNumber(total, array.type), inner);
    const offset = dice.pick([0, 0, 0, first.reach, -first.reach]);
    const members = dice.pick([[first, second], [first, second], [first, second], [second], [first]]);
    return members.map((index) => optional(update(at(field, array, member(index, offset)))));
  });
  const [low, high] = controls(first, inner, false);
  const partners = dice.pick([
    [plus(first.name, 1), high],
    [plus(first.name, 1), high],
    [low, plus(first.name, -1)],
    [high, first.name, "-1"],
    [plus(first.name, 1), `min(${high},${first.name}+3)`],
    [low, high, dice.pick(["1", "2"])],
  ]);
  const cutoff = dice.chance(0.3) ? optional(`if (abs(${total}) > 30) cycle\n`) : "";
  const counts = dice.chance(0.3);
  const gap = `${total} = ${bounded(fromNumber(`${place(second)} - ${place(first)}`, target.type), target.type)}\n`;
  const swept = axes.filter((axis, k) => axis !== first && fixed[k] === 0);
  const body = nest(swept, `${gap}${cutoff}${updates.join("")}${counts ? "now = now + 1\n" : ""}`, inner);
  const clauses = {
    fresh: [total, ...[second, ...swept].map(({ name }) => name)],
    reduced: [...reduced.map(({ name }) => name), ...(counts ? ["now"] : [])].join(","),
  };
  const loops = nest([first], loop(second, partners, body), inner, clauses);
  const rebounded = reduced
    .filter(({ type }) => isNumeric(type))
    .map(({ name, type }) => `${name} = ${bounded(name, type)}\n`);
  const once = `now = 0\n${loops}${rebounded.join("")}${counts ? optional("print *, now\n") : ""}`;
  const [, step] = withIndex(within, 1, 2);
  return dice.chance(0.3) ? loop(step, ["1", "2"], once) : once;
}

function isReducible(type: Type): boolean {
  return isNumeric(type) || type === "logical";
}

/** Reduction statements for the elements of an array, all with one operator. */
function someUpdate({ type }: ArrayVariable, term: Draft, { dice }: Scope): (element: Draft) => Draft {
  if (type === "logical") {
    const operator = dice.pick(["or", "and", "neqv", "eqv"]);
    return (element) => `${element} = ${element} .${operator}. ${term}\n`;
  }
  const name = dice.pick(["", "", "", "max", "min", ...(type.startsWith("integer") ? ["ieor"] : [])]);
  return (element) =>
    `${element} = ${name ? `${name}(${element},${term})` : `${element} ${dice.pick(["+", "-"])} ${term}`}\n`;
}
