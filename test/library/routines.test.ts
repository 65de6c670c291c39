// The library with its WebAssembly routines, on arrays that are large enough for whole tiles and for remainders.
import { expect, test } from "vitest";
import { RandomSequence } from "../../runtime/fortran/numeric/index.ts";
import { compile } from "../../src/compile.ts";
import { emitWasm } from "../../src/emit/wasm/index.ts";
import { routinesOf } from "../../src/emit/wasm/routines/index.ts";
import * as model from "../support/mappings.ts";
import { arrayOf, at, checkCall, elementsOf, forAllCalls, linesOf, run } from "./cases.ts";

const { sizeOf, upTo } = model;
const TYPES = { INTEGER4: "i32", REAL4: "f32", REAL8: "f64" };
const ROUND = { INTEGER4: (x) => x | 0, REAL4: Math.fround, REAL8: Number };

const wasmFor = (name, element) => new WebAssembly.Module(emitWasm([], { routines: routinesOf(name, element) }));
const drawShape = (draw) => draw.oneOf([draw(0, 90)], [draw(1, 40), draw(1, 20)], [draw(1, 19), draw(1, 10), 2]);
const without = (shape, dim) => (dim === undefined ? [] : shape.toSpliced(dim - 1, 1));

/** Values whose sums depend on the order of their terms. */
function uneven(type, shape) {
  const values = upTo(sizeOf(shape)).map((k) => ROUND[type](1000 * Math.sin(k + 1)));
  return arrayOf(type, shape, values);
}

test.each(Object.keys(TYPES))("MATMUL of %s rounds as the triple loop does, whatever tiles cover it", async (type) => {
  const [round, wasm] = [ROUND[type], wasmFor("matmul", TYPES[type])];
  const sizes = [
    [83, 261, 7],
    [37, 19, 1],
    [1, 19, 9],
    [16, 1, 4],
    [3, 3, 3],
    [9, 0, 5],
  ];
  for (const [m, terms, n] of sizes) {
    const [a, b] = [uneven(type, [m, terms]), uneven(type, [terms, n])];
    const values = elementsOf([m, n]).map(([i, j]) =>
      upTo(terms).reduce((sum, k) => round(sum + round(at(a, [i, k]) * at(b, [k, j]))), 0),
    );
    await checkCall(1, { name: "matmul", type, actuals: [a, b], shape: [m, n], values, wasm });
  }
});

test("MATMUL under any mapping", () =>
  forAllCalls(25, (draw) => {
    const type = draw.oneOf(...Object.keys(TYPES));
    const [m, terms, n] = [draw(1, 40), draw(1, 20), draw(1, 20)];
    const [rows, columns] = draw.oneOf([[m], [n]], [[m], [n]], [[], [n]], [[m], []]);
    const [a, b] = [draw.array(type, [...rows, terms]), draw.array(type, [terms, ...columns])];
    const shape = [...rows, ...columns];
    const term = (ij, k) => at(a, [...ij.slice(0, rows.length), k]) * at(b, [k, ...ij.slice(rows.length)]);
    const values = elementsOf(shape).map((ij) => upTo(terms).reduce((sum, k) => sum + term(ij, k), 0));
    return { name: "matmul", type, actuals: [a, b], shape, values, wasm: wasmFor("matmul", TYPES[type]) };
  }));

test.each(Object.keys(TYPES))("SUM of %s adds each line in order", async (type) => {
  const [shape, wasm] = [[23, 19, 3], wasmFor("sum", TYPES[type])];
  const array = uneven(type, shape);
  for (const dim of [1, 2, 3]) {
    const values = linesOf(shape, dim).map((line) => line.reduce((sum, each) => ROUND[type](sum + at(array, each)), 0));
    await checkCall(1, { name: "sum", type, actuals: [array, dim], shape: without(shape, dim), values, wasm });
  }
});

test("SUM and COUNT under any mapping", () =>
  forAllCalls(30, (draw) => {
    const shape = drawShape(draw);
    const [name, dim] = [draw.oneOf("sum", "count"), draw.dim(shape)];
    const type = name === "sum" ? draw.oneOf(...Object.keys(TYPES)) : "INTEGER4";
    const array = name === "sum" ? draw.array(type, shape) : draw.truths(shape);
    const values = linesOf(shape, dim).map((line) => line.reduce((sum, each) => sum + at(array, each), 0));
    return { name, type, actuals: [array, dim], shape: without(shape, dim), values, wasm: wasmFor(name, TYPES[type]) };
  }));

