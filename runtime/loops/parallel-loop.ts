import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import { Group } from "../dad/group.ts";
import { Layout } from "../dad/layout.ts";
import type { Storage } from "../dad/storage.ts";
import type { ElementType } from "../fortran/types.ts";
import { piecesInOrder } from "../index/box.ts";
import type { Triplet } from "../index/triplet.ts";
import type { KernelFunction } from "../kernels/operand.ts";
import { type Freedom, traitsOf } from "../kernels/twins.ts";
import { isRounded } from "../library/support/in-order.ts";
import { allReduceValue, type Combine } from "../schedules/reduction.ts";
import type { Site } from "../site.ts";
import { newTemporary } from "../variables/arrays.ts";
import { borrow } from "../variables/borrowing.ts";
import { anchored } from "./anchoring.ts";
import { liesWith } from "./beside.ts";
import { directTiles } from "./direct.ts";
import { STRIP_BYTES } from "./limits.ts";
import { multicastOf } from "./multicast.ts";
import { clippedTo, Overwriting } from "./overwriting/index.ts";
import { partsOf } from "./parts.ts";
import { LoopPlan, type Plan, planKey } from "./plan.ts";
import type { Prepared } from "./recent-sweeps.ts";
import { Circular, home, type OperandsOf, type Reference } from "./references.ts";
import { inTurn, relayOf } from "./relay.ts";
import { fromOwner } from "./results.ts";
import { type AnyKernel, type Results, type Sweep, sweepOver } from "./sweep.ts";

/** The iterations whose operands a node holds at one time, when it runs all of a loop in order. */
const ORDERED_PIECE = 2 ** 17;

/** So few do not repay the making of a habit. */
const FEW_RUNS = 3;

const NOTHING: readonly Descriptor[] = [];

/** What a loop found when it last ran, and for which arrays. */
interface Habit {
  readonly kernel: AnyKernel;
  readonly arrays: readonly { readonly array: Descriptor; readonly layout: Layout; readonly storage: Storage }[];
  readonly prepared: Prepared;
}

/** An index space and its references. It may be run often. That is collective, unless no array is distributed. */
export class ParallelLoop<References extends readonly Reference[]> {
  private borrowed: readonly Descriptor[] = NOTHING;
  /** The position of the reference that it overwrites. */
  private target = -1;
  private runs = 0;
  private habit: Habit | undefined = undefined;

  constructor(
    private readonly site: Site,
    private readonly indices: readonly Triplet[],
    private readonly references: References,
    private readonly masked: boolean,
  ) {}

  /** While the kernel runs, each of these stands for a whole copy, so that the procedures it calls need no other node. */
  borrowing(...arrays: Descriptor[]): this {
    this.borrowed = arrays;
    return this;
  }

  /** The kernel stores into the first array, and yet its other references see that as it was before the loop. */
  overwriting(): this {
    this.target = this.references.findIndex(({ subscripts }) => subscripts.length > 0);
    return this;
  }

