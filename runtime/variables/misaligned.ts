// Old programs carve doubles out of REAL workspace at any word, but a typed array cannot start there.
import type { Heap } from "../memory/heap.ts";

/**
 * The address of an aligned copy, which lasts as long as the current frame. Only the bytes that have changed are
 * copied back, since an assumed-size dummy also covers the parts of the workspace that other dummies were given.
 */
export function alignedCopy(heap: Heap, address: number, bytes: number, copyBack: boolean): number {
  heap.settle();
  const copy = heap.pushScratch(bytes);
  heap.u8.copyWithin(copy, address, address + bytes);
  if (!copyBack) return copy;
  const before = heap.u8.slice(copy, copy + bytes);
  heap.onRelease(() => {
    const { u8 } = heap;
    for (let k = 0; k < bytes; k++) if (u8[copy + k] !== before[k]) u8[address + k] = u8[copy + k];
  });
  return copy;
}
