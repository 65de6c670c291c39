// `if (c) cycle` is a condition on the rest of the body, which is what masks and copies of a body need.
import { unary } from "../semantics/build.ts";
import type { ConstructName } from "../semantics/tree/index.ts";
import { normalStatementsIn } from "./operands.ts";
import type { NormalStatement } from "./tree.ts";

export function cyclesIn(list: readonly NormalStatement[], construct: ConstructName): boolean {
  return [...normalStatementsIn(list)].some((each) => each.kind === "cycle" && each.construct === construct);
}

/** The body of a loop. A CYCLE stays unless it ends an IF that has no ELSE. */
export function withCyclesAsGuards(loop: Extract<NormalStatement, { kind: "do" }>): readonly NormalStatement[] {
  const { body, construct } = loop;
  const endsInCycle = (list: readonly NormalStatement[]): boolean => {
    const last = list.at(-1);
    return last?.kind === "cycle" && last.construct === construct;
  };
  const guarded = (list: readonly NormalStatement[]): readonly NormalStatement[] => {
    const position = list.findIndex(
      (each) => each.kind === "if" && each.otherwise.length === 0 && endsInCycle(each.body),
    );
    const test = list[position];
    if (test?.kind !== "if") return list;
    const [taken, rest] = [test.body.slice(0, -1), guarded(list.slice(position + 1))];
    return [
      ...list.slice(0, position),
      taken.length > 0
        ? { ...test, body: taken, otherwise: rest }
        : { ...test, condition: unary("not", test.condition), body: rest },
    ];
  };
  return [...normalStatementsIn(body)].some(({ kind }) => kind === "label") ? body : guarded(body);
}
