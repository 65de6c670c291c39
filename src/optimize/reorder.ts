// Reordering happens at run time, where strides and owners are known. The compiler only says what it allows.
import type { Mapping, Mappings } from "../mapping/mapping.ts";
import { type OptimizeOptions, runs } from "./passes.ts";

export function wasmOptions(
  { mappings }: { readonly mappings: Mappings },
  options: OptimizeOptions,
): { reorders: boolean; withoutSimd: boolean; hasPatterns: boolean } {
  return {
    reorders: runs("reorder", options),
    withoutSimd: !runs("simd", options),
    hasPatterns: [...mappings.values()].some(mayBeBlockCyclic),
  };
}

function mayBeBlockCyclic(mapping: Mapping): boolean {
  if (mapping.remapped) return true;
  return mapping.kind === "distributed" && mapping.formats.some((format) => format.kind === "cyclic" && format.size);
}
