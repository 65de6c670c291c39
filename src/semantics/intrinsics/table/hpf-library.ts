// The module HPF_LIBRARY. Its names are not intrinsic: a program that does not use it may have its own SORT_UP.
import { INTEGER } from "../../build.ts";
import { elementCount } from "../../constants/index.ts";
import type { Shape } from "../../tree/index.ts";
import type { BoundCall, Category, Intrinsic, Parameter } from "../intrinsic.ts";
import { conform, requireShape, within } from "../requirements.ts";
import { scatter } from "./hpf-scatters.ts";
import { INTRINSICS } from "./index.ts";
import {
  ANY_TYPE,
  array,
  DIM,
  INTEGERS,
  INTEGERS_OR_REALS,
  LOGICALS,
  NUMBERS,
  ORDERED,
  optional,
  type Rules,
  STRINGS,
  scalar,
  subroutine,
  transformational,
  value,
  vector,
} from "./notation.ts";

/** The operations whose first argument is ARRAY, with the types that it may have. */
const ON_ARRAYS: ReadonlyMap<string, readonly Category[]> = new Map([
  ["sum", NUMBERS],
  ["product", NUMBERS],
  ["maxval", INTEGERS_OR_REALS],
  ["minval", INTEGERS_OR_REALS],
  ["iall", INTEGERS],
  ["iany", INTEGERS],
  ["iparity", INTEGERS],
]);

/** Those whose first argument is MASK. */
const ON_MASKS = ["all", "any", "parity"];

const MASK = array("mask", LOGICALS);
const SEGMENT = optional(array("segment", LOGICALS));
const EXCLUSIVE = optional(scalar("exclusive", LOGICALS));

function sameShape(call: BoundCall): Shape {
  within(call, "dim", 1, call.first.shape.length);
  return requireShape(call, "segment", conform(call, "mask", call.first.shape));
}

function scans(operation: string, parameters: readonly Parameter[], rules: Rules = {}): Intrinsic[] {
  return ["prefix", "suffix"].map((direction) =>
    transformational(`${operation}_${direction}`, parameters, { shape: sameShape, ...rules }),
  );
}

const SCANS = [
  ...[...ON_ARRAYS].flatMap(([operation, categories]) =>
    scans(operation, [array("array", categories), DIM, optional(value("mask", LOGICALS)), SEGMENT, EXCLUSIVE]),
  ),
  ...ON_MASKS.flatMap((operation) => scans(operation, [MASK, DIM, SEGMENT, EXCLUSIVE])),
  ...scans("count", [MASK, DIM, SEGMENT, EXCLUSIVE], { type: () => INTEGER }),
  ...scans("copy", [array("array", ANY_TYPE), DIM, SEGMENT]),
];

const SCATTERS = [
  ...[...ON_ARRAYS, ["copy", ANY_TYPE] as const].map(([operation, categories]) =>
    scatter(operation, array("array", categories), array("base", categories, "matches")),
  ),
  ...ON_MASKS.map((operation) => scatter(operation, MASK, array("base", LOGICALS, "matches"))),
  scatter("count", MASK, array("base", INTEGERS)),
];

function shapeOfGrade(call: BoundCall): Shape {
  const { shape } = call.first;
  return call.optional("dim") ? sameShape(call) : [shape.length, elementCount(shape)];
}

const SORTS = ["up", "down"].flatMap((direction) => [
  transformational(`sort_${direction}`, [array("array", ORDERED), DIM], { shape: sameShape }),
  transformational(`grade_${direction}`, [array("array", ORDERED), DIM], { type: () => INTEGER, shape: shapeOfGrade }),
]);

function mappingInquiry(name: string, subject: string, answers: readonly Parameter[]): Intrinsic {
  const results = answers.map((answer): Parameter => {
    const kind = answer.categories === INTEGERS ? 4 : undefined;
    return { ...optional(answer), kind, intent: "out" };
  });
  return subroutine(name, [value(subject, ANY_TYPE), ...results]);
}

function axisInquiry(answer: string, axis: string): Intrinsic {
  const result: Parameter = { ...vector(answer, INTEGERS), kind: 4, intent: "out" };
  return subroutine(`hpf_${answer}`, [array("array", ANY_TYPE), scalar(axis, INTEGERS, "count"), result]);
}

function lists(...keywords: string[]): Parameter[] {
  return keywords.map((keyword) => vector(keyword, INTEGERS));
}

const AXES = [vector("axis_type", STRINGS), ...lists("axis_info")];
const DYNAMIC = scalar("dynamic", LOGICALS);

const MAPPING_INQUIRIES = [
  mappingInquiry("hpf_alignment", "alignee", [
    ...lists("lb", "ub", "stride", "axis_map"),
    scalar("identity_map", LOGICALS),
    DYNAMIC,
    scalar("ncopies", INTEGERS),
  ]),
  mappingInquiry("hpf_template", "alignee", [
    scalar("template_rank", INTEGERS),
    ...lists("lb", "ub"),
    ...AXES,
    scalar("number_aligned", INTEGERS),
    DYNAMIC,
  ]),
  mappingInquiry("hpf_distribution", "distributee", [
    ...AXES,
    scalar("processors_rank", INTEGERS),
    ...lists("processors_shape", "plb", "pub", "pstride", "low_shadow", "high_shadow"),
  ]),
  axisInquiry("map_array", "template_dim"),
  axisInquiry("number_mapped", "processors_dim"),
];

/** Later standards made these intrinsic, and a USE may still name them. */
const ALSO_INTRINSIC = ["iall", "iany", "iparity", "parity", "leadz", "popcnt", "poppar"].flatMap(
  (name) => INTRINSICS.get(name) ?? [],
);

export const HPF_LIBRARY: ReadonlyMap<string, Intrinsic> = new Map(
  [...SCANS, ...SCATTERS, ...SORTS, ...MAPPING_INQUIRIES, ...ALSO_INTRINSIC].map((entry) => [entry.name, entry]),
);
