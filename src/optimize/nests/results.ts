// The arrays and structures that a statement names on its way: lists, and the results of functions and intrinsics.
import type { Define } from "../../normalize/tree.ts";
import { element, integerLiteral } from "../../semantics/build.ts";
import type { Expression, Variable } from "../../semantics/tree/index.ts";
import { newScratch } from "./arrays.ts";
import { inline } from "./calls.ts";
import { translated } from "./expressions.ts";
import { euclideanNorm, matrixProduct } from "./library.ts";
import { assign, giveUp, type Place } from "./outline.ts";
import { copyStructure } from "./structures.ts";

export function nameResult({ variable, value }: Define, place: Place): void {
  const { names, survey } = place.outline;
  if (survey.program.mappings.has(variable)) giveUp("a mapped array");
  names.set(variable, resultOf(variable, value, place));
}

function resultOf(variable: Variable, value: Expression, place: Place): Expression {
  if (value.kind === "intrinsic" && value.name === "norm2") return euclideanNorm(value, place);
  if (variable.allocation !== "plain") return giveUp("a result that is a pointer");
  if (value.kind === "intrinsic" && value.name === "matmul") return matrixProduct(value, place);
  if (value.kind === "arrayConstructor") return list(variable, value.items as Expression[], place);
  return (value.kind === "call" && inline(value, place)) || giveUp("this array or structure");
}

function list({ name, type, span }: Variable, items: readonly Expression[], place: Place): Expression {
  const array = newScratch(name, type, [integerLiteral(items.length, span)], place);
  for (const [k, item] of items.entries()) {
    const target = element(array, [integerLiteral(k + 1, span)]);
    if (type.category === "derived") copyStructure(target, item, place);
    else assign(place, target, translated(item, place));
  }
  return array;
}
