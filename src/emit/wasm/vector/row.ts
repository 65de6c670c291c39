// What the SIMD loops of one row share.
import type { Expression, Variable } from "../../../semantics/tree/index.ts";
import type { Frame, OperandPlace } from "../frame.ts";
import { get, type Instruction, i32, type Local, local, onLane, operation, set } from "../module/tree.ts";
import { refuse } from "../refusal.ts";
import { keep, LANES, type Lanes, partsFor } from "./lanes.ts";

export class VectorRow {
  /** How many iterations they have run. The frame's pointers stay at the start of the row meanwhile. */
  readonly done = local("done", "i32");
  /** For each operand that moves along the row, its address after `done` iterations. */
  readonly cursors = new Map<OperandPlace, Local>();
  /** Where the results that have yet to be stored belong. */
  readonly lateAddress = local("late", "i32");
  /** What runs before the loops, and after them. Translating the body adds to both. */
  readonly before: Instruction[] = [];
  readonly after: Instruction[] = [];
  private readonly splats = new Map<Expression, Lanes>();
  private readonly variables = new Map<Variable, readonly Local[]>();

  constructor(readonly frame: Frame) {
    for (const place of frame.operands.values()) {
      if (place.strides[0]) this.cursors.set(place, local(`${place.variable.name}.cursor`, "i32"));
    }
  }

  /** Computes a vector before the loops, however often the body is translated. */
  hoist(expression: Expression, translate: () => Instruction): Instruction {
    const kept = this.splats.get(expression) ?? keep(this.before, [translate()]);
    this.splats.set(expression, kept);
    return kept[0];
  }

  /** The vectors that hold a variable. `prepare` runs when they are made. */
  holdersOf(variable: Variable, prepare?: (holders: readonly Local[]) => void): readonly Local[] {
    let holders = this.variables.get(variable);
    if (!holders) {
      holders = Array.from({ length: partsFor(variable.type) }, () => local(`${variable.name}.lanes`, "v128"));
      this.variables.set(variable, holders);
      prepare?.(holders);
    }
    return holders;
  }

  /** Of the innermost index, or of a local. */
  lanesOf(variable: Variable): Lanes {
    const { indices, locals } = this.frame.kernel;
    if (variable === indices[0]) return this.holdersOf(variable, ([holder]) => this.startIndex(holder)).map(get);
    return locals.includes(variable) ? this.holdersOf(variable).map(get) : refuse(`lanes of ${variable.name}`);
  }

  /** Moves the lanes of the innermost index on to the next four iterations. */
  advanceIndex(): Instruction[] {
    const stride = operation("i32x4.splat", operation("i32.mul", this.frame.indices[0].step, i32(LANES)));
    const holders = this.variables.get(this.frame.kernel.indices[0]) ?? [];
    return holders.map((holder) => set(holder, operation("i32x4.add", get(holder), stride)));
  }

  private startIndex(holder: Local): void {
    const { value, step } = this.frame.indices[0];
    let lanes = operation("i32x4.splat", get(value));
    for (let lane = 1; lane < LANES; lane++) {
      const later = operation("i32.add", get(value), operation("i32.mul", step, i32(lane)));
      lanes = onLane("i32x4.replace_lane", lane, lanes, later);
    }
    this.before.push(set(holder, lanes));
  }
}

/** Four iterations being translated. */
export interface Group {
  readonly row: VectorRow;
  /** How many iterations lie between `row.done` and this group, in an unrolled loop. */
  readonly ahead: number;
  /** The statements so far. */
  readonly code: Instruction[];
  /** The iterations that take part; undefined for all. */
  readonly mask?: Lanes;
}
