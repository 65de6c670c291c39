// Commits each misuse in turn. Every node prints what it was told, and goes on to the next.
import {
  at,
  blockRange,
  broadcast,
  CHARACTER,
  COMPLEX8,
  collapsedRange,
  cyclicRange,
  gather,
  genBlockRange,
  INTEGER4,
  LOGICAL4,
  maxval,
  on,
  overall,
  overallBlocks,
  REAL8,
  Remap,
  reduceAlong,
  remap,
  reshape,
  scatter,
  shift,
  spmd,
  sum,
  writeHalo,
} from "hpfc/spmd";

export default spmd((node) => {
  const line = node.active.dim(0);
  const [x, y] = [blockRange(12, line), cyclicRange(12, line)];
  const [a, b, haloed] = [x, y, x.withGhosts(1)].map((range) => node.array(REAL8, [range]));
  const [integers, short, copied] = [node.array(INTEGER4, [x]), node.array(REAL8, [5]), node.array(REAL8, [12])];
  const first = node.active.at(x, 0);
  const misuses = {
    "a number in a distributed dimension": () => overall(x, (i) => a.get(i.index)),
    "a whole distributed dimension": () => a.local(":"),
    "a location of another range": () => overall(y, (j) => a.get(j)),
    "a location outside the subrange": () => at(x, 3, (i) => a.section([0, 2]).get(i)),
    "a location between the elements": () => overall(x, (i) => a.section([0, 11, 2]).get(i)),
    "a shift past the ghost cells": () => at(x, 0, (i) => haloed.get(i.plus(2))),
    "a block shifted past the end": () => overallBlocks(x, [11, 11], (i) => a.local(i.plus(1))),
    "an element of another node": () => at(x, 11, () => a.section(0).get()),
    "an element that only some active nodes hold": () => a.section(0).get(),
    "a location that has escaped": () => {
      let kept = 0;
      overall(x, (i) => (kept = i));
      a.get(kept);
    },
    "one copy updated": () => overall(x, (i) => copied.set(i.index, 1)),
    "an array outside the active group": () => on(first, () => sum(a)),
    "a schedule in another group": () => {
      const schedule = new Remap(a, b);
      on(first, () => schedule.execute());
    },
    "two loops along one dimension": () => overall(x, () => overall(y, () => {})),
    "on a larger group": () => {
      const everyone = node.active;
      on(first, () => on(everyone, () => {}));
    },
    "two ranges along one dimension": () => node.array(REAL8, [x, y]),
    "a wrong shape": () => remap(a, short),
    "a wrong type": () => remap(a, integers),
    "a wrong size": () => reshape(a, short),
    "a wrong mask": () => sum(a, { mask: integers }),
    "a wrong target": () => reduceAlong("maxloc", node.array(REAL8, []), a, 0),
    "a wrong operation": () => scatter(a, b, [integers], { combine: "plus" }),
    "a wrong category": () => maxval(node.array(LOGICAL4, [x])),
    "real subscripts": () => gather(a, b, [a]),
    "no array": () => sum(new Float64Array(3)),
    "a misspelt option": () => shift(a, b, 1, { warp: true }),
    "too many amounts": () => shift(a, b, [1, 1]),
    "no ghost cells": () => writeHalo(a),
    "cyclic ghost cells": () => y.withGhosts(1),
    "an index past the end": () => broadcast(a, 12),
    "a span past the end": () => overall(x, [1, 12], () => {}),
    "too many subscripts": () => copied.get(1, 2),
    "a fractional subscript": () => copied.get(1.5),
    "a fraction in an integer": () => overall(x, (i) => integers.set(i, 0.5)),
    "a wide character": () => node.array(CHARACTER(1), []).set("€"),
    "a fractional length": () => node.array(CHARACTER(1.5), []),
    "half a complex number": () => node.array(COMPLEX8, []).set({ re: 1, im: undefined }),
    "a group for a dimension": () => blockRange(4, node.active),
    "a dimension past the last": () => node.active.dim(1),
    "too few blocks": () => genBlockRange([], line),
    "an asynchronous body": () => overall(collapsedRange(1), async () => {}),
    "a freed array": () => {
      const freed = node.array(REAL8, [x]);
      const section = freed.section([0, 3]);
      freed.free();
      sum(section);
    },
    "a section freed": () => a.section(":").free(),
  };
  for (const [name, commit] of Object.entries(misuses)) {
    try {
      commit();
    } catch (error) {
      console.log(JSON.stringify([name, node.rank, error.message]));
    }
  }
});
