// The host, driven by node programs that no compiler wrote.
import { describe, expect, test } from "vitest";
import { HPFC, hpfc, scratchFolder, start, startHpfc } from "../support/cli.ts";
import { programOf, withoutNotes } from "../support/transports.ts";

const folderWith = (body) => scratchFolder({ "p.ts": programOf(body) });

async function run(body, nodes = 1) {
  const result = await hpfc(["run", "p.ts", "-n", String(nodes)], { cwd: folderWith(body) });
  return { ...result, stderr: withoutNotes(result.stderr) };
}

test("every node runs the program", async () => {
  expect(await run(`const word: string = "here"; console.log(word);`, 5)).toEqual({
    status: 0,
    stdout: "here\n".repeat(5),
    stderr: "",
  });
});

test("output far larger than the buffer arrives whole", async () => {
  const { stdout } = await run(`for (let i = 0; i < 100000; i++) console.log(i + ""); console.log("x".repeat(1e6));`);
  expect(stdout === `${Array.from({ length: 100_000 }, (_, i) => `${i}\n`).join("")}${"x".repeat(1e6)}\n`).toBe(true);
});

test("deep recursion has room", async () => {
  const body = "const depth = (n: number): number => (n === 0 ? 0 : 1 + depth(n - 1)); console.log(depth(500000));";
  expect(await run(body)).toEqual({ status: 0, stdout: "500000\n", stderr: "" });
});

describe("a failure gives one message in plain words, after the output", () => {
  // A module whose one function divides 1 by 0.
  const trap = "0,97,115,109,1,0,0,0,1,4,1,96,0,0,3,2,1,0,7,5,1,1,102,0,0,10,10,1,8,0,65,1,65,0,109,26,11";
  test.each([
    ["const f = (): number => f() + 1; f();", "stack overflow"],
    ["1n / 0n;", "integer division by zero"],
    [`new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.of(${trap}))).exports.f();`, "integer division by"],
    ["new Float64Array(new ArrayBuffer(8), 0, 2);", "access outside the node's memory"],
    ["missing();", "the node program failed: missing is not defined"],
  ])("%s", async (fault, words) => {
    const { status, stdout, stderr } = await run(`console.log("before");\n${fault}`, 2);
    expect(status).toBe(2);
    expect(stdout).toContain("before\n");
    expect(stderr).toMatch(new RegExp(`^p\\.ts:4:\\d+: error\\[run-time\\]: ${words}`));
    expect(stderr.match(/error\[/g)).toHaveLength(1);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("when one node leaves the others", () => {
  const receive = (peer) =>
    `node.transport.exchange([], [{ peer: ${peer}, address: node.heap.allocate(8), bytes: 8 }]);`;
  const failure = "if (node.rank === 2) missing();";

  test("by failing, node 0 catches up, and the failure is the one message", async () => {
    const body = `${failure}\nfor (let i = 0; i < 1e7; i++);\nif (node.rank === 0) console.log("before");\n${receive(2)}`;
    const { status, stdout, stderr } = await run(body, 3);
    expect([status, stdout]).toEqual([2, "before\n"]);
    expect(stderr.match(/^.*error\[.*/gm)).toEqual([expect.stringMatching(/^p\.ts:3:.*missing is not defined/)]);
  });

  test("by failing, nodes in a tight loop are ended", async () => {
    expect((await run(`${failure} for (;;);`, 3)).status).toBe(2);
  });

  test("by stopping, its status is the run's", async () => {
    const result = await run(`if (node.rank === 2) stop(7); ${receive(2)}`, 3);
    expect(result).toEqual({ status: 7, stdout: "", stderr: "STOP 7\n" });
  });

  test("by finishing, they are in a deadlock", async () => {
    const { status, stderr } = await run(`if (node.rank === 1) ${receive(0)}`, 2);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^p\.ts:3:.*deadlock: node 1 waits to receive from node 0 \(which has finished\)/);
  });
});

test("a column is the TypeScript's, not that of the code without types", async () => {
  expect((await run("const x: readonly number[] = missing;")).stderr).toMatch(/^p\.ts:3:30: /);
});

test.each([
  ["let = = 1;", 1, /^p\.ts:1:\d+: error\[node-program-syntax\]/],
  ["export default 1;", 2, /this is not a node program/],
  [`import fs from "node:fs";\nfs.readFileSync("x");`, 2, /can import only "hpfc\/runtime".*, not "node:fs"/],
])("%s is refused", async (text, status, message) => {
  const result = await hpfc(["run", "p.ts"], { cwd: scratchFolder({ "p.ts": text }) });
  expect(result.status).toBe(status);
  expect(withoutNotes(result.stderr)).toMatch(message);
});

describe.skipIf(process.platform === "win32")("with signals and a shell", () => {
  const inShell = (script, body) =>
    start("sh", ["-c", script, "sh", process.execPath, HPFC, "run", "p.ts"], { cwd: folderWith(body) }).finished;

  test("output appears during a tight loop, which Ctrl-C ends", async () => {
    const running = startHpfc(["run", "p.ts", "-n", "1"], { cwd: folderWith(`console.log("begun"); for (;;);`) });
    await running.printed("begun");
    running.child.kill("SIGINT");
    expect(await running.finished).toMatchObject({ status: 130, stdout: "begun\n" });
  });

  test("a closed pipe ends the run quietly", async () => {
    const running = startHpfc(["run", "p.ts", "-n", "1"], { cwd: folderWith(`for (;;) console.log("more");`) });
    await running.printed("more");
    running.child.stdout.destroy();
    const { status, stderr } = await running.finished;
    expect([status, withoutNotes(stderr)]).toEqual([141, ""]);
  });

  test("standard error keeps its place in the output", async () => {
    const body = `for (let i = 0; i < 200; i++) { console.log("out"); console.error("err"); }`;
    expect(withoutNotes((await inShell(`"$@" -n 1 2>&1`, body)).stdout)).toBe("out\nerr\n".repeat(200));
  });

  test.runIf(process.platform === "linux")("a small address space runs a few nodes and refuses many", async () => {
    const body = `console.log("ran");`;
    expect(await inShell(`ulimit -v 4000000; "$@" -n 2`, body)).toMatchObject({ status: 0, stdout: "ran\nran\n" });
    const refused = await inShell(`ulimit -v 4000000; "$@" -n 64`, body);
    expect(refused.status).toBe(1);
    expect(refused.stderr).toMatch(/^hpfc: error: cannot run on 64 nodes: the address space/);
  });
});
