// Conflicts between two names for the same storage. Only a node that holds an element knows its address.
import type { Descriptor } from "../dad/descriptor.ts";
import { partsOf } from "./elements.ts";
import { AccessLog, type LoggedAccess } from "./interference.ts";

/** Arrays that may share storage, by name. An absent argument is undefined. */
export type Aliases = ReadonlyMap<string, Descriptor | undefined>;

export function accessesThrough(aliases: Aliases, log: AccessLog): LoggedAccess[] {
  return log.accesses.filter(({ element }) => aliases.has(partsOf(element).variable));
}

/** Logs the accesses again, by address. EQUIVALENCE may lay elements of one size over those of another. */
export function checkAliases(aliases: Aliases, accesses: readonly LoggedAccess[]): void {
  const unit = Math.min(...Array.from(aliases.values(), (array) => array?.type.kind ?? Number.POSITIVE_INFINITY));
  const log = new AccessLog();
  for (const access of accesses) {
    const { variable, subscripts } = partsOf(access.element);
    const array = aliases.get(variable);
    if (!array?.holds(...subscripts)) continue;
    const address = array.at(...subscripts) * array.type.kind;
    for (let offset = 0; offset < array.type.size; offset += unit) log.merge(access, `@${address + offset}`);
  }
}
