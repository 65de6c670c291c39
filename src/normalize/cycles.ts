// `if (c) cycle` is a condition on the rest of the body, which is what masks and copies of a body need.
import { unary } from "../semantics/build.ts";
import type { ConstructName } from "../semantics/tree/index.ts";
import { normalStatementsIn } from "./operands.ts";
import type { NormalStatement } from "./tree.ts";

export function cyclesIn(list: readonly NormalStatement[], construct: ConstructName): boolean {
  return [...normalStatementsIn(list)].some((each) => each.kind === "cycle" && each.construct === construct);
}

/** The body of a loop. A CYCLE that is not alone under an IF of its own stays. */
export function withCyclesAsGuards(loop: Extract<NormalStatement, { kind: "do" }>): readonly NormalStatement[] {
  const { body, construct } = loop;
  const guarded = (list: readonly NormalStatement[]): readonly NormalStatement[] => {
    const position = list.findIndex(
      (each) =>
        each.kind === "if" &&
        each.otherwise.length === 0 &&
        each.body.length === 1 &&
        each.body[0].kind === "cycle" &&
        each.body[0].construct === construct,
    );
    const test = list[position];
    if (test?.kind !== "if") return list;
    return [
      ...list.slice(0, position),
      { ...test, condition: unary("not", test.condition), body: guarded(list.slice(position + 1)) },
    ];
  };
  return [...normalStatementsIn(body)].some(({ kind }) => kind === "label") ? body : guarded(body);
}
