/* The cheapest way to wire four sites to a hub, if nothing may feed more than two others. */
#include <stdio.h>

#include "secateur.h"

enum { HUB, MILL, FARM, DOCK, MINE, SITES, CABLES = 9 };
static const char *const name[SITES] = {"hub", "mill", "farm", "dock", "mine"};

/* The cables that could be laid. Each leads from a site to its feeder. The root has a loop instead. */
static const uint32_t site[CABLES]   = {HUB, MILL, FARM, DOCK, MINE, FARM, DOCK, MINE, MINE};
static const uint32_t feeder[CABLES] = {HUB, HUB,  HUB,  HUB,  HUB,  MILL, FARM, MILL, DOCK};
static const int64_t price[CABLES]   = {0,   3,    4,    5,    6,    6,    9,    8,    7};

static unsigned char memory[32 * 1024]; /* all that the solver will use */

int main(void) {
    const uint32_t fewest = 0, most = 2;
    secateur_solver *solver;
    secateur_graph_id network;
    secateur_integer_id one, cost;
    uint32_t laid[SITES];
    size_t count;
    int64_t total;

    if (secateur_init(memory, sizeof memory, &solver) < 0) return 1;
    if (secateur_graph(solver, SECATEUR_DIRECTED, SITES, site, feeder, CABLES, &network) < 0 ||
        secateur_integer(solver, 1, 1, &one) < 0 ||
        secateur_tree(solver, network, one) < 0 || /* the chosen cables form one tree */
        secateur_degree_limits(solver, network, SECATEUR_DEGREE_CHILDREN, &fewest, 1, &most, 1) < 0 ||
        secateur_weight(solver, network, price, CABLES, &cost) < 0 ||
        secateur_seal(solver) < 0 ||
        secateur_minimize(solver, cost, NULL, 0) < 0 ||
        secateur_value(solver, cost, &total) < 0 || /* an error if there is no solution */
        secateur_chosen_arcs(solver, network, laid, SITES, &count) < 0) {
        fprintf(stderr, "%s\n", secateur_last_error(solver));
        return 1;
    }

    for (size_t i = 0; i < count; i++)
        if (site[laid[i]] != HUB) printf("%s feeds %s\n", name[feeder[laid[i]]], name[site[laid[i]]]);
    printf("total %lld\n", (long long)total);
    return 0;
}
