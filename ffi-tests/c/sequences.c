/*
 * Seeded random sequences of calls, legal and not. Each status must be one that its function may give, and a refusal
 * must name the function and change nothing.
 *
 *     sequences [SEEDS [FIRST]]
 */
#include "sequences.h"

/* When a call is meant to come. Any may come at any time. */
enum stage { VARIABLE, CONSTRAINT, SEALING, SEARCH, HOST, ANY_TIME, NEW_ONLY, IN_CALLBACK };

/* Sets of answers. */
enum {
    DONE = 1 << SECATEUR_OK,
    NONE = 1 << SECATEUR_INFEASIBLE,
    NONE_YET = NONE | 1 << SECATEUR_STOPPED,
    FOUND = NONE_YET | 1 << SECATEUR_FEASIBLE,
    BEST = NONE_YET | 1 << SECATEUR_OPTIMAL
};

static struct row {
    enum stage stage;
    unsigned answers;
    const char *text;
    /* How often it was not refused. For a constraint, whether the model has it, and how often it had a solution. */
    unsigned long answered, is_posted, solved;
} rows[192];
static size_t row_count;

static unsigned long seed;
static int is_sealed;
static secateur_solver *spare;
static secateur_fact deduced;

static secateur_status has_text(const char *text) {
    CHECK(text && strlen(text) < 200);
    return SECATEUR_OK;
}

static secateur_status discard_spare(secateur_status status) {
    OK(secateur_free(spare));
    spare = NULL;
    return status;
}

/* The caller's own filters and rules make random calls too, and so need not be sound. */
static secateur_scope *scope;
static secateur_status call_in(secateur_scope *given, const char *row);

static secateur_status propagate(void *context, secateur_scope *given) {
    (void)context;
    return call_in(given, NULL);
}

static secateur_status explain(void *context, secateur_scope *given, const secateur_fact *explained, uint32_t tag) {
    (void)context, (void)explained, (void)tag;
    return call_in(given, below(2) ? "secateur_scope_cite(" : NULL);
}

static secateur_status branch(void *context, secateur_scope *given, secateur_fact *decision) {
    (void)context;
    if (below(8) == 0) *decision = fact();
    return call_in(given, NULL);
}

static int32_t at_solution(void *context, secateur_solver *found) {
    int32_t has_solution;
    OK(secateur_has_solution(found, &has_solution));
    CHECK(has_solution);
    EQUAL(secateur_push(found), SECATEUR_ERROR_WRONG_PHASE);
    return stop(context);
}

/* A solver for one call. It may be missing, or short of memory. */
static secateur_solver *new_spare(void) {
    secateur_new_with_allocator(get, release, NULL, 8 * w, &spare);
    return is_bad() ? solver : spare;
}

/* Uses a copy, so that it is seen to be whole. */
static secateur_status solve_spare(secateur_status status) {
    if (status == SECATEUR_OK && secateur_seal(spare) == SECATEUR_OK) secateur_solve(spare, NULL, 0);
    return discard_spare(status);
}

