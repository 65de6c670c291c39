// Statements that transfer control. The old kinds of GO TO become a Select or an If around plain jumps.

import type { Origin } from "../../diagnostics/diagnostic.ts";
import { misplacedStatement } from "../../diagnostics/messages/semantics-statements.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import {
  binary,
  characterLiteral,
  characterType,
  convert,
  INTEGER,
  integerLiteral,
  numericLiteral,
  reference,
} from "../build.ts";
import { fail, quote } from "../errors.ts";
import { checkIndex, checkScalar } from "../expressions/index.ts";
import { type Namespace, newTemporary } from "../scopes/namespace.ts";
import type { BinaryOperator, ConstructName, Expression, Statement } from "../tree/index.ts";
import { assignedLabels, type Context, siteOf } from "./context.ts";
import { checkScalarVariable } from "./definable.ts";
import { jumpByNumber, jumpTo } from "./labels.ts";

type Source<Kind> = syntax.Jump & { readonly kind: Kind };

export function checkJump(context: Context, source: syntax.Jump): Statement[] {
  const { namespace } = context;
  const { origin, span } = source;
  switch (source.kind) {
    case "continue":
      return [];
    case "goto":
      return [jumpTo(context, source.target, origin)];
    case "computedGoto":
      return [jumpByNumber(context, checkIndex(namespace, source.selector), source.targets, origin)];
    case "assign": {
      siteOf(context, source.target);
      const target = checkScalarVariable(namespace, source.variable, "integer");
      return [{ kind: "assignment", origin, target, value: numericLiteral(target.type, source.target.label, span) }];
    }
    case "assignedGoto":
      return [checkAssignedGoto(context, source)];
    case "arithmeticIf":
      return checkArithmeticIf(context, source);
    case "exit":
    case "cycle":
      return [{ kind: source.kind, origin, construct: constructLeft(context, source) }];
    case "return":
      return [checkReturn(context, source)];
    case "stop":
    case "errorStop":
    case "pause": {
      if (namespace.pure && source.kind !== "errorStop")
        fail(misplacedStatement(span, quote(source), `in ${namespace.pure}`));
      const code = source.code && convertCode(checkScalar(namespace, source.code, "integer", "character"));
      if (source.kind === "pause") return pause(namespace, code, origin);
      return [{ kind: "stop", origin, error: source.kind === "errorStop", code }];
    }
  }
}

function convertCode(code: Expression): Expression {
  return code.type.category === "integer" ? convert(code, INTEGER) : code;
}

/** Chooses by the label that ASSIGN has put in a variable. Any other value ends the program. */
export function selectByLabel(
  { namespace }: Context,
  variable: syntax.Name,
  labels: readonly number[],
  origin: Origin,
  action: (label: number) => Statement,
): Statement {
  const cases = [...new Set(labels)].map((label) => ({ ranges: [{ low: label, high: label }], body: [action(label)] }));
  const code = characterLiteral(`${variable.name} has not been assigned a label that may be used here`, variable.span);
  const otherwise: Statement[] = [{ kind: "stop", origin, error: true, code }];
  return { kind: "select", origin, selector: checkIndex(namespace, variable), cases, otherwise };
}

function checkAssignedGoto(context: Context, { variable, targets, origin, span }: Source<"assignedGoto">): Statement {
  const inReach = (label: number): boolean => context.lists.includes(siteOf(context, { label, span }).list);
  const labels =
    targets.length > 0
      ? targets.map(({ label }) => label)
      : assignedLabels(context, variable.name, "executable").filter(inReach);
  return selectByLabel(context, variable, labels, origin, (label) => jumpTo(context, { label, span }, origin));
}

function checkArithmeticIf(context: Context, source: Source<"arithmeticIf">): Statement[] {
  const { origin, span, targets } = source;
  const value = checkScalar(context.namespace, source.value, "integer", "real");
  const [negative, zero, positive] = targets.map((target) => jumpTo(context, target, origin));
  const test = (operand: Expression, operator: BinaryOperator, then: Statement, otherwise: Statement): Statement => {
    const condition = binary(operator, operand, numericLiteral(value.type, 0, span));
    return { kind: "if", origin, condition, body: [then], otherwise: [otherwise] };
  };
  const [first, second, third] = targets.map(({ label }) => label);
  if (first === second) return [test(value, "<=", negative, positive)];
  if (second === third) return [test(value, "<", negative, positive)];
  if (first === third) return [test(value, "==", zero, positive)];
  const threeWay = (operand: Expression): Statement =>
    test(operand, "<", negative, test(operand, "==", zero, positive));
  if (value.kind === "variable") return [threeWay(value)];
  const target = reference(newTemporary(context.namespace, "tested", value.type, span));
  return [{ kind: "assignment", origin, target, value }, threeWay(target)];
}

function constructLeft(
  { constructs }: Context,
  { kind, constructName, span }: Source<"exit" | "cycle">,
): ConstructName {
  const keyword = kind.toUpperCase();
  const position = constructs.findLastIndex(({ source, construct }) =>
    constructName ? construct.name === constructName.name : source.kind === "do",
  );
  const open = constructs[position];
  if (position < 0 || (kind === "cycle" && open.source.kind !== "do")) {
    const place = constructName
      ? `outside a ${kind === "cycle" ? "loop" : "construct"} named ${constructName.name}`
      : "outside a loop";
    fail(misplacedStatement(span, keyword, place));
  }
  const left = constructs.slice(kind === "cycle" ? position + 1 : position);
  if (left.some(({ source }) => source.kind === "do" && source.control.kind === "concurrent")) {
    fail(misplacedStatement(span, keyword, "where it leaves a DO CONCURRENT"));
  }
  open.exited ||= kind === "exit";
  return open.construct;
}

function checkReturn({ namespace, unit }: Context, { alternate, origin }: Source<"return">): Statement {
  if (!alternate) return { kind: "return", origin };
  if (!unit.routines.some(({ procedure }) => procedure.alternateReturns)) {
    fail(misplacedStatement(alternate.span, "an alternate RETURN", "in a procedure without a * among its dummies"));
  }
  return { kind: "return", origin, alternate: checkIndex(namespace, alternate) };
}

const ERROR_UNIT = 0;

/** As with gfortran, the program goes on if the user answers "go", and otherwise stops. */
function pause(namespace: Namespace, code: Expression | undefined, origin: Origin): Statement[] {
  const { span } = origin;
  const text = (value: string): Expression => characterLiteral(value, span);
  const items = (...values: Expression[]): Statement[] => values.map((value) => ({ kind: "item", origin, value }));
  const answer = reference(newTemporary(namespace, "answer", characterType(3, span), span));
  const transfer = { kind: "transfer", origin, specifiers: new Map<string, Expression>() } as const;
  const prompt = items(text("PAUSE"), ...(code ? [code] : []), text(" (type go to resume)"));
  const stop: Statement = { kind: "stop", origin, error: false };
  return [
    {
      ...transfer,
      direction: "write",
      unit: integerLiteral(ERROR_UNIT, span),
      format: "list",
      status: { survives: [] },
      body: prompt,
    },
    { kind: "assignment", origin, target: answer, value: text("") },
    {
      ...transfer,
      direction: "read",
      format: text("(a)"),
      status: { survives: ["error", "end"] },
      body: items(answer),
    },
    { kind: "if", origin, condition: binary("/=", answer, text("go")), body: [stop], otherwise: [] },
  ];
}
