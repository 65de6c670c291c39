// The calls that log accesses in a checked build.
import * as t from "@babel/types";
import { NOTE_PREFIX } from "../../instrument/notes.ts";
import type { Designator, Expression } from "../../semantics/tree/index.ts";
import { array, method } from "./builders.ts";
import type { Context } from "./context.ts";
import { descriptor } from "./designators.ts";
import { emit } from "./expressions.ts";
import { camelCase } from "./spelling.ts";

/** Undefined for any other intrinsic. */
export function watchCall(
  name: string,
  actuals: readonly (Expression | undefined)[],
  context: Context,
): t.Expression | undefined {
  if (!name.startsWith(NOTE_PREFIX)) return undefined;
  const [loop, ...rest] = actuals as Expression[];
  const patterns = rest.flatMap((each) =>
    each.kind === "literal" && typeof each.value === "string" ? [each.value] : [],
  );
  const values = rest.slice(patterns.length);
  const texts = patterns.map((pattern) => {
    const parts = pattern.split("?");
    // The end of a loop is given arrays, each with its name.
    if (parts.length > 1 && values[0].shape.length > 0) {
      return array([t.stringLiteral(parts[0]), descriptor(values.shift() as Designator, context)]);
    }
    return t.templateLiteral(
      parts.map((raw, n) => t.templateElement({ raw, cooked: raw }, n === parts.length - 1)),
      values.splice(0, parts.length - 1).map((value) => emit(value, context)),
    );
  });
  const called = camelCase(name.slice(NOTE_PREFIX.length));
  return method(context.runtime("watch"), called, context.site(), emit(loop, context), ...texts);
}
