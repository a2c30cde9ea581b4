// A solver's handles, to and from C's numbers.
//
// A handle belongs to the registry of the solver that made its variable. A copy shares those that were there when it
// was made. Later variables of the two may have the same number, but never the same object.

import { factKinds, firsts } from "./constants.js";
import { type Convert, list, nameOf } from "./convert.js";
import { SecateurError, refusal } from "./error.js";
import { Bound, type Fact, Graph, Integer, Literal, type Run } from "./handles.js";

/** The 32-bit words of a `secateur_fact`: its kind, its subject, and two for its value. */
export const FACT_WORDS = 4;

export type Counts = Record<"literals" | "integers" | "graphs", number>;

export class Registry {
  readonly #source: { registry: Registry; counts: Counts } | undefined;
  readonly #handles = {
    literals: new Map<number, Literal>(),
    integers: new Map<number, Integer>(),
    graphs: new Map<number, Graph>(),
  };

  constructor(source?: { registry: Registry; counts: Counts }) {
    this.#source = source;
  }

  #owner(kind: keyof Counts, id: number): Registry {
    const index = kind === "literals" ? Math.abs(id) - 1 : id;
    let owner: Registry = this;
    while (owner.#source && index < owner.#source.counts[kind]) owner = owner.#source.registry;
    return owner;
  }

  literal(id: number): Literal {
    const owner = this.#owner("literals", id);
    return intern(owner.#handles.literals, id, () => new Literal(id, owner));
  }

  integer(raw: number): Integer {
    const id = raw - firsts.integer;
    return intern(this.#owner("integers", id).#handles.integers, id, () => new Integer(id));
  }

  graph(raw: number, nodes: Run, arcs: Run): Graph {
    const id = raw - firsts.graph;
    const owner = this.#owner("graphs", id);
    return intern(owner.#handles.graphs, id, () => new Graph(id, nodes, arcs, owner));
  }

  #id(
    kind: keyof Counts,
    type: typeof Literal | typeof Integer | typeof Graph,
    handle: unknown,
    name: string,
  ) {
    if (!(handle instanceof type)) throw refusal(name, `one of the solver's ${kind}`, handle);
    if (this.#owner(kind, handle.id).#handles[kind].get(handle.id) === handle) return handle.id;
    throw new SecateurError("badHandle", `\`${name}\` belongs to another solver`);
  }

  readonly literalId: Convert<number> = (handle, name) => this.#id("literals", Literal, handle, name);
  readonly integerId: Convert<number> = (handle, name) =>
    firsts.integer + this.#id("integers", Integer, handle, name);
  readonly graphId: Convert<number> = (handle, name) =>
    firsts.graph + this.#id("graphs", Graph, handle, name);

  readonly #words: Convert<number[]> = (fact, name) => {
    if (fact instanceof Literal) return [factKinds.literal, this.literalId(fact, name), 0, 0];
    if (!(fact instanceof Bound)) throw refusal(name, "a literal or a bound", fact);
    const [low, high] = [BigInt.asIntN(32, fact.bigValue), fact.bigValue >> 32n];
    return [factKinds[fact.kind], this.integerId(fact.integer, name), Number(low), Number(high)];
  };

  /** One fact. In WebAssembly, a struct that is passed by value goes by its address. */
  fact(fact: unknown, name: string): Int32Array {
    return new Int32Array(this.#words(fact, name));
  }

  facts(facts: unknown, name: string): [Int32Array, number] {
    const items = list(facts, name, this.#words);
    const words = new Int32Array(FACT_WORDS * items.length);
    items.forEach((item, index) => words.set(item, FACT_WORDS * index));
    return [words, items.length];
  }

  readFact(words: Int32Array, index: number): Fact {
    const word = (place: number) => words[FACT_WORDS * index + place]!;
    const kind = nameOf(factKinds, word(0));
    if (kind === "literal") return this.literal(word(1));
    return new Bound(kind, this.integer(word(1)), (BigInt(word(3)) << 32n) + BigInt(word(2) >>> 0));
  }

  readFacts(words: Int32Array): Fact[] {
    return Array.from({ length: words.length / FACT_WORDS }, (_, index) => this.readFact(words, index));
  }
}

function intern<T>(handles: Map<number, T>, id: number, make: () => T): T {
  let handle = handles.get(id);
  if (!handle) handles.set(id, (handle = make()));
  return handle;
}
