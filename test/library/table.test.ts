import { expect, test } from "vitest";
import * as library from "../../runtime/library/index.ts";
import { typeName } from "../../src/semantics/build.ts";
import {
  checkIntrinsicFunction,
  checkIntrinsicSubroutine,
  findIntrinsic,
} from "../../src/semantics/intrinsics/index.ts";
import { HPF_LIBRARY } from "../../src/semantics/intrinsics/table/hpf-library.ts";
import { readActuals, span, variable } from "../intrinsics/expressions.ts";

const shaped = (name, type, ...shape) =>
  variable(
    name,
    type,
    shape.map((extent) => [1, extent]),
  );
const scope = [
  shaped("x", "real(4)", 5),
  shaped("i", "integer(4)", 5),
  shaped("long", "integer(8)", 5),
  shaped("m", "logical(4)", 5),
  shaped("short", "logical(4)", 4),
  shaped("b", "real(4)", 3),
  shaped("g", "real(4)", 2, 3),
  shaped("n", "integer(4)"),
];

function check(text) {
  const [, name, written] = text.match(/^(\w+)\((.*)\)$/);
  const [entry, actuals] = [HPF_LIBRARY.get(name), readActuals(written, scope)];
  if (entry.form === "subroutine") return checkIntrinsicSubroutine(entry, actuals, { span, text });
  return checkIntrinsicFunction(entry, actuals, span);
}

const outline = (part) => part?.variable?.name ?? part?.value ?? (part ? `int(${outline(part.operand)})` : "_");

test.each([
  ["sum_prefix(x, 1, m, m, .true.)", "REAL [5]: x 1 m m true"],
  ["maxval_suffix(g, exclusive=.true.)", "REAL [2,3]: g _ _ _ true"],
  ["count_prefix(m, segment=m)", "INTEGER [5]: m _ m _"],
  ["copy_suffix(x, 1, m)", "REAL [5]: x 1 m"],
  ["sum_scatter(x, b, i)", "REAL [3]: x b i _"],
  ["sum_scatter(x, b, long, m)", "REAL [3]: x b int(long) m"],
  ["copy_scatter(x, g, i, 2, mask=m)", "REAL [2,3]: x g i 2 m"],
  ["count_scatter(m, long, i)", "INTEGER(8) [5]: m long i"],
  ["grade_up(g)", "INTEGER [2,6]: g _"],
  ["grade_down(g, 2)", "INTEGER [2,3]: g 2"],
  ["sort_up(g)", "REAL [2,3]: g _"],
])("%s", (text, expected) => {
  const result = check(text);
  expect(`${typeName(result.type)} [${result.shape}]: ${result.arguments.map(outline).join(" ")}`).toBe(expected);
});

test("a mapping inquiry has its arguments in the order of its keywords", () => {
  const call = check("hpf_distribution(g, processors_shape=i, processors_rank=n)");
  expect(call.arguments.slice(0, 5).map(outline)).toEqual(["g", "_", "_", "n", "i"]);
});

test.each([
  ["sum_prefix(x, 2)", "DIM"],
  ["sum_prefix(x, segment=short)", "SEGMENT"],
  ["iall_prefix(x)", "ARRAY"],
  ["sum_scatter(x, i, i)", "BASE"],
  ["sum_scatter(x, g, i)", "INDX2"],
  ["sum_scatter(x, g, i, m)", "INDX2"],
  ["sum_scatter(x, b, i, i)", "INDX2"],
  ["sum_scatter(b, b, i)", "INDX1"],
  ["sum_scatter(x, b, i, mask=short)", "MASK"],
  ["any_scatter(m, m, i, m)", "INDX2"],
  ["hpf_alignment(g, lb=long)", "LB"],
])("%s is refused for its %s", (text, keyword) => expect(() => check(text)).toThrow(keyword));

test("the runtime has every procedure that only the module provides", () => {
  const own = [...HPF_LIBRARY.keys()].filter((name) => !findIntrinsic(name));
  expect(own).toHaveLength(24 + 12 + 4 + 5);
  const camelCased = own.map((name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()));
  expect(Object.keys(library)).toEqual(expect.arrayContaining(camelCased));
});
