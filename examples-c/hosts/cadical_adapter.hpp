// Adds the constraints of a sealed model to a CNF in CaDiCaL: its simple rules as clauses, and the rest as a propagator
// that suggests decisions, and is asked for reasons only when they are needed.
//
// The model's Booleans are CaDiCaL's first variables, so a literal is the same number in both. Make the adapter after
// setting CaDiCaL's options, and before any other variable. Integers stay inside the model, and each must be fixed once
// all its Booleans are.
// An error while CaDiCaL solves, such as a full reserve, ends the program: CaDiCaL cannot be unwound.
#pragma once

#include <algorithm>
#include <cadical.hpp>
#include <cstdlib>

#include "model.hpp"

class CadicalAdapter : CaDiCaL::ExternalPropagator {
public:
    CadicalAdapter(CaDiCaL::Solver &sat, Model &model, int32_t effort = SECATEUR_EFFORT_ADAPTIVE)
        : sat(sat), model(model), effort(effort), replays(sat.get("ilb")), variables(model.statistic("booleans") + 1) {
        if (sat.vars() > 0) throw std::logic_error("the adapter must make CaDiCaL's first variables");
        if (model.get<uint32_t>(secateur_level) > 0) throw std::logic_error("the model must be at level 0");
        are_reasons_forgettable = true;
        int booleans = static_cast<int>(variables.size()) - 1;
        sat.declare_more_variables(booleans);
        for (const auto &rule : model.rule_clauses()) sat.clause(rule);
        sat.connect_external_propagator(this);
        for (int variable = 1; variable <= booleans; variable++) sat.add_observed_var(variable);
    }
    CadicalAdapter(const CadicalAdapter &) = delete;
    CadicalAdapter &operator=(const CadicalAdapter &) = delete;
    // What CaDiCaL has fixed at level 0 stays in the model.
    ~CadicalAdapter() override {
        sat.disconnect_external_propagator();
        notify_backtrack(0);
    }

    // The clauses that CaDiCaL has been given, and their literals.
    uint64_t clauses = 0, literals = 0;

private:
    struct Variable {
        int assigned = 0;           // the literal that CaDiCaL has made true, or 0
        size_t place = 0;           // where that stands on the trail
        size_t offered = SIZE_MAX;  // the trail's length when it was last offered as a deduction
    };
    struct Level {
        size_t trail;
        uint32_t model;
    };

    CaDiCaL::Solver &sat;
    Model &model;
    int32_t effort;
    // With the option "ilb", CaDiCaL begins a solve by taking back its trail and assigning it again, yet may still ask
    // for the reasons of the deductions on it.
    bool replays;
    std::vector<Variable> variables;
    std::vector<int> trail;
    Turns turns;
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

    int32_t state(int literal) { return model.get<int32_t>(secateur_state, literal); }

    // The model has a reason for a replayed literal only if it deduces it before it is assigned.
    void deduce_again(int literal) {
        if (state(literal) == SECATEUR_STATE_OPEN) propagate(SECATEUR_EFFORT_CHEAP);
        if (state(literal) == SECATEUR_STATE_OPEN) propagate(SECATEUR_EFFORT_FULL);
    }

    void notify_new_decision_level() noexcept override { levels.push_back({trail.size(), model_level}); }

    void notify_assignment(const std::vector<int> &assigned) noexcept override {
        for (int literal : assigned) {
            Variable &variable = variables[std::abs(literal)];
            if (variable.assigned == literal) continue;
            if (!levels.empty() && levels.back().model == model_level) model(secateur_push), model_level++;
            if (replays && variable.offered == trail.size()) deduce_again(literal);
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
        turns.backtrack();
        is_propagated = has_conflict = false;
    }

    void propagate(int32_t effort) {
        secateur_status status = SECATEUR_STOPPED;
        while (status == SECATEUR_STOPPED) status = model(secateur_propagate, effort);
        is_propagated = true, has_conflict = status == SECATEUR_INFEASIBLE;
    }

    int cb_decide() noexcept override { return turns.decision(model); }

    int cb_propagate() noexcept override {
        while (!has_conflict) {
            secateur_fact fact;
            if (model.get<size_t>(secateur_deductions, &fact, 1) == 0) {
                if (is_propagated) break;
                propagate(effort);
            } else if (fact.kind == SECATEUR_FACT_LITERAL && !held_before(fact.subject, trail.size())) {
                variables[std::abs(fact.subject)].offered = trail.size();
                return fact.subject;
            }
        }
        return 0;
    }

    // Begins a clause that denies the premises, which are literals of CaDiCaL's.
    void deny(const std::vector<secateur_fact> &premises) {
        clause = {0};
        for (secateur_fact premise : premises) clause.push_back(-premise.subject);
        clauses++;
    }

    // The premises of a deduction that followed from the trail up to `place`. If the model could not deduce it again in
    // a replay, as happens with a bound on a cost, they are all of that trail.
    std::vector<secateur_fact> reason(int literal, size_t place) {
        std::vector<secateur_fact> premises;
        if (state(literal) == SECATEUR_STATE_TRUE) {
            premises = model.facts(secateur_trace, secateur_fact_literal(literal));
            const auto is_earlier = [&](secateur_fact premise) { return held_before(premise.subject, place); };
            if (std::all_of(premises.begin(), premises.end(), is_earlier)) return premises;
        }
        premises.clear();
        for (size_t i = 0; i < place; i++) premises.push_back(secateur_fact_literal(trail[i]));
        return premises;
    }

    int cb_add_reason_clause_lit(int literal) noexcept override {
        if (clause.empty()) {
            deny(reason(literal,
                        held_before(literal, trail.size()) ? variables[std::abs(literal)].place : trail.size()));
            clause.push_back(literal);
        }
        return cb_add_external_clause_lit();
    }

    bool cb_has_external_clause(bool &is_forgettable) noexcept override {
        if (!has_conflict) return false;
        deny(model.facts(secateur_trace_conflict));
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
        propagate(effort);
        // Propagation has judged the assignment, unless it has left an integer open.
        if (!has_conflict && model(secateur_check, nullptr, 0) != SECATEUR_FEASIBLE) throw_open_integer();
        return !has_conflict;
    }
};
