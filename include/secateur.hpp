// secateur for C++17: a header-only layer over secateur.h.
//
// Each function has the name of a C function without its prefix, and secateur.h says what it means.
//
//     secateur::Solver solver = secateur::Solver::create();
//     secateur::Graph roads = solver.graph(secateur::Direction::undirected, 3, {0, 0, 1}, {1, 2, 2});
//     solver.spanning_tree(roads).value();
//     secateur::Integer cost = solver.weight(roads, {4, 9, 3});
//     solver.seal().value();
//     if (solver.minimize(cost) == secateur::Status::optimal) use(solver.chosen_arcs(roads).value());
//
// What can fail returns a Result. Using one that holds an error throws secateur::Error. With exceptions turned
// off it calls abort(), so there ask has_value() first. Having no solution is an answer, and not an error.
//
// This layer allocates only for a vector that it returns, for callbacks and workspaces, and to convert a List.

#ifndef SECATEUR_HPP
#define SECATEUR_HPP

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <forward_list>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "secateur.h"

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define SECATEUR_THROWS_
#endif

namespace secateur {

// ---- Constants

enum class Status : int32_t {
    ok = SECATEUR_OK,
    feasible = SECATEUR_FEASIBLE,
    optimal = SECATEUR_OPTIMAL,
    infeasible = SECATEUR_INFEASIBLE,
    stopped = SECATEUR_STOPPED,
};

enum class ErrorKind : int32_t {
    null = SECATEUR_ERROR_NULL,
    bad_handle = SECATEUR_ERROR_BAD_HANDLE,
    bad_argument = SECATEUR_ERROR_BAD_ARGUMENT,
    wrong_phase = SECATEUR_ERROR_WRONG_PHASE,
    too_large = SECATEUR_ERROR_TOO_LARGE,
    out_of_memory = SECATEUR_ERROR_OUT_OF_MEMORY,
    short_array = SECATEUR_ERROR_SHORT_ARRAY,
};

enum class Direction : int32_t { undirected = SECATEUR_UNDIRECTED, directed = SECATEUR_DIRECTED };

enum class FactKind : int32_t {
    literal = SECATEUR_FACT_LITERAL,
    at_least = SECATEUR_FACT_AT_LEAST,
    at_most = SECATEUR_FACT_AT_MOST,
};

enum class Degree : int32_t {
    out = SECATEUR_DEGREE_OUT,
    in = SECATEUR_DEGREE_IN,
    total = SECATEUR_DEGREE_TOTAL,
    children = SECATEUR_DEGREE_CHILDREN,
};

enum class Visit : int32_t { all = SECATEUR_VISIT_ALL, chosen = SECATEUR_VISIT_CHOSEN };

enum class Growth : int32_t { exact = SECATEUR_GROWTH_EXACT, at_least = SECATEUR_GROWTH_AT_LEAST };

enum class Characteristic : int32_t {
    arcs = SECATEUR_CHARACTERISTIC_ARCS,
    nodes = SECATEUR_CHARACTERISTIC_NODES,
    components = SECATEUR_CHARACTERISTIC_COMPONENTS,
    strong_components = SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS,
    sinks = SECATEUR_CHARACTERISTIC_SINKS,
    sources = SECATEUR_CHARACTERISTIC_SOURCES,
};

enum class Relation : int32_t {
    equal = SECATEUR_RELATION_EQUAL,
    not_equal = SECATEUR_RELATION_NOT_EQUAL,
    at_most = SECATEUR_RELATION_AT_MOST,
    at_least = SECATEUR_RELATION_AT_LEAST,
    less = SECATEUR_RELATION_LESS,
    greater = SECATEUR_RELATION_GREATER,
};

enum class Generator : int32_t {
    clique = SECATEUR_GENERATOR_CLIQUE,
    pairs = SECATEUR_GENERATOR_PAIRS,
    path = SECATEUR_GENERATOR_PATH,
    path_with_loops = SECATEUR_GENERATOR_PATH_WITH_LOOPS,
    product = SECATEUR_GENERATOR_PRODUCT,
};

enum class Consistency : int32_t {
    bounds = SECATEUR_CONSISTENCY_BOUNDS,
    domain = SECATEUR_CONSISTENCY_DOMAIN
};

enum class Culprit : int32_t {
    none = SECATEUR_CULPRIT_NONE,
    teacher = SECATEUR_CULPRIT_TEACHER,
    school_class = SECATEUR_CULPRIT_CLASS,
    pair = SECATEUR_CULPRIT_PAIR,
    rooms = SECATEUR_CULPRIT_ROOMS,
    hours = SECATEUR_CULPRIT_HOURS,
};

enum class Effort : int32_t {
    full = SECATEUR_EFFORT_FULL,
    cheap = SECATEUR_EFFORT_CHEAP,
    adaptive = SECATEUR_EFFORT_ADAPTIVE,
};

enum class State : int32_t {
    is_false = SECATEUR_STATE_FALSE,
    open = SECATEUR_STATE_OPEN,
    is_true = SECATEUR_STATE_TRUE,
};

/// For a degree, a capacity, the rooms or the hours.
inline constexpr uint32_t no_limit = UINT32_MAX;

// ---- Errors

/// It has its own copy of the text, and so outlives its solver.
class Error : public std::exception {
public:
    Error(ErrorKind kind, const char *text) noexcept : kind_(kind) {
        for (size_t i = 0; i + 1 < sizeof text_ && text[i]; i++) text_[i] = text[i];
    }
    ErrorKind kind() const noexcept { return kind_; }
    const char *what() const noexcept override { return text_; }

private:
    ErrorKind kind_;
    char text_[200] = {};
};

namespace detail {
[[noreturn]] inline void raise([[maybe_unused]] const Error &error) {
#ifdef SECATEUR_THROWS_
    throw error;
#else
    std::abort();
#endif
}
} // namespace detail

/// A value or an error. It converts to its value, as value() does.
template <class T> class [[nodiscard]] Result {
public:
    Result(T value) : held_(std::in_place_index<0>, std::move(value)) {}
    Result(const Error &error) : held_(std::in_place_index<1>, error) {}

    bool has_value() const noexcept { return held_.index() == 0; }
    /// Only without a value.
    const Error &error() const & { return std::get<1>(held_); }
    Error error() && { return std::get<1>(held_); }
    /// With an error, this throws it, or aborts if exceptions are turned off.
    const T &value() const & { return check(), *std::get_if<0>(&held_); }
    T &value() & { return check(), *std::get_if<0>(&held_); }
    T value() && { return std::move(value()); }
    operator T() const & { return value(); }
    operator T() && { return std::move(value()); }
    /// `if (result)` compiles only for a Result<bool>, where it means the value.
    template <class U = T, std::enable_if_t<!std::is_same_v<U, bool>, int> = 0>
    explicit operator bool() const & = delete;
    template <class U = T, std::enable_if_t<!std::is_same_v<U, bool>, int> = 0>
    explicit operator bool() && = delete;

private:
    void check() const {
        if (!has_value()) detail::raise(error());
    }
    std::variant<T, Error> held_;
};

template <> class [[nodiscard]] Result<void> {
public:
    Result() = default;
    Result(const Error &error) : error_(error) {}

    bool has_value() const noexcept { return !error_; }
    const Error &error() const & { return error_.value(); }
    Error error() && { return error_.value(); }
    void value() const {
        if (error_) detail::raise(*error_);
    }

private:
    std::optional<Error> error_;
};

// ---- Handles. Each is laid out as its C type, and serves a solver and its copies. Every call refuses a
// default one.

struct Literal {
    secateur_literal id = 0;
    friend constexpr Literal operator~(Literal literal) {
        return {static_cast<secateur_literal>(0u - static_cast<uint32_t>(literal.id))};
    }
    friend constexpr bool operator==(Literal a, Literal b) { return a.id == b.id; }
    friend constexpr bool operator!=(Literal a, Literal b) { return a.id != b.id; }
};

class Fact;

struct Integer {
    secateur_integer_id id = UINT32_MAX;
    Fact at_least(int64_t value) const;
    Fact at_most(int64_t value) const;
    /// Whether they are the same variable.
    friend constexpr bool operator==(Integer a, Integer b) { return a.id == b.id; }
    friend constexpr bool operator!=(Integer a, Integer b) { return a.id != b.id; }
};

struct Graph {
    secateur_graph_id id = UINT32_MAX;
    friend constexpr bool operator==(Graph a, Graph b) { return a.id == b.id; }
    friend constexpr bool operator!=(Graph a, Graph b) { return a.id != b.id; }
};

/// A literal, which converts to one, or a bound from Integer::at_least() or Integer::at_most().
class Fact {
public:
    Fact() = default;
    Fact(Literal literal) : raw_(secateur_fact_literal(literal.id)) {}
    Fact(const Result<Literal> &literal) : Fact(literal.value()) {}
    explicit Fact(secateur_fact raw) : raw_(raw) {}

