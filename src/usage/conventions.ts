// How each argument is passed, and so which scalars need an address.
import { sameType } from "../semantics/build.ts";
import type {
  Arguments,
  ConstructName,
  DummyProcedure,
  Expression,
  Procedure,
  Variable,
} from "../semantics/tree/index.ts";
import { isDesignator, rootOf, someSubexpression } from "../semantics/walk.ts";
import type { Usage } from "./index.ts";
import { allStatements, expressionsOf, operandsOf } from "./operands.ts";

/**
 * - `value`: a scalar that the callee only reads.
 * - `cell`, `structure`: a scalar by reference, of just the dummy's type.
 * - `deferred`: the descriptor of a pointer or allocatable itself.
 * - `descriptor`: for an assumed-shape array.
 * - `actual`: a cell or a descriptor of any type, which the callee views as its dummy.
 */
export type Passing = "value" | "cell" | "structure" | "deferred" | "descriptor" | "actual" | "procedure";

/** Where a variable is kept. */
export type Keeping = "value" | "cell" | "structure" | "descriptor";

export class Conventions {
  private readonly passings = new Map<Procedure, Passing[]>();
  private readonly addressed = new Set<Variable>();

  constructor(readonly usage: Usage) {
    for (const { callee, arguments: actuals } of usage.calls) {
      actuals.forEach((actual, position) => {
        if (actual && isDesignator(actual) && this.needsAddress(callee, position))
          this.addressed.add(rootOf(actual) as Variable);
      });
    }
    for (const statement of usage.statements) {
      if (statement.kind !== "transfer") continue;
      const { unit, format } = statement;
      if (unit?.type.category === "character" && isDesignator(unit)) this.addressed.add(rootOf(unit) as Variable);
      if (typeof format === "object" && format.kind === "namelist")
        for (const { variable } of format.group.members) this.addressed.add(variable);
    }
  }

  passing(callee: Procedure | DummyProcedure, position: number): Passing {
    if (callee.kind === "dummyProcedure") return generalPassing(callee.signature?.parameters[position]);
    const known = this.passings.get(callee) ?? callee.parameters.map((_, n) => this.choose(callee, n));
    this.passings.set(callee, known);
    return known[position];
  }

  /** Whether a copy of the actual will not do. */
  needsAddress(callee: Procedure | DummyProcedure, position: number): boolean {
    const dummy = callee.kind === "procedure" ? callee.parameters[position] : undefined;
    return this.usage.modifiesArgument(callee, position) || (dummy?.kind === "variable" && dummy.target === true);
  }

  /** For any variable but a dummy that is passed by reference. */
  holder(variable: Variable): Keeping {
    if (variable.dimensions.length > 0 || variable.allocation !== "plain") return "descriptor";
    if (variable.type.category === "derived") return "structure";
    const isVariable = variable.role !== "constant" && variable.role !== "index";
    return isVariable && (variable.target || variable.storage || this.addressed.has(variable)) ? "cell" : "value";
  }

  /** Whether a DO loop runs up to a variable that nothing in it could change. */
  hasSteadyBound(construct: ConstructName): boolean {
    const loop = this.usage.loopOf(construct);
    const bound = loop?.kind === "do" ? loop.last : undefined;
    if (!loop || bound?.kind !== "variable" || bound.variable.role === "dummy") return false;
    if (this.holder(bound.variable) !== "value") return false;
    return [...allStatements([loop])].every(
      (statement) =>
        statement.kind !== "call" &&
        !operandsOf(statement).writes.some((target) => target && rootOf(target) === bound.variable) &&
        !expressionsOf(statement).some((each) => someSubexpression(each, ({ kind }) => kind === "call")),
    );
  }

  private choose(procedure: Procedure, position: number): Passing {
    const dummy = procedure.parameters[position];
    const general = generalPassing(dummy);
    if (
      general !== "actual" ||
      dummy.kind !== "variable" ||
      dummy.dimensions.length > 0 ||
      this.usage.passed.has(procedure)
    )
      return general;
    const isExact = this.usage.callsTo(procedure).every(({ arguments: actuals }) => {
      const actual = actuals[position];
      return (
        !actual ||
        (actual.kind !== "procedureReference" &&
          !this.isChangedBeside(actual, procedure, actuals) &&
          sameType(actual.type, dummy.type) &&
          (procedure.elemental || actual.shape.length === 0))
      );
    });
    if (!isExact) return "actual";
    if (dummy.type.category === "derived") return "structure";
    if (!this.needsAddress(procedure, position) && this.holder(dummy) === "value") return "value";
    return dummy.type.category === "character" ? "actual" : "cell";
  }

  /** `CALL s(k, k)` may not change k, but old programs do, and expect both dummies to see it. */
  private isChangedBeside(actual: Expression, procedure: Procedure, actuals: Arguments): boolean {
    if (actual.kind !== "variable" || actual.shape.length > 0) return false;
    return actuals.some(
      (other, n) =>
        other !== actual &&
        other?.kind === "variable" &&
        other.variable === actual.variable &&
        this.needsAddress(procedure, n),
    );
  }
}

/** What a caller can know without seeing the callee's body. */
function generalPassing(dummy: Variable | DummyProcedure | undefined): Passing {
  if (dummy?.kind !== "variable") return dummy ? "procedure" : "actual";
  if (dummy.allocation !== "plain") return "deferred";
  return dummy.dimensions[0]?.kind === "assumedShape" ? "descriptor" : "actual";
}
