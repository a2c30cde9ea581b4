/* Misuse gives a status and a message, and changes nothing. */
#include "check.h"

enum { STRANGER = 99, UNTOUCHED = 77, X = SECATEUR_FIRST_INTEGER, G = SECATEUR_FIRST_GRAPH };

static secateur_solver *s;
static forest model;

/* The outputs of refused calls. */
static int32_t i32 = UNTOUCHED;
static uint32_t u32 = UNTOUCHED;
static int64_t i64 = UNTOUCHED;
static uint64_t u64 = UNTOUCHED;
static size_t size = UNTOUCHED;
static secateur_fact fact = {UNTOUCHED, 0, 0};

static secateur_part part;
static secateur_row row;
static secateur_term term;
static const double halves[] = {0.5, 0.5}, too_much[] = {1.5};

static const uint32_t zeros[] = {0, 0, 0}, ones[] = {1, 1, 1}, strangers[] = {STRANGER, STRANGER, STRANGER};
static const secateur_integer_id xs[] = {X, X, X}, unmade[] = {X + STRANGER, X + STRANGER, X + STRANGER};
static const int64_t weights[] = {1, 1}, huge[] = {INT64_MAX};
static const secateur_literal literals[] = {1, 0, STRANGER};
static const secateur_fact good = {SECATEUR_FACT_LITERAL, 1, 0};

static void refused(secateur_status status, secateur_status expected, const char *call, const char *words, int line) {
    const char *text = secateur_last_error(s);
    size_t name = strcspn(call, "(");
    check_equal(status, expected, call, __FILE__, line);
    check_equal(strncmp(text, call, name) == 0 && text[name] == ':' && strstr(text, words), 1, text, __FILE__, line);
    check_equal(i32 == UNTOUCHED && u32 == UNTOUCHED && i64 == UNTOUCHED && u64 == UNTOUCHED && size == UNTOUCHED &&
                    fact.kind == UNTOUCHED,
                1, "that the outputs are untouched", __FILE__, line);
}

/* The message names the function, and contains `words`. */
#define REFUSED(error, call, words) refused(call, SECATEUR_ERROR_##error, #call, words, __LINE__)
#define NEEDS(name, call) REFUSED(NULL, call, "`" name "` is NULL")

