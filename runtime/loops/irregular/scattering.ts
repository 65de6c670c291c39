import type { Descriptor } from "../../dad/descriptor.ts";
import type { ElementType } from "../../fortran/types.ts";
import { Scatter } from "../../schedules/irregular/scatter.ts";
import { newTemporary } from "../../variables/arrays.ts";
import { countsOnce } from "../results.ts";
import { Inspection } from "./inspection.ts";

/** An irregular store. The loop lists its values, and the executor takes them to their owners. */
export class Scattering extends Inspection {
  private scatter!: Scatter;
  private length = 0;

  protected plan(subscripts: Int32Array): void {
    const { site, array, home } = this;
    const { rank } = array;
    const positions = new Float64Array(subscripts.length / rank);
    for (let k = 0; k < positions.length; k++) positions[k] = this.positionOf(subscripts, k * rank);
    site.machine.heap.free(this.wanted.storage.address);
    const shared = !home?.distributed;
    this.length = positions.length;
    this.scatter = new Scatter(site, array, shared || countsOnce(home) ? positions : [], { shared });
  }

  newList<Type extends ElementType>(type: Type): Descriptor<Type> {
    return newTemporary(this.site.machine, type, [[1, this.length]]);
  }

  execute<Type extends ElementType>(array: Descriptor<Type>, list: Descriptor<Type>): void {
    this.scatter.execute(array, list.storage.address, this.site.traffic);
  }

  free(): void {
    // It holds nothing in the heap.
  }
}
