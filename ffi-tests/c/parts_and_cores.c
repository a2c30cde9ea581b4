/* Splitting a search, cutting one off, cores and learnt clauses. */
#include "check.h"

enum { NODES = 5, FORESTS = 1296, PARTS = 12, HOLES = 5, PIGEONS = 6 };

static secateur_solver *forests(forest *model) {
    secateur_solver *solver;
    OK(secateur_new(0, &solver));
    OK(add_forest(solver, NODES, NODES, model));
    OK(secateur_seal(solver));
    return solver;
}

static void the_parts_cover_the_search_once(void) {
    forest model;
    secateur_solver *solver = forests(&model), *copy;
    secateur_part parts[PARTS];
    secateur_fact facts[PARTS];
    size_t part_count, count;
    uint64_t total = 0;
    int64_t least = INT64_MAX;
    OK(secateur_new(0, &copy));
    OK(secateur_copy(solver, copy));
    OK(secateur_seal(copy));

    OK(secateur_split(solver, NULL, NULL, 0, parts, PARTS, &part_count));
    EQUAL(part_count, PARTS);
    for (size_t part = 0; part < PARTS; part++) {
        OK(secateur_part_facts(parts, PARTS, part, facts, PARTS - 1, &count));
        EQUAL(secateur_count(copy, facts, count), SECATEUR_FEASIBLE);
        total += statistic(copy, "solutions");
    }
    EQUAL(total, FORESTS);

    /* The cheapest with two trees: the loops of nodes 0 and 1, and three arcs of 1. */
    facts[0] = secateur_fact_at_least(model.trees, 2);
    OK(secateur_split(solver, &model.cost, facts, 1, parts, PARTS, &part_count));
    for (size_t part = 0; part < part_count; part++) {
        OK(secateur_part_facts(parts, part_count, part, facts + 1, PARTS - 1, &count));
        if (secateur_minimize(copy, model.cost, facts, 1 + count) != SECATEUR_OPTIMAL) continue;
        if (value_of(copy, model.cost) < least) least = value_of(copy, model.cost);
    }
    EQUAL(least, 10 + 11 + 3);

    EQUAL(secateur_part_facts(parts, PARTS, PARTS, facts, PARTS, &count), SECATEUR_ERROR_BAD_HANDLE);
    EQUAL(secateur_part_facts(NULL, PARTS, 0, facts, PARTS, &count), SECATEUR_ERROR_NULL);
    EQUAL(secateur_part_facts(parts, 2, 1, NULL, 0, &count), SECATEUR_ERROR_SHORT_ARRAY);
    EQUAL(count, 1);
    parts[1].fact.kind = 0;
    EQUAL(secateur_part_facts(parts, 2, 1, facts, PARTS, &count), SECATEUR_ERROR_BAD_ARGUMENT);

    facts[0] = secateur_fact_at_most(model.cost, 9);
    EQUAL(secateur_split(solver, NULL, facts, 1, parts, PARTS, &part_count), SECATEUR_INFEASIBLE);
    EQUAL(part_count, 0);
    OK(secateur_free(solver));
    OK(secateur_free(copy));
}

static int32_t always(void *context) {
    (void)context;
    return 1;
}

static void a_cut_off_below_the_optimum_leaves_nothing(void) {
    for (int64_t limit = 12; limit <= 14; limit += 2) {
        forest model;
        secateur_solver *solver = forests(&model);
        OK(secateur_set_stop_callback(solver, always, NULL));
        EQUAL(secateur_minimize(solver, model.cost, NULL, 0), SECATEUR_STOPPED);
        OK(secateur_set_stop_callback(solver, NULL, NULL));
        OK(secateur_cut_off(solver, limit));
        EQUAL(secateur_resume(solver), limit == 10 + NODES - 1 ? SECATEUR_OPTIMAL : SECATEUR_INFEASIBLE);
        OK(secateur_free(solver));
    }
}

