// What must exist before an array, a template or an arrangement can be laid out.
import { specificationsOf } from "../semantics/declarations/dimensions.ts";
import type { Processors, Program, Variable } from "../semantics/tree/index.ts";
import { parametersOf, subexpressionsOf } from "../semantics/walk.ts";
import { valuesOf } from "./grids.ts";
import type { Mappable, Mappings } from "./mapping.ts";

export function prerequisites(symbol: Mappable | Processors, mappings: Mappings): (Mappable | Processors)[] {
  const expressions =
    symbol.kind === "variable" ? specificationsOf(symbol) : symbol.bounds.flatMap(({ lower, upper }) => [lower, upper]);
  const others: (Mappable | Processors)[] = [];
  const mapping = symbol.kind === "processors" ? undefined : mappings.get(symbol);
  if (mapping?.kind === "distributed") {
    expressions.push(...mapping.formats.flatMap(parametersOf));
    expressions.push(...valuesOf(mapping.section).map((value) => value.toExpression(symbol.span)));
    if (mapping.onto) others.push(mapping.onto);
  } else if (mapping?.kind === "aligned") {
    const values = mapping.axes.flatMap((axis) =>
      axis.kind === "along" ? [axis.scale, axis.offset] : axis.kind === "fixed" ? [axis.position] : [],
    );
    expressions.push(...values.map((value) => value.toExpression(symbol.span)));
    others.push(mapping.target);
  }
  const parts = expressions.flatMap((expression) => [...subexpressionsOf(expression)]);
  return [...parts.flatMap((part) => (part.kind === "variable" ? [part.variable] : [])), ...others];
}

/** An array that outlives its procedure is laid out before the program starts. This is what it cannot wait for. */
export function lateInputOf(array: Variable, mappings: Mappings, { main, modules }: Program): Variable | undefined {
  const isMains = (variable: Variable): boolean => main.scope.variables.includes(variable) && !variable.storage;
  if (array.role !== "static" || array.allocation !== "plain" || isMains(array)) return undefined;
  if (modules.some(({ scope }) => scope.variables.includes(array))) return undefined;
  const needed = new Set<Mappable | Processors>([array]);
  for (const symbol of needed) {
    const target = symbol.kind === "processors" ? undefined : mappings.get(symbol);
    for (const input of prerequisites(symbol, mappings)) {
      if (input.kind === "variable" && input.role === "constant") continue;
      needed.add(input);
      if (input.kind !== "variable") continue;
      const isTarget = target?.kind === "aligned" && target.target === input;
      const lasts = input.role === "static" && (!isMains(input) || main.scope.variables.includes(array));
      if (!isTarget || !lasts) return input;
    }
  }
  return undefined;
}
