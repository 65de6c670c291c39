// INDEPENDENT loops that reach their data through procedures, other names, and parts of structures.
// Each case is run twice: valid, when it must print what gfortran prints, and with one change that breaks it.
import { compile, run } from "hpfc";
import { describe, expect, test } from "vitest";
import { typeErrors } from "../support/type-check.ts";
import { faultOf, numbersIn, program, runChecked } from "./support.ts";

const sourceOf = ({ declarations = "", before = "", loop, result, procedures = "" }, choice) =>
  `type pair
  integer :: x, v(2)
end type
integer, target :: a(9)
integer :: m(3, 9), r(9), k(9), w(2), i, n
type(pair) :: c(9)
${declarations}
!hpf$ distribute (block) :: a, c
!hpf$ distribute m(*, block)
a = [(i, i = 1, 9)]; r = a; k = 10 - a; m = spread(a, 1, 3); c = pair(1, [2, 3]); n = 0; w = 0
${before}
!hpf$ independent
do i = 2, 8
${loop}
end do
print *, ${result}
contains
${procedures}`.replace(/<(.*?)\|(.*?)>/, `$${choice}`);

const ELEMENT = `pure integer function element(x, j)
  integer, intent(in) :: x(0:), j
  element = x(j - 1)
end function`;

/** `<valid|broken>` is the change. Where several nodes find a conflict of their own, any may be the one to report. */
const CASES = {
  "a whole array that a function reads": {
    loop: "a(i) = 2*element(a, <i|i - 1>)",
    result: "a",
    procedures: ELEMENT,
    fault: /a\((\d)\) is stored by i = \1 .* and read by i = \d/,
  },
  "a reversed section": {
    loop: "m(1, i) = element(m(3:1:-1, i - 1), <1|3>)",
    result: "m(1, :)",
    procedures: ELEMENT,
    fault: /m\(1,(\d)\) is stored by i = \1 .* and read by i = \d/,
  },
  "an array that a transformational intrinsic reads": {
    loop: "m(1, i) = maxloc(m(<2|1>:, i - 1), 1)",
    result: "m(1, :)",
    fault: /m\(1,(\d)\) is stored by i = \1 .* and read by i = \d/,
  },
  "a section that is passed on, and stored into": {
    before: "<|k(8) = k(2)>",
    loop: "call outer(m(:, k(i)), i)",
    result: "m(3, :)",
    procedures: `pure subroutine outer(x, j)
  integer, intent(inout) :: x(-1:)
  integer, intent(in) :: j
  call inner(x(0:), j)
end subroutine
pure subroutine inner(y, j)
  integer, intent(out) :: y(2)
  integer, intent(in) :: j
  y = j
end subroutine`,
    fault: /m\(2,8\) is stored by i = 2 .* and stored by i = 8/,
  },
  "a replicated array that a subroutine fills": {
    loop: "call fill(r, i); a(i) = r(i)",
    result: "r, a",
    procedures: `pure subroutine fill(x, j)
  integer :: x(*), j
  intent(in) j
  intent(inout) x
  x(j) = 3*x(<j|j - 1>)
end subroutine`,
    fault: /r\((\d)\) is stored by i = \1 .* and read by i = \d/,
  },
  "a sequence that starts at an element": {
    declarations: "integer :: q(2, 9)",
    before: "q = 1",
    loop: "call stretch(q(2, k(i)), <1|3>, i)",
    result: "q",
    procedures: `subroutine stretch(x, length, j)
  integer :: length, x(length), j
  x(length) = j; x(1) = j
end subroutine`,
    fault: /q\(2,8\) is stored by i = 2 .* and stored by i = 3/,
  },
  "a scalar that a subroutine only sometimes defines": {
    loop: "call update(a(i/2), <mod(i, 2) == 0|.true.>)",
    result: "a",
    procedures: `subroutine update(x, wanted)
  integer :: x
  logical :: wanted
  if (wanted) x = 0
end subroutine`,
    fault: /a\(\d\) is stored by i = \d .* and stored by i = \d/,
  },
  "an array of the host": {
    loop: "a(i) = peek(i)",
    result: "a",
    procedures: "pure integer function peek(j)\n  integer, intent(in) :: j\n  peek = a(<j|j + 1>) + 1\nend function",
    fault: /a\((\d)\) is read by i = \d .* and stored by i = \1/,
  },
  "a scalar of the host": {
    loop: "a(i) = next(i)",
    result: "a",
    procedures: "integer function next(j)\n  integer :: j\n  n = <j|n> + 1\n  next = n\nend function",
    fault: /n is stored by i = \d .* and read by i = \d/,
  },
  "scratch space in COMMON, under two names": {
    declarations: "integer :: work(2)\ncommon /space/ work",
    before: "work = 0",
    loop: "call prepare(i); a(i) = work(2)",
    result: "a",
    procedures: `subroutine prepare(j)
  integer :: j, room(2)
  common /space/ room
  if (j .lt. <9|3>) room = j
end subroutine`,
    fault: /\(2\) is stored by i = \d .* and read by i = \d/,
  },
  "a pointer to a distributed section": {
    declarations: "integer, pointer :: p(:)",
    before: "p => a(9:1:-1)",
    loop: "a(i) = 2*p(<10|11> - i)",
    result: "a",
    fault: /a\(\d\) is stored by i = \d .* and, as p\(\d\), read by i = \d/,
  },
  "a pointer that each iteration moves": {
    declarations: "integer, pointer :: p(:)",
    loop: "p => a(i:i); p(1) = 0; r(i) = r(<i|i - 1>)",
    result: "a",
    fault: /r\((\d)\) is stored by i = \1 .* and read by i = \d/,
  },
  "EQUIVALENCE of two sizes": {
    declarations: "integer(8) :: long(9)\ninteger :: short(18)\nequivalence (long, short)",
    before: "long = 5",
    loop: "long(i) = short(2*i - <1|2>) + i",
    result: "long",
    fault: /long\(2\) is stored by i = 2 .* and, as short\(4\), read by i = 3/,
  },
  "components of a structure": {
    loop: "c(i)%x = c(i - 1)%<v(2)|x> + i",
    result: "c%x",
    fault: /c\(\d\)%x is stored by i = \d .* and read by i = \d/,
  },
  "a structure and its component": {
    loop: "call mark(c(i)); a(i) = c(i - 1)%v(<1|2>)",
    result: "c%v(2), a",
    procedures: "pure subroutine mark(s)\n  type(pair), intent(inout) :: s\n  s%v(2) = 7\nend subroutine",
    fault: /c\((\d)\)%v\(2\) is stored by i = \1 .* and read by i = \d/,
  },
  substrings: {
    declarations: "character(3) :: s(9)\n!hpf$ distribute s(cyclic)",
    before: "s = '123'",
    loop: "s(i)(:1) = s(i - 1)(<3|1>:)",
    result: "(s(i) // ' ', i = 1, 9)",
    fault: /s\(\d\)\(1:1\) is stored by i = \d .* and read by i = \d/,
  },
};

