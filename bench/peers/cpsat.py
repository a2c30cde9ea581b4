"""CP-SAT, of OR-Tools."""

from ortools.sat.python import cp_model

from peers.instances import Answer, Instance
from peers.modelling import Clock, circuit_arcs, outcome, parent_arcs, real_arcs, successors


def solve(data: Instance, variant: str | None, clock: Clock) -> Answer:
    """One Boolean an arc, under a circuit constraint or under depth variables."""
    # The LP proves optima but slows a plain search down.
    variant = variant or ("bare+lp+eager" if data.minimize else "bare")
    n, flags = data.nodes, variant.split("+")
    model = cp_model.CpModel()
    arcs = parent_arcs(data) if data.problem == "bintree" else circuit_arcs(data)
    heads, tails = successors(n, arcs), successors(n, ((v, u) for u, v in arcs))
    if not all(heads):
        return Answer("infeasible", failures=0)
    used = {arc: model.new_bool_var("") for arc in arcs}
    if data.problem == "bintree":
        depth = [model.new_int_var(0, n - 1, "") for _ in range(n)]
        for v in range(n):
            model.add_exactly_one(used[v, w] for w in heads[v])
            model.add(sum(used[u, v] for u in tails[v] if u != v) <= 2)
        for u, v in real_arcs(data, arcs):
            model.add(depth[u] > depth[v]).only_enforce_if(used[u, v])
    else:
        model.add_circuit([(u, v, x) for (u, v), x in used.items()])
    if data.minimize:
        literals, costs = list(used.values()), list(arcs.values())
        model.minimize(cp_model.LinearExpr.weighted_sum(literals, costs))

    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.linearization_level = 2 if "lp" in flags else 0
    if "bare" in flags:
        parameters.cp_model_presolve = False
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
    if "eager" in flags:
        parameters.add_lp_constraints_lazily = False
    if "restart" in flags:
        parameters.search_branching = cp_model.PORTFOLIO_WITH_QUICK_RESTART_SEARCH
    if "ls" in flags:
        parameters.use_ls_only = True
    clock.model_built()
    parameters.max_time_in_seconds = clock.remaining()
    code = solver.solve(model)

    found = code in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    complete = code in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    answer = Answer(outcome(found, complete, data.minimize), None, solver.num_conflicts)
    if found:
        values = list(solver.response_proto.solution)
        answer.arcs = real_arcs(data, (a for a, x in used.items() if values[x.index]))
        answer.objective = round(solver.objective_value) if data.minimize else None
    return answer
