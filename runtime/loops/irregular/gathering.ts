import type { Descriptor } from "../../dad/descriptor.ts";
import type { ElementType } from "../../fortran/types.ts";
import { Gather } from "../../schedules/irregular/gather.ts";
import { Slotting } from "./slotting.ts";

/** An irregular read. */
export class Gathering extends Slotting {
  private gather!: Gather;

  protected connect(positions: Float64Array): void {
    this.gather = new Gather(this.site, this.array, positions);
  }

  /** Fetches the ghosts. The result is for the slots to subscript. */
  execute<Type extends ElementType>(array: Descriptor<Type>): Descriptor<Type> {
    this.gather.execute(array, this.ghosts, this.site.traffic);
    return this.heapFor(array);
  }
}
