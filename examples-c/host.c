/* Make the decisions yourself, as a host solver does, and ask what follows from them and why. */
#include <stdio.h>
#include <stdlib.h>

#include "secateur.h"

/* Three nodes must form one tree under node a. An arc points from a child to its parent. */
enum { NODES = 3, ARCS = 5, B_TO_C = 3, ROOM = 16 };
static const uint32_t tails[ARCS] = {0, 1, 2, 1, 2};
static const uint32_t heads[ARCS] = {0, 0, 0, 2, 1};

static secateur_solver *solver;
static secateur_literal first_arc; /* the literal of arc i is first_arc + i */

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", secateur_last_error(solver));
    exit(1);
}

/* Level 0 leaves only arcs open in this model, so every later fact is the literal of one. */
static void print(const char *before, secateur_fact fact) {
    int arc = abs(fact.subject) - first_arc;
    printf("%s%s%c->%c", before, fact.subject < 0 ? "not " : "", "abc"[tails[arc]], "abc"[heads[arc]]);
}

/* Reads one deduction, if any is left. Many can be read at once, too. */
static int next_deduction(secateur_fact *fact) {
    size_t count;
    check(secateur_deductions(solver, fact, 1, &count));
    return count == 1;
}

int main(void) {
    secateur_graph_id graph;
    secateur_integer_id one;
    secateur_fact deduced, reason[ROOM];
    size_t length;

    check(secateur_new(0, &solver));
    check(secateur_graph(solver, SECATEUR_DIRECTED, NODES, tails, heads, ARCS, &graph));
    check(secateur_arc(solver, graph, 0, &first_arc));
    check(secateur_integer(solver, 1, 1, &one));
    check(secateur_tree(solver, graph, one));
    check(secateur_seal(solver));
    if (check(secateur_propagate(solver, SECATEUR_EFFORT_FULL)) == SECATEUR_INFEASIBLE) return 1;
    while (next_deduction(&deduced)) {} /* skip what holds whatever is decided */

    /* Try it both ways: b hangs from c, and b does not. */
    for (int sign = 1; sign >= -1; sign -= 2) {
        secateur_fact decision = secateur_fact_literal(sign * (first_arc + B_TO_C));
        print("suppose ", decision);
        check(secateur_push(solver));
        check(secateur_assign(solver, &decision, 1));
        if (check(secateur_propagate(solver, SECATEUR_EFFORT_FULL)) == SECATEUR_INFEASIBLE) return 1;

        while (next_deduction(&deduced)) {
            print("\n  then ", deduced);
            check(secateur_explain(solver, deduced, reason, ROOM, &length));
            for (size_t i = 0; i < length; i++) print(i == 0 ? ", because " : " and ", reason[i]);
        }
        printf("\n");
        check(secateur_pop_to(solver, 0));
    }
    secateur_free(solver);
    return 0;
}