    FactKind kind() const { return static_cast<FactKind>(raw_.kind); }
    /// For a bound, this is a default handle.
    Literal literal() const { return kind() == FactKind::literal ? Literal{raw_.subject} : Literal{}; }
    /// For a literal, this is a default handle.
    Integer integer() const {
        return kind() == FactKind::literal ? Integer{} : Integer{static_cast<uint32_t>(raw_.subject)};
    }
    int64_t value() const { return raw_.value; }
    Result<Fact> negated() const;
    secateur_fact raw() const { return raw_; }

private:
    secateur_fact raw_ = {SECATEUR_FACT_LITERAL, 0, 0};
};

inline bool operator==(Fact a, Fact b) {
    return a.kind() == b.kind() && a.raw().subject == b.raw().subject && a.value() == b.value();
}
inline bool operator!=(Fact a, Fact b) { return !(a == b); }
inline Fact Integer::at_least(int64_t value) const { return Fact(secateur_fact_at_least(id, value)); }
inline Fact Integer::at_most(int64_t value) const { return Fact(secateur_fact_at_most(id, value)); }

// ---- Answers with several parts

struct Bounds {
    int64_t min, max;
};

struct ArcEnds {
    uint32_t tail, head;
};

struct PathEnds {
    Integer start, end;
};

struct Colouring {
    /// One for each edge, and each below `count`.
    std::vector<uint32_t> colours;
    uint32_t count;
};

struct Shortage {
    Culprit culprit;
    /// Each is UINT32_MAX where it does not apply.
    uint32_t teacher, school_class, lessons, places;
};

/// An hour in which a teacher or a class is unavailable.
struct Away {
    uint32_t who, hour;
};

struct Core {
    Status status;
    /// The smallest core found, which is minimal with Status::infeasible.
    std::optional<std::vector<Fact>> facts;
};

struct Split {
    Status status;
    /// The assumptions that select each part, on top of those that the split was made under.
    std::vector<std::vector<Fact>> parts;
};

// ---- Ranges

namespace detail {

template <class Range>
using Item = typename std::iterator_traits<decltype(std::begin(std::declval<Range &>()))>::value_type;

template <class Range, class T, class = void> inline constexpr bool is_array_of = false;
template <class Range, class T>
inline constexpr bool is_array_of<Range, T, std::void_t<decltype(std::data(std::declval<Range &>()))>> =
    std::is_same_v<Item<Range>, T>;

template <class T> inline constexpr bool is_result = false;
template <class T> inline constexpr bool is_result<Result<T>> = true;

/// Numbers come from whole numbers only. A Result stands for its value.
template <class From, class T>
inline constexpr bool converts =
    std::is_integral_v<T> ? std::is_integral_v<From> : std::is_convertible_v<From, T>;
template <class From, class T> inline constexpr bool converts<Result<From>, T> = converts<From, T>;

} // namespace detail

/// What a function takes for an array: a braced list, one item, or any range whose items convert.
///
/// A contiguous range of T is read in place. A number that T cannot hold is ErrorKind::bad_argument. A List
/// is only for passing, so do not keep one.
template <class T> class List {
public:
    List() = default;
    List(const std::initializer_list<T> &items) { borrow(items); }
    template <class From, std::enable_if_t<detail::converts<From, T>, int> = 0>
    List(const From &item) : data_(&one_), size_(1) {
        one_ = convert(item);
    }
    template <class Range, std::enable_if_t<detail::converts<detail::Item<Range>, T>, long> = 0>
    List(Range &&range) {
        if constexpr (detail::is_array_of<Range, T>) {
            borrow(range);
        } else {
            for (auto &&item : range) owned_.push_back(convert<detail::Item<Range>>(item));
            borrow(owned_);
        }
    }
    template <class From> List(const Result<std::vector<From>> &items) : List(items.value()) {}
    List(const List &) = delete;
    List &operator=(const List &) = delete;

    const T *begin() const { return data_; }
    const T *end() const { return data_ + size_; }
    size_t size() const { return size_; }
    /// Whether every number fitted in T.
    bool fits() const { return fits_; }

private:
    template <class Range> void borrow(Range &range) {
        data_ = std::data(range), size_ = std::size(range);
    }
    template <class From> T convert(const From &item) {
        if constexpr (detail::is_result<From>) {
            return convert(item.value());
        } else {
            const T converted = static_cast<T>(item);
            if constexpr (std::is_integral_v<T>)
                fits_ = fits_ && static_cast<From>(converted) == item && (converted > T{}) == (item > From{});
            return converted;
        }
    }
    const T *data_ = nullptr;
    size_t size_ = 0;
    bool fits_ = true;
    T one_{};
    std::vector<T> owned_;
};

/// A contiguous range of yours that a function writes to, such as a std::array. It is never resized.
template <class T> class Span {
public:
    Span() = default;
    Span(T *data, size_t size) : data_(data), size_(size) {}
    template <class Range,
              std::enable_if_t<std::is_same_v<decltype(std::data(std::declval<Range &>())), T *>, int> = 0>
    Span(Range &&range) : Span(std::data(range), std::size(range)) {}

    T *data() const { return data_; }
    size_t size() const { return size_; }

private:
    T *data_ = nullptr;
    size_t size_ = 0;
};

// ---- Calling C

namespace detail {

/// The C type that has the layout of T.
template <class T, class = void> struct Raw { using type = T; };
template <class T> struct Raw<T, std::enable_if_t<std::is_enum_v<T>>> { using type = int32_t; };
template <class T> struct Raw<T, std::void_t<decltype(T::id)>> { using type = decltype(T::id); };
template <> struct Raw<Fact> { using type = secateur_fact; };

template <class T> auto *raw(T *items) {
    using C = typename Raw<std::remove_const_t<T>>::type;
    static_assert(sizeof(C) == sizeof(T) && std::is_trivially_copyable_v<T> && std::is_standard_layout_v<T>);
    return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const C, C> *>(items);
}

/// An array that passes without its length, since it shares that with another.
template <class T> struct Beside {
    T *data;
    bool fits, is_as_long;
};
template <class T> Beside<const T> beside(const List<T> &list, size_t size) {
    return {list.begin(), list.fits(), list.size() == size};
}
template <class T> Beside<T> beside(Span<T> span, size_t size) {
    return {span.data(), true, span.size() == size};
}

// The C arguments that one of ours stands for.
template <class T> auto lower(const T &value) {
    if constexpr (std::is_enum_v<T>) return std::tuple(static_cast<int32_t>(value));
    else if constexpr (std::is_same_v<T, Fact>) return std::tuple(value.raw());
    else if constexpr (std::is_class_v<T>) return std::tuple(value.id);
    else return std::tuple(value);
}
template <class T> auto lower(const List<T> &list) { return std::tuple(raw(list.begin()), list.size()); }
template <class T> auto lower(const Span<T> &span) { return std::tuple(raw(span.data()), span.size()); }
template <class T> auto lower(const Beside<T> &array) { return std::tuple(raw(array.data)); }
inline auto lower(const List<Away> &list) {
    static_assert(sizeof(Away) == 2 * sizeof(uint32_t));
    return std::tuple(reinterpret_cast<const uint32_t *>(list.begin()), list.size());
}

// What is wrong with an argument, if C could not tell.
inline constexpr const char *out_of_range = "a number in a list is out of range";
template <class T> const char *fault(const T &) { return nullptr; }
template <class T> const char *fault(const List<T> &list) { return list.fits() ? nullptr : out_of_range; }
template <class T> const char *fault(const Beside<T> &array) {
    return !array.fits ? out_of_range : array.is_as_long ? nullptr : "a list has the wrong length";
}

/// Calls a C function. An error takes its text from `solver`, if there is one.
template <class F, class... A>
Result<Status> call(secateur_solver *solver, F function, const A &...arguments) {
    for (const char *text : {fault(arguments)...})
        if (text) return Error(ErrorKind::bad_argument, text);
    const secateur_status status = std::apply(function, std::tuple_cat(lower(arguments)...));
    if (status >= 0) return static_cast<Status>(status);
    return Error(static_cast<ErrorKind>(status),
                 solver ? secateur_last_error(solver) : secateur_status_text(status));
}

/// Goes on with the value of `result`, or passes on its error.
template <class R, class T, class F> Result<R> then(const Result<T> &result, F next) {
    if (!result.has_value()) return result.error();
    return next(result.value());
}

/// The same for a function whose last argument is its output.
template <class T, class F, class... A> Result<T> get(F function, const A &...arguments) {
    T out{};
    return then<T>(call(nullptr, function, arguments..., raw(&out)), [&](Status) { return out; });
}

/// Calls `write(span, &count)` until the span is long enough.
template <class T, class F> Result<std::vector<T>> gather(F write) {
    std::vector<T> items(64);
    for (;;) {
        size_t count = 0;
        const Result<Status> result = write(Span<T>(items), &count);
        if (!result.has_value() && result.error().kind() != ErrorKind::short_array) return result.error();
        items.resize(count);
        if (result.has_value()) return items;
    }
}

} // namespace detail

inline Result<Fact> Fact::negated() const { return detail::get<Fact>(secateur_fact_negated, *this); }

// ---- Callbacks

/// What a callback sees of the variables. It is valid until that returns. A misuse counts even if it is
/// ignored.
class Scope {
public:
    Result<State> state(Literal literal) const {
        return detail::get<State>(secateur_scope_state, raw_, literal);
    }
    Result<Bounds> bounds(Integer integer) const {
        Bounds out{};
        const auto result = detail::call(nullptr, secateur_scope_bounds, raw_, integer, &out.min, &out.max);
        return detail::then<Bounds>(result, [&](Status) { return out; });
    }
    /// Returns whether to go on.
    bool deduce(Fact fact, uint32_t tag = 0) {
        return secateur_scope_deduce(raw_, fact.raw(), tag) == SECATEUR_OK;
    }
    void fail(uint32_t tag = 0) { secateur_scope_fail(raw_, tag); }
    void cite(Fact fact) { secateur_scope_cite(raw_, fact.raw()); }

    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;

private:
    friend class Solver;
    explicit Scope(secateur_scope *raw) : raw_(raw) {}
    secateur_scope *raw_;
};

/// Cites the reason for a fact, or with none for a failure, and returns true. False asks for the default
/// reason.
using Explain = std::function<bool(Scope &, std::optional<Fact> fact, uint32_t tag)>;
/// Returns an open fact to try first, or nothing.
using Branch = std::function<std::optional<Fact>(Scope &)>;
/// Returns true to stop.
using Stop = std::function<bool()>;

// ---- The solver

/// Owns a solver and its callbacks. It can be moved, and after that every call on the source is
/// ErrorKind::null.
///
/// An exception from a callback comes out of the call that ran it.
class Solver {
    using Facts = const List<Fact> &;
    using Integers = const List<Integer> &;
    using Literals = const List<Literal> &;
    using Numbers = const List<uint32_t> &;
    using Weights = const List<int64_t> &;

public:
    /// secateur_new()
    static Result<Solver> create(size_t cap = 0) { return adopt(secateur_new, cap); }
    /// secateur_init(). The buffer must outlive the solver.
    static Result<Solver> create_in(void *buffer, size_t size) { return adopt(secateur_init, buffer, size); }
    /// secateur_new_with_allocator()
    static Result<Solver> create_with_allocator(secateur_get_callback get, secateur_release_callback release,
                                                void *context, size_t cap = 0) {
        return adopt(secateur_new_with_allocator, get, release, context, cap);
    }