/* Lists a call, and makes it if it is the one that is wanted. */
#define ROW(when, may_answer, call)                                         \
    if (place == row_count) {                                               \
        CHECK(row_count < LENGTH(rows));                                    \
        rows[row_count++] = (struct row){when, may_answer, #call, 0, 0, 0}; \
    }                                                                       \
    if (place++ == wanted) return call

#define INTEGERS(length) integers_in_turn(length), length
#define FACTS(length) facts(length, fact), length
#define EDGES(length) u32s(length, node), u32s(length, node), length
#define WORKSPACE block(w), w

static secateur_status table(size_t wanted) {
    size_t place = 0;
    ROW(ANY_TIME, DONE, has_text(secateur_version()));
    ROW(ANY_TIME, DONE, has_text(secateur_status_text((int32_t)(pick(13) - 8))));
    ROW(ANY_TIME, DONE, has_text(secateur_last_error(own())));
    ROW(ANY_TIME, DONE, secateur_buffer_size(size_counts(2 * k, size_count), 2 * k, OUT(size_t)));
    ROW(ANY_TIME, DONE, discard_spare(secateur_init(WORKSPACE, is_bad() ? NULL : &spare)));
    ROW(ANY_TIME, DONE, discard_spare(secateur_new_with_allocator(is_bad() ? NULL : get, release, NULL, w, &spare)));
#ifndef FREESTANDING
    ROW(ANY_TIME, DONE, discard_spare(secateur_new(w, is_bad() ? NULL : &spare)));
    /* No limit is short enough to be met, or a seed would not repeat. */
    ROW(ANY_TIME, DONE, secateur_set_time_limit(own(), below(2) ? 0 : UINT64_MAX >> below(40)));
#endif
    ROW(ANY_TIME, DONE, secateur_free(NULL));
    ROW(ANY_TIME, DONE, secateur_set_option(own(), option(), (uint64_t)number()));
    ROW(ANY_TIME, DONE, secateur_set_stop_callback(own(), below(2) ? stop : NULL, NULL));
    ROW(ANY_TIME, DONE, secateur_set_solution_callback(own(), below(4) ? at_solution : NULL, NULL));
    ROW(ANY_TIME, DONE, solve_spare(secateur_copy(is_bad() ? NULL : solver, new_spare())));
    ROW(ANY_TIME, DONE, secateur_statistic(own(), statistic_key(), OUT(uint64_t)));
    ROW(ANY_TIME, DONE, secateur_equals(own(), integer(), number(), OUT(int32_t)));
    ROW(ANY_TIME, DONE, secateur_node(own(), graph(), node(), OUT(int32_t)));
    ROW(ANY_TIME, DONE, secateur_arc(own(), graph(), pick(arcs), OUT(int32_t)));
    ROW(ANY_TIME, DONE, secateur_node_count(own(), graph(), OUT(uint32_t)));
    ROW(ANY_TIME, DONE, secateur_arc_count(own(), graph(), OUT(uint32_t)));
    ROW(ANY_TIME, DONE, secateur_arc_ends(own(), graph(), pick(arcs), OUT(uint32_t), OUT(uint32_t)));
    ROW(ANY_TIME, DONE, secateur_state(own(), literal(), OUT(int32_t)));
    ROW(ANY_TIME, DONE, secateur_bounds(own(), integer(), OUT(int64_t), OUT(int64_t)));
    ROW(ANY_TIME, DONE, secateur_part_facts(parts(n, part), n, pick(n), ROOM(secateur_fact, k), k, OUT(size_t)));
    ROW(ANY_TIME, DONE, secateur_fact_negated(fact(), OUT(secateur_fact)));
    ROW(ANY_TIME, DONE, secateur_clause(own(), FACTS(is_mischievous ? k : k + 2)));

    ROW(VARIABLE, DONE, secateur_graph(own(), constant(2), node_count(), EDGES(m), OUT(uint32_t)));
    ROW(VARIABLE, DONE, secateur_graph(own(), constant(2), nodes, ends_in_turn(m, nodes), ends_in_turn(m, 1), m,
                                       OUT(uint32_t)));
    ROW(VARIABLE, DONE, secateur_integer(own(), low(), high(), OUT(uint32_t)));
    ROW(VARIABLE, DONE, secateur_integer_with_values(own(), i64s(n, number), n, OUT(uint32_t)));
    ROW(VARIABLE, DONE, secateur_boolean(own(), OUT(int32_t)));
    ROW(VARIABLE, DONE, secateur_generate(own(), constant(5), node_count(), small(), OUT(uint32_t)));
    ROW(VARIABLE, DONE, secateur_weight(own(), graph(), i64s(m, number), m, OUT(uint32_t)));

    ROW(CONSTRAINT, DONE, secateur_integer_with_literals(own(), i64s(n, number), i32s(n, literal), n, OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_equality(own(), integer(), number(), OUT(int32_t)));
    ROW(CONSTRAINT, DONE, secateur_affine(own(), integer(), number(), number(), OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_successor(own(), graph(), node(), OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_successor_or_self(own(), graph(), node(), OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_linear(own(), i32s(n, literal), i64s(n, number), n, u32s(k, integer),
                                          i64s(k, number), k, low(), high()));
    ROW(CONSTRAINT, DONE, secateur_degree_limits(own(), graph(), constant(4), u32s(1, small), 1, u32s(n, large), n));
    ROW(CONSTRAINT, DONE, secateur_degrees(own(), graph(), constant(4), INTEGERS(n)));
    ROW(CONSTRAINT, DONE, secateur_spanning_tree(own(), graph()));
    ROW(CONSTRAINT, DONE, secateur_tree(own(), graph(), integer()));
    ROW(CONSTRAINT, DONE, secateur_path(own(), graph(), constant(2), u32s(k, node), k, u32s(k / 2, node), k / 2,
                                        OUT(uint32_t), OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_circuit(own(), graph(), constant(2)));
    ROW(CONSTRAINT, DONE, secateur_routes(own(), graph(), constant(2), node(), integer()));
    ROW(CONSTRAINT, DONE, secateur_paths(own(), graph(), EDGES(k), u32s(m, large), m, OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_orientation(own(), graph(), OUT(uint32_t)));
    ROW(CONSTRAINT, DONE, secateur_precedences(own(), graph(), EDGES(k)));
    ROW(CONSTRAINT, DONE, secateur_ancestor(own(), graph(), node(), node()));
    ROW(CONSTRAINT, DONE, secateur_incomparable(own(), graph(), node(), node()));
    ROW(CONSTRAINT, DONE, secateur_accumulate(own(), graph(), constant(2), i64s(m, number), m, INTEGERS(n)));
    ROW(CONSTRAINT, DONE, secateur_subtree_loads(own(), graph(), i64s(1, low), 1, INTEGERS(n)));
    ROW(CONSTRAINT, DONE, secateur_connected(own(), graph()));
    ROW(CONSTRAINT, DONE, secateur_strongly_connected(own(), graph()));
    ROW(CONSTRAINT, DONE, secateur_reachable(own(), graph(), node()));
    ROW(CONSTRAINT, DONE, secateur_acyclic(own(), graph()));
    ROW(CONSTRAINT, DONE, secateur_steiner_tree(own(), graph()));
    ROW(CONSTRAINT, DONE, secateur_characteristic(own(), graph(), constant(6), constant(6), integer()));
    ROW(CONSTRAINT, DONE, secateur_compare_ends(own(), graph(), INTEGERS(n), constant(6)));
    ROW(CONSTRAINT, DONE, secateur_condition(own(), graph(), pick(arcs), FACTS(k)));
    ROW(CONSTRAINT, DONE, secateur_nvalue(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_not_all_equal(own(), INTEGERS(n)));
    ROW(CONSTRAINT, DONE, secateur_soft_alldifferent_var(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_soft_alldifferent_ctr(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_change(own(), INTEGERS(n), constant(6), integer()));
    ROW(CONSTRAINT, DONE, secateur_common(own(), INTEGERS(k), INTEGERS(n), integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_disjoint(own(), INTEGERS(k), INTEGERS(1)));
    ROW(CONSTRAINT, DONE, secateur_inverse(own(), u32s(k, integer), INTEGERS(k)));
    ROW(CONSTRAINT, DONE, secateur_element(own(), integer(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_group(own(), i32s(n, literal), n, integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_cutset(own(), i32s(n, literal), n, EDGES(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_cycle(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_alldifferent(own(), INTEGERS(k), constant(2)));
    ROW(CONSTRAINT, DONE, secateur_cardinality(own(), INTEGERS(k), i64s(k, number), INTEGERS(k)));
    ROW(CONSTRAINT, DONE, secateur_compare(own(), integer(), constant(6), integer()));
    ROW(CONSTRAINT, DONE, secateur_compare_if(own(), literal(), integer(), constant(6), integer()));
    ROW(CONSTRAINT, DONE, secateur_compare_iff(own(), literal(), integer(), constant(6), integer()));
    ROW(CONSTRAINT, DONE, secateur_linear_if(own(), literal(), i32s(n, literal), i64s(n, number), n, u32s(k, integer),
                                             i64s(k, number), k, low(), high()));
    ROW(CONSTRAINT, DONE, secateur_linear_iff(own(), literal(), i32s(n, literal), i64s(n, number), n, u32s(k, integer),
                                             i64s(k, number), k, low(), high()));
    ROW(CONSTRAINT, DONE, secateur_table(own(), INTEGERS(k), i64s(k * n, number), k * n));
    ROW(CONSTRAINT, DONE, secateur_minimum(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_maximum(own(), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_absolute(own(), integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_product(own(), integer(), integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_quotient(own(), integer(), integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_remainder(own(), integer(), integer(), integer()));
    ROW(CONSTRAINT, DONE, secateur_cumulative(own(), u32s(k, integer), u32s(k, integer), INTEGERS(k), integer()));
    ROW(CONSTRAINT, DONE, secateur_only_if(own(), below(4) ? literal() : 0));
    ROW(CONSTRAINT, DONE, secateur_branching_rule(own(), is_bad() ? NULL : branch, NULL));
    ROW(CONSTRAINT, DONE, secateur_custom_filter(own(), is_bad() ? NULL : propagate, below(4) ? explain : NULL, NULL,
                                                 i32s(n, literal), n, INTEGERS(n), u32s(k, graph), k));

    ROW(IN_CALLBACK, DONE, secateur_scope_state(scope, literal(), OUT(int32_t)));
    ROW(IN_CALLBACK, DONE, secateur_scope_bounds(scope, integer(), OUT(int64_t), OUT(int64_t)));
    ROW(IN_CALLBACK, DONE | NONE, secateur_scope_deduce(scope, fact(), small()));
    ROW(IN_CALLBACK, NONE, secateur_scope_fail(scope, small()));
    ROW(IN_CALLBACK, DONE, secateur_scope_cite(scope, below(2) ? secateur_fact_at_least(integer(), -1) : fact()));

    ROW(SEALING, DONE, secateur_seal(own()));

    ROW(SEARCH, FOUND, secateur_solve(own(), FACTS(k / 2)));
    ROW(SEARCH, FOUND, secateur_count(own(), FACTS(k / 2)));
    ROW(SEARCH, BEST, secateur_minimize(own(), integer(), FACTS(k / 2)));
    ROW(SEARCH, BEST, secateur_maximize(own(), integer(), FACTS(k / 2)));
    ROW(SEARCH, FOUND, secateur_next_solution(own()));
    ROW(SEARCH, FOUND | BEST, secateur_resume(own()));
    ROW(SEARCH, DONE, secateur_core(own(), ROOM(secateur_fact, k), k, OUT(size_t)));
    ROW(SEARCH, FOUND, secateur_minimal_core(own(), FACTS(2 * k), OUT(size_t)));
    ROW(SEARCH, DONE, secateur_learnt_clauses(own(), ROOM(secateur_fact, m), m, OUT(size_t)));
    ROW(SEARCH, DONE | NONE_YET, secateur_split(own(), below(2) ? u32s(1, integer) : NULL, FACTS(k / 2),
                                                ROOM(secateur_part, n), n, OUT(size_t)));
    ROW(SEARCH, DONE, secateur_rules(own(), ROOM(secateur_row, 9 * m), 9 * m, OUT(size_t), ROOM(secateur_term, 40 * m),
                                     40 * m, OUT(size_t)));
    ROW(SEARCH, DONE, secateur_rule_clauses(own(), small(), ROOM(secateur_fact, 9 * m), 9 * m, OUT(size_t)));
    ROW(SEARCH, DONE | 1 << SECATEUR_STOPPED, secateur_separate(own(), i32s(n, literal), doubles(n, fraction), n,
        ROOM(secateur_row, k), k, OUT(size_t), ROOM(secateur_term, m), m, OUT(size_t)));
    ROW(SEARCH, DONE | 1 << SECATEUR_STOPPED, secateur_separate(own(), every_boolean(),
        doubles(known.booleans, fraction), known.booleans, ROOM(secateur_row, k), k, OUT(size_t),
        ROOM(secateur_term, 9 * m), 9 * m, OUT(size_t)));
    ROW(SEARCH, DONE, secateur_set_weight(own(), graph(), integer(), i64s(1, number), 1));
    ROW(SEARCH, DONE, secateur_set_weight(own(), graph(), integer(), i64s(m, number), m));
    ROW(SEARCH, DONE, secateur_cut_off(own(), number()));
    ROW(SEARCH, DONE, secateur_set_hint(own(), FACTS(k)));
    ROW(SEARCH, DONE, secateur_has_solution(own(), OUT(int32_t)));
    ROW(SEARCH, DONE, secateur_is_true(own(), literal(), OUT(int32_t)));
    ROW(SEARCH, DONE, secateur_value(own(), integer(), OUT(int64_t)));
    ROW(SEARCH, DONE, secateur_chosen_arcs(own(), graph(), ROOM(uint32_t, n), n, OUT(size_t)));
    ROW(SEARCH, DONE, secateur_lower_bound(own(), OUT(int64_t)));
    ROW(SEARCH, DONE, secateur_upper_bound(own(), OUT(int64_t)));

    ROW(HOST, DONE, secateur_push(own()));
    ROW(HOST, DONE, secateur_level(own(), OUT(uint32_t)));
    ROW(HOST, DONE, secateur_pop_to(own(), small()));
    ROW(HOST, DONE, secateur_assign(own(), FACTS(k)));
    ROW(HOST, DONE | NONE_YET, secateur_propagate(own(), constant(3)));
    ROW(HOST, DONE, secateur_deductions(own(), ROOM(secateur_fact, k), k, OUT(size_t)));
    ROW(HOST, DONE, secateur_explain(own(), k ? deduced : fact(), ROOM(secateur_fact, m), m, OUT(size_t)));
    ROW(HOST, DONE, secateur_explain_conflict(own(), ROOM(secateur_fact, m), m, OUT(size_t)));
    ROW(HOST, DONE, secateur_suggest(own(), OUT(secateur_literal)));
    ROW(HOST, DONE, secateur_trace(own(), k ? deduced : fact(), ROOM(secateur_fact, m), m, OUT(size_t)));
    ROW(HOST, DONE, secateur_trace_conflict(own(), ROOM(secateur_fact, m), m, OUT(size_t)));
    ROW(HOST, FOUND, secateur_check(own(), FACTS(n)));
    ROW(HOST, DONE | NONE_YET, secateur_narrow(own(), constant(3), i32s(k, literal), i32s(k, truth), k, u32s(k, integer),
                                               i64s(k, low), i64s(k, high), k));

    ROW(NEW_ONLY, BEST, secateur_timetable(own(), EDGES(m), large(), below(2) ? pick(9) : UINT32_MAX,
                                           u32s(2 * n, node), n, u32s(2 * k, node), k, ROOM(uint32_t, m)));
    ROW(NEW_ONLY, BEST, secateur_tour(own(), constant(7), i64s(2 * m, high), 2 * m, 2, high(), high()));
    ROW(NEW_ONLY, BEST, secateur_open_tour(own(), constant(7), i64s(2 * m, number), 2 * m, large(), high(), high(),
                                           small(), UINT32_MAX));
    ROW(NEW_ONLY, DONE, secateur_tour_order(own(), ROOM(uint32_t, m), m, OUT(size_t)));
    ROW(NEW_ONLY, DONE, secateur_tour_length(own(), OUT(int64_t)));
    ROW(NEW_ONLY, DONE, secateur_shortage(own(), OUT(int32_t), OUT(uint32_t), OUT(uint32_t), OUT(uint32_t),
                                          OUT(uint32_t)));

    ROW(ANY_TIME, DONE | NONE, secateur_characteristic_bounds(WORKSPACE, constant(6), constant(2), i32s(n, truth), n,
                                                              u32s(k, node), u32s(k, node), i32s(k, truth), k,
                                                              OUT(int64_t), OUT(int64_t)));
    ROW(ANY_TIME, DONE | NONE, secateur_alldifferent_bounds(WORKSPACE, i64s(n, low), i64s(n, high), n, OUT(int64_t),
                                                            OUT(int64_t)));
    ROW(ANY_TIME, DONE, secateur_colour_bipartite(WORKSPACE, node_count(), EDGES(k), ROOM(uint32_t, k), OUT(uint32_t)));
    ROW(ANY_TIME, DONE, secateur_colour_simple(WORKSPACE, node_count(), EDGES(k), ROOM(uint32_t, k), OUT(uint32_t)));
    ROW(ANY_TIME, DONE, secateur_balance_colours(WORKSPACE, node_count(), EDGES(k), u32s(k, small), large()));
    return SECATEUR_OK;
}

/* Finds the handles that a call has made, beyond those `found`. */
static struct handles count_handles(struct handles found) {
    int64_t min, max;
    int32_t value;
    uint32_t count;
    while (secateur_state(solver, (secateur_literal)found.booleans + 1, &value) == SECATEUR_OK) found.booleans++;
    while (secateur_bounds(solver, SECATEUR_FIRST_INTEGER + found.integers, &min, &max) == SECATEUR_OK) found.integers++;
    while (secateur_arc_count(solver, SECATEUR_FIRST_GRAPH + found.graphs, &count) == SECATEUR_OK) found.graphs++;
    return found;
}

static uint32_t level(void) {
    uint32_t found = 0;
    secateur_level(solver, &found);
    return found;
}

static void expect(int condition, const char *fault, const struct row *row, secateur_status status) {
    if (condition) return;
    fprintf(stderr, "seed %lu: %s: status %d from %s\n", seed, fault, (int)status, row->text);
    exit(1);
}

static void check_status(struct row *row, secateur_status status) {
    expect(status >= SECATEUR_ERROR_SHORT_ARRAY && status <= SECATEUR_STOPPED, "no such status", row, status);
    expect(status < 0 || row->answers >> status & 1, "not its answer", row, status);
    row->answered += status >= 0;
}

/* How many calls came in each state that takes some doing to reach. */
static unsigned long calls, sealed_calls, host_calls, solutions, stops;

static secateur_status call(size_t place, int may_be_wrong) {
    struct row *row = &rows[place];
    uint32_t level_before = level();
    /* Nothing else bounds a search on wide integers. */
    OK(secateur_set_option(solver, "budget.work", 1 + below(20000)));
    begin_call(may_be_wrong);
    secateur_status status = table(place);
    free_blocks(0);

    check_status(row, status);
    if (status < 0) {
        size_t name = strcspn(row->text, "(");
        expect(!has_solver || !strncmp(secateur_last_error(solver), row->text, name), "no text", row, status);
        expect(level() == level_before, "the level has changed", row, status);
    } else {
        expect(!is_sealed || row->stage > SEALING, "built on a sealed model", row, status);
        is_sealed |= row->stage == SEALING;
        row->is_posted = row->stage <= CONSTRAINT;
    }
    if (row->stage == SEARCH && (status == SECATEUR_FEASIBLE || status == SECATEUR_OPTIMAL))
        for (size_t each = 0; each < row_count; each++) rows[each].solved += rows[each].is_posted;
    struct handles now = count_handles(known);
    expect(status >= 0 || !memcmp(&now, &known, sizeof now), "a refusal has left variables", row, status);
    known = now;

    size_t count;
    if (row->stage == HOST && below(2)) secateur_deductions(solver, &deduced, 1, &count);
    calls++, sealed_calls += is_sealed, host_calls += level_before > 0;
    solutions += status == SECATEUR_FEASIBLE || status == SECATEUR_OPTIMAL, stops += status == SECATEUR_STOPPED;
    return status;
}

static size_t row_of(const char *start) {
    size_t place = 0;
    while (strncmp(rows[place].text, start, strlen(start))) CHECK(++place < row_count);
    return place;
}

/* Makes the call of that row, or else any or none. */
static secateur_status call_in(secateur_scope *given, const char *row) {
    size_t place, blocks_before = block_count;
    do place = below((uint32_t)row_count);
    while (rows[place].stage != IN_CALLBACK);
    if (row) place = row_of(row);
    else if (below(2)) return SECATEUR_OK;
    scope = given;
    secateur_status status = table(place);
    scope = NULL;
    free_blocks(blocks_before);
    check_status(&rows[place], status);
    return is_bad() ? constant(5) : status;
}

/* Makes so many calls, most of which belong to the stage. */
static void go_through(enum stage stage, uint32_t count) {
    while (count--) {
        size_t place = below((uint32_t)row_count);
        if (below(8))
            while (rows[place].stage != stage) place = below((uint32_t)row_count);
        if (call(place, below(4) == 0) != SECATEUR_STOPPED || stage != SEARCH) continue;
        if (below(2)) call(row_of("secateur_cut_off("), 0);
        call(row_of("secateur_resume("), 0);
    }
}

/* Goes on in a copy, if the model can be copied. Its source is gone. */
static void move_to_copy(void) {
    secateur_solver *copy;
    if (secateur_new_with_allocator(get, release, NULL, 0, &copy) < 0) return;
    int is_copied = secateur_copy(solver, copy) == SECATEUR_OK;
    OK(secateur_free(is_copied ? solver : copy));
    if (!is_copied) return;
    solver = copy, is_sealed = 0;
    struct handles found = count_handles((struct handles){0, 0, 0});
    CHECK(!memcmp(&found, &known, sizeof found));
}

/* Posts a shape, and perhaps a constraint that builds on it. Those would seldom meet by chance. */
static void post_shape(void) {
    static const char *const pairs[][2] = {
        {"secateur_tree(", "secateur_ancestor("}, {"secateur_tree(", "secateur_incomparable("},
        {"secateur_tree(", "secateur_subtree_loads("}, {"secateur_tree(", "secateur_accumulate("},
        {"secateur_path(", "secateur_precedences("}, {"secateur_path(", "secateur_accumulate("},
        {"secateur_routes(", "secateur_accumulate("}, {"secateur_circuit(", "secateur_orientation("},
        {"secateur_spanning_tree(", "secateur_degree_limits("}, {"secateur_steiner_tree(", "secateur_degrees("},
    };
    const char *const *pair = ONE_OF(pairs);
    call(row_of(pair[0]), 0);
    if (below(2)) call(row_of(pair[1]), 0);
}

static void build_and_drive(void) {
    call(row_of(arcs == nodes * nodes ? "secateur_graph(own(), constant(2), nodes," : "secateur_graph("), 0);
    call(row_of("secateur_integer("), below(2));
    for (uint32_t count = below(2) * nodes; count > 0; count--)
        call(row_of(below(3) ? "secateur_integer(" : "secateur_integer_with_values("), 0);
    go_through(VARIABLE, below(8));
    if (below(3)) post_shape();
    if (below(2)) call(row_of("secateur_weight("), 0);
    if (below(4) == 0) call(row_of("secateur_custom_filter("), 0);
    go_through(CONSTRAINT, below(6));
    go_through(ANY_TIME, below(3));
    if (below(16)) secateur_only_if(solver, 0);
    for (int round = 0; round < 4; round++) {
        if (below(8) == 0) move_to_copy();
        if (!is_sealed) call(row_of("secateur_seal("), 0);
        if (below(4) == 0) call(row_of("secateur_set_solution_callback("), 0);
        int hosts = below(2);
        call(row_of(hosts ? "secateur_push(" : "secateur_pop_to("), 0);
        if (!hosts && level() > 0) OK(secateur_pop_to(solver, 0));
        go_through(hosts ? HOST : SEARCH, 12);
        go_through(ANY_TIME, below(3));
    }
}

static void run_sequence(void) {
    state = seed * 0x9E3779B97F4A7C15u;
    size_t size = below(8) ? 200000 : 4000 + below(20000), offset = below(16);
    unsigned char *buffer = below(2) ? malloc(offset + size) : NULL;
    nodes = 1 + below(6);
    arcs = nodes <= 4 && below(2) ? nodes * nodes : below(4 * nodes + 1);
    is_sealed = 0;
    known = (struct handles){0, 0, 0};
    for (size_t place = 0; place < row_count; place++) rows[place].is_posted = 0;
    if (buffer) {
        OK(secateur_init(buffer + offset, size, &solver));
    } else if (secateur_new_with_allocator(get, release, NULL, size, &solver) < 0) {
        return;
    }
    if (below(2)) OK(secateur_set_option(solver, "search.learning", 2));
    if (below(2)) OK(secateur_set_option(solver, "search.cuts", 2));
    if (below(3) == 0) OK(secateur_set_option(solver, "reserve.separation", 1));
    if (below(8) == 0) go_through(NEW_ONLY, 6);
    build_and_drive();
    OK(secateur_free(solver));
    free(buffer);
}

#ifdef FUZZING
void run_script(const uint8_t *bytes, size_t length) {
    if (row_count == 0) table(SIZE_MAX);
    script = bytes, script_length = length;
    deduced = secateur_fact_literal(0);
    run_sequence();
}
#else
int main(int argc, char **argv) {
    unsigned long seeds = argc > 1 ? strtoul(argv[1], NULL, 10) : 3000, first = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    table(SIZE_MAX);
    for (seed = first; seed < first + seeds; seed++) run_sequence();
    printf("%lu calls: %lu sealed, %lu above level 0, %lu solutions, %lu stops\n", calls, sealed_calls, host_calls,
           solutions, stops);
    if (seeds < 3000) return 0;
    CHECK(sealed_calls > calls / 2 && host_calls > calls / 8 && solutions > seeds && stops > seeds / 10);
    for (const struct row *row = rows; row < rows + row_count; row++) {
        expect(row->answered > 0, "never answers", row, 0);
        expect(row->stage > CONSTRAINT || row->solved > 0, "never in a solved model", row, 0);
    }
    return 0;
}
#endif
