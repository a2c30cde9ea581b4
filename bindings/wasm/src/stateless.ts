// The functions that need no solver.

import { characteristics, directions, sizeKeys, states, statuses } from "./constants.js";
import type { Convert, Pairs, Whole, Widened } from "./convert.js";
import { Ranges, columns, constant, exact, exactly, list, text, u32 } from "./convert.js";
import type { Characteristic, Direction, State } from "./enums.js";
import { SecateurError } from "./error.js";
import { type Argument, Instance, codeOf } from "./instance.js";

/** One instance serves them all, until the garbage collector takes it back. */
let shared: WeakRef<Instance> | undefined;

function instance(): Instance {
  let instance = shared?.deref();
  if (!instance || instance.isAborted) shared = new WeakRef((instance = new Instance()));
  return instance;
}

function bufferSize(library: Instance, counts: Record<string, number>): number {
  const [size, values] = [new Uint32Array(1), Object.values(counts)];
  const status = library.lending(
    Object.keys(counts).map((key) => text(key, "key")),
    (keys) => {
      // A `secateur_key_value` is a pointer, padding, and a value of two words.
      const items = new Uint32Array(keys.flatMap((key, index) => [key, 0, values[index]!, 0]));
      return library.call("buffer_size", items, keys.length, size);
    },
  );
  if (status < 0) throw library.error("buffer_size", status);
  return size[0]!;
}

/** Calls a function with a workspace for `counts`. */
function work(name: string, counts: Record<string, number>, ...args: Argument[]): "ok" | "infeasible" {
  const library = instance();
  const size = bufferSize(library, counts);
  const workspace = library.take(size);
  try {
    const status = library.call(name, workspace, size, ...args);
    if (status < 0) throw new SecateurError(codeOf(status), library.text(workspace));
    return status === statuses.ok ? "ok" : "infeasible";
  } finally {
    library.heap.release(workspace, size);
  }
}

/** The library's version, as "major.minor.patch". */
export function version(): string {
  const library = instance();
  return library.text(library.call("version"));
}

/**
 * Narrows ranges `[min, max]` to the least and the greatest value that each can take while all differ. If they cannot,
 * `overfull` is a range with more of them inside than it has values. Give all ends as numbers, or all as bigints.
 */
export function alldifferentBounds<T extends Whole = number>(
  ranges: Pairs<T>,
):
  | { status: "ok"; ranges: [Widened<T>, Widened<T>][] }
  | { status: "infeasible"; overfull: [Widened<T>, Widened<T>] } {
  const ends = new Ranges(ranges as Pairs<Widened<T>>, "ranges");
  const [{ length }, min, max] = [ends.min, new BigInt64Array(1), new BigInt64Array(1)];
  const status = work(
    "alldifferent_bounds",
    { "alldifferent_bounds.intervals": length },
    ends.min,
    ends.max,
    length,
    min,
    max,
  );
  return status === "ok"
    ? { status, ranges: ends.read() }
    : { status, overfull: ends.range(min[0]!, max[0]!) };
}

/** Bounds a characteristic over all ways to decide the open nodes and arcs of a graph. */
export function characteristicBounds(
  characteristic: Characteristic,
  direction: Direction,
  nodeStates: Iterable<State>,
  arcs: Pairs,
  arcStates: Iterable<State>,
): { status: "ok"; min: number; max: number } | { status: "infeasible" } {
  const state: Convert<number> = (state, name) => constant(states, state, name);
  const kinds = [
    constant(characteristics, characteristic, "characteristic"),
    constant(directions, direction, "direction"),
  ];
  const [nodes, [tails, heads, length]] = [
    new Int32Array(list(nodeStates, "nodeStates", state)),
    columns(arcs, "arcs"),
  ];
  const [min, max] = [new BigInt64Array(1), new BigInt64Array(1)];
  const status = work(
    "characteristic_bounds",
    { nodes: nodes.length, arcs: length, [sizeKeys[characteristic]]: 1 },
    ...[...kinds, nodes, nodes.length],
    ...[tails, heads, new Int32Array(exactly(length, arcStates, "arcStates", state)), length],
    ...[min, max],
  );
  return status === "ok" ? { status, min: exact(min[0]!), max: exact(max[0]!) } : { status };
}

/** A colour for each edge, from 0 and below `count`, with no two alike at a node. */
export interface Colouring {
  colours: number[];
  count: number;
}

function colour(name: string, nodes: number, edges: Pairs): Colouring {
  const [tails, heads, length] = columns(edges, "edges");
  const counts = { "colouring.nodes": u32(nodes, "nodes"), "colouring.edges": length };
  const [colours, count] = [new Uint32Array(length), new Uint32Array(1)];
  work(name, counts, nodes, tails, heads, length, colours, count);
  return { colours: Array.from(colours), count: count[0]! };
}

/** Colours the edges of a bipartite graph with as few colours as can be. Parallel edges are allowed. */
export function colourBipartite(nodes: number, edges: Pairs): Colouring {
  return colour("colour_bipartite", nodes, edges);
}

/** Colours the edges of a simple graph, with at most one colour more than the largest degree. */
export function colourSimple(nodes: number, edges: Pairs): Colouring {
  return colour("colour_simple", nodes, edges);
}

/** Returns a colouring in which the numbers of edges of the `count` colours differ by 1 at most. */
export function balanceColours(
  nodes: number,
  edges: Pairs,
  colours: Iterable<number>,
  count: number,
): number[] {
  const [tails, heads, length] = columns(edges, "edges");
  const balanced = new Uint32Array(exactly(length, colours, "colours", u32));
  work(
    "balance_colours",
    {
      "colouring.nodes": u32(nodes, "nodes"),
      "colouring.edges": length,
      "colouring.colours": u32(count, "count"),
    },
    ...[nodes, tails, heads, length, balanced, count],
  );
  return Array.from(balanced);
}
