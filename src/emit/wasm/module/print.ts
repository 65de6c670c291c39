// The folded text format of a module, for people to read.
import { MAXIMUM_PAGES } from "../../../../runtime/memory/store.ts";
import type { NumberType, ValueType } from "./opcodes.ts";
import type { Import, Instruction, Local, WasmFunction, WasmModule } from "./tree.ts";
import { importKey, usesOf } from "./uses.ts";

const LINE_WIDTH = 110;
const ALWAYS_BROKEN = /^(module|func |loop|block|if$)/;

/** A parenthesised form: its head, and the forms inside it. */
interface Form {
  readonly head: string;
  readonly parts: readonly Form[];
  /** On one line. */
  readonly width: number;
}

function form(head: string, parts: readonly Form[] = []): Form {
  const own = ALWAYS_BROKEN.test(head) ? Infinity : head.length + 2;
  return { head, parts, width: parts.reduce((width, part) => width + 1 + part.width, own) };
}

export function printModule({ importsFrom, functions }: WasmModule): string {
  const imports = new Map(functions.flatMap((each) => [...usesOf(each).imports]));
  const imported = (name: string, what: string): Form => form(`import ${quote(importsFrom)} ${quote(name)} (${what})`);
  const module = form("module", [
    ...[...imports.values()].map((callee) => imported(callee.name, importType(callee))),
    imported("memory", `memory 0 ${MAXIMUM_PAGES} shared`),
    ...functions.map(functionForm),
  ]);
  return `${layOut(module, "")}\n`;
}

function quote(text: string): string {
  return `"${text.replace(/[^\w .$-]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;
}

function resultText(result: ValueType | undefined): string {
  return result ? ` (result ${result})` : "";
}

function importType(callee: Import): string {
  return `func $${importKey(callee)} (param ${callee.parameters.join(" ")})${resultText(callee.result)}`;
}

function functionForm(each: WasmFunction): Form {
  const { locals } = usesOf(each);
  const names = uniqueNames([...each.parameters, ...locals]);
  const declare = (keyword: string) => (local: Local) => form(`${keyword} ${names.get(local)} ${local.type}`);
  return form(`func (export ${quote(each.name)})`, [
    ...each.parameters.map(declare("param")),
    ...(each.results.length > 0 ? [form(`result ${each.results.join(" ")}`)] : []),
    ...locals.map(declare("local")),
    ...each.body.flatMap((instruction) => formsOf(instruction, names)),
  ]);
}

function uniqueNames(locals: readonly Local[]): Map<Local, string> {
  const counts = new Map<string, number>();
  const names = new Map<Local, string>();
  for (const local of locals) {
    const name = local.name.replace(/[^\w.$]/g, "_");
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    names.set(local, count === 1 ? `$${name}` : `$${name}#${count}`);
  }
  return names;
}

function formsOf(instruction: Instruction, names: ReadonlyMap<Local, string>): Form[] {
  const all = (parts: readonly Instruction[]): Form[] => parts.flatMap((part) => formsOf(part, names));
  switch (instruction.kind) {
    case "operation": {
      const { name, offset, lanes = [], operands } = instruction;
      return [form([name, ...(offset ? [`offset=${offset}`] : []), ...lanes].join(" "), all(operands))];
    }
    case "constant":
      return [form(`${instruction.type}.const ${numberText(instruction.type, instruction.value)}`)];
    case "get":
      return [form(`local.get ${names.get(instruction.local)}`)];
    case "set":
      return [form(`local.set ${names.get(instruction.local)}`, all([instruction.value]))];
    case "call":
      return [form(`call $${importKey(instruction.callee)}`, all(instruction.operands))];
    case "sequence":
      return all(instruction.steps);
    case "if": {
      const { result, condition, body, otherwise } = instruction;
      const sides = [form("then", all(body)), ...(otherwise.length > 0 ? [form("else", all(otherwise))] : [])];
      return [form(`if${resultText(result)}`, [...all([condition]), ...sides])];
    }
    case "loop": {
      const { label, body, again } = instruction;
      return [form(label ? `loop $${label.name}` : "loop", [...all(body), form("br_if 0", all([again]))])];
    }
    case "block":
      return [form(`block $${instruction.label.name}`, all(instruction.body))];
    case "branch": {
      const { label, condition } = instruction;
      return [form(`${condition ? "br_if" : "br"} $${label.name}`, all(condition ? [condition] : []))];
    }
  }
}

function numberText(type: NumberType, value: number | bigint): string {
  if (type === "i32" || type === "i64") return String(BigInt(value));
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan");
}

function layOut({ head, parts, width }: Form, indent: string): string {
  const fits = indent.length + width <= LINE_WIDTH;
  const inner = fits ? "" : `${indent}  `;
  return `(${[head, ...parts.map((part) => layOut(part, inner))].join(fits ? " " : `\n${inner}`)})`;
}
