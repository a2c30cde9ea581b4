// All that the page asks of the solver.

import { type Fact, Solver } from "secateur";
import { type Choice, type Shape, edges, nodes } from "./network.js";

/** The choices, by edge. */
export type Choices = Map<number, Choice>;

export interface Deduction {
  state: "forced" | "pruned";
  /** The causes, and the edges that they decide before this one. */
  earlier: number[];
  /** The fewest choices that it follows from. */
  causes: number[];
}

/** All that follows from the choices, or else the fewest of them that clash. */
export interface Findings {
  deductions: Map<number, Deduction>;
  clash?: number[];
}

/** The lists of `size` items, each in the order of `items`. */
function* combinations<T>(items: T[], size: number): Generator<T[]> {
  if (size === 0) return yield [];
  for (let first = 0; first + size <= items.length; first++) {
    for (const rest of combinations(items.slice(first + 1), size - 1)) yield [items[first]!, ...rest];
  }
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
    this.#solver.seal();
    this.#solver.propagate();
    for (const edge of edges.keys())
      this.#edgeOf.set(this.#fact(edge, true), edge).set(this.#fact(edge, false), edge);
  }

  #fact(edge: number, isUsed: boolean): Fact {
    return isUsed ? this.#graph.arc(edge) : this.#graph.arc(edge).negated();
  }

  #facts(choices: Choices): Fact[] {
    return [...choices]
      .sort(([a], [b]) => a - b)
      .map(([edge, choice]) => this.#fact(edge, choice === "required"));
  }

  #edges(facts: Fact[]): number[] {
    return facts.map((fact) => this.#edgeOf.get(fact)!).sort((a, b) => a - b);
  }

  /** The fact about each edge in a solution that fits `facts`, if there is one. */
  #solution(facts: Fact[]): Set<Fact> | undefined {
    if (this.#solver.solve(facts) === "infeasible") return undefined;
    const chosen = this.#solver.chosenArcs(this.#graph);
    return new Set(edges.map((_, edge) => this.#fact(edge, chosen.includes(edge))));
  }

  /**
   * The fewest of `facts` that leave no solution with `supposed`, if all of them leave none. The solver's minimal core
   * has none to spare either, but may pass over a plain reason for a long one.
   */
  #smallestCore(facts: Fact[], supposed: Fact[]): Fact[] | undefined {
    if (this.#solution([...facts, ...supposed])) return undefined;
    const solutions: Set<Fact>[] = [];
    for (let size = 0; size < facts.length; size++) {
      for (const core of combinations(facts, size)) {
        if (solutions.some((solution) => core.every((fact) => solution.has(fact)))) continue;
        const solution = this.#solution([...core, ...supposed]);
        if (!solution) return core;
        solutions.push(solution);
      }
    }
    return facts;
  }

  /** The causes and all that they decide, in order. Where propagation stalls, the next of `lemmas` takes it on. */
  #derivation(causes: Fact[], lemmas: Fact[]): Fact[] {
    const [solver, known] = [this.#solver, new Set<Fact>()];
    solver.push();
    for (const facts of [causes, ...lemmas.map((lemma) => [lemma])]) {
      solver.assign(facts);
      solver.propagate();
      for (const fact of [...facts, ...solver.deductions()]) if (this.#edgeOf.has(fact)) known.add(fact);
    }
    solver.popTo(0);
    return [...known];
  }

  /** Propagation alone misses some of what follows. On a graph this small, there is time to search for each edge. */
  examine(choices: Choices): Findings {
    const [facts, deductions] = [this.#facts(choices), new Map<number, Deduction>()];
    const completion = this.#solution(facts);
    if (!completion) return { deductions, clash: this.#edges(this.#smallestCore(facts, [])!) };

    const implied = [...edges.keys()].flatMap((edge) => {
      const isUsed = completion.has(this.#fact(edge, true));
      const causes = choices.has(edge) ? undefined : this.#smallestCore(facts, [this.#fact(edge, !isUsed)]);
      return causes ? [{ edge, isUsed, fact: this.#fact(edge, isUsed), causes }] : [];
    });
    // Edges with the same causes share one order, so that their reasons never go in a circle.
    const orders = new Map<string, Fact[]>();
    for (const { edge, isUsed, fact, causes } of implied) {
      const key = this.#edges(causes).join();
      const lemmas = implied.filter((other) => other.causes.every((cause) => causes.includes(cause)));
      const order =
        orders.get(key) ??
        this.#derivation(
          causes,
          lemmas.map((lemma) => lemma.fact),
        );
      orders.set(key, order);
      deductions.set(edge, {
        state: isUsed ? "forced" : "pruned",
        earlier: this.#edges(order.slice(0, order.indexOf(fact))),
        causes: this.#edges(causes),
      });
    }
    return { deductions };
  }

  cheapest(choices: Choices): { edges: number[]; cost: number } | undefined {
    if (this.#solver.minimize(this.#cost, this.#facts(choices)) !== "optimal") return undefined;
    return { edges: this.#solver.chosenArcs(this.#graph), cost: this.#solver.value(this.#cost) };
  }
}
