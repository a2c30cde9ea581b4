// A `secateur_solver`, in an instance of its own.
//
// A WebAssembly memory never shrinks, so only dropping an instance gives memory back. That also lets the garbage
// collector end a solver, and gives each its own 4 GiB.

import { type Pointers, install } from "./callbacks.js";
import { errors, firsts, statuses } from "./constants.js";
import { exact, nameOf, text } from "./convert.js";
import type { Status } from "./enums.js";
import { SecateurError, refusal } from "./error.js";
import type { Graph } from "./handles.js";
import { type Argument, Instance, codeOf } from "./instance.js";
import { FACT_WORDS, Registry } from "./registry.js";
import { type BranchingRule, type CustomFilter, lend } from "./scope.js";

/** A `secateur_row` is two limits, and then the place of its terms with their number. A term is a weight and a literal. */
export const [ROW_WORDS, TERM_WORDS] = [3, 2];

/** Returns true to stop the solver. */
export type Interrupt = (() => boolean | void) | undefined;

export class Connection {
  readonly registry: Registry;
  readonly pointers: Pointers;
  /** A callback's context is its place in one of these. */
  readonly filters: Pick<CustomFilter, "propagate" | "explain">[] = [];
  readonly rules: BranchingRule[] = [];
  onSolution: Interrupt;
  shouldStop: Interrupt;
  /** What one call may take. 0 is no limit. */
  milliseconds = 0;

  #instance: Instance | undefined = new Instance();
  readonly #solver: number;
  #deadline = 0;
  #isCalling = false;
  /** The first exception of a callback. It waits here, since it must not unwind the library. */
  #thrown: { error: unknown } | undefined;
  /** The size of each block of a copy, while one is made. */
  #copied: Map<number, number> | undefined;

