// A nest while it is being made: what its names stand for, and what it takes from the code around it.

import type { Origin } from "../../diagnostics/diagnostic.ts";
import {
  INTEGER,
  integerLiteral,
  literal,
  newVariable,
  numericLiteral,
  reference,
  sameType,
} from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type {
  ConstructName,
  Designator,
  DummyProcedure,
  Expression,
  Procedure,
  Variable,
  VariableReference,
} from "../../semantics/tree/index.ts";
import type { NestArray, NestDimension, NestStatement } from "../../spmd/nest.ts";
import type { NestCallback, NodeStatement } from "../../spmd/tree.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { dimensionsOf } from "../../symbolic/bounds.ts";
import { sameExpression } from "../../symbolic/equality.ts";
import type { Survey } from "./survey.ts";

/** Thrown for what a nest cannot hold. The loops inside may still be nests of their own. */
export class Obstacle {
  constructor(readonly what: string) {}
}

export function giveUp(what: string): never {
  throw new Obstacle(what);
}

/** In expression nodes. An engine's time to compile a function grows faster than the function. */
const LARGEST_NEST = 12000;
const MOST_INLINED = 8000;

/**
 * Which elements a nest may name: only those of unmapped arrays, also those that its node holds, also those that
 * an assignment to one of these reads, or all.
 */
export type Reach = "unmapped" | "held" | "forwarded" | "all";

export class Outline {
  /** The variables that the nest itself declares, and the dummies of its callees. Null for an absent argument. */
  readonly names = new Map<Variable, Expression | null>();
  /** What the dummy procedures of its callees stand for. */
  readonly procedures = new Map<DummyProcedure, Procedure>();
  readonly arrays: NestArray[] = [];
  /** The scalars of the code around it that it holds by value. */
  readonly outerScalars = new Set<Variable>();
  /** Values that cannot change while it runs, and that only the code around it can compute. */
  readonly given: { variable: Variable; source: Expression }[] = [];
  /** Its arrays whose elements lie one after another. */
  readonly packed = new Set<Variable>();
  /** The bounds of the arrays that it declares. */
  readonly dimensions = new Map<Variable, readonly NestDimension[]>();
  /** Its scalars that lie in memory. */
  readonly cells = new Set<Variable>();
  /** For each operand of the kernel that it is made from, the element that stands for it. */
  readonly operands = new Map<Variable, { array: VariableReference; counters: readonly Expression[] }>();
  /** What the code around it runs after a jump out of it. `escape` says which, counting from 1. */
  readonly escapes: (readonly NodeStatement[])[] = [];
  readonly escape: Variable;
  readonly callbacks: NestCallback[] = [];
  /** Of the block around its whole body. */
  readonly construct: ConstructName = {};
  size = 0;
  inlined = 0;
  /** It was given up for want of the reach "all". */
  readsRemotely = false;
  forwards = false;

  constructor(
    readonly survey: Survey,
    readonly procedure: Procedure,
    origin: Origin,
    readonly reach: Reach,
    /** Scalars that are values here, whatever they are elsewhere. */
    readonly carried: readonly Variable[] = [],
  ) {
    this.escape = newVariable("jump", INTEGER, origin.span);
  }

  grow(nodes: number, isInlined: boolean): void {
    this.size += nodes;
    if (isInlined) this.inlined += nodes;
    if (this.size > LARGEST_NEST || this.inlined > MOST_INLINED) giveUp("a very long nest");
  }

  /** What stands for a variable. */
  resolve(source: VariableReference): Expression {
    const { variable } = source;
    const known = this.names.get(variable);
    if (known !== undefined) return known ?? giveUp("an absent argument");
    if (this.survey.program.mappings.has(variable)) giveUp("a mapped array");
    if (variable.role === "constant" && variable.dimensions.length === 0)
      return isNumberOrLogical(variable.type) ? source : giveUp("a constant that is no number");
    if (!this.carried.includes(variable) && !this.survey.isValue(variable, this.procedure))
      return this.inMemory(source);
    if (!isNumberOrLogical(variable.type)) giveUp("a scalar that is no number");
    this.outerScalars.add(variable);
    return source;
  }

  /** A variable of the code around the nest, or a pointer or allocatable component of one. */
  inMemory(source: Designator): VariableReference {
    const known = this.arrays.find((each) => sameExpression(each.source, source));
    if (known) return reference(known.variable, source.span);
    if (source.type.category === "character") giveUp("text");
    const variable = source.kind === "variable" ? source.variable : standInFor(source);
    const [dimension] = variable.dimensions;
    const isDeclared = dimension?.kind === "explicit" || dimension?.kind === "assumedSize";
    const packed =
      (isDeclared || variable.allocation === "allocatable") && !this.survey.program.temporaries.has(variable);
    if (packed) this.packed.add(variable);
    if (!dimension) this.cells.add(variable);
    const isOwn = source.kind === "variable" && ["static", "local", "constant"].includes(variable.role);
    this.arrays.push({ variable, source, packed, isWhole: packed && isOwn && !variable.storage });
    return reference(variable, source.span);
  }

  askOutside(source: Expression, name: string): Expression {
    const known = this.given.find((each) => sameExpression(each.source, source));
    const variable = known?.variable ?? newVariable(name, source.type, source.span);
    if (!known) this.given.push({ variable, source });
    return reference(variable);
  }
}

/** Other names may reach a component, so it counts as a target. */
export function standInFor(source: Designator): Variable {
  if (source.kind !== "component") return giveUp("this designator");
  const { name, type, allocation } = source.component;
  return { ...newVariable(name, type, source.span, "local", dimensionsOf(source)), allocation, target: true };
}

/** Where statements are being translated. */
export interface Place {
  readonly outline: Outline;
  readonly origin: Origin;
  /** The statements so far. */
  readonly code: NestStatement[];
  /** The constructs and labels that a jump can reach without leaving the nest. */
  readonly targets: ReadonlySet<ConstructName | number>;
  /** Whether there is an IF between here and the innermost loop. */
  readonly isConditional?: boolean;
  /** The mapped elements that this code names are on this node. */
  readonly holdsElements?: boolean;
  /** In a callee, the block that RETURN leaves. */
  readonly callee?: ConstructName;
}

export function assign({ code, origin }: Place, target: Designator, value: Expression): void {
  code.push({ kind: "assignment", origin, target, value });
}

/** Evaluates an expression now, unless it is a constant. */
export function held(value: Expression, name: string, place: Place): Expression {
  if (value.kind === "literal" || (value.kind === "variable" && value.variable.role === "constant")) return value;
  const known = sameType(value.type, INTEGER) ? integerOf(value) : undefined;
  if (known !== undefined) return integerLiteral(known, value.span);
  const holder = reference(newVariable(name, value.type, value.span));
  assign(place, holder, value);
  return holder;
}

export function zeroOf({ type, span }: Variable): Expression {
  return type.category === "logical" ? literal(type, false, span) : numericLiteral(type, 0, span);
}
