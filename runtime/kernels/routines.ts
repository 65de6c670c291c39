import type { Heap } from "../memory/heap.ts";
import type { Copy, Mover } from "../memory/mover.ts";
import { CLEAR, copyName, type Element, routineName } from "./routine-format.ts";
import { instantiate } from "./twin-instance.ts";

export type Routine = (...parameters: number[]) => number;

/** The library routines in the modules that a node has been given. */
export class Routines {
  private readonly exports: WebAssembly.Exports[] = [];

  constructor(private readonly heap: Heap) {}

  add(module: WebAssembly.Module | undefined): void {
    const exports = module && instantiate(module, this.heap)?.exports;
    if (!exports) return;
    this.exports.push(exports);
    if (!exports[CLEAR]) return;
    this.heap.mover = {
      clear: exports[CLEAR] as Mover["clear"],
      copyBytes: this.heap.mover.copyBytes,
      copyWords: exports[copyName(4)] as Copy,
      copyDoubles: exports[copyName(8)] as Copy,
    };
  }

  find(element: Element, operation: string, tile?: string): Routine | undefined {
    const name = routineName(element, operation, tile);
    return this.exports.find((exports) => exports[name])?.[name] as Routine | undefined;
  }
}
