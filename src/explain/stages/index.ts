// The program as each phase leaves it.

import { type AnalysedProgram, analyse, compile } from "../../compile.ts";
import type { Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { emitWasmText } from "../../emit/wasm/index.ts";
import { routinesFor } from "../../emit/wasm/routines/index.ts";
import { optimize } from "../../optimize/index.ts";
import { runs } from "../../optimize/passes.ts";
import { wasmOptions } from "../../optimize/reorder.ts";
import { readStatements } from "../../source/index.ts";
import { partition } from "../../spmd/index.ts";
import { parseFiles } from "../../syntax/index.ts";
import { parses } from "../../syntax/statements.ts";
import type { Sources } from "../advice/index.ts";
import { Subject } from "../subject.ts";
import { printable } from "../terminal/style.ts";
import { printMappings } from "./mappings.ts";
import type { Stage } from "./names.ts";
import { printNodeProgram } from "./node-program.ts";
import { printNormalForm } from "./normal-form.ts";
import { printStatements, printSyntax } from "./syntax.ts";

export interface PrintedStage {
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined after an error. The pipeline stops at the stage, so later faults do not matter. */
  readonly text: string | undefined;
}

export function printStage(stage: Stage, { inputs, options }: Sources): PrintedStage {
  const afterAnalysis = (print: (analysed: AnalysedProgram) => string[]): PrintedStage => {
    const { diagnostics, analysed } = analyse(inputs, options);
    return { diagnostics, text: analysed && joined(print(analysed)) };
  };
  switch (stage) {
    case "statements":
      return early((report) =>
        inputs.flatMap((input) => printStatements(readStatements(input, options, parses, report))),
      );
    case "syntax":
      return early((report) => printSyntax(parseFiles(inputs, options, report)));
    case "mappings":
      return afterAnalysis((analysed) => printMappings(new Subject(analysed)));
    case "loops":
      return afterAnalysis(({ program }) => printNormalForm(program));
    case "node":
      return afterAnalysis(({ program, usage, analysis }) =>
        printNodeProgram(optimize(partition(program, analysis, runs("nests", options)), usage, options)),
      );
    case "typescript": {
      const { diagnostics, output } = compile(inputs, options);
      return { diagnostics, text: output?.typescript };
    }
    case "wasm":
      return afterAnalysis(({ program, usage, analysis }) => {
        const { kernels, nests } = optimize(partition(program, analysis, runs("nests", options)), usage, options);
        const text = emitWasmText(kernels, { ...wasmOptions(program, options), routines: routinesFor(program), nests });
        return (text ?? ";; No kernel has a twin.").trimEnd().split("\n");
      });
  }
}

function early(print: (report: Report) => string[]): PrintedStage {
  const diagnostics: Diagnostic[] = [];
  const lines = print((diagnostic) => void diagnostics.push(diagnostic));
  return { diagnostics, text: diagnostics.some(({ severity }) => severity === "error") ? undefined : joined(lines) };
}

function joined(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join("");
}
