// Cuts a loop where a circular subscript wraps around, so that every subscript is affine in each part.
import { combinations } from "../index/box.ts";
import { floorDivide } from "../index/integers.ts";
import { countersBetween, lastOf, type Triplet, valuesAt } from "../index/triplet.ts";
import type { LoopSubscript } from "../schedules/footprint.ts";
import { Circular, type Reference } from "./references.ts";

export interface Part {
  readonly loop: readonly Triplet[];
  /** For each reference. */
  readonly subscripts: readonly (readonly LoopSubscript[])[];
}

export function partsOf(loop: readonly Triplet[], references: readonly Pick<Reference, "subscripts">[]): Part[] {
  for (let index = 0; index < loop.length; index++) if (loop[index].count === 0) return [];
  const subscripts: Reference["subscripts"][] = [];
  const wrapping: Circular[] = [];
  for (let k = 0; k < references.length; k++) {
    const each = references[k].subscripts;
    subscripts.push(each);
    for (let n = 0; n < each.length; n++) if (each[n] instanceof Circular) wrapping.push(each[n] as Circular);
  }
  if (wrapping.length === 0) return [{ loop, subscripts: subscripts as Part["subscripts"] }];
  const pieces = loop.map((values, index) =>
    wrapping
      .filter(({ subscript }) => subscript.index === index)
      .reduce((runs, circular) => runs.flatMap((run) => cut(run, circular)), [values]),
  );
  return combinations(pieces).map((part) => ({
    loop: part,
    subscripts: subscripts.map((each) => each.map((subscript) => straighten(subscript, part))),
  }));
}

function turnsAt(value: number, { lower, upper }: Circular): number {
  return floorDivide(value - lower, upper - lower + 1);
}

function cut(run: Triplet, circular: Circular): Triplet[] {
  const { subscript, lower, upper } = circular;
  const values = subscript.over(run);
  const ends = [turnsAt(values.first, circular), turnsAt(lastOf(values), circular)];
  const pieces: Triplet[] = [];
  for (let turns = Math.min(...ends); turns <= Math.max(...ends); turns++) {
    const distance = turns * (upper - lower + 1);
    pieces.push(countersBetween(values, lower + distance, upper + distance));
  }
  const inOrder = pieces.filter((piece) => piece.count > 0).sort((a, b) => a.first - b.first);
  return inOrder.map((piece) => valuesAt(run, piece));
}

function straighten(subscript: LoopSubscript | Circular, part: readonly Triplet[]): LoopSubscript {
  if (!(subscript instanceof Circular)) return subscript;
  const affine = subscript.subscript;
  const turns = turnsAt(affine.over(part[affine.index]).first, subscript);
  return affine.minus(turns * (subscript.upper - subscript.lower + 1));
}
