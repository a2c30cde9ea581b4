// Searching, and driving a solver by hand.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { type Fact, Solver } from "secateur";
import { complete, inRepository, random, range, refuses, sum, tours, trees } from "./support.js";

test("a seeded search is that of the native command", () => {
  const command = process.env["SECATEUR"] ?? inRepository("target/release/secateur");
  const nodes = 90;
  let failures = 0;
  for (const shape of ["tour", "spanning-tree"] as const) {
    for (const seed of [1, 2, 3]) {
      const [next, arcs] = [random(seed), complete(nodes)];
      const points = range(nodes).map(() => [next(1000), next(1000)] as const);
      const weights = arcs.map(([a, b]) =>
        sum([0, 1].map((axis) => Math.abs(points[a]![axis]! - points[b]![axis]!))),
      );
      const input = `p edge ${nodes} ${arcs.length}\n${arcs.map(([a, b], arc) => `e ${a + 1} ${b + 1} ${weights[arc]}\n`).join("")}`;
      const flags = [
        shape,
        "-",
        "--minimize",
        "--json",
        "--seed",
        `${seed}`,
        ...(shape === "tour" ? [] : ["--max-degree", "2"]),
      ];
      const native = JSON.parse(execFileSync(command, flags, { input, encoding: "utf8" }));

      const solver = new Solver();
      solver.setOption("seed", seed);
      const graph = solver.graph("undirected", nodes, arcs);
      const cost = solver.weight(graph, weights);
      if (shape === "tour") {
        solver.circuit(graph, "all");
      } else {
        solver.spanningTree(graph);
        solver.degreeLimits(graph, "total", { max: 2 });
      }
      solver.seal();
      assert.deepEqual(
        [
          solver.minimize(cost),
          solver.value(cost),
          solver.statistic("decisions"),
          solver.statistic("failures"),
        ],
        [native.status, native.objective, native.stats.decisions, native.stats.failures],
      );
      assert.deepEqual(
        new Set(solver.chosenArcs(graph)),
        new Set(native.arcs.map(({ id }: { id: number }) => id - 1)),
      );
      failures += native.stats.failures;
    }
  }
  assert.ok(failures > 10, "the instances have become too easy to tell two searches apart");
});

test("a stopped count resumes, under a budget, a callback or a time limit", () => {
  const { solver } = trees(7);
  solver.seal();
  solver.setOption("budget.decisions", 100);
  assert.equal(solver.count().status, "stopped");
  solver.setOption("budget.decisions", 0);
  solver.setStopCallback(() => true);
  assert.equal(solver.resume(), "stopped");
  solver.setStopCallback(null);
  solver.setTimeLimit(1);
  while (solver.resume() === "stopped");
  assert.equal(solver.statistic("solutions"), 7 ** 5);
});

test("maximize proves an upper bound", () => {
  const solver = new Solver();
  const x = solver.integer(-3, 8);
  solver.seal();
  assert.deepEqual([solver.maximize(x), solver.value(x), solver.upperBound()], ["optimal", 8, 8]);
  assert.deepEqual([solver.minimize(x), solver.upperBound()], ["optimal", undefined]);
});

test("a time limit of 0 is a limit, and Infinity is none", () => {
  const [endless, small] = [trees(30).solver, trees(7, new Solver({ cap: Infinity })).solver];
  for (const solver of [endless, small]) {
    solver.seal();
    solver.setTimeLimit(0);
  }
  small.setTimeLimit(Infinity);
  assert.deepEqual([endless.count().status, small.count().status], ["stopped", "feasible"]);
});

test("a time limit ends a count that would never end, and each call gets its own", () => {
  const { solver } = trees(30);
  solver.seal();
  solver.setTimeLimit(20);
  assert.equal(solver.count().status, "stopped");
  for (const first = solver.statistic("solutions"); solver.statistic("solutions") === first;) {
    assert.equal(solver.resume(), "stopped");
  }
});

