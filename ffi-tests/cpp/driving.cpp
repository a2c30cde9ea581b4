// Ownership, ranges, errors, searches, the host's calls and callbacks.
#include <array>
#include <list>
#include <stdexcept>
#include <string>

#include "check.hpp"

// What would be silently wrong does not compile.
static_assert(!std::is_copy_constructible_v<Solver> && std::is_nothrow_move_constructible_v<Solver>);
static_assert(!std::is_convertible_v<Graph, Integer> && !std::is_convertible_v<int, Literal>);
static_assert(!std::is_convertible_v<std::vector<double>, List<int64_t>> && !std::is_convertible_v<double, List<int64_t>>);
static_assert(!std::is_convertible_v<std::vector<Integer>, List<Fact>>);
static_assert(!std::is_constructible_v<bool, Result<Status>> && !std::is_constructible_v<bool, Result<void>>);
static_assert(!std::is_constructible_v<bool, Result<int64_t>> && std::is_constructible_v<bool, Result<bool>>);

// The build with exceptions runs under Valgrind, which has operators of its own.
static size_t allocations = 0;
#ifndef __cpp_exceptions
void *operator new(size_t size) { return allocations++, std::malloc(size); }
void operator delete(void *block) noexcept { std::free(block); }
void operator delete(void *block, size_t) noexcept { std::free(block); }
#endif

namespace {

// A spanning tree on four nodes. The cheapest takes the first three edges.
struct Network {
    Solver solver = Solver::create();
    Graph graph = complete(solver, 4);
    Integer cost = solver.weight(graph, {1, 2, 4, 8, 16, 32});

