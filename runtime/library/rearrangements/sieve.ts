// Moves the elements that a mask selects between a node's portion of an array and a vector without gaps.
import { Descriptor } from "../../dad/descriptor.ts";
import { type ElementType, LOGICAL1 } from "../../fortran/types.ts";
import { elementOf, type Sieving } from "../../kernels/routine-format.ts";
import { denseOffsets, IndexedCopy } from "../../schedules/irregular/indexed-copy.ts";
import type { Call, Conforming } from "../support/call.ts";
import type { ElementOrder } from "../support/element-order.ts";
import type { Portion } from "../support/portion.ts";

export interface Sieve {
  /** How many the mask selects. */
  readonly count: number;
  move(values: number, packed: number): void;
}

export function sieveOf(
  sieving: Sieving,
  type: ElementType,
  mask: Conforming<boolean>,
  call: Call,
  order: ElementOrder,
): Sieve {
  return call.scoped(() => {
    const truths = order.conformed<boolean>(LOGICAL1, mask);
    // A routine reads the mask again as it moves the elements, and a copy would be gone by then.
    const lasts = mask instanceof Descriptor && truths.address === mask.storage.address;
    return (lasts && byRoutine(sieving, type, truths)) || byOffsets(sieving, type, truths);
  });
}

function byRoutine(sieving: Sieving, type: ElementType, mask: Portion): Sieve | undefined {
  const { routines } = mask.array.machine;
  const element = elementOf(type);
  const [tally, sieve] = [routines?.find("i32", "tally"), element && routines?.find(element, sieving)];
  if (!tally || !sieve || mask.type.size !== 4 || mask.size === 0) return undefined;
  const count = tally(mask.address, mask.size);
  return { count, move: (values, packed) => count > 0 && sieve(values, mask.address, packed, count) };
}

function byOffsets(sieving: Sieving, type: ElementType, mask: Portion): Sieve {
  const { heap } = mask.array.machine;
  const truths = mask.truths();
  const all = new Int32Array(truths.length);
  let count = 0;
  for (let slot = 0; slot < truths.length; slot++) if (truths[slot]) all[count++] = slot * type.size;
  const [spaced, dense] = [all.subarray(0, count), denseOffsets(count, type.size)];
  return {
    count,
    move: (values, packed) =>
      sieving === "compress"
        ? new IndexedCopy(spaced, dense).execute(heap, type, values, packed)
        : new IndexedCopy(dense, spaced).execute(heap, type, packed, values),
  };
}
