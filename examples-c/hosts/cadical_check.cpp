// Compares CaDiCaL with the built-in search: counts on small instances, and verdicts on larger ones.
#include "cadical_adapter.hpp"
#include "instances.hpp"

enum Shape { TREE, SPANNING_TREE, CIRCUIT, SHORT_CIRCUIT, PATH, CONNECTED, ACYCLIC, SHAPES };

// Posts a shape on a random graph, and returns the side clauses. They also speak of `extra` further variables.
static std::vector<std::vector<int>> post(Model &model, uint32_t seed, bool is_large, int extra) {
    Dice dice(seed);
    auto shape = static_cast<Shape>(seed % SHAPES);
    bool is_loose = shape == CONNECTED || shape == ACYCLIC, directed = shape != SPANNING_TREE && dice.below(2);
    uint32_t nodes = is_large ? 9 + dice.below(4) : is_loose ? 4 : 5 + dice.below(2);
    Arcs arcs = dice.multigraph(nodes, is_large ? 3 * nodes : is_loose ? 7 : 2 * nodes + 2);
    if (shape == TREE) arcs.add(0, 0);
    secateur_graph_id graph = model.graph(directed ? SECATEUR_DIRECTED : SECATEUR_UNDIRECTED, arcs);
    const uint32_t none = 0, three = 3, last = nodes - 1;
    switch (shape) {
    case TREE: model(secateur_tree, graph, model.get<secateur_integer_id>(secateur_integer, 1, 2)); break;
    case SPANNING_TREE: model(secateur_spanning_tree, graph); break;
    case CIRCUIT: model(secateur_circuit, graph, SECATEUR_VISIT_ALL); break;
    case SHORT_CIRCUIT: model(secateur_circuit, graph, SECATEUR_VISIT_CHOSEN); break;
    case PATH: model(secateur_path, graph, SECATEUR_VISIT_CHOSEN, &none, 1, &last, 1, nullptr, nullptr); break;
    case CONNECTED: model(secateur_connected, graph); break;
    default: model(secateur_acyclic, graph);
    }
    if (dice.below(2)) model(secateur_degree_limits, graph, SECATEUR_DEGREE_TOTAL, &none, 1, &three, 1);
    if (dice.below(2)) {
        std::vector<int64_t> weights = dice.weights(arcs.size());
        auto total = model.get<secateur_integer_id>(secateur_weight, graph, weights.data(), weights.size());
        secateur_fact limit = secateur_fact_at_most(total, (5 + dice.below(5)) * nodes);
        model(secateur_clause, &limit, 1);
    }
    size_t variables = model.statistic("booleans") + extra;
    return dice.clauses(is_large ? variables / 2 + dice.below(variables) : dice.below(10), variables);
}

// Returns the number of solutions, or for a large instance whether there is one.
static int64_t compare(uint32_t seed, bool is_large) {
    const int extra = static_cast<int>(seed % 3);
    Model alone, hosted;
    CaDiCaL::Solver sat;
    sat.set("quiet", 1);
    // Backtracking out of order is the hardest on an adapter, and is rare by default.
    sat.set("chronoalways", seed % 4 == 0);

    auto clauses = post(hosted, seed, is_large, extra);
    hosted(secateur_seal);
    const int32_t efforts[] = {SECATEUR_EFFORT_ADAPTIVE, SECATEUR_EFFORT_FULL, SECATEUR_EFFORT_CHEAP};
    CadicalAdapter adapter(sat, hosted, efforts[seed / 3 % 3]);
    const int variables = sat.declare_more_variables(extra);
    for (const auto &clause : clauses) sat.clause(clause);

    post(alone, seed, is_large, extra);
    for (int i = 0; i < extra; i++) alone.get<secateur_literal>(secateur_boolean);
    for (const auto &clause : clauses) add_clause(alone, clause);
    alone(secateur_seal);

    int64_t found = 0;
    while (!(is_large && found) && sat.solve() == CaDiCaL::SATISFIABLE) {
        std::vector<secateur_fact> solution;
        std::vector<int> another;
        for (int variable = 1; variable <= variables; variable++) {
            solution.push_back(secateur_fact_literal(sat.val(variable)));
            another.push_back(-sat.val(variable));
        }
        expect_equal(SECATEUR_FEASIBLE, alone(secateur_check, solution.data(), solution.size()), "a solution", seed);
        sat.clause(another);
        found++;
    }
    int64_t expected = is_large ? alone(secateur_solve, nullptr, 0) == SECATEUR_FEASIBLE : count_solutions(alone);
    expect_equal(found, expected, is_large ? "a verdict" : "a count", seed);
    return found;
}

// The manual's sample. Of the three tours of four towns, one takes edge 1 without edge 0.
static void sample() {
    const Arcs edges{4, {0, 0, 0, 1, 1, 2}, {1, 2, 3, 2, 3, 3}};

    Model model;
    secateur_graph_id graph = model.graph(SECATEUR_UNDIRECTED, edges);
    model(secateur_circuit, graph, SECATEUR_VISIT_ALL);
    model(secateur_seal);

    CaDiCaL::Solver sat;
    CadicalAdapter adapter(sat, model);
    sat.clause(model.arc(graph, 0), -model.arc(graph, 1));
    sat.solve();
    expect_equal(sat.status(), CaDiCaL::SATISFIABLE, "the sample", 0);
    sat.assume(-model.arc(graph, 0));
    expect_equal(sat.solve(), CaDiCaL::UNSATISFIABLE, "the sample without edge 0", 0);
}

int main(int argc, char **argv) {
    sample();
    const uint32_t seeds = argc > 1 ? static_cast<uint32_t>(std::atoi(argv[1])) : 350;
    long long solutions = 0, feasible = 0;
    for (uint32_t seed = 0; seed < seeds; seed++) solutions += compare(seed, false), feasible += compare(seed, true);
    std::printf("CaDiCaL agrees on %u counts (%lld solutions) and %u verdicts (%lld feasible)\n", seeds, solutions, seeds,
                feasible);
}
