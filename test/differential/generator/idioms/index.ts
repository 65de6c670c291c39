// The loops of numerical programs. Each has a transformation of its own, which a random nest would seldom reach.
import type { Draft } from "../../draft.ts";
import { oneOf, type Scope } from "../scope.ts";
import { clamped } from "./boundaries.ts";
import { type Field, someField } from "./field.ts";
import { permutation } from "./permutations.ts";
import { gaussSeidel, recurrence, tridiagonal } from "./recurrences.ts";
import { accumulation, pairForces, search } from "./reductions.ts";
import { inPlace, planes, redBlack, staggered } from "./stencils.ts";
import { smallArrays, windowLoops, windowSections } from "./windows.ts";

const IDIOMS: readonly (readonly [weight: number, write: (field: Field) => Draft | undefined])[] = [
  [1, windowSections],
  [2, windowLoops],
  [1, smallArrays],
  [3, recurrence],
  [2, gaussSeidel],
  [1.5, tridiagonal],
  [2, redBlack],
  [1, staggered],
  [1, planes],
  [2.5, clamped],
  [2, inPlace],
  [1, search],
  [1, accumulation],
  [2, pairForces],
  [2, permutation],
];

export function idiom(scope: Scope): Draft | undefined {
  const field = someField(scope);
  return (
    field &&
    oneOf(
      scope.dice,
      IDIOMS.map(([weight, write]) => [weight, () => write(field)]),
    )
  );
}
