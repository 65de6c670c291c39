// RESHAPE with an ORDER that only turns an array, as between the passes of a multidimensional transform.
import { type Draft, optional } from "../../draft.ts";
import { number, repeat, type Scope, shapeOf } from "../scope.ts";
import { combined, type Field, several } from "./field.ts";

export function permutation(field: Field): Draft | undefined {
  const { target, inner } = field;
  const { dice } = inner;
  const shape = shapeOf(target);
  if (shape.length < 2) return undefined;
  const turns = ordersOf(shape.length).flatMap((order) =>
    inner.arrays
      .filter((from) => from.type === target.type && `${shapeOf(from)}` === `${order.map((n) => shape[n])}`)
      .map((from) => ({ from, order })),
  );
  const moving = turns.filter(({ order }) => order.some((place, n) => place !== n));
  if (moving.length === 0 || dice.chance(0.2)) return thereAndBack(field);
  const turned = (): Draft => {
    const { from, order } = dice.pick(dice.chance(0.9) ? moving : turns);
    return reshaped(from.name, dice.chance(0.2) ? `shape(${target.name})` : listed(shape, inner), order);
  };
  const shifted = (): Draft => `cshift(${turned()},${dice.pick([1, -1])},${dice.between(1, shape.length)})`;
  const term = (): Draft => dice.pick([turned, turned, shifted, () => target.name])();
  const value = dice.chance(0.4) ? turned() : combined(field, [turned(), ...several(field, 2, term)]);
  const mask = dice.chance(0.2) ? optional(`where (${turned()} > 0) `) : "";
  return `${mask}${target.name} = ${value}\n`;
}

/** No array need have the turned shape: it is reduced, or turned back. */
function thereAndBack({ target, others, inner }: Field): Draft {
  const { dice } = inner;
  const shape = shapeOf(target);
  const order = dice.pick(ordersOf(shape.length).slice(1));
  const inverse = order.map((_, n) => order.indexOf(n));
  const extents = inverse.map((n) => shape[n]);
  const there = reshaped(dice.pick([target, ...others]).name, listed(extents, inner), order);
  const dim = dice.between(1, shape.length);
  return dice.pick([
    `print *, int(${dice.pick(["sum", "maxval", "maxloc"])}(${there},dim=${dim}))\n`,
    `${target.name} = ${reshaped(`cshift(${there},1,${dim})`, listed(shape, inner), inverse)}\n`,
  ]);
}

/** The source's dimension `n` becomes the result's `order[n]`. */
function reshaped(source: Draft, shape: Draft, order: readonly number[]): Draft {
  return `reshape(${source},${shape},order=[${order.map((n) => n + 1)}])`;
}

function listed(extents: readonly number[], scope: Scope): Draft {
  return `[${extents.map((extent) => number(extent, scope, 0.05))}]`;
}

/** The first is the one that moves nothing. */
function ordersOf(rank: number): number[][] {
  if (rank === 0) return [[]];
  return ordersOf(rank - 1).flatMap((order) => repeat(rank, (n) => order.toSpliced(rank - 1 - n, 0, rank - 1)));
}
