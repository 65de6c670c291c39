// What node programs call around a partitioned loop, as `collectives.NAME`.
import type { Descriptor } from "../dad/descriptor.ts";
import type { ElementType } from "../fortran/types.ts";
import type { Operation } from "../library/reductions/reducers.ts";
import type { Site } from "../site.ts";
import { Accumulating } from "./irregular/accumulating.ts";
import { Gathering } from "./irregular/gathering.ts";
import { type Input, type Inspection, Inspections, Version } from "./irregular/inspection.ts";
import { Scattering } from "./irregular/scattering.ts";

export {
  beginReduction,
  beginReductionArray,
  endReduction,
  endReductionArray,
  endSearch,
  fromOwner,
  fromOwnerArray,
} from "./results.ts";

export function version(count: number, array: Descriptor): Version {
  return new Version(count, array);
}

/** `serial` tells the schedules of one line apart. The result may still need its inspection. */
type FindSchedule<Schedule> = (
  site: Site,
  serial: number,
  array: Descriptor,
  home: Descriptor | undefined,
  ...inputs: Input[]
) => Schedule;

function finding<Schedule extends Inspection>(
  Kind: new (site: Site, array: Descriptor, home: Descriptor | undefined, inputs: Input[]) => Schedule,
): FindSchedule<Schedule> {
  return (site, serial, array, home, ...inputs) => {
    // What one node inspects by itself must not disturb the list that all nodes keep alike.
    const inspections = site.schedules.keep(`inspections ${serial} ${array.distributed}`, () => new Inspections());
    return inspections.find(site, [array, home], inputs, () => new Kind(site, array, home, inputs)) as Schedule;
  };
}

export const gatherSchedule: FindSchedule<Gathering> = finding(Gathering);
export const scatterSchedule: FindSchedule<Scattering> = finding(Scattering);
export const accumulateSchedule: FindSchedule<Accumulating> = finding(Accumulating);

export function scatter<Type extends ElementType>(
  schedule: Scattering,
  array: Descriptor<Type>,
  list: Descriptor<Type>,
): void {
  schedule.execute(array, list);
}

export function accumulate(schedule: Accumulating, array: Descriptor, operation: Operation): void {
  schedule.execute(array, operation);
}
