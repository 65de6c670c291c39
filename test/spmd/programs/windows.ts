// One-sided access to random arrays, of which a third are sections.
import { worldOf } from "hpfc/spmd";
import { assertEqual, assertHolds, randomFilled, randomShape } from "./support.ts";

export const windowCases = {
  "a window on any array or section"(node, random) {
    const shape = randomShape(random);
    const { array: whole, values: all } = randomFilled(node, random, [...shape, 3]);
    const plane = random.between(0, 2);
    const everything = shape.map(() => ":");
    const array = whole.section(...everything, plane);
    const size = all.length / 3;
    const window = worldOf(node).window(array);
    assertEqual([...window.get(everything)], all.slice(plane * size, (plane + 1) * size));
    window.fence();
    const written = Float64Array.from({ length: size }, (_, k) => 100 + k);
    const backwards = shape.map((extent) => [extent - 1, 0, -1]);
    if (random.between(0, node.count - 1) === node.rank) window.put(backwards, written);
    window.close();
    assertHolds(whole, all.toSpliced(plane * size, size, ...written.toReversed()));
  },
};
