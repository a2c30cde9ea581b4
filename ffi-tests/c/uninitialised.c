/* What a caller may leave uninitialised. It comes fresh from malloc, so that Valgrind sees any use of it. */
#include "check.h"

static const uint32_t tails[] = {0, 0, 1}, heads[] = {2, 3, 2};

static void colourings(void) {
    enum { ROOM = 2048 };
    for (int is_simple = 0; is_simple < 2; is_simple++) {
        void *room = malloc(ROOM);
        uint32_t *colours = malloc(sizeof tails), count;
        OK(is_simple ? secateur_colour_simple(room, ROOM, 4, tails, heads, 3, colours, &count)
                     : secateur_colour_bipartite(room, ROOM, 4, tails, heads, 3, colours, &count));
        CHECK(colours[0] != colours[1] && colours[0] != colours[2]);
        free(room), free(colours);
    }
}

/* One hour is too few, which the core sees before it writes any. It has still been given an initialised array. */
static void timetables(void) {
    for (uint32_t most_hours = 1; most_hours <= 2; most_hours++) {
        uint32_t *hours = malloc(sizeof tails);
        secateur_solver *solver;
        OK(secateur_new(0, &solver));
        EQUAL(secateur_timetable(solver, tails, heads, 3, UINT32_MAX, most_hours, NULL, 0, NULL, 0, hours),
              most_hours == 1 ? SECATEUR_INFEASIBLE : SECATEUR_OPTIMAL);
        for (int lesson = 0; lesson < 3; lesson++) CHECK(hours[lesson] < most_hours);
        OK(secateur_free(solver));
        free(hours);
    }
}

static void the_value_of_a_literal(void) {
    secateur_fact *facts = malloc(2 * sizeof *facts);
    secateur_solver *solver;
    size_t length;
    OK(secateur_new(0, &solver));
    OK(secateur_boolean(solver, &facts[0].subject));
    facts[1].subject = -facts[0].subject;
    facts[0].kind = facts[1].kind = SECATEUR_FACT_LITERAL;
    OK(secateur_clause(solver, facts, 2));
    OK(secateur_seal(solver));
    EQUAL(secateur_solve(solver, facts, 1), SECATEUR_FEASIBLE);
    EQUAL(secateur_minimal_core(solver, facts, 2, &length), SECATEUR_INFEASIBLE);
    CHECK(length == 2 && facts[0].value == 0 && facts[1].value == 0);
    OK(secateur_free(solver));
    free(facts);
}

int main(void) {
    colourings();
    timetables();
    the_value_of_a_literal();
    return 0;
}
