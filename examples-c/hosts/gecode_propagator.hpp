// Gives Gecode the constraints of a model as one propagator, and with it trees and weighted spanning trees.
//
// Gecode copies its spaces, and the model keeps no domains between calls, so all copies share one model. Search with
// one thread.
#pragma once

#include <gecode/int.hh>
#include <memory>

#include "model.hpp"

// A model, and those of its variables that Gecode has too. All others must follow from these.
struct Shared {
    Model model;
    std::vector<secateur_literal> literals;
    std::vector<secateur_integer_id> integers;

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
        shared->model(secateur_seal);
        if (shared->model(secateur_propagate, SECATEUR_EFFORT_FULL) == SECATEUR_INFEASIBLE) return home.fail();
        new (home) SecateurPropagator(home, std::move(shared), booleans, integers);
    }

    Gecode::ExecStatus propagate(Gecode::Space &home, const Gecode::ModEventDelta &) override {
        Gecode::Region region;
        int32_t *states = region.alloc<int32_t>(x.size());
        int64_t *min = region.alloc<int64_t>(y.size()), *max = region.alloc<int64_t>(y.size());
        for (int i = 0; i < x.size(); i++) states[i] = state(i);
        for (int i = 0; i < y.size(); i++) min[i] = y[i].min(), max[i] = y[i].max();
        if (shared->model(secateur_narrow, SECATEUR_EFFORT_FULL, shared->literals.data(), states, x.size(),
                          shared->integers.data(), min, max, y.size()) == SECATEUR_INFEASIBLE)
            return Gecode::ES_FAILED;

        for (int i = 0; i < x.size(); i++)
            if (states[i] != SECATEUR_STATE_OPEN) GECODE_ME_CHECK(x[i].eq(home, states[i] == SECATEUR_STATE_TRUE));
        for (int i = 0; i < y.size(); i++) {
            GECODE_ME_CHECK(y[i].gq(home, static_cast<int>(min[i])));
            GECODE_ME_CHECK(y[i].lq(home, static_cast<int>(max[i])));
        }
        // A hole in a domain, or a variable that is given twice, may have narrowed Gecode's domains further.
        for (int i = 0; i < x.size(); i++)
            if (states[i] != state(i)) return Gecode::ES_NOFIX;
        for (int i = 0; i < y.size(); i++)
            if (min[i] != y[i].min() || max[i] != y[i].max()) return Gecode::ES_NOFIX;
        return x.assigned() && y.assigned() ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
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

    SecateurPropagator(Gecode::Home home, std::shared_ptr<Shared> model, const Gecode::BoolVarArgs &booleans,
                       const Gecode::IntVarArgs &integers)
        : Propagator(home), shared(std::move(model)), x(home, booleans), y(home, integers) {
        home.notice(*this, Gecode::AP_DISPOSE);
        x.subscribe(home, *this, Gecode::Int::PC_BOOL_VAL);
        y.subscribe(home, *this, Gecode::Int::PC_INT_BND);
        Gecode::Int::BoolView::schedule(home, *this, Gecode::Int::ME_BOOL_VAL);
    }

    SecateurPropagator(Gecode::Space &home, SecateurPropagator &other) : Propagator(home, other), shared(other.shared) {
        x.update(home, other.x);
        y.update(home, other.y);
    }

    int32_t state(int i) const {
        return x[i].none() ? SECATEUR_STATE_OPEN : x[i].one() ? SECATEUR_STATE_TRUE : SECATEUR_STATE_FALSE;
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
