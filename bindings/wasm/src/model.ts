// The calls that build a model. include/secateur.h has the strength of each constraint.

import type { Connection } from "./connection.js";
import type {
  Characteristic,
  Consistency,
  Degree,
  Direction,
  Generator,
  Growth,
  Relation,
  Visit,
} from "./constants.js";
import * as constants from "./constants.js";
import type { Convert, Each, Pairs, Whole } from "./convert.js";
import {
  INT64_MAX,
  INT64_MIN,
  callable,
  columns,
  constant,
  counted,
  each,
  exactly,
  i64,
  list,
  named,
  u32,
  u32OrInfinity,
  unzip,
} from "./convert.js";
import { type Fact, type Graph, Integer, type Literal } from "./handles.js";
import type { Argument } from "./instance.js";
import type { Registry } from "./registry.js";
import type { BranchingRule, CustomFilter } from "./scope.js";

/** The half of `Solver` that adds variables and constraints. Unless it says otherwise, a call comes before `seal`. */
export abstract class Model {
  readonly #connection: Connection;
  readonly #registry: Registry;

  /** @internal */
  constructor(connection: Connection) {
    [this.#connection, this.#registry] = [connection, connection.registry];
  }

  #post(name: string, ...args: Argument[]): void {
    this.#connection.call(name, ...args);
  }

