// IF, DO, SELECT CASE and blocks.

import * as t from "@babel/types";
import { binary as fortranBinary, literal, newVariable, reference } from "../../semantics/build.ts";
import { constantOf, integerOf } from "../../semantics/constants/index.ts";
import type { Expression } from "../../semantics/tree/index.ts";
import type { NestBlock, NodeStatement } from "../../spmd/tree.ts";
import { selects } from "../../symbolic/cases.ts";
import { array, binary, block, boolean, declare, member, number, run } from "./builders.ts";
import { quoted } from "./comments.ts";
import type { Context } from "./context.ts";
import { definitionOf } from "./declarations.ts";
import { descriptor, read, write } from "./designators.ts";
import { emit, emitIndex } from "./expressions.ts";
import { enclosedBy, labelled, type Target } from "./jumps.ts";
import { twinOr } from "./nests.ts";
import { takesStorage } from "./procedures.ts";
import { statementList } from "./statements.ts";

type Of<Kind extends NodeStatement["kind"]> = Extract<NodeStatement, { kind: Kind }>;

export function ifStatement({ condition, body, otherwise }: Of<"if">, context: Context, isElseIf = false): t.Statement {
  const test = emit(condition, context);
  const yes = statementList(body, context);
  const [next] = otherwise;
  const chained =
    otherwise.length === 1 && next.kind === "if"
      ? ifStatement(next, context.with({ origin: next.origin }), next.origin !== context.place.origin)
      : undefined;
  const no = chained ?? (otherwise.length > 0 ? block(statementList(otherwise, context)) : null);
  return t.ifStatement(test, block(isElseIf ? quoted(yes, context, true) : yes), no);
}

/** Evaluates an expression into a constant, unless it cannot change anyway. */
function once(expression: Expression, wish: string, before: t.Statement[], context: Context): Expression {
  const { usage } = context.module.conventions;
  if (usage.isStable(expression) || constantOf(expression)) return expression;
  const variable = newVariable(wish, expression.type, expression.span);
  before.push(definitionOf({ kind: "define", origin: context.place.origin, variable, value: expression }, context));
  return reference(variable);
}

export function doLoop(loop: Of<"do">, outer: Context): t.Statement[] {
  const { variable, construct } = loop;
  const { type } = variable;
  const before: t.Statement[] = [];
  const step = type.category === "integer" && type.kind >= 4 ? integerOf(loop.stride) : undefined;
  const first = step ? loop.first : once(loop.first, `${variable.name}First`, before, outer);
  const isSteady = outer.module.conventions.hasSteadyBound(construct);
  const last = isSteady ? loop.last : once(loop.last, `${variable.name}Last`, before, outer);
  const stride = once(loop.stride, `${variable.name}Stride`, before, outer);

  // An index belongs to its loop, which so is a scope of its own, unless a kernel has declared it already.
  const ownsIndex = variable.role === "index" && !outer.place.overrides?.has(variable);
  const context = ownsIndex ? outer.inBraces() : outer;
  // The first value is evaluated where the index is in scope already, and so must not use its name.
  const start = emitIndex(first, context);
  const initial = ownsIndex
    ? declare("let", context.use(context.bind(variable, "value").name), start)
    : write(reference(variable), start, context);
  const current = (): t.Expression => read(reference(variable), context);
  const target: Target = { kind: "loop", wish: construct.name ?? "loop", construct };
  const body = (): t.Statement =>
    block([...stopOnFailure(context), ...statementList(loop.body, enclosedBy(target, context))]);
  if (step) {
    const test = binary(step > 0 ? "<=" : ">=", current(), emitIndex(last, context));
    const index = current() as t.Identifier;
    const advance =
      Math.abs(step) === 1
        ? t.updateExpression(step > 0 ? "++" : "--", index)
        : t.assignmentExpression("+=", index, emit(stride, context));
    const statement = t.forStatement(initial, test, advance, body());
    return [...before, labelled(target, statement, outer)];
  }
  const trips = outer.invent("trips");
  const count = outer.callRuntime(
    type.category === "integer" && type.kind === 8 ? "tripCountLong" : "tripCount",
    ...[first, last, stride].map((each) => emit(each, outer)),
  );
  const advance = write(reference(variable), emit(fortranBinary("+", reference(variable), stride), context), context);
  const statement = t.forStatement(
    initial,
    binary(">", t.updateExpression("--", context.use(trips)), number(0)),
    advance,
    body(),
  );
  return [...before, declare("let", outer.use(trips), count), labelled(target, statement, outer)];
}

