/* Driving the solver as a host: levels, deductions, reasons and conflicts. */
#include "check.h"

static secateur_solver *solver;

static int32_t state_of(secateur_literal literal) {
    int32_t state;
    OK(secateur_state(solver, literal, &state));
    return state;
}

static uint32_t level(void) {
    uint32_t level;
    OK(secateur_level(solver, &level));
    return level;
}

static void check_bounds(secateur_integer_id integer, int64_t expected_min, int64_t expected_max) {
    int64_t min, max;
    OK(secateur_bounds(solver, integer, &min, &max));
    EQUAL(min, expected_min);
    EQUAL(max, expected_max);
}

/* Reads all deductions, two at a time. */
static size_t drain(secateur_fact facts[64]) {
    size_t total = 0, count;
    do {
        CHECK(total + 2 <= 64);
        OK(secateur_deductions(solver, facts + total, 2, &count));
        total += count;
    } while (count == 2);
    return total;
}

static secateur_status decide(const secateur_fact *facts, size_t count, int32_t effort) {
    OK(secateur_push(solver));
    OK(secateur_assign(solver, facts, count));
    return secateur_propagate(solver, effort);
}

/* x + y = 10, and x is at least 7 when `big` holds. */
static void bounds_have_reasons(void) {
    const int64_t ones[] = {1, 1};
    secateur_integer_id xy[2];
    secateur_literal big;
    secateur_fact facts[64];
    size_t count;

    OK(secateur_new(0, &solver));
    OK(secateur_integer(solver, 0, 8, &xy[0]));
    OK(secateur_integer(solver, 0, 10, &xy[1]));
    OK(secateur_boolean(solver, &big));
    OK(secateur_linear(solver, NULL, NULL, 0, xy, ones, 2, 10, 10));
    const secateur_fact implies[] = {secateur_fact_literal(-big), secateur_fact_at_least(xy[0], 7)};
    const secateur_fact decision = secateur_fact_literal(big), small = secateur_fact_at_most(xy[1], 3);
    OK(secateur_clause(solver, implies, 2));
    OK(secateur_seal(solver));

    OK(secateur_propagate(solver, SECATEUR_EFFORT_ADAPTIVE));
    EQUAL(drain(facts), 1);
    CHECK(same_fact(facts[0], secateur_fact_at_least(xy[1], 2)));

    OK(decide(&decision, 1, SECATEUR_EFFORT_CHEAP));
    EQUAL(level(), 1);
    CHECK(state_of(big) == SECATEUR_STATE_TRUE && state_of(-big) == SECATEUR_STATE_FALSE);
    check_bounds(xy[1], 2, 3);
    OK(secateur_deductions(solver, NULL, 0, &count));
    EQUAL(count, 0);
    EQUAL(drain(facts), 2);
    CHECK(same_fact(facts[0], implies[1]) && same_fact(facts[1], small));
    EQUAL(drain(facts), 0);
    OK(secateur_explain(solver, small, facts, 64, &count));
    CHECK(count == 1 && same_fact(facts[0], implies[1]));
    OK(secateur_explain(solver, facts[0], facts, 1, &count));
    CHECK(count == 1 && same_fact(facts[0], decision));
    OK(secateur_explain(solver, secateur_fact_at_least(xy[1], 2), NULL, 0, &count));
    EQUAL(count, 0);

    OK(secateur_pop_to(solver, 0));
    EQUAL(level(), 0);
    EQUAL(state_of(big), SECATEUR_STATE_OPEN);
    check_bounds(xy[1], 2, 10);
    OK(secateur_free(solver));
}

static void a_cycle_is_a_conflict(void) {
    forest model;
    secateur_fact facts[64];
    size_t count;

    OK(secateur_new(0, &solver));
    OK(add_forest(solver, 4, 4, &model));
    OK(secateur_seal(solver));
    OK(secateur_propagate(solver, SECATEUR_EFFORT_FULL));
    drain(facts);
    /* The arcs 0 -> 1, 1 -> 2 and 2 -> 0. */
    const secateur_literal closing = arc_of(solver, model.graph, 8);
    const secateur_fact cycle[] = {
        secateur_fact_literal(arc_of(solver, model.graph, 1)),
        secateur_fact_literal(arc_of(solver, model.graph, 6)),
        secateur_fact_literal(closing),
    };

    OK(decide(&cycle[0], 1, SECATEUR_EFFORT_FULL));
    OK(decide(&cycle[1], 1, SECATEUR_EFFORT_FULL));
    EQUAL(level(), 2);
    count = drain(facts);
    CHECK(has_fact(facts, count, secateur_fact_literal(-closing)) && !has_fact(facts, count, cycle[1]));
    OK(secateur_explain(solver, secateur_fact_literal(-closing), facts, 64, &count));
    CHECK(has_fact(facts, count, cycle[0]) && has_fact(facts, count, cycle[1]));
    OK(secateur_pop_to(solver, 1));
    EQUAL(state_of(closing), SECATEUR_STATE_OPEN);

    EQUAL(decide(&cycle[1], 2, SECATEUR_EFFORT_CHEAP), SECATEUR_INFEASIBLE);
    EQUAL(secateur_propagate(solver, SECATEUR_EFFORT_FULL), SECATEUR_INFEASIBLE);
    OK(secateur_explain_conflict(solver, facts, 64, &count));
    OK(secateur_pop_to(solver, 0));
    /* The reason alone rules out every solution, though the model has some. */
    EQUAL(secateur_solve(solver, facts, count), SECATEUR_INFEASIBLE);
    EQUAL(secateur_solve(solver, cycle, 2), SECATEUR_FEASIBLE);
    EQUAL(state_of(closing), SECATEUR_STATE_OPEN);
    OK(secateur_free(solver));
}

static int32_t always(void *context) {
    (void)context;
    return 1;
}

/* A chain of implications that is long enough to be polled. */
static void propagation_stops_and_goes_on(void) {
    enum { LINKS = 40000 };
    secateur_literal last;
    OK(secateur_new(0, &solver));
    OK(secateur_boolean(solver, &last));
    const secateur_fact first = secateur_fact_literal(last);
    for (int i = 0; i < LINKS; i++) {
        const int64_t weights[] = {1, -1};
        secateur_literal pair[2] = {last, 0};
        OK(secateur_boolean(solver, &pair[1]));
        OK(secateur_linear(solver, pair, weights, 2, NULL, NULL, 0, INT64_MIN, 0));
        last = pair[1];
    }
    OK(secateur_seal(solver));
    OK(secateur_set_stop_callback(solver, always, NULL));
    secateur_status status = decide(&first, 1, SECATEUR_EFFORT_FULL);
    EQUAL(status, SECATEUR_STOPPED);
    while (status == SECATEUR_STOPPED) status = secateur_propagate(solver, SECATEUR_EFFORT_FULL);
    OK(status);
    EQUAL(state_of(last), SECATEUR_STATE_TRUE);
    OK(secateur_free(solver));
}

int main(void) {
    bounds_have_reasons();
    a_cycle_is_a_conflict();
    propagation_stops_and_goes_on();
    return 0;
}
