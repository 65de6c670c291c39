import { generate } from "@babel/generator";
import * as t from "@babel/types";
import { emitOperation } from "../../src/emit/typescript/operations/index.ts";

/** TypeScript for an expression whose variables keep their names, and the runtime's names that it needs. */
export function emitted(expression) {
  const imports = new Set();
  const context = {
    emit: (part) => (part.kind === "variable" ? t.identifier(part.variable.name) : emitOperation(part, context)),
    runtime(name) {
      imports.add(name);
      return t.identifier(name);
    },
  };
  const { code } = generate(context.emit(expression), { concise: true });
  return { code, imports: [...imports] };
}
