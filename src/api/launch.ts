// Starting a loaded program on its nodes. Every run, from the command line, the library or a test, passes here.
import { availableParallelism } from "node:os";
import { compileKernels, expectShortLives, optimiseSparingly } from "../../runtime/host/kernels.ts";
import { type RunRequest, type RunResult, runOnThreads } from "../../runtime/host/supervisor.ts";
import { MAXIMUM_NODES } from "../../runtime/transport/threads/index.ts";
import { isCheckedBuild } from "./checked-build.ts";
import { UsageError } from "./errors.ts";
import type { Runnable } from "./load.ts";
import { pool } from "./node-threads.ts";
import { checkNodeCount, type RunOptions } from "./options.ts";

/** What connects a run to the world. */
export type Connections = Pick<RunRequest, "commandLine" | "openInput" | "output" | "error" | "signal">;

/** The command line names a file for the trace, and the library only asks for one. */
export type LaunchOptions = RunOptions & { readonly trace?: string | boolean; readonly profile?: boolean };

/** For all nodes together. It bounds their memory, and keeps the file within what a viewer opens readily. */
const MOST_TRACE_EVENTS = 200_000;

/** Refuses a run that cannot be had, and starts threads while the caller goes on to compile. */
export function prepareLaunch({ nodes = 1 }: RunOptions): void {
  checkNodeCount(nodes);
  const refusal = `cannot run on ${nodes} ${nodes === 1 ? "node" : "nodes"}`;
  if (nodes > MAXIMUM_NODES) throw new UsageError(`${refusal}: the limit is ${MAXIMUM_NODES}`);
  if (nodes > pool.capacity) {
    throw new UsageError(`${refusal}: the address space (ulimit -v) has room for ${pool.capacity}`);
  }
  // More threads than cores would hold up the compiler, whose errors may make them needless.
  pool.prepare(Math.min(nodes, availableParallelism()));
}

export function nodesFor({ suggestedNodes }: Runnable, { nodes }: RunOptions): number {
  const suggested = suggestedNodes === "all" ? availableParallelism() : suggestedNodes;
  return nodes ?? Math.min(suggested, MAXIMUM_NODES, pool.capacity);
}

export async function launch(
  program: Runnable,
  options: LaunchOptions & { readonly ownsProcess?: boolean },
  connections: Connections,
): Promise<RunResult> {
  const nodes = nodesFor(program, options);
  // Compiling the kernels sets a flag of V8's, after which a new thread can no longer use its stored bytecode.
  await pool.whenPrepared(nodes);
  const work = workOf(program, options);
  if (options.ownsProcess) expectShortLives();
  if (options.ownsProcess && nodes > 1 && work.wasm) optimiseSparingly();
  return runOnThreads(pool, { ...work, nodes, ...connections });
}

/** What the nodes are given under any transport. */
export function workOf(program: Runnable, options: LaunchOptions): Omit<RunRequest, keyof Connections | "nodes"> {
  const checked = options.checked || isCheckedBuild(program.typescript);
  // Only TypeScript goes through the checks.
  const isPlain = checked || options.kernels === "plain";
  const kernelsOf = ({ wasm }: Runnable): WebAssembly.Module | undefined =>
    !isPlain && wasm ? compileKernels(wasm) : undefined;
  return {
    script: program.script,
    imports: program.imports?.map((file) => ({ path: file.path, script: file.script, wasm: kernelsOf(file) })),
    wasm: kernelsOf(program),
    checked,
    ordered: options.reductions === "ordered",
    mostEvents: options.trace ? MOST_TRACE_EVENTS : options.profile ? 0 : undefined,
    directory: options.directory,
  };
}
