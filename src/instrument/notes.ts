// The statements that tell the runtime of an access. runtime/checks/watch.ts says what each of them means.
import type { Origin } from "../diagnostics/diagnostic.ts";
import { pathOf } from "../normalize/references.ts";
import type { NormalStatement } from "../normalize/tree.ts";
import { characterLiteral, INTEGER, integerLiteral, intrinsic, reference } from "../semantics/build.ts";
import type { Designator, Expression, Subscript, Variable } from "../semantics/tree/index.ts";
import { boundsOf, dimensionsOf, upperOf } from "../symbolic/bounds.ts";
import type { Usage } from "../usage/index.ts";
import { Labels } from "./labels.ts";

export const NOTE_PREFIX = "watch_";

/** The expressions are evaluated when the note is made. */
type Text = readonly (string | Expression)[];

/** Makes the notes for the log of one loop. */
export class Notes {
  private readonly labels: Labels;

  /** `within` has the indices of the loops around it that share its log. */
  constructor(
    private readonly number: number,
    private readonly within: readonly Variable[],
    private readonly usage: Usage,
  ) {
    this.labels = new Labels(usage);
  }

  begin(scratch: readonly Variable[], origin: Origin): NormalStatement {
    const labels = scratch.map((variable) => [this.labels.of(variable)]);
    return this.note("begin", labels, origin);
  }

  /** Each alias goes with its descriptor. */
  end(isSpread: boolean, aliases: readonly Variable[], origin: Origin): NormalStatement {
    const labelled = aliases.map((variable) => [this.labels.of(variable), reference(variable, origin.span)]);
    return this.note(isSpread ? "end_together" : "end", labelled, origin);
  }

  /** `indices` tell the iterations apart. A procedure has none: it belongs to the iteration that called it. */
  access(
    kind: "assigns" | "stores" | "reads",
    designator: Designator,
    indices: readonly Variable[] | undefined,
    origin: Origin,
  ): NormalStatement {
    const lists = indices ? [indices, ...(this.within.length > 0 ? [this.within] : [])] : [];
    return this.note(kind, [this.textOf(designator), ...lists.map((list) => valuesOf(list, origin))], origin);
  }

  iterates(index: Variable, origin: Origin): NormalStatement {
    return this.note("iterates", [valuesOf([index], origin)], origin);
  }

  calls(origin: Origin): NormalStatement {
    return this.note("calls", [], origin);
  }

  passes(dummy: Variable, actual: Designator, origin: Origin): NormalStatement {
    const startsSequence = actual.kind === "subscripted" && actual.shape.length === 0 && dummy.dimensions.length > 0;
    const names = [...(startsSequence ? [actual.base] : []), actual].map((each) => this.textOf(each));
    return this.note("passes", [[this.labels.of(dummy)], ...names], origin);
  }

  takes(dummy: Variable, origin: Origin): NormalStatement {
    return this.note("takes", [this.textOf(reference(dummy, origin.span))], origin);
  }

  /** Its arguments are the loop's number, a pattern for each text, and a value for each `?` in those. */
  private note(name: string, texts: readonly Text[], origin: Origin): NormalStatement {
    const { span } = origin;
    const patterns = texts.map((text) => text.map((part) => (typeof part === "string" ? part : "?")).join(""));
    return {
      kind: "intrinsicCall",
      origin,
      name: NOTE_PREFIX + name,
      arguments: [
        integerLiteral(this.number, span),
        ...patterns.map((pattern) => characterLiteral(pattern, span)),
        ...texts.flat().filter((part) => typeof part !== "string"),
      ],
    };
  }

  /** As in `p(3,1:9:1)%x`, with every bound spelt out. */
  private textOf(designator: Designator): Text {
    const path = pathOf(designator);
    return path.flatMap((step, n): Text => {
      if (step.kind === "subscripted") return listed(step.subscripts.map(textOfSubscript));
      if (step.kind === "substring") {
        return ["(", step.first ?? "1", ":", step.last ?? intrinsic("len", INTEGER, step.span, step.base), ")"];
      }
      const name = step.kind === "variable" ? this.labels.of(step.variable) : `%${step.component.name}`;
      return path[n + 1]?.kind === "subscripted" ? [name] : [name, ...this.textOfBounds(step)];
    });
  }

  private textOfBounds(array: Designator): Text {
    const dimensions = dimensionsOf(array);
    const triplets = boundsOf(array, this.usage).map((bounds, n): Text => {
      const upper = dimensions[n].kind === "assumedSize" ? bounds.lower : upperOf(bounds);
      return [bounds.lower.toExpression(array.span), ":", upper.toExpression(array.span), ":1"];
    });
    return triplets.length > 0 ? listed(triplets) : [];
  }
}

/** In normal form, a triplet has all its parts. */
function textOfSubscript(subscript: Subscript): Text {
  if (subscript.kind !== "triplet") return [subscript];
  const { first, last, stride } = subscript as Required<typeof subscript>;
  return [first, ":", last, ":", stride];
}

function listed(items: readonly Text[]): Text {
  return [...items.flatMap((item, n) => [n === 0 ? "(" : ",", ...item]), ")"];
}

function valuesOf(variables: readonly Variable[], { span }: Origin): Text {
  return variables.flatMap((variable, n) => [`${n > 0 ? ", " : ""}${variable.name} = `, reference(variable, span)]);
}
