// A nest is a stretch of sequential code over numbers, with the procedures that it calls written into it.
// The node program keeps the original statements. The nest is what their WebAssembly twin is made from.

import type { Origin } from "../diagnostics/diagnostic.ts";
import type {
  Assignment,
  ComponentReference,
  ConstructName,
  Designator,
  Expression,
  Located,
  Structured,
  Variable,
} from "../semantics/tree/index.ts";
import { isControl, mapBodies, rootOf } from "../semantics/walk.ts";
import type { KernelOperand } from "./kernel.ts";

/** An array, or a scalar that has an address. The nest reaches it in memory, so any overlap of names is kept. */
export interface NestArray {
  /** Its name in the nest. */
  readonly variable: Variable;
  /** What the node program hands over for it. */
  readonly source: Designator;
  /** Its elements lie one after another, in array element order. */
  readonly packed: boolean;
  /** Of a kernel's operand: its first dimensions are this many loop counters, and the others are checked one by one. */
  readonly counters?: number;
  /** Of such an operand. */
  readonly bounds?: KernelOperand["bounds"];
  /** It is all of its storage, so the size of that follows from its bounds. */
  readonly isWhole?: boolean;
  /** It is checked like an operand. The intrinsic "holds" tells whether an element is on this node. */
  readonly mapped?: boolean;
}

export interface NestDimension {
  readonly lower: Expression;
  /** Undefined for an assumed size. */
  readonly extent: Expression | undefined;
  /** The dimension of the parent that it runs along. Without one, it follows the dimension before it in memory. */
  readonly along?: { readonly axis: number; readonly step: Expression };
}

/** Associates a dummy with the storage of another array, from the element `start` on. */
export interface View extends Located {
  readonly kind: "view";
  readonly array: Variable;
  readonly start: Designator;
  readonly dimensions: readonly NestDimension[];
}

/** Gives storage to a local array or structure. */
export interface Scratch extends Located {
  readonly kind: "scratch";
  readonly array: Variable;
  readonly dimensions: readonly NestDimension[];
  readonly zeroed: boolean;
}

/** Reads where a pointer or allocatable component lies, and fails if it is nowhere. */
export interface Lookup extends Located {
  readonly kind: "lookup";
  readonly array: Variable;
  readonly component: ComponentReference;
  readonly packed: boolean;
}

/** Fails unless two extents agree. */
export interface Conformance extends Located {
  readonly kind: "conformance";
  readonly extents: readonly Expression[];
}

/** Fails unless an end of a section lies within the bounds of its dimension. */
export interface BoundCheck extends Located {
  readonly kind: "boundCheck";
  readonly array: Variable;
  readonly axis: number;
  readonly subscript: Expression;
}

/** Has the node program run one of the statements that it has given the twin, on some values. */
export interface Callback extends Located {
  readonly kind: "callback";
  readonly number: number;
  readonly arguments: readonly Expression[];
  /** A REAL. */
  readonly result?: Variable;
}

export type LocalJump = Located &
  (
    | { readonly kind: "label" | "goto"; readonly label: number }
    | { readonly kind: "exit" | "cycle"; readonly construct: ConstructName }
  );

export type NestLeaf = Assignment | View | Scratch | Lookup | Conformance | BoundCheck | Callback;

/** There is no Select, no Transfer and no call. */
export type NestStatement = Structured<NestLeaf | LocalJump>;

export interface Nest {
  readonly name: string;
  readonly origin: Origin;
  readonly arrays: readonly NestArray[];
  /** Of the nest of a kernel: the first value, step and count of each index. They are passed before the scalars. */
  readonly runs: readonly Variable[];
  /** Passed by value. */
  readonly scalars: readonly { readonly variable: Variable; readonly source: Expression }[];
  /** The scalars that it changes, and that something may read afterwards. */
  readonly results: readonly Variable[];
  /** It takes every element of a mapped array to be on this node. */
  readonly alone: boolean;
  /** It has elements sent between the two nodes that hold them and their readers, so none may have copies. */
  readonly forwards: boolean;
  readonly body: readonly NestStatement[];
}

type Rewrite = (expression: Expression) => Expression;

/** Those of the statement itself, its target included. */
export function expressionsOfNest(statement: NestStatement): Expression[] {
  const found: Expression[] = [];
  rewriteOwn(statement, (each) => {
    found.push(each);
    return each;
  });
  return found;
}

export function changedBy(statement: NestStatement): Variable[] {
  if (statement.kind === "do") return [statement.variable];
  return statement.kind === "assignment" ? [rootOf(statement.target) as Variable] : [];
}

/** A designator that is stored into must stay one. */
export function rewriteNest(body: readonly NestStatement[], rewrite: Rewrite): NestStatement[] {
  return body.map((statement) => withBodies(rewriteOwn(statement, rewrite), (inner) => rewriteNest(inner, rewrite)));
}

export function withBodies(
  statement: NestStatement,
  rewrite: (body: readonly NestStatement[]) => readonly NestStatement[],
): NestStatement {
  return isControl(statement) ? mapBodies<NestLeaf | LocalJump, NestLeaf | LocalJump>(statement, rewrite) : statement;
}

export function rewriteOwn(statement: NestStatement, rewrite: Rewrite): NestStatement {
  const inBounds = ({ lower, extent, along }: NestDimension): NestDimension => ({
    lower: rewrite(lower),
    extent: extent && rewrite(extent),
    along: along && { ...along, step: rewrite(along.step) },
  });
  switch (statement.kind) {
    case "assignment":
      return { ...statement, target: rewrite(statement.target) as Designator, value: rewrite(statement.value) };
    case "view":
      return {
        ...statement,
        start: rewrite(statement.start) as Designator,
        dimensions: statement.dimensions.map(inBounds),
      };
    case "scratch":
      return { ...statement, dimensions: statement.dimensions.map(inBounds) };
    case "lookup":
      return { ...statement, component: rewrite(statement.component) as ComponentReference };
    case "conformance":
      return { ...statement, extents: statement.extents.map(rewrite) };
    case "callback":
      return { ...statement, arguments: statement.arguments.map(rewrite) };
    case "boundCheck":
      return { ...statement, subscript: rewrite(statement.subscript) };
    case "if":
      return { ...statement, condition: rewrite(statement.condition) };
    case "while":
      return { ...statement, condition: statement.condition && rewrite(statement.condition) };
    case "do": {
      const [first, last, stride] = [statement.first, statement.last, statement.stride].map(rewrite);
      return { ...statement, first, last, stride };
    }
    default:
      return statement;
  }
}
