// The node IR: what each node runs, with its references marked by class and its kernels in line.
import type { AccessSubscript } from "../../analysis/access.ts";
import { rewriteBody } from "../../normalize/rewrite.ts";
import type { NormalStatement, SerialLeaf } from "../../normalize/tree.ts";
import { reference } from "../../semantics/build.ts";
import { spell } from "../../semantics/spell.ts";
import { substitute } from "../../semantics/walk.ts";
import type { KernelCall, LoopReference, NodeProgram, NodeStatement, OwnerComputes } from "../../spmd/tree.ts";
import type { Polynomial } from "../../symbolic/polynomial.ts";
import { indented, indexText, Listing, linearText, serialText } from "./listing.ts";
import { reductionText } from "./normal-form.ts";

type NodeLeaf = SerialLeaf | KernelCall | OwnerComputes;

export function printNodeProgram(program: NodeProgram): string[] {
  const ghosts = [...program.ghosts].map(
    ([array, widths]) => `ghosts ${array.name}(${widths.map(([below, above]) => `${below}:${above}`).join(",")})`,
  );
  return [...ghosts, ...(ghosts.length > 0 ? [""] : []), ...new Listing(nodeLines).program(program)];
}

function nodeLines(statement: NodeLeaf, listing: Listing<NodeLeaf>): string[] {
  switch (statement.kind) {
    case "kernelCall":
      return kernelCallLines(statement, listing);
    case "ownerComputes":
      return [
        `on the owner of ${spell(statement.home)}`,
        ...indented(statement.forwarded.map(({ variable, element }) => `receive ${variable.name} = ${spell(element)}`)),
        ...listing.body([statement.assignment]),
        "end on",
      ];
    default:
      return [serialText(statement)];
  }
}

function kernelCallLines(call: KernelCall, listing: Listing<NodeLeaf>): string[] {
  const { indices, references, kernel, reduction, waits, overwrites } = call;
  const given = kernel.operands.map(({ variable }) => variable);
  // The operands of one array share its name, so they are numbered.
  const names = given.map((variable) => {
    const namesakes = given.filter(({ name }) => name === variable.name);
    return namesakes.length > 1
      ? { ...variable, name: `${variable.name}#${namesakes.indexOf(variable) + 1}` }
      : variable;
  });
  const renamed = new Map(given.map((variable, n) => [variable, reference(names[n])]));
  const body = rewriteBody(kernel.body as readonly NormalStatement[], (expression) => substitute(expression, renamed));
  const operands = references.map((operand, n) => {
    const name = names[n]?.name;
    return `${operand.role.padEnd(6)}${operand.array && name ? `${name} = ` : ""}${referenceText(operand, call)}`;
  });
  const manner = `${overwrites ? ", reading before it stores" : ""}${waits ? ", now or later" : ""}`;
  return [
    `for this node's share of (${indices.map(indexText).join(", ")})${reductionText(reduction)}${manner}`,
    ...indented([
      ...operands,
      "name" in kernel ? `kernel ${kernel.name}` : "kernel in line",
      ...listing.body(body as readonly NodeStatement[]),
    ]),
    "end for",
  ];
}

function referenceText({ array, subscripts }: LoopReference, { indices, origin }: KernelCall): string {
  const text = (value: Polynomial): string => spell(value.toExpression(origin.span));
  const subscriptText = (subscript: AccessSubscript): string => {
    if (subscript.kind === "fixed") return spell(subscript.value);
    if (subscript.kind === "computed")
      return subscript.window ? `${text(subscript.window.low)}:${text(subscript.window.high)}` : ":";
    const { scale, index, offset, circle } = subscript;
    const linear = linearText(text(scale), indices[index].variable.name, text(offset));
    return circle ? `${linear} wrapped into ${text(circle.low)}:${text(circle.high)}` : linear;
  };
  return array ? `${spell(array)}(${subscripts.map(subscriptText).join(",")})` : "every node";
}
