// What every nest of a program needs to know about the rest of it.
import { expressionsIn } from "../../normalize/operands.ts";
import { withoutParallelLoops } from "../../normalize/serial.ts";
import type { LayoutExpression } from "../../normalize/tree.ts";
import { reference } from "../../semantics/build.ts";
import type { DummyProcedure, Expression, Procedure, Variable } from "../../semantics/tree/index.ts";
import { bodiesOf, parametersOf } from "../../semantics/walk.ts";
import { type Effects, Flow } from "../../spmd/flow.ts";
import { carriedThrough } from "../../spmd/kernel-calls.ts";
import type { NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import { Conventions } from "../../usage/conventions.ts";
import type { Usage } from "../../usage/index.ts";

export class Survey {
  readonly conventions: Conventions;
  private readonly flows = new Map<Procedure, Flow<NodeStatement>>();
  private readonly readers = new Map<Variable, number>();
  private readonly owners = new Map<Variable, Procedure>();

  constructor(
    readonly program: NodeProgram,
    readonly usage: Usage,
  ) {
    this.conventions = new Conventions(usage);
    for (const [procedure, body] of program.bodies) {
      const flow = new Flow(body, effectsOf);
      this.flows.set(procedure, flow);
      for (const variable of flow.read) this.readers.set(variable, (this.readers.get(variable) ?? 0) + 1);
      for (const variable of procedure.scope.variables) this.owners.set(variable, procedure);
    }
  }

  isLiveAfter(statement: NodeStatement, variable: Variable, procedure: Procedure): boolean {
    const flow = this.flows.get(procedure) as Flow<NodeStatement>;
    const isReadElsewhere = (this.readers.get(variable) ?? 0) > (flow.read.has(variable) ? 1 : 0);
    const isOwnLocal = variable.role === "local" && this.owners.get(variable) === procedure;
    return (
      variable.role === "dummy" ||
      variable.role === "result" ||
      effectsOf(statement).defines === variable ||
      isReadElsewhere ||
      flow.isLiveAfter(statement, variable) ||
      (!isOwnLocal && this.usage.isRecursive(procedure))
    );
  }

  /** The one procedure that a dummy always stands for, if code anywhere can name all that it uses. */
  soleActualOf(dummy: DummyProcedure, seen: readonly DummyProcedure[] = []): Procedure | undefined {
    const { usage } = this;
    const owner = [...this.program.bodies.keys()].find(({ parameters }) => parameters.includes(dummy));
    if (!owner || usage.passed.has(owner) || dummy.optional || seen.includes(dummy)) return undefined;
    const [first, ...others] = usage.callsTo(owner).map(({ arguments: actuals }) => {
      const actual = actuals[owner.parameters.indexOf(dummy)];
      const named = actual?.kind === "procedureReference" ? actual.procedure : undefined;
      return named?.kind === "dummyProcedure" ? this.soleActualOf(named, [...seen, dummy]) : named;
    });
    if (!first || others.some((each) => each !== first)) return undefined;
    const isOfHost = (variable: Variable): boolean => {
      const host = this.owners.get(variable);
      return (
        host !== undefined && !usage.proceduresRunBy(first).includes(host) && !(variable.value?.shape.length === 0)
      );
    };
    return usage.touches(first, isOfHost) ? undefined : first;
  }

  /** Whether code in a procedure may keep a variable in a register, since no other name there can reach it. */
  isValue(variable: Variable, procedure: Procedure): boolean {
    const owner = this.owners.get(variable);
    if (variable.role === "dummy")
      return owner !== undefined && this.conventions.passing(owner, owner.parameters.indexOf(variable)) === "value";
    const holder = this.conventions.holder(variable);
    return holder === "value" || (holder === "cell" && owner === procedure && !variable.target && !variable.storage);
  }
}

function effectsOf(statement: NodeStatement): Effects<NodeStatement> {
  switch (statement.kind) {
    case "kernelCall": {
      const { source } = statement;
      const reads = [...expressionsIn(source), ...carriedThrough(statement).map((each) => reference(each))];
      const body = withoutParallelLoops(source.body) as NodeStatement[];
      return { reads: source.home ? [source.home, ...reads] : reads, bodies: [body] };
    }
    case "ownerComputes":
      return { reads: statement.forwarded.map(({ element }) => element), bodies: [[statement.assignment]] };
    case "assignment": {
      const { target, value } = statement;
      if (target.kind !== "variable") return { reads: [target, value], bodies: [] };
      return { reads: [value], defines: target.variable, bodies: [] };
    }
    case "do": {
      const { first, last, stride, variable, body } = statement;
      return { reads: [first, last, stride], counts: variable, bodies: [body] };
    }
    default:
      return {
        reads: [...expressionsIn(statement as never), ...layoutsOf(statement).flatMap(expressionsOfLayout)],
        bodies: bodiesOf(statement),
      };
  }
}

function layoutsOf(statement: NodeStatement): LayoutExpression[] {
  if (statement.kind === "allocation") return statement.objects.map(({ layout }) => layout);
  return statement.kind === "declare" || statement.kind === "remap" ? [statement.layout] : [];
}

function expressionsOfLayout(layout: LayoutExpression): Expression[] {
  const bounds = layout.bounds.flatMap(({ lower, upper }) => [lower, upper]);
  if (layout.kind === "replicated") return bounds;
  if (layout.kind === "aligned") {
    const axes = layout.axes.flatMap((axis) =>
      axis.kind === "along" ? [axis.scale, axis.offset] : axis.kind === "fixed" ? [axis.position] : [],
    );
    return [...bounds, ...axes];
  }
  const section = (layout.section ?? []).flatMap((each) =>
    each.kind === "triplet" ? [each.first, each.last, each.stride] : [each],
  );
  return [...bounds, ...layout.formats.flatMap(parametersOf), ...section];
}
