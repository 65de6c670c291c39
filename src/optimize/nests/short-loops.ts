import { integerLiteral, reference } from "../../semantics/build.ts";
import { integerOf } from "../../semantics/constants/index.ts";
import type { Variable } from "../../semantics/tree/index.ts";
import { mentions, statementsIn, subexpressionsOf, substitute } from "../../semantics/walk.ts";
import { changedBy, expressionsOfNest, type NestStatement, rewriteNest, withBodies } from "../../spmd/nest.ts";
import { tripsOf } from "./costs.ts";

const MOST_TRIPS = 8;
/** In expression nodes: of one loop when it is written out, and of all of them. */
const LARGEST_LOOP = 1500;
const MOST_ADDED = 6000;

/** Only the loops that mention one of some arrays. */
export function withShortLoopsWrittenOut(
  code: readonly NestStatement[],
  isWanted: (array: Variable) => boolean,
): NestStatement[] {
  let room = MOST_ADDED;
  const inList = (list: readonly NestStatement[]): NestStatement[] =>
    list.flatMap((given) => {
      const loop = withBodies(given, inList);
      if (loop.kind !== "do") return loop;
      const { origin, variable, body } = loop;
      const [first, stride, trips] = [integerOf(loop.first), integerOf(loop.stride), tripsOf(loop)];
      if (first === undefined || !stride || trips === undefined || trips > MOST_TRIPS) return loop;
      const statements = [...statementsIn(body)];
      const expressions = statements.flatMap(expressionsOfNest);
      const nodes = trips * expressions.reduce((all, each) => all + [...subexpressionsOf(each)].length, 0);
      const isPlain =
        variable.type.category === "integer" &&
        variable.type.kind === 4 &&
        statements.every((each) => ["assignment", "if"].includes(each.kind) && !changedBy(each).includes(variable));
      if (!isPlain || nodes > Math.min(room, LARGEST_LOOP) || !expressions.some((each) => mentions(each, isWanted)))
        return loop;
      room -= nodes;
      const valueAfter = (done: number) => integerLiteral(first + done * stride, origin.span);
      const copies = Array.from({ length: trips }, (_, done) =>
        rewriteNest(body, (each) => substitute(each, new Map([[variable, valueAfter(done)]]))),
      );
      return [...copies.flat(), { kind: "assignment", origin, target: reference(variable), value: valueAfter(trips) }];
    });
  return inList(code);
}