test("the solution callback sees better solutions, and a cut-off ends the search", () => {
  const { solver, graph, weights, cost } = tours(25);
  const costs: number[] = [];
  solver.setSolutionCallback((solver) => {
    assert.equal(solver.value(cost), sum(solver.chosenArcs(graph).map((arc) => weights[arc]!)));
    costs.push(solver.value(cost));
  });
  assert.equal(solver.lowerBound(), undefined);
  const ring = complete(25).flatMap(([a, b], arc) => (b - a === 1 || b - a === 24 ? [arc] : []));
  solver.setHint(ring.map((arc) => graph.arc(arc)));
  assert.equal(solver.minimize(cost), "optimal");
  const best = solver.value(cost);
  assert.deepEqual(
    [costs[0], costs.at(-1), solver.lowerBound()],
    [sum(ring.map((arc) => weights[arc]!)), best, best],
  );
  assert.ok(costs.every((cost, index) => index === 0 || cost < costs[index - 1]!));

  solver.setSolutionCallback(() => true);
  assert.equal(solver.minimize(cost), "stopped");
  assert.ok(solver.hasSolution() && solver.isTrue(graph.arc(0)) && !solver.isTrue(graph.arc(0).negated()));
  solver.setSolutionCallback(null);
  solver.cutOff(best - 2);
  assert.notEqual(solver.resume(), "stopped");
  assert.equal(solver.minimize(cost, [cost.atMost(best - 1)]), "infeasible");
});

test("cores name the assumptions that clash", () => {
  const { solver, graph } = trees(5);
  solver.seal();
  const triangle: Fact[] = [0, 1, 2].map((arc) => graph.arc(arc));
  const wishes = [graph.arc(9).negated(), ...triangle, graph.arc(5)];
  assert.equal(solver.solve(wishes), "infeasible");
  const core = solver.core();
  assert.ok(triangle.every((fact) => core.includes(fact)) && core.every((fact) => wishes.includes(fact)));
  const minimal = solver.minimalCore(wishes);
  assert.deepEqual([minimal.status, new Set(minimal.core)], ["infeasible", new Set(triangle)]);
  assert.deepEqual(solver.minimalCore(triangle.slice(1)), { status: "feasible", core: undefined });
  refuses("wrongPhase", /secateur_core/, () => solver.core());
});

test("the parts of a split share out the solutions, also among copies", () => {
  const { solver, graph } = trees(6);
  const cost = solver.weight(graph, range(15));
  solver.seal();
  for (const objective of [undefined, cost]) {
    const { status, parts } = solver.split(9, { objective, assumptions: [graph.arc(0)] });
    assert.deepEqual([status, parts.length], ["ok", 9]);
    const counts = parts.map(({ facts, size }) => {
      const copy = solver.copy();
      copy.seal();
      const { solutions } = copy.count([graph.arc(0), ...facts]);
      assert.ok(size > 0 || solutions <= 1);
      return solutions;
    });
    assert.equal(sum(counts), 6 ** 4 / 3);
  }
  assert.deepEqual(solver.split(4, { assumptions: [cost.atMost(0)] }), { status: "infeasible", parts: [] });
});

test("learnt clauses follow from the model, and a copy takes them", () => {
  const [solver, next] = [new Solver(), random(5)];
  const booleans = range(90).map(() => solver.boolean());
  for (const _ of range(370))
    solver.clause(range(3).map(() => (next(2) ? booleans[next(90)]! : booleans[next(90)]!.negated())));
  solver.setOption("search.learning", 2);
  const copy = solver.copy();
  solver.seal();
  copy.seal();
  solver.solve();
  const clauses = solver.learntClauses();
  assert.ok(clauses.length > 5);
  for (const clause of clauses) assert.equal(copy.solve(clause.map((fact) => fact.negated())), "infeasible");
});

