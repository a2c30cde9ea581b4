/* For buffers.c: a small model for each function that builds, with the counts that the header asks for. */
#include "check.h"

/* What a model has before its own call, and what is special about it. */
enum {
    DIGRAPH = 1, GRAPH = 2, INTEGERS = 4, TREE = 8, PATH = 16, CIRCUIT = 32, SEPARATED = 64, CALLS_BACK = 128
};

enum { NODES = 3, ARCS = 6 };

static const uint32_t tails[ARCS] = {0, 1, 2, 1, 0, 0}, heads[ARCS] = {1, 2, 0, 0, 2, 0};
static const uint32_t zero = 0, one = 1, two = 2;
static const int64_t costs[ARCS] = {3, 1, 4, 1, 5, 9}, digits[] = {0, 1, 2};

/* The model in hand. Each x has a literal for each digit, and y has only bounds. */
static int variables;
static size_t queried_size;
static secateur_graph_id g;
static secateur_integer_id x[NODES], y, objective;
static secateur_literal b[2];

static secateur_status add_variables(secateur_solver *s) {
    if (variables & (INTEGERS | TREE)) {
        TRY(secateur_integer(s, 0, 3, &y));
        objective = y;
    }
    if (variables & INTEGERS)
        for (int i = 0; i < NODES; i++) TRY(secateur_integer_with_values(s, digits, 3, &x[i]));
    if (variables & (DIGRAPH | GRAPH)) {
        TRY(secateur_graph(s, variables & DIGRAPH ? SECATEUR_DIRECTED : SECATEUR_UNDIRECTED, NODES, tails, heads, ARCS, &g));
        TRY(secateur_weight(s, g, costs, ARCS, &objective));
    } else {
        for (int i = 0; i < 2; i++) TRY(secateur_boolean(s, &b[i]));
    }
    if (variables & TREE) TRY(secateur_tree(s, g, y));
    if (variables & PATH) TRY(secateur_path(s, g, SECATEUR_VISIT_ALL, &zero, 1, &two, 1, NULL, NULL));
    if (variables & CIRCUIT) TRY(secateur_circuit(s, g, SECATEUR_VISIT_ALL));
    return SECATEUR_OK;
}

/* Sizes what add_variables() makes, together with a model's own counts. */
static secateur_status query_size(const secateur_key_value *own, size_t count) {
    const int has_graph = !!(variables & (DIGRAPH | GRAPH)), has_integers = !!(variables & INTEGERS);
    enum { SHARED = 10 };
    secateur_key_value counts[SHARED + 4] = {
        {"integer", has_integers || variables & TREE}, {"integer_with_values", NODES * has_integers},
        {"values", 3 * NODES * has_integers}, {"nodes", NODES * has_graph}, {"arcs", ARCS * has_graph},
        {"weight", has_graph}, {"boolean", 2 * !has_graph}, {"tree", !!(variables & TREE)},
        {"path", !!(variables & PATH)}, {"circuit", !!(variables & CIRCUIT)},
    };
    CHECK(SHARED + count <= LENGTH(counts));
    memcpy(counts + SHARED, own, count * sizeof *own);
    OK(secateur_buffer_size(counts, SHARED + count, &queried_size));
    return SECATEUR_OK;
}

static secateur_status in_a_section(secateur_solver *s) {
    TRY(secateur_only_if(s, b[0]));
    TRY(secateur_product(s, x[0], x[1], y));
    return secateur_only_if(s, 0);
}

static secateur_status keep_y_positive(void *context, secateur_scope *scope) {
    (void)context;
    return secateur_scope_deduce(scope, secateur_fact_at_least(y, 1), 0);
}

static secateur_status try_y_high(void *context, secateur_scope *scope, secateur_fact *decision) {
    int64_t min, max;
    (void)context;
    TRY(secateur_scope_bounds(scope, y, &min, &max));
    if (min < max) *decision = secateur_fact_at_least(y, max);
    return SECATEUR_OK;
}

static secateur_status cut_off_the_empty_graph(secateur_solver *s) {
    const double point[ARCS] = {0};
    secateur_literal arcs[ARCS];
    secateur_row row;
    secateur_term terms[ARCS];
    size_t row_count, term_count;
    for (uint32_t arc = 0; arc < ARCS; arc++) arcs[arc] = arc_of(s, g, arc);
    TRY(secateur_separate(s, arcs, point, ARCS, &row, 1, &row_count, terms, ARCS, &term_count));
    EQUAL(row_count, 1);
    return SECATEUR_OK;
}

#define MODEL(needs, call, ...)                         \
    if (model-- == 0) {                                 \
        const secateur_key_value own[] = {__VA_ARGS__}; \
        variables = needs;                              \
        if (!s) return query_size(own, LENGTH(own));    \
        TRY(add_variables(s));                          \
        return call;                                    \
    }

