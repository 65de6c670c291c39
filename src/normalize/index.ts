// Typed tree -> normal form.
import type { DirectivesOf, Mappings } from "../mapping/mapping.ts";
import type { Program } from "../semantics/tree/index.ts";
import { mapProgram } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import type { Context } from "./builder.ts";
import { declarations } from "./declarations.ts";
import { distributionsInForce } from "./distributions.ts";
import { normalizeBody } from "./statements.ts";
import type { NormalProgram } from "./tree.ts";

export function normalize(
  program: Program,
  mappings: Mappings,
  usage: Usage,
  directivesOf: DirectivesOf,
  inlines: boolean,
): NormalProgram {
  const context: Context = {
    usage,
    directivesOf,
    inlines,
    mappings: new Map(mappings),
    temporaries: new Set(),
    statics: new Map(),
  };
  const { main, modules } = program;
  for (const { scope } of modules) declarations(scope, false, context);
  const normal = mapProgram(program, (body, procedure) => [
    ...declarations(procedure.scope, procedure === main, context),
    ...(procedure === main ? main.scope.initialization : []),
    ...normalizeBody(body, { context, inLoop: false, reading: false }),
  ]);
  const initialization = usage.scopes.filter((scope) => scope !== main.scope).flatMap((scope) => scope.initialization);
  return {
    ...normal,
    initialization,
    statics: context.statics,
    mappings: context.mappings,
    temporaries: context.temporaries,
    distributions: distributionsInForce(program, context),
    serialLoops: new Map(),
  };
}
