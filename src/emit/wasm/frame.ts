// Where a twin keeps each thing that its kernel names. The parameter block is described in twin-format.ts.
import type { Expression, Variable } from "../../semantics/tree/index.ts";
import type { Kernel, KernelOperand } from "../../spmd/kernel.ts";
import { Facts } from "./facts.ts";
import { access, get, type Instruction, i32, type Local, local, set } from "./module/tree.ts";
import { refuse } from "./refusal.ts";
import { bytesOf, valueType } from "./types.ts";

export interface IndexPlace {
  readonly value: Local;
  readonly first: Instruction;
  readonly step: Instruction;
  readonly count: Instruction;
}

export interface SubscriptPlace {
  readonly stride: Instruction;
  readonly lower: Instruction;
  readonly upper: Instruction;
  readonly extent: Instruction;
}

export interface Proven {
  readonly subscript: Expression;
  readonly axis: SubscriptPlace;
}

/** The offset is added without wrapping. */
export interface Displaced {
  readonly address: Instruction;
  readonly offset: number;
}

export interface OperandPlace {
  readonly variable: Variable;
  /** Of one element. */
  readonly bytes: number;
  /** The bytes from one iteration's element to the next one's, which the SIMD loops are written for. */
  readonly step: number;
  /** Whether they are written for any stride instead, and so move each lane by itself. */
  readonly isScattered: boolean;
  readonly isColumn: boolean;
  /** The address in the current iteration, where the kernel's own subscripts are 0. */
  readonly pointer: Local;
  readonly address: Instruction;
  /** By the position of the index, and undefined for one that does not move the operand. */
  readonly strides: readonly (Instruction | undefined)[];
  readonly subscripts: readonly SubscriptPlace[];
}

/** The lower, the upper and the extent. */
const WORDS_OF_BOUNDS = 3;

/** What a twin takes before its scalars, and returns. */
export function carriedBy({ carried, accumulator }: Kernel): readonly Variable[] {
  return carried ?? (accumulator ? [accumulator] : []);
}

/** What a nest supplies to a kernel that is one of its rows. */
export interface Host {
  /** In place of the parameter block. */
  readonly words: readonly Instruction[];
  localOf(variable: Variable): Local;
}

export class Frame {
  readonly facts: Facts;
  readonly block = local("block", "i32");
  /** The iterations left in the current row. */
  readonly remaining = local("remaining", "i32");
  readonly indices: readonly IndexPlace[];
  readonly operands: ReadonlyMap<Variable, OperandPlace>;
  /** What runs once on entry, and once before each row. Translating the body adds to the second. */
  readonly onEntry: Instruction[] = [];
  readonly beforeRow: Instruction[] = [];
  /** The size of the parameter block. */
  words = 0;
  displaced: ReadonlyMap<Expression, Displaced> = new Map();
  private readonly values = new Map<Variable, Local>();
  private proven: readonly Proven[] = [];
  private readonly hoisted = new Map<Expression, Local>();

  constructor(
    readonly kernel: Kernel,
    private readonly host?: Host,
  ) {
    this.facts = new Facts(kernel);
    const { indices, operands, scalars, locals } = kernel;
    for (const variable of [...indices, ...scalars, ...locals, ...carriedBy(kernel)]) {
      if (variable.dimensions.length > 0) refuse("an array that is not an operand");
      this.values.set(variable, host?.localOf(variable) ?? local(variable.name, valueType(variable.type)));
    }
    this.indices = indices.map((index) => ({
      value: this.localOf(index),
      first: this.nextWord(),
      step: this.keepWord(`${index.name}.step`),
      count: this.nextWord(),
    }));
    this.operands = new Map(operands.map((operand) => [operand.variable, this.place(operand)]));
  }

  localOf(variable: Variable): Local {
    return this.values.get(variable) ?? refuse(`the variable ${variable.name}`);
  }

  /** Translates code in which some subscripts are known to lie within their bounds. */
  trusting(proven: readonly Proven[], translate: () => Instruction): Instruction {
    this.proven = proven;
    const code = translate();
    this.proven = [];
    return code;
  }

  /** Translates code in which the addresses of some elements are known. */
  displacing(addresses: ReadonlyMap<Expression, Displaced>, translate: () => Instruction[]): Instruction[] {
    this.displaced = addresses;
    const code = translate();
    this.displaced = new Map();
    return code;
  }

  isProven(subscript: Expression, axis: SubscriptPlace): boolean {
    return this.proven.some((each) => each.subscript === subscript && each.axis === axis);
  }

  /** Computes a value before the row, however often the body is translated. */
  hoist(expression: Expression, translate: () => Instruction): Instruction {
    let holder = this.hoisted.get(expression);
    if (!holder) {
      holder = local("fixed", valueType(expression.type));
      this.beforeRow.push(set(holder, translate()));
      this.hoisted.set(expression, holder);
    }
    return get(holder);
  }

  private place(operand: KernelOperand): OperandPlace {
    const { variable, movesWith, spacing = 1, isAcross = false, isColumn = false, bounds } = operand;
    const { name } = variable;
    const address = this.nextWord();
    // An engine never moves a load out of a loop, so what a row needs again and again goes into locals.
    const strides = this.kernel.indices.map((_, position) => {
      if (!movesWith.includes(position)) return undefined;
      return position === 0 ? this.keepWord(`${name}.stride`) : this.nextWord();
    });
    const subscriptStrides = variable.dimensions.map(() => this.keepWord(`${name}.stride`));
    const subscripts = subscriptStrides.map((stride, n): SubscriptPlace => {
      const known = bounds?.[n];
      if (!known) {
        const lower = this.keepWord(`${name}.lower`);
        return { stride, lower, upper: this.nextWord(), extent: this.keepWord(`${name}.extent`) };
      }
      this.words += WORDS_OF_BOUNDS;
      return { stride, lower: i32(known.lower), upper: i32(known.upper), extent: i32(known.upper - known.lower + 1) };
    });
    const bytes = bytesOf(variable.type);
    const step = bytes < 4 ? bytes : spacing * bytes;
    // That pays where each iteration is a loop, whose operations would wait for one another.
    const isScattered = isAcross && this.facts.loops && bytes >= 4;
    return { variable, bytes, step, isScattered, isColumn, pointer: local(name, "i32"), address, strides, subscripts };
  }

  private nextWord(): Instruction {
    const position = this.words++;
    return this.host?.words[position] ?? access("i32.load", 4 * position, get(this.block));
  }

  private keepWord(name: string): Instruction {
    const holder = local(name, "i32");
    this.onEntry.push(set(holder, this.nextWord()));
    return get(holder);
  }
}
