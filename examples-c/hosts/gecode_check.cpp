// Compares Gecode's search with the built-in one, and secateur's circuit with Gecode's own.
#include <gecode/search.hh>

#include "gecode_propagator.hpp"
#include "instances.hpp"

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
    Space *copy() override { return new Problem(*this); }
    void constrain(const Space &best) override {
        rel(*this, number, IRT_LE, static_cast<const Problem &>(best).number.val());
    }
};

const int64_t NO_OPTIMUM = INT64_MAX;
static long long solutions = 0;

static int64_t count_solutions(Problem &space) {
    int64_t found = 0;
    for (DFS<Problem> search(&space); std::unique_ptr<Problem>(search.next());) found++;
    solutions += found;
    return found;
}

static int64_t optimum(Problem &space) {
    int64_t best = NO_OPTIMUM;
    BAB<Problem> search(&space);
    while (std::unique_ptr<Problem> better{search.next()}) best = better->number.val();
    return best;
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
    expect_equal(count_solutions(space), count_solutions(model), what, seed);
    bool is_optimal = model(secateur_minimize, number, nullptr, 0) == SECATEUR_OPTIMAL;
    expect_equal(optimum(space), is_optimal ? model.get<int64_t>(secateur_value, number) : NO_OPTIMUM, what, seed);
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
    auto count = model.get<secateur_integer_id>(secateur_integer, min, max);
    model(secateur_tree, graph, count);
    seal(model, graph, clauses);
    compare(space, model, count, "trees", seed);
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
    expect_equal(count_solutions(space), count_solutions(model), "circuits", seed);
}

int main(int argc, char **argv) {
    const uint32_t seeds = argc > 1 ? static_cast<uint32_t>(std::atoi(argv[1])) : 200;
    for (uint32_t seed = 0; seed < seeds; seed++) trees(seed), spanning_trees(seed), circuits(seed);
    std::printf("Gecode agrees on %u counts (%lld solutions) and %u optima\n", 3 * seeds, solutions, 2 * seeds);
}
