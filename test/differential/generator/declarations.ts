// Declarations, and the statements that give variables their first values.
import type { Dice } from "../../../src/mapping/dice.ts";
import type { Draft } from "../draft.ts";
import { type ArrayVariable, type Dimension, plus, repeat, upperOf } from "./scope.ts";
import { fromNumber } from "./types.ts";

/** Loop indices, and what INDEPENDENT loops make NEW. Every unit has its own. */
export const WORKING_VARIABLES = `integer :: ${repeat(12, (n) => `i${n + 1}`).join(", ")}, step0, step1, t, w(3), now, next
integer(8) :: t8
real :: f
real(8) :: f8, tile(0:1,2)
`;

export function bounds(dimensions: readonly Dimension[], spell: (bound: number) => Draft = String): Draft {
  return dimensions
    .map((each) => `${each.lower === 1 ? "" : `${spell(each.lower)}:`}${spell(upperOf(each))}`)
    .join(",");
}

export function someLowerBound(dice: Dice): number {
  return dice.pick([1, 1, 1, 1, 0, -3, 2, 5]);
}

export function firstValues({ name, type, dimensions, permutation }: ArrayVariable, dice: Dice): Draft {
  const { lower, extent } = dimensions[0];
  if (permutation) return `${name} = [${dice.shuffled(repeat(extent, (n) => n + 1))}]\n`;
  const triplets = dimensions.map((each, n) => `i${n + 1}=${each.lower}:${upperOf(each)}`);
  const terms = dimensions.map((_, n) => `${dice.pick([7, 11, 19, 23, 31, 41])}*i${n + 1}`);
  const number = `modulo(${plus(terms.join("+"), dice.between(0, 40) - lower)},89)-40`;
  return `forall (${triplets}) ${name}(${dimensions.map((_, n) => `i${n + 1}`)}) = ${fromNumber(number, type)}\n`;
}