    Network() { solver.spanning_tree(graph).value(); }
    Literal edge(uint32_t index) const { return solver.arc(graph, index); }
};

void a_buffer_and_arrays_need_no_heap() {
    static unsigned char memory[32 * 1024];
    const size_t before = allocations;
    const std::array<uint32_t, 3> tails = {0, 0, 1};
    const uint32_t heads[] = {1, 2, 2};
    std::array<uint32_t, 2> chosen{};
    const size_t size = buffer_size({{"nodes", 3}, {"arcs", 3}, {"undirected", 1}});
    CHECK(size > 0 && fails(buffer_size({{"nodes", 3}, {"knots", 3}}), ErrorKind::bad_argument, "knots"));
    CHECK(fails(Solver::create_in(memory, 8), ErrorKind::out_of_memory));
    Solver solver = Solver::create_in(memory, sizeof memory);
    const Graph graph = solver.graph(Direction::undirected, 3, tails, heads);
    solver.spanning_tree(graph).value();
    const Integer cost = solver.weight(graph, {4, 9, 3});
    solver.seal().value();
    CHECK(solver.minimize(cost) == Status::optimal && solver.value(cost) == 7);
    CHECK(solver.chosen_arcs(graph, chosen) == 2u && chosen[0] == 0 && chosen[1] == 2);
    CHECK(fails(solver.chosen_arcs(graph, {chosen.data(), 1}), ErrorKind::short_array));
    CHECK(allocations == before);
}

void every_block_comes_back() {
    int blocks = 0;
    const auto get = [](void *held, size_t size) { return ++*static_cast<int *>(held), std::malloc(size); };
    const auto release = [](void *held, void *block, size_t) { --*static_cast<int *>(held), std::free(block); };
    {
        Solver first = Solver::create_with_allocator(get, release, &blocks);
        Solver second = Solver::create_with_allocator(get, release, &blocks);
        const Integer x = first.integer(2, 5);
        second = std::move(first);
        CHECK(blocks > 0 && second.bounds(x).value().max == 5);
        CHECK(!first.raw() && fails(first.boolean(), ErrorKind::null));
    }
    CHECK(blocks == 0);
}

void any_range_goes_in_and_none_is_cut() {
    Solver solver = Solver::create();
    const Graph graph = solver.graph(Direction::directed, 3, std::vector<int>{0, 2}, std::list<size_t>{1, 0});
    CHECK(solver.node_count(graph) == 3u);
    CHECK(solver.arc_count(graph) == 2u && solver.arc_ends(graph, 1).value().tail == 2);
    CHECK(solver.arc_ends(graph, 0).value().head == 1 && solver.node(graph, 1).value() != solver.node(graph, 2).value());
    CHECK(fails(solver.graph(Direction::directed, 3, {0, 1}, {1}), ErrorKind::bad_argument, "length"));
    CHECK(fails(solver.graph(Direction::directed, 3, std::vector<int64_t>{1ll << 32}, 1), ErrorKind::bad_argument, "range"));
    CHECK(fails(solver.degree_limits(graph, Degree::out, 0, -1), ErrorKind::bad_argument, "range"));
    CHECK(fails(solver.weight(graph, std::vector<uint64_t>{1, UINT64_MAX}), ErrorKind::bad_argument, "range"));
    CHECK(solver.bounds(solver.weight(graph, std::vector<short>{-3, 5})).value().min == -3);
}

void an_error_keeps_its_text() {
    const Result<void> result = Solver::create().value().spanning_tree(Graph{SECATEUR_FIRST_GRAPH + 7});
    CHECK(fails(result, ErrorKind::bad_handle, "secateur_spanning_tree: no such graph: 7"));
    Solver solver = Solver::create();
    const Error &kept = solver.value({}).error();
    CHECK(kept.kind() == ErrorKind::bad_handle);
    CHECK(fails(solver.clause(Fact{}), ErrorKind::bad_handle) && fails(solver.bounds({}), ErrorKind::bad_handle));
    CHECK(fails(solver.only_if(Literal{}), ErrorKind::bad_handle) && fails(solver.solve(), ErrorKind::wrong_phase));
    CHECK(std::string(version()) == VERSION && *status_text(Status::optimal));
}

void facts_have_parts() {
    const Integer x{SECATEUR_FIRST_INTEGER + 3};
    const Fact bound = x.at_least(5), literal = ~Literal{4};
    CHECK(bound.kind() == FactKind::at_least && bound.integer() == x && bound.value() == 5);
    CHECK(literal.literal() == Literal{-4} && literal.integer() == Integer{} && bound.literal() == Literal{});
    CHECK(bound.negated().value() == x.at_most(4) && literal.negated().value() == Literal{4});
    CHECK(fails(x.at_most(INT64_MAX).negated(), ErrorKind::bad_argument));
}

void searches() {
    Network n;
    Solver &solver = n.solver, copy = Solver::create();
    solver.copy_into(copy).value();
    solver.seal().value();
    copy.seal().value();
    CHECK(!solver.has_solution() && solver.minimize(n.cost, ~n.edge(0)) == Status::optimal);
    CHECK(solver.has_solution() && solver.value(n.cost) == 14 && solver.lower_bound() == 14);
    CHECK(same(solver.chosen_arcs(n.graph).value(), {1, 2, 3}) && !solver.is_true(n.edge(0)));
    CHECK(solver.maximize(n.cost, n.cost.at_most(14)) == Status::optimal && solver.upper_bound() == 14);

    solver.set_hint({n.edge(2), n.edge(4), n.edge(5)}).value();
    CHECK(solver.solve() == Status::feasible && solver.value(n.cost) == 52);
    int found = 1;
    while (solver.next_solution() == Status::feasible) found++;
    CHECK(found == 16);

    const std::vector<Literal> wishes = {n.edge(0), ~n.edge(5), n.edge(1), n.edge(3)};
    std::array<Fact, 4> room;
    CHECK(solver.solve(wishes) == Status::infeasible && solver.core().value().size() == solver.core(room));
    CHECK(solver.solve(solver.core()) == Status::infeasible);
    CHECK(same(*solver.minimal_core(wishes).value().facts, {n.edge(0), n.edge(1), n.edge(3)}));
    CHECK(!solver.minimal_core(n.edge(0)).value().facts);

    const Split split = solver.split(5, n.cost);
    uint64_t total = 0;
    for (const auto &part : split.parts) total += solutions(copy, part);
    CHECK(split.status == Status::ok && split.parts.size() == 5 && total == 16);
}

void long_answers_and_limits() {
    Solver solver = Solver::create();
    const Graph chain = solver.generate(Generator::path, 201);
    const PathEnds ends = solver.path(chain, Visit::chosen, {0, 5}, 200);
    solver.seal().value();
    CHECK(solver.propagate() == Status::ok && solver.deductions().value().size() >= 195);
    CHECK(solver.deductions().value().empty() && solver.solve(ends.start.at_most(0)) == Status::feasible);
    CHECK(solver.chosen_arcs(chain).value().size() == 200 && solver.value(ends.end) == 200);

    solver = Solver::create();
    solver.spanning_tree(complete(solver, 30)).value();
    solver.seal().value();
    solver.set_time_limit(std::chrono::seconds(0)).value();
    CHECK(solver.count() == Status::stopped && solver.set_time_limit(std::nullopt).has_value());
}

void learnt_clauses_hold() {
    // Five integers of four values differ in pairs, if the switch is on.
    Solver solver = Solver::create();
    const Literal on = solver.boolean();
    std::vector<Integer> x;
    while (x.size() < 5) x.push_back(solver.integer_with_values({0, 1, 2, 3}));
    for (size_t pair = 0; pair < 100; pair++) {
        const size_t a = pair % 5, b = pair / 5 % 5, value = pair / 25;
        if (a < b) solver.clause({~on, ~solver.equals(x[a], value), ~solver.equals(x[b], value)}).value();
    }
    solver.set_option("search.learning", 2).value();
    solver.seal().value();
    CHECK(solver.solve(on) == Status::infeasible);
    const std::vector<std::vector<Fact>> clauses = solver.learnt_clauses();
    CHECK(clauses.size() > 1);
    for (const auto &clause : clauses) {
        std::vector<Fact> denied;
        for (const Fact &fact : clause) denied.push_back(fact.negated());
        CHECK(solutions(solver, denied) == 0);
    }
}

void a_host_takes_rows_over() {
    // Two triangles, and three edges between them.
    Solver solver = Solver::create();
    solver.set_option("reserve.separation", 1).value();
    const Graph prism =
        solver.graph(Direction::undirected, 6, {0, 1, 2, 3, 4, 5, 0, 1, 2}, {1, 2, 0, 4, 5, 3, 3, 4, 5});
    solver.circuit(prism, Visit::all).value();
    const Integer length = solver.weight(prism, 1);
    solver.seal().value();
    std::vector<Literal> edges;
    for (uint32_t edge = 0; edge < 9; edge++) edges.push_back(solver.arc(prism, edge));
    const std::vector<Row> rules = solver.rules();
    CHECK(rules.size() >= 12 && rules[6].terms.size() == 3 && rules[6].min == 2 && rules[6].max == 2);
    CHECK(solver.rule_clauses(3).value().size() >= 6 + 6 * 4);
    const Cuts cuts = solver.separate(edges, {0.9, 0.9, 0.9, 0.9, 0.9, 0.9, 0.2, 0.2, 0.2}, 1);
    CHECK(cuts.status == Status::ok && cuts.rows.size() == 1 && cuts.rows[0].min == 2);
    for (const Term &term : cuts.rows[0].terms) CHECK(term.weight == 1 && term.literal.id >= edges[6].id);
    CHECK(solver.separate(edges, {0.5}).error().kind() == ErrorKind::bad_argument);
    CHECK(solver.suggest().value().id >= edges[0].id);
    solver.set_weight(prism, length, 3).value();
    CHECK(solver.minimize(length) == Status::optimal && solver.value(length).value() == 18);
}

void a_host_drives() {
    Network n;
    Solver &solver = n.solver;
    std::array<Fact, 64> room;
    solver.seal().value();
    CHECK(solver.propagate() == Status::ok && solver.deductions(room) < room.size());

    std::array<State, 3> states = {State::is_true, State::is_true, State::open};
    int64_t min[] = {0}, max[] = {99};
    CHECK(solver.narrow(Effort::full, {n.edge(0), n.edge(1), n.edge(3)}, states, n.cost, min, max) == Status::ok);
    CHECK(states[2] == State::is_false && min[0] == 7 && max[0] < 99);
    CHECK(solver.check({n.edge(0), n.edge(1), n.edge(2)}) == Status::feasible);

    solver.push().value();
    solver.assign({n.edge(0), n.edge(1)}).value();
    CHECK(solver.propagate() == Status::ok && solver.level() == 1u && solver.state(n.edge(3)) == State::is_false);
    CHECK(same(solver.explain(~n.edge(3)).value(), {n.edge(0), n.edge(1)}) && solver.explain(~n.edge(3), room) == 2u);
    solver.assign(n.edge(3)).value();
    CHECK(solver.propagate(Effort::cheap) == Status::infeasible);
    CHECK(!solver.explain_conflict().value().empty() && solver.explain_conflict(room) > 0u);
    solver.pop_to(0).value();
    CHECK(solver.state(n.edge(3)) == State::open);
}

void callbacks_follow_a_moved_solver() {
    Network n;
    const Literal a = n.edge(0), b = n.edge(5);
    int branched = 0;
    // Not both of two edges.
    const auto propagate = [=](Scope &scope) {
        if (scope.state(a) != State::is_true) return;
        if (scope.state(b) == State::is_true) return scope.fail(7);
        scope.deduce(~b, 9);
    };
    const auto explain = [=](Scope &scope, std::optional<Fact> fact, uint32_t tag) {
        CHECK(fact ? *fact == ~b && tag == 9 : tag == 7);
        scope.cite(a);
        if (!fact) scope.cite(b);
        return true;
    };
    n.solver.custom_filter(propagate, explain, {}, {}, n.graph).value();
    n.solver.branching_rule([&](Scope &scope) -> std::optional<Fact> {
        branched += scope.bounds(n.cost).value().min > 0;
        return scope.state(a) == State::open ? std::optional<Fact>(a) : std::nullopt;
    }).value();
    CHECK(fails(n.solver.branching_rule({}), ErrorKind::null));

    Solver solver = std::move(n.solver);
    solver.seal().value();
    CHECK(solutions(solver) == 12 && branched > 0);
    solver.push().value();
    solver.assign(a).value();
    CHECK(solver.propagate() == Status::ok && same(solver.explain(~b).value(), {a}));
    solver.pop_to(0).value();

    int64_t seen = 0;
    solver.set_solution_callback([&] {
        CHECK(fails(solver.set_solution_callback({}), ErrorKind::wrong_phase));
        return seen = solver.value(n.cost), true;
    }).value();
    solver.set_hint({~a, b}).value();
    CHECK(solver.minimize(n.cost) == Status::stopped && seen > 32);
    solver.set_solution_callback({}).value();
    solver.cut_off(20).value();
    CHECK(solver.resume() == Status::optimal && solver.value(n.cost) == 7);
}

void a_refused_callback_is_not_kept() {
    Solver solver = Solver::create();
    const auto held = std::make_shared<int>();
    CHECK(fails(solver.custom_filter([held](Scope &) {}, {}, Literal{}), ErrorKind::bad_handle));
    solver.seal().value();
    CHECK(fails(solver.branching_rule([held](Scope &) { return std::nullopt; }), ErrorKind::wrong_phase));
    CHECK(held.use_count() == 1);
}

void a_callback_stops_a_search() {
    Solver solver = Solver::create();
    int polls = 0;
    solver.spanning_tree(complete(solver, 30)).value();
    solver.seal().value();
    solver.set_stop_callback([&] { return ++polls >= 3; }).value();
    CHECK(solver.count() == Status::stopped && polls == 3);
}

#ifdef __cpp_exceptions
template <class E, class F> bool throws(F body) {
    try {
        (void)body();
    } catch (const E &) {
        return true;
    }
    return false;
}

void exceptions_come_out() {
    Network n;
    const Literal first = n.edge(0);
    bool is_broken = true;
    CHECK(throws<Error>([&]() -> Integer { return n.solver.integer(2, 1); }));
    CHECK(throws<Error>([&] { return n.solver.tree({}, {}).value(); }));
    n.solver.custom_filter([&](Scope &scope) {
        if (is_broken && scope.state(first) == State::is_true) throw std::range_error("mine");
    }, {}, first).value();
    n.solver.seal().value();
    CHECK(throws<std::range_error>([&] { return n.solver.count(); }));
    is_broken = false;
    CHECK(solutions(n.solver) == 16);

    n.solver.set_solution_callback([]() -> bool { throw 7; }).value();
    CHECK(throws<int>([&] { return n.solver.minimize(n.cost); }));
    n.solver.set_solution_callback({}).value();
    CHECK(n.solver.resume() == Status::optimal && n.solver.value(n.cost) == 7);
}
#endif

} // namespace

int main() {
    a_buffer_and_arrays_need_no_heap();
    every_block_comes_back();
    any_range_goes_in_and_none_is_cut();
    an_error_keeps_its_text();
    facts_have_parts();
    searches();
    long_answers_and_limits();
    learnt_clauses_hold();
    a_host_takes_rows_over();
    a_host_drives();
    callbacks_follow_a_moved_solver();
    a_refused_callback_is_not_kept();
    a_callback_stops_a_search();
#ifdef __cpp_exceptions
    exceptions_come_out();
#endif
}
