"""The one-call jobs, against all sets of edges of seeded small graphs."""

import json
import random
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from typing import Any

import networkx as nx
import numpy as np
import pytest
import secateur
from secateur import BadArgumentError, BadHandleError, InfeasibleError, OutOfMemoryError, StoppedError
from support import hard_graph

NAMES = [(0, 1), "mill", 7, frozenset({2}), -1.5]
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
TENTHS = [
    int,
    lambda n: n / 10,
    lambda n: np.float32(n / 10),
    lambda n: Decimal(n) / 10,
    lambda n: Fraction(n, 7),
]
Case = tuple[Callable[..., Any], Callable[[Any], bool]]


def edges_of(graph: Any) -> list[Any]:
    return list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges)


def only(graph: Any, edges: Any) -> Any:
    part = type(graph)()
    part.add_edges_from((*edge, graph.edges[edge]) for edge in edges)
    return part


def total(graph: Any, attribute: str = "weight") -> Any:
    return sum(Fraction(str(value)) for *_, value in graph.edges(data=attribute))


def loose(part: Any, nodes: Any = ()) -> Any:
    """The part without direction, with no two arcs merged."""
    result = nx.MultiGraph(list(part.edges()))
    result.add_nodes_from(nodes)
    return result


def follows(part: Any, walk: list[Any]) -> bool:
    """Whether the part's edges are exactly the steps of the walk."""
    key = tuple if part.is_directed() else frozenset
    return Counter(map(key, part.edges())) == Counter(map(key, pairwise(walk)))


def some(rng: random.Random, items: Any, most: int) -> list[Any]:
    return rng.sample(list(items), min(len(items), rng.randint(0, most)))


def spanning_tree(rng: random.Random, graph: Any) -> Case:
    most, own = rng.choice([None, 2, 3]), {node: rng.choice([1, (2, None)]) for node in some(rng, graph, 1)}

    def holds(part: Any) -> bool:
        tree = loose(part, graph)
        fits = all(
            (tree.degree[node] == 1) == (given == 1) and tree.degree[node] for node, given in own.items()
        )
        return nx.is_tree(tree) and fits and all(degree <= (most or 9) for _, degree in tree.degree)

    def run(**options: Any) -> Any:
        result = secateur.spanning_tree(graph, max_degree=most, degrees=own, **options)
        assert list(result) == list(graph)
        return result

    return run, holds


def tree(rng: random.Random, graph: Any) -> Case:
    roots = rng.sample(list(graph), rng.randint(1, len(graph)))
    trees, children = rng.choice([(1, 1), (2, 3), (0, 9)]), rng.choice([1, 2, 9])

    def holds(part: Any, candidates: Any = roots) -> bool:
        loops, bare = [node for node, _ in nx.selfloop_edges(part)], part.copy()
        bare.remove_edges_from(list(nx.selfloop_edges(part, keys=True)))
        bare.add_nodes_from(graph)
        if not nx.is_forest(loose(bare, graph)):
            return False

        def suits(root: Any, nodes: Any) -> bool:
            if [node for node in loops if node in nodes] != [root] * graph.has_edge(root, root):
                return False
            if graph.is_directed():
                return all(bare.out_degree(n) == (n != root) and bare.in_degree(n) <= children for n in nodes)
            return all(bare.degree(node) - (node != root) <= children for node in nodes)

        groups = list(nx.connected_components(loose(bare, graph)))
        rooted = all(any(root in nodes and suits(root, nodes) for root in candidates) for nodes in groups)
        return rooted and trees[0] <= len(groups) <= trees[1]

    def run(**options: Any) -> Any:
        result = secateur.tree(graph, roots, trees=trees, children=(None, children), **options)
        assert list(result) == list(graph) and holds(result, result.graph["roots"])
        assert len(result.graph["roots"]) == nx.number_connected_components(loose(result, graph))
        return result

    return run, holds


def path(rng: random.Random, graph: Any) -> Case:
    all_nodes, via, avoid = rng.random() < 0.4, some(rng, graph, 1), some(rng, graph, rng.randint(0, 1))
    source, target = (None if all_nodes and rng.random() < 0.6 else rng.choice(list(graph)) for _ in "st")
    before = some(rng, list(permutations(graph, 2)), 2)

    def allowed(walk: list[Any]) -> bool:
        ends = source in (None, walk[0]) and target in (None, walk[-1])
        needed = {*via, *(set(graph) - set(avoid) if all_nodes else ())}
        ordered = all(walk.index(a) < walk.index(b) for a, b in before if a in walk and b in walk)
        return ends and ordered and needed <= set(walk) and not set(avoid) & set(walk)

    def holds(part: Any) -> bool:
        if part.number_of_edges() != max(0, len(part) - 1):
            return False
        walks = map(list, permutations(part)) if part.number_of_edges() else ([node] for node in graph)
        return any(allowed(walk) and follows(part, walk) for walk in walks)

    def run(**options: Any) -> Any:
        rules = {"via": via, "avoid": avoid, "all_nodes": all_nodes, "before": before}
        result = secateur.path(graph, source, target, **rules, **options)
        assert allowed(list(result)) and follows(result, list(result))
        return result

    return run, holds


