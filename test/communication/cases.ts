// A node program that tries every part of the communication layer. What each result should be is worked out
// serially, from the ranks and indices. It prints one line for each case.
import {
  ANY_SOURCE,
  ANY_TAG,
  blockRange,
  CHARACTER,
  COMPLEX8,
  cyclicRange,
  INTEGER2,
  INTEGER4,
  INTEGER8,
  overall,
  REAL4,
  REAL8,
  spmd,
  sum,
  worldOf,
} from "hpfc/spmd";

const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const add = (a, b) => a + b;
const shown = (value) =>
  JSON.stringify(value, (_, part) =>
    ArrayBuffer.isView(part) ? [...part] : typeof part === "bigint" ? Number(part) : part,
  );

function same(actual, expected) {
  if (shown(actual) !== shown(expected)) throw new Error(`${shown(actual)} is not ${shown(expected)}`.slice(0, 400));
}

const messages = {
  "a ring, in every type"({ world, next, previous }) {
    const kinds = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
    for (const Kind of [...kinds, BigInt64Array, BigUint64Array]) {
      const buffer = new Kind(4);
      world.send(Kind.from([`9`, `${world.rank}`, `7`, `8`]).subarray(1), next, 3);
      same([world.receive(buffer, previous, 3), buffer], [{ source: previous, tag: 3, count: 3 }, [previous, 7, 8, 0]]);
    }
  },

  "a backlog, received by source and then by wildcard"({ world }) {
    const [length, one] = [40, new Int32Array(1)];
    for (const k of upTo(length)) world.send(Int32Array.of(k), 0, k % 2);
    world.barrier();
    if (world.rank > 0) return;
    const odd = upTo(length).filter((k) => k % 2 === 1);
    for (const rank of upTo(world.size).toReversed()) {
      same(
        odd.map(() => world.receive(one, rank, 1) && one[0]),
        odd,
      );
    }
    const bySource = upTo(world.size).map(() => []);
    for (const _ of upTo(odd.length * world.size)) bySource[world.receive(one, ANY_SOURCE, 0).source].push(one[0] + 1);
    for (const received of bySource) same(received, odd);
  },

  "long sends before any receive, across a barrier and a schedule"({ world, node, next, previous }) {
    const long = (rank) => Int32Array.from({ length: 300_001 }, (_, k) => k + rank);
    const buffer = new Int32Array(300_001);
    world.send(long(world.rank), next);
    world.barrier();
    const sending = world.startSend(long(world.rank), next);
    same(sum(node.array(INTEGER4, [blockRange(9, node.active.dim(0))])), 0);
    for (const _ of upTo(2)) {
      world.receive(buffer.fill(0), previous);
      same(
        buffer.every((value, k) => value === k + previous),
        true,
      );
    }
    sending.wait();
  },

  "tags choose, and order is kept within one"({ world, next, previous }) {
    for (const k of upTo(6)) world.send(Int32Array.of(k), next, k % 2);
    const one = new Int32Array(1);
    const taken = [1, 1, 0, ANY_TAG, ANY_TAG, ANY_TAG].map((tag) => world.receive(one, previous, tag) && one[0]);
    same(taken, [1, 3, 0, 2, 4, 5]);
  },

  "any source, with a probe for the size"({ world }) {
    world.send(new Float64Array(world.rank).fill(world.rank), 0, 10 + world.rank);
    const found = upTo(world.rank === 0 ? world.size : 0).map(() => {
      const { source, tag, count } = world.probe(ANY_SOURCE, ANY_TAG);
      const buffer = new Float64Array(count);
      world.receive(buffer, source, tag);
      return [source, tag, buffer.reduce(add, 0)];
    });
    if (world.rank === 0)
      same(
        found.sort(),
        upTo(world.size).map((rank) => [rank, 10 + rank, rank * rank]),
      );
  },

  "receives match in the order started"({ world, next, previous }) {
    const [first, second] = [new Int32Array(1), new Int32Array(1)];
    const receives = [world.startReceive(first, ANY_SOURCE, 5), world.startReceive(second, previous, 5)];
    same(receives[0].test(), false);
    world.barrier();
    const data = Int32Array.of(1);
    const sends = [world.startSend(data, next, 5), world.startSend(data.fill(2), next, 5)];
    receives[1].wait();
    while (![...sends, ...receives].every((request) => request.test()));
    same([first, second], [[1], [2]]);
  },

  "broadcast, gather, scatter and reduce, from every root"({ world }) {
    const { rank, size } = world;
    const partOf = (r) => Int16Array.from(upTo(r), (k) => 10 * r + k);
    for (const root of upTo(size)) {
      const data = Float32Array.of(rank, 0.5);
      world.broadcast(data, root);
      same(data, [root, 0.5]);
      same(world.gather(partOf(rank), root), rank === root ? upTo(size).map(partOf) : undefined);
      same(world.scatter(rank === root ? upTo(size).map(partOf) : undefined, root), partOf(rank));
      const total = world.reduce(BigInt64Array.of(BigInt(rank), 1n), add, root);
      same(total, rank === root ? [upTo(size).reduce(add), size] : undefined);
    }
    same(world.allGather(partOf(rank)), upTo(size).map(partOf));
  },

  "all-to-all"({ world }) {
    const part = (from, to) => new Int32Array((from + 2 * to) % 3).fill(10 * from + to);
    const ranks = upTo(world.size);
    same(
      world.allToAll(ranks.map((to) => part(world.rank, to))),
      ranks.map((from) => part(from, world.rank)),
    );
  },

  "reductions and scans keep rank order"({ world }) {
    const join = (a, b) => Number(`${a}${b}`);
    const own = Float64Array.of(world.rank + 1);
    same(world.allReduce(own, join), [Number("123456789".slice(0, world.size))]);
    same(world.scan(own, join), [Number("123456789".slice(0, world.rank + 1))]);
    same(own, [world.rank + 1]);
  },

  "a barrier holds everyone back"({ world }) {
    const counter = world.counter();
    counter.next();
    world.barrier();
    same(counter.next(0), world.size);
    counter.close();
  },

  "sub-groups have their own ranks and messages"({ world }) {
    const half = world.split(world.rank % 2, -world.rank);
    const members = upTo(world.size)
      .filter((rank) => rank % 2 === world.rank % 2)
      .reverse();
    same([half.rank, half.size], [members.indexOf(world.rank), members.length]);
    same(
      half.allGather(Int32Array.of(world.rank)),
      members.map((rank) => [rank]),
    );
    // Only one half splits again, and then all do.
    const groups = [world, half, ...(world.rank % 2 === 0 ? [half.split(0)] : []), world.split(0)];
    for (const [n, group] of groups.entries()) group.send(Int32Array.of(n), group.rank);
    for (const [n, group] of [...groups.entries()].reverse()) {
      const one = new Int32Array(1);
      group.receive(one, ANY_SOURCE, ANY_TAG);
      same(one, [n]);
    }
    same(groups.at(-1).allReduce(Int32Array.of(1), add), [world.size]);
  },

  "grid neighbours"({ world }) {
    const columns = world.size % 2 === 0 ? 2 : 1;
    const rows = world.size / columns;
    const grid = world.cartesian([rows, columns], [true, false]);
    const [row, column] = [world.rank % rows, Math.floor(world.rank / rows)];
    same(grid.coordinates, [row, column]);
    same(grid.neighbour(0, -1), ((row + rows - 1) % rows) + rows * column);
    same(grid.neighbour(1, 1), column + 1 < columns ? world.rank + rows : undefined);
  },
};

