// The dependence test: can a loop store into something that another of its iterations reads?
import { gcd } from "../../runtime/index/integers.ts";
import { overlap } from "../mapping/storage.ts";
import { sameType } from "../semantics/build.ts";
import type { Designator, Expression, LoopIndex, Subscript, Variable } from "../semantics/tree/index.ts";
import { childrenOf, isDesignator, rootOf } from "../semantics/walk.ts";
import { affineForm, intervalOf, soleIndex } from "../symbolic/affine.ts";
import { sameExpression } from "../symbolic/equality.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { isInquiry, pathOf, selectorsOf } from "./references.ts";

/** The indices of a loop, and the variables that its body gives values to. */
export interface Nest {
  readonly indices: readonly LoopIndex[];
  readonly inner: ReadonlySet<Variable>;
}

function throughPointer(designator: Designator): boolean {
  return pathOf(designator).some(
    (step) =>
      (step.kind === "variable" ? step.variable : step.kind === "component" ? step.component : undefined)
        ?.allocation === "pointer",
  );
}

/** Whether two designators that are spelled differently could name the same storage. */
export function mayAlias(a: Designator, b: Designator): boolean {
  const [rootA, rootB] = [rootOf(a), rootOf(b)];
  if (!rootA || !rootB) return false;
  if (rootA !== rootB && overlap(rootA, rootB)) return true;
  if (!sameType(a.type, b.type) && a.type.category !== "derived" && b.type.category !== "derived") return false;
  const [pointerA, pointerB] = [throughPointer(a), throughPointer(b)];
  if (pointerA || pointerB) return (pointerA || rootA.target === true) && (pointerB || rootB.target === true);
  return (
    rootA !== rootB &&
    rootA.target === true &&
    rootB.target === true &&
    (rootA.role === "dummy" || rootB.role === "dummy")
  );
}

/** Whether two designators go through different components of one variable, and through no pointer. */
export function areSiblings(a: Designator, b: Designator): boolean {
  const [ours, theirs] = [a, b].map((each) =>
    pathOf(each).flatMap((step) => (step.kind === "component" ? step.component : [])),
  );
  const differ = ours.some((component, n) => n < theirs.length && component !== theirs[n]);
  return differ && rootOf(a) === rootOf(b) && !throughPointer(a) && !throughPointer(b);
}

/** Whether storing into a designator could change a variable. */
export function mayChange(target: Designator, variable: Variable): boolean {
  const whole: Designator = { kind: "variable", variable, type: variable.type, shape: [], span: target.span };
  return rootOf(target) === variable || mayAlias(target, whole);
}

/** Whether some stores could change the value of an expression, under any name. */
export function mayChangeValueOf(stores: readonly Designator[], expression: Expression): boolean {
  const changes = (part: Expression | undefined): boolean => part !== undefined && mayChangeValueOf(stores, part);
  if (expression.kind === "intrinsic" && isInquiry(expression)) {
    const [subject, ...others] = expression.arguments as [Designator, ...(Expression | undefined)[]];
    // A store into an element leaves the shape alone.
    const isReplaced = stores.some((store) => store.kind !== "subscripted" && rootOf(store) === rootOf(subject));
    return isReplaced || [...selectorsOf(subject), ...others].some(changes);
  }
  if (!isDesignator(expression)) return childrenOf(expression).some(changes);
  const isStored = stores.some((store) => rootOf(store) === rootOf(expression) || mayAlias(store, expression));
  return isStored || selectorsOf(expression).some(changes);
}

/** Whether one iteration's `write` could be another iteration's `read`. */
export function mayOverlap(write: Designator, read: Designator, nest: Nest): boolean {
  if (rootOf(write) !== rootOf(read)) return mayAlias(write, read);
  const [written, wanted] = [pathOf(write), pathOf(read)];
  const pairs: [Subscript, Subscript][] = [];
  for (let step = 1; step < Math.min(written.length, wanted.length); step++) {
    const [a, b] = [written[step], wanted[step]];
    if (a.kind === "component" && b.kind === "component") {
      if (a.component !== b.component || a.component.allocation === "pointer") {
        const samePointer = sameExpression(a, b) && !varies(a, nest);
        if (!samePointer) return mayAlias(write, read);
      }
    } else if (a.kind === "subscripted" && b.kind === "subscripted") {
      pairs.push(...a.subscripts.map((subscript, n): [Subscript, Subscript] => [subscript, b.subscripts[n]]));
    } else break;
  }
  const scalars = pairs.filter((pair): pair is [Expression, Expression] =>
    pair.every((each) => each.kind !== "triplet"),
  );
  if (sameExpression(write, read) && isRegular(scalars, nest)) return false;
  return (
    !scalars.some(([a, b]) => neverEqual(a, b, nest)) &&
    !nest.indices.every((index) => scalars.some(([a, b]) => pins(index, a, b, nest)))
  );
}

export function variesIn({ indices, inner }: Nest): (variable: Variable) => boolean {
  return (variable) => inner.has(variable) || indices.some((index) => index.variable === variable);
}

function varies(designator: Designator, nest: Nest): boolean {
  const subscripts = pathOf(designator).flatMap((step) => (step.kind === "subscripted" ? step.subscripts : []));
  return subscripts.some((each) => each.kind === "triplet" || affineForm(each, variesIn(nest))?.scales.size !== 0);
}

/** A program may not store into one element twice. It is taken at its word only for affine subscripts. */
function isRegular(pairs: readonly [Expression, Expression][], nest: Nest): boolean {
  return pairs.every(([subscript]) => affineForm(subscript, variesIn(nest)));
}

/** Whether two subscripts can agree only for the same value of an index. */
export function pins({ variable }: LoopIndex, a: Expression, b: Expression, nest: Nest): boolean {
  const sole = soleIndex(affineForm(a, variesIn(nest)));
  return sole?.index === variable && Boolean(sole.scale.value()) && Polynomial.of(a).equals(b);
}

export function neverEqual(a: Expression, b: Expression, nest: Nest): boolean {
  const forms = [a, b].map((subscript) => affineForm(subscript, variesIn(nest)));
  if (forms.some((form) => !form || [...form.scales.keys()].some((variable) => nest.inner.has(variable)))) return false;
  const [first, second] = [intervalOf(a, nest.indices), intervalOf(b, nest.indices)];
  const isPositive = (gap: Polynomial): boolean => (gap.value() ?? 0) > 0;
  if (first && second && (isPositive(first.low.minus(second.high)) || isPositive(second.low.minus(first.high))))
    return true;

  // The GCD test: both sides move in multiples of one divisor, and start a non-multiple apart.
  let divisor = 0;
  const [startA, startB] = forms.map((form) =>
    nest.indices.reduce((start, { variable, first: from, stride }) => {
      const scale = form?.scales.get(variable) ?? Polynomial.ZERO;
      divisor = gcd(divisor, scale.times(stride).value() ?? 1);
      return start.plus(scale.times(from));
    }, form?.offset ?? Polynomial.ZERO),
  );
  const distance = startA.minus(startB).value();
  return distance !== undefined && divisor > 1 && distance % divisor !== 0;
}
