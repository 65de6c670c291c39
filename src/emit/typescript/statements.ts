// One case for each statement of the node IR.
import * as t from "@babel/types";
import type { Allocation } from "../../normalize/tree.ts";
import { reference } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import { findLibraryProcedure } from "../../semantics/intrinsics/libraries.ts";
import type {
  Assignment,
  Deallocate,
  Designator,
  Expression,
  Fill,
  Jump,
  Variable,
} from "../../semantics/tree/index.ts";
import { hasDeferredLength, rootOf } from "../../semantics/walk.ts";
import type { Hoisting, NodeStatement } from "../../spmd/tree.ts";
import { array, arrow, block, call, declare, id, method, number, run, typed } from "./builders.ts";
import { subroutineCall } from "./calls.ts";
import { quoted } from "./comments.ts";
import type { Context } from "./context.ts";
import { blockStatement, doLoop, ifStatement, selectCase, whileLoop } from "./control.ts";
import { bindingOf, declarationOf, definitionOf } from "./declarations.ts";
import { descriptor, write } from "./designators.ts";
import { association } from "./dummies.ts";
import { following, remapping } from "./dynamic.ts";
import { emit, pointerTarget } from "./expressions.ts";
import { inquiryCall } from "./inquiries.ts";
import { fileOperation, item, transfer } from "./io.ts";
import { exitOrCycle, goTo, withLabels } from "./jumps.ts";
import { shapeOf } from "./layouts.ts";
import { hoistedLoops, kernelCall, ownerComputes } from "./parallel.ts";
import { returning } from "./procedures.ts";
import { intrinsicSubroutine, storeInteger } from "./subroutines.ts";
import { constantValue, valueType } from "./types.ts";

export function statementList(list: readonly NodeStatement[], context: Context): t.Statement[] {
  // Declarations stay outside the braces that jumps need.
  const entry = list.findLastIndex((statement) => statement.kind === "declare") + 1;
  const hasLabels = list.some(({ kind }) => kind === "label");
  if (!hasLabels) return straight(list, context);
  return [...straight(list.slice(0, entry), context), ...withLabels(list.slice(entry), context, straight)];
}

/** The code of each source statement is quoted once, at its start. */
function straight(list: readonly NodeStatement[], context: Context): t.Statement[] {
  let quotedLast = context.place.origin;
  return list.flatMap((statement) => {
    const own = context.with({ origin: statement.origin });
    const code = withStorageReturned(statement, own);
    if (code.length === 0 || statement.origin === quotedLast) return code;
    quotedLast = statement.origin;
    return quoted(code, own);
  });
}

/** What a definition takes lasts for its block. What any other leaf takes is given back at once. */
function withStorageReturned(statement: NodeStatement, context: Context): t.Statement[] {
  const { code, allocates } = context.watchingAllocations(() => statementOf(statement, context));
  const isLeaf = !("body" in statement) && statement.kind !== "select";
  if (!allocates || !isLeaf || ["define", "declare", "append"].includes(statement.kind)) return code;
  return [run(context.callNode("within", arrow([], block(code))))];
}