const [ROWS, COLUMNS] = [37, 6];

function mappings(node) {
  const [line, square] = [node.active, node.balancedGrid(2)];
  return [
    [[blockRange(ROWS, line.dim(0)), COLUMNS]],
    [[ROWS, cyclicRange(COLUMNS, line.dim(0))]],
    [[cyclicRange(ROWS, square.dim(0), 3), blockRange(COLUMNS, square.dim(1)).withGhosts(1, 1)], square],
    [[blockRange(ROWS, square.dim(1)), COLUMNS], square],
    [[ROWS, COLUMNS]],
    [[blockRange(ROWS, node.grid(2).dim(0)), COLUMNS]],
  ];
}

const SECTIONS = [
  [":", ":"],
  [
    [35, 2, -2],
    [1, 5, 2],
  ],
  [20, ":"],
  [[3, 30], 4],
  [36, 0],
  [[5, 4], ":"],
];

function indicesIn(subscript, size) {
  const [first, last, step = 1] =
    subscript === ":" ? [0, size - 1] : Array.isArray(subscript) ? subscript : [subscript, subscript];
  return upTo(Math.max(0, Math.floor((last - first) / step) + 1)).map((k) => first + k * step);
}

const placesIn = ([rows, columns]) =>
  indicesIn(columns, COLUMNS).flatMap((j) => indicesIn(rows, ROWS).map((i) => i + ROWS * j));

