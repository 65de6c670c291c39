// What stays the same throughout a sequential loop, and can be evaluated ahead of it without failing.

import { isInquiry } from "../../normalize/references.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { DummyProcedure, Expression, Procedure, Statement, Variable } from "../../semantics/tree/index.ts";
import { childrenOf, rootOf, statementsIn, subexpressionsOf } from "../../semantics/walk.ts";
import { carriedThrough, descriptionOf } from "../../spmd/kernel-calls.ts";
import type { KernelCall, NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import type { Conventions } from "../../usage/conventions.ts";
import { allStatements, expressionsOf, operandsOf } from "../../usage/operands.ts";
import { isHarmlessOperation } from "../harmless.ts";

type Loop = Extract<NodeStatement, { kind: "do" | "while" }>;

interface Changes {
  /** What comes to life inside the loop. */
  readonly declared: ReadonlySet<unknown>;
  readonly assigned: ReadonlySet<unknown>;
  readonly callees: readonly (Procedure | DummyProcedure)[];
}

export class Invariants {
  private known: Changes | undefined;

  constructor(
    private readonly loop: Loop,
    private readonly source: Statement,
    private readonly procedure: Procedure,
    private readonly program: NodeProgram,
    private readonly conventions: Conventions,
  ) {}

  /** Whether they make up the bounds and the references of a parallel loop. */
  describe(call: KernelCall): boolean {
    return (
      call.indices.every(({ stride }) => integerOf(stride)) &&
      call.borrowed.every((array) => this.hasArray(array)) &&
      call.references.every(({ array }) => !array || (array.kind === "variable" && this.hasArray(array.variable))) &&
      descriptionOf(call).every((each) => this.hasValue(each))
    );
  }

  private get changes(): Changes {
    this.known ??= changesIn(this.loop, this.source);
    return this.known;
  }

  /** An allocatable may be allocated anew, since the runtime notices when a descriptor has other storage. */
  private hasArray(array: Variable): boolean {
    const isMovable = this.program.mappings.get(array)?.movable;
    return !array.optional && array.allocation !== "pointer" && !isMovable && !this.changes.declared.has(array);
  }

  private hasValue(expression: Expression): boolean {
    if (expression.kind === "literal") return true;
    if (expression.kind === "variable") return this.hasScalar(expression.variable);
    const [first, ...others] = childrenOf(expression);
    if (isInquiry(expression)) {
      const isFixed = first.kind === "variable" && first.variable.allocation === "plain";
      return isFixed && this.hasArray(first.variable) && others.every((each) => this.hasValue(each));
    }
    return isHarmlessOperation(expression) && [first, ...others].every((each) => this.hasValue(each));
  }

  private hasScalar(variable: Variable): boolean {
    const { conventions, procedure, changes } = this;
    if (conventions.holder(variable) !== "value" || variable.optional || changes.declared.has(variable)) return false;
    if (variable.role === "constant") return true;
    if (changes.assigned.has(variable)) return false;
    if (variable.role === "dummy")
      return conventions.passing(procedure, procedure.parameters.indexOf(variable)) === "value";
    return !changes.callees.some((callee) => conventions.usage.touches(callee, (each) => each === variable));
  }
}

/** The source tells what input and the intrinsic subroutines define, and the node program has the temporaries. */
function changesIn(loop: Loop, source: Statement): Changes {
  const declared = new Set<unknown>();
  const assigned = new Set<unknown>();
  for (const each of statementsIn<NodeStatement>([loop])) {
    if (each.kind === "define") declared.add(each.variable);
    else if (each.kind === "declare") declared.add(each.symbol);
    else if (each.kind === "do") assigned.add(each.variable);
    else if (each.kind === "assignment") assigned.add(rootOf(each.target));
    else if (each.kind === "kernelCall") for (const variable of carriedThrough(each)) assigned.add(variable);
  }
  const callees = new Set<Procedure | DummyProcedure>();
  for (const each of allStatements([source])) {
    for (const target of operandsOf(each).writes) assigned.add(target && rootOf(target));
    const parts = expressionsOf(each).flatMap((expression) => [...subexpressionsOf(expression)]);
    for (const part of [each, ...parts]) if (part.kind === "call") callees.add(part.callee);
  }
  return { declared, assigned, callees: [...callees] };
}
