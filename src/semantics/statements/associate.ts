// ASSOCIATE. A name for part of a variable is replaced by that part wherever it appears, so that the later phases see
// the mapped array itself. Only what could change within the construct is saved on entry.

import { CompileError, type Origin } from "../../diagnostics/diagnostic.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { element, integerLiteral, newVariable, reference } from "../build.ts";
import { integerOf } from "../constants/index.ts";
import { isPointer, variableReference } from "../expressions/designators.ts";
import { checkExpression } from "../expressions/index.ts";
import { callIntrinsic } from "../expressions/intrinsic-calls.ts";
import { knownBounds } from "../expressions/shapes.ts";
import type { Meaning, Namespace } from "../scopes/namespace.ts";
import type { Designator, Dimension, Expression, Statement, Subscript, Variable } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { hasDeferredLength, holderOf, isDesignator } from "../walk.ts";
import { hasVectorSubscript, isPointerValued, partsOf } from "./definable.ts";

/** Gives each name of the construct its meaning, and returns the statements that run on entry. */
export function bindAssociations(outer: Namespace, inner: Namespace, source: syntax.Block): Statement[] {
  const entry = new Entry(inner, source.origin);
  for (const { name, selector } of source.associations ?? []) {
    const entity = inner.entities.get(name.name);
    if (entity?.meaning !== "pending") continue;
    try {
      entity.meaning = meaningFor(name, checkExpression(outer, selector), entry);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      outer.world.report(error.diagnostic);
      entity.meaning = error;
    }
  }
  return entry.statements;
}

function meaningFor(name: syntax.Name, selector: Expression, entry: Entry): Meaning {
  const isPart = isDesignator(selector) && !hasVectorSubscript(selector);
  if (isPointerValued(selector) || (isPart && partsOf(selector).some(isPointer))) {
    return { kind: "associate", selector: withFixedLength(entry.pointerTo(name.name, selector)) };
  }
  if (!isPart)
    return { kind: "associate", selector: withFixedLength(entry.copyOf(name.name, selector)), isValue: true };
  if (selector.kind === "variable" && !selector.variable.deferredLength)
    return { kind: "variable", variable: selector.variable };
  return { kind: "associate", selector: withFixedLength(settled(selector, entry)) };
}

/** The name is not allocatable, so an assignment to it must not change a string's length. */
function withFixedLength(selector: Designator): Designator {
  const { type, shape, span } = selector;
  const varies = hasDeferredLength(selector) && shape.length === 0;
  return varies ? { kind: "substring", type, shape, span, base: selector } : selector;
}

/** The same object, with its subscripts saved and every triplet written in full. */
function settled(designator: Designator, entry: Entry): Designator {
  switch (designator.kind) {
    case "variable":
      return designator;
    case "component":
      return { ...designator, base: asSection(settled(designator.base, entry), entry) };
    case "substring": {
      const { base } = designator;
      const [first, last] = [designator.first, designator.last].map((bound) => bound && entry.index(bound));
      return { ...designator, base: isDesignator(base) ? asSection(settled(base, entry), entry) : base, first, last };
    }
    case "subscripted": {
      const base = settled(designator.base, entry);
      const subscripts = designator.subscripts.map((each, n) => settledSubscript(each, base, n, entry));
      return { ...designator, base, subscripts };
    }
  }
}

/** In `a%x` the subscripts of the name belong to a, and start at 1 whatever its bounds. */
function asSection(parent: Designator, entry: Entry): Designator {
  const dimensions = holderOf(parent)?.dimensions ?? [];
  if (dimensions.length === 0) return parent;
  const subscripts = dimensions.map((_, n) => settledSubscript({ kind: "triplet" }, parent, n, entry));
  return { ...element(parent, []), shape: parent.shape, subscripts };
}

function settledSubscript(subscript: Subscript, array: Designator, n: number, entry: Entry): Subscript {
  if (subscript.kind !== "triplet") return entry.index(subscript);
  const { span } = array;
  const known = knownBounds(holderOf(array)?.dimensions[n] ?? { kind: "deferred" });
  const bound = (inquiry: string, value?: number): Expression =>
    value === undefined
      ? callIntrinsic(inquiry, span, array, integerLiteral(n + 1, span))
      : integerLiteral(value, span);
  return {
    kind: "triplet",
    first: entry.index(subscript.first ?? bound("lbound", known.lower)),
    last: entry.index(subscript.last ?? bound("ubound", known.upper)),
    stride: entry.index(subscript.stride ?? integerLiteral(1, span)),
  };
}

/** The variables that a construct makes for itself, and the statements that set them. */
class Entry {
  readonly statements: Statement[] = [];

  constructor(
    private readonly namespace: Namespace,
    private readonly origin: Origin,
  ) {}

  index(value: Expression): Expression {
    const constant = integerOf(value);
    return constant === undefined ? this.copyOf("subscript", value) : integerLiteral(constant, value.span);
  }

  copyOf(name: string, value: Expression): Designator {
    const isSized = value.shape.length === 0 && !hasUnknownLength(value);
    const target = this.declare(name, value, isSized ? "plain" : "allocatable");
    this.statements.push({ kind: "assignment", origin: this.origin, target, value });
    return target;
  }

  /** A pointer on the way to the object may be given another target within the construct. */
  pointerTo(name: string, target: Expression): Designator {
    const pointer = this.declare(name, target, "pointer");
    this.statements.push({ kind: "pointerAssignment", origin: this.origin, pointer, target });
    return pointer;
  }

  private declare(name: string, like: Expression, allocation: Variable["allocation"]): Designator {
    const dimensions = like.shape.map((): Dimension => ({ kind: "deferred" }));
    const variable: Variable = {
      ...newVariable(name, like.type, like.span, "local", dimensions),
      allocation,
      ...(hasUnknownLength(like) && { deferredLength: true }),
    };
    this.namespace.scope.variables.push(variable);
    return dimensions.length > 0 ? variableReference(variable, like.span) : reference(variable);
  }
}

function hasUnknownLength({ type }: Expression): boolean {
  return type.category === "character" && lengthOf(type) === undefined;
}
