// The expressions that a statement holds directly, apart from those of the statements inside it.
import { reference } from "../semantics/build.ts";
import { findIntrinsic } from "../semantics/intrinsics/index.ts";
import { findLibraryProcedure } from "../semantics/intrinsics/libraries.ts";
import type {
  Align,
  Arguments,
  Designator,
  Distribute,
  Expression,
  IoStatus,
  Statement,
} from "../semantics/tree/index.ts";
import { bodiesOf, inPreorder, isDesignator, parametersOf } from "../semantics/walk.ts";

export interface Operands {
  readonly reads: readonly (Expression | undefined)[];
  /** What it may define by itself. What a callee does to its arguments is not known here. */
  readonly writes: readonly (Designator | undefined)[];
}

export function valuesAmong(actuals: Arguments): Expression[] {
  return actuals.flatMap((actual) => (actual && actual.kind !== "procedureReference" ? [actual] : []));
}

function statusVariables({ iostat, iomsg }: IoStatus): (Designator | undefined)[] {
  return [iostat, iomsg];
}

/** An Item counts as read: its Transfer knows better. */
export function operandsOf(statement: Statement): Operands {
  switch (statement.kind) {
    case "assignment":
      return { reads: [statement.value], writes: [statement.target] };
    case "pointerAssignment":
      return { reads: [statement.target], writes: [statement.pointer] };
    case "call":
      return {
        reads: valuesAmong(statement.arguments),
        writes: [statement.alternate && reference(statement.alternate)],
      };
    case "intrinsicCall": {
      const parameters = (findIntrinsic(statement.name) ?? findLibraryProcedure(statement.name))?.parameters ?? [];
      const defined = statement.arguments.filter((_, k) => parameters[k]?.intent !== undefined);
      return {
        reads: statement.arguments,
        writes: defined.filter((each) => each && isDesignator(each)) as Designator[],
      };
    }
    case "allocate":
      return {
        reads: statement.objects.flatMap(({ bounds, length }) => [
          ...bounds.flatMap(({ lower, upper }) => [lower, upper]),
          length,
        ]),
        writes: [...statement.objects.map(({ object }) => object), statement.stat],
      };
    case "deallocate":
      return { reads: [], writes: [...statement.objects, statement.stat] };
    case "remapping":
      return { reads: expressionsOfDirective(statement.directive), writes: [] };
    case "item":
      return { reads: [statement.value], writes: [] };
    case "fileOperation":
      return {
        reads: [...statement.specifiers.values()],
        writes: [...statement.results.values(), ...statusVariables(statement.status)],
      };
    case "transfer":
      return transferOperands(statement);
    case "if":
    case "while":
      return { reads: [statement.condition], writes: [] };
    case "do":
      return { reads: [statement.first, statement.last, statement.stride], writes: [reference(statement.variable)] };
    case "select":
      return { reads: [statement.selector], writes: [] };
    case "where":
      return { reads: [statement.mask], writes: [] };
    case "forall": {
      const controls = statement.indices.flatMap(({ first, last, stride }) => [first, last, stride]);
      return { reads: [...controls, statement.mask], writes: [] };
    }
    case "return":
      return { reads: [statement.alternate], writes: [] };
    case "stop":
      return { reads: [statement.code], writes: [] };
    default:
      return { reads: [], writes: [] };
  }
}

/** The arrays that it names count as read, so that a call is known to touch them. */
function expressionsOfDirective(directive: Align | Distribute): (Expression | undefined)[] {
  const isAlign = directive.kind === "align";
  const named = isAlign ? [directive.alignee, directive.target] : [directive.distributee];
  const subscripts = (isAlign ? directive.subscripts : directive.onto?.section) ?? [];
  return [
    ...named.map((each) => (each.kind === "variable" ? reference(each) : undefined)),
    ...subscripts.flatMap((each) => {
      if (each.kind === "triplet") return [each.first, each.last, each.stride];
      return each.kind === "star" ? [] : [each];
    }),
    ...(isAlign ? [] : (directive.formats ?? []).flatMap(parametersOf)),
  ];
}

function transferOperands(transfer: Extract<Statement, { kind: "transfer" }>): Operands {
  const { direction, unit, format, specifiers, size, status } = transfer;
  const namelist = typeof format === "object" && format.kind === "namelist";
  const members = namelist ? format.group.members.map(({ variable }) => reference(variable)) : [];
  const items = [...allStatements(transfer.body)].flatMap((each) => (each.kind === "item" ? [each.value] : []));
  const defined = direction === "read" ? [...members, ...items] : unit?.type.category === "character" ? [unit] : [];
  return {
    reads: [unit, typeof format === "object" && !namelist ? format : undefined, ...specifiers.values(), ...members],
    writes: [...defined.filter(isDesignator), size, ...statusVariables(status)],
  };
}

/** Every statement of a list at any depth, inside WHERE and FORALL too. */
export function allStatements(body: readonly Statement[]): Generator<Statement> {
  return inPreorder(body, (statement): (readonly Statement[])[] => {
    if (statement.kind === "where") return [statement.body, statement.otherwise];
    return statement.kind === "forall" ? [statement.body] : bodiesOf(statement);
  });
}

export function expressionsOf(statement: Statement): Expression[] {
  const { reads, writes } = operandsOf(statement);
  return [...reads, ...writes].filter((each) => each !== undefined);
}

/** The bounds and length of a variable, which are evaluated on entry to its scope. */