/* Every function that takes a solver and returns a status, secateur_free() aside. */
#define EVERY_CALL(EACH, s)                                                \
    EACH(secateur_seal(s));                                                \
    EACH(secateur_copy(s, s));                                             \
    EACH(secateur_only_if(s, 0));                                          \
    EACH(secateur_set_option(s, "seed", 1));                               \
    EACH(secateur_statistic(s, "work", &u64));                             \
    EACH(secateur_boolean(s, &i32));                                       \
    EACH(secateur_integer(s, 0, 1, &u32));                                 \
    EACH(secateur_integer_with_values(s, weights, 1, &u32));               \
    EACH(secateur_equals(s, X, 0, &i32));                                  \
    EACH(secateur_graph(s, SECATEUR_DIRECTED, 2, zeros, ones, 1, &u32));   \
    EACH(secateur_node(s, G, 0, &i32));                                    \
    EACH(secateur_arc(s, G, 0, &i32));                                     \
    EACH(secateur_successor(s, G, 0, &u32));                               \
    EACH(secateur_successor_or_self(s, G, 0, &u32));                       \
    EACH(secateur_clause(s, &good, 1));                                    \
    EACH(secateur_linear(s, NULL, NULL, 0, NULL, NULL, 0, 0, 0));          \
    EACH(secateur_weight(s, G, weights, 1, &u32));                         \
    EACH(secateur_degree_limits(s, G, 0, zeros, 1, ones, 1));              \
    EACH(secateur_degrees(s, G, 0, xs, 3));                                \
    EACH(secateur_spanning_tree(s, G));                                    \
    EACH(secateur_tree(s, G, X));                                          \
    EACH(secateur_path(s, G, 0, zeros, 1, ones, 1, &u32, &u32));           \
    EACH(secateur_circuit(s, G, 0));                                       \
    EACH(secateur_routes(s, G, 0, 0, X));                                  \
    EACH(secateur_paths(s, G, zeros, ones, 1, ones, 1, &u32));             \
    EACH(secateur_orientation(s, G, &u32));                                \
    EACH(secateur_precedences(s, G, zeros, ones, 1));                      \
    EACH(secateur_ancestor(s, G, 0, 1));                                   \
    EACH(secateur_incomparable(s, G, 0, 1));                               \
    EACH(secateur_accumulate(s, G, 0, weights, 1, xs, 3));                 \
    EACH(secateur_subtree_loads(s, G, weights, 1, xs, 3));                 \
    EACH(secateur_connected(s, G));                                        \
    EACH(secateur_strongly_connected(s, G));                               \
    EACH(secateur_reachable(s, G, 0));                                     \
    EACH(secateur_acyclic(s, G));                                          \
    EACH(secateur_steiner_tree(s, G));                                     \
    EACH(secateur_characteristic(s, G, 0, 0, X));                          \
    EACH(secateur_generate(s, 0, 2, 0, &u32));                             \
    EACH(secateur_node_count(s, G, &u32));                                 \
    EACH(secateur_arc_count(s, G, &u32));                                  \
    EACH(secateur_arc_ends(s, G, 0, &u32, &u32));                          \
    EACH(secateur_compare_ends(s, G, xs, 3, 0));                           \
    EACH(secateur_condition(s, G, 0, &good, 1));                           \
    EACH(secateur_nvalue(s, xs, 3, X));                                    \
    EACH(secateur_not_all_equal(s, xs, 3));                                \
    EACH(secateur_soft_alldifferent_var(s, xs, 3, X));                     \
    EACH(secateur_soft_alldifferent_ctr(s, xs, 3, X));                     \
    EACH(secateur_change(s, xs, 3, 0, X));                                 \
    EACH(secateur_common(s, xs, 3, xs, 3, X, X));                          \
    EACH(secateur_disjoint(s, xs, 3, xs, 3));                              \
    EACH(secateur_inverse(s, xs, xs, 3));                                  \
    EACH(secateur_element(s, X, xs, 3, X));                                \
    EACH(secateur_group(s, literals, 1, X, X));                            \
    EACH(secateur_cutset(s, literals, 1, zeros, zeros, 1, X));             \
    EACH(secateur_cycle(s, xs, 3, X));                                     \
    EACH(secateur_alldifferent(s, xs, 3, 0));                              \
    EACH(secateur_cardinality(s, xs, 3, weights, xs, 1));                  \
    EACH(secateur_integer_with_literals(s, weights, literals, 1, &u32));   \
    EACH(secateur_equality(s, X, 0, &i32));                                \
    EACH(secateur_affine(s, X, 1, 0, &u32));                               \
    EACH(secateur_compare(s, X, 0, X));                                    \
    EACH(secateur_compare_if(s, 1, X, 0, X));                              \
    EACH(secateur_compare_iff(s, 1, X, 0, X));                             \
    EACH(secateur_linear_if(s, 1, 0, 0, 0, xs, weights, 1, 0, 0));         \
    EACH(secateur_linear_iff(s, 1, 0, 0, 0, xs, weights, 1, 0, 0));        \
    EACH(secateur_table(s, xs, 1, weights, 1));                            \
    EACH(secateur_minimum(s, xs, 3, X));                                   \
    EACH(secateur_maximum(s, xs, 3, X));                                   \
    EACH(secateur_absolute(s, X, X));                                      \
    EACH(secateur_product(s, X, X, X));                                    \
    EACH(secateur_quotient(s, X, X, X));                                   \
    EACH(secateur_remainder(s, X, X, X));                                  \
    EACH(secateur_cumulative(s, xs, xs, xs, 3, X));                        \
    EACH(secateur_timetable(s, ones, ones, 1, 1, 1, 0, 0, 0, 0, &u32));    \
    EACH(secateur_tour(s, 0, weights, 2, 2, 1, 1));                        \
    EACH(secateur_open_tour(s, 0, weights, 2, 2, 1, 1, 0, 0));             \
    EACH(secateur_tour_order(s, &u32, 1, &size));                          \
    EACH(secateur_tour_length(s, &i64));                                   \
    EACH(secateur_shortage(s, &i32, &u32, &u32, &u32, &u32));              \
    EACH(secateur_custom_filter(s, 0, 0, 0, 0, 0, 0, 0, 0, 0));            \
    EACH(secateur_branching_rule(s, NULL, NULL));                          \
    EACH(secateur_set_hint(s, NULL, 0));                                   \
    EACH(secateur_set_solution_callback(s, NULL, NULL));                   \
    EACH(secateur_narrow(s, 0, 0, 0, 0, 0, 0, 0, 0));                      \
    EACH(secateur_check(s, NULL, 0));                                      \
    EACH(secateur_set_weight(s, G, X, weights, 1));                        \
    EACH(secateur_rules(s, &row, 1, &size, &term, 1, &size));              \
    EACH(secateur_rule_clauses(s, 1, &fact, 1, &size));                    \
    EACH(secateur_separate(s, 0, 0, 0, &row, 1, &size, 0, 0, &size));      \
    EACH(secateur_suggest(s, &i32));                                       \
    EACH(secateur_trace(s, good, &fact, 1, &size));                        \
    EACH(secateur_trace_conflict(s, &fact, 1, &size));                     \
    EACH(secateur_solve(s, NULL, 0));                                      \
    EACH(secateur_next_solution(s));                                       \
    EACH(secateur_count(s, NULL, 0));                                      \
    EACH(secateur_minimize(s, X, NULL, 0));                                \
    EACH(secateur_maximize(s, X, NULL, 0));                                \
    EACH(secateur_resume(s));                                              \
    EACH(secateur_core(s, &fact, 1, &size));                               \
    EACH(secateur_minimal_core(s, NULL, 0, &size));                        \
    EACH(secateur_learnt_clauses(s, &fact, 1, &size));                     \
    EACH(secateur_split(s, NULL, NULL, 0, &part, 1, &size));               \
    EACH(secateur_cut_off(s, 0));                                          \
    EACH(secateur_has_solution(s, &i32));                                  \
    EACH(secateur_is_true(s, 1, &i32));                                    \
    EACH(secateur_value(s, X, &i64));                                      \
    EACH(secateur_chosen_arcs(s, G, &u32, 1, &size));                      \
    EACH(secateur_lower_bound(s, &i64));                                   \
    EACH(secateur_upper_bound(s, &i64));                                   \
    EACH(secateur_set_stop_callback(s, NULL, NULL));                       \
    EACH(secateur_set_time_limit(s, 1));                                   \
    EACH(secateur_state(s, 1, &i32));                                      \
    EACH(secateur_bounds(s, X, &i64, &i64));                               \
    EACH(secateur_level(s, &u32));                                         \
    EACH(secateur_push(s));                                                \
    EACH(secateur_pop_to(s, 0));                                           \
    EACH(secateur_assign(s, &good, 1));                                    \
    EACH(secateur_propagate(s, SECATEUR_EFFORT_FULL));                     \
    EACH(secateur_deductions(s, &fact, 1, &size));                         \
    EACH(secateur_explain(s, good, &fact, 1, &size));                      \
    EACH(secateur_explain_conflict(s, &fact, 1, &size))

