"""The cheapest tree on four nodes in which no node has three edges."""

import networkx as nx
import secateur

graph = nx.Graph()
graph.add_weighted_edges_from([(0, 1, 1), (0, 2, 2), (0, 3, 3), (1, 2, 7), (2, 3, 5)])
print("total", secateur.spanning_tree(graph, max_degree=2).graph["cost"])
