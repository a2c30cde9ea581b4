// All that the page claims, against a list of each shape's solutions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Shape, edges, nodes, shapes } from "../page/network.js";
import { type Choices, Reasoner } from "../page/reasoner.js";
import { lastStep } from "../page/words.js";
import { bothWays, random, range, reached, subsets, sum } from "./support.js";

const definitions: Record<keyof typeof shapes, (degrees: number[], joined: number, size: number) => boolean> =
  {
    tree: (degrees, joined, size) => joined === 9 && size === 8 && degrees.every((degree) => degree <= 3),
    tour: (degrees, joined) => joined === 9 && degrees.every((degree) => degree === 2),
    path: (degrees, joined, size) =>
      joined === size + 1 && degrees.every((degree, node) => (node % 8 ? degree % 2 === 0 : degree === 1)),
  };
const candidates = subsets(edges.length).filter((chosen) => chosen.length <= nodes.length);

for (const name of Object.keys(shapes) as (keyof typeof shapes)[]) {
  test(`what is said of a ${name} is true`, () => {
    const shape: Shape = shapes[name];
    const solutions = candidates.filter((chosen) => {
      const [arcs, degrees] = [chosen.map((edge) => edges[edge]!.ends), nodes.map(() => 0)];
      for (const [tail, head] of arcs) (degrees[tail]!++, degrees[head]!++);
      return (
        Math.max(...degrees) <= 3 &&
        definitions[name](degrees, reached(0, bothWays(arcs)).size, chosen.length)
      );
    });
    const [reasoner, next, seen] = [new Reasoner(shape), random(1), { clashes: 0, deductions: 0, named: 0 }];
    for (const _ of range(150)) {
      const choices: Choices = new Map(
        range(next(9)).map(() => [next(edges.length), next(2) ? "required" : "forbidden"]),
      );
      const { clash, deductions } = reasoner.examine(choices);
      const stateOf = (edge: number) => choices.get(edge) ?? deductions.get(edge)?.state ?? "open";
      const agrees = (solution: number[], edge: number) =>
        solution.includes(edge) === ["required", "forced"].includes(stateOf(edge));
      const fitting = (some: number[]) =>
        solutions.filter((solution) => some.every((edge) => agrees(solution, edge)));
      const costs = fitting([...choices.keys()]).map((solution) =>
        sum(solution.map((edge) => edges[edge]!.cost)),
      );
      assert.equal(reasoner.cheapest(choices)?.cost ?? Infinity, Math.min(...costs));
      assert.equal(clash !== undefined, costs.length === 0);
      if (clash) {
        seen.clashes++;
        assert.equal(fitting(clash).length, 0);
        for (const spared of clash) assert.ok(fitting(clash.filter((edge) => edge !== spared)).length > 0);
      }
      for (const [edge, deduction] of deductions) {
        const { causes, premises } = deduction;
        assert.ok(
          causes.every((cause) => choices.has(cause)) &&
            premises.every((premise) => stateOf(premise) !== "open"),
        );
        for (const reason of [causes, premises])
          assert.ok(fitting(reason).every((solution) => agrees(solution, edge)));
        seen.deductions++;
        if (!lastStep(edge, deduction, stateOf, shape).endsWith("uses it.")) seen.named++;
      }
    }
    assert.ok(
      seen.clashes > 0 && seen.deductions > 50 && seen.named > 0.8 * seen.deductions,
      JSON.stringify(seen),
    );
  });
}
