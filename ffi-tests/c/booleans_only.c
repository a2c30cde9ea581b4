/* A program that posts no constraint, so that the linker can drop them all. */
#include "check.h"

int main(void) {
    static unsigned char buffer[1 << 14];
    secateur_solver *solver;
    secateur_literal literal;
    OK(secateur_init(buffer, sizeof buffer, &solver));
    for (int i = 0; i < 3; i++) OK(secateur_boolean(solver, &literal));
    OK(secateur_seal(solver));
    EQUAL(secateur_count(solver, NULL, 0), SECATEUR_FEASIBLE);
    EQUAL(statistic(solver, "solutions"), 8);
    return 0;
}
