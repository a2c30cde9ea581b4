// Seeded instances for the checks of both hosts.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <random>

#include "model.hpp"

class Dice {
public:
    explicit Dice(uint32_t seed) : engine(seed) {}
    uint32_t below(size_t end) { return static_cast<uint32_t>(engine() % end); }

    // Most have a cycle through all nodes. Loops and parallel arcs occur.
    Arcs multigraph(uint32_t nodes, size_t size) {
        Arcs arcs{nodes, {}, {}};
        if (below(8) > 0)
            for (uint32_t node = 0; node < nodes; node++) arcs.add(node, (node + 1) % nodes);
        while (arcs.size() < size) {
            uint32_t tail = below(nodes);
            arcs.add(tail, below(nodes));
        }
        return arcs;
    }

    std::vector<int64_t> weights(size_t count) {
        std::vector<int64_t> weights(count);
        for (int64_t &weight : weights) weight = static_cast<int64_t>(below(25)) - 4;
        return weights;
    }

    // As in DIMACS.
    int literal(size_t variables) {
        const int variable = 1 + static_cast<int>(below(variables));
        return below(2) ? -variable : variable;
    }

    // Clauses of three literals.
    std::vector<std::vector<int>> clauses(size_t count, size_t variables) {
        std::vector<std::vector<int>> clauses(count, std::vector<int>(3));
        for (auto &clause : clauses)
            for (int &member : clause) member = literal(variables);
        return clauses;
    }

private:
    std::mt19937 engine;
};

inline std::vector<secateur_fact> as_facts(const std::vector<int> &literals) {
    std::vector<secateur_fact> facts;
    for (int literal : literals) facts.push_back(secateur_fact_literal(literal));
    return facts;
}

inline void add_clause(Model &model, const std::vector<int> &literals) {
    const auto facts = as_facts(literals);
    model(secateur_clause, facts.data(), facts.size());
}

inline int64_t count_solutions(Model &model) {
    model(secateur_count, nullptr, 0);
    return static_cast<int64_t>(model.statistic("solutions"));
}

inline void expect_equal(int64_t theirs, int64_t ours, const char *what, uint32_t seed) {
    if (theirs == ours) return;
    std::fprintf(stderr, "%s, seed %u: the host has %lld, and %lld is right\n", what, seed,
                 static_cast<long long>(theirs), static_cast<long long>(ours));
    std::exit(1);
}
