"""rustworkx, whose bipartite edge colouring is a timetable."""

import rustworkx

from peers.instances import Answer, Instance
from peers.modelling import Clock


def solve(data: Instance, _variant: str | None, clock: Clock) -> Answer:
    graph = rustworkx.PyGraph(multigraph=True)
    graph.add_nodes_from(range(data.nodes))
    graph.add_edges_from_no_data(data.lessons)
    clock.model_built()
    colour = rustworkx.graph_bipartite_edge_color(graph)
    periods = [colour[lesson] for lesson in range(len(data.lessons))]
    return Answer("optimal", len(set(periods)), periods=periods)
