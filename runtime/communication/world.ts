// The communicator of all the nodes, which alone gives one-sided access.
import type { ElementType } from "../fortran/types.ts";
import { refuse } from "../hpspmd/arguments.ts";
import type { DistributedArray } from "../hpspmd/arrays.ts";
import type { Context } from "../hpspmd/context.ts";
import { SpmdNode } from "../hpspmd/program.ts";
import type { Node } from "../node.ts";
import { Channel } from "./channel.ts";
import { Communicator } from "./communicator.ts";
import { misuse } from "./data.ts";
import { PostOffice } from "./post-office.ts";
import { Window } from "./window.ts";

export interface SharedCounter {
  /** Adds to the counter, which starts at 0, and returns its value before. No other node's call comes in between. */
  next(amount?: number): number;
  /** Collective. */
  close(): void;
}

export class World extends Communicator {
  private readonly node: Node;

  /** @internal */
  constructor(context: Context) {
    const { node, traffic } = context;
    const office = new PostOffice(node.transport, traffic, node.checked);
    super(new Channel(office, node.everyone.nodes, 0));
    context.atEnd = () => office.close();
    this.node = node;
  }

  /** Collective. */
  window<Type extends ElementType>(array: DistributedArray<Type>): Window<Type> {
    return new Window(array, (operation) => this.collective(operation));
  }

  /** Collective. */
  counter(): SharedCounter {
    const { heap, transport, rank } = this.node;
    const own = heap.allocate(8);
    const call = this.collective("counter");
    const [address] = call.allReduce(Float64Array.of(own), (first) => first);
    const counter = transport.remoteAccess().counter(address);
    call.barrier();
    let isOpen = true;
    return {
      next(amount = 1) {
        if (!isOpen) throw misuse("next", rank, "the counter is closed");
        if (!Number.isSafeInteger(amount))
          throw misuse("next", rank, `the amount must be a whole number, not ${amount}`);
        return Number(counter.add(BigInt(amount)));
      },
      close: () => {
        if (!isOpen) return;
        isOpen = false;
        this.collective("close").barrierFor(call);
        counter.close();
        heap.free(own);
      },
    };
  }
}

/** A node has one mailbox, however many handles it has been given. */
const worlds = new WeakMap<Node, World>();

export function worldOf(handle: SpmdNode): World {
  if (!(handle instanceof SpmdNode)) refuse("the argument of worldOf", "the node", handle);
  const { context } = handle;
  const world = worlds.get(context.node) ?? new World(context);
  worlds.set(context.node, world);
  return world;
}
