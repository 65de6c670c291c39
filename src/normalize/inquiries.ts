// SIZE, LBOUND and their kin, in terms of bounds. What remains asks a descriptor for "lower" or "extent".
import type { Span } from "../diagnostics/diagnostic.ts";
import { binary, convert, INTEGER, integerLiteral, intrinsic } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, IntrinsicCall } from "../semantics/tree/index.ts";
import { isDesignator } from "../semantics/walk.ts";
import { boundsOf, type SymbolicBounds, upperOf } from "../symbolic/bounds.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, atLeastZero, elementLength } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { actualArgument, libraryCall } from "./calls.ts";
import { listValue } from "./constructors.ts";
import { designator, isWholeArray, settled } from "./designators.ts";
import { arrayValue, scalar } from "./expressions.ts";

export function inquiry(call: IntrinsicCall, builder: Builder): Expression | undefined {
  const { name, span, type } = call;
  const [subject, dim] = call.arguments as Expression[];
  switch (name) {
    case "size":
    case "lbound":
    case "ubound": {
      const answers = answersByDimension(name, subject, builder);
      const total = (): Expression => answers.reduce((left, right) => binary("*", left, right));
      return convert(dim ? select(answers, dim, builder, total) : total(), type);
    }
    case "len":
      if (subject.shape.length === 0) return { ...call, arguments: [scalar(subject, builder)] };
      return convert(elementLength(subject, arrayValue(subject, builder), builder) as Expression, type);
    case "allocated":
    case "associated":
    case "present": {
      // Passed as an argument inside a parallel loop, a mapped array would be copied.
      const named = (each: Expression): Expression =>
        isWholeArray(each) ? designator(each, builder) : actualArgument(each, builder);
      return { ...call, arguments: call.arguments.map((each) => each && named(each)) };
    }
    case "my_processor":
      return libraryCall(call, builder);
    case "lower":
    case "extent":
    case "null":
      return call;
    default:
      return undefined;
  }

  /** DIM may be known only at run time, and that of SIZE may be an absent argument. */
  function select(
    answers: readonly Expression[],
    which: Expression,
    level: Builder,
    whole: () => Expression,
  ): Expression {
    const known = integerOf(which);
    if (known !== undefined) return answers[known - 1];
    const position = settled(which, level);
    const chosen = answers.reduceRight((rest, answer, n) =>
      merge(answer, rest, binary("==", position, integerLiteral(n + 1, span))),
    );
    const optional = which.kind === "variable" && which.variable.optional && name === "size";
    return optional
      ? merge(chosen, whole(), intrinsic("present", { category: "logical", kind: 4 }, span, which))
      : chosen;
  }
}

/** Those with one element for each dimension. */
export function inquiryValue(call: IntrinsicCall, builder: Builder): ArrayValue | undefined {
  const { name, type, span } = call;
  if (name === "processors_shape") return listValue(call, [intrinsic("number_of_processors", INTEGER, span)], builder);
  if (name !== "shape" && name !== "lbound" && name !== "ubound") return undefined;
  const answers = answersByDimension(name === "shape" ? "size" : name, call.arguments[0] as Expression, builder);
  return listValue(
    call,
    answers.map((answer) => convert(answer, type)),
    builder,
  );
}

export function merge(yes: Expression, no: Expression, condition: Expression): Expression {
  return intrinsic("merge", yes.type, yes.span, yes, no, condition);
}

export function boundsOfValue(subject: Expression, builder: Builder): SymbolicBounds[] {
  if (isWholeArray(subject)) return boundsOf(designator(subject, builder), builder.context.usage);
  const value: Expression = subject;
  const { extents } = value.shape.length > 0 || isDesignator(value) ? arrayValue(value, builder) : { extents: [] };
  return extents.map((extent) => ({ lower: Polynomial.ONE, extent }));
}

function answersByDimension(name: "size" | "lbound" | "ubound", subject: Expression, builder: Builder): Expression[] {
  const { span } = subject;
  return boundsOfValue(subject, builder).map((bounds) => {
    if (name === "size" || (name === "ubound" && bounds.lower.equals(1))) return atLeastZero(bounds.extent, span);
    return name === "lbound"
      ? unlessEmpty(bounds.lower, 1, bounds, span)
      : unlessEmpty(upperOf(bounds), 0, bounds, span);
  });
}

/** An empty dimension reports the bounds 1:0, whatever was declared. */
function unlessEmpty(bound: Polynomial, ifEmpty: number, { extent }: SymbolicBounds, span: Span): Expression {
  const known = extent.value();
  if (bound.equals(ifEmpty) || (known !== undefined && known > 0)) return bound.toExpression(span);
  const occupied = binary(">", extent.toExpression(span), integerLiteral(0, span));
  return merge(bound.toExpression(span), integerLiteral(ifEmpty, span), occupied);
}
