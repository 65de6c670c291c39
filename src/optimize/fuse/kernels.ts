// Which parallel loops may wait, and for which it can pay.
import { partsIn } from "../../normalize/operands.ts";
import type { NormalStatement } from "../../normalize/tree.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { Expression } from "../../semantics/tree/index.ts";
import { statementsIn } from "../../semantics/walk.ts";
import type { KernelCall } from "../../spmd/tree.ts";
import { Polynomial } from "../../symbolic/polynomial.ts";

/** A shorter loop's arrays stay in the cache by themselves. */
const FEWEST_ITERATIONS = 2 ** 14;

/** Unless its bounds are constants that show otherwise. */
export function isLong({ indices }: KernelCall): boolean {
  const lengths = indices.map(
    ({ first, last }) => Math.abs(Polynomial.of(last).minus(first).value() ?? Number.POSITIVE_INFINITY) + 1,
  );
  return lengths.reduce((total, length) => total * length, 1) >= FEWEST_ITERATIONS;
}

/** Only a twin can run in strips, and an inline kernel has none of that kind. */
export function canJoin({ kernel, indices }: KernelCall): boolean {
  return "name" in kernel && indices.length > 0;
}

/** A result is wanted at once, and a kernel that can fail must do so while its own line runs. */
export function isSilent({ reduction, kernel }: KernelCall): boolean {
  const body = kernel.body as NormalStatement[];
  return (
    !reduction &&
    !kernel.carried &&
    [...statementsIn(body)].every(({ kind }) => kind === "assignment" || kind === "if") &&
    ![...partsIn(body)].some(mayFail)
  );
}

function mayFail(part: Expression): boolean {
  if (part.kind === "subscripted") return true;
  if (part.type.category !== "integer") return false;
  if (part.kind === "intrinsic") return part.name.startsWith("mod") && !integerOf(part.arguments[1] as Expression);
  if (part.kind !== "binary") return false;
  return part.operator === "/" ? !integerOf(part.right) : part.operator === "**" && integerOf(part.right) === undefined;
}
