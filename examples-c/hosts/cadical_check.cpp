// Compares CaDiCaL with the built-in search: counts on small instances, and on larger ones verdicts under changing
// assumptions. Each instance has its own values of CaDiCaL's options.
#include <list>
#include <optional>

#include "cadical_adapter.hpp"
#include "cadical_options.hpp"

enum Shape { TREE, SPANNING_TREE, CIRCUIT, SHORT_CIRCUIT, PATH, CONNECTED, ACYCLIC, SHAPES };

// Posts a shape on a random graph, and returns the side clauses. They also speak of `extra` further variables.
static std::vector<std::vector<int>> post(Model &model, uint32_t seed, bool is_large, int extra) {
    Dice dice(seed);
    auto shape = static_cast<Shape>(seed % SHAPES);
    bool is_loose = shape == CONNECTED || shape == ACYCLIC, directed = shape != SPANNING_TREE && dice.below(2);
    uint32_t nodes = is_large ? 9 + dice.below(4) : is_loose ? 4 : 5 + dice.below(2);
    Arcs arcs = dice.multigraph(nodes, is_large ? 3 * nodes : is_loose ? 7 : 2 * nodes + 2);
    if (shape == TREE) arcs.add(0, 0);
    secateur_graph_id graph = model.graph(directed ? SECATEUR_DIRECTED : SECATEUR_UNDIRECTED, arcs);
    const uint32_t none = 0, three = 3, last = nodes - 1;
    switch (shape) {
    case TREE: model(secateur_tree, graph, model.get<secateur_integer_id>(secateur_integer, 1, 2)); break;
    case SPANNING_TREE: model(secateur_spanning_tree, graph); break;
    case CIRCUIT: model(secateur_circuit, graph, SECATEUR_VISIT_ALL); break;
    case SHORT_CIRCUIT: model(secateur_circuit, graph, SECATEUR_VISIT_CHOSEN); break;
    case PATH: model(secateur_path, graph, SECATEUR_VISIT_CHOSEN, &none, 1, &last, 1, nullptr, nullptr); break;
    case CONNECTED: model(secateur_connected, graph); break;
    default: model(secateur_acyclic, graph);
    }
    if (dice.below(2)) model(secateur_degree_limits, graph, SECATEUR_DEGREE_TOTAL, &none, 1, &three, 1);
    if (dice.below(2)) {
        std::vector<int64_t> weights = dice.weights(arcs.size());
        auto total = model.get<secateur_integer_id>(secateur_weight, graph, weights.data(), weights.size());
        secateur_fact limit = secateur_fact_at_most(total, (5 + dice.below(5)) * nodes);
        model(secateur_clause, &limit, 1);
    }
    size_t variables = model.statistic("booleans") + extra;
    return dice.clauses(is_large ? dice.below(variables) + 2 * extra : dice.below(10), variables);
}

// A clause as a filter that deduces only now and then. Like a bound on a cost, it may not do so again in a replay.
struct FickleClause {
    Dice &dice;
    std::vector<int> literals;

    static secateur_status propagate(void *context, secateur_scope *scope) {
        auto &[dice, literals] = *static_cast<FickleClause *>(context);
        std::vector<int> left;
        for (int literal : literals) {
            int32_t state = SECATEUR_STATE_OPEN;
            secateur_scope_state(scope, literal, &state);
            if (state != SECATEUR_STATE_FALSE) left.push_back(literal);
        }
        if (left.empty()) secateur_scope_fail(scope, 0);
        if (left.size() == 1 && dice.below(2)) secateur_scope_deduce(scope, secateur_fact_literal(left[0]), 0);
        return SECATEUR_OK;
    }
};

static const CadicalOptions options;

// One instance, in CaDiCaL with the adapter and in a model of its own for the built-in search.
class Trial {
public:
    Trial(uint32_t seed, bool is_large) : seed(seed), dice(~seed) {
        const int extra = static_cast<int>(is_large && dice.below(2) ? 30 + dice.below(40) : dice.below(3));
        const auto clauses = post(hosted, seed, is_large, extra);
        for (const auto &literals : dice.clauses(dice.below(2) * 6, hosted.statistic("booleans"))) {
            fickle.push_back({dice, literals});
            hosted(secateur_custom_filter, FickleClause::propagate, nullptr, &fickle.back(), literals.data(),
                   literals.size(), nullptr, 0, nullptr, 0);
        }
        hosted(secateur_seal);
        options.vary(sat, dice);
        const int32_t efforts[] = {SECATEUR_EFFORT_ADAPTIVE, SECATEUR_EFFORT_FULL, SECATEUR_EFFORT_CHEAP};
        adapter.emplace(sat, hosted, efforts[dice.below(3)]);
        variables = sat.declare_more_variables(extra);
        if (sat.get("checkfrozen"))
            for (int i = 0; i < extra; i++) sat.freeze(variables - i);

        post(alone, seed, is_large, extra);
        for (int i = 0; i < extra; i++) alone.get<secateur_literal>(secateur_boolean);
        for (const FickleClause &clause : fickle) add_clause(alone, clause.literals);
        alone(secateur_set_option, "reserve.clause_bytes", 1 << 16);
        alone(secateur_seal);
        for (const auto &clause : clauses) add(clause);
    }

    int64_t count() {
        int64_t found = 0;
        for (; sat.solve() == CaDiCaL::SATISFIABLE; found++) {
            std::vector<int> another = solution();
            for (int &literal : another) literal = -literal;
            sat.clause(another);
        }
        expect_equal(found, count_solutions(alone), "a count", seed);
        return found;
    }

