// What the C++ harnesses share. Each is compiled with exceptions and without.
#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "secateur.hpp"

using namespace secateur;

#define CHECK(...) check_that((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

inline void check_that(bool holds, const char *text, const char *file, int line) {
    if (holds) return;
    std::fprintf(stderr, "%s:%d: %s\n", file, line, text);
    std::exit(1);
}

template <class T> bool fails(const Result<T> &result, ErrorKind kind, const char *words = "") {
    return !result.has_value() && result.error().kind() == kind && std::strstr(result.error().what(), words);
}

template <class T> bool same(const std::vector<T> &actual, const std::decay_t<std::vector<T>> &expected) {
    return std::is_permutation(actual.begin(), actual.end(), expected.begin(), expected.end());
}

// The edges are 01, 02, 03, 12, 13 and 23 for four nodes.
inline Graph complete(Solver &solver, uint32_t nodes) {
    std::vector<uint32_t> tails, heads;
    for (uint32_t tail = 0; tail < nodes; tail++)
        for (uint32_t head = tail + 1; head < nodes; head++) tails.push_back(tail), heads.push_back(head);
    return solver.graph(Direction::undirected, nodes, tails, heads);
}

inline uint64_t solutions(Solver &solver, const List<Fact> &assumptions = {}) {
    CHECK(solver.count(assumptions) != Status::stopped);
    return solver.statistic("solutions");
}
