/* Distinct values, colourings and timetables with known answers, each in a buffer that the size query gave. */
#include "check.h"

static unsigned char buffer[1 << 23];

#define ANY UINT32_MAX
#define SIZE(counts) size_for(counts, LENGTH(counts))

static size_t size_for(const secateur_key_value *counts, size_t count) {
    size_t size;
    OK(secateur_buffer_size(counts, count, &size));
    CHECK(size < sizeof buffer);
    return size;
}

static secateur_solver *solver_of(size_t size) {
    secateur_solver *solver;
    OK(secateur_init(buffer + 1, size, &solver));
    return solver;
}

static void six_intervals(void) {
    const secateur_key_value plain[] = {{"alldifferent_bounds.intervals", 6}};
    const secateur_key_value model[] = {{"integer", 6}, {"alldifferent", 1}, {"alldifferent.variables", 6}};
    const int64_t least[] = {6, 3, 5, 2, 3, 1}, most[] = {6, 4, 5, 2, 4, 1};
    int64_t min[] = {3, 3, 2, 2, 3, 1}, max[] = {6, 4, 5, 4, 4, 6}, low = 0, high = 0;
    secateur_solver *solver = solver_of(SIZE(model));
    secateur_integer_id x[6];

    for (int i = 0; i < 6; i++) OK(secateur_integer(solver, min[i], max[i], &x[i]));
    OK(secateur_alldifferent(solver, x, 6, SECATEUR_CONSISTENCY_BOUNDS));
    OK(secateur_seal(solver));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(solver, "solutions"), 2);

    OK(secateur_alldifferent_bounds(buffer + 1, SIZE(plain), min, max, 6, &low, &high));
    CHECK(!memcmp(min, least, sizeof min) && !memcmp(max, most, sizeof max) && low == 0 && high == 0);
    min[2] = 3, max[2] = 4;
    EQUAL(secateur_alldifferent_bounds(buffer + 1, SIZE(plain), min + 1, max + 1, 4, &low, &high), SECATEUR_INFEASIBLE);
    CHECK(low >= 2 && low <= 3 && high == 4);
    EQUAL(secateur_alldifferent_bounds(buffer + 1, SIZE(plain), min, max, 6, NULL, NULL), SECATEUR_INFEASIBLE);
    OK(secateur_alldifferent_bounds(NULL, 0, NULL, NULL, 0, NULL, NULL));
}

/* Two integers share 1 and 3, which leaves the third 2. Only whole domains show that. */
static void values_with_holes(int32_t consistency, int64_t expected_max) {
    const int64_t values[] = {1, 3, 2};
    secateur_solver *solver = solver_of(1 << 16);
    secateur_integer_id x[3];
    int64_t min, max;

    for (int i = 0; i < 3; i++) OK(secateur_integer_with_values(solver, values, i < 2 ? 2 : 3, &x[i]));
    OK(secateur_alldifferent(solver, x, 3, consistency));
    OK(secateur_seal(solver));
    OK(secateur_propagate(solver, SECATEUR_EFFORT_FULL));
    OK(secateur_bounds(solver, x[2], &min, &max));
    EQUAL(max, expected_max);
}

/* Of five integers, two are 7 and one or two are 9: 10 * (3 + 3) ways. */
static void counted_values(void) {
    const secateur_key_value model[] = {
        {"integer_with_values", 5},   {"values", 15},             {"integer", 2},           {"cardinality", 1},
        {"cardinality.variables", 5}, {"cardinality.values", 15}, {"cardinality.counts", 2},
    };
    const int64_t values[] = {9, 7, 8};
    secateur_solver *solver = solver_of(SIZE(model));
    secateur_integer_id x[5], counts[2];

    for (int i = 0; i < 5; i++) OK(secateur_integer_with_values(solver, values, 3, &x[i]));
    OK(secateur_integer(solver, 1, 2, &counts[0]));
    OK(secateur_integer(solver, 2, 2, &counts[1]));
    OK(secateur_cardinality(solver, x, 5, values, counts, 2));
    OK(secateur_seal(solver));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(solver, "solutions"), 60);
}

/* Checks that no two edges at a node are alike, and returns the size of the largest colour. */
static uint32_t fullest(const uint32_t *tails, const uint32_t *heads, size_t edges, const uint32_t *colours, uint32_t count) {
    uint32_t most = 0;
    for (size_t a = 0; a < edges; a++) {
        uint32_t size = 1;
        CHECK(colours[a] < count);
        for (size_t b = 0; b < a; b++) {
            if (colours[a] != colours[b]) continue;
            CHECK(tails[a] != tails[b] && heads[a] != heads[b] && tails[a] != heads[b] && heads[a] != tails[b]);
            size++;
        }
        if (size > most) most = size;
    }
    return most;
}

/* No teacher has the number of a class, so that the lessons are also the edges of one graph. */
enum { LESSONS = 13 };
static const uint32_t teachers[LESSONS] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3};
static const uint32_t classes[LESSONS] = {4, 5, 5, 4, 5, 6, 5, 6, 7, 8, 7, 8, 8};

