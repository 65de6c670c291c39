// Source statements are quoted above their code. The tree holds only their origins, which the printer turns into
// comments and a source map, so no comment passes through the printer.
import type * as t from "@babel/types";
import type { Origin } from "../../diagnostics/diagnostic.ts";
import type { Context } from "./context.ts";

export interface Quotation {
  readonly origin: Origin;
  /** It stands just inside the braces of an ELSE IF, and speaks for the line above too. */
  readonly forLineAbove: boolean;
}

export function quotationsOf(statement: t.Node): readonly Quotation[] {
  return (statement.extra?.quotations as Quotation[] | undefined) ?? [];
}

/** Marks some statements as the code of the current source statement. */
export function quoted(statements: readonly t.Statement[], { place }: Context, forLineAbove = false): t.Statement[] {
  const [first, ...rest] = statements;
  if (!first) return [];
  first.extra = { quotations: [{ origin: place.origin, forLineAbove }, ...quotationsOf(first)] };
  return [first, ...rest];
}
