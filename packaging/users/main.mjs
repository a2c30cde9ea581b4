// The cheapest tree on four nodes in which no node has three edges.
import { Solver } from "secateur";

const solver = new Solver();
const graph = solver.graph("undirected", 4, [[0, 1], [0, 2], [0, 3], [1, 2], [2, 3]]);
solver.spanningTree(graph);
solver.degreeLimits(graph, "total", { max: 2 });
const cost = solver.weight(graph, [1, 2, 3, 7, 5]);
solver.seal();
solver.minimize(cost);
console.log(`total ${solver.value(cost)}`);
