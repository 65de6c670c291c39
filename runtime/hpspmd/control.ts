// The distributed control constructs. Each runs its body on some nodes, and makes those the active group.
import { countersBelow, type Triplet } from "../index/triplet.ts";
import { checkBody, indicesOf, type Span, wholeNumber } from "./arguments.ts";
import { checkGroup, type Group } from "./groups.ts";
import { Block, Location, type Scope } from "./locations.ts";
import { checkRange, type Range } from "./ranges.ts";
import { broken, listNodes } from "./rules.ts";

/** Runs the body on the nodes of a group. */
export function on(group: Group, body: () => void): void {
  checkGroup("the group of on", group);
  checkBody("on", body);
  const { context } = group;
  if (!context.active.contains(group)) {
    const how = `on names ${listNodes(group.nodes)}, but the active group is ${listNodes(context.active.nodes)}`;
    throw broken(context, "nesting", how);
  }
  if (group.rank !== undefined) context.activate(group, body);
}

/** Runs the body on the nodes that hold one index of a range. */
export function at(range: Range, index: number, body: (location: Location) => void): void {
  checkRange("the range of at", range);
  wholeNumber("the index of at", index, 0, range.size - 1);
  checkBody("at", body);
  forEachRun(range, { first: index, step: 1, count: 1 }, (run) => forEachLocation(range, run, body));
}

type Loop<Bound> = [body: (bound: Bound) => void] | [span: Span, body: (bound: Bound) => void];

/** Runs the body for each index of a range, or of a span of it, on the nodes that hold that index. */
export function overall(range: Range, body: (location: Location) => void): void;
export function overall(range: Range, span: Span, body: (location: Location) => void): void;
export function overall(range: Range, ...loop: Loop<Location>): void {
  const [indices, body] = partsOf("overall", range, loop);
  forEachRun(range, indices, (run) => forEachLocation(range, run, body));
}

/** The same, a block of indices at a time, for a body that loops over typed arrays itself. */
export function overallBlocks(range: Range, body: (block: Block) => void): void;
export function overallBlocks(range: Range, span: Span, body: (block: Block) => void): void;
export function overallBlocks(range: Range, ...loop: Loop<Block>): void {
  const [indices, body] = partsOf("overallBlocks", range, loop);
  forEachRun(range, indices, (run) => {
    const scope: Scope = { isOpen: true, run };
    body(new Block(range, run, 0, scope));
    scope.isOpen = false;
  });
}

function partsOf<Bound>(construct: string, range: Range, loop: Loop<Bound>): [Triplet, (bound: Bound) => void] {
  checkRange(`the range of ${construct}`, range);
  const body = loop.length === 1 ? loop[0] : loop[1];
  checkBody(construct, body);
  return [loop.length === 1 ? countersBelow(range.size) : indicesOf(loop[0], range.size), body];
}

function forEachLocation(range: Range, run: Triplet, body: (location: Location) => void): void {
  const { first, step, count } = run;
  for (let k = 0; k < count; k++) {
    const scope: Scope = { isOpen: true, run };
    body(new Location(range, first + k * step, 0, scope));
    scope.isOpen = false;
  }
}

function forEachRun(range: Range, indices: Triplet, visit: (run: Triplet) => void): void {
  const { dimension } = range;
  const visitAt = (coordinate: number): void => {
    for (const run of range.heldAt(coordinate, indices)) visit(run);
  };
  if (!dimension) {
    visitAt(0);
    return;
  }
  const { context } = dimension.group;
  const slice = context.active.ownSlice(dimension);
  if (slice) context.activate(slice.group, () => visitAt(slice.coordinate));
}
