// Generic traversals of typed expressions and of control flow.
import type {
  Arguments,
  Component,
  Designator,
  DistributionFormat,
  Expression,
  ImpliedDo,
  Procedure,
  Program,
  Structured,
  Subscript,
  Variable,
} from "./tree/index.ts";

export function isDesignator(expression: { readonly kind: string }): expression is Designator {
  const { kind } = expression;
  return kind === "variable" || kind === "subscripted" || kind === "component" || kind === "substring";
}

/** The variable that a designator is part of; undefined for a substring of a literal. */
export function rootOf(designator: Designator): Variable | undefined {
  if (designator.kind === "variable") return designator.variable;
  return designator.base.kind === "literal" ? undefined : rootOf(designator.base);
}

/** The variable or component that a designator ends in. A subscripted one, or a substring, ends in neither. */
export function holderOf(value: Expression): Variable | Component | undefined {
  if (value.kind === "variable") return value.variable;
  return value.kind === "component" ? value.component : undefined;
}

type Rewrite = (child: Expression) => Expression;

/** A copy with each direct subexpression rewritten. The base of a designator must stay a designator. */
export function mapChildren(expression: Expression, rewrite: Rewrite): Expression {
  const optional = (child: Expression | undefined): Expression | undefined => child && rewrite(child);
  switch (expression.kind) {
    case "literal":
    case "variable":
      return expression;
    case "subscripted": {
      const base = rewrite(expression.base) as Designator;
      return { ...expression, base, subscripts: expression.subscripts.map((each) => mapSubscript(each, rewrite)) };
    }
    case "component":
      return { ...expression, base: rewrite(expression.base) as Designator };
    case "substring": {
      const base = rewrite(expression.base) as Designator;
      return { ...expression, base, first: optional(expression.first), last: optional(expression.last) };
    }
    case "unary":
    case "convert":
      return { ...expression, operand: rewrite(expression.operand) };
    case "binary":
      return { ...expression, left: rewrite(expression.left), right: rewrite(expression.right) };
    case "intrinsic":
      return { ...expression, arguments: expression.arguments.map(optional) };
    case "call":
      return { ...expression, arguments: mapArguments(expression.arguments, rewrite) };
    case "arrayConstructor":
      return { ...expression, items: expression.items.map((item) => mapItem(item, rewrite)) };
    case "structureConstructor":
      return { ...expression, values: expression.values.map(optional) };
  }
}

export function mapSubscript(subscript: Subscript, rewrite: Rewrite): Subscript {
  if (subscript.kind !== "triplet") return rewrite(subscript);
  const [first, last, stride] = [subscript.first, subscript.last, subscript.stride].map(
    (part) => part && rewrite(part),
  );
  return { kind: "triplet", first, last, stride };
}

export function mapArguments(actuals: Arguments, rewrite: Rewrite): Arguments {
  return actuals.map((actual) =>
    actual === undefined || actual.kind === "procedureReference" ? actual : rewrite(actual),
  );
}

function mapItem(item: Expression | ImpliedDo, rewrite: Rewrite): Expression | ImpliedDo {
  if (item.kind !== "impliedDo") return rewrite(item);
  const [first, last, stride] = [item.first, item.last, item.stride].map((control) => rewrite(control));
  return { ...item, first, last, stride, items: item.items.map((inner) => mapItem(inner, rewrite)) };
}

export function childrenOf(expression: Expression): Expression[] {
  const children: Expression[] = [];
  mapChildren(expression, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The expression and all within it, parents first and left to right. It does not recurse, so depth is free. */
export function* subexpressionsOf(expression: Expression): Generator<Expression> {
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    const children = childrenOf(next);
    for (let k = children.length - 1; k >= 0; k--) pending.push(children[k]);
  }
}

export function someSubexpression(expression: Expression, test: (part: Expression) => boolean): boolean {
  for (const part of subexpressionsOf(expression)) if (test(part)) return true;
  return false;
}

export function mentions(expression: Expression, test: (variable: Variable) => boolean): boolean {
  return someSubexpression(expression, (part) => part.kind === "variable" && test(part.variable));
}

export function parametersOf(format: DistributionFormat): Expression[] {
  if (format.kind === "genBlock") return [format.sizes];
  return format.kind !== "collapsed" && format.size ? [format.size] : [];
}

export function substitute(expression: Expression, values: ReadonlyMap<Variable, Expression>): Expression {
  if (expression.kind === "variable") return values.get(expression.variable) ?? expression;
  return mapChildren(expression, (child) => substitute(child, values));
}

type Control<Leaf> = Exclude<Structured<Leaf>, Leaf>;
const CONTROL_KINDS: ReadonlySet<string> = new Set(["if", "do", "while", "select", "block", "transfer"]);

export function isControl<Leaf extends { kind: string }>(statement: Structured<Leaf>): statement is Control<Leaf> {
  return CONTROL_KINDS.has(statement.kind);
}

/** The statement lists directly inside a statement. */
export function bodiesOf<Leaf extends { kind: string }>(statement: Structured<Leaf>): (readonly Structured<Leaf>[])[] {
  if (!CONTROL_KINDS.has(statement.kind)) return [];
  const control = statement as Structured<never>;
  if (control.kind === "select") return [...control.cases.map((each) => each.body), control.otherwise];
  return control.kind === "if" ? [control.body, control.otherwise] : [control.body];
}

/** Parents first, in source order. It keeps its own stack: nested generators are quadratic over a chain of ELSE IFs. */
export function* inPreorder<Node>(
  list: readonly Node[],
  listsIn: (node: Node) => readonly (readonly Node[])[],
): Generator<Node> {
  const pending = list.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (const inner of listsIn(next).toReversed()) for (let k = inner.length - 1; k >= 0; k--) pending.push(inner[k]);
  }
}

/** Every statement of a list, at any depth of control flow, in source order. */
export function statementsIn<Leaf extends { kind: string }>(
  body: readonly Structured<Leaf>[],
): Generator<Structured<Leaf>> {
  return inPreorder(body, bodiesOf<Leaf>);
}

/** A copy of a control statement with each of its statement lists rewritten. */
export function mapBodies<From, To>(
  control: Structured<never> | Control<From>,
  rewrite: (body: readonly Structured<From>[]) => readonly Structured<To>[],
): Structured<To> {
  const statement = control as Structured<never>;
  switch (statement.kind) {
    case "if":
      return { ...statement, body: rewrite(statement.body), otherwise: rewrite(statement.otherwise) };
    case "select": {
      const cases = statement.cases.map((each) => ({ ...each, body: rewrite(each.body) }));
      return { ...statement, cases, otherwise: rewrite(statement.otherwise) };
    }
    default:
      return { ...statement, body: rewrite(statement.body) };
  }
}

export function mapProgram<From, To>(
  program: Program<From>,
  rewrite: (body: readonly From[], procedure: Procedure) => readonly To[],
): Program<To> {
  const bodies = new Map([...program.bodies].map(([procedure, body]) => [procedure, rewrite(body, procedure)]));
  return { ...program, bodies };
}

/** Whether it is the whole of a variable or component that is declared with LEN=:. */
export function hasDeferredLength(value: Expression): boolean {
  return holderOf(value)?.deferredLength === true;
}
