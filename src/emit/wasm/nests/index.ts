// The twin of a sequential loop nest.
import type { NestEntry } from "../../../../runtime/kernels/nest-format.ts";
import type { Nest, NestLeaf, NestStatement } from "../../../spmd/nest.ts";
import { type Instruction, type WasmFunction, when } from "../module/tree.ts";
import { controlled, type Translator } from "../scalar/control.ts";
import { receive, resultOf } from "../signature.ts";
import { NestFrame } from "./frame.ts";
import { interchanged } from "./interchange.ts";
import { quickRow } from "./rows.ts";
import { NestTranslator } from "./statements.ts";

export function twinOfNest(nest: Nest, withoutSimd = false): { twin: WasmFunction; entry: NestEntry } {
  const { name, alone, forwards } = nest;
  const frame = new NestFrame(nest, withoutSimd);
  const passed = [...nest.runs, ...nest.scalars.map(({ variable }) => variable)].map((each) => receive(frame, each));
  const results = nest.results.map((variable) => resultOf(frame, variable));
  const body = translate(nest.body, frame);
  const mapped = nest.arrays.flatMap((array, position) => (array.mapped ? position : []));
  return {
    twin: {
      name,
      parameters: [frame.block, ...passed],
      results: results.map(({ type }) => type),
      body: [...frame.onEntry, ...body, ...results.map(({ value }) => value)],
    },
    entry: { name, words: frame.words, allocates: frame.allocates, mapped, alone, forwards, places: frame.places },
  };
}

function translate(body: readonly NestStatement[], frame: NestFrame): Instruction[] {
  const improve: Translator<NestLeaf>["improve"] = (loop, ordinary) => {
    const other = interchanged(loop, frame);
    return other ? when(other.allowed, translate([other.loop], frame), [ordinary]) : quickRow(loop, ordinary, frame);
  };
  return controlled<NestLeaf>(body, Object.assign(new NestTranslator(frame), { improve }));
}
