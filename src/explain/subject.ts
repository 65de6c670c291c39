// The analysed program, with the questions that every part of the explanation asks of it.
import type { Layout } from "../../runtime/dad/layout.ts";
import type { Access } from "../analysis/access.ts";
import { arrayOf } from "../analysis/access.ts";
import { Concrete } from "../analysis/concrete.ts";
import type { Analysis } from "../analysis/index.ts";
import type { Placed } from "../analysis/lanes.ts";
import type { AnalysedProgram } from "../compile.ts";
import { type Origin, positionOf, type Span } from "../diagnostics/diagnostic.ts";
import type { Distributions } from "../mapping/mapping.ts";
import { Placements } from "../mapping/placement.ts";
import { normalStatementsIn } from "../normalize/operands.ts";
import type { NormalProgram, NormalStatement } from "../normalize/tree.ts";
import { integerOf } from "../semantics/constants/index.ts";
import { sizeOf } from "../semantics/layout.ts";
import type { Variable } from "../semantics/tree/index.ts";
import type { Usage } from "../usage/index.ts";

/** An array under one mapping, with a subject that knows that. */
interface Entry {
  readonly array: Variable;
  readonly subject: Subject;
}

export class Subject {
  readonly program: NormalProgram;
  readonly usage: Usage;
  readonly analysis: Analysis;
  readonly concrete: Concrete;
  readonly placements: Placements;
  /** The mapped arrays, temporaries included. */
  readonly arrays: readonly Variable[];
  /** The loop constructs after which the nodes combine their scalars, or hand on the last value of one. */
  readonly combining: ReadonlySet<Origin>;

  private readonly whole: Subject;
  private readonly views = new Map<Distributions, Subject>();
  private cachedEntries: readonly Entry[] | undefined;

  constructor({ program, usage, analysis }: AnalysedProgram, within?: { whole: Subject; inForce: Distributions }) {
    this.whole = within?.whole ?? this;
    this.program = program;
    this.usage = usage;
    this.analysis = analysis;
    this.placements = new Placements(program.mappings, usage, program.temporaries, within?.inForce);
    this.concrete = within ? new Concrete(this.placements, analysis.concrete.nodes) : analysis.concrete;
    this.arrays = [...program.mappings.keys()].filter((each) => each.kind === "variable");
    this.combining = within?.whole.combining ?? combiningIn(program);
  }

  /** The same, with the distributions that DYNAMIC arrays are known to have at a statement. */
  at(origin: Origin): Subject {
    const inForce = this.program.distributions.get(origin);
    if (!inForce?.size) return this;
    const view = this.views.get(inForce) ?? new Subject(this, { whole: this, inForce });
    this.views.set(inForce, view);
    return view;
  }

  /** One for each of `arrays`, and then one for each distribution that a statement finds a DYNAMIC array in. */
  get entries(): readonly Entry[] {
    if (this.cachedEntries) return this.cachedEntries;
    const entries: Entry[] = this.arrays.map((array) => ({ array, subject: this }));
    const views = new Set([...this.analysis.statements.keys()].map((origin) => this.at(origin)));
    for (const subject of views)
      for (const array of this.arrays)
        if (!entries.some((entry) => subject.sees(array, entry))) entries.push({ array, subject });
    this.cachedEntries = entries;
    return entries;
  }

  /** Among the entries of the whole program. */
  positionOf(array: Variable): number {
    return this.whole.entries.findIndex((entry) => this.sees(array, entry));
  }

  private sees(array: Variable, entry: Entry): boolean {
    const directiveIn = ({ placements }: Subject): Origin | undefined => placements.of(array)?.distribution?.origin;
    return entry.array === array && directiveIn(entry.subject) === directiveIn(this);
  }

  placed(access: Access): Placed | undefined {
    const placement = this.placements.of(arrayOf(access));
    return placement && { access, placement };
  }

  /** With the ghost cells that the node program gives it. Call it inside `concrete.attempt`. */
  storedLayout(array: Variable): Layout {
    const ghosts = this.analysis.ghosts.get(array);
    const layout = this.concrete.layout(array);
    return ghosts ? layout.withGhosts(...ghosts) : layout;
  }
}

function combiningIn({ bodies }: NormalProgram): Set<Origin> {
  const statements = [...bodies.values()].flatMap((body) => [...normalStatementsIn(body)]);
  return new Set(statements.filter(combines).map(({ origin }) => origin));
}

function combines(statement: NormalStatement): boolean {
  const call = statement.kind === "assignment" ? statement.value : statement;
  return (
    (call.kind === "intrinsic" || call.kind === "intrinsicCall") &&
    /^(end_reduction|end_search|from_owner)/.test(call.name)
  );
}

export function elementBytes({ type }: Variable): number | undefined {
  const isSized = type.category !== "character" || (type.length && integerOf(type.length) !== undefined);
  return isSized ? sizeOf(type) : undefined;
}

export function linesOf(span: Span): { file: string; line: number; lastLine: number } {
  const last = { ...span, start: Math.max(span.start, span.end - 1) };
  return { file: span.file.name, line: positionOf(span).line, lastLine: positionOf(last).line };
}
