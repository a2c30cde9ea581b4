// What several tests need.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type ErrorCode, type Graph, SecateurError, Solver } from "secateur";

/** A path from the root of the repository. The tests run from bindings/wasm/out/test. */
export const inRepository = (path: string) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
export const read = (path: string) => readFileSync(inRepository(path), "utf8");

export type Arc = readonly [number, number];

export const range = (length: number) => Array.from({ length }, (_, index) => index);
export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
export const complete = (nodes: number) =>
  range(nodes).flatMap((head) => range(head).map((tail): Arc => [tail, head]));

/** Seeded numbers below a limit. */
export function random(seed: number): (limit: number) => number {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** Every way to take one item of each list. */
export function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>(
    (tuples, list) => tuples.flatMap((tuple) => list.map((item) => [...tuple, item])),
    [[]],
  );
}

export const subsets = (length: number) =>
  range(2 ** length).map((mask) => range(length).filter((bit) => (mask >> bit) & 1));

export const bothWays = (arcs: Arc[]) =>
  arcs.flatMap(([tail, head]): Arc[] => [
    [tail, head],
    [head, tail],
  ]);

/** The nodes that arcs lead to from `start`, with itself. */
export function reached(start: number, arcs: Arc[]): Set<number> {
  const seen = new Set([start]);
  for (const node of seen) for (const [tail, head] of arcs) if (tail === node) seen.add(head);
  return seen;
}

export function refuses(code: ErrorCode, message: RegExp, call: () => unknown): void {
  assert.throws(call, (error) => {
    assert.ok(error instanceof SecateurError, String(error));
    assert.match(error.message, message);
    assert.equal(error.code, code, error.message);
    return true;
  });
}

/** An unsealed model of the spanning trees of a complete graph, of which Cayley counted n^(n-2). */
export function trees(nodes: number, solver = new Solver()): { solver: Solver; graph: Graph } {
  const graph = solver.graph("undirected", nodes, complete(nodes));
  solver.spanningTree(graph);
  return { solver, graph };
}

/** A sealed model of the tours of a complete graph, with seeded weights. */
export function tours(nodes: number, seed = 1) {
  const [solver, next] = [new Solver(), random(seed)];
  const graph = solver.graph("undirected", nodes, complete(nodes));
  const weights = complete(nodes).map(() => 1 + next(1000));
  solver.circuit(graph, "all");
  const cost = solver.weight(graph, weights);
  solver.seal();
  return { solver, graph, weights, cost };
}