test("deductions and reasons come whole, however long", () => {
  const solver = new Solver();
  const graph = solver.graph(
    "undirected",
    700,
    range(700).map((node) => [node, (node + 1) % 700]),
  );
  solver.spanningTree(graph);
  solver.seal();
  solver.propagate();
  solver.deductions();
  const [first, ...others] = range(700).map((arc) => graph.arc(arc));

  solver.push();
  solver.assign([first!.negated()]);
  assert.deepEqual([solver.propagate("adaptive"), solver.propagate(), solver.level()], ["ok", "ok", 1]);
  assert.deepEqual(new Set(solver.deductions()), new Set(others));
  solver.popTo(0);

  solver.push();
  solver.assign(others);
  solver.propagate("cheap");
  assert.deepEqual(new Set(solver.explain(first!.negated())), new Set(others));
  solver.popTo(0);

  solver.push();
  solver.assign([first!, ...others]);
  assert.equal(solver.propagate(), "infeasible");
  assert.equal(solver.explainConflict().length, 700);
  solver.popTo(0);
  assert.equal(solver.solve(), "feasible");
  assert.equal(solver.chosenArcs(graph).length, 699);
});

test("narrow and check leave the solver as it was", () => {
  const { solver, graph } = trees(3);
  const cost = solver.weight(graph, [1, 2, 4]);
  solver.seal();
  const [a, b, c] = [graph.arc(0), graph.arc(1), graph.arc(2)];
  const narrowed = solver.narrow({
    states: [
      [a, "false"],
      [b, "open"],
    ],
    bounds: [[cost, [0, 9]]],
  });
  assert.deepEqual(narrowed, {
    status: "ok",
    states: new Map([
      [a, "false"],
      [b, "true"],
    ]),
    bounds: new Map([[cost, [6, 6]]]),
  });
  assert.deepEqual(solver.narrow({ bounds: [[cost, [0n, 4n]]] }).bounds.get(cost), [3n, 3n]);
  assert.equal(solver.narrow({ bounds: [[cost, [0, 2]]] }).status, "infeasible");
  assert.deepEqual(
    [solver.check([a, b]), solver.check([a, b, c]), solver.state(a)],
    ["feasible", "infeasible", "open"],
  );
});

test("a host takes over rules and cuts, traces a reason, and changes a weight", () => {
  const solver = new Solver();
  solver.setOption("reserve.separation", 1);
  // Two triangles, and three edges between them.
  const [tails, heads] = ["012345012", "120453345"];
  const prism = solver.graph(
    "undirected",
    6,
    range(9).map((edge) => [Number(tails[edge]), Number(heads[edge])]),
  );
  solver.circuit(prism, "all");
  const length = solver.weight(prism, 1);
  solver.seal();
  const edges = range(9).map((edge) => prism.arc(edge));
  assert.deepEqual(solver.rules()[6], { terms: [0, 2, 6].map((edge) => [1, edges[edge]]), min: 2, max: 2 });
  assert.ok(solver.ruleClauses(3).length >= 6 + 6 * 4);
  const { rows } = solver.separate(
    edges.map((edge, place) => [edge, place < 6 ? 0.9 : 0.2]),
    1,
  );
  assert.deepEqual([rows.length, rows[0]!.min, rows[0]!.max], [1, 2, Infinity]);
  assert.deepEqual(rows[0]!.terms.map(([, edge]) => edges.indexOf(edge)).sort(), [6, 7, 8]);
  assert.throws(() => solver.separate([[edges[0]!, NaN]]), { code: "badArgument" });

  assert.ok(edges.includes(solver.suggest()!));
  solver.push();
  solver.assign([edges[6]!.negated()]);
  solver.propagate();
  assert.deepEqual(solver.trace(edges[1]!.negated()), [edges[6]!.negated()]);
  solver.assign([edges[1]!]);
  assert.equal(solver.suggest(), undefined);
  solver.popTo(0);
  solver.setWeight(prism, length, 3);
  assert.deepEqual([solver.minimize(length), solver.value(length)], ["optimal", 18]);
});
