/* Connectivity, characteristics, descriptions and the named constraints, against counts known in closed form. */
#include "check.h"

enum { N = 4 };

static secateur_solver *s;
static secateur_graph_id graph;
static secateur_integer_id x[2 * N];

static secateur_integer_id constant(int64_t value) {
    secateur_integer_id integer;
    OK(secateur_integer(s, value, value, &integer));
    return integer;
}

/* Starts a model with so many integers from 0 to `max`. */
static void start(size_t integers, int64_t max) {
    static unsigned char memory[1 << 18];
    OK(secateur_init(memory, sizeof memory, &s));
    for (size_t i = 0; i < integers; i++) OK(secateur_integer(s, 0, max, &x[i]));
}

/* Starts a model with a graph, all of whose nodes are chosen. */
static void start_graph(int32_t direction, uint32_t nodes, const uint32_t *tails, const uint32_t *heads, size_t arcs) {
    start(0, 0);
    OK(secateur_graph(s, direction, nodes, tails, heads, arcs, &graph));
    for (uint32_t node = 0; node < nodes; node++) {
        secateur_fact chosen = secateur_fact_literal(0);
        OK(secateur_node(s, graph, node, &chosen.subject));
        OK(secateur_clause(s, &chosen, 1));
    }
}

/* Makes the last call of a model, counts its solutions and frees it. */
#define SOLUTIONS(call, expected)                            \
    do {                                                     \
        OK(call);                                            \
        OK(secateur_seal(s));                                \
        CHECK(secateur_count(s, NULL, 0) > 0);               \
        EQUAL(statistic(s, "solutions"), expected);          \
        OK(secateur_free(s));                                \
    } while (0)

static const uint32_t tails[] = {0, 0, 1, 1, 2, 2}, heads[] = {1, 2, 0, 2, 0, 1};
static const uint32_t low_ends[] = {0, 0, 0, 1, 1, 2}, high_ends[] = {1, 2, 3, 2, 3, 3};

/* The labelled graphs of each kind on four nodes, and the directed ones on three. */
static void connectivity(void) {
    start_graph(SECATEUR_UNDIRECTED, 4, low_ends, high_ends, 6);
    SOLUTIONS(secateur_connected(s, graph), 38);
    start_graph(SECATEUR_UNDIRECTED, 4, low_ends, high_ends, 6);
    SOLUTIONS(secateur_steiner_tree(s, graph), 16);
    start_graph(SECATEUR_DIRECTED, 3, tails, heads, 6);
    SOLUTIONS(secateur_strongly_connected(s, graph), 18);
    start_graph(SECATEUR_DIRECTED, 3, tails, heads, 6);
    SOLUTIONS(secateur_reachable(s, graph, 2), 32);
    start_graph(SECATEUR_DIRECTED, 3, tails, heads, 6);
    SOLUTIONS(secateur_acyclic(s, graph), 25);
}

static void generators(void) {
    const struct {
        int32_t generator;
        uint32_t arcs, second_tail, second_head;
    } cases[] = {
        {SECATEUR_GENERATOR_CLIQUE, 25, 0, 1},         {SECATEUR_GENERATOR_PAIRS, 10, 0, 2},
        {SECATEUR_GENERATOR_PATH, 4, 1, 2},            {SECATEUR_GENERATOR_PRODUCT, 6, 0, 3},
        {SECATEUR_GENERATOR_PATH_WITH_LOOPS, 9, 0, 1},
    };
    start(0, 0);
    for (size_t i = 0; i < LENGTH(cases); i++) {
        uint32_t arcs, tail, head;
        OK(secateur_generate(s, cases[i].generator, 5, 2, &graph));
        OK(secateur_arc_count(s, graph, &arcs));
        OK(secateur_arc_ends(s, graph, 1, &tail, &head));
        CHECK(arcs == cases[i].arcs && tail == cases[i].second_tail && head == cases[i].second_head);
    }
    OK(secateur_free(s));
}

/* Of the 64 sets of six arcs, 15 have two, and 7 have fewer. */
static void relations(void) {
    const int expected[] = {
        [SECATEUR_RELATION_EQUAL] = 15,    [SECATEUR_RELATION_NOT_EQUAL] = 49, [SECATEUR_RELATION_AT_MOST] = 22,
        [SECATEUR_RELATION_AT_LEAST] = 57, [SECATEUR_RELATION_LESS] = 7,       [SECATEUR_RELATION_GREATER] = 42,
    };
    for (int32_t relation = 0; relation < 6; relation++) {
        start(0, 0);
        OK(secateur_generate(s, SECATEUR_GENERATOR_PAIRS, 4, 0, &graph));
        SOLUTIONS(secateur_characteristic(s, graph, SECATEUR_CHARACTERISTIC_ARCS, relation, constant(2)),
                  expected[relation]);
    }
}