def tour(rng: random.Random, graph: Any) -> Case:
    via, avoid = some(rng, graph, 2) or None, some(rng, graph, 1)

    def holds(part: Any) -> bool:
        if not len(part) or not set(via or set(graph) - set(avoid)) <= set(part) or set(avoid) & set(part):
            return False
        regular = all(degree == 2 for _, degree in part.degree)
        return regular and (nx.is_strongly_connected if part.is_directed() else nx.is_connected)(part)

    def run(**options: Any) -> Any:
        result = secateur.tour(graph, via=via, avoid=avoid, **options)
        assert follows(result, [*result, next(iter(result))])
        return result

    return run, holds


def steiner_tree(rng: random.Random, graph: Any) -> Case:
    terminals, avoid = some(rng, graph, 3) or [*graph][:1], some(rng, graph, 1)

    def holds(part: Any) -> bool:
        return nx.is_tree(whole := loose(part, terminals)) and not set(avoid) & set(whole)

    def run(**options: Any) -> Any:
        result = secateur.steiner_tree(graph, terminals, avoid=avoid, **options)
        assert set(terminals) <= set(result) and nx.is_tree(loose(result, result))
        return result

    return run, holds


def subgraph(rng: random.Random, graph: Any) -> Case:
    counters = {
        "arcs": lambda part: part.number_of_edges(),
        "nodes": len,
        "components": lambda part: nx.number_connected_components(loose(part)),
    }
    if graph.is_directed():
        counters["strong_components"] = nx.number_strongly_connected_components
        counters["sinks"] = lambda part: sum(not degree for _, degree in part.out_degree)
        counters["sources"] = lambda part: sum(not degree for _, degree in part.in_degree)
    asked = {name: rng.randint(1, 3) for name in some(rng, counters, 2)}
    via, avoid = some(rng, graph, 1), some(rng, graph, 1)

    def holds(part: Any) -> bool:
        visits = set(via) <= set(part) and not set(avoid) & set(part)
        return visits and all(counters[name](part) == value for name, value in asked.items())

    return lambda **options: secateur.subgraph(graph, **asked, via=via, avoid=avoid, **options), holds


def random_graph(rng: random.Random) -> Any:
    graph, nodes = rng.choice(KINDS)(title="plan"), rng.sample(NAMES, rng.choice([1, 2, 3, 4, 4, 5]))
    graph.add_nodes_from((node, {"label": repr(node)}) for node in nodes)
    same, kind = rng.random() < 0.2, rng.choice(TENTHS)
    for key in "abcdefgh":
        ends = rng.sample(nodes, 2) if len(nodes) > 1 and rng.random() < 0.9 else [rng.choice(nodes)] * 2
        data = {"risk": rng.randint(0, 3) / 10, "weight": kind(1 if same else rng.randint(-3, 9))}
        graph.add_edges_from([(*ends, key, data) if graph.is_multigraph() else (*ends, data)])
    return graph


