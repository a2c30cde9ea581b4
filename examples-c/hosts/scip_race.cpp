// SCIP with secateur's rows, against SCIP with hand-written minimum cuts: shortest tours, and routes with a capacity.
#include <objscip/objscipdefplugins.h>

#include <queue>

#include "race.hpp"
#include "scip_handler.hpp"

// Node 0 is the depot. A tour has no demands.
struct Routing {
    Arcs graph;
    std::vector<int64_t> lengths, demands;
    int64_t capacity = 100, vans = 1;

    Routing(uint32_t nodes, bool has_demands, Dice dice) : graph{nodes, {}, {}}, demands(nodes, 0) {
        const std::vector<int> distances = dice.distances(nodes);
        for (uint32_t b = 1; b < nodes; b++) {
            // A route to one stop takes two edges.
            for (uint32_t a = 0; a < b + has_demands; a++)
                graph.add(a % b, b), lengths.push_back(distances[a % b * nodes + b]);
            if (has_demands) demands[b] = 1 + dice.below(30), vans = nodes - 1;
        }
    }

    // Returns the first edge.
    secateur_literal post(Model &model, secateur_integer_id *length = nullptr) const {
        const secateur_graph_id id = model.graph(SECATEUR_UNDIRECTED, graph);
        if (vans == 1) {
            model(secateur_circuit, id, SECATEUR_VISIT_ALL);
        } else {
            model(secateur_routes, id, SECATEUR_VISIT_ALL, 0,
                  model.get<secateur_integer_id>(secateur_integer, 1, vans));
            std::vector<int64_t> amounts;
            for (const auto *ends : {&graph.heads, &graph.tails})
                for (uint32_t head : *ends) amounts.push_back(demands[head]);
            std::vector<secateur_integer_id> loads;
            while (loads.size() < graph.nodes)
                loads.push_back(model.get<secateur_integer_id>(secateur_integer, 0, loads.empty() ? 0 : capacity));
            model(secateur_accumulate, model.get<secateur_graph_id>(secateur_orientation, id), SECATEUR_GROWTH_AT_LEAST,
                  amounts.data(), amounts.size(), loads.data(), loads.size());
        }
        if (length) model(secateur_weight, id, lengths.data(), lengths.size(), length);
        model(secateur_seal);
        return model.arc(id, 0);
    }
};

// The usual method. Each component of the stops, and the cut of each phase of Stoer and Wagner's minimum cut, is tested
// for enough visits. A row is written on the edges within its set, or for a tour within the smaller side.
class MinimumCuts {
public:
    explicit MinimumCuts(const Routing &routing) : routing(routing), nodes(routing.graph.nodes) {}

    const Rows &degrees() {
        found = {};
        for (uint32_t node = 0; node < nodes; node++)
            add(2, node ? 2 : 2 * routing.vans, [&](uint32_t a, uint32_t b) { return a == node || b == node; });
        return found;
    }

    const Rows &operator()(const std::vector<double> &values, bool is_check) {
        found = {};
        std::vector<std::vector<std::pair<uint32_t, double>>> at(nodes);
        for (size_t edge = 0; edge < values.size(); edge++) {
            const uint32_t a = routing.graph.tails[edge], b = routing.graph.heads[edge];
            if (values[edge] > 1e-6) at[a].emplace_back(b, values[edge]), at[b].emplace_back(a, values[edge]);
        }
        std::vector<bool> is_seen(nodes);
        for (uint32_t start = 1; start < nodes; start++) {
            std::vector<uint32_t> set;
            double cut = 0;
            if (!is_seen[start]) is_seen[start] = true, set.push_back(start);
            for (size_t i = 0; i < set.size(); i++) {
                for (const auto &[next, value] : at[set[i]]) {
                    if (next == 0) cut += value;
                    else if (!is_seen[next]) is_seen[next] = true, set.push_back(next);
                }
            }
            if (!set.empty()) offer(set, cut);
        }
        if (found.rows.empty() && !is_check) phases(at);
        return found;
    }

private:
    const Routing &routing;
    uint32_t nodes;
    Rows found;

    template <class Has> void add(int64_t min, int64_t max, Has has) {
        const size_t first = found.terms.size();
        for (size_t edge = 0; edge < routing.graph.size(); edge++)
            if (has(routing.graph.tails[edge], routing.graph.heads[edge]))
                found.terms.push_back({1, static_cast<int>(edge) + 1});
        found.rows.push_back({min, max, first, found.terms.size() - first});
    }

