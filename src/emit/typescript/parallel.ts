// Statements that each node runs its own part of.

import * as t from "@babel/types";
import type { AccessSubscript } from "../../analysis/access.ts";
import { positionOf } from "../../diagnostics/diagnostic.ts";
import { reference } from "../../semantics/build.ts";
import type { Expression, Subscripted } from "../../semantics/tree/index.ts";
import type { Hoisting, KernelCall, LoopReference, OwnerComputes } from "../../spmd/tree.ts";
import type { Interval } from "../../symbolic/affine.ts";
import { storesOf } from "../wasm/reordering.ts";
import { array, arrow, block, declare, member, method, run } from "./builders.ts";
import type { Context } from "./context.ts";
import { descriptor, read, tripletOf, write } from "./designators.ts";
import { emit, emitIndex } from "./expressions.ts";
import { inlineKernel, kernelTable } from "./kernels.ts";
import { affine } from "./layouts.ts";
import type { Name } from "./names.ts";
import { assignment } from "./statements.ts";
import { elementType } from "./types.ts";

/** They come ahead of their DO loop, as constants. */
export function hoistedLoops({ hoisted = [] }: Hoisting, context: Context): t.Statement[] {
  return hoisted.map((call) => {
    const loop = describedLoop(call, context.with({ origin: call.origin }));
    const name = context.invent(`forallAt${positionOf(call.origin.span).line}`);
    context.module.bindings.set(call, { name, holder: "value" });
    return declare("const", context.use(name), loop);
  });
}

function describedLoop(call: KernelCall, context: Context): t.Expression {
  const { indices, references, masked, borrowed, overwrites } = call;
  const inner = context.inFunction();
  const names = indices.map(({ variable }) => inner.invent(variable.name));
  const described = array(references.map((each) => referenceOf(each, names, inner)));
  const space = array(indices.map((index) => tripletOf(index, context)));
  const planned = context.callSite(
    masked ? "maskedForall" : "forall",
    space,
    arrow(
      names.map((name) => inner.use(name)),
      described,
    ),
  );
  if (overwrites) return method(planned, "overwriting");
  const copies = borrowed.map((array) => descriptor(reference(array), context));
  return copies.length > 0 ? method(planned, "borrowing", ...copies) : planned;
}

export function kernelCall(statement: KernelCall, context: Context): t.Statement {
  const { kernel, reduction, waits } = statement;
  const hoisted = context.module.bindings.get(statement);
  const loop = hoisted ? context.use(hoisted.name) : describedLoop(statement, context);
  const code = "name" in kernel ? member(kernelTable(context), kernel.name) : inlineKernel(kernel, context);
  const scalars = statement.scalars.map((scalar) => emit(scalar, context));
  if (kernel.carried) {
    const variables = kernel.carried.map((variable) => reference(variable));
    const carrying = method(
      loop,
      canRelay(statement) ? "relay" : "carry",
      code,
      array(variables.map((each) => read(each, context))),
      ...scalars,
    );
    return run(
      t.assignmentExpression(
        "=",
        t.arrayPattern(variables.map((each) => read(each, context) as t.Identifier)),
        carrying,
      ),
    );
  }
  if (!reduction) return run(method(loop, waits ? "later" : "run", code, ...scalars));
  const total = reference(reduction.accumulator);
  const type = (): t.Expression => elementType(total.type, context);
  const combine = method(context.runtime("reducers"), reduction.operator, type());
  return run(write(total, method(loop, "reduce", type(), combine, code, read(total, context), ...scalars), context));
}

/** Every node would run all of it, and only for the scalars that it carries. */
function canRelay({ kernel, references }: KernelCall): boolean {
  const fetches = references.some(({ role }) => role === "remap");
  return "name" in kernel && fetches && !references[0].array && storesOf(kernel).length === 0;
}

function referenceOf(
  { role, array: whole, subscripts }: LoopReference,
  indices: readonly Name[],
  context: Context,
): t.Expression {
  const subject = whole ? descriptor(whole, context) : context.node("everywhere");
  return context.callRuntime(role, subject, ...subscripts.map((subscript) => subscriptOf(subscript, indices, context)));
}

function subscriptOf(subscript: AccessSubscript, indices: readonly Name[], context: Context): t.Expression {
  const ends = ({ low, high }: Interval): t.Expression[] =>
    [low, high].map((end) => emitIndex(end.toExpression(context.place.origin.span), context));
  if (subscript.kind === "fixed") return emitIndex(subscript.value, context);
  if (subscript.kind === "computed")
    return subscript.window ? context.callRuntime("between", ...ends(subscript.window)) : context.runtime("ANY");
  const straight = affine(context.use(indices[subscript.index]), subscript.scale, subscript.offset, context);
  return subscript.circle ? context.callRuntime("circular", straight, ...ends(subscript.circle)) : straight;
}

export function ownerComputes({ home, forwarded, assignment: source }: OwnerComputes, context: Context): t.Statement[] {
  const subscripts = (element: Subscripted): t.Expression[] =>
    (element.subscripts as Expression[]).map((each) => emitIndex(each, context));
  const sends = forwarded.map(({ variable, element }) => {
    const owners = context.callRuntime("ownersOf", descriptor(home.base, context), array(subscripts(home)));
    const value = context.callSite("forward", owners, descriptor(element.base, context), ...subscripts(element));
    return declare(
      "const",
      context.use(context.bind(variable, variable.type.category === "derived" ? "structure" : "value").name),
      value,
    );
  });
  const holds = method(descriptor(home.base, context), "holds", ...subscripts(home));
  return [...sends, t.ifStatement(holds, block([assignment(source, context.with({ holdsElements: true }))]))];
}
