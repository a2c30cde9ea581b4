// What stands for a solver's variables. A handle does not keep its solver's memory alive.

import { INT64_MAX, INT64_MIN, type Whole, exact, i64, u32 } from "./convert.js";
import { SecateurError } from "./error.js";
import type { Registry } from "./registry.js";

/** A statement about one variable. Clauses, assumptions, deductions and reasons are made of these. */
export type Fact = Literal | Bound;

/** A Boolean or its negation. There is one object for each, so `===` and maps work. */
export class Literal {
  readonly kind = "literal";
  /** As in DIMACS: it is never 0, and the negation has the other sign. */
  readonly id: number;
  readonly #registry: Registry;

  /** @internal */
  constructor(id: number, registry: Registry) {
    [this.id, this.#registry] = [id, registry];
    Object.freeze(this);
  }

  negated(): Literal {
    return this.#registry.literal(-this.id);
  }
}

/** An integer variable. There is one object for each. */
export class Integer {
  /** Its index among the integers, from 0. */
  readonly id: number;

  /** @internal */
  constructor(id: number) {
    this.id = id;
    Object.freeze(this);
  }

  atLeast(value: Whole): Bound {
    return new Bound("atLeast", this, i64(value, "value"));
  }

  atMost(value: Whole): Bound {
    return new Bound("atMost", this, i64(value, "value"));
  }
}

/** The fact that an integer is at least, or at most, a value. */
export class Bound {
  readonly kind: "atLeast" | "atMost";
  readonly integer: Integer;
  readonly bigValue: bigint;

  /** @internal */
  constructor(kind: "atLeast" | "atMost", integer: Integer, value: bigint) {
    [this.kind, this.integer, this.bigValue] = [kind, integer, value];
    Object.freeze(this);
  }

  get value(): number {
    return exact(this.bigValue, "bigValue");
  }

  /** The opposite: of "at least 5", that is "at most 4". */
  negated(): Bound {
    if (this.bigValue === (this.kind === "atLeast" ? INT64_MIN : INT64_MAX)) {
      throw new SecateurError("badArgument", "a bound that every 64-bit value meets has no opposite");
    }
    return this.kind === "atLeast"
      ? this.integer.atMost(this.bigValue - 1n)
      : this.integer.atLeast(this.bigValue + 1n);
  }
}

/** @internal The literals of a graph's nodes or arcs, which follow each other. */
export interface Run {
  first: number;
  count: number;
}

/** A graph variable, whose nodes and arcs may or may not be chosen. There is one object for each. */
export class Graph {
  /** Its index among the graphs, from 0. */
  readonly id: number;
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly #runs: { node: Run; arc: Run };
  readonly #registry: Registry;

  /** @internal */
  constructor(id: number, node: Run, arc: Run, registry: Registry) {
    [this.id, this.nodeCount, this.arcCount] = [id, node.count, arc.count];
    [this.#runs, this.#registry] = [{ node, arc }, registry];
    Object.freeze(this);
  }

  /** The literal that says a node is chosen. */
  node(node: number): Literal {
    return this.#literal("node", node);
  }

  /** The literal that says an arc is chosen. */
  arc(arc: number): Literal {
    return this.#literal("arc", arc);
  }

  #literal(kind: "node" | "arc", index: number): Literal {
    const { first, count } = this.#runs[kind];
    if (u32(index, kind) >= count) throw new SecateurError("badHandle", `no such ${kind}: ${index}`);
    return this.#registry.literal(first + index);
  }
}