function statementOf(statement: NodeStatement, context: Context): t.Statement[] {
  switch (statement.kind) {
    case "assignment":
      return [assignment(statement, context)];
    case "kernelCall":
      return [kernelCall(statement, context)];
    case "ownerComputes":
      return ownerComputes(statement, context);
    case "if":
      return [ifStatement(statement, context)];
    case "do":
      return [...hoistedLoops(statement as Hoisting, context), ...doLoop(statement, context)];
    case "while":
      return [...hoistedLoops(statement as Hoisting, context), whileLoop(statement, context)];
    case "select":
      return selectCase(statement, context);
    case "block":
      return [blockStatement(statement, context)];
    case "declare": {
      const { symbol } = statement;
      return symbol.kind === "variable" && symbol.role === "dummy"
        ? association(symbol, statement, context)
        : declarationOf(statement, context);
    }
    case "define":
      return [definitionOf(statement, context)];
    case "startList": {
      const name = context.use(context.bind(statement.list, "value").name);
      return [declare("const", typed(name, t.tsArrayType(valueType(statement.list.type, context))), array([]))];
    }
    case "append":
      return [
        run(method(context.use(bindingOf(statement.list, context).name), "push", emit(statement.value, context))),
      ];
    case "fill":
      return [fill(statement, context)];
    case "call": {
      const code = subroutineCall(statement, context);
      return [run(statement.alternate ? write(reference(statement.alternate), code, context) : code)];
    }
    case "intrinsicCall": {
      const inquiry = findLibraryProcedure(statement.name);
      return inquiry ? inquiryCall(statement, inquiry, context) : intrinsicSubroutine(statement, context);
    }
    case "pointerAssignment": {
      const { pointer, target } = statement;
      const isNull = !target || (target.kind === "intrinsic" && target.name === "null");
      const name = descriptor(pointer, context);
      return [
        run(
          isNull
            ? context.callRuntime("nullify", name)
            : context.callRuntime(
                hasDeferredLength(pointer) ? "pointWithLengthTo" : "pointTo",
                name,
                pointerTarget(target, context),
              ),
        ),
      ];
    }
    case "allocation":
    case "deallocate":
      return allocation(statement, context);
    case "remap":
      return [remapping(statement, context)];
    case "transfer":
      return transfer(statement, context);
    case "item":
      return [item(statement.value, context)];
    case "fileOperation":
      return fileOperation(statement, context);
    default:
      return jump(statement, context);
  }
}

export function assignment({ target, value }: Assignment, context: Context): t.Statement {
  const lengthOf = ({ type }: Expression): number | undefined =>
    type.category === "character" && type.length ? integerOf(type.length) : undefined;
  const fits = lengthOf(target) !== undefined && lengthOf(target) === lengthOf(value);
  return run(write(target, emit(value, context), context, fits));
}

function fill({ array: variable, start, runs }: Fill, context: Context): t.Statement {
  const values = array(runs.map(({ value }) => constantValue(variable.type, value, context)));
  const counts = runs.some(({ count }) => count !== 1) ? [array(runs.map(({ count }) => number(count)))] : [];
  return run(context.callRuntime("fill", descriptor(reference(variable), context), number(start), values, ...counts));
}

function allocation(statement: Allocation | Deallocate, context: Context): t.Statement[] {
  const objects = statement.kind === "deallocate" ? statement.objects : statement.objects.map(({ object }) => object);
  const steps = objects.flatMap((object, n) => {
    if (statement.kind === "deallocate") return run(context.callRuntime("deallocate", descriptor(object, context)));
    const { layout, length } = statement.objects[n];
    const variable = object.kind === "variable" ? object.variable : undefined;
    const shape = shapeOf(layout, variable, context);
    const name = statement.onAssignment ? "reallocate" : isPointer(object) ? "allocateTarget" : "allocate";
    const made = run(
      context.callRuntime(name, descriptor(object, context), shape, ...(length ? [emit(length, context)] : [])),
    );
    return [made, ...(variable ? following(variable, layout, context) : [])];
  });
  if (!statement.stat) return steps;
  const attempt = arrow([], block(steps));
  const mapped = statement.kind === "allocation" ? objects.filter((object) => context.isRemote(object)) : [];
  const stat =
    mapped.length > 0
      ? context.callRuntime(
          "sharedAllocationStatus",
          array(mapped.map((object) => descriptor(object, context))),
          attempt,
        )
      : context.callRuntime("allocationStatus", attempt);
  return [storeInteger(statement.stat, stat, context)];
}

function isPointer(object: Designator): boolean {
  return (object.kind === "component" ? object.component : (rootOf(object) as Variable)).allocation === "pointer";
}

function jump(statement: Jump, context: Context): t.Statement[] {
  switch (statement.kind) {
    case "label":
      return [];
    case "goto":
      return goTo(statement.label, context);
    case "exit":
    case "cycle":
      return exitOrCycle(statement.kind, statement.construct, context);
    case "return":
      return returning(statement.alternate, context);
    case "stop": {
      const { code, error } = statement;
      const value = code && emit(code, context);
      const given = value
        ? [code.type.category === "integer" && code.type.kind === 8 ? call(id("Number"), value) : value]
        : [];
      return [run(context.callRuntime(error ? "errorStop" : "stop", ...given))];
    }
  }
}
