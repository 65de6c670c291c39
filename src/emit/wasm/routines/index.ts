// The routines of the runtime's library that a program can use. See runtime/kernels/routine-format.ts.

import { type Element, elementOf } from "../../../../runtime/kernels/routine-format.ts";
import { normalStatementsIn } from "../../../normalize/operands.ts";
import type { NormalProgram, NormalStatement } from "../../../normalize/tree.ts";
import type { Expression } from "../../../semantics/tree/index.ts";
import type { WasmFunction } from "../module/tree.ts";
import { foldRoutines, searchRoutine } from "./folds.ts";
import { productRoutines } from "./multiply.ts";
import { randomRoutine } from "./random.ts";
import { sieveRoutines } from "./sieves.ts";

export function routinesFor({ bodies }: NormalProgram): WasmFunction[] {
  const byCall = new Map<string, WasmFunction[]>();
  for (const statement of normalStatementsIn([...bodies.values()].flat())) {
    const [name, array] = libraryCallIn(statement) ?? [];
    if (!name || !array || array.shape.length === 0) continue;
    const element = name === "count" ? "i32" : elementOf(array.type);
    if (element && !byCall.has(`${name} ${element}`)) byCall.set(`${name} ${element}`, routinesOf(name, element));
  }
  const routines = [...byCall.values()].flat();
  return [...new Map(routines.map((routine) => [routine.name, routine])).values()];
}

/** The name of the intrinsic, and its first argument. */
function libraryCallIn(statement: NormalStatement): [string, Expression | undefined] | undefined {
  const call = statement.kind === "define" ? statement.value : statement;
  return call.kind === "intrinsic" || call.kind === "intrinsicCall" ? [call.name, call.arguments[0]] : undefined;
}

export function routinesOf(intrinsic: string, element: Element): WasmFunction[] {
  switch (intrinsic) {
    case "matmul":
      return productRoutines(element);
    case "sum":
    case "count":
      return foldRoutines(intrinsic, element);
    case "maxval":
    case "minval":
      return [
        ...foldRoutines(intrinsic, element),
        searchRoutine(intrinsic === "maxval" ? "maxloc" : "minloc", element),
      ];
    case "maxloc":
    case "minloc":
      return [searchRoutine(intrinsic, element)];
    case "pack":
      return sieveRoutines("compress", element);
    case "unpack":
      return sieveRoutines("expand", element);
    case "random_number":
      return [randomRoutine(element)];
    default:
      return [];
  }
}
