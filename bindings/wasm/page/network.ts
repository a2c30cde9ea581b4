// The graph on the page, and the shapes to choose from.

import type { Graph, Solver } from "secateur";

export const nodes = [
  { name: "A", x: 42, y: 262 },
  { name: "B", x: 150, y: 62 },
  { name: "C", x: 208, y: 268 },
  { name: "D", x: 132, y: 458 },
  { name: "E", x: 368, y: 42 },
  { name: "F", x: 384, y: 236 },
  { name: "G", x: 348, y: 462 },
  { name: "H", x: 556, y: 122 },
  { name: "I", x: 552, y: 378 },
];

const costs = {
  AB: 7,
  AC: 3,
  AD: 6,
  BC: 4,
  BE: 5,
  BF: 9,
  CD: 4,
  CF: 2,
  CG: 8,
  DG: 5,
  EF: 3,
  EH: 7,
  FG: 4,
  FH: 3,
  FI: 9,
  GI: 6,
  HI: 8,
};

const node = (name: string | undefined) => nodes.findIndex((node) => node.name === name);

export const edges = Object.entries(costs).map(([[tail, head], cost]) => ({
  name: `${tail}–${head}`,
  ends: [node(tail), node(head)] as const,
  cost,
}));

export type Choice = "required" | "forbidden";

export interface Shape {
  noun: string;
  definition: string;
  post(solver: Solver, graph: Graph): void;
  /** The fewest and the most edges at a node that is used. */
  degree(node: number): [min: number, max: number];
  /** The nodes that it must hold, if not all. */
  ends?: number[];
  /** The choices to start with. */
  example: Record<string, Choice>;
}

const ends = [node("A"), node("I")];

export const shapes = {
  tree: {
    noun: "tree",
    definition: "Join all nodes, with no cycle and at most three edges at a node.",
    post(solver, graph) {
      solver.spanningTree(graph);
      solver.degreeLimits(graph, "total", { max: 3 });
    },
    degree: () => [1, 3],
    example: { "A–B": "required", "B–C": "required", "F–I": "forbidden", "H–I": "forbidden" },
  },
  tour: {
    noun: "tour",
    definition: "Visit every node once, and come back.",
    post: (solver, graph) => solver.circuit(graph, "all"),
    degree: () => [2, 2],
    example: { "B–C": "required", "E–H": "forbidden" },
  },
  path: {
    noun: "path",
    definition: "Go from A to I, and pass no node twice.",
    post: (solver, graph) => solver.path(graph, "chosen", [node("A")], [node("I")]),
    degree: (node) => (ends.includes(node) ? [1, 1] : [2, 2]),
    ends,
    example: { "B–E": "required", "E–F": "forbidden" },
  },
} satisfies Record<string, Shape>;
