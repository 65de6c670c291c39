// MAXLOC and MINLOC of a mapped vector, whose nodes each meet their elements out of order.
import { expect, test } from "vitest";
import { failure, ran } from "../directives/support.ts";

const program = (search) => `real a(20)
!hpf$ distribute a(cyclic(2))
n = command_argument_count(); a = 1; a(:6) = -1
print *, ${search}
end`;

test("a search of a section that leaves its array is an error", async () => {
  const text = expect.stringContaining("subscript 0 is outside the bounds 1:20");
  expect(await failure(program("maxloc(abs(a(n:20)))"), 3)).toMatchObject({ line: 4, text });
});

test.each([
  ["a tie goes to the first", "maxloc(abs(a(2:)))", 1],
  ["so does a vector of NaNs", "minloc(sqrt(a(2:) - 2))", 1],
  ["a number beats the NaNs before it", "maxloc(sqrt(a))", 7],
  ["nothing is found in an empty section", "maxloc(a(5:n))", 0],
])("%s", async (_, search, place) => {
  expect((await ran(program(search), 3)).lines).toEqual([`${place}`]);
});
