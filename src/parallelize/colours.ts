// A sweep over one colour starts each row by the parity of its column: `do i = 2 + mod(j + c, 2), n, 2`. Taken apart,
// the even and the odd columns are each a box, which can be partitioned along both indices.
import { withCyclesAsGuards } from "../normalize/cycles.ts";
import { binary, INTEGER, integerLiteral, intrinsic, reference, sameType } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, IntrinsicCall, LoopIndex, Variable } from "../semantics/tree/index.ts";
import { mapChildren, mentions, subexpressionsOf, substitute } from "../semantics/walk.ts";
import { affineForm, intervalOf } from "../symbolic/affine.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { DoLoop } from "./study.ts";

const MOST_BOXES = 4;

export interface Box {
  readonly indices: readonly LoopIndex[];
  /** Its bounds no longer mention those. */
  readonly inner: DoLoop;
  /** Where MOD may be negative, a box holds some iterations too many, and this rules them out. */
  readonly mask: Expression | undefined;
}

/** Undefined for any other loop. */
export function boxesOfColour(indices: readonly LoopIndex[], inner: DoLoop): Box[] | undefined {
  const period = integerOf(inner.stride) ?? 0;
  const isOuter = (variable: Variable): boolean => indices.some((index) => index.variable === variable);
  const parity = [...subexpressionsOf(inner.first)].find((part) => isPeriodic(part, period) && mentions(part, isOuter));
  if (parity?.kind !== "intrinsic" || mentions(inner.last, isOuter)) return undefined;
  const argument = parity.arguments[0] as Expression;
  const scales = affineForm(argument, isOuter)?.scales;
  const moving = indices.filter(({ variable }) => scales?.has(variable));
  // MOD may only go from negative to positive.
  const isSteady = ({ variable, stride }: LoopIndex): boolean => {
    const scale = scales?.get(variable)?.value();
    return integerOf(stride) === 1 && scale !== undefined && (scale > 0 || parity.name !== "mod");
  };
  const rest = (value: Expression): Expression => replaced(inner.first, parity, value);
  // So the first value changes only with the parity, and by whole strides where MOD changes its sign.
  const isPlain = !mentions(rest(integerLiteral(0, parity.span)), isOuter) && isLinearIn(inner.first, parity);
  if (!scales || !moving.every(isSteady) || !isPlain || period ** moving.length > MOST_BOXES) return undefined;

  const mayBeNegative = parity.name === "mod" && (intervalOf(argument, indices)?.low.value() ?? -1) < 0;
  const mask = mayBeNegative ? binary("<=", inner.first, reference(inner.variable)) : undefined;
  return residuesOf(indices, moving, period).map((box) => {
    const atStart = substitute(argument, new Map(box.map(({ variable, first }) => [variable, first])));
    const startBy = (name: string): Expression =>
      rest({ ...parity, name, arguments: parity.arguments.with(0, atStart) });
    const first = mask
      ? intrinsic("min", INTEGER, parity.span, startBy("mod"), startBy("modulo"))
      : startBy(parity.name);
    return { indices: box, inner: { ...inner, first }, mask };
  });
}

/** For a body under `if (mod(i + j, 2) == c)`: the loop over only the iterations that can pass that test. */
export function overItsColour(loop: DoLoop): DoLoop | undefined {
  const { variable, first, stride } = loop;
  const [test, ...others] = withCyclesAsGuards(loop);
  if (test?.kind !== "if" || others.length > 0 || test.otherwise.length > 0 || integerOf(stride) !== 1)
    return undefined;
  const even = evenWhenever(test.condition, true);
  if (
    !even ||
    affineForm(even, (each) => each === variable)
      ?.scales.get(variable)
      ?.value() !== 1
  )
    return undefined;
  const two = integerLiteral(2, first.span);
  const atFirst = Polynomial.of(substitute(even.toExpression(first.span), new Map([[variable, first]])));
  const skipped = intrinsic("modulo", INTEGER, first.span, atFirst.toExpression(first.span), two);
  return { ...loop, first: binary("+", first, skipped), stride: two };
}

/** What is even whenever a condition has this value. */
function evenWhenever(condition: Expression, holds: boolean): Polynomial | undefined {
  if (condition.kind === "unary") return evenWhenever(condition.operand, condition.operator === "not" ? !holds : holds);
  if (condition.kind !== "binary" || !["==", "/="].includes(condition.operator)) return undefined;
  const { left, right } = condition;
  if (left.kind !== "intrinsic" || !isPeriodic(left, 2) || !sameType(left.type, INTEGER)) return undefined;
  const argument = Polynomial.of(left.arguments[0] as Expression);
  if ((condition.operator === "==") === holds) return argument.minus(right);
  return integerOf(right) === 0 ? argument.plus(1) : undefined;
}

function isPeriodic(part: Expression, period: number): boolean {
  if (part.kind !== "intrinsic" || period < 2) return false;
  const second = part.arguments[1] && integerOf(part.arguments[1]);
  return part.name === "iand"
    ? period === 2 && second === 1
    : ["mod", "modulo"].includes(part.name) && second === period;
}

function isLinearIn(first: Expression, parity: IntrinsicCall): boolean {
  const holds = (atom: Expression): boolean => [...subexpressionsOf(atom)].includes(parity);
  return Polynomial.of(first).terms.every(
    ({ atoms }) => !atoms.some(holds) || (atoms.length === 1 && atoms[0] === parity),
  );
}

function replaced(expression: Expression, part: Expression, value: Expression): Expression {
  return expression === part ? value : mapChildren(expression, (child) => replaced(child, part, value));
}

/** The same iterations, with each moving index in steps of the period. */
function residuesOf(indices: readonly LoopIndex[], moving: readonly LoopIndex[], period: number): LoopIndex[][] {
  const choicesOf = (index: LoopIndex): LoopIndex[] => {
    const { span } = index.first;
    if (!moving.includes(index)) return [index];
    return Array.from({ length: period }, (_, residue) => ({
      ...index,
      first: Polynomial.of(index.first).plus(residue).toExpression(span),
      stride: integerLiteral(period, span),
    }));
  };
  return indices.reduce<LoopIndex[][]>(
    (boxes, index) => boxes.flatMap((box) => choicesOf(index).map((each) => [...box, each])),
    [[]],
  );
}