/* The first three of 0..5 rise, which they can in 20 ways, and then the fourth is 4 or 5. */
static void a_description(void) {
    start(N, 5);
    OK(secateur_generate(s, SECATEUR_GENERATOR_PATH, 3, 0, &graph));
    OK(secateur_compare_ends(s, graph, x, 3, SECATEUR_RELATION_LESS));
    const secateur_fact high = secateur_fact_at_least(x[3], 4);
    OK(secateur_condition(s, graph, 1, &high, 1));
    const secateur_integer_id all = constant(3);
    SOLUTIONS(secateur_characteristic(s, graph, SECATEUR_CHARACTERISTIC_NODES, SECATEUR_RELATION_EQUAL, all), 40);
}

static void named_constraints(void) {
    secateur_literal literals[6];

    start(N, 3);
    SOLUTIONS(secateur_nvalue(s, x, N, constant(2)), 6 * 14);
    start(N, 3);
    SOLUTIONS(secateur_not_all_equal(s, x, N), 256 - 4);
    start(N, 3);
    SOLUTIONS(secateur_soft_alldifferent_var(s, x, N, constant(2)), 256 - 4);
    start(N, 3);
    SOLUTIONS(secateur_soft_alldifferent_ctr(s, x, N, constant(2)), 24 + 144 + 36);
    start(N, 3);
    SOLUTIONS(secateur_change(s, x, N, SECATEUR_RELATION_NOT_EQUAL, constant(1)), 3 * 4 * 3);
    start(N, 3);
    SOLUTIONS(secateur_common(s, x, 3, x + 3, 1, constant(2), constant(1)), 4 * 3 * 3);
    start(N, 3);
    SOLUTIONS(secateur_disjoint(s, x, 3, x + 3, 1), 4 * 27);
    start(2 * N, 9);
    SOLUTIONS(secateur_inverse(s, x, x + N, N), 24);
    start(N, 3);
    SOLUTIONS(secateur_element(s, x[0], x + 1, 3, constant(3)), 3 * 16);
    start(N, 9);
    SOLUTIONS(secateur_cycle(s, x, N, constant(2)), 11);

    /* Three members split in 2 ways, and the runs take 2 of the 4 gaps between the others. */
    start(0, 0);
    for (size_t i = 0; i < 6; i++) OK(secateur_boolean(s, &literals[i]));
    SOLUTIONS(secateur_group(s, literals, 6, constant(2), constant(3)), 2 * 6);
    start(0, 0);
    for (size_t i = 0; i < 3; i++) OK(secateur_boolean(s, &literals[i]));
    SOLUTIONS(secateur_cutset(s, literals, 3, tails, heads, 3, constant(1)), 2);
}

/* The chosen arcs 0>1, 0>2, 0>3, 4>5, 5>4, 4>4 and 5>5, and an open one from 6 to itself. */
static void bounds_in_a_workspace_of_the_queried_size(void) {
    enum { NODES = 7, ARCS = 8, T = SECATEUR_STATE_TRUE };
    const uint32_t from[ARCS] = {0, 0, 0, 4, 5, 4, 5, 6}, to[ARCS] = {1, 2, 3, 5, 4, 4, 5, 6};
    const int32_t arcs[ARCS] = {T, T, T, T, T, T, T, SECATEUR_STATE_OPEN};
    const struct {
        const char *key;
        int64_t min, max;
    } cases[] = {
        [SECATEUR_CHARACTERISTIC_ARCS] = {"narc", 7, 8},
        [SECATEUR_CHARACTERISTIC_NODES] = {"nvertex", 6, 7},
        [SECATEUR_CHARACTERISTIC_COMPONENTS] = {"ncc", 2, 3},
        [SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS] = {"nscc", 5, 6},
        [SECATEUR_CHARACTERISTIC_SINKS] = {"nsink", 3, 3},
        [SECATEUR_CHARACTERISTIC_SOURCES] = {"nsource", 1, 1},
    };
    for (int32_t which = 0; which < 6; which++) {
        const secateur_key_value counts[] = {{"nodes", NODES}, {"arcs", ARCS}, {cases[which].key, 1}};
        int32_t nodes[NODES] = {SECATEUR_STATE_OPEN};
        int64_t min = -1, max = -1;
        size_t size;
        OK(secateur_buffer_size(counts, LENGTH(counts), &size));
        char *room = malloc(size + 1);
        CHECK(room);
        OK(secateur_characteristic_bounds(room + 1, size, which, SECATEUR_DIRECTED, nodes, NODES, from, to, arcs,
                                          ARCS, &min, &max));
        nodes[3] = SECATEUR_STATE_FALSE;
        EQUAL(secateur_characteristic_bounds(room, size, which, SECATEUR_DIRECTED, nodes, NODES, from, to, arcs,
                                             ARCS, &min, &max),
              SECATEUR_INFEASIBLE);
        EQUAL(min, cases[which].min);
        EQUAL(max, cases[which].max);
        free(room);
    }
}

int main(void) {
    connectivity();
    generators();
    relations();
    a_description();
    named_constraints();
    bounds_in_a_workspace_of_the_queried_size();
    return 0;
}
