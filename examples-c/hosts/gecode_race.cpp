// Gecode with secateur's circuit and path, against Gecode with its own, under the same branching: the shortest way
// through all nodes.
#include <gecode/search.hh>

#include "gecode_propagator.hpp"
#include "race.hpp"

using namespace Gecode;

// A path leads from node 0 to node 1, and its arcs are longer one way than the other.
struct Trip {
    int nodes;
    bool is_path;
    std::vector<int> lengths;
    std::vector<IntArgs> successors;

    Trip(int nodes, bool is_path, Dice dice) : nodes(nodes), is_path(is_path), lengths(dice.distances(nodes)) {
        for (int a = 0; a < nodes; a++) {
            for (int b = 0; is_path && b < nodes; b++) lengths[a * nodes + b] += dice.below(100);
            std::vector<int> near;
            for (int b = is_path; b < nodes; b++)
                if (a != b) near.push_back(b);
            std::stable_sort(near.begin(), near.end(), [&](int b, int c) { return length(a, b) < length(a, c); });
            successors.emplace_back(is_path && a == 1 ? std::vector{nodes} : near);
        }
    }

    int length(int a, int b) const { return lengths[a * nodes + b]; }
};

struct Tour : Space {
    const Trip &trip;
    IntVarArray next;
    IntVar total;

    Tour(const Trip &trip, bool with_secateur)
        : trip(trip), next(*this, trip.nodes), total(*this, 0, 2000 * trip.nodes) {
        for (int node = 0; node < trip.nodes; node++) next[node] = IntVar(*this, IntSet(trip.successors[node]));
        const IntArgs lengths(trip.lengths);
        if (with_secateur && trip.is_path) ::path(*this, trip.lengths, next, 0, 1, total);
        else if (with_secateur) ::circuit(*this, trip.lengths, next, total);
        else if (trip.is_path)
            Gecode::path(*this, lengths, next, IntVar(*this, 0, 0), IntVar(*this, 1, 1), total, IPL_DOM);
        else Gecode::circuit(*this, lengths, next, total, IPL_DOM);
        // The node with the fewest successors takes its nearest.
        branch(*this, next, INT_VAR_SIZE_MIN(), INT_VAL([](const Space &home, IntVar x, int node) {
            const IntArgs &near = static_cast<const Tour &>(home).trip.successors[node];
            return *std::find_if(near.begin(), near.end(), [&](int head) { return x.in(head); });
        }));
    }
    Tour(Tour &other) : Space(other), trip(other.trip) {
        next.update(*this, other.next), total.update(*this, other.total);
    }
    Space *copy() override { return new Tour(*this); }
    void constrain(const Space &best) override {
        rel(*this, total, IRT_LE, static_cast<const Tour &>(best).total.val());
    }
};

struct AtLimit : Search::Stop {
    const Limit &limit;

    explicit AtLimit(const Limit &limit) : limit(limit) {}
    bool stop(const Search::Statistics &counts, const Search::Options &) override {
        return counts.node % 64 == 0 && limit.is_over();
    }
};

static Answer solve(const Trip &trip, bool with_secateur, const Limit &limit) {
    AtLimit stop(limit);
    Search::Options options;
    options.stop = &stop;
    Tour root(trip, with_secateur);
    BAB<Tour> search(&root, options);
    int64_t best = INT64_MAX;
    while (const std::unique_ptr<Tour> found{search.next()}) best = found->total.val();
    return search.stopped() ? Answer() : best;
}

static Answer built_in(const Race &race, const Trip &trip) {
    Arcs arcs{static_cast<uint32_t>(trip.nodes), {}, {}};
    std::vector<int64_t> lengths;
    // An arc from its end to its start makes a path a circuit.
    for (int a = 0; a < trip.nodes; a++)
        for (int b : trip.successors[a])
            arcs.add(a, b % trip.nodes), lengths.push_back(b < trip.nodes ? trip.length(a, b) : 0);
    Model model;
    const secateur_graph_id graph = model.graph(SECATEUR_DIRECTED, arcs);
    model(secateur_circuit, graph, SECATEUR_VISIT_ALL);
    const auto total = model.get<secateur_integer_id>(secateur_weight, graph, lengths.data(), lengths.size());
    model(secateur_seal);
    return race.built_in(model, total);
}

int main(int argc, char **argv) {
    Race race("Gecode", argc, argv);
    for (uint32_t turn = 0; turn < 2 * Race::instances; turn++) {
        const uint32_t i = turn % Race::instances, seed = race.first_seed + i;
        const Trip trip(race.size(i, 12, 28), turn >= Race::instances, Dice(seed));
        race.run(trip.is_path ? "path" : "circuit", seed, trip.nodes, built_in(race, trip),
                 [&](bool with_secateur, const Limit &limit) { return solve(trip, with_secateur, limit); });
    }
    return race.report();
}
