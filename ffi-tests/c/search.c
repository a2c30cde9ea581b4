/* The model and the built-in search, on problems whose answers are known. */
#include "check.h"

static secateur_solver *fresh(void) {
    secateur_solver *solver;
    OK(secateur_new(0, &solver));
    return solver;
}

static secateur_solver *sealed_forest(uint32_t nodes, int64_t most_trees, forest *model) {
    secateur_solver *solver = fresh();
    OK(add_forest(solver, nodes, most_trees, model));
    OK(secateur_seal(solver));
    return solver;
}

static uint64_t count(secateur_solver *solver, const secateur_fact *assumptions, size_t length) {
    secateur_status status = secateur_count(solver, assumptions, length);
    uint64_t solutions = statistic(solver, "solutions");
    EQUAL(status, solutions ? SECATEUR_FEASIBLE : SECATEUR_INFEASIBLE);
    return solutions;
}

/* By Cayley, n nodes have (n + 1)^(n - 1) rooted forests, and n^(n - 1) of them are trees. */
static void counts_under_assumptions_and_clauses(void) {
    forest model;
    secateur_solver *solver = sealed_forest(4, 4, &model);
    const secateur_fact one = secateur_fact_at_most(model.trees, 1);
    const secateur_fact rooted_at_0[] = {one, secateur_fact_literal(arc_of(solver, model.graph, 0))};
    const secateur_fact impossible[] = {one, secateur_fact_at_least(model.trees, 2)};
    secateur_fact several;
    int32_t has_solution;

    EQUAL(count(solver, NULL, 0), 125);
    EQUAL(count(solver, &one, 1), 64);
    EQUAL(count(solver, rooted_at_0, 2), 16);
    EQUAL(count(solver, impossible, 2), 0);
    EQUAL(secateur_solve(solver, impossible, 2), SECATEUR_INFEASIBLE);
    OK(secateur_has_solution(solver, &has_solution));
    EQUAL(has_solution, 0);
    EQUAL(count(solver, NULL, 0), 125);

    OK(secateur_fact_negated(one, &several));
    CHECK(same_fact(several, impossible[1]));
    OK(secateur_clause(solver, &several, 1));
    EQUAL(count(solver, NULL, 0), 125 - 64);
    OK(secateur_clause(solver, NULL, 0));
    EQUAL(count(solver, NULL, 0), 0);
    OK(secateur_free(solver));
}

/* Reads the solution in two ways, and returns its arcs as bits. */
static unsigned chosen(secateur_solver *solver, secateur_graph_id graph) {
    uint32_t arcs[9];
    size_t length;
    unsigned bits = 0;
    OK(secateur_chosen_arcs(solver, graph, arcs, LENGTH(arcs), &length));
    EQUAL(length, 3);
    for (size_t i = 0; i < length; i++) bits |= 1u << arcs[i];
    for (uint32_t arc = 0; arc < 9; arc++) {
        int32_t is_true, is_false;
        OK(secateur_is_true(solver, arc_of(solver, graph, arc), &is_true));
        OK(secateur_is_true(solver, -arc_of(solver, graph, arc), &is_false));
        EQUAL(is_true, bits >> arc & 1);
        EQUAL(is_false, !is_true);
    }
    return bits;
}

static void next_solution_and_blocking_clauses_find_the_same(void) {
    forest model;
    secateur_solver *solver = sealed_forest(3, 3, &model);
    int seen[1 << 9] = {0}, found = 0;
    secateur_status status = secateur_solve(solver, NULL, 0);
    for (; status == SECATEUR_FEASIBLE; status = secateur_next_solution(solver), found++)
        EQUAL(seen[chosen(solver, model.graph)]++, 0);
    EQUAL(status, SECATEUR_INFEASIBLE);
    EQUAL(found, 16);

    for (; (status = secateur_solve(solver, NULL, 0)) == SECATEUR_FEASIBLE; found--) {
        unsigned bits = chosen(solver, model.graph);
        secateur_fact another[3];
        size_t length = 0;
        EQUAL(seen[bits]--, 1);
        for (uint32_t arc = 0; arc < 9; arc++)
            if (bits >> arc & 1) another[length++] = secateur_fact_literal(-arc_of(solver, model.graph, arc));
        OK(secateur_clause(solver, another, length));
    }
    EQUAL(status, SECATEUR_INFEASIBLE);
    EQUAL(found, 0);
    OK(secateur_free(solver));
}

