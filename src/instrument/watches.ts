// The notes that one statement, or the entry to one procedure, makes for the INDEPENDENT loops that run it.
import { root } from "../normalize/effects.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import type { Designator, Procedure, Variable } from "../semantics/tree/index.ts";
import { isDesignator } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { accessesOf, callsOf } from "./accesses.ts";
import type { Notes } from "./notes.ts";
import { underConditions } from "./reads.ts";
import type { Suspects } from "./suspects.ts";

export interface Watch {
  readonly notes: Notes;
  readonly suspects: Suspects;
  /** The loop's index. A procedure that the loop calls cannot see it. */
  readonly index?: Variable;
}

export function notesOf(statement: NormalStatement, loops: readonly Watch[], usage: Usage): NormalStatement[] {
  if (loops.length === 0) return [];
  const { origin } = statement;
  const { reads, stores, handedOver } = accessesOf(statement, usage);
  return loops.flatMap(({ notes, suspects: { variables, dummies }, index }) => {
    const indices = index && [index];
    const isWatched = (each: Designator): boolean => variables.has(root(each)) || dummies.has(root(each));
    return [
      ...reads
        .filter(({ designator }) => isWatched(designator) && !isCopiedForCall(designator, usage))
        .map((read) => underConditions(notes.access("reads", read.designator, indices, origin), read, origin)),
      ...stores.filter(isWatched).map((each) => notes.access("stores", each, indices, origin)),
      ...(dummies.size > 0 && callsOf(statement).length > 0 ? [notes.calls(origin)] : []),
      ...handedOver.flatMap((argument) =>
        argument.dummy && isWatched(argument.designator)
          ? underConditions(notes.passes(argument.dummy, argument.designator, origin), argument, origin)
          : [],
      ),
    ];
  });
}

/** Inside a FORALL, a function gets a copy of a mapped array. Making that is no read of the program's own. */
function isCopiedForCall({ span }: Designator, usage: Usage): boolean {
  return usage.calls.some(
    ({ callee, arguments: actuals }) =>
      !(callee.kind === "procedure" && callee.elemental) &&
      actuals.some((actual) => actual && isDesignator(actual) && actual.shape.length > 0 && actual.span === span),
  );
}

/** The notes come after the declarations, which give the dummies their bounds. */
export function withDummiesTaken(
  body: readonly NormalStatement[],
  { parameters }: Procedure,
  loops: readonly Watch[],
): readonly NormalStatement[] {
  if (body.length === 0) return body;
  const isDummy = (symbol: unknown): boolean => parameters.some((parameter) => parameter === symbol);
  const declared = body.findLastIndex((each) => each.kind === "declare" && isDummy(each.symbol)) + 1;
  const { origin } = body[Math.max(0, declared - 1)];
  const taken = loops.flatMap(({ notes, suspects }) =>
    [...suspects.dummies].filter(isDummy).map((dummy) => notes.takes(dummy, origin)),
  );
  return body.toSpliced(declared, 0, ...taken);
}
