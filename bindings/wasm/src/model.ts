// The calls that build a model and take other arguments than C's.

import type { Connection } from "./connection.js";
import { generators } from "./constants.js";
import type { Convert, Pairs, Whole } from "./convert.js";
import {
  INT64_MAX,
  INT64_MIN,
  callable,
  constant,
  counted,
  i64,
  list,
  named,
  u32,
  unzip,
} from "./convert.js";
import type { Generator } from "./enums.js";
import { type Graph, Integer, type Literal } from "./handles.js";
import { Methods } from "./methods.js";
import type { Registry } from "./registry.js";
import type { BranchingRule, CustomFilter } from "./scope.js";

type Terms = Pairs<Whole, Literal | Integer>;
type Limits = { min?: Whole; max?: Whole };

/** Each of these calls comes before `seal`. */
export abstract class Model extends Methods {
  readonly #connection: Connection;
  readonly #registry: Registry;

  /** @internal */
  constructor(connection: Connection) {
    super(connection);
    [this.#connection, this.#registry] = [connection, connection.registry];
  }

  /** Adds a directed graph whose arcs follow a pattern. A "product" joins the `first` nodes to the others. */
  generate(generator: Generator, nodes: number, first?: number): Graph {
    const pattern = constant(generators, generator, "generator");
    const split = u32(generator === "product" ? first : (first ?? 0), "first");
    return this.#connection.graph(this.#connection.get("generate", pattern, u32(nodes, "nodes"), split));
  }

  /** Limits a sum of terms `[weight, variable]`. A literal counts 1 when true. A limit may be left out. */
  linear(terms: Terms, limits: Limits): void {
    this.#connection.call("linear", ...this.#sum(terms, limits));
  }

  /** The same if `condition` is true. Where the terms do not allow that, it becomes false. */
  linearIf(condition: Literal, terms: Terms, limits: Limits): void {
    this.#connection.call(
      "linear_if",
      this.#registry.literalId(condition, "condition"),
      ...this.#sum(terms, limits),
    );
  }

  /** Requires that `condition` is true exactly when the sum is within the limits. */
  linearIff(condition: Literal, terms: Terms, limits: Limits): void {
    this.#connection.call(
      "linear_iff",
      this.#registry.literalId(condition, "condition"),
      ...this.#sum(terms, limits),
    );
  }

  #sum(terms: Terms, limits: Limits) {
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
    return [...side(false), ...side(true), ...range];
  }

  /** Adds a constraint of your own. */
  customFilter(filter: CustomFilter): void {
    named(filter, "filter", ["literals", "integers", "graphs", "propagate", "explain"]);
    const { literals = [], integers = [], graphs = [] } = filter;
    const propagate = callable(filter.propagate, "propagate").bind(filter);
    const explain =
      filter.explain === undefined ? undefined : callable(filter.explain, "explain").bind(filter);
    const watched = [
      ...counted(new Int32Array(list(literals, "literals", this.#registry.literalId))),
      ...counted(new Uint32Array(list(integers, "integers", this.#registry.integerId))),
      ...counted(new Uint32Array(list(graphs, "graphs", this.#registry.graphId))),
    ];
    const { pointers, filters } = this.#connection;
    this.#connection.call(
      "custom_filter",
      pointers.propagate,
      explain ? pointers.explain : 0,
      filters.length,
      ...watched,
    );
    filters.push({ propagate, explain });
  }

  /** Adds a rule that the search asks for its next decision while any variable is open. Post it last. */
  branchingRule(rule: BranchingRule): void {
    callable(rule, "rule");
    const { pointers, rules } = this.#connection;
    this.#connection.call("branching_rule", pointers.branch, rules.length);
    rules.push(rule);
  }
}
