// Loops that wait. The fixture "time-steps" has arrays large enough for that; in a scrambled run every loop waits.
import { readFileSync } from "node:fs";
import { compile, run } from "hpfc";
import { expect, test } from "vitest";

const fixture = (name) => readFileSync(new URL(`../../fixtures/hpf/${name}`, import.meta.url), "utf8");

/** For each source line, how its loops are run, and whether those that wait are finished before it. */
async function callsByLine(text, options = {}) {
  const { program } = await compile({ name: "steps.hpf", text }, options);
  const [body] = program.typescript.split("\n});\n");
  const calls = {};
  for (const [, line, code] of body.matchAll(/\/\/ (\d+) {2}(.*?)(?=\/\/ \d+ {2}|$)/gs)) {
    const found = code.match(/finishLoops|later|(?<=\.)run\b/g);
    if (found) calls[line] = found.join(" ");
  }
  return calls;
}

const stepsAround = (middle) => `real :: a(500, 500), b(500, 500)
!hpf$ distribute (*, block) :: a, b
do k = 1, 10
  b(:, 2:) = a(:, :499)
  ${middle}
  a = b
end do
print *, a(1, 1)
end`;

test("loops wait from one time step to the next, until an element is read", async () => {
  expect(await callsByLine(stepsAround("x = k + 1"))).toEqual({ 4: "later", 6: "later", 8: "finishLoops" });
});

test("a loop does not wait for code that touches an array, unless that is under a condition", async () => {
  expect(await callsByLine(stepsAround("b(k, 1) = 0"))).toMatchObject({ 4: "run", 6: "later" });
  expect(await callsByLine(stepsAround("if (k == 5) b(k, 1) = 0"))).toMatchObject({ 4: "later", 5: "finishLoops" });
});

test("the pass can be left out", async () => {
  expect(await callsByLine(stepsAround("x = k + 1"), { without: ["fuse"] })).toEqual({ 4: "run", 6: "run" });
});

test("waiting changes no message", async () => {
  const source = { name: "steps.hpf", text: fixture("time-steps.hpf") };
  const [fused, apart] = [await run(source, { nodes: 3 }), await run(source, { nodes: 3, without: ["fuse"] })];
  expect(fused.stdout).toBe(fixture("time-steps.out"));
  expect(fused.statements.length).toBeGreaterThan(5);
  expect(fused.statements).toEqual(apart.statements);
});

test.each([1, 2, 3, 4, 5, 6])("small arrays in strips give gfortran's output, scrambled by %i", async (scramble) => {
  const source = { name: "steps.hpf", text: fixture("time-steps.hpf").replace("m = 411, n = 1603", "m = 11, n = 43") };
  const { stdout } = await run(source, { nodes: 1 + (scramble % 3), scramble });
  expect(stdout.trim().split(/\s+/).map(Number)).toEqual([418, 1, 181508, 192947, 227437, 324, 238705, 19896, 229484]);
});

const printed = async (text) => (await run({ name: "calls.hpf", text }, { nodes: 1 })).stdout.match(/\d+/g).map(Number);

test("loops finish before an INTENT(OUT) dummy gets its default values", async () => {
  const text = `module m
  integer, parameter :: n = 400000
  type cell
    integer :: age = 7
  end type
contains
  subroutine grow(age, x)
    integer :: age(:), x(n)
    age = age + x
    x = x + age
  end subroutine
  subroutine restart(s, x)
    type(cell), intent(out) :: s(n)
    integer :: x(n)
    x = x + 1
  end subroutine
end module
program p
  use m
  type(cell), target :: s(n)
  integer, pointer :: ages(:)
  integer :: x(n), k
  x = 1
  ages => s%age
  do k = 1, 3
    call grow(ages, x)
    call restart(s, x)
  end do
  print *, x(1), x(n), s(5)%age
end`;
  expect(await printed(text)).toEqual([64, 64, 7]);
});

test("loops do not wait across a call that passes an array for a scalar, or a scalar for an array", async () => {
  const text = `subroutine add(x, y, m)
  integer :: m, x(m), y(m)
  x = x + y
end
subroutine addfirst(first, y, m)
  integer :: m, first, y(m)
  y = y + first
end
program p
  integer, parameter :: n = 400000
  integer :: x(n), y(n), k, s, t
  x = 1; y = 2; s = 0; t = 0
  do k = 1, 3
    x = x + y
    call addfirst(x, y, n)
  end do
  print *, x(1), y(1), y(n)
  do k = 1, 3
    y = y + 1
    call add(s, x, 1)
    t = t + s
  end do
  print *, t
end`;
  expect(await printed(text)).toEqual([21, 34, 34, 126]);
});

test("a scalar dummy that is an element of an array dummy sees what the loops before it have stored", async () => {
  const text = `integer :: b(400000)
b = 2
call scale(b(1), b, 400000)
print *, b(1), b(400000)
end
subroutine scale(s, x, n)
  integer :: s, x(n)
  x = x + 1
  s = 3 * s
  x = x + 1
end`;
  const { stdout } = await run({ name: "alias.f90", text }, { nodes: 1 });
  expect(stdout.trim().split(/\s+/)).toEqual(["10", "4"]);
});
