#include <stdio.h>

#include "secateur.h"

int main(void) {
    static unsigned char memory[64 * 1024]; /* all that the solver will use */
    const uint32_t tails[] = {0, 0, 0, 1, 1, 2}, heads[] = {1, 2, 3, 2, 3, 3};
    const int64_t km[] = {4, 9, 3, 5, 8, 2};
    secateur_solver *solver;
    secateur_graph_id roads;
    secateur_integer_id length;
    int64_t shortest;

    if (secateur_init(memory, sizeof memory, &solver) < 0 ||
        secateur_graph(solver, SECATEUR_UNDIRECTED, 4, tails, heads, 6, &roads) < 0 ||
        secateur_circuit(solver, roads, SECATEUR_VISIT_ALL) < 0 ||
        secateur_weight(solver, roads, km, 6, &length) < 0 ||
        secateur_seal(solver) < 0 ||
        secateur_minimize(solver, length, NULL, 0) != SECATEUR_OPTIMAL ||
        secateur_value(solver, length, &shortest) < 0)
        return 1;
    printf("the shortest tour is %lld km\n", (long long)shortest); /* 14 */
}