static void minimizes(void) {
    forest model;
    secateur_solver *solver = sealed_forest(4, 4, &model);
    const secateur_fact two = secateur_fact_at_least(model.trees, 2), free_of_cost = secateur_fact_at_most(model.cost, 0);
    const uint32_t path[] = {0, 4, 9, 14};
    uint32_t arcs[4];
    size_t length;
    int64_t bound;
    int32_t has_solution;

    EQUAL(secateur_minimize(solver, model.cost, &two, 1), SECATEUR_OPTIMAL);
    EQUAL(value_of(solver, model.cost), 10 + 11 + 1 + 1);
    EQUAL(secateur_minimize(solver, model.cost, NULL, 0), SECATEUR_OPTIMAL);
    OK(secateur_has_solution(solver, &has_solution));
    EQUAL(has_solution, 1);
    EQUAL(value_of(solver, model.cost), 13);
    OK(secateur_lower_bound(solver, &bound));
    EQUAL(bound, 13);
    OK(secateur_chosen_arcs(solver, model.graph, arcs, LENGTH(arcs), &length));
    CHECK(length == 4 && memcmp(arcs, path, sizeof path) == 0);

    EQUAL(secateur_minimize(solver, model.cost, &free_of_cost, 1), SECATEUR_INFEASIBLE);
    OK(secateur_lower_bound(solver, &bound));
    EQUAL(bound, INT64_MIN);

    const secateur_fact cheap = secateur_fact_at_most(model.cost, 13);
    EQUAL(secateur_maximize(solver, model.trees, &cheap, 1), SECATEUR_OPTIMAL);
    OK(secateur_upper_bound(solver, &bound));
    CHECK(bound == 1 && value_of(solver, model.trees) == 1);
    EQUAL(secateur_maximize(solver, model.trees, NULL, 0), SECATEUR_OPTIMAL);
    EQUAL(value_of(solver, model.trees), 4);
    OK(secateur_free(solver));
}

/* Node 0 has an arc out to node 1, and arcs in from nodes 1 and 2. */
static void each_degree_counts_its_own_arcs(void) {
    const uint32_t tails[] = {0, 1, 2}, heads[] = {1, 0, 0};
    const struct {
        int32_t direction, degree, expected;
    } cases[] = {
        {SECATEUR_DIRECTED, SECATEUR_DEGREE_OUT, 1},   {SECATEUR_DIRECTED, SECATEUR_DEGREE_IN, 2},
        {SECATEUR_DIRECTED, SECATEUR_DEGREE_TOTAL, 3}, {SECATEUR_DIRECTED, SECATEUR_DEGREE_CHILDREN, 2},
        {SECATEUR_UNDIRECTED, SECATEUR_DEGREE_IN, 3},  {SECATEUR_UNDIRECTED, SECATEUR_DEGREE_CHILDREN, 2},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        secateur_solver *solver = fresh();
        secateur_graph_id graph;
        secateur_integer_id degrees[3];
        secateur_fact all[3];
        OK(secateur_graph(solver, cases[i].direction, 3, tails, heads, 3, &graph));
        for (uint32_t j = 0; j < 3; j++) {
            OK(secateur_integer(solver, 0, 9, &degrees[j]));
            all[j] = secateur_fact_literal(arc_of(solver, graph, j));
        }
        OK(secateur_degrees(solver, graph, cases[i].degree, degrees, 3));
        OK(secateur_seal(solver));
        EQUAL(secateur_solve(solver, all, 3), SECATEUR_FEASIBLE);
        EQUAL(value_of(solver, degrees[0]), cases[i].expected);
        OK(secateur_free(solver));
    }
}

/* Of the 4! orders of four nodes, 3! end at node 3. */
static void limits_make_paths(void) {
    const uint32_t none = 0, most[] = {1, 1, 1, 0};
    secateur_solver *solver = fresh();
    forest model;
    OK(add_forest(solver, 4, 1, &model));
    OK(secateur_degree_limits(solver, model.graph, SECATEUR_DEGREE_CHILDREN, &none, 1, most, 4));
    OK(secateur_seal(solver));
    EQUAL(count(solver, NULL, 0), 6);
    OK(secateur_free(solver));
}

