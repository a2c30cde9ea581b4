// Two problems for SAT and SMT solvers, each as a model and as one writes it by hand: simple clauses, and lazy cuts.
#pragma once

#include <functional>

#include "race.hpp"

using Clauses = std::vector<std::vector<int>>;

inline int last_variable(const Clauses &clauses) {
    int last = 0;
    for (const auto &clause : clauses)
        for (int literal : clause) last = std::max(last, std::abs(literal));
    return last;
}

// The variables are numbered as the model's: from 1 the nodes, and then the edges.
struct Puzzle {
    bool is_circuit;
    Arcs graph;
    // The host's own clauses. Both methods get them, and the model does not.
    Clauses side;
    // For each node, its edges and their other ends.
    std::vector<std::vector<std::pair<int, uint32_t>>> at = {};

    static int node(uint32_t node) { return 1 + static_cast<int>(node); }
    int edge(size_t edge) const { return node(graph.nodes) + static_cast<int>(edge); }
    int variables() const { return edge(graph.size()) - 1; }

    void join(uint32_t a, uint32_t b) {
        at.resize(graph.nodes);
        at[a].emplace_back(edge(graph.size()), b), at[b].emplace_back(edge(graph.size()), a);
        graph.add(a, b);
    }

    // An edge of a connected piece is chosen when its ends are.
    void post(Model &model) const {
        const secateur_graph_id id = model.graph(SECATEUR_UNDIRECTED, graph);
        is_circuit ? model(secateur_circuit, id, SECATEUR_VISIT_ALL) : model(secateur_connected, id);
        for (size_t i = 0; !is_circuit && i < graph.size(); i++)
            add_clause(model, {-node(graph.tails[i]), -node(graph.heads[i]), edge(i)});
    }

    // By hand, a circuit has a variable for each edge, and a connected piece one for each node.
    bool has_by_hand(int variable) const { return is_circuit == (variable >= edge(0)); }

    // By hand: each node of a circuit has two edges. Above 8, a counter on new variables keeps the clauses few.
    Clauses degrees() const {
        Clauses clauses;
        int last = variables();
        for (size_t node = 0; is_circuit && node < graph.nodes; node++) {
            const auto &edges = at[node];
            if (edges.empty()) clauses.emplace_back();
            for (size_t a = 0; a < edges.size(); a++) {
                const int edge = edges[a].first;
                clauses.emplace_back();
                for (const auto &other : edges)
                    if (other != edges[a]) clauses.back().push_back(other.first);
                if (edges.size() <= 8) {
                    for (size_t b = 0; b < a; b++)
                        for (size_t c = 0; c < b; c++) clauses.push_back({-edge, -edges[b].first, -edges[c].first});
                } else {
                    const int had_one = last - 1, had_two = last, one = ++last, two = ++last;
                    clauses.push_back({-edge, one});
                    if (a > 0)
                        clauses.insert(clauses.end(),
                                       {{-had_one, one}, {-had_two, two}, {-edge, -had_one, two}, {-edge, -had_two}});
                }
            }
        }
        return clauses;
    }

    // By hand: if the chosen part falls into pieces, clauses against each. A subtour is denied, and so is its cut. A
    // piece and the next cannot both be there without a node on its border.
    Clauses cuts(const std::function<bool(int)> &is_true) const {
        std::vector<std::vector<uint32_t>> pieces;
        std::vector<size_t> piece_of(graph.nodes, 0);
        for (uint32_t start = 0; start < graph.nodes; start++) {
            if (piece_of[start] || !(is_circuit || is_true(node(start)))) continue;
            auto &piece = pieces.emplace_back(1, start);
            piece_of[start] = pieces.size();
            for (size_t i = 0; i < piece.size(); i++)
                for (const auto &[edge, next] : at[piece[i]])
                    if (!piece_of[next] && is_true(is_circuit ? edge : node(next)))
                        piece_of[next] = pieces.size(), piece.push_back(next);
        }
        Clauses clauses;
        for (size_t i = 0; pieces.size() > 1 && i < pieces.size(); i++) {
            std::vector<int> cut, subtour;
            if (!is_circuit) cut = {-node(pieces[i][0]), -node(pieces[(i + 1) % pieces.size()][0])};
            for (uint32_t member : pieces[i]) {
                for (const auto &[edge, next] : at[member]) {
                    if (piece_of[next] != i + 1) cut.push_back(is_circuit ? edge : node(next));
                    else if (is_circuit && member < next && is_true(edge)) subtour.push_back(-edge);
                }
            }
            std::sort(cut.begin(), cut.end());
            clauses.emplace_back(cut.begin(), std::unique(cut.begin(), cut.end()));
            if (is_circuit) clauses.push_back(subtour);
        }
        return clauses;
    }

