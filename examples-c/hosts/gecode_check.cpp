// Compares Gecode's search, on one to three threads, with the built-in one, and secateur's circuit with Gecode's own.
// It also checks the fixpoints that the propagator reports.
#include <algorithm>
#include <atomic>
#include <gecode/search.hh>
#include <set>
#include <thread>
#include <tuple>

#include "instances.hpp"

// Whether the propagator's last call on this thread narrowed anything.
static thread_local bool has_narrowed = false;

static secateur_status watched_narrow(secateur_solver *solver, int32_t effort, const secateur_literal *literals,
                                      int32_t *states, size_t booleans, const secateur_integer_id *ids, int64_t *min,
                                      int64_t *max, size_t integers) {
    const auto domains = [&] {
        return std::tuple(std::vector(states, states + booleans), std::vector(min, min + integers),
                          std::vector(max, max + integers));
    };
    const auto before = domains();
    const secateur_status status = secateur_narrow(solver, effort, literals, states, booleans, ids, min, max, integers);
    has_narrowed = status == SECATEUR_STOPPED || domains() != before;
    return status;
}

#define secateur_narrow watched_narrow
#include "gecode_propagator.hpp"

using namespace Gecode;

// Arcs to choose under some clauses, and a number that is minimised.
struct Problem : Space {
    BoolVarArray chosen;
    IntVar number;

    Problem(size_t arcs, const std::vector<std::vector<int>> &clauses, int min, int max)
        : chosen(*this, static_cast<int>(arcs), 0, 1), number(*this, min, max) {
        for (const auto &literals : clauses) {
            BoolVarArgs positive, negative;
            for (int literal : literals) (literal > 0 ? positive : negative) << chosen[std::abs(literal) - 1];
            clause(*this, BOT_OR, positive, negative, 1);
        }
        branch(*this, chosen, BOOL_VAR_NONE(), BOOL_VAL_MAX());
        branch(*this, number, INT_VAL_MIN());
    }
    Problem(Problem &other) : Space(other) {
        chosen.update(*this, other.chosen);
        number.update(*this, other.number);
    }
    // The values that are left, less one for each variable.
    int64_t freedom() const {
        int64_t sum = number.size() - 1;
        for (const BoolVar &arc : chosen) sum += arc.none();
        return sum;
    }
    Space *copy() override { return new Problem(*this); }
    void constrain(const Space &best) override {
        rel(*this, number, IRT_LE, static_cast<const Problem &>(best).number.val());
    }
};

const int64_t NO_OPTIMUM = INT64_MAX;
static long long solutions = 0;

static int64_t count_all(Problem &space, const Search::Options &options) {
    int64_t found = 0;
    for (DFS<Problem> search(&space, options); std::unique_ptr<Problem>(search.next());) found++;
    return found;
}

static int64_t optimum(Problem &space, const Search::Options &options) {
    int64_t best = NO_OPTIMUM;
    BAB<Problem> search(&space, options);
    while (std::unique_ptr<Problem> better{search.next()}) best = better->number.val();
    return best;
}

// Gecode 6.2 counts a thread as busy only some time after it has stolen work. So on a loaded machine a parallel search of
// any model may end early, with `too_few` solutions. That alone is tried again.
template <class Run, class Compare>
static int64_t search(Run run, Problem &space, uint32_t seed, int64_t expected, Compare too_few) {
    Search::Options options;
    options.threads = 1 + seed % 3;
    int64_t found = run(space, options);
    for (int i = 0; i < 2 && options.threads > 1 && too_few(found, expected); i++) found = run(space, options);
    return found;
}

static void expect_count(Problem &space, int64_t expected, const char *what, uint32_t seed) {
    expect_equal(search(count_all, space, seed, expected, std::less()), expected, what, seed);
    solutions += expected;
}

// Adds clauses on the arcs of `graph`, and seals.
static void seal(Model &model, secateur_graph_id graph, std::vector<std::vector<int>> clauses) {
    for (auto &clause : clauses) {
        for (int &literal : clause) literal = (literal > 0 ? 1 : -1) * model.arc(graph, std::abs(literal) - 1);
        add_clause(model, clause);
    }
    model(secateur_seal);
}

static void compare(Problem &space, Model &model, secateur_integer_id number, const char *what, uint32_t seed) {
    expect_count(space, count_solutions(model), what, seed);
    bool is_optimal = model(secateur_minimize, number, nullptr, 0) == SECATEUR_OPTIMAL;
    const int64_t least = is_optimal ? model.get<int64_t>(secateur_value, number) : NO_OPTIMUM;
    expect_equal(search(optimum, space, seed, least, std::greater()), least, what, seed);
}

