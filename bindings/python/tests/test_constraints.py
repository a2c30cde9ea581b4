"""Each constraint's arguments reach C in the right places: its solutions are those of its definition."""

import pickle
from collections.abc import Callable
from itertools import combinations, pairwise, product
from typing import Any

import networkx as nx
import pytest
import secateur
from secateur import (
    BadArgumentError,
    Characteristic,
    Consistency,
    Culprit,
    Degree,
    Direction,
    Generator,
    Graph,
    Growth,
    Relation,
    Solver,
    State,
    Status,
    Visit,
)
from support import add_complete, count, solutions

Post = Callable[..., Any]


def is_permutation(values: Any) -> bool:
    return sorted(values) == list(range(len(values)))


def cycles(arcs: Any) -> int:
    return len(list(nx.simple_cycles(nx.DiGraph(list(arcs)))))


def ones(solver: Solver, integers: Any) -> list[Any]:
    return [solver.equals(integer, 1) for integer in integers]


def switched(solver: Solver, x: Any) -> None:
    solver.only_if(solver.equals(x[0], 1))
    solver.alldifferent(x[1:4])
    solver.only_if(None)


def described(solver: Solver, x: Any) -> None:
    graph = solver.generate(Generator.PRODUCT, 4, 1)
    solver.compare_ends(graph, x[:4], Relation.LESS)
    solver.characteristic(graph, Characteristic.ARCS, Relation.AT_MOST, x[4])


def conditioned(solver: Solver, x: Any) -> None:
    graph = solver.generate(Generator.PATH, 3)
    solver.condition(graph, 1, [x[0].at_least(1), x[1].at_most(1)])
    solver.clause([~graph.arc(1), ~x[2].at_most(1)])


ON_INTEGERS: dict[str, tuple[Post, Post]] = {
    "linear": (
        lambda s, x: s.linear([(x[0], 2), (~s.equals(x[1], 1), 3), (x[2], -1)], 1, 4),
        lambda v: 1 <= 2 * v[0] + 3 * (v[1] != 1) - v[2] <= 4,
    ),
    "one side": (lambda s, x: s.linear([(x[0], 1), (x[1], -2)], max=-1), lambda v: v[0] < 2 * v[1]),
    "nvalue": (lambda s, x: s.nvalue(x[:3], x[3]), lambda v: len(set(v[:3])) == v[3]),
    "not_all_equal": (lambda s, x: s.not_all_equal(x[:3]), lambda v: len(set(v[:3])) > 1),
    "soft_var": (lambda s, x: s.soft_alldifferent_var(x[:4], x[4]), lambda v: 4 - len(set(v[:4])) <= v[4]),
    "soft_ctr": (
        lambda s, x: s.soft_alldifferent_ctr(x[:4], x[4]),
        lambda v: sum(a == b for a, b in combinations(v[:4], 2)) <= v[4],
    ),
    "change": (
        lambda s, x: s.change(x[:4], Relation.GREATER, x[4]),
        lambda v: sum(a > b for a, b in pairwise(v[:4])) == v[4],
    ),
    "common": (
        lambda s, x: s.common(x[:3], x[3:4], x[4], x[5]),
        lambda v: v[:3].count(v[3]) == v[4] and (v[3] in v[:3]) == v[5],
    ),
    "disjoint": (lambda s, x: s.disjoint(x[:2], x[2:5]), lambda v: not set(v[:2]) & set(v[2:5])),
    "inverse": (lambda s, x: s.inverse(x[:3], x[3:]), lambda v: all(v[3 + v[i]] == i for i in range(3))),
    "element": (lambda s, x: s.element(x[0], x[1:4], x[4]), lambda v: v[1 + v[0]] == v[4]),
    "group": (
        lambda s, x: s.group(ones(s, x[:4]), x[4], x[5]),
        lambda v: sum(a != 1 == b for a, b in pairwise((0, *v[:4]))) == v[4] and v[:4].count(1) == v[5],
    ),
    "cutset": (
        lambda s, x: s.cutset(ones(s, x[:3]), [0, 1, 1], [1, 0, 2], x[3]),
        lambda v: v[:2] != (1, 1) and 3 - v[:3].count(1) == v[3],
    ),
    "cycle": (
        lambda s, x: s.cycle(x[:3], x[3]),
        lambda v: is_permutation(v[:3]) and cycles(enumerate(v[:3])) == v[3],
    ),
    "alldifferent": (lambda s, x: s.alldifferent(x[:3], Consistency.DOMAIN), lambda v: is_permutation(v[:3])),
    "cardinality": (
        lambda s, x: s.cardinality(x[:4], [2, 0], x[4:]),
        lambda v: (v[:4].count(2), v[:4].count(0)) == v[4:],
    ),
    "only_if": (switched, lambda v: v[0] != 1 or is_permutation(v[1:4])),
    "compare_ends": (described, lambda v: sum(v[0] < other for other in v[1:4]) <= v[4]),
    "condition": (conditioned, lambda v: not (v[0] >= 1 and v[1] <= 1) or v[2] == 2),
}


