// Whole-program facts about variables and calls: what may change, what a call may touch, who calls whom.
import { specificationsOf } from "../semantics/declarations/dimensions.ts";
import type {
  Arguments,
  ConstructName,
  DummyProcedure,
  Expression,
  Procedure,
  Program,
  Scope,
  Statement,
  Variable,
} from "../semantics/tree/index.ts";
import { isDesignator, rootOf, someSubexpression, subexpressionsOf } from "../semantics/walk.ts";
import { allStatements, expressionsOf, operandsOf } from "./operands.ts";

export interface CallSite {
  readonly callee: Procedure | DummyProcedure;
  readonly arguments: Arguments;
}

type SourceLoop = Extract<Statement, { kind: "do" | "while" }>;

interface Facts {
  readonly mentioned: Set<Variable>;
  readonly calls: CallSite[];
  readonly scopes: Scope[];
  readonly statements: readonly Statement[];
}

export class Usage {
  /** Procedures that are given as arguments, or to TypeScript, and so can be called from anywhere. */
  readonly passed = new Set<Procedure>();
  private readonly facts = new Map<Procedure, Facts>();
  private readonly sites = new Map<Procedure, CallSite[]>();
  private loops: ReadonlyMap<ConstructName, SourceLoop> | undefined;
  private readonly modified = new Set<Variable>();
  private readonly reached = new Map<Procedure, Procedure[]>();

  constructor(private readonly program: Program) {
    for (const [procedure, body] of program.bodies) this.facts.set(procedure, this.survey(procedure, body));
    for (const procedure of program.exported ?? []) this.passed.add(procedure);
    this.propagateModification();
  }

  /** Undefined unless the program is a library. */
  get exported(): readonly Procedure[] | undefined {
    return this.program.exported;
  }

  /** The scopes of modules, procedures and BLOCK constructs. */
  get scopes(): Scope[] {
    return [
      ...this.program.modules.map(({ scope }) => scope),
      ...[...this.facts.values()].flatMap(({ scopes }) => scopes),
    ];
  }

  /** Whether a scope is a module's, and so is entered once. */
  isGlobal(scope: Scope): boolean {
    return this.program.modules.some((module) => module.scope === scope);
  }

  get calls(): CallSite[] {
    return [...this.facts.values()].flatMap(({ calls }) => calls);
  }

  get statements(): Statement[] {
    return [...this.facts.values()].flatMap(({ statements }) => statements);
  }

  /** The DO or DO WHILE of the source. Undefined for a loop that the compiler has made. */
  loopOf(construct: ConstructName): SourceLoop | undefined {
    this.loops ??= new Map(
      this.statements.flatMap((each) => (each.kind === "do" || each.kind === "while" ? [[each.construct, each]] : [])),
    );
    return this.loops.get(construct);
  }

  callsTo(procedure: Procedure): readonly CallSite[] {
    return this.sites.get(procedure) ?? [];
  }

  /** Whether some statement or some callee may define the variable, or part of it. */
  isModified(variable: Variable): boolean {
    return this.modified.has(variable) || (variable.target === true && variable.intent !== "in");
  }

  /** Whether a call may define its argument at a position. */
  modifiesArgument(callee: Procedure | DummyProcedure, position: number): boolean {
    const parameter = (callee.kind === "procedure" ? callee : callee.signature)?.parameters[position];
    if (callee.kind === "dummyProcedure") return parameter?.kind !== "variable" || parameter.intent !== "in";
    return parameter?.kind === "variable" && this.isModified(parameter);
  }

  /** Whether a specification expression keeps, throughout its scope, the value that it had on entry. */
  isStable(expression: Expression): boolean {
    return !someSubexpression(expression, (part) => {
      if (part.kind !== "variable") return part.kind === "call";
      const { role, allocation } = part.variable;
      return role !== "constant" && (role !== "dummy" || allocation !== "plain" || this.isModified(part.variable));
    });
  }

  /** The procedures that may run during a call, the callee included. */
  proceduresRunBy(callee: Procedure | DummyProcedure): readonly Procedure[] {
    if (callee.kind === "dummyProcedure") return [...this.passed].flatMap((each) => this.proceduresRunBy(each));
    const known = this.reached.get(callee);
    if (known) return known;
    const found = new Set([callee]);
    for (const caller of found) {
      for (const call of this.facts.get(caller)?.calls ?? []) {
        for (const next of call.callee.kind === "procedure" ? [call.callee] : this.passed) found.add(next);
      }
    }
    this.reached.set(callee, [...found]);
    return [...found];
  }

