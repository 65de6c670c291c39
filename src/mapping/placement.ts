// Follows a chain of alignments to its end, so that any two arrays can be compared on their ultimate targets.
import { INTEGER, newVariable, reference } from "../semantics/build.ts";
import type { Expression, Variable } from "../semantics/tree/index.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { Usage } from "../usage/index.ts";
import { declaredBounds } from "./bounds.ts";
import {
  type AlignAxis,
  type Aligned,
  type Distributed,
  type Distributions,
  type Mappable,
  type Mappings,
  rankOf,
} from "./mapping.ts";

export interface Placement {
  /** The ultimate align target. */
  readonly root: Mappable;
  /** Undefined where only the root's descriptor knows it. */
  readonly distribution: Distributed | undefined;
  /** One for each dimension of the root. None is counted from a lower bound. */
  readonly axes: readonly AlignAxis[];
}

/** Whether it is known to be dealt out in turn along some dimension. */
export function isCyclic(placement: Placement | undefined): boolean {
  return placement?.distribution?.formats.some(({ kind }) => kind === "cyclic") === true;
}

export class Placements {
  private readonly known = new Map<Mappable, Placement | undefined>();
  private readonly entryValues = new Map<Expression, Expression>();

  constructor(
    readonly mappings: Mappings,
    readonly usage: Usage,
    /** The compiler's own arrays, whose alignments are evaluated at the statement that uses them. */
    private readonly temporaries: ReadonlySet<Variable>,
    private readonly inForce: Distributions = new Map(),
  ) {}

  /** Undefined for a replicated array. */
  of(mappable: Mappable): Placement | undefined {
    if (!this.known.has(mappable)) this.known.set(mappable, this.resolve(mappable));
    return this.known.get(mappable);
  }

  /** A directive was evaluated on entry. What may have changed since then becomes an unknown of its own. */
  onEntry(value: Polynomial): Polynomial {
    const frozen = (atom: Expression): Expression => {
      const asksDescriptor = atom.kind === "intrinsic" && (atom.name === "lower" || atom.name === "extent");
      if (asksDescriptor || this.usage.isStable(atom)) return atom;
      const unknown = this.entryValues.get(atom) ?? reference(newVariable("unknown", INTEGER, atom.span));
      this.entryValues.set(atom, unknown);
      return unknown;
    };
    return Polynomial.sum(value.terms.map((term) => ({ ...term, atoms: term.atoms.map(frozen) })));
  }

  private resolve(mappable: Mappable): Placement | undefined {
    const mapping = this.mappings.get(mappable);
    if (!mapping) return undefined;
    // The directives of a pointer say how ALLOCATE maps it, but it may point anywhere.
    const isPointer = mappable.kind === "variable" && mappable.allocation === "pointer";
    if (mapping.kind === "unknown" || mapping.loose || isPointer)
      return itself(mappable, isPointer ? undefined : this.inForce.get(mappable));
    if (mapping.kind === "distributed") return itself(mappable, mapping);
    if (mapping.kind === "aligned") return this.through(mappable, mapping);
    const lowers = declaredBounds(mapping.owner, this.usage).map(({ lower }) => lower);
    const axes = lowers.map(
      (offset, dimension): AlignAxis => ({
        kind: "along",
        dimension,
        scale: Polynomial.ONE,
        offset,
        fromLowerBound: true,
      }),
    );
    return this.through(mappable, { target: mapping.owner, axes });
  }

  private through(alignee: Mappable, { target, axes }: Pick<Aligned, "target" | "axes">): Placement | undefined {
    const current = alignee.kind === "variable" && this.temporaries.has(alignee);
    const outer = this.of(target);
    // A pointer may move on, and leave behind what was aligned with it.
    if (!outer || (!current && target.kind === "variable" && target.allocation === "pointer"))
      return itself(alignee, undefined);
    const settled = axes.map((axis) => this.settle(axis, alignee, current));
    return {
      ...outer,
      axes: outer.axes.map((axis) => (axis.kind === "along" ? compose(axis, settled[axis.dimension]) : axis)),
    };
  }

  private settle(axis: AlignAxis, alignee: Mappable, current: boolean): AlignAxis {
    const value = (polynomial: Polynomial): Polynomial => (current ? polynomial : this.onEntry(polynomial));
    if (axis.kind !== "along") return axis.kind === "fixed" ? { kind: "fixed", position: value(axis.position) } : axis;
    const scale = value(axis.scale);
    const origin = axis.fromLowerBound ? declaredBounds(alignee, this.usage)[axis.dimension].lower : 0;
    return { kind: "along", dimension: axis.dimension, scale, offset: value(axis.offset).minus(scale.times(origin)) };
  }
}

function itself(root: Mappable, distribution: Distributed | undefined): Placement {
  const along = (_: unknown, dimension: number): AlignAxis => ({
    kind: "along",
    dimension,
    scale: Polynomial.ONE,
    offset: Polynomial.ZERO,
  });
  return { root, distribution, axes: Array.from({ length: rankOf(root) }, along) };
}

/** Where `inner` lies, given that the dimension that it lies on is mapped by `outer`. */
function compose(outer: Extract<AlignAxis, { kind: "along" }>, inner: AlignAxis): AlignAxis {
  if (inner.kind === "every") return inner;
  if (inner.kind === "fixed") return { kind: "fixed", position: outer.scale.times(inner.position).plus(outer.offset) };
  return {
    ...inner,
    scale: outer.scale.times(inner.scale),
    offset: outer.scale.times(inner.offset).plus(outer.offset),
  };
}
