// Node IR -> node IR that runs faster.
import type { NodeProgram } from "../spmd/tree.ts";
import type { Usage } from "../usage/index.ts";
import { fuse } from "./fuse/index.ts";
import { outlineNests } from "./nests/index.ts";
import type { OptimizeOptions } from "./passes.ts";

export function optimize(program: NodeProgram, usage: Usage, { without = [], scramble }: OptimizeOptions): NodeProgram {
  const nested = without.includes("nests") ? program : outlineNests(program, usage);
  return without.includes("fuse") ? nested : fuse(nested, usage, scramble);
}
