// Timetables, and the functions that need no solver.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Solver, alldifferentBounds, balanceColours, colourBipartite, colourSimple } from "secateur";
import { type Arc, complete, product, random, range, refuses } from "./support.js";

function assertProper(edges: Arc[], colours: number[], count: number) {
  assert.equal(
    new Set(edges.flatMap((ends, edge) => ends.map((node) => `${node} ${colours[edge]}`))).size,
    2 * edges.length,
  );
  assert.ok(colours.every((colour) => colour < count));
}

test("alldifferentBounds agrees with enumeration", () => {
  const next = random(1);
  for (const _ of range(100)) {
    const ranges = range(4)
      .map(() => next(4) - 2)
      .map((min): Arc => [min, min + next(3)]);
    const tuples = product(ranges.map(([min, max]) => range(max - min + 1).map((step) => min + step))).filter(
      (x) => new Set(x).size === 4,
    );
    const found = alldifferentBounds(ranges);
    if (found.status === "ok") {
      assert.deepEqual(
        found.ranges,
        range(4).map((i) => [Math.min, Math.max].map((end) => end(...tuples.map((x) => x[i]!)))),
      );
    } else {
      const [min, max] = found.overfull;
      assert.ok(ranges.filter((ends) => ends[0] >= min && ends[1] <= max).length > max - min + 1);
    }
  }
  const top = 2n ** 63n - 1n;
  assert.deepEqual(
    alldifferentBounds([
      [top, top],
      [0n, top],
    ]),
    {
      status: "ok",
      ranges: [
        [top, top],
        [0n, top - 1n],
      ],
    },
  );
  assert.deepEqual(alldifferentBounds([]), { status: "ok", ranges: [] });
  refuses("badArgument", /minimum of: 1/, () => alldifferentBounds([[1, 0]]));
});

test("colourings are proper, and balance", () => {
  const next = random(2);
  const edges = range(300).map((): Arc => [next(10), 10 + next(15)]);
  const { colours, count } = colourBipartite(25, edges);
  assertProper(edges, colours, count);
  assert.equal(
    count,
    Math.max(...range(25).map((node) => edges.filter((ends) => ends.includes(node)).length)),
  );

  const balanced = balanceColours(25, edges, colours, 60);
  assertProper(edges, balanced, 60);
  assert.ok(range(60).every((colour) => balanced.filter((one) => one === colour).length === 5));

  const simple = colourSimple(9, complete(9));
  assertProper(complete(9), simple.colours, 9);
  assert.equal(simple.count, 9);

  refuses("badArgument", /odd cycle/, () => colourBipartite(3, complete(3)));
  refuses("badArgument", /parallel/, () =>
    colourSimple(2, [
      [0, 1],
      [1, 0],
    ]),
  );
  refuses("badArgument", /two edges at a node have one colour/, () =>
    balanceColours(3, complete(3), [0, 0, 1], 2),
  );
  refuses("badHandle", /no such node: 2/, () => colourSimple(2, [[0, 2]]));
});

test("a timetable keeps to its rooms and absences", () => {
  const lessons: Arc[] = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
    [1, 2],
    [2, 2],
  ];
  const solver = new Solver();
  refuses("wrongPhase", /no timetable/, () => solver.hours());
  assert.equal(
    solver.timetable(lessons, {
      rooms: 2,
      teachersAway: [
        [1, 0],
        [1, 2],
      ],
      classesAway: [[0, 3]],
    }),
    "optimal",
  );
  refuses("wrongPhase", /^secateur_timetable: /, () => solver.timetable([[0, 0]]));
  const hours = solver.hours();
  assertProper(
    lessons.map(([teacher, group]) => [teacher, 10 + group]),
    hours,
    5,
  );
  assert.equal(solver.lowerBound(), 5);
  assert.ok(range(5).every((hour) => hours.filter((one) => one === hour).length <= 2));
  assert.deepEqual(hours.slice(2, 5).sort(), [1, 3, 4]);
  assert.ok(hours[0] !== 3 && hours[2] !== 3);
});

test("a shortage names its culprit", () => {
  const solver = new Solver();
  assert.equal(
    solver.timetable(
      [
        [0, 4],
        [1, 4],
        [2, 4],
      ],
      { mostHours: 2 },
    ),
    "infeasible",
  );
  assert.deepEqual(solver.shortage(), {
    culprit: "class",
    teacher: undefined,
    class: 4,
    lessons: 3,
    places: 2,
  });
  refuses("wrongPhase", /no timetable/, () => solver.hours());
});