static void a_core_holds_the_clash(void) {
    forest model;
    secateur_solver *solver = forests(&model);
    /* The arcs 0 > 1, 1 > 2 and 2 > 0 close a cycle. */
    const secateur_fact given[] = {
        secateur_fact_at_most(model.trees, 3),
        secateur_fact_literal(arc_of(solver, model.graph, 1)),
        secateur_fact_literal(-arc_of(solver, model.graph, 4 * NODES + 3)),
        secateur_fact_literal(arc_of(solver, model.graph, NODES + 2)),
        secateur_fact_literal(arc_of(solver, model.graph, 2 * NODES)),
    };
    secateur_fact facts[LENGTH(given)];
    size_t count;
    EQUAL(secateur_solve(solver, given, LENGTH(given)), SECATEUR_INFEASIBLE);
    EQUAL(secateur_core(solver, NULL, 0, &count), SECATEUR_ERROR_SHORT_ARRAY);
    OK(secateur_core(solver, facts, LENGTH(facts), &count));
    CHECK(has_fact(facts, count, given[1]) && has_fact(facts, count, given[3]) && has_fact(facts, count, given[4]));

    memcpy(facts, given, sizeof facts);
    EQUAL(secateur_minimal_core(solver, facts, LENGTH(facts), &count), SECATEUR_INFEASIBLE);
    EQUAL(count, 3);
    for (size_t i = 0; i < LENGTH(given); i++) {
        CHECK(has_fact(facts, LENGTH(facts), given[i]));
        EQUAL(has_fact(facts, count, given[i]), i != 0 && i != 2);
    }
    EQUAL(secateur_minimal_core(solver, facts + 1, LENGTH(facts) - 1, &count), SECATEUR_FEASIBLE);
    CHECK(count == SIZE_MAX);
    OK(secateur_free(solver));
}

/* Each pigeon has a hole of its own, but the last only if it is assumed to come. */
static void learnt_clauses_follow_from_the_model(void) {
    secateur_solver *solver, *copy;
    secateur_literal comes, sits[PIGEONS][HOLES];
    secateur_fact clause[HOLES + 1];
    size_t count, clauses = 0;
    OK(secateur_new(0, &solver));
    OK(secateur_set_option(solver, "search.learning", 2));
    OK(secateur_set_option(solver, "reserve.learning_bytes", 1 << 16));
    OK(secateur_boolean(solver, &comes));
    for (int pigeon = 0; pigeon < PIGEONS; pigeon++) {
        for (int hole = 0; hole < HOLES; hole++) {
            OK(secateur_boolean(solver, &sits[pigeon][hole]));
            clause[hole] = secateur_fact_literal(sits[pigeon][hole]);
            for (int other = 0; other < pigeon; other++) {
                const secateur_fact apart[] = {secateur_fact_literal(-sits[pigeon][hole]),
                                               secateur_fact_literal(-sits[other][hole])};
                OK(secateur_clause(solver, apart, 2));
            }
        }
        clause[HOLES] = secateur_fact_literal(-comes);
        OK(secateur_clause(solver, clause, HOLES + (pigeon == PIGEONS - 1)));
    }
    OK(secateur_new(0, &copy));
    OK(secateur_copy(solver, copy));
    OK(secateur_set_option(copy, "search.learning", 0));
    OK(secateur_seal(copy));
    OK(secateur_seal(solver));
    clause[0] = secateur_fact_literal(comes);
    EQUAL(secateur_solve(solver, clause, 1), SECATEUR_INFEASIBLE);

    EQUAL(secateur_learnt_clauses(solver, NULL, 0, &count), SECATEUR_ERROR_SHORT_ARRAY);
    secateur_fact *facts = malloc(count * sizeof *facts);
    OK(secateur_learnt_clauses(solver, facts, count, &count));
    for (size_t start = 0, end = 0; start < count; start = ++end, clauses++) {
        for (; facts[end].kind != 0; end++) OK(secateur_fact_negated(facts[end], &facts[end]));
        EQUAL(secateur_solve(copy, facts + start, end - start), SECATEUR_INFEASIBLE);
    }
    CHECK(clauses > 0 && clauses <= statistic(solver, "learnt"));
    free(facts);
    OK(secateur_free(solver));
    OK(secateur_free(copy));
}

int main(void) {
    the_parts_cover_the_search_once();
    a_cut_off_below_the_optimum_leaves_nothing();
    a_core_holds_the_clash();
    learnt_clauses_follow_from_the_model();
    return 0;
}