static void trees(uint32_t seed) {
    Dice dice(seed);
    const uint32_t nodes = 4 + dice.below(4);
    const Arcs arcs = dice.multigraph(nodes, 3 * nodes);
    const auto clauses = dice.clauses(dice.below(8), arcs.size());
    const int min = 1 + static_cast<int>(dice.below(2)), max = min + static_cast<int>(dice.below(3));
    Problem space(arcs.size(), clauses, min, max);
    tree(space, arcs, space.chosen, space.number);

    Model model;
    secateur_graph_id graph = model.graph(SECATEUR_DIRECTED, arcs);
    auto number = model.get<secateur_integer_id>(secateur_integer, min, max);
    model(secateur_tree, graph, number);
    seal(model, graph, clauses);
    compare(space, model, number, "trees", seed);
}

// Gecode keeps the limits on degrees with its own sums, and a hole in the total's domain.
static void spanning_trees(uint32_t seed) {
    Dice dice(seed);
    const uint32_t nodes = 4 + dice.below(4), none = 0, most = 2 + dice.below(2);
    const Arcs edges = dice.multigraph(nodes, 2 * nodes + 1);
    const auto clauses = dice.clauses(dice.below(6), edges.size());
    const auto weights = dice.weights(edges.size());
    const int max = static_cast<int>((4 + dice.below(6)) * nodes), hole = static_cast<int>(dice.below(max));
    Problem space(edges.size(), clauses, Int::Limits::min, max);
    spanning_tree(space, edges, weights, space.chosen, space.number);
    rel(space, space.number, IRT_NQ, hole);
    std::vector<BoolVarArgs> at(nodes);
    for (size_t edge = 0; edge < edges.size(); edge++)
        for (uint32_t end : {edges.tails[edge], edges.heads[edge]}) at[end] << space.chosen[static_cast<int>(edge)];
    for (const BoolVarArgs &incident : at) linear(space, incident, IRT_LQ, static_cast<int>(most));

    Model model;
    secateur_graph_id graph = model.graph(SECATEUR_UNDIRECTED, edges);
    model(secateur_spanning_tree, graph);
    model(secateur_degree_limits, graph, SECATEUR_DEGREE_TOTAL, &none, 1, &most, 1);
    auto total = model.get<secateur_integer_id>(secateur_weight, graph, weights.data(), weights.size());
    const secateur_fact limit = secateur_fact_at_most(total, max);
    const secateur_fact beside[] = {secateur_fact_at_most(total, hole - 1), secateur_fact_at_least(total, hole + 1)};
    model(secateur_clause, &limit, 1);
    model(secateur_clause, beside, 2);
    seal(model, graph, clauses);
    compare(space, model, total, "spanning trees", seed);
}

// A tour of a complete graph, with random weights.
struct Tour {
    Arcs edges;
    std::vector<int64_t> weights;

    Tour(Dice &dice, uint32_t nodes) : edges{nodes, {}, {}} {
        for (uint32_t tail = 0; tail < nodes; tail++)
            for (uint32_t head = 0; head < tail; head++) edges.add(tail, head), weights.push_back(1 + dice.below(100));
    }

    std::shared_ptr<Shared> model() const {
        auto shared = std::make_shared<Shared>();
        secateur_graph_id graph = shared->graph(SECATEUR_UNDIRECTED, edges);
        shared->model(secateur_circuit, graph, SECATEUR_VISIT_ALL);
        shared->integers = {shared->model.get<secateur_integer_id>(secateur_weight, graph, weights.data(), weights.size())};
        return shared;
    }

    int shortest() const {
        const auto shared = model();
        shared->model(secateur_seal);
        shared->model(secateur_minimize, shared->integers[0], nullptr, 0);
        return static_cast<int>(shared->model.get<int64_t>(secateur_value, shared->integers[0]));
    }
};

// Goes down one branch of a tour whose length is limited, and returns the number of fixpoints on it.
static int fixpoints(uint32_t seed) {
    Dice dice(seed);
    const Tour tour(dice, 10 + dice.below(16));
    Problem space(tour.edges.size(), {}, 0, tour.shortest() * static_cast<int>(105 + dice.below(30)) / 100);
    const auto shared = tour.model();
    if (seed % 4 == 0) shared->model(secateur_set_option, "budget.work", 1);
    SecateurPropagator::post(space, shared, space.chosen, IntVarArgs() << space.number);
    int reached = 0;
    for (; space.status() == SS_BRANCH; reached++) {
        expect_equal(has_narrowed, false, "narrowing in the last call before a fixpoint", seed);
        const int64_t freedom = space.freedom();
        PropagatorGroup::all.disable(space), PropagatorGroup::all.enable(space);
        expect_equal(space.status() == SS_BRANCH ? space.freedom() : -1, freedom, "a fixpoint, run again", seed);
        space.commit(*std::unique_ptr<const Choice>(space.choice()), dice.below(2));
    }
    return reached;
}

