// The pipeline. Nothing here or below it touches a file or the process, so it runs in a browser too.

import { type Analysis, analyseCommunication } from "./analysis/index.ts";
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import { emitTypeScript } from "./emit/typescript/index.ts";
import { emitWasm } from "./emit/wasm/index.ts";
import { routinesFor } from "./emit/wasm/routines/index.ts";
import { Instrumenter } from "./instrument/index.ts";
import { resolveMappings } from "./mapping/index.ts";
import { writtenDirectives } from "./mapping/mapping.ts";
import { suggestedNodes } from "./mapping/node-count.ts";
import { scramble } from "./mapping/scramble.ts";
import { normalize } from "./normalize/index.ts";
import type { NormalProgram } from "./normalize/tree.ts";
import { optimize } from "./optimize/index.ts";
import { type OptimizeOptions, type Pass, runs } from "./optimize/passes.ts";
import { wasmOptions } from "./optimize/reorder.ts";
import { type ParallelizeOptions, parallelize } from "./parallelize/index.ts";
import { checkProgram, type Linkage } from "./semantics/index.ts";
import type { SourceOptions } from "./source/index.ts";
import { partition } from "./spmd/index.ts";
import { parseFiles } from "./syntax/index.ts";
import { findHandedBack, type HandedBack } from "./usage/handed-back.ts";
import { Usage } from "./usage/index.ts";

export interface Input {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface CompileOptions extends SourceOptions, Linkage, ParallelizeOptions, OptimizeOptions {
  /** Sharpens the analysis. The node program runs on any number of nodes all the same. */
  readonly nodes?: number;
  /** A seed for random mappings, which replace those of the source. */
  readonly scramble?: number;
  /** Reports each of those directives in a note. */
  readonly showDirectives?: boolean;
  /** Adds the code that only a checked run needs, and leaves out the optimisations. */
  readonly checked?: boolean;
  /** Arrays of the main program whose final values the host is to read. */
  readonly arrays?: readonly string[];
}

export interface AnalysedProgram {
  readonly program: NormalProgram;
  readonly usage: Usage;
  readonly analysis: Analysis;
  readonly handedBack?: HandedBack;
}

export interface Output {
  readonly typescript: string;
  readonly sourceMap: object;
  readonly wasm: Uint8Array | undefined;
  readonly suggestedNodes: number | "all";
}

export function analyse(
  inputs: readonly Input[],
  options: CompileOptions,
): { diagnostics: Diagnostic[]; analysed?: AnalysedProgram } {
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const failed = (): boolean => diagnostics.some(({ severity }) => severity === "error");

  const units = parseFiles(inputs, options, report);
  const typed = failed() ? undefined : checkProgram(units, report, options);
  if (!typed) return { diagnostics };
  const usage = new Usage(typed);
  const written = resolveMappings(typed, usage, writtenDirectives, options.nodes, report);
  const handedBack = findHandedBack(typed.main, options.arrays ?? [], report);
  if (failed()) return { diagnostics };
  const scrambled = options.scramble === undefined ? undefined : scramble(typed, usage, options.scramble);
  if (options.showDirectives) scrambled?.notes.forEach(report);
  const { mappings, directivesOf } = scrambled ?? { mappings: written, directivesOf: writtenDirectives };
  const normal = normalize(typed, mappings, usage, directivesOf, runs("inline", options));
  const instrumenter = options.checked ? new Instrumenter(normal, usage) : undefined;
  const optimises = (pass: Pass): boolean => !options.checked && runs(pass, options);
  const passes = { unroll: optimises("unroll"), reshape: optimises("reshape"), borrow: optimises("borrow") };
  const program = parallelize(instrumenter?.program() ?? normal, usage, options, passes, instrumenter);
  const analysis = analyseCommunication(program, usage, options.nodes);
  return { diagnostics, analysed: { program, usage, analysis, handedBack } };
}

export function compile(
  inputs: readonly Input[],
  options: CompileOptions,
): { diagnostics: Diagnostic[]; output?: Output } {
  const { diagnostics, analysed } = analyse(inputs, options);
  if (!analysed) return { diagnostics };
  const { program, usage, analysis } = analysed;
  const partitioned = partition(program, analysis, !options.checked && runs("nests", options));
  const nodeProgram = options.checked ? partitioned : optimize(partitioned, usage, options);
  const { typescript, sourceMap } = emitTypeScript(nodeProgram, usage, analysed.handedBack, options.checked);
  const wasm = options.checked
    ? undefined
    : emitWasm(nodeProgram.kernels, {
        ...wasmOptions(nodeProgram, options),
        routines: routinesFor(program),
        nests: nodeProgram.nests,
      });
  return {
    diagnostics,
    output: { typescript, sourceMap, wasm, suggestedNodes: suggestedNodes(program.mappings, usage) },
  };
}
