// Finds a Hamiltonian cycle with CaDiCaL, with or without secateur's circuit constraint.
//
// The exit status is 0 for a cycle, 1 when there is none, 2 for an error and 3 at the time limit.
#include <fstream>
#include <iostream>
#include <sstream>

#include "cadical_puzzle.hpp"

// An undirected graph as a TSPLIB HCP edge list, or in DIMACS form.
static Puzzle read_graph(const char *path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error(std::string("cannot open ") + path);
    Puzzle puzzle{true, {}, {}};
    Arcs &graph = puzzle.graph;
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
        if (a != b) puzzle.join(a - 1, b - 1);
    }
    if (graph.nodes < 3) throw std::runtime_error("the graph needs at least 3 nodes");
    puzzle.at.resize(graph.nodes);
    return puzzle;
}

int main(int argc, char **argv) {
    const std::string method = argc == 4 ? argv[1] : "";
    if ((method != "adapter" && method != "both" && method != "plain") || !(std::atof(argv[3]) > 0)) {
        std::cerr << "usage: hamiltonian METHOD FILE SECONDS\n"
                     "  adapter  the circuit constraint alone\n"
                     "  both     the circuit constraint, and hand-written clauses for the degrees\n"
                     "  plain    those clauses, and after each solve two against each subtour\n";
        return 2;
    }
    try {
        Puzzle puzzle = read_graph(argv[2]);
        const Limit limit{std::atof(argv[3])};
        if (method == "both") puzzle.side = puzzle.degrees();
        const Answer answer = solve(puzzle, method != "plain", limit);
        std::cout << (!answer   ? "time limit"
                      : *answer ? "verified cycle"
                                : "no cycle")
                  << ", " << limit.used() << " s\n";
        return answer ? !*answer : 3;
    } catch (const std::exception &error) {
        std::cerr << "hamiltonian: " << error.what() << '\n';
        return 2;
    }
}
