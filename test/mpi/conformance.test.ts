// One suite for every transport.
import { readdirSync, readFileSync } from "node:fs";
import { freemem } from "node:os";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { FOR_EVER, need, programOf, runOn, startOn, TRANSPORTS, testWith } from "../support/transports.ts";

const SMOOTH = readFileSync(new URL("smooth.hpf", import.meta.url));
/** From gfortran, for five steps. */
const SMOOTHED = { line: "   0  95   4  54  47 100  11 100  47  89  70   0\n", total: "617\n" };

const EXCHANGES = `
const { heap, rank, count, transport } = node;
const peers = Array.from({ length: count }, (_, peer) => peer).filter((peer) => peer !== rank);
const byteOf = (from, to, round, k) => (from * 31 + to * 17 + round * 7 + k + (k >> 8)) & 0xff;
let wrong = 0;
// The last size makes the heap grow, and is more than any transport buffers.
[1, 3, 8, 255, 4097, 65537, 1, 3000001].forEach((size, round) => {
  const place = (peer, bytes) => ({ peer, bytes, address: heap.allocate(bytes + 16) + 1 + ((round + peer) % 8) });
  const sends = peers.map((peer) => place(peer, size + rank));
  const receives = peers.map((peer) => place(peer, size + peer));
  for (const { peer, address, bytes } of sends) for (let k = 0; k < bytes; k++) heap.u8[address + k] = byteOf(rank, peer, round, k);
  transport.exchange(sends, receives);
  for (const { peer, address, bytes } of receives) {
    for (let k = 0; k < bytes; k++) if (heap.u8[address + k] !== byteOf(peer, rank, round, k)) wrong++;
    if (heap.u8[address - 1] !== 0 || heap.u8[address + bytes] !== 0) wrong++;
  }
});
const cell = { address: heap.allocate(4), bytes: 4 };
for (let k = 0; k < 200; k++) {
  heap.i32[cell.address / 4] = rank === 1 ? k : -1;
  if (rank === 1) transport.exchange([{ ...cell, peer: 2 }], []);
  if (rank === 2) transport.exchange([], [{ ...cell, peer: 1 }]);
  if (rank === 2 && heap.i32[cell.address / 4] !== k) wrong++;
}
// A long silence is no deadlock.
if (rank === 2) Atomics.wait(heap.i32, 0, 0, 900);
transport.exchange(rank === 2 ? [{ ...cell, peer: 0 }] : [], rank === 0 ? [{ ...cell, peer: 2 }] : []);
console.log("node " + rank + " of " + count + ": " + wrong + " wrong");`;

const HUGE = `
const bytes = 2 ** 31 + 5;
const address = node.heap.allocate(bytes);
const places = [0, 2 ** 30 - 1, 2 ** 30, 2 ** 31 - 1, 2 ** 31, bytes - 1];
const message = [{ peer: 1 - node.rank, address, bytes }];
if (node.rank === 1) places.forEach((place, n) => { node.heap.u8[address + place] = n + 1; });
node.transport.exchange(node.rank === 1 ? message : [], node.rank === 0 ? message : []);
if (node.rank === 0) console.log(places.map((place) => node.heap.u8[address + place]).join());`;

const messageOf = (peer, bytes) => `[{ peer: ${peer}, address: node.heap.allocate(${bytes}), bytes: ${bytes} }]`;
const send = (peer, bytes) => `node.transport.exchange(${messageOf(peer, bytes)}, []);`;
const receive = (peer, bytes = 8) => `node.transport.exchange([], ${messageOf(peer, bytes)});`;
/** A WebAssembly function that loads from address -1, which the engine learns of by a signal. */
const TRAP = `new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.of(${[
  "0,97,115,109,1,0,0,0,1,5,1,96,0,1,127,3,2,1,0,5,3,1,0,1",
  "7,5,1,1,102,0,0,10,9,1,7,0,65,127,40,2,0,11",
]}))).exports.f();`;

