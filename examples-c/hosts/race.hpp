// Times a host with secateur against a hand-written method, and checks both against the built-in search.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <ctime>
#include <map>
#include <optional>
#include <string>

#include "instances.hpp"

// An optimum, or whether there is a solution. It is empty at the time limit.
using Answer = std::optional<int64_t>;

// Counts the processor's time, so that other programs do not change a result.
struct Limit {
    double seconds;
    std::clock_t start = std::clock();

    double used() const { return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC; }
    bool is_over() const { return used() >= seconds; }
};

class Race {
public:
    // With the argument `quick`, a program only checks, on small instances. A number is the seed of the first.
    Race(const char *host, int argc, char **argv) : host(host) {
        for (int i = 1; i < argc; i++)
            std::strcmp(argv[i], "quick") ? void(first_seed = std::stoul(argv[i])) : void(is_quick = true);
    }

    bool is_quick = false;
    uint32_t first_seed = 1;
    static constexpr uint32_t instances = 10;

    // The size of instance i, which grows evenly by half to `most`, or in a quick run to `quick`.
    uint32_t size(uint32_t i, uint32_t quick, uint32_t most) const {
        const uint32_t last = is_quick ? quick : most;
        return last - last / 3 * (instances - 1 - i) / (instances - 1);
    }

    // The built-in search on a sealed model: whether it has a solution, or the least `objective`.
    Answer built_in(Model &model, std::optional<secateur_integer_id> objective = {}) const {
        model(secateur_set_option, "budget.work", is_quick ? 0 : objective ? 500'000'000 : 100'000'000);
        const auto status =
            objective ? model(secateur_minimize, *objective, nullptr, 0) : model(secateur_solve, nullptr, 0);
        if (status == SECATEUR_STOPPED) return {};
        if (status == SECATEUR_INFEASIBLE) return objective ? INT64_MAX : 0;
        return objective ? model.get<int64_t>(secateur_value, *objective) : 1;
    }

    // `solve(with_secateur, limit)` builds the host's model and solves it. A run counts for the limit at most.
    template <class Solve>
    void run(const std::string &constraint, uint32_t seed, uint32_t nodes, Answer known, Solve solve) {
        Tally &tally = tallies[constraint];
        tally.runs++, tally.checked += known.has_value();
        double seconds[2];
        for (const bool with_secateur : {true, false}) {
            const Limit limit{is_quick ? 600.0 : 5.0};
            const Answer answer = solve(with_secateur, limit);
            seconds[with_secateur] = std::clamp(limit.used(), 1e-3, limit.seconds);
            if (is_quick) expect_equal(answer && known, true, "whether there is an answer", seed);
            if (answer && known) expect_equal(*answer, *known, constraint.c_str(), seed);
            if (answer) known = answer;
            tally.solved[with_secateur] += answer.has_value();
        }
        tally.log_ratio += std::log(seconds[false] / seconds[true]);
        tally.least = std::min(tally.least, seconds[false] / seconds[true]);
        if (is_quick) return;
        std::printf("%s, %s, seed %u, %u nodes: %.3f s with and %.3f s without, answer %s\n", host, constraint.c_str(),
                    seed, nodes, seconds[true], seconds[false], known ? std::to_string(*known).c_str() : "unknown");
        std::fflush(stdout);
    }

    // The gain is the geometric mean of the ratios of the times.
    int report() const {
        double log_ratio = 0, runs = 0;
        for (const auto &[constraint, tally] : tallies) {
            std::printf("%s, %s: %d of %d checked by the built-in search, %d solved with and %d without", host,
                        constraint.c_str(), tally.checked, tally.runs, tally.solved[true], tally.solved[false]);
            const double gain = std::exp(tally.log_ratio / tally.runs);
            is_quick ? std::puts("") : std::printf(", a gain of %.2f, at least %.2f\n", gain, tally.least);
            log_ratio += tally.log_ratio, runs += tally.runs;
        }
        if (!is_quick) std::printf("%s: a gain of %.2f\n", host, std::exp(log_ratio / runs));
        return 0;
    }

private:
    struct Tally {
        int runs = 0, checked = 0, solved[2] = {0, 0};
        double log_ratio = 0, least = HUGE_VAL;
    };
    const char *host;
    std::map<std::string, Tally> tallies;
};
