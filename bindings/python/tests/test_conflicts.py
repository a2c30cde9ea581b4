"""What an `InfeasibleError` says."""

import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secateur
from secateur import InfeasibleError
from secateur._jobs.answers import Clock


def failure(job, *arguments, **options):
    with pytest.raises(InfeasibleError) as caught:
        job(*arguments, **options)
    return caught.value


def merged(items):
    """The options that the items of a conflict make up, when they are typed in."""
    options = {}
    for item in items:
        for name, value in eval(f"dict({item})").items():
            if name in options:
                value = options[name] | value if isinstance(value, dict) else options[name] + value
            options[name] = value
    return options


def requirements(rng, graph, job):
    def node():
        return rng.choice(list(graph)[1:])

    edges = list(graph.edges)
    items = [f"{rng.choice(['require', 'forbid'])}=[{edge}]" for edge in rng.sample(edges, 3)]
    items += [f"max_cost={rng.randint(10, 40) / 10}", f"limits={{'risk': (None, {rng.randint(3, 9)})}}"]
    visits = [f"via=[{node()}]", f"via=[{node()}]", f"avoid=[{node()}]"]
    own = {
        "spanning_tree": ["max_degree=2", f"degrees={{{node()}: (3, None)}}"],
        "tree": ["trees=1", "children=(None, 1)", f"children_of={{{node()}: 2}}", "capacity=2"],
        "path": [*visits, "before=[(1, 2)]", "before=[(2, 3)]", "before=[(3, 1)]"],
        "subgraph": [*visits, "arcs=(2, 3)", "components=2", "nodes=(None, 4)"],
        "routes": [
            "vehicles=2",
            "capacity=2",
            "windows={0: (0.3, 1.9)}",
            f"windows={{{node()}: (0.5, 0.8)}}",
        ],
    }
    return rng.sample(items + own[job], 5)


QUESTIONS = {
    "spanning_tree": {},
    "tree": {"roots": [0, 1], "demands": 1, "capacity": 99},
    "path": {"source": 0, "target": 4},
    "subgraph": {},
    "routes": {"depot": 0, "demands": 1, "capacity": 99},
}


@pytest.mark.parametrize("job", QUESTIONS)
def test_a_conflict_clashes_and_has_nothing_to_spare(job):
    sizes = []
    for seed in range(50):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(5, 8 + 6 * (seed % 2), rng, directed=seed % 2)
        for *_, data in graph.edges(data=True):
            data.update(weight=rng.randint(1, 9) / 10, risk=rng.randint(0, 3))

        def error(items, graph=graph):
            try:
                getattr(secateur, job)(graph, why=True, **QUESTIONS[job] | merged(items))
            except InfeasibleError as error:
                return error
            return None

        if found := error(items := requirements(rng, graph, job)):
            assert found.is_minimal and set(found.conflict) <= set(items) and error(found.conflict), seed
            assert all(item in str(found) for item in found.conflict), seed
            assert not any(error(set(found.conflict) - {item}) for item in found.conflict), seed
            sizes.append(len(found.conflict))
    assert len(sizes) > 5 and max(sizes) > 1


def test_stops_that_clash_are_named_with_the_way_out():
    roads = nx.Graph([("depot", "x"), ("x", "y"), ("y", "depot"), ("x", "farm")])
    error = failure(secateur.tour, roads, via=["depot", "farm", "y"])
    assert error.conflict == ["via=['farm']"] and "revisit=True" in str(error)
    assert pickle.loads(pickle.dumps(error)).conflict == error.conflict
    assert secateur.tour(roads, via=["depot", "farm", "y"], revisit=True).graph["cost"] == 5
    error = failure(secateur.routes, roads, "depot")
    assert error.conflict == [] and "the graph itself" in str(error) and "revisit=True" in str(error)
    error = failure(secateur.path, roads, "depot", "y", all_nodes=True)
    assert error.conflict == ["all_nodes=True"] and "revisit=True" in str(error)
    error = failure(secateur.steiner_tree, roads, ["depot", "y", "farm"], forbid=[("x", "farm")])
    assert len(error.conflict) == 3 and {"terminals=['farm']", "forbid=[('x', 'farm')]"} < set(error.conflict)
    error = failure(secateur.tour, roads, via=["depot", "farm"], avoid=["x"], revisit=True)
    assert "no road leads from 'depot' to 'farm'" in str(error) and "`avoid`" in str(error)
    assert "revisit" not in str(failure(secateur.tour, np.ones((4, 4)), max_cost=3))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"demands": [0, 4, 12.5], "capacity": 9}, "the demand of 2 is 12.5, above capacity=9"),
        ({"demands": [0, 4, 6], "capacity": 9, "vehicles": 1}, "add up to 10, which takes 2 vehicles"),
        ({"windows": {1: (0, 0.5)}}, "no vehicle reaches 1 before 1"),
    ],
)
def test_routes_give_the_figures(options, words):
    assert words in str(failure(secateur.routes, np.ones((3, 3)), 0, **options))


def test_rows_that_were_read_as_one_way_are_pointed_out():
    table = pd.DataFrame({"from": ["b", "b"], "to": ["a", "c"]})
    assert "directed=False" in str(failure(secateur.path, table, "a", "c"))
    assert list(secateur.path(table, "a", "c", directed=False)) == [*"abc"]


def test_the_search_for_a_conflict_can_be_left_out_or_cut_short(monkeypatch):
    graph, options = nx.cycle_graph(4), {"forbid": [(0, 1), (1, 2)]}
    error = failure(secateur.tour, graph, why=False, **options)
    assert error.conflict is None
    turns = []
    monkeypatch.setattr(Clock, "turn_to_why", lambda _: turns.append(1))
    error = failure(secateur.tour, graph, stop=lambda: bool(turns), **options)
    assert error.conflict and (error.is_minimal == (len(error.conflict) == 1))


def test_a_timetable_names_what_clashes():
    lessons = [("Ada", "7a"), ("Bram", "7a"), ("Cleo", "8a")]
    away = [("Ada", 0), ("Cleo", 1), ("Bram", 0)]
    error = failure(secateur.timetable, lessons, most_hours=2, rooms=3, teachers_away=away)
    assert error.conflict == ["most_hours=2", "teachers_away=[('Ada', 0)]", "teachers_away=[('Bram', 0)]"]
    assert error.is_minimal and all(item in str(error) for item in error.conflict)
