// Loads and stores of four elements that lie a few apart, as those of one colour do.
import { VECTOR_BYTES } from "../../../../runtime/kernels/routine-format.ts";
import { access, type Instruction, shuffle } from "../module/tree.ts";
import { LANES, type Lanes } from "./lanes.ts";

/** They have four or eight bytes each, and lie `step` bytes apart from `offset` on. */
export interface Spaced {
  readonly address: Instruction;
  readonly offset: number;
  readonly bytes: number;
  readonly step: number;
}

export function loadSpaced(elements: Spaced): Lanes {
  const { address, offset, bytes, step } = elements;
  if (bytes === 4 && step === 8) {
    const [low, high] = [0, 3 * bytes].map((distance) => access("v128.load", offset + distance, address));
    return [shuffle(4, [0, 2, 5, 7], low, high)];
  }
  return offsetsByPart(elements).map(([first, ...others]) =>
    others.reduce(
      (vector, at, k) => ({ ...access(`v128.load${8 * bytes}_lane`, at, address, vector), lanes: [k + 1] }),
      access(`v128.load${8 * bytes}_zero`, first, address),
    ),
  );
}

/** Each part is used more than once, so it must be kept already. */
export function storeSpaced(elements: Spaced, parts: Lanes): Instruction[] {
  const { address, bytes } = elements;
  return offsetsByPart(elements).flatMap((offsets, part) =>
    offsets.map((at, lane) => ({ ...access(`v128.store${8 * bytes}_lane`, at, address, parts[part]), lanes: [lane] })),
  );
}

function offsetsByPart({ offset, bytes, step }: Spaced): number[][] {
  const perPart = VECTOR_BYTES / bytes;
  return Array.from({ length: LANES / perPart }, (_, part) =>
    Array.from({ length: perPart }, (_, lane) => offset + (part * perPart + lane) * step),
  );
}
