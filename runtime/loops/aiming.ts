// Chooses the rows in which a twin goes through a tile. That depends on strides, so only the runtime can.

import type { Launch } from "../kernels/launch.ts";
import { Operand, type Runs } from "../kernels/operand.ts";
import type { Traits } from "../kernels/twins.ts";
import { CACHE_LINE } from "./limits.ts";
import { movesWith, type Reference } from "./references.ts";

/** In bytes. With a shorter stride, the lines of a whole row stay in the cache. */
const FAR = 512;
const ROW_PART = 32;
/** In iterations. Starting a row costs about as much as ten of them. */
const LONG_ROW = 512;

export function aimed(
  traits: Traits,
  runs: Runs,
  operands: readonly Operand[],
  references: readonly Reference[],
): Launch {
  if (runs.length < 2 || runs[0].pattern) return traits.aim(runs, operands);
  const row = runs[0].count;
  const isShort = traits.joinsRows && row < LONG_ROW && row * runs[1].count >= LONG_ROW;
  if (isShort && operands.every((operand, n) => continuesRow(operand, references[n], row))) {
    return inJoinedRows(traits, runs, operands, references);
  }
  const mayBeCut = traits.freedom && row > 2 * ROW_PART;
  return mayBeCut && operands.some((operand, n) => goesAgainstTheGrain(operand, references[n]))
    ? inPartsOfRows(traits, runs, operands, references)
    : traits.aim(runs, operands);
}

/** Whether each row starts where the last one has ended. */
function continuesRow({ strides }: Operand, reference: Reference, length: number): boolean {
  const movesInRow = movesWith(reference, 0);
  return movesInRow === movesWith(reference, 1) && (!movesInRow || strides[1] === length * strides[0]);
}

/** Short rows that follow each other in memory, as those of `x(3, n)` do, run as long ones and in the same order. */
function inJoinedRows(
  traits: Traits,
  runs: Runs,
  operands: readonly Operand[],
  references: readonly Reference[],
): Launch {
  const [row, rows, ...outer] = runs;
  const group = outer.length > 0 ? rows.count : Math.ceil(LONG_ROW / row.count);
  const joined = traits.aim(
    [{ ...row, count: row.count * group }, { ...rows, count: Math.floor(rows.count / group) }, ...outer],
    operands.map(({ heap, type, bounds, offset, strides }, n) => {
      return new Operand(
        heap,
        type,
        bounds,
        offset,
        movesWith(references[n], 1) ? strides.with(1, group * strides[1]) : strides,
      );
    }),
  );
  if (outer.length > 0) return joined;
  const apart = traits.aim(runs, operands);
  return {
    run(from, to, values) {
      const first = Math.min(to, Math.ceil(from / group) * group);
      const last = Math.max(first, Math.floor(to / group) * group);
      apart.run(from, first, values);
      if (last > first) joined.run(first / group, last / group, values);
      apart.run(last, to, values);
    },
  };
}

function goesAgainstTheGrain({ strides, type, bounds }: Operand, reference: Reference): boolean {
  if (strides.length - bounds.length < 2 || Math.abs(strides[0]) * type.kind < FAR) return false;
  return Math.abs(strides[1]) * type.kind < CACHE_LINE && movesWith(reference, 0);
}

/** Where a row strides across memory, as in a transpose, a few columns at a time keep their cache lines. */
function inPartsOfRows(
  traits: Traits,
  runs: Runs,
  operands: readonly Operand[],
  references: readonly Reference[],
): Launch {
  const [row] = runs;
  const parts: Launch[] = [];
  for (let from = 0; from < row.count; from += ROW_PART) {
    const part = { first: row.first + from * row.step, step: row.step, count: Math.min(ROW_PART, row.count - from) };
    const moved = operands.map(({ heap, type, bounds, offset, strides }, n) => {
      return new Operand(heap, type, bounds, offset + (movesWith(references[n], 0) ? from * strides[0] : 0), strides);
    });
    parts.push(traits.aim(runs.with(0, part), moved));
  }
  return {
    run(from, to, values) {
      for (const part of parts) part.run(from, to, values);
    },
  };
}