    /// For the C functions. The solver stays owned.
    secateur_solver *raw() const noexcept { return raw_.get(); }
    Result<void> copy_into(Solver &target) const { return post(secateur_copy, target.raw()); }
    Result<void> seal() { return post(secateur_seal); }
    Result<void> set_option(const char *key, uint64_t value) { return post(secateur_set_option, key, value); }
    Result<uint64_t> statistic(const char *key) const { return get<uint64_t>(secateur_statistic, key); }

    // Variables

    Result<Literal> boolean() { return get<Literal>(secateur_boolean); }
    Result<Integer> integer(int64_t min, int64_t max) { return get<Integer>(secateur_integer, min, max); }
    Result<Integer> integer_with_values(Weights values) {
        return get<Integer>(secateur_integer_with_values, values);
    }
    Result<Literal> equals(Integer integer, int64_t value) const {
        return get<Literal>(secateur_equals, integer, value);
    }
    Result<Graph> graph(Direction direction, uint32_t nodes, Numbers tails, Numbers heads) {
        return get<Graph>(secateur_graph, direction, nodes, detail::beside(tails, heads.size()), heads);
    }
    Result<Graph> generate(Generator generator, uint32_t nodes, uint32_t first = 0) {
        return get<Graph>(secateur_generate, generator, nodes, first);
    }
    Result<Literal> node(Graph graph, uint32_t node) const {
        return get<Literal>(secateur_node, graph, node);
    }
    Result<Literal> arc(Graph graph, uint32_t arc) const { return get<Literal>(secateur_arc, graph, arc); }
    Result<uint32_t> node_count(Graph graph) const { return get<uint32_t>(secateur_node_count, graph); }
    Result<uint32_t> arc_count(Graph graph) const { return get<uint32_t>(secateur_arc_count, graph); }
    Result<ArcEnds> arc_ends(Graph graph, uint32_t arc) const {
        ArcEnds out{};
        return with(run(secateur_arc_ends, graph, arc, &out.tail, &out.head), out);
    }
    Result<Integer> successor(Graph graph, uint32_t node) {
        return get<Integer>(secateur_successor, graph, node);
    }
    Result<Integer> successor_or_self(Graph graph, uint32_t node) {
        return get<Integer>(secateur_successor_or_self, graph, node);
    }

