// In `a(i) = a(i-1) + x`, each trip would wait for the last one's store to come back from memory. A local is quicker.
import { selectorsOf } from "../../../normalize/references.ts";
import { reference } from "../../../semantics/build.ts";
import type { Assignment, Variable } from "../../../semantics/tree/index.ts";
import { rootOf } from "../../../semantics/walk.ts";
import type { KernelStatement } from "../../../spmd/kernel.ts";
import { Polynomial } from "../../../symbolic/polynomial.ts";
import { targetsIn } from "../facts.ts";
import type { PlacedElement, Row } from "./rows.ts";

/** What a trip finds in `read` is what the one before has put in `stored`. */
export interface Recurrence {
  readonly read: PlacedElement;
  readonly stored: PlacedElement;
}

export function recurrencesIn({ loop, plan }: Row, elements: readonly PlacedElement[]): Recurrence[] {
  const targets = targetsIn(plan.body);
  return elements.flatMap((stored): Recurrence | [] => {
    const { variable, designator } = stored;
    const array = rootOf(designator) as Variable;
    const isPlain = ({ designator: each }: PlacedElement): boolean =>
      each.kind === "subscripted" && each.base.kind === "variable" && each.base.variable === array;
    const isOnlyStore =
      targets.indexOf(variable) === targets.lastIndexOf(variable) &&
      !plan.stored.has(array) &&
      elements.every((other) => other === stored || !other.isStored || rootOf(other.designator) !== array);
    if (!stored.moves || !isPlain(stored) || !isOnlyStore || !plan.body.some((each) => assigns(each, variable)))
      return [];
    const read = elements.filter(isPlain).find((other) => trails(other, stored, Polynomial.of(loop.stride)));
    return read ? { read, stored } : [];
  });
}

function trails(read: PlacedElement, stored: PlacedElement, stride: Polynomial): boolean {
  const [behind, ahead] = [read, stored].map(({ designator }) => selectorsOf(designator));
  const isOneTripBehind = (scale: Polynomial, axis: number): boolean =>
    scale.equals(read.scales[axis]) && scale.times(stride).plus(behind[axis]).equals(ahead[axis]);
  return read !== stored && stride.value() !== undefined && stored.scales.every(isOneTripBehind);
}

/** The body, with what each trip stores left in the variable of the element that the next one reads. */
export function handingOn(body: readonly KernelStatement[], recurrences: readonly Recurrence[]): KernelStatement[] {
  const atEnd: KernelStatement[] = [];
  const kept = body.flatMap((statement): KernelStatement[] => {
    const recurrence = recurrences.find(({ stored }) => assigns(statement, stored.variable));
    if (!recurrence) return [statement];
    const assignment = statement as Assignment;
    const latest = reference({ ...recurrence.stored.variable, name: "latest" });
    atEnd.push({ ...assignment, target: reference(recurrence.read.variable), value: latest });
    return [
      { ...assignment, target: latest },
      { ...assignment, value: latest },
    ];
  });
  return [...kept, ...atEnd];
}

function assigns(statement: KernelStatement, variable: Variable): boolean {
  return (
    statement.kind === "assignment" && statement.target.kind === "variable" && statement.target.variable === variable
  );
}
