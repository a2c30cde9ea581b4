// Random values for all of CaDiCaL's options.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cadical.hpp>
#include <string>

#include "instances.hpp"

class CadicalOptions {
public:
    // CaDiCaL lists its options only in its usage, on the standard output.
    CadicalOptions() {
        std::FILE *usage = std::tmpfile();
        if (!usage) throw std::runtime_error("cannot make a temporary file");
        const int output = dup(STDOUT_FILENO);
        std::fflush(stdout), dup2(fileno(usage), STDOUT_FILENO);
        CaDiCaL::Solver::usage();
        std::fflush(stdout), dup2(output, STDOUT_FILENO), close(output);

        std::rewind(usage);
        for (char line[256], name[64], range[64]; std::fgets(line, sizeof line, usage);) {
            if (std::sscanf(line, " --%63[^=]=%63s", name, range) != 2) continue;
            const size_t dots = std::string(range).find("..");
            Option option{name, 0, 1};
            if (dots != std::string::npos) option.min = std::atoi(range), option.max = std::atof(range + dots + 2);
            if (!only_reports(option.name)) options.push_back(option);
        }
        std::fclose(usage);
        if (options.empty()) throw std::runtime_error("CaDiCaL's usage lists no option");
    }

    size_t size() const { return options.size(); }

    // Sets none, a few or most of the options. Small values bring on at once what is rare by default.
    void vary(CaDiCaL::Solver &sat, Dice &dice) const {
        const uint32_t eighths[] = {0, 1, 3, 6}, share = eighths[dice.below(4)];
        for (const Option &option : options) {
            if (dice.below(8) >= share) continue;
            const int64_t span = std::min<int64_t>(option.max - option.min + 1, dice.below(4) ? 5 : 1000);
            sat.set(option.name.c_str(), static_cast<int>(option.min + dice.below(span)));
        }
        // These decide what an adapter is told, and when.
        sat.set("ilb", dice.below(3));
        sat.set("chronoalways", dice.below(3) == 0);
        // CaDiCaL would blame the caller for not freezing the variables that it adds itself.
        if (sat.get("factor")) sat.set("checkfrozen", 0);
        sat.set("quiet", 1), sat.set("profile", 0);
    }

private:
    struct Option {
        std::string name;
        int64_t min, max;
    };
    std::vector<Option> options;

    static bool only_reports(const std::string &name) { return name == "stats" || name == "verbose"; }
};