const errorsIn = (stderr) => stderr.match(/^.*error\[.*/gm);

describe.each(TRANSPORTS)("$name", (transport) => {
  const it = (name, body) => testWith(transport.tools, name, body);
  const run = (nodes, body) => runOn(transport, nodes, programOf(body));

  it("messages of any size and alignment arrive whole and in order, and STOP on one node gives the status", async () => {
    const { status, stdout, stderr } = await run(3, `${EXCHANGES}\nif (rank === 2) stop(7); ${receive(2)}`);
    expect([status, stderr]).toEqual([7, "STOP 7\n"]);
    expect(stdout.trim().split("\n").sort()).toEqual([0, 1, 2].map((rank) => `node ${rank} of 3: 0 wrong`));
  });

  it("a message past 2 GiB arrives", async (context) => {
    need(context, freemem() >= 5 * 2 ** 30, "5 GiB of free memory");
    expect(await run(2, HUGE)).toEqual({ status: 0, stdout: "1,2,3,4,5,6\n", stderr: "" });
  });

  it("a program has its input, files and arguments, and its messages are counted", async () => {
    const args = ["--stats", "stats.json", "--", "total"];
    const { child, finished, cwd } = startOn(transport, 3, { "smooth.hpf": SMOOTH }, { args });
    // More than a pipe holds, both before and after the number that it reads.
    child.stdin.end(`${"\n".repeat(200_000)}5${"\n".repeat(200_000)}`);
    expect(await finished).toEqual({ status: 0, stdout: SMOOTHED.line, stderr: "" });
    expect(readFileSync(join(cwd, "total"), "utf8")).toBe(SMOOTHED.total);
    expect(readdirSync(cwd).sort()).toEqual(["smooth.hpf", "stats.json", "total"]);
    const { statements } = JSON.parse(readFileSync(join(cwd, "stats.json"), "utf8"));
    const sentAt = (line) => statements.find((statement) => statement.line === line);
    // Five times, one element crosses each of two boundaries both ways.
    expect(sentAt(12)).toMatchObject({ messages: 20, elements: 20, bytes: 80 });
    // Of each block of four, two elements stay, and one goes to each other node.
    expect(sentAt(15)).toMatchObject({ messages: 6, elements: 6, bytes: 24 });
    // Up a tree of two edges, and down again.
    expect(sentAt(16)).toMatchObject({ messages: 4, elements: 4 });
  });

  it("an error on one node is the one message, after the output so far", async () => {
    const others = `if (node.rank === 1) ${send(2, 1e6)} else console.log("before"); ${receive(2)}`;
    const { status, stdout, stderr } = await run(3, `if (node.rank === 2) ${TRAP}\n${others}`);
    expect([status, stdout]).toEqual([2, "before\n"]);
    expect(stderr).toMatch(/^p\.ts:3:\d+: error\[run-time\]: access outside the node's memory/);
    expect(errorsIn(stderr)).toHaveLength(1);
  });

  it("an error ends nodes that never communicate again", async () => {
    const body = `if (node.rank > 0) missing();\nconsole.log("before"); ${FOR_EVER}`;
    const { finished, survivors } = startOn(transport, 3, { "p.ts": programOf(body) });
    const { status, stdout, stderr } = await finished;
    expect([status, stdout]).toEqual([2, "before\n"]);
    expect(errorsIn(stderr)).toEqual([expect.stringMatching(/^p\.ts:3:.*missing is not defined/)]);
    await expect.poll(survivors, { timeout: 20_000 }).toEqual([]);
  });

  it("a deadlock is reported once, with what each node waits for", async () => {
    const { status, stderr } = await run(3, `if (node.rank === 1) ${receive(2)}\nif (node.rank === 2) ${send(0, 1e6)}`);
    expect(status).toBe(2);
    expect(errorsIn(stderr)).toEqual([
      expect.stringMatching(
        /^p\.ts:3:.* deadlock: node 1 waits to receive from node 2; node 2 waits to send to node 0 \(which has finished\)$/,
      ),
    ]);
  });

  it("sizes that disagree are an error", async () => {
    const { status, stderr } = await run(2, `if (node.rank === 0) ${send(1, 16)} else ${receive(0, 12)}`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/out of step: node 1 expects 12 bytes from node 0, which sent (16|more)/);
  });

  it("Ctrl-C ends every node, and keeps the output", async () => {
    const body = `if (node.rank === 0) { console.log("begun"); for (;;); } ${receive(0)}`;
    const { child, printed, finished, survivors, cwd } = startOn(transport, 2, { "p.ts": programOf(body) });
    await printed("begun");
    child.kill("SIGINT");
    expect(await finished).toMatchObject({ status: 130, stdout: expect.stringMatching(/^begun\n/) });
    await expect.poll(survivors, { timeout: 20_000 }).toEqual([]);
    expect(readdirSync(cwd)).toEqual(["p.ts"]);
  });
});
