// Which iterations of one loop have touched each element. Two of each kind are enough to prove a conflict.
import { RuntimeError } from "../fortran/errors.ts";
import { enclosing } from "./elements.ts";

/**
 * A FORALL `assigns`, and an INDEPENDENT loop `stores` and `reads`. It `overwrites` scratch space, which many
 * iterations may do so long as none reads what another left there.
 */
export type AccessKind = "assigns" | "stores" | "overwrites" | "reads";

export interface LoggedAccess {
  readonly kind: AccessKind;
  /** As in `a(3,4)`. */
  readonly element: string;
  /** As in `i = 3`. */
  readonly iteration: string;
  /** The indices of loops around, if the log lasts for more than one run of its own loop. */
  readonly within: string;
  readonly node: number;
  readonly line: number;
}

class Witnesses {
  readonly stores: LoggedAccess[] = [];
  readonly reads: LoggedAccess[] = [];
  lastStoredBy: string | undefined;

  check(access: LoggedAccess): void {
    const isOther = ({ iteration }: LoggedAccess): boolean => iteration !== access.iteration;
    const opposed = access.kind === "reads" ? this.stores : this.reads;
    const mayRepeat = access.kind === "reads" || access.kind === "overwrites";
    const earlier = (mayRepeat ? undefined : this.stores.find(isOther)) ?? opposed.find(isOther);
    if (earlier) throw conflict(earlier, access);
  }

  keep(access: LoggedAccess): void {
    const alike = access.kind === "reads" ? this.reads : this.stores;
    if (alike.length < 2 && alike[0]?.iteration !== access.iteration) alike.push(access);
    if (access.kind !== "reads") this.lastStoredBy = access.iteration;
  }
}

export class AccessLog {
  /** Of the accesses to all of something, and of those to any of its components or characters. */
  private readonly toWholes = new Map<string, Witnesses>();
  private readonly toParts = new Map<string, Witnesses>();

  get accesses(): LoggedAccess[] {
    return [...this.toWholes.values()].flatMap(({ stores, reads }) => [...reads, ...stores]);
  }

  /** In the order in which this node makes them. Reading what the same iteration has stored is no concern. */
  record(access: LoggedAccess): void {
    const path = pathTo(access.element, access);
    const isOwn = ({ lastStoredBy }: Witnesses): boolean => lastStoredBy === access.iteration;
    if (access.kind !== "reads" || !this.overlapping(path).some(isOwn)) this.add(path, access);
  }

  /** For what another log has recorded. It may be filed under another name for the same storage. */
  merge(access: LoggedAccess, place = access.element): void {
    this.add(pathTo(place, access), access);
  }

  private add(path: readonly string[], access: LoggedAccess): void {
    for (const witnesses of this.overlapping(path)) witnesses.check(access);
    path.forEach((key, depth) => {
      const table = depth === path.length - 1 ? this.toWholes : this.toParts;
      const witnesses = table.get(key) ?? new Witnesses();
      table.set(key, witnesses);
      witnesses.keep(access);
    });
  }

  private overlapping(path: readonly string[]): Witnesses[] {
    const all = [...path.map((key) => this.toWholes.get(key)), this.toParts.get(path[path.length - 1])];
    return all.filter((witnesses) => witnesses !== undefined);
  }
}

function pathTo(place: string, { within }: LoggedAccess): string[] {
  return enclosing(place).map((name) => within + name);
}

function conflict(earlier: LoggedAccess, later: LoggedAccess): RuntimeError {
  // The compiler tells two variables of one name apart by a number.
  const [name, laterName] = [earlier, later].map(({ element }) => element.replace(/#\d+/, ""));
  const as = laterName === name ? "" : `, as ${laterName},`;
  if (later.kind === "assigns") {
    const [first, second] = [earlier, later].map(({ iteration, node }) => `for ${iteration} (node ${node})`);
    return new RuntimeError(`many-to-one assignment: ${name} is assigned ${first} and${as} ${second}`);
  }
  const [first, second] = [earlier, later].map(
    ({ kind, iteration, line, node }) =>
      `${kind === "reads" ? "read" : "stored"} by ${iteration} (line ${line}, node ${node})`,
  );
  return new RuntimeError(`the iterations of an INDEPENDENT loop interfere: ${name} is ${first} and${as} ${second}`);
}
