// XXX_SCATTER has as many indices as BASE has dimensions, so the place of its MASK varies.
import { CompileError } from "../../../diagnostics/diagnostic.ts";
import { intrinsicArgumentType, intrinsicMissingArgument } from "../../../diagnostics/messages/intrinsics.ts";
import { convert, INTEGER, typeName } from "../../build.ts";
import type { Expression } from "../../tree/index.ts";
import { HIGHEST_RANK, lengthOf } from "../../types.ts";
import type { BoundCall, Intrinsic, Parameter } from "../intrinsic.ts";
import { conform, refuse, requireLength } from "../requirements.ts";
import { INTEGERS, LOGICALS, optional, transformational, value } from "./notation.ts";

const INDICES = Array.from({ length: HIGHEST_RANK }, (_, n) => `indx${n + 1}`);

/** In the typed tree its arguments are the source, BASE, the indices, and then MASK if it has one. */
export function scatter(operation: string, source: Parameter, base: Parameter): Intrinsic {
  const masked = source.keyword !== "mask";
  // A MASK without its keyword arrives in the place of the first index that is not needed.
  const further = INDICES.slice(1).map((keyword) => optional(value(keyword, [...INTEGERS, ...LOGICALS])));
  const mask = masked ? [optional(value("mask", LOGICALS))] : [];
  return transformational(`${operation}_scatter`, [source, base, value("indx1", INTEGERS), ...further, ...mask], {
    check: (call) => requireLength(call, "base", lengthOf(call.first.type)),
    type: (call) => call.required("base").type,
    shape: (call) => call.required("base").shape,
    rewrite: (result, call) => ({ ...result, arguments: argumentsOf(call, masked) }),
  });
}

function argumentsOf(call: BoundCall, masked: boolean): (Expression | undefined)[] {
  const base = call.required("base");
  const rank = base.shape.length;
  const indices = INDICES.slice(0, rank).map((keyword) => indexOf(call, keyword, rank));
  const byPosition = masked && !call.optional("mask") && call.optional(INDICES[rank])?.type.category === "logical";
  const surplus = INDICES.slice(byPosition ? rank + 1 : rank).find((keyword) => call.optional(keyword));
  if (surplus) refuse(call, surplus, `absent, since BASE has rank ${rank}`);
  if (!masked) return [call.first, base, ...indices];
  const mask = byPosition ? INDICES[rank] : "mask";
  conform(call, mask, call.first.shape);
  return [call.first, base, ...indices, call.optional(mask)];
}

function indexOf(call: BoundCall, keyword: string, rank: number): Expression {
  const index = call.optional(keyword);
  if (!index) {
    const keywords = [call.parameters[0].keyword, "base", ...INDICES.slice(0, rank)];
    throw new CompileError(intrinsicMissingArgument(call.span, call.name, keyword, keywords));
  }
  if (index.type.category !== "integer") {
    const hint = `BASE has rank ${rank}, so it takes ${rank} indices`;
    throw new CompileError(
      intrinsicArgumentType(index.span, call.name, keyword, "INTEGER", typeName(index.type), hint),
    );
  }
  conform(call, keyword, call.first.shape);
  return convert(index, INTEGER);
}
