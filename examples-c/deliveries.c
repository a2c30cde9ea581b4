/* The shortest routes for three vans, if each customer has a time window and a van holds 10 crates. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

enum { DEPOT, SITES = 10, ROADS = SITES * (SITES - 1), VANS = 3, CAPACITY = 10, UNLOADING = 5 };

/* Places are on a street grid, in minutes of driving. Times are minutes after 8:00. */
static const struct {
    const char *name;
    int x, y, crates, opens, closes;
} site[SITES] = {
    {"depot",     0,   0, 0,  0,   0},
    {"bakery",    4,   9, 3,  0,  20},
    {"school",   15,  12, 5, 60,  75},
    {"clinic",   18,   3, 2, 30,  45},
    {"hotel",    -8,  11, 5, 45,  70},
    {"library", -16,   5, 1, 15,  30},
    {"garage",  -13,  -7, 3, 70, 100},
    {"market",    3, -14, 4, 10,  25},
    {"inn",      14, -10, 3, 50,  80},
    {"museum",   -6, -17, 2, 25,  40},
};

static uint32_t from[ROADS], to[ROADS];
static int64_t driving[ROADS], minutes[ROADS], crates[ROADS];

static unsigned char memory[128 * 1024]; /* all that the solver will use */
static secateur_solver *solver;
static secateur_integer_id arrival[SITES], delivered[SITES];

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

static int value_of(secateur_integer_id integer) {
    int64_t value;
    check(secateur_value(solver, integer, &value));
    return (int)value;
}

static void lay_roads(void) {
    for (uint32_t a = 0, road = 0; a < SITES; a++)
        for (uint32_t b = 0; b < SITES; b++) {
            if (a == b) continue;
            from[road] = a;
            to[road] = b;
            driving[road] = abs(site[a].x - site[b].x) + abs(site[a].y - site[b].y);
            minutes[road] = (a == DEPOT ? 0 : UNLOADING) + driving[road]; /* from one arrival to the next */
            crates[road++] = site[b].crates;
        }
}

static void print_routes(secateur_graph_id map) {
    uint32_t roads[ROADS], next[SITES], first_stop[VANS], vans = 0;
    size_t count;
    check(secateur_chosen_arcs(solver, map, roads, ROADS, &count));
    for (size_t i = 0; i < count; i++) {
        if (from[roads[i]] == DEPOT) first_stop[vans++] = to[roads[i]];
        next[from[roads[i]]] = to[roads[i]];
    }
    for (uint32_t van = 0; van < vans; van++) {
        int load = 0;
        printf("van %d:", (int)van + 1);
        for (uint32_t stop = first_stop[van]; stop != DEPOT; stop = next[stop]) {
            int time = value_of(arrival[stop]);
            printf(" %s %d:%02d,", site[stop].name, 8 + time / 60, time % 60);
            load = value_of(delivered[stop]);
        }
        printf(" %d crates\n", load);
    }
}

int main(void) {
    secateur_graph_id map;
    secateur_integer_id vans, cost;

    lay_roads();
    if (secateur_init(memory, sizeof memory, &solver) < 0) return 1;
    check(secateur_graph(solver, SECATEUR_DIRECTED, SITES, from, to, ROADS, &map));
    check(secateur_integer(solver, 1, VANS, &vans));
    check(secateur_routes(solver, map, SECATEUR_VISIT_ALL, DEPOT, vans));

    /* The bounds of these integers are the time windows and the capacity. Both start from 0 at the depot. */
    for (uint32_t i = 0; i < SITES; i++) {
        check(secateur_integer(solver, site[i].opens, site[i].closes, &arrival[i]));
        check(secateur_integer(solver, 0, i == DEPOT ? 0 : CAPACITY, &delivered[i]));
    }
    /* A van may wait, so time grows by at least a road's minutes. Crates add up exactly. */
    check(secateur_accumulate(solver, map, SECATEUR_GROWTH_AT_LEAST, minutes, ROADS, arrival, SITES));
    check(secateur_accumulate(solver, map, SECATEUR_GROWTH_EXACT, crates, ROADS, delivered, SITES));
    check(secateur_weight(solver, map, driving, ROADS, &cost));
    check(secateur_seal(solver));

    if (check(secateur_minimize(solver, cost, NULL, 0)) != SECATEUR_OPTIMAL) return 1;
    print_routes(map);
    printf("%d minutes of driving\n", value_of(cost));
    return 0;
}
