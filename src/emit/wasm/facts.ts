// What may be moved out of the innermost loop, and what may be evaluated before it is known to be needed.
import type { Expression, Variable } from "../../semantics/tree/index.ts";
import { childrenOf, inPreorder, rootOf, statementsIn, subexpressionsOf } from "../../semantics/walk.ts";
import type { Kernel, KernelStatement } from "../../spmd/kernel.ts";
import { LARGEST_EXPRESSION } from "../../spmd/twin-limits.ts";
import { refuse } from "./refusal.ts";
import { knownInteger } from "./types.ts";

/**
 * How a value changes along a row, which is one run of the innermost loop.
 * - `fixed`: not at all, and it can be computed before the row.
 * - `uniform`: it is the same in neighbouring iterations, but must be computed where it stands.
 */
export type Variation = "fixed" | "uniform" | "varying";

/** Engines limit the locals of a function. */
const LARGEST_KERNEL = 10000;

export class Facts {
  /** The number of nodes in all expressions. */
  readonly size: number = 0;
  /** What is assigned, other than by a Do. */
  readonly assigned = new Set<Variable>();
  /** Whether the body holds a loop of its own. */
  readonly loops: boolean = false;
  /** What every iteration evaluates. Any other operand may lie outside the memory. */
  readonly alwaysUsed = new Set<Variable>();
  /** Every iteration does them, so one that fails may as well do so before the row. */
  private readonly certainDivisions = new Set<Expression>();
  private readonly doVariables = new Set<Variable>();
  private readonly readAfterStore = new Set<Variable>();
  private readonly variables = new Map<Variable, Variation>();
  private readonly expressions = new Map<Expression, Variation>();

  constructor(private readonly kernel: Kernel) {
    const operands = new Set(kernel.operands.map(({ variable }) => variable));
    let stored = false;
    for (const statement of statementsIn(kernel.body)) {
      if (statement.kind === "do" || statement.kind === "while") {
        this.loops = true;
        // A loop comes round again, so its stores come before its reads.
        stored ||= targetsIn([statement]).some((target) => operands.has(target));
      }
      for (const expression of expressionsOf(statement)) this.size += this.survey(expression, stored);
      if (statement.kind === "do") this.doVariables.add(statement.variable);
      if (statement.kind === "assignment") stored ||= operands.has(targetsIn([statement])[0]);
    }
    if (this.size > LARGEST_KERNEL) refuse("a very long kernel");
    for (const target of targetsIn(kernel.body)) this.assigned.add(target);
    for (const part of kernel.body.flatMap(expressionsOf).flatMap(eagerPartsOf)) {
      if (part.kind === "variable") this.alwaysUsed.add(part.variable);
      else if (raisesError(part)) this.certainDivisions.add(part);
    }
    this.classifyVariables();
  }

  variationOf(expression: Expression): Variation {
    if (expression.kind === "variable") return this.variables.get(expression.variable) ?? "varying";
    let variation = this.expressions.get(expression);
    if (variation) return variation;
    variation = failsItself(expression) && !this.certainDivisions.has(expression) ? "uniform" : "fixed";
    for (const child of childrenOf(expression)) {
      const inner = this.variationOf(child);
      if (inner === "varying" || variation === "fixed") variation = inner;
    }
    this.expressions.set(expression, variation);
    return variation;
  }

  private survey(expression: Expression, afterStore: boolean): number {
    const parts = [...subexpressionsOf(expression)];
    if (parts.length > LARGEST_EXPRESSION) refuse("a very long expression");
    for (const part of parts) if (afterStore && part.kind === "variable") this.readAfterStore.add(part.variable);
    return parts.length;
  }

  private classifyVariables(): void {
    const { indices, scalars, operands } = this.kernel;
    for (const variable of [...indices.slice(1), ...scalars]) this.variables.set(variable, "fixed");
    for (const variable of this.doVariables) if (!this.assigned.has(variable)) this.variables.set(variable, "uniform");
    for (const { variable, movesWith } of operands) {
      if (movesWith.includes(0) || this.assigned.has(variable)) continue;
      // A store may hit this very element, through another operand.
      const early = this.alwaysUsed.has(variable) && !this.readAfterStore.has(variable);
      this.variables.set(variable, early ? "fixed" : "uniform");
    }
  }
}

/** Those of the statement itself, without the statements inside it. */
export function expressionsOf(statement: KernelStatement): Expression[] {
  if (statement.kind === "assignment") return [statement.target, statement.value];
  if (statement.kind === "if") return [statement.condition];
  if (statement.kind === "while") return statement.condition ? [statement.condition] : [];
  return statement.kind === "do" ? [statement.first, statement.last, statement.stride] : [];
}

export function targetsIn(body: readonly KernelStatement[]): Variable[] {
  return [...statementsIn(body)].flatMap((each) => (each.kind === "assignment" && rootOf(each.target)) || []);
}

/** An expression, and those of its parts that are evaluated whenever it is. */
export function eagerPartsOf(expression: Expression): Expression[] {
  return [...inPreorder([expression], (part) => [eagerChildrenOf(part)])];
}

function eagerChildrenOf(expression: Expression): Expression[] {
  const children = childrenOf(expression);
  if (expression.kind === "intrinsic" && expression.name === "merge") return children.slice(2);
  const shortCircuits = expression.kind === "binary" && ["and", "or"].includes(expression.operator);
  return shortCircuits ? children.slice(0, 1) : children;
}

/** Whether it can raise a run-time error: a bad subscript, or an integer division by zero. */
export function canFail(expression: Expression): boolean {
  return [...subexpressionsOf(expression)].some(failsItself);
}

function failsItself(expression: Expression): boolean {
  return expression.kind === "subscripted" || raisesError(expression);
}

/** Whether it is an integer division whose divisor may be zero. */
export function raisesError(expression: Expression): boolean {
  const divides =
    (expression.kind === "binary" && expression.operator === "/") ||
    (expression.kind === "intrinsic" && ["mod", "modulo"].includes(expression.name));
  return divides && expression.type.category === "integer" && !knownInteger(childrenOf(expression)[1]);
}
