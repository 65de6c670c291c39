// Decides whether the iterations of one DO loop can run apart, and what that asks of each variable.
import { NOTE_PREFIX } from "../instrument/notes.ts";
import type { Mappings } from "../mapping/mapping.ts";
import { overlap } from "../mapping/storage.ts";
import { callsIn, mentionCount, root, storesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { expressionsIn, normalStatementsIn, variablesBoundIn } from "../normalize/operands.ts";
import { mayAlias, mayChange, type Nest, pins } from "../normalize/overlap.ts";
import { selectorsOf } from "../normalize/references.ts";
import type { NormalStatement, ReductionOperator } from "../normalize/tree.ts";
import { integerOf } from "../semantics/constants/index.ts";
import { spell } from "../semantics/spell.ts";
import type { Designator, Independence, Variable } from "../semantics/tree/index.ts";
import { mentions } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { conflictWith, type SubscriptPair, startsSequence, subscriptPairs } from "./dependence.ts";
import { isReadFirst } from "./liveness.ts";
import { isExact, reductionOperatorOf } from "./reductions.ts";

export type DoLoop = Extract<NormalStatement, { kind: "do" }>;

export interface Study {
  /** Each iteration gives these a value before it uses them. */
  readonly privates: ReadonlySet<Variable>;
  readonly reductions: ReadonlyMap<Variable, ReductionOperator>;
  /** Those of the reductions whose terms must meet in the order of the source. */
  readonly inOrder: ReadonlySet<Variable>;
}

export interface Setting {
  readonly usage: Usage;
  readonly mappings: Mappings;
  /** Floating-point terms must be added in the order of the serial loop. */
  readonly ordered: boolean;
  /** The loop has no mapped array, and is to be dealt out among the nodes all the same. */
  readonly isHomeless?: boolean;
  /** A test before the loop has shown that these differ. */
  readonly apart?: readonly SubscriptPair[];
  /** What an enclosing loop has found to be reductions. */
  readonly inherited?: ReadonlyMap<Variable, ReductionOperator>;
}

/** Stops the partitioning of a loop. The reason is for `explain`. */
export class Serial {
  constructor(readonly reason: string) {}
}

export function roundingReason({ name }: Variable): string {
  return `adding up ${name} in another order would change its rounding; name it in a REDUCTION clause`;
}

/** The body is as one node would run it. It throws Serial. */
export function study(loop: DoLoop, setting: Setting): Study {
  const { usage } = setting;
  const { body, variable: index, independence } = loop;
  checkStatements(loop);
  const bound = variablesBoundIn(
    body.flatMap((each) =>
      [...normalStatementsIn([each])].filter(({ kind }) => kind === "define" || kind === "declare"),
    ),
  );
  const stores = storesIn(body, usage).filter((store) => !bound.has(root(store)) && root(store).role !== "index");
  const written = new Set(stores.map(root));
  const nest: Nest = {
    indices: [loop],
    inner: new Set([...written, ...variablesBoundIn(body)].filter((each) => each.dimensions.length === 0)),
  };
  const privates = new Set<Variable>();
  const reductions = new Map<Variable, ReductionOperator>();
  const inOrder = new Set<Variable>();
  for (const variable of written) {
    const own = stores.filter((store) => root(store) === variable);
    const role = roleOf(variable, own, loop, nest, setting);
    if (role !== "shared") checkUnaliased(variable, own, body);
    if (role === "private") privates.add(variable);
    else if (role !== "shared") reductions.set(variable, role.operator);
    if (typeof role === "object" && role.inOrder) inOrder.add(variable);
  }
  for (const variable of independence?.newVariables ?? [])
    if (!written.has(variable) && variable !== index) privates.add(variable);
  checkCalls(
    loop,
    stores.filter((store) => !privates.has(root(store))),
    privates,
    setting,
  );
  return { privates, reductions, inOrder };
}

const UNSHAREABLE: ReadonlyMap<string, string> = new Map([
  ["transfer", "it does input or output"],
  ["fileOperation", "it does input or output"],
  ["stop", "it may stop the program"],
  ["return", "it may return"],
  ["allocation", "it allocates"],
  ["deallocate", "it deallocates"],
  ["pointerAssignment", "it assigns a pointer"],
  ["remap", "it redistributes or realigns"],
]);

function checkStatements({ body, construct, variable }: DoLoop): void {
  if (variable.type.category !== "integer" || variable.type.kind !== 4)
    throw new Serial(`${variable.name} is not a default INTEGER`);
  const statements = [...normalStatementsIn(body)];
  const within = new Set<unknown>(
    statements.flatMap((each): unknown[] =>
      each.kind === "label" ? [each.label] : "body" in each && "construct" in each ? [each.construct] : [],
    ),
  );
  for (const statement of statements) {
    const { kind } = statement;
    const reason =
      UNSHAREABLE.get(kind) ??
      (kind === "intrinsicCall" && statement.name !== "conform" && !statement.name.startsWith(NOTE_PREFIX)
        ? `it calls ${statement.name.toUpperCase()}`
        : undefined);
    if (reason) throw new Serial(reason);
    const target =
      kind === "goto"
        ? statement.label
        : kind === "exit" || (kind === "cycle" && statement.construct !== construct)
          ? statement.construct
          : undefined;
    if (target !== undefined && !within.has(target)) throw new Serial("a jump may leave it early");
  }
}

/** Each node has a private variable or a partial result to itself, which another name would show. */
function checkUnaliased(variable: Variable, stores: readonly Designator[], body: readonly NormalStatement[]): void {
  const alias = designatorsOfBody(body).find(
    (other) => root(other) !== variable && stores.some((store) => mayAlias(store, other)),
  );
  if (alias) throw new Serial(`${root(alias).name} may share storage with ${variable.name}`);
}

function roleOf(
  variable: Variable,
  stores: readonly Designator[],
  loop: DoLoop,
  nest: Nest,
  setting: Setting,
): "private" | "shared" | { operator: ReductionOperator; inOrder: boolean } {
  const { body, independence } = loop;
  const { name } = variable;
  const isMapped = setting.mappings.has(variable);
  const sharedWorkspace = new Serial(`each iteration uses ${name} afresh, but it is mapped, so there is only one`);
  if (independence?.newVariables.includes(variable)) {
    if (isMapped) throw sharedWorkspace;
    return "private";
  }
  const isArray = variable.dimensions.length > 0;
  const isPinned = (store: Designator): boolean =>
    subscriptPairs(store, store).some(([a, b]) => pins(loop, a, b, nest));
  const conflicts = isArray
    ? stores.flatMap((store) =>
        startsSequence(store, body)
          ? [[store, store]]
          : pairsOf(store, conflictWith(store, body, loop, nest, setting.apart)),
      )
    : [];
  if (isArray && conflicts.length === 0) return "shared";

  const operator = reductionOperatorOf(variable, body);
  const isNamedWithin = [...normalStatementsIn(body)].some(
    (each) => each.kind === "do" && each.independence?.reductions.includes(variable),
  );
  const isAsserted =
    isNamedWithin ||
    (independence !== undefined && (independence.reductions.includes(variable) || !stores.every(isPinned)));
  if (operator) {
    const isInherited = setting.inherited?.get(variable) === operator;
    if (isExact(operator, variable) || isInherited || (isAsserted && !setting.ordered))
      return { operator, inOrder: false };
    if (!isMapped && updatesEachOnce(stores)) return { operator, inOrder: true };
    if (isAsserted) throw new Serial(`the terms of ${name} are to be combined in order`);
  }
  if (independence?.reductions.includes(variable))
    throw new Serial(`${name} is used for more than a reduction with one operator`);
  if (!isArray) {
    // Iterations may each store into a part of their own, as in `s%v(i)` or `text(i:i)`.
    const asserted = isWorkspace(stores, loop, nest) ? independence : undefined;
    if (isScalarPrivate(variable, stores, body, asserted, setting.usage)) return "private";
    throw new Serial(operator ? roundingReason(variable) : `${name} carries a value from one iteration to the next`);
  }
  if (!independence) throw new Serial(conflictInWords(conflicts[0]));
  if (!isWorkspace(stores, loop, nest)) return "shared";
  if (isMapped && mentionCount(body, variable) > stores.length) throw sharedWorkspace;
  return isMapped ? "shared" : "private";
}

/** Old programs keep several sums in the elements of one small array. */
function updatesEachOnce(stores: readonly Designator[]): boolean {
  const places = stores.map((store) => selectorsOf(store).map((each) => integerOf(each)));
  return !places.flat().includes(undefined) && new Set(places.map(String)).size === stores.length;
}

function pairsOf(store: Designator, other: Designator | undefined): Designator[][] {
  return other ? [[store, other]] : [];
}

function conflictInWords([store, other]: readonly Designator[]): string {
  const [ours, theirs] = [spell(store), spell(other)];
  return ours === theirs
    ? `two iterations may both store into ${ours}`
    : `${theirs} may be what another iteration stores into ${ours}`;
}

/** Real programs leave temporaries out of NEW. A callee that defines its argument is taken at its word only under INDEPENDENT. */
function isScalarPrivate(
  variable: Variable,
  stores: readonly Designator[],
  body: readonly NormalStatement[],
  independence: Independence | undefined,
  usage: Usage,
): boolean {
  if (variable.allocation !== "plain") return false;
  if (!isReadFirst(variable, body, usage)) return true;
  const first = [...normalStatementsIn(body)].find((statement) =>
    expressionsIn(statement).some((each) => mentions(each, (other) => other === variable)),
  );
  const isSetByParts =
    first?.kind === "assignment" &&
    root(first.target) === variable &&
    !mentions(first.value, (each) => each === variable);
  return (
    independence !== undefined &&
    stores.length > 0 &&
    (first?.kind === "call" || (isSetByParts && first.target.kind !== "variable"))
  );
}

/** An array whose stores do not move with the loop is scratch space for each iteration. */
export function isWorkspace(stores: readonly Designator[], loop: DoLoop, { inner }: Nest): boolean {
  const innerLoops = [...normalStatementsIn(loop.body)].filter((each) => each.kind === "do");
  const moves = (variable: Variable, seen: readonly Variable[]): boolean => {
    if (variable === loop.variable) return true;
    if (!inner.has(variable) || seen.includes(variable)) return false;
    const own = innerLoops.filter((each) => each.variable === variable);
    return own.length === 0 || own.some(({ first }) => mentions(first, (other) => moves(other, [...seen, variable])));
  };
  return !stores.flatMap(selectorsOf).some((selector) => mentions(selector, (variable) => moves(variable, [])));
}

function checkCalls(
  { body, variable: index, independence }: DoLoop,
  shared: readonly Designator[],
  privates: ReadonlySet<Variable>,
  { usage }: Setting,
): void {
  for (const { callee } of callsIn(body)) {
    const { name } = callee;
    if (usage.runs(callee, ({ kind }) => kind === "transfer" || kind === "fileOperation" || kind === "stop"))
      throw new Serial(`${name} may do input or output, or stop`);
    if (
      usage.runs(
        callee,
        (each) => each.kind === "intrinsicCall" && each.name !== "mvbits" && each.name !== "move_alloc",
      )
    ) {
      throw new Serial(`${name} calls an intrinsic subroutine`);
    }
    if (usage.runs(callee, ({ kind }) => kind === "remapping")) throw new Serial(`${name} redistributes or realigns`);
    if (usage.proceduresRunBy(callee).some(({ pure, model, gatewayTo }) => !pure && (model || gatewayTo)))
      throw new Serial(`${name} leads to an EXTRINSIC procedure that is not PURE, which all nodes call together`);
    const isPrivate = (variable: Variable): boolean =>
      [...privates].some((each) => independence?.newVariables.includes(each) && sharesStorage(each, variable));
    const changed = usage.changedBy(callee).find((variable) => !isPrivate(variable));
    if (changed) throw new Serial(`${name} changes ${changed.name}`);
    const seen = usage
      .outerVariablesOf(callee)
      .find((variable) => sharesStorage(variable, index) || shared.some((store) => mayChange(store, variable)));
    if (seen) throw new Serial(`${name} reads ${seen.name}, which the loop changes`);
  }
  const hidden = designatorsOfBody(body).find((each) => root(each) !== index && mayChange(each, index));
  if (hidden) throw new Serial(`${root(hidden).name} shares storage with ${index.name}`);
}

function sharesStorage(a: Variable, b: Variable): boolean {
  return a === b || overlap(a, b);
}