@pytest.mark.parametrize("make", [spanning_tree, tree, path, tour, steiner_tree, subgraph])
def test_a_job_finds_the_best_of_all_sets(make: Callable[[random.Random, Any], Case]) -> None:
    solved, pool = 0, ThreadPoolExecutor(2)
    for seed in range(seeds := 120):
        graph = random_graph(rng := random.Random(seed))
        (run, holds), edges, before = make(rng, graph), edges_of(graph), graph.copy()
        require, forbid = (some(rng, edges, rng.randint(0, 1)) for _ in "rf")
        risk, most = rng.choice([0.3, 0.6, 99]), rng.choice([None, None, 12, 1.2])
        options = {"require": require, "forbid": forbid, "limits": {"risk": (None, risk)}, "max_cost": most}
        best, executor = [None, min, max, min, max][seed % 5], None if seed % 3 else pool
        risk, most = Fraction(str(risk)), Fraction(str(most or 99))
        free = [edge for edge in edges if edge not in require + forbid]
        sets = (chosen for size in range(len(free) + 1) for chosen in combinations(free, size))
        parts = (only(graph, [*require, *chosen]) for chosen in sets if not set(require) & set(forbid))
        costs = {total(p) for p in parts if total(p, "risk") <= risk and total(p) <= most and holds(p)}
        try:
            result = run(minimize=best is min, maximize=best is max, executor=executor, **options)
        except InfeasibleError:
            assert not costs, seed
            continue
        solved, cost = solved + 1, total(result)
        assert holds(only(graph, edges_of(result))) and cost in costs, seed
        assert all(result.has_edge(*edge) for edge in require), seed
        assert not any(result.has_edge(*edge) for edge in forbid) and total(result, "risk") <= risk, seed
        answer = [result.graph.get(name) for name in ("status", "cost", "bound")]
        assert answer == (
            ["optimal", *[float(best(costs))] * 2] if best else ["feasible", float(cost), None]
        ), seed
        assert (best is None or cost == best(costs)) and "precision" not in result.graph, seed
        assert type(result) is type(graph) and result.graph["title"] == "plan"
        for own, original in [(result.edges, graph.edges), (result.nodes, graph.nodes)]:
            assert all(own[item] == original[item] and own[item] is not original[item] for item in own)
        assert nx.utils.graphs_equal(graph, before)
    pool.shutdown()
    assert seeds / 6 < solved < seeds


def test_larger_graphs_agree_with_networkx() -> None:
    graph = hard_graph(60)
    assert secateur.spanning_tree(graph).graph["cost"] == total(nx.minimum_spanning_tree(graph))
    view = nx.subgraph_view(graph, filter_node=lambda n: n != 5, filter_edge=lambda a, b: (a + b) % 7 < 2)
    assert secateur.path(view, 0, 59).graph["cost"] == nx.shortest_path_length(view, 0, 59, "weight")


def test_a_network_numbers_as_networkx_lists() -> None:
    for seed in range(40):
        network = secateur.Network(graph := random_graph(random.Random(seed)))
        edges = edges_of(graph)
        assert network.nodes == list(graph) and [network.edge(arc) for arc in range(len(edges))] == edges
        turned = edges if graph.is_directed() else [(b, a, *key) for a, b, *key in edges]
        assert list(map(network.arc, turned)) == list(range(len(edges)))
        assert nx.utils.graphs_equal(network.subgraph(range(len(edges)), range(len(graph))), graph)
    for bad in (lambda: network.subgraph([99]), lambda: network.subgraph([], [99]), lambda: network.edge(99)):
        with pytest.raises(BadHandleError):
            bad()


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda g: secateur.tour(g, timelimit=3)),
        (TypeError, lambda g: secateur.tour(g, via="ab")),
        (TypeError, lambda g: secateur.tour(g, limits={"weight": 3})),
        (BadHandleError, lambda g: secateur.tour(g, avoid=["z"])),
        (BadHandleError, lambda g: secateur.tour(g, require=[("a", "a")])),
        (BadHandleError, lambda g: secateur.tour(g, require=["ab"])),
        (BadHandleError, lambda g: secateur.tour(nx.MultiGraph(g), forbid=[("a", "b")])),
        (BadArgumentError, lambda g: secateur.tour(g, via=[])),
        (BadArgumentError, lambda g: secateur.tour(g, time_limit=float("nan"))),
        (BadArgumentError, lambda g: secateur.tour(g, workers=2)),
        (BadArgumentError, lambda g: secateur.tour(g, options={"sead": 1})),
        (BadArgumentError, lambda g: secateur.path(g, "a")),
        (BadArgumentError, lambda g: secateur.path(g, "a", "b", before=[("c", "c")])),
        (BadArgumentError, lambda g: secateur.tree(g)),
        (BadArgumentError, lambda g: secateur.tree(g, g, trees=(2, 1))),
        (BadArgumentError, lambda g: secateur.spanning_tree(g, max_degree=2.5)),
        (BadArgumentError, lambda g: secateur.spanning_tree(nx.Graph())),
        (BadArgumentError, lambda g: secateur.steiner_tree(g, [])),
        (BadArgumentError, lambda g: secateur.subgraph(g, sinks=1)),
        (BadArgumentError, lambda g: secateur.routes(g, "a", capacity=3)),
        (BadArgumentError, lambda g: secateur.routes(g, "a", demands={"b": -1}, capacity=3)),
        (InfeasibleError, lambda g: secateur.routes(g, "a", forbid=[("a", "b")])),
        (InfeasibleError, lambda g: secateur.spanning_tree(g, max_degree=-1)),
        (InfeasibleError, lambda g: secateur.tour(g, max_cost=-(2**70))),
    ],
)
def test_bad_requests(error: type[Exception], call: Callable[[Any], Any]) -> None:
    with pytest.raises(error):
        call(nx.complete_graph("abc"))