@pytest.mark.parametrize("name", ON_INTEGERS)
def test_on_integers(name: str) -> None:
    (post, holds), solver = ON_INTEGERS[name], Solver()
    integers = [solver.integer_with_values({2, 0, 1}) for _ in range(6)]
    post(solver, integers)
    expected = set(filter(holds, product(range(3), repeat=6)))
    assert solutions(pickle.loads(pickle.dumps(solver)), integers) == solutions(solver, integers) == expected


ARCS = [(0, 0), (0, 1), (1, 0), (1, 2), (2, 0), (2, 3), (3, 1), (3, 2), (0, 3), (3, 0)]


def forest(solver: Solver, graph: Graph) -> None:
    solver.tree(graph, solver.integer(1, 1))


def is_forest(g: Any) -> bool:
    return g.has_edge(0, 0) and all(g.out_degree(node) == 1 and nx.has_path(g, node, 0) for node in g)


def walk(g: Any, start: int, end: int) -> list[int]:
    """The path that all the arcs form, or nothing."""
    return next((p for p in nx.all_simple_paths(g, start, end) if set(pairwise(p)) == set(g.edges)), [])


def constants(solver: Solver, *ranges: tuple[int, int]) -> list[Any]:
    return [solver.integer(*ends) for ends in ranges]


def everywhere(solver: Solver, graph: Graph) -> None:
    for node in range(4):
        solver.clause([solver.node(graph, node)])


ON_GRAPHS: dict[str, tuple[Post, Post]] = {
    "ancestor": (
        lambda s, g: (forest(s, g), s.ancestor(g, 1, 2)),
        lambda g: is_forest(g) and nx.has_path(g, 2, 1),
    ),
    "incomparable": (
        lambda s, g: (forest(s, g), s.incomparable(g, 1, 2)),
        lambda g: is_forest(g) and not nx.has_path(g, 2, 1) and not nx.has_path(g, 1, 2),
    ),
    "subtree_loads": (
        lambda s, g: (forest(s, g), s.subtree_loads(g, [0, 1, 2, 3], constants(s, (0, 9), *[(0, 4)] * 3))),
        lambda g: is_forest(g) and all(n + sum(nx.ancestors(g, n)) <= 4 for n in (1, 2, 3)),
    ),
    "accumulate": (
        lambda s, g: (forest(s, g), s.accumulate(g, Growth.EXACT, 1, constants(s, (0, 0), *[(0, 2)] * 3))),
        lambda g: is_forest(g) and all(nx.shortest_path_length(g, n, 0) <= 2 for n in g),
    ),
    "precedences": (
        lambda s, g: (s.path(g, Visit.CHOSEN, [0], [2]), s.precedences(g, [1], [3])),
        lambda g: walk(g, 0, 2) not in ([], [0, 3, 1, 2]),
    ),
    "routes": (
        lambda s, g: s.routes(g, Visit.ALL, 0, s.integer(2, 2)),
        lambda g: (
            set(g.edges)
            in [{(0, 1), (1, 0), (0, 3), (3, 2), (2, 0)}, {(0, 1), (1, 2), (2, 0), (0, 3), (3, 0)}]
        ),
    ),
    "connected": (lambda s, g: (everywhere(s, g), s.connected(g)), nx.is_weakly_connected),
    "strongly": (lambda s, g: (everywhere(s, g), s.strongly_connected(g)), nx.is_strongly_connected),
    "reachable": (
        lambda s, g: (everywhere(s, g), s.reachable(g, 2)),
        lambda g: len(nx.descendants(g, 2)) == 3,
    ),
    "acyclic": (lambda s, g: s.acyclic(g), nx.is_directed_acyclic_graph),
    "degree_limits": (
        lambda s, g: (everywhere(s, g), s.degree_limits(g, Degree.IN, [0, 1, 2, 0], 2)),
        lambda g: g.in_degree(0) - g.has_edge(0, 0) <= 2 and g.in_degree(1) >= 1 and g.in_degree(2) == 2,
    ),
    "degrees": (
        lambda s, g: s.degrees(g, Degree.OUT, constants(s, (0, 9), (2, 2), (0, 0), (0, 9))),
        lambda g: (g.out_degree(1), g.out_degree(2)) == (2, 0),
    ),
    "successor": (
        lambda s, g: s.clause([s.successor(g, 3).at_least(1)]),
        lambda g: list(g[3]) in ([1], [2]),
    ),
    "successor_or_self": (
        lambda s, g: s.clause([s.successor_or_self(g, 3).at_least(2)]),
        lambda g: list(g[3]) == [2] or not g.degree(3),
    ),
    "weight": (
        lambda s, g: s.clause([s.weight(g, [a - b for a, b in ARCS]).at_least(4)]),
        lambda g: sum(a - b for a, b in g.edges) >= 4,
    ),
}


