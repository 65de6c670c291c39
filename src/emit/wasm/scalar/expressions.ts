// Expressions, for one iteration.
import type { Complex } from "../../../../runtime/fortran/types.ts";
import type { Designator, Expression, ScalarValue, Type } from "../../../semantics/tree/index.ts";
import { isDesignator } from "../../../semantics/walk.ts";
import type { Frame, OperandPlace, SubscriptPlace } from "../frame.ts";
import { constant, get, type Instruction, i32, type Local, operation, sequence, share } from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { knownValue, numberType, twinType } from "../types.ts";
import { complexOf } from "./complex.ts";
import { converted } from "./conversions.ts";
import { intrinsicValue } from "./intrinsics.ts";
import { failIf } from "./library.ts";
import { load } from "./memory.ts";
import { binaryValue, unaryValue } from "./operators.ts";

/** What is fixed along the row is computed before it. */
export function scalarValue(frame: Frame, expression: Expression): Instruction {
  const free = expression.kind === "literal" || (expression.kind === "variable" && !isOperand(frame, expression));
  if (!free && frame.facts.variationOf(expression) === "fixed") {
    const inPlace = (part: Expression): Instruction => translate(frame, part, inPlace);
    return frame.hoist(expression, () => inPlace(expression));
  }
  return translate(frame, expression, (part) => scalarValue(frame, part));
}

function isOperand(frame: Frame, reference: Extract<Expression, { kind: "variable" }>): boolean {
  return frame.operands.has(reference.variable);
}

function translate(frame: Frame, expression: Expression, partValue: (part: Expression) => Instruction): Instruction {
  if (!isDesignator(expression) || knownValue(expression) !== undefined) return computed(expression, partValue);
  if (expression.kind === "variable" && !isOperand(frame, expression)) return get(frame.localOf(expression.variable));
  const known = frame.displaced.get(expression);
  return load(expression.type, known?.address ?? addressOf(frame, expression), known?.offset);
}

/** A constant, or an operation on other values. */
export function computed(expression: Expression, partValue: (part: Expression) => Instruction): Instruction {
  const known = knownValue(expression);
  if (known !== undefined) return constantOf(expression.type, known);
  switch (expression.kind) {
    case "unary":
      return unaryValue(expression, partValue(expression.operand));
    case "binary":
      return binaryValue(expression, partValue(expression.left), partValue(expression.right));
    case "convert":
      return converted(expression.operand.type, expression.type, partValue(expression.operand));
    case "intrinsic":
      return intrinsicValue(expression, partValue);
    default:
      return refuse(expression.kind);
  }
}

function constantOf(type: Type, value: ScalarValue): Instruction {
  const part = (number: number | bigint): Instruction => constant(numberType(type), number);
  if (type.category === "complex") return complexOf(type, part((value as Complex).re), part((value as Complex).im));
  return part(typeof value === "bigint" ? value : Number(value));
}

/** Of an element of an operand. The arithmetic wraps, so only the final address need lie in the memory. */
export function addressOf(frame: Frame, designator: Designator, pointer?: Local): Instruction {
  const [base, subscripts] =
    designator.kind === "subscripted" ? [designator.base, designator.subscripts] : [designator, []];
  const place = base.kind === "variable" ? frame.operands.get(base.variable) : undefined;
  if (!place || place.subscripts.length !== subscripts.length) refuse("a part of an operand");
  return subscripts.reduce<Instruction>(
    (address, subscript, dimension) => {
      if (subscript.kind === "triplet") refuse("a section");
      const axis = place.subscripts[dimension];
      const value = scalarValue(frame, subscript);
      if (place.variable.isList) return operation("i32.add", address, operation("i32.mul", value, i32(entryOf(place))));
      const within = frame.isProven(subscript, axis) ? value : checked(value, axis);
      return operation("i32.add", address, operation("i32.mul", within, axis.stride));
    },
    get(pointer ?? place.pointer),
  );
}

function entryOf({ variable }: OperandPlace): number {
  return twinType(variable.type).kind;
}

function checked(subscript: Instruction, { lower, upper, extent }: SubscriptPlace): Instruction {
  return share("i32", subscript, (value) => {
    const outside = operation("i32.ge_u", operation("i32.sub", value, lower), extent);
    return sequence(failIf(outside, "failSubscript", ["i32", value], ["i32", lower], ["i32", upper]), value);
  });
}
