// Makes the WebAssembly twins of a program's kernels callable like the TypeScript ones.
import type { Heap } from "../memory/heap.ts";
import { TableLaunch } from "./index-table.ts";
import { BlockStore, type Export, type Launch, TwinLaunch } from "./launch.ts";
import type { KernelFunction, Operand, Runs } from "./operand.ts";
import type { TwinEntry } from "./twin-format.ts";
import { instantiate } from "./twin-instance.ts";

/** What a twin allows, if its iterations may run in any order. */
export interface Freedom {
  /** It takes an innermost run that has a pattern. */
  readonly interleaves: boolean;
}

/** What the runtime knows of a twin, and cannot know of a TypeScript function. */
export interface Traits {
  readonly freedom: Freedom | undefined;
  /** The positions of the operands that it stores into. */
  readonly stores: readonly number[];
  /** Whether its iterations give the same in any order. */
  readonly isIndependent: boolean;
  /** Whether rows that follow each other in memory may be run as one. */
  readonly joinsRows: boolean;
  aim(runs: Runs, operands: readonly Operand[]): Launch;
}

export type Twin = KernelFunction<readonly Operand[], unknown[], unknown> & { readonly traits: Traits };

export function traitsOf(kernel: object): Traits | undefined {
  return (kernel as Partial<Twin>).traits;
}

/** By kernel name. It is empty where the heap is not a WebAssembly memory. */
export function twinsOf(module: WebAssembly.Module, heap: Heap): Map<string, Twin> {
  const instance = instantiate(module, heap);
  if (!instance) return new Map();
  const { manifest, exports } = instance;
  const store = new BlockStore(heap, manifest.words);
  return new Map(manifest.twins.map((entry) => [entry.name, callable(traitsFor(entry, exports, store), entry)]));
}

function traitsFor(entry: TwinEntry, exports: WebAssembly.Exports, store: BlockStore): Traits {
  const { name, stores, isIndependent, joinsRows, reordering } = entry;
  const withTable = reordering?.withTable;
  const slice = { iterations: entry.slice };
  const twin = exports[name] as Export;
  return {
    freedom: reordering && { interleaves: !reordering.readsIndex || withTable !== undefined },
    stores,
    isIndependent,
    joinsRows,
    aim: (runs, operands) =>
      withTable && runs[0].pattern
        ? new TableLaunch(exports[withTable.name] as Export, withTable.movesInRow, store, runs, operands)
        : new TwinLaunch(twin, slice, store, runs, operands),
  };
}

function callable(traits: Traits, { results }: TwinEntry): Twin {
  const call = (runs: Runs, operands: readonly Operand[], ...values: unknown[]): unknown => {
    traits.aim(runs, operands).run(0, runs[runs.length - 1].count, values);
    return results > 1 ? values.slice(0, results) : results === 1 ? values[0] : undefined;
  };
  return Object.assign(call, { traits });
}
