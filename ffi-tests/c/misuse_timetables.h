/* The part of misuse.c for distinct values, colourings and timetables. */

static void intervals_without_a_solver(void) {
    unsigned char room[1024];
    int64_t min[] = {1, 1, 5}, max[] = {1, 9, 4};

#define INTERVALS(error, ...) EQUAL(secateur_alldifferent_bounds(__VA_ARGS__), SECATEUR_ERROR_##error)
    INTERVALS(NULL, NULL, sizeof room, min, max, 2, &i64, &i64);
    INTERVALS(NULL, room, sizeof room, NULL, max, 2, &i64, &i64);
    INTERVALS(NULL, room, sizeof room, min, NULL, 2, &i64, &i64);
    INTERVALS(BAD_ARGUMENT, room, sizeof room, min, max, 3, &i64, &i64);
    CHECK(strstr((char *)room, "secateur_alldifferent_bounds: ") && strstr((char *)room, "minimum of: 5"));
    INTERVALS(TOO_LARGE, room, sizeof room, min, max, SIZE_MAX, &i64, &i64);
    for (size_t bytes = 0; bytes < 99; bytes++) {
        memset(room, UNTOUCHED, sizeof room);
        INTERVALS(OUT_OF_MEMORY, room, bytes, min, max, 2, &i64, &i64);
        CHECK(room[bytes] == UNTOUCHED && (bytes == 0 || memchr(room, 0, bytes)));
    }
    CHECK(strstr((char *)room, "out of memory"));
    CHECK(i64 == UNTOUCHED && min[1] == 1);
}

