/*
 * Paths, circuits, routes and orders on small complete graphs, whose answers follow by counting. Each model
 * lies in a buffer of the size that secateur_buffer_size() gives for it.
 */
#include "check.h"

static secateur_solver *s;
static void *buffer;
static int32_t direction;

/* The graph under test. */
static secateur_graph_id g;
static uint32_t nodes, arcs, tails[MOST_NODES * MOST_NODES], heads[MOST_NODES * MOST_NODES];

static const uint32_t node[] = {0, 1, 2, 3, 4};
static const int64_t one = 1;

enum { NO_LOOPS, LOOP_AT_0 };

#define DIRECTED (direction == SECATEUR_DIRECTED)

/* Starts a model with a complete graph. The other arguments are the counts of what will be added. */
#define COMPLETE(nodes, loops, ...)                      \
    do {                                                 \
        const secateur_key_value more[] = {__VA_ARGS__}; \
        complete(nodes, loops, more, LENGTH(more));      \
    } while (0)

static void complete(uint32_t order, int loops, const secateur_key_value *more, size_t count) {
    nodes = order;
    arcs = 0;
    for (uint32_t tail = 0; tail < nodes; tail++)
        for (uint32_t head = DIRECTED ? 0 : tail; head < nodes; head++) {
            if (tail == head && !(loops == LOOP_AT_0 && tail == 0)) continue;
            tails[arcs] = tail;
            heads[arcs++] = head;
        }

    secateur_key_value counts[16] = {{"nodes", nodes}, {"arcs", arcs}, {"directed", DIRECTED}};
    size_t size;
    memcpy(counts + 3, more, count * sizeof *more);
    OK(secateur_buffer_size(counts, 3 + count, &size));
    free(buffer);
    buffer = malloc(size);
    OK(secateur_init(buffer, size, &s));
    OK(secateur_graph(s, direction, nodes, tails, heads, arcs, &g));
}

static secateur_integer_id integer(int64_t min, int64_t max) {
    secateur_integer_id made;
    OK(secateur_integer(s, min, max, &made));
    return made;
}

/* An integer from 0 to `max` for each node, but 0 for node 0. */
static void quantities(secateur_integer_id *each, int64_t max) {
    for (uint32_t i = 0; i < nodes; i++) each[i] = integer(0, i == 0 ? 0 : max);
}

static secateur_fact visits(secateur_graph_id graph, uint32_t which) {
    secateur_literal literal;
    OK(secateur_node(s, graph, which, &literal));
    return secateur_fact_literal(literal);
}

static secateur_fact takes(secateur_graph_id graph, uint32_t arc) {
    return secateur_fact_literal(arc_of(s, graph, arc));
}

static secateur_fact never(secateur_fact fact) {
    OK(secateur_fact_negated(fact, &fact));
    return fact;
}

static uint64_t count_with(const secateur_fact *assumptions, size_t length) {
    secateur_status status = secateur_count(s, assumptions, length);
    EQUAL(status, statistic(s, "solutions") ? SECATEUR_FEASIBLE : SECATEUR_INFEASIBLE);
    return statistic(s, "solutions");
}

static uint64_t count_if(secateur_fact assumption) {
    return count_with(&assumption, 1);
}

static uint64_t seal_and_count(void) {
    OK(secateur_seal(s));
    return count_with(NULL, 0);
}

/* Through k of 3 inner nodes there are 1, 3, 6 and 6 paths. */
static void a_path_between_two_nodes(void) {
    secateur_integer_id length, end;
    COMPLETE(5, LOOP_AT_0, {"path", 1}, {"weight", 1});
    OK(secateur_path(s, g, SECATEUR_VISIT_CHOSEN, &node[0], 1, &node[4], 1, NULL, &end));
    OK(secateur_weight(s, g, &one, 1, &length));
    EQUAL(seal_and_count(), 16);
    EQUAL(count_if(never(visits(g, 2))), 5);
    EQUAL(count_if(secateur_fact_at_most(length, 2)), 4);

    const secateur_fact via[] = {visits(g, 1), visits(g, 3)};
    EQUAL(secateur_minimize(s, length, via, 2), SECATEUR_OPTIMAL);
    EQUAL(value_of(s, length), 3);
    EQUAL(value_of(s, end), 4);
}

