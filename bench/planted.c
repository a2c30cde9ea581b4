/*
 * Seeded instances with a planted solution, solved through the C library with its default options.
 *
 *     cc -std=c99 -O2 -Iinclude bench/planted.c target/lib/libsecateur.a -o planted
 *     ./planted deliveries width=60 vehicles=5
 *     ./planted paths directed=1 least=0
 *
 * Each seed prints one line, whose seconds include building and sealing. Solutions are checked against the
 * instance, by code that shares nothing with the solver. Without arguments, it lists the parameters.
 */
#define _POSIX_C_SOURCE 199309L

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "secateur.h"

enum { ALL_SOLVED, SOME_UNSOLVED, BROKEN }; /* the exit codes */

#define NONE UINT32_MAX

/* Parameters */

static uint32_t first_seed = 1, seeds = 10, limit = 10;
static uint32_t customers = 25, vehicles = 4, width = 60, slack = 0, service = 10, tidy = 1;
static uint32_t nodes = 200, paths = 20, directed = 0, grid = 1, degree = 4, least = 1, via = 0, apart = 1;

static const struct parameter {
    const char *family, *name;
    uint32_t *value, min, max;
    const char *meaning;
} parameters[] = {
    {NULL, "seed", &first_seed, 0, 1000000000, "the first seed"},
    {NULL, "seeds", &seeds, 1, 1000000, "how many instances"},
    {NULL, "limit", &limit, 0, 1000000, "seconds for each search, or 0 for no limit"},
    {"deliveries", "customers", &customers, 1, 1000, "at random in a square of side 100, round the depot"},
    {"deliveries", "vehicles", &vehicles, 1, 1000, "the planted routes, and the most allowed"},
    {"deliveries", "width", &width, 0, 1000000, "of each time window"},
    {"deliveries", "slack", &slack, 0, 1000000, "capacity beyond the largest planted load; demands are 1 to 30"},
    {"deliveries", "service", &service, 0, 1000000, "the time spent at each customer"},
    {"deliveries", "tidy", &tidy, 0, 1, "1 plants short routes, which leave no time to spare; 0 random ones"},
    {"paths", "nodes", &nodes, 6, 10000, "of the network"},
    {"paths", "paths", &paths, 1, 1000, "each between two random nodes"},
    {"paths", "directed", &directed, 0, 1, "1 for arcs, 0 for edges"},
    {"paths", "grid", &grid, 0, 1, "1 for a grid, 0 for a ring with random chords"},
    {"paths", "degree", &degree, 3, 100, "the ring's mean number of arcs at a node, in and out together"},
    {"paths", "least", &least, 0, 1000, "the capacity of an arc whose planted load is less"},
    {"paths", "via", &via, 0, 10, "random nodes that each planted path goes out of its way to visit"},
    {"paths", "apart", &apart, 0, 1, "1 plants paths that shun each other, which keeps capacities low"},
};
enum { PARAMETERS = sizeof parameters / sizeof parameters[0] };

static int usage(void) {
    fprintf(stderr, "usage: planted deliveries|paths [NAME=VALUE]...\n\n");
    for (const struct parameter *p = parameters; p < parameters + PARAMETERS; p++)
        fprintf(stderr, "  %-10s  %9s=%-3u  %s (%u to %u)\n", p->family ? p->family : "both", p->name,
                (unsigned)*p->value, p->meaning, (unsigned)p->min, (unsigned)p->max);
    fprintf(stderr, "\nExits with 0 if all are solved, 1 if some reach the limit, and 2 on any error.\n");
    return BROKEN;
}

/* Takes one NAME=VALUE, and returns whether it is valid. */
static int set_parameter(const char *family, const char *argument) {
    for (const struct parameter *p = parameters; p < parameters + PARAMETERS; p++) {
        size_t length = strlen(p->name);
        if (p->family && strcmp(p->family, family) != 0) continue;
        if (strncmp(argument, p->name, length) != 0 || argument[length] != '=') continue;
        const char *digits = argument + length + 1;
        char *end;
        long long value = strtoll(digits, &end, 10);
        if (end == digits || *end || value < p->min || value > p->max) return 0;
        *p->value = (uint32_t)value;
        return 1;
    }
    return 0;
}