def test_the_ways_to_end_early_differ() -> None:
    graph = hard_graph()
    best = secateur.tour(graph, options={"budget.work": 20_000_000})
    assert best.graph["status"] == "feasible" and best.graph["bound"] < best.graph["cost"] == total(best)
    for limit in ({"options": {"budget.work": 1}}, {"stop": lambda: True}, {"time_limit": 0}):
        with pytest.raises(StoppedError):
            secateur.tour(graph, **limit)
    with pytest.raises(OutOfMemoryError) as caught:
        secateur.tour(graph, memory=100_000)
    assert caught.value.best is None


@pytest.mark.parametrize("split", [False, True])
def test_a_full_reserve_keeps_the_best_so_far(split: bool) -> None:
    with ThreadPoolExecutor(1) as pool, pytest.raises(OutOfMemoryError) as caught:
        secateur.tour(hard_graph(100), options={"reserve.levels": 3}, executor=pool if split else None)
    best = caught.value.best
    assert best.graph["status"] == "feasible" and follows(best, [*best, 0]) and len(best) == 100


@pytest.mark.parametrize("balance", [False, True])
def test_edge_colourings(balance: bool) -> None:
    doubled = nx.MultiGraph([*nx.grid_2d_graph(3, 4).edges] * 2)
    doubled.add_node("alone", size=1)
    for graph, colours in [(doubled, 8), (nx.petersen_graph(), 4), (nx.empty_graph(2), 0), (nx.Graph(), 0)]:
        result = secateur.edge_colouring(graph, balance=balance)
        assert dict(result.nodes) == dict(graph.nodes) and edges_of(result) == edges_of(graph)
        for node in result:
            assert len({colour for *_, colour in result.edges(node, data="colour")}) == graph.degree[node]
        sizes = Counter(colour for *_, colour in result.edges(data="colour"))
        assert sorted(sizes) == list(range(colours)) and result.graph["cost"] == colours
        assert (result.graph["status"] == "optimal") == nx.is_bipartite(graph)
        assert not balance or all(a - b <= 1 for a, b in permutations(sizes.values(), 2))
    with pytest.raises(BadArgumentError, match="loop"):
        secateur.edge_colouring(nx.Graph([(1, 1)]))


@pytest.mark.parametrize("seed", range(12))
def test_a_timetable_has_the_fewest_hours(seed: int) -> None:
    rng = random.Random(seed)
    # A teacher and a class may have the same name.
    lessons = [(rng.choice("abc"), rng.choice(["a", (7, "b")])) for _ in range(5)]
    away = [[(rng.choice(lessons)[side], rng.randrange(4)) for _ in range(2)] for side in (0, 1)]
    rooms = rng.choice([1, 2, 2])

    def holds(hours: Any) -> bool:
        for side in (0, 1):
            taken = {(lesson[side], hour) for lesson, hour in zip(lessons, hours, strict=True)}
            if len(taken) < len(lessons) or taken & set(away[side]):
                return False
        return max(Counter(hours).values()) <= rooms

    fewest = min((max(hours) + 1 for hours in product(range(5), repeat=5) if holds(hours)), default=None)
    try:
        result = secateur.timetable(
            lessons, rooms=rooms, most_hours=5, teachers_away=away[0], classes_away=away[1]
        )
    except InfeasibleError:
        assert fewest is None
    else:
        assert holds(result.hours) and (result.status, result.cost, result.bound) == (
            "optimal",
            fewest,
            fewest,
        )


def test_a_timetable_names_who_is_to_blame() -> None:
    with pytest.raises(InfeasibleError, match=r"'Ada' has more lessons \(2\) than places \(1\)"):
        secateur.timetable([("Bram", "8a"), ("Ada", "7a"), ("Ada", "7b")], most_hours=1)
    with pytest.raises(BadHandleError, match="'Adda'"):
        secateur.timetable([("Ada", "7a")], teachers_away=[("Adda", 0)])
    assert secateur.timetable([]).hours == []