static void a_path_whose_ends_are_chosen(void) {
    secateur_integer_id start, end;
    secateur_literal ends_at_3;
    COMPLETE(4, NO_LOOPS, {"path", 1}, {"path.ends", 2 + 4});
    OK(secateur_path(s, g, SECATEUR_VISIT_ALL, node, 2, NULL, 0, &start, &end));
    OK(secateur_equals(s, end, 3, &ends_at_3));
    EQUAL(seal_and_count(), 2 * 6);
    EQUAL(count_if(secateur_fact_at_least(start, 1)), 6);
    EQUAL(count_if(secateur_fact_at_most(end, 0)), 2);
    EQUAL(count_if(secateur_fact_literal(ends_at_3)), 4);

    COMPLETE(3, NO_LOOPS, {"path", 1}, {"path.ends", 3 + 3});
    OK(secateur_path(s, g, SECATEUR_VISIT_CHOSEN, NULL, 0, NULL, 0, NULL, NULL));
    EQUAL(seal_and_count(), 3 + 6 + 6);
}

static void circuits(void) {
    COMPLETE(5, LOOP_AT_0, {"circuit", 1});
    OK(secateur_circuit(s, g, SECATEUR_VISIT_ALL));
    EQUAL(seal_and_count(), DIRECTED ? 24 : 12);

    /* No cycle, the loop, and cycles of 2, 3 and 4 nodes. */
    COMPLETE(4, LOOP_AT_0, {"circuit", 1});
    OK(secateur_circuit(s, g, SECATEUR_VISIT_CHOSEN));
    EQUAL(seal_and_count(), 1 + 1 + (DIRECTED ? 6 + 8 + 6 : 4 + 3));
}

static void successors_of_optional_nodes(void) {
    secateur_integer_id next[4];
    secateur_literal skips_2;
    COMPLETE(4, NO_LOOPS, {"circuit", 1}, {"successor", 4});
    OK(secateur_circuit(s, g, SECATEUR_VISIT_CHOSEN));
    for (uint32_t i = 0; i < 4; i++) OK(secateur_successor_or_self(s, g, i, &next[i]));
    OK(secateur_equals(s, next[2], 2, &skips_2));
    CHECK(same_fact(secateur_fact_literal(-skips_2), visits(g, 2)));
    EQUAL(seal_and_count(), 1 + 6 + 8 + 6);
    EQUAL(count_if(secateur_fact_at_most(next[0], 0)), 1 + 3 + 2);
}

/* The Lah numbers count the splits of 4 customers into 1 to 4 lists. Undirected routes need 2 customers. */
static void routes(void) {
    COMPLETE(5, NO_LOOPS, {"routes", 1}, {"integer", 1});
    secateur_integer_id count = integer(0, 9);
    OK(secateur_routes(s, g, SECATEUR_VISIT_ALL, 2, count));
    EQUAL(seal_and_count(), DIRECTED ? 24 + 36 + 12 + 1 : 12 + 3);
    EQUAL(count_if(secateur_fact_at_most(count, 1)), DIRECTED ? 24 : 12);

    COMPLETE(3, LOOP_AT_0, {"routes", 1}, {"integer", 1});
    OK(secateur_routes(s, g, SECATEUR_VISIT_CHOSEN, 0, integer(0, 9)));
    EQUAL(seal_and_count(), DIRECTED ? 1 + 2 + 3 : 1 + 1);
    EQUAL(count_if(never(visits(g, 0))), 0);
}

