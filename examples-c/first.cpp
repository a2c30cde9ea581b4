// The cheapest way to wire four sites to a hub, if nothing may feed more than two others.
#include <iostream>
#include <string>
#include <vector>

#include "secateur.hpp"

int main() try {
    using namespace secateur;
    enum { hub, mill, farm, dock, mine };
    const std::vector<std::string> name = {"hub", "mill", "farm", "dock", "mine"};

    // The cables that could be laid. Each leads from a site to its feeder. The root has a loop instead.
    const std::vector<int> site   = {hub, mill, farm, dock, mine, farm, dock, mine, mine};
    const std::vector<int> feeder = {hub, hub,  hub,  hub,  hub,  mill, farm, mill, dock};
    const std::vector<int> price  = {0,   3,    4,    5,    6,    6,    9,    8,    7};

    Solver solver = Solver::create();
    const Graph network = solver.graph(Direction::directed, 5, site, feeder);
    solver.tree(network, solver.integer(1, 1)).value();
    solver.degree_limits(network, Degree::children, 0, 2).value();
    const Integer cost = solver.weight(network, price);
    solver.seal().value();

    if (solver.minimize(cost) != Status::optimal) return 1;
    for (const uint32_t cable : solver.chosen_arcs(network).value())
        if (site[cable] != hub) std::cout << name[feeder[cable]] << " feeds " << name[site[cable]] << '\n';
    std::cout << "total " << solver.value(cost) << '\n';
} catch (const secateur::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
