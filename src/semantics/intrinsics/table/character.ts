// The character functions. The processor's character set is ASCII, so ACHAR is CHAR and LGE is `>=`.
import { binary, characterLiteral, characterType } from "../../build.ts";
import { constantOf } from "../../constants/index.ts";
import type { BinaryOperator, Expression, IntrinsicCall } from "../../tree/index.ts";
import { lengthOf } from "../../types.ts";
import type { BoundCall, Intrinsic } from "../intrinsic.ts";
import { chosenKind, integerOfChosenKind, requireLength, within } from "../requirements.ts";
import {
  count,
  defaulting,
  elemental,
  folded,
  INTEGERS,
  inquiry,
  KIND,
  LOGICALS,
  type Rules,
  STRINGS,
  scalar,
  transformational,
  value,
} from "./notation.ts";

const STRING = value("string", STRINGS);
const BACK = defaulting(value("back", LOGICALS), false);
const GIVES_INTEGER: Rules = { type: integerOfChosenKind };

const FROM_CODE: Rules = {
  generic: "char",
  check(call) {
    chosenKind(call, [1]);
    within(call, "i", 0, 255);
  },
  type: (call) => characterType(1, call.span),
};

const TO_CODE: Rules = { ...GIVES_INTEGER, generic: "ichar", check: (call) => requireLength(call, "c", 1) };

function comparison(name: string, operator: BinaryOperator): Intrinsic {
  return elemental(name, [value("string_a", STRINGS), value("string_b", STRINGS)], {
    rewrite: ({ shape, span }, call) => ({ ...binary(operator, call.first, call.required("string_b")), shape, span }),
  });
}

function withTrimmedLength(result: IntrinsicCall, call: BoundCall): Expression {
  const type = constantOf(result)?.type ?? characterType(undefined, call.span);
  return { ...result, type };
}

function repeatedLength(call: BoundCall): number | undefined {
  const copies = within(call, "ncopies", 0);
  const length = lengthOf(call.first.type);
  return copies === undefined || length === undefined ? undefined : copies * length;
}

export const CHARACTER: readonly Intrinsic[] = [
  ...["char", "achar"].map((name) => elemental(name, [count("i"), KIND], FROM_CODE)),
  ...["ichar", "iachar"].map((name) => elemental(name, [value("c", STRINGS), KIND], TO_CODE)),
  ...["adjustl", "adjustr"].map((name) => elemental(name, [STRING])),
  ...["len_trim", "lnblnk"].map((name) => elemental(name, [STRING, KIND], { ...GIVES_INTEGER, generic: "len_trim" })),
  elemental("index", [STRING, value("substring", STRINGS), BACK, KIND], GIVES_INTEGER),
  ...["scan", "verify"].map((name) => elemental(name, [STRING, value("set", STRINGS), BACK, KIND], GIVES_INTEGER)),
  comparison("lge", ">="),
  comparison("lgt", ">"),
  comparison("lle", "<="),
  comparison("llt", "<"),
  inquiry("len", [STRING, KIND], { ...GIVES_INTEGER, rewrite: folded }),
  inquiry("new_line", [value("a", STRINGS)], { rewrite: ({ span }) => characterLiteral("\n", span) }),
  transformational("trim", [scalar("string", STRINGS)], { rewrite: withTrimmedLength }),
  transformational("repeat", [scalar("string", STRINGS), scalar("ncopies", INTEGERS, "count")], {
    type: (call) => characterType(repeatedLength(call), call.span),
  }),
];
