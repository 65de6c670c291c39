// EXTRINSIC(TS_LOCAL): every node calls a TypeScript function, which may then use all of "hpfc/spmd".
import { Cell } from "../../dad/cell.ts";
import { Descriptor } from "../../dad/descriptor.ts";
import { RuntimeError } from "../../fortran/errors.ts";
import type { ElementType, ValueOf } from "../../fortran/types.ts";
import type { Node } from "../../node.ts";
import { share } from "../../schedules/share.ts";
import { checkBody, checkValue, describe } from "../arguments.ts";
import type { DistributedArray } from "../arrays.ts";
import { type Context, contextOf } from "../context.ts";
import { SpmdNode } from "../program.ts";
import { broken } from "../rules.ts";
import { type Scalar, scalarOver } from "./scalar.ts";
import { Views } from "./views.ts";

type Seen<Actual> =
  Actual extends Descriptor<infer Type>
    ? DistributedArray<Type>
    : Actual extends Cell<infer Type>
      ? Scalar<ValueOf<Type>>
      : Actual;

type Callee<Actuals extends unknown[], Result> = (
  node: SpmdNode,
  ...actuals: { [Position in keyof Actuals]: Seen<Actuals[Position]> }
) => Result;

/** `type` is that of the result, for a function. */
export function callTypeScript<Actuals extends unknown[], Type extends ElementType = ElementType<void>>(
  node: Node,
  name: string,
  callee: NoInfer<Callee<Actuals, ValueOf<Type>>>,
  actuals: [...Actuals],
  type?: Type,
): ValueOf<Type> {
  checkBody(name, callee);
  if (node.extrinsics.alone) throw new RuntimeError(`${name} is EXTRINSIC(TS_LOCAL), so all the nodes must call it`);
  const context = contextOf(node);
  const views = new Views(context);
  const seen = actuals.map((actual) =>
    actual instanceof Descriptor ? views.of(actual) : actual instanceof Cell ? scalarOver(actual) : actual,
  );
  const returned = (callee as (...all: unknown[]) => unknown)(new SpmdNode(context), ...seen);
  views.close(name);
  if (type) checkValue(`the result of ${name}`, type, returned);
  // Through storage of its type, which rounds a REAL and pads a string.
  const result = type && node.within(() => node.scalar<ElementType>(type, returned).value);
  const defined = actuals.flatMap((actual) => (actual instanceof Cell ? [actual.value] : []));
  if (node.checked) checkCoherence(context, name, type ? [...defined, result] : defined);
  return result as ValueOf<Type>;
}

/** HPF takes it that every node has the same value for each scalar. */
function checkCoherence(context: Context, name: string, scalars: readonly unknown[]): void {
  if (scalars.length === 0) return;
  const spelt = (value: unknown): string => (typeof value === "object" ? JSON.stringify(value) : describe(value));
  const own = scalars.map(spelt).join(", ");
  const first = share(context.node, () => own, { messages: 0, elements: 0, bytes: 0 });
  if (own !== first) throw broken(context, "coherence", `${name} gives back ${own} here, but ${first} on node 0`);
}

/** Compiled code takes an optional dummy for present, but a TypeScript function must be ready for its absence. */
export function optional<Actual>(actual: Actual): Actual | undefined {
  return actual;
}
