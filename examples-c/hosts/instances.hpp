// Seeded instances for the checks of the hosts.
#pragma once

#include <cmath>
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

    // The numbers below `count`, shuffled.
    std::vector<uint32_t> order(size_t count) {
        std::vector<uint32_t> order;
        while (order.size() < count) {
            order.push_back(static_cast<uint32_t>(order.size()));
            std::swap(order.back(), order[below(order.size())]);
        }
        return order;
    }

    // The rounded distances between random points of a square, row by row.
    std::vector<int> distances(uint32_t points) {
        std::vector<double> x, y;
        while (x.size() < points) x.push_back(below(1000)), y.push_back(below(1000));
        std::vector<int> all;
        for (uint32_t a = 0; a < points; a++)
            for (uint32_t b = 0; b < points; b++)
                all.push_back(static_cast<int>(std::hypot(x[a] - x[b], y[a] - y[b]) + 0.5));
        return all;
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
