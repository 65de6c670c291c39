// An INDEPENDENT loop may only add up what it computes, as a quadrature does. No owner then says who is to run it.
import { callsIn, root, storesIn } from "../normalize/effects.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import type { Statement } from "../semantics/tree/index.ts";
import { tripCountOf } from "../symbolic/trips.ts";
import type { Usage } from "../usage/index.ts";
import type { Path } from "./liveness.ts";
import type { DoLoop } from "./study.ts";

/** With fewer short iterations, combining the results takes longer than sharing the work saves. */
const MANY_TRIPS = 2 ** 14;

export function namesReduction(statement: Statement | DoLoop): boolean {
  return statement.kind === "do" && (statement.independence?.reductions.length ?? 0) > 0;
}

/** A loop that may be short is dealt out only if no other loop repeats it. */
export function isWorthDealingOut(loop: DoLoop, path: Path, usage: Usage): boolean {
  if (!namesReduction(loop) || storesIntoSharedArray(loop, usage)) return false;
  const trips = tripCountOf(loop).value();
  if (trips !== undefined && trips >= MANY_TRIPS) return true;
  const isRepeated = path.slice(0, -1).some(({ list, position }) => isLoop(list[position]));
  const hasLongBody = callsIn(loop.body).length > 0 || [...normalStatementsIn(loop.body)].some(isLoop);
  return !isRepeated && (trips === undefined || hasLongBody);
}

/** Every node would have to be sent what is stored. */
function storesIntoSharedArray({ body, independence }: DoLoop, usage: Usage): boolean {
  const own = [...(independence?.newVariables ?? []), ...(independence?.reductions ?? [])];
  const declared = [...normalStatementsIn(body)].flatMap((each) => (each.kind === "declare" ? each.symbol : []));
  return storesIn(body, usage)
    .map(root)
    .some((each) => each.dimensions.length > 0 && !own.includes(each) && !declared.includes(each));
}

function isLoop({ kind }: { readonly kind: string }): boolean {
  return kind === "do" || kind === "while" || kind === "parallel";
}
