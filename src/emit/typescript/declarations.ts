// Variables, templates and grids. What outlives every call is declared outermost, when it is first named.
import type * as t from "@babel/types";
import type { Mappable } from "../../mapping/mapping.ts";
import type { Declare, Define } from "../../normalize/tree.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { DummyProcedure, Procedure, Processors, Variable } from "../../semantics/tree/index.ts";
import { array, declare, member, method, number, string, typed } from "./builders.ts";
import { quoted } from "./comments.ts";
import type { Context } from "./context.ts";
import { callDynamic, following, isMovable } from "./dynamic.ts";
import { emit, emitIndex } from "./expressions.ts";
import { boundsOf, extentOf, shapeOf } from "./layouts.ts";
import type { Binding } from "./module.ts";
import { constantValue, elementType, valueType, zeroOf } from "./types.ts";

export function bindingOf(symbol: Mappable | Processors | Procedure | DummyProcedure, context: Context): Binding {
  const { bindings, program } = context.module;
  const known = context.place.overrides?.get(symbol as Variable) ?? bindings.get(symbol);
  if (known) return known;
  const declaration = program.statics.get(symbol as Mappable);
  if (!declaration) throw new Error(`${symbol.name} is used but never declared`);
  return declareStatic(declaration, context.outermost().with({ origin: declaration.origin }));
}

/** Units that INCLUDE the same constant or COMMON member share one declaration of it. */
function declareStatic(declaration: Declare, context: Context): Binding {
  const { symbol } = declaration;
  const { bindings, statics } = context.module;
  const key = symbol.kind === "variable" ? identityOf(symbol, declaration, context) : undefined;
  const shared = key === undefined ? undefined : bindings.get(key);
  if (shared) bindings.set(symbol, shared);
  else statics.push(...quoted(declarationOf(declaration, context), context));
  const binding = bindings.get(symbol) as Binding;
  if (key !== undefined) bindings.set(key, binding);
  return binding;
}

function identityOf(variable: Variable, { layout, length }: Declare, { module }: Context): string | undefined {
  const { name, type, storage, value } = variable;
  if (type.category === "derived" || module.program.mappings.has(variable)) return undefined;
  const bounds = layout.bounds.flatMap(({ lower, upper }) => [integerOf(lower), integerOf(upper)]);
  const form = `${name} ${type.category} ${type.category === "character" ? length && integerOf(length) : type.kind} ${bounds}`;
  if (storage) return `${form} at ${storage.offset} of ${module.program.storageBlocks.indexOf(storage.block)}`;
  const [first] = value?.values ?? [];
  return value && bounds.length === 0 && typeof first !== "object" && !Object.is(first, -0)
    ? `${form} = ${first}`
    : undefined;
}

/** For anything but a dummy. */
export function declarationOf(declaration: Declare, context: Context): t.Statement[] {
  const { symbol, layout } = declaration;
  const named = (value: t.Expression): t.Statement[] => [
    declare("const", context.use(context.bind(symbol, "value").name), value),
  ];
  if (symbol.kind === "processors")
    return named(context.callNode("grid", ...layout.bounds.map((each) => emitIndex(extentOf(each), context))));
  if (symbol.kind === "template") {
    if (isMovable(symbol, context)) return named(callDynamic(context, "template", shapeOf(layout, symbol, context)));
    return layout.kind === "replicated" ? [] : named(shapeOf(layout, symbol, context));
  }

  const holder = context.module.conventions.holder(symbol);
  const value =
    holder === "value" ? initialValue(symbol, declaration, context) : storageFor(symbol, declaration, context);
  const name = context.use(context.bind(symbol, holder).name);
  if (holder !== "value") {
    const own = declare("const", name, holder === "structure" && symbol.storage ? member(value, "value") : value);
    return symbol.allocation === "plain" ? [own, ...following(symbol, layout, context)] : [own];
  }
  // TypeScript would give a bare constant the type of its one value, and then reject comparisons with others.
  return [
    symbol.role === "constant"
      ? declare("const", typed(name, valueType(symbol.type, context)), value)
      : declare("let", name, value),
  ];
}

function initialValue({ type, value }: Variable, { length }: Declare, context: Context): t.Expression {
  if (value) return constantValue(type, value.values[0], context);
  if (type.category !== "character") return zeroOf(type, context);
  return context.callRuntime(
    "fitString",
    string(""),
    length ? emitIndex(length, context) : context.use(resultLength(context).name),
  );
}

/** The hidden parameter of a CHARACTER*(*) function. */
function resultLength(context: Context): Binding {
  return context.module.bindings.get(context.place.procedure.parameters) as Binding;
}

export function declaredType(
  { type, value, deferredLength }: Variable,
  { length }: Declare,
  context: Context,
): t.Expression {
  if (deferredLength) return elementType(type, context, number(0));
  if (type.category !== "character" || deferredLength) return elementType(type, context);
  if (value) return elementType(type, context, number((value.values[0] as string | undefined)?.length ?? 0));
  return elementType(type, context, length ? emitIndex(length, context) : context.use(resultLength(context).name));
}

function storageFor(variable: Variable, declaration: Declare, context: Context): t.Expression {
  const { layout } = declaration;
  const { dimensions, allocation, storage, value, role } = variable;
  const { program } = context.module;
  const mapping = program.mappings.get(variable);
  if (value && dimensions.length === 0) return constantValue(variable.type, value.values[0], context);
  if (mapping?.kind === "shared") {
    const lowers = layout.bounds.map(({ lower }) => emitIndex(lower, context));
    return method(context.use(bindingOf(mapping.owner, context).name), "startingAt", array(lowers));
  }
  const type = declaredType(variable, declaration, context);
  if (value) {
    const values = array(value.values.map((each) => constantValue(variable.type, each, context)));
    return context.callNode("arrayOf", type, values, boundsOf(layout.bounds, context));
  }
  // A result outlasts the frame of its function.
  if (allocation !== "plain")
    return context.callNode(role === "result" ? "pointer" : allocation, type, number(dimensions.length));
  if (storage && !mapping) {
    const block = context.shared(storage.block, `${storage.block.name || "blank"}Storage`, (outermost) =>
      outermost.callNode("storageBlock", number(storage.block.bytes)),
    );
    const offset = number(storage.offset);
    return dimensions.length > 0
      ? method(block, "array", offset, type, boundsOf(layout.bounds, context))
      : method(block, "scalar", offset, type);
  }
  if (dimensions.length === 0) {
    if (variable.type.category !== "derived") return context.callNode("scalar", type);
    return role === "result"
      ? method(context.callNode("result", type, array([])), "get")
      : context.callNode("structure", type);
  }
  if (role !== "result" && mapping?.movable)
    return callDynamic(context, "array", type, shapeOf(layout, variable, context));
  const isScratch = program.temporaries.has(variable) && variable.type.category !== "derived";
  return context.callNode(
    role === "result" ? "result" : isScratch ? "temporary" : "array",
    type,
    shapeOf(layout, variable, context),
  );
}

export function definitionOf({ variable, value, varying }: Define, context: Context): t.Statement {
  const code = emit(value, context);
  const holder = context.module.conventions.holder(variable);
  return declare(varying ? "let" : "const", context.use(context.bind(variable, holder).name), code);
}
