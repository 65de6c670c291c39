import { expect, test } from "vitest";
import * as model from "../support/mappings.ts";
import { nodesRunning } from "../support/nodes.ts";
import { drawArrayFor, drawHomeSubscripts, drawLoop, drawSubscripts, shifted, touched } from "./loop-cases.ts";

const { forAllDraws, drawArray, drawBounds, drawShape, ownersOf, subscriptsOf, tuples, upTo, valuesOf } = model;
const run = nodesRunning(new URL("regular-node.ts", import.meta.url));

function drawAnyArray(draw, nodes, shape = drawShape(draw), type = draw.oneOf(...model.MOVABLE_TYPES)) {
  return drawArray(draw, nodes, type, drawBounds(draw, shape));
}

function valueAt(array, subscripts) {
  const elements = subscripts.map((subscript, n) => subscript - array.bounds[n][0]);
  return array.values[model.positionOf(model.shapeOf(array), elements)];
}

/** References near the home, to an array that is mapped as the home is. */
function drawStencil(draw, nodes, loop, masked) {
  const home = drawHomeSubscripts(draw, loop);
  const reads = draw.list(draw(1, 4), () => shifted(draw, home));
  const array = drawArrayFor(draw, nodes, loop, [home, ...reads], masked);
  const references = [home, ...reads].map((subscripts, k) => ({ array: Math.min(k, 1), subscripts }));
  return { arrays: [array, array], references };
}

/** The same, but each reference has constants in place of some of the home's subscripts, as a pivot column does. */
function drawBroadcasts(draw, nodes, loop, masked) {
  const home = drawHomeSubscripts(draw, loop);
  const reads = draw.list(draw(1, 3), () => home.map((each) => (draw.oneIn(2) ? draw(-6, 12) : each)));
  const array = drawArrayFor(draw, nodes, loop, [home, ...reads], masked);
  const references = [home, ...reads].map((subscripts, k) => ({ array: k && draw(0, 2), subscripts }));
  return { arrays: [array, array, array], references };
}

function drawUnrelated(draw, nodes, loop, masked) {
  const reads = draw.list(draw(1, 2), () => drawSubscripts(draw, loop));
  const groups = [
    [drawHomeSubscripts(draw, loop)],
    ...reads.map((each) => (draw.oneIn(2) ? [each, shifted(draw, each)] : [each])),
  ];
  return {
    arrays: groups.map((group) => drawArrayFor(draw, nodes, loop, group, masked)),
    references: groups.flatMap((group, array) => group.map((subscripts) => ({ array, subscripts }))),
  };
}

function isDiagonal({ subscripts }) {
  const indices = subscripts.flatMap(({ index }) => index ?? []);
  return new Set(indices).size < indices.length;
}

test.each([
  ["shifts", drawStencil, false],
  ["masked shifts", drawStencil, true],
  ["broadcasts", drawBroadcasts, false],
  ["masked broadcasts", drawBroadcasts, true],
  ["remaps", drawUnrelated, false],
  ["masked remaps", drawUnrelated, true],
])("%s bring every iteration its values, and send each element once", (_, drawReferences, masked) =>
  forAllDraws(80, async (draw) => {
    const nodes = draw(1, 7);
    const loop = drawLoop(draw);
    const { arrays, references } = drawReferences(draw, nodes, loop, masked);
    if (arrays.includes(undefined)) return;
    const iterations = tuples(loop.map(valuesOf));
    const touches = (iteration) => references.map((each) => touched(each.subscripts, iteration, arrays[each.array]));
    const inside = references.map((_, k) => iterations.filter((each) => touches(each)[k].length > 0).map(String));
    const outcomes = await run(nodes, "read", { loop, arrays, references, masked, inside });

    const fetched = new Set();
    for (const rank of upTo(nodes)) {
      const isMine = (iteration) => touches(iteration)[0].some((at) => ownersOf(arrays[0], nodes, at).includes(rank));
      const expected = iterations.filter(isMine).map((iteration) => {
        const values = touches(iteration).map((elements, k) => {
          const { array } = references[k];
          for (const at of elements) {
            // A diagonal does not share what it fetches with other references.
            const sharers = isDiagonal(references[k]) ? `reference ${k}` : `array ${array}`;
            if (!ownersOf(arrays[array], nodes, at).includes(rank)) fetched.add(`${rank} ${sharers} ${at}`);
          }
          return elements.map((at) => valueAt(arrays[array], at));
        });
        return [String(iteration), values];
      });
      const byIteration = ([a], [b]) => (a < b ? -1 : 1);
      expect(outcomes[rank].value.sort(byIteration)).toEqual(expected.sort(byIteration));
    }
    model.expectOneMessageForEachPair(outcomes);
    // An iteration whose home is outside its array fetches too, and a wrapping loop has a diagonal in each part.
    const wraps = references.some(({ subscripts }) => subscripts.some((each) => each.scale && "lower" in each));
    if (inside[0].length < iterations.length || (wraps && references.some(isDiagonal))) return;
    expect(model.elementsSent(outcomes)).toBe(fetched.size);
  }),
);

