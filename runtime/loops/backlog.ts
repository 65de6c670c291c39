// The loops that have communicated, and whose kernels have yet to run. They run together, a strip at a time, so that
// a later one finds in the cache what an earlier one left there.
//
// A message that cannot wait has only the strips run that it depends on. For a stencil those lie at the two ends of
// a node's block, one more for each step that waits. So the middle of the block goes through several time steps in
// one pass over memory, and still every message is sent at its own statement.
import type { Heap, Region } from "../memory/heap.ts";
import type { StatementTraffic } from "../schedules/traffic.ts";
import type { Chores } from "../transport/transport.ts";
import type { Limits } from "./limits.ts";
import { Occupancy } from "./occupancy.ts";
import { dependenceOf, type Piece } from "./piece.ts";
import type { Sweep } from "./sweep.ts";
import { Task } from "./task.ts";

/** Each new one is compared with all the others. */
const MOST_PIECES = 96;

export class Backlog implements Chores {
  private tasks: Task[] = [];
  /** Of each piece. Its earlier tasks are always at least as far on. */
  private latest: Task[] = [];
  private readonly occupancy = new Occupancy();
  private loops = 0;
  /** The greatest of any task. */
  private lag = 0;
  private iterations = 0;
  /** How often the first piece that came twice has come again. */
  private steps = 0;
  private firstRepeated: Piece | undefined = undefined;
  /** The rounds that have been run since a loop was last added. */
  private round = 0;
  private goesDown = false;
  private readonly guard = (regions: readonly Region[]): void => this.settle(regions);

  constructor(
    private readonly heap: Heap,
    public limits: Limits,
  ) {}

  /** Runs a loop now, and with it all that wait. */
  run(sweep: Sweep, values: unknown[], statement: StatementTraffic): void {
    if (sweep.rounds > 1) this.finish();
    // Even by itself, a large loop gains from starting where the last one stopped.
    const hasNothingToGain = this.loops === 0 && (!sweep.traits?.freedom || this.fits(sweep));
    if (hasNothingToGain) sweep.run(values);
    else {
      this.add(sweep, values, statement);
      this.finish();
    }
  }

  /** Lets a loop wait, if that can be a gain. */
  defer(sweep: Sweep, values: unknown[], statement: StatementTraffic): void {
    if (this.loops === 0 && this.fits(sweep)) {
      sweep.run(values);
      return;
    }
    if (this.startsStep(sweep) && this.outgrows((this.steps + 1) / this.steps)) this.finish();
    if (!sweep.traits?.isIndependent || (this.loops === 0 && this.fits(sweep))) {
      this.run(sweep, values, statement);
      return;
    }
    this.add(sweep, values, statement);
    // Where no step comes round, there is no good place to stop, so it may grow to twice its limits.
    if (this.outgrows(1 / 2) || this.latest.length > MOST_PIECES) this.finish();
  }

  finish(): void {
    while (this.loops > 0) this.runRound();
  }

  /** Nodes need not agree on when to finish, since one that is kept waiting gets on with its own backlog. */
  doSome(): boolean {
    if (this.loops === 0) return false;
    this.runRound();
    return true;
  }

  /** Public so that a profile can charge it to its statement. */
  runTask(task: Task): void {
    task.runWanted();
  }

  private fits(sweep: Sweep): boolean {
    return sweep.iterations < this.limits.fewestIterations || sweep.bytes <= this.limits.fittingBytes;
  }

  /** Counts the time steps. It is better to finish between two than within one. */
  private startsStep({ pieces }: Sweep): boolean {
    if (this.loops === 0 || pieces.length === 0) return false;
    this.firstRepeated ??= this.latest.find(({ piece }) => piece === pieces[0])?.piece;
    if (this.firstRepeated !== pieces[0]) return false;
    this.steps++;
    return true;
  }

  /** Whether so many times the present backlog would be too much. */
  private outgrows(times: number): boolean {
    const { mostLag, windowBytes, mostLoops } = this.limits;
    const lag = this.lag * times;
    return lag > mostLag || lag * this.occupancy.bytes > windowBytes || this.loops * times > mostLoops;
  }

  /** Takes every task a strip further, and those that it depends on as far as it needs. */
  private runRound(): void {
    const { tasks, goesDown, occupancy, limits } = this;
    // A loop that is all but alone has only the pass before it to gain from.
    const isAlone = this.iterations < 1.25 * occupancy.mostIterations;
    const strips = Math.ceil(occupancy.bytes / (isAlone ? 4 * limits.roundBytes : limits.roundBytes));
    const rounds = Math.max(1, Math.min(strips, limits.mostRounds));
    const share = ++this.round / rounds;
    for (let k = tasks.length - 1; k >= 0; k--) {
      const task = tasks[k];
      const { count } = task.piece;
      if (goesDown) task.wantFrom(count - Math.ceil(count * share));
      else task.wantBelow(Math.ceil(count * share));
      task.passOnWants();
    }
    this.runWanted(tasks);
    if (this.round >= rounds) this.clear();
  }

  private clear(): void {
    this.heap.guard = undefined;
    this.tasks = [];
    this.latest = [];
    this.occupancy.clear();
    this.loops = this.iterations = this.steps = this.lag = 0;
    this.firstRepeated = undefined;
    // The end at which this pass has stopped is still in the cache.
    this.goesDown = !this.goesDown;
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
    if (wanted > this.limits.mostWanted * this.occupancy.mostIterations) this.finish();
    else this.runWanted(tasks);
  }

  private runWanted(tasks: readonly Task[]): void {
    for (let k = 0; k < tasks.length; k++) if (tasks[k].isWanted) this.runTask(tasks[k]);
  }

  private add({ pieces, traits, iterations }: Sweep, values: unknown[], statement: StatementTraffic): void {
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
    this.goesDown &&= traits?.freedom !== undefined;
    this.round = 0;
    this.heap.guard = this.guard;
    this.iterations += iterations;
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

function wantBefore({ low, high, isWritten }: Region, task: Task): void {
  const { reaches, count } = task.piece;
  for (let n = 0; n < reaches.length; n++) {
    const reach = reaches[n];
    if (low >= reach.highest || high <= reach.lowest || !(isWritten || reach.stores)) continue;
    const { below, above } = dependenceOf(low, high, 0, reach, count);
    task.want(below, above);
  }
}
