// For --checked: normal form -> normal form that logs the accesses of FORALL statements and INDEPENDENT loops.
// The notes stand beside the accesses, so a loop is still partitioned, and each node logs its own iterations.
import type { Origin } from "../diagnostics/diagnostic.ts";
import { hasVectorSubscript } from "../normalize/designators.ts";
import { callsIn, root, storesOf } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { normalStatementsIn, variablesBoundIn } from "../normalize/operands.ts";
import { withBodies } from "../normalize/rewrite.ts";
import type { NormalProgram, NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import type { Instrumentation } from "../parallelize/index.ts";
import type { DoLoop } from "../parallelize/study.ts";
import type { ConstructName, Designator, LoopIndex, Procedure, Variable } from "../semantics/tree/index.ts";
import { mapProgram } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { allStatements } from "../usage/operands.ts";
import { canBeNoted } from "./accesses.ts";
import { Notes } from "./notes.ts";
import { isOneToOne, type Suspects, suspectsOfLoops } from "./suspects.ts";
import { notesOf, type Watch, withDummiesTaken } from "./watches.ts";

type Statements = readonly NormalStatement[];

interface Surroundings {
  /** The INDEPENDENT loops around, and those that run the procedure. */
  readonly loops: readonly Watch[];
  /**
   * Inside a loop that is to be partitioned, where a statement between two loops would split the nest. The logs
   * that are `opened` there last for all of it. `indices` is undefined where iterations cannot be told apart.
   */
  readonly nest?: { readonly opened: Log[]; readonly indices: readonly Variable[] | undefined };
}

interface Log {
  readonly notes: Notes;
  readonly suspects?: Suspects;
}

export class Instrumenter implements Instrumentation {
  private logs = 0;
  private readonly suspects: ReadonlyMap<ConstructName, Suspects>;
  /** The loops whose procedures make notes too. They are never partitioned, so each has just one log. */
  private readonly followed = new Map<ConstructName, Watch>();
  private readonly watchedIn = new Map<ConstructName, readonly Watch[]>();
  /** The statements whose targets the program chooses element by element. */
  private readonly scattering: ReadonlySet<Origin>;

  constructor(
    private readonly source: NormalProgram,
    private readonly usage: Usage,
  ) {
    const scattering = usage.statements.flatMap((each) => {
      if (each.kind === "forall") return [...allStatements(each.body)];
      return each.kind === "assignment" && hasVectorSubscript(each.target) ? [each] : [];
    });
    this.scattering = new Set(scattering.map(({ origin }) => origin));
    this.suspects = suspectsOfLoops(source, usage);
    for (const [construct, suspects] of this.suspects) {
      if (suspects.callees.length > 0)
        this.followed.set(construct, { notes: new Notes(++this.logs, [], usage), suspects });
    }
  }

  program(): NormalProgram {
    return { ...this.source, ...mapProgram(this.source, (body, procedure) => this.procedure(body, procedure)) };
  }

  /** Partitioning may part a note from its call, and hands a procedure a copy that reads all of an array. */
  keepsSerial(loop: DoLoop): boolean {
    const isRunByOne = this.watchedIn.get(loop.construct)?.some(({ suspects }) => suspects.callees.length > 0);
    if (isRunByOne && callsIn(loop.body).length > 0) return true;
    return [...normalStatementsIn([loop])].some((each) => each.kind === "do" && this.followed.has(each.construct));
  }

  forPartitioning(loop: DoLoop, body: Statements): ReturnType<Instrumentation["forPartitioning"]> {
    const opened: Log[] = [];
    const loops = this.watchedIn.get(loop.construct) ?? [];
    const noted = this.list(body, { loops, nest: { opened, indices: [loop.variable] } });
    return {
      body: noted,
      before: opened.map(({ notes, suspects }) => notes.begin(suspects?.scratch ?? [], loop.origin)),
      after: opened.map(({ notes }) => notes.end(true, [], loop.origin)),
    };
  }

  private procedure(body: Statements, procedure: Procedure): Statements {
    const loops = [...this.followed.values()].filter(({ suspects }) => suspects.callees.includes(procedure));
    return withDummiesTaken(this.list(body, { loops }), procedure, loops);
  }

  private list(statements: Statements, given: Surroundings): NormalStatement[] {
    const around = statements.some(({ kind }) => kind === "label") ? uncounted(given) : given;
    return statements.flatMap((statement) => [
      ...notesOf(statement, around.loops, this.usage),
      ...this.inside(statement, around),
    ]);
  }

  private inside(statement: NormalStatement, around: Surroundings): Statements {
    if (statement.kind === "do") return this.doLoop(statement, around);
    if (statement.kind === "parallel") return this.parallelLoop(statement, around);
    if (statement.kind === "transfer") return [statement];
    return [withBodies(statement, (body) => this.list(body, statement.kind === "while" ? uncounted(around) : around))];
  }

  private doLoop(loop: DoLoop, around: Surroundings): Statements {
    const { construct, variable, origin } = loop;
    const [suspects, followed] = [this.suspects.get(construct), this.followed.get(construct)];
    const log = followed ?? (suspects && this.open(around, suspects));
    const loops = log && suspects ? [...around.loops, { notes: log.notes, suspects, index: variable }] : around.loops;
    if (!around.nest) this.watchedIn.set(construct, loops);
    const opening = followed ? [followed.notes.iterates(variable, origin)] : [];
    const body = [...opening, ...this.list(loop.body, { ...counted(around, variable), loops })];
    return this.bracketed({ ...loop, body }, log, around);
  }

  private parallelLoop(loop: ParallelLoop, around: Surroundings): Statements {
    const inner = variablesBoundIn(loop.body);
    let opened: Log | undefined;
    const noted = (body: Statements, indices: readonly LoopIndex[]): NormalStatement[] =>
      body.flatMap((statement) => {
        if (statement.kind === "parallel")
          return { ...statement, body: noted(statement.body, [...indices, ...statement.indices]) };
        const targets = this.targetsOf(statement).filter((target) => !isOneToOne(target, indices, inner));
        const variables = indices.map(({ variable }) => variable);
        if (targets.length > 0) opened ??= this.open(around);
        return [
          ...notesOf(statement, around.loops, this.usage),
          ...targets.flatMap((target) => opened?.notes.access("assigns", target, variables, statement.origin) ?? []),
          withBodies(statement, (list) => noted(list, indices)),
        ];
      });
    const body = noted(loop.body, loop.indices);
    return this.bracketed({ ...loop, body }, opened, around);
  }

  private targetsOf(statement: NormalStatement): Designator[] {
    if (!this.scattering.has(statement.origin)) return [];
    const isDeclared = (variable: Variable): boolean => variable.role !== "index" && !this.isTemporary(variable);
    return storesOf(statement, this.usage).filter(
      (target) => target.shape.length === 0 && canBeNoted(target) && isDeclared(root(target)),
    );
  }

  /** The compiler's own are in no scope, and it makes more of them for each loop that it partitions. */
  private isTemporary(variable: Variable): boolean {
    return !this.usage.scopes.some(({ variables }) => variables.includes(variable));
  }

  private open({ nest }: Surroundings, suspects?: Suspects): Log | undefined {
    if (nest && !nest.indices) return undefined;
    const log = { notes: new Notes(++this.logs, nest?.indices ?? [], this.usage), suspects };
    nest?.opened.push(log);
    return log;
  }

  private bracketed(loop: DoLoop | ParallelLoop, log: Log | undefined, { nest }: Surroundings): Statements {
    if (!log || nest) return [loop];
    const { notes, suspects } = log;
    const touched = [
      ...designatorsOfBody([loop]).map(root),
      ...(suspects?.variables ?? []),
      ...(suspects?.dummies ?? []),
    ];
    const isSpread = touched.some((variable) => this.source.mappings.has(variable));
    return [
      notes.begin(suspects?.scratch ?? [], loop.origin),
      loop,
      notes.end(isSpread, suspects?.aliases ?? [], loop.origin),
    ];
  }
}

function counted(around: Surroundings, index: Variable): Surroundings {
  const { nest } = around;
  if (!nest?.indices) return around;
  return { ...around, nest: { ...nest, indices: [...nest.indices, index] } };
}

function uncounted(around: Surroundings): Surroundings {
  return around.nest ? { ...around, nest: { ...around.nest, indices: undefined } } : around;
}
