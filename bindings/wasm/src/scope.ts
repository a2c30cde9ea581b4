// What a custom filter or a branching rule sees of the variables.

import type { Connection } from "./connection.js";
import { states, statuses } from "./constants.js";
import { exact, nameOf, u32 } from "./convert.js";
import type { State } from "./enums.js";
import { SecateurError, refusal } from "./error.js";
import type { Fact, Graph, Integer, Literal } from "./handles.js";
import type { Argument } from "./instance.js";

/** The domains, for one call of a callback. */
export interface Scope {
  state(literal: Literal): State;
  bounds(integer: Integer): [min: number, max: number];
  bigBounds(integer: Integer): [min: bigint, max: bigint];
}

export interface PropagateScope extends Scope {
  /** Makes a fact hold. If it is false, this ends the callback as `fail` does. `tag` comes back to `explain`. */
  deduce(fact: Fact, tag?: number): void;
  /** Reports that the constraint cannot hold. It ends the callback by an exception that the solver catches. */
  fail(tag?: number): never;
}

export interface ExplainScope extends Scope {
  /** Adds a fact to the reason. It must hold in this scope. */
  cite(fact: Fact): void;
}

/** A constraint of your own. It can read and narrow only the literals, integers and graphs that it lists. */
export interface CustomFilter {
  literals?: Iterable<Literal>;
  integers?: Iterable<Integer>;
  graphs?: Iterable<Graph>;
  /** Runs at the start and after changes. Once all is decided, it must fail unless the constraint holds. */
  propagate: (scope: PropagateScope) => undefined;
  /**
   * Cites facts that imply `fact`, or with none a failure, from the domains as they were just before.
   * Without it, a reason is all that was known of what the filter watches.
   */
  explain?: (scope: ExplainScope, fact: Fact | undefined, tag: number) => undefined;
}

/** Returns an open fact to try first, or nothing to leave the choice. */
export type BranchingRule = (scope: Scope) => Fact | undefined;

/** After a conflict the library answers nothing more, so the callback must not go on. */
const CONFLICT = new Error("the filter has met a conflict, and its callback ends here");

/** @internal Runs a callback over a `secateur_scope`, and returns the status for the library. */
export function lend(
  connection: Connection,
  pointer: number,
  body: (scope: PropagateScope & ExplainScope) => unknown,
): number {
  const { instance, registry } = connection;
  let isOver = false;
  const call = (name: string, hint: string, ...args: Argument[]) => {
    if (isOver) throw new SecateurError("wrongPhase", "a scope is valid only until its callback returns");
    const status = instance.call(name, pointer, ...args);
    if (status === statuses.infeasible) throw CONFLICT;
    if (status < 0) throw instance.error(name, status, hint);
  };
  const bigBounds = (integer: Integer): [bigint, bigint] => {
    const [min, max] = [new BigInt64Array(1), new BigInt64Array(1)];
    call("scope_bounds", "the integer is not watched", registry.integerId(integer, "integer"), min, max);
    return [min[0]!, max[0]!];
  };
  try {
    const result = body({
      state(literal) {
        const state = new Int32Array(1);
        call("scope_state", "the literal is not watched", registry.literalId(literal, "literal"), state);
        return nameOf(states, state[0]!);
      },
      bigBounds,
      bounds: (integer) => bigBounds(integer).map((end) => exact(end, "bigBounds")) as [number, number],
      deduce(fact, tag = 0) {
        const hint = "only `propagate` can deduce, and only about what it watches";
        call("scope_deduce", hint, registry.fact(fact, "fact"), u32(tag, "tag"));
      },
      fail(tag = 0) {
        call("scope_fail", "only `propagate` can fail", u32(tag, "tag"));
        throw CONFLICT;
      },
      cite(fact) {
        call(
          "scope_cite",
          "only `explain` can cite, and only watched facts that hold",
          registry.fact(fact, "fact"),
        );
      },
    });
    // A `false` that was meant as a failure, or the promise of an async function, must not pass for consent.
    if (result !== undefined) throw refusal("the callback's result", "nothing", result);
  } catch (error) {
    if (error !== CONFLICT) throw error;
  } finally {
    isOver = true;
  }
  // The library's scope remembers a conflict.
  return statuses.ok;
}
