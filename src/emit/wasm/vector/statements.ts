// The body of a kernel, for four iterations at once. A condition that differs among them becomes a mask.
import { withCyclesAsGuards } from "../../../normalize/cycles.ts";
import type { Assignment, Do, If } from "../../../semantics/tree/index.ts";
import { statementsIn } from "../../../semantics/walk.ts";
import type { KernelStatement } from "../../../spmd/kernel.ts";
import { canFail, expressionsOf, targetsIn } from "../facts.ts";
import { get, type Instruction, set, when } from "../module/tree.ts";
import { withProvenSubscripts } from "../proofs.ts";
import { refuse } from "../refusal.ts";
import { doLoop } from "../scalar/do-loop.ts";
import { scalarValue } from "../scalar/expressions.ts";
import { valuesIn } from "../scalar/statements.ts";
import { vectorValue } from "./expressions.ts";
import { anyOf, blend, combineMasks, keep, type Lanes, lanewise, resized } from "./lanes.ts";
import { storeLanes } from "./memory.ts";
import { reduce } from "./reductions.ts";
import type { Group } from "./row.ts";

export function vectorStatements(outer: Omit<Group, "code">, body: readonly KernelStatement[]): Instruction[] {
  const group: Group = { ...outer, code: [] };
  for (const statement of body) {
    if (statement.kind === "assignment") assign(group, statement);
    else if (statement.kind === "if") branch(group, statement);
    else if (statement.kind === "do") loop(group, statement);
    else refuse(statement.kind);
  }
  return group.code;
}

function assign(group: Group, assignment: Assignment): void {
  const { row, code, mask } = group;
  const { target } = assignment;
  if (target.kind !== "variable" || row.frame.operands.has(target.variable)) {
    storeLanes(group, target, vectorValue(group, assignment.value));
  } else if (target.variable === row.frame.kernel.accumulator) {
    reduce(group, target.variable, assignment);
  } else {
    const holders = row.holdersOf(target.variable);
    const value = resized(code, vectorValue(group, assignment.value), holders.length);
    const stored = mask ? blend(code, mask, value, holders.map(get)) : value;
    code.push(...holders.map((holder, part) => set(holder, stored[part])));
  }
}

function branch(group: Group, { condition, body, otherwise }: If<Assignment>): void {
  const { row, code, mask } = group;
  if (row.frame.facts.variationOf(condition) !== "varying") {
    code.push(
      when(scalarValue(row.frame, condition), vectorStatements(group, body), vectorStatements(group, otherwise)),
    );
    return;
  }
  const holds = keep(code, vectorValue(group, condition));
  underMask(group, mask ? keep(code, combineMasks(code, "and", mask, holds)) : holds, body);
  if (otherwise.length === 0) return;
  underMask(
    group,
    keep(code, mask ? combineMasks(code, "andnot", mask, holds) : lanewise("v128.not", holds)),
    otherwise,
  );
}

/** What can fail is the same in every lane, so it is safe to evaluate once any lane would. */
function underMask(group: Group, mask: Lanes, body: readonly KernelStatement[]): void {
  const translated = vectorStatements({ ...group, mask }, body);
  const risky = [...statementsIn(body)].flatMap(expressionsOf).some(canFail);
  group.code.push(...(risky ? [when(anyOf(mask), translated)] : translated));
}

/** The four iterations go through the loop in step. */
function loop(group: Group, given: Do<Assignment>): void {
  const statement = { ...given, body: withCyclesAsGuards(given) as readonly KernelStatement[] };
  const { frame } = group.row;
  const { accumulator } = frame.kernel;
  const inStep = expressionsOf(statement).every((control) => frame.facts.variationOf(control) !== "varying");
  if (group.mask || !inStep || frame.facts.assigned.has(statement.variable)) refuse("a DO that differs among lanes");
  if (accumulator?.type.category === "real" && targetsIn(statement.body).includes(accumulator)) {
    refuse("a REAL reduction inside a DO, whose terms would change their order");
  }
  const translate = (): Instruction => doLoop(valuesIn(frame), statement, vectorStatements(group, statement.body));
  const checked = translate();
  group.code.push(withProvenSubscripts(frame, statement, checked, translate) ?? checked);
}
