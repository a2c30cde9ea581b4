// A solver's life, its callbacks, and the methods whose arguments or results have another shape than C's.

import { Connection, ROW_WORDS, TERM_WORDS } from "./connection.js";
import { culprits, efforts, states } from "./constants.js";
import type { Pairs, Whole, Widened } from "./convert.js";
import {
  INT64_MAX,
  INT64_MIN,
  Ranges,
  UINT32_MAX,
  callable,
  columns,
  constant,
  exact,
  nameOf,
  named,
  u32,
  u32OrInfinity,
  unzip,
  within,
} from "./convert.js";
import type { Culprit, Effort, State } from "./enums.js";
import { SecateurError, refusal } from "./error.js";
import type { Fact, Integer, Literal } from "./handles.js";
import type { Argument } from "./instance.js";
import { Model } from "./model.js";
import { FACT_WORDS, type Registry } from "./registry.js";

export interface SolverOptions {
  /** The most bytes that the solver may take. The default, 0, is any amount. */
  cap?: number;
}

/** One part of a split search. */
export interface Part {
  /** The assumptions that select it, on top of those that the split was made under. */
  facts: Fact[];
  /** A guess: its open Booleans and open bits of integers. With 0, it has one solution at most. */
  size: number;
}

/** A sum that in every solution lies from `min` to `max`, either of which may be infinite. */
export interface Row {
  terms: [weight: number, literal: Literal][];
  min: number;
  max: number;
}

export interface TimetableOptions {
  /** The most lessons in one hour. */
  rooms?: number;
  /** Only so many first hours are used. */
  mostHours?: number;
  /** Each `[teacher, hour]` in which that teacher is unavailable. */
  teachersAway?: Pairs;
  /** Each such `[class, hour]`. */
  classesAway?: Pairs;
}

/** Who or what has more lessons than places for them. What does not apply is undefined. */
export interface Shortage extends Record<"teacher" | "class" | "lessons" | "places", number | undefined> {
  culprit: Culprit;
}

type Found = "feasible" | "infeasible" | "stopped";
type Minimized = "optimal" | "infeasible" | "stopped";
type Propagated = "ok" | "infeasible" | "stopped";

/** The words of a `secateur_part`: a fact, its parent and its size. */
const PART_WORDS = FACT_WORDS + 2;
/** So many parts still fit the memory. */
const MOST_PARTS = 2 ** 24;
/** One call of `separate` gives no more. */
const MOST_ROWS = 2 ** 16;
/** The deductions to read in one call. */
const CHUNK = 256;

function capOf(options: SolverOptions): number {
  const { cap = 0 } = named(options, "options", ["cap"]);
  return cap === Infinity ? 0 : u32(cap, "cap");
}

/** A model, and the state of solving it. Add variables and constraints, call `seal`, and then search or drive it. */
export class Solver extends Model {
  readonly #connection: Connection;
  readonly #registry: Registry;
  #hours: Uint32Array | undefined;

  constructor(options?: SolverOptions);
  /** @internal */
  constructor(connection: Connection);
  constructor(from: SolverOptions | Connection = {}) {
    const connection = from instanceof Connection ? from : new Connection(capOf(from));
    super(connection);
    [this.#connection, this.#registry] = [connection, connection.registry];
  }

  #assumptions(assumptions: Iterable<Fact>): [Int32Array, number] {
    return this.#registry.facts(assumptions, "assumptions");
  }

  /** Ends the solver, so that its memory can go even while something refers to it. This is optional. */
  free(): void {
    this.#connection.free();
  }

