"""What the header cannot say. A function that is named nowhere here builds the model, in every language."""

from dataclasses import dataclass, field

CPP, PYTHON, TYPESCRIPT = "C++", "Python", "TypeScript"
ALL = {CPP, PYTHON, TYPESCRIPT}

# The functions that are not generated. Each language's tests look for their counterparts.
BY_HAND: list[tuple[set[str], set[str]]] = [
    # The life cycle, and what a solver keeps on the language's side.
    (ALL, {"buffer_size", "init", "new", "new_with_allocator", "free", "copy"}),
    (ALL, {"version", "status_text", "last_error", "set_time_limit"}),
    ({PYTHON}, {"set_option", "assign"}),
    # Callbacks.
    (ALL, {"custom_filter", "branching_rule", "set_stop_callback", "set_solution_callback"}),
    (ALL, {"scope_state", "scope_bounds", "scope_deduce", "scope_fail", "scope_cite"}),
    # Methods of handles.
    (ALL, {"fact_literal", "fact_at_least", "fact_at_most", "fact_negated"}),
    ({TYPESCRIPT}, {"node", "arc", "node_count", "arc_count"}),
    # One-call jobs.
    (ALL, {"timetable", "colour_bipartite", "colour_simple", "balance_colours"}),
    (ALL, {"alldifferent_bounds", "characteristic_bounds"}),
    # These take several calls of C, or have arguments or results of another shape.
    (ALL, {"deductions", "learnt_clauses", "minimal_core", "narrow", "split", "part_facts"}),
    (ALL, {"rules", "rule_clauses", "separate"}),
    ({PYTHON, TYPESCRIPT}, {"linear", "linear_if", "linear_iff", "shortage"}),
    ({TYPESCRIPT}, {"count", "generate"}),
]

# These do not build the model, so a pickle does not repeat them. Those that only read are `const` in C++.
READS = {
    *("equals", "node", "arc", "node_count", "arc_count", "arc_ends", "statistic", "shortage"),
    *("has_solution", "is_true", "value", "chosen_arcs", "lower_bound", "upper_bound"),
    *("tour_order", "tour_length"),
    *("state", "bounds", "level"),
}
SOLVES = {
    *("seal", "set_option", "set_hint", "solve", "next_solution", "count", "minimize", "maximize", "resume"),
    *("cut_off", "core", "push", "pop_to", "assign", "propagate", "explain", "explain_conflict", "check"),
    *("suggest", "trace", "trace_conflict", "tour", "open_tour"),
}


@dataclass(frozen=True)
class Note:
    """On one function. Parameters have their names in C, and values are written as in C."""

    defaults: dict[str, str] = field(default_factory=dict)
    """NULL is an empty list."""
    none: dict[str, str] = field(default_factory=dict)
    """The value that stands for no limit, no handle or no result."""
    makes_one_each: bool = False
    """The output is the first of several handles, one for each item of the first list."""
    struct: str = ""
    """C++: the type of several outputs, if it is not named after the function."""
    sets: tuple[str, ...] = ()
    """Python: the lists whose order does not matter, and which may therefore be sets."""
    pairs: str = "pairs"
    """TypeScript: the name of two lists side by side, which are one list of pairs. With none they are two."""
    options: str = ""
    """TypeScript: the name of an object that holds the parameters with defaults."""
    renamed: dict[str, str] = field(default_factory=dict)
    """TypeScript: other names for parameters."""


NOTES = {
    "integer_with_values": Note(sets=("values",)),
    "graph": Note(pairs="arcs"),
    "degree_limits": Note({"min": "0", "max": "UINT32_MAX"}, {"max": "UINT32_MAX"}, options="limits"),
    "path": Note({"starts": "NULL", "ends": "NULL"}, struct="PathEnds", sets=("starts", "ends")),
    "paths": Note(
        {"capacities": "UINT32_MAX"},
        {"capacities": "UINT32_MAX"},
        makes_one_each=True,
        pairs="ends",
        renamed={"network": "graph"},
    ),
    "generate": Note({"first": "0"}),
    "inverse": Note(pairs=""),
    "cutset": Note(pairs="arcs"),
    "alldifferent": Note({"consistency": "SECATEUR_CONSISTENCY_BOUNDS"}),
    "cardinality": Note(pairs="counts"),
    "integer_with_literals": Note(pairs="values"),
    "only_if": Note(none={"literal": "0"}),
    "solve": Note({"assumptions": "NULL"}),
    "count": Note({"assumptions": "NULL"}),
    "minimize": Note({"assumptions": "NULL"}),
    "maximize": Note({"assumptions": "NULL"}),
    "tour": Note({"dimensions": "2", "unit": "1", "scale": "1"}),
    "open_tour": Note(
        {"dimensions": "2", "unit": "1", "scale": "1", "first": "UINT32_MAX", "last": "UINT32_MAX"},
        {"first": "UINT32_MAX", "last": "UINT32_MAX"},
    ),
    "lower_bound": Note(none={"bound": "INT64_MIN"}),
    "upper_bound": Note(none={"bound": "INT64_MAX"}),
    "suggest": Note(none={"literal": "0"}),
    "propagate": Note({"effort": "SECATEUR_EFFORT_FULL"}),
}

# The group of a constant is the word after SECATEUR_, except for these.
GROUP_OF = {
    **dict.fromkeys(("ok", "feasible", "optimal", "infeasible", "stopped"), "status"),
    **dict.fromkeys(("undirected", "directed"), "direction"),
}

GROUP_DOCS = {
    "status": "What a call has found out. An error is none of these.",
    "error": "Why a call was refused.",
    "first": "The handles of the integer and the graph with index 0.",
    "direction": "Whether an arc may be used either way.",
    "fact": "What a fact states.",
    "degree": "Which chosen arcs of a node count. A loop never does.",
    "visit": "Whether all nodes are visited, or any.",
    "growth": "Whether a quantity grows by an arc's amount, or may grow by more.",
    "characteristic": "A count in the graph that the chosen arcs and their ends form.",
    "relation": "How a first number compares with a second.",
    "generator": "A pattern of arcs.",
    "consistency": "Whether to reason on the bounds of integers, or on all their values.",
    "metric": "How far apart two points are, and how that is rounded.",
    "culprit": "Who or what has more lessons than places for them.",
    "effort": "Which rules propagation runs.",
    "state": "What is known of a literal.",
}
