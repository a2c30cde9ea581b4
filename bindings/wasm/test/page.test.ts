// All that the page claims, against a list of each shape's solutions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Choice, type Shape, edges, nodes, shapes } from "../page/network.js";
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

const kinds: Choice[] = ["forbidden", "required"];

/** Edges as bits. */
const bits = (list: number[]) => sum(list.map((edge) => 1 << edge));

/** No choice, each one, each pair, and seeded longer lists, of which half fit a solution. */
function* trials(solutions: number[]): Generator<Choices> {
  const single = edges.flatMap((_, edge) => kinds.map((kind): [number, Choice] => [edge, kind]));
  yield new Map();
  for (const first of single) {
    yield new Map([first]);
    for (const second of single) if (first[0] < second[0]) yield new Map([first, second]);
  }
  const next = random(1);
  for (const round of range(100)) {
    const solution = round % 2 ? next(2 ** edges.length) : solutions[next(solutions.length)]!;
    const some = range(3 + next(16)).map(() => next(edges.length));
    yield new Map(some.map((edge) => [edge, kinds[(solution >> edge) & 1]!]));
  }
}

/** The lists with one item fewer than `list`, drawn from `all`. */
function shorter(list: number[], all: number[]): number[][] {
  const grow = (lists: number[][]) =>
    lists.flatMap((some) => all.filter((item) => item > (some.at(-1) ?? -1)).map((item) => [...some, item]));
  return list.length ? list.slice(1).reduce(grow, [[]]) : [];
}

for (const name of Object.keys(shapes) as (keyof typeof shapes)[]) {
  test(`what is said of a ${name} is exact`, () => {
    const shape: Shape = shapes[name];
    const listed = candidates.filter((chosen) => {
      const [arcs, degrees] = [chosen.map((edge) => edges[edge]!.ends), nodes.map(() => 0)];
      for (const [tail, head] of arcs) (degrees[tail]!++, degrees[head]!++);
      return (
        Math.max(...degrees) <= 3 &&
        definitions[name](degrees, reached(0, bothWays(arcs)).size, chosen.length)
      );
    });
    const solutions = listed.map(bits);
    const costs = new Map(
      listed.map((chosen) => [bits(chosen), sum(chosen.map((edge) => edges[edge]!.cost))]),
    );
    const [reasoner, seen] = [new Reasoner(shape), { clashes: 0, deductions: 0, named: 0 }];

    for (const choices of trials(solutions)) {
      const [{ clash, deductions }, chosen] = [reasoner.examine(choices), [...choices.keys()]];
      const trial = JSON.stringify([...choices].map(([edge, choice]) => `${edges[edge]!.name} ${choice}`));
      const stateOf = (edge: number) => choices.get(edge) ?? deductions.get(edge)?.state ?? "open";
      const used = bits(range(edges.length).filter((edge) => ["required", "forced"].includes(stateOf(edge))));
      const fits = (some: number[]) => {
        const mask = bits([...new Set(some)]);
        return (solution: number) => ((solution ^ used) & mask) === 0;
      };
      const imply = (some: number[], others: number[]) => {
        const [given, wanted] = [fits(some), fits(others)];
        return solutions.every((solution) => !given(solution) || wanted(solution));
      };
      const completions = solutions.filter(fits(chosen));
      const least = Math.min(...completions.map((solution) => costs.get(solution)!));
      assert.equal(reasoner.cheapest(choices)?.cost ?? Infinity, least, trial);
      assert.equal(clash !== undefined, completions.length === 0, trial);
      if (clash) {
        seen.clashes++;
        assert.ok(clash.every((edge) => choices.has(edge)) && !solutions.some(fits(clash)), trial);
        for (const fewer of shorter(clash, chosen)) assert.ok(solutions.some(fits(fewer)), trial);
        continue;
      }

      for (const edge of edges.keys()) {
        const uses = completions.filter((solution) => (solution >> edge) & 1).length;
        const state = uses === 0 ? "pruned" : uses === completions.length ? "forced" : undefined;
        assert.equal(deductions.get(edge)?.state, choices.has(edge) ? undefined : state, trial);
      }
      for (const [edge, deduction] of deductions) {
        const [{ causes }, { text, cited }] = [deduction, lastStep(edge, deduction, stateOf, shape)];
        const about = `${edges[edge]!.name} in ${trial}: ${text}`;
        assert.ok(causes.every((cause) => choices.has(cause)) && imply(causes, [edge]), about);
        for (const fewer of shorter(causes, chosen)) assert.ok(!imply(fewer, [edge]), about);
        assert.ok(cited.every((other) => stateOf(other) !== "open") && imply(causes, cited), about);
        seen.deductions++;
        if (text.startsWith("Every way")) continue;
        assert.ok(imply(cited, [edge]), about);
        seen.named++;

        const earlier = new Set(deduction.earlier);
        for (const other of earlier) deductions.get(other)?.earlier.forEach((next) => earlier.add(next));
        assert.ok(!earlier.has(edge), `a circle of reasons: ${about}`);
      }
    }
    assert.ok(
      seen.clashes > 0 && seen.deductions > 100 && seen.named > 0.6 * seen.deductions,
      JSON.stringify(seen),
    );
  });
}
