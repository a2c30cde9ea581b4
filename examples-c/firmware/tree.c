/*
 * The cheapest spanning tree of a complete graph on 30 nodes, each with a limit on its edges, in 64 KiB.
 *
 * All 435 edges would not fit, so the model has only each node's nearest few. In place of its others, a node may
 * take one edge to an extra node, the hub, for the weight of the lightest that it lacks. Hang any tree from node 0,
 * and move each missing edge from a child's parent to the hub: that keeps the limits and costs no more. So if the
 * model's optimum has no such stand-in, it is the optimum of the complete graph.
 */
#include "console.h"
#include "secateur.h"

#ifndef NEAREST
#define NEAREST 6
#endif
#ifndef BYTES
#define BYTES (64 * 1024)
#endif
#ifndef SEED
#define SEED 628
#endif

enum { NODES = 30, HUB = NODES, MOST_EDGES = NODES * (NEAREST + 1) };

static unsigned char memory[BYTES]; /* all that the solver will use */

static uint32_t tails[MOST_EDGES], heads[MOST_EDGES], limits[NODES + 1];
static int64_t weights[MOST_EDGES];
static size_t edges;

static uint32_t draw(uint32_t number, uint32_t below) {
    uint32_t bits = (number + SEED * 1024u) * 0x9E3779B9u;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6Du;
    return (bits ^ bits >> 13) % below;
}

static uint32_t weight(uint32_t a, uint32_t b) {
    return 1 + draw(a < b ? a * NODES + b : b * NODES + a, 1000);
}

static int is_near(uint32_t node, uint32_t other) {
    int nearer = 0;
    for (uint32_t third = 0; third < NODES; third++)
        nearer += third != node && third != other &&
                  weight(node, third) * NODES + third < weight(node, other) * NODES + other;
    return nearer < NEAREST;
}

static void add_edge(uint32_t tail, uint32_t head, uint32_t amount) {
    tails[edges] = tail;
    heads[edges] = head;
    weights[edges++] = amount;
}

static void lay_out(void) {
    for (uint32_t node = 0; node < NODES; node++) {
        uint32_t lightest = UINT32_MAX;
        for (uint32_t other = 0; other < NODES; other++) {
            if (is_near(node, other) || is_near(other, node)) {
                if (node < other) add_edge(node, other, weight(node, other));
            } else if (other != node && weight(node, other) < lightest) {
                lightest = weight(node, other);
            }
        }
        if (node > 0 && lightest < UINT32_MAX) add_edge(node, HUB, lightest);
        limits[node] = node % 10 == 3 ? 1 : node % 10 == 7 ? 3 : 2; /* two edge ends to spare in all */
    }
    add_edge(0, HUB, 0); /* the hub hangs from node 0, for nothing */
    limits[0]++;
    limits[HUB] = NODES;
}

static int fail(const char *cause) {
    print(cause);
    print("\n");
    return 1;
}

int main(void) {
    static const char *const statistics[] = {"decisions", "failures", "work", "arena_bytes"};
    const uint32_t one = 1;
    secateur_solver *solver;
    secateur_graph_id graph;
    secateur_integer_id cost;
    secateur_status status;
    uint32_t chosen[NODES];
    size_t count;
    int64_t total;

    lay_out();
    if (secateur_init(memory, sizeof memory, &solver) < 0) return fail("no room for a solver");
    /* Reserves that are set never shrink, so the model has the same ones in every buffer that it fits. */
    if (secateur_set_option(solver, "reserve.levels", 64) < 0 ||
        secateur_set_option(solver, "reserve.bound_changes", 96) < 0 ||
        secateur_set_option(solver, "reserve.clause_bytes", 0) < 0 ||
        secateur_set_option(solver, "reserve.learning_bytes", 0) < 0 ||
        secateur_graph(solver, SECATEUR_UNDIRECTED, NODES + 1, tails, heads, edges, &graph) < 0 ||
        secateur_spanning_tree(solver, graph) < 0 ||
        secateur_degree_limits(solver, graph, SECATEUR_DEGREE_TOTAL, &one, 1, limits, NODES + 1) < 0 ||
        secateur_weight(solver, graph, weights, edges, &cost) < 0 ||
        secateur_seal(solver) < 0 ||
        (status = secateur_minimize(solver, cost, NULL, 0)) < 0 ||
        secateur_value(solver, cost, &total) < 0 ||
        secateur_chosen_arcs(solver, graph, chosen, NODES, &count) < 0)
        return fail(secateur_last_error(solver));
    if (status != SECATEUR_OPTIMAL) return fail(secateur_status_text(status));

    for (size_t i = 0; i < count; i++) {
        uint32_t tail = tails[chosen[i]], head = heads[chosen[i]];
        if (head == HUB && tail != 0) return fail("the optimum needs a missing edge: raise NEAREST");
        if (head != HUB) print_figure("edge", 100 * tail + head);
    }
    print_figure("optimum", (uint32_t)total);
    for (size_t i = 0; i < sizeof statistics / sizeof *statistics; i++) {
        uint64_t value;
        if (secateur_statistic(solver, statistics[i], &value) < 0) return fail(secateur_last_error(solver));
        print_figure(statistics[i], (uint32_t)value);
    }
    return 0;
}
