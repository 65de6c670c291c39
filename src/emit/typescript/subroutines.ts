// The intrinsic subroutines, and the compiler's own checks.

import * as t from "@babel/types";
import type { Designator, Expression, IntrinsicSubroutineCall } from "../../semantics/tree/index.ts";
import { isLong } from "../../semantics/types.ts";
import { call, declare, id, member, method, number, object, run } from "./builders.ts";
import { collectiveCall } from "./collectives.ts";
import type { Context } from "./context.ts";
import { bindingOf } from "./declarations.ts";
import { descriptor, write } from "./designators.ts";
import { emit, emitIndex, lengthOf } from "./expressions.ts";
import { watchCall } from "./watch.ts";

/** The runtime takes no bigint where it wants a count or a unit. */
export function plainNumber(value: Expression, context: Context): t.Expression {
  return isLong(value.type) ? call(id("Number"), emit(value, context)) : emit(value, context);
}

export function storeInteger(target: Designator, value: t.Expression, context: Context): t.Statement {
  return run(write(target, isLong(target.type) ? call(id("BigInt"), value) : value, context));
}

export function intrinsicSubroutine(
  { name, arguments: actuals }: IntrinsicSubroutineCall,
  context: Context,
): t.Statement[] {
  const [first, second, third] = actuals as Designator[];
  const collective = collectiveCall(name, actuals, context) ?? watchCall(name, actuals, context);
  if (collective) return [run(collective)];
  const system = (): t.Expression => context.node("system");
  switch (name) {
    case "conform":
      return [run(context.callRuntime("conform", emitIndex(first, context), emitIndex(second, context)))];
    case "cpu_time":
      return [store(first, method(system(), "cpuTime"), context)];
    case "system_clock": {
      const kinds = actuals.flatMap((each) => (each && "kind" in each.type ? [each.type.kind] : []));
      return answers(
        "clock",
        method(system(), "clock", number(Math.min(...kinds, 8))),
        ["count", "rate", "maximum"],
        actuals,
        context,
      );
    }
    case "date_and_time":
      return answers("now", method(system(), "dateAndTime"), ["date", "time", "zone", "values"], actuals, context);
    case "get_command":
      return answers(
        "command",
        method(system(), "command", ...room(first, context)),
        ["value", "length", "status"],
        actuals,
        context,
      );
    case "get_command_argument": {
      const argument = method(system(), "argument", emit(first, context), ...room(second, context));
      return answers("argument", argument, ["value", "length", "status"], actuals.slice(1), context);
    }
    case "random_number":
      return [randomNumber(first, context)];
    case "random_seed":
      return randomSeed(first, second, third, context);
    case "move_alloc":
      return [run(context.callRuntime("moveAllocation", descriptor(first, context), descriptor(second, context)))];
    case "flush":
      return [run(method(context.node("io"), "flush", object([["unit", first ? emit(first, context) : number(6)]])))];
    case "abort":
    case "exit":
      return [run(context.callRuntime(name, ...(first ? [emit(first, context)] : [])))];
    default:
      throw new Error(`the intrinsic subroutine ${name} has no code`);
  }
}

function room(text: Designator | undefined, context: Context): t.Expression[] {
  return text && !(text.kind === "variable" && text.variable.optional) ? [lengthOf(text, context)] : [];
}

/** Converts whatever number the runtime gives to the type of the target. */
function store(target: Designator, value: t.Expression, context: Context): t.Statement {
  const { type, shape } = target;
  if (shape.length > 0) return run(context.callRuntime("storeIntegers", descriptor(target, context), value));
  if (type.category === "character") return run(write(target, value, context));
  const converted = call(id(isLong(target.type) ? "BigInt" : "Number"), value);
  return run(
    write(
      target,
      type.category === "real" && type.kind === 4 ? context.callRuntime("fround", converted) : converted,
      context,
    ),
  );
}

/** An optional dummy that is passed on may itself be absent. */
function ifPresent(actual: Expression, statement: t.Statement, context: Context): t.Statement {
  if (actual.kind !== "variable" || !actual.variable.optional) return statement;
  return t.ifStatement(
    context.callRuntime("present", context.use(bindingOf(actual.variable, context).name)),
    statement,
  );
}

function answers(
  wish: string,
  question: t.Expression,
  fields: readonly string[],
  actuals: readonly (Expression | undefined)[],
  context: Context,
): t.Statement[] {
  const answer = context.invent(wish);
  const stores = fields.flatMap((field, n) => {
    const actual = actuals[n] as Designator | undefined;
    return actual ? [ifPresent(actual, store(actual, member(context.use(answer), field), context), context)] : [];
  });
  return [declare("const", context.use(answer), question), ...stores];
}

function randomSequence(context: Context): t.Expression {
  return member(context.node("system"), "random");
}

function randomNumber(harvest: Designator, context: Context): t.Statement {
  const { shape, type } = harvest;
  if (shape.length === 0)
    return run(
      write(harvest, method(randomSequence(context), "next", number("kind" in type ? type.kind : 4)), context),
    );
  return run(
    method(
      context.runtime("library"),
      "randomNumber",
      context.site(),
      randomSequence(context),
      descriptor(harvest, context),
    ),
  );
}

function randomSeed(
  size: Designator | undefined,
  put: Designator | undefined,
  get: Designator | undefined,
  context: Context,
): t.Statement[] {
  const seed = (): t.Expression =>
    context.callRuntime("integersOf", context.site(), descriptor(put as Designator, context));
  const steps = [
    size && ifPresent(size, store(size, member(randomSequence(context), "seedSize"), context), context),
    put && ifPresent(put, run(method(randomSequence(context), "putSeed", seed())), context),
    get && ifPresent(get, store(get, method(randomSequence(context), "getSeed"), context), context),
  ].filter((step) => step !== undefined);
  return steps.length > 0 ? steps : [run(method(randomSequence(context), "reset"))];
}