  /** Whether a call may name a variable that passes a test: a callee's own, or one that it can see. */
  touches(callee: Procedure | DummyProcedure, test: (variable: Variable) => boolean): boolean {
    return this.proceduresRunBy(callee).some((procedure) =>
      [...(this.facts.get(procedure)?.mentioned ?? [])].some(test),
    );
  }

  isRecursive(procedure: Procedure): boolean {
    return (this.facts.get(procedure)?.calls ?? []).some(({ callee }) =>
      this.proceduresRunBy(callee).includes(procedure),
    );
  }

  /** The variables that a call may name and that outlive it. */
  outerVariablesOf(callee: Procedure | DummyProcedure): Variable[] {
    return this.outliving(callee, ({ mentioned }) => [...mentioned]);
  }

  /** Those of them that it may define. */
  changedBy(callee: Procedure | DummyProcedure): Variable[] {
    return this.outliving(callee, ({ statements, calls }) => {
      const results = calls.flatMap((call) =>
        call.arguments.filter((_, position) => this.modifiesArgument(call.callee, position)),
      );
      const written = [...statements.flatMap((statement) => operandsOf(statement).writes), ...results];
      return written.flatMap((each) => (each && isDesignator(each) ? (rootOf(each) ?? []) : []));
    });
  }

  private outliving(callee: Procedure | DummyProcedure, variablesOf: (facts: Facts) => Variable[]): Variable[] {
    const all = this.proceduresRunBy(callee).flatMap((procedure) => this.facts.get(procedure) ?? []);
    const own = new Set(all.flatMap(({ scopes }) => scopes.flatMap(({ variables }) => variables)));
    const outlives = (variable: Variable): boolean =>
      variable.role === "static" || (variable.role !== "constant" && variable.role !== "index" && !own.has(variable));
    return [...new Set(all.flatMap(variablesOf))].filter(outlives);
  }

  /** Whether a call may run a statement that passes a test. */
  runs(callee: Procedure | DummyProcedure, test: (statement: Statement) => boolean): boolean {
    return this.proceduresRunBy(callee).some((procedure) => this.facts.get(procedure)?.statements.some(test));
  }

  private survey(procedure: Procedure, body: readonly Statement[]): Facts {
    const statements = [...allStatements(body)];
    const blocks = statements.flatMap((statement) =>
      statement.kind === "block" && statement.scope ? [statement.scope] : [],
    );
    const facts: Facts = { mentioned: new Set(), calls: [], scopes: [procedure.scope, ...blocks], statements };
    const specifications = facts.scopes.flatMap(({ variables }) => variables.flatMap(specificationsOf));
    for (const expression of [...specifications, ...statements.flatMap(expressionsOf)]) {
      for (const part of subexpressionsOf(expression)) {
        if (part.kind === "variable") facts.mentioned.add(part.variable);
        else if (part.kind === "call") facts.calls.push(part);
      }
    }
    for (const statement of statements) {
      if (statement.kind === "call") facts.calls.push(statement);
      for (const written of operandsOf(statement).writes) this.markModified(written);
    }
    for (const call of facts.calls) this.recordCall(call);
    return facts;
  }

  private recordCall(call: CallSite): void {
    if (call.callee.kind === "procedure") {
      if (!this.sites.get(call.callee)?.push(call)) this.sites.set(call.callee, [call]);
    }
    for (const actual of call.arguments) {
      if (actual?.kind === "procedureReference" && actual.procedure.kind === "procedure")
        this.passed.add(actual.procedure);
    }
  }

  private markModified(actual: Arguments[number]): void {
    const root = actual && isDesignator(actual) ? rootOf(actual) : undefined;
    if (root && root.role !== "constant") this.modified.add(root);
  }

  /** A modified dummy makes each of its actuals modified, and those may be dummies in turn. */
  private propagateModification(): void {
    const dummies = new Map<Variable, { procedure: Procedure; position: number }>();
    for (const procedure of this.facts.keys()) {
      procedure.parameters.forEach((parameter, position) => {
        if (parameter.kind !== "variable") return;
        dummies.set(parameter, { procedure, position });
        if (parameter.intent === "out" || this.isModified(parameter)) this.modified.add(parameter);
      });
    }
    for (const { callee, arguments: actuals } of this.calls) {
      if (callee.kind === "procedure") continue;
      actuals.forEach((actual, position) => {
        if (this.modifiesArgument(callee, position)) this.markModified(actual);
      });
    }
    // A set's iterator goes on to what is added meanwhile, so this is a worklist.
    for (const variable of this.modified) {
      const dummy = dummies.get(variable);
      if (dummy) for (const call of this.callsTo(dummy.procedure)) this.markModified(call.arguments[dummy.position]);
    }
  }
}
