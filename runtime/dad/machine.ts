import type { Checks } from "../checks/checks.ts";
import type { Routines } from "../kernels/routines.ts";
import type { Backlog } from "../loops/backlog.ts";
import type { Heap } from "../memory/heap.ts";
import type { Transport } from "../transport/transport.ts";
import type { Group } from "./group.ts";

/** One node's view of the machine. */
export interface Machine {
  readonly rank: number;
  readonly heap: Heap;
  readonly transport: Pick<Transport, "rank" | "count" | "exchange" | "takesRows">;
  readonly everyone: Group;
  /** @internal WebAssembly for the inner loops of the library. */
  readonly routines?: Routines;
  /** @internal The loops that wait. Without it, none does. */
  readonly backlog?: Backlog;
  /** @internal No loop over distributed arrays takes a closed form. */
  readonly plansEveryLoop?: boolean;
  /** Floating-point reductions must give the bits of the serial loop. */
  readonly ordered?: boolean;
  /** Present in a run with --checked. */
  readonly checks?: Checks;
  /** In a local or serial procedure a node is alone, and cannot count on the others. */
  readonly extrinsics?: { readonly alone: boolean };
}
