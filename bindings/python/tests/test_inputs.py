"""Data as users hold it: read right, or refused with a remedy."""

import copy
import io
import json
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secateur
from scipy import sparse
from secateur import BadArgumentError, BadHandleError, InfeasibleError, TooLargeError

LEGS = [[0, 1.1, 7.25, 0.3], [11.5, 0, 0.2, 8.25], [0.1, 4.75, 0, 3.5], [9.25, 0.7, 3.25, 0]]
NAMED = pd.DataFrame(LEGS, index=[*"abcd"], columns=[*"abcd"])
POINTS = pd.DataFrame({"name": [*"ABCDE"], "x": [0, 40, 0, 40, 20], "y": [0, 30, 30, 0, 45]})


def csv(text, **options):
    return pd.read_csv(io.StringIO(text.replace(" ", "\n")), **options)


def streets(**columns):
    """From 1 to 3 by way of 2, or directly."""
    return pd.DataFrame({"from": [1, 2, 1], "to": [2, 3, 3]} | columns)


def as_graph(table):
    rows = table.to_dict("records")
    return nx.MultiDiGraph((row.pop("from"), row.pop("to"), row) for row in rows)


def cost(result):
    """Each result must also be fit to save."""
    nx.write_graphml(result, io.BytesIO())
    assert json.loads(json.dumps(result.graph))["cost"] == result.graph["cost"]
    return result.graph["cost"]


# Matrices


