// Initial values: DATA statements, and initializers in declarations.

import type { Origin } from "../../diagnostics/diagnostic.ts";
import {
  invalidDeclaration,
  missingData,
  surplusData,
  unsupportedUsage,
} from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { characterLiteral, literal } from "../build.ts";
import { elementCount } from "../constants/index.ts";
import { fail, quote } from "../errors.ts";
import { isPointer, variableReference } from "../expressions/designators.ts";
import { checkValueFor } from "../expressions/index.ts";
import { isNull } from "../expressions/intrinsic-calls.ts";
import { checkAssignedShape } from "../expressions/shapes.ts";
import type { Entity, Namespace } from "../scopes/namespace.ts";
import type { Designator, Initialization, ScalarValue, Variable } from "../tree/index.ts";
import { dataObjects, elementNumber, elementsOf } from "./data-objects.ts";
import { variableMeant } from "./meaning.ts";
import { constantAs, constantBounds, constantFor, constantInteger } from "./values.ts";

export function checkInitializer(entity: Entity): void {
  const { initializer, owner, span } = entity;
  if (!initializer || entity.traits.has("parameter")) return;
  const variable = variableMeant(entity, span);
  const value = checkValueFor(owner, initializer.value, variable.type);
  if (variable.allocation === "pointer") {
    if (!isNull(value)) fail(unsupportedUsage(value.span, "a pointer's initial target other than NULL()"));
    return;
  }
  const stores = new Stores(owner.scope.initialization, initializer.origin);
  if (variable.dimensions.length === 0) {
    stores.assign(variableReference(variable, span), constantFor(variable, value).values[0]);
  } else if (value.shape.length === 0) {
    stores.fill(variable, 0, constantAs(variable.name, variable.type, value).values[0], sizeOfArray(variable));
  } else {
    for (const [k, each] of constantFor(variable, value).values.entries()) stores.fill(variable, k, each, 1);
  }
}

function sizeOfArray(array: Variable): number {
  return elementCount(constantBounds(array, array.span).map(({ extent }) => extent));
}

export function checkDataSet(namespace: Namespace, set: syntax.Data["sets"][number], origin: Origin): void {
  const values = new ValueList(namespace, set.values);
  const stores = new Stores(namespace.scope.initialization, origin);
  for (const object of dataObjects(namespace, set.objects)) {
    if (object.kind === "variable" && object.shape.length > 0 && !isPointer(object)) {
      const size = sizeOfArray(object.variable);
      for (let start = 0; start < size; ) {
        const { value, count } = values.take(object, size - start);
        if (value !== undefined) stores.fill(object.variable, start, value, count);
        start += count;
      }
      continue;
    }
    for (const target of isPointer(object) ? [object] : elementsOf(object)) {
      const { value } = values.take(target, 1);
      if (value !== undefined) stores.assign(target, value);
    }
  }
  if (!values.isUsedUp()) namespace.world.report(surplusData(set.span));
}

/** The values of a DATA statement, with their repeat counts. */
class ValueList {
  private readonly runs: { readonly source: syntax.Expression; left: number }[];
  private next = 0;

  constructor(
    private readonly namespace: Namespace,
    values: readonly syntax.DataValue[],
  ) {
    this.runs = values
      .map(({ value, repeat }) => ({ source: value, left: repeat ? constantInteger(namespace, repeat) : 1 }))
      .filter(({ left }) => left > 0);
  }

  isUsedUp(): boolean {
    return this.next === this.runs.length;
  }

  /** Up to `wanted` equal values, of the type of the object. A pointer takes NULL(), which is no value. */
  take(object: Designator, wanted: number): { value?: ScalarValue; count: number } {
    const name = quote(object);
    if (this.isUsedUp()) fail(missingData(object.span, name));
    const run = this.runs[this.next];
    const count = Math.min(wanted, run.left);
    run.left -= count;
    if (run.left === 0) this.next++;
    const value = checkValueFor(this.namespace, run.source, object.type, "data");
    if (isPointer(object) !== isNull(value)) {
      fail(invalidDeclaration(value.span, name, "takes NULL() if it is a pointer, and a constant if it is not"));
    }
    if (isNull(value)) return { count };
    checkAssignedShape(name, [], value);
    return { value: constantAs(name, object.type, value).values[0], count };
  }
}

/** Collects initializations, and joins the stores to consecutive elements of an array into one Fill. */
class Stores {
  private open?: { readonly array: Variable; readonly runs: { value: ScalarValue; count: number }[]; end: number };

  constructor(
    private readonly output: Initialization[],
    private readonly origin: Origin,
  ) {}

  fill(array: Variable, start: number, value: ScalarValue, count: number): void {
    if (count === 0) return;
    if (this.open?.array !== array || this.open.end !== start) {
      this.open = { array, runs: [], end: start };
      this.output.push({ kind: "fill", origin: this.origin, array, start, runs: this.open.runs });
    }
    const last = this.open.runs.at(-1);
    if (last && Object.is(last.value, value)) last.count += count;
    else this.open.runs.push({ value, count });
    this.open.end += count;
  }

  assign(target: Designator, value: ScalarValue): void {
    if (target.kind === "subscripted" && target.base.kind === "variable") {
      this.fill(target.base.variable, elementNumber(target), value, 1);
      return;
    }
    const { span } = target;
    const stored = typeof value === "string" ? characterLiteral(value, span) : literal(target.type, value, span);
    this.output.push({ kind: "assignment", origin: this.origin, target, value: stored });
    this.open = undefined;
  }
}
