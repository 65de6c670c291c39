// Turns the array references of a loop into the operands of its kernel.
import type { Bounds } from "../../runtime/kernels/operand.ts";
import { type Access, accessOf } from "../analysis/access.ts";
import type { LoopAnalysis } from "../analysis/loops.ts";
import type { Span } from "../diagnostics/diagnostic.ts";
import { element, LOGICAL, newVariable, reference } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Dimension, Expression, Subscripted } from "../semantics/tree/index.ts";
import type { Interval } from "../symbolic/affine.ts";
import { sameExpression } from "../symbolic/equality.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { KernelOperand } from "./kernel.ts";
import type { LoopReference } from "./tree.ts";

/** Further apart, each element costs a cache line, however it is loaded. */
const WIDEST_SPACING = 8;

export class Operands {
  readonly references: LoopReference[] = [];
  readonly operands: KernelOperand[] = [];
  private readonly accesses: (Access | undefined)[] = [];

  /** The home comes first, whether or not the kernel uses it. */
  constructor(
    private readonly analysis: LoopAnalysis,
    span: Span,
  ) {
    if (analysis.home) this.add(analysis.home);
    else if (analysis.accesses.length > 0) {
      this.references.push({ role: "home", array: undefined, subscripts: [] });
      this.operands.push({ variable: newVariable("everywhere", LOGICAL, span), movesWith: [] });
      this.accesses.push(undefined);
    }
  }

  /** What stands for an array element in the kernel. `rewrite` is for the subscripts that the kernel computes. */
  operandFor(source: Subscripted, rewrite: (subscript: Expression) => Expression): Expression {
    const known = this.accesses.findIndex((access) => sameExpression(access?.reference, source));
    const position = known >= 0 ? known : this.add(accessOf(source, this.analysis.scope));
    const whole = reference(this.operands[position].variable, source.span);
    const computed = this.references[position].subscripts.flatMap((each) =>
      each.kind === "computed" ? [rewrite(each.value)] : [],
    );
    return computed.length > 0 ? element(whole, computed) : whole;
  }

  private add(access: Access): number {
    const { reference: source, subscripts } = access;
    const { base } = source;
    const communication =
      this.analysis.accesses.find((each) => sameExpression(each.reference, source))?.communication ?? "none";
    const role = this.references.length === 0 ? "home" : communication === "none" ? "local" : communication;
    const name =
      base.kind === "variable" ? base.variable.name : base.kind === "component" ? base.component.name : "array";
    const dimensions = subscripts.flatMap((each): Dimension[] =>
      each.kind === "computed" ? [{ kind: "deferred" }] : [],
    );
    const movesWith = this.analysis.indices.flatMap((_, index) =>
      subscripts.some((each) => each.kind === "affine" && each.index === index) ? [index] : [],
    );
    this.references.push({ role, array: base, subscripts });
    const isList = base.kind === "variable" && base.variable.isList;
    this.operands.push({
      variable: { ...newVariable(name, source.type, source.span, "local", dimensions), isList },
      movesWith,
      spacing: this.spacingOf(access),
      isAcross: subscripts.findIndex((each) => each.kind === "affine" && each.index === 0) > 0,
      isColumn: subscripts[0]?.kind === "computed",
      bounds: subscripts.flatMap((each, n) => (each.kind === "computed" ? [constantBounds(base, n, each.window)] : [])),
    });
    return this.accesses.push(access) - 1;
  }

  private spacingOf({ subscripts: [first] }: Access): number | undefined {
    if (first?.kind !== "affine" || first.index !== 0) return undefined;
    const spacing = first.scale.times(Polynomial.of(this.analysis.indices[0].stride)).value();
    const isNear = spacing !== undefined && (spacing === -1 || (spacing > 1 && spacing <= WIDEST_SPACING));
    return isNear ? spacing : undefined;
  }
}

/** Those that the runtime is sure to find. Old programs declare a dummy smaller than they use it. */
function constantBounds(array: Expression, n: number, window: Interval | undefined): Bounds | undefined {
  const dimension = array.kind === "variable" ? array.variable.dimensions[n] : undefined;
  if (array.kind !== "variable" || dimension?.kind !== "explicit") return undefined;
  const [least, most] = [integerOf(dimension.lower), integerOf(dimension.upper)];
  if (least === undefined || most === undefined || (!window && array.variable.role !== "static")) return undefined;
  const [lower, upper] = window ? [window.low.value(), window.high.value()] : [least, most];
  const isInside = lower !== undefined && upper !== undefined && least <= lower && lower <= upper && upper <= most;
  return isInside ? { lower, upper } : undefined;
}
