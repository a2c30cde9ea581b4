#!/usr/bin/env python3
"""Compare the Python package with CP-SAT on random mixed models of 8 to 40 nodes.

It needs `ortools` and `secateur`: mixed.py [KIND...] [--cases N] [--seed N] [--first N]

Both solvers have a budget of work. Every solution of either is judged by the definitions, and none may pass a
bound of either. A model that goes wrong is printed as a program.
"""

import argparse
import math
import sys
from collections import Counter
from dataclasses import dataclass, field

from ortools.sat.python import cp_model
from secateur import Error, State, Status

from contract import Wrong, expect
from mixtures import KINDS, Mixture
from twin import Fact, Values

# What one question may take: secateur's counted work, and CP-SAT's deterministic seconds.
WORK = 20_000_000
PEER_WORK = 0.05


@dataclass
class Question:
    """One optimisation. Its costs are negated if it maximises."""

    case: Mixture
    is_maximised: bool
    assumptions: list[Fact]
    best: Values | None = None
    # The bounds that secateur has claimed, each with the length of the script by then.
    bounds: list[tuple[float, int]] = field(default_factory=list)

    def cost(self, values: Values | None) -> float:
        return math.inf if values is None else self.signed(values[self.case.objective])

    def signed(self, number: int) -> int:
        return -number if self.is_maximised else number

    def no_worse_than(self, values: Values) -> Fact:
        objective = self.case.objective
        return Fact(objective, self.is_maximised, values[objective] + (not self.is_maximised))

    def offer(self, values: Values, finder: str) -> None:
        broken = self.case.model.broken(values)
        broken += ["an assumption" for fact in self.assumptions if not fact.holds(values)]
        expect(not broken, f"a solution of {finder} breaks {broken[:1]}")
        self.best = min(self.best, values, key=self.cost)

    def ask(self) -> bool:
        """Searches under growing budgets, and notes the bound at each stop. Returns whether it ends."""
        model, solver = self.case.model, self.case.model.solver
        method, resumes = "maximize" if self.is_maximised else "minimize", False
        budget = self.case.choice([WORK, self.case.randint(1, 300_000), self.case.randint(1, 30_000)])
        while True:
            model.call("set_option", "budget.work", min(budget, WORK))
            status = (
                model.call("resume") if resumes else model.call(method, self.case.objective, self.assumptions)
            )
            if solver.has_solution():
                read = {True: solver.is_true, False: solver.value}
                self.offer({it: int(read[it.is_literal](it.ours)) for it in model.variables}, "secateur")
            bound = solver.upper_bound() if self.is_maximised else solver.lower_bound()
            if status is Status.OPTIMAL:
                expect(bound == solver.value(self.case.objective.ours), "the bound is not the optimum")
            if bound is not None or status is Status.INFEASIBLE:
                self.bounds.append((math.inf if bound is None else self.signed(bound), len(model.script)))
            if status is not Status.STOPPED or budget >= WORK:
                return status is not Status.STOPPED
            budget, resumes = 8 * budget, self.case.chance(0.8)

    def ask_peer(self) -> bool:
        """Has CP-SAT look for a solution as good as the best. Returns whether it ends."""
        model, solver = self.case.model, cp_model.CpSolver()
        facts = self.assumptions + ([self.no_worse_than(self.best)] if self.best else [])
        literals = [model.literal(fact) for fact in facts]
        peer = model.peer.clone()
        peer.add_bool_and(literals)
        peer.minimize(self.signed(self.case.objective.theirs))
        settings = solver.parameters
        settings.num_workers, settings.max_deterministic_time, settings.max_time_in_seconds = 1, PEER_WORK, 2
        settings.absolute_gap_limit, settings.linearization_level = 0, 2
        # On models this small, its presolve takes longer than its search.
        settings.cp_model_presolve, settings.cp_model_probing_level, settings.symmetry_level = False, 0, 0
        status = solver.solve(peer)
        expect(status != cp_model.MODEL_INVALID, f"CP-SAT refuses the model: {peer.validate()}")
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.offer({it: solver.value(it.theirs) for it in model.variables}, "CP-SAT")
        expect(status != cp_model.INFEASIBLE or not self.best, "CP-SAT denies a solution that is right")
        return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def check_pruning(self, best: Values) -> None:
        """Full propagation, within the best cost, must leave the best solution."""
        model, solver = self.case.model, self.case.model.solver
        model.call("push")
        model.call("assign", [*self.assumptions, self.no_worse_than(best)])
        expect(model.call("propagate") is not Status.INFEASIBLE, "propagation refutes a solution")
        for it in model.variables:
            if it.is_literal:
                is_kept = solver.state(it.ours) is not (State.FALSE if best[it] else State.TRUE)
            else:
                low, high = solver.bounds(it.ours)
                is_kept = low <= best[it] <= high
            expect(is_kept, f"propagation removes {it.name} = {best[it]}, which a solution has")
        model.call("pop_to", 0)

    def compare(self) -> str:
        ends, peer_ends = self.ask(), self.ask_peer()
        for bound, lines in self.bounds:
            cost = self.cost(self.best)
            expect(bound <= cost, f"the bound after line {lines} is {bound}, but a solution costs {cost}")
        if self.best:
            self.check_pruning(self.best)
        if ends and peer_ends:
            return "optimal for both" if self.best else "infeasible for both"
        return "left open by " + ("CP-SAT" if ends else "secateur" if peer_ends else "both")


def check(case: Mixture, tally: Counter[str]) -> None:
    """Asks two questions of one solver, and between them forbids a part of the first answer."""
    model = case.model
    model.call("set_option", "seed", case.randrange(100))
    # A bound that is wrong goes unseen if a heuristic finds the optimum first.
    model.call("set_option", "search.proposals", int(case.chance(0.6)))
    model.call("set_option", "search.learning", case.choice([0, 1, 1, 2]))
    model.call("set_option", "search.cuts", case.choice([1, 2, 2]))
    model.call("seal")
    for turn in range(2):
        assumptions = [case.fact() for _ in range(case.choice([0, 0, 0, 1, 2]))]
        assumptions += [Fact(switch) for switch in case.switches if case.chance(0.4)]
        question = Question(case, case.is_maximised != (turn > 0 and case.chance(0.15)), assumptions)
        tally[question.compare()] += 1
        chosen = [arc for arc in case.graph.arcs if question.best and question.best[arc]]
        if turn == 0 and chosen:
            model.clause([Fact(arc, False) for arc in case.choices(chosen, k=case.randint(1, 3))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "kinds", nargs="*", default=list(KINDS), metavar="KIND", help=", ".join(sorted({*KINDS}))
    )
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--seed", default="1")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    options = parser.parse_args()
    if not set(options.kinds) <= set(KINDS):
        parser.error(f"a kind is one of {', '.join(sorted({*KINDS}))}")
    tally: Counter[str] = Counter()
    wrong = 0
    for number in range(options.first, options.first + options.cases):
        case = Mixture(f"{options.seed} {number}", options.kinds)
        try:
            check(case, tally)
        except (Wrong, Error) as error:
            wrong += 1
            print(f"# Case {number}, {case.kind} on {case.count} nodes: {error}", flush=True)
            if wrong <= 3:
                print(*case.model.script, sep="\n", flush=True)
        case.model.solver.close()
    answers = ", ".join(f"{count} {answer}" for answer, count in tally.most_common())
    print(f"{wrong} of {options.cases} cases wrong (questions: {answers})")
    sys.exit(wrong > 0)


if __name__ == "__main__":
    main()
