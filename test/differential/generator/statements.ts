import { type Draft, optional } from "../draft.ts";
import { assignment, forall, neighbours, scalarAssignment, where, writable } from "./assignments.ts";
import { remapping } from "./directives.ts";
import { condition } from "./expressions.ts";
import { idiom } from "./idioms/index.ts";
import { someShape } from "./intrinsics.ts";
import { doNest, independentNest } from "./loops.ts";
import { subroutineCall } from "./procedures.ts";
import { deeper, number, oneOf, repeat, type Scope, withIndex } from "./scope.ts";
import { print } from "./types.ts";

export function statements(count: number, scope: Scope): Draft {
  return repeat(count, () => optional(statement(scope))).join("");
}

function statement(scope: Scope): Draft {
  const { dice } = scope;
  const nests = scope.depth > 0 ? 1 : 0;
  const made = oneOf(dice, [
    [5, () => assignment(someShape(scope), scope)],
    [2, () => neighbours(scope)],
    [1, () => assignment([], scope)],
    [1, () => scalarAssignment(scope)],
    [2, () => where(someShape(scope), scope)],
    [4, () => forall(scope)],
    [2, () => doNest(scope)],
    [3, () => independentNest(scope)],
    [scope.isNumerical ? 70 : 1, () => idiom(scope)],
    [(scope.isNumerical ? 6 : 1.5) * nests, () => timeSteps(deeper(scope))],
    [0.5 * nests, () => branch(deeper(scope))],
    [2 * nests, () => subroutineCall(deeper(scope))],
    [3, () => remapping(scope)],
    [1, () => printSome(scope)],
  ]);
  return made ?? "";
}

function timeSteps(scope: Scope): Draft {
  const { dice } = scope;
  const steps = dice.pick([0, 2, 2, 3, 3]);
  const [stepping, { name }] = withIndex(scope, 1, steps);
  // Statements that do not mention the step can keep their schedules.
  const inner = dice.chance(0.5) ? stepping : scope;
  const variable = inner === stepping ? name : `step${scope.depth}`;
  const body =
    optional((scope.isNumerical ? idiom(inner) : neighbours(inner)) ?? "") + statements(dice.between(0, 2), inner);
  return `do ${variable} = 1, ${number(steps, scope)}\n${body}end do\n`;
}

function branch(scope: Scope): Draft {
  const otherwise = scope.dice.chance(0.5) ? `else\n${statements(1, scope)}` : "";
  return `if (${condition([], { ...scope, depth: 1 })}) then\n${statements(1, scope)}${otherwise}end if\n`;
}

function printSome(scope: Scope): Draft | undefined {
  const array = scope.dice.pick(writable(scope));
  return array && print(array.name, array.type);
}
