/* A nurse's fortnight, under rules that no library has. Each rule is a count in a graph whose nodes are the days. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

enum { OFF, DAY, NIGHT, SHIFTS, DAYS = 14 };
static const char letter[SHIFTS] = {'-', 'D', 'N'};

static secateur_solver *solver;
static secateur_integer_id shift[DAYS];

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

static secateur_fact has(uint32_t day, int64_t kind) {
    secateur_literal literal;
    check(secateur_equals(solver, shift[day], kind, &literal));
    return secateur_fact_literal(literal);
}

/* A graph on the days, whose chosen arcs lead from a shift of the kind `first` to one of the kind `second`. */
static secateur_graph_id describe(int32_t generator, int64_t first, int64_t second) {
    secateur_graph_id graph;
    uint32_t arcs, tail, head;
    check(secateur_generate(solver, generator, DAYS, 0, &graph));
    check(secateur_arc_count(solver, graph, &arcs));
    for (uint32_t arc = 0; arc < arcs; arc++) {
        check(secateur_arc_ends(solver, graph, arc, &tail, &head));
        const secateur_fact both[] = {has(tail, first), has(head, second)};
        check(secateur_condition(solver, graph, arc, both, 2));
    }
    return graph;
}

static void require(secateur_graph_id graph, int32_t characteristic, int64_t min, int64_t max) {
    secateur_integer_id count;
    check(secateur_integer(solver, min, max, &count));
    check(secateur_characteristic(solver, graph, characteristic, SECATEUR_RELATION_EQUAL, count));
}

int main(void) {
    const int64_t kinds[SHIFTS] = {OFF, DAY, NIGHT};
    uint64_t rosters;

    if (secateur_new(0, &solver) < 0) return 1;
    for (int day = 0; day < DAYS; day++) check(secateur_integer_with_values(solver, kinds, SHIFTS, &shift[day]));

    /* Four nights, in one or two stretches. Loops make a lone night count. */
    secateur_graph_id nights = describe(SECATEUR_GENERATOR_PATH_WITH_LOOPS, NIGHT, NIGHT);
    require(nights, SECATEUR_CHARACTERISTIC_NODES, 4, 4);
    require(nights, SECATEUR_CHARACTERISTIC_COMPONENTS, 1, 2);
    /* Five day shifts, in one or two stretches, and none straight after a night. */
    secateur_graph_id days = describe(SECATEUR_GENERATOR_PATH_WITH_LOOPS, DAY, DAY);
    require(days, SECATEUR_CHARACTERISTIC_NODES, 5, 5);
    require(days, SECATEUR_CHARACTERISTIC_COMPONENTS, 1, 2);
    require(describe(SECATEUR_GENERATOR_PATH, NIGHT, DAY), SECATEUR_CHARACTERISTIC_ARCS, 0, 0);
    /* Two breaks of two days or more. Without loops, a lone day off is no part of the graph. */
    require(describe(SECATEUR_GENERATOR_PATH, OFF, OFF), SECATEUR_CHARACTERISTIC_COMPONENTS, 2, 2);
    check(secateur_seal(solver));

    check(secateur_count(solver, NULL, 0));
    check(secateur_statistic(solver, "solutions", &rosters));
    printf("%llu rosters keep the rules. This one has the first weekend off:\n", (unsigned long long)rosters);
    const secateur_fact weekend[] = {has(5, OFF), has(6, OFF)};
    if (check(secateur_solve(solver, weekend, 2)) != SECATEUR_FEASIBLE) return 1;
    puts("MTWTFSSMTWTFSS");
    for (int day = 0; day < DAYS; day++) {
        int64_t kind;
        check(secateur_value(solver, shift[day], &kind));
        putchar(letter[kind]);
    }
    putchar('\n');
    secateur_free(solver);
    return 0;
}
