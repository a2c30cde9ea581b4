/* The C samples of the manual, word for word, each between what it takes for granted and a check of what it claims. */
#include "check.h"

static secateur_solver *solver;

static void start(void) {
    OK(secateur_free(solver));
    OK(secateur_new(0, &solver));
}

/* The samples look at no status. */
static void no_error(void) { CHECK(!*secateur_last_error(solver)); }

static uint64_t solutions(secateur_solver *of) {
    no_error();
    OK(secateur_seal(of));
    EQUAL(secateur_count(of, NULL, 0), SECATEUR_FEASIBLE);
    return statistic(of, "solutions");
}

/* Makes the solver in a buffer of the size that the counts ask for. */
static void start_in(const secateur_key_value *counts, size_t count) {
    static unsigned char buffer[1 << 23];
    size_t size;
    OK(secateur_buffer_size(counts, count, &size));
    CHECK(size <= sizeof buffer);
    OK(secateur_free(solver));
    OK(secateur_init(buffer, size, &solver));
}

static void with_values(secateur_integer_id *integers, size_t count, size_t values) {
    const int64_t digits[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (size_t i = 0; i < count; i++) OK(secateur_integer_with_values(solver, digits, values, &integers[i]));
}

static void size_of_a_tree(void) {
    const secateur_key_value counts[] = {{"nodes", 100}, {"arcs", 500}, {"integer", 1}, {"tree", 1}};
    size_t size;
    secateur_buffer_size(counts, 4, &size);
    CHECK(size > 0);

    uint32_t tails[500], heads[500];
    secateur_graph_id graph;
    secateur_integer_id trees;
    for (uint32_t arc = 0; arc < 500; arc++) tails[arc] = arc / 5, heads[arc] = (arc / 5 + arc % 5) % 100;
    start_in(counts, LENGTH(counts));
    OK(secateur_graph(solver, SECATEUR_DIRECTED, 100, tails, heads, 500, &graph));
    OK(secateur_integer(solver, 1, 1, &trees));
    OK(secateur_tree(solver, graph, trees));
    OK(secateur_seal(solver));
    EQUAL(secateur_solve(solver, NULL, 0), SECATEUR_FEASIBLE);
}

static void a_copy(void) {
    static unsigned char buffer[1 << 16];
    const size_t size = sizeof buffer;
    secateur_integer_id die;
    start();
    secateur_solver *source = solver;
    OK(secateur_integer(source, 1, 6, &die));

    secateur_solver *copy;
    secateur_init(buffer, size, &copy);
    secateur_copy(source, copy);
    secateur_seal(copy);
    start();
    EQUAL(secateur_count(copy, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(copy, "solutions"), 6);
}

static void a_clause(void) {
    secateur_literal arc;
    secateur_integer_id x;
    start();
    OK(secateur_boolean(solver, &arc));
    OK(secateur_integer(solver, 1, 6, &x));

    const secateur_fact facts[] = {secateur_fact_literal(-arc), secateur_fact_at_least(x, 5)};
    secateur_clause(solver, facts, 2);
    EQUAL(solutions(solver), 6 + 2);
}

static size_t reported;

static void report(const secateur_fact *facts, size_t count) {
    CHECK(has_fact(facts, count, secateur_fact_at_least(SECATEUR_FIRST_INTEGER, 5)) &&
          has_fact(facts, count, secateur_fact_at_most(SECATEUR_FIRST_INTEGER, 4)));
    reported = count;
}

static void a_core(void) {
    secateur_integer_id x;
    start();
    OK(secateur_integer(solver, 1, 6, &x));
    OK(secateur_seal(solver));
    secateur_fact wishes[] = {secateur_fact_at_least(x, 2), secateur_fact_at_least(x, 5), secateur_fact_at_most(x, 4)};
    const size_t count = LENGTH(wishes);

    size_t length;
    if (secateur_minimal_core(solver, wishes, count, &length) == SECATEUR_INFEASIBLE)
        report(wishes, length);
    EQUAL(reported, 2);
}

static void a_split(void) {
    secateur_solver *copy;
    forest model;
    int64_t best = INT64_MAX;
    start();
    OK(add_forest(solver, 5, 1, &model));
    OK(secateur_seal(solver));
    OK(secateur_new(0, &copy));
    OK(secateur_copy(solver, copy));
    OK(secateur_seal(copy));
    const secateur_integer_id cost = model.cost;

    secateur_part parts[64];
    size_t part_count;
    secateur_split(solver, &cost, NULL, 0, parts, 64, &part_count);
    EQUAL(part_count, 64);

    for (size_t index = 0; index < part_count; index++) {
        /* On any thread, for each index below part_count: */
        secateur_fact facts[64];
        size_t count;
        secateur_part_facts(parts, part_count, index, facts, 64, &count);
        secateur_minimize(copy, cost, facts, count);

        int64_t found;
        if (secateur_value(copy, cost, &found) == SECATEUR_OK && found < best) best = found;
    }
    EQUAL(best, 10 + 4);
    OK(secateur_free(copy));
}

static void a_description(void) {
    secateur_integer_id x[10], limit;
    start();
    with_values(x, 10, 2);
    OK(secateur_integer(solver, 1, 1, &limit));

    secateur_graph_id steps;
    secateur_generate(solver, SECATEUR_GENERATOR_PATH, 10, 0, &steps);
    secateur_compare_ends(solver, steps, x, 10, SECATEUR_RELATION_GREATER);
    secateur_characteristic(solver, steps, SECATEUR_CHARACTERISTIC_ARCS, SECATEUR_RELATION_AT_MOST, limit);
    /* With at most one fall, it is 1s, 2s, 1s and 2s: eleven rising lists, and three cuts among eleven places. */
    EQUAL(solutions(solver), 11 + 165);
}

static void a_timetable(void) {
    const uint32_t teachers[] = {1, 1, 1, 1, 1}, classes[] = {0, 0, 1, 1, 2};
    const size_t lessons = LENGTH(teachers);
    uint32_t hours[LENGTH(teachers)];
    start();

    const uint32_t away[] = {1, 4, 1, 5};
    secateur_timetable(solver, teachers, classes, lessons, 3, UINT32_MAX, away, 2, NULL, 0, hours);
    no_error();
    EQUAL(hours[0] + hours[1] + hours[2] + hours[3] + hours[4], 0 + 1 + 2 + 3 + 6);
}

static void a_trip_through_points(void) {
    start();

    const int64_t xy[] = {0, 0, 3000, 4000, 3000, 0, 0, 4000}; /* in thousandths */
    uint32_t order[4];
    size_t count;
    int64_t length;
    secateur_tour(solver, SECATEUR_METRIC_EUCLIDEAN, xy, 8, 2, 1000, 10);
    secateur_tour_order(solver, order, 4, &count);
    secateur_tour_length(solver, &length); /* 140 tenths */
    no_error();
    CHECK(length == 140 && order[0] == 0 && order[2] == 1);
}

static secateur_status not_both(void *context, secateur_scope *scope) {
    const secateur_literal *pair = context;
    for (uint32_t i = 0; i < 2; i++) {
        int32_t state = SECATEUR_STATE_OPEN;
        secateur_scope_state(scope, pair[i], &state);
        if (state == SECATEUR_STATE_TRUE) secateur_scope_deduce(scope, secateur_fact_literal(-pair[1 - i]), i);
    }
    return SECATEUR_OK; /* the scope remembers a conflict or an error */
}

static secateur_status why(void *context, secateur_scope *scope, const secateur_fact *fact, uint32_t tag) {
    (void)fact;
    return secateur_scope_cite(scope, secateur_fact_literal(((const secateur_literal *)context)[tag]));
}

static void a_filter(void) {
    secateur_literal pair[2];
    start();
    OK(secateur_boolean(solver, &pair[0]));
    OK(secateur_boolean(solver, &pair[1]));

    /* `pair` holds the two literals, and lasts as long as the solver is used. */
    secateur_custom_filter(solver, not_both, why, pair, pair, 2, NULL, 0, NULL, 0);
    EQUAL(solutions(solver), 3);

    secateur_fact first = secateur_fact_literal(pair[0]), reason[2];
    size_t count;
    OK(secateur_push(solver));
    OK(secateur_assign(solver, &first, 1));
    OK(secateur_propagate(solver, SECATEUR_EFFORT_FULL));
    OK(secateur_explain(solver, secateur_fact_literal(-pair[1]), reason, 2, &count));
    CHECK(count == 1 && same_fact(reason[0], first) && statistic(solver, "fallback_reasons") == 0);
}

static void a_changed_weight(void) {
    const uint32_t tails[] = {0, 1, 2}, heads[] = {1, 2, 0};
    const int64_t costs[] = {1, 2, 3}, reduced_costs[] = {4, -2, -3};
    const size_t arc_count = LENGTH(costs);
    secateur_graph_id graph;
    secateur_integer_id cost;
    start();
    OK(secateur_graph(solver, SECATEUR_UNDIRECTED, 3, tails, heads, arc_count, &graph));
    OK(secateur_spanning_tree(solver, graph));
    OK(secateur_weight(solver, graph, costs, arc_count, &cost));
    EQUAL(solutions(solver), 3);

    secateur_set_weight(solver, graph, cost, reduced_costs, arc_count);
    secateur_minimize(solver, cost, NULL, 0);
    EQUAL(value_of(solver, cost), -5);
}

int main(void) {
    size_of_a_tree();
    a_copy();
    a_clause();
    a_core();
    a_split();
    a_description();
    a_timetable();
    a_trip_through_points();
    a_filter();
    a_changed_weight();
    OK(secateur_free(solver));
}
