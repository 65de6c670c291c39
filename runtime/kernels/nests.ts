// Calls the WebAssembly twins of sequential loop nests. There is no plan to make, and nothing to allocate.
import { Cell } from "../dad/cell.ts";
import { Descriptor } from "../dad/descriptor.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { Heap } from "../memory/heap.ts";
import type { NestEntry } from "./nest-format.ts";
import type { Operand } from "./operand.ts";
import { writeCell, writeDescriptor, writeMapped, writeOperand } from "./records.ts";
import { type Callback, instantiate, type TwinInstance } from "./twin-instance.ts";

export interface NestTwin {
  /** Hands over the arrays. False if the loops must run in TypeScript, as when one is absent, or on other nodes. */
  takes(...arrays: (Descriptor | Cell | Operand)[]): boolean;
  /** Hands over the statements that only TypeScript can run, such as output. */
  calling(...callbacks: Callback[]): NestTwin;
  /** Returns the one scalar that the loops leave behind, or a list of several. */
  run<Result = void>(...scalars: unknown[]): Result;
}

const WORD = 4;

const NO_TWIN: NestTwin = {
  takes: () => false,
  calling: () => NO_TWIN,
  run() {
    throw new RuntimeError("this loop has no twin to run");
  },
};

export function nestTwinsOf<Name extends string>(
  names: readonly Name[],
  module: WebAssembly.Module | undefined,
  heap: Heap,
): Record<Name, NestTwin> {
  const twins = new Map<string, NestTwin>();
  const instance = module && instantiate(module, heap);
  if (instance) {
    const { nests = [] } = instance.manifest;
    // No nest calls another, so one block serves them all.
    const size = nests.reduce((most, { words }) => Math.max(most, words), 1);
    const block = heap.allocate(size * WORD);
    const words = new Int32Array(heap.i32.buffer, block, size);
    for (const entry of nests) twins.set(entry.name, new Twin(instance, entry, heap, words));
  }
  return Object.fromEntries(names.map((name) => [name, twins.get(name) ?? NO_TWIN])) as Record<Name, NestTwin>;
}

type Code = (block: number, ...scalars: unknown[]) => unknown;

class Twin implements NestTwin {
  private readonly code: Code;
  private readonly block: number;

  constructor(
    private readonly instance: TwinInstance,
    private readonly entry: NestEntry,
    private readonly heap: Heap,
    private readonly words: Int32Array,
  ) {
    this.code = instance.exports[entry.name] as Code;
    this.block = words.byteOffset;
  }

  takes(...arrays: (Descriptor | Cell | Operand | undefined)[]): boolean {
    const { words, entry } = this;
    let at: number | undefined = 1;
    for (let k = 0; k < arrays.length; k++) {
      const array = arrays[k];
      if (array instanceof Descriptor) {
        if (!array.exists || (entry.alone && array.distributed && array.machine.everyone.size > 1)) return false;
        if (entry.mapped.length === 0 || !entry.mapped.includes(k))
          at = array.distributed ? undefined : writeDescriptor(words, at, array);
        else at = entry.forwards && hasCopies(array) ? undefined : writeMapped(words, at, array);
      } else if (array instanceof Cell) at = writeCell(words, at, array);
      else at = array && writeOperand(words, at, array);
      if (at === undefined) return false;
    }
    return true;
  }

  calling(...callbacks: Callback[]): NestTwin {
    this.instance.running.callbacks = callbacks;
    return this;
  }

  run<Result>(...scalars: unknown[]): Result {
    const { heap, words, entry } = this;
    const mark = entry.allocates ? heap.mark() : 0;
    words[0] = 0;
    try {
      const result = this.code(this.block, ...scalars) as Result;
      if (entry.allocates) heap.release(mark);
      return result;
    } catch (error) {
      if (error instanceof RuntimeError) error.place = entry.places[words[0] - 1];
      throw error;
    }
  }
}

function hasCopies({ distributed, layout }: Descriptor): boolean {
  return !distributed || layout.replicatedDimensions.length > 0;
}
