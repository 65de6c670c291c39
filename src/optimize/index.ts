// Node IR -> node IR that runs faster.

import type { NodeProgram } from "../spmd/tree.ts";
import type { Usage } from "../usage/index.ts";
import { borrow } from "./borrow.ts";
import { contract } from "./contract.ts";
import { fuse } from "./fuse/index.ts";
import { hoist } from "./hoist/index.ts";
import { outlineNests } from "./nests/index.ts";
import { type OptimizeOptions, runs } from "./passes.ts";
import { withSetting } from "./settings.ts";

export function optimize(program: NodeProgram, usage: Usage, options: OptimizeOptions): NodeProgram {
  const nested = runs("nests", options) ? outlineNests(program, usage) : program;
  const borrowing = runs("borrow", options) ? borrow(nested, usage) : nested;
  const contracted = runs("contract", options) ? contract(borrowing) : borrowing;
  const fused = runs("fuse", options) ? fuse(contracted, usage, options.scramble) : contracted;
  const hoisted = runs("hoist", options) ? hoist(fused, usage) : fused;
  return runs("direct", options) ? hoisted : withSetting(hoisted, "plan_every_loop");
}
