// Two loops that go along the rows of their arrays change places, so that the inner one goes down the columns.
import { designatorsIn, selectorsOf } from "../../../normalize/references.ts";
import type { Assignment, Designator, Do, Expression, Variable } from "../../../semantics/tree/index.ts";
import { mentions, rootOf } from "../../../semantics/walk.ts";
import { flowOfNest } from "../../../spmd/flow.ts";
import type { LocalJump, NestLeaf } from "../../../spmd/nest.ts";
import { affineForm, soleIndex } from "../../../symbolic/affine.ts";
import { sameExpression } from "../../../symbolic/equality.ts";
import { canFail, targetsIn } from "../facts.ts";
import { type Instruction, i32, operation } from "../module/tree.ts";
import { knownInteger } from "../types.ts";
import { minus, placeOf, times } from "./addresses.ts";
import type { NestFrame } from "./frame.ts";
import { conflicts, reachOfArray, touches } from "./overlaps.ts";
import { NestTranslator } from "./statements.ts";

type Loop = Do<NestLeaf | LocalJump>;

/** Fewer trips of the outer loop would make a poor inner one. */
const FEWEST_TRIPS = 8;

/** The loops in the other order, and the test of whether that gives the same result. */
export function interchanged(outer: Loop, frame: NestFrame): { loop: Loop; allowed: Instruction } | undefined {
  const [inner] = outer.body;
  if (outer.body.length !== 1 || inner.kind !== "do" || !inner.body.every(({ kind }) => kind === "assignment"))
    return undefined;
  const body = inner.body as readonly Assignment[];
  const changed = new Set([outer.variable, inner.variable, ...targetsIn(body)]);
  const varies = (variable: Variable): boolean => changed.has(variable);
  const controls = [outer, inner].flatMap(({ first, last }) => [first, last]);
  const isRectangle = controls.every(
    (control) => !canFail(control) && !designatorsIn([control]).some((each) => mentions(each, varies)),
  );
  if (!isRectangle || ![outer, inner].every(countsByOne) || !hasPrivateScalars(body, [outer, inner], frame))
    return undefined;

  const references = designatorsIn([...controls, ...body.flatMap(({ target, value }) => [target, value])]).filter(
    (each) => frame.arrays.has(rootOf(each) as Variable),
  );
  const indexOf = (subscript: Expression): Variable | undefined => {
    const sole = soleIndex(affineForm(subscript, varies));
    return sole?.scale.value() === 1 ? sole.index : undefined;
  };
  const goingDown = ({ variable }: Loop): number =>
    references.filter((each) => selectorsOf(each).slice(0, 1).map(indexOf)[0] === variable).length;
  const stores = body.map(({ target }) => target).filter((target) => references.includes(target));
  const columnAxes = stores.map((target) => {
    const subscripts = target.kind === "subscripted" && target.base.kind === "variable" ? selectorsOf(target) : [];
    const moving = subscripts.filter((subscript) => mentions(subscript, varies)).map(indexOf);
    const isOwn = moving.length === 2 && indexOf(subscripts[0]) === outer.variable && moving[1] === inner.variable;
    const isOnlyElement = references.every((each) => rootOf(each) !== rootOf(target) || sameExpression(each, target));
    return isOwn && isOnlyElement ? subscripts.map(indexOf).indexOf(inner.variable) : -1;
  });
  if (stores.length === 0 || columnAxes.includes(-1) || goingDown(outer) <= goingDown(inner)) return undefined;
  const allowed = guardOf(
    outer,
    inner,
    references,
    new Map(stores.map((store, n) => [rootOf(store), columnAxes[n]])),
    frame,
  );
  return allowed && { loop: { ...inner, body: [{ ...outer, body }] }, allowed };
}

function countsByOne({ variable: { type }, stride }: Loop): boolean {
  return type.category === "integer" && type.kind === 4 && knownInteger(stride) === 1;
}

/** Both orders end with the same iteration, so such scalars end with the same values. */
function hasPrivateScalars(body: readonly Assignment[], loops: readonly Loop[], frame: NestFrame): boolean {
  const { exposed } = flowOfNest(body);
  const isIndex = (variable: Variable): boolean => loops.some((loop) => loop.variable === variable);
  return targetsIn(body).every((target) => frame.arrays.has(target) || !(exposed.has(target) || isIndex(target)));
}

/** Both loops run, no stored array shares storage with another, and no subscript runs on into the next column. */
function guardOf(
  outer: Loop,
  inner: Loop,
  references: readonly Designator[],
  columnAxes: ReadonlyMap<Variable | undefined, number>,
  frame: NestFrame,
): Instruction | undefined {
  const { evaluate } = new NestTranslator(frame).addressing;
  const arrays = [...new Map(references.map((each) => [rootOf(each), placeOf(frame, each)]))];
  const reaches = arrays.map(([array, place]) => reachOfArray(place, columnAxes.has(array)));
  const risks = conflicts(reaches, reaches);
  const distance = minus(evaluate(outer.last), evaluate(outer.first));
  const fits = arrays.flatMap(([array, { strides }]) => {
    const axis = columnAxes.get(array);
    if (axis === undefined) return [];
    const ascends = operation("i32.gt_s", strides[0], i32(0));
    return [ascends, operation("i32.lt_s", times(distance, strides[0]), strides[axis])];
  });
  const tests = [
    operation("i32.le_s", evaluate(inner.first), evaluate(inner.last)),
    operation("i32.ge_s", distance, i32(FEWEST_TRIPS - 1)),
    ...fits,
    ...(risks ?? []).map(([a, b]) => operation("i32.eqz", touches(a, b))),
  ];
  return risks && tests.reduce((a, b) => operation("i32.and", a, b));
}
