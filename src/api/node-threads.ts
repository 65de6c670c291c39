// The threads that nodes run on. The command has this in a bundle of its own, which it loads before the compiler.
import { placementIn } from "../../runtime/host/mpi/placement.ts";
import { ThreadPool } from "../../runtime/host/thread-pool.ts";

/** One for the process, since a thread takes longer to start than a small program to run. */
export const pool = new ThreadPool(new URL("node-worker.cjs", import.meta.url));

/** Starts a first thread if the command looks as if it will need one. A wrong guess costs only time. */
export function startThreadFor(commandLine: readonly string[]): void {
  const mayUseMpi = commandLine.some((word) => word.startsWith("--transport")) || placementIn(process.env);
  if (commandLine[0] === "run" && !mayUseMpi && pool.capacity > 0) pool.prepare(1);
}
