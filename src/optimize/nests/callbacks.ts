// What a nest asks the node program to do for it: a message, a STOP in a callee, the next random number, an element
// of another node.

import { newVariable, reference } from "../../semantics/build.ts";
import type { Designator, Expression, Variable } from "../../semantics/tree/index.ts";
import { isDesignator } from "../../semantics/walk.ts";
import type { NodeStatement } from "../../spmd/tree.ts";
import { isNumberOrLogical } from "../../spmd/twin-limits.ts";
import { callsFunction, translated } from "./expressions.ts";
import { assign, giveUp, type Place } from "./outline.ts";

type Of<Kind extends NodeStatement["kind"]> = Extract<NodeStatement, { kind: Kind }>;

/** `rewrite` makes the statement that the node program runs. It passes every value through its argument. */
export function callBack(
  place: Place,
  rewrite: (passed: (value: Expression) => Expression) => NodeStatement,
  result?: Variable,
): void {
  const parameters: Variable[] = [];
  const values: Expression[] = [];
  const statement = rewrite((value) => {
    if (value.kind === "literal" || (value.kind === "variable" && value.variable.role === "constant")) return value;
    if (callsFunction(value)) giveUp("a function in an output list");
    values.push(translated(value, place));
    parameters.push(newVariable(value.kind === "variable" ? value.variable.name : "value", value.type, value.span));
    return reference(parameters[parameters.length - 1]);
  });
  const number = place.outline.callbacks.push({ parameters, statement, result }) - 1;
  place.code.push({ kind: "callback", origin: place.origin, number, arguments: values, result });
}

/** A loop that writes in every iteration spends its time there. */
export function output(transfer: Of<"transfer">, place: Place): void {
  const { direction, unit, format, specifiers, status, body } = transfer;
  const hasStatus = status.iostat || status.iomsg || status.survives.length > 0;
  if (direction === "read" || hasStatus || (unit && !isNumberOrLogical(unit.type))) giveUp("this input or output");
  if (!place.isConditional && !place.callee) giveUp("output in every iteration");
  callBack(place, (passed) => ({
    ...transfer,
    unit: unit && passed(unit),
    format: typeof format === "string" ? format : format.kind === "namelist" ? giveUp("a namelist") : passed(format),
    specifiers: new Map(Array.from(specifiers, ([keyword, value]) => [keyword, passed(value)])),
    body: body.map((item) => (item.kind === "item" ? { ...item, value: passed(item.value) } : giveUp("an implied DO"))),
  }));
}

export function stopInCallee(stop: Of<"stop">, place: Place): void {
  callBack(place, (passed) => ({ ...stop, code: stop.code && passed(stop.code) }));
}

export function randomNumber(call: Of<"intrinsicCall">, place: Place): void {
  const [harvest] = call.arguments;
  if (call.name !== "random_number" || !harvest || !isDesignator(harvest)) giveUp(call.name);
  const target = translated(harvest, place) as Designator;
  const drawn = newVariable("drawn", harvest.type, harvest.span);
  callBack(place, () => ({ ...call, arguments: [reference(drawn)] }), drawn);
  assign(place, target, reference(drawn));
}
