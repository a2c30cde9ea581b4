/* What a host pays for one decision at full effort, on 400 nodes and on 40,000:
 *
 *     make dive ARGS='[seed=1] [milliseconds=1000] [side=200] [MODEL...]'
 *
 * The graph is a square grid with one diagonal in each square. A dive decides open arcs at random, one for each 20 nodes,
 * of which it chooses a quarter, and then pops them all. A decision is a push, an assignment, propagation and reading the
 * deductions. Each figure is the mean over some CPU time. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "secateur.h"

typedef enum {
    CONNECTED,
    STEINER_TREE,
    SPANNING_TREE,
    CIRCUIT,
    /* The weights are from 1 to 1,000. The limit is twice the least weight, or that plus 100. */
    LOOSE_WEIGHT,
    TIGHT_WEIGHT,
    /* These are directed. */
    TREE,
    REACHABLE,
    ACYCLIC,
    PATH,
    /* An integer for each node, within 5 of its own number. A decision splits one at random. */
    ALLDIFFERENT,
    MODELS
} kind;

static const char *const NAMES[MODELS] = {"connected", "steiner_tree", "spanning_tree", "circuit", "loose_weight", "tight_weight",
                                          "tree",      "reachable",    "acyclic",       "path",    "alldifferent"};

enum { SMALL_SIDE = 20, NODES_A_DECISION = 20, REACH = 5 };

typedef struct {
    secateur_solver *solver;
    secateur_graph_id graph;
    /* Without these, the arcs are decided. */
    secateur_integer_id *integers;
    uint32_t nodes, arcs;
    uint64_t random;
} host;

typedef struct {
    double microseconds, deductions;
} figures;

static secateur_status must(host *it, secateur_status status) {
    if (status < 0) {
        fprintf(stderr, "dive: %s\n", secateur_last_error(it->solver));
        exit(1);
    }
    return status;
}

static void *take(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items) fputs("dive: out of memory\n", stderr), exit(1);
    return items;
}

static uint32_t below(host *it, uint32_t limit) {
    it->random = it->random * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((it->random >> 32) * limit >> 32);
}

static void post_grid(host *it, kind model, uint32_t side) {
    const int directed = model >= TREE;
    uint32_t *tails = take(it->nodes, 6 * sizeof *tails), *heads = take(it->nodes, 6 * sizeof *heads);
    for (uint32_t node = 0; node < it->nodes; node++) {
        const int right = (node + 1) % side != 0, down = node + side < it->nodes;
        const uint32_t others[] = {right ? node + 1 : 0, down ? node + side : 0, right && down ? node + side + 1 : 0};
        for (int i = 0; i < 3; i++) {
            if (others[i]) tails[it->arcs] = node, heads[it->arcs++] = others[i];
            if (others[i] && directed) tails[it->arcs] = others[i], heads[it->arcs++] = node;
        }
    }
    /* The root's loop. */
    if (model == TREE) it->arcs++;
    const int32_t direction = directed ? SECATEUR_DIRECTED : SECATEUR_UNDIRECTED;
    must(it, secateur_graph(it->solver, direction, it->nodes, tails, heads, it->arcs, &it->graph));
    free(tails), free(heads);
}

static secateur_status post_integers(host *it) {
    it->integers = take(it->nodes, sizeof *it->integers);
    for (int64_t own = 0, last = it->nodes - 1; own <= last; own++) {
        const int64_t min = own < REACH ? 0 : own - REACH, max = own + REACH > last ? last : own + REACH;
        must(it, secateur_integer(it->solver, min, max, &it->integers[own]));
    }
    return secateur_alldifferent(it->solver, it->integers, it->nodes, SECATEUR_CONSISTENCY_BOUNDS);
}

static secateur_status post_shape(host *it, kind model) {
    const uint32_t first = 0, last = it->nodes - 1;
    secateur_integer_id one;
    switch (model) {
    case CONNECTED: return secateur_connected(it->solver, it->graph);
    case STEINER_TREE: return secateur_steiner_tree(it->solver, it->graph);
    case CIRCUIT: return secateur_circuit(it->solver, it->graph, SECATEUR_VISIT_ALL);
    case TREE: return must(it, secateur_integer(it->solver, 1, 1, &one)), secateur_tree(it->solver, it->graph, one);
    case REACHABLE: return secateur_reachable(it->solver, it->graph, first);
    case ACYCLIC: return secateur_acyclic(it->solver, it->graph);
    case PATH: return secateur_path(it->solver, it->graph, SECATEUR_VISIT_CHOSEN, &first, 1, &last, 1, NULL, NULL);
    case ALLDIFFERENT: return post_integers(it);
    default: return secateur_spanning_tree(it->solver, it->graph);
    }
}

static void build(host *it, kind model, uint32_t side) {
    const int is_weighted = model == LOOSE_WEIGHT || model == TIGHT_WEIGHT;
    secateur_integer_id total = 0;
    must(it, secateur_new(0, &it->solver));
    if (model != ALLDIFFERENT) post_grid(it, model, side);
    must(it, post_shape(it, model));
    if (is_weighted) {
        int64_t *weights = take(it->arcs, sizeof *weights);
        for (uint32_t arc = 0; arc < it->arcs; arc++) weights[arc] = 1 + below(it, 1000);
        must(it, secateur_weight(it->solver, it->graph, weights, it->arcs, &total));
        free(weights);
    }
    must(it, secateur_seal(it->solver));
    must(it, secateur_propagate(it->solver, SECATEUR_EFFORT_FULL));
    if (is_weighted) {
        int64_t min, max;
        must(it, secateur_bounds(it->solver, total, &min, &max));
        const secateur_fact limit = secateur_fact_at_most(total, min + (model == LOOSE_WEIGHT ? min : 100));
        must(it, secateur_assign(it->solver, &limit, 1));
        must(it, secateur_propagate(it->solver, SECATEUR_EFFORT_FULL));
    }
}

