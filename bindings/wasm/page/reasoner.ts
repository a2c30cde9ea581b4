// All that the page asks of the solver.

import { type Fact, Solver } from "secateur";
import { type Choice, type Shape, edges, nodes } from "./network.js";

/** The user's choices, by edge. */
export type Choices = Map<number, Choice>;

export interface Deduction {
  state: "forced" | "pruned";
  /** The decided edges that it follows from in one step. */
  premises: number[];
  /** The user's choices that it goes back to. */
  causes: number[];
}

/** What follows from the choices, or else some of them that clash, with none to spare. */
export interface Findings {
  deductions: Map<number, Deduction>;
  clash?: number[];
}

export class Reasoner {
  readonly #solver = new Solver();
  readonly #graph = this.#solver.graph(
    "undirected",
    nodes.length,
    edges.map((edge) => edge.ends),
  );
  readonly #cost = this.#solver.weight(
    this.#graph,
    edges.map((edge) => edge.cost),
  );
  /** The edge of each literal that is about one. */
  readonly #edgeOf = new Map<Fact, number>();

  constructor(shape: Shape) {
    shape.post(this.#solver, this.#graph);
    // Otherwise what is deduced would depend on earlier searches.
    this.#solver.setOption("search.learning", 0);
    this.#solver.seal();
    this.#solver.propagate();
    for (const edge of edges.keys())
      this.#edgeOf.set(this.#fact(edge, true), edge).set(this.#fact(edge, false), edge);
  }

  #fact(edge: number, isUsed: boolean): Fact {
    return isUsed ? this.#graph.arc(edge) : this.#graph.arc(edge).negated();
  }

  #facts(choices: Choices): Fact[] {
    return Array.from(choices, ([edge, choice]) => this.#fact(edge, choice === "required"));
  }

  #edges(facts: Fact[]): number[] {
    return facts.map((fact) => this.#edgeOf.get(fact)!).sort((a, b) => a - b);
  }

  /** Follows the reasons of a fact back, as far as the facts that `isEnd` accepts. */
  #trace(fact: Fact, isEnd: (fact: Fact) => boolean): number[] {
    const seen = new Set(this.#solver.explain(fact));
    for (const earlier of seen) {
      if (!isEnd(earlier)) for (const premise of this.#solver.explain(earlier)) seen.add(premise);
    }
    return this.#edges([...seen].filter(isEnd));
  }

  examine(choices: Choices): Findings {
    const [solver, facts, deductions] = [this.#solver, this.#facts(choices), new Map<number, Deduction>()];
    // Propagation alone can miss a contradiction. On a graph this small, a search is just as quick.
    const { status, core } = solver.minimalCore(facts);
    if (status === "infeasible") return { deductions, clash: this.#edges(core!) };

    solver.push();
    solver.assign(facts);
    solver.propagate();
    for (const edge of edges.keys()) {
      const state = solver.state(this.#graph.arc(edge));
      if (state === "open" || choices.has(edge)) continue;
      const fact = this.#fact(edge, state === "true");
      deductions.set(edge, {
        state: state === "true" ? "forced" : "pruned",
        premises: this.#trace(fact, (fact) => this.#edgeOf.has(fact)),
        causes: this.#trace(fact, (fact) => facts.includes(fact)),
      });
    }
    solver.popTo(0);
    return { deductions };
  }

  cheapest(choices: Choices): { edges: number[]; cost: number } | undefined {
    if (this.#solver.minimize(this.#cost, this.#facts(choices)) !== "optimal") return undefined;
    return { edges: this.#solver.chosenArcs(this.#graph), cost: this.#solver.value(this.#cost) };
  }
}
