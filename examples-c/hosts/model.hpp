// A solver that frees itself and throws its errors. All hosts build on it.
#pragma once

#include <cstdint>
#include <new>
#include <stdexcept>
#include <vector>

#include "secateur.h"

// Arc i leads from tails[i] to heads[i].
struct Arcs {
    uint32_t nodes = 0;
    std::vector<uint32_t> tails, heads;

    void add(uint32_t tail, uint32_t head) { tails.push_back(tail), heads.push_back(head); }
    size_t size() const { return tails.size(); }
};

// The terms of a row are `length` of `terms`, from `first` on.
struct Rows {
    std::vector<secateur_row> rows;
    std::vector<secateur_term> terms;
};

class Model {
public:
    Model() {
        if (secateur_new(0, &solver) < 0) throw std::bad_alloc();
    }
    Model(const Model &) = delete;
    Model &operator=(const Model &) = delete;
    ~Model() { secateur_free(solver); }

    // model(secateur_tree, graph, trees) calls secateur_tree(solver, graph, trees).
    template <class Function, class... Arguments>
    secateur_status operator()(Function function, Arguments... arguments) {
        return checked(function(solver, arguments...));
    }

    // The same for a function whose last argument is its result.
    template <class Result, class Function, class... Arguments>
    Result get(Function function, Arguments... arguments) {
        Result result;
        (*this)(function, arguments..., &result);
        return result;
    }

    secateur_graph_id graph(int32_t direction, const Arcs &arcs) {
        return get<secateur_graph_id>(secateur_graph, direction, arcs.nodes, arcs.tails.data(), arcs.heads.data(),
                                      arcs.size());
    }
    secateur_literal arc(secateur_graph_id graph, size_t arc) {
        return get<secateur_literal>(secateur_arc, graph, arc);
    }
    uint64_t statistic(const char *key) { return get<uint64_t>(secateur_statistic, key); }

    // Returns false if a custom filter or a branching rule prevents it.
    bool copy_to(Model &target) {
        const secateur_status status = secateur_copy(solver, target.solver);
        if (status == SECATEUR_ERROR_BAD_ARGUMENT) return false;
        checked(status);
        return true;
    }

    // Calls a function that writes an array of facts, with as much room as it needs.
    template <class Function, class... Arguments>
    std::vector<secateur_fact> facts(Function function, Arguments... arguments) {
        size_t count = 0;
        secateur_status status = function(solver, arguments..., room.data(), room.size(), &count);
        if (status == SECATEUR_ERROR_SHORT_ARRAY) {
            room.resize(2 * count);
            status = function(solver, arguments..., room.data(), room.size(), &count);
        }
        checked(status);
        return {room.begin(), room.begin() + count};
    }

    // The simple rules that take a few clauses each. The others cost a host more to load than they save.
    std::vector<std::vector<int>> rule_clauses() {
        std::vector<std::vector<int>> clauses(1);
        for (secateur_fact item : facts(secateur_rule_clauses, 8))
            item.kind == 0 ? void(clauses.emplace_back()) : clauses.back().push_back(item.subject);
        clauses.pop_back();
        return clauses;
    }

    // Calls a function that writes rows, with room for `most` at first. They last until the next such call.
    template <class Function, class... Arguments>
    const Rows &rows(size_t most, Function function, Arguments... arguments) {
        auto &[rows, terms] = matrix;
        size_t row_count = most, term_count = 0;
        secateur_status status = SECATEUR_ERROR_SHORT_ARRAY;
        while (status == SECATEUR_ERROR_SHORT_ARRAY) {
            rows.resize(row_count);
            if (term_count > terms.size()) terms.resize(2 * term_count);
            status = function(solver, arguments..., rows.data(), rows.size(), &row_count, terms.data(), terms.size(),
                              &term_count);
        }
        if (checked(status) == SECATEUR_STOPPED)
            throw std::runtime_error("a host's model must have no budget or limit");
        rows.resize(row_count);
        return matrix;
    }

private:
    secateur_solver *solver;
    std::vector<secateur_fact> room;
    Rows matrix;

    secateur_status checked(secateur_status status) {
        if (status < 0) throw std::runtime_error(secateur_last_error(solver));
        return status;
    }
};

// The model and a host that learns take turns at deciding. Each turn lasts for twice as many backtracks as the last.
class Turns {
public:
    void backtrack() {
        if (++backtracks == length) backtracks = 0, length *= 2, is_models = !is_models;
    }
    // The next decision, or 0 to leave it to the host.
    secateur_literal decision(Model &model) const {
        return is_models ? model.get<secateur_literal>(secateur_suggest) : 0;
    }

private:
    uint64_t backtracks = 0, length = 100;
    bool is_models = true;
};