static void without_a_solver(void) {
    const secateur_key_value unknown = {"colours", 1}, keyless = {NULL, 1}, vast = {"arcs", UINT64_MAX};
    unsigned char buffer[64];
    secateur_solver *made = (secateur_solver *)buffer;

#define IS_NULL(call) EQUAL(call, SECATEUR_ERROR_NULL)
    EVERY_CALL(IS_NULL, NULL);
    OK(secateur_free(NULL));
    CHECK(strstr(secateur_last_error(NULL), "NULL"));

    IS_NULL(secateur_init(NULL, 1 << 16, &made));
    CHECK(made == NULL);
    IS_NULL(secateur_init(buffer, sizeof buffer, NULL));
    EQUAL(secateur_init(NULL, 0, &made), SECATEUR_ERROR_OUT_OF_MEMORY);
    EQUAL(secateur_init(buffer, SIZE_MAX, &made), SECATEUR_ERROR_TOO_LARGE);
    IS_NULL(secateur_new(0, NULL));
    IS_NULL(secateur_new_with_allocator(NULL, NULL, NULL, 0, &made));

    IS_NULL(secateur_buffer_size(NULL, 1, &size));
    IS_NULL(secateur_buffer_size(NULL, 0, NULL));
    IS_NULL(secateur_buffer_size(&keyless, 1, &size));
    size_t index = UNTOUCHED;
    const secateur_key_value mixed[] = {{"nodes", 3}, {"seed", 1}, unknown, {"search.learning", 3}};
    EQUAL(secateur_buffer_size(mixed, 4, &index), SECATEUR_ERROR_BAD_ARGUMENT);
    EQUAL(index, 2);
    EQUAL(secateur_buffer_size(&mixed[3], 1, &index), SECATEUR_ERROR_BAD_ARGUMENT);
    EQUAL(index, 0);
    EQUAL(secateur_buffer_size(&vast, 1, &size), SECATEUR_ERROR_TOO_LARGE);

    IS_NULL(secateur_part_facts(NULL, 1, 0, &fact, 1, &size));
    IS_NULL(secateur_fact_negated(good, NULL));
    EQUAL(secateur_fact_negated(secateur_fact_literal(0), &fact), SECATEUR_ERROR_BAD_HANDLE);
    EQUAL(secateur_fact_negated(secateur_fact_at_most(X, INT64_MAX), &fact), SECATEUR_ERROR_BAD_ARGUMENT);

    for (secateur_status a = SECATEUR_ERROR_SHORT_ARRAY; a <= SECATEUR_STOPPED; a++)
        for (secateur_status b = a + 1; b <= SECATEUR_STOPPED + 1; b++)
            CHECK(strcmp(secateur_status_text(a), secateur_status_text(b)) != 0);
    CHECK(strcmp(secateur_status_text(INT32_MIN), "unknown status") == 0);
}

static void null_pointers_while_building(void) {
    NEEDS("key", secateur_set_option(s, NULL, 1));
    NEEDS("key", secateur_statistic(s, NULL, &u64));
    NEEDS("value", secateur_statistic(s, "work", NULL));
    NEEDS("literal", secateur_boolean(s, NULL));
    NEEDS("integer", secateur_integer(s, 0, 1, NULL));
    NEEDS("values", secateur_integer_with_values(s, NULL, 1, &u32));
    NEEDS("integer", secateur_integer_with_values(s, weights, 1, NULL));
    NEEDS("literal", secateur_equals(s, X, 1, NULL));
    NEEDS("tails", secateur_graph(s, SECATEUR_DIRECTED, 2, NULL, ones, 1, &u32));
    NEEDS("heads", secateur_graph(s, SECATEUR_DIRECTED, 2, zeros, NULL, 1, &u32));
    NEEDS("graph", secateur_graph(s, SECATEUR_DIRECTED, 2, zeros, ones, 1, NULL));
    NEEDS("literal", secateur_node(s, G, 0, NULL));
    NEEDS("literal", secateur_arc(s, G, 0, NULL));
    NEEDS("head", secateur_successor(s, G, 0, NULL));
    NEEDS("facts", secateur_clause(s, NULL, 1));
    NEEDS("literals", secateur_linear(s, NULL, weights, 1, NULL, NULL, 0, 0, 0));
    NEEDS("literal_weights", secateur_linear(s, literals, NULL, 1, NULL, NULL, 0, 0, 0));
    NEEDS("integers", secateur_linear(s, NULL, NULL, 0, NULL, weights, 1, 0, 0));
    NEEDS("integer_weights", secateur_linear(s, NULL, NULL, 0, xs, NULL, 1, 0, 0));
    NEEDS("weights", secateur_weight(s, G, NULL, 1, &u32));
    NEEDS("total", secateur_weight(s, G, weights, 1, NULL));
    NEEDS("min", secateur_degree_limits(s, G, 0, NULL, 1, ones, 1));
    NEEDS("max", secateur_degree_limits(s, G, 0, zeros, 1, NULL, 1));
    NEEDS("integers", secateur_degrees(s, G, 0, NULL, 3));
}

