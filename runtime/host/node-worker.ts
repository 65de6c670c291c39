// The thread of one node. It runs one job after another, each with a fresh heap.
import { parentPort } from "node:worker_threads";
import { Heap } from "../memory/heap.ts";
import { ThreadTransport } from "../transport/threads/index.ts";
import { doWork } from "./node-work.ts";
import { type NodeJob, type NodeReport, READY } from "./protocol.ts";

parentPort?.on("message", runJob);
parentPort?.postMessage(READY);
// Node loads its clock on first use, and now there is time for that.
performance.now();

function runJob(job: NodeJob): void {
  report({ kind: "started" });
  const heap = new Heap(job.network.heaps?.[job.rank]);
  const transport = new ThreadTransport(job.network, job.rank, heap);
  const ending = doWork(job, heap, transport, report);
  transport.leave(ending.outcome.kind === "finished");
  report({ kind: "ended", ...ending, heapBytes: heap.u8.length });
}

function report(message: NodeReport): void {
  parentPort?.postMessage(message);
}
