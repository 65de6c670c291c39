// Kernels -> WebAssembly. Each twin gives the same bits as its TypeScript kernel, only sooner.

import { TWIN_FORMAT, type TwinEntry, type TwinManifest } from "../../../runtime/kernels/twin-format.ts";
import type { Kernel } from "../../spmd/kernel.ts";
import type { Nest } from "../../spmd/nest.ts";
import { withDivisionsNamed } from "./divisions.ts";
import { encodeModule } from "./module/encode.ts";
import { printModule } from "./module/print.ts";
import type { WasmFunction, WasmModule } from "./module/tree.ts";
import { type Twin, twinOf } from "./nest.ts";
import { twinOfNest } from "./nests/index.ts";
import { paced } from "./pacing.ts";
import { unlessRefused } from "./refusal.ts";
import { canJoinRows, reorderingOf, storesOf, withIndexTable } from "./reordering.ts";
import { memoryRoutines } from "./routines/memory.ts";

export interface WasmOptions {
  /** Lets the runtime choose the order of independent iterations. */
  readonly reorders?: boolean;
  /** Leaves out the SIMD loops. */
  readonly withoutSimd?: boolean;
  /** Some array may be mapped CYCLIC(n), so an index may follow a pattern. */
  readonly hasPatterns?: boolean;
  readonly nests?: readonly Nest[];
  /** For the runtime's library. */
  readonly routines?: readonly WasmFunction[];
}

/** One module with a twin for each kernel that can have one; undefined if it would be empty. */
export function emitWasm(kernels: readonly Kernel[], options: WasmOptions = {}): Uint8Array | undefined {
  const module = moduleOf(kernels, options);
  return module && encodeModule({ ...module, functions: [...module.functions, ...memoryRoutines()] });
}

/** The same module in the text format, but for the memory routines that every module has. */
export function emitWasmText(kernels: readonly Kernel[], options: WasmOptions = {}): string | undefined {
  const module = moduleOf(kernels, options);
  return module && printModule(module);
}

export function hasTwin(kernel: Kernel): boolean {
  return twinsFor([kernel]).length > 0;
}

/** Whether the twin has a SIMD loop. It takes it when the innermost strides are those that it expects. */
export function isVectorised(kernel: Kernel): boolean {
  return twinsFor([kernel]).some((twin) => twin.vectorised);
}

function twinsFor(kernels: readonly Kernel[], withoutSimd = false): Twin[] {
  return kernels.flatMap((kernel) => unlessRefused(() => twinOf(withDivisionsNamed(kernel), withoutSimd)) ?? []);
}

/** The twins of one kernel, and its line in the manifest. */
function versionsOf(
  kernel: Kernel,
  { reorders, withoutSimd, hasPatterns }: WasmOptions,
): { twins: Twin[]; entry: TwinEntry }[] {
  return twinsFor([kernel], withoutSimd).map((twin) => {
    const allowed = reorderingOf(kernel);
    const reordering = reorders ? allowed : undefined;
    const { name, slice, results } = twin;
    const entry = {
      name,
      slice,
      results: results.length,
      stores: storesOf(kernel),
      isIndependent: !!allowed,
      joinsRows: !!reorders && canJoinRows(kernel),
      reordering,
    };
    const [second] =
      reordering?.readsIndex && hasPatterns
        ? twinsFor([withIndexTable(kernel, `${twin.name}.table`)], withoutSimd)
        : [];
    if (!second) return { twins: [twin], entry };
    const withTable = { name: second.name, movesInRow: kernel.operands.map(({ movesWith }) => movesWith[0] === 0) };
    return { twins: [twin, second], entry: { ...entry, reordering: { readsIndex: true, withTable } } };
  });
}

function moduleOf(kernels: readonly Kernel[], options: WasmOptions): WasmModule | undefined {
  const versions = kernels.flatMap((kernel) => versionsOf(kernel, options));
  const twins = versions.flatMap((each) => each.twins);
  const sequential = (options.nests ?? []).flatMap(
    (nest) => unlessRefused(() => twinOfNest(nest, options.withoutSimd)) ?? [],
  );
  const functions = [...[...twins, ...sequential.map(({ twin }) => twin)].map(paced), ...(options.routines ?? [])];
  if (functions.length === 0) return undefined;
  const manifest: TwinManifest = {
    words: twins.reduce((most, { words }) => Math.max(most, words), 0),
    twins: versions.map(({ entry }) => entry),
    nests: sequential.map(({ entry }) => entry),
  };
  return {
    importsFrom: TWIN_FORMAT,
    functions,
    customSections: [{ name: TWIN_FORMAT, text: JSON.stringify(manifest) }],
  };
}
