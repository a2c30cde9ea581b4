// Solves a puzzle with CaDiCaL: with the adapter, or with clauses for the subtours and cuts of each solution.
#pragma once

#include "cadical_adapter.hpp"
#include "puzzles.hpp"

struct Terminator : CaDiCaL::Terminator {
    const Limit &limit;
    unsigned calls = 0;

    explicit Terminator(const Limit &limit) : limit(limit) {}
    // Reading the clock is a call of the system.
    bool terminate() override { return ++calls % 16 == 0 && limit.is_over(); }
};

inline Answer solve(const Puzzle &puzzle, bool with_secateur, const Limit &limit) {
    Model model;
    Terminator terminator(limit);
    CaDiCaL::Solver sat;
    std::optional<CadicalAdapter> adapter;
    sat.set("quiet", 1);
    sat.connect_terminator(&terminator);
    if (with_secateur) {
        puzzle.post(model);
        model(secateur_seal);
        adapter.emplace(sat, model);
    }
    for (const Clauses &clauses : {with_secateur ? Clauses() : puzzle.degrees(), puzzle.side}) {
        const int more = std::max(puzzle.variables(), last_variable(clauses)) - sat.vars();
        if (more > 0) sat.declare_more_variables(more);
        for (const auto &clause : clauses) sat.clause(clause);
    }

    const auto is_true = [&](int variable) { return sat.val(variable) > 0; };
    while (!limit.is_over()) {
        const int status = sat.solve();
        if (status != CaDiCaL::SATISFIABLE) return status == CaDiCaL::UNSATISFIABLE ? Answer(0) : Answer();
        const Clauses cuts = with_secateur ? Clauses() : puzzle.cuts(is_true);
        if (cuts.empty()) return puzzle.verify(is_true), 1;
        for (const auto &clause : cuts) sat.clause(clause);
    }
    return {};
}
