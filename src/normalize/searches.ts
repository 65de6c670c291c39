// MAXLOC and MINLOC of a vector, as a loop. They are often taken inside another loop, of short vectors or of a
// pivot column, where storing the operand and calling the library would cost more than the search.
import {
  binary,
  characterLiteral,
  convert,
  integerLiteral,
  intrinsic,
  numericLiteral,
  reference,
} from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, IntrinsicCall, Variable, VariableReference } from "../semantics/tree/index.ts";
import { isDesignator, mentions, someSubexpression } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, indicesOver } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { root } from "./effects.ts";
import { arrayValue, commonShape, isElemental } from "./expressions.ts";
import { chooseHome, designatorsOfBody } from "./homes.ts";
import { chooses, selectorsOf } from "./references.ts";
import { iteration, type Space } from "./space.ts";

/** The element that is chosen so far. The place is 0 until there is one. */
interface Found {
  readonly best: VariableReference;
  readonly place: VariableReference;
}

/** Without DIM, the place is the one element of an array. */
export function searchValue(call: IntrinsicCall, builder: Builder): ArrayValue | undefined {
  const place = search(call, builder);
  return place && { extents: [Polynomial.ONE], at: () => place };
}

/** Undefined for any other intrinsic, and for what is left to the library. */
export function search(call: IntrinsicCall, outer: Builder): Expression | undefined {
  if (!outer.context.inlines || !isPlainSearch(call)) return undefined;
  const { name, span } = call;
  const builder = outer.levelFor(call);
  const isSpread = mentions(call, (variable) => builder.context.mappings.has(variable));
  if (isSpread && (builder.inLoop || !call.arguments.every((each) => !each || isRegular(each)))) return undefined;
  const [array, , maskArgument] = call.arguments as Expression[];
  const values = arrayValue(array, builder);
  const mask = maskArgument && arrayValue(maskArgument, builder);
  const { extents } = commonShape(mask ? [values, mask] : [values], builder);
  const { indices, positions } = indicesOver({ extents }, builder);
  const space: Space = { indices, mask: mask && ((inner) => mask.at(positions, inner)) };
  const place = builder.define("place", integerLiteral(0, span), true);
  const best = builder.define("best", numericLiteral(array.type, 0, span), true);
  const position = positions[0].plus(1).toExpression(span);
  const body = iteration(space, builder, (inner) => {
    const term = inner.define("term", values.at(positions, inner));
    const taking = inner.apart();
    taking.add({ kind: "assignment", target: best, value: term });
    taking.add({ kind: "assignment", target: place, value: position });
    const condition = beats(name, term, { best, place }, isSpread ? position : undefined);
    inner.add({ kind: "if", condition, body: taking.finish(), otherwise: [] });
  });
  const home = isSpread ? chooseHome(body, indices, builder) : undefined;
  if (!home) builder.add({ kind: "do", construct: {}, ...indices[0], body });
  else {
    const masked = mask !== undefined || someSubexpression(array, chooses);
    builder.add({ kind: "parallel", indices, home, body, masked, carried: [best.variable, place.variable] });
    const mapped = designatorsOfBody(body).filter((each) => builder.isMapped(each));
    combineFindings(name, { best, place }, new Set(mapped.map(root)), builder);
  }
  return convert(place, call.type);
}

/** Any number beats a NaN. A parallel loop may not go in order, so there `position` settles a tie. */
function beats(name: string, term: Expression, { best, place }: Found, position?: Expression): Expression {
  const isEarlier = position && binary("<", position, place);
  const reasons = [
    binary("==", place, integerLiteral(0, term.span)),
    binary(name === "maxloc" ? ">" : "<", term, best),
  ];
  if (isEarlier) reasons.push(binary("and", binary("==", term, best), isEarlier));
  if (term.type.category === "real") {
    const isNumber = binary("==", term, term);
    reasons.push(binary("and", binary("/=", best, best), isEarlier ? binary("or", isNumber, isEarlier) : isNumber));
  }
  return reasons.reduce((a, b) => binary("or", a, b));
}

function combineFindings(name: string, { best, place }: Found, arrays: ReadonlySet<Variable>, builder: Builder): void {
  const { span, type } = place;
  const actuals = [best, place, characterLiteral(name, span), ...Array.from(arrays, (array) => reference(array))];
  builder.add({ kind: "assignment", target: place, value: intrinsic("end_search", type, span, ...actuals) });
}

function isPlainSearch(call: IntrinsicCall): boolean {
  if (call.name !== "maxloc" && call.name !== "minloc") return false;
  const [array, dim, , back] = call.arguments as Expression[];
  if (array.shape.length !== 1 || array.type.category === "character") return false;
  return !back && (!dim || integerOf(dim) === 1) && !mentions(call, (variable) => variable.optional === true);
}

/** Whether it is made of sections, element by element. */
function isRegular(operand: Expression): boolean {
  return !someSubexpression(operand, (part) => {
    if (part.kind === "call") return true;
    if (isDesignator(part)) return selectorsOf(part).some(({ shape }) => shape.length > 0);
    return part.shape.length > 0 && !isElemental(part);
  });
}
