/* The size query suffices, and a shorter buffer gives the right answer or runs out of memory. */
#include "check.h"

enum { MARGIN = 64 };

/* Solves in `size` dirty bytes at an odd place, and checks that those around them are untouched. */
static secateur_status solve_in(size_t size, size_t offset, unsigned char dirt, uint32_t nodes) {
    size_t before = MARGIN + offset, total = before + size + MARGIN;
    unsigned char *block = malloc(total);
    secateur_solver *solver;
    CHECK(block);
    memset(block, dirt, total);

    secateur_status status = secateur_init(block + before, size, &solver);
    EQUAL(solver != NULL, status == SECATEUR_OK);
    if (status == SECATEUR_OK) {
        status = solve_everything(solver, nodes);
        EQUAL(*secateur_last_error(solver) != 0, status != SECATEUR_OK);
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
            OK(solve_in(size_for_everything(nodes), offset, offset % 2 ? 0xFF : 0xA5, nodes));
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
    size_t enough = size_for_everything(3), solved = 0, starved = 0;
    for (size_t size = 0; size < enough; size += size < 16384 ? 1 : 61) {
        secateur_status status = solve_in(size, size / 16 % 16, (unsigned char)(size * 37), 3);
        if (status != SECATEUR_OK) EQUAL(status, SECATEUR_ERROR_OUT_OF_MEMORY);
        ++*(status == SECATEUR_OK ? &solved : &starved);
    }
    CHECK(solved > 0 && starved > 0);
}

int main(void) {
    the_size_query_suffices();
    the_size_query_covers_the_solver_itself();
    short_buffers_never_give_a_wrong_answer();
    return 0;
}
