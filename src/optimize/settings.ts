// What a pass leaves to the runtime, it tells the runtime before the program starts.
import { integerLiteral } from "../semantics/build.ts";
import type { NodeProgram, NodeStatement } from "../spmd/tree.ts";

export function withSetting(program: NodeProgram, name: string, ...values: number[]): NodeProgram {
  const { span } = program.main;
  const actuals = values.map((value) => integerLiteral(value, span));
  const setting: NodeStatement = { kind: "intrinsicCall", origin: { span, text: "" }, name, arguments: actuals };
  return { ...program, initialization: [setting, ...program.initialization] };
}
