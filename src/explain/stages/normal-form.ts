// The normal form, in which all parallel statements are one kind of loop.
import type { NormalProgram, ParallelLoop, SerialLeaf } from "../../normalize/tree.ts";
import { spell } from "../../semantics/spell.ts";
import { indexText, Listing, serialText } from "./listing.ts";

type NormalLeaf = SerialLeaf | ParallelLoop;

export function printNormalForm(program: NormalProgram): string[] {
  return new Listing(normalLines).program(program);
}

function normalLines(statement: NormalLeaf, listing: Listing<NormalLeaf>): string[] {
  if (statement.kind !== "parallel") return [serialText(statement)];
  const { indices, home, reduction, carried = [], isSweep, body } = statement;
  const place = home ? `on the owner of ${spell(home)}` : "on every node";
  const carrying = carried.length > 0 ? `, carrying ${carried.map(({ name }) => name).join(", ")}` : "";
  const order = isSweep ? `, with ${indices[1].variable.name} in order` : "";
  return [
    `parallel (${indices.map(indexText).join(", ")}) ${place}${reductionText(reduction)}${carrying}${order}`,
    ...listing.body(body),
    "end parallel",
  ];
}

export function reductionText(reduction: ParallelLoop["reduction"]): string {
  return reduction ? `, ${reduction.operator} into ${reduction.accumulator.name}` : "";
}
