/* Part of misuse.c: the stateless calls, and filters and rules of the caller's. */

enum { WAYS_TO_MISUSE = 9 };

/* Each way is refused, and then so is all else. The callbacks hide that, and it still ends the search. */
static void misuse_scope(int way, secateur_scope *scope) {
    const secateur_fact kindless = {0, 1, 0};
    secateur_status status = way == 0   ? secateur_scope_state(scope, STRANGER, &i32)
                             : way == 1 ? secateur_scope_state(scope, 0, &i32)
                             : way == 2 ? secateur_scope_state(scope, 1, NULL)
                             : way == 3 ? secateur_scope_bounds(scope, X + STRANGER, &i64, &i64)
                             : way == 4 ? secateur_scope_bounds(scope, X, &i64, NULL)
                             : way == 5 ? secateur_scope_deduce(scope, secateur_fact_literal(STRANGER), 0)
                             : way == 6 ? secateur_scope_deduce(scope, kindless, 0)
                             : way == 7 ? secateur_scope_cite(scope, kindless)
                                        : secateur_scope_cite(scope, good);
    CHECK(status < 0);
    EQUAL(secateur_scope_state(scope, 1, &i32), status);
    EQUAL(secateur_scope_fail(scope, 0), status);
}

static secateur_status bad_filter(void *way, secateur_scope *scope) {
    if (*(int *)way == WAYS_TO_MISUSE) return SECATEUR_STOPPED;
    misuse_scope(*(int *)way, scope);
    return SECATEUR_INFEASIBLE;
}

static secateur_status bad_rule(void *way, secateur_scope *scope, secateur_fact *decision) {
    int beyond = *(int *)way - WAYS_TO_MISUSE;
    if (beyond < 0) misuse_scope(*(int *)way, scope);
    if (beyond == 0) EQUAL(secateur_scope_deduce(scope, good, 0), SECATEUR_ERROR_BAD_ARGUMENT);
    if (beyond == 1) *decision = good;
    if (beyond == 2) decision->kind = STRANGER;
    return SECATEUR_OK;
}

static void bad_callbacks(void) {
    EQUAL(secateur_scope_state(NULL, 1, &i32), SECATEUR_ERROR_NULL);
    EQUAL(secateur_scope_bounds(NULL, X, &i64, &i64), SECATEUR_ERROR_NULL);
    EQUAL(secateur_scope_deduce(NULL, good, 0), SECATEUR_ERROR_NULL);
    EQUAL(secateur_scope_fail(NULL, 0), SECATEUR_ERROR_NULL);
    EQUAL(secateur_scope_cite(NULL, good), SECATEUR_ERROR_NULL);
    for (int is_rule = 0; is_rule < 2; is_rule++) {
        for (int way = 0; way <= WAYS_TO_MISUSE + 2 * is_rule; way++) {
            OK(secateur_new(0, &s));
            OK(add_forest(s, 3, 3, &model));
            NEEDS("propagate", secateur_custom_filter(s, NULL, NULL, NULL, NULL, 0, NULL, 0, NULL, 0));
            NEEDS("graphs", secateur_custom_filter(s, bad_filter, NULL, NULL, NULL, 0, NULL, 0, NULL, 1));
            REFUSED(BAD_HANDLE, secateur_custom_filter(s, bad_filter, NULL, NULL, literals, 2, NULL, 0, NULL, 0), "0");
            NEEDS("branch", secateur_branching_rule(s, NULL, NULL));
            OK(is_rule ? secateur_branching_rule(s, bad_rule, &way)
                       : secateur_custom_filter(s, bad_filter, NULL, &way, literals, 1, xs, 1, NULL, 0));
            OK(secateur_seal(s));
            REFUSED(WRONG_PHASE, secateur_branching_rule(s, bad_rule, NULL), "sealed");
            REFUSED(BAD_ARGUMENT, secateur_count(s, NULL, 0), "");
            OK(secateur_free(s));
        }
    }
}

static void bad_domains(void) {
    int32_t open = SECATEUR_STATE_OPEN;
    int64_t min = 0;
    OK(secateur_new(0, &s));
    OK(add_forest(s, 3, 3, &model));
    REFUSED(WRONG_PHASE, secateur_narrow(s, 0, NULL, NULL, 0, NULL, NULL, NULL, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_check(s, NULL, 0), "sealed");
    REFUSED(WRONG_PHASE, secateur_set_hint(s, NULL, 0), "sealed");
    OK(secateur_seal(s));
    NEEDS("states", secateur_narrow(s, 0, literals, NULL, 1, NULL, NULL, NULL, 0));
    NEEDS("max", secateur_narrow(s, 0, NULL, NULL, 0, xs, &i64, NULL, 1));
    REFUSED(BAD_ARGUMENT, secateur_narrow(s, 0, literals, &i32, 1, NULL, NULL, NULL, 0), "`states`");
    REFUSED(BAD_ARGUMENT, secateur_narrow(s, 3, NULL, NULL, 0, NULL, NULL, NULL, 0), "`effort`");
    REFUSED(BAD_HANDLE, secateur_narrow(s, 0, literals + 2, &open, 1, NULL, NULL, NULL, 0), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_narrow(s, 0, NULL, NULL, 0, unmade, &min, &i64, 1), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_check(s, NULL, 0), "open the literal: 4");
    OK(secateur_free(s));
}
