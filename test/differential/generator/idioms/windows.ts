// Iterations that each do a short loop of their own: over a window, or over a small private array.
import { type Draft, optional } from "../../draft.ts";
import { bounded } from "../expressions.ts";
import { plus, repeat, withIndex } from "../scope.ts";
import { at, type Field, nearby, several, source } from "./field.ts";
import { controls, forallOver, loop, nest, withPrivates } from "./nests.ts";

export function windowSections(field: Field): Draft {
  const { target, others, axes, inner } = field;
  const { dice } = inner;
  const sliding = dice.pick(axes);
  const window = axes.map((axis) => {
    const { name, reach, low, high } = axis;
    if (axis !== sliding && dice.chance(0.3)) return 0;
    if (dice.chance(0.15)) return [`max(${low - reach},${name}-2)`, `min(${high + reach},${name}+2)`];
    return [plus(name, -reach), plus(name, dice.pick([reach, reach, 0]))];
  });
  const [first, second] = repeat(2, () => at(field, dice.pick([target, ...others]), window));
  const reduced = dice.pick([`sum(${first})`, `sum(${first}*${second})`, `sum(${first},${second}>0)`]);
  const value = dice.pick([bounded(reduced, target.type), `maxval(${first})`, `count(${first}>0)`]);
  const statement = `${at(field, target)} = ${value}\n`;
  if (dice.chance(0.3)) return nest(axes, statement, inner);
  return forallOver(field, statement, dice.chance(0.2) ? optional(`,${source(field)} > 0`) : "");
}

export function windowLoops(field: Field): Draft {
  const { target, others, axes, inner, total } = field;
  const { dice } = inner;
  // A window that is cut off at the edges lets its axis run right up to them.
  const windows = axes.map((axis, n) => {
    const { name, reach } = axis;
    const k = `i${inner.indices.length + n + 1}`;
    const whole = { ...axis, low: axis.low - reach, high: axis.high + reach };
    const [low, high] = controls(whole, inner, false);
    const guard = `if (${name}+${k} < ${low} .or. ${name}+${k} > ${high}) cycle\n`;
    const form = dice.pick([
      { axis, place: `${name}+${k}`, parts: controls({ name, low: -reach, high: reach }, inner) },
      { axis, place: `${name}-${k}`, parts: [`${-reach}`, `${reach}`, dice.pick(["1", "2"])] },
      { axis, place: k, parts: [plus(name, -reach), plus(name, reach)] },
      { axis: whole, place: k, parts: [`max(${low},${name}-1)`, `min(${high},${name}+${dice.between(0, 2)})`] },
      { axis: whole, place: `${name}+${k}`, parts: ["-1", "1"], guard },
    ]);
    return { guard: "", ...form, name: k };
  });
  const kept = dice.shuffled(windows).slice(0, dice.between(1, 3));
  const read = dice.pick(others) ?? target;
  const term = at(
    field,
    read,
    windows.map((each) => (kept.includes(each) ? [each.place] : 0)),
  );
  const { name: k } = dice.pick(kept);
  const skip = dice.chance(0.3) ? optional(`if (${dice.pick([`${k} == 0`, `${term} < 0`])}) cycle\n`) : "";
  const step = dice.pick([
    `${total} + ${term}`,
    `${total} + ${k}*${term}`,
    `max(${total},${term})`,
    `${term} - ${total}`,
  ]);
  const loops = kept.reduce((body, each) => loop(each, each.parts, each.guard + body), `${skip}${total} = ${step}\n`);
  const last = dice.chance(0.2) ? optional(` + ${kept[kept.length - 1].name}`) : "";
  const body = `${total} = 0\n${loops}${at(field, target)} = ${bounded(total + last, target.type)}\n`;
  const outer = windows.map(({ axis }) => axis);
  return read === target
    ? nest(outer, body, inner)
    : withPrivates(field, body, [total, ...kept.map(({ name }) => name)], outer);
}

export function smallArrays(field: Field): Draft {
  const { target, axes, inner } = field;
  const { dice } = inner;
  const [, index] = withIndex(inner, 1, 3);
  const [k, term] = [index.name, (): Draft => source(field, nearby(field))];
  const fill = dice.pick([
    `w = [${repeat(3, term)}]\n`,
    loop(index, controls(index, inner), `w(${k}) = ${term()} - ${k}\n`),
  ]);
  const changes = [
    "w = w(3:1:-1)\n",
    "w(2:3) = w(1:2)\n",
    `where (w < 0) w = ${term()}\n`,
    `if (${term()} > 0) w(2) = w(1)\n`,
    `w(modulo(${axes[0].name},3)+1) = 5\n`,
    loop(index, ["2", "3"], `w(${k}) = (w(${k}) - w(${k}-1))/2\n`),
    `tile(0,:) = w(:2)\ntile(1,:) = ${term()}\nw(2:) = sum(tile,${dice.between(1, 2)})/2\n`,
  ];
  const result = dice.pick(["sum(w*w)", "dot_product(w,[1,2,3])", "maxval(w) - w(2)", "w(1) - 2*w(3)"]);
  const middle = several(field, 2, () => optional(dice.pick(changes))).join("");
  const body = `${fill}${middle}${at(field, target)} = mod(${result},97)\n`;
  return withPrivates(field, body, ["w", "tile", k]);
}