static void colourings_without_a_solver(void) {
    unsigned char room[2048];
    const uint32_t tails[] = {0, 1, 2}, heads[] = {1, 2, 0};
    uint32_t colours[] = {UNTOUCHED, UNTOUCHED, UNTOUCHED};

#define FAILS(error, call) EQUAL(call, SECATEUR_ERROR_##error)
#define NO_COLOURING(error, ...)                                                 \
    EQUAL(secateur_colour_bipartite(__VA_ARGS__, &u32), SECATEUR_ERROR_##error); \
    EQUAL(secateur_colour_simple(__VA_ARGS__, &u32), SECATEUR_ERROR_##error);    \
    EQUAL(secateur_balance_colours(__VA_ARGS__, 99), SECATEUR_ERROR_##error)
    NO_COLOURING(NULL, NULL, sizeof room, 3, tails, heads, 1, colours);
    NO_COLOURING(NULL, room, sizeof room, 3, NULL, heads, 1, colours);
    NO_COLOURING(NULL, room, sizeof room, 3, tails, NULL, 1, colours);
    NO_COLOURING(NULL, room, sizeof room, 3, tails, heads, 1, NULL);
    NO_COLOURING(BAD_HANDLE, room, sizeof room, 1, tails, heads, 1, colours);
    NO_COLOURING(BAD_ARGUMENT, room, sizeof room, 3, tails, tails, 1, colours);
    NO_COLOURING(TOO_LARGE, room, sizeof room, UINT32_MAX, tails, heads, 1, colours);
    NO_COLOURING(OUT_OF_MEMORY, room, 40, 3, tails, heads, 1, colours);
    FAILS(NULL, secateur_colour_bipartite(room, sizeof room, 3, tails, heads, 1, colours, NULL));
    FAILS(NULL, secateur_colour_simple(room, sizeof room, 3, tails, heads, 1, colours, NULL));
    FAILS(BAD_ARGUMENT, secateur_colour_bipartite(room, sizeof room, 3, tails, heads, 3, colours, &u32));
    CHECK(strstr((char *)room, "an odd cycle is closed by edge: 2"));
    FAILS(BAD_ARGUMENT, secateur_colour_simple(room, sizeof room, 3, zeros, ones, 2, colours, &u32));
    FAILS(BAD_ARGUMENT, secateur_balance_colours(room, sizeof room, 3, tails, heads, 1, colours, UNTOUCHED));
    FAILS(BAD_ARGUMENT, secateur_balance_colours(room, sizeof room, 3, tails, heads, 2, colours, 99));
    CHECK(u32 == UNTOUCHED && colours[0] == UNTOUCHED && colours[1] == UNTOUCHED && colours[2] == UNTOUCHED);
}

static void distinct_values_while_building(void) {
    NEEDS("integers", secateur_alldifferent(s, NULL, 1, SECATEUR_CONSISTENCY_BOUNDS));
    REFUSED(BAD_HANDLE, secateur_alldifferent(s, unmade, 3, SECATEUR_CONSISTENCY_BOUNDS), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_alldifferent(s, xs, 3, 2), "`consistency`");
    REFUSED(BAD_ARGUMENT, secateur_alldifferent(s, xs, 3, SECATEUR_CONSISTENCY_DOMAIN), "a literal for each value");
    NEEDS("integers", secateur_cardinality(s, NULL, 1, weights, xs, 1));
    NEEDS("values", secateur_cardinality(s, NULL, 0, NULL, xs, 1));
    NEEDS("counts", secateur_cardinality(s, NULL, 0, weights, NULL, 1));
    REFUSED(BAD_HANDLE, secateur_cardinality(s, unmade, 1, weights, xs, 1), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_cardinality(s, NULL, 0, weights, unmade, 1), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_cardinality(s, xs, 1, weights, xs, 1), "a literal for each value");
    REFUSED(BAD_ARGUMENT, secateur_cardinality(s, NULL, 0, weights, xs, 2), "two counts: 1");
    REFUSED(WRONG_PHASE, secateur_timetable(s, zeros, zeros, 1, 1, 1, NULL, 0, NULL, 0, &u32), "without a model");
}

static void bad_timetables(void) {
    const uint32_t last = UINT32_MAX;
    uint32_t hour;

    OK(secateur_new(0, &s));
    NEEDS("teachers", secateur_timetable(s, NULL, zeros, 1, 1, 1, NULL, 0, NULL, 0, &u32));
    NEEDS("classes", secateur_timetable(s, zeros, NULL, 1, 1, 1, NULL, 0, NULL, 0, &u32));
    NEEDS("teachers_away", secateur_timetable(s, zeros, zeros, 1, 1, 1, NULL, 1, NULL, 0, &u32));
    NEEDS("classes_away", secateur_timetable(s, zeros, zeros, 1, 1, 1, NULL, 0, NULL, 1, &u32));
    NEEDS("hours", secateur_timetable(s, zeros, zeros, 1, 1, 1, NULL, 0, NULL, 0, NULL));
    NEEDS("culprit", secateur_shortage(s, NULL, &u32, &u32, &u32, &u32));
    REFUSED(BAD_ARGUMENT, secateur_timetable(s, zeros, zeros, 1, 0, 1, NULL, 0, NULL, 0, &u32), "a room");
    REFUSED(TOO_LARGE, secateur_timetable(s, &last, zeros, 1, 1, 1, NULL, 0, NULL, 0, &u32), "teachers and classes");
    REFUSED(TOO_LARGE, secateur_timetable(s, zeros, zeros, 1, 1, 1, zeros, SIZE_MAX / 8, NULL, 0, &u32), "`teachers_away`");

    /* None of those has used the solver up. */
    EQUAL(secateur_timetable(s, zeros, zeros, 1, 1, 2, zeros, 1, NULL, 0, &hour), SECATEUR_OPTIMAL);
    EQUAL(hour, 1);
    REFUSED(WRONG_PHASE, secateur_timetable(s, zeros, zeros, 1, 1, 1, NULL, 0, NULL, 0, &u32), "used up");
    REFUSED(WRONG_PHASE, secateur_alldifferent(s, NULL, 0, SECATEUR_CONSISTENCY_BOUNDS), "used up");
    REFUSED(WRONG_PHASE, secateur_seal(s), "used up");
    REFUSED(WRONG_PHASE, secateur_resume(s), "used up");
    OK(secateur_free(s));
}
