// One statement: its class, its references, and how its iterations are shared out.

import { valuesAt } from "../../runtime/index/triplet.ts";
import { arrayOf } from "../analysis/access.ts";
import { footprints, iterationCounts } from "../analysis/counts.ts";
import { communicationOf, type StatementAnalysis } from "../analysis/index.ts";
import type { LoopAnalysis } from "../analysis/loops.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { spell } from "../semantics/spell.ts";
import { conditionsOf } from "./conditions.ts";
import { costsOf } from "./costs.ts";
import { derivationsOf } from "./derivation.ts";
import type { ExplainedArray, ExplainedReference, ExplainedStatement } from "./model.ts";
import { sceneOf } from "./scene.ts";
import { linesOf, type Subject } from "./subject.ts";
import { largest, runsText, total } from "./words.ts";

const MOST_LOCAL_BOUNDS = 16;

export function explainStatement(
  origin: Origin,
  statement: StatementAnalysis,
  arrays: readonly ExplainedArray[],
  subject: Subject,
): ExplainedStatement {
  const { loops } = statement;
  // A statement's earlier loops fill temporaries, and its last does the work that it is named for.
  const main = loops.at(-1);
  const serial = statement.serial ?? loops.find(({ obstacle }) => obstacle)?.obstacle;
  const iterations = main && iterationCounts(serial ? { ...main, home: undefined } : main, subject.concrete);
  return {
    ...linesOf(origin.span),
    text: origin.text,
    communication: communicationOf(statement),
    home: main?.home && !serial ? spell(main.home.reference) : undefined,
    iterations,
    balance: iterations && main?.home && !serial ? balanceOf(iterations) : undefined,
    derivations: [],
    ...(main && !serial && localBoundsOf(main, arrays, subject)),
    ...costsOf(origin, statement, subject),
    references: referencesOf(statement, subject),
    scene: sceneOf(statement, subject),
    serial: serial ?? statement.serial,
  };
}

function balanceOf(iterations: readonly number[]): number | undefined {
  return total(iterations) > 0 ? total(iterations) / iterations.length / largest(iterations) : undefined;
}

function referencesOf({ loops, movements }: StatementAnalysis, subject: Subject): ExplainedReference[] {
  const inLoops = loops.flatMap((loop) =>
    loop.accesses.map((access) => ({
      text: spell(access.reference),
      communication: access.verdict,
      reason:
        access.verdict === access.communication
          ? access.reason
          : "on these nodes, every element that an iteration reads happens to be with its home",
      conditions: conditionsOf(access, loop, subject),
    })),
  );
  return [
    ...inLoops,
    ...movements.map(({ reference, communication, reason }) => ({
      text: spell(reference),
      communication,
      reason,
      conditions: [],
    })),
  ];
}

function localBoundsOf(
  loop: LoopAnalysis,
  arrays: readonly ExplainedArray[],
  subject: Subject,
): Pick<ExplainedStatement, "localBounds" | "derivations"> | undefined {
  const { concrete } = subject;
  if (!loop.home || loop.indices.length === 0 || concrete.nodes === undefined) return undefined;
  const homes = concrete.attempt(() => footprints(loop, [], concrete).homes);
  const ownership = arrays[subject.positionOf(arrayOf(loop.home))]?.ownership;
  if (homes?.length !== 1 || !ownership) return undefined;
  const [home] = homes;
  const indices = loop.indices.map(({ variable }) => variable.name);
  const boundsOn = (node: number): string =>
    (home.iterationsOn(node) ?? [])
      .map((runs, n) => `${indices[n]} = ${runsText(runs.map((run) => valuesAt(home.loop[n], run)))}`)
      .join("; ");
  return {
    localBounds: Array.from({ length: Math.min(concrete.nodes, MOST_LOCAL_BOUNDS) }, (_, node) => boundsOn(node)),
    derivations: derivationsOf(home, ownership, { home: spell(loop.home.reference), indices }),
  };
}
