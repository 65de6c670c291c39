// Links a module of twins to the heap of one node.
import { RuntimeError } from "../fortran/errors.ts";
import type { Heap } from "../memory/heap.ts";
import { DIMENSION, RECORD, UNBOUNDED } from "./nest-format.ts";
import { TWIN_FORMAT, type TwinManifest } from "./twin-format.ts";
import { TWIN_LIBRARY } from "./twin-library.ts";

export interface TwinInstance {
  readonly manifest: TwinManifest;
  readonly exports: WebAssembly.Exports;
  /** What the nest that is running may call. */
  readonly running: { callbacks: readonly Callback[] };
}

export type Callback = (...values: never[]) => unknown;

/** Undefined where the heap is not a WebAssembly memory. Kernels, nests and routines share one instance. */
export function instantiate(module: WebAssembly.Module, heap: Heap): TwinInstance | undefined {
  if (!heap.instances.has(module)) heap.instances.set(module, newInstance(module, heap));
  return heap.instances.get(module) as TwinInstance | undefined;
}

function newInstance(module: WebAssembly.Module, heap: Heap): TwinInstance | undefined {
  const [section] = WebAssembly.Module.customSections(module, TWIN_FORMAT);
  if (!heap.memory || !section) return undefined;
  const running = { callbacks: [] };
  const imports = { ...TWIN_LIBRARY, ...nestLibrary(heap, running), memory: heap.memory } as WebAssembly.ModuleImports;
  const { exports } = new WebAssembly.Instance(module, { [TWIN_FORMAT]: imports });
  return { manifest: JSON.parse(new TextDecoder().decode(section)), exports, running };
}

export type NestLibraryName = keyof ReturnType<typeof nestLibrary>;

/** The imports of nests. `record` is the address of an array's record. */
function nestLibrary(heap: Heap, running: TwinInstance["running"]) {
  const check = (record: number, rank: number, axis: number, subscript: number): void => {
    const at = (record >>> 2) + RECORD.dimensions + axis * DIMENSION.words;
    const [lower, extent] = [heap.i32[at + DIMENSION.lower], heap.i32[at + DIMENSION.extent] >>> 0];
    if (subscript >= lower && subscript < lower + extent) return;
    const upper = extent === UNBOUNDED ? "*" : lower + extent - 1;
    const which = rank > 1 ? ` of dimension ${axis + 1}` : "";
    throw new RuntimeError(`subscript ${subscript} is outside the bounds ${lower}:${upper}${which}`);
  };
  return {
    reserve: (bytes: number): number => heap.pushScratch(bytes),
    callback: (number: number, ...values: never[]): unknown => running.callbacks[number](...values),
    failBound: check,
    failElement(record: number, ...subscripts: number[]): never {
      for (const [axis, subscript] of subscripts.entries()) check(record, subscripts.length, axis, subscript);
      throw new RuntimeError(`element (${subscripts}) lies outside the storage of its array`);
    },
  };
}