    void offer(const std::vector<uint32_t> &set, double cut) {
        int64_t demand = 0;
        for (uint32_t node : set) demand += routing.demands[node];
        const int64_t visits = std::max<int64_t>(1, (demand + routing.capacity - 1) / routing.capacity);
        if (cut > 2 * visits - 1e-3) return;
        const bool turns = routing.vans == 1 && 2 * set.size() > nodes;
        std::vector<bool> inside(nodes, turns);
        for (uint32_t node : set) inside[node] = !turns;
        add(INT64_MIN, (turns ? nodes - set.size() : set.size()) - visits,
            [&](uint32_t a, uint32_t b) { return inside[a] && inside[b]; });
    }

    // Each phase starts at the depot, so the set that comes last never has it.
    void phases(const std::vector<std::vector<std::pair<uint32_t, double>>> &at) {
        std::vector<std::vector<uint32_t>> sets(nodes);
        std::vector<uint32_t> set_of(nodes);
        for (uint32_t node = 0; node < nodes; node++) sets[node] = {node}, set_of[node] = node;
        for (uint32_t left = nodes; left > 1; left--) {
            std::vector<double> ties(nodes, 0);
            std::priority_queue<std::pair<double, uint32_t>> queue;
            std::pair<double, uint32_t> before, last;
            for (queue.emplace(0, 0); !queue.empty();) {
                const auto next = queue.top();
                queue.pop();
                if (ties[next.second] < 0) continue;
                ties[next.second] = -1, before = std::exchange(last, next);
                for (uint32_t node : sets[next.second])
                    for (const auto &[other, value] : at[node])
                        if (double &tie = ties[set_of[other]]; tie >= 0) queue.emplace(tie += value, set_of[other]);
            }
            if (last.second == 0) return;
            offer(sets[last.second], last.first);
            for (uint32_t node : std::exchange(sets[last.second], {}))
                set_of[node] = before.second, sets[before.second].push_back(node);
        }
    }
};

static SCIP_RETCODE solve(const Routing &routing, bool with_secateur, const Limit &limit, Answer &answer) {
    SCIP *scip;
    SCIP_CALL(SCIPcreate(&scip));
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    SCIP_CALL(SCIPcreateProbBasic(scip, "routing"));
    SCIPsetMessagehdlrQuiet(scip, TRUE);
    SCIP_CALL(SCIPsetIntParam(scip, "timing/clocktype", SCIP_CLOCKTYPE_CPU));
    SCIP_CALL(SCIPsetRealParam(scip, "limits/time", limit.seconds));
    // SCIP's general cuts mostly cost more than they gain here.
    SCIP_CALL(SCIPsetSeparating(scip, SCIP_PARAMSETTING_OFF, TRUE));
    std::vector<SCIP_VAR *> edges(routing.graph.size());
    for (size_t i = 0; i < edges.size(); i++) {
        SCIP_CALL(SCIPcreateVarBasic(scip, &edges[i], "edge", 0, 1, routing.lengths[i], SCIP_VARTYPE_BINARY));
        SCIP_CALL(SCIPaddVar(scip, edges[i]));
    }

    Model model;
    if (with_secateur) {
        model(secateur_set_option, "reserve.separation", 1);
        SCIP_CALL(add_model(scip, edges, model, routing.post(model)));
    } else {
        SCIP_CALL(add_rows(scip, edges, MinimumCuts(routing).degrees()));
        SCIP_CALL(CutHandler::add(scip, edges, MinimumCuts(routing)));
    }
    SCIP_CALL(SCIPsolve(scip));
    if (SCIPgetStatus(scip) == SCIP_STATUS_OPTIMAL) answer = std::llround(SCIPgetPrimalbound(scip));
    if (SCIPgetStatus(scip) == SCIP_STATUS_INFEASIBLE) answer = INT64_MAX;
    for (SCIP_VAR *&edge : edges) SCIP_CALL(SCIPreleaseVar(scip, &edge));
    return SCIPfree(&scip);
}

int main(int argc, char **argv) {
    Race race("SCIP", argc, argv);
    for (uint32_t turn = 0; turn < 2 * Race::instances; turn++) {
        const uint32_t i = turn % Race::instances, seed = race.first_seed + i;
        const bool has_demands = turn >= Race::instances;
        const Routing routing(has_demands ? race.size(i, 12, 32) : race.size(i, 24, 150), has_demands, Dice(seed));
        Model alone;
        secateur_integer_id length;
        routing.post(alone, &length);
        const auto run = [&](bool with_secateur, const Limit &limit) {
            Answer answer;
            if (solve(routing, with_secateur, limit, answer) != SCIP_OKAY) throw std::runtime_error("SCIP has failed");
            return answer;
        };
        race.run(has_demands ? "routes" : "circuit", seed, routing.graph.nodes, race.built_in(alone, length), run);
    }
    return race.report();
}
