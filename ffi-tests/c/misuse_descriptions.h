/* The part of misuse.c for connectivity, characteristics, descriptions and the named constraints. */

static void bounds_without_a_solver(void) {
    static unsigned char room[1 << 14];
    const int32_t open[] = {SECATEUR_STATE_OPEN, SECATEUR_STATE_OPEN}, wrong[] = {2, 2};
    enum { ROOM = sizeof room, ARCS = SECATEUR_CHARACTERISTIC_ARCS, SINKS = SECATEUR_CHARACTERISTIC_SINKS };

#define BOUNDS(error, ...) EQUAL(secateur_characteristic_bounds(__VA_ARGS__), SECATEUR_ERROR_##error)
    BOUNDS(NULL, NULL, ROOM, ARCS, 0, open, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, NULL, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, open, 2, NULL, ones, open, 1, &i64, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, open, 2, zeros, NULL, open, 1, &i64, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, open, 2, zeros, ones, NULL, 1, &i64, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, open, 2, zeros, ones, open, 1, NULL, &i64);
    BOUNDS(NULL, room, ROOM, ARCS, 0, open, 2, zeros, ones, open, 1, &i64, NULL);
    BOUNDS(BAD_ARGUMENT, room, ROOM, 6, 0, open, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(BAD_ARGUMENT, room, ROOM, ARCS, 2, open, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(BAD_ARGUMENT, room, ROOM, ARCS, 0, wrong, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(BAD_ARGUMENT, room, ROOM, ARCS, 0, open, 2, zeros, ones, wrong, 1, &i64, &i64);
    BOUNDS(BAD_ARGUMENT, room, ROOM, SINKS, SECATEUR_UNDIRECTED, open, 2, zeros, ones, open, 1, &i64, &i64);
    BOUNDS(BAD_HANDLE, room, ROOM, ARCS, 0, open, 1, zeros, ones, open, 1, &i64, &i64);
    for (size_t bytes = 0; bytes < 99; bytes++)
        BOUNDS(OUT_OF_MEMORY, room, bytes, ARCS, 0, open, 2, zeros, ones, open, 1, &i64, &i64);
    EQUAL(i64, UNTOUCHED);
}

static void descriptions_while_building(void) {
    const secateur_fact facts[] = {{SECATEUR_FACT_LITERAL, -1, 0}, {SECATEUR_FACT_AT_MOST, X + STRANGER, 0}};

    REFUSED(BAD_HANDLE, secateur_connected(s, G + STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_strongly_connected(s, G + STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_reachable(s, G + STRANGER, 0), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_reachable(s, G, 3), "node: 3");
    REFUSED(BAD_HANDLE, secateur_acyclic(s, G + STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_steiner_tree(s, G + STRANGER), "graph: 99");
    REFUSED(BAD_ARGUMENT, secateur_steiner_tree(s, G), "undirected");

    REFUSED(BAD_HANDLE, secateur_characteristic(s, G + STRANGER, 0, 0, X), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_characteristic(s, G, 0, 0, X + STRANGER), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_characteristic(s, G, 6, 0, X), "`characteristic`");
    REFUSED(BAD_ARGUMENT, secateur_characteristic(s, G, 0, -1, X), "`relation`");

    NEEDS("graph", secateur_generate(s, SECATEUR_GENERATOR_PATH, 2, 0, NULL));
    REFUSED(BAD_ARGUMENT, secateur_generate(s, 5, 2, 0, &u32), "`generator`");
    REFUSED(BAD_ARGUMENT, secateur_generate(s, SECATEUR_GENERATOR_PRODUCT, 2, 3, &u32), "first part");
    REFUSED(TOO_LARGE, secateur_generate(s, SECATEUR_GENERATOR_CLIQUE, 70000, 0, &u32), "most Booleans");
    NEEDS("count", secateur_node_count(s, G, NULL));
    REFUSED(BAD_HANDLE, secateur_node_count(s, G + STRANGER, &u32), "graph: 99");
    NEEDS("count", secateur_arc_count(s, G, NULL));
    REFUSED(BAD_HANDLE, secateur_arc_count(s, G + STRANGER, &u32), "graph: 99");
    NEEDS("tail", secateur_arc_ends(s, G, 0, NULL, &u32));
    NEEDS("head", secateur_arc_ends(s, G, 0, &u32, NULL));
    REFUSED(BAD_HANDLE, secateur_arc_ends(s, G, 9, &u32, &u32), "arc: 9");
    NEEDS("integers", secateur_compare_ends(s, G, NULL, 3, 0));
    REFUSED(BAD_HANDLE, secateur_compare_ends(s, G, unmade, 3, 0), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_compare_ends(s, G, xs, 2, 0), "for each node");
    REFUSED(BAD_ARGUMENT, secateur_compare_ends(s, G, xs, 3, 6), "`relation`");
    NEEDS("facts", secateur_condition(s, G, 0, NULL, 1));
    REFUSED(BAD_HANDLE, secateur_condition(s, G, 9, facts, 1), "arc: 9");
    REFUSED(BAD_HANDLE, secateur_condition(s, G, 0, facts, 2), "integer: 99");
}

static void named_constraints_while_building(void) {
    NEEDS("integers", secateur_nvalue(s, NULL, 1, X));
    NEEDS("integers", secateur_not_all_equal(s, NULL, 1));
    NEEDS("integers", secateur_soft_alldifferent_var(s, NULL, 1, X));
    NEEDS("integers", secateur_soft_alldifferent_ctr(s, NULL, 1, X));
    NEEDS("integers", secateur_change(s, NULL, 1, 0, X));
    NEEDS("integers", secateur_common(s, NULL, 1, xs, 1, X, X));
    NEEDS("others", secateur_common(s, xs, 1, NULL, 1, X, X));
    NEEDS("integers", secateur_disjoint(s, NULL, 1, xs, 1));
    NEEDS("others", secateur_disjoint(s, xs, 1, NULL, 1));
    NEEDS("successors", secateur_inverse(s, NULL, xs, 1));
    NEEDS("predecessors", secateur_inverse(s, xs, NULL, 1));
    NEEDS("table", secateur_element(s, X, NULL, 1, X));
    NEEDS("members", secateur_group(s, NULL, 1, X, X));
    NEEDS("kept", secateur_cutset(s, NULL, 1, zeros, zeros, 1, X));
    NEEDS("tails", secateur_cutset(s, literals, 1, NULL, zeros, 1, X));
    NEEDS("heads", secateur_cutset(s, literals, 1, zeros, NULL, 1, X));
    NEEDS("successors", secateur_cycle(s, NULL, 1, X));

    REFUSED(BAD_HANDLE, secateur_nvalue(s, xs, 3, X + STRANGER), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_not_all_equal(s, unmade, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_soft_alldifferent_var(s, unmade, 3, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_soft_alldifferent_ctr(s, xs, 3, X + STRANGER), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_change(s, xs, 3, 6, X), "`relation`");
    REFUSED(BAD_HANDLE, secateur_common(s, xs, 3, xs, 3, X, X + STRANGER), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_disjoint(s, xs, 3, unmade, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_inverse(s, xs, unmade, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_element(s, X + STRANGER, xs, 3, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_group(s, literals, 2, X, X), "literal: 0");
    REFUSED(BAD_HANDLE, secateur_group(s, literals + 2, 1, X, X), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_cutset(s, literals, 1, zeros, ones, 1, X), "node: 1");
    REFUSED(BAD_HANDLE, secateur_cycle(s, unmade, 3, X), "integer: 99");
    REFUSED(TOO_LARGE, secateur_cycle(s, xs, SIZE_MAX, X), "`successors`");
}
