// What a node keeps during a run with --checked. An unchecked node has none of it, and pays for none.
import type { Descriptor } from "../dad/descriptor.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { Heap } from "../memory/heap.ts";
import type { Transport } from "../transport/transport.ts";
import { notHeld } from "./faults.ts";
import { StampedTransport } from "./stamps.ts";
import type { WatchedLoop } from "./watched-loop.ts";

export class Checks {
  readonly transport: StampedTransport;
  /** How many kernels are running, one inside another. */
  kernelDepth = 0;
  /** Replicated arrays in which each node is adding up its own part of a reduction. */
  readonly partialResults = new Set<Descriptor>();
  /** The loops that are being watched, by the number that the compiler gave it. */
  readonly loops = new Map<number, WatchedLoop>();
  /** Handwritten programs follow rules of their own, and may end on each node at a different time. */
  isCompiled = false;

  constructor(
    heap: Heap,
    transport: Transport,
    private readonly isInExtrinsic: () => boolean,
  ) {
    this.transport = new StampedTransport(transport, heap);
  }

  /** Whether the other nodes must be running the same code now. */
  get inStep(): boolean {
    return this.transport.count > 1 && this.kernelDepth === 0 && !this.isInExtrinsic();
  }

  /** For scalar code, which has no schedule to fill a ghost cell. */
  checkHeld(array: Descriptor, subscripts: readonly number[]): void {
    if (!array.holds(...subscripts)) throw notHeld(array, subscripts);
  }

  /** Runs the whole program, and has every fault name its node. */
  supervise(program: () => void): void {
    try {
      program();
      if (this.isCompiled && this.inStep) this.transport.meet("the end of the program");
    } catch (thrown) {
      const own = `node ${this.transport.rank}`;
      if (thrown instanceof RuntimeError && !new RegExp(`${own}\\b`).test(thrown.message))
        thrown.message += `, on ${own}`;
      throw thrown;
    }
  }
}
