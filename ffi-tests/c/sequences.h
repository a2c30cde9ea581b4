/*
 * Random arguments for sequences.c. Most suit the model so far, and some do not. Each array is a block of exactly its
 * length and each output is left uninitialised, so that Valgrind sees any overrun.
 */
#include "check.h"

static uint64_t state;

/* A fuzzer's bytes make the choices, while they last. */
static const uint8_t *script;
static size_t script_length;

static uint32_t below(uint32_t limit) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    if (script_length > 0 && limit > 0 && limit <= 256) return script_length--, *script++ % limit;
    return limit ? (uint32_t)(state >> 33) % limit : 0;
}

#define ONE_OF(array) (array)[below(LENGTH(array))]

/* The solver, the size of its graphs, and the handles that it has. */
static secateur_solver *solver;
static uint32_t nodes, arcs;
static struct handles {
    uint32_t booleans, integers, graphs;
} known;

/* Of one call: whether it may be wrong, and lengths that stand for the nodes, the arcs, any list, and a workspace. */
static int is_mischievous, has_solver;
static uint32_t n, m, k, w;

static int is_bad(void) { return is_mischievous && below(4) == 0; }

static void *blocks[16];
static size_t block_count;

static void *block(size_t size) {
    if (is_bad() && below(2)) return NULL;
    CHECK(block_count < LENGTH(blocks));
    return blocks[block_count++] = malloc(size);
}

static void begin_call(int may_be_wrong) {
    is_mischievous = may_be_wrong;
    has_solver = 0;
    n = is_bad() ? below(8) : nodes;
    m = is_bad() ? below(8) : arcs;
    k = below(4);
    w = below(4) ? 30000 : below(4000);
}

static void free_blocks(size_t kept) {
    while (block_count > kept) free(blocks[--block_count]);
}

static secateur_solver *own(void) {
    has_solver = !(is_bad() && below(4) == 0);
    return has_solver ? solver : NULL;
}

/* An index or a constant below `count`. */
static uint32_t pick(uint32_t count) {
    const uint32_t wrong[] = {count, count + 1, 1000, INT32_MAX, 1u << 31, UINT32_MAX};
    return is_bad() ? ONE_OF(wrong) : below(count);
}

static int32_t constant(uint32_t count) { return (int32_t)pick(count); }
static uint32_t node(void) { return pick(nodes); }
static uint32_t small(void) { return pick(3); }
static uint32_t large(void) { return pick(3) + 2; }
static uint32_t node_count(void) { return is_bad() ? pick(0) : nodes; }
static int32_t truth(void) { return (int32_t)(pick(3) - 1); }

/* One of `count` handles from `first` on, or one of any kind. */
static uint32_t handle(uint32_t first, uint32_t count) {
    static const uint32_t firsts[] = {0, 1, SECATEUR_FIRST_INTEGER, SECATEUR_FIRST_GRAPH};
    if (is_bad() && below(2)) first = ONE_OF(firsts);
    return first + pick(count);
}

static secateur_graph_id graph(void) {
    return handle(SECATEUR_FIRST_GRAPH, below(2) ? known.graphs : known.graphs > 0);
}

static secateur_integer_id integer(void) { return handle(SECATEUR_FIRST_INTEGER, known.integers); }

static secateur_literal literal(void) {
    uint32_t number = handle(1, known.booleans);
    return (secateur_literal)(below(2) ? number : 0 - number);
}

static int64_t number(void) {
    static const int64_t extremes[] = {INT64_MIN, INT64_MIN + 1, -((int64_t)1 << 61), -1000, 1000, (int64_t)1 << 32,
                                       (int64_t)1 << 58, ((int64_t)1 << 62) - 1, INT64_MAX - 1, INT64_MAX};
    return is_bad() ? ONE_OF(extremes) : (int64_t)below(6) - 1;
}

static double fraction(void) { return is_bad() ? (double)number() : below(3) / 2.0; }
static int64_t low(void) { return is_bad() ? number() : (int64_t)below(3) - 1; }
static int64_t high(void) { return is_bad() ? number() : (int64_t)below(9) + 1; }

