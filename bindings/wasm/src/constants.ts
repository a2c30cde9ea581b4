// The header's constants. Each group is a table, and a union of its keys.

export const statuses = { ok: 0, feasible: 1, optimal: 2, infeasible: 3, stopped: 4 };
/** An answer. Errors are thrown instead. */
export type Status = keyof typeof statuses;

export const errors = {
  null: -1,
  badHandle: -2,
  badArgument: -3,
  wrongPhase: -4,
  tooLarge: -5,
  outOfMemory: -6,
  shortArray: -7,
};
/** With "aborted", a call was torn off, as by a stack overflow, and its solver is lost. */
export type ErrorCode = Exclude<keyof typeof errors, "null" | "shortArray"> | "aborted";

export const directions = { undirected: 0, directed: 1 };
export type Direction = keyof typeof directions;

/** @internal The handles of the integer and the graph with index 0. */
export const firsts = { integer: 1_000_000_000, graph: 2_000_000_000 };

export const factKinds = { literal: 1, atLeast: 2, atMost: 3 };

export const degrees = { out: 0, in: 1, total: 2, children: 3 };
/** The chosen arcs at a node that count. A loop never does. */
export type Degree = keyof typeof degrees;

export const visits = { all: 0, chosen: 1 };
/** Whether a shape holds all nodes, or any. */
export type Visit = keyof typeof visits;

export const growths = { exact: 0, atLeast: 1 };
/** Whether a quantity grows by just an arc's amount, as a load does, or may wait, as a time does. */
export type Growth = keyof typeof growths;

export const characteristics = {
  arcs: 0,
  nodes: 1,
  components: 2,
  strongComponents: 3,
  sinks: 4,
  sources: 5,
};
/** A count in the graph that the chosen arcs and their ends form. The last three need a directed one. */
export type Characteristic = keyof typeof characteristics;

export const relations = { equal: 0, notEqual: 1, atMost: 2, atLeast: 3, less: 4, greater: 5 };
export type Relation = keyof typeof relations;

export const generators = { clique: 0, pairs: 1, path: 2, pathWithLoops: 3, product: 4 };
/** A pattern of arcs. */
export type Generator = keyof typeof generators;

export const consistencies = { bounds: 0, domain: 1 };
export type Consistency = keyof typeof consistencies;

export const culprits = { none: 0, teacher: 1, class: 2, pair: 3, rooms: 4, hours: 5 };
/** Who or what has more lessons than places for them. */
export type Culprit = keyof typeof culprits;

export const efforts = { full: 0, cheap: 1, adaptive: 2 };
/** Every rule, the incremental ones alone, or those and each whole-graph pass as often as it pays. */
export type Effort = keyof typeof efforts;

export const states = { false: -1, open: 0, true: 1 };
/** What is known of a literal. */
export type State = keyof typeof states;

/** @internal The name of a constant that the library has given. */
export function nameOf<Name extends string>(group: Record<Name, number>, constant: number): Name {
  for (const name in group) if (group[name] === constant) return name;
  throw new Error(`secateur.wasm does not match this package: it gave the constant ${constant}`);
}
