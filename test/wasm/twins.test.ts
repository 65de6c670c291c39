import { expect, test } from "vitest";
import { twinsOf } from "../../runtime/kernels/twins.ts";
import { Heap } from "../../runtime/memory/heap.ts";
import { emitWasm, emitWasmText, hasTwin, isVectorised } from "../../src/emit/wasm/index.ts";
import { binary, convert, DOUBLE, element, INTEGER, LOGICAL, REAL } from "../../src/semantics/build.ts";
import {
  assign,
  branch,
  intrinsic,
  kernelOf,
  loop,
  loopWhile,
  number,
  operandAt,
  twinOf,
  typeOf,
  use,
  variable,
} from "./kernels.ts";

const heap = new Heap();
const i = variable("i", INTEGER);
const [a, b] = ["a", "b"].map((name) => variable(name, DOUBLE));
const whole = (value) => number(INTEGER, value);
const upTo = (count) => [{ first: 1, step: 1, count }];

/** A kernel over `i` whose operands all move with it. */
function rowKernel(operands, body, rest = {}) {
  return kernelOf({
    indices: [i],
    operands: operands.map((variable) => ({ variable, movesWith: [0] })),
    body,
    ...rest,
  });
}

function arrayOf(type, values, strides = [1], bounds = []) {
  const operand = operandAt(heap, type, heap.allocate(16 * values.length), strides, bounds);
  operand.data.set(values, operand.offset);
  return operand;
}

const contentsOf = (operand, count) => [...operand.data.subarray(operand.offset, operand.offset + count)];

function reduction(type, update) {
  const [total, term] = [variable("total", type), variable("term", type)];
  const kernel = rowKernel([term], [assign(use(total), update(use(total), use(term)))], { accumulator: total });
  expect(isVectorised(kernel)).toBe(true);
  return (start, terms) => twinOf(kernel, heap)(upTo(terms.length), [arrayOf(type, terms)], start);
}

test("a REAL sum is taken in order, across slices too", () => {
  const terms = Array.from({ length: 200_003 }, (_, k) => Math.fround(1 / (k + 1)));
  const sum = reduction(REAL, (total, term) => binary("+", total, term));
  expect(sum(0, terms)).toBe(terms.reduce((total, term) => Math.fround(total + term), 0));
});

test("the first of two zeros is the maximum, and a NaN loses", () => {
  const maximum = reduction(DOUBLE, (total, term) => intrinsic("max", DOUBLE, total, term));
  expect(maximum(Number.NaN, [-1, Number.NaN, -1, -0, 0, -1, 0, 0])).toBe(-0);
  expect(maximum(-5, [-1, -1, -1, 0, -0, -1, -0, Number.NaN])).toBe(0);
});

test("LOGICAL and INTEGER(8) accumulators keep their JavaScript types", () => {
  const all = reduction(LOGICAL, (total, term) => binary("and", total, term));
  expect([all(true, [1, 1, 7, 1, 1]), all(true, [1, 0, 1, 1, 1]), all(false, [1, 1, 1, 1])]).toEqual([
    true,
    false,
    false,
  ]);
  const sum = reduction(typeOf("integer", 8), (total, term) => binary("+", total, term));
  expect(sum(2n ** 60n, [1n, 2n, 3n, 4n, 5n])).toBe(2n ** 60n + 15n);
});

test("every slice of an outer index sees its own index values and elements", () => {
  const [j, cell] = [variable("j", INTEGER), variable("cell", INTEGER)];
  const value = binary("+", use(i), binary("*", use(j), whole(1000)));
  const operands = [{ variable: cell, movesWith: [0, 1] }];
  const twin = twinOf(kernelOf({ indices: [i, j], operands, body: [assign(use(cell), value)] }), heap);
  const expected = Array.from({ length: 301 * 500 }, (_, k) => (k % 301) + 1 + (7 - 2 * Math.floor(k / 301)) * 1000);
  const cells = arrayOf(INTEGER, Array(expected.length).fill(0), [1, 301]);
  twin([...upTo(301), { first: 7, step: -2, count: 500 }], [cells]);
  expect(contentsOf(cells, expected.length).join()).toBe(expected.join());
});