    // Solves again and again, with other calls in between. Returns how often there was a solution.
    int64_t ask(int questions) {
        int64_t feasible = 0;
        std::vector<int> assumptions;
        while (questions-- > 0) {
            // CaDiCaL keeps its trail for the assumptions that stay.
            assumptions.resize(assumptions.size() - dice.below(std::min<size_t>(assumptions.size(), 3) + 1));
            while (assumptions.size() < 8 && dice.below(2)) assumptions.push_back(dice.literal(variables));
            interlude(assumptions);
            for (int literal : assumptions) sat.assume(literal);
            feasible += judge(sat.solve(), assumptions);
        }
        for (int variable = 1; variable <= variables; variable++)
            if (int sign = sat.fixed(variable)) expect_equal(0, is_feasible({-sign * variable}), "a unit", seed);
        adapter.reset();
        expect_equal(hosted.get<uint32_t>(secateur_level), 0, "the level without the adapter", seed);
        return feasible;
    }

private:
    uint32_t seed;
    Dice dice;
    std::list<FickleClause> fickle;
    Model alone, hosted;
    CaDiCaL::Solver sat;
    std::optional<CadicalAdapter> adapter;
    int variables;

    void add(const std::vector<int> &clause) { sat.clause(clause), add_clause(alone, clause); }

    bool is_feasible(const std::vector<int> &literals) {
        const auto facts = as_facts(literals);
        return alone(secateur_solve, facts.data(), facts.size()) == SECATEUR_FEASIBLE;
    }

    std::vector<int> solution() {
        std::vector<int> literals;
        for (int variable = 1; variable <= variables; variable++) literals.push_back(sat.val(variable));
        const auto facts = as_facts(literals);
        expect_equal(SECATEUR_FEASIBLE, alone(secateur_check, facts.data(), facts.size()), "a solution", seed);
        return literals;
    }

    // Checks the solution, or that the failed assumptions cannot hold together.
    bool judge(int answer, const std::vector<int> &assumptions) {
        expect_equal(answer, is_feasible(assumptions) ? CaDiCaL::SATISFIABLE : CaDiCaL::UNSATISFIABLE, "a verdict", seed);
        if (answer == CaDiCaL::SATISFIABLE) {
            const std::vector<int> found = solution();
            for (int literal : assumptions) expect_equal(found[std::abs(literal) - 1], literal, "an assumption", seed);
            return true;
        }
        std::vector<int> core;
        for (int literal : assumptions)
            if (sat.failed(literal)) core.push_back(literal);
        expect_equal(0, is_feasible(core), "a core", seed);
        return false;
    }

    // Solves with a clause that holds for this once.
    void constrain(std::vector<int> assumptions, const std::vector<int> &clause) {
        for (int literal : assumptions) sat.assume(literal);
        bool expected = false;
        assumptions.push_back(0);
        for (int literal : clause) sat.constrain(assumptions.back() = literal), expected |= is_feasible(assumptions);
        sat.constrain(0);
        expect_equal(sat.solve() == CaDiCaL::SATISFIABLE, expected, "a verdict with a constraint", seed);
    }

    void interlude(const std::vector<int> &assumptions) {
        const auto attempt = [&](auto call) {
            for (int literal : assumptions) sat.assume(literal);
            if (int answer = call()) judge(answer, assumptions);
        };
        switch (dice.below(24)) {
        case 0: return add(dice.clauses(1, variables)[0]);
        case 1: return attempt([&] { return sat.simplify(1); });
        case 2: return attempt([&] { return sat.propagate(); });
        case 3: return attempt([&] { return sat.limit("conflicts", dice.below(4)), sat.solve(); });
        case 4: return attempt([&] { return sat.limit("decisions", dice.below(4)), sat.solve(); });
        case 5: sat.limit("localsearch", 1); return;
        case 6: sat.limit("preprocessing", 1); return;
        case 7: sat.lookahead(); return;
        case 8: return constrain(assumptions, dice.clauses(1, variables)[0]);
        }
    }
};

// The manual's sample. Of the three tours of four towns, one takes edge 1 without edge 0.
static void sample() {
    const Arcs edges{4, {0, 0, 0, 1, 1, 2}, {1, 2, 3, 2, 3, 3}};

    Model model;
    secateur_graph_id graph = model.graph(SECATEUR_UNDIRECTED, edges);
    model(secateur_circuit, graph, SECATEUR_VISIT_ALL);
    model(secateur_seal);

    CaDiCaL::Solver sat;
    CadicalAdapter adapter(sat, model);
    sat.clause(model.arc(graph, 0), -model.arc(graph, 1));
    sat.solve();
    expect_equal(sat.status(), CaDiCaL::SATISFIABLE, "the sample", 0);
    sat.assume(-model.arc(graph, 0));
    expect_equal(sat.solve(), CaDiCaL::UNSATISFIABLE, "the sample without edge 0", 0);
}

// cadical_check [SEEDS [FIRST SEED]]
int main(int argc, char **argv) {
    sample();
    const uint32_t seeds = argc > 1 ? std::atoi(argv[1]) : 350, first = argc > 2 ? std::atoi(argv[2]) : 0;
    const int questions = 40;
    long long solutions = 0, feasible = 0;
    for (uint32_t seed = first; seed < first + seeds; seed++)
        solutions += Trial(seed, false).count(), feasible += Trial(seed, true).ask(questions);
    std::printf("CaDiCaL, with %zu options varied, agrees on %u counts (%lld solutions) and %u verdicts (%lld feasible)\n",
                options.size(), seeds, solutions, questions * seeds, feasible);
}
