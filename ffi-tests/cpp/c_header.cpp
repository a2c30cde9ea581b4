// The header compiles as C++, may be included twice, and its functions link.
#include "secateur.h"

#include "secateur.h"

static_assert(sizeof(secateur_fact) == 16 && offsetof(secateur_fact, value) == 8);

int main() {
    secateur_solver *solver = nullptr;
    secateur_integer_id x = 0;
    int64_t value = 0;
    secateur_new(0, &solver);
    secateur_integer(solver, 0, 9, &x);
    secateur_seal(solver);
    secateur_set_stop_callback(solver, [](void *) -> int32_t { return 0; }, nullptr);
    const secateur_fact assumptions[] = {secateur_fact_at_least(x, 4), secateur_fact_at_most(x, 6)};
    const secateur_status status = secateur_minimize(solver, x, assumptions, 2);
    secateur_value(solver, x, &value);
    secateur_free(solver);
    return status == SECATEUR_OPTIMAL && value == 4 ? 0 : 1;
}
