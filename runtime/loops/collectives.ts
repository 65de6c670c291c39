// What node programs call around a partitioned loop, as `collectives.NAME`.
import type { Descriptor } from "../dad/descriptor.ts";
import type { ElementType } from "../fortran/types.ts";
import { type Operation, reducers } from "../library/reductions/reducers.ts";
import type { Site } from "../site.ts";
import { Gathering } from "./irregular/gathering.ts";
import { type Input, Inspections, Version } from "./irregular/inspection.ts";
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
export function gatherSchedule(
  site: Site,
  serial: number,
  array: Descriptor,
  home: Descriptor | undefined,
  ...inputs: Input[]
): Gathering {
  return inspectionsOf(site, serial, array).find(
    site,
    [array, home],
    inputs,
    () => new Gathering(site, array, home, inputs),
  ) as Gathering;
}

export function scatterSchedule(
  site: Site,
  serial: number,
  array: Descriptor,
  home: Descriptor | undefined,
  ...inputs: Input[]
): Scattering {
  return inspectionsOf(site, serial, array).find(
    site,
    [array, home],
    inputs,
    () => new Scattering(site, array, home, inputs),
  ) as Scattering;
}

/** What one node inspects by itself must not disturb the list that all nodes keep alike. */
function inspectionsOf(site: Site, serial: number, { distributed }: Descriptor): Inspections {
  return site.schedules.keep(`inspections ${serial} ${distributed}`, () => new Inspections());
}

export function scatter<Type extends ElementType>(
  schedule: Scattering,
  array: Descriptor<Type>,
  list: Descriptor<Type>,
  operation?: Operation,
): void {
  schedule.execute(array, list, operation && reducers[operation](array.type));
}
