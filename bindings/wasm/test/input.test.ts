// Nothing is wrapped, rounded, coerced or ignored.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Solver, alldifferentBounds, balanceColours, colourSimple } from "secateur";
import { refuses, trees } from "./support.js";

const never = [2.5, NaN, "1", null, true, [[1]], {}, 2 ** 53, -(2 ** 53), 2n ** 64n, new Number(1)];

test("each number is checked, and a refusal changes nothing", () => {
  const { solver: s, graph: g } = trees(3);
  const x = s.integerWithValues([0, 1]);
  const narrow: ((n: never) => unknown)[] = [
    (cap) => new Solver({ cap }),
    (cap) => s.copy({ cap }),
    (n) => s.graph("directed", n, []),
    (n) => s.graph("directed", 2, [[n, 0]]),
    (n) => s.graph("directed", 2, [[0, n]]),
    (n) => s.generate("path", n),
    (n) => s.generate("product", 2, n),
    (n) => g.node(n),
    (n) => g.arc(n),
    (n) => s.arcEnds(g, n),
    (n) => s.successor(g, n),
    (n) => s.successorOrSelf(g, n),
    (min) => s.degreeLimits(g, "total", { min }),
    (n) => s.degreeLimits(g, "total", { max: [1, 1, n] }),
    (n) => s.path(g, "all", [n]),
    (n) => s.path(g, "all", [], [n]),
    (n) => s.routes(g, "all", n, x),
    (n) => s.paths(g, [[0, 1]], n),
    (n) => s.precedences(g, [[0, n]]),
    (n) => s.ancestor(g, n, 0),
    (n) => s.ancestor(g, 0, n),
    (n) => s.incomparable(g, n, 0),
    (n) => s.incomparable(g, 0, n),
    (n) => s.reachable(g, n),
    (n) => s.condition(g, n, []),
    (n) => s.popTo(n),
    (n) => s.split(n),
    (rooms) => s.timetable([], { rooms }),
    (mostHours) => s.timetable([], { mostHours }),
    (n) => s.timetable([], { classesAway: [[0, n]] }),
    (n) => colourSimple(n, []),
    (n) => balanceColours(2, [[0, 1]], [n], 1),
    (n) => balanceColours(2, [[0, 1]], [0], n),
  ];
  const wide: ((n: never) => unknown)[] = [
    (n) => s.integer(n, 5),
    (n) => s.integer(0, n),
    (n) => s.integerWithValues([n]),
    (n) => s.equals(x, n),
    (n) => x.atLeast(n),
    (n) => x.atMost(n),
    (n) => s.linear([[n, x]], {}),
    (min) => s.linear([], { min }),
    (max) => s.linear([], { max }),
    (n) => s.weight(g, n),
    (n) => s.accumulate(g, "exact", [1, 1, n], [x, x, x]),
    (n) => s.subtreeLoads(g, n, [x, x, x]),
    (n) => s.cardinality([x], [[n, x]]),
    (n) => s.cutOff(n),
    (n) => s.narrow({ bounds: [[x, [0, n]]] }),
    (n) => alldifferentBounds([[n, 5]]),
  ];
  const unsigned: ((n: never) => unknown)[] = [(n) => s.setOption("seed", n), (n) => s.setTimeLimit(n)];
  for (const [calls, values] of [
    [narrow, [-1, 2 ** 32, 1n, -Infinity]],
    [wide, [2n ** 63n, -(2n ** 63n) - 1n]],
    [unsigned, [-1, -1n, -Infinity]],
  ] as const) {
    for (const call of calls) {
      for (const value of [...never, ...values])
        refuses("badArgument", /^`.*` must/, () => call(value as never));
    }
  }
  s.seal();
  assert.equal(s.count().solutions, 6);
});