/* In a triangle each path is direct, or goes round by the third node. */
static void paths_that_share_a_network(void) {
    const uint32_t starts[] = {0, 1}, ends[] = {1, 0}, single = 1, unlimited = UINT32_MAX;
    const uint32_t only_the_first[] = {2, 0, 0, 0, 0, 0};
    secateur_graph_id first;

    COMPLETE(3, NO_LOOPS, {"paths", 1}, {"paths.count", 2});
    OK(secateur_paths(s, g, starts, ends, 2, &single, 1, &first));
    EQUAL(first, g + 1);
    EQUAL(seal_and_count(), DIRECTED ? 4 : 2);

    COMPLETE(3, NO_LOOPS, {"paths", 1}, {"paths.count", 2});
    OK(secateur_paths(s, g, starts, ends, 2, &unlimited, 1, &first));
    EQUAL(seal_and_count(), 4);
    EQUAL(count_if(visits(g, 2)), 3);
    EQUAL(count_if(visits(first + 1, 2)), 2);

    COMPLETE(3, NO_LOOPS, {"paths", 1}, {"paths.count", 2});
    OK(secateur_paths(s, g, starts, ends, 2, only_the_first, arcs, &first));
    EQUAL(seal_and_count(), DIRECTED ? 0 : 1);
}

static void orientations(void) {
    secateur_graph_id directed, again;
    COMPLETE(4, NO_LOOPS, {"circuit", 1}, {"orientation", 2});
    OK(secateur_circuit(s, g, SECATEUR_VISIT_ALL));
    OK(secateur_orientation(s, g, &directed));
    OK(secateur_orientation(s, g, &again));
    EQUAL(directed, DIRECTED ? g : g + 1);
    EQUAL(again, directed);
    EQUAL(seal_and_count(), 6);
    EQUAL(count_if(takes(directed, 0)), 2);

    /* Arc 0 leads from node 0 to node 1, where this path starts. */
    COMPLETE(3, NO_LOOPS, {"path", 1}, {"orientation", 1});
    OK(secateur_path(s, g, SECATEUR_VISIT_ALL, &node[1], 1, &node[2], 1, NULL, NULL));
    OK(secateur_orientation(s, g, &directed));
    EQUAL(seal_and_count(), 1);
    EQUAL(count_if(takes(directed, 0)), 0);
    if (!DIRECTED) EQUAL(count_if(takes(directed, arcs + 0)), 1);
}

static void precedences(void) {
    const uint32_t before[] = {3, 2}, after[] = {2, 1};
    secateur_integer_id start;
    COMPLETE(4, NO_LOOPS, {"path", 1}, {"path.ends", 4 + 4}, {"precedences", 1}, {"precedence_pairs", 2});
    OK(secateur_path(s, g, SECATEUR_VISIT_ALL, NULL, 0, NULL, 0, &start, NULL));
    OK(secateur_precedences(s, g, before, after, 2));
    EQUAL(seal_and_count(), 24 / 6);
    EQUAL(count_if(secateur_fact_at_least(start, 3)), 3);

    /* Of the 16 paths, 8 have both nodes, and half of those are in the wrong order. */
    COMPLETE(5, NO_LOOPS, {"path", 1}, {"precedences", 2}, {"precedence_pairs", 1});
    OK(secateur_path(s, g, SECATEUR_VISIT_CHOSEN, &node[0], 1, &node[4], 1, NULL, NULL));
    OK(secateur_precedences(s, g, NULL, NULL, 0));
    OK(secateur_precedences(s, g, before, after, 1));
    EQUAL(seal_and_count(), 16 - 4);
}

/* Of the 16 trees under node 0, 5 have node 1 above node 2, and 5 the reverse. */
static void lineages(void) {
    COMPLETE(4, LOOP_AT_0, {"tree", 1}, {"integer", 1}, {"ancestor", 1});
    OK(secateur_tree(s, g, integer(1, 1)));
    OK(secateur_ancestor(s, g, 1, 2));
    EQUAL(seal_and_count(), 5);

    COMPLETE(4, LOOP_AT_0, {"tree", 1}, {"integer", 1}, {"ancestor", 1});
    OK(secateur_tree(s, g, integer(1, 1)));
    OK(secateur_ancestor(s, g, 0, 2));
    EQUAL(seal_and_count(), 16);

    COMPLETE(4, LOOP_AT_0, {"tree", 1}, {"integer", 1}, {"incomparable", 1});
    OK(secateur_tree(s, g, integer(1, 1)));
    OK(secateur_incomparable(s, g, 1, 2));
    EQUAL(seal_and_count(), 16 - 5 - 5);
}