static secateur_fact fact(void) {
    secateur_fact made = {constant(3), 0, 0};
    made.kind += made.kind < INT32_MAX;
    made.subject = made.kind == SECATEUR_FACT_LITERAL ? literal() : (int32_t)integer();
    made.value = number();
    return made;
}

static secateur_part part(void) {
    secateur_part made = {fact(), node(), small()};
    return made;
}

static const char *key_of(const char *const *keys, uint32_t count) {
    static const char *const wrong[] = {NULL, "", "reserve.", "\xFF\xFE",
                                        "a key that is longer than any, with an \xC3\xA9 at the cut: \xC3\xA9\xC3\xA9"};
    return is_bad() ? ONE_OF(wrong) : keys[below(count)];
}

static const char *option(void) {
    static const char *const keys[] = {"seed", "search.proposals", "search.rule_leads", "search.cuts", "spanning.method",
                                       "budget.decisions", "budget.failures", "budget.work",
                                       "reserve.levels", "reserve.bound_changes", "reserve.clause_bytes",
                                       "search.learning", "reserve.learning_bytes", "reserve.separation"};
    return key_of(keys, LENGTH(keys));
}

static const char *statistic_key(void) {
    static const char *const keys[] = {"decisions", "failures", "restarts", "solutions", "learnt", "work",
                                       "fallback_reasons", "booleans", "integers", "arena_bytes"};
    return key_of(keys, LENGTH(keys));
}

static secateur_key_value size_count(void) {
    static const char *const keys[] = {"nodes", "arcs", "tree", "path", "paths", "paths.count", "weight", "linear",
                                       "nvalue", "nvalue.variables", "timetable.lessons", "tour.points",
                                       "table", "table_cells", "cumulative", "cumulative.tasks", "linear_iff",
                                       "reified_terms", "passed_values", "only_if", "reserve.levels"};
    secateur_key_value made = {key_of(keys, LENGTH(keys)), 0};
    made.value = is_bad() ? (uint64_t)1 << below(64) : below(9);
    return made;
}

/* Defines a function that makes an array, with items from another. */
#define ARRAYS(name, type)                                              \
    static type *name(size_t length, type (*item)(void)) {              \
        type *items = block(length * sizeof *items);                    \
        for (size_t i = 0; items && i < length; i++) items[i] = item(); \
        return items;                                                   \
    }

ARRAYS(u32s, uint32_t)
ARRAYS(i32s, int32_t)
ARRAYS(i64s, int64_t)
ARRAYS(doubles, double)
ARRAYS(facts, secateur_fact)
ARRAYS(parts, secateur_part)
ARRAYS(size_counts, secateur_key_value)

/* The tails or the heads of arcs that join each node to each in turn. With its loops, such a graph holds every shape. */
static uint32_t *ends_in_turn(size_t length, uint32_t step) {
    uint32_t *items = block(length * sizeof *items);
    for (uint32_t i = 0; items && i < length; i++) items[i] = i / step % nodes;
    return items;
}

/* Integers that differ, as far as the model has enough. */
static secateur_integer_id *integers_in_turn(size_t length) {
    secateur_integer_id *items = u32s(length, integer);
    if (!items || known.integers == 0 || below(2)) return items;
    for (uint32_t i = 0, first = below(known.integers); i < length; i++)
        items[i] = SECATEUR_FIRST_INTEGER + (first + i) % known.integers;
    return items;
}

/* The literals of all the Booleans, each once, as a point to separate needs them. */
static secateur_literal *every_boolean(void) {
    secateur_literal *items = block(known.booleans * sizeof *items);
    for (uint32_t i = 0; items && i < known.booleans; i++) items[i] = (secateur_literal)i + 1;
    return items;
}

#define ROOM(type, length) ((type *)block((length) * sizeof(type)))
#define OUT(type) ROOM(type, 1)

static void *get(void *context, size_t size) {
    (void)context;
    return size > 1 << 20 || below(200) == 0 ? NULL : malloc(size);
}

static void release(void *context, void *given, size_t size) {
    (void)context, (void)size;
    free(given);
}

static int32_t stop(void *context) {
    (void)context;
    return below(4) == 0;
}