static void variables_are_numbered_as_documented(void) {
    const int64_t values[] = {INT64_MAX, INT64_MIN, 5};
    secateur_solver *solver = fresh();
    secateur_literal literal;
    secateur_integer_id parent, pick;
    forest model;

    OK(secateur_boolean(solver, &literal));
    EQUAL(literal, 1);
    OK(add_forest(solver, 3, 1, &model));
    CHECK(model.graph == SECATEUR_FIRST_GRAPH && model.trees == SECATEUR_FIRST_INTEGER);
    EQUAL(model.cost, model.trees + 1);
    OK(secateur_node(solver, model.graph, 2, &literal));
    EQUAL(literal, 4);
    EQUAL(arc_of(solver, model.graph, 8), arc_of(solver, model.graph, 0) + 8);
    OK(secateur_successor(solver, model.graph, 1, &parent));
    OK(secateur_equals(solver, parent, 2, &literal));
    EQUAL(literal, arc_of(solver, model.graph, 5));
    OK(secateur_integer_with_values(solver, values, 3, &pick));
    OK(secateur_seal(solver));

    for (size_t i = 0; i < 3; i++) {
        OK(secateur_equals(solver, pick, values[i], &literal));
        const secateur_fact picked = secateur_fact_literal(literal);
        EQUAL(secateur_solve(solver, &picked, 1), SECATEUR_FEASIBLE);
        EQUAL(value_of(solver, pick), values[i]);
    }
    OK(secateur_free(solver));
}

static void a_budget_stops_and_resume_goes_on(void) {
    const char *const budgets[] = {"budget.decisions", "budget.work"};
    for (size_t i = 0; i < LENGTH(budgets); i++) {
        forest model;
        secateur_solver *solver = sealed_forest(6, 6, &model);
        OK(secateur_set_option(solver, "seed", 7));
        OK(secateur_set_option(solver, budgets[i], 100));
        secateur_status status = secateur_count(solver, NULL, 0);
        EQUAL(status, SECATEUR_STOPPED);
        while (status == SECATEUR_STOPPED) status = secateur_resume(solver);
        EQUAL(status, SECATEUR_FEASIBLE);
        EQUAL(statistic(solver, "solutions"), 16807);
        OK(secateur_free(solver));
    }
}

static int32_t third_poll(void *polls) {
    return ++*(int *)polls == 3 ? 256 : 0;
}

static void the_callback_stops_and_resume_goes_on(void) {
    forest model;
    secateur_solver *solver = sealed_forest(6, 6, &model);
    int polls = 0;
    OK(secateur_set_stop_callback(solver, third_poll, &polls));
    OK(secateur_set_time_limit(solver, UINT64_MAX));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_STOPPED);
    EQUAL(polls, 3);
    OK(secateur_set_stop_callback(solver, NULL, NULL));
    EQUAL(secateur_resume(solver), SECATEUR_FEASIBLE);
    EQUAL(statistic(solver, "solutions"), 16807);
    EQUAL(polls, 3);
    OK(secateur_free(solver));
}

/* Nothing else would end a count of 2^60 solutions. */
static void the_time_limit_stops_each_call(void) {
    secateur_solver *solver = fresh();
    secateur_literal literal;
    for (int i = 0; i < 60; i++) OK(secateur_boolean(solver, &literal));
    OK(secateur_seal(solver));
    OK(secateur_set_time_limit(solver, 1));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_STOPPED);
    uint64_t work = statistic(solver, "work");
    OK(secateur_set_stop_callback(solver, NULL, NULL));
    EQUAL(secateur_resume(solver), SECATEUR_STOPPED);
    CHECK(statistic(solver, "work") > work);
    OK(secateur_free(solver));
}

int main(void) {
    char version[32];
    sprintf(version, "%d.%d.%d", SECATEUR_VERSION_MAJOR, SECATEUR_VERSION_MINOR, SECATEUR_VERSION_PATCH);
    CHECK(!strcmp(secateur_version(), VERSION) && !strcmp(SECATEUR_VERSION, VERSION) && !strcmp(version, VERSION));
#if SECATEUR_VERSION_NUMBER < 1000 || SECATEUR_VERSION_NUMBER / 1000 % 1000 != SECATEUR_VERSION_MINOR
#error "the version's number disagrees with its parts"
#endif
    counts_under_assumptions_and_clauses();
    next_solution_and_blocking_clauses_find_the_same();
    minimizes();
    each_degree_counts_its_own_arcs();
    limits_make_paths();
    variables_are_numbered_as_documented();
    a_budget_stops_and_resume_goes_on();
    the_callback_stops_and_resume_goes_on();
    the_time_limit_stops_each_call();
    return 0;
}