test("a masked operand may lie outside the memory at either end", () => {
  const copyWhere = (mask) => twinOf(rowKernel([a, b], [branch(mask, [assign(use(a), use(b))])]), heap);
  const copyFirstTwo = copyWhere(binary("<=", use(i), whole(2)));
  const target = arrayOf(DOUBLE, Array(32).fill(-1));
  heap.f64.set([3, 4], heap.f64.length - 2);
  copyFirstTwo(upTo(32), [target, operandAt(heap, DOUBLE, heap.u8.length - 16, [1])]);
  expect(contentsOf(target, 4)).toEqual([3, 4, -1, -1]);

  heap.f64.set([8, 9], 0);
  copyWhere(binary(">", use(i), whole(30)))(upTo(32), [target, operandAt(heap, DOUBLE, -240, [1])]);
  expect(contentsOf(target, 32).slice(29)).toEqual([-1, 8, 9]);
  heap.f64.fill(0, 0, 2);
});

test("addresses above 2 GiB work, in memory that grew after the twin was made", () => {
  const large = new Heap();
  const twin = twinOf(rowKernel([a], [assign(use(a), convert(use(i), DOUBLE))]), large);
  large.allocate(2 ** 31 + 2 ** 20);
  const target = operandAt(large, DOUBLE, large.allocate(88), [1]);
  twin(upTo(11), [target]);
  expect(contentsOf(target, 11)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
});

test("an element that one iteration stores is seen through an operand that does not move", () => {
  const same = variable("same", DOUBLE);
  const body = [branch(binary("==", use(i), whole(3)), [assign(use(a), number(DOUBLE, 9))]), assign(use(b), use(same))];
  const kernel = rowKernel([a, b], body);
  const twin = twinOf({ ...kernel, operands: [...kernel.operands, { variable: same, movesWith: [] }] }, heap);
  const [first, second] = [arrayOf(DOUBLE, [1]), arrayOf(DOUBLE, [1])];
  twin([{ first: 3, step: 1, count: 1 }], [first, second, operandAt(heap, DOUBLE, first.offset * 8, [])]);
  expect(contentsOf(second, 1)).toEqual([9]);
});

test("a subscript is checked against its bounds, even empty or endless ones", () => {
  const table = variable("table", DOUBLE, 1);
  const operands = [
    { variable: a, movesWith: [0] },
    { variable: table, movesWith: [] },
  ];
  const twin = twinOf(
    kernelOf({ indices: [i], operands, body: [assign(use(a), element(use(table), [use(i)]))] }),
    heap,
  );
  const target = arrayOf(DOUBLE, [0, 0, 0, 0]);
  const gather = (lower, upper) => twin(upTo(4), [target, arrayOf(DOUBLE, [0, 1, 2, 3, 4], [1], [{ lower, upper }])]);
  expect(() => gather(0, 3)).toThrow("subscript 4 is outside the bounds 0:3");
  expect(() => gather(1, 0)).toThrow("subscript 1 is outside the bounds 1:0");
  gather(0, Infinity);
  expect(contentsOf(target, 4)).toEqual([1, 2, 3, 4]);
});

test("division by zero is an error only where it is evaluated", () => {
  const [n, divisor] = [variable("n", INTEGER), variable("divisor", INTEGER)];
  const quotient = binary("/", whole(12), use(divisor));
  const guarded = intrinsic("merge", INTEGER, quotient, whole(-1), binary("/=", use(n), whole(0)));
  const twin = twinOf(rowKernel([n], [assign(use(n), guarded)], { scalars: [divisor] }), heap);
  const zeros = arrayOf(INTEGER, Array(8).fill(0));
  twin(upTo(8), [zeros], 0);
  expect(contentsOf(zeros, 8)).toEqual(Array(8).fill(-1));
  expect(() => twin(upTo(8), [zeros], 0)).toThrow("integer division by zero");
});

test("a DO evaluates its controls once, and may end at the largest integer", () => {
  const [n, k, last] = ["n", "k", "last"].map((name) => variable(name, INTEGER));
  const body = [assign(use(last), whole(0)), assign(use(n), binary("+", use(n), whole(1)))];
  const statements = [assign(use(last), whole(2 ** 31 - 1)), loop(k, whole(2 ** 31 - 3), use(last), whole(1), body)];
  const counts = arrayOf(INTEGER, [0, 10]);
  twinOf(rowKernel([n], statements, { locals: [k, last] }), heap)(upTo(2), [counts]);
  expect(contentsOf(counts, 2)).toEqual([3, 13]);
});

test("a DO WHILE runs as often as each iteration needs", () => {
  const n = variable("n", INTEGER);
  const body = [loopWhile(binary("<", use(n), whole(100)), [assign(use(n), binary("*", use(n), whole(3)))])];
  const values = arrayOf(INTEGER, [1, 2, 50, 100, 4]);
  twinOf(rowKernel([n], body), heap)(upTo(5), [values]);
  expect(contentsOf(values, 5)).toEqual([243, 162, 150, 100, 108]);
});

test("a kernel that cannot be translated is left out of the module", () => {
  const text = variable("text", { category: "character", length: whole(3) });
  const copy = rowKernel([a, b], [assign(use(a), use(b))], { name: "constructor" });
  const sum = Array.from({ length: 5000 }, () => use(b)).reduce((left, right) => binary("+", left, right));
  const refused = [rowKernel([text], [assign(use(text), use(text))]), rowKernel([a, b], [assign(use(a), sum)])];
  expect([copy, ...refused].map(hasTwin)).toEqual([true, false, false]);
  expect(emitWasm(refused)).toBeUndefined();
  expect([...twinsOf(new WebAssembly.Module(emitWasm([...refused, copy])), heap).keys()]).toEqual(["constructor"]);
});

test("a module prints as text", async () => {
  const scale = variable("scale", DOUBLE);
  const body = [assign(use(a), binary("*", intrinsic("tan", DOUBLE, use(scale)), use(b)))];
  await expect(emitWasmText([rowKernel([a, b], body, { scalars: [scale] })])).toMatchFileSnapshot("scale.wat");
});

test("MOD and MODULO of reals are exact, near a multiple of the divisor and at the ends of the range too", () => {
  const divisors = [0.1, -3, 1, Math.PI, 2 - 2 ** -52, 1e-310, 5e-324, 1e300, 1.7e308, 0, Infinity, Number.NaN];
  const factors = [0, -0, 0.3, 1, -2, 7, 12345.678, 2 ** 26 - 1, -(2 ** 26), 2 ** 26 + 1, 1e18];
  const nudges = [1, 1 - 2 ** -53, 1 + 2 ** -52];
  const pairs = divisors.flatMap((p) =>
    factors.flatMap((k) =>
      nudges.flatMap((e) => [
        [k * p * e, p],
        [k * e, p],
      ]),
    ),
  );
  const modulo = (x, p) => (x % p === 0 ? (p < 0 ? -0 : 0) : x < 0 !== p < 0 ? (x % p) + p : x % p);
  for (const [name, expected] of [
    ["mod", (x, p) => x % p],
    ["modulo", modulo],
  ]) {
    const operands = [0, 1].map((n) =>
      arrayOf(
        DOUBLE,
        pairs.map((pair) => pair[n]),
      ),
    );
    twinOf(rowKernel([a, b], [assign(use(a), intrinsic(name, DOUBLE, use(a), use(b)))]), heap)(
      upTo(pairs.length),
      operands,
    );
    expect(contentsOf(operands[0], pairs.length)).toEqual(pairs.map(([x, p]) => expected(x, p)));
  }
});
