// The statements of a nest, one at a time and with every subscript checked.

import { isInquiry } from "../../../normalize/references.ts";
import type { Designator, Expression, IntrinsicCall, Located, Variable } from "../../../semantics/tree/index.ts";
import { isDesignator, someSubexpression } from "../../../semantics/walk.ts";
import type { Callback, Conformance, NestLeaf } from "../../../spmd/nest.ts";
import { raisesError } from "../facts.ts";
import {
  get,
  type Instruction,
  i32,
  type Local,
  operation,
  select,
  sequence,
  set,
  share,
  shareBoth,
} from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import type { Translator } from "../scalar/control.ts";
import { computed } from "../scalar/expressions.ts";
import { callLibrary } from "../scalar/library.ts";
import { load, store } from "../scalar/memory.ts";
import { forJavaScript } from "../signature.ts";
import { knownInteger, knownValue } from "../types.ts";
import { type Addressing, addressOf, failing, minus, placeOf } from "./addresses.ts";
import { boundCheck, scratch, view } from "./declarations.ts";
import type { NestFrame } from "./frame.ts";
import { lookup } from "./lookups.ts";

export class NestTranslator implements Translator<NestLeaf> {
  readonly addressing: Addressing;

  constructor(
    readonly frame: NestFrame,
    /** In a row, the addresses of the variables that stand for elements. */
    private readonly pointers: ReadonlyMap<Variable, Instruction> = new Map(),
  ) {
    this.addressing = { frame, evaluate: (subscript) => this.value(subscript), guard: failing(frame) };
  }

  localOf(variable: Variable): Local {
    return this.frame.localOf(variable);
  }

  evaluate(expression: Expression, { origin }: Located): Instruction {
    this.frame.origin = origin;
    const value = this.value(expression);
    return someSubexpression(expression, raisesError) ? sequence(this.frame.blame(), value) : value;
  }

  leaf(statement: NestLeaf): Instruction {
    this.frame.origin = statement.origin;
    switch (statement.kind) {
      case "view":
        return view(statement, this.addressing);
      case "scratch":
        return scratch(statement, this.addressing);
      case "lookup":
        return lookup(statement, this.addressing);
      case "conformance":
        return this.conformance(statement);
      case "boundCheck":
        return boundCheck(statement, this.addressing);
      case "callback":
        return this.callback(statement);
      case "assignment": {
        const { target } = statement;
        const address = this.addressOf(target);
        const value = this.evaluate(statement.value, statement);
        if (address) return store(target.type, address, value);
        return target.kind === "variable" ? set(this.localOf(target.variable), value) : refuse(target.kind);
      }
    }
  }

  private conformance(statement: Conformance): Instruction {
    const [extent, other] = statement.extents.map((each) =>
      share("i32", this.evaluate(each, statement), (value) =>
        select(operation("i32.lt_s", value, i32(0)), i32(0), value),
      ),
    );
    return shareBoth("i32", extent, other, (a, b) =>
      this.addressing.guard(operation("i32.ne", a, b), () => callLibrary("conform", undefined, ["i32", a], ["i32", b])),
    );
  }

  private callback({ number, arguments: actuals, result }: Callback): Instruction {
    const values = actuals.map((actual) => forJavaScript(actual.type, this.value(actual)));
    const holder = result && this.localOf(result);
    const passed = values.map(({ type, value }) => [type, value] as const);
    const call = callLibrary("callback", holder?.type, ["i32", i32(number)], ...passed);
    return sequence(this.frame.blame(), holder ? set(holder, call) : call);
  }

  private value(expression: Expression): Instruction {
    if (isInquiry(expression)) return this.inquiry(expression as IntrinsicCall);
    if (expression.kind === "intrinsic" && expression.name === "holds") return this.holds(expression);
    if (!isDesignator(expression) || knownValue(expression) !== undefined)
      return computed(expression, (part) => this.value(part));
    const address = this.addressOf(expression);
    if (address) return load(expression.type, address);
    return expression.kind === "variable" ? get(this.localOf(expression.variable)) : refuse(expression.kind);
  }

  /** Undefined for a variable that is held in a local. */
  private addressOf(designator: Designator): Instruction | undefined {
    if (designator.kind === "variable" && !this.frame.arrays.has(designator.variable))
      return this.pointers.get(designator.variable);
    return addressOf(designator, this.addressing);
  }

  private holds({ arguments: [array, ...subscripts] }: IntrinsicCall): Instruction {
    const held = placeOf(this.frame, array as Designator).held ?? refuse("an array that is not mapped");
    return held
      .map(({ lower, extent }, axis) =>
        operation("i32.lt_u", minus(this.value(subscripts[axis] as Expression), lower), extent),
      )
      .reduce((a, b) => operation("i32.and", a, b));
  }

  private inquiry({ name, arguments: [array, dimension] }: IntrinsicCall): Instruction {
    const axis = (dimension && knownInteger(dimension)) || refuse(name);
    return this.frame.boundsOf(placeOf(this.frame, array as Designator), axis - 1)[
      name === "lower" ? "lower" : "extent"
    ];
  }
}
