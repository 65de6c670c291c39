// The procedures that cross between HPF and TypeScript, in either direction.

import { CompileError, type Span } from "../../diagnostics/diagnostic.ts";
import { noTypeScriptFunction, notExported } from "../../diagnostics/messages/mixing.ts";
import { unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import { signatureOf } from "../declarations/meaning.ts";
import { fail } from "../errors.ts";
import type { Entity, Routine, Unit } from "../scopes/namespace.ts";
import type { DummyProcedure, Procedure, Signature, TypeScriptFunction, Variable } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { buildGateway } from "./extrinsics.ts";

/** Undefined unless an interface body says that the name is EXTRINSIC(TS_LOCAL). */
export function gatewayToTypeScript(entity: Entity, span: Span): Procedure | undefined {
  const { definition, traits } = entity;
  if (definition?.kind !== "interface" || traits.has("dummy")) return undefined;
  const { routine } = definition;
  if (routine.namespace.model !== "typescript") return undefined;
  try {
    routine.gateway ??= newGateway(routine, span);
    return routine.gateway;
  } catch (error) {
    // It is reported at the first call only.
    if (error instanceof CompileError) entity.meaning = error;
    throw error;
  }
}

function newGateway(routine: Routine, span: Span): Procedure {
  const { name, alternateReturns } = routine.procedure;
  const signature = signatureOf(routine);
  const unsized = variablesOf(signature).find(({ dimensions }) => dimensions.at(-1)?.kind === "assumedSize");
  const obstacle =
    obstacleTo(signature, alternateReturns) ??
    (unsized && `its argument ${unsized.name} has an assumed size`) ??
    (signature.pure || signature.elemental ? "it is PURE or ELEMENTAL, though all nodes must call it" : undefined);
  if (obstacle) fail(unsupportedUsage(span, `a call of ${name} as EXTRINSIC(TS_LOCAL), where ${obstacle},`));
  // What the function does is unknown, as with a dummy procedure.
  const callee: DummyProcedure = { kind: "dummyProcedure", name, span, signature, typescript: link(routine, span) };
  return buildGateway(routine, callee);
}

function link({ procedure: { name }, namespace: { world } }: Routine, span: Span): TypeScriptFunction {
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "");
  const similar = world.helpers.flatMap(({ name: file, specifier, exports }) =>
    [...new Set(exports)].flatMap((exported) =>
      plain(exported) === plain(name) ? [{ file, specifier, exported }] : [],
    ),
  );
  const exact = similar.filter(({ exported }) => exported === name);
  const found = exact.length > 0 ? exact : similar;
  if (found.length === 1) return found[0];
  const candidates = found.map(({ file, exported }) => `${exported} in ${file}`);
  return fail(noTypeScriptFunction(span, name, candidates));
}

/** The public procedures of a library that TypeScript can call. Each of the others is reported. */
export function exportedBy(units: readonly Unit[]): Procedure[] {
  const exported = new Map<string, Procedure>();
  for (const routine of units.flatMap(publicRoutines)) {
    const { procedure, namespace } = routine;
    const { name, span, alternateReturns } = procedure;
    const sized = variablesOf(procedure).find(
      ({ type }) => type.category === "character" && type.length && lengthOf(type) === undefined,
    );
    const obstacle =
      obstacleTo(procedure, alternateReturns) ??
      (sized && `the length of its argument ${sized.name} is neither constant nor assumed`) ??
      (procedure.model === "local" ? "it is a local procedure" : undefined) ??
      (exported.has(name) ? "another procedure has its name" : undefined);
    if (obstacle) namespace.world.report(notExported(span, name, obstacle));
    else exported.set(name, procedure);
  }
  return [...exported.values()];
}

function publicRoutines({ source, namespace, routines, contained }: Unit): readonly Routine[] {
  if (source.kind !== "module") return source.kind === "program" ? [] : routines;
  return contained
    .flatMap((each) => each.routines)
    .filter(({ procedure }) => (namespace.access.get(procedure.name) ?? namespace.defaultAccess) !== "private");
}

function variablesOf({ parameters }: Signature): Variable[] {
  return parameters.filter((dummy) => dummy.kind === "variable");
}

/** What TypeScript has no form for. */
function obstacleTo({ parameters, result }: Signature, alternateReturns: boolean): string | undefined {
  if (alternateReturns) return "it has alternate returns";
  for (const each of [...parameters, ...(result ? [result] : [])]) {
    const what = each === result ? "its result" : `its argument ${each.name}`;
    if (each.kind === "dummyProcedure") return `${what} is a procedure`;
    if (each.allocation !== "plain") return `${what} is ${each.allocation === "pointer" ? "a POINTER" : "ALLOCATABLE"}`;
    if (each.type.category === "derived") return `${what} is of a derived type`;
  }
  if (result?.dimensions.length) return "its result is an array";
  const isUnsized = result?.type.category === "character" && lengthOf(result.type) === undefined;
  return isUnsized ? "the length of its result is not constant" : undefined;
}
