// Finds a Hamiltonian cycle with CaDiCaL, with or without secateur's circuit constraint.
//
// It reads an undirected graph as a TSPLIB HCP edge list or in DIMACS form. The exit status is 0 for a cycle, 1 when
// there is none, 2 for an error and 3 at the time limit.
#include <chrono>
#include <fstream>
#include <iostream>
#include <optional>
#include <sstream>
#include <string>

#include "cadical_adapter.hpp"

using Clock = std::chrono::steady_clock;

struct TimeLimit : CaDiCaL::Terminator {
    Clock::time_point start = Clock::now();
    double seconds = 0;

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - start).count(); }
    bool terminate() override { return elapsed() >= seconds; }
};

static Arcs read_graph(const char *path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error(std::string("cannot open ") + path);
    Arcs graph;
    for (std::string line; std::getline(file, line);) {
        std::string first;
        std::istringstream(line) >> first;
        size_t digit = line.find_first_of("0123456789");
        if (digit == std::string::npos) continue;
        std::istringstream numbers(line.substr(digit));
        if (first == "p" || first.rfind("DIMENSION", 0) == 0) numbers >> graph.nodes;
        if (first != "e" && digit != line.find_first_not_of(" \t")) continue;
        uint32_t a = 0, b = 0;
        numbers >> a >> b;
        if (a - 1 >= graph.nodes || b - 1 >= graph.nodes) throw std::runtime_error("not an edge of the graph: " + line);
        if (a != b) graph.add(a - 1, b - 1);
    }
    if (graph.nodes < 3) throw std::runtime_error("the graph needs at least 3 nodes");
    return graph;
}

// Requires that exactly two of the literals are true. Above 8, a counter in unary keeps the clauses few.
static void exactly_two(CaDiCaL::Solver &sat, const std::vector<int> &literals) {
    if (literals.empty()) sat.add(0);
    for (int left_out : literals) {
        for (int literal : literals)
            if (literal != left_out) sat.add(literal);
        sat.add(0);
    }
    if (literals.size() <= 8) {
        for (size_t a = 0; a < literals.size(); a++)
            for (size_t b = 0; b < a; b++)
                for (size_t c = 0; c < b; c++) sat.clause(-literals[a], -literals[b], -literals[c]);
        return;
    }
    int one = 0, two = 0;  // so many of the literals so far are true
    for (int literal : literals) {
        int next_two = sat.declare_more_variables(2), next_one = next_two - 1;
        sat.clause(-literal, next_one);
        if (one) sat.clause(-one, next_one), sat.clause(-two, next_two);
        if (one) sat.clause(-literal, -one, next_two), sat.clause(-literal, -two);
        one = next_one, two = next_two;
    }
}

class Tour {
public:
    // The variable of edge i is first + i.
    Tour(CaDiCaL::Solver &sat, const Arcs &graph, int first) : sat(sat), graph(graph), first(first), at(graph.nodes) {
        for (size_t edge = 0; edge < graph.size(); edge++)
            for (uint32_t end : {graph.tails[edge], graph.heads[edge]}) at[end].push_back(first + static_cast<int>(edge));
    }

    void add_degrees() {
        for (const auto &edges : at) exactly_two(sat, edges);
    }

    // Checks that each node has two chosen edges, and returns for each cycle the edges that leave it.
    std::vector<std::vector<int>> cuts() {
        std::vector<std::vector<int>> cuts;
        std::vector<size_t> cycle_of(graph.nodes, 0);
        for (uint32_t start = 0; start < graph.nodes; start++) {
            if (cycle_of[start]) continue;
            std::vector<uint32_t> cycle{start};
            cuts.emplace_back();
            cycle_of[start] = cuts.size();
            for (size_t i = 0; i < cycle.size(); i++) {
                int degree = 0;
                for (int edge : at[cycle[i]]) {
                    if (sat.val(edge) < 0) continue;
                    degree++;
                    uint32_t next = across(edge, cycle[i]);
                    if (!cycle_of[next]) cycle_of[next] = cuts.size(), cycle.push_back(next);
                }
                if (degree != 2) throw std::logic_error("the solution has a node whose degree is not 2");
            }
            for (uint32_t node : cycle)
                for (int edge : at[node])
                    if (cycle_of[across(edge, node)] != cuts.size()) cuts.back().push_back(edge);
        }
        return cuts;
    }

private:
    CaDiCaL::Solver &sat;
    const Arcs &graph;
    int first;
    std::vector<std::vector<int>> at;

    uint32_t across(int edge, uint32_t node) const { return graph.tails[edge - first] ^ graph.heads[edge - first] ^ node; }
};

static int run(const std::string &method, const char *path, double seconds) {
    const Arcs graph = read_graph(path);
    TimeLimit limit;
    limit.seconds = seconds;
    Model model;
    CaDiCaL::Solver sat;
    std::optional<CadicalAdapter> adapter;
    sat.set("quiet", 1);
    sat.connect_terminator(&limit);

    int first = 1;
    if (method == "plain" || graph.size() == 0) {
        sat.declare_more_variables(static_cast<int>(graph.size()));
    } else {
        secateur_graph_id id = model.graph(SECATEUR_UNDIRECTED, graph);
        model(secateur_circuit, id, SECATEUR_VISIT_ALL);
        model(secateur_seal);
        first = model.arc(id, 0);
        adapter.emplace(sat, model);
    }
    Tour tour(sat, graph, first);
    if (!adapter || method == "both") tour.add_degrees();

    int answer, solves = 1;
    for (; (answer = sat.solve()) == CaDiCaL::SATISFIABLE; solves++) {
        auto cuts = tour.cuts();
        if (cuts.size() == 1) break;
        if (adapter) throw std::logic_error("the solution has several cycles");
        for (const auto &cut : cuts) sat.clause(cut);
        // CaDiCaL may not look at the limit in a solve that is easy.
        if (limit.terminate()) {
            answer = CaDiCaL::UNKNOWN;
            break;
        }
    }
    const int status = answer == CaDiCaL::SATISFIABLE ? 0 : answer == CaDiCaL::UNSATISFIABLE ? 1 : 3;
    std::cout << (status == 0 ? "verified cycle" : status == 1 ? "no cycle" : "time limit") << ", " << limit.elapsed()
              << " s, " << sat.get_statistic_value("conflicts") << " conflicts, ";
    if (adapter) std::cout << adapter->clauses << " reasons of " << adapter->literals << " literals\n";
    if (!adapter) std::cout << solves << " solves\n";
    return status;
}

int main(int argc, char **argv) {
    const std::string method = argc == 4 ? argv[1] : "";
    if ((method != "adapter" && method != "both" && method != "plain") || !(std::atof(argv[3]) > 0)) {
        std::cerr << "usage: hamiltonian METHOD FILE SECONDS\n"
                     "  adapter  the circuit constraint alone\n"
                     "  both     the circuit constraint, and clauses for the degrees\n"
                     "  plain    clauses for the degrees, and after each solve one against each subtour\n";
        return 2;
    }
    try {
        return run(method, argv[2], std::atof(argv[3]));
    } catch (const std::exception &error) {
        std::cerr << "hamiltonian: " << error.what() << '\n';
        return 2;
    }
}