    // Clauses, sums and degrees

    Result<void> clause(Facts facts) { return post(secateur_clause, facts); }
    Result<void> linear(Literals literals, Weights literal_weights, Integers integers,
                        Weights integer_weights, int64_t min, int64_t max) {
        return post(secateur_linear, detail::beside(literals, literal_weights.size()), literal_weights,
                    detail::beside(integers, integer_weights.size()), integer_weights, min, max);
    }
    Result<Integer> weight(Graph graph, Weights weights) {
        return get<Integer>(secateur_weight, graph, weights);
    }
    Result<void> degree_limits(Graph graph, Degree degree, Numbers min, Numbers max) {
        return post(secateur_degree_limits, graph, degree, min, max);
    }
    Result<void> degrees(Graph graph, Degree degree, Integers integers) {
        return post(secateur_degrees, graph, degree, integers);
    }
    /// std::nullopt ends the section.
    Result<void> only_if(std::optional<Literal> literal) {
        if (literal == Literal{})
            return Error(ErrorKind::bad_handle, "only_if: a default handle is no literal");
        return post(secateur_only_if, literal.value_or(Literal{}));
    }

    // Shapes

    Result<void> spanning_tree(Graph graph) { return post(secateur_spanning_tree, graph); }
    Result<void> tree(Graph graph, Integer trees) { return post(secateur_tree, graph, trees); }
    Result<PathEnds> path(Graph graph, Visit visit, Numbers starts, Numbers ends) {
        PathEnds out;
        return with(run(secateur_path, graph, visit, starts, ends, &out.start.id, &out.end.id), out);
    }
    Result<void> circuit(Graph graph, Visit visit) { return post(secateur_circuit, graph, visit); }
    Result<void> routes(Graph graph, Visit visit, uint32_t depot, Integer routes) {
        return post(secateur_routes, graph, visit, depot, routes);
    }
    /// Returns the graph of each path.
    Result<std::vector<Graph>> paths(Graph network, Numbers starts, Numbers ends, Numbers capacities) {
        const auto made =
            get<Graph>(secateur_paths, network, detail::beside(starts, ends.size()), ends, capacities);
        return detail::then<std::vector<Graph>>(made, [&](Graph first) {
            std::vector<Graph> graphs(ends.size());
            for (Graph &graph : graphs) graph.id = first.id++;
            return graphs;
        });
    }

