// Misuse on one node ends the whole run with one message, whatever the others are waiting for.
import { expect, test } from "vitest";
import { MPIS, THREADS, testWith } from "../support/transports.ts";
import { runText } from "./support.ts";

const programOf = (body) => `import * as hpf from "hpfc/spmd";
export default hpf.spmd((node) => {
  const world = hpf.worldOf(node), { rank } = world, ints = (length) => new Int32Array(length), add = (a, b) => a + b;
  const array = (type, size) => node.array(type, [hpf.blockRange(size, node.active.dim(0))]);
  const handlers = { request: ints(2), response: ints(1), handleRequest() {}, handleResponse() {} };
  ${body}
  world.barrier();
});
`;

/** Faults that no node could see by itself. */
const DISAGREEMENTS = [
  [
    "if (rank === 0) world.send(ints(5), 2, 7); if (rank === 2) world.receive(ints(4), 0, 7);",
    "receive on node 2: the buffer, Int32Array(4), is too small for Int32Array(5), which node 0 sent with tag 7",
  ],
  [
    "if (rank === 1) world.receive(ints(1), 2); if (rank === 2) world.send(ints(1), 1, 9);",
    "deadlock: node 0 waits to receive from node 1; node 1 waits to receive from node 2; node 2 waits to receive from node 0. Node 0 is in barrier",
  ],
  [
    "const both = [0, 1].map(() => world.window(array(hpf.REAL8, 8))); both[rank % 2].close();",
    "close on node 0: the nodes are out of step: they call it for different windows or counters",
  ],
  [
    "if (rank === 0) world.receive(ints(1), 2, 6); if (rank === 2) world.send(ints(1), 0, 5);",
    "Node 0 is in receive: it wants a message from rank 2 with tag 6, and has not received a message from rank 2 with tag 5",
  ],
  ["world.allReduce(ints(1), () => {});", "the function that combines two elements returns nothing"],
  [
    "if (rank === 0) world.send(new Float32Array(1), 1); if (rank === 1) world.receive(ints(1), 0);",
    "the buffer, Int32Array(1), is of the wrong type for Float32Array(1)",
  ],
  [
    "world.broadcast(ints(rank === 2 ? 3 : 2), 0);",
    "broadcast on node 2: it has Int32Array(3), but node 0 has Int32Array(2)",
  ],
  [
    "if (rank === 1) world.gather(ints(1), 0); else world.allReduce(ints(1), add);",
    "out of step: node 1 called gather",
  ],
  ["world.reduce(ints(1), add, rank === 1 ? 2 : 0);", "out of step: node 1 gave the root 2, not 0"],
  [
    "world.window(array(hpf.REAL8, rank === 1 ? 9 : 8));",
    "window on node 1: the array's type, shape or mapping differs",
  ],
  ["world.invocations({ ...handlers, response: ints(rank + 1) });", "differs from that on node 0"],
  ["const calls = world.invocations(handlers); if (rank > 0) calls.complete();", "deadlock: node 0 waits"],
];

/** Faults that node 0 catches, to go on to the next. */
const ARGUMENTS = [
  ["world.send(ints(1), 3)", "send on node 0: rank 3 is outside the group, whose ranks are 0 to 2"],
  ["alone.send(ints(1), 1)", "rank 1 is outside the group, whose ranks are 0 to 0"],
  ["world.send([1], 1)", "the data must be a typed array, not a plain array"],
  ["world.send(ints(1), 1, -1)", "the tag must be a whole number"],
  ["world.receive(ints(1), rank - 1)", "rank -1 is outside the group"],
  ["world.probe(1, -1)", "the tag must be a whole number"],
  ["world.send(ints(1), hpf.ANY_SOURCE)", 'rank "any source" is outside the group'],
  ["world.receive(ints(1))", "rank undefined is outside the group"],
  ["world.receive(ints(1), 0)", "it waits for a message that only itself could send"],
  ["alone.broadcast(ints(1), 4)", "broadcast on node 0: rank 4 is outside the group"],
  ["alone.allReduce(ints(1), 'sum')", "it needs a function that combines two elements"],
  ["alone.allToAll([])", "it needs one typed array for each of the 1 ranks, and got 0"],
  ["alone.split(0.5)", "must be whole numbers"],
  ["world.cartesian([2, 2])", "the shape (2,2) does not fit a group of 3"],
  ["world.cartesian([3]).neighbour(1, 1)", "no step 1 along dimension 1"],
  ["world.cartesian(3)", "the shape of cartesian must be a list, not 3"],
  ["world.cartesian([3], true)", "must be a list of 1 booleans at most, not true"],
  ["flags.free()", "an array cannot be freed until its windows are closed"],
  ["alone.invocations({ request: ints(1) })", "it needs the functions handleRequest and handleResponse"],
  ["calls.invoke(0, 'ab', 0)", 'a request must be like Int32Array(2), not "ab"'],
  ["window.get([8])", "subscript 0 of get must be a whole number from 0 to 7, not 8"],
  ["window.get([[2, 8]])", "leaves a range whose indices are 0 to 7"],
  ["window.get([1, 1])", "an array of rank 1 is given 2 subscripts"],
  ["window.put([':'], ints(7))", "a section of shape [8] needs Int32Array(8), not Int32Array(7)"],
  ["window.put([1], new Float64Array(1))", "needs Int32Array(1), not Float64Array(1)"],
  ["window.accumulate([1], ints(1))", "logical elements cannot be added"],
  ["closed.get([1])", "the window is closed"],
  ["counter.next(0.5)", "the amount must be a whole number"],
  ["calls.invoke(0, [1], 0)", "a request must be like Int32Array(2), not 1 elements"],
  ["calls.invoke(1, [1, 2], 0)", "invoke on node 0: rank 1 is outside the group"],
  ["calls.invoke(0, [1, 2], 0); calls.complete()", "complete on node 0: a handler cannot call it"],
  ["hpf.worldOf()", "the argument of worldOf must be the node"],
];

