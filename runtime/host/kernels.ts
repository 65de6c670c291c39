import { setFlagsFromString } from "node:v8";

/** Compiles a program's WebAssembly once, for all its nodes. Undefined if there is no room for the code. */
export function compileKernels(bytes: Uint8Array): WebAssembly.Module | undefined {
  // V8 cannot leave its baseline compiler in the middle of a loop, and one call of a kernel may be the whole run.
  setFlagsFromString("--no-liftoff");
  try {
    return new WebAssembly.Module(bytes as Uint8Array<ArrayBuffer>);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * V8 optimises the runtime in the background, for every node anew, on the cores that the nodes need. Where
 * WebAssembly does the work, less of that is a gain. It holds for the whole process, so a library must not ask for it.
 */
export function optimiseSparingly(): void {
  setFlagsFromString("--interrupt-budget=1500000");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  setFlagsFromString("--no-turbo-inline-array-builtins");
  setFlagsFromString("--no-turbo-loop-peeling");
  // Helpers for a collection would have to wait for a core.
  setFlagsFromString("--no-parallel-scavenge");
}

/**
 * A few plans outlive a collection, and from that V8 would conclude that all do, and make them where they are dear to
 * free. This too holds for the whole process.
 */
export function expectShortLives(): void {
  setFlagsFromString("--no-allocation-site-pretenuring");
}
