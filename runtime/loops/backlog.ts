// The loops that have communicated, and whose kernels have yet to run. They run together, a strip at a time, so that
// a later one finds in the cache what an earlier one left there.
//
// A message that cannot wait has only the strips run that it depends on. For a stencil those lie at the two ends of
// a node's block, one more for each step that waits. So the middle of the block goes through several time steps in
// one pass over memory, and still every message is sent at its own statement.
import type { Heap, Region } from "../memory/heap.ts";
import type { StatementTraffic } from "../schedules/traffic.ts";
import { Occupancy } from "./occupancy.ts";
import { dependenceOf } from "./piece.ts";
import type { Sweep } from "./sweep.ts";
import { Task } from "./task.ts";

/** What the second-level cache can be counted on to hold. */
const CACHE_BYTES = 2 ** 20;
/** A shorter loop is not worth measuring against it. */
const FEWEST_ITERATIONS = 2 ** 13;
/** The memory that all loops together touch in one round. */
const ROUND_BYTES = 2 ** 18;
/** The ends of the block grow with each loop that waits, and run in narrow strips. */
const MOST_LOOPS = 32;
const MOST_PIECES = 96;
const MOST_LAG = 1 / 8;

export class Backlog {
  private tasks: Task[] = [];
  /** Of each piece. Its earlier tasks are always at least as far on. */
  private latest: Task[] = [];
  private readonly occupancy = new Occupancy();
  private loops = 0;
  private lag = 0;
  /** Whether every loop lets the runtime choose its order. */
  private isFree = true;
  private goesDown = false;
  private readonly guard = (regions: readonly Region[]): void => this.settle(regions);

  constructor(private readonly heap: Heap) {}

  /** Runs a loop now, and with it all that wait. */
  run(sweep: Sweep, values: unknown[], statement: StatementTraffic): void {
    if (this.loops === 0 && !(sweep.traits?.freedom && outgrowsCache(sweep))) sweep.run(values);
    else {
      this.add(sweep, values, statement);
      this.finish();
    }
  }

  /** Lets a loop wait, if that can be a gain. */
  defer(sweep: Sweep, values: unknown[], statement: StatementTraffic): void {
    const isAlone = this.loops === 0;
    if (!sweep.traits?.isIndependent || (isAlone && !outgrowsCache(sweep))) {
      this.run(sweep, values, statement);
      return;
    }
    this.add(sweep, values, statement);
    this.heap.guard = this.guard;
    const outgrows = this.lag > MOST_LAG || this.lag * this.occupancy.bytes > CACHE_BYTES;
    if (outgrows || this.loops >= MOST_LOOPS || this.latest.length > MOST_PIECES) this.finish();
  }

  finish(): void {
    if (this.loops === 0) return;
    const { tasks } = this;
    const rounds = Math.max(1, Math.ceil(this.occupancy.bytes / ROUND_BYTES));
    // The end at which the last pass stopped is still in the cache.
    this.goesDown = this.isFree && !this.goesDown;
    this.isFree = true;
    this.heap.guard = undefined;
    this.tasks = [];
    this.latest = [];
    this.loops = 0;
    this.lag = 0;
    this.occupancy.clear();
    for (let round = 1; round <= rounds; round++) {
      for (let k = tasks.length - 1; k >= 0; k--) {
        const task = tasks[k];
        const { count } = task.piece;
        const counters = Math.ceil((count * round) / rounds);
        if (this.goesDown) task.wantFrom(count - counters);
        else task.wantBelow(counters);
        task.passOnWants();
      }
      this.runWanted(tasks);
    }
  }

  /** Public so that a profile can charge it to its statement. */
  runTask(task: Task): void {
    task.runWanted();
  }

  /** Runs what must come before other code may read or write some memory. */
  private settle(regions: readonly Region[]): void {
    const { tasks, latest } = this;
    let isWanted = false;
    for (let k = 0; k < latest.length; k++) {
      for (let n = 0; n < regions.length; n++) wantBefore(regions[n], latest[k]);
      isWanted ||= latest[k].isWanted;
    }
    if (!isWanted) return;
    let wanted = 0;
    for (let k = tasks.length - 1; k >= 0; k--) {
      tasks[k].passOnWants();
      wanted = Math.max(wanted, tasks[k].shareWanted * tasks[k].piece.iterations);
    }
    // As for a halo that runs along every strip. Only in rounds would that much stay in the cache.
    if (wanted > this.occupancy.mostIterations / 3) this.finish();
    else this.runWanted(tasks);
  }

  private runWanted(tasks: readonly Task[]): void {
    for (let k = 0; k < tasks.length; k++) if (tasks[k].isWanted) this.runTask(tasks[k]);
  }

  private add({ pieces, traits }: Sweep, values: unknown[], statement: StatementTraffic): void {
    const { tasks, latest } = this;
    const start = tasks.length;
    for (let n = 0; n < pieces.length; n++) {
      const task = new Task(pieces[n], values, statement);
      for (let k = 0; k < latest.length; k++) task.follow(latest[k]);
      // The tiles of a reduction must keep their order, or its rounding would change.
      if (n > 0 && !traits?.isIndependent) task.followAll(tasks[tasks.length - 1]);
      tasks.push(task);
      this.lag = Math.max(this.lag, task.lag);
    }
    for (let k = start; k < tasks.length; k++) this.noteLatest(tasks[k]);
    this.isFree &&= traits?.freedom !== undefined;
    this.loops++;
  }

  private noteLatest(task: Task): void {
    const { latest } = this;
    let position = 0;
    while (position < latest.length && latest[position].piece !== task.piece) position++;
    if (position === latest.length) this.occupancy.add(task.piece);
    latest[position] = task;
  }
}

function outgrowsCache(sweep: Sweep): boolean {
  return sweep.iterations >= FEWEST_ITERATIONS && sweep.bytes > CACHE_BYTES;
}

function wantBefore({ low, high, isWritten }: Region, task: Task): void {
  const { reaches, count } = task.piece;
  for (let n = 0; n < reaches.length; n++) {
    const reach = reaches[n];
    if (low >= reach.highest || high <= reach.lowest || !(isWritten || reach.stores)) continue;
    const { below, above } = dependenceOf(low, high, 0, reach, count);
    task.want(below, above);
  }
}
