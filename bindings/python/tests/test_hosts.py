"""What a host takes over: rules, cuts and traced reasons, and a weight that changes."""

import pickle

import pytest
from secateur import BadArgumentError, Direction, Graph, Integer, Row, Solver, Status, Visit, WrongPhaseError


def prism() -> tuple[Solver, Graph, Integer]:
    """Two triangles, and three edges between them."""
    solver = Solver()
    solver.set_option("reserve.separation", 1)
    graph = solver.graph(Direction.UNDIRECTED, 6, [0, 1, 2, 3, 4, 5, 0, 1, 2], [1, 2, 0, 4, 5, 3, 3, 4, 5])
    solver.circuit(graph, Visit.ALL)
    length = solver.weight(graph, range(9))
    solver.seal()
    return solver, graph, length


def test_rules_cuts_and_traces() -> None:
    solver, graph, _ = prism()
    edges = [solver.arc(graph, edge) for edge in range(9)]
    assert solver.rules()[6] == Row([(edges[edge], 1) for edge in (0, 2, 6)], 2, 2)
    assert {~edges[edge] for edge in (0, 2, 6)} in map(set, solver.rule_clauses())
    status, [row] = solver.separate(dict(zip(edges, [0.9] * 6 + [0.2] * 3, strict=True)), most=1)
    assert (status, dict(row.terms), row.min, row.max) == (Status.OK, dict.fromkeys(edges[6:], 1), 2, None)
    for point in ({edges[0]: 2}, {edges[0]: "1"}, {edges[0]: float("nan")}, {edges[0]: 1, ~edges[0]: 0}):
        with pytest.raises(BadArgumentError):
            solver.separate(point)

    assert solver.suggest() in edges
    solver.push()
    solver.assign([~edges[6]])
    solver.propagate()
    assert solver.trace(~edges[1]) == [~edges[6]]
    with pytest.raises(WrongPhaseError):
        solver.rules()
    solver.assign([edges[1]])
    assert solver.suggest() is None


def test_a_pickle_has_the_latest_weights_alone() -> None:
    solver, graph, length = prism()
    sizes = set()
    for weight in range(2, 6):
        solver.set_weight(graph, length, weight)
        assert (solver.minimize(length), solver.value(length)) == (Status.OPTIMAL, 6 * weight)
        sizes.add(len(pickle.dumps(solver)))
    assert len(sizes) == 1
    twin, length = pickle.loads(pickle.dumps((solver, length)))
    twin.seal()
    assert (twin.minimize(length), twin.value(length)) == (Status.OPTIMAL, 30)
