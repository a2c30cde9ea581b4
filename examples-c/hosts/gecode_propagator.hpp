// Gives Gecode the constraints of a model as one propagator, and with it trees, spanning trees, circuits and paths.
//
// Gecode copies its spaces, and the model keeps no domains between calls, so all spaces share the model. Each
// further thread of a search gets a copy.
#pragma once

#include <gecode/int.hh>
#include <memory>
#include <optional>

#include "model_pool.hpp"

// A model, and those of its variables that Gecode has too.
struct Shared {
    Model model;
    std::vector<secateur_literal> literals;
    std::vector<secateur_integer_id> integers;
    // Once the propagator is posted, the model is used through this.
    std::optional<ModelPool> pool;

    secateur_graph_id graph(int32_t direction, const Arcs &arcs) {
        secateur_graph_id graph = model.graph(direction, arcs);
        for (size_t arc = 0; arc < arcs.size(); arc++) literals.push_back(model.arc(graph, arc));
        return graph;
    }
};

class SecateurPropagator : public Gecode::Propagator {
public:
    // Seals the model, and ties booleans[i] to shared->literals[i] and integers[i] to shared->integers[i].
    static void post(Gecode::Home home, std::shared_ptr<Shared> shared, const Gecode::BoolVarArgs &booleans,
                     const Gecode::IntVarArgs &integers) {
        if (static_cast<size_t>(booleans.size()) != shared->literals.size() ||
            static_cast<size_t>(integers.size()) != shared->integers.size())
            throw Gecode::Int::ArgumentSizeMismatch("SecateurPropagator::post");
        GECODE_POST;
        // A call that stops early would pass for a fixpoint. Limits are for Gecode's search to keep.
        for (const char *key : {"budget.decisions", "budget.failures", "budget.work"})
            shared->model(secateur_set_option, key, 0);
        shared->model(secateur_set_time_limit, 0);
        shared->model(secateur_set_stop_callback, nullptr, nullptr);
        shared->pool.emplace(shared->model);
        new (home) SecateurPropagator(home, std::move(shared), booleans, integers);
    }

    // Narrowing is not idempotent: a bound on a cost may gain from a second call, and a hole in a domain or a variable
    // that is given twice narrows Gecode's domains further. So only a call that changes nothing shows a fixpoint.
    Gecode::ExecStatus propagate(Gecode::Space &home, const Gecode::ModEventDelta &) override {
        const uint64_t before = width();
        if (before == 0) return has_solution() ? home.ES_SUBSUMED(*this) : Gecode::ES_FAILED;
        if (before != width_at_fixpoint) GECODE_ES_CHECK(narrow(home));
        if (width() < before) return Gecode::ES_NOFIX;
        width_at_fixpoint = before;
        return Gecode::ES_FIX;
    }

    Gecode::Propagator *copy(Gecode::Space &home) override { return new (home) SecateurPropagator(home, *this); }

    Gecode::PropCost cost(const Gecode::Space &, const Gecode::ModEventDelta &) const override {
        return Gecode::PropCost::quadratic(Gecode::PropCost::LO, x.size());
    }

    void reschedule(Gecode::Space &home) override {
        x.reschedule(home, *this, Gecode::Int::PC_BOOL_VAL);
        y.reschedule(home, *this, Gecode::Int::PC_INT_BND);
    }

    size_t dispose(Gecode::Space &home) override {
        home.ignore(*this, Gecode::AP_DISPOSE);
        x.cancel(home, *this, Gecode::Int::PC_BOOL_VAL);
        y.cancel(home, *this, Gecode::Int::PC_INT_BND);
        shared.~shared_ptr();
        Propagator::dispose(home);
        return sizeof(*this);
    }

private:
    std::shared_ptr<Shared> shared;
    Gecode::ViewArray<Gecode::Int::BoolView> x;
    Gecode::ViewArray<Gecode::Int::IntView> y;
    // A fixpoint stands until a domain changes, whatever the model has learnt from other spaces since.
    uint64_t width_at_fixpoint = 0;

    SecateurPropagator(Gecode::Home home, std::shared_ptr<Shared> model, const Gecode::BoolVarArgs &booleans,
                       const Gecode::IntVarArgs &integers)
        : Propagator(home), shared(std::move(model)), x(home, booleans), y(home, integers) {
        home.notice(*this, Gecode::AP_DISPOSE);
        x.subscribe(home, *this, Gecode::Int::PC_BOOL_VAL);
        y.subscribe(home, *this, Gecode::Int::PC_INT_BND);
        Gecode::Int::BoolView::schedule(home, *this, Gecode::Int::ME_BOOL_VAL);
    }

    SecateurPropagator(Gecode::Space &home, SecateurPropagator &other)
        : Propagator(home, other), shared(other.shared), width_at_fixpoint(other.width_at_fixpoint) {
        x.update(home, other.x);
        y.update(home, other.y);
    }

    int32_t state(int i) const {
        return x[i].none() ? SECATEUR_STATE_OPEN : x[i].one() ? SECATEUR_STATE_TRUE : SECATEUR_STATE_FALSE;
    }

    // It falls whenever a bound moves, and is 0 when all variables are assigned.
    uint64_t width() const {
        uint64_t sum = 0;
        for (int i = 0; i < x.size(); i++) sum += x[i].none();
        for (int i = 0; i < y.size(); i++) sum += y[i].width() - 1;
        return sum;
    }

