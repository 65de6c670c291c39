// One run of a tile whose iterations read what those nearby store. Each result waits in a ring of a few columns until
// its last reader has run. The backlog takes a tile from both ends, so each end has a ring of its own.
import type { Launch } from "../../kernels/launch.ts";
import type { StandIn } from "./stand-in.ts";

/** Counts and distances are in counters of the outermost index. */
export interface RingPlan {
  readonly target: StandIn;
  readonly count: number;
  /** How far from an element its readers can be. */
  readonly lag: number;
  /** How much is computed at a time. */
  readonly strip: number;
  /** Runs the kernel, with its results going to a stand-in. */
  compute(address: number, from: number, to: number, values: unknown[]): void;
}

export class Ring implements Launch {
  /** The counters that have yet to run. */
  private from = 0;
  private to: number;
  /** Those whose results have yet to be stored. */
  private unstoredFrom = 0;
  private unstoredTo: number;
  private readonly slots: number;
  private readonly lowRing: number;
  private readonly highRing: number;

  constructor(private readonly plan: RingPlan) {
    const { target, count, lag, strip } = plan;
    this.to = count;
    this.unstoredTo = count;
    // Whole strips, so that few are cut where the ring turns.
    this.slots = strip * (1 + Math.ceil(lag / strip));
    const bytes = this.slots * target.bytesPerCounter;
    this.lowRing = target.original.heap.take(2 * bytes);
    this.highRing = this.lowRing + bytes;
  }

  run(from: number, to: number, values: unknown[]): void {
    if (from === this.from) while (this.from < to) this.ascend(to, values);
    else while (this.to > from) this.descend(from, values);
    if (this.from < this.to) return;
    this.store(this.lowRing, this.unstoredFrom, this.from);
    this.store(this.highRing, this.to, this.unstoredTo);
    this.plan.target.original.heap.free(this.lowRing);
  }

  private ascend(limit: number, values: unknown[]): void {
    const { plan, from, lowRing } = this;
    const end = Math.min(limit, from + plan.strip, this.turnOf(from) + this.slots);
    plan.compute(this.addressFor(lowRing, from), from, end, values);
    this.from = end;
    const safe = Math.max(this.unstoredFrom, end - plan.lag);
    this.store(lowRing, this.unstoredFrom, safe);
    this.unstoredFrom = safe;
  }

  private descend(limit: number, values: unknown[]): void {
    const { plan, to, highRing } = this;
    const start = Math.max(limit, to - plan.strip, this.turnOf(to - 1));
    plan.compute(this.addressFor(highRing, start), start, to, values);
    this.to = start;
    const safe = Math.min(this.unstoredTo, start + plan.lag);
    this.store(highRing, safe, this.unstoredTo);
    this.unstoredTo = safe;
  }

  private store(ring: number, from: number, to: number): void {
    for (let start = from, end = to; start < to; start = end) {
      end = Math.min(to, this.turnOf(start) + this.slots);
      this.plan.target.drain(this.addressFor(ring, start), start, end);
    }
  }

  /** The last counter up to this one that has the ring's first slot. */
  private turnOf(counter: number): number {
    return counter - (counter % this.slots);
  }

  private addressFor(ring: number, counter: number): number {
    return ring - this.turnOf(counter) * this.plan.target.bytesPerCounter;
  }
}