const oneSided = {
  "get, put and accumulate, on every mapping"({ world, node }) {
    for (const [ranges, group] of mappings(node)) {
      const array = node.array(REAL8, ranges, group);
      const forEachOwn = (visit) =>
        overall(array.ranges[0], (i) => overall(array.ranges[1], (j) => visit(i, j, i.index + ROWS * j.index)));
      const model = upTo(ROWS * COLUMNS);
      forEachOwn((i, j, place) => array.set(i, j, model[place]));
      const window = world.window(array);
      for (const section of SECTIONS) same(window.get(section), placesIn(section));
      window.fence();
      SECTIONS.slice(1).forEach((section, n) => {
        const places = placesIn(section);
        if (world.rank === n % world.size)
          window.put(
            section,
            Float64Array.from(places, (_, k) => 1000 * n - k),
          );
        for (const [k, place] of places.entries()) model[place] = 1000 * n - k;
        window.fence();
      });
      for (const section of SECTIONS.slice(0, 2)) {
        const places = placesIn(section);
        window.accumulate(
          section,
          Float64Array.from(places, (place) => place + world.rank),
        );
        for (const place of places) for (const rank of upTo(world.size)) model[place] += place + rank;
      }
      window.close();
      forEachOwn((i, j, place) => same(array.get(i, j), model[place]));
    }
  },

  "windows of other types, on a heap that has grown"({ world, node }) {
    node.array(REAL8, [500_000 * (1 + world.rank)]);
    const range = cyclicRange(5, node.active.dim(0));
    for (const [type, Kind] of [
      [INTEGER2, Int16Array],
      [INTEGER8, BigInt64Array],
      [REAL4, Float32Array],
      [COMPLEX8, Float64Array],
    ]) {
      const window = world.window(node.array(type, [range]));
      const values = upTo((5 * type.size) / type.kind).map((k) => 100 * k - 7);
      window.accumulate([":"], Kind.from(values, String));
      window.fence();
      same(
        window.get([":"], new Kind(values.length)),
        values.map((value) => value * world.size),
      );
      window.close();
    }
    // Left open, for the end of the program to close.
    const words = world.window(node.array(CHARACTER(3), [range]));
    if (world.rank === 0) words.put([[4, 3, -1]], new TextEncoder().encode("onetwo"));
    words.fence();
    same(new TextDecoder().decode(words.get([[3, 4]])), "twoone");
  },

  "no addition is lost, and no ticket is given twice"({ world, node }) {
    const window = world.window(node.array(INTEGER4, [blockRange(1, node.active.dim(0)), 500]));
    const counter = world.counter();
    const tickets = Int32Array.from(upTo(20), () => {
      window.accumulate([0, ":"], new Int32Array(500).fill(1));
      return counter.next(2);
    });
    const all = world.allGather(tickets).flatMap((part) => [...part]);
    same(
      all.sort((a, b) => a - b),
      upTo(20 * world.size).map((k) => 2 * k),
    );
    window.fence();
    same([...new Set(window.get([0, ":"]))], [20 * world.size]);
  },
};

const invocation = {
  "every invocation is answered once, with its round's data"({ world }) {
    const { rank, size } = world;
    let [round, served, answered, issued] = [0, 0, [], 0];
    const calls = world.invocations({
      request: new Int32Array(2),
      response: new Float64Array(2),
      batch: 3,
      handleRequest([k, sender], response, client) {
        served++;
        response.set([k * 100 + rank * 10 + round, client - sender]);
      },
      handleResponse: ([value, difference], tag) => answered.push([tag, value, difference]),
    });
    for (; round < 3; round++) {
      // Node 1 only serves.
      const countOn = (client) => (client === 1 ? 0 : 40 + client);
      [served, answered, issued] = [0, [], 0];
      for (const k of upTo(countOn(rank))) {
        calls.invoke(k % size, [k, rank], k);
        same(++issued - answered.length <= 2 * 3 * size, true);
      }
      calls.complete();
      same(
        answered.sort(([a], [b]) => a - b),
        upTo(countOn(rank)).map((k) => [k, k * 100 + (k % size) * 10 + round, 0]),
      );
      same(
        served,
        upTo(size)
          .flatMap((client) => upTo(countOn(client)))
          .filter((k) => k % size === rank).length,
      );
    }
  },
};

export default spmd((node) => {
  const world = worldOf(node);
  const [next, previous] = [1, world.size - 1].map((steps) => (world.rank + steps) % world.size);
  for (const [name, run] of Object.entries({ ...messages, ...oneSided, ...invocation })) {
    run({ node, world, next, previous });
    world.barrier();
    node.print(`ok: ${name}`);
  }
});
