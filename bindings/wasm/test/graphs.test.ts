// Each graph constraint must have just the solutions that its definition picks from all sets of arcs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Characteristic, type Direction, type Graph, Solver, characteristicBounds } from "secateur";
import { type Arc, bothWays, complete, product, range, reached, subsets, sum, trees } from "./support.js";

const NODES = 4;
const nodes = range(NODES);
/** Lopsided, so that a swap of tails and heads shows. */
const directed: Arc[] = [
  [0, 0],
  [0, 1],
  [0, 2],
  [1, 0],
  [1, 2],
  [1, 3],
  [2, 1],
  [2, 2],
  [2, 3],
  [3, 0],
];
const arcsOf = { directed, undirected: complete(NODES) };
const amounts = directed.map((_, arc) => 1 + (arc % 3));
const amountOf = (arc: Arc) => amounts[directed.indexOf(arc)]!;

const out = (node: number, arcs: Arc[]) => arcs.filter(([tail]) => tail === node);
const into = (node: number, arcs: Arc[]) => arcs.filter(([, head]) => head === node);
const noLoops = (arcs: Arc[]) => arcs.filter(([tail, head]) => tail !== head);
const touched = (arcs: Arc[]) => [...new Set(arcs.flat())];
const spans = (start: number, arcs: Arc[]) => reached(start, arcs).size === NODES;
const isForest = (arcs: Arc[]) =>
  nodes.every(
    (node) =>
      out(node, arcs).length === 1 &&
      [...reached(node, arcs)].some((root) => out(root, arcs)[0]?.[1] === root),
  );
const isSimple = (node: number, arcs: Arc[]) => out(node, arcs).length === 1 && into(node, arcs).length === 1;
const isCycle = (arcs: Arc[]) =>
  touched(arcs).every((node) => isSimple(node, arcs) && reached(node, arcs).size === arcs.length);
const isPath = (start: number, end: number, arcs: Arc[]) =>
  !out(end, arcs).length && reached(start, arcs).has(end) && isCycle([...arcs, [end, start]]);
const classes = (arcs: Arc[], alike: (a: number, b: number) => boolean) =>
  touched(arcs).filter((a) => touched(arcs).every((b) => b >= a || !alike(a, b))).length;

const characteristics: Record<Characteristic, (arcs: Arc[]) => number> = {
  arcs: (arcs) => arcs.length,
  nodes: (arcs) => touched(arcs).length,
  components: (arcs) => classes(arcs, (a, b) => reached(a, bothWays(arcs)).has(b)),
  strongComponents: (arcs) => classes(arcs, (a, b) => reached(a, arcs).has(b) && reached(b, arcs).has(a)),
  sinks: (arcs) => touched(arcs).filter((node) => !out(node, arcs).length).length,
  sources: (arcs) => touched(arcs).filter((node) => !into(node, arcs).length).length,
};

function agrees(
  name: string,
  direction: Direction,
  post: (solver: Solver, graph: Graph) => unknown,
  holds: (arcs: Arc[]) => boolean,
) {
  test(name, () => {
    const [solver, all] = [new Solver(), arcsOf[direction]];
    const graph = solver.graph(direction, NODES, all);
    post(solver, graph);
    solver.seal();
    const found = new Set<string>();
    for (let status = solver.solve(); status === "feasible"; status = solver.nextSolution()) {
      found.add(solver.chosenArcs(graph).join());
    }
    const expected = subsets(all.length).filter((chosen) => holds(chosen.map((arc) => all[arc]!)));
    assert.ok(expected.length > 0);
    assert.deepEqual([...found].sort(), expected.map(String).sort());
  });
}

const requireAll = (solver: Solver, graph: Graph) =>
  nodes.forEach((node) => solver.clause([graph.node(node)]));
const forest = (solver: Solver, graph: Graph) => solver.tree(graph, solver.integer(1, 2));

/** A test whose `post` comes after a shape. */
const after =
  (shape: (solver: Solver, graph: Graph) => unknown, fits: (arcs: Arc[]) => boolean) =>
  (name: string, post: (solver: Solver, graph: Graph) => unknown, holds: (arcs: Arc[]) => boolean) =>
    agrees(
      name,
      "directed",
      (solver, graph) => [shape(solver, graph), post(solver, graph)],
      (arcs) => fits(arcs) && holds(arcs),
    );