@pytest.mark.parametrize(
    "matrix",
    [
        LEGS,
        tuple(map(tuple, LEGS)),
        [np.array(row, np.float32) for row in LEGS],
        [[Decimal(str(cell)) if cell else None for cell in row] for row in LEGS],
        [[Fraction(str(cell)) for cell in row] for row in LEGS],
        np.array(LEGS, ">f4"),
        np.ma.masked_greater(np.array(LEGS), 9),
        np.where(np.array(LEGS) > 9, np.inf, LEGS),
        pd.DataFrame(LEGS),
        pd.DataFrame(LEGS).astype("Float32").mask(np.array(LEGS) > 9),
        pd.DataFrame(LEGS).astype(str).replace("0.0", "-"),
        pd.DataFrame(LEGS).astype("category"),
        *(
            kind(np.array(LEGS))
            for kind in (sparse.csr_array, sparse.coo_matrix, sparse.dok_array, sparse.dia_array)
        ),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_a_matrix_of_any_type(matrix):
    result = secateur.tour(matrix)
    assert list(result) == [0, 3, 1, 2] and result.edges[0, 3] == {"weight": 0.3}
    assert cost(result) == 1.3 and "precision" not in result.graph


@pytest.mark.parametrize(
    "frame",
    [
        NAMED,
        NAMED[[*"dbac"]],
        NAMED.reset_index(),
        NAMED.reset_index(drop=True),
        NAMED.set_axis(range(4), axis=1),
        NAMED.stack().rename_axis(["from", "to"]).to_frame("km").query("km > 0"),
    ],
)
def test_a_frame_keeps_its_names(frame):
    result = secateur.tour(frame)
    assert list(result) == [*"adbc"] and cost(result) == 1.3


def test_numbers_as_names_on_both_sides():
    frame = csv(",10,30,20 10,0,1,5 20,1,5,0 30,5,0,1", index_col=0)
    assert list(secateur.tour(frame)) == [10, 30, 20]


def test_a_sparse_array_has_its_stored_entries():
    cells = sparse.coo_array(([0.0, 1, 2, 9], ([0, 1, 1, 0], [1, 2, 2, 2])), shape=(10**5, 10**5))
    result = secateur.path(cells, 0, 2)
    assert list(result) == [0, 1, 2] and cost(result) == 3 and cells.nnz == 4
    blocks = sparse.bsr_array(
        np.array([[0, 4, 0, 0], [0, 0, 4, 0], [0, 0, 0, 4], [0, 9, 0, 0]]), blocksize=(2, 2)
    )
    assert cost(secateur.path(blocks, 0, 3)) == 12


@pytest.mark.parametrize("kind", [list, np.array, pd.DataFrame, sparse.csr_array])
def test_a_symmetric_matrix_allows_two_stops(kind):
    assert cost(secateur.tour(kind([[0, 5], [5, 0]]))) == 10
    matrix = kind([[0, 1, 5], [1, 0, 5], [5, 5, 0]])
    assert type(secateur.tour(matrix)) is nx.Graph
    assert [cost(secateur.tour(matrix, **more)) for more in ({"via": [0]}, {"avoid": [1]})] == [2, 10]


@pytest.mark.parametrize(
    "kind", [list, pd.DataFrame, lambda rows: sparse.csr_array(pd.DataFrame(rows).fillna(0).astype(int))]
)
def test_half_a_matrix_needs_its_direction(kind):
    half = kind([[0, None, None], [1, 0, None], [9, 2, 0]])
    with pytest.raises(BadArgumentError, match=r"directed=False.*directed=True"):
        secateur.tour(half)
    assert cost(secateur.tour(half, directed=False)) == 12
    assert cost(secateur.tour(np.tril([[0, 1, 9], [1, 0, 2], [9, 2, 0]]), directed=False)) == 12
    with pytest.raises(InfeasibleError):
        secateur.tour(half, directed=True)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (np.zeros((5, 2)), {}, "square"),
        ([[0, 1], [1]], {}, "row 1"),
        ([(0, 1, 5), (1, 2, 3), (0, 2, 9)], {}, "edges or points"),
        (pd.DataFrame([(0, 1, 5), (1, 2, 3), (0, 2, 9)]), {}, "edges or points"),
        (np.array([[0, np.nan], [1, 0]]), {}, r"edge \(0, 1\).*math.inf"),
        (np.array([[0, -np.inf], [1, 0]]), {}, r"edge \(0, 1\).*finite"),
        (NAMED.astype(object).replace(0.2, "#N/A"), {}, r"\('b', 'c'\).*#N/A"),
        (NAMED.set_axis([*"abce"]), {}, "same names"),
        (NAMED.rename(index={"d": "Total"}, columns={"d": "Total"}), {}, "total"),
        (LEGS, {"directed": False}, "another weight on the way back"),
        (nx.DiGraph([(1, 2)]), {"directed": False}, "to_undirected"),
        (csv("from,to,km a,b,2 b,c,3 c,a,4 Total,-,9"), {}, "Total"),
        (csv("from,to,km a,b,2 b,,3"), {}, "name of a node is missing"),
        (csv("from,source,to a,b,c"), {}, "'from', 'source'"),
        (csv("source,target,cost,reverse_cost 1,2,-1,4"), {}, "reverse_cost"),
        (csv("from,to,oneway 1,2,yes 2,1,-1"), {}, "'-1'"),
        (csv("from,to,Type 1,2,Directed"), {"directed": False}, "contradicts"),
        (csv("name,lat,lon a,120,40 b,10,10"), {}, "'lat' of 'a'.*swapped"),
        (csv("name,x,y a,1,2 b,,3"), {}, "'x' of 'b' is missing"),
        (csv("name,x,y a,1,2 a,2,3"), {}, "several rows are named 'a'"),
        (csv("x,y,start,end 1,2,3,4"), {}, "list of edges.*table of points"),
        (csv("u,v,from,to 1,2,2,1"), {}, "keep one pair"),
        (np.triu(LEGS).tolist(), {}, "one half"),
        (np.triu(LEGS), {}, "one half"),
        (csv("x,y,lat,lon 1,2,3,4"), {}, "drop one pair"),
        (POINTS.assign(due=9), {}, "'due'.*`routes`"),
        (pd.DataFrame({"x": range(10_001), "y": 0}), {"via": [0, 1]}, "limit of 10,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_input_is_refused(source, options, words):
    with pytest.raises(BadArgumentError, match=words):
        secateur.tour(source, **options)


@pytest.mark.parametrize("source", [np.eye(3, dtype=bool), {"a": ["b"]}, "roads.csv", None])
def test_other_types_are_refused(source):
    with pytest.raises(TypeError):
        secateur.tour(source)


# Lists of edges


@pytest.mark.parametrize(
    "ends", ["from,to", "Source,Target", "u,v", "FromNodeId,ToNodeId", "start_node,end_node"]
)
def test_a_list_of_edges(ends):
    table = csv(f"{ends},id,km,road a,b,7,2.5,A1 b,c,8,3.25, a,c,9,70.1,B2")
    for frame in (
        table,
        table.convert_dtypes(),
        table.astype("category"),
        table.astype(str),
        table.iloc[:, ::-1],
    ):
        result = secateur.path(frame, "a", "c")
        assert list(result) == [*"abc"] and cost(result) == 5.75 and result.graph["weight_column"] == "km"
    assert secateur.path(table, "a", "c").edges["b", "c"] == {"id": 8, "km": 3.25}


def test_parallel_rows_get_keys():
    table = csv("u,v,length 1,2,5 1,2,3 2,1,4")
    assert list(secateur.path(table, 1, 2).edges) == [(1, 2, 1)]
    assert cost(secateur.path(table, 1, 2, forbid=[(1, 2, 1)], directed=False)) == 4
    keyed = table.assign(key=[0, 7, 0]).set_index(["u", "v", "key"])
    assert list(secateur.path(keyed, 1, 2).edges) == [(1, 2, 7)]


def test_a_column_that_states_the_direction_is_obeyed():
    table = csv("Source,Target,Type,Weight b,a,Undirected,2 b,c,Undirected,3 a,c,Undirected,70")
    assert type(result := secateur.path(table, "a", "c")) is nx.Graph and cost(result) == 5
    mixed = table.drop(columns="Type").assign(oneway=[False, True, False])
    assert [cost(secateur.path(mixed, *ends)) for ends in ("ac", "ca")] == [5, 70]
    assert cost(secateur.path(mixed, "a", "c", forbid=[("b", "a")])) == 70
    assert cost(secateur.path(table.assign(Type="street"), "a", "c")) == 70


def test_two_way_streets_that_are_listed_both_ways_keep_their_own_weights():
    table = csv("u,v,key,oneway,seconds 1,2,0,False,9 2,1,0,False,4 2,3,0,True,1").set_index(
        ["u", "v", "key"]
    )
    result = secateur.path(table, 1, 3)
    assert list(result.edges) == [(1, 2, 0), (2, 3, 0)] and cost(result) == 10


def test_names_that_look_alike():
    table = pd.DataFrame({"from": ["a", "Cafe\u0301", "a"], "to": ["Café", "c", "c"], "km": [2, 3, 70]})
    assert cost(secateur.path(table, "a", "c", via=["Cafe\u0301"])) == 5
    assert list(secateur.path(streets(km=[2, 3, 70]).astype({"to": float}), 1, 3)) == [1, 2, 3]
    for first, second in [("Ada", "ADA"), ("Ada", "Ada "), (2, "2"), ("2", "2.0")]:
        table = pd.DataFrame({"from": ["a", second, "a"], "to": [first, "c", "c"], "km": [2, 3, 70]})
        lessons = pd.DataFrame({"Class": ["7a", "7b"], "Teacher": [first, second]})
        with pytest.raises(BadArgumentError, match='names="same"'):
            secateur.path(table, "a", "c")
        with pytest.raises(BadArgumentError, match='names="same"'):
            secateur.timetable(lessons)
        assert [cost(secateur.path(table, "a", "c", names=word)) for word in ("same", "distinct")] == [5, 70]
        assert [secateur.timetable(lessons, names=word).cost for word in ("same", "distinct")] == [2, 1]
    with pytest.raises(BadHandleError, match=r"no such node: '3'; there are 3$"):
        secateur.path(streets(), 1, "3")
    with pytest.raises(BadHandleError, match="mask"):
        secateur.tour(LEGS, via=np.array([True, False, False, True]))


# Points


def test_points_in_a_plane_and_on_the_globe():
    for frame in (POINTS, POINTS.set_index("name"), POINTS.set_axis(["Depot", "XCOORD.", "Y (m)"], axis=1)):
        result = secateur.tour(frame)
        assert cost(result) == 150 and set(result) == set("ABCDE")
    assert secateur.tour(POINTS).nodes["E"] == {"x": 20, "y": 45}
    assert set(secateur.tour(POINTS[["y", "x"]][1:])) == {1, 2, 3, 4}
    assert cost(secateur.tour(csv("x,y,z 0,0,0 2,3,6"))) == 14
    globe = csv("City,Latitude,lng pole,90,0 east,0,179 west,0,-179")
    degree = 6371.0088 * math.pi / 180
    assert cost(secateur.tour(globe)) == pytest.approx(182 * degree, rel=1e-12)
    with pytest.raises(BadArgumentError, match="kilometres: give `pace`"):
        secateur.routes(globe, "east", windows={"west": (0, 300)})
    assert secateur.routes(globe, "east", service=1, pace=1 / degree).graph["times"][0][-1] == pytest.approx(
        184
    )


def test_the_columns_of_points_are_obeyed_or_named():
    table = csv(
        "id,x,y,demand,ready_time,due_date,service_time,prize,floor "
        "7,0,0,,0,30,,,1 8,3,0,2,10,,1,,1 9,3,4,2,,6,1,,2 6,0,40,1,,,,50,3"
    )
    for frame in (table, table.convert_dtypes()):
        result = secateur.routes(frame, 7, capacity=4)
        assert (result.graph["routes"], result.graph["times"]) == ([[7, 9, 8]], [[0, 5, 10, 14]])
        assert (cost(result), result.graph["prizes_missed"], result.graph["ignored_columns"]) == (
            62,
            50,
            ["floor"],
        )
    assert cost(secateur.routes(table, 7, capacity=3)) == 66
    with pytest.raises(BadArgumentError, match="'demand' needs a `capacity`"):
        secateur.routes(table, 7)
    with pytest.raises(BadArgumentError, match="'prize'"):
        secateur.spanning_tree(table[["x", "y", "prize"]])
    assert secateur.tour(table[["x", "y", "demand"]]).graph["ignored_columns"] == ["demand"]


# The choice of weights


@pytest.mark.parametrize("kind", [pd.DataFrame, as_graph])
def test_the_choice_of_weights(kind):
    def answer(columns, **options):
        found = secateur.path(kind(streets(**columns)), 1, 3, **options).graph
        return found["cost"], found.get("weight_column"), found.get("ignored_columns")

    lanes, lengths = [2, 2, 2], [2, 3, 70]
    assert answer({"lanes": lanes, "length_m": lengths}) == (5, "length_m", ["lanes"])
    assert answer({"Cost (EUR)": lengths, "cost_per_km": lanes}) == (5, "Cost (EUR)", ["cost_per_km"])
    assert answer({"weight": lengths, "lanes": lanes}) == (5, None, None if kind is as_graph else ["lanes"])
    assert answer({"osmid": lanes, "gain": lengths, "lit": True}) == (5, "gain", None)
    assert answer({"name": [*"123"], "highway": "primary", "way_id": lanes}) == (1, None, None)
    assert answer({"length": lengths}, weight=None) == answer({}, weight="weight") == (1, None, None)
    refused = [
        ({"lanes": lanes, "minutes": lengths}, {}, "'lanes', 'minutes'.*weight="),
        ({"weight_limit": lanes, "km": lengths}, {}, "'weight_limit', 'km'"),
        ({"cost": lanes, "length": lengths}, {}, "'cost', 'length'"),
        ({"length": lengths}, {"weight": "weight"}, "no edge has 'weight'; they have 'length'"),
        ({"weight": [2, 3, None]}, {}, r"'weight' of the edge \(1, 3.* is missing"),
        ({"toll": pd.array([2, None, 3], "Int64")}, {}, r"'toll' of the edge \(2, 3.* is missing"),
        ({"km": np.nan}, {}, "missing"),
        ({"km": "#N/A"}, {}, "#N/A"),
        ({"toll": ["$2", "$3", "$70"]}, {}, r"\$2"),
        ({"way": ["1,5", "2,25", "4"]}, {}, "1,5"),
        ({"weight": [1, np.inf, 1]}, {}, "finite"),
    ]
    for columns, options, words in refused:
        with pytest.raises(BadArgumentError, match=words):
            answer(columns, **options)
    with pytest.raises(TypeError, match="seconds"):
        answer({"ride": pd.to_timedelta(lengths, "min")})


def test_a_street_network_with_lists_among_its_attributes():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_edge(
        np.int64(10**10),
        5,
        osmid=[1, 2],
        lanes=["2", "3"],
        oneway=False,
        length=np.float64(16.028005848263632),
    )
    graph.add_edge(5, 7, osmid=3, maxspeed="50", oneway=True, length=36.5076254317436, travel_time=2.6)
    result = secateur.path(graph, 10**10, 7)
    assert (
        result.graph["cost"] == 16.028005848263632 + 36.5076254317436 and result.graph["crs"] == "epsg:4326"
    )
    assert result.edges[10**10, 5, 0]["osmid"] == [1, 2] and result.graph["precision"] == 1e-8


# Decimals


def chain(*weights):
    return nx.Graph((node, node + 1, {"weight": weight}) for node, weight in enumerate(weights))


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ((0.1, 0.2), 0.3),
        ((np.float32(0.1), np.float16(0.2), Decimal("0.3"), "0.4", np.uint8(200), True), 202.0),
        ((Fraction(1, 3), Fraction(1, 6), 0.25), 0.75),
        ((2**60 + 1, 2.0), 2**60 + 3),
        ((1e-30, 2e-30, 0), 3e-30),
        ((1.5e-300, 1e-300), 2.5e-300),
    ],
)
def test_a_total_is_exact(weights, total):
    found = secateur.spanning_tree(chain(*weights), max_cost=total).graph
    assert found == {"status": "optimal", "cost": total, "bound": total} and type(found["cost"]) is type(
        total
    )
    with pytest.raises(InfeasibleError):
        secateur.spanning_tree(chain(*weights), max_cost=Fraction(str(total)) - Fraction(1, 10**400))


def test_rounding_is_stated_and_loses_no_solution():
    for seed in range(40):
        rng = random.Random(seed)
        matrix = [[rng.random() * 10 ** (seed % 8) for _ in range(5)] for _ in range(5)]
        totals = [
            sum(matrix[a][b] for a, b in pairwise([0, *order, 0])) for order in permutations(range(1, 5))
        ]
        found = secateur.tour(matrix, max_cost=min(totals)).graph
        assert found["cost"] == found["bound"] == pytest.approx(min(totals), rel=1e-15)
        assert 0 < found["precision"] < 1e-9 * max(totals)
        with pytest.raises(InfeasibleError):
            secateur.tour(matrix, max_cost=min(totals) - 9 * found["precision"])
    thirds = secateur.routes(np.ones((4, 4)), 0, demands=2 / 3, capacity=2)
    assert len(thirds.graph["routes"]) == 1


@pytest.mark.parametrize("weights", [(2**62,), (2**61, 2**61), (1e300, 0.5), (Decimal("1e500"),)])
def test_weights_past_the_limit_are_refused(weights):
    with pytest.raises(TooLargeError, match="larger unit"):
        secateur.spanning_tree(chain(*weights))


def test_rounding_keeps_ties_provable_and_small_weights_beside_a_huge_one():
    lattice = pd.DataFrame([(x / 0.7, y / 0.7) for x in range(7) for y in range(7)], columns=["x", "y"])
    result = secateur.spanning_tree(lattice, max_degree=2, options={"budget.failures": 100})
    assert result.graph["status"] == "optimal"
    assert secateur.spanning_tree(chain(1 / 3, 2 / 3, 1e9)).graph["precision"] == 1e-7


def test_a_huge_number_does_not_round_the_small_ones_off():
    def ways(short, direct, huge):
        graph = nx.empty_graph(2000)
        graph.add_weighted_edges_from([(0, 1, short), (1, 2, short), (0, 2, direct), (2, 3, huge)])
        return graph

    found = secateur.path(ways(1.4, 2.6, 1e15), 0, 2).graph
    assert found == {"status": "optimal", "cost": 2.6, "bound": 2.6}
    (closed := ways(1.4, 2.6, 5e13)).add_weighted_edges_from((3, node, 5e13) for node in range(4, 300))
    assert secateur.path(closed, 0, 2).graph["cost"] == 2.6
    assert secateur.path(ways(4 / 3, 2.662, 1e12), 0, 2, max_cost=2.662).graph["cost"] == 2.662
    with pytest.raises(InfeasibleError):
        secateur.path(ways(4 / 3, 2.662, 1e12), 0, 2, max_cost=2.661)
    with pytest.raises(TooLargeError, match="huge number"):
        secateur.path(ways(1.4, 2.6, 1e18), 0, 2)

    # Most of this matrix stands for "no way".
    matrix = np.full((9, 9), 1e9)
    for node in range(9):
        matrix[node, (node + 1) % 9], matrix[node, (node + 2) % 9] = 1 / 3 + node / 1000, 1 / 3 + 0.0039
    assert list(secateur.tour(matrix)) == [0, 2, 4, 6, 8, 1, 3, 5, 7]


def test_a_model_takes_whole_numbers_or_is_told_the_decimals():
    network = secateur.Network(streets(km=[0.1, 2, 0.256]))
    assert network.weights(decimals=2).tolist() == [10, 200, 26]
    with pytest.raises(BadArgumentError, match=r"\(1, 2\) is 0.1.*decimals"):
        network.weights()


# Values by node


@pytest.mark.parametrize(
    "demands",
    [
        {"B": 2, "C": 2, "E": 1},
        [0, 2, 2, 0, 1],
        np.array([0, 2, 2, 0, 1], np.uint8),
        pd.Series({"E": 1, "C": 2, "B": 2}),
        pd.Series([None, 2, 2, 0, 1], dtype="Int64"),
        pd.Series([0, 2, 2, 0, 1]).sort_values(),
        pd.Series([0, 2, 2, 0, 1], dtype="category"),
        "parcels",
    ],
    ids=lambda demands: type(demands).__name__,
)
def test_values_by_node(demands):
    result = secateur.routes(POINTS.assign(parcels=[0, 2, 2, 0, 1]), "A", demands=demands, capacity=3)
    assert sorted("".join(sorted(trip)) for trip in result.graph["routes"]) == ["ABDE", "AC"]


def test_ranges_and_windows_by_node():
    for degrees in (
        [None, 3, None, None],
        pd.Series({"b": 3}),
        pd.DataFrame({"min": [3], "max": [None]}, ["b"]),
    ):
        assert secateur.spanning_tree(NAMED, degrees=degrees).degree["b"] == 3
    table = pd.DataFrame({"latest": [None, 1], "earliest": [4, None]}, ["c", "d"])
    for windows in (
        {"c": (4, math.inf), "d": [None, 1]},
        table,
        np.array([[0, 99], [0, 99], [4, 99], [0, 1]]),
    ):
        assert secateur.routes(NAMED, "a", windows=windows).graph["times"] == [[0, 0.3, 1, 4, 4.1]]


@pytest.mark.parametrize(
    ("source", "demands", "words"),
    [
        (LEGS, [1, 2, 3], "3 items for 4 nodes"),
        (LEGS, [0, 1, math.nan, 1], "demand of 2 is missing"),
        (LEGS, pd.Series([1, 2], [1, 1]), "twice"),
        (LEGS, {4: 1}, "no such node: 4, in demands"),
        (LEGS, [1, 1, 1, 1], "depot"),
        (nx.cycle_graph([0, 2, 1]), [0, 1, 2], "order"),
        (csv("from,to 0,7 7,5 5,0"), [0, 1, 2], "order"),
        (csv("id,x,y 1,0,0 0,1,1"), pd.Series([0, 1]), "nodes, or rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_doubtful_values_by_node_are_refused(source, demands, words):
    with pytest.raises(BadArgumentError, match=words):
        secateur.routes(source, 0, demands=demands, capacity=9)


# Results


def test_lists_in_a_result_are_saved_as_text():
    graph = nx.star_graph([(0, 1), np.int64(1), "mill"])
    results = {
        "roots": secateur.tree(graph, ["mill"]),
        "routes": secateur.routes(graph, (0, 1), service=1),
        "walk": secateur.tour(graph, revisit=True),
    }
    for key, result in results.items():
        saved = nx.parse_graphml("".join(nx.generate_graphml(result)))
        assert len(json.loads(saved.graph[f"{key}_json"])) == len(result.graph[key]) > 0
        for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
            assert key in twin.graph and twin.graph.get(key) == result.graph[key]
        assert cost(result.copy()) == cost(result)
        assert set(secateur.edge_colouring(nx.Graph(result)).graph) == {"status", "cost", "bound"}
