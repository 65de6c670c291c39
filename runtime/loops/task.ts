import type { Launch } from "../kernels/launch.ts";
import type { StatementTraffic } from "../schedules/traffic.ts";
import type { Dependence, Piece } from "./piece.ts";

/** A longer distance is not a stencil's, but the far end of a circular shift. */
const FARTHEST_NEIGHBOUR = 1 / 4;

interface Hazard {
  readonly earlier: Task;
  readonly dependence: Dependence;
}

/** One execution of a piece. It runs from both ends inward, so the counters that are left are always one interval. */
export class Task {
  /** How far it must stay behind the first task that waits, as a share of its counters. */
  lag = 0;
  private readonly hazards: Hazard[] = [];
  private readonly launch: Launch;
  /** The counters that have yet to run. */
  private from = 0;
  private to: number;
  /** Those that will be left after `runWanted`. */
  private keptFrom = 0;
  private keptTo: number;

  constructor(
    readonly piece: Piece,
    private readonly values: unknown[],
    readonly statement: StatementTraffic,
  ) {
    this.launch = piece.launch;
    this.to = piece.count;
    this.keptTo = piece.count;
  }

  get isWanted(): boolean {
    return this.keptFrom > this.from || this.keptTo < this.to;
  }

  get shareWanted(): number {
    return (this.keptFrom - this.from + this.to - this.keptTo) / this.piece.count;
  }

  follow(earlier: Task): void {
    if (earlier.from === earlier.to) return;
    const dependences = this.piece.dependencesOn(earlier.piece);
    for (let n = 0; n < dependences.length; n++) {
      const dependence = dependences[n];
      this.hazards.push({ earlier, dependence });
      const lead = dependence.ratio > 0 ? (dependence.above - 1) / earlier.piece.count : 1;
      if (Math.abs(lead) < FARTHEST_NEIGHBOUR) this.lag = Math.max(this.lag, earlier.lag + lead);
    }
    // Whoever waits for this task must find the piece's earlier one at least as far on.
    if (earlier.piece === this.piece) this.hazards.push({ earlier, dependence: { ratio: 1, below: 0, above: 1 } });
  }

  followAll(earlier: Task): void {
    this.hazards.push({ earlier, dependence: { ratio: 0, below: 0, above: earlier.piece.count } });
  }

  /** Asks for some counters, and for all between them and the nearer end. */
  want(from: number, to: number): void {
    const { keptFrom, keptTo } = this;
    if (from >= to || from >= keptTo || to <= keptFrom) return;
    if (from <= keptFrom || to - keptFrom <= keptTo - from) this.wantBelow(to);
    else this.keptTo = from;
  }

  wantFrom(counter: number): void {
    if (counter < this.keptTo) this.keptTo = Math.max(counter, this.keptFrom);
  }

  wantBelow(counter: number): void {
    if (counter > this.keptFrom) this.keptFrom = Math.min(counter, this.keptTo);
  }

  /** Asks earlier tasks for what its own wanted counters depend on. */
  passOnWants(): void {
    if (this.keptFrom > this.from) this.askFor(this.from, this.keptFrom - 1);
    if (this.keptTo < this.to) this.askFor(this.keptTo, this.to - 1);
  }

  runWanted(): void {
    const { from, to, keptFrom, keptTo, values } = this;
    this.from = keptFrom;
    this.to = keptTo;
    if (keptFrom > from) this.launch.run(from, keptFrom, values);
    if (keptTo < to) this.launch.run(keptTo, to, values);
  }

  private askFor(first: number, last: number): void {
    const { hazards } = this;
    for (let n = 0; n < hazards.length; n++) {
      const { earlier, dependence } = hazards[n];
      const { ratio, below, above } = dependence;
      if (ratio === 1) earlier.want(first + below, last + above);
      else {
        const least = ratio * (ratio > 0 ? first : last);
        const most = ratio * (ratio > 0 ? last : first);
        earlier.want(Math.floor(least + below), Math.ceil(most + above));
      }
    }
  }
}
