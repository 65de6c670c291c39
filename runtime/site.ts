import { Affine } from "./dad/affine.ts";
import { ScheduleCache } from "./dad/cache.ts";
import type { Cell } from "./dad/cell.ts";
import type { Descriptor } from "./dad/descriptor.ts";
import type { Group } from "./dad/group.ts";
import type { Machine } from "./dad/machine.ts";
import type { Elements } from "./fortran/io/index.ts";
import type { ElementType, ValueOf } from "./fortran/types.ts";
import type { Triplet } from "./index/triplet.ts";
import { withOverruns } from "./loops/overrun.ts";
import { ParallelLoop } from "./loops/parallel-loop.ts";
import { RecentSweeps } from "./loops/recent-sweeps.ts";
import type { Reference } from "./loops/references.ts";
import { broadcastElement, forwardElement } from "./schedules/element.ts";
import { checkSameShape, copyLocally, Remap } from "./schedules/remap.ts";
import { Stream } from "./schedules/stream.ts";
import type { StatementTraffic } from "./schedules/traffic.ts";
import { descriptorOf } from "./variables/allocation.ts";
import { borrowIfWorthwhile } from "./variables/borrowing.ts";
import { RecentViews } from "./variables/views.ts";

/** A line of the source, as the runtime sees it: it keeps that line's schedules, and counts what they send. */
export class Site {
  readonly schedules = new ScheduleCache();
  /** @internal */
  readonly sweeps = new RecentSweeps();
  private recentViews: RecentViews | undefined;

  constructor(
    readonly machine: Machine,
    readonly traffic: StatementTraffic,
  ) {}

  /** Of the dummies that it declares. */
  get views(): RecentViews {
    this.recentViews ??= new RecentViews(this.machine);
    return this.recentViews;
  }

  /** A parallel loop. `references` gives its array references in terms of its indices, the home first. */
  forall<const References extends readonly Reference[]>(
    indices: readonly Triplet[],
    references: (...indices: Affine[]) => References,
  ): ParallelLoop<References> {
    return new ParallelLoop(this, indices, withOverruns(references(...Affine.indices(indices.length)), indices), false);
  }

  /** The same, where a reference may leave its array in the iterations that a mask rules out. */
  maskedForall<const References extends readonly Reference[]>(
    indices: readonly Triplet[],
    references: (...indices: Affine[]) => References,
  ): ParallelLoop<References> {
    return new ParallelLoop(this, indices, references(...Affine.indices(indices.length)), true);
  }

  /**
   * Gives every node a whole copy of some arrays until the frame is left, if serial loops with these trips, one inside
   * the other, would take longer to fetch single elements. All nodes must then store the same into them.
   */
  mayBorrow(trips: readonly number[], ...arrays: Descriptor[]): void {
    borrowIfWorthwhile(this, trips, arrays);
  }

  /** The value of an element, on every node. */
  broadcast<Type extends ElementType>(array: Descriptor<Type>, ...subscripts: number[]): ValueOf<Type> {
    return broadcastElement(array, subscripts, this.traffic);
  }

  /** The value of an element, on the readers alone. */
  forward<Type extends ElementType>(readers: Group, array: Descriptor<Type>, ...subscripts: number[]): ValueOf<Type> {
    return forwardElement(array, subscripts, readers, this.traffic);
  }

  /** Adlib's remap: assigns one array to another that does not overlap it. */
  copy<Type extends ElementType>(target: Descriptor<Type>, source: Descriptor<Type>): void {
    checkSameShape(target, source);
    this.machine.backlog?.finish();
    if (target.distributed || source.distributed) {
      const remap = this.schedules.find([Remap, target.key, source.key], () => new Remap(target, source));
      remap.execute(target, source, this.traffic);
    } else copyLocally(target, source);
  }

  /** Marks an actual argument that the callee may have to remap. */
  passes<Type extends ElementType>(actual: Descriptor<Type>): Descriptor<Type> {
    actual.passedAt = this;
    return actual;
  }

  /** For an input or output statement. */
  elements(variable: Descriptor | Cell): Elements {
    return new Stream(this, descriptorOf(variable));
  }
}