test("PACK and UNPACK under any mapping", () =>
  forAllCalls(40, (draw) => {
    const [name, type, shape] = [draw.oneOf("pack", "unpack"), draw.oneOf(...Object.keys(TYPES)), drawShape(draw)];
    const [array, mask, wasm] = [draw.array(type, shape, 0, 99), draw.truths(shape), wasmFor(name, TYPES[type])];
    const packed = array.values.filter((_, k) => mask.values[k]);
    if (name === "pack") return { name, type, actuals: [array, mask], shape: [packed.length], values: packed, wasm };
    const vector = draw.array(type, [packed.length + draw(0, 2)], 100, 199);
    const rest = [...vector.values];
    const values = array.values.map((value, k) => (mask.values[k] ? rest.shift() : value));
    return { name, type, actuals: [vector, mask, array], shape, values, wasm };
  }));

const ODD_REALS = [Number.NaN, -Infinity, Infinity, 0, -0, 1, -1, 2];
const ODD_INTEGERS = [-(2 ** 31), 2 ** 31 - 1, 0, 1, -1];

test("extrema and their places, among ties, zeros of both signs, infinities and NaNs", () =>
  forAllCalls(100, (draw) => {
    const [name, type] = [draw.oneOf("maxval", "minval", "maxloc", "minloc"), draw.oneOf(...Object.keys(TYPES))];
    const [shape, isPlace] = [drawShape(draw).map((extent) => extent + 1), name.endsWith("loc")];
    const pool = draw.shuffled(type === "INTEGER4" ? ODD_INTEGERS : ODD_REALS).slice(0, draw(1, 5));
    const drawn = draw.array(type, shape, 0, pool.length - 1);
    const array = { ...drawn, values: drawn.values.map((k) => pool[k]) };
    const [dim, mask, back] = [draw.dim(shape), isPlace ? draw.mask(shape) : undefined, isPlace && draw.oneIn(3)];
    const chosen = linesOf(shape, dim).map((line) => {
      const selected = line.filter((each) => at(mask ?? true, each));
      const numbers = selected.map((each) => at(array, each)).filter((value) => !Number.isNaN(value));
      const extreme = Math[name.slice(0, 3)](...numbers);
      return selected.filter((each) => at(array, each) === extreme).at(back ? -1 : 0) ?? selected[0];
    });
    const wasm = wasmFor(name, TYPES[type]);
    const call = { name, actuals: [array, dim, mask, back], shape: without(shape, dim), wasm };
    if (!isPlace) return { ...call, type, values: chosen.map((each) => at(array, each)) };
    const places = chosen.map((each) => each?.map((k) => k + 1) ?? shape.map(() => 0));
    if (dim === undefined) return { ...call, type: "INTEGER4", shape: [shape.length], values: places[0] };
    return { ...call, type: "INTEGER4", values: places.map((each) => each[dim - 1]) };
  }));

test("RANDOM_NUMBER gives the serial sequence under any mapping, also past 2 ** 32 values", () =>
  model.forAllDraws(40, async (draw) => {
    const [nodes, kind, skipped] = [draw(1, 4), draw.oneOf(4, 8), draw.oneOf(0, 2 ** 32 - draw(0, 60))];
    const harvest = model.drawArray(draw, nodes, `REAL${kind}`, model.drawBounds(draw, drawShape(draw)));
    const sequence = new RandomSequence();
    sequence.advance(skipped);
    const seed = model.drawArray(draw, nodes, "INTEGER4", [[0, sequence.seedSize]]);
    const expected = draw.list(2, () => harvest.values.map(() => sequence.next(kind)));
    const wasm = wasmFor("random_number", `f${8 * kind}`);
    const outcomes = await run(nodes, "random", { harvest, seed, wasm, skipped });
    expect(upTo(2).map((k) => model.joined(outcomes.map(({ value }) => value[k])))).toEqual(expected);
  }));

test("a program carries the routines that it can use, and no others", () => {
  const source = "real :: a(99,99)\ncall random_number(a)\nprint *, maxloc(dble(a))\nend\n";
  const { output } = compile([{ name: "p.f90", bytes: new TextEncoder().encode(source) }], {});
  const names = WebAssembly.Module.exports(new WebAssembly.Module(output.wasm)).map(({ name }) => name);
  expect(names.filter((name) => /^library\.(?!clear|copy)/.test(name))).toEqual([
    "library.random.f32",
    "library.maxloc.f64",
  ]);
});
