// The caller's code within a call, and what happens when it misbehaves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type CustomFilter, type Literal, type Scope, Solver } from "secateur";
import { range, refuses, tours, trees } from "./support.js";

const failure = new Error("from a callback");
const isFailure = (error: unknown) => error === failure;
const thrower = () => {
  throw failure;
};

/** Two Booleans, and a filter on them by which `a` rules out `b`. */
function notBoth(change: (a: Literal, b: Literal) => Partial<CustomFilter>) {
  const solver = new Solver();
  const [a, b] = [solver.boolean(), solver.boolean()];
  solver.customFilter({
    literals: [a, b],
    propagate: (scope) => void (scope.state(a) === "true" && scope.deduce(b.negated())),
    ...change(a, b),
  });
  solver.seal();
  return { solver, a, b };
}

test("filters narrow integers and graphs, and explain with their tags", () => {
  const { solver, graph } = trees(4);
  const [x, y] = [solver.integer(-(2 ** 40), 2 ** 40), solver.integer(-(2 ** 40), 2 ** 40)];
  const tags: number[] = [];
  solver.customFilter({
    integers: [x, y],
    propagate: (scope) => void scope.deduce(y.atLeast(scope.bounds(x)[0]), 2 ** 32 - 1),
    explain(scope, fact, tag) {
      assert.ok(fact?.kind === "atLeast" && fact.integer === y);
      tags.push(tag);
      scope.cite(x.atLeast(fact.value));
    },
  });
  solver.customFilter({
    graphs: [graph],
    propagate: (scope) => void (scope.state(graph.arc(0)) === "true" && scope.fail(7)),
    explain(scope, fact, tag) {
      tags.push(fact ? -1 : tag);
      scope.cite(graph.arc(0));
    },
  });
  solver.seal();
  assert.equal(solver.count([x.atLeast(2 ** 40)]).solutions, 8);
  tags.length = 0;
  solver.push();
  solver.assign([x.atLeast(-(2 ** 35))]);
  solver.propagate();
  assert.deepEqual(solver.explain(y.atLeast(-(2 ** 35))), [x.atLeast(-(2 ** 35))]);
  solver.assign([graph.arc(0)]);
  assert.equal(solver.propagate(), "infeasible");
  assert.deepEqual(solver.explainConflict(), [graph.arc(0)]);
  assert.deepEqual(tags, [2 ** 32 - 1, 7]);
});

test("a conflict counts even if the filter catches it", () => {
  const { solver } = notBoth((a, b) => ({
    propagate(scope) {
      if (scope.state(a) === "true" && scope.state(b) === "true") assert.throws(() => scope.fail());
    },
  }));
  assert.equal(solver.count().solutions, 3);
});

test("a branching rule makes the first solution", () => {
  const { solver, graph } = trees(5);
  const star = [6, 7, 8, 9];
  solver.branchingRule((scope) =>
    star.map((arc) => graph.arc(arc)).find((arc) => scope.state(arc) === "open"),
  );
  solver.setOption("search.proposals", 0);
  solver.seal();
  assert.equal(solver.solve(), "feasible");
  assert.deepEqual(solver.chosenArcs(graph), star);
  assert.equal(solver.count().solutions, 125);
});

test("an exception of the stop or the solution callback comes out, and the search can resume", () => {
  const { solver, cost } = tours(25);
  solver.minimize(cost);
  const best = solver.value(cost);
  for (const set of [solver.setStopCallback, solver.setSolutionCallback]) {
    const { solver, cost } = tours(25);
    set.call(solver, thrower);
    assert.throws(() => solver.minimize(cost), isFailure);
    set.call(solver, null);
    assert.deepEqual([solver.resume(), solver.value(cost)], ["optimal", best]);
  }
});

test("an exception of a filter or a rule comes out, and the next search is right", () => {
  for (const culprit of ["propagate", "branch"]) {
    for (const delay of range(5)) {
      const { solver, graph } = trees(5);
      let calls = 0;
      const callback = (name: string) => () =>
        name === culprit && calls++ === 1 + delay ? thrower() : undefined;
      solver.customFilter({ graphs: [graph], propagate: callback("propagate") });
      solver.branchingRule(callback("branch"));
      solver.seal();
      solver.propagate();
      calls = 1;
      assert.throws(() => solver.count(), isFailure);
      assert.deepEqual(solver.count(), { status: "feasible", solutions: 125 });
    }
  }
});

test("a filter that has thrown gives no answer until its level is popped", () => {
  let throws = false;
  const { solver, a } = notBoth(() => ({ propagate: () => (throws ? thrower() : undefined) }));
  solver.propagate();
  solver.push();
  solver.assign([a]);
  throws = true;
  assert.throws(() => solver.propagate(), isFailure);
  throws = false;
  refuses("badArgument", /secateur_propagate/, () => solver.propagate());
  solver.popTo(0);
  assert.equal(solver.count().solutions, 4);
});

test("an exception of explain comes out, whatever is thrown", () => {
  const { solver, a, b } = notBoth(() => ({
    explain() {
      throw undefined;
    },
  }));
  solver.push();
  solver.assign([a]);
  solver.propagate();
  assert.throws(
    () => solver.explain(b.negated()),
    (error) => error === undefined,
  );
  assert.equal(solver.state(b), "false");
});

test("a result that could be misread is refused", () => {
  for (const result of [false, true, 0, Promise.resolve()]) {
    refuses("badArgument", /must be nothing/, () =>
      notBoth(() => ({ propagate: () => result as never })).solver.solve(),
    );
  }
  const { solver, cost } = tours(6);
  solver.setSolutionCallback(() => 1 as never);
  refuses("badArgument", /a boolean or nothing, not 1/, () => solver.minimize(cost));
  for (const [code, decide] of [
    ["badArgument", () => 3 as never],
    ["badHandle", () => new Solver().boolean()],
    ["badArgument", (decided: Literal) => decided],
  ] as const) {
    const { solver, graph } = trees(4);
    solver.branchingRule(() => decide(graph.node(0)));
    solver.seal();
    refuses(code, /./, () => solver.count());
  }
});

test("a scope is only for what it watches, its own job and its own time", () => {
  refuses("badArgument", /not watched/, () => notBoth((_, b) => ({ literals: [b] })).solver.solve());
  const citing = notBoth((a) => ({
    propagate: (scope) => (scope as never as { cite(fact: Literal): undefined }).cite(a),
  }));
  refuses("badArgument", /only `explain`/, () => citing.solver.solve());
  let kept: Scope | undefined;
  const { solver, a } = notBoth(() => ({ propagate: (scope) => void (kept = scope) }));
  solver.propagate();
  refuses("wrongPhase", /only until/, () => kept!.state(a));
});

test("a callback cannot change, copy or free its solver, but may use another", () => {
  const { solver, cost } = tours(8);
  let calls = 0;
  solver.setSolutionCallback(() => {
    calls++;
    for (const call of [
      () => solver.free(),
      () => solver.copy(),
      () => solver.push(),
      () => solver.setStopCallback(() => true),
      () => solver.setTimeLimit(1),
      () => solver.setSolutionCallback(null),
      // These arguments make the memory grow under the running call.
      () => solver.setHint(Array(150_000).fill(cost.atLeast(0))),
    ]) {
      refuses("wrongPhase", /./, call);
    }
    assert.equal(tours(4).solver.count().solutions, 3);
  });
  assert.equal(solver.minimize(cost), "optimal");
  assert.ok(calls > 0);
  assert.equal(solver.value(cost), solver.lowerBound());
});