    Gecode::ExecStatus narrow(Gecode::Space &home) {
        Gecode::Region region;
        int32_t *states = region.alloc<int32_t>(x.size());
        int64_t *min = region.alloc<int64_t>(y.size()), *max = region.alloc<int64_t>(y.size());
        for (int i = 0; i < x.size(); i++) states[i] = state(i);
        for (int i = 0; i < y.size(); i++) min[i] = y[i].min(), max[i] = y[i].max();
        const auto model = shared->pool->borrow();
        if ((*model)(secateur_narrow, SECATEUR_EFFORT_FULL, shared->literals.data(), states, x.size(),
                     shared->integers.data(), min, max, y.size()) == SECATEUR_INFEASIBLE)
            return Gecode::ES_FAILED;

        for (int i = 0; i < x.size(); i++)
            if (states[i] != SECATEUR_STATE_OPEN) GECODE_ME_CHECK(x[i].eq(home, states[i] == SECATEUR_STATE_TRUE));
        for (int i = 0; i < y.size(); i++) {
            GECODE_ME_CHECK(y[i].gq(home, static_cast<int>(min[i])));
            GECODE_ME_CHECK(y[i].lq(home, static_cast<int>(max[i])));
        }
        return Gecode::ES_OK;
    }

    // Whether the assignment extends to the variables that only the model has.
    bool has_solution() const {
        std::vector<secateur_fact> facts;
        for (int i = 0; i < x.size(); i++)
            facts.push_back(secateur_fact_literal(x[i].one() ? shared->literals[i] : -shared->literals[i]));
        for (int i = 0; i < y.size(); i++) {
            facts.push_back(secateur_fact_at_least(shared->integers[i], y[i].val()));
            facts.push_back(secateur_fact_at_most(shared->integers[i], y[i].val()));
        }
        return (*shared->pool->borrow())(secateur_solve, facts.data(), facts.size()) == SECATEUR_FEASIBLE;
    }
};

// The chosen arcs lead from each node to its parent, or round a root's loop, and form `trees` trees.
inline void tree(Gecode::Home home, const Arcs &arcs, const Gecode::BoolVarArgs &chosen, Gecode::IntVar trees) {
    auto shared = std::make_shared<Shared>();
    shared->integers = {shared->model.get<secateur_integer_id>(secateur_integer, trees.min(), trees.max())};
    shared->model(secateur_tree, shared->graph(SECATEUR_DIRECTED, arcs), shared->integers[0]);
    SecateurPropagator::post(home, shared, chosen, Gecode::IntVarArgs() << trees);
}

// The chosen edges form one tree over all nodes, and their weights add up to `total`.
inline void spanning_tree(Gecode::Home home, const Arcs &edges, const std::vector<int64_t> &weights,
                          const Gecode::BoolVarArgs &chosen, Gecode::IntVar total) {
    auto shared = std::make_shared<Shared>();
    secateur_graph_id graph = shared->graph(SECATEUR_UNDIRECTED, edges);
    shared->model(secateur_spanning_tree, graph);
    shared->integers = {shared->model.get<secateur_integer_id>(secateur_weight, graph, weights.data(), weights.size())};
    SecateurPropagator::post(home, shared, chosen, Gecode::IntVarArgs() << total);
}

// A walk on successors: next[a] is b if the arc from a to b is chosen, which costs weights[a * nodes + b]. `shape` posts its
// constraint on the graph.
template <class Shape>
void walk(Gecode::Home home, const Gecode::IntVarArgs &next, const std::vector<int> &weights, Gecode::IntVar total,
          Shape shape) {
    Arcs arcs{static_cast<uint32_t>(next.size()), {}, {}};
    std::vector<int64_t> costs;
    Gecode::BoolVarArgs chosen;
    for (int node = 0; node < next.size(); node++) {
        for (Gecode::IntVarValues head(next[node]); head() && head.val() < next.size(); ++head) {
            arcs.add(node, head.val());
            costs.push_back(weights[node * next.size() + head.val()]);
            chosen << Gecode::BoolVar(home, 0, 1);
        }
    }
    for (int arc = 0; arc < chosen.size(); arc++)
        Gecode::rel(home, next[arcs.tails[arc]], Gecode::IRT_EQ, arcs.heads[arc], chosen[arc]);
    auto shared = std::make_shared<Shared>();
    secateur_graph_id graph = shared->graph(SECATEUR_DIRECTED, arcs);
    shape(shared->model, graph);
    shared->integers = {shared->model.get<secateur_integer_id>(secateur_weight, graph, costs.data(), costs.size())};
    SecateurPropagator::post(home, shared, chosen, Gecode::IntVarArgs() << total);
}

// The same as Gecode's `circuit` with costs.
inline void circuit(Gecode::Home home, const std::vector<int> &weights, const Gecode::IntVarArgs &next,
                    Gecode::IntVar total) {
    Gecode::dom(home, next, 0, next.size() - 1);
    GECODE_POST;
    walk(home, next, weights, total,
         [](Model &model, secateur_graph_id graph) { model(secateur_circuit, graph, SECATEUR_VISIT_ALL); });
}

// The same as Gecode's `path` with costs, between two given nodes. The successor of the last is the number of nodes.
inline void path(Gecode::Home home, const std::vector<int> &weights, const Gecode::IntVarArgs &next, uint32_t first,
                 uint32_t last, Gecode::IntVar total) {
    Gecode::dom(home, next, 0, next.size());
    Gecode::rel(home, next[last], Gecode::IRT_EQ, next.size());
    GECODE_POST;
    walk(home, next, weights, total, [&](Model &model, secateur_graph_id graph) {
        secateur_integer_id start, end;
        model(secateur_path, graph, SECATEUR_VISIT_ALL, &first, 1, &last, 1, &start, &end);
    });
}
