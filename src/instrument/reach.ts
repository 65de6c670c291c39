// Follows a variable from the body of a loop into the procedures that the loop runs.
import { holdsAddresses, overlap } from "../mapping/storage.ts";
import { callsIn, root } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import { mayAlias } from "../normalize/overlap.ts";
import { pathOf } from "../normalize/references.ts";
import type { NormalProgram, NormalStatement } from "../normalize/tree.ts";
import { reference } from "../semantics/build.ts";
import type { Designator, Expression, Procedure, Variable } from "../semantics/tree/index.ts";
import { isDesignator, rootOf } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { type Accesses, accessesOf } from "./accesses.ts";
import { areTwins } from "./labels.ts";

export interface Trail {
  /** The variable, and what other units call it in COMMON. */
  readonly names: readonly Variable[];
  readonly dummies: readonly Variable[];
  /** Whether some procedure names it or is given it. */
  readonly leavesTheLoop: boolean;
  /** Whether a name means the same storage in every iteration, and the parts of a structure lie inside it. */
  readonly keepsItsNames: boolean;
  /** Whether every store into it is noted, on every node. */
  readonly isComplete: boolean;
}

export class Reach {
  readonly procedures: readonly Procedure[];
  private readonly statements: readonly NormalStatement[];
  private readonly accesses: readonly Accesses[];
  private readonly designators: readonly Designator[];
  private readonly seenByCallees: readonly Variable[];

  constructor(
    body: readonly NormalStatement[],
    private readonly program: NormalProgram,
    private readonly usage: Usage,
  ) {
    const callees = [...new Set(callsIn(body).map(({ callee }) => callee))];
    this.procedures = [...new Set(callees.flatMap((callee) => usage.proceduresRunBy(callee)))];
    const all = [...body, ...this.procedures.flatMap((procedure) => program.bodies.get(procedure) ?? [])];
    this.statements = [...normalStatementsIn(all)];
    this.accesses = this.statements.map((statement) => accessesOf(statement, usage));
    this.designators = designatorsOfBody(all).filter(rootOf);
    this.seenByCallees = [...new Set(callees.flatMap((callee) => usage.outerVariablesOf(callee)))];
  }

  isSeenByCallees(variable: Variable): boolean {
    return this.seenByCallees.some((each) => each === variable || overlap(each, variable));
  }

  trailOf(variable: Variable): Trail {
    const named = [...new Set(this.designators.map(root))];
    const names = [variable, ...named.filter((each) => each !== variable && areTwins(each, variable, this.usage))];
    const followed = new Set(names);
    const handedOver = this.accesses.flatMap((each) => each.handedOver);
    for (const each of followed) {
      for (const { designator, dummy } of handedOver) if (dummy && root(designator) === each) followed.add(dummy);
    }
    const isFollowed = (designator: Designator): boolean => followed.has(root(designator));
    const dummies = [...followed].slice(names.length);
    const own = this.designators.filter(isFollowed);
    const isAliased = (other: Designator): boolean => !isFollowed(other) && mayAlias(reference(variable), other);
    return {
      names,
      dummies,
      leavesTheLoop: this.isSeenByCallees(variable) || handedOver.some(({ designator }) => isFollowed(designator)),
      keepsItsNames: !this.mayBeMoved(variable) && !own.some(({ type }) => holdsAddresses(type)),
      isComplete:
        !this.accesses.some(({ unseen }) => unseen.some(isFollowed)) &&
        !this.designators.some(isAliased) &&
        !dummies.some((dummy) => this.program.mappings.has(dummy)),
    };
  }

  /** A dummy or a component may belong to any variable. */
  private mayBeMoved(variable: Variable): boolean {
    if (variable.allocation === "plain" && !holdsAddresses(variable.type)) return false;
    return this.statements
      .flatMap(movedBy)
      .some((each) => root(each) === variable || root(each).role === "dummy" || pathOf(each).length > 1);
  }
}

/** The pointers and allocatables that a statement gives other storage. */
function movedBy(statement: NormalStatement): readonly Designator[] {
  if (statement.kind === "pointerAssignment") return [statement.pointer];
  if (statement.kind === "allocation") return statement.objects.map(({ object }) => object);
  if (statement.kind === "deallocate") return statement.objects;
  if (statement.kind !== "intrinsicCall" || statement.name !== "move_alloc") return [];
  return statement.arguments.filter((each: Expression | undefined): each is Designator => !!each && isDesignator(each));
}
