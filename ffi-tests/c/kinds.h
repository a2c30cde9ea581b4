/* Makes each call that tests/library/kinds.rs lists, with each handle that is not of the kind that it needs. */
#include "check.h"

enum kind { LITERAL, INTEGER, GRAPH };
enum caller { SOLVER, SCOPE, ALONE };

static const char *const words[] = {"a literal", "an integer", "a graph"};
static secateur_solver *solver;
static uint32_t first[3], wrong;

/* The calls are numbered as they are listed. Only the wanted one is made, and it leaves a description. */
static int listed, wanted;
static struct {
    enum caller caller;
    enum kind kind;
    const char *name, *text;
    secateur_status status;
} made;

#define ZEROS ((void *)(int64_t[8]){0})

#define CALL(by, needed, argument, call)                                                \
    if (listed++ == wanted) {                                                           \
        made.caller = by, made.kind = needed, made.name = argument, made.text = #call;  \
        if (is_wrong() && (by != SCOPE || scope)) made.status = call;                   \
    }

static void each_call(secateur_scope *scope);

static int is_wrong(void) {
    /* Two values are right: the negation of a literal, and 0 to end a section. */
    if (made.kind == LITERAL && wrong == 0 - first[LITERAL]) return 0;
    return wrong != first[made.kind] && (wrong != 0 || !strstr(made.text, "only_if"));
}

static secateur_fact fact_on(enum kind kind, uint32_t handle) {
    return kind == LITERAL ? secateur_fact_literal((secateur_literal)handle) : secateur_fact_at_least(handle, 0);
}

static secateur_status misuse_scope(void *context, secateur_scope *scope) {
    (void)context;
    listed = 0;
    each_call(scope);
    return SECATEUR_OK;
}

static secateur_status decide_wrongly(void *kind, secateur_scope *scope, secateur_fact *decision) {
    (void)scope;
    *decision = fact_on(*(enum kind *)kind, wrong);
    return SECATEUR_OK;
}

/* A model with two variables of each kind at least, so that only its kind is wrong with a handle. */
static void begin(void) {
    forest model, other;
    OK(secateur_new(0, &solver));
    OK(add_forest(solver, 2, 2, &model));
    OK(add_forest(solver, 2, 2, &other));
    first[LITERAL] = (uint32_t)arc_of(solver, model.graph, 0), first[INTEGER] = model.trees, first[GRAPH] = model.graph;
    EQUAL(model.trees, SECATEUR_FIRST_INTEGER);
    EQUAL(other.graph, SECATEUR_FIRST_GRAPH + 1);
}

static void check_text(const char *name, enum kind kind, const char *call) {
    const char *text = secateur_last_error(solver), *named = strstr(text, name);
    if (named && strstr(named, words[kind])) return;
    fprintf(stderr, "%s, with %lu: %s\n", call, (unsigned long)wrong, text);
    exit(1);
}

static void make_wanted_call(void) {
    listed = 0, made.status = SECATEUR_OK;
    each_call(NULL);
    if (made.caller == SCOPE) {
        OK(secateur_custom_filter(solver, misuse_scope, NULL, NULL, NULL, 0, first + INTEGER, 1, first + GRAPH, 1));
        OK(secateur_seal(solver));
        secateur_status status = secateur_solve(solver, NULL, 0);
        EQUAL(status, made.status < 0 ? SECATEUR_ERROR_BAD_ARGUMENT : SECATEUR_FEASIBLE);
    }
    if (!is_wrong()) return;
    check_equal(made.status, SECATEUR_ERROR_BAD_HANDLE, made.text, __FILE__, __LINE__);
    if (made.caller != ALONE) check_text(made.name, made.kind, made.text);
}

static void make_decision(enum kind kind) {
    if (wrong == first[kind] || (kind == LITERAL && wrong == 0 - first[kind])) return;
    OK(secateur_branching_rule(solver, decide_wrongly, &kind));
    OK(secateur_seal(solver));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_ERROR_BAD_ARGUMENT);
    check_text("decision", kind, "a branching rule");
}

int main(void) {
    begin();
    OK(secateur_free(solver));
    const uint32_t handles[] = {first[LITERAL], first[INTEGER], first[GRAPH],
                                0, 0 - first[LITERAL], 0 - first[INTEGER]};
    for (size_t place = 0; place < LENGTH(handles); place++) {
        wrong = handles[place];
        for (wanted = 0; wanted == 0 || wanted < listed; wanted++) {
            begin();
            make_wanted_call();
            OK(secateur_free(solver));
        }
        for (int kind = LITERAL; kind <= INTEGER; kind++) {
            begin();
            make_decision((enum kind)kind);
            OK(secateur_free(solver));
        }
    }
    return 0;
}
