// The words in which the table is written.
import { integerLiteral, LOGICAL, logicalLiteral } from "../../build.ts";
import { constantOf, expressionOf } from "../../constants/index.ts";
import type { Expression } from "../../tree/index.ts";
import { HIGHEST_RANK } from "../../types.ts";
import type { BoundCall, Category, Intrinsic, Parameter } from "../intrinsic.ts";

export const INTEGERS: readonly Category[] = ["integer"];
export const REALS: readonly Category[] = ["real"];
export const COMPLEXES: readonly Category[] = ["complex"];
export const LOGICALS: readonly Category[] = ["logical"];
export const STRINGS: readonly Category[] = ["character"];
export const INTEGERS_OR_REALS: readonly Category[] = ["integer", "real"];
export const FLOATING: readonly Category[] = ["real", "complex"];
export const NUMBERS: readonly Category[] = ["integer", "real", "complex"];
export const ORDERED: readonly Category[] = ["integer", "real", "character"];
export const INTRINSIC_TYPES: readonly Category[] = [...NUMBERS, "logical", "character"];
export const ANY_TYPE: readonly Category[] = [...INTRINSIC_TYPES, "derived"];

type Treatment = Parameter["treatment"];

function ofRanks(lowest: number, highest: number) {
  return (keyword: string, categories: readonly Category[], treatment?: Treatment): Parameter => ({
    keyword,
    categories,
    ranks: [lowest, highest],
    treatment,
  });
}

export const value = ofRanks(0, HIGHEST_RANK);
export const scalar = ofRanks(0, 0);
export const vector = ofRanks(1, 1);
export const matrix = ofRanks(2, 2);
export const vectorOrMatrix = ofRanks(1, 2);
export const array = ofRanks(1, HIGHEST_RANK);

export function count(keyword: string): Parameter {
  return value(keyword, INTEGERS, "count");
}

export function optional(parameter: Parameter): Parameter {
  return { ...parameter, optional: true };
}

export function defaulting(parameter: Parameter, standIn: number | boolean): Parameter {
  const fallback = ({ span }: BoundCall): Expression =>
    typeof standIn === "number" ? integerLiteral(standIn, span) : logicalLiteral(standIn, span);
  return { ...optional(parameter), fallback };
}

export const KIND = optional(scalar("kind", INTEGERS, "kind"));
export const DIM = optional(scalar("dim", INTEGERS, "count"));

export type Rules = Omit<Intrinsic, "name" | "form" | "parameters">;

function ofForm(form: Intrinsic["form"]) {
  return (name: string, parameters: readonly Parameter[], rules: Rules = {}): Intrinsic => ({
    name,
    form,
    parameters,
    ...rules,
  });
}

export const elemental = ofForm("elemental");
export const inquiry = ofForm("inquiry");
export const transformational = ofForm("transformational");
export const subroutine = ofForm("subroutine");

export const GIVES_LOGICAL: Rules = { type: () => LOGICAL };

/** The value in place of the call, if it is constant. */
export function folded(result: Expression): Expression {
  const constant = constantOf(result);
  return constant ? expressionOf(constant, result.span) : result;
}
