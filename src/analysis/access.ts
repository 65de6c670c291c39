// An array element in a parallel loop, with each subscript sorted by how it depends on the indices.
import { variesIn } from "../normalize/overlap.ts";
import { designatorsIn } from "../normalize/references.ts";
import type { Expression, LoopIndex, Subscripted, Variable } from "../semantics/tree/index.ts";
import { mentions, rootOf } from "../semantics/walk.ts";
import { type AffineForm, affineForm, type Interval, intervalOf, soleIndex } from "../symbolic/affine.ts";
import { Polynomial } from "../symbolic/polynomial.ts";

export type AccessSubscript =
  | { readonly kind: "fixed"; readonly value: Expression }
  | {
      readonly kind: "affine";
      /** A position among the loop's indices. */
      readonly index: number;
      readonly scale: Polynomial;
      readonly offset: Polynomial;
      /** It wraps around between these, as in CSHIFT. */
      readonly circle?: Interval;
    }
  /** Anything else. It stays within the window, where one is known. */
  | { readonly kind: "computed"; readonly value: Expression; readonly window?: Interval };

export interface Access {
  readonly reference: Subscripted;
  readonly subscripts: readonly AccessSubscript[];
}

/** What varies in the body of a parallel loop. */
export interface LoopScope {
  readonly indices: readonly LoopIndex[];
  /** Whatever the body gives a value to, the indices of its own loops included. */
  readonly inner: ReadonlySet<Variable>;
  /** The arrays that it stores into. A subscript that reads one cannot be evaluated beforehand. */
  readonly stored: ReadonlySet<Variable>;
  /** Its loops, outermost first, where an index has only one. */
  readonly innerLoops: readonly LoopIndex[];
}

export const NO_LOOP: LoopScope = { indices: [], inner: new Set(), stored: new Set(), innerLoops: [] };

export function accessOf(reference: Subscripted, scope: LoopScope): Access {
  return { reference, subscripts: reference.subscripts.map((subscript) => sorted(subscript as Expression, scope)) };
}

function sorted(value: Expression, scope: LoopScope): AccessSubscript {
  const varies = variesIn(scope);
  if (designatorsIn([value]).some((each) => scope.stored.has(rootOf(each) as Variable)))
    return { kind: "computed", value };
  if (!mentions(value, varies)) return { kind: "fixed", value };
  return (
    alongIndex(affineForm(value, varies), scope) ??
    circular(value, scope) ?? { kind: "computed", value, window: windowOf(value, scope) }
  );
}

function alongIndex(
  form: AffineForm | undefined,
  { indices }: LoopScope,
): Extract<AccessSubscript, { kind: "affine" }> | undefined {
  const sole = soleIndex(form);
  const index = indices.findIndex(({ variable }) => variable === sole?.index);
  return form && sole && index >= 0 ? { kind: "affine", index, scale: sole.scale, offset: form.offset } : undefined;
}

/** `start + wrapped(position, extent)`, or the same with MODULO, as programs write periodic boundaries. */
function circular(value: Expression, scope: LoopScope): AccessSubscript | undefined {
  const varies = variesIn(scope);
  const whole = Polynomial.of(value);
  const moving = whole.terms.filter(({ atoms }) => atoms.some((atom) => mentions(atom, varies)));
  if (moving.length !== 1) return undefined;
  const [call] = moving[0].atoms;
  if (moving[0].atoms.length > 1 || moving[0].factor !== 1 || call.kind !== "intrinsic") return undefined;
  const [position, extent] = call.arguments as Expression[];
  if (!["wrapped", "modulo", "mod"].includes(call.name) || mentions(extent, varies)) return undefined;
  const affine = alongIndex(affineForm(position, varies), scope);
  if (!affine || (call.name !== "wrapped" && !wrapsOnce(call.name, position, extent, scope))) return undefined;
  const start = whole.minus(call);
  return { ...affine, offset: affine.offset.plus(start), circle: { low: start, high: start.plus(extent).minus(1) } };
}

/** The loop is cut wherever a subscript wraps, so it must not wrap often. MOD wraps only what is not negative. */
function wrapsOnce(name: string, position: Expression, extent: Expression, { indices }: LoopScope): boolean {
  const range = intervalOf(position, indices);
  const isNotNegative = (value: Polynomial): boolean => (value.value() ?? -1) >= 0;
  if (!range || !isNotNegative(Polynomial.of(extent).minus(range.high.minus(range.low)).minus(1))) return false;
  return name === "modulo" || isNotNegative(range.low) || isNotNegative(range.low.minus(extent).plus(1));
}

function windowOf(value: Expression, scope: LoopScope): Interval | undefined {
  const window = intervalOf(value, [...scope.indices, ...scope.innerLoops]);
  const isFixed = (bound: Polynomial): boolean => !mentions(bound.toExpression(value.span), variesIn(scope));
  return window && isFixed(window.low) && isFixed(window.high) ? window : undefined;
}

export function arrayOf({ reference }: Access): Variable {
  return rootOf(reference) as Variable;
}