async function expectOneError(transport, [body, words]) {
  const { status, stderr } = await runText(transport, 3, programOf(body));
  expect(status).toBe(2);
  expect(stderr.match(/^.*error\[.*/gm), stderr).toEqual([expect.stringContaining(words)]);
  expect(stderr).toMatch(/^p\.ts:[67]:/);
}

test.each(DISAGREEMENTS)("%s", (...disagreement) => expectOneError(THREADS, disagreement));

// The first two end a run in the two ways there are, and the third would hang inside MPI. The MPIs take turns.
DISAGREEMENTS.slice(0, 3).forEach((disagreement, n) => {
  const mpi = MPIS[n % MPIS.length];
  testWith(mpi.tools, `${disagreement[0]} with ${mpi.name}`, () => expectOneError(mpi, disagreement));
});

test.each([
  ["world.broadcast(ints(1), rank);", /broadcast on node \d: .* gave the root/],
  ["if (rank === 0) world.broadcast(ints(1), 0); else world.gather(ints(1), 0);", /out of step: node \d called/],
])("a checked run finds %s, in which no node receives", async (body, words) => {
  const { status, stderr } = await runText(THREADS, 3, programOf(`${body} return;`), ["--checked"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(words);
});

test.each([
  ["if (rank === 1) world.startReceive(ints(1), 0, 4);", "its receive of a message from rank 0 with tag 4"],
  ["const calls = world.invocations(handlers); if (rank === 1) calls.invoke(0, [1, 2], 0);", "called complete()"],
])("%s is unfinished when the program ends", async (body, words) => {
  const { status, stderr } = await runText(THREADS, 3, programOf(body));
  expect(status).toBe(2);
  expect(stderr).toContain("the program ends on node 1, but");
  expect(stderr).toContain(words);
});

test("in a checked run, a node that has finished takes no part in a deadlock", async () => {
  const body = "if (rank === 2) world.receive(ints(1), 0); return;";
  const { stderr } = await runText(THREADS, 3, programOf(body), ["--checked"]);
  expect(stderr).toMatch(/^p\.ts:6:.*deadlock: node 2 waits to receive from node 0 \(which has finished\)\. Node 2/);
});

test("a long send that is still under way when its program ends is delivered", async () => {
  const body = `if (rank === 0) world.startSend(ints(1e6).fill(3), 1);
    if (rank === 1) { const buffer = ints(1e6); world.receive(buffer, 0); console.log(buffer.at(-1)); }
    return;`;
  expect(await runText(THREADS, 3, programOf(body))).toEqual({ status: 0, stdout: "3\n", stderr: "" });
});

test("wrong arguments are named", async () => {
  const body = `const alone = world.split(rank), flags = array(hpf.LOGICAL4, 8), counter = world.counter();
    const [window, closed] = [world.window(flags), world.window(flags)];
    const calls = alone.invocations({ ...handlers, handleResponse: () => calls.complete() });
    closed.close();
    if (rank > 0) return;
    ${ARGUMENTS.map(([call]) => `try { ${call}; } catch (error) { console.log(error.message); }`).join("\n")}
    return;`;
  const { stdout } = await runText(THREADS, 3, programOf(body));
  expect(stdout.trimEnd().split("\n")).toEqual(ARGUMENTS.map(([, words]) => expect.stringContaining(words)));
});
