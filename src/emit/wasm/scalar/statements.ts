// The body of a kernel, for one iteration.

import type { Assignment, Do } from "../../../semantics/tree/index.ts";
import type { KernelStatement } from "../../../spmd/kernel.ts";
import type { Frame } from "../frame.ts";
import { type Instruction, set } from "../module/tree.ts";
import { withProvenSubscripts } from "../proofs.ts";
import { controlled } from "./control.ts";
import { doLoop, type Values } from "./do-loop.ts";
import { addressOf, scalarValue } from "./expressions.ts";
import { store } from "./memory.ts";
import { writtenOut } from "./written-out.ts";

export function valuesIn(frame: Frame): Values {
  return { evaluate: (expression) => scalarValue(frame, expression), localOf: (variable) => frame.localOf(variable) };
}

export function scalarStatements(frame: Frame, body: readonly KernelStatement[]): Instruction[] {
  const values = valuesIn(frame);
  return controlled<Assignment>(body, {
    ...values,
    leaf: (statement) => assignment(frame, statement),
    improve: (given, checked) => {
      const loop = given as Do<Assignment>;
      const trip = (): Instruction[] => scalarStatements(frame, loop.body);
      const translate = (): Instruction => doLoop(values, loop, trip());
      return withProvenSubscripts(frame, loop, checked, translate, (uses) => writtenOut(frame, loop, uses, trip));
    },
  });
}

function assignment(frame: Frame, { target, value }: Assignment): Instruction {
  if (target.kind === "variable" && !frame.operands.has(target.variable)) {
    return set(frame.localOf(target.variable), scalarValue(frame, value));
  }
  return store(target.type, addressOf(frame, target), scalarValue(frame, value));
}
