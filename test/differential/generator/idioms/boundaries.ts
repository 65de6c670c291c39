// Stencils that go right up to the edges of their arrays, and keep their subscripts inside by tests.
import type { Draft } from "../../draft.ts";
import { number, plus, upperOf } from "../scope.ts";
import { at, combined, type Field, several, source } from "./field.ts";
import { forallOver, withPrivates } from "./nests.ts";

export function clamped(inside: Field): Draft {
  const { target, inner } = inside;
  const { dice } = inner;
  const axes = inside.axes.map((axis, n) => {
    const dimension = target.dimensions[n];
    return { ...axis, low: dimension.lower, high: upperOf(dimension), reach: 0 };
  });
  const field = { ...inside, axes };
  /** A neighbour, the test that it is outside, and what is taken then. */
  const step = () => {
    const n = dice.between(0, axes.length - 1);
    const { name, low, high } = axes[n];
    const distance = dice.pick([-2, -1, -1, 1, 1, 3]);
    const [end, far] = (distance > 0 ? [high, low] : [low, high]).map((each) => `(${number(each, inner)})`);
    const moved = plus(name, distance);
    const byEnd = Math.abs(distance) === 1 && dice.chance(0.5);
    const outside = byEnd ? `${name} == ${end}` : `${moved} ${distance > 0 ? ">" : "<"} ${end}`;
    const limited = `${distance > 0 ? "min" : "max"}(${moved},${end})`;
    return { n, moved, outside, limited, instead: dice.pick([end, far, name]) };
  };
  const inOneExpression = (): Record<number, Draft[]> => {
    const { n, moved, outside, limited, instead } = step();
    return { [n]: [dice.chance(0.6) ? limited : `merge(${instead},${moved},${outside})`] };
  };
  if (dice.chance(0.35)) {
    const term = (): Draft =>
      dice.chance(0.3) ? at(field, target, inOneExpression()) : source(field, inOneExpression());
    return forallOver(field, `${at(field, target)} = ${combined(field, several(field, 3, term))}\n`);
  }
  const names = ["now", "next"];
  const steps = names.map((name) => ({ name, ...step() }));
  const settings = steps.map(({ name, moved, outside, instead }) =>
    dice.chance(0.6)
      ? `${name} = ${moved}\nif (${outside}) ${name} = ${instead}\n`
      : `if (.not. (${outside})) then\n${name} = ${moved}\nelse\n${name} = ${instead}\nend if\n`,
  );
  const terms = [...steps.map(({ n, name }) => source(field, { [n]: [name] })), source(field, inOneExpression())];
  return withPrivates(field, `${settings.join("")}${at(field, target)} = ${combined(field, terms)}\n`, names);
}
