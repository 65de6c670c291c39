// A kernel that is written where it is called can be a nest as a whole, calls and local arrays included.
import { binary, INTEGER, integerLiteral, newVariable, reference } from "../../semantics/build.ts";
import type { Dimension, Variable } from "../../semantics/tree/index.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import type { InlineKernel } from "../../spmd/tree.ts";
import { giveUp, type Outline } from "./outline.ts";
import { translateList } from "./statements.ts";

/** Its loops count from 0, as those of the TypeScript kernel do. */
export function kernelLoops(kernel: InlineKernel, outline: Outline): { runs: Variable[]; body: NestStatement[] } {
  const { origin } = kernel;
  const { span } = origin;
  const loops = kernel.indices.map((index) => {
    const [value, counter, first, step, count] = ["", "Counter", "First", "Step", "Count"].map((part) =>
      newVariable(index.name + part, INTEGER, span),
    );
    outline.names.set(index, reference(value));
    return { value, counter, first, step, count };
  });
  for (const { variable, movesWith, bounds } of kernel.operands) {
    if (variable.type.category === "character") giveUp("text");
    const dimensions = [...movesWith.map((): Dimension => ({ kind: "deferred" })), ...variable.dimensions];
    const array = { ...variable, dimensions, target: true };
    const counters = movesWith.map((position) => reference(loops[position].counter));
    outline.operands.set(variable, { array: reference(array), counters });
    outline.arrays.push({
      variable: array,
      source: reference(variable),
      packed: false,
      counters: counters.length,
      bounds,
    });
  }
  const code: NestStatement[] = [];
  translateList(kernel.body, { outline, origin, code, targets: new Set() });
  const [zero, one] = [0, 1].map((value) => integerLiteral(value, span));
  let body = code;
  for (const { value, counter, first, step, count } of loops) {
    const global = binary("+", reference(first), binary("*", reference(counter), reference(step)));
    const inner: NestStatement[] = [{ kind: "assignment", origin, target: reference(value), value: global }, ...body];
    const last = binary("-", reference(count), one);
    body = [{ kind: "do", origin, construct: {}, variable: counter, first: zero, last, stride: one, body: inner }];
  }
  return { runs: loops.flatMap(({ first, step, count }) => [first, step, count]), body };
}