// A filter that deduces nothing, and is an error if two threads are in it at once.
static secateur_status one_at_a_time(void *context, secateur_scope *) {
    auto &is_running = *static_cast<std::atomic<bool> *>(context);
    if (is_running.exchange(true)) return SECATEUR_ERROR_BAD_ARGUMENT;
    std::this_thread::yield();
    is_running = false;
    return SECATEUR_OK;
}

// Every other model has a custom filter, and so cannot be copied for the threads.
static void tours(uint32_t seed) {
    Dice dice(seed);
    const Tour tour(dice, 6 + dice.below(3));
    const int max = tour.shortest() * 3 / 2;
    Problem space(tour.edges.size(), {}, 0, max);
    const auto shared = tour.model(), alone = tour.model();
    std::atomic<bool> is_running = false;
    if (seed % 2) {
        shared->model(secateur_custom_filter, one_at_a_time, nullptr, &is_running, shared->literals.data(),
                      shared->literals.size(), nullptr, 0, nullptr, 0);
    }
    SecateurPropagator::post(space, shared, space.chosen, IntVarArgs() << space.number);

    const secateur_fact limit = secateur_fact_at_most(alone->integers[0], max);
    alone->model(secateur_clause, &limit, 1);
    alone->model(secateur_seal);
    compare(space, alone->model, alone->integers[0], "tours", seed);
}

// Gecode has only the first four Booleans of some clauses, and the others need not follow from them.
static void hidden_variables(uint32_t seed) {
    Dice dice(seed);
    const int seen = 4, all = 10;
    const auto clauses = dice.clauses(36, all);
    const auto shared = std::make_shared<Shared>();
    for (int i = 0; i < all; i++) shared->literals.push_back(shared->model.get<secateur_literal>(secateur_boolean));
    shared->literals.resize(seen);
    for (const auto &clause : clauses) add_clause(shared->model, clause);
    Problem space(seen, {}, 0, 0);
    SecateurPropagator::post(space, shared, space.chosen, IntVarArgs());

    std::set<int> beginnings;
    for (int bits = 0; bits < 1 << all; bits++) {
        const auto holds = [&](int literal) { return (bits >> (std::abs(literal) - 1) & 1) == (literal > 0); };
        const auto is_met = [&](const auto &clause) { return std::any_of(clause.begin(), clause.end(), holds); };
        if (std::all_of(clauses.begin(), clauses.end(), is_met)) beginnings.insert(bits % (1 << seen));
    }
    expect_count(space, static_cast<int64_t>(beginnings.size()), "hidden variables", seed);
}

// No code of secateur's runs on Gecode's side here.
static void circuits(uint32_t seed) {
    Dice dice(seed);
    Arcs arcs{4 + dice.below(6), {}, {}};
    std::vector<IntArgs> heads(arcs.nodes);
    for (uint32_t tail = 0; tail < arcs.nodes; tail++) {
        for (uint32_t head = 0; head < arcs.nodes; head++)
            if (head == (tail + 2) % arcs.nodes || dice.below(2)) arcs.add(tail, head), heads[tail] << static_cast<int>(head);
    }
    const auto clauses = dice.clauses(dice.below(8), arcs.size());
    Problem space(arcs.size(), clauses, 0, 0);
    IntVarArgs next;
    for (const IntArgs &values : heads) next << IntVar(space, IntSet(values));
    for (size_t arc = 0; arc < arcs.size(); arc++) {
        rel(space, next[static_cast<int>(arcs.tails[arc])], IRT_EQ, static_cast<int>(arcs.heads[arc]),
            eqv(space.chosen[static_cast<int>(arc)]));
    }
    circuit(space, next);

    Model model;
    secateur_graph_id graph = model.graph(SECATEUR_DIRECTED, arcs);
    model(secateur_circuit, graph, SECATEUR_VISIT_ALL);
    seal(model, graph, clauses);
    expect_count(space, count_solutions(model), "circuits", seed);
}

int main(int argc, char **argv) {
    const uint32_t seeds = argc > 1 ? static_cast<uint32_t>(std::atoi(argv[1])) : 120;
    const uint32_t long_seeds = seeds / 10;
    int checked = 0;
    for (uint32_t seed = 0; seed < seeds; seed++)
        trees(seed), spanning_trees(seed), hidden_variables(seed), circuits(seed);
    for (uint32_t seed = 0; seed < long_seeds; seed++) tours(seed), checked += fixpoints(seed);
    std::printf("Gecode agrees on %u counts (%lld solutions), %u optima and %d fixpoints\n", 4 * seeds + long_seeds,
                solutions, 2 * seeds + long_seeds, checked);
}
