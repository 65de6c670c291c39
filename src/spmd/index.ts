// Normal form and its analysis -> the node IR.
import { type Analysis, communicationOf, type StatementAnalysis } from "../analysis/index.ts";
import { asDoLoops } from "../normalize/serial.ts";
import type { NormalProgram, NormalStatement } from "../normalize/tree.ts";
import { spell } from "../semantics/spell.ts";
import { isControl, mapBodies, mapProgram } from "../semantics/walk.ts";
import type { Kernel } from "./kernel.ts";
import { kernelCall } from "./loops.ts";
import { ownerComputes } from "./owner-computes.ts";
import type { NodeProgram, NodeStatement } from "./tree.ts";

const DOUBTFUL = "remap, unless the dummy is mapped alike";

/** `hasNests` tells whether a kernel that is written where it is called can still get a twin. */
export function partition(program: NormalProgram, analysis: Analysis, hasNests: boolean): NodeProgram {
  const { mappings } = program;
  const kernels = new Map<string, Kernel>();
  const lowerBody = (body: readonly NormalStatement[]): NodeStatement[] => body.flatMap(lower);
  const lower = (statement: NormalStatement): NodeStatement | NodeStatement[] => {
    const loop = analysis.loops.get(statement);
    if (statement.kind === "parallel")
      return (loop && kernelCall(statement, loop, mappings, kernels, hasNests)) ?? lowerBody(asDoLoops(statement));
    if (statement.kind === "assignment") return (loop && ownerComputes(statement, loop, mappings)) ?? statement;
    return isControl(statement) ? mapBodies(statement, lowerBody) : statement;
  };
  const lowered = mapProgram(program, lowerBody);
  const initialization = lowerBody(program.initialization);
  const verdicts = new Map([...analysis.statements].map(([origin, statement]) => [origin, verdictLines(statement)]));
  return { ...program, ...lowered, initialization, kernels: [...kernels.values()], ghosts: analysis.ghosts, verdicts };
}

function verdictLines(statement: StatementAnalysis): string[] {
  const { loops, movements, serial } = statement;
  if (serial && loops.length === 0) return [`serial: ${serial}`];
  const references = [
    ...loops.flatMap(({ accesses }) => accesses.map(({ reference, verdict }) => ({ reference, label: verdict }))),
    ...movements.map(({ reference, communication, isDoubtful }) => ({
      reference,
      label: isDoubtful ? DOUBTFUL : communication,
    })),
  ];
  const listed = ["shift", "remap", DOUBTFUL].flatMap((wanted) => {
    const names = new Set(references.filter(({ label }) => label === wanted).map(({ reference }) => spell(reference)));
    return names.size > 0 ? [`${wanted}: ${[...names].join(", ")}`] : [];
  });
  const obstacles = loops.flatMap(({ obstacle }) => obstacle ?? []);
  const reasons = (obstacles.length > 0 || !serial ? obstacles : [serial]).map((reason) => `serial: ${reason}`);
  const isMapped = movements.length > 0 || loops.some(({ home, accesses }) => home || accesses.length > 0);
  return communicationOf(statement) === "none" && isMapped ? ["no communication"] : [...listed, ...reasons];
}
