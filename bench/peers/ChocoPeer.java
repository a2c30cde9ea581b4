// Runs Choco's graph variables on one undirected DIMACS file and prints the same lines as
// __main__.py. The clock starts after the JVM has started and the files have been read.
//
// Usage: ChocoPeer dcmst|tour FILE [--minimize] [--degrees FILE] [--time-limit S] [--variant R+P]
//
// R picks the edge to branch on: cheap, dear, sparse (fewest possible neighbours) or open (fewest
// undecided ones). P is how the cost is searched: bottom_up, dichotomic or descent.

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.*;
import java.util.*;
import java.util.function.IntBinaryOperator;
import org.chocosolver.solver.*;
import org.chocosolver.solver.objective.*;
import org.chocosolver.solver.search.SearchState;
import org.chocosolver.solver.search.limits.FailCounter;
import org.chocosolver.solver.search.strategy.selectors.values.graph.edge.GraphEdgeSelector;
import org.chocosolver.solver.search.strategy.strategy.GraphStrategy;
import org.chocosolver.solver.variables.*;
import org.chocosolver.util.objects.graphs.UndirectedGraph;
import org.chocosolver.util.objects.setDataStructures.SetType;

public final class ChocoPeer implements GraphEdgeSelector<UndirectedGraphVar> {
  record Edge(int u, int v, int cost) {}

  final List<Edge> edges = new ArrayList<>();
  boolean tour, minimize;
  int n, anchor = -1;
  int[] low, high;
  int[][] cost;
  UndirectedGraphVar graph;
  IntVar total;
  IntBinaryOperator score;
  boolean sticky;

