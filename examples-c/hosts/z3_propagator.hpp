// Adds the constraints of a sealed model to a Z3 solver: its simple rules as clauses, and the rest as a user propagator
// that also suggests decisions.
//
// Each of the model's Booleans is a constant of Z3's. Integers stay inside the model, and each must be fixed once all
// its Booleans are. The solver is a z3::solver::simple(), and the model belongs to the propagator while that lives.
#pragma once

#include <z3++.h>

#include <cstdlib>
#include <unordered_map>

#include "model.hpp"

class Z3Propagator : public z3::user_propagator_base {
public:
    // booleans[i] stands for the model's literal i + 1.
    Z3Propagator(z3::solver &solver, Model &model, const z3::expr_vector &booleans)
        : user_propagator_base(&solver), model(model), booleans(booleans) {
        if (booleans.size() != model.statistic("booleans")) throw std::logic_error("each Boolean needs a constant");
        for (const auto &rule : model.rule_clauses()) solver.add(clause(booleans, rule));
        register_fixed(), register_decide(), register_final();
        for (const z3::expr &boolean : booleans) numbers.emplace(boolean.id(), numbers.size() + 1), add(boolean);
    }

    static z3::expr literal(const z3::expr_vector &booleans, int literal) {
        return literal > 0 ? booleans[literal - 1] : !booleans[-literal - 1];
    }
    static z3::expr clause(const z3::expr_vector &booleans, const std::vector<int> &literals) {
        z3::expr_vector members(booleans.ctx());
        for (int member : literals) members.push_back(literal(booleans, member));
        return z3::mk_or(members);
    }

protected:
    void push() override { model(secateur_push), level++; }

private:
    Model &model;
    z3::expr_vector booleans;
    std::unordered_map<unsigned, int> numbers;
    uint32_t level = 0;
    Turns turns;

    void pop(unsigned levels) override { model(secateur_pop_to, level -= levels), turns.backtrack(); }
    user_propagator_base *fresh(z3::context &) override { throw std::logic_error("a nested solver has no model"); }

    void fixed(const z3::expr &boolean, const z3::expr &value) override {
        const secateur_fact fact =
            secateur_fact_literal(value.is_true() ? numbers[boolean.id()] : -numbers[boolean.id()]);
        model(secateur_assign, &fact, 1);
    }

    z3::expr_vector premises(const std::vector<secateur_fact> &reason) {
        z3::expr_vector fixed(ctx());
        for (secateur_fact fact : reason) fixed.push_back(booleans[std::abs(fact.subject) - 1]);
        return fixed;
    }

    // Z3 wants each reason at once. So the model runs only when Z3's own clauses have no more to say.
    bool propagate_model() {
        secateur_status status = SECATEUR_STOPPED;
        while (status == SECATEUR_STOPPED) status = model(secateur_propagate, SECATEUR_EFFORT_ADAPTIVE);
        if (status == SECATEUR_INFEASIBLE) return conflict(premises(model.facts(secateur_trace_conflict))), false;
        for (secateur_fact fact; model.get<size_t>(secateur_deductions, &fact, 1);)
            if (fact.kind == SECATEUR_FACT_LITERAL)
                propagate(premises(model.facts(secateur_trace, fact)), literal(booleans, fact.subject));
        return true;
    }

    void decide(const z3::expr &, unsigned, bool) override {
        const secateur_literal next = propagate_model() ? turns.decision(model) : 0;
        if (next) next_split(booleans[std::abs(next) - 1], 0, next > 0 ? Z3_L_TRUE : Z3_L_FALSE);
    }

    void final() override {
        if (propagate_model() && model(secateur_check, nullptr, 0) != SECATEUR_FEASIBLE)
            throw std::runtime_error("an integer is open, though all Booleans are fixed");
    }
};
