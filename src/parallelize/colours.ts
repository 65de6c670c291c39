// A sweep over one colour starts each row by the parity of its column: `do i = 2 + mod(j + c, 2), n, 2`. Taken apart,
// the even and the odd columns are each a box, which can be partitioned along both indices.
import { binary, INTEGER, integerLiteral, intrinsic, reference } from "../semantics/build.ts";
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
  const ascends = ({ variable, stride }: LoopIndex): boolean =>
    integerOf(stride) === 1 && (scales?.get(variable)?.value() ?? 0) > 0;
  const rest = (value: Expression): Expression => replaced(inner.first, parity, value);
  // So the first value changes only with the parity, and by whole strides where MOD changes its sign.
  const isPlain = !mentions(rest(integerLiteral(0, parity.span)), isOuter) && isLinearIn(inner.first, parity);
  if (!scales || !moving.every(ascends) || !isPlain || period ** moving.length > MOST_BOXES) return undefined;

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
