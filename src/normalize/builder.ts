import type { Origin } from "../diagnostics/diagnostic.ts";
import type { DirectivesOf, Mappable, Mapping } from "../mapping/mapping.ts";
import { newVariable, reference } from "../semantics/build.ts";
import type {
  Binary,
  Designator,
  Expression,
  Processors,
  Variable,
  VariableReference,
} from "../semantics/tree/index.ts";
import { mentions, rootOf } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import type { Declare, NormalStatement } from "./tree.ts";

/** What the normalization of one program shares. Temporaries add themselves to it. */
export interface Context {
  readonly usage: Usage;
  readonly directivesOf: DirectivesOf;
  /** Whether to compute in place what would otherwise be stored, or left to the library. */
  readonly inlines: boolean;
  readonly mappings: Map<Mappable, Mapping>;
  readonly temporaries: Set<Variable>;
  readonly statics: Map<Mappable | Processors, Declare>;
}

const LONGEST_CHAIN = 40;

type Unlocated<Statement> = Statement extends unknown ? Omit<Statement, "origin"> : never;

/** Collects the statements that one source statement becomes, at one level of its loops. */
export class Builder {
  readonly statements: NormalStatement[] = [];
  private readonly bound: Set<Variable>;

  constructor(
    readonly context: Context,
    readonly origin: Origin,
    /** Whether this code runs inside a parallel loop, where each node is on its own. */
    readonly inLoop = false,
    private readonly parent?: Builder,
    indices: readonly Variable[] = [],
    private readonly isMasked = false,
  ) {
    this.bound = new Set(indices);
  }

  add(statement: Unlocated<NormalStatement>): void {
    const value = "value" in statement ? { value: this.shortened(statement.value) } : {};
    this.statements.push({ ...statement, ...value, origin: this.origin } as NormalStatement);
  }

  /** Cuts a long chain of operators into partial results, since engines limit how deeply expressions nest. */
  private shortened(expression: Expression): Expression {
    const chain: Binary[] = [];
    for (let link = expression; link.kind === "binary"; link = link.left) chain.push(link);
    if (chain.length <= LONGEST_CHAIN) return expression;
    return chain.reduceRight(
      (left, link, remaining) =>
        remaining % LONGEST_CHAIN === 0 && remaining > 0
          ? this.define("partial", { ...link, left })
          : { ...link, left },
      chain[chain.length - 1].left,
    );
  }

  addAll(statements: readonly NormalStatement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  /** The body of a parallel loop. What does not depend on its indices can be moved out of it. */
  inside(indices: readonly Variable[]): Builder {
    return new Builder(this.context, this.origin, true, this, indices);
  }

  /** The part of this loop's body that a mask selects. Code leaves it only to leave the loop altogether. */
  underMask(): Builder {
    return new Builder(this.context, this.origin, true, this, [], true);
  }

  /** A body that nothing is moved out of. */
  apart(origin = this.origin): Builder {
    return new Builder(this.context, origin, this.inLoop);
  }

  /** The outermost level at which some expressions can be evaluated. */
  levelFor(...expressions: readonly Expression[]): Builder {
    const depends = expressions.some((each) => mentions(each, (variable) => this.bound.has(variable)));
    if (depends || !this.parent) return this;
    const level = this.parent.levelFor(...expressions);
    return this.isMasked && level === this.parent ? this : level;
  }

  /** Whether an index or a temporary of this level, or of one around it, has the name. */
  binds(name: string): boolean {
    return [...this.bound].some((variable) => variable.name === name) || this.parent?.binds(name) === true;
  }

  /** Registers a variable that the compiler has made up, and that lives at this level. */
  adopt(variable: Variable): Variable {
    this.bound.add(variable);
    this.context.temporaries.add(variable);
    return variable;
  }

  /** Evaluates a scalar once, here. */
  define(name: string, value: Expression, varying = false): VariableReference {
    const variable = this.adopt(newVariable(name, value.type, value.span));
    this.add({ kind: "define", variable, value, varying });
    return reference(variable);
  }

  isMapped(designator: Designator): boolean {
    const root = rootOf(designator);
    return root !== undefined && this.context.mappings.has(root);
  }

  /** The statements, in a Block if they take storage that must be given back. */
  finish(): NormalStatement[] {
    return this.allocates ? [{ kind: "block", origin: this.origin, body: this.statements }] : this.statements;
  }

  get allocates(): boolean {
    return this.statements.some(allocates);
  }
}

export function allocates(statement: { readonly kind: string } | NormalStatement): boolean {
  if (!("variable" in statement) || statement.kind !== "define") return statement.kind === "declare";
  const { dimensions, allocation, type } = statement.variable;
  return dimensions.length > 0 || allocation !== "plain" || type.category === "derived";
}
