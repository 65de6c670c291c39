// Elements of mapped arrays in a sequential loop. On several nodes a nest can only store into the elements that its
// node holds, and read those that lie with them or that the node program forwards. A single node holds everything.

import { mapSelectors } from "../../normalize/references.ts";
import { binary, intrinsic, LOGICAL, newVariable, reference } from "../../semantics/build.ts";
import type { Assignment, Designator, Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { rootOf } from "../../semantics/walk.ts";
import type { NestStatement } from "../../spmd/nest.ts";
import type { OwnerComputes } from "../../spmd/tree.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { callBack } from "./callbacks.ts";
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

/** An element with its subscripts evaluated and checked, and the test of whether this node holds it. */
function located(element: Subscripted, place: Place): { element: Subscripted; isHeld: Expression } {
  const { origin, code } = place;
  const base = arrayOf(element, place);
  const subscripts = (element.subscripts as Expression[]).map((each) =>
    held(translated(each, place), "subscript", place),
  );
  const array = rootOf(base) as Variable;
  code.push(
    ...subscripts.map((subscript, axis): NestStatement => ({ kind: "boundCheck", origin, array, axis, subscript })),
  );
  return {
    element: { ...element, base, subscripts },
    isHeld: intrinsic("holds", LOGICAL, origin.span, base, ...subscripts),
  };
}

/** `inside` translates what the holders of an element do. */
function onHolders(given: Subscripted, place: Place, inside: (element: Subscripted, place: Place) => void): void {
  const { element, isHeld } = located(given, place);
  const body: NestStatement[] = [];
  inside(element, { ...place, code: body, holdsElements: true });
  place.code.push({ kind: "if", origin: place.origin, condition: isHeld, body, otherwise: [] });
}

/** Every node computes the value. */
export function storeOnHolders({ target, value }: Assignment, place: Place): void {
  if (target.kind !== "subscripted") giveUp("a part of a mapped element");
  const computed = held(translated(value, place), "value", place);
  onHolders(target, place, (element, inner) => assign(inner, element, computed));
}

export function ownerComputes(statement: OwnerComputes, place: Place): void {
  const { origin, home, forwarded, assignment } = statement;
  for (const { variable, element } of forwarded) {
    if (place.outline.reach === "forwarded") place.outline.names.set(variable, forward(statement, element, place));
    else translateList([{ kind: "define", origin, variable, value: element }], place);
  }
  if (place.outline.reach === "all") translateList([assignment], place);
  else onHolders(home, place, (_, inner) => translateList([assignment], inner));
}

/** Only where the element and its reader lie on different nodes do those two call the node program. */
function forward({ origin, home }: OwnerComputes, source: Subscripted, place: Place): Expression {
  const { type, span } = source;
  const isNumber = type.category === "real" || (type.category === "integer" && type.kind < 8);
  if (place.callee || !isNumber) giveUp("this element of another node");
  const [reader, { element, isHeld }] = [home, source].map((each) => located(each, place));
  const [value, received] = ["value", "received"].map((name) => reference(newVariable(name, type, span)));
  const variable = newVariable(`${rootOf(source)?.name}Element`, type, span);
  const apart: Place = { ...place, code: [] };
  callBack(
    apart,
    (passed) => {
      const at = (each: Subscripted): Subscripted => mapSelectors(each, passed) as Subscripted;
      const assignment = { kind: "assignment", origin, target: received, value: reference(variable) } as const;
      return {
        kind: "ownerComputes",
        origin,
        home: at(home),
        forwarded: [{ variable, element: at(source) }],
        assignment,
      };
    },
    received.variable,
  );
  assign(apart, value, received);
  place.outline.forwards = true;
  place.code.push({
    kind: "if",
    origin,
    condition: binary("and", reader.isHeld, isHeld),
    body: [{ kind: "assignment", origin, target: value, value: element }],
    otherwise: [
      { kind: "if", origin, condition: binary("or", reader.isHeld, isHeld), body: apart.code, otherwise: [] },
    ],
  });
  return value;
}