const onAllNodes = after(requireAll, () => true);
const onForest = after(forest, isForest);
const onPath = after(
  (solver, graph) => solver.path(graph, "chosen", [0], [3]),
  (arcs) => isPath(0, 3, arcs),
);

agrees(
  "spanningTree",
  "undirected",
  (s, g) => s.spanningTree(g),
  (arcs) => arcs.length === 3 && spans(0, bothWays(arcs)),
);
agrees(
  "tree",
  "directed",
  (s, g) => s.tree(g, s.integer(1, 1)),
  (arcs) => isForest(arcs) && noLoops(arcs).length === 3,
);
agrees(
  "path",
  "directed",
  (s, g) => s.path(g, "chosen", [0, 1], [3]),
  (arcs) => isPath(0, 3, arcs) || isPath(1, 3, arcs),
);
agrees(
  "the ends of a path",
  "directed",
  (s, g) => {
    const { start, end } = s.path(g, "all");
    s.clause([s.equals(start, 1)]);
    s.clause([end.atMost(2)]);
  },
  (arcs) => arcs.length === 3 && (isPath(1, 0, arcs) || isPath(1, 2, arcs)),
);
agrees("circuit", "directed", (s, g) => s.circuit(g, "chosen"), isCycle);
agrees(
  "circuit through all",
  "directed",
  (s, g) => s.circuit(g, "all"),
  (arcs) => arcs.length === NODES && isCycle(arcs),
);
agrees(
  "routes",
  "directed",
  (s, g) => s.routes(g, "all", 1, s.integer(2, 2)),
  (arcs) =>
    noLoops(arcs).length === 5 &&
    arcs.length === 5 &&
    [0, 2, 3].every((node) => isSimple(node, arcs)) &&
    spans(1, arcs),
);
const simplePaths = (start: number, end: number) =>
  subsets(directed.length)
    .map((chosen) => chosen.map((arc) => directed[arc]!))
    .filter((arcs) => isPath(start, end, arcs));
const unions = product([simplePaths(0, 3), simplePaths(1, 0)]).map((pair) => pair.flat());
agrees(
  "paths",
  "directed",
  (s, g) =>
    s.clause([
      s
        .paths(
          g,
          [
            [0, 3],
            [1, 0],
          ],
          1,
        )[1]!
        .node(3),
    ]),
  (arcs) =>
    arcs.includes(directed[9]!) &&
    unions.some((union) => union.length === arcs.length && arcs.every((arc) => union.includes(arc))),
);
agrees(
  "orientation",
  "undirected",
  (s, g) => [s.path(g, "chosen", [0], [3]), s.clause([s.orientation(g).arc(g.arcCount + 2)])],
  (arcs) => arcs.join(" ") === "0,2 1,2 1,3",
);
onPath(
  "precedences",
  (s, g) => s.precedences(g, [[2, 1]]),
  (arcs) => !reached(1, arcs).has(2),
);
onForest(
  "ancestor",
  (s, g) => s.ancestor(g, 1, 2),
  (arcs) => reached(2, arcs).has(1),
);
onForest(
  "incomparable",
  (s, g) => s.incomparable(g, 1, 3),
  (arcs) => !reached(1, arcs).has(3) && !reached(3, arcs).has(1),
);
for (const growth of ["exact", "atLeast"] as const) {
  onPath(
    `accumulate, ${growth}`,
    (s, g) =>
      s.accumulate(g, growth, amounts, [s.integer(0, 0), s.integer(0, 7), s.integer(0, 7), s.integer(6, 6)]),
    (arcs) => (growth === "exact" ? sum(arcs.map(amountOf)) === 6 : sum(arcs.map(amountOf)) <= 6),
  );
}
onForest(
  "subtreeLoads",
  (s, g) =>
    s.subtreeLoads(
      g,
      [1, 2, 3, 4],
      nodes.map(() => s.integer(0, 7)),
    ),
  (arcs) =>
    nodes.every((top) => sum(nodes.map((node) => (reached(node, arcs).has(top) ? node + 1 : 0))) <= 7),
);
onForest(
  "children",
  (s, g) => s.degreeLimits(g, "children", { max: 1 }),
  (arcs) => nodes.every((node) => into(node, noLoops(arcs)).length <= 1),
);
onAllNodes(
  "connected",
  (s, g) => s.connected(g),
  (arcs) => spans(0, bothWays(arcs)),
);
onAllNodes(
  "stronglyConnected",
  (s, g) => s.stronglyConnected(g),
  (arcs) => nodes.every((node) => spans(node, arcs)),
);
onAllNodes(
  "reachable",
  (s, g) => s.reachable(g, 2),
  (arcs) => spans(2, arcs),
);
onAllNodes(
  "acyclic",
  (s, g) => s.acyclic(g),
  (arcs) => arcs.every(([tail, head]) => !reached(head, arcs).has(tail)),
);
onAllNodes(
  "degreeLimits",
  (s, g) => s.degreeLimits(g, "out", { min: [1, 0, 1, 0], max: [1, Infinity, 2, 0] }),
  (arcs) => out(0, noLoops(arcs)).length === 1 && out(2, noLoops(arcs)).length > 0 && !out(3, arcs).length,
);
onAllNodes(
  "degrees",
  (s, g) =>
    s.degrees(
      g,
      "in",
      [1, 2, 0, 1].map((degree) => s.integer(degree, degree)),
    ),
  (arcs) => nodes.map((node) => into(node, noLoops(arcs)).length).join() === "1,2,0,1",
);
onAllNodes(
  "weight",
  (s, g) => s.clause([s.weight(g, amounts).atMost(4)]),
  (arcs) => sum(arcs.map(amountOf)) <= 4,
);
onAllNodes(
  "one weight for all",
  (s, g) => s.clause([s.weight(g, -2).atLeast(-4)]),
  (arcs) => arcs.length <= 2,
);
onAllNodes(
  "successor",
  (s, g) => s.clause([s.successor(g, 1).atLeast(2)]),
  (arcs) => out(1, arcs).length === 1 && out(1, arcs)[0]![1] >= 2,
);
agrees(
  "successorOrSelf",
  "directed",
  (s, g) => s.clause([s.equals(s.successorOrSelf(g, 1), 1)]),
  (arcs) => !touched(arcs).includes(1),
);
agrees(
  "steinerTree",
  "undirected",
  (s, g) => [s.steinerTree(g), s.clause([g.node(0)]), s.clause([g.node(2)])],
  (arcs) => reached(0, bothWays(arcs)).has(2) && reached(0, bothWays(arcs)).size === arcs.length + 1,
);
agrees(
  "onlyIf",
  "directed",
  (s, g) => [s.onlyIf(g.arc(1)), s.clause([g.arc(2)]), s.onlyIf(null), s.clause([g.arc(3)])],
  (arcs) => (!arcs.includes(directed[1]!) || arcs.includes(directed[2]!)) && arcs.includes(directed[3]!),
);

