/* Spanning trees of four nodes, in a buffer of the size that the query gives. */
#include "check.h"

/* The edges are named by their ends, which count from 1 there. */
enum { E12, E13, E14, E23, E34, E24, EDGES, NODES = 4, METHODS = 4 };
static const uint32_t tails[EDGES] = {0, 0, 0, 1, 2, 1}, heads[EDGES] = {1, 2, 3, 2, 3, 3};
static const int64_t costs[EDGES] = {1, 1, 1, 3, 4, 6};

static void *buffer;
static secateur_solver *solver;
static secateur_graph_id graph;
static secateur_integer_id cost;

/* `most` has the greatest degree of each node, or is NULL. */
static void build(const uint32_t *most, uint64_t method) {
    const secateur_key_value counts[] = {
        {"nodes", NODES}, {"arcs", EDGES}, {"spanning_tree", 1}, {"weight", 1}, {"degree_limits", most != NULL},
    };
    const uint32_t none = 0;
    size_t size;
    OK(secateur_buffer_size(counts, LENGTH(counts), &size));
    CHECK(buffer = realloc(buffer, size));
    OK(secateur_init(buffer, size, &solver));
    OK(secateur_set_option(solver, "spanning.method", method));
    OK(secateur_graph(solver, SECATEUR_UNDIRECTED, NODES, tails, heads, EDGES, &graph));
    OK(secateur_spanning_tree(solver, graph));
    OK(secateur_weight(solver, graph, costs, EDGES, &cost));
    if (most) OK(secateur_degree_limits(solver, graph, SECATEUR_DEGREE_TOTAL, &none, 1, most, NODES));
    OK(secateur_seal(solver));
}

static void has_trees(uint64_t count) {
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(solver, "solutions"), count);
}

/* The only cheapest tree costs `least`, and has the edges that are the bits of `expected`. */
static void has_optimum(int64_t least, unsigned expected) {
    uint32_t edges[EDGES];
    size_t length;
    unsigned bits = 0;
    int64_t bound;
    EQUAL(secateur_minimize(solver, cost, NULL, 0), SECATEUR_OPTIMAL);
    EQUAL(value_of(solver, cost), least);
    OK(secateur_lower_bound(solver, &bound));
    EQUAL(bound, least);
    OK(secateur_chosen_arcs(solver, graph, edges, EDGES, &length));
    for (size_t i = 0; i < length; i++) bits |= 1u << edges[i];
    EQUAL(bits, expected);
}

/* By Cayley, n nodes have n^(n - 2) trees. */
static void the_cheapest_tree_is_the_star(void) {
    build(NULL, 0);
    has_trees(16);
    has_optimum(3, 1 << E12 | 1 << E13 | 1 << E14);
}

/* Within a cost of 5, only 23 can replace an edge of the star, and that edge is 12 or 13. */
static void a_limit_on_the_cost_decides_edges(void) {
    const int32_t expected[EDGES] = {
        [E12] = SECATEUR_STATE_OPEN, [E13] = SECATEUR_STATE_OPEN,  [E14] = SECATEUR_STATE_TRUE,
        [E23] = SECATEUR_STATE_OPEN, [E34] = SECATEUR_STATE_FALSE, [E24] = SECATEUR_STATE_FALSE,
    };
    int64_t min, max;
    build(NULL, 0);
    const secateur_fact limit = secateur_fact_at_most(cost, 5);
    OK(secateur_assign(solver, &limit, 1));
    OK(secateur_propagate(solver, SECATEUR_EFFORT_FULL));
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        int32_t state;
        OK(secateur_state(solver, arc_of(solver, graph, edge), &state));
        EQUAL(state, expected[edge]);
    }
    OK(secateur_bounds(solver, cost, &min, &max));
    CHECK(min == 3 && max == 5);
    has_trees(3);
}

/* The limit rules out the star alone. Two trees cost 5, and both have 14 and 23. */
static void every_method_keeps_a_degree_limit(void) {
    const uint32_t most[NODES] = {2, UINT32_MAX, UINT32_MAX, UINT32_MAX};
    for (uint64_t method = 0; method < METHODS; method++) {
        build(most, method);
        has_trees(15);
        EQUAL(secateur_minimize(solver, cost, NULL, 0), SECATEUR_OPTIMAL);
        EQUAL(value_of(solver, cost), 5);
        const secateur_fact without_13 = secateur_fact_literal(-arc_of(solver, graph, E13));
        OK(secateur_clause(solver, &without_13, 1));
        has_optimum(5, 1 << E12 | 1 << E14 | 1 << E23);
    }
}

int main(void) {
    the_cheapest_tree_is_the_star();
    a_limit_on_the_cost_decides_edges();
    every_method_keeps_a_degree_limit();
    free(buffer);
    return 0;
}