test("a reduction counts each iteration once, wherever the home has copies", () =>
  forAllDraws(40, async (draw) => {
    const nodes = draw(1, 7);
    const loop = drawLoop(draw);
    const { arrays, references } = drawUnrelated(draw, nodes, loop, false);
    if (arrays.includes(undefined)) return;
    const outcomes = await run(nodes, "countIterations", { loop, arrays, references });
    expect(outcomes.map(({ value }) => value)).toEqual(Array(nodes).fill(tuples(loop.map(valuesOf)).length));
  }));

test.each([1, 2, 3, 4, 5, 6, 7])("%i nodes combine their values in node order", async (nodes) => {
  const outcomes = await run(nodes, "concatenate");
  expect(outcomes.map(({ value }) => value.trim())).toEqual(Array(nodes).fill(upTo(nodes).join("")));
});

test("a copy reaches every owner, and sends only what is off-node", () =>
  forAllDraws(120, async (draw) => {
    const nodes = draw(1, 7);
    const source = drawAnyArray(draw, nodes);
    const target = drawAnyArray(draw, nodes, model.shapeOf(source), source.type);
    const twice = draw.oneIn(4);
    const outcomes = await run(nodes, "copy", { target, source, twice });
    expect(model.joined(outcomes.map(({ value }) => value))).toEqual(source.values);
    const [to, from] = [target, source].map((array) => subscriptsOf(array).map((at) => ownersOf(array, nodes, at)));
    const offNode = to.flatMap((owners, k) => owners.filter((owner) => !from[k].includes(owner)));
    expect(model.elementsSent(outcomes)).toBe(offNode.length * (twice ? 2 : 1));
    if (!twice) model.expectOneMessageForEachPair(outcomes);
  }));

test("an element is broadcast to all, or forwarded to its readers alone", () =>
  forAllDraws(100, async (draw) => {
    const nodes = draw(1, 7);
    const [array, reader] = draw.list(2, () => drawAnyArray(draw, nodes, [draw(1, 6), draw(1, 6)]));
    const [subscripts, readerSubscripts] = [array, reader].map((each) => draw.oneOf(...subscriptsOf(each)));
    const value = valueAt(array, subscripts);
    const everywhere = await run(nodes, "broadcast", { array, subscripts });
    expect(everywhere.map((outcome) => outcome.value)).toEqual(Array(nodes).fill(value));
    expect(model.elementsSent(everywhere)).toBeLessThan(nodes);

    const forwarded = await run(nodes, "forward", { array, subscripts, reader, readerSubscripts });
    const readers = ownersOf(reader, nodes, readerSubscripts);
    expect(readers.map((rank) => forwarded[rank].value)).toEqual(readers.map(() => value));
    const lacking = readers.filter((rank) => !ownersOf(array, nodes, subscripts).includes(rank));
    expect(model.elementsSent(forwarded)).toBe(lacking.length);
  }));

async function checkStream(nodes, array) {
  const replacements = array.values.toReversed();
  const outcomes = await run(nodes, "stream", { array, replacements });
  expect(outcomes.map(({ value }) => value.printed)).toEqual(upTo(nodes).map((rank) => (rank ? [] : array.values)));
  expect(model.joined(outcomes.map(({ value }) => value.held))).toEqual(replacements);
}

test("a stream passes through node 0 in array element order", () =>
  forAllDraws(80, (draw) => {
    const nodes = draw(1, 7);
    return checkStream(nodes, drawAnyArray(draw, nodes));
  }));

test("so does one of several blocks", () =>
  forAllDraws(1, (draw) => checkStream(3, drawAnyArray(draw, 3, draw.shuffled([2, 3, 5]), "TEXT50000"))));
