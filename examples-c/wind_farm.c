/* The least cable that joins a wind farm to its substation, if each site has room for only so many cables. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

enum { ROWS = 6, COLUMNS = 8, SPACING = 800, JITTER = 300 }; /* the turbines' grid, in metres */
enum { SUBSTATION, SITES = 1 + ROWS * COLUMNS, CABLES = SITES * (SITES - 1) / 2 };
enum { AT_TURBINE = 2, AT_SUBSTATION = 3 }; /* a turbine takes one cable in and one out */

static int x[SITES], y[SITES];
static uint32_t from[CABLES], to[CABLES], most[SITES];
static int64_t metres[CABLES];

static secateur_solver *solver;

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

/* Unlike rand(), this gives the same farm everywhere. */
static int jitter(void) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (int)((state >> 16) % JITTER);
}

/* In whole metres, rounded up. */
static int distance(uint32_t a, uint32_t b) {
    int dx = x[a] - x[b], dy = y[a] - y[b], length = abs(dx);
    while (length * length < dx * dx + dy * dy) length++;
    return length;
}

/* The substation stands in the middle, and a cable could join any two sites. */
static void lay_out(void) {
    x[SUBSTATION] = ((COLUMNS - 1) * SPACING + JITTER) / 2;
    y[SUBSTATION] = ((ROWS - 1) * SPACING + JITTER) / 2;
    most[SUBSTATION] = AT_SUBSTATION;
    for (uint32_t site = 1, cable = 0; site < SITES; site++) {
        x[site] = (site - 1) % COLUMNS * SPACING + jitter();
        y[site] = (site - 1) / COLUMNS * SPACING + jitter();
        most[site] = AT_TURBINE;
        for (uint32_t other = 0; other < site; other++) {
            from[cable] = other;
            to[cable] = site;
            metres[cable++] = distance(other, site);
        }
    }
}

int main(void) {
    const uint32_t fewest = 1;
    secateur_graph_id farm;
    secateur_integer_id length;
    uint32_t laid[SITES - 1];
    size_t count;
    int64_t total;

    lay_out();
    if (secateur_new(0, &solver) < 0) return 1;
    check(secateur_graph(solver, SECATEUR_UNDIRECTED, SITES, from, to, CABLES, &farm));
    check(secateur_spanning_tree(solver, farm));
    check(secateur_degree_limits(solver, farm, SECATEUR_DEGREE_TOTAL, &fewest, 1, most, SITES));
    check(secateur_weight(solver, farm, metres, CABLES, &length));
    check(secateur_seal(solver));

    if (check(secateur_minimize(solver, length, NULL, 0)) != SECATEUR_OPTIMAL) return 1;
    check(secateur_chosen_arcs(solver, farm, laid, SITES - 1, &count));
    check(secateur_value(solver, length, &total));
    for (size_t i = 0; i < count; i++) {
        uint32_t a = from[laid[i]], b = to[laid[i]];
        printf("%-10s (%4d, %4d) to turbine (%4d, %4d): %4d m\n", a == SUBSTATION ? "substation" : "turbine",
               x[a], y[a], x[b], y[b], (int)metres[laid[i]]);
    }
    printf("%lld m of cable\n", (long long)total);
    secateur_free(solver);
    return 0;
}
