// What each statement means for the loops that wait: it may join them, leave them alone, or need them finished.
import { expressionsIn } from "../../normalize/operands.ts";
import { designatorsIn } from "../../normalize/references.ts";
import { reference } from "../../semantics/build.ts";
import type {
  Arguments,
  Call,
  Designator,
  DummyProcedure,
  Expression,
  Procedure,
  Variable,
} from "../../semantics/tree/index.ts";
import { bodiesOf, isDesignator, someSubexpression, statementsIn } from "../../semantics/walk.ts";
import { descriptionOf } from "../../spmd/kernel-calls.ts";
import type { KernelCall, NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import type { CallSite, Usage } from "../../usage/index.ts";
import { canJoin, isSilent } from "./kernels.ts";

type Loop = Extract<NodeStatement, { kind: "do" | "while" }>;

export class Roles {
  private readonly patience = new Map<Procedure | DummyProcedure, boolean>();
  private readonly elements = new Map<Variable, boolean>();
  /** Of the dummies. */
  private readonly owners = new Map<Variable | DummyProcedure, Procedure>();
  private readonly rounds = new Map<Loop, boolean>();
  /** Their callers could not finish what they leave waiting. */
  private readonly calledInKernels: ReadonlySet<Procedure | DummyProcedure>;
  /** On one side of such a call, an element looks like a scalar that no loop can touch. */
  private readonly calledWithWrongRank: ReadonlySet<Procedure | DummyProcedure>;

  constructor(
    private readonly program: NodeProgram,
    private readonly usage: Usage,
    readonly isLong: (call: KernelCall) => boolean,
  ) {
    const statements = [...program.bodies.values()].flatMap((body) => [...statementsIn(body)]);
    for (const procedure of program.bodies.keys())
      for (const dummy of procedure.parameters) this.owners.set(dummy, procedure);
    this.calledInKernels = new Set(statements.flatMap(calleesInKernel));
    this.calledWithWrongRank = new Set(
      statements.flatMap((each) => (each.kind === "call" && mixesScalarAndArray(each) ? each.callee : [])),
    );
  }

  canWait(call: KernelCall): boolean {
    return canJoin(call) && isSilent(call);
  }

  /** Whether it may be reached while loops wait. For a construct, that says nothing of the statements inside it. */
  letsLoopsWait(statement: NodeStatement): boolean {
    switch (statement.kind) {
      case "kernelCall":
        return this.ignoreArrays(inputsOf(statement));
      case "call":
        return this.isPatient(statement.callee) && !statement.alternate && this.areHandedOver(statement.arguments);
      case "intrinsicCall":
        return statement.name === "conform" && this.ignoreArrays(expressionsIn(statement));
      case "do":
      case "while":
        return this.goesRound(statement);
      case "block":
        return !("twin" in statement);
      case "if":
        return this.ignoreArrays([statement.condition]);
      case "select":
        return this.ignoreArrays([statement.selector]);
      case "assignment":
      case "define":
      case "declare":
        return this.ignoreArrays(expressionsIn(statement));
      default:
        return false;
    }
  }

  /** Whether loops wait from one trip to the next, as the time steps of a stencil can. */
  goesRound(loop: Loop): boolean {
    let goes = this.rounds.get(loop);
    if (goes === undefined) {
      const controls = loop.kind === "do" ? [loop.first, loop.last, loop.stride] : [loop.condition ?? []].flat();
      const isPlain = this.ignoreArrays(controls) && (loop.kind === "while" || this.isApart(loop.variable));
      goes = isPlain && this.companyIn(loop.body, false)[0] && this.endsWaiting(loop.body);
      this.rounds.set(loop, goes);
    }
    return goes;
  }

  /** A subroutine that does nothing with arrays but run parallel loops, and is only ever called by name. */
  isPatient(callee: Procedure | DummyProcedure): boolean {
    if (!this.patience.has(callee)) {
      // A recursive call finds this.
      this.patience.set(callee, false);
      this.patience.set(callee, callee.kind === "procedure" && this.mayBePatient(callee));
    }
    return this.patience.get(callee) === true;
  }

  /** For each position in a list, and for its end, whether a loop that waits there would be joined by a long one. */
  companyIn(list: readonly NodeStatement[], atEnd: boolean): boolean[] {
    const company = new Array<boolean>(list.length + 1).fill(atEnd);
    for (let k = list.length - 1; k >= 0; k--) company[k] = this.companyAt(list[k], company[k + 1]);
    return company;
  }

  private companyAt(statement: NodeStatement, after: boolean): boolean {
    if (!this.letsLoopsWait(statement)) return false;
    if (statement.kind === "block") return this.companyIn(statement.body, after)[0];
    if (statement.kind !== "kernelCall") return after || ["call", "do", "while"].includes(statement.kind);
    return canJoin(statement) && (this.isLong(statement) || (after && isSilent(statement)));
  }

  /** Whether a list leaves a long loop waiting, at least where its conditions are false. */
  private endsWaiting(list: readonly NodeStatement[]): boolean {
    for (const statement of list.toReversed()) {
      if (statement.kind === "return") continue;
      if (statement.kind === "kernelCall" && !this.canWait(statement)) return false;
      if (statement.kind === "kernelCall" && this.isLong(statement)) return true;
      if (statement.kind === "call") return this.isPatient(statement.callee);
      if (!this.letsLoopsWait(statement)) return false;
      if (bodiesOf(statement).some((body) => this.endsWaiting(body))) return true;
    }
    return false;
  }

  private mayBePatient(procedure: Procedure): boolean {
    const { program, usage } = this;
    const { result, alternateReturns, model, gatewayTo, elemental } = procedure;
    if (result || alternateReturns || model || gatewayTo || elemental || procedure === program.main) return false;
    if (usage.passed.has(procedure) || usage.isRecursive(procedure)) return false;
    if (this.calledInKernels.has(procedure) || this.calledWithWrongRank.has(procedure)) return false;
    const body = program.bodies.get(procedure) ?? [];
    return body.every((each) => each.kind === "return" || this.letsLoopsWait(each)) && this.endsWaiting(body);
  }

  /** A whole array goes as its descriptor, so none of its elements is read. */
  private areHandedOver(actuals: Arguments): boolean {
    return actuals.every((actual) => {
      if (actual === undefined || actual.kind === "procedureReference") return actual === undefined;
      return (actual.kind === "variable" && actual.shape.length > 0) || this.ignoreArrays([actual]);
    });
  }

  /** Whether they use only scalars that no array can overlap. */
  private ignoreArrays(expressions: readonly Expression[]): boolean {
    const isPlain = (each: Designator): boolean => each.kind === "variable" && this.isApart(each.variable);
    const calls = (each: Expression): boolean => someSubexpression(each, ({ kind }) => kind === "call");
    return designatorsIn(expressions).every(isPlain) && !expressions.some(calls);
  }

  private isApart(variable: Variable): boolean {
    const { dimensions, allocation, type, storage, target } = variable;
    const isAlone = !storage && !target && !this.program.mappings.has(variable);
    return (
      isAlone &&
      dimensions.length === 0 &&
      allocation === "plain" &&
      type.category !== "derived" &&
      !this.mayBeElement(variable)
    );
  }

  /** A dummy that is defined is passed by reference. Old programs pass an element beside the array that has it. */
  private mayBeElement(variable: Variable): boolean {
    const procedure = this.owners.get(variable);
    if (!procedure || !this.usage.isModified(variable)) return false;
    if (!this.elements.has(variable)) {
      // A recursive call finds this.
      this.elements.set(variable, true);
      const position = procedure.parameters.indexOf(variable);
      const isElement = ({ arguments: actuals }: CallSite): boolean => {
        const actual = actuals[position];
        return (
          actual !== undefined && isDesignator(actual) && !(actual.kind === "variable" && this.isApart(actual.variable))
        );
      };
      this.elements.set(variable, this.usage.passed.has(procedure) || this.usage.callsTo(procedure).some(isElement));
    }
    return this.elements.get(variable) === true;
  }
}

/** What the node program evaluates to run a loop. */
function inputsOf(call: KernelCall): Expression[] {
  const { scalars, reduction, kernel } = call;
  const results = kernel.carried ?? (reduction ? [reduction.accumulator] : []);
  return [...scalars, ...results.map((variable) => reference(variable)), ...descriptionOf(call)];
}

/** Old programs pass a whole array for its first element, and a scalar for an array of one. */
function mixesScalarAndArray({ callee, arguments: actuals }: Call): boolean {
  if (callee.kind !== "procedure") return false;
  return callee.parameters.some((dummy, position) => {
    const actual = actuals[position];
    if (dummy.kind !== "variable" || actual?.kind !== "variable") return false;
    return actual.shape.length > 0 !== dummy.dimensions.length > 0;
  });
}

function calleesInKernel(statement: NodeStatement): (Procedure | DummyProcedure)[] {
  if (statement.kind !== "kernelCall" || "name" in statement.kernel) return [];
  return [...statementsIn(statement.kernel.body)].flatMap((each) =>
    each.kind === "call" ? [each.callee] : calleesInKernel(each),
  );
}