/* Makes up a decision on an integer or an arc. Returns whether that is open. */
static int split(host *it, uint32_t item, secateur_fact *fact) {
    if (it->integers) {
        const secateur_integer_id integer = it->integers[item];
        int64_t min, max;
        must(it, secateur_bounds(it->solver, integer, &min, &max));
        const int64_t last = min + below(it, (uint32_t)(max - min));
        *fact = below(it, 2) ? secateur_fact_at_most(integer, last) : secateur_fact_at_least(integer, last + 1);
        return min < max;
    }
    secateur_literal arc;
    int32_t state;
    must(it, secateur_arc(it->solver, it->graph, item, &arc));
    must(it, secateur_state(it->solver, arc, &state));
    *fact = secateur_fact_literal(below(it, 4) ? -arc : arc);
    return state == SECATEUR_STATE_OPEN;
}

/* Draws from the first `*left` items, and puts those that are decided behind them. Returns whether one is open. */
static int draw(host *it, uint32_t *items, uint32_t *left, secateur_fact *fact) {
    while (*left) {
        const uint32_t place = below(it, *left), item = items[place];
        if (split(it, item, fact)) return 1;
        items[place] = items[--*left], items[*left] = item;
    }
    return 0;
}

static size_t read_deductions(host *it) {
    secateur_fact facts[256];
    size_t count, total = 0;
    do must(it, secateur_deductions(it->solver, facts, 256, &count));
    while (total += count, count == 256);
    return total;
}

static figures measure(kind model, uint32_t side, uint64_t seed, long milliseconds) {
    host it = {NULL, 0, NULL, side * side, 0, seed};
    build(&it, model, side);
    read_deductions(&it);
    secateur_fact fact;
    const uint32_t all = it.integers ? it.nodes : it.arcs;
    uint32_t *items = take(all, sizeof *items), open = 0, left = 0, level = 0;
    for (uint32_t item = 0; item < all; item++) {
        if (split(&it, item, &fact)) items[open++] = item;
    }
    if (!open) fputs("dive: nothing is open\n", stderr), exit(1);

    size_t decisions = 0, deductions = 0;
    const clock_t start = clock();
    while (decisions % 256 || !decisions || (clock() - start) / (CLOCKS_PER_SEC / 1000) < milliseconds) {
        if (!level) left = open;
        if (!draw(&it, items, &left, &fact)) {
            must(&it, secateur_pop_to(it.solver, level = 0));
            continue;
        }
        must(&it, secateur_push(it.solver));
        const int failed = must(&it, secateur_assign(it.solver, &fact, 1)) == SECATEUR_INFEASIBLE ||
                           must(&it, secateur_propagate(it.solver, SECATEUR_EFFORT_FULL)) == SECATEUR_INFEASIBLE;
        decisions++;
        if (!failed) level++, deductions += read_deductions(&it);
        if (level > it.nodes / NODES_A_DECISION) level = 0;
        if (failed || !level) must(&it, secateur_pop_to(it.solver, level));
    }
    const double microseconds = 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC;
    secateur_free(it.solver), free(it.integers), free(items);
    return (figures){microseconds / (double)decisions, (double)deductions / (double)decisions};
}

int main(int argc, char **argv) {
    long seed = 1, milliseconds = 1000, side = 200;
    unsigned picked = 0;
    for (int arg = 1; arg < argc; arg++) {
        int model = 0;
        while (model < MODELS && strcmp(argv[arg], NAMES[model])) model++;
        if (model < MODELS) {
            picked |= 1u << model;
        } else if (sscanf(argv[arg], "seed=%ld", &seed) != 1 && sscanf(argv[arg], "milliseconds=%ld", &milliseconds) != 1 &&
                   (sscanf(argv[arg], "side=%ld", &side) != 1 || side < SMALL_SIDE || side > 2000)) {
            return fputs("usage: dive [seed=N] [milliseconds=N] [side=20..2000] [MODEL...]\n", stderr), 2;
        }
    }
    printf("| Model | Microseconds, %d nodes | %ld | Times as long | Deductions |\n", SMALL_SIDE * SMALL_SIDE, side * side);
    puts("| --- | --: | --: | --: | --: |");
    for (int model = 0; model < MODELS; model++) {
        if (picked && !(picked >> model & 1)) continue;
        const figures small = measure((kind)model, SMALL_SIDE, (uint64_t)seed, milliseconds);
        const figures large = measure((kind)model, (uint32_t)side, (uint64_t)seed, milliseconds);
        printf("| %s | %.2f | %.2f | %.1f | %.1f; %.1f |\n", NAMES[model], small.microseconds, large.microseconds,
               large.microseconds / small.microseconds, small.deductions, large.deductions);
    }
    return 0;
}