  /**
   * Returns an unsealed solver with this model, these options and what holds for good. All handles so far serve both.
   * Callbacks and the time limit are not copied, and a model with a custom filter or a branching rule is refused.
   */
  copy(options: SolverOptions = {}): Solver {
    return new Solver(new Connection(capOf(options), this.#connection));
  }

  /** Sets a callback that searches and `propagate` poll often, or with null removes it. True stops them. */
  setStopCallback(callback: (() => boolean) | null): void {
    const stop = callback === null ? undefined : callable(callback, "callback");
    this.#connection.call("set_stop_callback", this.#connection.pointers.stop, 0);
    this.#connection.shouldStop = stop;
  }

  /** Limits each later call of a search or of `propagate`. The default, `Infinity`, is no limit, and 0 is taken as 1. */
  setTimeLimit(milliseconds: number): void {
    const limit =
      milliseconds === Infinity ? 0 : within(milliseconds, "milliseconds", 0, Number.MAX_SAFE_INTEGER) || 1;
    // The package's own stop callback reads the clock. Setting it again is refused whenever this call must be.
    this.#connection.call("set_stop_callback", this.#connection.pointers.stop, 0);
    this.#connection.milliseconds = limit;
  }

  /**
   * Sets a callback that an optimisation calls at each better solution, or with null removes it. It may read the solver.
   * True stops the search, which can then be resumed.
   */
  setSolutionCallback(callback: ((solver: Solver) => boolean | void) | null): void {
    if (callback !== null) callable(callback, "callback");
    this.#connection.call("set_solution_callback", callback ? this.#connection.pointers.solution : 0, 0);
    this.#connection.onSolution = callback ? () => callback(this) : undefined;
  }

  /** Counts the solutions in which the assumptions hold. When it is stopped, they are only those so far. */
  count(assumptions: Iterable<Fact> = []): { status: Found; solutions: number } {
    const status = this.#connection.call<Found>("count", ...this.#assumptions(assumptions));
    return { status, solutions: this.statistic("solutions") };
  }

  /**
   * Solves under the assumptions. With "infeasible", `core` has some that cannot all hold, of which none can be
   * spared. Otherwise it is the smallest core so far, if there is one.
   */
  minimalCore(assumptions: Iterable<Fact>): { status: Found; core: Fact[] | undefined } {
    const [[words, count], output] = [this.#assumptions(assumptions), new Uint32Array(1)];
    const status = this.#connection.call<Found>("minimal_core", words, count, output);
    const length = output[0]!;
    if (length === UINT32_MAX) return { status, core: undefined };
    return { status, core: this.#registry.readFacts(words.subarray(0, FACT_WORDS * length)) };
  }

  /** The clauses that searches have learnt and not forgotten. Each may be added to a copy. */
  learntClauses(): Fact[][] {
    return this.#clauses("learnt_clauses");
  }

  #clauses(name: string, ...args: Argument[]): Fact[][] {
    const words = this.#connection.collect(FACT_WORDS, name, ...args);
    const clauses = [];
    for (let start = 0, end = 0; end < words.length; end += FACT_WORDS) {
      if (words[end] !== 0) continue;
      clauses.push(this.#registry.readFacts(words.subarray(start, end)));
      start = end + FACT_WORDS;
    }
    return clauses;
  }

  #rows(room: number, name: string, ...args: Argument[]): { status: "ok" | "stopped"; rows: Row[] } {
    const { status, rows, count, terms } = this.#connection.matrix(room, name, ...args);
    const term = (place: number): [number, Literal] => [
      exact(terms[TERM_WORDS * place]!),
      this.#registry.literal(Number(BigInt.asIntN(32, terms[TERM_WORDS * place + 1]!))),
    ];
    const row = (place: number): Row => {
      const [min, max, span] = rows.subarray(ROW_WORDS * place);
      const [first, length] = [Number(BigInt.asUintN(32, span!)), Number(span! >> 32n)];
      return {
        terms: Array.from({ length }, (_, index) => term(first + index)),
        min: min === INT64_MIN ? -Infinity : exact(min!),
        max: max === INT64_MAX ? Infinity : exact(max!),
      };
    };
    return {
      status: status as "ok" | "stopped",
      rows: Array.from({ length: count }, (_, place) => row(place)),
    };
  }

  /** The simple rules, for a host to take over: the decided literals, the degrees, the ends of arcs and the sums. */
  rules(): Row[] {
    return this.#rows(0, "rules").rows;
  }

  /** The `rules` as clauses. A limit that takes more than `most` of them is left out. */
  ruleClauses(most = 256): Fact[][] {
    return this.#clauses("rule_clauses", u32(most, "most"));
  }

  /**
   * Returns `most` rows at most that hold in every solution, and that `point` breaks. That has a value from 0 to 1 for
   * each literal that a row may have. Before sealing, set the option "reserve.separation" to 1.
   */
  separate(point: Pairs<Literal, number>, most = 100): { status: "ok" | "stopped"; rows: Row[] } {
    const [literals, values] = unzip(point, "point", this.#registry.literalId, (value, name) => {
      if (typeof value === "number") return value;
      throw refusal(name, "a number from 0 to 1", value);
    });
    const room = Math.min(u32(most, "most"), MOST_ROWS);
    return this.#rows(room, "separate", new Int32Array(literals), new Float64Array(values), values.length);
  }

  /** Cuts the search into up to `capacity` parts, with each solution in one. Give `objective` to minimise them. */
  split(
    capacity: number,
    options: { objective?: Integer; assumptions?: Iterable<Fact> } = {},
  ): { status: Propagated; parts: Part[] } {
    const { objective, assumptions = [] } = named(options, "options", ["objective", "assumptions"]);
    const id = objective === undefined ? 0 : Uint32Array.of(this.#registry.integerId(objective, "objective"));
    const words = new Int32Array(PART_WORDS * within(capacity, "capacity", 1, MOST_PARTS));
    const count = new Uint32Array(1);
    const status = this.#connection.call<Propagated>(
      "split",
      id,
      ...this.#assumptions(assumptions),
      words,
      capacity,
      count,
    );
    const [length, { instance }] = [count[0]!, this.#connection];
    // Both arrays serve all parts, so they are not lent anew for each.
    const parts = instance.lending([words, new Int32Array(FACT_WORDS * length)], ([partsAt, factsAt]) =>
      Array.from({ length }, (_, index) => {
        const status = instance.call("part_facts", partsAt!, length, index, factsAt!, length, count);
        if (status < 0) throw instance.error("part_facts", status);
        const facts = this.#registry.readFacts(
          instance.read(factsAt!, new Int32Array(FACT_WORDS * count[0]!)),
        );
        return { facts, size: words[PART_WORDS * (index + 1) - 1]! >>> 0 };
      }),
    );
    return { status, parts };
  }

  /** The deductions that have not been read, in the order made. Your own assignments are not among them. */
  deductions(): Fact[] {
    const [facts, words] = [[] as Fact[], new Int32Array(FACT_WORDS * CHUNK)];
    for (let count = CHUNK; count === CHUNK;) {
      count = this.#connection.get("deductions", words, CHUNK);
      facts.push(...this.#registry.readFacts(words.subarray(0, FACT_WORDS * count)));
    }
    return facts;
  }

  /**
   * Returns narrower domains, and leaves the solver as it was. Variables that are not listed are as at the current
   * level. With "infeasible", the domains are those that were given.
   */
  narrow<T extends Whole = number>(
    domains: { states?: Pairs<Literal, State>; bounds?: Pairs<Integer, readonly [T, T]> },
    effort: Effort = "full",
  ): { status: Propagated; states: Map<Literal, State>; bounds: Map<Integer, [Widened<T>, Widened<T>]> } {
    const { states: stated = [], bounds = [] } = named(domains, "domains", ["states", "bounds"]);
    const registry = this.#registry;
    const [literals, given] = unzip(stated, "states", registry.literalId, (state, name) =>
      constant(states, state, name),
    );
    const [integers, pairs] = unzip(
      bounds,
      "bounds",
      registry.integerId,
      (pair) => pair as [Widened<T>, Widened<T>],
    );
    const [known, ranges] = [new Int32Array(given), new Ranges(pairs, "bounds")];
    const status = this.#connection.call<Propagated>(
      "narrow",
      constant(efforts, effort, "effort"),
      ...[new Int32Array(literals), known, known.length],
      ...[new Uint32Array(integers), ranges.min, ranges.max, integers.length],
    );
    return {
      status,
      states: new Map(literals.map((id, index) => [registry.literal(id), nameOf(states, known[index]!)])),
      bounds: new Map(ranges.read().map((range, index) => [registry.integer(integers[index]!), range])),
    };
  }

  /**
   * Gives each lesson `[teacher, class]` an hour, with no clash and in as few hours as can be. It needs a solver with
   * no model, and uses that up. Afterwards, read `hours`, `lowerBound` or `shortage`.
   */
  timetable(lessons: Pairs, options: TimetableOptions = {}): Minimized {
    named(options, "options", ["rooms", "mostHours", "teachersAway", "classesAway"]);
    const { rooms = Infinity, mostHours = Infinity, teachersAway = [], classesAway = [] } = options;
    const away = (pairs: Pairs, name: string) => {
      const [who, hours] = unzip(pairs, name, u32, u32);
      return [new Uint32Array(who.flatMap((one, index) => [one, hours[index]!])), who.length];
    };
    const [teachers, classes, length] = columns(lessons, "lessons");
    const limits = [u32OrInfinity(rooms, "rooms"), u32OrInfinity(mostHours, "mostHours")];
    const absences = [...away(teachersAway, "teachersAway"), ...away(classesAway, "classesAway")];
    const [hours, hadSolution] = [new Uint32Array(length), this.hasSolution()];
    try {
      return this.#connection.call<Minimized>(
        "timetable",
        teachers,
        classes,
        length,
        ...limits,
        ...absences,
        hours,
      );
    } finally {
      // There may be a timetable even when memory has run out.
      if (!hadSolution && this.hasSolution()) this.#hours = hours;
    }
  }

  /** The hour of each lesson, in the best timetable that `timetable` has found. */
  hours(): number[] {
    if (this.hasSolution() && this.#hours) return Array.from(this.#hours);
    throw new SecateurError("wrongPhase", "there is no timetable to read");
  }

  /** After `timetable` has answered "infeasible": what is to blame, or "none" if the proof took a search. */
  shortage(): Shortage {
    const outputs = Array.from({ length: 5 }, () => new Uint32Array(1));
    this.#connection.call("shortage", ...outputs);
    const [culprit, teacher, schoolClass, lessons, places] = outputs.map(([value]) =>
      value === UINT32_MAX ? undefined : value,
    );
    return { culprit: nameOf(culprits, culprit!), teacher, class: schoolClass, lessons, places };
  }
}