#define CALLS(key) {key, 1}
#define NAMED(key, length, passed) CALLS(key), {key ".variables", length}, {"passed_values", passed}

/* Builds a model, or without a solver sets `queried_size` for it. Past the last, it gives SECATEUR_INFEASIBLE. */
static secateur_status build(secateur_solver *s, uint32_t model) {
    const int32_t all = SECATEUR_VISIT_ALL, less = SECATEUR_RELATION_LESS;
    const int64_t cells[] = {0, 1, 2, 2, 1, 0};
    secateur_literal literal;
    uint32_t made;

    MODEL(DIGRAPH, secateur_successor(s, g, 1, &made), CALLS("successor"));
    MODEL(DIGRAPH, secateur_successor_or_self(s, g, 1, &made), CALLS("successor"));
    MODEL(DIGRAPH | PATH, secateur_set_weight(s, g, objective, cells, ARCS), {"seed", 0});
    MODEL(GRAPH, secateur_degree_limits(s, g, SECATEUR_DEGREE_TOTAL, &one, 1, &two, 1), CALLS("degree_limits"));
    MODEL(DIGRAPH | INTEGERS | TREE, secateur_degrees(s, g, SECATEUR_DEGREE_CHILDREN, x, NODES), CALLS("degrees"));
    MODEL(GRAPH, secateur_spanning_tree(s, g), CALLS("spanning_tree"));
    MODEL(GRAPH | INTEGERS, secateur_compare_ends(s, g, x, NODES, SECATEUR_RELATION_NOT_EQUAL),
          CALLS("compare_ends"), {"passed_values", 9});
    MODEL(DIGRAPH | INTEGERS, secateur_routes(s, g, all, 0, y), CALLS("routes"));
    MODEL(DIGRAPH, secateur_paths(s, g, tails, heads, 2, &one, 1, &made), CALLS("paths"), {"paths.count", 2});
    MODEL(GRAPH | CIRCUIT, secateur_orientation(s, g, &made), CALLS("orientation"));
    MODEL(GRAPH | PATH, secateur_precedences(s, g, &one, &two, 1), CALLS("precedences"), {"precedence_pairs", 1});
    MODEL(GRAPH | TREE, secateur_ancestor(s, g, 2, 1), CALLS("ancestor"));
    MODEL(GRAPH | TREE, secateur_incomparable(s, g, 1, 2), CALLS("incomparable"));
    MODEL(DIGRAPH | INTEGERS | PATH, secateur_accumulate(s, g, SECATEUR_GROWTH_AT_LEAST, digits + 1, 1, x, NODES),
          CALLS("accumulate"));
    MODEL(DIGRAPH | INTEGERS | TREE, secateur_subtree_loads(s, g, (int64_t[]){0, 1, 1}, NODES, x, NODES), CALLS("subtree_loads"));
    MODEL(GRAPH, secateur_connected(s, g), CALLS("connected"));
    MODEL(DIGRAPH, secateur_strongly_connected(s, g), CALLS("strongly_connected"));
    MODEL(DIGRAPH, secateur_reachable(s, g, 1), CALLS("reachable"));
    MODEL(DIGRAPH, secateur_acyclic(s, g), CALLS("acyclic"));
    MODEL(GRAPH, secateur_steiner_tree(s, g), CALLS("steiner_tree"));
    MODEL(DIGRAPH | TREE, secateur_characteristic(s, g, SECATEUR_CHARACTERISTIC_SOURCES, SECATEUR_RELATION_EQUAL, y),
          CALLS("nsource"));
    MODEL(DIGRAPH | TREE, secateur_condition(s, g, 1, (secateur_fact[]){secateur_fact_at_least(y, 1)}, 1),
          CALLS("condition"), {"condition_facts", 1});
    MODEL(GRAPH | PATH, secateur_generate(s, SECATEUR_GENERATOR_PATH, 2, 0, &made), {"graph", 2});
    MODEL(GRAPH | CIRCUIT, secateur_set_option(s, "search.cuts", 2), {"search.cuts", 2});
    MODEL(DIGRAPH | CIRCUIT | SEPARATED, secateur_set_option(s, "reserve.separation", 1), {"reserve.separation", 1});

    MODEL(INTEGERS, secateur_clause(s, (secateur_fact[]){secateur_fact_at_least(y, 1)}, 1), CALLS("clause"), {"facts", 1});
    MODEL(INTEGERS, secateur_linear(s, b, costs, 2, x, costs, 3, 5, 9), CALLS("linear"), {"terms", 5});
    MODEL(INTEGERS, secateur_nvalue(s, x, 3, y), NAMED("nvalue", 3, 9));
    MODEL(INTEGERS, secateur_not_all_equal(s, x, 3), NAMED("not_all_equal", 3, 9));
    MODEL(INTEGERS, secateur_soft_alldifferent_var(s, x, 3, y), NAMED("soft_alldifferent_var", 3, 9));
    MODEL(INTEGERS, secateur_soft_alldifferent_ctr(s, x, 3, y), NAMED("soft_alldifferent_ctr", 3, 9));
    MODEL(INTEGERS, secateur_change(s, x, 3, less, y), NAMED("change", 3, 9));
    MODEL(INTEGERS, secateur_common(s, x, 2, x + 2, 1, y, y), NAMED("common", 2, 9), {"common.others", 1});
    MODEL(INTEGERS, secateur_disjoint(s, x, 2, x + 2, 1), NAMED("disjoint", 2, 9), {"disjoint.others", 1});
    MODEL(INTEGERS, secateur_inverse(s, x, x, 3), NAMED("inverse", 3, 18));
    MODEL(INTEGERS, secateur_element(s, x[2], x, 2, y), NAMED("element", 2, 9));
    MODEL(INTEGERS, secateur_group(s, b, 2, x[0], y), NAMED("group", 2, 3));
    MODEL(INTEGERS, secateur_cutset(s, b, 2, tails, (uint32_t[]){1, 0}, 2, y), NAMED("cutset", 2, 0), {"cutset.arcs", 2});
    MODEL(INTEGERS, secateur_cycle(s, x, 3, y), NAMED("cycle", 3, 9));
    MODEL(INTEGERS, secateur_alldifferent(s, x, 3, SECATEUR_CONSISTENCY_BOUNDS), NAMED("alldifferent", 3, 0));
    MODEL(INTEGERS, secateur_alldifferent(s, x, 3, SECATEUR_CONSISTENCY_DOMAIN), NAMED("alldifferent_domain", 3, 0),
          {"alldifferent_domain.values", 9});
    MODEL(INTEGERS, secateur_cardinality(s, x, 3, digits, &y, 1), CALLS("cardinality"), {"cardinality.variables", 3},
          {"cardinality.values", 9}, {"cardinality.counts", 1});
    MODEL(INTEGERS, secateur_integer_with_literals(s, costs, b, 2, &objective), CALLS("integer_with_literals"),
          {"passed_values", 2});
    MODEL(INTEGERS, secateur_equality(s, y, 2, &literal), CALLS("equality"));
    MODEL(INTEGERS, secateur_affine(s, x[0], -2, 1, &objective), CALLS("affine"), {"passed_values", 3});
    MODEL(INTEGERS, secateur_compare(s, x[0], less, y), CALLS("compare"));
    MODEL(INTEGERS, secateur_compare_if(s, b[0], x[0], less, y), CALLS("compare_if"));
    MODEL(INTEGERS, secateur_compare_iff(s, b[0], x[0], less, y), CALLS("compare_iff"));
    MODEL(INTEGERS, secateur_linear_if(s, b[1], b, costs, 1, x, costs, 3, 5, 9), CALLS("linear_if"), {"reified_terms", 4});
    MODEL(INTEGERS, secateur_linear_iff(s, b[1], b, costs, 1, x, costs, 3, 5, 9), CALLS("linear_iff"), {"reified_terms", 4});
    MODEL(INTEGERS, secateur_table(s, x, 3, cells, 6), {"table", 3}, {"table_cells", 6});
    MODEL(INTEGERS, secateur_minimum(s, x, 3, y), NAMED("minimum", 3, 0));
    MODEL(INTEGERS, secateur_maximum(s, x, 3, y), NAMED("maximum", 3, 0));
    MODEL(INTEGERS, secateur_absolute(s, x[0], y), CALLS("absolute"));
    MODEL(INTEGERS, secateur_product(s, x[0], x[1], y), CALLS("product"));
    MODEL(INTEGERS, secateur_quotient(s, y, x[0], x[1]), CALLS("quotient"));
    MODEL(INTEGERS, secateur_remainder(s, y, x[0], x[1]), CALLS("remainder"));
    MODEL(INTEGERS, secateur_cumulative(s, x, x + 1, x + 1, 2, y), CALLS("cumulative"), {"cumulative.tasks", 2});
    MODEL(INTEGERS, in_a_section(s), CALLS("only_if"), CALLS("product"));
    MODEL(INTEGERS | CALLS_BACK, secateur_custom_filter(s, keep_y_positive, NULL, NULL, b, 2, &y, 1, NULL, 0),
          CALLS("custom_filter"), {"watched", 3});
    MODEL(INTEGERS | CALLS_BACK, secateur_branching_rule(s, try_y_high, NULL), CALLS("branching_rule"));
    return SECATEUR_INFEASIBLE;
}
