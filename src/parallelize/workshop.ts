// What the steps of partitioning share.
import { accessOf, type LoopScope } from "../analysis/access.ts";
import { type Classifier, classify } from "../analysis/classify.ts";
import { type Placed, type Position, sidesOf } from "../analysis/lanes.ts";
import type { Builder } from "../normalize/builder.ts";
import { elementOf } from "../normalize/references.ts";
import type { Designator } from "../semantics/tree/index.ts";
import { sameExpression } from "../symbolic/equality.ts";
import type { Versions } from "./irregular/versions.ts";

/** Which of the optimisations that work on loops are on. */
export type Passes = Readonly<Record<"unroll" | "reshape" | "borrow", boolean>>;

export interface Workshop {
  /** Takes the statements that must precede the loop. */
  readonly builder: Builder;
  /** It knows no node count, so what it finds holds on all. */
  readonly classifier: Classifier;
  readonly versions: Versions;
  readonly passes: Passes;
}

/** Undefined for anything but an element of a mapped array. */
export function placed(
  designator: Designator | undefined,
  scope: LoopScope,
  { placements }: Classifier,
): Placed | undefined {
  const element = designator && elementOf(designator);
  const placement = element && placements.of(element.array);
  return element && placement && { access: accessOf(element.reference, scope), placement };
}

export function positionsOf(reference: Placed, { placements }: Classifier): Position[] {
  return sidesOf(reference, placements).map(({ position }) => position);
}

/** Whether its owners can be found without running the loop. */
export function isRegular(reference: Placed, classifier: Classifier): boolean {
  return positionsOf(reference, classifier).every(({ kind }) => kind !== "computed");
}

/** Whether the two have the very same owners in every iteration. */
export function hasSameOwners(
  home: Placed | undefined,
  other: Placed | undefined,
  { indices }: LoopScope,
  classifier: Classifier,
): boolean {
  if (!home || !other) return false;
  if (sameExpression(home.access.reference, other.access.reference)) return true;
  return [classify(home, other, indices, classifier), classify(other, home, indices, classifier)].every(
    ({ communication }) => communication === "none",
  );
}
