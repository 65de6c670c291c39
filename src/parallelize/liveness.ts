// Whether the value of a variable may be read before it is overwritten.
import { overlap } from "../mapping/storage.ts";
import { expressionsIn } from "../normalize/operands.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Procedure, Variable } from "../semantics/tree/index.ts";
import { bodiesOf, someSubexpression, statementsIn } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";

/** What the paths through some statements do first. "open" if some path leaves the variable alone. */
type Fate = "read" | "overwritten" | "open";

/** A statement, by its place in each list around it, outermost first. */
export type Path = readonly { readonly list: readonly NormalStatement[]; readonly position: number }[];

export function isReadFirst(variable: Variable, body: readonly NormalStatement[], usage: Usage): boolean {
  const search = new Search(variable, usage);
  return search.through(body) === "read" || search.readsAtLabels(body);
}

/** Whether the value that a variable has after a statement can matter, there or in a caller, but for `ignored`. */
export function isLiveAfter(
  variable: Variable,
  path: Path,
  procedure: Procedure,
  isMain: boolean,
  usage: Usage,
  ignored?: NormalStatement,
): boolean {
  if (variable.role === "index") return false;
  const search = new Search(variable, usage, ignored);
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const { list, position } = path[depth];
    const fate = search.through(list, position + 1);
    if (fate === "read") return true;
    // A jump in an inner list may pass over this one too.
    if (fate === "overwritten" && !search.jumped) return false;
    const around = path[depth - 1]?.list[path[depth - 1].position];
    const repeats = around?.kind === "do" || around?.kind === "while";
    if (repeats && (search.reads(around) || search.through(list) === "read")) return true;
  }
  const isOwn =
    procedure.scope.variables.includes(variable) ||
    path.some(({ list }) => list.some((each) => each.kind === "declare" && each.symbol === variable));
  return search.readsAtLabels(path[0].list) || (!isMain && !(isOwn && variable.role === "local"));
}

class Search {
  /** A jump has been passed, so what follows it may be skipped. */
  jumped = false;
  private jumpsToLabels = false;

  constructor(
    private readonly variable: Variable,
    private readonly usage: Usage,
    private readonly ignored?: NormalStatement,
  ) {}

  through(list: readonly NormalStatement[], start = 0): Fate {
    const jumpedBefore = this.jumped;
    this.jumped = false;
    let fate: Fate = "open";
    for (let position = start; position < list.length && fate === "open"; position++)
      fate = this.fateIn(list[position]);
    const isSure = fate === "read" || !this.jumped;
    this.jumped ||= jumpedBefore;
    return isSure ? fate : "open";
  }

  /** Where a GOTO has been passed, any label may come next. */
  readsAtLabels(body: readonly NormalStatement[]): boolean {
    if (!this.jumpsToLabels) return false;
    const lists = [body, ...[...statementsIn(body)].flatMap((statement) => bodiesOf(statement))];
    return lists.some((list) =>
      list.some(
        (statement, position) =>
          statement.kind === "label" && this.through(list, position) !== "overwritten" && this.isReadIn(body),
      ),
    );
  }

  /** By the statement itself, apart from those inside it. */
  reads(statement: NormalStatement): boolean {
    const { variable, usage } = this;
    const overwritten = overwrittenBy(statement) === variable;
    const touches = (part: { kind: string }): boolean =>
      part.kind === "call" &&
      variable.role !== "index" &&
      usage.touches((part as Extract<NormalStatement, { kind: "call" }>).callee, (other) =>
        isSameStorage(other, variable),
      );
    const expressions = expressionsIn(statement).slice(0, overwritten ? -1 : undefined);
    return (
      touches(statement) ||
      expressions.some((each) =>
        someSubexpression(
          each,
          (part) => (part.kind === "variable" && isSameStorage(part.variable, variable)) || touches(part),
        ),
      )
    );
  }

  private isReadIn(body: readonly NormalStatement[]): boolean {
    return [...statementsIn(body)].some(
      (statement) => this.reads(statement) || (statement.kind === "parallel" && this.isReadIn(statement.body)),
    );
  }

  private fateIn(statement: NormalStatement): Fate {
    if (statement === this.ignored) return "open";
    if (this.reads(statement)) return "read";
    if (overwrittenBy(statement) === this.variable) return "overwritten";
    if (["goto", "exit", "cycle", "return"].includes(statement.kind)) this.jumped = true;
    if (statement.kind === "goto") this.jumpsToLabels = true;
    const fates = (statement.kind === "parallel" ? [statement.body] : bodiesOf(statement)).map((body) =>
      this.through(body),
    );
    if (fates.includes("read")) return "read";
    const runsOne = statement.kind === "if" || statement.kind === "select" || statement.kind === "block";
    return runsOne && fates.every((fate) => fate === "overwritten") ? "overwritten" : "open";
  }
}

/** Its reference is the last of the statement's expressions. */
function overwrittenBy(statement: NormalStatement): Variable | undefined {
  if (statement.kind === "do") return statement.variable;
  return statement.kind === "assignment" && statement.target.kind === "variable"
    ? statement.target.variable
    : undefined;
}

function isSameStorage(a: Variable, b: Variable): boolean {
  return a === b || overlap(a, b) || (a.allocation === "pointer" && b.target === true);
}