/* One run: its random numbers, memory, solver and clock */

static uint32_t seed;
static uint64_t random_state;
static void *blocks[32];
static size_t block_count;
static secateur_solver *solver;
static double started, seconds;

static void require(int holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "seed %u: %s\n", (unsigned)seed, otherwise);
    exit(BROKEN);
}

static secateur_status check(secateur_status status) {
    require(status >= 0, secateur_last_error(solver));
    return status;
}

/* A number below `bound`, by SplitMix64, so that a seed means the same instance everywhere. */
static uint32_t below(uint32_t bound) {
    uint64_t z = random_state += 0x9E3779B97F4A7C15u;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9u;
    z = (z ^ z >> 27) * 0x94D049BB133111EBu;
    return (uint32_t)((z ^ z >> 31) % bound);
}

/* Zeroed memory that lasts until the end of the run. */
static void *take(size_t count, size_t size) {
    void *block = calloc(count, size);
    require(block && block_count < sizeof blocks / sizeof blocks[0], "out of memory");
    return blocks[block_count++] = block;
}
#define NEW(type, count) ((type *)take(count, sizeof(type)))

static void swap(uint32_t *a, uint32_t *b) {
    uint32_t kept = *a;
    *a = *b;
    *b = kept;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void start_model(void) {
    started = now();
    require(secateur_new(0, &solver) == SECATEUR_OK, "out of memory");
}

/* Returns whether there is a solution within the limit. */
static int solve(void) {
    check(secateur_set_time_limit(solver, 1000 * (uint64_t)limit));
    check(secateur_seal(solver));
    secateur_status status = check(secateur_solve(solver, NULL, 0));
    seconds = now() - started;
    require(status != SECATEUR_INFEASIBLE, "infeasible, though a solution is planted");
    return status == SECATEUR_FEASIBLE;
}

static unsigned long long statistic(const char *key) {
    uint64_t value;
    check(secateur_statistic(solver, key, &value));
    return value;
}

/* The graph of either family. */
static uint32_t arcs, *tails, *heads;

static void make_room_for_arcs(size_t most) {
    arcs = 0;
    tails = NEW(uint32_t, most);
    heads = NEW(uint32_t, most);
}

static void add_arc(uint32_t tail, uint32_t head) {
    tails[arcs] = tail;
    heads[arcs++] = head;
}

/* Deliveries */

enum { DEPOT, SIDE = 100, MOST_DEMAND = 30 };

typedef struct {
    int64_t x, y, demand, opens, closes; /* the depot is at (0, 0) */
} site;

static site *sites;
static int64_t vehicle_capacity;

/* Euclidean, and rounded up, which keeps the triangle inequality. */
static int64_t distance(uint32_t a, uint32_t b) {
    int64_t x = sites[a].x - sites[b].x, y = sites[a].y - sites[b].y, root = 0;
    while (root * root < x * x + y * y) root++;
    return root;
}

/* From arriving at one site to arriving at the next. */
static int64_t duration(uint32_t from, uint32_t to) {
    return (from == DEPOT ? 0 : service) + distance(from, to);
}

/* Rises with the angle round the depot. */
static int64_t bearing(uint32_t customer) {
    const int64_t quarter = 1000000, x = sites[customer].x, y = sites[customer].y;
    int64_t across = x == 0 ? 0 : quarter * x / (llabs(x) + llabs(y));
    return y < 0 ? across - quarter : quarter - across;
}

static int by_bearing(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (bearing(a) != bearing(b)) return bearing(a) < bearing(b) ? -1 : 1;
    return (a > b) - (a < b);
}

/* Reverses parts of a route until none makes it shorter. */
static void shorten(uint32_t *stops, uint32_t count) {
    for (int improved = 1; improved;) {
        improved = 0;
        for (uint32_t i = 0; i < count; i++)
            for (uint32_t j = i + 1; j < count; j++) {
                uint32_t before = i == 0 ? DEPOT : stops[i - 1], after = j + 1 == count ? DEPOT : stops[j + 1];
                int64_t present = distance(before, stops[i]) + distance(stops[j], after);
                if (distance(before, stops[j]) + distance(stops[i], after) >= present) continue;
                for (uint32_t a = i, b = j; a < b; a++, b--) swap(&stops[a], &stops[b]);
                improved = 1;
            }
    }
}

/* Sets the windows and the capacity so that the route meets them. */
static void plant_route(uint32_t *stops, uint32_t count) {
    int64_t time = 0, load = 0;
    if (tidy) shorten(stops, count);
    for (uint32_t i = 0; i < count; i++) {
        site *stop = &sites[stops[i]];
        time += duration(i == 0 ? DEPOT : stops[i - 1], stops[i]);
        load += stop->demand;
        stop->opens = time - below(width + 1);
        stop->closes = stop->opens + width;
    }
    if (load + slack > vehicle_capacity) vehicle_capacity = load + slack;
}

/* Cuts the customers into routes of nearly equal loads, so that every vehicle is nearly full. */
static void plant_deliveries(void) {
    uint32_t *order = NEW(uint32_t, customers), next = 0;
    int64_t total = 0, served = 0;
    sites = NEW(site, customers + 1);
    for (uint32_t customer = 1; customer <= customers; customer++) {
        sites[customer].x = (int64_t)below(SIDE + 1) - SIDE / 2;
        sites[customer].y = (int64_t)below(SIDE + 1) - SIDE / 2;
        total += sites[customer].demand = 1 + below(MOST_DEMAND);
        order[customer - 1] = customer;
    }
    if (tidy) qsort(order, customers, sizeof *order, by_bearing);
    vehicle_capacity = 0;
    for (uint32_t route = 1; route <= vehicles; route++) {
        uint32_t first = next;
        while (next < customers && (2 * served + sites[order[next]].demand) * vehicles <= 2 * total * route)
            served += sites[order[next++]].demand;
        plant_route(order + first, next - first);
    }
    printf("%3d%% full  ", (int)(100 * total / (vehicles * vehicle_capacity)));
}

static void check_deliveries(const uint32_t *chosen, size_t count) {
    uint32_t *next = NEW(uint32_t, customers + 1), routes = 0, visits = 0;
    char *visited = NEW(char, customers + 1);
    for (uint32_t node = 0; node <= customers; node++) next[node] = NONE;
    for (size_t i = 0; i < count; i++) next[tails[chosen[i]]] = heads[chosen[i]];
    for (size_t i = 0; i < count; i++) {
        if (tails[chosen[i]] != DEPOT) continue;
        int64_t time = 0, load = 0;
        routes++;
        for (uint32_t from = DEPOT, to = heads[chosen[i]]; to != DEPOT; from = to, to = next[to], visits++) {
            require(to != NONE, "a route does not return");
            require(!visited[to]++, "a customer is visited twice");
            time += duration(from, to);
            if (time < sites[to].opens) time = sites[to].opens;
            require(time <= sites[to].closes, "a delivery is late");
            require((load += sites[to].demand) <= vehicle_capacity, "a vehicle is overloaded");
        }
    }
    require(visits == customers, "a customer is left out");
    require(routes <= vehicles, "there are too many routes");
    require(count == customers + routes, "a chosen arc is on no route");
}

static int run_deliveries(void) {
    const uint32_t count = customers + 1;
    plant_deliveries();
    make_room_for_arcs(count * customers);
    int64_t *durations = NEW(int64_t, count * customers), *demands = NEW(int64_t, count * customers);
    for (uint32_t from = 0; from < count; from++)
        for (uint32_t to = 0; to < count; to++) {
            if (from == to) continue;
            durations[arcs] = duration(from, to);
            demands[arcs] = sites[to].demand;
            add_arc(from, to);
        }

    secateur_graph_id graph;
    secateur_integer_id routes, *times = NEW(secateur_integer_id, count), *loads = NEW(secateur_integer_id, count);
    start_model();
    check(secateur_graph(solver, SECATEUR_DIRECTED, count, tails, heads, arcs, &graph));
    check(secateur_integer(solver, 1, vehicles, &routes));
    check(secateur_routes(solver, graph, SECATEUR_VISIT_ALL, DEPOT, routes));
    for (uint32_t node = 0; node < count; node++) {
        check(secateur_integer(solver, sites[node].opens, sites[node].closes, &times[node]));
        check(secateur_integer(solver, 0, node == DEPOT ? 0 : vehicle_capacity, &loads[node]));
    }
    check(secateur_accumulate(solver, graph, SECATEUR_GROWTH_AT_LEAST, durations, arcs, times, count));
    check(secateur_accumulate(solver, graph, SECATEUR_GROWTH_EXACT, demands, arcs, loads, count));
    if (!solve()) return 0;

    uint32_t *chosen = NEW(uint32_t, arcs);
    size_t length;
    check(secateur_chosen_arcs(solver, graph, chosen, arcs, &length));
    check_deliveries(chosen, length);
    return 1;
}

/* Paths in one network */

enum { ATTEMPTS = 1000, DEAREST_ARC = 100, PRICE_OF_SHARING = 2000 };

static uint32_t *starts, *ends, *capacities;

/* The search for one planted path. */
static int64_t *prices, *cheapest;
static uint32_t *arc_into, *detour, detour_length;
static char *on_detour;

static void add_street(uint32_t a, uint32_t b) {
    add_arc(a, b);
    if (directed) add_arc(b, a);
}

/* Either network is strongly connected. The grid's last row may be short. */
static void make_network(void) {
    uint32_t columns = 1;
    while (columns * columns < nodes) columns++;
    make_room_for_arcs(nodes * (grid ? 4 : degree));
    for (uint32_t node = 0; node < nodes; node++) {
        if (!grid) add_arc(node, (node + 1) % nodes);
        if (grid && (node + 1) % columns != 0 && node + 1 < nodes) add_street(node, node + 1);
        if (grid && node + columns < nodes) add_street(node, node + columns);
    }
    while (!grid && arcs < nodes * degree / 2) {
        uint32_t tail = below(nodes);
        add_arc(tail, (tail + 2 + below(nodes - 3)) % nodes);
    }
}

static uint32_t other_end(uint32_t arc, uint32_t node) {
    return tails[arc] == node ? heads[arc] : tails[arc];
}

static int relax(uint32_t arc, uint32_t from, uint32_t to) {
    if (on_detour[to] || cheapest[from] == INT64_MAX || cheapest[from] + prices[arc] >= cheapest[to]) return 0;
    cheapest[to] = cheapest[from] + prices[arc];
    arc_into[to] = arc;
    return 1;
}

/* Adds the cheapest way that avoids the detour so far, if there is one. */
static int extend_detour(uint32_t from, uint32_t to) {
    on_detour[from] = 1;
    for (uint32_t node = 0; node < nodes; node++) cheapest[node] = node == from ? 0 : INT64_MAX;
    for (int changed = 1; changed;) {
        changed = 0;
        for (uint32_t arc = 0; arc < arcs; arc++) {
            changed |= relax(arc, tails[arc], heads[arc]);
            if (!directed) changed |= relax(arc, heads[arc], tails[arc]);
        }
    }
    if (cheapest[to] == INT64_MAX) return 0;
    for (uint32_t node = to; node != from; node = other_end(arc_into[node], node)) {
        on_detour[node] = 1;
        detour[detour_length++] = arc_into[node];
    }
    return 1;
}

static void clear_detour(void) {
    memset(on_detour, 0, nodes);
    detour_length = 0;
}

/* Tries for a path that is cheapest at random prices, and has more arcs than the shortest. */
static int find_detour(uint32_t start, uint32_t end) {
    clear_detour();
    for (uint32_t arc = 0; arc < arcs; arc++) prices[arc] = 1;
    extend_detour(start, end);
    const uint32_t shortest = detour_length;

    clear_detour();
    for (uint32_t arc = 0; arc < arcs; arc++)
        prices[arc] = 1 + below(DEAREST_ARC) + (int64_t)apart * PRICE_OF_SHARING * capacities[arc];
    for (uint32_t leg = 0, from = start, to; leg <= via; leg++, from = to) {
        to = leg == via ? end : below(nodes);
        if (!extend_detour(from, to)) return 0;
    }
    return detour_length > shortest;
}

static void plant_paths(void) {
    uint64_t load = 0, room = 0;
    make_network();
    starts = NEW(uint32_t, paths);
    ends = NEW(uint32_t, paths);
    capacities = NEW(uint32_t, arcs);
    prices = NEW(int64_t, arcs);
    cheapest = NEW(int64_t, nodes);
    arc_into = NEW(uint32_t, nodes);
    detour = NEW(uint32_t, nodes);
    on_detour = NEW(char, nodes);
    for (uint32_t path = 0; path < paths; path++) {
        uint32_t attempts = 0;
        do {
            require(attempts++ < ATTEMPTS, "the network has no such detour");
            starts[path] = below(nodes);
            ends[path] = (starts[path] + 1 + below(nodes - 1)) % nodes;
        } while (!find_detour(starts[path], ends[path]));
        for (uint32_t i = 0; i < detour_length; i++) capacities[detour[i]]++;
        load += detour_length;
    }
    for (uint32_t arc = 0; arc < arcs; arc++) {
        if (capacities[arc] < least) capacities[arc] = least;
        room += capacities[arc];
    }
    printf("%3d%% full  ", (int)(100 * load / room));
}

/* Walks the arcs from the path's start, and uses each up. */
static void check_path(uint32_t path, uint32_t *chosen, size_t count, uint32_t *loads) {
    uint32_t node = starts[path];
    clear_detour();
    on_detour[node] = 1;
    for (; count > 0; count--) {
        size_t i = 0;
        while (i < count && tails[chosen[i]] != node && (directed || heads[chosen[i]] != node)) i++;
        require(i < count, "a path is in pieces");
        require(++loads[chosen[i]] <= capacities[chosen[i]], "an arc is overloaded");
        node = other_end(chosen[i], node);
        require(!on_detour[node]++, "a path repeats a node");
        chosen[i] = chosen[count - 1];
    }
    require(node == ends[path], "a path ends in the wrong place");
}

static int run_paths(void) {
    secateur_graph_id network, first;
    plant_paths();
    start_model();
    check(secateur_graph(solver, directed ? SECATEUR_DIRECTED : SECATEUR_UNDIRECTED, nodes, tails, heads, arcs, &network));
    check(secateur_paths(solver, network, starts, ends, paths, capacities, arcs, &first));
    if (!solve()) return 0;

    uint32_t *chosen = NEW(uint32_t, arcs), *loads = NEW(uint32_t, arcs);
    size_t count, used = 0;
    for (uint32_t path = 0; path < paths; path++) {
        check(secateur_chosen_arcs(solver, first + path, chosen, arcs, &count));
        check_path(path, chosen, count, loads);
    }
    check(secateur_chosen_arcs(solver, network, chosen, arcs, &count));
    for (size_t i = 0; i < count; i++) require(loads[chosen[i]] > 0, "the network has an arc that no path uses");
    for (uint32_t arc = 0; arc < arcs; arc++) used += loads[arc] > 0;
    require(used == count, "the network lacks an arc that a path uses");
    return 1;
}

int main(int argc, char **argv) {
    if (argc < 2 || (strcmp(argv[1], "deliveries") != 0 && strcmp(argv[1], "paths") != 0)) return usage();
    for (int i = 2; i < argc; i++)
        if (!set_parameter(argv[1], argv[i])) {
            fprintf(stderr, "unknown, or out of range: %s\n", argv[i]);
            return usage();
        }

    uint32_t solved = 0;
    double slowest = 0;
    for (seed = first_seed; seed < first_seed + seeds; seed++) {
        random_state = seed;
        printf("seed %-4u", (unsigned)seed);
        int found = strcmp(argv[1], "paths") == 0 ? run_paths() : run_deliveries();
        printf("%-8s %8.3f s %10llu decisions %10llu failures\n", found ? "solved" : "UNSOLVED", seconds,
               statistic("decisions"), statistic("failures"));
        fflush(stdout);
        solved += (uint32_t)found;
        if (found && seconds > slowest) slowest = seconds;
        secateur_free(solver);
        while (block_count > 0) free(blocks[--block_count]);
    }
    printf("%u of %u solved, the slowest of them in %.3f s\n", (unsigned)solved, (unsigned)seeds, slowest);
    return solved == seeds ? ALL_SOLVED : SOME_UNSOLVED;
}
