import { Affine } from "../dad/affine.ts";
import type { ElementType } from "../fortran/types.ts";
import type { Triplet } from "../index/triplet.ts";
import type { KernelFunction, Operand } from "../kernels/operand.ts";
import { ParallelLoop } from "../loops/parallel-loop.ts";
import { Circular, type OperandsOf, type Reference } from "../loops/references.ts";
import type { Combine } from "../schedules/reduction.ts";
import { CheckedOperand, type LoopShape } from "./checked-operand.ts";
import type { CheckedSite } from "./checked-site.ts";
import { watchGhosts } from "./ghosts.ts";
import { watchReplicas } from "./replicas.ts";
import { textOf, textOfTriplet } from "./values.ts";

/** A parallel loop whose kernel is given operands that check each access. */
export class CheckedLoop<References extends readonly Reference[]> extends ParallelLoop<References> {
  private readonly shape: LoopShape;

  constructor(
    private readonly checkedSite: CheckedSite,
    indices: readonly Triplet[],
    references: References,
    masked: boolean,
  ) {
    super(checkedSite, indices, references, masked);
    this.shape = { indices, references, masked };
  }

  /** It runs at once, since what is compared ahead of a kernel must be what the kernel finds. */
  override later<Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, Scalars, void>,
    ...scalars: Scalars
  ): void {
    this.run(kernel, ...scalars);
  }

  override run<Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, Scalars, void>,
    ...scalars: Scalars
  ): void {
    super.run(this.guarded(kernel, scalars), ...scalars);
  }

  /** The values that are carried differ from node to node, so they are not compared. */
  override carry<Values extends unknown[], Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, [...Values, ...Scalars], Values>,
    start: [...Values],
    ...scalars: Scalars
  ): Values {
    return super.carry<Values, Scalars>(this.guarded(kernel, scalars), start, ...scalars);
  }

  override reduce<Value, Scalars extends unknown[]>(
    type: ElementType<Value>,
    combine: Combine<Value>,
    kernel: KernelFunction<OperandsOf<References>, [Value, ...Scalars], Value>,
    identity: NoInfer<Value>,
    ...scalars: Scalars
  ): Value {
    return super.reduce<Value, Scalars>(type, combine, this.guarded(kernel, scalars), identity, ...scalars);
  }

  private guarded<Arguments extends unknown[], Result>(
    kernel: KernelFunction<OperandsOf<References>, Arguments, Result>,
    scalars: readonly unknown[],
  ): KernelFunction<OperandsOf<References>, Arguments, Result> {
    const { checkedSite: site, shape } = this;
    const { references } = shape;
    const isCollective = site.checks.inStep && references.some(({ array }) => array.distributed);
    if (!this.isEmpty()) for (const { array } of references) array.checkExists();
    if (isCollective) site.meet("loop", termsOf(shape, scalars));
    if (this.isEmpty()) return kernel;
    const watchers = isCollective ? [...watchGhosts(site.auditor, shape), ...watchReplicas(site, shape)] : [];
    return (runs, operands, ...rest) => {
      const checked = (operands as readonly Operand[]).map(
        (operand, n) => new CheckedOperand(operand, references[n], runs, watchers),
      );
      site.checks.kernelDepth++;
      const result = kernel(runs, checked as unknown as OperandsOf<References>, ...rest);
      site.checks.kernelDepth--;
      return result;
    };
  }
}

/** What every node computed by itself to describe the loop. */
function termsOf({ indices, references }: LoopShape, scalars: readonly unknown[]): string {
  const mapped = references.filter(({ array }) => array.distributed);
  const subscripts = mapped.map((reference) => `(${reference.subscripts.map(textOfSubscript)})`);
  const values = scalars.length > 0 ? `, the scalars ${scalars.map(textOf).join(", ")}` : "";
  return `the subscripts ${subscripts.join(" ")}${values} and the bounds ${indices.map(textOfTriplet).join(", ")}`;
}

function textOfSubscript(subscript: Reference["subscripts"][number]): string {
  if (subscript instanceof Circular) return textOfSubscript(subscript.subscript);
  if (!(subscript instanceof Affine)) return typeof subscript === "number" ? `${subscript}` : ":";
  const { index, scale, offset } = subscript;
  return `${scale === 1 ? "" : `${scale}*`}i${index + 1}${offset > 0 ? "+" : ""}${offset || ""}`;
}
