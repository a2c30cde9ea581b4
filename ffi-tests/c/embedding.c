/* Hints, the callback at each better solution, the stateless calls, and filters and rules of the caller's. */
#include "check.h"

enum { NODES = 4, ARCS = NODES * NODES };

static unsigned char buffer[1 << 18];
static secateur_solver *s;
static forest model;
static secateur_literal arcs[ARCS];

static void begin(void) {
    OK(secateur_init(buffer, sizeof buffer, &s));
    OK(add_forest(s, NODES, NODES, &model));
    for (uint32_t arc = 0; arc < ARCS; arc++) arcs[arc] = arc_of(s, model.graph, arc);
}

static secateur_literal loop(int node) { return arcs[node * (NODES + 1)]; }

typedef struct {
    int64_t costs[64];
    int count, stops;
} history;

static int32_t note(void *context, secateur_solver *solver) {
    history *seen = context;
    seen->costs[seen->count++] = value_of(solver, model.cost);
    EQUAL(statistic(solver, "solutions"), seen->count);
    EQUAL(secateur_value(solver, 99, seen->costs), SECATEUR_ERROR_BAD_HANDLE);
    EQUAL(secateur_push(solver), SECATEUR_ERROR_WRONG_PHASE);
    EQUAL(secateur_resume(solver), SECATEUR_ERROR_WRONG_PHASE);
    EQUAL(secateur_free(solver), SECATEUR_ERROR_WRONG_PHASE);
    return seen->stops;
}

static void solutions_improve_from_the_hint(int stops) {
    history seen = {{0}, 0, stops};
    secateur_fact loops[NODES];
    int stopped = 0;
    begin();
    OK(secateur_seal(s));
    for (int node = 0; node < NODES; node++) loops[node] = secateur_fact_literal(loop(node));
    EQUAL(secateur_check(s, loops, NODES), SECATEUR_FEASIBLE);
    EQUAL(secateur_check(s, loops, 1), SECATEUR_ERROR_BAD_ARGUMENT);
    OK(secateur_set_hint(s, loops, NODES));
    OK(secateur_set_solution_callback(s, note, &seen));
    secateur_status status = secateur_minimize(s, model.cost, NULL, 0);
    for (; status == SECATEUR_STOPPED; stopped++) status = secateur_resume(s);
    EQUAL(status, SECATEUR_OPTIMAL);
    EQUAL(stopped, stops * seen.count);
    EQUAL(seen.costs[0], 10 + 11 + 12 + 13);
    EQUAL(seen.costs[seen.count - 1], 10 + 3);
    for (int i = 1; i < seen.count; i++) CHECK(seen.costs[i] < seen.costs[i - 1]);
}

static void domains_are_narrowed_in_place(void) {
    int32_t states[ARCS] = {0}, state;
    int64_t min = -5, max = 1;
    begin();
    OK(secateur_seal(s));
    states[0] = SECATEUR_STATE_TRUE;
    OK(secateur_narrow(s, SECATEUR_EFFORT_FULL, arcs, states, ARCS, &model.trees, &min, &max, 1));
    CHECK(min == 1 && max == 1);
    for (int arc = 1; arc < ARCS; arc++)
        EQUAL(states[arc], arc < NODES || arc % (NODES + 1) == 0 ? SECATEUR_STATE_FALSE : SECATEUR_STATE_OPEN);
    states[NODES + 1] = SECATEUR_STATE_TRUE, min = -5;
    EQUAL(secateur_narrow(s, SECATEUR_EFFORT_FULL, arcs, states, ARCS, &model.trees, &min, &max, 1),
          SECATEUR_INFEASIBLE);
    EQUAL(min, -5);
    OK(secateur_state(s, arcs[0], &state));
    EQUAL(state, SECATEUR_STATE_OPEN);
}

/* Nodes 0 and 1 are not both roots. The tag is the node that is one. */
static secateur_status not_both(void *context, secateur_scope *scope) {
    EQUAL(secateur_level(context, &(uint32_t){0}), SECATEUR_ERROR_WRONG_PHASE);
    for (int node = 0; node < 2; node++) {
        int32_t state;
        TRY(secateur_scope_state(scope, loop(node), &state));
        if (state == SECATEUR_STATE_TRUE)
            TRY(secateur_scope_deduce(scope, secateur_fact_literal(-loop(1 - node)), (uint32_t)node));
    }
    return SECATEUR_OK;
}

static secateur_status why_not(void *context, secateur_scope *scope, const secateur_fact *fact, uint32_t tag) {
    (void)context;
    EQUAL(fact->subject, -loop(1 - (int)tag));
    return secateur_scope_cite(scope, secateur_fact_literal(loop((int)tag)));
}

static secateur_status most_trees(void *context, secateur_scope *scope, secateur_fact *decision) {
    int64_t min, max;
    (void)context;
    TRY(secateur_scope_bounds(scope, model.trees, &min, &max));
    if (min < max) *decision = secateur_fact_at_least(model.trees, max);
    return SECATEUR_OK;
}

static void a_filter_and_a_rule_take_part(secateur_explain_callback explain) {
    secateur_fact reason[2 * ARCS];
    size_t length;
    begin();
    OK(secateur_custom_filter(s, not_both, explain, s, NULL, 0, NULL, 0, &model.graph, 1));
    OK(secateur_branching_rule(s, most_trees, NULL));
    OK(secateur_set_option(s, "search.proposals", 0));
    OK(secateur_seal(s));
    /* Each of the other two nodes is a root or has one of 3 parents, and only one of those 16 ways has a cycle. */
    EQUAL(secateur_count(s, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(s, "solutions"), 125 - 15);
    EQUAL(secateur_solve(s, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(value_of(s, model.trees), NODES - 1);

    const secateur_fact given[] = {secateur_fact_literal(-loop(3)), secateur_fact_literal(loop(0))};
    OK(secateur_push(s));
    OK(secateur_assign(s, given, 2));
    OK(secateur_propagate(s, SECATEUR_EFFORT_CHEAP));
    OK(secateur_explain(s, secateur_fact_literal(-loop(1)), reason, LENGTH(reason), &length));
    CHECK(has_fact(reason, length, given[1]));
    EQUAL(has_fact(reason, length, given[0]), explain == NULL);
}

int main(void) {
    solutions_improve_from_the_hint(0);
    solutions_improve_from_the_hint(1);
    domains_are_narrowed_in_place();
    a_filter_and_a_rule_take_part(why_not);
    a_filter_and_a_rule_take_part(NULL);
    return 0;
}
