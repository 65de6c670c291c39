// The readable definition of a kernel: counted loops over strided views of local memory.
import * as t from "@babel/types";
import { partsIn } from "../../normalize/operands.ts";
import type { NormalStatement } from "../../normalize/tree.ts";
import { sameType } from "../../semantics/build.ts";
import type { Variable } from "../../semantics/tree/index.ts";
import type { Kernel } from "../../spmd/kernel.ts";
import type { InlineKernel } from "../../spmd/tree.ts";
import { binary, block, declare, id, member, number, object, typed, typeNamed } from "./builders.ts";
import { quoted } from "./comments.ts";
import type { Context } from "./context.ts";
import type { Binding } from "./module.ts";
import type { Name } from "./names.ts";
import { twinOr } from "./nests.ts";
import { statementList } from "./statements.ts";
import { holderType, valueType, zeroOf } from "./types.ts";

/** The object through which a node program calls its kernels, or their twins. */
export function kernelTable(context: Context): t.Expression {
  const { kernels } = context.module.program;
  return context.shared(kernels, "kernels", (outermost) =>
    outermost.callNode(
      "kernels",
      object(
        kernels.map(({ name }) => [name, id(name)]),
        true,
      ),
    ),
  );
}

export function kernelFunction(kernel: Kernel, around: Context): t.Statement {
  const { name, origin, operands, accumulator, carried, scalars } = kernel;
  const context = around.inFunction(around.module.scope).with({ origin });
  const { runs, views, values, body } = partsOf(kernel, scalars, context);
  const types = operands.map(({ variable }) => holderType("Operand", variable.type, context));
  const isUniform =
    operands.length > 1 && operands.every(({ variable }) => sameType(variable.type, operands[0].variable.type));
  const viewsType = {
    ...t.tsTypeOperator(isUniform ? t.tsArrayType(types[0]) : t.tsTupleType(types)),
    operator: "readonly",
  };
  const parameters = [typed(runs, typeNamed(context.runtimeType("Runs"))), typed(views, viewsType), ...values];
  const returnType = t.tsTypeAnnotation(
    carried
      ? t.tsTupleType(carried.map(({ type }) => valueType(type, context)))
      : accumulator
        ? valueType(accumulator.type, context)
        : t.tsVoidKeyword(),
  );
  return quoted([{ ...t.functionDeclaration(id(name), parameters, body), returnType }], context)[0];
}

export function inlineKernel(kernel: InlineKernel, around: Context): t.Expression {
  const { runs, views, values, body } = partsOf(kernel, [], around.inFunction());
  return t.arrowFunctionExpression([runs, views, ...values], body);
}

function partsOf(kernel: Kernel | InlineKernel, scalars: readonly Variable[], outer: Context) {
  const { indices, operands, locals, accumulator, carried } = kernel;
  const overrides = new Map(outer.place.overrides);
  const context = outer.with({ overrides, holdsElements: true });
  const bind = (variable: Variable, extra: Partial<Binding> = {}): t.Identifier => {
    const name = context.place.scope.declare(variable.name, "source");
    overrides.set(variable, { name, holder: "value", ...extra });
    return context.use(name);
  };
  const mentioned = new Set(
    [...partsIn(kernel.body as NormalStatement[])].flatMap((part) => (part.kind === "variable" ? [part.variable] : [])),
  );
  // A counter takes the name of its index, unless the body needs the index's own value too.
  const counters = indices.map((index) => context.invent(mentioned.has(index) ? `${index.name}Counter` : index.name));
  const runNames = indices.map((index) => context.invent(`${index.name}Run`));
  const views = t.arrayPattern(
    operands
      .slice(0, operands.findLastIndex(({ variable }) => mentioned.has(variable)) + 1)
      .map(({ variable, movesWith }) =>
        mentioned.has(variable)
          ? bind(variable, { holder: "operand", counters: movesWith.map((index) => counters[index]) })
          : null,
      ),
  );
  const values = [...(carried ?? (accumulator ? [accumulator] : [])), ...scalars].map((variable) =>
    typed(bind(variable), valueType(variable.type, context)),
  );
  const privates = locals.map((variable) => declare("let", bind(variable), zeroOf(variable.type, context)));
  const globals = indices.map((index, n): t.Statement[] =>
    mentioned.has(index) ? [declare("const", bind(index), valueOfIndex(runNames[n], counters[n], context))] : [],
  );

  let nest = statementList(kernel.body, context);
  for (const [n, counter] of counters.entries())
    nest = [countedLoop(counter, runNames[n], globals[n].concat(nest), context)];
  if ("twin" in kernel && kernel.twin) {
    const runs = runNames.flatMap((run) => ["first", "step", "count"].map((part) => member(context.use(run), part)));
    nest = [twinOr(kernel.twin, nest, context, runs)];
  }
  const current = (variable: Variable): t.Expression => context.use((overrides.get(variable) as Binding).name);
  const returned = carried ? t.arrayExpression(carried.map(current)) : accumulator && current(accumulator);
  const result = returned ? [t.returnStatement(returned)] : [];
  return {
    runs: t.arrayPattern(runNames.map((name) => context.use(name))),
    views,
    values,
    body: block([...privates, ...nest, ...result]),
  };
}

function valueOfIndex(run: Name, counter: Name, context: Context): t.Expression {
  return binary(
    "+",
    member(context.use(run), "first"),
    binary("*", context.use(counter), member(context.use(run), "step")),
  );
}

function countedLoop(counter: Name, run: Name, body: readonly t.Statement[], context: Context): t.Statement {
  const test = binary("<", context.use(counter), member(context.use(run), "count"));
  return t.forStatement(
    declare("let", context.use(counter), number(0)),
    test,
    t.updateExpression("++", context.use(counter)),
    block(body),
  );
}
