/* The nature reserve with the most habitat that a budget buys, if animals must be able to cross all of it. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

enum { SIDE = 6, PARCELS = SIDE * SIDE, BORDERS = 2 * SIDE * (SIDE - 1), BUDGET = 30 };

static int64_t habitat[PARCELS], price[PARCELS];
static uint32_t from[BORDERS], to[BORDERS];

static secateur_solver *solver;

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

/* From 1 to 9. Unlike rand(), this gives the same land everywhere. */
static int64_t digit(void) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return 1 + (state >> 16) % 9;
}

/* A parcel borders on those beside it and above and below it. */
static void survey(void) {
    for (uint32_t parcel = 0, border = 0; parcel < PARCELS; parcel++) {
        habitat[parcel] = digit();
        price[parcel] = digit();
        if (parcel % SIDE > 0) from[border] = parcel - 1, to[border++] = parcel;
        if (parcel >= SIDE) from[border] = parcel - SIDE, to[border++] = parcel;
    }
}

int main(void) {
    const int64_t minus_one = -1;
    secateur_graph_id land;
    secateur_literal bought[PARCELS];
    secateur_integer_id total; /* the habitat of the parcels bought */
    int64_t most, spent = 0;

    survey();
    if (secateur_new(0, &solver) < 0) return 1;
    check(secateur_graph(solver, SECATEUR_UNDIRECTED, PARCELS, from, to, BORDERS, &land));
    for (uint32_t parcel = 0; parcel < PARCELS; parcel++) check(secateur_node(solver, land, parcel, &bought[parcel]));
    check(secateur_connected(solver, land));
    check(secateur_linear(solver, bought, price, PARCELS, NULL, NULL, 0, 0, BUDGET));
    check(secateur_integer(solver, 0, 9 * PARCELS, &total));
    check(secateur_linear(solver, bought, habitat, PARCELS, &total, &minus_one, 1, 0, 0));
    check(secateur_seal(solver));

    if (check(secateur_maximize(solver, total, NULL, 0)) != SECATEUR_OPTIMAL) return 1;
    check(secateur_value(solver, total, &most));
    puts("Each parcel's habitat/price, with the reserve in brackets:");
    for (uint32_t parcel = 0; parcel < PARCELS; parcel++) {
        int32_t is_bought;
        check(secateur_is_true(solver, bought[parcel], &is_bought));
        printf(is_bought ? "[%d/%d]" : " %d/%d ", (int)habitat[parcel], (int)price[parcel]);
        if (parcel % SIDE == SIDE - 1) putchar('\n');
        spent += is_bought * price[parcel];
    }
    printf("habitat %d, for %d of a budget of %d\n", (int)most, (int)spent, BUDGET);
    secateur_free(solver);
    return 0;
}
