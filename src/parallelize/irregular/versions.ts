// A count of the statements that have changed an index array tells at once whether its schedules still hold.

import type { Context } from "../../normalize/builder.ts";
import { root, storesOf } from "../../normalize/effects.ts";
import { normalStatementsIn } from "../../normalize/operands.ts";
import { withBodies } from "../../normalize/rewrite.ts";
import type { NormalStatement } from "../../normalize/tree.ts";
import { binary, DOUBLE, literal, newVariable, reference } from "../../semantics/build.ts";
import { findIntrinsic } from "../../semantics/intrinsics/index.ts";
import type { Expression, Procedure, Statement, Variable } from "../../semantics/tree/index.ts";
import { isControl } from "../../semantics/walk.ts";
import { operandsOf } from "../../usage/operands.ts";

/** The runtime calls that follow a partitioned loop and store into an array. */
const CHANGE_ARRAYS: ReadonlySet<string> = new Set([
  "scatter",
  "accumulate",
  "end_reduction_array",
  "from_owner_array",
]);

export class Versions {
  private readonly counters = new Map<Variable, Variable>();
  private schedules = 0;

  constructor(
    private readonly procedures: readonly Procedure[],
    private readonly context: Context,
  ) {}

  /** A number that tells one schedule from the others on its line. */
  nextSchedule(): number {
    return ++this.schedules;
  }

  /** Undefined for an array that may change under another name. Its contents must be compared instead. */
  of(array: Variable): Expression | undefined {
    const original = this.originalOf(array, []);
    if (!original) return undefined;
    const counter = this.counters.get(original) ?? this.newCounter(original);
    return reference(counter);
  }

  /** Counts every statement that may change an array that has a version. */
  counted(body: readonly NormalStatement[]): NormalStatement[] {
    if (this.counters.size === 0) return [...body];
    return body.flatMap((statement) => {
      const within =
        statement.kind === "parallel" || statement.kind === "transfer"
          ? [...normalStatementsIn([statement])]
          : [statement];
      const counters = new Set(
        within.flatMap((each) => this.changedBy(each)).flatMap((array) => this.counters.get(array) ?? []),
      );
      const steps = [...counters].map((counter): NormalStatement => {
        const target = reference(counter);
        return {
          kind: "assignment",
          origin: statement.origin,
          target,
          value: binary("+", target, literal(DOUBLE, 1, counter.span)),
        };
      });
      if (!isControl(statement) || statement.kind === "transfer") return [statement, ...steps];
      // A condition has called something that changes the array. A loop may test it many times.
      return [...steps, withBodies(statement, (inner) => [...steps, ...this.counted(inner)]), ...steps];
    });
  }

  private changedBy(statement: NormalStatement): Variable[] {
    const stored = storesOf(statement, this.context.usage).map(root);
    if (statement.kind === "allocation") return statement.objects.map(({ object }) => root(object));
    if (statement.kind === "declare") return statement.symbol.kind === "variable" ? [statement.symbol] : [];
    if (statement.kind === "intrinsicCall" && !findIntrinsic(statement.name)) {
      return statement.arguments.flatMap((each) =>
        each?.kind === "variable" && CHANGE_ARRAYS.has(statement.name) ? [each.variable] : [],
      );
    }
    if (statement.kind !== "intrinsicCall" && statement.kind !== "transfer" && statement.kind !== "fileOperation")
      return stored;
    return [...stored, ...operandsOf(statement as Statement).writes.flatMap((each) => (each ? [root(each)] : []))];
  }

  /** A dummy that is never changed stands for the array that all calls pass. */
  private originalOf(array: Variable, seen: readonly Variable[]): Variable | undefined {
    const { usage, temporaries } = this.context;
    if (
      array.target ||
      array.allocation === "pointer" ||
      array.storage ||
      temporaries.has(array) ||
      seen.includes(array)
    )
      return undefined;
    // Each activation of a recursive procedure has its own local arrays, and one version could not tell them apart.
    const isPerCall = (owner: Procedure): boolean =>
      array.role === "local" && owner.scope.variables.includes(array) && usage.isRecursive(owner);
    if (array.role !== "dummy") return array.role === "result" || this.procedures.some(isPerCall) ? undefined : array;
    const procedure = this.procedures.find(({ parameters }) => parameters.includes(array));
    if (!procedure || usage.isModified(array) || usage.passed.has(procedure)) return undefined;
    const actuals = usage.callsTo(procedure).map((call) => call.arguments[procedure.parameters.indexOf(array)]);
    const originals = new Set(
      actuals.map((actual) =>
        actual?.kind === "variable" && actual.shape.length > 0
          ? this.originalOf(actual.variable, [...seen, array])
          : undefined,
      ),
    );
    return originals.size === 1 ? [...originals][0] : undefined;
  }

  /** A double counts further than any program runs. */
  private newCounter(array: Variable): Variable {
    const { span } = array;
    const symbol = newVariable(`${array.name}Version`, DOUBLE, span, "static");
    this.counters.set(array, symbol);
    this.context.temporaries.add(symbol);
    this.context.statics.set(symbol, {
      kind: "declare",
      origin: { span, text: "" },
      symbol,
      layout: { kind: "replicated", bounds: [] },
    });
    return symbol;
  }
}
