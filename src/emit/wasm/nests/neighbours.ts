// Elements of a row that keep their distance, as a(i-1) and a(i+1) do, or p(i)%x and p(i)%y.
import { elementOf, pathOf } from "../../../normalize/references.ts";
import { integerOf } from "../../../semantics/constants/index.ts";
import { offsetOf } from "../../../semantics/layout.ts";
import type { Designator, Expression } from "../../../semantics/tree/index.ts";
import { Polynomial } from "../../../symbolic/polynomial.ts";
import { placeOf } from "./addresses.ts";
import { type NestFrame, packedStrides } from "./frame.ts";
import type { Element } from "./row-plan.ts";

export function movesAlike(a: Element, b: Element): boolean {
  const [first, second] = [a, b].map(({ designator }) => elementOf(designator));
  if (!first || first.array !== second?.array) return false;
  const staysInElement = ({ scales }: Element): boolean =>
    scales.slice(first.subscripts.length).every((scale) => scale.value() === 0);
  return [a, b].every(staysInElement) && first.subscripts.every((_, axis) => a.scales[axis].equals(b.scales[axis]));
}

/** Undefined unless the distance is a constant. */
export function bytesBetween(from: Element, to: Element, frame: NestFrame): number | undefined {
  if (from === to) return 0;
  if (!movesAlike(from, to)) return undefined;
  const [these, those] = [from, to].map(({ designator }) => elementOf(designator)?.subscripts ?? []);
  let bytes = offsetInElement(to.designator) - offsetInElement(from.designator);
  for (const [axis, stride] of placeOf(frame, to.designator).strides.entries()) {
    const distance = Polynomial.of(those[axis]).minus(these[axis]).value();
    if (distance === undefined || (distance !== 0 && stride.kind !== "constant")) return undefined;
    if (stride.kind === "constant") bytes += distance * Number(stride.value);
  }
  return Number.isNaN(bytes) ? undefined : bytes;
}

/** Of a part of an array's element. NaN unless it is a constant. */
function offsetInElement(designator: Designator): number {
  let offset = 0;
  for (const step of pathOf(designator).slice(2)) {
    if (step.kind === "component" && step.base.type.category === "derived")
      offset += offsetOf(step.base.type.definition, step.component);
    if (step.kind !== "subscripted" || step.base.kind !== "component") continue;
    const { component } = step.base;
    const strides = packedStrides(component);
    component.dimensions.forEach((dimension, axis) => {
      const lower = dimension.kind === "explicit" ? integerOf(dimension.lower) : undefined;
      offset +=
        strides[axis] * ((integerOf(step.subscripts[axis] as Expression) ?? Number.NaN) - (lower ?? Number.NaN));
    });
  }
  return offset;
}
