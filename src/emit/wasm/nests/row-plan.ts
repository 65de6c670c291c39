// An innermost DO loop as a row: the elements that it steps through evenly, and those that stay put, become variables.
import { isInquiry, mapSelectors, selectorsOf } from "../../../normalize/references.ts";
import { newVariable, reference } from "../../../semantics/build.ts";
import type { Assignment, Designator, Do, Expression, Variable } from "../../../semantics/tree/index.ts";
import { isDesignator, mapChildren, mentions, rootOf, statementsIn, substitute } from "../../../semantics/walk.ts";
import type { KernelStatement } from "../../../spmd/kernel.ts";
import type { LocalJump, NestLeaf, NestStatement } from "../../../spmd/nest.ts";
import { affineForm } from "../../../symbolic/affine.ts";
import { sameExpression } from "../../../symbolic/equality.ts";
import { Polynomial } from "../../../symbolic/polynomial.ts";
import { canFail, targetsIn } from "../facts.ts";
import type { NestFrame } from "./frame.ts";

export interface Element {
  /** Its subscripts mention nothing that the loop changes, but for its variable. */
  readonly designator: Designator;
  /** What stands for it in the body. */
  readonly variable: Variable;
  /** For each subscript, how it grows with the DO variable. */
  readonly scales: readonly Polynomial[];
  readonly moves: boolean;
}

/** No store changes the bounds of an array, so they are read before the row. */
interface Inquiry {
  readonly variable: Variable;
  readonly value: Expression;
}

export interface RowPlan {
  readonly inquiries: readonly Inquiry[];
  /** Each comes after those in its subscripts. */
  readonly elements: readonly Element[];
  /** The references that are left as they are. */
  readonly irregular: readonly Designator[];
  /** The variables that the body assigns, and the arrays of the irregular references that it stores into. */
  readonly stored: ReadonlySet<Variable>;
  readonly body: readonly KernelStatement[];
}

const MOST_ELEMENTS = 120;

/** Undefined unless the body is assignments under conditions. */
export function planRow(loop: Do<NestLeaf | LocalJump>, frame: NestFrame): RowPlan | undefined {
  const { variable: index } = loop;
  const isSimple = [...statementsIn(loop.body)].every(({ kind }) => kind === "assignment" || kind === "if");
  if (!isSimple || index.type.category !== "integer" || index.type.kind !== 4) return undefined;
  const planner = new Planner(loop.body as KernelStatement[], index, frame);
  const { inquiries, elements, irregular, changing } = planner;
  if (changing.has(index)) return undefined;
  const body = planner.rewriteList(loop.body, true);
  if (elements.length === 0 || elements.length > MOST_ELEMENTS) return undefined;
  return { inquiries, elements, irregular, stored: new Set(targetsIn(body)), body };
}

class Planner {
  readonly elements: Element[] = [];
  readonly irregular: Designator[] = [];
  readonly inquiries: Inquiry[] = [];
  /** What may differ from one iteration to the next, but for the DO variable. */
  readonly changing: Set<Variable>;
  private readonly targets: readonly Variable[];
  /** Integers that are known in terms of the DO variable, as after `left = i - 1`. */
  private readonly formulas = new Map<Variable, Expression>();

  constructor(
    body: readonly KernelStatement[],
    private readonly index: Variable,
    private readonly frame: NestFrame,
  ) {
    this.targets = targetsIn(body);
    this.changing = new Set(this.targets);
  }

  rewriteList(list: readonly NestStatement[], isCertain = false): KernelStatement[] {
    return list.map((statement): KernelStatement => {
      if (statement.kind === "if") {
        const condition = this.rewrite(statement.condition);
        return {
          ...statement,
          condition,
          body: this.rewriteList(statement.body),
          otherwise: this.rewriteList(statement.otherwise),
        };
      }
      const source = statement as Assignment;
      const assignment = {
        ...source,
        target: this.rewrite(source.target) as Designator,
        value: this.rewrite(source.value),
      };
      if (isCertain && source.target === assignment.target) this.learn(assignment);
      return assignment;
    });
  }

  private learn({ target, value }: Assignment): void {
    if (target.kind !== "variable" || target.type.category !== "integer" || target.type.kind !== 4) return;
    const formula = substitute(value, this.formulas);
    const isOnlyAssignment = this.targets.indexOf(target.variable) === this.targets.lastIndexOf(target.variable);
    if (isOnlyAssignment && this.scaleOf(formula))
      this.formulas.set(target.variable, Polynomial.of(formula).toExpression(value.span));
  }

  private scaleOf(subscript: Expression): Polynomial | undefined {
    if (canFail(subscript) || mentions(subscript, (variable) => this.changing.has(variable))) return undefined;
    const form = affineForm(subscript, (variable) => variable === this.index);
    return form && (form.scales.get(this.index) ?? Polynomial.ZERO);
  }

  private answerTo(inquiry: Expression): Variable {
    const known = this.inquiries.find(({ value }) => sameExpression(value, inquiry));
    const variable = known?.variable ?? newVariable("bound", inquiry.type, inquiry.span);
    if (!known) this.inquiries.push({ variable, value: inquiry });
    return variable;
  }

  private rewrite(expression: Expression): Expression {
    if (isInquiry(expression)) return reference(this.answerTo(expression));
    if (!isDesignator(expression)) return mapChildren(expression, (child) => this.rewrite(child));
    const array = rootOf(expression) as Variable;
    if (!this.frame.arrays.has(array)) return expression;
    const rewritten = mapSelectors(expression, (subscript) => this.rewrite(subscript));
    const designator = mapSelectors(rewritten, (subscript) => substitute(subscript, this.formulas));
    const known = this.elements.find((each) => sameExpression(each.designator, designator));
    if (known) return reference(known.variable);
    const scales = selectorsOf(designator).map((subscript) => this.scaleOf(subscript));
    if (!scales.every((scale) => scale !== undefined)) {
      this.irregular.push(rewritten);
      return rewritten;
    }
    const variable = newVariable(array.name, expression.type, expression.span);
    const moves = scales.some((scale) => scale.value() !== 0);
    if (moves || this.changing.has(array)) this.changing.add(variable);
    this.elements.push({ designator, variable, scales, moves });
    return reference(variable);
  }
}
