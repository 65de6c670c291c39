// V8 keeps loads in order, but puts off arithmetic until a store needs it. So in a long sum it loads every term
// first, and most go to the stack and back. Storing a partial result that nobody reads makes it add as it goes.
import { SINK } from "../../../runtime/kernels/twin-format.ts";
import type { ValueType } from "./module/opcodes.ts";
import {
  access,
  get,
  type Instruction,
  i32,
  type Local,
  local,
  type Operation,
  sequence,
  set,
  type WasmFunction,
} from "./module/tree.ts";

/** x86-64 has sixteen such registers, and some hold constants. */
const MOST_WAITING = 10;
/** A store must free this many to pay for itself. */
const FEWEST_FREED = 4;

const LOAD = /^(f32|f64|v128)\.load/;
const ARITHMETIC = /^(f32|f64|f32x4|f64x2|i32x4)\.(add|sub|mul|div)$/;

export function paced(twin: WasmFunction): WasmFunction {
  return { ...twin, body: new Pacer().ofList(twin.body) };
}

/** Walks straight-line code in the order of evaluation. */
class Pacer {
  /** The loaded values that nothing has made the engine use yet. */
  private waiting = 0;
  /** How many of them the last value that was walked depends on, and how many each local does. */
  private behindValue = 0;
  private readonly behindLocals = new Map<Local, number>();

  ofList(list: readonly Instruction[]): Instruction[] {
    return list.map((instruction) => this.of(instruction));
  }

  private of(instruction: Instruction): Instruction {
    this.behindValue = 0;
    switch (instruction.kind) {
      case "constant":
        return instruction;
      case "get":
        this.behindValue = this.behindLocals.get(instruction.local) ?? 0;
        this.behindLocals.delete(instruction.local);
        return instruction;
      case "set": {
        const value = this.of(instruction.value);
        if (this.behindValue > 0) this.behindLocals.set(instruction.local, this.behindValue);
        this.behindValue = 0;
        return { ...instruction, value };
      }
      case "operation":
        return this.ofOperation(instruction);
      case "sequence":
        return { ...instruction, steps: this.ofList(instruction.steps) };
      case "block":
        return { ...instruction, body: this.ofList(instruction.body) };
      case "loop":
        return { ...instruction, body: new Pacer().ofList(instruction.body) };
      case "if": {
        const condition = this.used(instruction.condition);
        const [body, otherwise] = [instruction.body, instruction.otherwise].map((arm) => new Pacer().ofList(arm));
        return { ...instruction, condition, body, otherwise };
      }
      case "branch":
        return instruction.condition ? { ...instruction, condition: this.used(instruction.condition) } : instruction;
      case "call":
        return { ...instruction, operands: instruction.operands.map((operand) => this.used(operand)) };
    }
  }

  private used(instruction: Instruction): Instruction {
    const walked = this.of(instruction);
    this.waiting -= this.behindValue;
    this.behindValue = 0;
    return walked;
  }

  private ofOperation(given: Operation): Instruction {
    if (given.name.includes(".store")) return { ...given, operands: given.operands.map((each) => this.used(each)) };
    let behind = 0;
    const operands = given.operands.map((operand) => {
      const walked = this.of(operand);
      behind += this.behindValue;
      return walked;
    });
    const walked = { ...given, operands };
    // A lane is loaded into a register that is counted already.
    const isLoad = LOAD.test(given.name) && !given.lanes;
    this.waiting += Number(isLoad);
    this.behindValue = behind + Number(isLoad);
    if (this.waiting < MOST_WAITING || behind < FEWEST_FREED || !ARITHMETIC.test(given.name)) return walked;
    this.waiting -= behind - 1;
    this.behindValue = 1;
    const type = given.name.includes("x") ? "v128" : (given.name.slice(0, 3) as ValueType);
    const partial = local("partial", type);
    return sequence(set(partial, walked), access(`${type}.store`, 0, i32(SINK), get(partial)), get(partial));
  }
}
