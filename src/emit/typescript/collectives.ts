// The calls around a partitioned loop: inspectors, executors, reductions and last values.
import type * as t from "@babel/types";
import type { Expression } from "../../semantics/tree/index.ts";
import { id, member, method } from "./builders.ts";
import type { Context } from "./context.ts";
import { lengthOf, optionalValue } from "./expressions.ts";
import { camelCase } from "./spelling.ts";
import { elementType } from "./types.ts";

/** Undefined for any other intrinsic. */
export function collectiveCall(
  name: string,
  actuals: readonly (Expression | undefined)[],
  context: Context,
): t.Expression | undefined {
  const values = (): t.Expression[] => actuals.map((each) => (each ? optionalValue(each, context) : id("undefined")));
  const collective = (...all: t.Expression[]): t.Expression =>
    method(context.runtime("collectives"), camelCase(name), ...all);
  switch (name) {
    case "begin_reduction":
    case "end_reduction":
    case "end_search":
    case "from_owner": {
      const variable = actuals[0] as Expression;
      const type = elementType(
        variable.type,
        context,
        variable.type.category === "character" ? lengthOf(variable, context) : undefined,
      );
      return collective(context.site(), type, ...values());
    }
    case "begin_reduction_array":
    case "end_reduction_array":
    case "from_owner_array":
    case "gather_schedule":
    case "scatter_schedule":
    case "accumulate_schedule":
      return collective(context.site(), ...values());
    case "version":
    case "scatter":
    case "accumulate":
      return collective(...values());
    case "needs_inspection":
      return member(values()[0], "needsInspection");
    case "slots_of":
      return member(values()[0], "slots");
    case "finish_loops":
    case "fuse_eagerly":
    case "plan_every_loop":
      return context.callNode(camelCase(name), ...values());
    case "build_schedule":
      return method(values()[0], "build");
    case "requests": {
      const [schedule, count] = values();
      return method(schedule, "requests", count);
    }
    case "totals": {
      const [schedule, ...others] = values();
      return method(schedule, "begin", ...others);
    }
    case "gathered":
    case "outgoing": {
      const [schedule, subject] = values();
      return name === "gathered"
        ? method(schedule, "execute", subject)
        : method(schedule, "newList", member(subject, "type"));
    }
    default:
      return undefined;
  }
}
