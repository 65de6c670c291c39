// Checks executable statements. One that is at fault is reported and left out.

import { misplacedStatement } from "../../diagnostics/messages/semantics-statements.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { isSpecificationDirective } from "../directives/index.ts";
import { checkRemapping } from "../directives/remapping.ts";
import { fail, quote } from "../errors.ts";
import { entryLabel } from "../procedures/entries.ts";
import type { Unit } from "../scopes/namespace.ts";
import { isDeclaration, isExecutable } from "../scopes/syntax-walk.ts";
import type { Statement } from "../tree/index.ts";
import { checkAllocate, checkDeallocate, checkNullify } from "./allocation.ts";
import { checkAssignment, checkPointerAssignment } from "./assignments.ts";
import { checkCall } from "./call.ts";
import { checkConstruct } from "./constructs.ts";
import { type Context, newContext, recover } from "./context.ts";
import { checkFileOperation } from "./files.ts";
import { checkFormatText } from "./format-text.ts";
import { checkPlacement } from "./independent.ts";
import { checkJump } from "./jumps.ts";
import { checkForall, checkWhere } from "./parallel.ts";
import { checkTransfer } from "./transfers.ts";

export function checkBody(unit: Unit): Statement[] {
  return checkList(newContext(unit), unit.source.body, "declarations allowed");
}

export function checkList(
  outer: Context,
  list: readonly syntax.Statement[],
  start?: "declarations allowed",
): Statement[] {
  const context = { ...outer, lists: [...outer.lists, list] };
  const { world } = context.namespace;
  let declaring = start !== undefined;
  const checked: Statement[] = [];
  for (const source of list) {
    if (world.statementFunctions.has(source)) continue;
    if (isExecutable(source)) declaring = false;
    else if (!declaring && isMisplaced(source, start !== undefined)) {
      world.report(misplacedStatement(source.span, quote(source), "among the executable statements"));
    }
    const { label, origin } = source;
    if (label !== undefined) checked.push({ kind: "label", origin, label });
    checked.push(...(recover(context, () => checkStatement(context, source)) ?? []));
  }
  return checked;
}

/** Directives are comments to a Fortran compiler, so real programs have them a little late. */
function isMisplaced(source: syntax.Statement, outermost: boolean): boolean {
  return isDeclaration(source) ? source.kind !== "data" : isSpecificationDirective(source) && !outermost;
}

function checkStatement(context: Context, source: syntax.Statement): Statement[] {
  if (isDeclaration(source) || isSpecificationDirective(source)) return [];
  const { namespace } = context;
  switch (source.kind) {
    case "format":
      checkFormatText(source.text, source.span);
      return [];
    case "continue":
      return [];
    case "entry":
      return [checkEntry(context, source)];
    case "assignment":
      return [checkAssignment(namespace, source)];
    case "pointerAssignment":
      return [checkPointerAssignment(namespace, source)];
    case "call":
      return checkCall(context, source);
    case "if":
    case "select":
    case "do":
    case "block":
      return checkConstruct(context, source);
    case "on":
    case "resident":
    case "taskRegion":
      return checkPlacement(context, source);
    case "where":
      return checkWhere(namespace, source);
    case "forall":
      return [checkForall(namespace, source)];
    case "goto":
    case "computedGoto":
    case "assign":
    case "assignedGoto":
    case "arithmeticIf":
    case "exit":
    case "cycle":
    case "return":
    case "stop":
    case "errorStop":
    case "pause":
      return checkJump(context, source);
    case "read":
    case "write":
      return checkTransfer(context, source);
    case "fileOperation":
      return checkFileOperation(context, source);
    case "allocate":
      return checkAllocate(namespace, source);
    case "deallocate":
      return checkDeallocate(namespace, source);
    case "redistribute":
    case "realign":
      return [checkRemapping(namespace, source)];
    case "nullify":
      return checkNullify(namespace, source);
    default:
      // INDEPENDENT has become a part of its loop, and DISTRIBUTE and ALIGN were passed over above.
      throw new Error(`the directive ${source.kind} is not a statement of its own`);
  }
}

function checkEntry({ unit, lists }: Context, { origin, span, name }: syntax.Entry): Statement {
  const number = unit.routines.findIndex(({ procedure }) => procedure.span === name.span);
  const isInternal = unit.namespace.host !== undefined && unit.namespace.host.kind !== "module";
  if (number < 0 || lists.length > 1 || isInternal) {
    fail(misplacedStatement(span, "ENTRY", "in a main program, an internal procedure or a construct"));
  }
  return { kind: "label", origin, label: entryLabel(number) };
}