static void colourings(void) {
    const secateur_key_value counts[] = {{"colouring.nodes", 9}, {"colouring.edges", LESSONS}, {"colouring.colours", 500}};
    const uint32_t tails[] = {0, 1, 2, 3, 4}, heads[] = {1, 2, 3, 4, 0};
    uint32_t colours[LESSONS], count;

    OK(secateur_colour_bipartite(buffer + 1, SIZE(counts), 9, teachers, classes, LESSONS, colours, &count));
    EQUAL(count, 4);
    EQUAL(fullest(teachers, classes, LESSONS, colours, 4), 4);
    OK(secateur_balance_colours(buffer + 1, SIZE(counts), 9, teachers, classes, LESSONS, colours, 5));
    EQUAL(fullest(teachers, classes, LESSONS, colours, 5), 3);
    OK(secateur_balance_colours(buffer + 1, SIZE(counts), 9, teachers, classes, LESSONS, colours, 500));
    EQUAL(fullest(teachers, classes, LESSONS, colours, 500), 1);
    OK(secateur_colour_simple(buffer + 1, SIZE(counts), 5, tails, heads, 5, colours, &count));
    EQUAL(count, 3);
    EQUAL(fullest(tails, heads, 5, colours, 3), 2);
}

static secateur_solver *school(void) {
    const secateur_key_value counts[] = {
        {"timetable.teachers", 4},    {"timetable.classes", 9},      {"timetable.lessons", LESSONS},
        {"timetable.unavailable", 8}, {"timetable.search_hours", 9}, {"timetable.pairs", 11},
        {"timetable.rooms", 1},
    };
    return solver_of(SIZE(counts));
}

static void blames(secateur_solver *solver, int32_t culprit, uint32_t teacher, uint32_t class, uint32_t lessons, uint32_t places) {
    const uint32_t expected[] = {teacher, class, lessons, places};
    uint32_t found[4];
    int32_t kind = -1;
    OK(secateur_shortage(solver, &kind, NULL, NULL, NULL, NULL));
    EQUAL(kind, culprit);
    OK(secateur_shortage(solver, &kind, &found[0], &found[1], &found[2], &found[3]));
    for (int i = 0; i < 4; i++) EQUAL(found[i], expected[i]);
}

static void fewest_hours(uint32_t rooms, const uint32_t *teachers_away, size_t pairs, uint32_t expected) {
    secateur_solver *solver = school();
    uint32_t hours[LESSONS];
    int32_t has_solution;
    int64_t bound;

    EQUAL(secateur_timetable(solver, teachers, classes, LESSONS, rooms, ANY, teachers_away, pairs, NULL, 0, hours), SECATEUR_OPTIMAL);
    OK(secateur_has_solution(solver, &has_solution));
    OK(secateur_lower_bound(solver, &bound));
    CHECK(has_solution && bound == expected && fullest(teachers, classes, LESSONS, hours, expected) <= rooms);
    for (size_t pair = 0; pair < pairs; pair++)
        for (int i = 0; i < LESSONS; i++) CHECK(teachers[i] != teachers_away[2 * pair] || hours[i] != teachers_away[2 * pair + 1]);
    blames(solver, SECATEUR_CULPRIT_NONE, ANY, ANY, ANY, ANY);
}

static secateur_solver *impossible(uint32_t rooms, uint32_t most_hours, const uint32_t *away, size_t teacher_pairs, size_t class_pairs) {
    secateur_solver *solver = school();
    uint32_t hours[LESSONS];
    EQUAL(secateur_timetable(solver, teachers, classes, LESSONS, rooms, most_hours, away, teacher_pairs,
                             away + 2 * teacher_pairs, class_pairs, hours),
          SECATEUR_INFEASIBLE);
    return solver;
}

static void timetables(void) {
    const uint32_t late[] = {2, 0, 2, 1}, busy[] = {5, 3}, apart[] = {3, 0, 3, 1, 8, 3, 8, 4}, few[] = {0, 0, 1, 0, 3, 0};

    fewest_hours(ANY, NULL, 0, 4);
    fewest_hours(3, NULL, 0, 5);
    fewest_hours(ANY, late, 2, 6);
    blames(impossible(ANY, 5, late, 2, 0), SECATEUR_CULPRIT_TEACHER, 2, ANY, 4, 3);
    blames(impossible(ANY, 4, busy, 0, 1), SECATEUR_CULPRIT_CLASS, ANY, 5, 4, 3);
    blames(impossible(ANY, 5, apart, 2, 2), SECATEUR_CULPRIT_PAIR, 3, 8, 2, 1);
    blames(impossible(3, 4, late, 0, 0), SECATEUR_CULPRIT_ROOMS, ANY, ANY, 13, 12);
    blames(impossible(2, 7, (const uint32_t[]){0, 0, 1, 0, 2, 0, 3, 0}, 4, 0), SECATEUR_CULPRIT_HOURS, ANY, ANY, 13, 12);
    fewest_hours(2, few, 3, 7);
}

int main(void) {
    six_intervals();
    values_with_holes(SECATEUR_CONSISTENCY_BOUNDS, 3);
    values_with_holes(SECATEUR_CONSISTENCY_DOMAIN, 2);
    counted_values();
    colourings();
    timetables();
    return 0;
}
