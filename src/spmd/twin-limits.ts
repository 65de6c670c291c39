// What a twin can take, be it a kernel's or a nest's.
import type { Type } from "../semantics/tree/index.ts";

/** Engines take at most 1000 parameters. */
export const MOST_SCALARS = 900;
/** In nodes. The translators recurse. */
export const LARGEST_EXPRESSION = 1500;

/** A twin is given the values of these intrinsics. */
export const ASKS_MACHINE: ReadonlySet<string> = new Set(["number_of_processors", "command_argument_count"]);

export function isNumberOrLogical({ category }: Type): boolean {
  return category !== "character" && category !== "derived";
}