  static List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(Path.of(file)).stream().map(s -> s.trim().split("\\s+")).toList();
  }

  void read(String file, String degrees) throws IOException {
    for (String[] row : rows(file)) {
      if (row[0].equals("a")) throw new IOException("directed graphs are not supported");
      if (row[0].equals("p")) n = Integer.parseInt(row[2]);
      if (row[0].equals("e")) {
        int[] x = Arrays.stream(row, 1, 4).mapToInt(Integer::parseInt).toArray();
        edges.add(new Edge(x[0] - 1, x[1] - 1, x[2]));
      }
    }
    Arrays.fill(low = new int[n], tour ? 2 : 1);
    Arrays.fill(high = new int[n], tour ? 2 : 3);
    for (String[] row : degrees == null ? List.<String[]>of() : rows(degrees)) {
      int[] x = Arrays.stream(row).mapToInt(Integer::parseInt).toArray();
      low[x[0] - 1] = x[1];
      high[x[0] - 1] = x[2];
    }
  }

  Model build() {
    Model model = new Model(Settings.prod());
    SetType sets = edges.size() > 10L * n ? SetType.BIPARTITESET : SetType.LINKED_LIST;
    var possible = new UndirectedGraph(model, n, sets, true);
    for (Edge e : edges) if (n == 2 || high[e.u] + high[e.v] > 2) possible.addEdge(e.u, e.v);
    graph = model.graphVar("g", new UndirectedGraph(model, n, SetType.LINKED_LIST, true), possible);
    if (!minimize) {
      model.cycle(graph).post();
      return model;
    }
    int dearest = edges.stream().mapToInt(Edge::cost).max().orElse(0);
    cost = new int[n][n];
    for (int[] row : cost) Arrays.fill(row, dearest); // The relaxation also reads absent edges.
    for (Edge e : edges) cost[e.u][e.v] = cost[e.v][e.u] = e.cost;
    total = model.intVar("total", 0, Math.multiplyExact(n, dearest), true);
    model.setObjective(Model.MINIMIZE, total);
    int afterFirstSolution = 2; // When Lagrangian filtering starts.
    if (tour) {
      model.tsp(graph, total, cost, afterFirstSolution).post();
    } else {
      IntVar[] degrees = new IntVar[n];
      Arrays.setAll(degrees, v -> model.intVar("d" + v, low[v], high[v], true));
      model.degrees(graph, degrees).post();
      model.dcmst(graph, degrees, total, cost, afterFirstSolution).post();
    }
    return model;
  }

  int possible(int v) { return graph.getPotentialNeighborsOf(v).size(); }

  int open(int v) { return possible(v) - graph.getMandatoryNeighborsOf(v).size(); }

  IntBinaryOperator rule(String name) {
    return switch (name) {
      case "cheap" -> (u, v) -> cost[u][v];
      case "dear" -> (u, v) -> -cost[u][v];
      case "sparse" -> (u, v) -> possible(u) + possible(v);
      case "open" -> (u, v) -> open(u) + open(v);
      default -> throw new IllegalArgumentException("unknown rule " + name);
    };
  }

  /** The undecided edge of least score; if sticky, at the last node for as long as it has one. */
  @Override
  public int[] selectEdge(UndirectedGraphVar g) {
    boolean stay = sticky && anchor >= 0 && open(anchor) > 0;
    int[] best = {-1, -1};
    int least = Integer.MAX_VALUE;
    for (int u = stay ? anchor : 0; u < (stay ? anchor + 1 : n); u++) {
      if (open(u) == 0) continue;
      for (int v : g.getPotentialNeighborsOf(u)) {
        int value = score.applyAsInt(u, v);
        if (value < least && !g.getMandatoryNeighborsOf(u).contains(v)) {
          least = value;
          best = new int[] {u, v};
        }
      }
    }
    anchor = best[0];
    return best;
  }

  /** The edges of a solution, as a JSON list. */
  List<List<Integer>> chosen(UndirectedGraph solution) {
    return edges.stream().filter(e -> solution != null && solution.containsEdge(e.u, e.v))
        .map(e -> List.of(e.u, e.v)).toList();
  }

  void solve(String rule, String policy, double limit) throws IOException {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    System.out.println("started");
    long cpuStart = system.getProcessCpuTime(), start = System.nanoTime();
    Solver solver = build().getSolver();
    var search = new GraphStrategy<>(new UndirectedGraphVar[] {graph},
        all -> graph.isInstantiated() ? null : graph, g -> false, null, this, true);
    if (!minimize || policy.equals("descent")) solver.setSearch(search);
    else solver.setSearch(
        new ObjectiveStrategy(total, OptimizationPolicy.valueOf(policy.toUpperCase())), search);
    if (!minimize) solver.setConstantRestart(100, new FailCounter(solver.getModel(), 100), 1000);
    score = rule(minimize ? "cheap" : rule); // A greedy first solution gives the upper bound.
    sticky = !minimize;
    long built = System.nanoTime();
    solver.limitTime(Math.max(1, (long) (limit * 1e3 - (built - start) / 1e6)));

    UndirectedGraph best = null;
    Integer objective = null;
    boolean done = false;
    while (!done && solver.solve()) {
      // Searching upwards from the lower bound, the second solution is optimal.
      done = !minimize || best != null && policy.equals("bottom_up");
      best = new UndirectedGraph(graph.getLB());
      if (minimize) objective = total.getValue();
      score = rule(rule);
      sticky = true;
    }
    long end = System.nanoTime(), cpuEnd = system.getProcessCpuTime();
    System.out.println("stopped");
    long peakKb = rows("/proc/self/status").stream().filter(row -> row[0].equals("VmHWM:"))
        .mapToLong(row -> Long.parseLong(row[1])).sum();
    done |= solver.getSearchState() == SearchState.TERMINATED;
    String status = best == null ? done ? "infeasible" : "unknown"
        : done && minimize ? "optimal" : "feasible";
    System.out.printf(Locale.ROOT,
        "{\"status\": \"%s\", \"objective\": %s, \"seconds\": %.7f, \"solve_seconds\": %.7f, "
            + "\"cpu_seconds\": %.7f, \"failures\": %d, \"peak_kb\": %d, \"arcs\": %s}%n",
        status, objective, (end - start) / 1e9, (end - built) / 1e9, (cpuEnd - cpuStart) / 1e9,
        solver.getFailCount(), peakKb, chosen(best));
  }

  public static void main(String[] arguments) throws IOException {
    var peer = new ChocoPeer();
    var args = new ArrayList<>(List.of(arguments));
    peer.tour = args.indexOf("tour") == 0;
    peer.minimize = args.remove("--minimize") || !peer.tour;
    var options = new HashMap<String, String>();
    for (int i = 2; i + 1 < args.size(); i += 2) options.put(args.get(i), args.get(i + 1));
    if (!peer.tour && args.indexOf("dcmst") != 0 || args.size() != 2 + 2 * options.size()
        || !Set.of("--degrees", "--time-limit", "--variant").containsAll(options.keySet()))
      throw new IllegalArgumentException("see the usage at the top of ChocoPeer.java");
    peer.read(args.get(1), options.get("--degrees"));
    String[] variant = options.getOrDefault("--variant", "open+bottom_up").split("\\+");
    peer.solve(variant[0], variant[variant.length - 1],
        Double.parseDouble(options.getOrDefault("--time-limit", "20")));
  }
}