def test_an_edge_of_routes_is_required_or_forbidden_both_ways() -> None:
    matrix = np.array([[0, 1, 5, 5], [1, 0, 1, 5], [5, 1, 0, 1], [5, 5, 1, 0]])
    for graph in (matrix, nx.from_numpy_array(matrix)):
        assert secateur.routes(graph, 0, forbid=[(0, 1)]).graph["cost"] == 16
        assert secateur.routes(graph, 0, forbid=[(0, 1)], directed=True).graph["cost"] == 8
        assert secateur.routes(graph, 0, require=[(0, 1), (2, 1)]).graph["cost"] == 8
        assert secateur.tour(graph, via=[0, 1]).graph["cost"] == (2 if graph is matrix else 7)
        assert secateur.tour(graph, via=[0, 1], forbid=[(1, 0)]).graph["cost"] == 16
        assert secateur.tour(graph, via=[0, 1], directed=True).graph["cost"] == 2


@pytest.mark.parametrize("minimize", [True, False])
def test_networkx_can_save_a_result(minimize: bool) -> None:
    result = secateur.tour(nx.cycle_graph(4), minimize=minimize)
    assert nx.parse_graphml("".join(nx.generate_graphml(result))).graph["cost"] == 4
    assert json.loads(json.dumps(result.graph)) == result.graph


def test_none_is_the_default_of_an_option() -> None:
    graph = nx.cycle_graph(5)
    none: Any = dict.fromkeys(["minimize", "seed", "limits", "require", "forbid", "options", "via", "avoid"])
    assert secateur.path(graph, 0, 3, **none).graph == {"status": "optimal", "cost": 2, "bound": 2}
    wrong: Any = [{"degrees": {1}}, {"weight": len}, {"options": {"spanning.method": "CPD"}}]
    for options, words in zip(wrong, ["degrees must be a dict", "function", "spanning.method"], strict=True):
        with pytest.raises(TypeError, match=words):
            secateur.spanning_tree(graph, **options)


def test_a_job_s_status_equals_the_solver_s() -> None:
    status = secateur.tour(nx.cycle_graph(4)).graph["status"]
    assert type(status) is str and status == secateur.Status.OPTIMAL != secateur.Status.FEASIBLE


def test_children_of_limits_one_node() -> None:
    graph = nx.Graph()
    graph.add_weighted_edges_from([("r", "a", 1), ("r", "b", 1), ("a", "b", 5)])
    costs = [secateur.tree(graph, ["r"], children_of={"r": count}).graph["cost"] for count in (1, 2)]
    assert costs == [6, 2]


def test_maximising_is_minimising_the_negated_weights() -> None:
    """So it has the same bounds, and here the same small budget proves both."""
    graph, budget = hard_graph(40), {"options": {"budget.failures": 200}}
    for *_, data in graph.edges(data=True):
        data["loss"] = -data["weight"]
    for job in (secateur.tour, secateur.spanning_tree, lambda g, **more: secateur.tree(g, [0], **more)):
        dearest, cheapest = job(graph, weight="loss", maximize=True, **budget), job(graph, **budget)
        assert dearest.graph["status"] == "optimal" and dearest.graph["cost"] == -cheapest.graph["cost"]
    stopped = secateur.tour(
        -nx.to_numpy_array(hard_graph()) / 8, maximize=True, options={"budget.work": 20_000_000}
    )
    assert stopped.graph["status"] == "feasible" and 0 > stopped.graph["bound"] > stopped.graph["cost"]


@pytest.mark.parametrize("seed", range(30))
def test_a_capacity_limits_each_branch(seed: int) -> None:
    rng = random.Random(seed)
    weights = [[rng.randint(1, 30) / 10 for _ in range(5)] for _ in range(5)]
    roots, demands = rng.sample(range(5), rng.randint(1, 2)), [rng.randint(0, 4) for _ in range(5)]

    def cost(parents: Any) -> Any:
        loads = [0] * 5
        for start in range(5):
            node = start
            for _ in range(5):
                loads[node] += demands[start] * (parents[node] != node)
                node = parents[node]
            if parents[node] != node or node not in roots:
                return np.inf
        arcs = (Fraction(str(weights[node][parent])) for node, parent in enumerate(parents) if node != parent)
        return sum(arcs) if max(loads) <= 3 + seed % 3 else np.inf

    best = min(map(cost, product(range(5), repeat=5)))
    try:
        result = secateur.tree(weights, roots, demands=np.array(demands) / 10, capacity=(3 + seed % 3) / 10)
    except InfeasibleError as error:
        assert best == np.inf and "capacity" in str(error)
    else:
        parents = [next(iter(result[node]), node) for node in range(5)]
        assert cost(parents) == best and result.graph["cost"] == float(best)
