// The node IR: what each node runs. Scalar code is as in the normal form, and every node runs all of it;
// there a reference to an element of a mapped array stands for a broadcast, or for a store on its owners.
import type { AccessSubscript } from "../analysis/access.ts";
import type { Ghosts } from "../analysis/ghosts.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import type { NormalProgram, ParallelLoop, SerialLeaf } from "../normalize/tree.ts";
import type {
  Assignment,
  Block,
  Designator,
  Expression,
  Located,
  LoopIndex,
  Structured,
  Subscripted,
  Variable,
} from "../semantics/tree/index.ts";
import type { Kernel } from "./kernel.ts";
import type { Nest } from "./nest.ts";

export interface LoopReference {
  readonly role: "home" | "local" | "shift" | "remap";
  /** Undefined for the home of a loop that every node runs whole. */
  readonly array: Designator | undefined;
  readonly subscripts: readonly AccessSubscript[];
}

/** A kernel that needs more than numbers. It is written where it is called, and sees all that is in scope there. */
export interface InlineKernel extends Omit<Kernel, "name" | "scalars" | "body"> {
  readonly body: readonly NodeStatement[];
  readonly twin?: NestCall;
}

/** How the twin of a nest is run in place of the statements that it was made from. */
export interface NestCall {
  readonly nest: Nest;
  /** Unless it holds, the loop is too short for the call to pay. */
  readonly worthwhile?: Expression;
  /** The trips of its loops, by which the nodes tell whether to run it on copies of the mapped arrays. */
  readonly borrowsFor?: readonly Expression[];
  /** The first result, if the twin can end early. `afterwards` then makes the jump that it stands for. */
  readonly jump?: Variable;
  readonly afterwards: readonly NodeStatement[];
  readonly callbacks: readonly NestCallback[];
}

/** A statement that a twin cannot run itself. It names only these variables, and constants. */
export interface NestCallback {
  readonly parameters: readonly Variable[];
  readonly statement: NodeStatement;
  readonly result?: Variable;
}

/** The statements of a nest. To whatever does not know of twins it is a plain block. */
export interface NestBlock extends Block<SerialLeaf | KernelCall | OwnerComputes> {
  readonly twin: NestCall;
}

/** Communicates what the references need, and runs a kernel over this node's iterations. */
export interface KernelCall extends Located {
  readonly kind: "kernelCall";
  /** The loop that it was made from. */
  readonly source: ParallelLoop;
  readonly indices: readonly LoopIndex[];
  /** One for each operand of the kernel. */
  readonly references: readonly LoopReference[];
  /** Some references are evaluated only under a condition. */
  readonly masked: boolean;
  readonly kernel: Kernel | InlineKernel;
  readonly scalars: readonly Expression[];
  /** Mapped arrays that procedures in the kernel read. */
  readonly borrowed: readonly Variable[];
  readonly reduction: ParallelLoop["reduction"];
  /** Its kernel may wait, to run strip by strip with those that follow. */
  readonly waits?: boolean;
  /** It reads the array that it stores into, as if the reads all came first. */
  readonly overwrites?: boolean;
}

/** A DO or a DO WHILE may have this too. To whatever does not know of it, the calls are described where they stand. */
export interface Hoisting {
  /** Calls inside it, whose bounds and references are evaluated ahead of it. */
  readonly hoisted?: readonly KernelCall[];
}

/** Only the owners of the home evaluate the assignment. Whatever it still names is on those nodes. */
export interface OwnerComputes extends Located {
  readonly kind: "ownerComputes";
  readonly home: Subscripted;
  /** Elements that are first sent to the owners. */
  readonly forwarded: readonly { readonly variable: Variable; readonly element: Subscripted }[];
  readonly assignment: Assignment;
}

export type NodeStatement = Structured<SerialLeaf | KernelCall | OwnerComputes>;

export interface NodeProgram extends NormalProgram<NodeStatement> {
  readonly kernels: readonly Kernel[];
  readonly nests?: readonly Nest[];
  readonly ghosts: Ghosts;
  /** What analysis found, in lines for a comment. */
  readonly verdicts: ReadonlyMap<Origin, readonly string[]>;
}
