/* A constraint under a switch, and copies that outlive their sources. */
#include "check.h"

enum { NODES = 4, FORESTS = 125, TREES = 64 };

static uint64_t solutions(secateur_solver *solver, secateur_literal assumed) {
    const secateur_fact assumption = secateur_fact_literal(assumed);
    CHECK(secateur_count(solver, &assumption, 1) > 0);
    return statistic(solver, "solutions");
}

/* Rooted forests that are one tree if the literal returned is true. */
static secateur_literal build(secateur_solver *solver, forest *model) {
    secateur_literal is_joined;
    OK(add_forest(solver, NODES, NODES, model));
    OK(secateur_boolean(solver, &is_joined));
    OK(secateur_only_if(solver, is_joined));
    OK(secateur_connected(solver, model->graph));
    OK(secateur_only_if(solver, 0));
    return is_joined;
}

/* Two roots are a conflict only once the switch is true, and the reason says so. */
static void a_reason_holds_the_switch(secateur_solver *solver, forest model, secateur_literal is_joined) {
    const secateur_fact on = secateur_fact_literal(is_joined);
    secateur_fact reason[64];
    size_t count;
    OK(secateur_push(solver));
    for (uint32_t node = 0; node < NODES; node++) {
        const secateur_fact root = secateur_fact_literal(arc_of(solver, model.graph, node * NODES + node));
        OK(secateur_assign(solver, &root, 1));
    }
    OK(secateur_propagate(solver, SECATEUR_EFFORT_FULL));
    OK(secateur_assign(solver, &on, 1));
    EQUAL(secateur_propagate(solver, SECATEUR_EFFORT_FULL), SECATEUR_INFEASIBLE);
    OK(secateur_explain_conflict(solver, reason, LENGTH(reason), &count));
    CHECK(has_fact(reason, count, on));
    OK(secateur_pop_to(solver, 0));
}

int main(void) {
    const secateur_key_value counts[] = {
        {"nodes", NODES}, {"arcs", NODES * NODES}, {"integer", 1}, {"tree", 1},   {"weight", 1},
        {"boolean", 1},   {"connected", 1},        {"only_if", 1}, {"clause", 5}, {"facts", 5},
    };
    size_t size;
    secateur_solver *source, *copy, *small, *second;
    forest model;
    OK(secateur_buffer_size(counts, LENGTH(counts), &size));
    unsigned char *first_buffer = malloc(size), *second_buffer = malloc(size), *small_buffer = malloc(size);

    OK(secateur_init(first_buffer, size, &source));
    const secateur_literal is_joined = build(source, &model);
    OK(secateur_seal(source));
    EQUAL(solutions(source, is_joined), TREES);
    EQUAL(solutions(source, -is_joined), FORESTS);
    a_reason_holds_the_switch(source, model, is_joined);

    /* Node 0 is a root for good: a quarter of the trees, and 2 * 5^2 forests. */
    const secateur_fact root = secateur_fact_literal(arc_of(source, model.graph, 0));
    OK(secateur_assign(source, &root, 1));

    /* It has room for the solver itself, and little more. */
    size_t small_size = 0;
    while (secateur_init(small_buffer, small_size, &small) < 0) CHECK((small_size += 500) < size);
    EQUAL(secateur_copy(source, small), SECATEUR_ERROR_OUT_OF_MEMORY);
    EQUAL(statistic(small, "arena_bytes"), 0);
    free(small_buffer);

    /* From a buffer to the heap and back. Each source is gone before its copy is used. */
    OK(secateur_new(0, &copy));
    OK(secateur_copy(source, copy));
    memset(first_buffer, 0xA5, size);
    free(first_buffer);
    OK(secateur_init(second_buffer, size, &second));
    OK(secateur_copy(copy, second));
    OK(secateur_free(copy));

    OK(secateur_seal(second));
    EQUAL(solutions(second, is_joined), TREES / NODES);
    EQUAL(solutions(second, -is_joined), 50);
    EQUAL(secateur_minimize(second, model.cost, NULL, 0), SECATEUR_OPTIMAL);
    EQUAL(value_of(second, model.cost), 10 + NODES - 1);
    free(second_buffer);
    return 0;
}
