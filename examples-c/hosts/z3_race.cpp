// Z3 with secateur as its propagator, against Z3 with cuts in its final callback.
#include "puzzles.hpp"
#include "z3_propagator.hpp"

// Ends the search at the limit. Z3's own timeout counts the time that other programs take, too.
template <class Base> struct Limited : Base {
    const Limit &limit;
    unsigned calls = 0;

    template <class... Arguments>
    Limited(const Limit &limit, Arguments &...arguments) : Base(arguments...), limit(limit) {}
    void push() override {
        if (++calls % 256 == 0 && limit.is_over()) this->ctx().interrupt();
        Base::push();
    }
};

class FinalCuts : public z3::user_propagator_base {
public:
    FinalCuts(z3::solver &solver, const Puzzle &puzzle, const z3::expr_vector &booleans)
        : user_propagator_base(&solver), puzzle(puzzle), booleans(booleans), values(booleans.size() + 1) {
        for (const auto &clause : puzzle.degrees()) solver.add(Z3Propagator::clause(booleans, clause));
        register_fixed(), register_final();
        for (int variable = 1; variable <= puzzle.variables(); variable++)
            if (puzzle.has_by_hand(variable))
                numbers[booleans[variable - 1].id()] = variable, add(booleans[variable - 1]);
    }

    // All are fixed anew before the final callback, so nothing needs undoing.
    void push() override {}
    void pop(unsigned) override {}
    user_propagator_base *fresh(z3::context &) override { return nullptr; }
    void fixed(const z3::expr &boolean, const z3::expr &value) override {
        values[numbers[boolean.id()]] = value.is_true();
    }

    void final() override {
        for (const auto &cut : puzzle.cuts([&](int variable) { return bool(values[variable]); })) {
            z3::expr_vector fixed(ctx());
            for (int literal : cut) fixed.push_back(booleans[std::abs(literal) - 1]);
            conflict(fixed);
        }
    }

private:
    const Puzzle &puzzle;
    z3::expr_vector booleans;
    std::unordered_map<unsigned, int> numbers;
    std::vector<bool> values;
};

static Answer solve(const Puzzle &puzzle, bool with_secateur, const Limit &limit) {
    Model model;
    z3::context context;
    z3::solver solver(context, z3::solver::simple());
    z3::expr_vector booleans(context);
    for (int i = 0; i < puzzle.variables(); i++)
        booleans.push_back(context.constant(context.int_symbol(i), context.bool_sort()));
    std::optional<Limited<Z3Propagator>> ours;
    std::optional<Limited<FinalCuts>> theirs;
    if (with_secateur) {
        puzzle.post(model);
        model(secateur_seal);
        ours.emplace(limit, solver, model, booleans);
    } else {
        theirs.emplace(limit, solver, puzzle, booleans);
    }
    for (const auto &clause : puzzle.side) solver.add(Z3Propagator::clause(booleans, clause));

    const z3::check_result result = solver.check();
    if (result != z3::sat) return result == z3::unsat ? Answer(0) : Answer();
    if (limit.is_over()) return {};
    const z3::model found = solver.get_model();
    std::vector<bool> values;
    for (const z3::expr &boolean : booleans)
        values.push_back(found.has_interp(boolean.decl()) && found.get_const_interp(boolean.decl()).is_true());
    puzzle.verify([&](int variable) { return bool(values[variable - 1]); });
    return 1;
}

int main(int argc, char **argv) { return race_puzzles(Race("Z3", argc, argv), {50, 20000, 30}, solve); }
