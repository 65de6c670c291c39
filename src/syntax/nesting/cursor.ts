// A place in the flat list of statements, together with the constructs that are open there.
import { CompileError, type Report } from "../../diagnostics/diagnostic.ts";
import { limitExceeded } from "../../diagnostics/messages/source.ts";
import { misplacedStatement, nameMismatch, unclosedConstruct } from "../../diagnostics/messages/syntax.ts";
import { LIMITS } from "../../source/index.ts";
import type { Boundary, Closable, Flat, FlatStatement } from "../flat.ts";
import type { Located, Name } from "../tree/index.ts";

export interface OpenConstruct {
  readonly kind: Closable;
  readonly opening: Located;
  readonly name?: Name;
  /** The label of the statement that ends a labelled DO. */
  readonly terminal?: number;
}

const UNITS: readonly Closable[] = ["program", "module", "blockData", "subroutine", "function"];

/** The constructs that each statement can divide. */
const OWNERS: Readonly<Record<Exclude<Boundary["kind"], "end">, readonly Closable[]>> = {
  elseIf: ["if"],
  else: ["if"],
  elseWhere: ["where"],
  case: ["select"],
  contains: UNITS,
  unitStart: [...UNITS, "interface"],
  typeSequence: ["type"],
  enumerator: ["enum"],
  moduleProcedure: ["interface"],
};

function isBoundary(statement: FlatStatement): statement is Boundary {
  return statement.kind === "end" || Object.hasOwn(OWNERS, statement.kind);
}

/** "blockData" is BLOCK DATA. */
function keywordOf(kind: string): string {
  return kind === "taskRegion" ? "TASK_REGION" : kind.replace(/[A-Z]/g, " $&").toUpperCase();
}

function belongsTo(boundary: Boundary, { kind }: OpenConstruct): boolean {
  if (boundary.kind !== "end") return OWNERS[boundary.kind].includes(kind);
  // The wrong END of a unit is still its end.
  return UNITS.includes(boundary.closes ?? "program") ? UNITS.includes(kind) : boundary.closes === kind;
}

export class Cursor {
  private position = 0;
  private depth = 0;
  private readonly open: OpenConstruct[] = [];

  constructor(
    private readonly statements: readonly FlatStatement[],
    readonly report: Report,
  ) {}

  get next(): FlatStatement | undefined {
    return this.statements[this.position];
  }

  /** The label of the statement that was taken last. */
  get lastLabel(): number | undefined {
    return this.statements[this.position - 1]?.label;
  }

  advance(): void {
    this.position++;
  }

  /** Takes the next statement if it is of one of these kinds. */
  take<Kind extends FlatStatement["kind"]>(...kinds: Kind[]): Flat<Kind> | undefined {
    const { next } = this;
    if (!next || !kinds.some((kind) => kind === next.kind)) return undefined;
    this.advance();
    return next as Flat<Kind>;
  }

  within<Result>(construct: OpenConstruct, read: () => Result): Result {
    this.open.push(construct);
    const result = this.deeper(construct.opening, read);
    this.open.pop();
    return result;
  }

  deeper<Result>({ span }: Located, read: () => Result): Result {
    if (++this.depth > LIMITS.constructDepth) {
      throw new CompileError(limitExceeded(span, "constructs nest", LIMITS.constructDepth, "deep"));
    }
    const result = read();
    this.depth--;
    return result;
  }

  /** The next statement, unless a list of statements ends here. Boundaries that belong to nothing are reported. */
  nextInList(): Exclude<FlatStatement, Boundary> | undefined {
    for (let next = this.next; next; next = this.next) {
      if (!isBoundary(next)) return next;
      const boundary = next;
      if (this.open.some((construct) => belongsTo(boundary, construct))) return undefined;
      const owner = boundary.kind === "end" ? boundary.closes : OWNERS[boundary.kind][0];
      this.reject(`has no ${keywordOf(owner ?? "program")} to belong to`);
    }
    return undefined;
  }

  /** Reports the next statement, and passes over it. */
  reject(fault: string): void {
    const { next } = this;
    if (next) this.misplaced(next, fault);
    this.advance();
  }

  misplaced({ span, origin }: Located, fault: string): void {
    const text = origin.text.length > 40 ? `${origin.text.slice(0, 40)}...` : origin.text;
    this.report(misplacedStatement(span, `"${text}"`, fault));
  }

  /** Takes the END statement of a construct, or reports that it has none. */
  close(construct: OpenConstruct): Flat<"end"> | undefined {
    const { next } = this;
    const keyword = keywordOf(construct.kind);
    const labelled = construct.terminal === undefined || construct.terminal === next?.label;
    if (next?.kind !== "end" || !belongsTo(next, construct) || !labelled) {
      const ending = construct.terminal === undefined ? `END ${keyword}` : `statement labelled ${construct.terminal}`;
      this.report(unclosedConstruct(construct.opening.span, keyword, ending, next?.span));
      if (next?.kind === "end" && next.closes === "do" && !labelled) this.advance();
      return undefined;
    }
    this.advance();
    if (next.closes && next.closes !== construct.kind) this.misplaced(next, `cannot end a ${keyword}`);
    else this.checkName(construct, next);
    return next;
  }

  checkName({ kind, name, opening }: OpenConstruct, { name: given }: Boundary): void {
    if (given && given.name !== name?.name) {
      this.report(nameMismatch(given.span, given.name, keywordOf(kind), name?.name, opening.span));
    }
  }
}
