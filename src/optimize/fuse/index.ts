// Lets a parallel loop wait for those that follow it, so that the runtime can take them through memory together.
// Each still communicates at its own line. Whatever else touches an array must first finish the loops that wait.
import type { Procedure } from "../../semantics/tree/index.ts";
import { isControl, mapBodies, mapProgram } from "../../semantics/walk.ts";
import type { NodeProgram, NodeStatement } from "../../spmd/tree.ts";
import type { Usage } from "../../usage/index.ts";
import { withSetting } from "../settings.ts";
import { isLong } from "./kernels.ts";
import { Roles } from "./roles.ts";

interface Fused {
  readonly list: NodeStatement[];
  /** Whether a loop may still wait at its end. */
  readonly isPending: boolean;
}

export function fuse(program: NodeProgram, usage: Usage, scramble: number | undefined): NodeProgram {
  const roles = new Roles(program, usage, scramble === undefined ? isLong : () => true);
  const fuseBody = (body: readonly NodeStatement[], procedure: Procedure): NodeStatement[] => {
    const isPatient = roles.isPatient(procedure);
    const fused = new Fuser(roles, isPatient).inList(body, isPatient, isPatient);
    return isPatient ? fused.list : finished(fused);
  };
  const fused = { ...program, ...mapProgram(program, fuseBody) };
  return scramble === undefined ? fused : withSetting(fused, "fuse_eagerly", scramble % 2 ** 31);
}

class Fuser {
  /** Loops may wait on the way into a patient procedure, and on the way out. */
  constructor(
    private readonly roles: Roles,
    private readonly isPatient: boolean,
  ) {}

  /** `isJoinedAtEnd` tells whether a loop that waits at the end of the list would find company. */
  inList(statements: readonly NodeStatement[], isPendingAtStart: boolean, isJoinedAtEnd: boolean): Fused {
    const isJoined = this.roles.companyIn(statements, isJoinedAtEnd);
    const list: NodeStatement[] = [];
    let isPending = isPendingAtStart;
    statements.forEach((statement, position) => {
      const mayPass = statement.kind === "return" ? this.isPatient : this.roles.letsLoopsWait(statement);
      if (isPending && !mayPass) {
        list.push(finishing(statement));
        isPending = false;
      }
      const fused = this.inStatement(statement, isPending, isJoined[position + 1]);
      list.push(...fused.list);
      ({ isPending } = fused);
    });
    return { list, isPending };
  }

  private inStatement(statement: NodeStatement, isPending: boolean, isJoined: boolean): Fused {
    const { roles } = this;
    switch (statement.kind) {
      case "kernelCall": {
        const waits = isJoined && roles.canWait(statement) && (isPending || roles.isLong(statement));
        return { list: [waits ? { ...statement, waits } : statement], isPending: waits };
      }
      case "call":
        return { list: [statement], isPending: isPending || roles.isPatient(statement.callee) };
      case "do":
      case "while":
        if (!roles.goesRound(statement)) return this.closed(statement);
        return this.inBodies(statement, true, true);
      case "if":
      case "select":
        return this.inBodies(statement, isPending, isJoined);
      case "block":
        return "twin" in statement ? this.closed(statement) : this.inBodies(statement, isPending, isJoined);
      default:
        return isControl(statement) ? this.closed(statement) : { list: [statement], isPending };
    }
  }

  private inBodies(control: Control, isPendingAtStart: boolean, isJoined: boolean): Fused {
    // A loop may run no trip.
    let isPending = control.kind === "do" || control.kind === "while";
    const fused = mapBodies(control, (body: readonly NodeStatement[]) => {
      const inner = this.inList(body, isPendingAtStart, isJoined);
      isPending ||= inner.isPending;
      return inner.list;
    });
    return { list: [fused], isPending };
  }

  /** No loop waits on the way in, nor from one trip to the next, nor on the way out. */
  private closed(control: Control): Fused {
    const inner = new Fuser(this.roles, false);
    const fused = mapBodies(control, (body: readonly NodeStatement[]) => finished(inner.inList(body, false, false)));
    return { list: [fused], isPending: false };
  }
}

type Control = Extract<NodeStatement, { kind: "do" | "while" | "if" | "select" | "block" | "transfer" }>;

function finished({ list, isPending }: Fused): NodeStatement[] {
  return isPending ? [...list, finishing(list[list.length - 1])] : list;
}

function finishing({ origin }: NodeStatement): NodeStatement {
  return { kind: "intrinsicCall", origin, name: "finish_loops", arguments: [] };
}
