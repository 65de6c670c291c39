// Describes a parallel loop once, ahead of the DO loops in which its bounds and subscripts stay the same. A time step
// then builds nothing: it only runs the schedules and the kernels that it has.
import type { Procedure } from "../../semantics/tree/index.ts";
import { isControl, mapBodies, mapProgram } from "../../semantics/walk.ts";
import type { Hoisting, KernelCall, NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import { Conventions } from "../../usage/conventions.ts";
import type { Usage } from "../../usage/index.ts";
import { Invariants } from "./invariants.ts";

interface Enclosure {
  readonly invariants: Invariants;
  readonly hoisted: KernelCall[];
}

export function hoist(program: NodeProgram, usage: Usage): NodeProgram {
  const conventions = new Conventions(usage);
  const invariantsOf = (loop: NodeStatement, procedure: Procedure): Invariants | undefined => {
    if (loop.kind !== "do" && loop.kind !== "while") return undefined;
    const source = usage.loopOf(loop.construct);
    return source && new Invariants(loop, source, procedure, program, conventions);
  };
  const inStatement = (statement: NodeStatement, around: readonly Enclosure[], procedure: Procedure): NodeStatement => {
    if (statement.kind === "kernelCall")
      around.find(({ invariants }) => invariants.describe(statement))?.hoisted.push(statement);
    if (!isControl(statement) || "twin" in statement || isInspector(statement)) return statement;
    const invariants = invariantsOf(statement, procedure);
    const hoisted: KernelCall[] = [];
    const within = invariants ? [...around, { invariants, hoisted }] : around;
    const inner = mapBodies(statement, (body: readonly NodeStatement[]) =>
      body.map((each) => inStatement(each, within, procedure)),
    );
    return hoisted.length > 0 ? { ...inner, ...({ hoisted } satisfies Hoisting) } : inner;
  };
  const lowered = mapProgram(program, (body, procedure) => body.map((each) => inStatement(each, [], procedure)));
  return { ...program, ...lowered };
}

/** It seldom runs, so hoisting its loops would only clutter the node program. */
function isInspector(statement: NodeStatement): boolean {
  const condition = statement.kind === "if" ? statement.condition : undefined;
  return condition?.kind === "intrinsic" && condition.name === "needs_inspection";
}
