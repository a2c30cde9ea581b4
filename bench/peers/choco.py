"""Choco's integer variables, through pychoco. ChocoPeer.java has its graph variables."""

import contextlib
import math

import pychoco
from pychoco import backend

from peers.instances import Answer, Instance
from peers.modelling import Clock, circuit_arcs, outcome, parent_arcs, real_arcs, successors

# The variant that measured best on each problem.
VARIANTS = {"hampath": "mindom+light", "bintree": "mindom", "path": "wdeg"}


def solve(data: Instance, variant: str | None, clock: Clock) -> Answer:
    if data.problem == "alldiff":
        return filter_alldiff(data, clock)
    return solve_graph(data, variant or VARIANTS[data.problem], clock)


def solve_graph(data: Instance, variant: str, clock: Clock) -> Answer:
    """Successor variables under circuit, subcircuit or tree with cardinalities."""
    n, flags = data.nodes, variant.split("+")
    arcs = parent_arcs(data) if data.problem == "bintree" else circuit_arcs(data)
    heads = successors(n, arcs)
    if not all(heads):
        return Answer("infeasible", failures=0)
    model = pychoco.Model(lcg="lcg" in flags)
    succ = [model.intvar(values) for values in heads]
    if data.problem == "bintree":
        model.tree(succ, model.intvar(1)).post()
        children = model.intvars(n, 0, 2)
        model.global_cardinality(succ[:-1], list(range(n)), children).post()
    elif data.problem == "hampath":
        model.circuit(succ, 0, "LIGHT" if "light" in flags else "RD").post()
    else:
        model.sub_circuit(succ, 0, model.intvar(len(data.mandatory), n)).post()
    if data.minimize:
        steps = []
        for u, values in enumerate(heads):
            steps.append(model.intvar(sorted({arcs[u, v] for v in values})))
            model.table([succ[u], steps[u]], [[v, arcs[u, v]] for v in values]).post()
        total = model.intvar(0, n * max(arcs.values()), bounded_domain=True)
        model.sum(steps, "=", total).post()
        model.set_objective(total, maximize=False)

    solver = model.get_solver()
    if "mindom" in flags:
        solver.set_min_dom_lb_search(*succ)
    elif "wdeg" in flags:
        with contextlib.redirect_stdout(None):  # pychoco 0.4.0 prints every variable.
            solver.set_dom_over_w_deg_search(*succ)
    clock.model_built()
    solver.limit_time(f"{max(1, math.ceil(clock.remaining()))}s")
    answer = Answer("unknown")
    while solver.solve():
        answer.arcs = real_arcs(data, enumerate(x.get_value() for x in succ))
        if not data.minimize:
            break
        answer.objective = total.get_value()
    complete = solver.get_search_state() == "TERMINATED"
    answer.status = outcome(bool(answer.arcs), complete, data.minimize)
    answer.failures = solver.get_fail_count()
    return answer


def filter_alldiff(data: Instance, clock: Clock) -> Answer:
    model = pychoco.Model()
    xs = [model.intvar(a, b, bounded_domain=True) for a, b in data.intervals]
    model.all_different(xs, "BC").post()
    clock.model_built()
    # Solver._propagate() drops the result, so call what it wraps.
    solver = model.get_solver()
    if not backend.propagate(solver._handle):
        return Answer("infeasible", failures=1)
    return Answer("feasible", failures=0, bounds=[(x.get_lb(), x.get_ub()) for x in xs])