    // Ends the program unless an assignment is a solution, which the hand-written code decides.
    void verify(const std::function<bool(int)> &is_true) const {
        const auto holds = [&](int literal) { return is_true(std::abs(literal)) == (literal > 0); };
        for (const Clauses &clauses : {side, cuts(is_true)})
            for (const auto &clause : clauses)
                expect_equal(std::any_of(clause.begin(), clause.end(), holds), true, "a clause of a solution", 0);
        const auto is_chosen = [&](const auto &link) { return is_true(link.first); };
        for (size_t node = 0; is_circuit && node < graph.nodes; node++)
            expect_equal(std::count_if(at[node].begin(), at[node].end(), is_chosen), 2, "a degree of a solution", 0);
    }
};

// A closed knight's tour of a board with a few holes, which never makes the same move twice in a row.
inline Puzzle knights_tour(uint32_t width, Dice dice) {
    std::vector<uint32_t> number(width * width, 0);
    // As many holes of either colour. Those near a corner would mostly leave no tour.
    for (uint32_t holes = 0; holes < width / 2 * 2;) {
        const uint32_t x = 3 + dice.below(width - 6), y = 3 + dice.below(width - 6);
        if ((x + y + holes) % 2 == 0 && !number[x * width + y]) number[x * width + y] = UINT32_MAX, holes++;
    }
    Puzzle puzzle{true, {}, {}};
    for (uint32_t &cell : number) cell = cell ? cell : puzzle.graph.nodes++;
    for (const auto &[down, right] : {std::pair(1, 2), {1, -2}, {2, 1}, {2, -1}}) {
        std::vector<int> arrival(number.size(), 0);
        for (uint32_t cell = 0; cell < number.size(); cell++) {
            const uint32_t x = cell / width + down, y = cell % width + right, next = x * width + y;
            if (x >= width || y >= width || number[cell] == UINT32_MAX || number[next] == UINT32_MAX) continue;
            arrival[next] = puzzle.edge(puzzle.graph.size());
            if (arrival[cell]) puzzle.side.push_back({-arrival[cell], -arrival[next]});
            puzzle.join(number[cell], number[next]);
        }
    }
    return puzzle;
}

// A hidden cycle through all nodes, and a third edge at each.
inline Puzzle cubic_graph(uint32_t nodes, Dice dice) {
    std::vector<std::pair<uint32_t, uint32_t>> edges;
    const auto cycle = dice.order(nodes), pairs = dice.order(nodes);
    for (uint32_t i = 0; i < nodes; i++) edges.emplace_back(cycle[i], cycle[(i + 1) % nodes]);
    for (uint32_t i = 0; i + 1 < nodes; i += 2) edges.emplace_back(pairs[i], pairs[i + 1]);
    Puzzle puzzle{true, {nodes, {}, {}}, {}};
    for (uint32_t i : dice.order(edges.size())) puzzle.join(edges[i].first, edges[i].second);
    return puzzle;
}

// As in pencil puzzles: shade connected cells so that no square of four is all shaded or all blank. Some are given.
inline Puzzle shading(uint32_t width, Dice dice) {
    Puzzle puzzle{false, {width * width, {}, {}}, {}};
    for (uint32_t cell = 0; cell < width * width; cell++) {
        const bool has_right = cell % width + 1 < width, has_below = cell / width + 1 < width;
        if (has_right) puzzle.join(cell, cell + 1);
        if (has_below) puzzle.join(cell, cell + width);
        const int a = Puzzle::node(cell), b = Puzzle::node(cell + width);
        if (has_right && has_below)
            puzzle.side.insert(puzzle.side.end(), {{a, a + 1, b, b + 1}, {-a, -a - 1, -b, -b - 1}});
        // No square has two.
        if (cell % width % 2 + cell / width % 2 == 0 && dice.below(5) < 2)
            puzzle.side.push_back({dice.below(2) ? a : -a});
    }
    return puzzle;
}

// The largest instances that a host takes.
struct Sizes {
    uint32_t board, cubic, grid;
};

// Races `solve(puzzle, with_secateur, limit)` on all of them.
template <class Solve> int race_puzzles(Race race, Sizes most, Solve solve) {
    for (uint32_t turn = 0; turn < 2 * Race::instances; turn++) {
        const uint32_t i = turn % Race::instances, seed = race.first_seed + i;
        Puzzle puzzle = turn >= Race::instances ? shading(race.size(i, 6, most.grid), Dice(seed))
                        : i % 2                 ? cubic_graph(race.size(i, 30, most.cubic), Dice(seed))
                                                : knights_tour(race.size(i, 14, most.board) / 2 * 2, Dice(seed));
        // A check takes some without a solution, too.
        Dice dice(seed);
        for (uint32_t given = 0; race.is_quick && given < 2 * i; given++)
            if (const int literal = dice.literal(puzzle.variables()); puzzle.has_by_hand(std::abs(literal)))
                puzzle.side.push_back({literal});
        Model alone;
        puzzle.post(alone);
        for (const auto &clause : puzzle.side) add_clause(alone, clause);
        alone(secateur_seal);
        race.run(puzzle.is_circuit ? "circuit" : "connected", seed, puzzle.graph.nodes, race.built_in(alone),
                 [&](bool with_secateur, const Limit &limit) { return solve(puzzle, with_secateur, limit); });
    }
    return race.report();
}