    // Orders

    Result<Graph> orientation(Graph graph) { return get<Graph>(secateur_orientation, graph); }
    Result<void> precedences(Graph graph, Numbers before, Numbers after) {
        return post(secateur_precedences, graph, detail::beside(before, after.size()), after);
    }
    Result<void> ancestor(Graph graph, uint32_t ancestor, uint32_t descendant) {
        return post(secateur_ancestor, graph, ancestor, descendant);
    }
    Result<void> incomparable(Graph graph, uint32_t a, uint32_t b) {
        return post(secateur_incomparable, graph, a, b);
    }
    Result<void> accumulate(Graph graph, Growth growth, Weights amounts, Integers quantities) {
        return post(secateur_accumulate, graph, growth, amounts, quantities);
    }
    Result<void> subtree_loads(Graph graph, Weights demands, Integers loads) {
        return post(secateur_subtree_loads, graph, demands, loads);
    }

    // Subgraphs and descriptions

    Result<void> connected(Graph graph) { return post(secateur_connected, graph); }
    Result<void> strongly_connected(Graph graph) { return post(secateur_strongly_connected, graph); }
    Result<void> reachable(Graph graph, uint32_t root) { return post(secateur_reachable, graph, root); }
    Result<void> acyclic(Graph graph) { return post(secateur_acyclic, graph); }
    Result<void> steiner_tree(Graph graph) { return post(secateur_steiner_tree, graph); }
    Result<void> characteristic(Graph graph, Characteristic characteristic, Relation relation,
                                Integer integer) {
        return post(secateur_characteristic, graph, characteristic, relation, integer);
    }
    Result<void> compare_ends(Graph graph, Integers integers, Relation relation) {
        return post(secateur_compare_ends, graph, integers, relation);
    }
    Result<void> condition(Graph graph, uint32_t arc, Facts facts) {
        return post(secateur_condition, graph, arc, facts);
    }

    // Named constraints

    Result<void> nvalue(Integers integers, Integer count) { return post(secateur_nvalue, integers, count); }
    Result<void> not_all_equal(Integers integers) { return post(secateur_not_all_equal, integers); }
    Result<void> soft_alldifferent_var(Integers integers, Integer cost) {
        return post(secateur_soft_alldifferent_var, integers, cost);
    }
    Result<void> soft_alldifferent_ctr(Integers integers, Integer cost) {
        return post(secateur_soft_alldifferent_ctr, integers, cost);
    }
    Result<void> change(Integers integers, Relation relation, Integer count) {
        return post(secateur_change, integers, relation, count);
    }
    Result<void> common(Integers integers, Integers others, Integer count, Integer other_count) {
        return post(secateur_common, integers, others, count, other_count);
    }
    Result<void> disjoint(Integers integers, Integers others) {
        return post(secateur_disjoint, integers, others);
    }
    Result<void> inverse(Integers successors, Integers predecessors) {
        return post(secateur_inverse, detail::beside(successors, predecessors.size()), predecessors);
    }
    Result<void> element(Integer index, Integers table, Integer value) {
        return post(secateur_element, index, table, value);
    }
    Result<void> group(Literals members, Integer runs, Integer count) {
        return post(secateur_group, members, runs, count);
    }
    Result<void> cutset(Literals kept, Numbers tails, Numbers heads, Integer count) {
        return post(secateur_cutset, kept, detail::beside(tails, heads.size()), heads, count);
    }
    Result<void> cycle(Integers successors, Integer count) { return post(secateur_cycle, successors, count); }
    Result<void> alldifferent(Integers integers, Consistency consistency) {
        return post(secateur_alldifferent, integers, consistency);
    }
    Result<void> cardinality(Integers integers, Weights values, Integers counts) {
        return post(secateur_cardinality, integers, detail::beside(values, counts.size()), counts);
    }

    // Timetables