  /** Brings each node what its iterations read, and calls the kernel on them. */
  run<Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, Scalars, void>,
    ...scalars: Scalars
  ): void {
    this.execute(kernel as AnyKernel, scalars, "none", false);
  }

  /** Communicates now, but the kernel may wait until another loop is run or `finishLoops` is called. */
  later<Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, Scalars, void>,
    ...scalars: Scalars
  ): void {
    this.execute(kernel as AnyKernel, scalars, "none", true);
  }

  /** Like `run`, with values that each of this node's iterations hands on to the next. */
  carry<Values extends unknown[], Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, [...Values, ...Scalars], Values>,
    start: [...Values],
    ...scalars: Scalars
  ): Values {
    const values = [...start, ...scalars];
    for (const piece of this.inPieces()) piece.execute(kernel as AnyKernel, values, "carried", false);
    return values.slice(0, start.length) as Values;
  }

  /** Like `carry`, for a kernel that stores into no array. Where they can, the nodes then take turns at it. */
  relay<Values extends unknown[], Scalars extends unknown[]>(
    kernel: KernelFunction<OperandsOf<References>, [...Values, ...Scalars], Values>,
    start: [...Values],
    ...scalars: Scalars
  ): Values {
    const values = [...start, ...scalars];
    return this.tryRelay(kernel as AnyKernel, values, start.length)
      ? (values.slice(0, start.length) as Values)
      : this.carry<Values, Scalars>(kernel, start, ...scalars);
  }

  private tryRelay(kernel: AnyKernel, values: unknown[], count: number): boolean {
    const { site, indices, masked } = this;
    const { heap, backlog, checks } = site.machine;
    const isPlain =
      !checks && this.borrowed.length === 0 && values.slice(0, count).every((each) => typeof each === "number");
    const relay = isPlain ? relayOf(indices, this.references) : undefined;
    if (!relay) return false;
    backlog?.finish();
    const mark = heap.mark();
    const loop = new ParallelLoop(site, indices, [relay.home, ...this.references], masked);
    const sweep = loop.prepare((runs, [, ...operands], ...scalars) => kernel(runs, operands, ...scalars), "carried");
    inTurn(site, relay, values, count, () => sweep.run(values));
    heap.release(mark);
    return true;
  }

  /** Where every node runs all of a loop, it fetches a piece at a time, so as not to hold whole arrays. */
  private inPieces(): ParallelLoop<References>[] {
    const { site, indices, references, masked } = this;
    const fetched = references.filter(({ array }) => array.distributed);
    const movesOn = ({ subscripts }: Reference): boolean =>
      subscripts.every((each) => typeof each === "number" || each instanceof Affine);
    const isWhole = fetched.length === 0 || fetched[0] === references[0] || !fetched.every(movesOn);
    if (isWhole || this.borrowed.length > 0 || this.isEmpty()) return [this];
    return piecesInOrder(indices, ORDERED_PIECE).map((piece) => new ParallelLoop(site, piece, references, masked));
  }

  /** Each node folds its iterations into `identity`, and `combine` joins the nodes' results. */
  reduce<Value, Scalars extends unknown[]>(
    type: ElementType<Value>,
    combine: Combine<Value>,
    kernel: KernelFunction<OperandsOf<References>, [Value, ...Scalars], Value>,
    identity: NoInfer<Value>,
    ...scalars: Scalars
  ): Value {
    const { machine, traffic } = this.site;
    const values = [identity, ...scalars];
    if (machine.ordered && isRounded(type)) {
      if (this.tryRelay(kernel as AnyKernel, values, 1)) return values[0] as Value;
      return this.reduceInOrder(type, (runs, operands, total) => kernel(runs, operands, total, ...scalars), identity);
    }
    const partitioned = this.references.length > 0 && this.references[0].array.distributed;
    this.execute(kernel as AnyKernel, values, partitioned ? "reduced" : "carried", false);
    const partial = values[0] as Value;
    return partitioned ? allReduceValue(machine, type, partial, combine, traffic) : partial;
  }

  /** Node 0 runs every iteration, fetching a piece of the loop at a time. */
  private reduceInOrder<Value>(
    type: ElementType<Value>,
    kernel: KernelFunction<OperandsOf<References>, [Value], Value>,
    identity: Value,
  ): Value {
    const { site, indices, references } = this;
    site.machine.backlog?.finish();
    const mark = site.machine.heap.mark();
    const isSpread = references.some(({ array }) => array.distributed);
    const runner = newTemporary(site.machine, type, isSpread ? new Layout(new Group(0, []), []) : []);
    const fetched = [home(runner), ...references.map((each) => ({ ...each, remote: each.array.distributed }))];
    // A loop is cut where a subscript wraps, which keeps the order only within a single row.
    const wraps = references.some(({ subscripts }) => subscripts.some((each) => each instanceof Circular));
    let total = identity;
    for (const piece of piecesInOrder(indices, wraps ? Math.min(indices[0].count, ORDERED_PIECE) : ORDERED_PIECE)) {
      const loop = new ParallelLoop(site, piece, fetched, this.masked).borrowing(...this.borrowed);
      loop.run((runs, [, ...operands]) => {
        total = kernel(runs, operands as unknown as OperandsOf<References>, total);
      });
    }
    total = fromOwner(site, type, total, runner);
    site.machine.heap.release(mark);
    return total;
  }

  private execute(kernel: AnyKernel, values: unknown[], results: Results, mayWait: boolean): void {
    const { machine } = this.site;
    // Its arrays need not even exist, but what follows it counts on the loops before it having run.
    if (this.isEmpty()) {
      if (!mayWait) machine.backlog?.finish();
      return;
    }
    const { heap } = machine;
    const isTwin = traitsOf(kernel) !== undefined;
    // What a TypeScript kernel touches is not known.
    if (!isTwin) machine.backlog?.finish();
    const mark = heap.mark();
    const known = isTwin ? this.recall(kernel) : undefined;
    const sweep = known ? this.repeat(known, kernel, results) : this.prepare(kernel, results);
    for (let n = 0; n < this.borrowed.length; n++) borrow(this.site, this.borrowed[n], "in");
    if (this.target < 0 || sweep.pieces.length === 0) this.submit(sweep, values, mayWait);
    else this.overwrite(sweep, kernel, values, mayWait);
    heap.release(mark);
  }

  protected isEmpty(): boolean {
    for (let n = 0; n < this.indices.length; n++) if (this.indices[n].count === 0) return true;
    return false;
  }

  private submit(sweep: Sweep, values: unknown[], mayWait: boolean): void {
    const { machine, traffic } = this.site;
    if (!machine.backlog) sweep.run(values);
    else if (mayWait) machine.backlog.defer(sweep, values, traffic);
    else machine.backlog.run(sweep, values, traffic);
  }

  private overwrite(sweep: Sweep, kernel: AnyKernel, values: unknown[], mayWait: boolean): void {
    const { heap, backlog } = this.site.machine;
    const { target, masked } = this;
    sweep.overwriting ??= new Overwriting(sweep, { kernel, target, masked }, backlog?.limits.stripBytes ?? STRIP_BYTES);
    const phases = sweep.overwriting.start(heap.pushForLoops(sweep.overwriting.bytes));
    for (let k = 0; k < phases.length; k++) this.submit(phases[k], values, mayWait);
  }

  /** A loop that is run again has the same bounds and subscripts, so only its arrays need to be compared. */
  private recall(kernel: AnyKernel): Prepared | undefined {
    const { habit, references } = this;
    if (habit?.kernel === kernel && stillHolds(habit)) return habit.prepared;
    const prepared = this.site.sweeps.find(kernel, this.indices, references);
    if (++this.runs > FEW_RUNS && prepared) {
      const arrays = Array.from(new Set(references.map(({ array }) => array)));
      this.habit = {
        kernel,
        prepared,
        arrays: arrays.map((array) => ({ array, layout: array.layout, storage: array.storage })),
      };
    }
    return prepared;
  }

  /** Plans the loop and communicates. Its temporaries stay on the heap's stack. */
  private prepare(kernel: AnyKernel, results: Results): Sweep {
    const { site, references, masked, target } = this;
    const { heap } = site.machine;
    const bases: number[] = [];
    let isLocal = true;
    for (let n = 0; n < references.length; n++) {
      const { array, remote } = references[n];
      array.checkExists();
      bases.push(array.storage.address);
      if (remote && array.distributed) isLocal &&= liesWith(references[0], references[n]);
    }
    const once = results === "reduced";
    const indices = masked && target >= 0 ? clippedTo(references[target], this.indices) : this.indices;
    const parts = partsOf(indices, references);
    const isGeneral = site.machine.plansEveryLoop && references.some(({ array }) => array.distributed);
    const direct = isLocal && !isGeneral ? directTiles(parts, references, masked, once) : undefined;
    let plan = isLocal || isGeneral ? undefined : multicastOf(site.machine, parts, references, masked, once);
    if (!direct) plan ??= this.plan(indices, bases, once, traitsOf(kernel)?.freedom);
    if (plan) for (const bytes of plan.temporaryBytes) bases.push(heap.pushScratch(bytes));
    plan?.exchange?.execute(bases, site.traffic);
    const sweep = sweepOver(kernel, results, direct ?? (plan as Plan).tiles, references, bases, heap);
    if (sweep.traits) site.sweeps.keep(kernel, this.indices, references, plan, sweep);
    return sweep;
  }

  /** The same, for a loop that has been prepared before. Only its temporaries may lie elsewhere. */
  private repeat(prepared: Prepared, kernel: AnyKernel, results: Results): Sweep {
    const { plan, sweep } = prepared;
    if (!plan) return sweep;
    const { site, references } = this;
    const { heap } = site.machine;
    let { bases } = sweep;
    for (let n = 0; n < plan.temporaryBytes.length; n++) {
      const address = heap.pushScratch(plan.temporaryBytes[n]);
      if (address !== bases[references.length + n]) bases = bases.with(references.length + n, address);
    }
    plan.exchange?.execute(bases, site.traffic);
    if (bases !== sweep.bases) prepared.sweep = sweepOver(kernel, results, plan.tiles, references, bases, heap);
    return prepared.sweep;
  }

  /** Moves `bases` to the planes that the plan is anchored at. */
  private plan(indices: readonly Triplet[], bases: number[], once: boolean, freedom: Freedom | undefined): LoopPlan {
    const { machine, schedules } = this.site;
    const references = anchored(this.references);
    for (let position = 0; position < references.length; position++) bases[position] += references[position].distance;
    const options = { masked: this.masked, once, freedom };
    return schedules.find(
      planKey(indices, references, options),
      () => new LoopPlan(machine, references, partsOf(indices, references), options),
    );
  }
}

function stillHolds({ arrays }: Habit): boolean {
  for (let n = 0; n < arrays.length; n++) {
    const { array, layout, storage } = arrays[n];
    if (array.storage !== storage || array.layout !== layout) return false;
  }
  return true;
}
