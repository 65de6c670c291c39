// No pass changes a result.
import { readFileSync } from "node:fs";
import { compile, run } from "hpfc";
import { expect, test } from "vitest";

const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), "utf8");

test.each([
  ["inline", "fortran/line-reductions"],
  ["unroll", "hpf/sliding-windows"],
  ["unroll", "hpf/small-private-arrays"],
  ["contract", "hpf/statements-in-place"],
  ["reshape", "hpf/rescued-loops"],
  ["reshape", "hpf/coloured-sweeps"],
  ["reshape", "hpf/boundary-tests"],
  ["reshape", "hpf/flat-grids"],
  ["borrow", "hpf/borrowed-arrays"],
  ["borrow", "hpf/interpolation"],
  ["reorder", "hpf/reordered-loops"],
  ["fuse", "hpf/fused-statements"],
  ["nests", "hpf/column-loops"],
  ["direct", "hpf/wide-cyclic-blocks"],
  ["simd", "hpf/column-loops"],
  ["hoist", "hpf/time-steps"],
])("without %s, %s is compiled otherwise and prints the same", async (pass, name) => {
  const source = { name: "program.hpf", text: fixture(`${name}.hpf`) };
  const [whole, reduced] = [await compile(source), await compile(source, { without: [pass] })];
  expect(
    Buffer.from(reduced.program.wasm).equals(whole.program.wasm) &&
      reduced.program.typescript === whole.program.typescript,
  ).toBe(false);
  const { stdout } = await run(source, { nodes: 3, without: [pass], reductions: "ordered" });
  expect(stdout).toBe(fixture(`${name}.out`));
});

test("the row of a sparse matrix is no window, so its loop is not written out", async () => {
  const text = `
    real :: x(900), y(900), values(7, 900)
    integer :: columns(7, 900)
    !hpf$ distribute (block) :: x, y
    !hpf$ distribute (*, block) :: values, columns
    forall (i = 1:900) y(i) = sum(values(:, i) * x(columns(:, i)))
    end`;
  const [whole, reduced] = await Promise.all(
    [[], ["unroll"]].map((without) => compile({ name: "sparse.f90", text }, { without })),
  );
  expect(whole.program.typescript).toContain("gatherSchedule");
  expect(whole.program.typescript).toBe(reduced.program.typescript);
});
