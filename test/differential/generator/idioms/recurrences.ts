// Loops in which an iteration needs what an earlier one has stored.
import { type Draft, optional } from "../../draft.ts";
import { bounded } from "../expressions.ts";
import { type ArrayVariable, type Index, number, upperOf, withIndex } from "../scope.ts";
import { at, combined, type Field, nearby, type Position, several, source } from "./field.ts";
import { controls, loop, nest, sometimesGuarded, withPrivates } from "./nests.ts";

/** As a rule, each line depends only on itself. The loop along the lines is innermost or, in a sweep, outermost. */
export function recurrence(field: Field): Draft {
  const { target, others, axes, inner, total } = field;
  const { dice } = inner;
  const n = dice.chance(0.5) ? 0 : dice.between(0, axes.length - 1);
  const [along, across] = [axes[n], axes.toSpliced(n, 1)];
  const crosses = dice.chance(0.15);
  const partner = dice.pick(others.filter(({ readOnly }) => !readOnly));
  const step = (array: Field["target"], back: number): Draft => {
    const behind = [
      at(field, array, { [n]: Math.sign(back) }),
      at(field, target, crosses ? nearby(field) : { [n]: back }),
    ];
    const terms = [
      ...behind.slice(0, crosses ? 2 : dice.between(1, 2)),
      source(field, { [n]: dice.pick([0, 0, -back]) }),
    ];
    return sometimesGuarded(field, `${at(field, array)} = ${combined(field, terms)}\n`);
  };
  const isSweep = dice.chance(n === 0 ? 0.4 : 0.8);
  const passes = several(field, 2, () => {
    const backwards = dice.chance(0.4);
    const stored = partner && dice.chance(0.4) ? dice.shuffled([target, partner]) : [target];
    const steps = stored.map((array) => optional(step(array, backwards ? along.reach : -along.reach)));
    const lines = isSweep && dice.chance(0.4) ? steps : [steps.join("")];
    const body = lines.map((line) => nest(isSweep ? across : [], line, inner)).join("");
    return optional(loop(along, controls(along, inner, backwards), body));
  }).join("");
  if (isSweep) return passes;
  const sum = loop(along, controls(along, inner), `${total} = ${total} + ${at(field, target)}*${source(field)}\n`);
  const summed = `${total} = 0\n${sum}${at(field, target, { [n]: [`${along.low}`] })} = ${bounded(total, target.type)}\n`;
  const body = passes + (dice.chance(0.25) ? optional(summed) : "");
  return crosses ? nest(across, body, inner) : withPrivates(field, body, [along.name, total], across);
}

/** It is serial along every axis, so some neighbours lie on another node under any mapping. */
export function gaussSeidel(field: Field): Draft {
  const { target, axes, inner, total } = field;
  const { dice } = inner;
  const mirrored = (): Position =>
    axes.map(({ name, low, high }) => (dice.chance(0.6) ? [`${low + high}-${name}`] : 0));
  const neighbour = (): Draft => at(field, target, dice.chance(0.1) ? mirrored() : nearby(field));
  const value = combined(field, [...several(field, 3, neighbour), source(field, dice.pick([{}, {}, mirrored()]))]);
  const element = at(field, target);
  const update = dice.pick([
    `${element} = ${value}\n`,
    sometimesGuarded(field, `${element} = ${value}\n`),
    `${total} = ${value}\nnow = max(now,int(abs(${total} - ${element})))\n${element} = ${total}\n`,
  ]);
  const test = dice.pick([`mod(${axes.map(({ name }) => name).join("+")},5) == 3`, `${neighbour()} > 35`]);
  const jump = dice.chance(0.25) ? optional(`if (${test}) ${dice.pick(["cycle", "cycle", "exit"])}\n`) : "";
  const strided = (axis: Index): Draft[] => [...controls(axis, inner, false), number(dice.between(2, 3), inner)];
  const sweep = (): Draft =>
    axes.reduce(
      (body, axis) => loop(axis, dice.chance(0.1) ? strided(axis) : controls(axis, inner, dice.chance(0.35)), body),
      jump + update,
    );
  const sweeps = several(field, 2, () => optional(sweep())).join("");
  const [, step] = withIndex(inner, 1, 2);
  return `now = 0\n${dice.chance(0.4) ? loop(step, ["1", "2"], sweeps) : sweeps}${optional("print *, now\n")}`;
}

/** Elimination and back substitution, on one line of the arrays. */
export function tridiagonal(field: Field): Draft {
  const { target, others, axes, inner, total } = field;
  const { dice } = inner;
  const n = dice.between(0, axes.length - 1);
  const line = axes.map(({ low, high }) => [number(dice.between(low, high), inner)]);
  const { lower } = target.dimensions[n];
  const upper = upperOf(target.dimensions[n]);
  const { name } = axes[n];
  const on = (array: ArrayVariable, place: number | Draft[]): Draft => at(field, array, { ...line, [n]: place });
  const diagonal = dice.pick(others.filter(({ readOnly }) => !readOnly)) ?? target;
  const band = dice.pick(others) ?? target;
  // The divisor is never 0, and the quotient is whole.
  const quotient = (top: Draft, bottom: Draft): Draft => `int(${top})/(1+modulo(int(${bottom}),3))`;
  const ratio = quotient(on(band, 0), on(diagonal, -1));
  const keepsRatio = dice.chance(0.5);
  const eliminate = (array: ArrayVariable, above: ArrayVariable): Draft => {
    const rest = `${on(array, 0)} - ${keepsRatio ? total : `(${ratio})`}*${on(above, -1)}`;
    return optional(`${on(array, 0)} = ${bounded(rest, target.type)}\n`);
  };
  const forward = (keepsRatio ? `${total} = ${ratio}\n` : "") + eliminate(diagonal, band) + eliminate(target, target);
  const rest = bounded(`${on(target, 0)} - ${on(band, 0)}*${on(target, 1)}`, target.type);
  const last = (array: ArrayVariable): Draft => on(array, [number(upper, inner)]);
  return [
    loop({ name }, controls({ name, low: lower + 1, high: upper }, inner, false), forward),
    `${last(target)} = ${quotient(last(target), last(diagonal))}\n`,
    loop(
      { name },
      controls({ name, low: lower, high: upper - 1 }, inner, true),
      `${on(target, 0)} = ${quotient(rest, on(diagonal, 0))}\n`,
    ),
  ]
    .map((part) => optional(part))
    .join("");
}
