// What is worth watching: the variables that the compiler cannot prove harmless, and whose log would not mislead.
import { overlap } from "../mapping/storage.ts";
import { callsIn, root, storesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn, variablesBoundIn } from "../normalize/operands.ts";
import { mayAlias, type Nest, pins } from "../normalize/overlap.ts";
import { selectorsOf } from "../normalize/references.ts";
import { withoutParallelLoops } from "../normalize/serial.ts";
import type { NormalProgram, NormalStatement } from "../normalize/tree.ts";
import { conflictWith } from "../parallelize/dependence.ts";
import { isReadFirst } from "../parallelize/liveness.ts";
import { type DoLoop, isWorkspace } from "../parallelize/study.ts";
import type { ConstructName, Designator, LoopIndex, Procedure, Variable } from "../semantics/tree/index.ts";
import type { Usage } from "../usage/index.ts";
import { Reach } from "./reach.ts";

export interface Suspects {
  /** Those through which the iterations might interfere. */
  readonly variables: ReadonlySet<Variable>;
  /** Those of them that serve each iteration afresh, though NEW leaves them out. */
  readonly scratch: readonly Variable[];
  /** Arrays among them that may share storage with each other. */
  readonly aliases: readonly Variable[];
  /** The dummy arguments that may stand for them. */
  readonly dummies: ReadonlySet<Variable>;
  /** The procedures that the loop runs. It is empty unless some procedure can reach a suspect. */
  readonly callees: readonly Procedure[];
}

/** Of each INDEPENDENT loop that has any. */
export function suspectsOfLoops(program: NormalProgram, usage: Usage): Map<ConstructName, Suspects> {
  const found = new Map<ConstructName, Suspects>();
  // A REDUCTION clause speaks for the loops inside its own too.
  const reductions = new Map<NormalStatement, readonly Variable[]>();
  for (const loop of normalStatementsIn([...program.bodies.values()].flat())) {
    if (loop.kind !== "do" || !loop.independence) continue;
    const inherited = reductions.get(loop) ?? [];
    for (const inner of normalStatementsIn(loop.body))
      reductions.set(inner, [...inherited, ...loop.independence.reductions]);
    const suspects = reenters(loop, usage) ? undefined : suspectsOf(loop, inherited, program, usage);
    if (suspects?.variables.size) found.set(loop.construct, suspects);
  }
  return found;
}

/** A loop has one log, which a recursive call would replace. */
function reenters({ body, construct }: DoLoop, usage: Usage): boolean {
  return callsIn(body).some(({ callee }) =>
    usage.runs(callee, (each) => each.kind === "do" && each.construct === construct),
  );
}

function suspectsOf(
  source: DoLoop,
  outerReductions: readonly Variable[],
  program: NormalProgram,
  usage: Usage,
): Suspects {
  const loop = { ...source, body: withoutParallelLoops(source.body) };
  const { body } = loop;
  const exempt = [...outerReductions, ...exemptIn(loop)];
  const isEligible = (variable: Variable): boolean =>
    !program.temporaries.has(variable) &&
    variable.role !== "index" &&
    !exempt.some((each) => each === variable || overlap(each, variable));
  const reach = new Reach(body, program, usage);
  const stores = storesIn(body, usage);
  const changed = new Set(callsIn(body).flatMap(({ callee }) => usage.changedBy(callee)));
  const written = new Set([...stores.map(root), ...changed]);
  const scalars = [...written, ...variablesBoundIn(body)].filter(({ dimensions }) => dimensions.length === 0);
  const nest: Nest = { indices: [loop], inner: new Set(scalars) };
  const [variables, dummies, aliases] = [new Set<Variable>(), new Set<Variable>(), new Set<Variable>()];
  const ownOf = (variable: Variable): Designator[] => stores.filter((store) => root(store) === variable);
  const isScratch = (variable: Variable): boolean =>
    written.has(variable) && !program.mappings.has(variable) && isWorkspace(ownOf(variable), loop, nest);
  let reachesCallees = false;
  const watch = (variable: Variable): boolean => {
    const trail = reach.trailOf(variable);
    // A store that is missed can only hide a conflict, but in scratch space it would make a read look like one.
    if (!trail.keepsItsNames || (isScratch(variable) && !trail.isComplete)) return false;
    for (const name of trail.names) variables.add(name);
    for (const dummy of trail.dummies) dummies.add(dummy);
    reachesCallees ||= trail.leavesTheLoop;
    return true;
  };
  for (const variable of [...written].filter(isEligible)) {
    const own = ownOf(variable);
    const mayInterfere =
      reach.isSeenByCallees(variable) ||
      (variable.dimensions.length === 0
        ? isReadFirst(variable, body, usage)
        : own.some((store) => conflictWith(store, body, loop, nest)));
    if (!mayInterfere || !watch(variable) || isScratch(variable) || !hasAddresses(variable)) continue;
    const others = designatorsOfBody(body).filter((other) => own.some((store) => mayAlias(store, other)));
    for (const alias of new Set(others.map(root))) {
      if (alias !== variable && hasAddresses(alias) && isEligible(alias) && !isScratch(alias) && watch(alias)) {
        aliases.add(variable).add(alias);
      }
    }
  }
  const scratch = [...variables].filter(isScratch);
  return { variables, scratch, aliases: [...aliases], dummies, callees: reachesCallees ? reach.procedures : [] };
}

/** What a clause names, and what lives only inside the loop. */
function exemptIn(loop: DoLoop): Variable[] {
  return [...normalStatementsIn([loop])].flatMap((each): readonly Variable[] => {
    if (each.kind === "declare") return each.symbol.kind === "variable" ? [each.symbol] : [];
    return each.kind === "do" && each.independence
      ? [...each.independence.newVariables, ...each.independence.reductions]
      : [];
  });
}

/** Whether its descriptor can tell the bytes that each access covers. */
function hasAddresses({ dimensions, type }: Variable): boolean {
  return dimensions.length > 0 && type.category !== "derived" && type.category !== "character";
}

/** Whether each index has a subscript to itself. */
export function isOneToOne(target: Designator, indices: readonly LoopIndex[], inner: ReadonlySet<Variable>): boolean {
  const selectors = selectorsOf(target);
  return indices.every((index) => selectors.some((each) => pins(index, each, each, { indices, inner })));
}
