/* Memory from callbacks: at any alignment, under a cap, failing in turn, and all given back. */
#include "check.h"

typedef struct {
    size_t offset;  /* how far from malloc's alignment a block starts */
    size_t failing; /* the number of the call that fails, from 1 */
    size_t calls, held, held_bytes;
    size_t bytes; /* the most that was held at once */
    struct {
        unsigned char *start;
        size_t size;
    } blocks[64];
    secateur_solver *solver; /* when set, the callbacks try to call it */
} pool;

static void try_to_call(pool *from) {
    if (from->solver) EQUAL(secateur_free(from->solver), SECATEUR_ERROR_WRONG_PHASE);
}

static void *get(void *context, size_t size) {
    pool *from = context;
    try_to_call(from);
    if (++from->calls == from->failing) return NULL;
    unsigned char *start = malloc(from->offset + size);
    CHECK(start && from->held < LENGTH(from->blocks));
    memset(start, 0xA5, from->offset + size);
    from->blocks[from->held].start = start + from->offset;
    from->blocks[from->held++].size = size;
    from->held_bytes += size;
    if (from->bytes < from->held_bytes) from->bytes = from->held_bytes;
    return start + from->offset;
}

static void release(void *context, void *block, size_t size) {
    pool *from = context;
    size_t i = 0;
    try_to_call(from);
    while (i < from->held && from->blocks[i].start != block) i++;
    CHECK(i < from->held);
    EQUAL(size, from->blocks[i].size);
    from->held_bytes -= size;
    from->blocks[i] = from->blocks[--from->held];
    free((unsigned char *)block - from->offset);
}

static secateur_status solve_from(pool *from, size_t cap) {
    secateur_solver *solver;
    secateur_status status = secateur_new_with_allocator(get, release, from, cap, &solver);
    EQUAL(solver != NULL, status == SECATEUR_OK);
    from->solver = solver;
    if (status == SECATEUR_OK) status = solve_sample(solver, 4);
    if (status == SECATEUR_OK) {
        CHECK(secateur_count(solver, NULL, 0) != SECATEUR_INFEASIBLE);
    } else {
        EQUAL(status, SECATEUR_ERROR_OUT_OF_MEMORY);
    }
    OK(secateur_free(solver));
    EQUAL(from->held, 0);
    return status;
}

/* After sealing, the callbacks are called only to grow a reserve that no option has set. */
static void late_clauses(int sets_reserves) {
    enum { CLAUSES = 3000 };
    pool from = {.offset = 3};
    secateur_solver *solver;
    secateur_integer_id x, y;
    secateur_status status = SECATEUR_OK;

    OK(secateur_new_with_allocator(get, release, &from, 0, &solver));
    from.solver = solver;
    if (sets_reserves) {
        OK(secateur_set_option(solver, "reserve.levels", 100));
        OK(secateur_set_option(solver, "reserve.bound_changes", 100));
        OK(secateur_set_option(solver, "reserve.clause_bytes", 1000));
    }
    OK(secateur_integer(solver, 1, 2 * CLAUSES, &x));
    OK(secateur_integer(solver, 0, 2 * CLAUSES, &y));
    OK(secateur_seal(solver));
    const size_t calls = from.calls;
    /* Together they say that y is at least x, while x is from 2 to CLAUSES. */
    for (int64_t value = 1; value <= CLAUSES && status == SECATEUR_OK; value++) {
        const secateur_fact facts[] = {secateur_fact_at_most(x, value), secateur_fact_at_least(y, value + 1)};
        status = secateur_clause(solver, facts, 2);
    }
    EQUAL(status, sets_reserves ? SECATEUR_ERROR_OUT_OF_MEMORY : SECATEUR_OK);
    const secateur_fact large = secateur_fact_at_least(x, sets_reserves ? 2 : CLAUSES);
    EQUAL(secateur_minimize(solver, y, &large, 1), SECATEUR_OPTIMAL);
    EQUAL(value_of(solver, y), large.value);
    EQUAL(from.calls == calls, sets_reserves);
    OK(secateur_free(solver));
    EQUAL(from.held, 0);
}

int main(void) {
    late_clauses(0);
    late_clauses(1);

    pool plenty = {0};
    OK(solve_from(&plenty, 0));
    CHECK(plenty.calls >= 3);

    for (size_t offset = 1; offset < 16; offset++) {
        pool odd = {.offset = offset};
        OK(solve_from(&odd, SIZE_MAX));
    }
    for (size_t failing = 1; failing <= plenty.calls; failing++) {
        pool flaky = {.failing = failing};
        secateur_status status = solve_from(&flaky, 0);
        /* Later, the solver may get by with a smaller block. */
        if (failing == 1) EQUAL(status, SECATEUR_ERROR_OUT_OF_MEMORY);
    }
    for (size_t cap = 1; cap < plenty.bytes; cap += 97) {
        pool capped = {0};
        solve_from(&capped, cap);
        CHECK(capped.bytes <= cap);
    }
    pool exact = {0};
    OK(solve_from(&exact, plenty.bytes));

    secateur_solver *solver;
    pool kept = {0};
    OK(secateur_new_with_allocator(get, NULL, &kept, 0, &solver));
    OK(solve_sample(solver, 4));
    OK(secateur_free(solver));
    EQUAL(kept.held, plenty.calls);
    while (kept.held) release(&kept, kept.blocks[0].start, kept.blocks[0].size);

    EQUAL(secateur_new(1, &solver), SECATEUR_ERROR_OUT_OF_MEMORY);
    OK(secateur_new(4096, &solver));
    EQUAL(solve_sample(solver, 4), SECATEUR_ERROR_OUT_OF_MEMORY);
    OK(secateur_free(solver));
    return 0;
}
