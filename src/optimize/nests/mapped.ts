// Elements of mapped arrays in a sequential loop. A nest never communicates, so on several nodes it can only store
// into the elements that its node holds, and read those that lie with them. A single node holds everything.

import { intrinsic, LOGICAL, reference } from "../../semantics/build.ts";
import type { Assignment, Designator, Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { rootOf } from "../../semantics/walk.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import type { OwnerComputes } from "../../spmd/tree.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { translated } from "./expressions.ts";
import { assign, giveUp, held, type Place } from "./outline.ts";
import { translateList } from "./statements.ts";

export function isMapped(designator: Designator, { outline }: Place): boolean {
  return outline.survey.program.mappings.has(rootOf(designator) as Variable);
}

function arrayOf({ base, type }: Subscripted, { outline }: Place): Designator {
  if (outline.reach === "unmapped" || base.kind !== "variable" || !isNumberOrLogical(type))
    return giveUp("a mapped array");
  const known = outline.arrays.find(({ source }) => source.kind === "variable" && source.variable === base.variable);
  const variable = known?.variable ?? { ...base.variable, target: true };
  if (!known) outline.arrays.push({ variable, source: base, packed: false, counters: 0, mapped: true });
  return reference(variable, base.span);
}

export function mappedElement(element: Subscripted, subscripts: readonly Expression[], place: Place): Subscripted {
  const base = arrayOf(element, place);
  if (place.outline.reach !== "all" && !place.holdsElements) {
    place.outline.readsRemotely = true;
    giveUp("an element that may be on another node");
  }
  return { ...element, base, subscripts };
}

/** `inside` translates what the holders of an element do. */
function onHolders(element: Subscripted, place: Place, inside: (element: Subscripted, place: Place) => void): void {
  const { origin, code } = place;
  const base = arrayOf(element, place);
  const subscripts = (element.subscripts as Expression[]).map((each) =>
    held(translated(each, place), "subscript", place),
  );
  const array = rootOf(base) as Variable;
  const body: NestStatement[] = [];
  inside({ ...element, base, subscripts }, { ...place, code: body, holdsElements: true });
  code.push(
    ...subscripts.map((subscript, axis): NestStatement => ({ kind: "boundCheck", origin, array, axis, subscript })),
  );
  code.push({
    kind: "if",
    origin,
    condition: intrinsic("holds", LOGICAL, origin.span, base, ...subscripts),
    body,
    otherwise: [],
  });
}

/** Every node computes the value. */
export function storeOnHolders({ target, value }: Assignment, place: Place): void {
  if (target.kind !== "subscripted") giveUp("a part of a mapped element");
  const computed = held(translated(value, place), "value", place);
  onHolders(target, place, (element, inner) => assign(inner, element, computed));
}

export function ownerComputes({ origin, home, forwarded, assignment }: OwnerComputes, place: Place): void {
  const sent = forwarded.map(
    ({ variable, element }) => ({ kind: "define", origin, variable, value: element }) as const,
  );
  translateList(sent, place);
  if (place.outline.reach === "all") translateList([assignment], place);
  else onHolders(home, place, (_, inner) => translateList([assignment], inner));
}
