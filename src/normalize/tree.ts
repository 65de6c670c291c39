// The normal form. Array assignment, WHERE, FORALL and reductions are all parallel loops, and every
// expression is a scalar, but for whole arrays and sections that are handed to something as descriptors.
import type { Origin } from "../diagnostics/diagnostic.ts";
import type { Distributions, Mappable, Mappings } from "../mapping/mapping.ts";
import type {
  Action,
  Allocate,
  Bounds,
  Designator,
  DistributionFormat,
  Expression,
  Fill,
  Located,
  LoopIndex,
  Processors,
  Program,
  Remapping,
  Structured,
  Triplet,
  Variable,
} from "../semantics/tree/index.ts";

export type ReductionOperator =
  "sum" | "product" | "maxval" | "minval" | "any" | "all" | "iall" | "iany" | "iparity" | "parity";

/** Its iterations may run in any order, on the nodes that own the home's element. */
export interface ParallelLoop extends Located {
  readonly kind: "parallel";
  /** The first is the innermost. Their bounds do not mention each other. */
  readonly indices: readonly LoopIndex[];
  /** Without one, every node runs every iteration. */
  readonly home: Designator | undefined;
  /** A mask is an If. */
  readonly body: readonly NormalStatement[];
  /** Whether a reference may leave its array in iterations that skip it. Without this, any choice in the body says so. */
  readonly masked?: boolean;
  /** The accumulator starts at the operator's identity. */
  readonly reduction?: { readonly accumulator: Variable; readonly operator: ReductionOperator };
  /** Scalars whose values pass from one of a node's iterations to the next, and out of the loop. */
  readonly carried?: readonly Variable[];
  /** There is one of those, and the loop only accumulates into it. */
  readonly reducesOnly?: boolean;
  /** Only its first index is free: the second must take its values in order. */
  readonly isSweep?: boolean;
  /** It only delivers what the loop before it has computed. */
  readonly writesBack?: boolean;
  /** It only assigns the one temporary that the loop before it has filled, under the same mask. */
  readonly commits?: boolean;
}

export type LayoutAxis =
  | { readonly kind: "every" }
  | { readonly kind: "fixed"; readonly position: Expression }
  | { readonly kind: "along"; readonly dimension: number; readonly scale: Expression; readonly offset: Expression };

/** The bounds and the mapping of an array, ready to be evaluated. */
export type LayoutExpression = { readonly bounds: readonly Bounds[] } & (
  | { readonly kind: "replicated" }
  | {
      readonly kind: "distributed";
      readonly formats: readonly DistributionFormat[];
      readonly onto?: Processors;
      /** Of the arrangement, counted from 0. */
      readonly section?: readonly (Expression | Required<Triplet>)[];
    }
  | { readonly kind: "aligned"; readonly target: Mappable; readonly axes: readonly LayoutAxis[] }
);

/** Brings a name to life until the end of its procedure or Block. For a dummy, that is argument association. */
export interface Declare extends Located {
  readonly kind: "declare";
  readonly symbol: Mappable | Processors;
  /** An assumed upper bound is the intrinsic "assumed". */
  readonly layout: LayoutExpression;
  /** Of a CHARACTER variable, unless it is assumed. */
  readonly length?: Expression;
}

/** Names a value: a scalar, or the array or structure that a designator, call or constructor yields. */
export interface Define extends Located {
  readonly kind: "define";
  readonly variable: Variable;
  readonly value: Expression;
  /** It is assigned to afterwards. */
  readonly varying?: boolean;
  /** That happens before it is read, so the value is only there to declare it with. */
  readonly isBlank?: boolean;
}

/** An array constructor whose size shows only as it runs. The intrinsic "collected" makes an array of the list. */
export type Collect = Located &
  (
    | { readonly kind: "startList"; readonly list: Variable }
    | { readonly kind: "append"; readonly list: Variable; readonly value: Expression }
  );

export interface Allocation extends Located {
  readonly kind: "allocation";
  readonly objects: readonly {
    readonly object: Designator;
    readonly layout: LayoutExpression;
    readonly length?: Expression;
  }[];
  readonly stat?: Designator;
  /** Allocation on assignment, which keeps an array that has the right shape. */
  readonly onAssignment?: boolean;
}

/** REDISTRIBUTE or REALIGN. The bounds in its layout are only those of a realigned array. */
export interface Remap extends Located {
  readonly kind: "remap";
  readonly subject: Mappable;
  readonly layout: Exclude<LayoutExpression, { kind: "replicated" }>;
  /** The arrays that it may move. */
  readonly moved: readonly Designator[];
}

/** The leaves that later phases leave as they are. An Assignment is now always of a scalar. */
export type SerialLeaf = Exclude<Action, Allocate | Remapping> | Remap | Fill | Declare | Define | Collect | Allocation;

export type NormalStatement = Structured<SerialLeaf | ParallelLoop>;

export interface NormalProgram<Body = NormalStatement> extends Program<Body> {
  /** What outlives every call. Each is declared if something mentions it. */
  readonly statics: ReadonlyMap<Mappable | Processors, Declare>;
  /** Runs before the main program. */
  readonly initialization: readonly Body[];
  /** Those of the source, and those of the temporaries. */
  readonly mappings: Mappings;
  readonly temporaries: ReadonlySet<Variable>;
  /** For each source statement. It is empty unless the program remaps something. */
  readonly distributions: ReadonlyMap<Origin, Distributions>;
  /** Why each loop over mapped arrays that was not partitioned was not. */
  readonly serialLoops: ReadonlyMap<Origin, string>;
}
