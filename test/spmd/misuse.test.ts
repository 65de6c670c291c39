// What each misuse of hpfc/spmd is answered with, and on which nodes.
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { THREADS, testWith } from "../support/transports.ts";
import { ON_MPICH, ON_THREADS, PROGRAMS, runIn } from "./support.ts";

const ALL = [0, 1, 2];
const rule = (name, how) => new RegExp(`^node \\d breaks ${name} \\(.*\\): .*${how}`);

/** On three nodes: who is told, and what. */
const ALWAYS = {
  "a whole distributed dimension": [ALL, rule("rule 1", "bind it with overallBlocks")],
  "a location of another range": [ALL, rule("rule 2", "another range")],
  "a location outside the subrange": [[0], rule("rule 2", "index 3, outside 0 to 2")],
  "a location between the elements": [ALL, rule("rule 2", "between the elements")],
  "a block shifted past the end": [[2], rule("rule 2", "index 12, outside 0 to 11")],
  "an element of another node": [[2], rule("rule 3", "the array lies on node 0")],
  "an element that only some active nodes hold": [[1, 2], rule("rule 3", "the array lies on node 0")],
  "a location that has escaped": [ALL, rule("rule 4", "a body that has ended")],
  "an array outside the active group": [[0], rule("rule 6", "sum lies on nodes 0, 1, 2, but .* is node 0")],
  "a schedule in another group": [[0], rule("rule 6", "scheduled on nodes 0, 1, 2")],
  "two loops along one dimension": [ALL, rule("the nesting rule", "already fixed")],
  "on a larger group": [[0], rule("the nesting rule", "on names nodes 0, 1, 2")],
  "two ranges along one dimension": [ALL, "over different dimensions of its group"],
  "a wrong shape": [ALL, "the source of remap has shape [5], but must have [12]"],
  "a wrong type": [ALL, "the source of remap is INTEGER4, but must be REAL8"],
  "a wrong size": [ALL, "has 5 elements, but must have 12"],
  "a wrong mask": [ALL, "the mask of sum is INTEGER4, but must be LOGICAL"],
  "a wrong target": [ALL, "the target of reduceAlong is REAL8, but must be INTEGER4"],
  "a wrong operation": [ALL, 'one of sum, product, maxval, minval, all, any, not "plus"'],
  "a wrong category": [ALL, "is LOGICAL4, but must be INTEGER or REAL or CHARACTER"],
  "real subscripts": [ALL, "subscript 0 of gather is REAL8, but must be INTEGER"],
  "no array": [ALL, "must be a distributed array, not a Float64Array"],
  "a misspelt option": [ALL, "shift has no option warp; it has wrap"],
  "too many amounts": [ALL, "a list of 1, one for each dimension, not [1, 1]"],
  "no ghost cells": [ALL, "has no ghost cells"],
  "cyclic ghost cells": [ALL, "a cyclic range cannot have ghost cells"],
  "an index past the end": [ALL, "from 0 to 11, not 12"],
  "a span past the end": [ALL, "the span [1, 12] leaves a range whose indices are 0 to 11"],
  "too many subscripts": [ALL, "an array of rank 1 is given 2 subscripts"],
  "a fractional subscript": [ALL, "from 0 to 11, not 1.5"],
  "a fraction in an integer": [ALL, "a value of INTEGER4 must be a whole number, not 0.5"],
  "a wide character": [ALL, 'must be a string of characters below 256, not "€"'],
  "a fractional length": [ALL, "the length of a CHARACTER type must be a whole number"],
  "half a complex number": [ALL, "a value of COMPLEX8 must be like { re, im }"],
  "a group for a dimension": [ALL, "such as grid.dim(0), not a group"],
  "a dimension past the last": [ALL, "from 0 to 0, not 1"],
  "too few blocks": [ALL, "a list of 3, one for each node"],
  "an asynchronous body": [ALL, "must be a plain function"],
  "a freed array": [ALL, "it has been freed"],
  "a section freed": [ALL, "only a whole array"],
};

/** These reach only memory that the node has, so they pass unless checked. */
const CHECKED = {
  "a number in a distributed dimension": [ALL, rule("rule 1", "bind it with at or overall")],
  "a shift past the ghost cells": [[0], rule("rule 2", "shifted by 2, past ghost cells of \\[1,1\\]")],
  "an element that only some active nodes hold": [ALL, rule("rule 3", "on node 0")],
  "one copy updated": [ALL, rule("rule 5", "the element is on nodes 0, 1, 2")],
};

test.each([
  [[], ALWAYS],
  [["--checked"], { ...ALWAYS, ...CHECKED }],
])("each misuse is named, with the flags %j", async (flags, expected) => {
  const { stdout, stderr } = await runIn(PROGRAMS, { transport: THREADS, nodes: 3 }, "misuse.ts", ...flags);
  expect(stderr).toBe("");
  const lines = stdout.trimEnd().split("\n");
  const told = lines.map((line) => JSON.parse(line));
  expect(new Set(told.map(([name]) => name))).toEqual(new Set(Object.keys(expected)));
  for (const [name, [nodes, words]] of Object.entries(expected)) {
    const answers = told.filter(([misuse]) => misuse === name);
    expect(answers.map(([, node]) => node).sort(), name).toEqual(nodes);
    for (const [, node, message] of answers) {
      expect(message, name).toMatch(words);
      if (words instanceof RegExp) expect(message).toContain(`node ${node} breaks`);
    }
  }
});

const programWith = (line) => `import * as hpf from "hpfc/spmd";
export default hpf.spmd((node) => {
  const x = hpf.blockRange(9, node.active.dim(0));
  const [a, b] = [hpf.INTEGER4, hpf.INTEGER4].map((type) => node.array(type, [x]));
  ${line}
  node.print(hpf.sum(a));
});
`;

const ENDINGS = [
  [
    "hpf.at(x, 8, (i) => b.set(i, 9)); hpf.gather(a, a, [b]);",
    [],
    /^p\.ts:5:\d+: .*on node 2, subscript 0 of gather has the value 9/,
  ],
  [
    "if (node.rank === 1) hpf.maxval(a);",
    ["--checked"],
    /^p\.ts:5:\d+: .*node 1 breaks the agreement rule .*calls maxval, but node 0 calls sum/,
  ],
  [
    "hpf.shift(a, b, node.rank === 2 ? 1 : -1);",
    ["--checked"],
    /^p\.ts:5:\d+: .*node 2 breaks the agreement rule .*other arguments/,
  ],
  ["if (node.rank === 1) return;", [], /^p\.ts:6:\d+: .*deadlock: .*node 1 \(which has finished\)/],
];

for (const setting of [ON_THREADS[1], ON_MPICH]) {
  // The first two do nothing under MPI that the last two do not.
  for (const [line, flags, message] of setting === ON_MPICH ? ENDINGS.slice(2) : ENDINGS) {
    testWith(setting.transport.tools, `${line} ends the run ${setting.where}, with one message`, async () => {
      const cwd = scratchFolder({ "p.ts": programWith(line) });
      const { status, stdout, stderr } = await runIn(cwd, setting, "p.ts", ...flags);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      expect(stderr).toMatch(message);
      expect(stderr.match(/error\[/g)).toHaveLength(1);
    });
  }
}
