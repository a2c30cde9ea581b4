"""A pickled solver opens whole, with its handles, in every later release.

`stored/version-1.pickle` is `pickle.dumps(models())` as release 0.1.0 wrote it. It never changes,
and neither do the models that it holds.
"""

import pickle
from pathlib import Path
from typing import Any

import pytest
from secateur import (
    BadArgumentError,
    BadHandleError,
    Characteristic,
    Consistency,
    Degree,
    Direction,
    Generator,
    Growth,
    Relation,
    Solver,
    Status,
    Visit,
)
from support import add_complete, count

STORED = Path(__file__).with_name("stored") / "version-1.pickle"


def ring_or_tree() -> tuple[Any, ...]:
    solver = Solver()
    solver.set_option("seed", 3)
    towns = add_complete(solver, 4, Direction.UNDIRECTED)
    length, is_ring = solver.weight(towns, [4, 9, 3, 5, 8, 2]), solver.boolean()
    solver.only_if(is_ring)
    solver.circuit(towns, Visit.ALL)
    solver.only_if(~is_ring)
    solver.spanning_tree(towns)
    solver.only_if(None)
    solver.seal()
    solver.assign([length.at_least(10)])
    return solver, solver.copy(), towns, length, is_ring, length.at_most(13)


def on_graphs() -> Solver:
    s = Solver()
    x = [s.integer(0, 9) for _ in range(14)]
    tree, fleet, line, links = (add_complete(s, 3) for _ in range(4))
    rooted = s.graph(Direction.DIRECTED, 3, [0, 1, 2, 2], [0, 0, 0, 1])
    s.tree(rooted, x[0])
    s.ancestor(rooted, 0, 2)
    s.incomparable(rooted, 1, 2)
    s.subtree_loads(rooted, 1, x[1:4])
    s.degrees(rooted, Degree.IN, x[4:7])
    s.acyclic(tree)
    s.reachable(tree, 1)
    s.degree_limits(tree, Degree.OUT, 0, 1)
    s.characteristic(tree, Characteristic.ARCS, Relation.EQUAL, x[7])
    s.routes(fleet, Visit.ALL, 0, x[8])
    s.clause([s.successor(fleet, 1).at_most(0), s.successor_or_self(fleet, 2).at_least(2)])
    s.path(line, Visit.ALL, [0])
    s.precedences(line, [2], [1])
    s.accumulate(line, Growth.EXACT, 4, x[9:12])
    s.strongly_connected(links)
    s.linear([(x[12], 1), (x[13], 2), (links.arc(0), 1)], 1, 1)
    network, sites = (add_complete(s, 3, Direction.UNDIRECTED) for _ in range(2))
    s.orientation(s.paths(network, [0, 0], [1, 1], 1)[1])
    s.connected(sites)
    s.steiner_tree(sites)
    return s


def on_integers() -> Solver:
    s = Solver()
    x, y = ([s.integer_with_values(range(3)) for _ in range(3)] for _ in range(2))
    n, ones = [s.integer(0, 3) for _ in range(13)], [s.equals(each, 1) for each in x]
    s.alldifferent(x, Consistency.DOMAIN)
    s.inverse(x, y)
    s.not_all_equal(y)
    s.disjoint(x[:1], x[1:])
    s.nvalue(x, n[0])
    s.soft_alldifferent_var(x, n[1])
    s.soft_alldifferent_ctr(y, n[2])
    s.change(x, Relation.LESS, n[3])
    s.common(x[:2], y[:1], n[4], n[5])
    s.element(x[0], y, n[6])
    # In version 1, that made this graph.
    matches = s.generate(Generator.PRODUCT, 4, 1)
    s.compare_ends(matches, [n[6], *y], Relation.EQUAL)
    for node in range(4):
        s.clause([matches.node(node)])
    s.group(ones, n[7], n[8])
    s.cutset(ones, [0, 1], [1, 0], n[9])
    s.cycle(x, n[10])
    s.cardinality(x, [0, 2], n[11:])
    s.compare_ends(s.generate(Generator.PATH, 3), y, Relation.LESS)
    s.condition(s.generate(Generator.PATH, 2), 0, [x[0].at_least(1), ~ones[1]])
    return s


def models() -> tuple[Any, ...]:
    return ring_or_tree(), on_graphs(), on_integers()


@pytest.mark.parametrize("again", [False, True])
def test_the_handles_of_version_1_serve_their_solver_and_its_copy(again: bool) -> None:
    stored = pickle.loads(STORED.read_bytes())[0]
    *solvers, towns, length, is_ring, short = pickle.loads(pickle.dumps(stored)) if again else stored
    assert (towns.number, length.number, short, ~short) == (0, 0, length.at_most(13), length.at_least(14))
    for solver in solvers:
        other = solver.integer(5, 5)
        solver.seal()
        assert (solver.minimize(length, [is_ring]), solver.value(length)) == (Status.OPTIMAL, 14)
        assert (solver.minimize(length), solver.value(length), solver.value(other)) == (Status.OPTIMAL, 10, 5)
        assert solver.chosen_arcs(towns) == [2, 3, 5]
        assert (solver.solve([is_ring, short]), set(solver.core())) == (Status.INFEASIBLE, {is_ring, short})
    with pytest.raises(BadHandleError):
        ring_or_tree()[0].bounds(length)


def test_each_call_of_version_1_comes_back_as_it_is_made_today() -> None:
    (old, *_), *olds = pickle.loads(STORED.read_bytes())
    (new, *_), *news = models()
    assert len({name for solver in (old, *olds) for name, _ in solver._journal.values()}) == 47
    for stored, made in zip((old, *olds), (new.copy(), *news), strict=True):
        assert list(stored._journal.values()) == list(made._journal.values())
        assert stored._options == made._options
        assert count(stored) == count(made) > 0


def test_a_later_version_is_refused() -> None:
    rebuild, (*arguments, version) = Solver().__reduce__()
    with pytest.raises(BadArgumentError, match="later secateur"):
        rebuild(*arguments, version + 1)
