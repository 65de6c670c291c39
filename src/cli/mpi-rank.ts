// A process that a launcher has started: it is one node. Rank 0 alone gets the program, and passes it on.

import { setTimeout as delay } from "node:timers/promises";
import { expectShortLives, optimiseSparingly } from "../../runtime/host/kernels.ts";
import { type Placement, placementIn } from "../../runtime/host/mpi/placement.ts";
import type { Place } from "../../runtime/host/mpi/protocol.ts";
import { Rank } from "../../runtime/host/mpi/rank.ts";
import { ExitStatus, UsageError } from "../api/errors.ts";
import { workOf } from "../api/launch.ts";
import { conclude } from "./conclude.ts";
import { describeError } from "./errors.ts";
import { acknowledged } from "./mpi-input.ts";
import { type Job, openJob, storeStatus } from "./mpi-job.ts";
import { printError, watchStopSignals } from "./terminal.ts";
import type { TransportFlags } from "./transport-options.ts";

interface RankRequest {
  readonly placement: Placement;
  readonly library: string | undefined;
  /** Called on rank 0. It returns nothing once it has reported an error. */
  prepare(count: number): Promise<Job | undefined>;
  openInput(): AsyncIterable<Uint8Array>;
  /** Passes on the status of the run, and returns the one for this process to exit with. */
  announce(status: number): number;
}

/** Where a library is missing it usually is on rank 0 too, whose exit ends the others before they repeat it. */
const DEFERENCE_MS = 3000;

/** `hpfc run` under a launcher that the user started. */
export function runAsLaunched(
  placement: Placement,
  prepare: RankRequest["prepare"],
  flags: TransportFlags,
): Promise<number> {
  return runAsRank({
    placement,
    library: flags.mpiLibrary,
    prepare: async (count) => {
      if (flags.nodes === undefined || flags.nodes === count) return prepare(count);
      throw new UsageError(`-n asks for ${flags.nodes} nodes, but the launcher has started ${count}; leave -n out`);
    },
    openInput: () => process.stdin,
    announce: (status) => status,
  });
}

/** The hidden command that `hpfc run --transport mpi` gives to the launcher. */
export function runStoredJob(folder: string, library: string | undefined): Promise<number> {
  return runAsRank({
    placement: placementIn(process.env) ?? { rank: 0, count: undefined, family: undefined },
    library,
    prepare: async (count) => {
      const job = openJob(folder);
      if (job.flags.nodes !== count) throw mismatch(job.flags.nodes, count);
      return job;
    },
    openInput: () => acknowledged(process.stdin, folder),
    // Launchers have much to say about any status but 0.
    announce: (status) => (storeStatus(folder, status) ? ExitStatus.success : status),
  });
}

async function runAsRank(request: RankRequest): Promise<number> {
  const { placement, library, announce } = request;
  const rank = new Rank(new URL("rank-worker.cjs", import.meta.url));
  const joined = await rank.join(library, placement);
  if (joined.kind === "unavailable") {
    if (placement.rank > 0) await delay(DEFERENCE_MS);
    announce(await refuse(new UsageError(joined.reason)));
    return ExitStatus.refused;
  }
  const status = await takePart(rank, joined, request).catch(refuse);
  const exitStatus = status === undefined ? ExitStatus.success : announce(status);
  await rank.leave(exitStatus);
  return exitStatus;
}

/** Returns the status of the run on the one rank that tells the user. */
async function takePart(rank: Rank, place: Place, request: RankRequest): Promise<number | undefined> {
  const { placement, prepare, openInput } = request;
  if (place.count !== (placement.count ?? place.count)) {
    return placement.rank === 0 ? refuse(mismatch(placement.count, place.count)) : undefined;
  }
  let own: Job | undefined;
  try {
    if (place.rank === 0) own = await prepare(place.count);
  } catch (error) {
    await refuse(error);
  }
  const job = await rank.share(own);
  if (job) return runJob(rank, place, job, openInput);
  return place.rank === 0 ? ExitStatus.refused : undefined;
}

async function runJob(
  rank: Rank,
  place: Place,
  job: Job,
  openInput: RankRequest["openInput"],
): Promise<number | undefined> {
  const { program, flags, commandLine } = job;
  const signal = watchStopSignals();
  const streams = { openInput, output: process.stdout, error: process.stderr };
  const work = workOf(program, flags);
  expectShortLives();
  if (work.wasm) optimiseSparingly();
  const result = await rank.run({ ...work, commandLine, ...streams, signal }, place);
  // The output is saved, so the signal can now take its course.
  const die = (): void => void process.kill(process.pid, signal.reason - 128);
  if (result?.kind === "aborted") die();
  else signal.addEventListener("abort", die);
  return result && result.kind !== "aborted" ? conclude(result, program, flags) : undefined;
}

function mismatch(count: number | undefined, found: number): UsageError {
  return new UsageError(
    `the launcher does not match the MPI library: it started ${count} ranks, and the library sees ${found}. ` +
      "Use the mpiexec that came with the library (--launcher), or the library that came with the launcher " +
      "(--mpi-library); with srun, choose --mpi=pmix for Open MPI and --mpi=pmi2 for MPICH",
  );
}

async function refuse(error: unknown): Promise<number> {
  await printError(describeError(error));
  return ExitStatus.refused;
}
