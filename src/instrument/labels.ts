// The names under which variables are logged.
import { declaredBounds } from "../mapping/bounds.ts";
import { sameType } from "../semantics/build.ts";
import { storedSizeOf } from "../semantics/layout.ts";
import type { Variable } from "../semantics/tree/index.ts";
import type { Usage } from "../usage/index.ts";

/** Whether two variables name the same storage in the same way, as the members of a COMMON block usually do. */
export function areTwins(a: Variable, b: Variable, usage: Usage): boolean {
  if (!a.storage || a.storage.block !== b.storage?.block || a.storage.offset !== b.storage.offset) return false;
  const boundsOf = (variable: Variable): string =>
    `${declaredBounds(variable, usage).map(({ lower, extent }) => [lower.value(), extent.value()])}`;
  return sameType(a.type, b.type) && storedSizeOf(a) === storedSizeOf(b) && boundsOf(a) === boundsOf(b);
}

/** In one log, twins share a label, and a number tells apart any others that have the same name. */
export class Labels {
  private readonly given = new Map<Variable, string>();

  constructor(private readonly usage: Usage) {}

  of(variable: Variable): string {
    const label = this.given.get(variable) ?? this.choose(variable);
    this.given.set(variable, label);
    return label;
  }

  private choose(variable: Variable): string {
    for (const [other, label] of this.given) if (areTwins(other, variable, this.usage)) return label;
    const { name } = variable;
    return [...this.given.values()].includes(name) ? `${name}#${this.given.size}` : name;
  }
}