for (const characteristic of Object.keys(characteristics) as Characteristic[]) {
  const count = characteristics[characteristic];
  agrees(
    `characteristic: ${characteristic}`,
    "directed",
    (s, g) => s.characteristic(g, characteristic, "less", s.integer(2, 2)),
    (arcs) => count(arcs) < 2,
  );

  test(`characteristicBounds: ${characteristic}`, () => {
    const states = directed.map((_, arc) => (arc === 2 ? "true" : arc < 6 ? "false" : "open"));
    const counts = subsets(4).map((open) => count([directed[2]!, ...open.map((arc) => directed[6 + arc]!)]));
    const found = characteristicBounds(
      characteristic,
      "directed",
      nodes.map(() => "open"),
      directed,
      states,
    );
    assert.ok(found.status === "ok" && found.min <= Math.min(...counts) && found.max >= Math.max(...counts));
    if (characteristic === "arcs") assert.deepEqual([found.min, found.max], [1, 5]);
    assert.deepEqual(
      characteristicBounds(characteristic, "directed", ["true", "false"], [[0, 1]], ["true"]),
      { status: "infeasible" },
    );
  });
}

test("generators make their patterns", () => {
  const solver = new Solver();
  const patterns = {
    clique: "00 01 02 10 11 12 20 21 22",
    pairs: "01 02 12",
    path: "01 12",
    pathWithLoops: "00 01 11 12 22",
    product: "02 12",
  };
  for (const generator of Object.keys(patterns) as (keyof typeof patterns)[]) {
    const graph = solver.generate(generator, 3, 2);
    assert.equal(
      range(graph.arcCount)
        .map((arc) => solver.arcEnds(graph, arc).join(""))
        .join(" "),
      patterns[generator],
    );
  }
});

test("a complete graph has Cayley's number of trees", () => {
  const { solver } = trees(6);
  solver.seal();
  assert.deepEqual(solver.count(), { status: "feasible", solutions: 6 ** 4 });
});