/** From gfortran. */
const OUTPUTS = {
  "a whole array that a function reads": "1 4 6 8 10 12 14 16 9",
  "a reversed section": "1 1 2 3 4 5 6 7 9",
  "an array that a transformational intrinsic reads": "1 1 1 1 1 1 1 1 9",
  "a section that is passed on, and stored into": "1 8 7 6 5 4 3 2 9",
  "a replicated array that a subroutine fills": "1 6 9 12 15 18 21 24 9 1 6 9 12 15 18 21 24 9",
  "a sequence that starts at an element": "1 1 1 8 1 7 1 6 1 5 1 4 1 3 1 2 1 1",
  "a scalar that a subroutine only sometimes defines": "0 0 0 0 5 6 7 8 9",
  "an array of the host": "1 3 4 5 6 7 8 9 9",
  "a scalar of the host": "1 3 4 5 6 7 8 9 9",
  "scratch space in COMMON, under two names": "1 2 3 4 5 6 7 8 9",
  "a pointer to a distributed section": "1 4 6 8 10 12 14 16 9",
  "a pointer that each iteration moves": "1 0 0 0 0 0 0 0 9",
  "EQUIVALENCE of two sizes": "5 7 8 9 10 11 12 13 5",
  "components of a structure": "1 5 6 7 8 9 10 11 1",
  "a structure and its component": "3 7 7 7 7 7 7 7 3 1 2 2 2 2 2 2 2 9",
  substrings: "123 323 323 323 323 323 323 323 123",
};

describe.each([1, 3])("on %i nodes", (nodes) => {
  test.each(Object.keys(CASES))("%s", async (name) => {
    const expected = OUTPUTS[name].split(" ").map(Number);
    const valid = sourceOf(CASES[name], 1);
    for (const result of [await runChecked(valid, nodes), await run(program(valid), { nodes })]) {
      expect(result.ok, JSON.stringify(result.diagnostics)).toBe(true);
      expect(numbersIn(result)).toEqual(expected);
    }
    const { message } = faultOf(await runChecked(sourceOf(CASES[name], 2), nodes));
    expect(message).toMatch(/^the iterations of an INDEPENDENT loop interfere: /);
    expect(message).toMatch(CASES[name].fault);
  });
});

test("two calls in one statement cannot be told apart, and raise no false alarm", async () => {
  const loop = { loop: "a(i) = element(a, i) + element(r, i - 1)", result: "a", procedures: ELEMENT };
  expect(numbersIn(await runChecked(sourceOf(loop, 1)))).toEqual([1, 3, 5, 7, 9, 11, 13, 15, 9]);
});

test("the copy that a function gets inside a FORALL raises none either", async () => {
  const loop = { loop: "forall (n = i:i) a(n) = 2*element(a, n)", result: "a", procedures: ELEMENT };
  expect(numbersIn(await runChecked(sourceOf(loop, 1)))).toEqual([1, 4, 6, 8, 10, 12, 14, 16, 9]);
});

test("the notes are strict TypeScript", async () => {
  const files = {};
  for (const name of ["a section that is passed on, and stored into", "a pointer to a distributed section"]) {
    const built = await compile(program(sourceOf(CASES[name], 1)), { checked: true });
    files[`${name.split(" ")[1]}.ts`] = built.program.typescript;
  }
  expect(await typeErrors(files)).toBe("");
});