    /// Writes the hour of each lesson to `hours`.
    Result<Status> timetable(Numbers teachers, Numbers classes, Span<uint32_t> hours,
                             uint32_t rooms = no_limit, uint32_t most_hours = no_limit,
                             const List<Away> &teachers_away = {}, const List<Away> &classes_away = {}) {
        return run(secateur_timetable, detail::beside(teachers, classes.size()), classes, rooms, most_hours,
                   teachers_away, classes_away, detail::beside(hours, classes.size()));
    }
    Result<Shortage> shortage() const {
        Shortage out{};
        const auto result = run(secateur_shortage, detail::raw(&out.culprit), &out.teacher, &out.school_class,
                                &out.lessons, &out.places);
        return with(result, out);
    }

    // Searching

    Result<Status> solve(Facts assumptions = {}) { return run(secateur_solve, assumptions); }
    Result<Status> next_solution() { return run(secateur_next_solution); }
    /// The number is statistic("solutions").
    Result<Status> count(Facts assumptions = {}) { return run(secateur_count, assumptions); }
    Result<Status> minimize(Integer objective, Facts assumptions = {}) {
        return run(secateur_minimize, objective, assumptions);
    }
    Result<Status> maximize(Integer objective, Facts assumptions = {}) {
        return run(secateur_maximize, objective, assumptions);
    }
    Result<Status> resume() { return run(secateur_resume); }
    Result<void> set_hint(Facts facts) { return post(secateur_set_hint, facts); }
    Result<void> cut_off(int64_t limit) { return post(secateur_cut_off, limit); }
    /// std::nullopt is no limit. One that is not positive is a millisecond.
    Result<void> set_time_limit(std::optional<std::chrono::milliseconds> limit) {
        return post(secateur_set_time_limit, static_cast<uint64_t>(!limit               ? 0
                                                                   : limit->count() < 1 ? 1
                                                                                        : limit->count()));
    }

    Result<bool> has_solution() const { return truth(get<int32_t>(secateur_has_solution)); }
    Result<bool> is_true(Literal literal) const { return truth(get<int32_t>(secateur_is_true, literal)); }
    Result<int64_t> value(Integer integer) const { return get<int64_t>(secateur_value, integer); }
    Result<int64_t> lower_bound() const { return get<int64_t>(secateur_lower_bound); }
    Result<int64_t> upper_bound() const { return get<int64_t>(secateur_upper_bound); }
    Result<std::vector<uint32_t>> chosen_arcs(Graph graph) const {
        return all<uint32_t>(secateur_chosen_arcs, graph);
    }
    /// This and the other functions that write to a Span return the number of items written.
    Result<size_t> chosen_arcs(Graph graph, Span<uint32_t> arcs) const {
        return get<size_t>(secateur_chosen_arcs, graph, arcs);
    }

    Result<std::vector<Fact>> core() { return all<Fact>(secateur_core); }
    Result<size_t> core(Span<Fact> facts) { return get<size_t>(secateur_core, facts); }
    Result<Core> minimal_core(Facts assumptions) {
        std::vector<Fact> facts(assumptions.begin(), assumptions.end());
        size_t length = 0;
        return detail::then<Core>(run(secateur_minimal_core, Span<Fact>(facts), &length), [&](Status status) {
            if (length == SIZE_MAX) return Core{status, std::nullopt};
            facts.resize(length);
            return Core{status, std::move(facts)};
        });
    }
    Result<std::vector<std::vector<Fact>>> learnt_clauses() {
        using Clauses = std::vector<std::vector<Fact>>;
        return detail::then<Clauses>(all<Fact>(secateur_learnt_clauses), [](const std::vector<Fact> &facts) {
            Clauses clauses;
            for (auto first = facts.begin(), fact = first; fact != facts.end(); ++fact)
                if (fact->raw().kind == 0) clauses.emplace_back(std::exchange(first, fact + 1), fact);
            return clauses;
        });
    }
    /// secateur_split() into `most` parts at most, each with its secateur_part_facts().
    Result<Split> split(size_t most, std::optional<Integer> objective = std::nullopt,
                        Facts assumptions = {}) {
        std::vector<secateur_part> parts(most);
        size_t count = 0;
        const auto result = run(secateur_split, objective ? &objective->id : nullptr, assumptions,
                                Span<secateur_part>(parts), &count);
        return detail::then<Split>(result, [&](Status status) {
            Split out{status, {}};
            for (size_t index = 0; index < count; index++)
                out.parts.push_back(detail::gather<Fact>([&](Span<Fact> facts, size_t *length) {
                                        return detail::call(nullptr, secateur_part_facts, parts.data(), count,
                                                            index, facts, length);
                                    }).value());
            return out;
        });
    }

    // Driving it yourself

    Result<State> state(Literal literal) const { return get<State>(secateur_state, literal); }
    Result<Bounds> bounds(Integer integer) const {
        Bounds out{};
        return with(run(secateur_bounds, integer, &out.min, &out.max), out);
    }
    Result<uint32_t> level() const { return get<uint32_t>(secateur_level); }
    Result<void> push() { return post(secateur_push); }
    Result<void> pop_to(uint32_t level) { return post(secateur_pop_to, level); }
    Result<void> assign(Facts facts) { return post(secateur_assign, facts); }
    Result<Status> propagate(Effort effort = Effort::full) { return run(secateur_propagate, effort); }
    /// All that have not been read.
    Result<std::vector<Fact>> deductions() {
        constexpr size_t chunk = 64;
        std::vector<Fact> facts;
        for (;;) {
            const size_t before = facts.size();
            facts.resize(before + chunk);
            const Result<size_t> count = deductions(Span<Fact>(&facts[before], chunk));
            if (!count.has_value()) return count.error();
            facts.resize(before + count.value());
            if (count.value() < chunk) return facts;
        }
    }
    Result<size_t> deductions(Span<Fact> facts) { return get<size_t>(secateur_deductions, facts); }
    Result<std::vector<Fact>> explain(Fact fact) { return all<Fact>(secateur_explain, fact); }
    Result<size_t> explain(Fact fact, Span<Fact> reason) {
        return get<size_t>(secateur_explain, fact, reason);
    }
    Result<std::vector<Fact>> explain_conflict() { return all<Fact>(secateur_explain_conflict); }
    Result<size_t> explain_conflict(Span<Fact> reason) {
        return get<size_t>(secateur_explain_conflict, reason);
    }
    Result<Status> narrow(Effort effort, Literals literals, Span<State> states, Integers integers = {},
                          Span<int64_t> min = {}, Span<int64_t> max = {}) {
        return run(secateur_narrow, effort, detail::beside(literals, states.size()), states,
                   detail::beside(integers, max.size()), detail::beside(min, max.size()), max);
    }
    Result<Status> check(Facts facts) { return run(secateur_check, facts); }

