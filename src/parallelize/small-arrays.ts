// A private array of a few elements, such as the distance between two bodies, becomes as many scalars. They stay in
// registers, and neighbouring iterations can have theirs side by side in a vector.

import type { Builder } from "../normalize/builder.ts";
import { callsIn, mentionCount } from "../normalize/effects.ts";
import { normalStatementsIn, partsIn } from "../normalize/operands.ts";
import { rewriteBody } from "../normalize/rewrite.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { newVariable, numericLiteral, reference } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, Subscripted, Variable, VariableReference } from "../semantics/tree/index.ts";
import { mapChildren, mentions } from "../semantics/walk.ts";
import { isReadFirst } from "./liveness.ts";
import type { Shaping } from "./nest.ts";
import { withShortLoopsWrittenOut } from "./unrolling.ts";

const MOST_ELEMENTS = 12;

/** The body as it was, unless the loops over all such arrays can be written out. */
export function withSmallArraysAsScalars(
  body: readonly NormalStatement[],
  { outer, isLive, isLiveElsewhere, usage, mappings }: Shaping,
  builder: Builder,
): readonly NormalStatement[] {
  const arrays = [...outer.privates].filter(
    (each) => isSmall(each) && !mappings.has(each) && mentionCount(body, each) > 0 && !isLiveElsewhere(each),
  );
  const isOpen = callsIn(body).length > 0 || [...normalStatementsIn(body)].some(({ kind }) => kind === "label");
  if (arrays.length === 0 || isOpen) return body;
  const elementsIn = (list: readonly NormalStatement[]): Subscripted[] =>
    [...partsIn(list)].filter((part) => isElementOf(part, arrays));
  const unrolled = withShortLoopsWrittenOut(body, usage, isLive, ({ variable, body: inner }) =>
    elementsIn(inner).some((element) => mentions(element, (each) => each === variable)),
  );
  const elements = elementsIn(unrolled);
  const uses = arrays.reduce((count, array) => count + mentionCount(unrolled, array), 0);
  if (elements.length < uses || !elements.every(nameOf)) return body;

  const scalars = new Map<string, Variable>();
  const replace = (expression: Expression): Expression => {
    if (!isElementOf(expression, arrays)) return mapChildren(expression, replace);
    const name = nameOf(expression) as string;
    const key = `${arrays.indexOf(arrayOf(expression))} ${name}`;
    if (!scalars.has(key)) scalars.set(key, builder.adopt(newVariable(name, expression.type, expression.span)));
    return reference(scalars.get(key) as Variable, expression.span);
  };
  const replaced = rewriteBody(unrolled, replace);
  // An element may have been given its value before the loop.
  if ([...scalars.values()].some((variable) => isReadFirst(variable, replaced, usage))) return body;
  const declarations = [...scalars.values()].map((variable): NormalStatement => {
    const value = numericLiteral(variable.type, 0, variable.span);
    return { kind: "define", origin: builder.origin, variable, value, varying: true, isBlank: true };
  });
  return [...declarations, ...replaced];
}

function isSmall({ type, dimensions, allocation, storage, target }: Variable): boolean {
  const size = dimensions.reduce((product, dimension) => product * (boundsOf(dimension)?.extent ?? Number.NaN), 1);
  const isNumber = ["integer", "real", "complex"].includes(type.category);
  return isNumber && dimensions.length > 0 && size <= MOST_ELEMENTS && allocation === "plain" && !storage && !target;
}

function boundsOf(dimension: Variable["dimensions"][number]): { lower: number; extent: number } | undefined {
  if (dimension.kind !== "explicit") return undefined;
  const [lower, upper] = [integerOf(dimension.lower), integerOf(dimension.upper)];
  return lower === undefined || upper === undefined ? undefined : { lower, extent: upper - lower + 1 };
}

function isElementOf(expression: Expression, arrays: readonly Variable[]): expression is Subscripted {
  if (expression.kind !== "subscripted" || expression.base.kind !== "variable") return false;
  return expression.shape.length === 0 && arrays.includes(expression.base.variable);
}

function arrayOf({ base }: Subscripted): Variable {
  return (base as VariableReference).variable;
}

/** `d_2` for the second element of `d`. Undefined unless its subscripts are constants within their bounds. */
function nameOf(element: Subscripted): string | undefined {
  const { name, dimensions } = arrayOf(element);
  const positions = element.subscripts.map((subscript, n) => {
    const { lower, extent } = boundsOf(dimensions[n]) as { lower: number; extent: number };
    const position = (integerOf(subscript as Expression) ?? Number.NaN) - lower + 1;
    return position >= 1 && position <= extent ? position : undefined;
  });
  return positions.includes(undefined) ? undefined : [name, ...positions].join("_");
}
