// Finds the largest stretches of sequential code that can be nests, and so run as WebAssembly.

import { type Origin, positionOf } from "../../diagnostics/diagnostic.ts";
import { binary, integerLiteral, reference } from "../../semantics/build.ts";
import type { Procedure, Variable } from "../../semantics/tree/index.ts";
import { isControl, mapBodies, mapProgram, statementsIn, subexpressionsOf } from "../../semantics/walk.ts";
import { flowOfNest } from "../../spmd/flow.ts";
import { carriedThrough } from "../../spmd/kernel-calls.ts";
import { changedBy, expressionsOfNest, type Nest, type NestStatement } from "../../spmd/nest.ts";
import type { KernelCall, NestBlock, NestCall, NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import { MOST_SCALARS } from "../../spmd/twin-limits.ts";
import type { Usage } from "../../usage/index.ts";
import { longEnough, mayPay } from "./costs.ts";
import { kernelLoops } from "./kernels.ts";
import { jumpLoopsOf } from "./loops.ts";
import { giveUp, Obstacle, Outline, type Reach } from "./outline.ts";
import { withSmallDataInRegisters } from "./registers.ts";
import { translateList } from "./statements.ts";
import { Survey } from "./survey.ts";

export function outlineNests(program: NodeProgram, usage: Usage): NodeProgram {
  const finder = new NestFinder(new Survey(program, usage));
  const outlined = mapProgram(program, (body, procedure) => finder.inList(body, procedure, "held"));
  return { ...program, ...outlined, nests: [...finder.nests.values()] };
}

class NestFinder {
  readonly nests = new Map<string, Nest>();

  constructor(private readonly survey: Survey) {}

  inList(list: readonly NodeStatement[], procedure: Procedure, reach: Reach): NodeStatement[] {
    const jumpLoops = jumpLoopsOf(list);
    const result: NodeStatement[] = [];
    for (let position = 0; position < list.length; position++) {
      const statement = list[position];
      const loop = jumpLoops.get(position);
      const nested = loop && this.asNest(loop.statements, procedure, reach);
      if (nested) {
        if (loop.isEnteredByJump) result.push(statement);
        position += loop.statements.length - 1;
      }
      result.push(nested || this.inStatement(statement, procedure, reach));
    }
    return result;
  }

  private inStatement(statement: NodeStatement, procedure: Procedure, reach: Reach): NodeStatement {
    if (statement.kind === "kernelCall") return unlessObstacle(() => this.withNest(statement, procedure)) ?? statement;
    if (passesProcedure(statement)) return this.asNest([statement], procedure, reach) ?? statement;
    if (!isControl(statement) || statement.kind === "transfer") return statement;
    const isLoop = statement.kind === "do" || statement.kind === "while";
    return (
      (isLoop && this.asNest([statement], procedure, reach)) ||
      mapBodies(statement, (body: readonly NodeStatement[]) => this.inList(body, procedure, reach))
    );
  }

  private asNest(statements: readonly NodeStatement[], procedure: Procedure, reach: Reach): NestBlock | undefined {
    const [first] = statements;
    const { origin } = first;
    const outline = new Outline(this.survey, procedure, origin, reach);
    const isLive = (variable: Variable): boolean =>
      outline.escapes.length > 0 || this.survey.isLiveAfter(statements[statements.length - 1], variable, procedure);
    const twin = unlessObstacle(() => {
      const code: NestStatement[] = [];
      translateList(statements, { outline, origin, code, targets: new Set() });
      if (!mayPay(code, outline)) giveUp("too little work");
      return { ...this.finish(outline, origin, code, [], isLive), worthwhile: longEnough(first, outline) };
    });
    if (!twin) return reach === "held" && outline.readsRemotely ? this.asNest(statements, procedure, "all") : undefined;
    // Whether a twin can take mapped arrays shows only at run time, so the loops inside need twins as well.
    const mayDecline = twin.nest.arrays.some(({ mapped }) => mapped);
    return {
      kind: "block",
      origin,
      body: mayDecline ? this.inList(statements, procedure, reach === "all" ? "forwarded" : "unmapped") : statements,
      twin,
    };
  }

  private withNest(call: KernelCall, procedure: Procedure): NodeStatement {
    const { kernel, origin } = call;
    if ("name" in kernel) return call;
    const outline = new Outline(this.survey, procedure, origin, "unmapped", carriedThrough(call));
    const { runs, body } = kernelLoops(kernel, outline);
    if (outline.escapes.length > 0) giveUp("a jump out of a kernel");
    const isLive = (variable: Variable): boolean =>
      outline.carried.includes(variable) || this.survey.isLiveAfter(call, variable, procedure);
    return { ...call, kernel: { ...kernel, twin: this.finish(outline, origin, body, runs, isLive) } };
  }

  private finish(
    outline: Outline,
    origin: Origin,
    translated: readonly NestStatement[],
    runs: readonly Variable[],
    isLive: (variable: Variable) => boolean,
  ): NestCall {
    const { escape: jump, escapes, outerScalars, given, construct } = outline;
    const code = withSmallDataInRegisters(translated);
    const statements = [...statementsIn(code)];
    const changed = new Set(statements.flatMap(changedBy));
    const results = [...outerScalars].filter((variable) => changed.has(variable) && isLive(variable));
    const { exposed } = flowOfNest(code);
    const passed = [...outerScalars].filter((variable) => exposed.has(variable) || results.includes(variable));
    if (passed.length + given.length > MOST_SCALARS) giveUp("very many scalars");
    const used = new Set(statements.flatMap(mentionedBy));
    const nest: Nest = {
      name: this.freshName(origin),
      origin,
      arrays: outline.arrays.filter(({ variable }) => used.has(variable)),
      runs,
      alone: outline.reach === "all",
      forwards: outline.forwards,
      scalars: [...passed.map((variable) => ({ variable, source: reference(variable) })), ...given],
      results: escapes.length > 0 ? [jump, ...results] : results,
      body: escapes.length > 0 ? [{ kind: "block", origin, construct, body: code }] : code,
    };
    this.nests.set(nest.name, nest);
    const afterwards = escapes.map((body, n): NodeStatement => {
      const condition = binary("==", reference(jump), integerLiteral(n + 1, origin.span));
      return { kind: "if", origin, condition, body, otherwise: [] };
    });
    return { nest, jump: escapes.length > 0 ? jump : undefined, afterwards, callbacks: outline.callbacks };
  }

  private freshName({ span }: Origin): string {
    const name = `loopAt${positionOf(span).line}`;
    let fresh = name;
    for (let copy = 2; this.nests.has(fresh); copy++) fresh = `${name}_${copy}`;
    return fresh;
  }
}

/** Inside the callee, what its dummy procedure stands for may not be known. */
function passesProcedure(statement: NodeStatement): boolean {
  const parts = statement.kind === "assignment" ? [...subexpressionsOf(statement.value)] : [statement];
  return parts.some(
    (part) => part.kind === "call" && part.arguments.some((each) => each?.kind === "procedureReference"),
  );
}

function mentionedBy(statement: NestStatement): Variable[] {
  const parts = expressionsOfNest(statement).flatMap((expression) => [...subexpressionsOf(expression)]);
  return [...changedBy(statement), ...parts.flatMap((part) => (part.kind === "variable" ? part.variable : []))];
}

function unlessObstacle<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof Obstacle) return undefined;
    throw thrown;
  }
}
