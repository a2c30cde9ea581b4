// Each constraint has a known number of solutions, which arguments in the wrong order would change.
#include "check.hpp"

namespace {

// Counts the solutions of the model that `post` builds.
template <class F> uint64_t count(F post) {
    Solver solver = Solver::create();
    post(solver).value();
    solver.seal().value();
    return solutions(solver);
}
#define COUNT(...) count([](Solver &s) { __VA_ARGS__; })

Integer constant(Solver &s, int64_t value) { return s.integer(value, value); }

std::vector<Integer> digits(Solver &s, size_t length) {
    std::vector<Integer> integers;
    while (integers.size() < length) integers.push_back(s.integer_with_values({0, 1, 2}));
    return integers;
}

std::vector<Literal> booleans(Solver &s) { return {s.boolean(), s.boolean(), s.boolean()}; }

// One tree on a triangle with the root 0. Its three solutions are the star, 0-1-2 and 0-2-1.
Graph rooted(Solver &s) {
    const Graph graph = s.graph(Direction::directed, 3, {0, 1, 2, 1, 2}, {0, 0, 0, 2, 1});
    s.tree(graph, constant(s, 1)).value();
    return graph;
}

void shapes() {
    CHECK(COUNT(return s.spanning_tree(complete(s, 5))) == 125);
    CHECK(COUNT(return s.circuit(complete(s, 5), Visit::all)) == 12);
    CHECK(COUNT(return s.path(complete(s, 4), Visit::chosen, 0, 3)) == 5);
    CHECK(COUNT(return s.path(s.generate(Generator::path, 3), Visit::chosen, 0, {})) == 3);
    CHECK(COUNT(return s.routes(s.generate(Generator::clique, 4), Visit::all, 1, constant(s, 2))) == 6);
    CHECK(COUNT(return s.paths(s.generate(Generator::pairs, 3), {0, 0}, {2, 2}, 1)) == 2);
    CHECK(COUNT(Graph g = complete(s, 4); s.spanning_tree(g).value();
                return s.degree_limits(g, Degree::total, 1, {3, 1, 1, 2})) == 3);
    CHECK(COUNT(return s.degrees(rooted(s), Degree::children, {constant(s, 1), s.integer(0, 2), s.integer(0, 2)})) == 2);
}

void orders() {
    CHECK(COUNT(Graph g = complete(s, 4); s.circuit(g, Visit::all).value(); return s.orientation(g)) == 6);
    CHECK(COUNT(Graph g = complete(s, 4); s.path(g, Visit::all, 0, {}).value();
                return s.precedences(g, {0, 1}, {1, 2})) == 3);
    CHECK(COUNT(return s.ancestor(rooted(s), 0, 2)) == 3);
    CHECK(COUNT(return s.incomparable(rooted(s), 1, 2)) == 1);
    CHECK(COUNT(return s.accumulate(rooted(s), Growth::exact, 1, {constant(s, 0), constant(s, 1), s.integer(0, 9)})) == 2);
    CHECK(COUNT(return s.subtree_loads(rooted(s), {0, 5, 1}, {s.integer(0, 9), s.integer(0, 9), s.integer(0, 5)})) == 2);
}

void subgraphs() {
    // None, a node, an edge, or two or three edges.
    CHECK(COUNT(return s.connected(complete(s, 3))) == 1 + 3 + 3 + 4);
    CHECK(COUNT(return s.steiner_tree(complete(s, 3))) == 1 + 3 + 3 + 3);
    CHECK(COUNT(return s.strongly_connected(s.generate(Generator::pairs, 3))) == 4);
    CHECK(COUNT(return s.reachable(s.generate(Generator::path, 4), 1)) == 3);
    CHECK(COUNT(return s.acyclic(complete(s, 3))) == 1 + 3 + 3 * 2 + 7);
    CHECK(COUNT(return s.characteristic(complete(s, 4), Characteristic::arcs, Relation::less, constant(s, 3))) == 22);
    CHECK(COUNT(Graph g = s.generate(Generator::product, 3, 1); s.compare_ends(g, digits(s, 3), Relation::less).value();
                return s.characteristic(g, Characteristic::arcs, Relation::equal, constant(s, 2))) == 4 + 1);
    CHECK(COUNT(Graph g = s.generate(Generator::path, 2); s.condition(g, 0, s.integer(0, 9).value().at_most(2)).value();
                return s.clause(s.arc(g, 0))) == 3);
}

void named() {
    CHECK(COUNT(return s.nvalue(digits(s, 3), constant(s, 2))) == 18);
    CHECK(COUNT(return s.not_all_equal(digits(s, 3))) == 24);
    CHECK(COUNT(return s.soft_alldifferent_var(digits(s, 3), constant(s, 2))) == 27);
    CHECK(COUNT(return s.soft_alldifferent_ctr(digits(s, 3), constant(s, 2))) == 24);
    CHECK(COUNT(return s.change(digits(s, 3), Relation::less, constant(s, 2))) == 1);
    CHECK(COUNT(return s.common(digits(s, 2), digits(s, 1), constant(s, 2), constant(s, 1))) == 3);
    CHECK(COUNT(return s.disjoint(digits(s, 2), digits(s, 1))) == 12);
    CHECK(COUNT(return s.inverse(digits(s, 3), digits(s, 3))) == 6);
    CHECK(COUNT(return s.element(s.integer(0, 5), {constant(s, 7), constant(s, 8), constant(s, 7)}, constant(s, 7))) == 2);
    CHECK(COUNT(return s.group(booleans(s), constant(s, 1), constant(s, 2))) == 2);
    CHECK(COUNT(return s.cutset(booleans(s), {0, 1}, {1, 0}, constant(s, 1))) == 2);
    CHECK(COUNT(return s.cycle(digits(s, 3), constant(s, 2))) == 3);
    CHECK(COUNT(return s.alldifferent(digits(s, 3), Consistency::domain)) == 6);
    CHECK(COUNT(return s.cardinality(digits(s, 3), {2, 0}, {constant(s, 2), constant(s, 0)})) == 3);
}

void general_integers() {
    CHECK(COUNT(return s.clause(~s.equality(s.integer(0, 9), 3))) == 9);
    CHECK(COUNT(return s.clause(s.affine(s.integer(0, 9), 2, 1).value().at_most(7))) == 4);
    CHECK(COUNT(return s.clause(s.equals(s.affine(digits(s, 1)[0], 2, 1), 5))) == 1);
    CHECK(COUNT(return s.clause(~s.equals(s.integer_with_literals({5, 7, 7}, booleans(s)), 5))) == 2);
    CHECK(COUNT(return s.compare(constant(s, 1), Relation::less, s.integer(0, 9))) == 8);
    CHECK(COUNT(return s.compare_if(s.boolean(), constant(s, 1), Relation::less, s.integer(0, 9))) == 10 + 8);
    CHECK(COUNT(return s.compare_iff(s.boolean(), constant(s, 1), Relation::less, s.integer(0, 9))) == 10);
    CHECK(COUNT(return s.linear_if(s.boolean(), booleans(s), {1, 2, 4}, s.integer(0, 1), -5, 1, 2)) == 16 + 4);
    CHECK(COUNT(return s.linear_iff(s.boolean(), booleans(s), {1, 2, 4}, s.integer(0, 1), -5, 1, 2)) == 16);
    CHECK(COUNT(return s.table(digits(s, 2), {0, 1, 2, 2, 2, 7})) == 2);
    CHECK(COUNT(return s.minimum(digits(s, 3), constant(s, 2))) == 1);
    CHECK(COUNT(return s.maximum(digits(s, 3), constant(s, 2))) == 27 - 8);
    CHECK(COUNT(return s.absolute(s.integer(-3, 3), constant(s, 2))) == 2);
    CHECK(COUNT(return s.product(s.integer(-6, 6), s.integer(0, 6), constant(s, 6))) == 4);
    CHECK(COUNT(return s.quotient(s.integer(0, 9), constant(s, 4), constant(s, 2))) == 2);
    CHECK(COUNT(return s.remainder(s.integer(0, 9), constant(s, 4), constant(s, 1))) == 3);
    CHECK(COUNT(Integer one = constant(s, 1), two = constant(s, 2);
                return s.cumulative(digits(s, 2), {two, two}, {one, one}, one)) == 2);
}

void sums_and_switches() {
    CHECK(COUNT(return s.linear(booleans(s), {1, 2, 4}, s.integer(0, 1), -5, 1, 2)) == 4);
    CHECK(COUNT(return s.clause({~s.equals(digits(s, 1)[0], 2), s.boolean()})) == 5);
    CHECK(COUNT(Graph g = s.graph(Direction::directed, 2, 0, 1); return s.successor(g, 0)) == 1);
    CHECK(COUNT(Graph g = s.graph(Direction::directed, 2, 0, 1); return s.successor_or_self(g, 0)) == 3);
    CHECK(COUNT(auto x = digits(s, 3); s.only_if(s.boolean()).value();
                s.alldifferent(x, Consistency::bounds).value(); return s.only_if(std::nullopt)) == 27 + 6);
}

void timetables() {
    Solver solver = Solver::create();
    std::vector<uint32_t> hours(3);
    CHECK(fails(solver.timetable({0, 0}, {0, 1}, hours), ErrorKind::bad_argument, "length"));
    CHECK(solver.timetable({0, 0, 1}, {0, 1, 1}, hours, no_limit, no_limit, {{0, 0}}, {{1, 1}}) == Status::optimal);
    CHECK(hours == std::vector<uint32_t>{1, 2, 0} && solver.lower_bound() == 3);

    solver = Solver::create();
    CHECK(solver.timetable({1, 1, 1}, {0, 1, 2}, hours, 5, 2) == Status::infeasible);
    const Shortage shortage = solver.shortage();
    CHECK(!solver.has_solution() && shortage.culprit == Culprit::teacher);
    CHECK(shortage.teacher == 1 && shortage.school_class == UINT32_MAX && shortage.lessons == 3 && shortage.places == 2);
}

void trips() {
    const std::vector<int> corners = {0, 0, 30, 40, 30, 0, 0, 40};
    Solver solver = Solver::create();
    CHECK(solver.tour(Metric::euclidean, corners) == Status::optimal && solver.tour_length() == 140);
    solver = Solver::create();
    CHECK(solver.open_tour(Metric::euclidean, corners, 2, 10, 2, 1) == Status::optimal && solver.tour_length() == 20);
    CHECK(solver.tour_order().value() == std::vector<uint32_t>{1, 3, 0, 2});
}

void without_a_solver() {
    const Colouring star = colour_bipartite(4, {0, 0, 0}, {1, 2, 3});
    CHECK(star.count == 3 && same(star.colours, {0, 1, 2}));
    CHECK(fails(colour_bipartite(3, {0, 1, 2}, {1, 2, 0}), ErrorKind::bad_argument));
    CHECK(same(colour_simple(3, {0, 1, 2}, {1, 2, 0}).value().colours, {0, 1, 2}));
    CHECK(same(balance_colours(4, {0, 2}, {1, 3}, {{0, 0}, 2}).value().colours, {0, 1}));
    CHECK(fails(balance_colours(4, {0, 2}, {1, 3}, {{0}, 2}), ErrorKind::bad_argument, "length"));

    int64_t min[] = {1, 1, 1}, max[] = {2, 2, 3};
    Bounds overfull{};
    CHECK(alldifferent_bounds(min, max) == Status::ok && min[2] == 3);
    min[2] = max[2] = 2;
    CHECK(alldifferent_bounds(min, max, &overfull) == Status::infeasible && overfull.min == 1 && overfull.max == 2);

    const std::vector<State> open(3, State::open);
    const auto bounds = [&](Characteristic what, const List<State> &nodes) {
        return characteristic_bounds(what, Direction::directed, nodes, {0, 0}, {1, 2}, {State::is_true, State::open}).value();
    };
    CHECK(bounds(Characteristic::sinks, open)->min == 1 && bounds(Characteristic::sinks, open)->max == 2);
    for (int what = 0; what < 6; what++) CHECK(bounds(static_cast<Characteristic>(what), open)->max >= 1);
    CHECK(!bounds(Characteristic::arcs, {State::is_false, State::open, State::open}));
}

} // namespace

int main() {
    shapes();
    orders();
    subgraphs();
    named();
    general_integers();
    sums_and_switches();
    timetables();
    trips();
    without_a_solver();
}