static void accumulations(void) {
    secateur_integer_id at[MOST_NODES];
    int64_t amounts[LENGTH(tails)];

    /* Along 0 1 2 3, the distance on a line is 3. Along 0 2 1 3, it is 5. */
    COMPLETE(4, NO_LOOPS, {"path", 1}, {"integer", 4}, {"accumulate", 1});
    for (uint32_t arc = 0; arc < arcs; arc++) amounts[arc] = llabs((int64_t)tails[arc] - heads[arc]);
    quantities(at, 9);
    OK(secateur_path(s, g, SECATEUR_VISIT_ALL, &node[0], 1, &node[3], 1, NULL, NULL));
    OK(secateur_accumulate(s, g, SECATEUR_GROWTH_EXACT, amounts, arcs, at, nodes));
    EQUAL(seal_and_count(), 2);
    const secateur_fact far = secateur_fact_at_least(at[3], 4);
    EQUAL(secateur_solve(s, &far, 1), SECATEUR_FEASIBLE);
    CHECK(value_of(s, at[2]) == 2 && value_of(s, at[1]) == 3 && value_of(s, at[3]) == 5);

    /* With waiting, the two later nodes take any two of the times 1 to 4. */
    COMPLETE(3, NO_LOOPS, {"path", 1}, {"integer", 3}, {"accumulate", 1});
    quantities(at, 4);
    OK(secateur_path(s, g, SECATEUR_VISIT_ALL, &node[0], 1, &node[2], 1, NULL, NULL));
    OK(secateur_accumulate(s, g, SECATEUR_GROWTH_AT_LEAST, &one, 1, at, nodes));
    EQUAL(seal_and_count(), 6);

    /* Two routes of two customers: 3 pairings, and each route runs either way. */
    COMPLETE(5, NO_LOOPS, {"routes", 1}, {"integer", 1 + 5}, {"accumulate", 1});
    quantities(at, 2);
    OK(secateur_routes(s, g, SECATEUR_VISIT_ALL, 0, integer(1, 2)));
    OK(secateur_accumulate(s, g, SECATEUR_GROWTH_EXACT, &one, 1, at, nodes));
    EQUAL(seal_and_count(), 3 * 2 * 2);

    /* A depth of 2 at most rules out the 6 chains. */
    COMPLETE(4, LOOP_AT_0, {"tree", 1}, {"integer", 1 + 4}, {"accumulate", 1});
    quantities(at, 2);
    OK(secateur_tree(s, g, integer(1, 1)));
    OK(secateur_accumulate(s, g, SECATEUR_GROWTH_EXACT, &one, 1, at, nodes));
    EQUAL(seal_and_count(), 16 - 6);
}

/* Only the star, and the trees with node 1 and one other in a branch, keep each branch to 4. */
static void subtree_loads(void) {
    const int64_t demands[] = {0, 1, 2, 3};
    secateur_integer_id loads[4];
    COMPLETE(4, LOOP_AT_0, {"tree", 1}, {"integer", 1 + 4}, {"subtree_loads", 1});
    for (uint32_t i = 0; i < 4; i++) loads[i] = integer(0, i == 0 ? 99 : 4);
    OK(secateur_tree(s, g, integer(1, 1)));
    OK(secateur_subtree_loads(s, g, demands, 4, loads, 4));
    EQUAL(seal_and_count(), 1 + 2 + 2);
    EQUAL(count_if(secateur_fact_at_least(loads[1], 2)), 2);
    EQUAL(secateur_solve(s, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(value_of(s, loads[0]), 6);
}

int main(void) {
    for (direction = SECATEUR_DIRECTED; direction >= SECATEUR_UNDIRECTED; direction--) {
        puts(DIRECTED ? "directed" : "undirected");
        a_path_between_two_nodes();
        a_path_whose_ends_are_chosen();
        circuits();
        if (DIRECTED) successors_of_optional_nodes();
        routes();
        paths_that_share_a_network();
        orientations();
        precedences();
        lineages();
        accumulations();
        subtree_loads();
    }
    free(buffer);
    return 0;
}
