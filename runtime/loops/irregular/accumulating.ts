import type { Descriptor } from "../../dad/descriptor.ts";
import type { ElementType, ValueOf } from "../../fortran/types.ts";
import { combineFor, type Operation } from "../../library/reductions/reducers.ts";
import { Scatter } from "../../schedules/irregular/scatter.ts";
import type { Combine } from "../../schedules/reduction.ts";
import { checkOrder, countsOnce, identityOf } from "../results.ts";
import { Slotting } from "./slotting.ts";

/** An irregular reduction. The loop adds up what is for another node in a ghost, so each element is sent once. */
export class Accumulating extends Slotting {
  /** Absent if every node runs all of the loop, and so has all that its elements are to get. */
  private scatter: Scatter | undefined;
  private ghostCount = 0;

  /** Each copy of an element must get every term, and must get it once. */
  protected override get usesOwn(): boolean {
    const { array, home } = this;
    return (
      !home?.distributed || (countsOnce(home) && array.distributed && array.layout.replicatedDimensions.length === 0)
    );
  }

  protected connect(positions: Float64Array): void {
    const { site, array, home } = this;
    this.ghostCount = positions.length;
    if (home?.distributed) this.scatter = new Scatter(site, array, countsOnce(home) ? positions : []);
  }

  /** Clears the ghosts. The result is for the slots to subscript. */
  begin<Type extends ElementType>(array: Descriptor<Type>, operation: Operation): Descriptor<Type> {
    const { site, home, ghosts } = this;
    const { heap } = site.machine;
    const { type } = array;
    if (home) checkOrder(site, type, home, operation);
    const bytes = this.ghostCount * type.size;
    if (bytes > 0) type.store(heap, ghosts, identityOf(operation, type));
    for (let done = type.size; done < bytes; done *= 2)
      heap.u8.copyWithin(ghosts + done, ghosts, ghosts + Math.min(done, bytes - done));
    return this.heapFor(array);
  }

  /** Takes the ghosts to their owners. */
  execute<Type extends ElementType>(array: Descriptor<Type>, operation: Operation): void {
    const combine = combineFor(operation, array.type) as Combine<ValueOf<Type>>;
    this.scatter?.execute(array, this.ghosts, this.site.traffic, combine);
  }
}