    // Callbacks. The solver keeps each function, and an empty one removes a Stop.

    Result<void> set_stop_callback(Stop stop) {
        const secateur_stop_callback poll = [](void *all) { return Callbacks::ask(all, &Callbacks::stop); };
        return replace(secateur_set_stop_callback, poll, callbacks().stop, stop);
    }
    /// It may read the solution through this solver.
    Result<void> set_solution_callback(Stop on_solution) {
        const secateur_solution_callback show = [](void *all, secateur_solver *) {
            return Callbacks::ask(all, &Callbacks::on_solution);
        };
        return replace(secateur_set_solution_callback, show, callbacks().on_solution, on_solution);
    }
    /// `propagate(scope)` narrows with Scope::deduce(), or calls Scope::fail().
    template <class Propagate>
    Result<void> custom_filter(Propagate propagate, Explain explain, Literals literals,
                               Integers integers = {}, const List<Graph> &graphs = {}) {
        static_assert(std::is_void_v<std::invoke_result_t<Propagate &, Scope &>>,
                      "a filter returns nothing: to fail, it calls Scope::fail()");
        Rule &rule =
            callbacks().rules.emplace_front(Rule{&callbacks(), std::move(propagate), std::move(explain), {}});
        return post(secateur_custom_filter, rule.propagate ? &Rule::on_propagate : nullptr,
                    rule.explain ? &Rule::on_explain : nullptr, &rule, literals, integers, graphs);
    }
    Result<void> branching_rule(Branch branch) {
        Rule &rule = callbacks().rules.emplace_front(Rule{&callbacks(), {}, {}, std::move(branch)});
        return post(secateur_branching_rule, rule.branch ? &Rule::on_branch : nullptr, &rule);
    }

private:
    struct Callbacks;

    /// A custom filter or a branching rule.
    struct Rule {
        Callbacks *all;
        std::function<void(Scope &)> propagate;
        Explain explain;
        Branch branch;

        template <class F> static secateur_status enter(void *context, secateur_scope *raw, F body) {
            Rule &rule = *static_cast<Rule *>(context);
            Scope scope(raw);
            return rule.all->guard([&] { return body(rule, scope); }) ? SECATEUR_OK
                                                                      : SECATEUR_ERROR_BAD_ARGUMENT;
        }
        static secateur_status on_propagate(void *context, secateur_scope *raw) {
            return enter(context, raw, [](Rule &rule, Scope &scope) { return rule.propagate(scope), true; });
        }
        static secateur_status on_explain(void *context, secateur_scope *raw, const secateur_fact *fact,
                                          uint32_t tag) {
            return enter(context, raw, [&](Rule &rule, Scope &scope) {
                return rule.explain(scope, fact ? std::optional(Fact(*fact)) : std::nullopt, tag);
            });
        }
        static secateur_status on_branch(void *context, secateur_scope *raw, secateur_fact *decision) {
            return enter(context, raw, [&](Rule &rule, Scope &scope) {
                if (const std::optional<Fact> fact = rule.branch(scope)) *decision = fact->raw();
                return true;
            });
        }
    };

    /// They stay in place when the solver moves.
    struct Callbacks {
        Stop stop, on_solution;
        std::forward_list<Rule> rules;
        /// An exception may not pass through C, so it waits here.
        std::exception_ptr thrown;

        /// What `body` returns, or false once anything has thrown.
        template <class F> bool guard(F body) noexcept {
#ifdef SECATEUR_THROWS_
            try {
                return !thrown && body();
            } catch (...) {
                thrown = std::current_exception();
                return false;
            }
#else
            return body();
#endif
        }
        static int32_t ask(void *context, Stop Callbacks::*which) {
            Callbacks &all = *static_cast<Callbacks *>(context);
            return !all.guard([&] { return !(all.*which)(); });
        }
    };

    struct Free {
        void operator()(secateur_solver *solver) const noexcept { secateur_free(solver); }
    };

    explicit Solver(secateur_solver *raw) : raw_(raw) {}
    template <class F, class... A> static Result<Solver> adopt(F function, const A &...arguments) {
        const auto made = detail::get<secateur_solver *>(function, arguments...);
        return detail::then<Solver>(made, [](secateur_solver *raw) { return Solver(raw); });
    }

    template <class F, class... A> Result<Status> run(F function, const A &...arguments) const {
        Result<Status> result = detail::call(raw(), function, raw(), arguments...);
#ifdef SECATEUR_THROWS_
        if (callbacks_ && callbacks_->thrown)
            std::rethrow_exception(std::exchange(callbacks_->thrown, nullptr));
#endif
        return result;
    }
    template <class F, class... A> Result<void> post(F function, const A &...arguments) const {
        return detail::then<void>(run(function, arguments...), [](Status) { return Result<void>(); });
    }
    template <class T, class F, class... A> Result<T> get(F function, const A &...arguments) const {
        T out{};
        return with(run(function, arguments..., detail::raw(&out)), out);
    }
    template <class T, class F, class... A>
    Result<std::vector<T>> all(F function, const A &...arguments) const {
        return detail::gather<T>(
            [&](Span<T> out, size_t *count) { return run(function, arguments..., out, count); });
    }
    /// `out` is read after the call has written it.
    template <class T> static Result<T> with(const Result<Status> &result, const T &out) {
        return detail::then<T>(result, [&](Status) { return out; });
    }
    static Result<bool> truth(const Result<int32_t> &flag) {
        return detail::then<bool>(flag, [](int32_t value) { return value != 0; });
    }

