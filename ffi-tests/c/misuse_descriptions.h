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
    const secateur_fact facts[] = {{SECATEUR_FACT_LITERAL, -1, 0}, {SECATEUR_FACT_AT_MOST, STRANGER, 0}};

    REFUSED(BAD_HANDLE, secateur_connected(s, STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_strongly_connected(s, STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_reachable(s, STRANGER, 0), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_reachable(s, 0, 3), "node: 3");
    REFUSED(BAD_HANDLE, secateur_acyclic(s, STRANGER), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_steiner_tree(s, STRANGER), "graph: 99");
    REFUSED(BAD_ARGUMENT, secateur_steiner_tree(s, 0), "undirected");

    REFUSED(BAD_HANDLE, secateur_characteristic(s, STRANGER, 0, 0, 0), "graph: 99");
    REFUSED(BAD_HANDLE, secateur_characteristic(s, 0, 0, 0, STRANGER), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_characteristic(s, 0, 6, 0, 0), "`characteristic`");
    REFUSED(BAD_ARGUMENT, secateur_characteristic(s, 0, 0, -1, 0), "`relation`");

    NEEDS("graph", secateur_generate(s, SECATEUR_GENERATOR_PATH, 2, 0, NULL));
    REFUSED(BAD_ARGUMENT, secateur_generate(s, 5, 2, 0, &u32), "`generator`");
    REFUSED(BAD_ARGUMENT, secateur_generate(s, SECATEUR_GENERATOR_PRODUCT, 2, 3, &u32), "first part");
    REFUSED(TOO_LARGE, secateur_generate(s, SECATEUR_GENERATOR_CLIQUE, 70000, 0, &u32), "most Booleans");
    NEEDS("count", secateur_node_count(s, 0, NULL));
    REFUSED(BAD_HANDLE, secateur_node_count(s, STRANGER, &u32), "graph: 99");
    NEEDS("count", secateur_arc_count(s, 0, NULL));
    REFUSED(BAD_HANDLE, secateur_arc_count(s, STRANGER, &u32), "graph: 99");
    NEEDS("tail", secateur_arc_ends(s, 0, 0, NULL, &u32));
    NEEDS("head", secateur_arc_ends(s, 0, 0, &u32, NULL));
    REFUSED(BAD_HANDLE, secateur_arc_ends(s, 0, 9, &u32, &u32), "arc: 9");
    NEEDS("integers", secateur_compare_ends(s, 0, NULL, 3, 0));
    REFUSED(BAD_HANDLE, secateur_compare_ends(s, 0, strangers, 3, 0), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_compare_ends(s, 0, zeros, 2, 0), "for each node");
    REFUSED(BAD_ARGUMENT, secateur_compare_ends(s, 0, zeros, 3, 6), "`relation`");
    NEEDS("facts", secateur_condition(s, 0, 0, NULL, 1));
    REFUSED(BAD_HANDLE, secateur_condition(s, 0, 9, facts, 1), "arc: 9");
    REFUSED(BAD_HANDLE, secateur_condition(s, 0, 0, facts, 2), "integer: 99");
}

static void named_constraints_while_building(void) {
    NEEDS("integers", secateur_nvalue(s, NULL, 1, 0));
    NEEDS("integers", secateur_not_all_equal(s, NULL, 1));
    NEEDS("integers", secateur_soft_alldifferent_var(s, NULL, 1, 0));
    NEEDS("integers", secateur_soft_alldifferent_ctr(s, NULL, 1, 0));
    NEEDS("integers", secateur_change(s, NULL, 1, 0, 0));
    NEEDS("integers", secateur_common(s, NULL, 1, zeros, 1, 0, 0));
    NEEDS("others", secateur_common(s, zeros, 1, NULL, 1, 0, 0));
    NEEDS("integers", secateur_disjoint(s, NULL, 1, zeros, 1));
    NEEDS("others", secateur_disjoint(s, zeros, 1, NULL, 1));
    NEEDS("successors", secateur_inverse(s, NULL, zeros, 1));
    NEEDS("predecessors", secateur_inverse(s, zeros, NULL, 1));
    NEEDS("table", secateur_element(s, 0, NULL, 1, 0));
    NEEDS("members", secateur_group(s, NULL, 1, 0, 0));
    NEEDS("kept", secateur_cutset(s, NULL, 1, zeros, zeros, 1, 0));
    NEEDS("tails", secateur_cutset(s, literals, 1, NULL, zeros, 1, 0));
    NEEDS("heads", secateur_cutset(s, literals, 1, zeros, NULL, 1, 0));
    NEEDS("successors", secateur_cycle(s, NULL, 1, 0));

    REFUSED(BAD_HANDLE, secateur_nvalue(s, zeros, 3, STRANGER), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_not_all_equal(s, strangers, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_soft_alldifferent_var(s, strangers, 3, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_soft_alldifferent_ctr(s, zeros, 3, STRANGER), "integer: 99");
    REFUSED(BAD_ARGUMENT, secateur_change(s, zeros, 3, 6, 0), "`relation`");
    REFUSED(BAD_HANDLE, secateur_common(s, zeros, 3, zeros, 3, 0, STRANGER), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_disjoint(s, zeros, 3, strangers, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_inverse(s, zeros, strangers, 3), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_element(s, STRANGER, zeros, 3, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_group(s, literals, 2, 0, 0), "literal: 0");
    REFUSED(BAD_HANDLE, secateur_group(s, literals + 2, 1, 0, 0), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_cutset(s, literals, 1, zeros, ones, 1, 0), "node: 1");
    REFUSED(BAD_HANDLE, secateur_cycle(s, strangers, 3, 0), "integer: 99");
    REFUSED(TOO_LARGE, secateur_cycle(s, zeros, SIZE_MAX, 0), "`successors`");
}
