// Loads and stores of four elements that lie apart: a few, as those of one colour do, or whole columns.
// They may also run backwards.
import { VECTOR_BYTES } from "../../../../runtime/kernels/routine-format.ts";
import { access, type Instruction, i32, operation, shuffle } from "../module/tree.ts";
import { LANES, type Lanes } from "./lanes.ts";

/** They lie `step` bytes apart from `offset` on. */
export interface Spaced {
  readonly address: Instruction;
  readonly offset: number;
  readonly bytes: number;
  readonly step: number | Instruction;
}

type Location = Pick<Spaced, "address" | "offset">;

export function areAdjacent({ bytes, step }: Spaced): boolean {
  return step === bytes;
}

/** They have four or eight bytes each. */
export function loadSpaced(elements: Spaced): Lanes {
  const { address, offset, bytes, step } = elements;
  if (bytes === 4 && step === 8) {
    const [low, high] = [0, 3 * bytes].map((distance) => access("v128.load", offset + distance, address));
    return [shuffle(4, [0, 2, 5, 7], low, high)];
  }
  if (step === -bytes) {
    const lanes = bytes === 4 ? [3, 2, 1, 0] : [1, 0];
    return locationsByPart(elements).map((locations) => {
      const lowest = locations[locations.length - 1];
      const vector = access("v128.load", lowest.offset, lowest.address);
      return shuffle(bytes, lanes, vector, vector);
    });
  }
  return locationsByPart(elements).map(([first, ...others]) =>
    others.reduce(
      (vector, at, k) => ({ ...access(`v128.load${8 * bytes}_lane`, at.offset, at.address, vector), lanes: [k + 1] }),
      access(`v128.load${8 * bytes}_zero`, first.offset, first.address),
    ),
  );
}

/** Each part is used more than once, so it must be kept already. */
export function storeSpaced(elements: Spaced, parts: Lanes): Instruction[] {
  const name = `v128.store${8 * elements.bytes}_lane`;
  return locationsByPart(elements).flatMap((locations, part) =>
    locations.map(({ offset, address }, lane) => ({ ...access(name, offset, address, parts[part]), lanes: [lane] })),
  );
}

function locationsByPart({ address, offset, bytes, step }: Spaced): Location[][] {
  const locationOf = (lane: number): Location => {
    if (typeof step !== "number")
      return { address: operation("i32.add", address, operation("i32.mul", step, i32(lane))), offset };
    const distance = offset + lane * step;
    // The offset of an instruction cannot be negative.
    return distance < 0
      ? { address: operation("i32.add", address, i32(distance)), offset: 0 }
      : { address, offset: distance };
  };
  const perPart = VECTOR_BYTES / bytes;
  return Array.from({ length: LANES / perPart }, (_, part) =>
    Array.from({ length: perPart }, (_, lane) => locationOf(part * perPart + lane)),
  );
}