static void bad_handles_while_building(void) {
    REFUSED(BAD_HANDLE, secateur_equals(s, X + STRANGER, 0, &i32), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_graph(s, SECATEUR_DIRECTED, 1, zeros, ones, 1, &u32), "node: 1");
    REFUSED(BAD_HANDLE, secateur_node(s, G + STRANGER, 0, &i32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_node(s, G, 3, &i32), "node: 3");
    REFUSED(BAD_HANDLE, secateur_arc(s, G + STRANGER, 0, &i32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_arc(s, G, 9, &i32), "arc: 9");
    REFUSED(BAD_HANDLE, secateur_successor(s, G + STRANGER, 0, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_successor(s, G, UINT32_MAX, &u32), "node");
    REFUSED(BAD_HANDLE, secateur_linear(s, literals, weights, 2, NULL, NULL, 0, 0, 0), "literal: 0");
    REFUSED(BAD_HANDLE, secateur_linear(s, literals + 2, weights, 1, NULL, NULL, 0, 0, 0), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_linear(s, NULL, NULL, 0, unmade, weights, 1, 0, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_weight(s, G + STRANGER, weights, 1, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_degree_limits(s, G + STRANGER, 0, zeros, 1, ones, 1), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_degrees(s, G + STRANGER, 0, xs, 3), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_degrees(s, G, 0, unmade, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_spanning_tree(s, G + STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_tree(s, UINT32_MAX, X), "graph");
    REFUSED(BAD_HANDLE, secateur_tree(s, G, X + STRANGER), "integer: 99");
}

static void bad_arguments_while_building(void) {
    char long_key[1000] = {0};
    /* 249 characters of four bytes each, more than an error's text holds. */
    for (size_t i = 0; i + 4 < sizeof long_key; i += 4) memcpy(long_key + i, "\xF0\x9F\x8C\xB3", 4);

    REFUSED(BAD_ARGUMENT, secateur_set_option(s, "sead", 1), "sead");
    REFUSED(BAD_ARGUMENT, secateur_set_option(s, "\xFF", 1), "UTF-8");
    REFUSED(BAD_ARGUMENT, secateur_set_option(s, long_key, 1), "");
    REFUSED(BAD_ARGUMENT, secateur_set_option(s, "search.proposals", 2), "search.proposals");
    REFUSED(BAD_ARGUMENT, secateur_set_option(s, "spanning.method", 4), "spanning.method");
    REFUSED(BAD_ARGUMENT, secateur_statistic(s, "wrok", &u64), "wrok");
    REFUSED(BAD_ARGUMENT, secateur_integer(s, 1, 0, &u32), "");
    REFUSED(BAD_ARGUMENT, secateur_integer_with_values(s, NULL, 0, &u32), "");
    REFUSED(BAD_ARGUMENT, secateur_equals(s, model.cost, 1, &i32), "");
    REFUSED(BAD_ARGUMENT, secateur_graph(s, 2, 2, zeros, ones, 1, &u32), "`direction`");
    REFUSED(BAD_ARGUMENT, secateur_linear(s, NULL, NULL, 0, NULL, NULL, 0, 1, 0), "");
    REFUSED(BAD_ARGUMENT, secateur_weight(s, G, weights, 2, &u32), "");
    REFUSED(BAD_ARGUMENT, secateur_weight(s, G, (const int64_t *)((uintptr_t)weights + 1), 1, &u32), "aligned");
    REFUSED(BAD_ARGUMENT, secateur_degree_limits(s, G, -1, zeros, 1, ones, 1), "`degree`");
    REFUSED(BAD_ARGUMENT, secateur_degree_limits(s, G, 0, ones, 1, zeros, 1), "");
    REFUSED(BAD_ARGUMENT, secateur_degree_limits(s, G, 0, zeros, 2, ones, 1), "");
    REFUSED(BAD_ARGUMENT, secateur_degrees(s, G, 4, xs, 3), "`degree`");
    REFUSED(BAD_ARGUMENT, secateur_degrees(s, G, 0, xs, 2), "");
    REFUSED(BAD_ARGUMENT, secateur_spanning_tree(s, G), "undirected");

    REFUSED(TOO_LARGE, secateur_graph(s, SECATEUR_DIRECTED, UINT32_MAX, NULL, NULL, 0, &u32), "");
    REFUSED(TOO_LARGE, secateur_graph(s, SECATEUR_DIRECTED, 2, zeros, ones, SIZE_MAX, &u32), "`tails`");
    REFUSED(TOO_LARGE, secateur_weight(s, G, huge, 1, &u32), "2^62");
    REFUSED(TOO_LARGE, secateur_linear(s, literals, huge, 1, NULL, NULL, 0, 0, 0), "2^62");
}

static void paths_while_building(void) {
    secateur_integer_id *askew = (secateur_integer_id *)((uintptr_t)&u64 + 1);

    NEEDS("head", secateur_successor_or_self(s, G, 0, NULL));
    NEEDS("starts", secateur_path(s, G, 0, NULL, 1, ones, 1, &u32, &u32));
    NEEDS("ends", secateur_path(s, G, 0, zeros, 1, NULL, 1, &u32, &u32));
    NEEDS("starts", secateur_paths(s, G, NULL, ones, 1, ones, 1, &u32));
    NEEDS("ends", secateur_paths(s, G, zeros, NULL, 1, ones, 1, &u32));
    NEEDS("capacities", secateur_paths(s, G, zeros, ones, 1, NULL, 1, &u32));
    NEEDS("first", secateur_paths(s, G, zeros, ones, 1, ones, 1, NULL));

    REFUSED(BAD_HANDLE, secateur_successor_or_self(s, G + STRANGER, 0, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_successor_or_self(s, G, 3, &u32), "node: 3");
    REFUSED(BAD_HANDLE, secateur_path(s, G + STRANGER, 0, zeros, 1, ones, 1, &u32, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_path(s, G, 0, strangers, 1, ones, 1, &u32, &u32), "node: 99");
    REFUSED(BAD_HANDLE, secateur_path(s, G, 0, NULL, 0, strangers, 1, NULL, NULL), "node: 99");
    REFUSED(BAD_HANDLE, secateur_circuit(s, G + STRANGER, 0), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_routes(s, G + STRANGER, 0, 0, X), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_routes(s, G, 0, 3, X), "node: 3");
    REFUSED(BAD_HANDLE, secateur_routes(s, G, 0, 0, X + STRANGER), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_paths(s, G + STRANGER, zeros, ones, 1, ones, 1, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_paths(s, G, strangers, ones, 1, ones, 1, &u32), "node: 99");
    REFUSED(BAD_HANDLE, secateur_paths(s, G, zeros, strangers, 1, ones, 1, &u32), "node: 99");

    REFUSED(BAD_ARGUMENT, secateur_path(s, G, 2, zeros, 1, ones, 1, &u32, &u32), "`visit`");
    REFUSED(BAD_ARGUMENT, secateur_path(s, G, 0, zeros, 1, ones, 1, &u32, askew), "`end` is not aligned");
    REFUSED(BAD_ARGUMENT, secateur_circuit(s, G, -1), "`visit`");
    REFUSED(BAD_ARGUMENT, secateur_routes(s, G, 2, 0, X), "`visit`");
    REFUSED(BAD_ARGUMENT, secateur_paths(s, G, NULL, NULL, 0, ones, 1, &u32), "at least one");
    REFUSED(BAD_ARGUMENT, secateur_paths(s, G, zeros, ones, 1, ones, 2, &u32), "wrong length");
    REFUSED(TOO_LARGE, secateur_paths(s, G, zeros, ones, SIZE_MAX, ones, 1, &u32), "`starts`");
}

static void orders_while_building(void) {
    const int64_t negative = -1;

    NEEDS("directed", secateur_orientation(s, G, NULL));
    NEEDS("before", secateur_precedences(s, G, NULL, ones, 1));
    NEEDS("after", secateur_precedences(s, G, zeros, NULL, 1));
    NEEDS("amounts", secateur_accumulate(s, G, 0, NULL, 1, xs, 3));
    NEEDS("quantities", secateur_accumulate(s, G, 0, weights, 1, NULL, 3));
    NEEDS("demands", secateur_subtree_loads(s, G, NULL, 1, xs, 3));
    NEEDS("loads", secateur_subtree_loads(s, G, weights, 1, NULL, 3));

    REFUSED(BAD_HANDLE, secateur_orientation(s, G + STRANGER, &u32), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_precedences(s, G + STRANGER, zeros, ones, 1), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_ancestor(s, G + STRANGER, 0, 1), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_ancestor(s, G, 3, 1), "node: 3");
    REFUSED(BAD_HANDLE, secateur_incomparable(s, G + STRANGER, 0, 1), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_incomparable(s, G, 0, 3), "node: 3");
    REFUSED(BAD_HANDLE, secateur_accumulate(s, G + STRANGER, 0, weights, 1, xs, 3), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_accumulate(s, G, 0, weights, 1, unmade, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_subtree_loads(s, G + STRANGER, weights, 1, xs, 3), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_subtree_loads(s, G, weights, 1, unmade, 3), "integer: 99");

    REFUSED(BAD_ARGUMENT, secateur_ancestor(s, G, 1, 1), "differ");
    REFUSED(BAD_ARGUMENT, secateur_incomparable(s, G, 1, 1), "differ");
    REFUSED(BAD_ARGUMENT, secateur_accumulate(s, G, 2, weights, 1, xs, 3), "`growth`");
    REFUSED(BAD_ARGUMENT, secateur_accumulate(s, G, 0, weights, 2, xs, 3), "wrong length");
    REFUSED(BAD_ARGUMENT, secateur_accumulate(s, G, 0, weights, 1, xs, 2), "each node");
    REFUSED(BAD_ARGUMENT, secateur_subtree_loads(s, G, weights, 2, xs, 3), "wrong length");
    REFUSED(BAD_ARGUMENT, secateur_subtree_loads(s, G, weights, 1, xs, 2), "each node");
    REFUSED(BAD_ARGUMENT, secateur_subtree_loads(s, G, &negative, 1, xs, 3), "negative");
}

/* On triangles: one without a shape, one with a circuit and one with a path. */
static void the_wrong_shape(int32_t direction) {
    const uint32_t tails[] = {0, 1, 2}, heads[] = {1, 2, 0};
    secateur_graph_id bare, ring, line, empty;
    secateur_integer_id integer;

    OK(secateur_new(0, &s));
    OK(secateur_integer(s, 0, 0, &integer));
    OK(secateur_graph(s, direction, 3, tails, heads, 3, &bare));
    OK(secateur_graph(s, direction, 3, tails, heads, 3, &ring));
    OK(secateur_graph(s, direction, 3, tails, heads, 3, &line));
    OK(secateur_graph(s, direction, 0, NULL, NULL, 0, &empty));
    OK(secateur_circuit(s, ring, SECATEUR_VISIT_ALL));
    OK(secateur_path(s, line, SECATEUR_VISIT_ALL, zeros, 1, NULL, 0, NULL, NULL));

    REFUSED(BAD_ARGUMENT, secateur_path(s, empty, 0, NULL, 0, NULL, 0, &u32, &u32), "with a node");
    REFUSED(BAD_ARGUMENT, secateur_orientation(s, bare, &u32), "first");
    REFUSED(BAD_ARGUMENT, secateur_accumulate(s, bare, 0, weights, 1, xs, 3), "first");
    REFUSED(BAD_ARGUMENT, secateur_accumulate(s, ring, 0, weights, 1, xs, 3), "no start");
    REFUSED(BAD_ARGUMENT, secateur_precedences(s, bare, zeros, ones, 1), "path first");
    REFUSED(BAD_ARGUMENT, secateur_precedences(s, ring, zeros, ones, 1), "path first");
    REFUSED(BAD_ARGUMENT, secateur_precedences(s, line, ones, ones, 1), "differ");
    REFUSED(BAD_HANDLE, secateur_precedences(s, line, ones, strangers, 1), "node: 99");
    REFUSED(BAD_ARGUMENT, secateur_ancestor(s, line, 0, 1), "tree first");
    REFUSED(BAD_ARGUMENT, secateur_incomparable(s, ring, 0, 1), "tree first");
    REFUSED(BAD_ARGUMENT, secateur_subtree_loads(s, bare, weights, 1, xs, 3), "tree first");
    if (direction == SECATEUR_UNDIRECTED)
        REFUSED(BAD_ARGUMENT, secateur_successor_or_self(s, ring, 0, &u32), "directed");
    if (direction == SECATEUR_UNDIRECTED) REFUSED(BAD_ARGUMENT, secateur_spanning_tree(s, empty), "with a node");

    /* No refused call has left an orientation behind. A triangle has 18 subgraphs. */
    REFUSED(BAD_HANDLE, secateur_node(s, empty + 1, 0, &i32), "graph");
    OK(secateur_seal(s));
    EQUAL(secateur_count(s, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(s, "solutions"), direction == SECATEUR_DIRECTED ? 18 : 2 * 18);
    OK(secateur_free(s));
}

static void no_solution_to_read(void) {
    REFUSED(WRONG_PHASE, secateur_next_solution(s), "");
    REFUSED(WRONG_PHASE, secateur_resume(s), "");
    REFUSED(WRONG_PHASE, secateur_cut_off(s, 0), "");
    REFUSED(WRONG_PHASE, secateur_is_true(s, 1, &i32), "");
    REFUSED(WRONG_PHASE, secateur_value(s, X, &i64), "");
    REFUSED(WRONG_PHASE, secateur_chosen_arcs(s, G, &u32, 1, &size), "");
    REFUSED(WRONG_PHASE, secateur_explain_conflict(s, &fact, 1, &size), "");
}

static void no_search_can_start(void) {
    REFUSED(WRONG_PHASE, secateur_solve(s, NULL, 0), "");
    REFUSED(WRONG_PHASE, secateur_count(s, NULL, 0), "");
    REFUSED(WRONG_PHASE, secateur_minimize(s, X, NULL, 0), "");
    REFUSED(WRONG_PHASE, secateur_maximize(s, X, NULL, 0), "");
    REFUSED(WRONG_PHASE, secateur_minimal_core(s, NULL, 0, &size), "");
    REFUSED(WRONG_PHASE, secateur_split(s, NULL, NULL, 0, &part, 1, &size), "");
    REFUSED(WRONG_PHASE, secateur_rules(s, &row, 1, &size, &term, 1, &size), "");
    REFUSED(WRONG_PHASE, secateur_rule_clauses(s, 1, &fact, 1, &size), "");
    REFUSED(WRONG_PHASE, secateur_separate(s, NULL, NULL, 0, &row, 1, &size, &term, 1, &size), "");
}

static void too_early(void) {
    no_search_can_start();
    no_solution_to_read();
    REFUSED(WRONG_PHASE, secateur_learnt_clauses(s, &fact, 1, &size), "sealed");
    REFUSED(WRONG_PHASE, secateur_push(s), "sealed");
    REFUSED(WRONG_PHASE, secateur_pop_to(s, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_assign(s, &good, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_propagate(s, SECATEUR_EFFORT_FULL), "sealed");
    REFUSED(WRONG_PHASE, secateur_deductions(s, &fact, 1, &size), "sealed");
    REFUSED(WRONG_PHASE, secateur_explain(s, good, &fact, 1, &size), "sealed");
    REFUSED(WRONG_PHASE, secateur_suggest(s, &i32), "sealed");
    REFUSED(WRONG_PHASE, secateur_trace(s, good, &fact, 1, &size), "sealed");
    REFUSED(WRONG_PHASE, secateur_trace_conflict(s, &fact, 1, &size), "sealed");
}

static void switches_and_copies_while_building(void) {
    secateur_solver *other;
    OK(secateur_new(0, &other));
    REFUSED(BAD_HANDLE, secateur_only_if(s, STRANGER), "literal");
    REFUSED(BAD_HANDLE, secateur_only_if(s, INT32_MIN), "literal");
    OK(secateur_only_if(s, 1));
    REFUSED(WRONG_PHASE, secateur_seal(s), "still set");
    REFUSED(WRONG_PHASE, secateur_copy(s, other), "still set");
    OK(secateur_only_if(s, 0));
    NEEDS("target", secateur_copy(s, NULL));
    REFUSED(WRONG_PHASE, secateur_copy(s, s), "is the source");
    OK(secateur_copy(s, other));
    REFUSED(WRONG_PHASE, secateur_copy(s, other), "without a model");
    OK(secateur_free(other));
}

static void too_late(void) {
    REFUSED(WRONG_PHASE, secateur_only_if(s, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_seal(s), "sealed");
    REFUSED(WRONG_PHASE, secateur_set_option(s, "reserve.levels", 9), "reserve.levels");
    REFUSED(WRONG_PHASE, secateur_boolean(s, &i32), "sealed");
    REFUSED(WRONG_PHASE, secateur_integer(s, 0, 1, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_integer_with_values(s, weights, 1, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_graph(s, SECATEUR_DIRECTED, 2, zeros, ones, 1, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_successor(s, G, 0, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_successor_or_self(s, G, 0, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_linear(s, NULL, NULL, 0, NULL, NULL, 0, 0, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_weight(s, G, weights, 1, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_degree_limits(s, G, 0, zeros, 1, ones, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_degrees(s, G, 0, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_spanning_tree(s, G), "sealed");
    REFUSED(WRONG_PHASE, secateur_tree(s, G, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_path(s, G, 0, zeros, 1, ones, 1, &u32, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_circuit(s, G, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_routes(s, G, 0, 0, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_paths(s, G, zeros, ones, 1, ones, 1, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_orientation(s, G, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_precedences(s, G, zeros, ones, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_ancestor(s, G, 0, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_incomparable(s, G, 0, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_accumulate(s, G, 0, weights, 1, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_subtree_loads(s, G, weights, 1, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_connected(s, G), "sealed");
    REFUSED(WRONG_PHASE, secateur_strongly_connected(s, G), "sealed");
    REFUSED(WRONG_PHASE, secateur_reachable(s, G, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_acyclic(s, G), "sealed");
    REFUSED(WRONG_PHASE, secateur_steiner_tree(s, G), "sealed");
    REFUSED(WRONG_PHASE, secateur_characteristic(s, G, 0, 0, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_generate(s, 0, 2, 0, &u32), "sealed");
    REFUSED(WRONG_PHASE, secateur_compare_ends(s, G, xs, 3, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_condition(s, G, 0, &good, 1), "sealed");
    REFUSED(WRONG_PHASE, secateur_nvalue(s, xs, 3, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_not_all_equal(s, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_soft_alldifferent_var(s, xs, 3, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_soft_alldifferent_ctr(s, xs, 3, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_change(s, xs, 3, 0, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_common(s, xs, 3, xs, 3, X, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_disjoint(s, xs, 3, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_inverse(s, xs, xs, 3), "sealed");
    REFUSED(WRONG_PHASE, secateur_element(s, X, xs, 3, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_group(s, literals, 1, X, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_cutset(s, literals, 1, zeros, zeros, 1, X), "sealed");
    REFUSED(WRONG_PHASE, secateur_cycle(s, xs, 3, X), "sealed");
}

/* The bad fact follows one that would leave no solution, were it taken. */
static void bad_facts(void) {
    const struct {
        secateur_fact fact;
        secateur_status status;
    } cases[] = {
        {{0, 1, 0}, SECATEUR_ERROR_BAD_ARGUMENT},
        {{SECATEUR_FACT_AT_MOST + 1, 1, 0}, SECATEUR_ERROR_BAD_ARGUMENT},
        {{SECATEUR_FACT_LITERAL, 0, 0}, SECATEUR_ERROR_BAD_HANDLE},
        {{SECATEUR_FACT_LITERAL, INT32_MIN, 0}, SECATEUR_ERROR_BAD_HANDLE},
        {{SECATEUR_FACT_LITERAL, -STRANGER, 0}, SECATEUR_ERROR_BAD_HANDLE},
        {{SECATEUR_FACT_AT_LEAST, -1, 0}, SECATEUR_ERROR_BAD_HANDLE},
        {{SECATEUR_FACT_AT_MOST, X + STRANGER, 0}, SECATEUR_ERROR_BAD_HANDLE},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        secateur_fact facts[] = {secateur_fact_at_most(model.trees, 0), cases[i].fact};
#define BAD_FACT(call) refused(call, cases[i].status, #call, "", __LINE__)
        BAD_FACT(secateur_clause(s, facts, 2));
        BAD_FACT(secateur_assign(s, facts, 2));
        BAD_FACT(secateur_set_hint(s, facts, 2));
        BAD_FACT(secateur_check(s, facts, 2));
        BAD_FACT(secateur_solve(s, facts, 2));
        BAD_FACT(secateur_count(s, facts, 2));
        BAD_FACT(secateur_minimize(s, X, facts, 2));
        BAD_FACT(secateur_maximize(s, X, facts, 2));
        BAD_FACT(secateur_minimal_core(s, facts, 2, &size));
        BAD_FACT(secateur_split(s, NULL, facts, 2, &part, 1, &size));
        BAD_FACT(secateur_explain(s, facts[1], &fact, 1, &size));
    }
}

static void at_a_solution(void) {
    uint32_t arcs[3] = {0, 0, UNTOUCHED};
    size_t needed;

    NEEDS("assumptions", secateur_solve(s, NULL, 1));
    NEEDS("assumptions", secateur_count(s, NULL, 1));
    NEEDS("assumptions", secateur_minimize(s, X, NULL, 1));
    NEEDS("assumptions", secateur_maximize(s, X, NULL, 1));
    NEEDS("facts", secateur_core(s, NULL, 1, &size));
    NEEDS("assumptions", secateur_minimal_core(s, NULL, 1, &size));
    NEEDS("length", secateur_minimal_core(s, NULL, 0, NULL));
    NEEDS("count", secateur_learnt_clauses(s, &fact, 1, NULL));
    NEEDS("assumptions", secateur_split(s, NULL, NULL, 1, &part, 1, &size));
    NEEDS("parts", secateur_split(s, NULL, NULL, 0, NULL, 1, &size));
    NEEDS("part_count", secateur_split(s, NULL, NULL, 0, &part, 1, NULL));
    NEEDS("has_solution", secateur_has_solution(s, NULL));
    NEEDS("is_true", secateur_is_true(s, 1, NULL));
    NEEDS("value", secateur_value(s, X, NULL));
    NEEDS("arcs", secateur_chosen_arcs(s, G, NULL, 3, &size));
    NEEDS("count", secateur_chosen_arcs(s, G, &u32, 1, NULL));
    NEEDS("bound", secateur_lower_bound(s, NULL));
    NEEDS("bound", secateur_upper_bound(s, NULL));
    NEEDS("state", secateur_state(s, 1, NULL));
    NEEDS("min", secateur_bounds(s, X, NULL, &i64));
    NEEDS("max", secateur_bounds(s, X, &i64, NULL));
    NEEDS("level", secateur_level(s, NULL));
    NEEDS("facts", secateur_assign(s, NULL, 1));
    NEEDS("facts", secateur_deductions(s, NULL, 1, &size));
    NEEDS("count", secateur_deductions(s, &fact, 1, NULL));
    NEEDS("reason", secateur_explain(s, good, NULL, 1, &size));
    NEEDS("count", secateur_explain(s, good, &fact, 1, NULL));
    NEEDS("literal", secateur_suggest(s, NULL));
    NEEDS("reason", secateur_trace(s, good, NULL, 1, &size));
    NEEDS("count", secateur_trace_conflict(s, &fact, 1, NULL));
    NEEDS("weights", secateur_set_weight(s, G, X, NULL, 1));
    REFUSED(BAD_ARGUMENT, secateur_set_weight(s, G, X, weights, 1), "no total");
    REFUSED(BAD_HANDLE, secateur_set_weight(s, G, X + STRANGER, weights, 1), "no such integer");
    NEEDS("rows", secateur_rules(s, NULL, 1, &size, &term, 1, &size));
    NEEDS("row_count", secateur_rules(s, &row, 1, NULL, &term, 1, &size));
    NEEDS("terms", secateur_rules(s, &row, 1, &size, NULL, 1, &size));
    NEEDS("term_count", secateur_rules(s, &row, 1, &size, &term, 1, NULL));
    NEEDS("facts", secateur_rule_clauses(s, 1, NULL, 1, &size));
    NEEDS("literals", secateur_separate(s, NULL, halves, 1, &row, 1, &size, &term, 1, &size));
    NEEDS("values", secateur_separate(s, literals, NULL, 1, &row, 1, &size, &term, 1, &size));
    REFUSED(BAD_ARGUMENT, secateur_separate(s, literals, too_much, 1, &row, 1, &size, &term, 1, &size), "from 0 to 1");
    REFUSED(BAD_ARGUMENT, secateur_separate(s, literals, halves, 1, &row, 0, &size, &term, 1, &size), "room");
    REFUSED(BAD_HANDLE, secateur_separate(s, literals + 2, halves, 1, &row, 1, &size, &term, 1, &size), "literal");
    REFUSED(WRONG_PHASE, secateur_separate(s, literals, halves, 1, &row, 1, &size, &term, 1, &size), "reserve.separation");
    NEEDS("reason", secateur_explain_conflict(s, NULL, 1, &size));
    NEEDS("count", secateur_explain_conflict(s, &fact, 1, NULL));

    REFUSED(BAD_HANDLE, secateur_minimize(s, X + STRANGER, NULL, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_maximize(s, X + STRANGER, NULL, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_split(s, unmade, NULL, 0, &part, 1, &size), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_split(s, NULL, NULL, 0, NULL, 0, &size), "one part");
    REFUSED(WRONG_PHASE, secateur_core(s, &fact, 1, &size), "no solution");
    REFUSED(BAD_HANDLE, secateur_is_true(s, 0, &i32), "literal: 0");
    REFUSED(BAD_HANDLE, secateur_is_true(s, STRANGER, &i32), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_value(s, X + STRANGER, &i64), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_chosen_arcs(s, G + STRANGER, &u32, 1, &size), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_state(s, INT32_MAX, &i32), "literal");
    REFUSED(BAD_HANDLE, secateur_bounds(s, X + STRANGER, &i64, &i64), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_pop_to(s, 1), "level");
    REFUSED(BAD_ARGUMENT, secateur_propagate(s, 3), "`effort`");
    REFUSED(BAD_ARGUMENT, secateur_explain(s, secateur_fact_at_least(model.trees, 9), &fact, 1, &size), "");

    REFUSED(SHORT_ARRAY, secateur_chosen_arcs(s, G, NULL, 0, &needed), "room for 3");
    REFUSED(SHORT_ARRAY, secateur_chosen_arcs(s, G, arcs, 2, &needed), "`arcs`");
    CHECK(needed == 3 && arcs[2] == UNTOUCHED);
}

static void above_level_0(void) {
    const secateur_fact there = secateur_fact_literal(arc_of(s, G, 1)), back = secateur_fact_literal(arc_of(s, G, 3));
    secateur_fact reason[16];
    size_t needed, count;

    OK(secateur_push(s));
    no_search_can_start();
    REFUSED(WRONG_PHASE, secateur_clause(s, &good, 1), "level");
    OK(secateur_assign(s, &there, 1));
    OK(secateur_propagate(s, SECATEUR_EFFORT_FULL));
    REFUSED(SHORT_ARRAY, secateur_explain(s, there, NULL, 0, &needed), "`reason`");
    EQUAL(needed, 1);
    OK(secateur_assign(s, &back, 1));
    EQUAL(secateur_propagate(s, SECATEUR_EFFORT_FULL), SECATEUR_INFEASIBLE);
    REFUSED(SHORT_ARRAY, secateur_explain_conflict(s, reason, 1, &needed), "`reason`");
    CHECK(needed <= LENGTH(reason));
    OK(secateur_explain_conflict(s, reason, needed, &count));
    EQUAL(count, needed);
    OK(secateur_pop_to(s, 0));
}

static int32_t call_back_in(void *polls) {
#define IN_CALLBACK(call) REFUSED(WRONG_PHASE, call, "callback")
    EVERY_CALL(IN_CALLBACK, s);
    IN_CALLBACK(secateur_free(s));
    ++*(int *)polls;
    return 0;
}

static void from_the_stop_callback(void) {
    int polls = 0;
    OK(secateur_new(0, &s));
    OK(add_forest(s, 6, 1, &model));
    OK(secateur_seal(s));
    OK(secateur_set_stop_callback(s, call_back_in, &polls));
    EQUAL(secateur_count(s, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(s, "solutions"), 7776);
    CHECK(polls > 0);
    OK(secateur_free(s));
}

#include "misuse_callbacks.h"
#include "misuse_descriptions.h"
#include "misuse_integers.h"
#include "misuse_points.h"
#include "misuse_timetables.h"

int main(void) {
    without_a_solver();
    bounds_without_a_solver();
    intervals_without_a_solver();
    colourings_without_a_solver();

    OK(secateur_new(0, &s));
    OK(add_forest(s, 3, 3, &model));
    EQUAL(*secateur_last_error(s), 0);
    null_pointers_while_building();
    bad_handles_while_building();
    bad_arguments_while_building();
    paths_while_building();
    orders_while_building();
    descriptions_while_building();
    named_constraints_while_building();
    distinct_values_while_building();
    general_integers_while_building();
    switches_and_copies_while_building();
    too_early();
    OK(secateur_seal(s));
    no_solution_to_read();
    above_level_0();

    /* No refused call has added a variable or a constraint, and none below ends the search. */
    int solutions = 0;
    secateur_status status = secateur_solve(s, NULL, 0);
    for (; status == SECATEUR_FEASIBLE; status = secateur_next_solution(s), solutions++) {
        too_late();
        bad_facts();
        at_a_solution();
    }
    EQUAL(status, SECATEUR_INFEASIBLE);
    EQUAL(solutions, 16);
    REFUSED(BAD_HANDLE, secateur_state(s, 3 + 9 + 1, &i32), "literal");
    REFUSED(BAD_HANDLE, secateur_bounds(s, X + 2, &i64, &i64), "integer");
    REFUSED(BAD_HANDLE, secateur_node(s, G + 1, 0, &i32), "graph");
    OK(secateur_free(s));

    the_wrong_shape(SECATEUR_DIRECTED);
    the_wrong_shape(SECATEUR_UNDIRECTED);
    from_the_stop_callback();
    bad_callbacks();
    bad_domains();
    bad_timetables();
    bad_points();
    return 0;
}