  #newInteger(name: string, ...args: Argument[]): Integer {
    return this.#registry.integer(this.#connection.get(name, ...args));
  }

  #newGraph(id: number): Graph {
    const run = (name: string, count: number) => ({
      first: count && this.#connection.get(name, id, 0),
      count,
    });
    const [nodes, arcs] = [this.#connection.get("node_count", id), this.#connection.get("arc_count", id)];
    return this.#registry.graph(id, run("node", nodes), run("arc", arcs));
  }

  #graph(graph: Graph): number {
    return this.#registry.graphId(graph, "graph");
  }

  #integer(integer: Integer, name: string): number {
    return this.#registry.integerId(integer, name);
  }

  #integers(integers: Iterable<Integer>, name = "integers"): [Uint32Array, number] {
    return this.#registry.integers(integers, name);
  }

  /** Adds a Boolean, and returns the literal that says it is true. */
  boolean(): Literal {
    return this.#registry.literal(this.#connection.get("boolean"));
  }

  /** Adds an integer from `min` to `max`, both included. Only its bounds are kept. */
  integer(min: Whole, max: Whole): Integer {
    return this.#newInteger("integer", i64(min, "min"), i64(max, "max"));
  }

  /** Adds an integer that takes one of `values`. Each gets a literal, so constraints see the holes between them. */
  integerWithValues(values: Iterable<Whole>): Integer {
    return this.#newInteger(
      "integer_with_values",
      ...counted(new BigInt64Array(list(values, "values", i64))),
    );
  }

  /** The literal that says an integer with values, a successor or an end of a path equals `value`, at any time. */
  equals(integer: Integer, value: Whole): Literal {
    return this.#registry.literal(
      this.#connection.get("equals", this.#integer(integer, "integer"), i64(value, "value")),
    );
  }

  /** Adds a graph on the nodes 0 to `nodes` - 1. An arc is `[tail, head]`. Loops and parallel arcs are allowed. */
  graph(direction: Direction, nodes: number, arcs: Pairs): Graph {
    const kind = constant(constants.directions, direction, "direction");
    return this.#newGraph(this.#connection.get("graph", kind, u32(nodes, "nodes"), ...columns(arcs, "arcs")));
  }

  /** Adds a directed graph whose arcs follow a pattern. A "product" joins the `first` nodes to the others. */
  generate(generator: Generator, nodes: number, first?: number): Graph {
    const pattern = constant(constants.generators, generator, "generator");
    const split = u32(generator === "product" ? first : (first ?? 0), "first");
    return this.#newGraph(this.#connection.get("generate", pattern, u32(nodes, "nodes"), split));
  }

  /** The ends of an arc, at any time. */
  arcEnds(graph: Graph, arc: number): [tail: number, head: number] {
    const [tail, head] = [new Uint32Array(1), new Uint32Array(1)];
    this.#connection.call("arc_ends", this.#graph(graph), u32(arc, "arc"), tail, head);
    return [tail[0]!, head[0]!];
  }

  /** Requires exactly one chosen arc out of a node of a directed graph, and returns its head. */
  successor(graph: Graph, node: number): Integer {
    return this.#newInteger("successor", this.#graph(graph), u32(node, "node"));
  }

  /** Like `successor`, but the node may be left out, and is then its own successor. */
  successorOrSelf(graph: Graph, node: number): Integer {
    return this.#newInteger("successor_or_self", this.#graph(graph), u32(node, "node"));
  }

  /** Requires that at least one of `facts` holds. It may also be added after sealing, at level 0. */
  clause(facts: Iterable<Fact>): void {
    this.#post("clause", ...this.#registry.facts(facts, "facts"));
  }

  /** Limits a sum of terms `[weight, variable]`. A literal counts 1 when true. A limit may be left out. */
  linear(terms: Pairs<Whole, Literal | Integer>, limits: { min?: Whole; max?: Whole }): void {
    const { min = -Infinity, max = Infinity } = named(limits, "limits", ["min", "max"]);
    const { literalId, integerId } = this.#registry;
    const variable: Convert<{ id: number; isInteger: boolean }> = (handle, name) => {
      const isInteger = handle instanceof Integer;
      return { id: (isInteger ? integerId : literalId)(handle, name), isInteger };
    };
    const [weights, variables] = unzip(terms, "terms", i64, variable);
    const side = (isInteger: boolean) => [
      new Int32Array(variables.filter((term) => term.isInteger === isInteger).map((term) => term.id)),
      ...counted(new BigInt64Array(weights.filter((_, index) => variables[index]!.isInteger === isInteger))),
    ];
    const range = [
      min === -Infinity ? INT64_MIN : i64(min, "min"),
      max === Infinity ? INT64_MAX : i64(max, "max"),
    ];
    this.#post("linear", ...side(false), ...side(true), ...range);
  }

  /** Returns the total weight of the chosen arcs. A shape on the graph bounds it from below. */
  weight(graph: Graph, weights: Each<Whole>): Integer {
    const id = this.#graph(graph);
    return this.#newInteger(
      "weight",
      id,
      ...counted(new BigInt64Array(each(graph.arcCount, weights, "weights", i64))),
    );
  }

  /** Limits the degree of each chosen node. A limit may be left out, and `max` may be Infinity. */
  degreeLimits(graph: Graph, degree: Degree, limits: { min?: Each<number>; max?: Each<number> }): void {
    const { min = 0, max = Infinity } = named(limits, "limits", ["min", "max"]);
    this.#post(
      "degree_limits",
      this.#graph(graph),
      constant(constants.degrees, degree, "degree"),
      ...counted(new Uint32Array(each(graph.nodeCount, min, "min", u32))),
      ...counted(new Uint32Array(each(graph.nodeCount, max, "max", u32OrInfinity))),
    );
  }

  /** Requires that `integers[i]` is the degree of node i. */
  degrees(graph: Graph, degree: Degree, integers: Iterable<Integer>): void {
    this.#post(
      "degrees",
      this.#graph(graph),
      constant(constants.degrees, degree, "degree"),
      ...this.#integers(integers),
    );
  }

  /** Requires that the chosen edges of an undirected graph form one tree over all nodes. */
  spanningTree(graph: Graph): void {
    this.#post("spanning_tree", this.#graph(graph));
  }

  /** Requires `trees` rooted trees that cover the nodes. An arc leads to a parent, and a root takes a loop. */
  tree(graph: Graph, trees: Integer): void {
    this.#post("tree", this.#graph(graph), this.#integer(trees, "trees"));
  }

  /**
   * Requires one path, from one of `starts` to one of `ends`, and returns which. A list that is empty or left out
   * allows every node.
   */
  path(
    graph: Graph,
    visit: Visit,
    starts: Iterable<number> = [],
    ends: Iterable<number> = [],
  ): { start: Integer; end: Integer } {
    const [start, end] = [new Uint32Array(1), new Uint32Array(1)];
    this.#post(
      "path",
      this.#graph(graph),
      constant(constants.visits, visit, "visit"),
      ...counted(new Uint32Array(list(starts, "starts", u32))),
      ...counted(new Uint32Array(list(ends, "ends", u32))),
      start,
      end,
    );
    return { start: this.#registry.integer(start[0]!), end: this.#registry.integer(end[0]!) };
  }

  /** Requires one cycle through the chosen nodes, if there are any. */
  circuit(graph: Graph, visit: Visit): void {
    this.#post("circuit", this.#graph(graph), constant(constants.visits, visit, "visit"));
  }

  /** Requires `routes` cycles through `depot`, with each other chosen node on one of them. */
  routes(graph: Graph, visit: Visit, depot: number, routes: Integer): void {
    const nodes = constant(constants.visits, visit, "visit");
    this.#post("routes", this.#graph(graph), nodes, u32(depot, "depot"), this.#integer(routes, "routes"));
  }

  /**
   * Requires that the chosen part of `graph` is the union of a path for each `[start, end]`, with no arc on more
   * paths than its capacity. Returns a graph for each path.
   */
  paths(graph: Graph, ends: Pairs, capacities: Each<number> = Infinity): Graph[] {
    const [id, [starts, finishes, length]] = [this.#graph(graph), columns(ends, "ends")];
    const limits = new Uint32Array(each(graph.arcCount, capacities, "capacities", u32OrInfinity));
    const first = this.#connection.get("paths", id, starts, finishes, length, ...counted(limits));
    return Array.from({ length }, (_, path) => this.#newGraph(first + path));
  }

  /** Tells which way the graph's shape uses its m edges: arc e is edge e as it was given, and arc m + e is it back. */
  orientation(graph: Graph): Graph {
    return this.#newGraph(this.#connection.get("orientation", this.#graph(graph)));
  }

  /** Requires of each `[before, after]` that they come in that order, if both are on the graph's `path`. */
  precedences(graph: Graph, pairs: Pairs): void {
    this.#post("precedences", this.#graph(graph), ...columns(pairs, "pairs"));
  }

  /** Requires that `ancestor` is on the way from `descendant` to its root, in the graph's `tree`. */
  ancestor(graph: Graph, ancestor: number, descendant: number): void {
    this.#post("ancestor", this.#graph(graph), u32(ancestor, "ancestor"), u32(descendant, "descendant"));
  }

  /** Requires that neither node is the other's ancestor, in the graph's `tree`. */
  incomparable(graph: Graph, a: number, b: number): void {
    this.#post("incomparable", this.#graph(graph), u32(a, "a"), u32(b, "b"));
  }

  /** Requires that the nodes' `quantities` grow by each chosen arc's amount, along a `path`, `routes` or a `tree`. */
  accumulate(graph: Graph, growth: Growth, amounts: Each<Whole>, quantities: Iterable<Integer>): void {
    this.#post(
      "accumulate",
      this.#graph(graph),
      constant(constants.growths, growth, "growth"),
      ...counted(new BigInt64Array(each(graph.arcCount, amounts, "amounts", i64))),
      ...this.#integers(quantities, "quantities"),
    );
  }

  /** Requires that each node's load is its demand plus the loads of its children, in the graph's `tree`. */
  subtreeLoads(graph: Graph, demands: Each<Whole>, loads: Iterable<Integer>): void {
    this.#post(
      "subtree_loads",
      this.#graph(graph),
      ...counted(new BigInt64Array(each(graph.nodeCount, demands, "demands", i64))),
      ...this.#integers(loads, "loads"),
    );
  }

  /** Requires that the chosen arcs join all chosen nodes, whatever their direction. */
  connected(graph: Graph): void {
    this.#post("connected", this.#graph(graph));
  }

  /** Requires that the chosen arcs of a directed graph lead from each chosen node to each other. */
  stronglyConnected(graph: Graph): void {
    this.#post("strongly_connected", this.#graph(graph));
  }

  /** Requires that `root` is chosen, and that the chosen arcs lead from it to each chosen node. */
  reachable(graph: Graph, root: number): void {
    this.#post("reachable", this.#graph(graph), u32(root, "root"));
  }

  /** Requires that the chosen arcs hold no cycle. */
  acyclic(graph: Graph): void {
    this.#post("acyclic", this.#graph(graph));
  }

  /** Requires that the chosen nodes and edges form one tree, if any. Require each terminal by a clause. */
  steinerTree(graph: Graph): void {
    this.#post("steiner_tree", this.#graph(graph));
  }

  /** Requires that a count has a relation to `integer`. From now on, a node without a chosen arc is not chosen. */
  characteristic(graph: Graph, characteristic: Characteristic, relation: Relation, integer: Integer): void {
    this.#post(
      "characteristic",
      this.#graph(graph),
      constant(constants.characteristics, characteristic, "characteristic"),
      constant(constants.relations, relation, "relation"),
      this.#integer(integer, "integer"),
    );
  }

  /** Requires that an arc is chosen exactly when the integer of its tail has the relation to that of its head. */
  compareEnds(graph: Graph, integers: Iterable<Integer>, relation: Relation): void {
    this.#post(
      "compare_ends",
      this.#graph(graph),
      ...this.#integers(integers),
      constant(constants.relations, relation, "relation"),
    );
  }

  /** Requires that an arc is chosen exactly when all `facts` hold. */
  condition(graph: Graph, arc: number, facts: Iterable<Fact>): void {
    this.#post("condition", this.#graph(graph), u32(arc, "arc"), ...this.#registry.facts(facts, "facts"));
  }

  /** Requires that `integers` take `count` different values. */
  nvalue(integers: Iterable<Integer>, count: Integer): void {
    this.#post("nvalue", ...this.#integers(integers), this.#integer(count, "count"));
  }

  /** Requires that some two of `integers` differ. */
  notAllEqual(integers: Iterable<Integer>): void {
    this.#post("not_all_equal", ...this.#integers(integers));
  }

  /** Requires that changing at most `cost` of `integers` could make them all differ. */
  softAlldifferentVar(integers: Iterable<Integer>, cost: Integer): void {
    this.#post("soft_alldifferent_var", ...this.#integers(integers), this.#integer(cost, "cost"));
  }

  /** Requires that at most `cost` pairs among `integers` are equal. */
  softAlldifferentCtr(integers: Iterable<Integer>, cost: Integer): void {
    this.#post("soft_alldifferent_ctr", ...this.#integers(integers), this.#integer(cost, "cost"));
  }

  /** Requires that `count` of `integers` have the relation to the next one. */
  change(integers: Iterable<Integer>, relation: Relation, count: Integer): void {
    const how = constant(constants.relations, relation, "relation");
    this.#post("change", ...this.#integers(integers), how, this.#integer(count, "count"));
  }

  /** Requires that `count` of `integers` equal one of `others`, and `otherCount` of those one of `integers`. */
  common(integers: Iterable<Integer>, others: Iterable<Integer>, count: Integer, otherCount: Integer): void {
    const counts = [this.#integer(count, "count"), this.#integer(otherCount, "otherCount")];
    this.#post("common", ...this.#integers(integers), ...this.#integers(others, "others"), ...counts);
  }

  /** Requires that none of `integers` equals one of `others`. */
  disjoint(integers: Iterable<Integer>, others: Iterable<Integer>): void {
    this.#post("disjoint", ...this.#integers(integers), ...this.#integers(others, "others"));
  }

  /** Requires two permutations from 0, where `successors[i]` is j exactly when `predecessors[j]` is i. */
  inverse(successors: Iterable<Integer>, predecessors: Iterable<Integer>): void {
    const [forth, length] = this.#integers(successors, "successors");
    const back = new Uint32Array(exactly(length, predecessors, "predecessors", this.#registry.integerId));
    this.#post("inverse", forth, back, length);
  }

  /** Requires that `value` equals `table[index]`. */
  element(index: Integer, table: Iterable<Integer>, value: Integer): void {
    this.#post(
      "element",
      this.#integer(index, "index"),
      ...this.#integers(table, "table"),
      this.#integer(value, "value"),
    );
  }

  /** Requires that `count` of `members` are true, in `runs` unbroken stretches. */
  group(members: Iterable<Literal>, runs: Integer, count: Integer): void {
    const counts = [this.#integer(runs, "runs"), this.#integer(count, "count")];
    this.#post("group", ...this.#registry.literals(members, "members"), ...counts);
  }

  /** Requires that `arcs` form no cycle among the nodes whose literal in `kept` is true. `count` counts the others. */
  cutset(kept: Iterable<Literal>, arcs: Pairs, count: Integer): void {
    this.#post(
      "cutset",
      ...this.#registry.literals(kept, "kept"),
      ...columns(arcs, "arcs"),
      this.#integer(count, "count"),
    );
  }

  /** Requires that `successors` are a permutation from 0, with `count` cycles. */
  cycle(successors: Iterable<Integer>, count: Integer): void {
    this.#post("cycle", ...this.#integers(successors, "successors"), this.#integer(count, "count"));
  }

  /** Requires that `integers` all differ. With "domain", each needs a literal for each value. */
  alldifferent(integers: Iterable<Integer>, consistency: Consistency = "bounds"): void {
    this.#post(
      "alldifferent",
      ...this.#integers(integers),
      constant(constants.consistencies, consistency, "consistency"),
    );
  }

  /** Requires of each `[value, count]` that so many of `integers` equal it. Each needs a literal for each value. */
  cardinality(integers: Iterable<Integer>, counts: Pairs<Whole, Integer>): void {
    const [values, ids] = unzip(counts, "counts", i64, this.#registry.integerId);
    this.#post(
      "cardinality",
      ...this.#integers(integers),
      new BigInt64Array(values),
      ...counted(new Uint32Array(ids)),
    );
  }

  /** Makes the calls from here on hold only if `literal` is true. End that with another literal, or with null. */
  onlyIf(literal: Literal | null): void {
    this.#post("only_if", literal === null ? 0 : this.#registry.literalId(literal, "literal"));
  }

  /** Adds a constraint of your own. */
  customFilter(filter: CustomFilter): void {
    named(filter, "filter", ["literals", "integers", "graphs", "propagate", "explain"]);
    const { literals = [], integers = [], graphs = [] } = filter;
    const propagate = callable(filter.propagate, "propagate").bind(filter);
    const explain =
      filter.explain === undefined ? undefined : callable(filter.explain, "explain").bind(filter);
    const watched = [
      ...this.#registry.literals(literals, "literals"),
      ...this.#integers(integers),
      ...counted(new Uint32Array(list(graphs, "graphs", this.#registry.graphId))),
    ];
    const { pointers, filters } = this.#connection;
    this.#post(
      "custom_filter",
      pointers.propagate,
      explain ? pointers.explain : 0,
      filters.length,
      ...watched,
    );
    filters.push({ propagate, explain });
  }

  /** Adds a rule that the search asks for its next decision while any Boolean is open. Post it last. */
  branchingRule(rule: BranchingRule): void {
    callable(rule, "rule");
    const { pointers, rules } = this.#connection;
    this.#post("branching_rule", pointers.branch, rules.length);
    rules.push(rule);
  }
}