test("lists, names and constants are checked", () => {
  const { solver, graph } = trees(3);
  const x = solver.integer(0, 1);
  const cases: [RegExp, () => unknown][] = [
    [/`weights\[1\]` must .* not 1\.5/, () => solver.weight(graph, Float64Array.of(1, 1.5, 2))],
    [/`starts\[0\]` must .* not -1/, () => solver.path(graph, "all", Int32Array.of(-1))],
    [/`weights\[1\]` must .* not undefined/, () => solver.weight(graph, [1, , 2] as never)],
    [/must have 3 items, not 1/, () => solver.weight(graph, [5])],
    [/must have 2 items, not 1/, () => solver.inverse([x, x], [x])],
    [
      /`arcs\[0\]` must be an array of 2, not an array of 3/,
      () => solver.graph("directed", 2, [[0, 1, 7] as never]),
    ],
    [/`facts` must be an array/, () => solver.clause("" as never)],
    [/`assumptions` must be an array/, () => solver.solve(graph.arc(0) as never)],
    [
      /`facts\[0\]` must be a literal or a bound, not an instance of Integer/,
      () => solver.clause([x as never]),
    ],
    [/`graph` must be one of the solver's graphs, not 0/, () => solver.acyclic(0 as never)],
    [/`trees` must be one of the solver's integers/, () => solver.tree(graph, { id: 0 } as never)],
    [/must be one of "all", "chosen"/, () => solver.circuit(graph, "toString" as never)],
    [/but has mx/, () => solver.degreeLimits(graph, "total", { mx: 1 } as never)],
    [/`limits` must be an object/, () => solver.linear([], new Map([["max", 1]]) as never)],
    [/`options` must be an object/, () => new Solver(1000 as never)],
    [/`literal` must/, () => solver.onlyIf(undefined as never)],
    [/`first` must/, () => solver.generate("product", 3)],
    [/no zero byte/, () => solver.setOption("seed\0more", 1)],
    [/a number, like the others/, () => alldifferentBounds<number | bigint>([[0, 1n]])],
    [/must be a function/, () => solver.setStopCallback(true as never)],
    [/^secateur_set_option: .*sead/, () => solver.setOption("sead", 1)],
  ];
  for (const [message, call] of cases) refuses("badArgument", message, call);
  refuses("badHandle", /no such arc: 3/, () => graph.arc(3));
  refuses("badHandle", /no such node: 3/, () => graph.node(3));
  refuses("badHandle", /^secateur_reachable: /, () => solver.reachable(graph, 2 ** 32 - 1));
  refuses("wrongPhase", /^secateur_solve: /, () => solver.solve());
  refuses("tooLarge", /^secateur_weight: /, () => solver.weight(graph, 2n ** 62n));
  assert.throws(() => Object.assign(x, { id: 1 }), TypeError);
});

test("all 64 bits go in and come out, and never as a rounded number", () => {
  const [least, most] = [-(2n ** 63n), 2n ** 63n - 1n];
  const solver = new Solver();
  const x = solver.integer(least, most);
  solver.setOption("seed", 2n ** 64n - 1n);
  solver.seal();
  assert.deepEqual(solver.bigBounds(x), [least, most]);
  refuses("tooLarge", /use bigBounds/, () => solver.bounds(x));
  refuses("badArgument", /no opposite/, () => x.atLeast(least).negated());
  refuses("badArgument", /no opposite/, () => x.atMost(most).negated());
  for (const value of [
    least + 1n,
    -(2n ** 53n),
    -(2n ** 31n) - 1n,
    -1n,
    2n ** 31n,
    2n ** 53n - 1n,
    2n ** 53n + 1n,
    most,
  ]) {
    assert.equal(solver.minimize(x, [x.atLeast(value)]), "optimal");
    assert.deepEqual([solver.bigValue(x), solver.bigLowerBound()], [value, value]);
    for (const read of [() => solver.value(x), () => solver.lowerBound(), () => x.atLeast(value).value]) {
      if (Number.isSafeInteger(Number(value))) assert.equal(read(), Number(value));
      else refuses("tooLarge", /use big/, read);
    }
    const clash = [x.atLeast(value), x.atLeast(value).negated()];
    assert.deepEqual(new Set(solver.minimalCore(clash).core), new Set(clash));
  }
});

test("a handle serves its solver and later copies, and no other", () => {
  const { solver, graph } = trees(3);
  const x = solver.integer(0, 1);
  const [copy, sibling, stranger] = [solver.copy(), solver.copy(), trees(3).solver];
  const grandchild = copy.copy();
  stranger.integer(0, 1);
  const handles = [solver, copy, sibling].map((one) => ({
    literal: one.boolean(),
    integer: one.integer(0, 0),
    graph: one.generate("path", 0),
  }));
  [solver, copy, sibling, grandchild].forEach((one, index) => {
    for (const other of handles.filter((own) => own !== handles[index])) {
      refuses("badHandle", /another solver/, () => one.clause([other.literal.negated()]));
      refuses("badHandle", /another solver/, () => one.clause([other.integer.atMost(0)]));
      refuses("badHandle", /another solver/, () => one.acyclic(other.graph));
    }
    one.seal();
    assert.equal(one.count([graph.arc(1), x.atLeast(1)]).solutions, one === grandchild ? 2 : 4);
  });
  for (const call of [
    () => stranger.acyclic(graph),
    () => stranger.state(graph.arc(0)),
    () => stranger.bounds(x),
  ]) {
    refuses("badHandle", /another solver/, call);
  }
});

test("a freed solver refuses everything, and its copy lives on", () => {
  const { solver, graph } = trees(4);
  const copy = solver.copy();
  function* freeing() {
    solver.free();
    yield graph.arc(0);
  }
  for (const call of [
    () => solver.clause(freeing()),
    () => solver.boolean(),
    () => solver.copy(),
    () => solver.setStopCallback(null),
  ]) {
    refuses("wrongPhase", /has been freed/, call);
  }
  solver.free();
  copy.seal();
  assert.equal(copy.count([graph.arc(0)]).solutions, 8);
});
