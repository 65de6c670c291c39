// READ, WRITE and PRINT.

import type { Origin, Span } from "../../diagnostics/diagnostic.ts";
import { invalidDesignator, misplacedNull, notAVariable } from "../../diagnostics/messages/semantics-expressions.ts";
import { unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import { invalidSpecifiers, misplacedStatement, wrongLabel } from "../../diagnostics/messages/semantics-statements.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { binary, characterLiteral, characterType, convert, INTEGER, reference } from "../build.ts";
import { meaningOf } from "../declarations/meaning.ts";
import { fail, quote } from "../errors.ts";
import { checkValue, requireCategory, requireScalar } from "../expressions/index.ts";
import { callIntrinsic, isNull } from "../expressions/intrinsic-calls.ts";
import { reportImpurity } from "../procedures/purity.ts";
import { entityOf } from "../scopes/lookup.ts";
import { type Namespace, newTemporary, unitOf } from "../scopes/namespace.ts";
import type { Expression, Literal, Statement, Transfer, Type } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { isDesignator } from "../walk.ts";
import { assignedLabels, type Context, siteOf, statementAt } from "./context.ts";
import { checkDefinable, checkVariable } from "./definable.ts";
import { checkFormatText } from "./format-text.ts";
import { selectByLabel } from "./jumps.ts";
import { checkCountedLoop } from "./loops.ts";
import {
  checkSpecifierResults,
  checkSpecifierValues,
  checkStatus,
  type Specifiers,
  specifierExpression,
  specifiersByKeyword,
  specifierTypes,
} from "./specifiers.ts";

type Format = Transfer<never>["format"];

const VALUES = {
  read: specifierTypes("rec pos", "advance blank decimal pad"),
  write: specifierTypes("rec pos", "advance decimal delim sign"),
};

const OTHER_KEYWORDS = {
  read: ["unit", "fmt", "nml", "iostat", "iomsg", "err", "end", "eor", "size"],
  write: ["unit", "fmt", "nml", "iostat", "iomsg", "err"],
};

export function checkTransfer(context: Context, source: syntax.Transfer): Statement[] {
  const { namespace } = context;
  const { kind: direction, origin, span } = source;
  const allowed = [...OTHER_KEYWORDS[direction], ...VALUES[direction].keys()];
  const given = specifiersByKeyword(direction.toUpperCase(), source.specifiers, allowed);
  const unit = checkIoUnit(
    namespace,
    given.get("unit") ?? fail(invalidSpecifiers(span, "the unit is missing")),
    direction,
  );
  if (namespace.pure && unitOf(namespace).pure && unit?.type.category !== "character") {
    reportImpurity(namespace, misplacedStatement(span, "external input or output", `in ${unitOf(namespace).pure}`));
  }
  const before: Statement[] = [];
  const format = checkFormat(context, given, origin, before);
  checkCombination(source, given, format, unit);
  const { status, jumps } = checkStatus(context, given, origin);
  const specifiers = checkSpecifierValues(namespace, given, VALUES[direction]);
  const size = checkSpecifierResults(namespace, given, specifierTypes("size")).get("size");
  const body = checkItems(context, source.items, direction, origin);
  return [...before, { kind: "transfer", origin, direction, unit, format, specifiers, size, status, body }, ...jumps];
}

function checkIoUnit(
  namespace: Namespace,
  specifier: syntax.Specifier,
  direction: "read" | "write",
): Expression | undefined {
  if (specifier.value.kind === "star") return undefined;
  const unit = requireCategory(checkValue(namespace, specifierExpression(specifier)), "integer", "character");
  if (unit.type.category === "integer") return convert(requireScalar(unit), INTEGER);
  if (!isDesignator(unit)) fail(notAVariable(unit.span, quote(unit)));
  if (direction === "write") checkDefinable(namespace, unit);
  return unit;
}

/** Adds to `before` what must run first to work out the format. */
function checkFormat(context: Context, given: Specifiers, origin: Origin, before: Statement[]): Format {
  const { namespace } = context;
  const source = (given.get("nml") ?? given.get("fmt"))?.value;
  if (!source) return "unformatted";
  const meaning = source.kind === "name" ? meaningOf(entityOf(namespace, source)) : undefined;
  if (meaning?.kind === "namelist") return meaning;
  if (given.has("nml")) fail(invalidSpecifiers(source.span, `${quote(source)} is not a namelist group`));
  if (source.kind === "star") return "list";
  if (source.kind === "label") return formatAt(context, source.label, source.span);
  const format = checkValue(namespace, source);
  if (format.kind === "literal" && typeof format.value === "string") checkFormatText(format.value, format.span);
  if (format.type.category === "character") return format.shape.length === 0 ? format : joined(format);
  if (format.shape.length > 0) fail(unsupportedUsage(format.span, `a Hollerith format in the array ${quote(format)}`));
  const labels = source.kind === "name" ? assignedLabels(context, source.name, "format") : [];
  if (source.kind !== "name" || labels.length === 0) return requireCategory(format, "character");
  const formats = new Map(labels.map((label) => [label, formatAt(context, label, source.span)]));
  const longest = Math.max(...[...formats.values()].map(({ type }) => lengthOf(type) ?? 0));
  const target = reference(newTemporary(namespace, "format", characterType(longest, source.span), source.span));
  const assign = (label: number): Statement => ({
    kind: "assignment",
    origin,
    target,
    value: formatAt(context, label, source.span),
  });
  before.push(selectByLabel(context, source, labels, origin, assign));
  return target;
}

/** The elements of a CHARACTER array, as one string. */
function joined(array: Expression): Expression {
  const { span } = array;
  const length = binary("*", callIntrinsic("len", span, array), callIntrinsic("size", span, array));
  return callIntrinsic("transfer", span, array, callIntrinsic("repeat", span, characterLiteral(" ", span), length));
}

function formatAt(context: Context, label: number, span: Span): Literal {
  const statement = statementAt(siteOf(context, { label, span }));
  if (statement.kind !== "format") fail(wrongLabel(span, label, "a FORMAT statement"));
  return characterLiteral(statement.text, statement.span);
}

function checkCombination(
  { items, span }: syntax.Transfer,
  given: Specifiers,
  format: Format,
  unit?: Expression,
): void {
  const refuse = (reason: string): never => fail(invalidSpecifiers(span, reason));
  const isNamelist = typeof format === "object" && format.kind === "namelist";
  const isInternal = unit?.type.category === "character";
  if (isNamelist && items.length > 0) refuse("a namelist transfer cannot have a list");
  if (given.has("advance") && (isNamelist || typeof format === "string")) refuse("ADVANCE= needs a format");
  if (given.has("rec") && (isNamelist || isInternal || format === "list")) {
    refuse("REC= cannot go with *, a namelist or an internal file");
  }
  if (format === "unformatted" && (isInternal || !unit)) refuse("this unit needs a format, or * for one");
}

export function checkItems(
  context: Context,
  items: readonly syntax.ListItem[],
  direction: "read" | "write",
  origin: Origin,
): Statement[] {
  return items.flatMap((item): Statement[] => {
    if (item.kind === "impliedDo") {
      const checkInside = (inner: Context): Statement[] => checkItems(inner, item.items, direction, origin);
      return checkCountedLoop(context, item, { origin, construct: {} }, checkInside);
    }
    const value = (direction === "read" ? checkVariable : checkValue)(context.namespace, item);
    if (isNull(value)) fail(misplacedNull(value.span));
    if (hasIndirectParts(value.type)) {
      fail(
        invalidDesignator(
          value.span,
          quote(value),
          "has POINTER or ALLOCATABLE components, so it cannot be in an I/O list",
        ),
      );
    }
    return [{ kind: "item", origin, value }];
  });
}

function hasIndirectParts(type: Type): boolean {
  if (type.category !== "derived") return false;
  return type.definition.components.some((each) => each.allocation !== "plain" || hasIndirectParts(each.type));
}
