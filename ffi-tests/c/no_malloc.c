/* A solver in a buffer never calls the C allocator. This program's own definitions see every call. */
#include "check.h"

static volatile size_t calls;

/* A bump allocator that never reuses a byte, so its blocks are zero. A block's size stands before it. */
static union {
    long double alignment;
    size_t size;
} heap[1 << 16];
static size_t used;

static void *take(size_t size) {
    size_t cells = size / sizeof heap[0] + 2;
    calls++;
    if (cells > LENGTH(heap) - used) return NULL;
    heap[used].size = size;
    used += cells;
    return &heap[used - cells + 1];
}

void *malloc(size_t size) {
    return take(size);
}

void *calloc(size_t count, size_t size) {
    return take(count * size);
}

void *realloc(void *block, size_t size) {
    void *moved = take(size);
    if (block && moved) {
        size_t old = heap[((char *)block - (char *)heap) / sizeof heap[0] - 1].size;
        memcpy(moved, block, old < size ? old : size);
    }
    return moved;
}

void free(void *block) {
    (void)block;
    calls++;
}

int main(void) {
    static unsigned char buffer[1 << 17];
    secateur_solver *solver;

    calls = 0;
    OK(secateur_init(buffer, sizeof buffer, &solver));
    OK(secateur_set_time_limit(solver, UINT64_MAX));
    OK(solve_sample(solver, 6));
    EQUAL(secateur_seal(solver), SECATEUR_ERROR_WRONG_PHASE);
    OK(secateur_free(solver));
    EQUAL(calls, 0);

    /* The count is not zero merely because the library cannot see these definitions. */
    OK(secateur_new(0, &solver));
    OK(solve_sample(solver, 6));
    CHECK(calls > 0);
    OK(secateur_free(solver));
    return 0;
}
