/* The size query suffices, and a shorter buffer gives the right answer or runs out of memory. */
#include "buffers.h"

enum { MARGIN = 64 };

/* The model to copy, where a job does not build its own. It keeps the error of a copy that fails. */
static secateur_solver *source;

/* Builds a model, solves it and checks the answer. Returns SECATEUR_OK or the first error. */
typedef secateur_status job(secateur_solver *solver, uint32_t which);

/* Does the job in `size` dirty bytes at an odd place, and checks that those around them are untouched. */
static secateur_status solve_in(size_t size, size_t offset, unsigned char dirt, job *solve, uint32_t which) {
    size_t before = MARGIN + offset, total = before + size + MARGIN;
    unsigned char *block = malloc(total);
    secateur_solver *solver;
    CHECK(block);
    memset(block, dirt, total);

    secateur_status status = secateur_init(block + before, size, &solver);
    EQUAL(solver != NULL, status == SECATEUR_OK);
    if (status == SECATEUR_OK) {
        status = solve(solver, which);
        if (!source) EQUAL(*secateur_last_error(solver) != 0, status != SECATEUR_OK);
        CHECK(statistic(solver, "arena_bytes") < size);
    }
    OK(secateur_free(solver));

    for (size_t i = 0; i < before; i++) EQUAL(block[i], dirt);
    for (size_t i = before + size; i < total; i++) EQUAL(block[i], dirt);
    free(block);
    return status;
}

static void the_size_query_suffices(void) {
    for (uint32_t nodes = 2; nodes <= 6; nodes++)
        for (size_t offset = 0; offset < 16; offset++)
            OK(solve_in(size_for_sample(nodes), offset, offset % 2 ? 0xFF : 0xA5, solve_sample, nodes));
}

/* With no model to overestimate, the query has little to spare for the solver itself. */
static void the_size_query_covers_the_solver_itself(void) {
    static unsigned char buffer[1 << 14];
    const secateur_key_value reserve = {"reserve.clause_bytes", 4096};
    size_t size;
    OK(secateur_buffer_size(&reserve, 1, &size));
    CHECK(size + 16 <= sizeof buffer);
    for (size_t offset = 0; offset < 16; offset++) {
        secateur_solver *solver;
        OK(secateur_init(buffer + offset, size, &solver));
        OK(secateur_set_option(solver, reserve.key, reserve.value));
        OK(secateur_seal(solver));
        EQUAL(secateur_solve(solver, NULL, 0), SECATEUR_FEASIBLE);
    }
}

static void short_buffers_never_give_a_wrong_answer(void) {
    size_t enough = size_for_sample(3), solved = 0, starved = 0;
    for (size_t size = 0; size < enough; size += size < 16384 ? 1 : 61) {
        secateur_status status = solve_in(size, size / 16 % 16, (unsigned char)(size * 37), solve_sample, 3);
        if (status != SECATEUR_OK) EQUAL(status, SECATEUR_ERROR_OUT_OF_MEMORY);
        ++*(status == SECATEUR_OK ? &solved : &starved);
    }
    CHECK(solved > 0 && starved > 0);
}

/* The solutions and the optimum of the model in hand. The first are 0 until it has been solved with room to spare. */
static uint64_t solutions;
static int64_t optimum;

static secateur_status solve_model(secateur_solver *solver, uint32_t model) {
    TRY(source ? secateur_copy(source, solver) : build(solver, model));
    TRY(secateur_seal(solver));
    if (variables & SEPARATED) TRY(cut_off_the_empty_graph(solver));
    secateur_status status = secateur_count(solver, NULL, 0);
    if (status < 0) return status;
    EQUAL(status, SECATEUR_FEASIBLE);
    uint64_t counted = statistic(solver, "solutions");
    if ((status = secateur_minimize(solver, objective, NULL, 0)) < 0) return status;
    EQUAL(status, SECATEUR_OPTIMAL);
    if (solutions == 0) solutions = counted, optimum = value_of(solver, objective);
    EQUAL(counted, solutions);
    EQUAL(value_of(solver, objective), optimum);
    return SECATEUR_OK;
}

/* Takes short steps until the model first fits, and then longer ones, as the reserves fill out. */
static void sweep(uint32_t model, size_t enough, size_t step) {
    OK(solve_in(enough, model % 16, 0xFF, solve_model, model));
    int has_fitted = 0;
    for (size_t size = model % step; size < enough; size += has_fitted ? size / 4 : step) {
        secateur_status status = solve_in(size, size / 16 % 16, (unsigned char)(size * 37), solve_model, model);
        if (status != SECATEUR_OK) EQUAL(status, SECATEUR_ERROR_OUT_OF_MEMORY);
        has_fitted |= status == SECATEUR_OK;
    }
}

static void each_model_and_its_copy_fit_or_run_out(void) {
    static unsigned char buffer[1 << 20];
    for (uint32_t model = 0; build(NULL, model) == SECATEUR_OK; model++) {
        /* The last line printed names the model of a failed check. */
        printf("model %u\n", (unsigned)model);
        solutions = 0, source = NULL;
        OK(solve_in(sizeof buffer, 0, 0, solve_model, model));
        sweep(model, queried_size, 41);
        if (variables & CALLS_BACK) continue;
        OK(secateur_init(buffer, sizeof buffer, &source));
        OK(build(source, model));
        sweep(model, queried_size, 331);
    }
}

int main(void) {
    the_size_query_suffices();
    the_size_query_covers_the_solver_itself();
    short_buffers_never_give_a_wrong_answer();
    each_model_and_its_copy_fit_or_run_out();
    return 0;
}
