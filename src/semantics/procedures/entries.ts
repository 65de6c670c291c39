// A subprogram with ENTRY statements becomes a master subroutine, and a thin procedure for each way in.
// The master's dummies are a selector, the dummies of all the entries, each optional, and the results.

import { invalidDeclaration } from "../../diagnostics/messages/semantics-names.ts";
import { characterType, INTEGER, integerLiteral, newVariable, reference, sameType } from "../build.ts";
import { signatureOf, variableMeant } from "../declarations/meaning.ts";
import { fail } from "../errors.ts";
import type { Routine, Unit } from "../scopes/namespace.ts";
import { newProcedure } from "../scopes/units.ts";
import { withoutUnusedLabels } from "../statements/labels.ts";
import type { Inherit, MappingDirective, Procedure, Signature, Statement, Variable } from "../tree/index.ts";
import { isNumeric } from "../types.ts";
import { asActuals, resultFor, standInsFor } from "./stand-ins.ts";

const FIRST_ENTRY_LABEL = 100_000;

/** A label that no source statement can have, for the place where routine number `k` starts. */
export function entryLabel(k: number): number {
  return FIRST_ENTRY_LABEL + k;
}

/**
 * The results of a function's entries share their storage, so those of one type become one dummy of the master.
 * Each entry keeps its declared result, and passes it for that dummy.
 */
export function shareResults({ routines, namespace }: Unit): void {
  if (routines.length < 2) return;
  const results = [...new Set(routines.flatMap(({ result }) => result ?? []))];
  const declared = results.map((result) => variableMeant(result, result.span));
  const shared: Variable[] = [];
  for (const [k, variable] of declared.entries()) {
    const { type, span, name } = variable;
    if (!canShareStorage(declared[0], variable)) {
      fail(
        invalidDeclaration(span, name, `is the result of an ENTRY, so it must be declared like ${declared[0].name}`),
      );
    }
    const known = shared.find((each) => sameType(each.type, type));
    const anyLength = type.category === "character" ? characterType(undefined, span) : type;
    const dummy: Variable = known ?? { ...variable, role: "dummy", type: anyLength };
    if (!known) shared.push(dummy);
    results[k].meaning = { kind: "variable", variable: dummy };
  }
  namespace.scope.variables = [...namespace.scope.variables.filter((each) => !declared.includes(each)), ...shared];
}

/** Only plain numbers and logicals may differ in type. */
function canShareStorage(a: Variable, b: Variable): boolean {
  if (a.dimensions.length !== b.dimensions.length || a.allocation !== b.allocation) return false;
  const isSimple = ({ type, dimensions }: Variable): boolean =>
    dimensions.length === 0 && (isNumeric(type) || type.category === "logical");
  return sameType(a.type, b.type) || (isSimple(a) && isSimple(b));
}

export function buildMaster(
  { routines, namespace }: Unit,
  body: readonly Statement[],
  copies: (routine: Routine) => Statement[],
): Procedure {
  const [{ procedure: principal, origin }] = routines;
  const { span } = principal;
  const selector: Variable = { ...newVariable("entry", INTEGER, span, "dummy"), intent: "in" };
  const dummies = [...new Set(routines.flatMap((routine) => signatureOf(routine).parameters))];
  const results = [...new Set(routines.flatMap(({ result }) => (result ? [variableMeant(result, span)] : [])))];
  const master: Procedure = {
    ...newProcedure({ name: `${principal.name}_master`, span }, namespace.scope),
    parameters: [selector, ...dummies, ...results],
    internals: namespace.internals,
    pure: principal.pure,
    alternateReturns: routines.some(({ procedure }) => procedure.alternateReturns),
  };
  for (const [k, routine] of routines.entries()) defineEntry(routine, k, master, dummies, results);
  for (const dummy of dummies) Object.assign(dummy, { optional: true });
  namespace.scope.variables.unshift(selector);
  const cases = routines.map((routine, k) => ({
    ranges: [{ low: k, high: k }],
    body: [...copies(routine), ...(k > 0 ? [{ kind: "goto", origin, label: entryLabel(k) } as const] : [])],
  }));
  const dispatch: Statement = { kind: "select", origin, selector: reference(selector), cases, otherwise: [] };
  namespace.world.bodies.set(master, withoutUnusedLabels([dispatch, ...body]));
  return master;
}

function defineEntry(
  routine: Routine,
  number: number,
  master: Procedure,
  dummies: Signature["parameters"],
  results: readonly Variable[],
): void {
  const { procedure, origin, namespace } = routine;
  const { span } = procedure;
  const declared = signatureOf(routine);
  const mapped = new Set(namespace.scope.directives.map(arrayMappedBy));
  const own = standInsFor(declared.parameters, (dummy) => mapped.has(dummy));
  // The mapping of an actual argument passes through untouched, for the master to deal with.
  const directives = [...own].flatMap(([dummy, array]): Inherit[] =>
    array.kind === "variable" && mapped.has(dummy as Variable) ? [{ kind: "inherit", origin, array }] : [],
  );
  // The body may set the result of any entry, so each gets a variable here.
  const locals = results.map((result) => ({ ...resultFor(result, own, "an ENTRY"), role: "local" }) as Variable);
  const position = routine.result ? results.indexOf(variableMeant(routine.result, span)) : -1;
  if (declared.result) locals[position] = resultFor(declared.result, own, "an ENTRY");
  const alternate = master.alternateReturns ? newVariable("alternate", INTEGER, span) : undefined;
  const passed = asActuals([...dummies.map((dummy) => own.get(dummy)), ...locals], span);
  const body: Statement[] = [
    { kind: "call", origin, callee: master, arguments: [integerLiteral(number, span), ...passed], alternate },
  ];
  if (alternate && procedure.alternateReturns) body.push({ kind: "return", origin, alternate: reference(alternate) });
  procedure.parameters = [...own.values()];
  procedure.result = locals[position];
  const variables = [...procedure.parameters.filter((each) => each.kind === "variable"), ...locals];
  procedure.scope = {
    variables: alternate ? [...variables, alternate] : variables,
    directives,
    initialization: [],
  };
  namespace.world.bodies.set(procedure, body);
}

function arrayMappedBy(directive: MappingDirective): Variable | undefined {
  if (directive.kind === "align") return directive.alignee;
  if (directive.kind === "inherit") return directive.array;
  return directive.kind === "distribute" && directive.distributee.kind === "variable"
    ? directive.distributee
    : undefined;
}