@pytest.mark.parametrize("name", ON_GRAPHS)
def test_on_graphs(name: str) -> None:
    (post, holds), original = ON_GRAPHS[name], Solver()
    graph = original.graph(Direction.DIRECTED, 4, *zip(*ARCS, strict=True))
    post(original, graph)
    expected = set()
    for chosen in (c for size in range(len(ARCS) + 1) for c in combinations(range(len(ARCS)), size)):
        (part := nx.empty_graph(4, nx.DiGraph)).add_edges_from(ARCS[arc] for arc in chosen)
        if holds(part):
            expected.add(chosen)
    for solver in (pickle.loads(pickle.dumps(original)), original):
        solver.seal()
        found, status = set(), solver.solve()
        while status is Status.FEASIBLE:
            found.add(tuple(solver.chosen_arcs(graph)))
            status = solver.next_solution()
        assert found == expected != set()


def test_graphs_that_constraints_make() -> None:
    solver = Solver()
    network = add_complete(solver, 3, Direction.UNDIRECTED)
    first, second = solver.paths(network, [0, 0], [1, 1], 1)
    directed = solver.orientation(first)
    assert (directed.node_count, directed.arc_count, solver.arc_ends(directed, 3)) == (3, 6, (1, 0))
    for graph in (network, first, second, directed):
        assert (solver.node_count(graph), solver.arc_count(graph)) == (graph.node_count, graph.arc_count)
        assert all(graph.arc(arc) == solver.arc(graph, arc) for arc in range(graph.arc_count))
        assert all(graph.node(node) == solver.node(graph, node) for node in range(3))
    assert count(solver) == 2
    assert solver.solve([second.arc(0)]) is Status.FEASIBLE
    assert [solver.arc_ends(directed, arc) for arc in solver.chosen_arcs(directed)] == [(0, 2), (2, 1)]


def test_bounds_without_a_solver() -> None:
    assert secateur.alldifferent_bounds([1, 1, 1], [2, 2, 2**63 - 1]) == (
        [(1, 2), (1, 2), (3, 2**63 - 1)],
        None,
    )
    assert secateur.alldifferent_bounds([1, 1, 2], [2, 2, 2]) == (None, (1, 2))
    with pytest.raises(BadArgumentError, match="minimum of: "):
        secateur.alldifferent_bounds([2], [1])
    graph = Direction.DIRECTED, [State.OPEN] * 4, [0, 2], [1, 3]
    bounds = [
        secateur.characteristic_bounds(kind, *graph, [State.TRUE, State.OPEN]) for kind in Characteristic
    ]
    assert bounds == [(1, 2), (2, 4), (1, 2), (2, 4), (1, 2), (1, 2)]
    stranded = Direction.DIRECTED, [State.TRUE], [], [], []
    assert secateur.characteristic_bounds(Characteristic.ARCS, *stranded) is None


def test_a_timetable_uses_up_its_solver() -> None:
    solver = Solver()
    assert solver.timetable([0, 0], [0, 1], teachers_away=[(0, 1)]) in [
        (Status.OPTIMAL, h) for h in ([0, 2], [2, 0])
    ]
    assert solver.lower_bound() == 3
    with pytest.raises(secateur.WrongPhaseError):
        solver.boolean()
    solver = Solver()
    assert solver.timetable([0, 1], [3, 3], most_hours=2, classes_away=[(3, 0)]) == (Status.INFEASIBLE, None)
    assert solver.shortage() == (Culprit.CLASS, None, 3, 2, 1)
