// MAXLOC and MINLOC of a vector that this node has whole, as a DO loop. They are often taken of short vectors
// inside a loop, which a call of the library would slow down and keep out of WebAssembly.
import { binary, convert, integerLiteral, numericLiteral } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, IntrinsicCall } from "../semantics/tree/index.ts";
import { mentions } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, indicesOver } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { arrayValue, commonShape } from "./expressions.ts";
import { iteration, type Space } from "./space.ts";

/** Without DIM, the place is the one element of an array. */
export function searchValue(call: IntrinsicCall, builder: Builder): ArrayValue | undefined {
  const place = search(call, builder);
  return place && { extents: [Polynomial.ONE], at: () => place };
}

/** Undefined for any other intrinsic, and for what is left to the library. */
export function search(call: IntrinsicCall, outer: Builder): Expression | undefined {
  if (!outer.context.inlines || !isLocalSearch(call, outer)) return undefined;
  const { name, span } = call;
  const [array, , maskArgument] = call.arguments as Expression[];
  const builder = outer.levelFor(call);
  const values = arrayValue(array, builder);
  const mask = maskArgument && arrayValue(maskArgument, builder);
  const { extents } = commonShape(mask ? [values, mask] : [values], builder);
  const { indices, positions } = indicesOver({ extents }, builder);
  const space: Space = { indices, mask: mask && ((inner) => mask.at(positions, inner)) };
  const place = builder.define("place", integerLiteral(0, span), true);
  const best = builder.define("best", numericLiteral(array.type, 0, span), true);
  const body = iteration(space, builder, (inner) => {
    const term = inner.define("term", values.at(positions, inner));
    const isFirst = binary("==", place, integerLiteral(0, span));
    const beats = binary("or", isFirst, binary(name === "maxloc" ? ">" : "<", term, best));
    const beatsNaN = binary("and", binary("/=", best, best), binary("==", term, term));
    const taking = inner.apart();
    taking.add({ kind: "assignment", target: best, value: term });
    taking.add({ kind: "assignment", target: place, value: positions[0].plus(1).toExpression(span) });
    const condition = array.type.category === "real" ? binary("or", beats, beatsNaN) : beats;
    inner.add({ kind: "if", condition, body: taking.finish(), otherwise: [] });
  });
  builder.add({ kind: "do", construct: {}, ...indices[0], body });
  return convert(place, call.type);
}

function isLocalSearch(call: IntrinsicCall, { context }: Builder): boolean {
  if (call.name !== "maxloc" && call.name !== "minloc") return false;
  const [array, dim, , back] = call.arguments as Expression[];
  if (array.shape.length !== 1 || array.type.category === "character") return false;
  if (back || (dim && integerOf(dim) !== 1)) return false;
  return !mentions(call, (variable) => variable.optional === true || context.mappings.has(variable));
}
