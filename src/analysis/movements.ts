// What moves outside parallel loops: elements for scalar code, arguments, and input and output.
import { expressionsIn } from "../normalize/operands.ts";
import { isInquiry } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { reference } from "../semantics/build.ts";
import type { Designator, DummyProcedure, Procedure, Variable } from "../semantics/tree/index.ts";
import { subexpressionsOf } from "../semantics/walk.ts";
import type { Classifier, Communication } from "./classify.ts";

export interface Movement {
  readonly reference: Designator;
  readonly communication: Communication;
  readonly reason: string;
  /** Only the run tells whether anything moves. */
  readonly isDoubtful?: boolean;
}

const SCHEDULED: ReadonlyMap<string, string> = new Map([
  [
    "gathered",
    "its subscripts are known only as the loop runs, so an inspector lists them and a gather fetches each element once",
  ],
  [
    "scatter",
    "its subscripts are known only as the loop runs, so an inspector lists them and a scatter delivers the values",
  ],
  [
    "accumulate",
    "its subscripts are known only as the loop runs, so an inspector lists them and a scatter combines each node's totals",
  ],
]);

/** These look at the descriptor of an array, or at this node's part of it. */
const ONLY_ASK: ReadonlySet<string> = new Set(
  "associated random_number version outgoing totals gather_schedule scatter_schedule accumulate_schedule begin_reduction begin_reduction_array end_reduction end_reduction_array end_search from_owner from_owner_array".split(
    " ",
  ),
);

/** `mapped` are the statement's own references to mapped arrays. */
export function movementsOf(
  statement: NormalStatement,
  mapped: readonly Designator[],
  classifier: Classifier,
): Movement[] {
  if (["allocation", "deallocate", "pointerAssignment"].includes(statement.kind)) return [];
  const parts = [statement, ...expressionsIn(statement).flatMap((each) => [...subexpressionsOf(each)])];
  return mapped.flatMap((reference): Movement[] => {
    const remap = (reason: string): Movement[] => [{ reference, communication: "remap", reason }];
    if (statement.kind === "remap") return remap("each element that gets another owner is sent there");
    if (reference.shape.length === 0) return remap("scalar code runs on every node, so the element is broadcast");
    if (statement.kind === "item") return remap("node 0 does all input and output, a block at a time");
    for (const part of parts) {
      if (!("arguments" in part) || !part.arguments.includes(reference)) continue;
      if (part.kind === "call")
        return [{ reference, ...passing(reference, part.callee, part.arguments.indexOf(reference), classifier) }];
      if (SCHEDULED.has(part.name)) return remap(SCHEDULED.get(part.name) as string);
      const movesNothing = ONLY_ASK.has(part.name) || (part.kind === "intrinsic" && isInquiry(part));
      return movesNothing ? [] : remap(`${part.name.toUpperCase()} is a collective operation of the runtime`);
    }
    return [];
  });
}

function passing(
  actual: Designator,
  callee: Procedure | DummyProcedure,
  position: number,
  classifier: Classifier,
): Omit<Movement, "reference"> {
  const { placements, concrete } = classifier;
  const dummy = callee.kind === "procedure" ? callee.parameters[position] : undefined;
  if (dummy?.kind !== "variable")
    return { communication: "remap", reason: `${callee.name} may want it mapped otherwise`, isDoubtful: true };
  const mapping = placements.mappings.get(dummy);
  if (mapping?.kind === "unknown" || dummy.allocation !== "plain")
    return { communication: "none", reason: `${dummy.name} takes its mapping` };
  if (!mapping)
    return { communication: "remap", reason: `${dummy.name} is not mapped, so every node gets a copy for the call` };
  const keyOf = (array: Variable): string => {
    const { group, ranges } = concrete.layout(array);
    return `${group.key}${ranges.map((range) => range.startingAt(1).key)}`;
  };
  const fits = actual.kind === "variable" && concrete.attempt(() => keyOf(actual.variable) === keyOf(dummy));
  if (fits) return { communication: "none", reason: `${dummy.name} is mapped alike` };
  return {
    communication: "remap",
    reason: `it is remapped for the call, unless ${dummy.name} turns out to be mapped alike`,
    isDoubtful: true,
  };
}

export function lending(array: Variable): Movement {
  return {
    reference: reference(array),
    communication: "remap",
    reason: "a procedure that the loop calls reads it, so every node gets a copy",
  };
}
