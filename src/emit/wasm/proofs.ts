// A DO loop inside a kernel checks its subscripts once, at the two ends, where they move by one in each trip.

import { integerOf } from "../../semantics/constants/index.ts";
import type { Assignment, Do, Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { mentions, rootOf, statementsIn, subexpressionsOf } from "../../semantics/walk.ts";
import type { KernelStatement } from "../../spmd/kernel.ts";
import { affineForm, soleIndex } from "../../symbolic/affine.ts";
import { Polynomial } from "../../symbolic/polynomial.ts";
import { canFail, expressionsOf, targetsIn } from "./facts.ts";
import type { Frame, Proven } from "./frame.ts";
import { get, type Instruction, i32, local, operation, sequence, set, when } from "./module/tree.ts";
import { scalarValue } from "./scalar/expressions.ts";
import type { WrittenOut } from "./scalar/written-out.ts";

export interface Use extends Proven {
  readonly element: Subscripted;
  /** How far it has moved by its first use, or undefined if it stays put. */
  readonly lead: number | undefined;
}

/** `translate` writes the loop, unless `improve` has a better way. Undefined if nothing can be proved. */
export function withProvenSubscripts(
  frame: Frame,
  loop: Do<Assignment>,
  checked: Instruction,
  translate: () => Instruction,
  improve?: (uses: readonly Use[]) => WrittenOut | undefined,
): Instruction | undefined {
  const { variable, first, last, stride, body } = loop;
  const isInnermost = [...statementsIn(body)].every(({ kind }) => kind === "assignment" || kind === "if");
  const isPlain = integerOf(stride) === 1 && variable.type.category === "integer" && variable.type.kind === 4;
  if (!isInnermost || !isPlain || [first, last].some((end) => mentions(end, (each) => each === variable)))
    return undefined;
  const uses = usesIn(frame, loop);
  if (uses.length === 0) return undefined;
  const distance = local("distance", "i32");
  const improved = improve?.(uses);
  const tests = uses.flatMap(({ element, subscript, axis, lead }) => {
    if (rootOf(element)?.isList) return [];
    const start = operation("i32.sub", operation("i32.add", scalarValue(frame, subscript), i32(lead ?? 0)), axis.lower);
    const ends = lead === undefined ? [start] : [start, operation("i32.add", start, get(distance))];
    return ends.map((end) => operation("i32.lt_u", end, axis.extent));
  });
  const isAscending = operation("i32.lt_u", get(distance), i32(2 ** 30));
  return sequence(
    set(frame.localOf(variable), scalarValue(frame, first)),
    set(distance, operation("i32.sub", scalarValue(frame, last), get(frame.localOf(variable)))),
    when(
      [...tests, ...(improved?.conditions ?? [])].reduce((a, b) => operation("i32.and", a, b), isAscending),
      [frame.trusting(uses, improved?.translate ?? translate)],
      [checked],
    ),
  );
}

function usesIn(frame: Frame, { variable, body }: Do<Assignment>): Use[] {
  const targets = targetsIn(body);
  if (targets.includes(variable)) return [];
  const isCounter = (each: Variable): boolean =>
    targets.indexOf(each) === targets.lastIndexOf(each) && body.some((statement) => countedBy(statement) === each);
  const varies = (each: Variable): boolean => each === variable || targets.includes(each) || frame.operands.has(each);
  const counted = new Set<Variable | undefined>();
  return body.flatMap((statement) => {
    const uses = elementsIn(statement).flatMap((element) =>
      (element.subscripts as Expression[]).flatMap((subscript, n): Use[] => {
        const axis = frame.operands.get(rootOf(element) as Variable)?.subscripts[n];
        const form = canFail(subscript) ? undefined : affineForm(subscript, varies);
        const sole = soleIndex(form);
        if (axis && form?.scales.size === 0) return [{ element, subscript, axis, lead: undefined }];
        if (!axis || sole?.scale.value() !== 1 || (sole.index !== variable && !isCounter(sole.index))) return [];
        return [{ element, subscript, axis, lead: counted.has(sole.index) ? 1 : 0 }];
      }),
    );
    counted.add(countedBy(statement));
    return uses;
  });
}

/** The variable of `k = k + 1`. */
function countedBy(statement: KernelStatement): Variable | undefined {
  if (statement.kind !== "assignment" || statement.target.kind !== "variable") return undefined;
  const { target, value } = statement;
  const isInteger = target.type.category === "integer" && target.type.kind === 4;
  return isInteger && Polynomial.of(value).minus(target).value() === 1 ? target.variable : undefined;
}

function elementsIn(statement: KernelStatement): Subscripted[] {
  const parts = [...statementsIn([statement])].flatMap(expressionsOf).flatMap((each) => [...subexpressionsOf(each)]);
  return parts.filter((part) => part.kind === "subscripted");
}
