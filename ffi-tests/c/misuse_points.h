/* The part of misuse.c for trips through points. */

static void bad_points(void) {
    const int64_t square[] = {0, 0, 30, 40, 30, 0, 0, 40};
    const int32_t line = SECATEUR_METRIC_EUCLIDEAN;
    uint32_t order[4];
    size_t count;
    int64_t length;

    OK(secateur_new(0, &s));
    NEEDS("coordinates", secateur_tour(s, line, NULL, 8, 2, 1, 1));
    REFUSED(BAD_ARGUMENT, secateur_tour(s, 7, square, 8, 2, 1, 1), "`metric`");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, line, square, 8, 0, 1, 1), "`dimensions`");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, line, square, 8, 3, 1, 1), "no multiple");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, SECATEUR_METRIC_GEO, square, 6, 3, 1, 1), "`dimensions`");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, line, square, 8, 2, 0, 1), "`unit`");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, line, square, 8, 2, 1, -1), "scale");
    REFUSED(BAD_ARGUMENT, secateur_tour(s, line, square, 0, 2, 1, 1), "a point");
    REFUSED(TOO_LARGE, secateur_tour(s, line, square, 8, 2, 1, INT64_MAX), "too far apart");
    REFUSED(BAD_HANDLE, secateur_open_tour(s, line, square, 8, 2, 1, 1, 4, UINT32_MAX), "no such point: 4");
    REFUSED(WRONG_PHASE, secateur_tour_length(s, &length), "no tour");
    REFUSED(WRONG_PHASE, secateur_tour_order(s, order, 4, &count), "no tour");

    /* None of those has used the solver up. */
    EQUAL(secateur_open_tour(s, line, square, 8, 2, 10, 2, 1, UINT32_MAX), SECATEUR_OPTIMAL);
    OK(secateur_tour_length(s, &length));
    OK(secateur_tour_order(s, order, 4, &count));
    CHECK(length == 20 && count == 4 && order[0] == 1 && order[1] == 3 && order[2] == 0 && order[3] == 2);
    NEEDS("distance", secateur_tour_length(s, NULL));
    REFUSED(SHORT_ARRAY, secateur_tour_order(s, order, 3, &count), "room for 4");
    REFUSED(WRONG_PHASE, secateur_tour(s, line, square, 8, 2, 1, 1), "used up");
    OK(secateur_free(s));
}
