// Each constraint on integers must have just the solutions that its definition picks from all tuples.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Integer, type Relation, Solver } from "secateur";
import { type Arc, product, range, reached } from "./support.js";

type Six<T> = [T, T, T, T, T, T];
const values = [0, 1, 2];

function agrees(
  name: string,
  post: (solver: Solver, x: Six<Integer>) => unknown,
  holds: (x: Six<number>) => boolean,
) {
  test(name, () => {
    const solver = new Solver();
    const integers = range(6).map(() => solver.integerWithValues(values));
    post(solver, integers as Six<Integer>);
    solver.seal();
    const found = new Set<string>();
    for (let status = solver.solve(); status === "feasible"; status = solver.nextSolution()) {
      found.add(integers.map((integer) => solver.value(integer)).join());
    }
    const expected = product(integers.map(() => values)).filter((tuple) => holds(tuple as Six<number>));
    assert.ok(expected.length > 0);
    assert.deepEqual([...found].sort(), expected.map(String).sort());
  });
}

const distinct = (x: number[]) => new Set(x).size;
const many = (...conditions: boolean[]) => conditions.filter(Boolean).length;
const relations: Record<Relation, (a: number, b: number) => boolean> = {
  equal: (a, b) => a === b,
  notEqual: (a, b) => a !== b,
  atMost: (a, b) => a <= b,
  atLeast: (a, b) => a >= b,
  less: (a, b) => a < b,
  greater: (a, b) => a > b,
};

agrees(
  "clause",
  (s, [a, b, c]) => s.clause([a.atLeast(1).negated(), b.atMost(1).negated(), s.equals(c, 1).negated()]),
  ([a, b, c]) => a < 1 || b > 1 || c !== 1,
);
agrees(
  "linear",
  (s, [a, b, c, d]) =>
    s.linear(
      [
        [2, a],
        [5n, s.equals(b, 1)],
        [-3, c],
        [1, s.equals(d, 0).negated()],
      ],
      { min: -1, max: 3 },
    ),
  ([a, b, c, d]) => Math.abs(2 * a + 5 * many(b === 1) - 3 * c + many(d !== 0) - 1) <= 2,
);
agrees(
  "linear with no minimum",
  (s, [a, b]) =>
    s.linear(
      [
        [1, a],
        [-2, b],
      ],
      { max: 0 },
    ),
  ([a, b]) => a <= 2 * b,
);
agrees(
  "linear with no maximum",
  (s, [a, b]) =>
    s.linear(
      [
        [1, a],
        [-2, b],
      ],
      { min: 0 },
    ),
  ([a, b]) => a >= 2 * b,
);
agrees(
  "linearIf",
  (s, [a, b]) => s.linearIf(s.equals(a, 0), [[2, b]], { min: 1, max: 2 }),
  ([a, b]) => a !== 0 || b === 1,
);
agrees(
  "linearIff",
  (s, [a, b]) => s.linearIff(s.equals(a, 0), [[2, b]], { min: 1 }),
  ([a, b]) => (a === 0) === b > 0,
);
agrees(
  "table",
  (s, [a, b]) => s.table([a, b], [0, 1, 2, 2, 2, 7]),
  ([a, b]) => (a === 0 && b === 1) || (a === 2 && b === 2),
);
agrees(
  "quotient",
  (s, [a, b, c]) => s.quotient(a, b, c),
  ([a, b, c]) => b !== 0 && c === Math.trunc(a / b),
);
agrees(
  "nvalue",
  (s, [n, ...x]) => s.nvalue(x, n),
  ([n, ...x]) => distinct(x) === n,
);
agrees(
  "notAllEqual",
  (s, x) => s.notAllEqual(x),
  (x) => distinct(x) > 1,
);
agrees(
  "softAlldifferentVar",
  (s, [n, , ...x]) => s.softAlldifferentVar(x, n),
  ([n, , ...x]) => x.length - distinct(x) <= n,
);
agrees(
  "softAlldifferentCtr",
  (s, [n, a, b, c]) => s.softAlldifferentCtr([a, b, c], n),
  ([n, a, b, c]) => many(a === b, a === c, b === c) <= n,
);
agrees(
  "common",
  (s, [a, b, c, m, n]) => s.common([a, b], [c], m, n),
  ([a, b, c, m, n]) => m === many(a === c, b === c) && n === many(a === c || b === c),
);
agrees(
  "disjoint",
  (s, [a, b, ...x]) => s.disjoint([a, b], x),
  ([a, b, ...x]) => !x.includes(a) && !x.includes(b),
);
agrees(
  "inverse",
  (s, [a, b, c, ...x]) => s.inverse([a, b, c], x),
  ([a, b, c, ...x]) => [a, b, c].every((j, i) => x[j] === i),
);
agrees(
  "element",
  (s, [index, value, a, b]) => s.element(index, [a, b], value),
  ([index, value, a, b]) => [a, b][index] === value,
);
agrees(
  "group",
  (s, [runs, count, ...x]) =>
    s.group(
      x.map((one) => s.equals(one, 0)),
      runs,
      count,
    ),
  ([runs, count, ...x]) =>
    count === many(...x.map((one) => one === 0)) && runs === (x.join("").match(/0+/g)?.length ?? 0),
);
const arcs: Arc[] = [
  [0, 1],
  [1, 2],
  [2, 0],
  [2, 3],
  [3, 2],
];
agrees(
  "cutset",
  (s, [count, , ...x]) =>
    s.cutset(
      x.map((one) => s.equals(one, 0)),
      arcs,
      count,
    ),
  ([count, , ...x]) => {
    const kept = arcs.filter((arc) => arc.every((node) => x[node] === 0));
    return count === many(...x.map(Boolean)) && kept.every(([tail, head]) => !reached(head, kept).has(tail));
  },
);
agrees(
  "cycle",
  (s, [count, a, b, c]) => s.cycle([a, b, c], count),
  // Of the permutations of three, a rotation has one cycle and no fixed point, and a swap has two and one.
  ([count, a, b, c]) => distinct([a, b, c]) === 3 && count === 1 + many(a === 0, b === 1, c === 2),
);
for (const consistency of ["bounds", "domain"] as const) {
  agrees(
    `alldifferent, ${consistency}`,
    (s, x) => s.alldifferent(x.slice(3), consistency),
    (x) => distinct(x.slice(3)) === 3,
  );
}
agrees(
  "cardinality",
  (s, [m, n, ...x]) =>
    s.cardinality(
      x,
      new Map([
        [2, m],
        [0, n],
      ]),
    ),
  ([m, n, ...x]) => m === many(...x.map((one) => one === 2)) && n === many(...x.map((one) => one === 0)),
);
agrees(
  "condition",
  (s, [a, b, c]) => {
    const graph = s.generate("path", 3);
    s.condition(graph, 1, [a.atLeast(1), s.equals(b, 2)]);
    s.linear(
      [
        [1, graph.arc(1)],
        [-1, c],
      ],
      { min: 0, max: 0 },
    );
  },
  ([a, b, c]) => c === many(a >= 1 && b === 2),
);
for (const relation of Object.keys(relations) as Relation[]) {
  const holds = ([n, a, b, c]: Six<number>) =>
    n === many(relations[relation](a, b), relations[relation](b, c));
  agrees(`change, ${relation}`, (s, [n, a, b, c]) => s.change([a, b, c], relation, n), holds);
  agrees(
    `compareEnds, ${relation}`,
    (s, [n, a, b, c]) => {
      const graph = s.generate("path", 3);
      s.compareEnds(graph, [a, b, c], relation);
      s.characteristic(graph, "arcs", "equal", n);
    },
    holds,
  );
}
