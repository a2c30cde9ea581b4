// Adds the constraints of a sealed model to a CNF in CaDiCaL, which asks for reasons only when it needs them.
//
// The model's Booleans are CaDiCaL's first variables, so a literal is the same number in both. Make the adapter before
// any other variable. Integers stay inside the model, and each must be fixed once all its Booleans are.
// An error while CaDiCaL solves, such as a full reserve, ends the program: CaDiCaL cannot be unwound.
#pragma once

#include <cadical.hpp>
#include <cstdlib>
#include <set>
#include <tuple>

#include "model.hpp"

class CadicalAdapter : CaDiCaL::ExternalPropagator {
public:
    CadicalAdapter(CaDiCaL::Solver &sat, Model &model, int32_t effort = SECATEUR_EFFORT_ADAPTIVE)
        : sat(sat), model(model), effort(effort), variables(model.statistic("booleans") + 1) {
        if (sat.vars() > 0) throw std::logic_error("the adapter must make CaDiCaL's first variables");
        are_reasons_forgettable = true;
        int booleans = static_cast<int>(variables.size()) - 1;
        sat.declare_more_variables(booleans);
        sat.connect_external_propagator(this);
        for (int variable = 1; variable <= booleans; variable++) sat.add_observed_var(variable);
    }
    CadicalAdapter(const CadicalAdapter &) = delete;
    CadicalAdapter &operator=(const CadicalAdapter &) = delete;
    // What CaDiCaL has fixed at level 0 stays in the model.
    ~CadicalAdapter() override { sat.disconnect_external_propagator(); }

    // The clauses that CaDiCaL has been given, and their literals.
    uint64_t clauses = 0, literals = 0;

private:
    struct Variable {
        int assigned = 0;    // the literal that CaDiCaL has made true, or 0
        size_t place = 0;    // where that stands on the trail
        size_t offered = 0;  // the trail's length when it was last offered as a deduction
    };
    struct Level {
        size_t trail;
        uint32_t model;
    };

    CaDiCaL::Solver &sat;
    Model &model;
    int32_t effort;
    std::vector<Variable> variables;
    std::vector<int> trail;
    // The state before each of CaDiCaL's levels. The model gets a level only for one that assigns something of its own.
    std::vector<Level> levels;
    uint32_t model_level = 0;
    bool is_propagated = false, has_conflict = false;
    // What is left of the clause that is being handed over, with its closing 0 in front.
    std::vector<int> clause;

    bool held_before(int literal, size_t place) const {
        const Variable &variable = variables[std::abs(literal)];
        return variable.assigned == literal && variable.place < place;
    }

    void notify_new_decision_level() noexcept override { levels.push_back({trail.size(), model_level}); }

    void notify_assignment(const std::vector<int> &assigned) noexcept override {
        for (int literal : assigned) {
            Variable &variable = variables[std::abs(literal)];
            if (variable.assigned == literal) continue;
            if (!levels.empty() && levels.back().model == model_level) model(secateur_push), model_level++;
            variable.assigned = literal, variable.place = trail.size();
            trail.push_back(literal);
            secateur_fact fact = secateur_fact_literal(literal);
            model(secateur_assign, &fact, 1);
            is_propagated = false;
        }
    }

    void notify_backtrack(size_t level) noexcept override {
        if (level >= levels.size()) return;
        for (; trail.size() > levels[level].trail; trail.pop_back()) variables[std::abs(trail.back())].assigned = 0;
        model(secateur_pop_to, model_level = levels[level].model);
        levels.resize(level);
        is_propagated = has_conflict = false;
    }

    void propagate() {
        secateur_status status = SECATEUR_STOPPED;
        while (status == SECATEUR_STOPPED) status = model(secateur_propagate, effort);
        is_propagated = true, has_conflict = status == SECATEUR_INFEASIBLE;
    }

    int cb_propagate() noexcept override {
        while (!has_conflict) {
            secateur_fact fact;
            if (model.get<size_t>(secateur_deductions, &fact, 1) == 0) {
                if (is_propagated) break;
                propagate();
            } else if (fact.kind == SECATEUR_FACT_LITERAL && !held_before(fact.subject, trail.size())) {
                variables[std::abs(fact.subject)].offered = trail.size();
                return fact.subject;
            }
        }
        return 0;
    }

    // Begins a clause that denies the premises. One that CaDiCaL did not know before `place`, such as a bound of an
    // integer, is replaced by its own reason.
    void deny(std::vector<secateur_fact> premises, size_t place) {
        std::set<std::tuple<int32_t, int32_t, int64_t>> seen;
        clause = {0};
        while (!premises.empty()) {
            secateur_fact fact = premises.back();
            premises.pop_back();
            if (!seen.emplace(fact.kind, fact.subject, fact.value).second) continue;
            if (fact.kind == SECATEUR_FACT_LITERAL && held_before(fact.subject, place)) {
                clause.push_back(-fact.subject);
            } else {
                for (secateur_fact premise : model.facts(secateur_explain, fact)) premises.push_back(premise);
            }
        }
        clauses++;
    }

    int cb_add_reason_clause_lit(int literal) noexcept override {
        if (clause.empty()) {
            deny(model.facts(secateur_explain, secateur_fact_literal(literal)), variables[std::abs(literal)].offered);
            clause.push_back(literal);
        }
        return cb_add_external_clause_lit();
    }

    bool cb_has_external_clause(bool &is_forgettable) noexcept override {
        if (!has_conflict) return false;
        deny(model.facts(secateur_explain_conflict), trail.size());
        has_conflict = is_propagated = false;
        return is_forgettable = true;
    }

    int cb_add_external_clause_lit() noexcept override {
        int literal = clause.back();
        clause.pop_back();
        literals += literal != 0;
        return literal;
    }

    static void throw_open_integer() { throw std::runtime_error("an integer is open, though all Booleans are fixed"); }

    bool cb_check_found_model(const std::vector<int> &) noexcept override {
        propagate();
        // Propagation has judged the assignment, unless it has left an integer open.
        if (!has_conflict && model(secateur_check, nullptr, 0) != SECATEUR_FEASIBLE) throw_open_integer();
        return !has_conflict;
    }
};