    Callbacks &callbacks() {
        if (!callbacks_) callbacks_ = std::make_unique<Callbacks>();
        return *callbacks_;
    }
    /// C refuses the call from within a callback, and then the function that is running must stay.
    template <class F, class C> Result<void> replace(F function, C callback, Stop &kept, Stop &stop) {
        Result<void> result = post(function, stop ? callback : nullptr, &callbacks());
        if (result.has_value()) kept = std::move(stop);
        return result;
    }

    std::unique_ptr<Callbacks> callbacks_;
    std::unique_ptr<secateur_solver, Free> raw_;
};

// ---- Without a solver

inline const char *version() noexcept { return secateur_version(); }
inline const char *status_text(Status status) noexcept {
    return secateur_status_text(static_cast<int32_t>(status));
}

inline Result<size_t> buffer_size(const List<secateur_key_value> &counts) {
    size_t size = SIZE_MAX;
    const Result<Status> result = detail::call(nullptr, secateur_buffer_size, counts, &size);
    if (result.has_value()) return size;
    if (size == SIZE_MAX) return result.error();
    char text[128];
    std::snprintf(text, sizeof text, "secateur_buffer_size: \"%.48s\" is an unknown key or a bad option",
                  counts.begin()[size].key);
    return Error(result.error().kind(), text);
}

namespace detail {
/// Calls a function that takes a workspace, in one of the size that `counts` need.
template <class F, class... A>
Result<Status> work(const List<secateur_key_value> &counts, F function, const A &...arguments) {
    return then<Status>(buffer_size(counts), [&](size_t size) -> Result<Status> {
        const std::unique_ptr<char[]> workspace(new char[size]);
        workspace[0] = '\0';
        const Result<Status> result = call(nullptr, function, workspace.get(), size, arguments...);
        // An error of this layer's own leaves no text there.
        return result.has_value() || !workspace[0] ? result : Error(result.error().kind(), workspace.get());
    });
}

template <class F>
Result<Colouring> colour(F function, uint32_t nodes, const List<uint32_t> &tails,
                         const List<uint32_t> &heads) {
    Colouring out{std::vector<uint32_t>(heads.size()), 0};
    const auto result = work({{"colouring.nodes", nodes}, {"colouring.edges", heads.size()}}, function, nodes,
                             beside(tails, heads.size()), heads, out.colours.data(), &out.count);
    return then<Colouring>(result, [&](Status) { return std::move(out); });
}
} // namespace detail

inline Result<Colouring> colour_bipartite(uint32_t nodes, const List<uint32_t> &tails,
                                          const List<uint32_t> &heads) {
    return detail::colour(secateur_colour_bipartite, nodes, tails, heads);
}

inline Result<Colouring> colour_simple(uint32_t nodes, const List<uint32_t> &tails,
                                       const List<uint32_t> &heads) {
    return detail::colour(secateur_colour_simple, nodes, tails, heads);
}

inline Result<Colouring> balance_colours(uint32_t nodes, const List<uint32_t> &tails,
                                         const List<uint32_t> &heads, Colouring colouring) {
    const size_t edges = heads.size();
    const auto result = detail::work(
        {{"colouring.nodes", nodes}, {"colouring.edges", edges}, {"colouring.colours", colouring.count}},
        secateur_balance_colours, nodes, detail::beside(tails, edges), heads,
        detail::beside(Span<uint32_t>(colouring.colours), edges), colouring.count);
    return detail::then<Colouring>(result, [&](Status) { return std::move(colouring); });
}

/// Narrows in place. With Status::infeasible, it sets `*overfull` unless that is null.
inline Result<Status> alldifferent_bounds(Span<int64_t> min, Span<int64_t> max, Bounds *overfull = nullptr) {
    return detail::work({{"alldifferent_bounds.intervals", max.size()}}, secateur_alldifferent_bounds,
                        detail::beside(min, max.size()), max, overfull ? &overfull->min : nullptr,
                        overfull ? &overfull->max : nullptr);
}

/// There are no bounds if the states contradict each other.
inline Result<std::optional<Bounds>> characteristic_bounds(Characteristic characteristic, Direction direction,
                                                           const List<State> &node_states,
                                                           const List<uint32_t> &tails,
                                                           const List<uint32_t> &heads,
                                                           const List<State> &arc_states) {
    const char *const keys[] = {"narc", "nvertex", "ncc", "nscc", "nsink", "nsource"};
    const size_t nodes = node_states.size(), arcs = arc_states.size(),
                 key = static_cast<size_t>(characteristic);
    Bounds out{};
    // The size query refuses a number of nodes that the cast would cut.
    const auto result = detail::work(
        {{"nodes", nodes}, {"arcs", arcs}, {keys[key < std::size(keys) ? key : 0], 1}},
        secateur_characteristic_bounds, characteristic, direction, detail::beside(node_states, nodes),
        static_cast<uint32_t>(nodes), detail::beside(tails, arcs), detail::beside(heads, arcs), arc_states,
        &out.min, &out.max);
    return detail::then<std::optional<Bounds>>(
        result, [&](Status status) { return status == Status::ok ? std::optional(out) : std::nullopt; });
}

} // namespace secateur

#undef SECATEUR_THROWS_

#endif // SECATEUR_HPP
