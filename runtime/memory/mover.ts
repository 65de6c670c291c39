// Clears and copies within a heap. A program with WebAssembly brings routines that take the place of these loops.
import type { Heap } from "./heap.ts";

/** Copies `rows` rows of `count` words. Both are at least 1, and addresses and steps are in bytes. */
export type Copy = (
  from: number,
  to: number,
  count: number,
  fromStep: number,
  toStep: number,
  rows: number,
  fromRowStep: number,
  toRowStep: number,
) => void;

export interface Mover {
  /** Both numbers are multiples of eight. */
  readonly clear: (address: number, bytes: number) => void;
  readonly copyBytes: Copy;
  readonly copyWords: Copy;
  readonly copyDoubles: Copy;
}

/** From this length on, the engine's own memory move beats a loop, if both sides start at a multiple of eight. */
const LONG_RUN = 32;

export function plainMover(heap: Heap): Mover {
  return {
    // Shared memory is filled an element at a time, so wide ones are quicker.
    clear: (address, bytes) => heap.f64.fill(0, address / 8, (address + bytes) / 8),
    copyBytes: copier(() => heap.u8),
    copyWords: copier(() => heap.i32),
    copyDoubles: copier(() => heap.f64),
  };
}

function copier(view: () => Uint8Array | Int32Array | Float64Array): Copy {
  return (from, to, count, fromStep, toStep, rows, fromRowStep, toRowStep) => {
    const words = view();
    const size = words.BYTES_PER_ELEMENT;
    const isLong = count >= LONG_RUN && fromStep === size && toStep === size;
    const [sourceStep, targetStep] = [fromStep / size, toStep / size];
    for (let row = 0; row < rows; row++) {
      let source = (from + row * fromRowStep) / size;
      let target = (to + row * toRowStep) / size;
      if (isLong && (size !== 4 || (source | target) % 2 === 0)) words.copyWithin(target, source, source + count);
      else for (let k = 0; k < count; k++, source += sourceStep, target += targetStep) words[target] = words[source];
    }
  };
}
