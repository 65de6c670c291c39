// Running the program on a node's thread, whatever the transport, with streams that the main thread serves.
import { format } from "node:util";
import type { Descriptor } from "../dad/descriptor.ts";
import type { IoHost } from "../fortran/io/host.ts";
import { executeNode } from "../loader/execute.ts";
import type { Heap } from "../memory/heap.ts";
import type { StatementTraffic } from "../node.ts";
import { Recorder } from "../tracing/recorder.ts";
import { recordedTransport } from "../tracing/transport.ts";
import { Watcher } from "../tracing/watch.ts";
import type { Transport } from "../transport/transport.ts";
import { shareOf } from "../variables/shares.ts";
import { cacheBytes } from "./cache.ts";
import type { Ending } from "./endings.ts";
import { fileSystemAt, nodeFileSystem } from "./files.ts";
import { awaitInput } from "./input-channel.ts";
import { OutputWriter, type StreamName } from "./output-channel.ts";
import type { NodeReport, NodeWork } from "./protocol.ts";
import { notingWrites, throttled } from "./signs-of-life.ts";

type Report = (message: NodeReport) => void;

export function doWork(work: NodeWork, heap: Heap, transport: Transport, report: Report): Ending {
  // Enough to get out of the runtime and into the node program, whose frames lead to the Fortran line.
  Error.stackTraceLimit = 64;
  const ioHost = transport.rank === 0 ? createIoHost(work, report) : undefined;
  const wasm = heap.memory && work.wasm;
  const traffic: StatementTraffic[] = [];
  redirectConsole(ioHost, report);
  const { script, imports, commandLine, checked, ordered } = work;
  const handedBack = new Map<string, () => Descriptor>();
  const environment = { heap, transport, ioHost, wasm, commandLine, checked, ordered, traffic, handedBack };
  const recorder = recorderFor(work, transport);
  const watching = recorder && { transport: recordedTransport(transport, recorder), watcher: new Watcher(recorder) };
  const outcome = executeNode(script, { ...environment, cacheBytes: cacheBytes(), ...watching }, imports);
  const recording = recorder?.finish();
  const arrays = outcome.kind === "failed" ? [] : [...handedBack];
  return { outcome, traffic, recording, shares: arrays.flatMap(([name, array]) => shareOf(name, array()) ?? []) };
}

function recorderFor({ mostEvents }: NodeWork, { rank, count }: Transport): Recorder | undefined {
  return mostEvents === undefined ? undefined : new Recorder(rank, Math.floor(mostEvents / count));
}

function createIoHost(work: NodeWork, report: Report): IoHost {
  const noteWriting = throttled(() => report({ kind: "writing" }));
  const writer = new OutputWriter(work.output, () => {
    noteWriting();
    report({ kind: "flush" });
  });
  const writerTo = (stream: StreamName) => (bytes: Uint8Array) => {
    noteWriting();
    writer.write(stream, bytes);
  };
  return {
    noteWriting,
    writeOutput: writerTo("output"),
    writeError: writerTo("error"),
    readInput: (buffer) => awaitInput(work.input, buffer, (bytes) => report({ kind: "read", bytes })),
    files: notingWrites(work.directory === undefined ? nodeFileSystem : fileSystemAt(work.directory), noteWriting),
  };
}

/** For node programs that people edit. A worker's own console needs an event loop, which a node never reaches. */
function redirectConsole(ioHost: IoHost | undefined, report: Report): void {
  const printer =
    (stream: StreamName) =>
    (...values: unknown[]): void => {
      const text = `${format(...values)}\n`;
      if (ioHost) ioHost[stream === "output" ? "writeOutput" : "writeError"](Buffer.from(text));
      else report({ kind: "log", stream, text });
    };
  Object.assign(console, { log: printer("output"), warn: printer("error"), error: printer("error") });
}
