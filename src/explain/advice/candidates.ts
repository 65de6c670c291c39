// Directives that might bring a remapped reference and its home together. They are only guesses.

import type { Access } from "../../analysis/access.ts";
import { arrayOf } from "../../analysis/access.ts";
import type { LoopAnalysis } from "../../analysis/loops.ts";
import type { Distributed, Mappable } from "../../mapping/mapping.ts";
import { spell } from "../../semantics/spell.ts";
import type { LoopIndex } from "../../semantics/tree/index.ts";
import { polynomialOf } from "../../symbolic/affine.ts";
import type { Subject } from "../subject.ts";
import { distributeText } from "./directives.ts";

export interface Candidate {
  readonly mappable: Mappable;
  /** Takes the place of its own directive. Without one, it is replicated. */
  readonly directive: string | undefined;
}

/** The least disruptive come first. */
export function candidatesFor(source: Access, { home, indices }: LoopAnalysis, subject: Subject): Candidate[] {
  if (!home) return [];
  const isSmaller = source.subscripts.length < home.subscripts.length;
  const isLookedUp = source.subscripts.some(({ kind }) => kind === "computed");
  return [
    ...alignments(source, home, indices),
    ...redistributions(source, home, subject),
    ...redistributions(home, source, subject),
    ...alignments(home, source, indices),
    ...(isSmaller || isLookedUp ? [{ mappable: arrayOf(source), directive: undefined }] : []),
  ];
}

/** First the exact alignment, which may stick out of the target, and then the one without offsets. */
function alignments(alignee: Access, target: Access, indices: readonly LoopIndex[]): Candidate[] {
  const [mappable, other] = [arrayOf(alignee), arrayOf(target)];
  if (mappable === other) return [];
  return [true, false].flatMap((exact) => {
    const dummies = alignee.subscripts.map(() => "*");
    const subscripts = target.subscripts.map((theirs) => {
      if (theirs.kind !== "affine") return "*";
      const n = alignee.subscripts.findIndex((ours) => ours.kind === "affine" && ours.index === theirs.index);
      const ours = alignee.subscripts[n];
      if (ours?.kind !== "affine" || dummies[n] !== "*") return "*";
      const ratio = (theirs.scale.value() ?? Number.NaN) / (ours.scale.value() ?? Number.NaN);
      if (!Number.isInteger(ratio)) return "*";
      const { variable } = indices[theirs.index];
      dummies[n] = variable.name;
      const offset = exact ? theirs.offset.minus(ours.offset.times(ratio)) : 0;
      return spell(polynomialOf(variable).times(ratio).plus(offset).toExpression(variable.span));
    });
    if (dummies.every((dummy) => dummy === "*")) return [];
    return [{ mappable, directive: `align ${mappable.name}(${dummies}) with ${other.name}(${subscripts})` }];
  });
}

/** Gives the template of one reference the other's formats, or its own in another order. */
function redistributions(changed: Access, model: Access, subject: Subject): Candidate[] {
  const [ours, theirs] = [changed, model].map((access) => subject.placed(access)?.placement);
  if (!ours?.distribution || !theirs?.distribution) return [];
  const { root, distribution } = ours;
  const { formats } = distribution;
  const rotations = formats.slice(1).map((_, n) => [...formats.slice(n + 1), ...formats.slice(0, n + 1)]);
  const options: Distributed[] = [
    theirs.distribution,
    ...rotations.map((each) => ({ ...distribution, formats: each })),
  ];
  return options
    .filter((option) => option.formats.length === formats.length && !option.section)
    .map((option) => ({ mappable: root, directive: distributeText(root.name, option) }))
    .filter(({ directive }) => directive !== distributeText(root.name, distribution));
}
