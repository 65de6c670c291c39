// The binary format of a module.
import { MAXIMUM_PAGES } from "../../../../runtime/memory/store.ts";
import { Bytes } from "./bytes.ts";
import { OPCODES, TYPE_CODES, type ValueType } from "./opcodes.ts";
import type { Instruction, Label, Local, Operation, WasmFunction, WasmModule } from "./tree.ts";
import { importKey, usesOf } from "./uses.ts";

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const EXTERNAL = { function: 0, memory: 2 } as const;
const CONTROL = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  call: 0x10,
} as const;
const LOCAL = { get: 0x20, set: 0x21 } as const;
const CONSTANT = { i32: 0x41, i64: 0x42, f32: 0x43, f64: 0x44 } as const;
const FUNCTION_TYPE = 0x60;
const NO_RESULT = 0x40;
const SHARED_WITH_MAXIMUM = 3;

export function encodeModule({ importsFrom, functions, customSections }: WasmModule): Uint8Array {
  const uses = functions.map(usesOf);
  const imports = [...new Map(uses.flatMap((each) => [...each.imports])).values()];
  const importNumbers = new Map(imports.map((callee, number) => [importKey(callee), number]));
  const bytes = new Bytes();
  const section = (id: number, write: (out: Bytes) => void): void => {
    bytes.byte(id);
    bytes.sized(write);
  };

  // Function k has type k, and the imports are the first functions.
  const imported = imports.map(({ parameters, result }) => ({ parameters, results: result ? [result] : [] }));
  const own = functions.map(({ parameters, results }) => ({ parameters: parameters.map(({ type }) => type), results }));
  bytes.raw(MAGIC_AND_VERSION);
  section(SECTION.type, (out) =>
    out.list([...imported, ...own], (type) => writeType(out, type.parameters, type.results)),
  );
  section(SECTION.import, (out) => {
    out.unsigned(imports.length + 1);
    imports.forEach(({ name }, number) => {
      out.name(importsFrom);
      writeFunctionEntry(out, name, number);
    });
    out.name(importsFrom);
    out.name("memory");
    out.raw([EXTERNAL.memory, SHARED_WITH_MAXIMUM, 0]);
    out.unsigned(MAXIMUM_PAGES);
  });
  section(SECTION.function, (out) => out.list(functions, (_, k) => out.unsigned(imports.length + k)));
  section(SECTION.export, (out) =>
    out.list(functions, ({ name }, k) => writeFunctionEntry(out, name, imports.length + k)),
  );
  section(SECTION.code, (out) =>
    out.list(functions, (each, k) => out.sized((code) => writeCode(code, each, uses[k].locals, importNumbers))),
  );
  for (const { name, text } of customSections) {
    section(SECTION.custom, (out) => {
      out.name(name);
      out.text(text);
    });
  }
  return Uint8Array.from(bytes.written);
}

function writeType(out: Bytes, parameters: readonly ValueType[], results: readonly ValueType[]): void {
  out.byte(FUNCTION_TYPE);
  for (const types of [parameters, results]) out.list(types, (type) => out.byte(TYPE_CODES[type]));
}

function writeFunctionEntry(out: Bytes, name: string, number: number): void {
  out.name(name);
  out.byte(EXTERNAL.function);
  out.unsigned(number);
}

function writeCode(
  out: Bytes,
  { parameters, body }: WasmFunction,
  locals: readonly Local[],
  importNumbers: ReadonlyMap<string, number>,
): void {
  // Locals are declared in runs of one type.
  const types = [...new Set(locals.map(({ type }) => type))];
  const runs = types.map((type) => locals.filter((local) => local.type === type));
  out.list(runs, (run) => {
    out.unsigned(run.length);
    out.byte(TYPE_CODES[run[0].type]);
  });
  const localNumbers = new Map([...parameters, ...runs.flat()].map((local, number) => [local, number]));
  new CodeWriter(out, localNumbers, importNumbers).writeAll(body);
  out.byte(CONTROL.end);
}

/** Flattens instructions for the stack machine: operands first. */
class CodeWriter {
  /** The constructs that have begun and not ended. A branch counts them from the innermost. */
  private readonly open: (Label | undefined)[] = [];

  constructor(
    private readonly out: Bytes,
    private readonly localNumbers: ReadonlyMap<Local, number>,
    private readonly importNumbers: ReadonlyMap<string, number>,
  ) {}

  writeAll(instructions: readonly Instruction[]): void {
    for (const instruction of instructions) this.write(instruction);
  }

  private write(instruction: Instruction): void {
    const { out } = this;
    switch (instruction.kind) {
      case "operation":
        this.writeAll(instruction.operands);
        this.writeOperation(instruction);
        break;
      case "constant": {
        const { type, value } = instruction;
        out.byte(CONSTANT[type]);
        if (type === "f32" || type === "f64") out.float(type === "f32" ? 4 : 8, Number(value));
        else out.signed(BigInt.asIntN(type === "i32" ? 32 : 64, BigInt(value)));
        break;
      }
      case "get":
      case "set":
        if (instruction.kind === "set") this.write(instruction.value);
        out.byte(LOCAL[instruction.kind]);
        out.unsigned(this.localNumbers.get(instruction.local) as number);
        break;
      case "call":
        this.writeAll(instruction.operands);
        out.byte(CONTROL.call);
        out.unsigned(this.importNumbers.get(importKey(instruction.callee)) as number);
        break;
      case "sequence":
        this.writeAll(instruction.steps);
        break;
      case "if":
        this.write(instruction.condition);
        out.raw([CONTROL.if, instruction.result ? TYPE_CODES[instruction.result] : NO_RESULT]);
        this.writeInside(undefined, instruction.body);
        if (instruction.otherwise.length > 0) out.byte(CONTROL.else);
        this.writeInside(undefined, instruction.otherwise);
        out.byte(CONTROL.end);
        break;
      case "loop":
        out.raw([CONTROL.loop, NO_RESULT]);
        this.writeInside(instruction.label, [...instruction.body, instruction.again]);
        out.raw([CONTROL.branchIf, 0, CONTROL.end]);
        break;
      case "block":
        out.raw([CONTROL.block, NO_RESULT]);
        this.writeInside(instruction.label, instruction.body);
        out.byte(CONTROL.end);
        break;
      case "branch":
        if (instruction.condition) this.write(instruction.condition);
        out.byte(instruction.condition ? CONTROL.branchIf : CONTROL.branch);
        out.unsigned(this.open.length - 1 - this.open.lastIndexOf(instruction.label));
        break;
    }
  }

  private writeInside(label: Label | undefined, body: readonly Instruction[]): void {
    this.open.push(label);
    this.writeAll(body);
    this.open.pop();
  }

  private writeOperation({ name, offset, lanes }: Operation): void {
    const opcode = OPCODES.get(name);
    if (!opcode) throw new Error(`${name} is not a WebAssembly instruction`);
    this.out.raw(opcode);
    if (offset !== undefined) {
      // No alignment is promised, since a section may start at any element.
      this.out.byte(0);
      this.out.unsigned(offset);
    }
    if (lanes) this.out.raw(lanes);
  }
}
