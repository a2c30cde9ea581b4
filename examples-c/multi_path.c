/*
 * Three paths in one network, the example of Cambazard and Bourreau (2004). It prints what propagation
 * alone knows of each arc (1 used, 0 unused, ? open), and then the cheapest solution.
 */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

/* The paper numbers its nodes from 1, so node 0 is left without arcs. */
enum { NODES = 8, ARCS = 8, PATHS = 3 };
static const uint32_t tails[ARCS] = {1, 1, 2, 3, 3, 3, 6, 5};
static const uint32_t heads[ARCS] = {2, 3, 3, 4, 5, 6, 5, 7};
static const int64_t price[ARCS]  = {2, 3, 2, 4, 5, 2, 2, 1};

static const uint32_t starts[PATHS] = {1, 2, 1};
static const uint32_t ends[PATHS]   = {7, 4, 4};

static unsigned char memory[128 * 1024]; /* all that the solver will use */
static secateur_solver *solver;

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

static int32_t state_of(secateur_literal literal) {
    int32_t state;
    check(secateur_state(solver, literal, &state));
    return state;
}

static void print_what_is_known(secateur_graph_id graph) {
    secateur_literal literal;
    for (uint32_t arc = 0; arc < ARCS; arc++) {
        check(secateur_arc(solver, graph, arc, &literal));
        int32_t state = state_of(literal);
        printf("   %c", state == SECATEUR_STATE_OPEN ? '?' : state == SECATEUR_STATE_TRUE ? '1' : '0');
    }
    printf("   needs nodes");
    for (uint32_t node = 0; node < NODES; node++) {
        check(secateur_node(solver, graph, node, &literal));
        if (state_of(literal) == SECATEUR_STATE_TRUE) printf(" %d", (int)node);
    }
    printf("\n");
}

static void print_chosen_arcs(secateur_graph_id graph) {
    uint32_t arcs[ARCS];
    size_t count;
    check(secateur_chosen_arcs(solver, graph, arcs, ARCS, &count));
    for (size_t i = 0; i < count; i++) printf(" %d>%d", (int)tails[arcs[i]], (int)heads[arcs[i]]);
    printf("\n");
}

static void print_table(secateur_graph_id network, secateur_graph_id first, void print(secateur_graph_id)) {
    for (uint32_t path = 0; path < PATHS; path++) {
        printf("%d to %d ", (int)starts[path], (int)ends[path]);
        print(first + path);
    }
    printf("network");
    print(network);
}

int main(void) {
    const uint32_t capacity = PATHS; /* any arc may carry them all */
    secateur_graph_id network, first; /* path i has a graph of its own, first + i */
    secateur_integer_id cost;

    if (secateur_init(memory, sizeof memory, &solver) < 0) return 1;
    check(secateur_graph(solver, SECATEUR_DIRECTED, NODES, tails, heads, ARCS, &network));
    check(secateur_paths(solver, network, starts, ends, PATHS, &capacity, 1, &first));
    check(secateur_weight(solver, network, price, ARCS, &cost)); /* a shared arc is paid for once */
    check(secateur_seal(solver));

    if (check(secateur_propagate(solver, SECATEUR_EFFORT_FULL)) == SECATEUR_INFEASIBLE) return 1;
    printf("before any search:\n       ");
    for (uint32_t arc = 0; arc < ARCS; arc++) printf(" %d>%d", (int)tails[arc], (int)heads[arc]);
    printf("\n");
    print_table(network, first, print_what_is_known);

    if (check(secateur_minimize(solver, cost, NULL, 0)) != SECATEUR_OPTIMAL) return 1;
    printf("\nthe cheapest solution:\n");
    print_table(network, first, print_chosen_arcs);
    return 0;
}
