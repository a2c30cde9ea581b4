/* A program that links the library before libm still gets libm's functions, which set errno. */
#include <errno.h>
#include <math.h>

#include "check.h"

int main(void) {
    volatile double minus_one = -1, zero = 0;
    secateur_solver *solver;
    OK(secateur_new(0, &solver));
    OK(solve_sample(solver, 4));
    OK(secateur_free(solver));

    errno = 0;
    CHECK(isnan(sqrt(minus_one)) && errno == EDOM);
    errno = 0;
    CHECK(isnan(fmod(minus_one, zero)) && errno == EDOM);
    return 0;
}
