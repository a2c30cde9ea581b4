/* The shortest round for a courier who picks up five parcels and delivers each. Times are Unix seconds.
 * It is solved twice: with memory from malloc, and in a static buffer. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

enum { DEPOT, SITES = 11, ROADS = SITES * (SITES - 1), STOPPING = 180, DAY = 24 * 3600 };

static const int64_t START = 1798790400; /* 8:00 UTC on 1 January 2027 */

/* Places are on a street grid, in minutes of driving. A parcel goes from each odd site to the next. */
static const struct {
    const char *name;
    int x, y;
} site[SITES] = {
    {"depot", 0, 0},
    {"bakery", 4, 9},    {"school", 15, 12},
    {"clinic", 18, 3},   {"hotel", -8, 11},
    {"library", -16, 5}, {"garage", -13, -7},
    {"market", 3, -14},  {"inn", 14, -10},
    {"museum", -6, -17}, {"theatre", -3, 6},
};

static uint32_t from[ROADS], to[ROADS];
static int64_t driving[ROADS], seconds[ROADS];
static secateur_solver *solver;

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

static void lay_roads(void) {
    for (uint32_t a = 0, road = 0; a < SITES; a++)
        for (uint32_t b = 0; b < SITES; b++) {
            if (a == b) continue;
            from[road] = a;
            to[road] = b;
            driving[road] = abs(site[a].x - site[b].x) + abs(site[a].y - site[b].y);
            seconds[road] = (a == DEPOT ? 0 : STOPPING) + 60 * driving[road]; /* from one arrival to the next */
            road++;
        }
}

static void print_round(secateur_graph_id map, const secateur_integer_id *arrival) {
    uint32_t roads[SITES], next[SITES];
    size_t count;
    check(secateur_chosen_arcs(solver, map, roads, SITES, &count));
    for (size_t i = 0; i < count; i++) next[from[roads[i]]] = to[roads[i]];
    for (uint32_t stop = next[DEPOT]; stop != DEPOT; stop = next[stop]) {
        int64_t time;
        check(secateur_value(solver, arrival[stop], &time));
        printf("%2d:%02d %s %s\n", (int)(time % DAY / 3600), (int)(time % 3600 / 60),
               stop % 2 ? "pick up at" : "deliver to", site[stop].name);
    }
}

/* Returns the least minutes of driving. */
static int solve(int prints) {
    secateur_graph_id map;
    secateur_integer_id one, arrival[SITES], cost;
    int64_t minutes;

    check(secateur_graph(solver, SECATEUR_DIRECTED, SITES, from, to, ROADS, &map));
    check(secateur_integer(solver, 1, 1, &one));
    check(secateur_routes(solver, map, SECATEUR_VISIT_ALL, DEPOT, one));
    /* No stop has a deadline. */
    for (uint32_t i = 0; i < SITES; i++)
        check(secateur_integer(solver, START, i == DEPOT ? START : INT64_MAX, &arrival[i]));
    check(secateur_accumulate(solver, map, SECATEUR_GROWTH_AT_LEAST, seconds, ROADS, arrival, SITES));
    /* Delivery minus pickup is 1 or more. */
    for (uint32_t pickup = 1; pickup < SITES; pickup += 2) {
        const int64_t signs[] = {-1, 1};
        check(secateur_linear(solver, NULL, NULL, 0, &arrival[pickup], signs, 2, 1, INT64_MAX));
    }
    check(secateur_weight(solver, map, driving, ROADS, &cost));
    check(secateur_seal(solver));

    if (check(secateur_minimize(solver, cost, NULL, 0)) != SECATEUR_OPTIMAL) exit(1);
    if (prints) print_round(map, arrival);
    check(secateur_value(solver, cost, &minutes));
    check(secateur_free(solver));
    return (int)minutes;
}

int main(void) {
    static unsigned char memory[512 * 1024];

    lay_roads();
    if (secateur_new(0, &solver) < 0) return 1;
    printf("%d minutes of driving\n", solve(1));
    if (secateur_init(memory, sizeof memory, &solver) < 0) return 1;
    printf("%d in a buffer\n", solve(0));
    return 0;
}