/** An implied DO of a READ ends with the input. */
function stopOnFailure(context: Context): t.Statement[] {
  const { transfer } = context.place;
  return transfer?.reading && transfer.survives
    ? [t.ifStatement(member(context.use(transfer.name), "failed"), t.breakStatement())]
    : [];
}

export function whileLoop({ construct, condition, body }: Of<"while">, context: Context): t.Statement {
  const target: Target = { kind: "loop", wish: construct.name ?? "loop", construct };
  const test = condition ? emit(condition, context) : boolean(true);
  const statement = t.whileStatement(test, block(statementList(body, enclosedBy(target, context))));
  return labelled(target, statement, context);
}

export function selectCase(select: Of<"select">, context: Context): t.Statement[] {
  const { selector, cases, otherwise, origin } = select;
  const isSwitch =
    selector.type.category === "integer" &&
    !constantOf(selector) &&
    cases.every(({ ranges }) => ranges.every(({ low, high }) => low !== undefined && low === high));
  if (isSwitch) {
    const inner = enclosedBy({ kind: "switch", wish: "select" }, context);
    const ended = (body: readonly NodeStatement[]): t.Statement[] => {
      const code = statementList(body, inner);
      return t.isCompletionStatement(code.at(-1)) ? code : [...code, t.breakStatement()];
    };
    const arms = cases.flatMap(({ ranges, body }) =>
      ranges.map(({ low }, n) =>
        t.switchCase(
          emit(literal(selector.type, low as number, selector.span), context),
          n === ranges.length - 1 ? ended(body) : [],
        ),
      ),
    );
    return [
      t.switchStatement(
        emit(selector, context),
        otherwise.length > 0 ? [...arms, t.switchCase(null, statementList(otherwise, inner))] : arms,
      ),
    ];
  }
  const before: t.Statement[] = [];
  const value = selector.kind === "variable" ? selector : once(selector, "selector", before, context);
  const chain = cases.reduceRight((rest: readonly NodeStatement[], { ranges, body }): NodeStatement[] => {
    return [{ kind: "if", origin, condition: selects(value, ranges), body, otherwise: rest }];
  }, otherwise);
  return [...before, ...statementList(chain, context)];
}

export function blockStatement(source: Of<"block"> | NestBlock, outer: Context): t.Statement {
  const { construct, body } = source;
  const context = outer.inBraces();
  if ("twin" in source) return nestBlock(source, outer);
  const target: Target = { kind: "block", wish: construct?.name ?? "block", construct };
  const inner = enclosedBy(target, context);
  if (!takesStorage(body, context)) return labelled(target, block(statementList(body, inner)), context);
  const framed = inFrame(inner, (within) => statementList(body, within));
  return labelled(target, framed, context);
}

function nestBlock({ twin, body }: NestBlock, outer: Context): t.Statement {
  const loops = (context: Context): t.Statement => twinOr(twin, statementList(body, context.inBraces()), context);
  const { borrowsFor, nest } = twin;
  if (!borrowsFor) return loops(outer);
  return inFrame(outer.inBraces(), (context) => {
    const trips = array(borrowsFor.map((each) => emitIndex(each, context)));
    const arrays = nest.arrays.flatMap(({ mapped, source }) => (mapped ? descriptor(source, context) : []));
    return [run(context.callSite("mayBorrow", trips, ...arrays)), loops(context)];
  });
}

function inFrame(context: Context, code: (within: Context) => t.Statement[]): t.BlockStatement {
  const frame = context.invent("frame");
  const statements = code(enclosedBy({ kind: "frame", name: frame }, context));
  return block([
    declare("const", context.use(frame), context.callNode("enter")),
    ...statements,
    run(context.callNode("leave", context.use(frame))),
  ]);
}
