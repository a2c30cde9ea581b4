/* Assertions and small models that the harnesses share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "secateur.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#define EQUAL(actual, expected) check_equal((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK(condition) EQUAL(!!(condition), 1)
#define OK(call) EQUAL(call, SECATEUR_OK)

/* Returns from the calling function with the status, unless that is SECATEUR_OK. */
#define TRY(call)                                \
    do {                                         \
        secateur_status tried = (call);          \
        if (tried != SECATEUR_OK) return tried;  \
    } while (0)

static inline void check_equal(int64_t actual, int64_t expected, const char *text, const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %lld, not %lld\n", file, line, text, (long long)actual, (long long)expected);
    exit(1);
}

static inline uint64_t statistic(secateur_solver *solver, const char *key) {
    uint64_t value;
    OK(secateur_statistic(solver, key, &value));
    return value;
}

static inline int64_t value_of(secateur_solver *solver, secateur_integer_id integer) {
    int64_t value;
    OK(secateur_value(solver, integer, &value));
    return value;
}

static inline secateur_literal arc_of(secateur_solver *solver, secateur_graph_id graph, uint32_t arc) {
    secateur_literal literal;
    OK(secateur_arc(solver, graph, arc, &literal));
    return literal;
}

static inline int same_fact(secateur_fact a, secateur_fact b) {
    return a.kind == b.kind && a.subject == b.subject && a.value == b.value;
}

static inline int has_fact(const secateur_fact *facts, size_t count, secateur_fact fact) {
    for (size_t i = 0; i < count; i++)
        if (same_fact(facts[i], fact)) return 1;
    return 0;
}

typedef struct {
    secateur_graph_id graph;
    secateur_integer_id trees, cost;
} forest;

enum { MOST_NODES = 8 };

/*
 * The rooted forests of at most `most_trees` trees on a complete directed graph with loops. The arc from
 * i to j is number i * nodes + j, and costs (i - j)^2. A loop costs 10 + i.
 */
static inline secateur_status add_forest(secateur_solver *solver, uint32_t nodes, int64_t most_trees, forest *model) {
    uint32_t tails[MOST_NODES * MOST_NODES], heads[MOST_NODES * MOST_NODES], arcs = nodes * nodes;
    int64_t costs[MOST_NODES * MOST_NODES];
    for (uint32_t arc = 0; arc < arcs; arc++) {
        int64_t i = tails[arc] = arc / nodes, j = heads[arc] = arc % nodes;
        costs[arc] = i == j ? 10 + i : (i - j) * (i - j);
    }
    TRY(secateur_graph(solver, SECATEUR_DIRECTED, nodes, tails, heads, arcs, &model->graph));
    TRY(secateur_integer(solver, 1, most_trees, &model->trees));
    TRY(secateur_tree(solver, model->graph, model->trees));
    return secateur_weight(solver, model->graph, costs, arcs, &model->cost);
}

/* The counts of solve_sample(). */
static inline size_t size_for_sample(uint32_t nodes) {
    const secateur_key_value counts[] = {
        {"nodes", nodes}, {"arcs", nodes * nodes}, {"integer", 1 + nodes}, {"tree", 1}, {"weight", 1},
        {"degree_limits", 1}, {"degrees", 1}, {"successor", 1}, {"boolean", 1}, {"integer_with_values", 1},
        {"values", 3}, {"linear", 1}, {"terms", 3}, {"clause", 1}, {"facts", 2},
    };
    size_t size;
    OK(secateur_buffer_size(counts, LENGTH(counts), &size));
    return size;
}

/*
 * Builds a tree with limits, a sum, a clause and every kind of variable, and checks its optimum: the path
 * down to node 0. Returns SECATEUR_OK or the first error.
 */
static inline secateur_status solve_sample(secateur_solver *solver, uint32_t nodes) {
    const uint32_t none = 0, two = 2;
    const int64_t values[] = {7, 1, 3}, weights[] = {1, -1}, three = 3;
    secateur_integer_id children[MOST_NODES], terms[2];
    secateur_literal flag;
    forest model;

    TRY(add_forest(solver, nodes, 1, &model));
    TRY(secateur_degree_limits(solver, model.graph, SECATEUR_DEGREE_CHILDREN, &none, 1, &two, 1));
    for (uint32_t node = 0; node < nodes; node++) TRY(secateur_integer(solver, 0, nodes, &children[node]));
    TRY(secateur_degrees(solver, model.graph, SECATEUR_DEGREE_IN, children, nodes));
    TRY(secateur_integer_with_values(solver, values, 3, &terms[0]));
    TRY(secateur_successor(solver, model.graph, 1, &terms[1]));
    TRY(secateur_boolean(solver, &flag));
    /* 3 flag + pick - (the parent of node 1) = 6, and so pick is 3 when that parent is node 0. */
    TRY(secateur_linear(solver, &flag, &three, 1, terms, weights, 2, 6, 6));
    const secateur_fact either[] = {secateur_fact_literal(flag), secateur_fact_at_least(terms[0], 7)};
    TRY(secateur_clause(solver, either, 2));
    TRY(secateur_seal(solver));

    secateur_status status = secateur_minimize(solver, model.cost, NULL, 0);
    if (status < 0) return status;
    EQUAL(status, SECATEUR_OPTIMAL);
    EQUAL(value_of(solver, model.cost), 10 + nodes - 1);
    EQUAL(value_of(solver, terms[0]), 3);
    EQUAL(value_of(solver, children[nodes - 1]), 0);
    return SECATEUR_OK;
}

#endif