  constructor(cap: number, source?: Connection) {
    this.pointers = this.#install();
    this.#solver = source ? source.#copyInto(this.instance, cap) : this.#make(cap);
    this.registry = new Registry(source && { registry: source.registry, counts: this.#counts() });
    this.call("set_stop_callback", this.pointers.stop, 0);
  }

  get instance(): Instance {
    if (this.#instance) return this.#instance;
    throw new SecateurError("wrongPhase", "the solver has been freed");
  }

  #make(cap: number): number {
    const [{ get, release }, solver] = [this.pointers, new Uint32Array(1)];
    const status = this.instance.call("new_with_allocator", get, release, 0, cap, solver);
    if (status < 0) throw this.instance.error("new_with_allocator", status);
    return solver[0]!;
  }

  /**
   * The library copies within one memory. The copy points only into its own blocks and the library's constants, so
   * those blocks then move to the same addresses in `target`.
   */
  #copyInto(target: Instance, cap: number): number {
    const blocks = (this.#copied = new Map<number, number>());
    let copy = 0;
    try {
      this.call("copy", (copy = this.#make(cap)));
      for (const [block, size] of blocks)
        target.write(target.take(size, block), this.instance.bytes(block, size));
      return copy;
    } finally {
      this.#copied = undefined;
      this.instance.call("free", copy);
    }
  }

  #counts() {
    let graphs = 0;
    const count = new Uint32Array(1);
    while (this.instance.call("arc_count", this.#solver, firsts.graph + graphs, count) === statuses.ok)
      graphs++;
    return { literals: this.#statistic("booleans"), integers: this.#statistic("integers"), graphs };
  }

  #statistic(key: string): number {
    const value = new BigUint64Array(1);
    this.call("statistic", text(key, "key"), value);
    return exact(value[0]!);
  }

  /** The handle of a graph that a call has made. */
  graph(id: number): Graph {
    const run = (name: string) => {
      const count = this.get(`${name}_count`, id);
      return { first: count && this.get(name, id, 0), count };
    };
    return this.registry.graph(id, run("node"), run("arc"));
  }

  free(): void {
    if (this.#isCalling)
      throw new SecateurError("wrongPhase", "a solver cannot be freed by its own callback");
    this.#instance = undefined;
    this.onSolution = this.shouldStop = undefined;
    this.filters.length = this.rules.length = 0;
  }

  /** Calls a function of the solver. `Answer` is what the header says that it returns. */
  call<Answer extends Status = "ok">(name: string, ...args: Argument[]): Answer {
    return this.#answer(this.#enter(name, args)) as Answer;
  }

  /** Calls a function that ends with one 32-bit output, which is below 2^31. */
  get(name: string, ...args: Argument[]): number {
    const output = new Int32Array(1);
    this.call(name, ...args, output);
    return output[0]!;
  }

  /** Calls a function that ends with an output array, its capacity and its count. An item has `words` words. */
  collect(words: number, name: string, ...args: Argument[]): Int32Array {
    for (const count = Uint32Array.of(256); ;) {
      const items = new Int32Array(words * count[0]!);
      const status = this.#enter(name, [...args, items, count[0]!, count]);
      if (status === errors.shortArray) continue;
      this.#answer(status);
      return items.subarray(0, words * count[0]!);
    }
  }

  /** Calls a function that ends with an array of rows and one of terms. Returns them in words of 64 bits. */
  matrix(room: number, name: string, ...args: Argument[]) {
    for (const [rowCount, termCount] = [Uint32Array.of(room), Uint32Array.of(64 * room)]; ;) {
      const rows = new BigInt64Array(ROW_WORDS * rowCount[0]!);
      const terms = new BigInt64Array(TERM_WORDS * termCount[0]!);
      const outputs = [rows, rowCount[0]!, rowCount, terms, termCount[0]!, termCount];
      const status = this.#enter(name, [...args, ...outputs]);
      if (status !== errors.shortArray)
        return { status: this.#answer(status), rows, count: rowCount[0]!, terms };
    }
  }

  #enter(name: string, args: Argument[]): number {
    if (this.#isCalling) return this.instance.call(name, this.#solver, ...args);
    this.#deadline = this.milliseconds && performance.now() + this.milliseconds;
    this.#isCalling = true;
    try {
      const status = this.instance.call(name, this.#solver, ...args);
      if (this.#thrown) throw this.#thrown.error;
      return status;
    } finally {
      this.#isCalling = false;
      this.#thrown = undefined;
    }
  }

  #answer(status: number): Status {
    if (status >= 0) return nameOf(statuses, status);
    throw new SecateurError(
      codeOf(status),
      this.instance.text(this.instance.call("last_error", this.#solver)),
    );
  }

  /** Runs the caller's code for the library, which is told `failure` if that throws. */
  #guard(failure: number, body: () => number): number {
    try {
      return body();
    } catch (error) {
      this.#thrown ??= { error };
      return failure;
    }
  }

  #ask(callback: Interrupt): number {
    if (!callback) return 0;
    return this.#guard(1, () => {
      const stops: unknown = callback();
      if (stops === undefined || typeof stops === "boolean") return stops ? 1 : 0;
      throw refusal("the callback's result", "a boolean or nothing", stops);
    });
  }

  #install(): Pointers {
    const { heap, table } = this.instance;
    const inScope = (scope: number, body: Parameters<typeof lend>[2]) =>
      this.#guard(errors.badArgument, () => lend(this, scope, body));
    return install(table, {
      get: (_, size) => {
        const block = heap.take(size >>> 0);
        if (block) this.#copied?.set(block, size >>> 0);
        return block;
      },
      release: (_, block, size) => {
        this.#copied?.delete(block >>> 0);
        heap.release(block >>> 0, size >>> 0);
      },
      stop: () => {
        if (this.#thrown || (this.#deadline && performance.now() >= this.#deadline)) return 1;
        return this.#ask(this.shouldStop);
      },
      solution: () => (this.#thrown ? 1 : this.#ask(this.onSolution)),
      propagate: (filter, scope) => inScope(scope, (scope) => this.filters[filter]!.propagate(scope)),
      explain: (filter, scope, address, tag) =>
        inScope(scope, (scope) => {
          const words = address ? this.instance.read(address, new Int32Array(FACT_WORDS)) : undefined;
          return this.filters[filter]!.explain!(scope, words && this.registry.readFact(words, 0), tag >>> 0);
        }),
      branch: (rule, scope, address) =>
        inScope(scope, (scope) => {
          const decision = this.rules[rule]!(scope);
          if (decision !== undefined)
            this.instance.write(address, this.registry.fact(decision, "the decision"));
        }),
    });
  }
}
