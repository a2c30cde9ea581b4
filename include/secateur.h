/*
 * secateur: graph constraints that prune, explain and search in memory that the caller owns.
 *
 * Describe a graph whose nodes and arcs may or may not be chosen, and say what shape the chosen part must
 * have. The solver removes what cannot be chosen, fixes what must be, says why, and can search for the best
 * choice.
 *
 *   1. Make a solver: secateur_init() in a buffer of yours, or secateur_new().
 *   2. Add variables (secateur_graph(), secateur_integer(), ...) and constraints (secateur_tree(), ...).
 *   3. Call secateur_seal().
 *   4. Search (secateur_solve(), secateur_minimize(), ...), or make the decisions yourself
 *      (secateur_push(), secateur_assign(), secateur_propagate(), ...).
 *   5. Call secateur_free().
 *
 * These rules hold for every function:
 *
 *   - A negative status is an error, and secateur_last_error() says why. Misuse changes nothing, and
 *     outputs keep their values unless the function says otherwise. Having no solution is not an error.
 *   - An array is a pointer and a number of items, and may be NULL when that number is 0. Other pointers
 *     may be NULL only where the function says so. Inputs are copied. Indices count from 0.
 *   - Literals, integers and graphs each have handles of their own, and the wrong kind is refused.
 *   - What cannot be checked is up to you: a pointer is valid for the length given, inputs are initialised
 *     (outputs need not be), an output array overlaps no other argument, a key ends with a zero byte, a
 *     handle is of this solver or of its source, and a solver has not been freed.
 *   - One thread at a time may use a solver, even to read it. Solvers share nothing, and one may move
 *     between threads.
 *   - A callback must return, and must not call its own solver: such a call is refused. Only that of
 *     secateur_set_solution_callback() may read it.
 *
 * This file is generated from capi/ by `make generate`. Make changes there.
 */

#ifndef SECATEUR_H
#define SECATEUR_H

#include <stddef.h>
#include <stdint.h>

/**
 * The version of this header. secateur_version() gives that of the library which is running.
 */
#define SECATEUR_VERSION "0.1.0"
#define SECATEUR_VERSION_MAJOR 0
#define SECATEUR_VERSION_MINOR 1
#define SECATEUR_VERSION_PATCH 0

/**
 * The version as one number, for comparisons: 1000000 * major + 1000 * minor + patch.
 */
#define SECATEUR_VERSION_NUMBER 1000

/**
 * The call did its work. From secateur_propagate(): there is no contradiction so far.
 */
#define SECATEUR_OK 0

/**
 * A solution is found, or a count is complete and not zero.
 */
#define SECATEUR_FEASIBLE 1

/**
 * A solution is found, and no better one exists.
 */
#define SECATEUR_OPTIMAL 2

/**
 * No solution exists, or none besides those already given.
 */
#define SECATEUR_INFEASIBLE 3

/**
 * A budget, the time limit or the stop callback ended the call before it had the answer.
 */
#define SECATEUR_STOPPED 4

/**
 * A pointer that is needed is NULL.
 */
#define SECATEUR_ERROR_NULL -1

/**
 * A handle is of the wrong kind, or a literal, an integer, a graph, a node or an arc is not in the model, or a
 * part is not in the split.
 */
#define SECATEUR_ERROR_BAD_HANDLE -2

/**
 * Another argument makes no sense: a reversed range, an unknown key or constant, a wrong length.
 */
#define SECATEUR_ERROR_BAD_ARGUMENT -3

/**
 * The call does not fit the solver's state: it comes before or after sealing, say, or from a callback.
 */
#define SECATEUR_ERROR_WRONG_PHASE -4

/**
 * Weights, counts or lengths are past what the solver can hold.
 */
#define SECATEUR_ERROR_TOO_LARGE -5

/**
 * The buffer, the cap or a reserve is too small, or the allocator gave no block.
 */
#define SECATEUR_ERROR_OUT_OF_MEMORY -6

/**
 * An output array is too short. The count is set to the length that is needed.
 */
#define SECATEUR_ERROR_SHORT_ARRAY -7

/**
 * The handle of a solver's first integer. No literal or graph has the value of an integer.
 */
#define SECATEUR_FIRST_INTEGER 1000000000

/**
 * The handle of a solver's first graph. No literal or integer has the value of a graph.
 */
#define SECATEUR_FIRST_GRAPH 2000000000

/**
 * A direction: each arc is an edge, with one Boolean, and may be used either way.
 */
#define SECATEUR_UNDIRECTED 0

/**
 * A direction: each arc leads from its tail to its head.
 */
#define SECATEUR_DIRECTED 1

/**
 * A kind of fact: the literal `subject` is true.
 */
#define SECATEUR_FACT_LITERAL 1

/**
 * A kind of fact: the integer `subject` is at least `value`.
 */
#define SECATEUR_FACT_AT_LEAST 2

/**
 * A kind of fact: the integer `subject` is at most `value`.
 */
#define SECATEUR_FACT_AT_MOST 3

/**
 * A degree: the chosen arcs to other nodes. In an undirected graph, the same as SECATEUR_DEGREE_TOTAL.
 */
#define SECATEUR_DEGREE_OUT 0

/**
 * A degree: the chosen arcs from other nodes. In an undirected graph, the same as SECATEUR_DEGREE_TOTAL.
 */
#define SECATEUR_DEGREE_IN 1

/**
 * A degree: the chosen arcs or edges to and from other nodes.
 */
#define SECATEUR_DEGREE_TOTAL 2

/**
 * A degree: the node's children under secateur_tree(). In a directed graph, the same as
 * SECATEUR_DEGREE_IN. In an undirected one, the total less the edge to the parent, which a root lacks.
 */
#define SECATEUR_DEGREE_CHILDREN 3

/**
 * The nodes to visit: all of the graph's.
 */
#define SECATEUR_VISIT_ALL 0

/**
 * The nodes to visit: any. The literal of secateur_node() tells whether one is visited, and a clause or an
 * assumption can require or forbid that.
 */
#define SECATEUR_VISIT_CHOSEN 1

/**
 * A growth: a quantity is the one before it plus the arc's amount, as for a load or a depth.
 */
#define SECATEUR_GROWTH_EXACT 0

/**
 * A growth: a quantity is the one before it plus the arc's amount, or more, as for a time with waiting.
 */
#define SECATEUR_GROWTH_AT_LEAST 1

/**
 * A characteristic: the chosen arcs. Its key for secateur_buffer_size() is "narc".
 */
#define SECATEUR_CHARACTERISTIC_ARCS 0

/**
 * A characteristic: the ends of the chosen arcs. Its key is "nvertex".
 */
#define SECATEUR_CHARACTERISTIC_NODES 1

/**
 * A characteristic: the connected components, with direction ignored. Its key is "ncc".
 */
#define SECATEUR_CHARACTERISTIC_COMPONENTS 2

/**
 * A characteristic of a directed graph: the strongly connected components. Its key is "nscc".
 */
#define SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS 3

/**
 * A characteristic of a directed graph: the nodes with no arc out, and so no loop. Its key is "nsink".
 */
#define SECATEUR_CHARACTERISTIC_SINKS 4

/**
 * A characteristic of a directed graph: the nodes with no arc in, and so no loop. Its key is "nsource".
 */
#define SECATEUR_CHARACTERISTIC_SOURCES 5

/**
 * A relation: the first is equal to the second.
 */
#define SECATEUR_RELATION_EQUAL 0

/**
 * A relation: the first is not equal to the second.
 */
#define SECATEUR_RELATION_NOT_EQUAL 1

/**
 * A relation: the first is at most the second.
 */
#define SECATEUR_RELATION_AT_MOST 2

/**
 * A relation: the first is at least the second.
 */
#define SECATEUR_RELATION_AT_LEAST 3

/**
 * A relation: the first is less than the second.
 */
#define SECATEUR_RELATION_LESS 4

/**
 * A relation: the first is greater than the second.
 */
#define SECATEUR_RELATION_GREATER 5

/**
 * A generator: an arc from each node to each, itself included.
 */
#define SECATEUR_GENERATOR_CLIQUE 0

/**
 * A generator: an arc from each node to each later one.
 */
#define SECATEUR_GENERATOR_PAIRS 1

/**
 * A generator: an arc from each node to the next.
 */
#define SECATEUR_GENERATOR_PATH 2

/**
 * A generator: an arc from each node to the next, and a loop at each node.
 */
#define SECATEUR_GENERATOR_PATH_WITH_LOOPS 3

/**
 * A generator: an arc from each of so many first nodes to each of the others.
 */
#define SECATEUR_GENERATOR_PRODUCT 4

/**
 * A consistency: reason on the least and the greatest value of each integer.
 */
#define SECATEUR_CONSISTENCY_BOUNDS 0

/**
 * A consistency: reason on all the values of each integer.
 */
#define SECATEUR_CONSISTENCY_DOMAIN 1

/**
 * A culprit: none is known.
 */
#define SECATEUR_CULPRIT_NONE 0

/**
 * A culprit: a teacher. The places are the hours in which the teacher is available.
 */
#define SECATEUR_CULPRIT_TEACHER 1

/**
 * A culprit: a class. The places are the hours in which the class is available.
 */
#define SECATEUR_CULPRIT_CLASS 2

/**
 * A culprit: a teacher and a class. The places are the hours in which both are available.
 */
#define SECATEUR_CULPRIT_PAIR 3

/**
 * A culprit: the limit on rooms, for all lessons. The places are the rooms times the hours.
 */
#define SECATEUR_CULPRIT_ROOMS 4

/**
 * A culprit: the limit on hours, for all lessons. Each hour has as many places as there are rooms, available
 * teachers or available classes, whichever is least.
 */
#define SECATEUR_CULPRIT_HOURS 5

/**
 * A straight line, rounded to the nearest: TSPLIB's EUC_2D and EUC_3D.
 */
#define SECATEUR_METRIC_EUCLIDEAN 0

/**
 * A straight line, rounded up: CEIL_2D.
 */
#define SECATEUR_METRIC_CEILING 1

/**
 * The sum of the gaps along the axes, rounded to the nearest: MAN_2D and MAN_3D.
 */
#define SECATEUR_METRIC_MANHATTAN 2

/**
 * The largest of those gaps, rounded to the nearest: MAX_2D and MAX_3D.
 */
#define SECATEUR_METRIC_MAXIMUM 3

/**
 * A straight line over the root of 10, rounded up: ATT.
 */
#define SECATEUR_METRIC_ATT 4

/**
 * Kilometres between a latitude and a longitude that are written DEGREES.MINUTES, as TSPLIB's GEO has them.
 */
#define SECATEUR_METRIC_GEO 5

/**
 * Kilometres between a latitude and a longitude in degrees, on a globe of the earth's mean radius, rounded to
 * the nearest.
 */
#define SECATEUR_METRIC_GREAT_CIRCLE 6

/**
 * An effort: every rule, to the strength that each constraint documents.
 */
#define SECATEUR_EFFORT_FULL 0

/**
 * An effort: the incremental rules alone. They still reject a wrong full assignment.
 */
#define SECATEUR_EFFORT_CHEAP 1

/**
 * An effort: the incremental rules, and each whole-graph pass as often as it has been paying.
 */
#define SECATEUR_EFFORT_ADAPTIVE 2

/**
 * A state: the literal is false.
 */
#define SECATEUR_STATE_FALSE -1

/**
 * A state: the literal is neither true nor false yet.
 */
#define SECATEUR_STATE_OPEN 0

/**
 * A state: the literal is true.
 */
#define SECATEUR_STATE_TRUE 1

/**
 * What a callback sees of the variables: a filter those that it watches, and a branching rule all. It is valid
 * until that callback returns.
 *
 * Once a secateur_scope_ function has returned anything but SECATEUR_OK, all later ones return the same, and
 * that counts whatever the callback returns. If a wrong kind of handle, a bad fact or a NULL ends the call that
 * ran the callback, secateur_last_error() says so afterwards.
 */
typedef struct secateur_scope secateur_scope;

/**
 * A model, and the state of solving it. It comes from secateur_init(), secateur_new() or
 * secateur_new_with_allocator().
 */
typedef struct secateur_solver secateur_solver;

/**
 * What a call returns: SECATEUR_OK, a positive answer or a negative error.
 */
typedef int32_t secateur_status;

/**
 * One count for secateur_buffer_size(), such as {"nodes", 100}.
 */
typedef struct {
    const char *key;
    uint64_t value;
} secateur_key_value;

/**
 * Returns a block of `size` bytes, with any alignment and contents, or NULL if there is none.
 */
typedef void *(*secateur_get_callback)(void *context, size_t size);

/**
 * Takes back a block. `block` and `size` are those of the call that gave it.
 */
typedef void (*secateur_release_callback)(void *context, void *block, size_t size);

/**
 * A Boolean or its negation, as in DIMACS: the Boolean with index i is i + 1, and -literal is the
 * opposite of literal. It is never 0.
 */
typedef int32_t secateur_literal;

/**
 * An integer variable. A solver indexes them from 0 as they are made, and the one with index i is
 * SECATEUR_FIRST_INTEGER + i.
 */
typedef uint32_t secateur_integer_id;

/**
 * A graph variable. A solver indexes them from 0 as they are made, and the one with index i is
 * SECATEUR_FIRST_GRAPH + i.
 */
typedef uint32_t secateur_graph_id;

/**
 * A statement about one variable. Clauses, assumptions, deductions and reasons are made of these.
 * secateur_fact_literal(), secateur_fact_at_least() and secateur_fact_at_most() make them.
 */
typedef struct {
    /**
     * SECATEUR_FACT_LITERAL, SECATEUR_FACT_AT_LEAST or SECATEUR_FACT_AT_MOST.
     */
    int32_t kind;
    /**
     * The literal or the integer.
     */
    int32_t subject;
    /**
     * The bound. For a literal the library ignores it, and writes 0.
     */
    int64_t value;
} secateur_fact;

/**
 * Narrows domains with secateur_scope_deduce(). Returns SECATEUR_OK, SECATEUR_INFEASIBLE for a conflict with
 * the tag 0, or anything else to give up.
 */
typedef secateur_status (*secateur_propagate_callback)(void *context, secateur_scope *scope);

/**
 * Cites, with secateur_scope_cite(), facts that imply `*fact` with the constraint. For a failure `fact` is NULL,
 * and they cannot all hold. The scope shows the domains as they were just before, and `tag` is what was given
 * then. Returns SECATEUR_OK, or anything else for the reason that a filter without this callback has.
 */
typedef secateur_status (*secateur_explain_callback)(void *context,
                                                     secateur_scope *scope,
                                                     const secateur_fact *fact,
                                                     uint32_t tag);

/**
 * Sets `*decision` to an open fact to try first, or does not touch it, to leave the choice. Returns SECATEUR_OK,
 * or anything else to give up.
 */
typedef secateur_status (*secateur_branch_callback)(void *context,
                                                    secateur_scope *scope,
                                                    secateur_fact *decision);

/**
 * Is shown a better solution. Returns 0 to let the search go on, and anything else to stop it.
 */
typedef int32_t (*secateur_solution_callback)(void *context, secateur_solver *solver);

/**
 * One part of a split search. secateur_part_facts() gives the assumptions that select it.
 *
 * Part 0 begins as the whole. Each later one is cut from an earlier one, which keeps the rest.
 */
typedef struct {
    /**
     * What holds here, and not in the rest. It means nothing in part 0.
     */
    secateur_fact fact;
    /**
     * The part that this one was cut from.
     */
    uint32_t parent;
    /**
     * A guess at its size: the open Booleans and the open bits of integers. With 0, it has one solution at
     * most.
     */
    uint32_t size;
} secateur_part;

/**
 * Returns 0 to let the solver go on, and anything else to stop it.
 */
typedef int32_t (*secateur_stop_callback)(void *context);

/**
 * A sum that in every solution lies from `min` to `max`. A row without terms says that there is no solution.
 */
typedef struct {
    /**
     * With INT64_MIN there is no lower limit.
     */
    int64_t min;
    /**
     * With INT64_MAX there is no upper limit.
     */
    int64_t max;
    /**
     * The place of its first term in the array of terms.
     */
    size_t first;
    /**
     * The number of its terms.
     */
    size_t length;
} secateur_row;

/**
 * A term of a row. It counts `weight` if its literal is true, and otherwise 0.
 */
typedef struct {
    /**
     * It is not 0.
     */
    int64_t weight;
    /**
     * It is positive, and comes once in a row.
     */
    secateur_literal literal;
} secateur_term;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, as "major.minor.patch". The text is never freed.
 */
const char *secateur_version(void);

/**
 * A few words for any status, never NULL and never freed. Where there is a solver,
 * secateur_last_error() says more about an error.
 */
const char *secateur_status_text(secateur_status status);

/**
 * Sets `*size` to a size for secateur_init() that suffices to build and seal a model with its full
 * reserves, at any alignment.
 *
 * Each count is an upper bound. One that is left out is 0, and those of one key are added up. Most keys are
 * the name of a function without its prefix, such as "boolean", "graph" or "spanning_tree", and count its calls.
 * Each function that adds a variable or a constraint has such a key, unless others count it. Those others are:
 *
 *     "nodes", "arcs"  those of the largest graph, generated or not; with either, "graph" is at least 1
 *     "directed"       1 if every graph is, which saves the room for orientations
 *     "undirected"     1 if every graph is, which saves the room for directed shapes
 *     "values"         the values of all calls of secateur_integer_with_values()
 *     "successor"      the calls of secateur_successor() and secateur_successor_or_self(), of which
 *                      each node has one at most
 *     "facts"          the facts of all clauses added before sealing
 *     "terms"          the terms of all linear sums
 *     "path.ends"      the most starts and ends of one secateur_path(), together, if more than 2;
 *                      an empty list counts as all nodes
 *     "paths.count"    the most paths of one call of secateur_paths()
 *     "precedence_pairs"
 *                      the pairs of all precedences
 *     "narc", "nvertex", "ncc", "nscc", "nsink", "nsource"
 *                      the calls of secateur_characteristic() for each characteristic
 *     "only_if"        the sections, which are the calls of secateur_only_if() with a literal
 *     "custom_filter", "branching_rule"
 *                      the calls of each
 *     "watched", "watched_graphs"
 *                      the literals and integers, and the graphs, that all custom filters watch
 *     "reified_terms"  the terms of all calls of secateur_linear_if() and secateur_linear_iff()
 *     "table", "table_cells"
 *                      the columns of all tables, and their cells
 *     "minimum.variables", "maximum.variables", "element.variables", "cumulative.tasks"
 *                      the longest list of one such call
 *     "condition_facts"
 *                      the facts of all conditions
 *     "passed_values"  the value literals of the integers passed to secateur_compare_ends(),
 *                      secateur_characteristic(), secateur_affine(), secateur_integer_with_literals(),
 *                      secateur_element() and the named constraints, each time; one that equals a
 *                      characteristic counts again in each later call for that
 *
 * The named constraints are "nvalue", "not_all_equal", "soft_alldifferent_var", "soft_alldifferent_ctr",
 * "change", "common", "disjoint", "inverse", "group", "cutset" and "cycle". Each name counts
 * calls, whose own graphs need no other count than these, for the largest call:
 *
 *     "nvalue.variables", and so for each name  the length of the first list
 *     "common.others", "disjoint.others"        the length of the second list
 *     "cutset.arcs"                             the arcs
 *
 * "alldifferent" counts its calls with SECATEUR_CONSISTENCY_BOUNDS, "alldifferent_domain" those with
 * SECATEUR_CONSISTENCY_DOMAIN, and "cardinality" its own. They need no "passed_values", but these, for
 * the largest call:
 *
 *     "alldifferent.variables", and so for each name      the integers
 *     "alldifferent_domain.values", "cardinality.values"  the value literals of those together
 *     "cardinality.counts"                                the values that have a count
 *
 * secateur_timetable() and secateur_tour() give their own keys, as does each function that takes a workspace.
 *
 * The keys of secateur_set_option() are allowed too: give the reserves that you will set. An unknown
 * key or a bad option is SECATEUR_ERROR_BAD_ARGUMENT, and then `*size` is set to its index in `counts`.
 * Counts that no model can hold are SECATEUR_ERROR_TOO_LARGE.
 */
secateur_status secateur_buffer_size(const secateur_key_value *counts,
                                     size_t count,
                                     size_t *size);

/**
 * Makes a solver that lies wholly in the `size` bytes of `buffer`, and never allocates.
 *
 * The buffer may have any alignment and contents. Do not touch, move or copy it while the solver is in
 * use. After that it is yours again, with or without secateur_free(). secateur_buffer_size() tells a
 * size that suffices. With less, this call or a later one may give SECATEUR_ERROR_OUT_OF_MEMORY.
 * On an error, `*solver` is set to NULL.
 */
secateur_status secateur_init(void *buffer, size_t size, secateur_solver **solver);

/**
 * Makes a solver that takes its memory from malloc(): `cap` bytes at most, or with 0 any amount.
 *
 * Release it with secateur_free(). On an error, `*solver` is set to NULL. A freestanding build of the
 * library lacks this function.
 */
secateur_status secateur_new(size_t cap, secateur_solver **solver);

/**
 * Makes a solver that takes its memory from `get`: `cap` bytes at most in all, or with 0 any amount.
 *
 * Both callbacks are passed `context`. After secateur_seal() has succeeded, they are called only to grow a
 * reserve that is full and that no option has set. secateur_free() passes every block that is left to `release`,
 * which may be NULL if blocks need no releasing.
 * On an error, `*solver` is set to NULL and no block is held.
 */
secateur_status secateur_new_with_allocator(secateur_get_callback get,
                                            secateur_release_callback release,
                                            void *context,
                                            size_t cap,
                                            secateur_solver **solver);

/**
 * Ends a solver and releases all its memory. It must not be used again. With NULL, this does nothing.
 *
 * The only error is SECATEUR_ERROR_WRONG_PHASE, for a call from one of the solver's own callbacks.
 */
secateur_status secateur_free(secateur_solver *solver);

/**
 * Ends building, and takes the memory for solving. Searching and driving come after this.
 *
 * Reserves that no option has set shrink to fit. If the model does not fit even so, the status is
 * SECATEUR_ERROR_OUT_OF_MEMORY and the solver stays unsealed. A model without a solution seals like any
 * other.
 */
secateur_status secateur_seal(secateur_solver *solver);

/**
 * The text of the solver's last error, such as "secateur_arc: no such arc: 7", or "" if there has
 * been none. It is never NULL, not even for a NULL solver.
 *
 * The text lies in the solver, and is valid until its next error or its end. It is meant for people, and
 * its wording may change.
 */
const char *secateur_last_error(const secateur_solver *solver);

/**
 * Copies the model and the options of `source` into `target`, a solver without a model from any
 * constructor. The two then share nothing, and every literal, integer and graph has the same number in
 * both. `source` may be sealed or not, and does not change; it keeps the text of an error.
 *
 * The copy is not sealed, so it can be added to. Of a sealed model it also has, as clauses, what holds for
 * good: the facts assigned at level 0, the bounds that have moved there, and the clauses added since
 * sealing. It has no levels, no search and no solution. `target` keeps its own stop callback and time limit.
 *
 * secateur_buffer_size() gives a size for the target, with those counted among the clauses. If the copy does
 * not fit, the status is SECATEUR_ERROR_OUT_OF_MEMORY, the text says how many bytes it needs, and none are
 * taken. A target that has a model, or is the source, gives SECATEUR_ERROR_WRONG_PHASE. A model with
 * a filter or a branching rule of yours gives SECATEUR_ERROR_BAD_ARGUMENT: add those after copying.
 */
secateur_status secateur_copy(secateur_solver *source, secateur_solver *target);

/**
 * Sets an option. An unknown key is SECATEUR_ERROR_BAD_ARGUMENT.
 *
 *     "seed"                   Seeds each search. The same calls and seed give the same search on
 *                              every target. The default is 0.
 *     "search.proposals"       1, the default, lets constraints propose whole solutions; 0 does not.
 *                              A model that is sealed with 0 saves their memory, and keeps 0.
 *     "search.rule_leads"      With 1, the default, a rule of secateur_branching_rule() makes every
 *                              decision that it can. With 0 it takes turns with the search's own
 *                              choices. It is set before sealing.
 *     "search.learning"        Whether a search learns clauses from its failures: 0 never, 1, the
 *                              default, while that pays, and 2 always.
 *     "search.cuts"            Whether an objective on a path, a circuit, routes or a tree with loads
 *                              is bounded by a linear program with cuts: 0 never, 1, the default,
 *                              once that pays, and 2 from the start. A model that is sealed with 0
 *                              saves its memory, and has none.
 *     "spanning.method"        How secateur_spanning_tree() filters under degree limits and further
 *                              sums. 0, the default, is the fastest way. The others, for comparison,
 *                              are those of Brongniart, Dhaenens and Talbi (2007): 1 is CDS, 2 is
 *                              CPS and 3 is CPD.
 *     "budget.decisions"       The decisions that one call of a search may make.
 *     "budget.failures"        The failures that it may meet.
 *     "budget.work"            The work that it may do, where a unit is about one arc looked at.
 *                              It is checked every 16,384 units.
 *                              This binds secateur_propagate() too.
 *     "reserve.levels"         The deepest level. 0 leaves out all that only a search needs.
 *     "reserve.bound_changes"  The changes of integer bounds on one branch.
 *     "reserve.clause_bytes"   Room for clauses added after sealing: 12 bytes a clause, 4 a literal
 *                              and 16 a bound.
 *     "reserve.learning_bytes" Room for learnt clauses, which are forgotten to fit. With 0 there is no
 *                              learning, and otherwise its tables take about 60 bytes more a variable.
 *     "reserve.separation"     1 makes room for secateur_separate(). The separators then serve that, and a
 *                              search has no linear program. The default is 0.
 *
 * A budget of 0, the default, is no limit. Reserves can be set only before sealing, and more than
 * 2^29 - 1 counts as that. One that is not set is sized from the model, and shrinks when memory is short.
 * Except in a caller's buffer, the first three also grow as needed, up to the cap. One that is set does neither.
 * The other options can be set at any time, unless their entries say otherwise.
 */
secateur_status secateur_set_option(secateur_solver *solver,
                                    const char *key,
                                    uint64_t value);

/**
 * Sets `*value` to a statistic, at any time. An unknown key is SECATEUR_ERROR_BAD_ARGUMENT.
 *
 *     "decisions", "failures", "restarts", "solutions", "learnt"
 *                    Counts of the latest search, across its resumptions. The last is of clauses.
 *     "work"         The work done since sealing, in the units of "budget.work".
 *     "fallback_reasons"
 *                    The reasons since sealing that are all that a constraint knew, since it had no
 *                    shorter one.
 *     "booleans", "integers"
 *                    The variables so far, with those that constraints have made.
 *     "arena_bytes"  The memory in use for the model and its reserves. The solver's own fixed part
 *                    comes on top.
 */
secateur_status secateur_statistic(secateur_solver *solver, const char *key, uint64_t *value);

/**
 * Adds a Boolean, before sealing, and sets `*literal` to the literal that says it is true.
 */
secateur_status secateur_boolean(secateur_solver *solver, secateur_literal *literal);

/**
 * Adds an integer from `min` to `max`, both included, before sealing, and sets `*integer` to it. Only its
 * bounds are kept.
 */
secateur_status secateur_integer(secateur_solver *solver,
                                 int64_t min,
                                 int64_t max,
                                 secateur_integer_id *integer);

/**
 * Adds an integer that takes one of `values`, before sealing, and sets `*integer` to it. There is at least
 * one value. They may come in any order, and a repeat counts once.
 *
 * Each value gets a Boolean, which secateur_equals() gives, so constraints see the holes between them.
 */
secateur_status secateur_integer_with_values(secateur_solver *solver,
                                             const int64_t *values,
                                             size_t count,
                                             secateur_integer_id *integer);

/**
 * Sets `*literal` to the literal that says `integer` equals `value`, at any time.
 *
 * The integer comes from secateur_integer_with_values(), secateur_integer_with_literals(), secateur_successor()
 * or secateur_successor_or_self(), is an end of a secateur_path() with several candidates, or is a
 * secateur_affine() of one of those. Unless exactly one literal stands for the value (parallel arcs have one
 * each), the status is SECATEUR_ERROR_BAD_ARGUMENT. secateur_equality() makes a literal for any integer.
 */
secateur_status secateur_equals(secateur_solver *solver,
                                secateur_integer_id integer,
                                int64_t value,
                                secateur_literal *literal);

/**
 * Adds a graph on the nodes 0 to `nodes` - 1, before sealing, and sets `*graph` to it. Arc i joins
 * `tails[i]` to `heads[i]`. Both arrays have `arcs` items. `direction` is SECATEUR_DIRECTED or
 * SECATEUR_UNDIRECTED.
 *
 * Loops and parallel arcs are allowed. Each node and each arc gets a Boolean that says whether it is
 * chosen: see secateur_node() and secateur_arc(). The ends of a chosen arc are chosen.
 */
secateur_status secateur_graph(secateur_solver *solver,
                               int32_t direction,
                               uint32_t nodes,
                               const uint32_t *tails,
                               const uint32_t *heads,
                               size_t arcs,
                               secateur_graph_id *graph);

/**
 * Sets `*literal` to the literal that says a node is chosen, at any time. `*literal` for node i is that for
 * node 0 plus i.
 */
secateur_status secateur_node(secateur_solver *solver,
                              secateur_graph_id graph,
                              uint32_t node,
                              secateur_literal *literal);

/**
 * Sets `*literal` to the literal that says an arc is chosen, at any time. `*literal` for arc i is that for
 * arc 0 plus i.
 */
secateur_status secateur_arc(secateur_solver *solver,
                             secateur_graph_id graph,
                             uint32_t arc,
                             secateur_literal *literal);

/**
 * Requires that exactly one arc out of `node` is chosen, a loop included, and sets `*head` to a new
 * integer that is its head. Call it before sealing, on a directed graph.
 *
 * The literals of the integer's values are those of the arcs themselves.
 */
secateur_status secateur_successor(secateur_solver *solver,
                                   secateur_graph_id graph,
                                   uint32_t node,
                                   secateur_integer_id *head);

/**
 * Sets `*head` to a new integer as secateur_successor() does, but the node may be left out, and is then its
 * own successor. That is how a circuit over optional nodes is usually stated. Call it before sealing.
 *
 * If the node has a loop, that gives the same value: the literal of secateur_node() tells the two apart.
 */
secateur_status secateur_successor_or_self(secateur_solver *solver,
                                           secateur_graph_id graph,
                                           uint32_t node,
                                           secateur_integer_id *head);

/**
 * Sets `*negated` to the opposite of `fact`: of "x is at least 5", that is "x is at most 4".
 *
 * A bound that every int64_t meets has no opposite, and gives SECATEUR_ERROR_BAD_ARGUMENT.
 */
secateur_status secateur_fact_negated(secateur_fact fact, secateur_fact *negated);

/**
 * Requires that at least one of `facts` holds. With one fact, that fixes it. With none, the model has no
 * solution. Call it before sealing.
 *
 * Unlike other constraints, a clause may also be added after sealing, at level 0. That ends a search in
 * progress, and takes room from the reserve for clauses.
 */
secateur_status secateur_clause(secateur_solver *solver, const secateur_fact *facts, size_t count);

/**
 * Requires that a weighted sum of literals and integers lies from `min` to `max`. Call it before sealing.
 *
 * `literals` and `literal_weights` have `literal_count` items, and likewise for the integers. A literal
 * counts 1 when true and 0 when false. For a limit on one side, give INT64_MIN or INT64_MAX for the other:
 * those are no limit, even for a sum that passes 64 bits.
 * To equate a sum with an integer, give that the weight -1, and 0 for both limits.
 *
 * The absolute values of the weights must add up to less than 2^62, or the status is
 * SECATEUR_ERROR_TOO_LARGE. Each limit is kept bounds consistent, unless a literal stands beside its
 * negation.
 */
secateur_status secateur_linear(secateur_solver *solver,
                                const secateur_literal *literals,
                                const int64_t *literal_weights,
                                size_t literal_count,
                                const secateur_integer_id *integers,
                                const int64_t *integer_weights,
                                size_t integer_count,
                                int64_t min,
                                int64_t max);

/**
 * Sets `*total` to a new integer that is the total weight of a graph's chosen arcs. Call it before sealing.
 *
 * `count` is the number of arcs, or 1 for one weight that all arcs have. Weights may be negative. Their
 * absolute values must add up to less than 2^62, or the status is SECATEUR_ERROR_TOO_LARGE.
 *
 * A tree, spanning tree, path, circuit or directed routes on the graph, posted before or after, bound the
 * total from below by Lagrangian relaxation, and decide arcs by its upper bound. Of several weights, that
 * serves the one being minimised, or else that with the least room below its upper bound, and the others
 * are priced into it. On an undirected path or circuit it starts once every node is decided.
 */
secateur_status secateur_weight(secateur_solver *solver,
                                secateur_graph_id graph,
                                const int64_t *weights,
                                size_t count,
                                secateur_integer_id *total);

/**
 * Gives the secateur_weight() on `graph` whose integer is `total` other weights, as column generation does. Call it
 * before sealing, or afterwards at level 0.
 *
 * `count` is the number of arcs, or 1 for one weight that all arcs have. A weight that was posted with one number
 * for all arcs can only get one again. A sealed solver takes no more memory, and is then as if it had just been
 * sealed: without a solution, a hint, learnt clauses or statistics.
 *
 * What holds for good since sealing is mixed with what followed from the old weights. So the status is
 * SECATEUR_ERROR_WRONG_PHASE after a late clause or an assignment at level 0, and in a copy that has taken such
 * facts or deductions from a sealed solver. Use assumptions instead, and copy an unsealed solver.
 */
secateur_status secateur_set_weight(secateur_solver *solver,
                                    secateur_graph_id graph,
                                    secateur_integer_id total,
                                    const int64_t *weights,
                                    size_t count);

/**
 * Requires that each chosen node i has a degree from `min[i]` to `max[i]`. Call it before sealing.
 *
 * `degree` is one of the SECATEUR_DEGREE_ constants, none of which counts a loop. Each of `min_count` and
 * `max_count` is the number of nodes, or 1 for one limit that all nodes have. For no upper limit, give
 * UINT32_MAX.
 */
secateur_status secateur_degree_limits(secateur_solver *solver,
                                       secateur_graph_id graph,
                                       int32_t degree,
                                       const uint32_t *min,
                                       size_t min_count,
                                       const uint32_t *max,
                                       size_t max_count);

/**
 * Requires that `integers[i]` is the degree of node i, for each node. Call it before sealing.
 *
 * `degree` is one of the SECATEUR_DEGREE_ constants, none of which counts a loop. `count` is the number of
 * nodes. A node that is not chosen has no chosen arcs.
 */
secateur_status secateur_degrees(secateur_solver *solver,
                                 secateur_graph_id graph,
                                 int32_t degree,
                                 const secateur_integer_id *integers,
                                 size_t count);

/**
 * Requires that the chosen edges form one tree over all nodes. Call it before sealing, on an undirected graph
 * with at least one node.
 *
 * The tree has no root, and takes no loop. To limit the edges at a node, use SECATEUR_DEGREE_TOTAL.
 *
 * At full effort it is arc consistent, also together with an upper limit on one secateur_weight(), whose
 * lower bound is then exact. Degree limits, more weights and secateur_linear() sums on its edges, posted
 * before or after, are priced into that bound.
 */
secateur_status secateur_spanning_tree(secateur_solver *solver, secateur_graph_id graph);

/**
 * Requires that the chosen arcs partition all nodes into rooted trees, and that the integer `trees` counts
 * them. Call it before sealing.
 *
 * An arc points from a child to its parent, and a root takes a loop, so only a node with a loop can be a
 * root. In an undirected graph the other edges form a forest, with one chosen loop in each tree.
 *
 * At full effort it is arc consistent, also on holes in `trees`. Limits and integers for
 * SECATEUR_DEGREE_CHILDREN, posted before or after, add a flow that reasons over all nodes at once.
 */
secateur_status secateur_tree(secateur_solver *solver, secateur_graph_id graph, secateur_integer_id trees);

/**
 * Requires that the chosen arcs form one path, which repeats no node and holds all chosen nodes. Call it
 * before sealing, on a graph with at least one node.
 *
 * `visit` is SECATEUR_VISIT_ALL, for a Hamiltonian path, or SECATEUR_VISIT_CHOSEN. The path starts at one of
 * the nodes `starts` and ends at one of `ends`; an empty list allows every node. It sets `*start` and `*end`
 * to new integers that tell which. Either pointer may be NULL.
 *
 * A path that starts where it ends has no arc, and no path takes a loop. An undirected path that could run
 * either way is two solutions.
 *
 * A directed path is arc consistent where the possible arcs are acyclic. Each secateur_weight() of the
 * graph, posted before or after, is also bounded by shortest distances.
 */
secateur_status secateur_path(secateur_solver *solver,
                              secateur_graph_id graph,
                              int32_t visit,
                              const uint32_t *starts,
                              size_t start_count,
                              const uint32_t *ends,
                              size_t end_count,
                              secateur_integer_id *start,
                              secateur_integer_id *end);

/**
 * Requires that the chosen arcs form one cycle, which repeats no node and holds all chosen nodes. Call it
 * before sealing.
 *
 * `visit` is SECATEUR_VISIT_ALL, for a Hamiltonian circuit, or SECATEUR_VISIT_CHOSEN. A cycle of one node is
 * its loop, and one of two nodes has two arcs, also in an undirected graph. With no node chosen there is no
 * cycle, and that is allowed.
 */
secateur_status secateur_circuit(secateur_solver *solver, secateur_graph_id graph, int32_t visit);

/**
 * Requires that the chosen arcs form cycles through the node `depot`, that the integer `routes` counts them,
 * and that each other chosen node is on one of them, once. Call it before sealing.
 *
 * `visit` is SECATEUR_VISIT_ALL or SECATEUR_VISIT_CHOSEN. No route takes a loop, and the depot is chosen
 * even with no route. In an undirected graph a route to a single node needs two parallel edges.
 */
secateur_status secateur_routes(secateur_solver *solver,
                                secateur_graph_id graph,
                                int32_t visit,
                                uint32_t depot,
                                secateur_integer_id routes);

/**
 * Requires that the chosen part of `network` is the union of one path from each `starts[i]` to `ends[i]`,
 * and that no arc is on more paths than its capacity. Call it before sealing.
 *
 * There is at least one path. `starts` and `ends` have `count` items. `capacity_count` is the number of
 * arcs, or 1 for one capacity that all arcs have. For no limit, give UINT32_MAX. An edge's capacity is for
 * both directions together.
 *
 * It gives a new graph for each path, with the network's nodes and arcs but literals of its own. That of
 * path i is `*first` + i. Each has a secateur_path() already, and takes weights and other constraints like
 * any graph.
 */
secateur_status secateur_paths(secateur_solver *solver,
                               secateur_graph_id network,
                               const uint32_t *starts,
                               const uint32_t *ends,
                               size_t count,
                               const uint32_t *capacities,
                               size_t capacity_count,
                               secateur_graph_id *first);

/**
 * Sets `*directed` to a directed graph that tells which way the graph's tree, path, circuit or routes use
 * each edge. Call it after posting one of those, and before sealing.
 *
 * With m edges, arc e is edge e from tail to head, and arc m + e is the same edge back. The nodes and the
 * shape are the same. A directed graph is its own orientation.
 *
 * An undirected graph's is made once: by this call, or by the first of secateur_precedences(),
 * secateur_ancestor(), secateur_incomparable(), secateur_accumulate() and secateur_subtree_loads(). It takes
 * the next graph number, and the two directions of a circuit or a route are then two solutions.
 */
secateur_status secateur_orientation(secateur_solver *solver,
                                     secateur_graph_id graph,
                                     secateur_graph_id *directed);

/**
 * Requires that the node `before[i]` comes before the node `after[i]`, if both are on the graph's path. Call
 * it after secateur_path(), and before sealing.
 *
 * Both arrays have `count` items. The two nodes of a pair differ. Give all pairs in one call: they are
 * stronger together.
 */
secateur_status secateur_precedences(secateur_solver *solver,
                                     secateur_graph_id graph,
                                     const uint32_t *before,
                                     const uint32_t *after,
                                     size_t count);

/**
 * Requires that the node `ancestor` lies between the node `descendant` and its root, or is that root. The
 * two differ. Call it after secateur_tree(), and before sealing.
 */
secateur_status secateur_ancestor(secateur_solver *solver,
                                  secateur_graph_id graph,
                                  uint32_t ancestor,
                                  uint32_t descendant);

/**
 * Requires that neither of two different nodes is the other's ancestor. They may be in one tree or in two.
 * Call it after secateur_tree(), and before sealing.
 */
secateur_status secateur_incomparable(secateur_solver *solver,
                                      secateur_graph_id graph,
                                      uint32_t a,
                                      uint32_t b);

/**
 * Requires that the integers `quantities`, one for each node, grow by the amount of each chosen arc: along
 * the graph's path or routes, or from parent to child in its tree. It models arrival times, loads on a
 * route, and depths. Call it after secateur_path(), secateur_routes() or secateur_tree(), and before sealing.
 *
 * `growth` is SECATEUR_GROWTH_EXACT or SECATEUR_GROWTH_AT_LEAST. `amount_count` is the number of arcs, or 1
 * for one amount that all arcs have. An edge has the same amount both ways; for two amounts, post this on
 * the graph of secateur_orientation().
 *
 * The integers' own bounds are the limits at each node, and give the value at a start, a depot or a root. A
 * loop and an arc back to the depot carry nothing, and the quantity of a node that is not chosen is free.
 * A circuit has no start, and is refused: post routes, with a count of 1.
 */
secateur_status secateur_accumulate(secateur_solver *solver,
                                    secateur_graph_id graph,
                                    int32_t growth,
                                    const int64_t *amounts,
                                    size_t amount_count,
                                    const secateur_integer_id *quantities,
                                    size_t quantity_count);

/**
 * Requires that the integer `loads[i]` is the demand of node i plus the loads of its children. Call it after
 * secateur_tree(), and before sealing.
 *
 * `demand_count` is the number of nodes, or 1 for one demand that all nodes have. No demand is negative.
 * `load_count` is the number of nodes. `loads` has an integer for each node, whose own bounds are the
 * capacities.
 */
secateur_status secateur_subtree_loads(secateur_solver *solver,
                                       secateur_graph_id graph,
                                       const int64_t *demands,
                                       size_t demand_count,
                                       const secateur_integer_id *loads,
                                       size_t load_count);

/**
 * Requires that the chosen arcs join all chosen nodes, whatever their direction. Call it before sealing.
 *
 * One node will do, and so will none. To require a node, fix the literal of secateur_node() by a clause.
 *
 * At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
 * bounded from below.
 */
secateur_status secateur_connected(secateur_solver *solver, secateur_graph_id graph);

/**
 * Requires that the chosen arcs lead from each chosen node to each other. Call it before sealing, on a
 * directed graph.
 *
 * One node will do, and so will none. At full effort it is arc consistent. Each secateur_weight() of the
 * graph, posted before or after, is bounded from below.
 */
secateur_status secateur_strongly_connected(secateur_solver *solver, secateur_graph_id graph);

/**
 * Requires that the node `root` is chosen, and that the chosen arcs lead from it to each chosen node. Call
 * it before sealing.
 *
 * At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
 * bounded from below, so that minimising positive weights gives the cheapest Steiner arborescence.
 */
secateur_status secateur_reachable(secateur_solver *solver, secateur_graph_id graph, uint32_t root);

/**
 * Requires that the chosen arcs hold no cycle. Call it before sealing.
 *
 * In a directed graph a cycle follows the arcs. A loop is a cycle, and so are two parallel edges of an
 * undirected graph. At full effort it is arc consistent.
 */
secateur_status secateur_acyclic(secateur_solver *solver, secateur_graph_id graph);

/**
 * Requires that the chosen nodes and edges form one tree. Call it before sealing, on an undirected graph.
 *
 * One node will do, and so will none. To make a node a terminal, fix the literal of secateur_node() by a
 * clause. Any other node may be in the tree, even as a leaf.
 *
 * At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
 * bounded from below, whatever the signs, and the nodes and edges that would pass its upper bound are
 * removed.
 */
secateur_status secateur_steiner_tree(secateur_solver *solver, secateur_graph_id graph);

/**
 * Requires that a characteristic of a graph has a relation to an integer: with SECATEUR_RELATION_AT_MOST,
 * say, it is at most `integer`. Call it before sealing.
 *
 * `characteristic` is one of the SECATEUR_CHARACTERISTIC_ constants, and `relation` one of the
 * SECATEUR_RELATION_ constants. Strong components, sinks and sources need a directed graph.
 *
 * It counts in the graph that the chosen arcs and their ends form. So from now on a node without a chosen
 * arc is not chosen, and only a loop lets a node stand alone. With no arc chosen, every count is 0.
 * Several characteristics of one graph also bound each other.
 */
secateur_status secateur_characteristic(secateur_solver *solver,
                                        secateur_graph_id graph,
                                        int32_t characteristic,
                                        int32_t relation,
                                        secateur_integer_id integer);

/**
 * Sets `*min` and `*max` to bounds on a characteristic, over all ways to decide the open nodes and arcs of
 * a graph. It needs no solver.
 *
 * `characteristic` is one of the SECATEUR_CHARACTERISTIC_ constants, and counts as in
 * secateur_characteristic(). `direction` is SECATEUR_DIRECTED or SECATEUR_UNDIRECTED. `node_states` has
 * `nodes` items. Arc i joins `tails[i]` to `heads[i]`, and those arrays and `arc_states` have `arcs`
 * items. A state is SECATEUR_STATE_TRUE for chosen, SECATEUR_STATE_FALSE or SECATEUR_STATE_OPEN.
 *
 * Returns SECATEUR_OK, or SECATEUR_INFEASIBLE and no bounds if a chosen node can get no arc or a chosen
 * arc has lost an end. Both bounds on arcs and on components are reached, and so are the upper ones on
 * nodes and on strong components.
 *
 * The call overwrites the `size` bytes of `workspace`, which may have any alignment and must not overlap
 * another argument. They suffice if secateur_buffer_size() gave `size` for these "nodes" and "arcs", and a
 * count of 1 for the characteristic's key, such as "narc". With too few, the status is
 * SECATEUR_ERROR_OUT_OF_MEMORY.
 * After an error, the workspace holds its text as a string, cut to fit.
 */
secateur_status secateur_characteristic_bounds(void *workspace,
                                               size_t size,
                                               int32_t characteristic,
                                               int32_t direction,
                                               const int32_t *node_states,
                                               uint32_t nodes,
                                               const uint32_t *tails,
                                               const uint32_t *heads,
                                               const int32_t *arc_states,
                                               size_t arcs,
                                               int64_t *min,
                                               int64_t *max);

/**
 * Adds a directed graph on the nodes 0 to `nodes` - 1 whose arcs follow a pattern, before sealing, and sets
 * `*graph` to it.
 *
 * `generator` is one of the SECATEUR_GENERATOR_ constants. For SECATEUR_GENERATOR_PRODUCT, `first` is the
 * number of first nodes, and at most `nodes`; the others ignore it. The arcs are numbered by rising tail,
 * and then by rising head.
 *
 * To describe a constraint, make a graph with a node for each variable, by this or by secateur_graph().
 * Say when its arcs are chosen, by secateur_compare_ends() or by a secateur_condition() on each. Then
 * limit a secateur_characteristic() of what is chosen.
 */
secateur_status secateur_generate(secateur_solver *solver,
                                  int32_t generator,
                                  uint32_t nodes,
                                  uint32_t first,
                                  secateur_graph_id *graph);

/**
 * Sets `*count` to the number of a graph's nodes, at any time.
 */
secateur_status secateur_node_count(secateur_solver *solver, secateur_graph_id graph, uint32_t *count);

/**
 * Sets `*count` to the number of a graph's arcs, at any time.
 */
secateur_status secateur_arc_count(secateur_solver *solver, secateur_graph_id graph, uint32_t *count);

/**
 * Sets `*tail` and `*head` to the tail and the head of an arc, at any time.
 */
secateur_status secateur_arc_ends(secateur_solver *solver,
                                  secateur_graph_id graph,
                                  uint32_t arc,
                                  uint32_t *tail,
                                  uint32_t *head);

/**
 * Requires that an arc is chosen exactly when the integer of its tail has the relation to that of its
 * head. Call it before sealing.
 *
 * `integers[i]` is that of node i. `count` is the number of nodes. `relation` is one of the
 * SECATEUR_RELATION_ constants. An edge is taken the way it was given. Each arc is kept arc consistent with
 * its two integers.
 */
secateur_status secateur_compare_ends(secateur_solver *solver,
                                      secateur_graph_id graph,
                                      const secateur_integer_id *integers,
                                      size_t count,
                                      int32_t relation);

/**
 * Requires that an arc is chosen exactly when all `facts` hold. With none, it is chosen. Call it before
 * sealing.
 *
 * For "x equals 5", give the literal of secateur_equals(), or else the two facts that x is at least 5 and
 * at most 5.
 */
secateur_status secateur_condition(secateur_solver *solver,
                                   secateur_graph_id graph,
                                   uint32_t arc,
                                   const secateur_fact *facts,
                                   size_t count);

/**
 * Requires that the integer `count` is the number of different values among `integers`. Call it before
 * sealing.
 *
 * `integers` has `length` items. It may leave values that no solution has. Its memory grows with the square
 * of the number of integers.
 */
secateur_status secateur_nvalue(secateur_solver *solver,
                                const secateur_integer_id *integers,
                                size_t length,
                                secateur_integer_id count);

/**
 * Requires that some two of `integers` differ. Call it before sealing.
 *
 * `integers` has `length` items. With fewer than two there is no solution. It is arc consistent, if no
 * integer is listed twice.
 */
secateur_status secateur_not_all_equal(secateur_solver *solver,
                                       const secateur_integer_id *integers,
                                       size_t length);

/**
 * Requires that `integers` could be made all different by changing at most `cost` of them, to any values.
 * Call it before sealing.
 *
 * `integers` has `length` items. The integer `cost` may be larger than needed. It may leave values that no
 * solution has. Its memory grows with the square of the number of integers.
 */
secateur_status secateur_soft_alldifferent_var(secateur_solver *solver,
                                               const secateur_integer_id *integers,
                                               size_t length,
                                               secateur_integer_id cost);

/**
 * Requires that at most `cost` pairs among `integers` are equal. Call it before sealing.
 *
 * `integers` has `length` items. The integer `cost` may be larger than needed. It may leave values that no
 * solution has. Its memory grows with the square of the number of integers.
 */
secateur_status secateur_soft_alldifferent_ctr(secateur_solver *solver,
                                               const secateur_integer_id *integers,
                                               size_t length,
                                               secateur_integer_id cost);

/**
 * Requires that the integer `count` is the number of places i at which `integers[i]` has the relation to
 * `integers[i + 1]`. Call it before sealing.
 *
 * `integers` has `length` items. `relation` is one of the SECATEUR_RELATION_ constants. It may leave values
 * that no solution has.
 */
secateur_status secateur_change(secateur_solver *solver,
                                const secateur_integer_id *integers,
                                size_t length,
                                int32_t relation,
                                secateur_integer_id count);

/**
 * Requires that the integer `count` is the number of `integers` that equal one of `others`, and
 * `other_count` the number of `others` that equal one of `integers`. Call it before sealing.
 *
 * The lists have `length` and `other_length` items. Its memory grows with the product of their lengths. It
 * may leave values that no solution has.
 */
secateur_status secateur_common(secateur_solver *solver,
                                const secateur_integer_id *integers,
                                size_t length,
                                const secateur_integer_id *others,
                                size_t other_length,
                                secateur_integer_id count,
                                secateur_integer_id other_count);

/**
 * Requires that none of `integers` equals one of `others`. Call it before sealing.
 *
 * The lists have `length` and `other_length` items. Its memory grows with the product of their lengths. The
 * value of a fixed integer leaves the other list.
 */
secateur_status secateur_disjoint(secateur_solver *solver,
                                  const secateur_integer_id *integers,
                                  size_t length,
                                  const secateur_integer_id *others,
                                  size_t other_length);

/**
 * Requires that two lists of n integers are permutations of 0 to n - 1, and that `successors[i]` is j
 * exactly when `predecessors[j]` is i. Call it before sealing.
 *
 * `length` is n. At full effort it is arc consistent, if no integer is listed twice. Its memory grows with
 * the square of n.
 */
secateur_status secateur_inverse(secateur_solver *solver,
                                 const secateur_integer_id *successors,
                                 const secateur_integer_id *predecessors,
                                 size_t length);

/**
 * Requires that the integer `count` is the number of true literals among `members`, and `runs` the number
 * of unbroken stretches that they form. Call it before sealing.
 *
 * `members` has `length` items. A lone member is a stretch, and the list does not wrap round. It may leave
 * values that no solution has.
 */
secateur_status secateur_group(secateur_solver *solver,
                               const secateur_literal *members,
                               size_t length,
                               secateur_integer_id runs,
                               secateur_integer_id count);

/**
 * Requires that a directed graph has no cycle among its kept nodes, and that the integer `count` is the
 * number of the others. Call it before sealing.
 *
 * `kept[i]` is the literal of node i, which is true if it is kept. It has `nodes` items. Arc i leads from
 * `tails[i]` to `heads[i]`. Both arrays have `arcs` items. A loop is a cycle, so its node is not kept. It
 * may leave values that no solution has.
 */
secateur_status secateur_cutset(secateur_solver *solver,
                                const secateur_literal *kept,
                                size_t nodes,
                                const uint32_t *tails,
                                const uint32_t *heads,
                                size_t arcs,
                                secateur_integer_id count);

/**
 * Requires that the n `successors` are a permutation of 0 to n - 1, and that the integer `count` is the
 * number of its cycles. Call it before sealing.
 *
 * `length` is n. A number that is its own successor is a cycle. It may leave values that no solution has,
 * and its memory grows with the square of n. For one cycle, secateur_circuit() is stronger.
 */
secateur_status secateur_cycle(secateur_solver *solver,
                               const secateur_integer_id *successors,
                               size_t length,
                               secateur_integer_id count);

/**
 * Requires that `integers` all differ. Call it before sealing. If one is listed twice, there is no solution.
 *
 * `integers` has `length` items. With SECATEUR_CONSISTENCY_BOUNDS it takes any integers, and is bounds
 * consistent, in O(n log n) whatever their ranges. With SECATEUR_CONSISTENCY_DOMAIN it is arc consistent.
 * Each integer then needs a literal for each value, as from secateur_integer_with_values() or
 * secateur_successor(), and one from secateur_integer() is SECATEUR_ERROR_BAD_ARGUMENT.
 */
secateur_status secateur_alldifferent(secateur_solver *solver,
                                      const secateur_integer_id *integers,
                                      size_t length,
                                      int32_t consistency);

/**
 * Requires that the integer `counts[i]` is the number of `integers` that equal `values[i]`. Call it before
 * sealing.
 *
 * `integers` has `length` items, and `values` and `counts` have `value_count`. No value may be listed twice.
 * A value that is not listed may be taken any number of times. For fixed limits on a value, give a new
 * integer with that range.
 *
 * A count may be any integer. Each of `integers` needs a literal for each value, as from
 * secateur_integer_with_values() or secateur_successor(), or the status is SECATEUR_ERROR_BAD_ARGUMENT. They
 * are arc consistent with the bounds of the counts, if none is listed twice or is a count.
 */
secateur_status secateur_cardinality(secateur_solver *solver,
                                     const secateur_integer_id *integers,
                                     size_t length,
                                     const int64_t *values,
                                     const secateur_integer_id *counts,
                                     size_t value_count);

/**
 * Narrows `length` intervals, each from `min[i]` to `max[i]`, to the least and the greatest value that it
 * can take while all differ. It needs no solver, and takes O(n log n) for any 64-bit ends.
 *
 * Returns SECATEUR_OK, or SECATEUR_INFEASIBLE if they cannot all differ. Then the arrays are unchanged, and
 * `*overfull_min` and `*overfull_max` are set to the ends of an interval that has more of the intervals
 * within it than it has values. Either pointer may be NULL. A maximum below its minimum is
 * SECATEUR_ERROR_BAD_ARGUMENT.
 *
 * The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
 * secateur_buffer_size() gave `size` for `length` as "alldifferent_bounds.intervals". With too few, the
 * status is SECATEUR_ERROR_OUT_OF_MEMORY. No two arguments may overlap.
 * After an error, the workspace holds its text as a string, cut to fit.
 */
secateur_status secateur_alldifferent_bounds(void *workspace,
                                             size_t size,
                                             int64_t *min,
                                             int64_t *max,
                                             size_t length,
                                             int64_t *overfull_min,
                                             int64_t *overfull_max);

/**
 * Requires that exactly one of `literals` is true, and sets `*integer` to a new integer that is the value
 * beside it. Call it before sealing.
 *
 * `values` and `literals` have `count` items. A value may have several literals, and a literal may stand
 * beside its negation. They are the integer's value literals, so it takes no Boolean. From those of another
 * integer, it makes any function of that.
 */
secateur_status secateur_integer_with_literals(secateur_solver *solver,
                                               const int64_t *values,
                                               const secateur_literal *literals,
                                               size_t count,
                                               secateur_integer_id *integer);

/**
 * Sets `*literal` to a literal that is true exactly when `integer` equals `value`. Call it before sealing.
 *
 * That is the fact for =, and its negation the one for !=. It is the integer's own if secateur_equals() has
 * one, and otherwise a new one at each call.
 */
secateur_status secateur_equality(secateur_solver *solver,
                                  secateur_integer_id integer,
                                  int64_t value,
                                  secateur_literal *literal);

/**
 * Sets `*view` to a new integer that is `factor` times `integer` plus `offset`. Call it before sealing.
 *
 * It shares the integer's value literals, if that has any. All its values must fit in 64 bits, or the status
 * is SECATEUR_ERROR_TOO_LARGE.
 */
secateur_status secateur_affine(secateur_solver *solver,
                                secateur_integer_id integer,
                                int64_t factor,
                                int64_t offset,
                                secateur_integer_id *view);

/**
 * Requires that the integer `left` has the relation to the integer `right`. Call it before sealing.
 *
 * `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
 * literals.
 */
secateur_status secateur_compare(secateur_solver *solver,
                                 secateur_integer_id left,
                                 int32_t relation,
                                 secateur_integer_id right);

/**
 * Requires that the integer `left` has the relation to the integer `right` if `condition` is true. Where it
 * cannot, the condition becomes false. Call it before sealing.
 *
 * `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
 * literals.
 */
secateur_status secateur_compare_if(secateur_solver *solver,
                                    secateur_literal condition,
                                    secateur_integer_id left,
                                    int32_t relation,
                                    secateur_integer_id right);

/**
 * Requires that `condition` is true exactly when the integer `left` has the relation to the integer `right`.
 * Call it before sealing.
 *
 * `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
 * literals.
 */
secateur_status secateur_compare_iff(secateur_solver *solver,
                                     secateur_literal condition,
                                     secateur_integer_id left,
                                     int32_t relation,
                                     secateur_integer_id right);

/**
 * Requires that a sum lies from `min` to `max` if `condition` is true. Where the bounds of the terms do not
 * allow that, the condition becomes false. Call it before sealing.
 *
 * The sum and its limits are given as for secateur_linear(). No bound on a cost prices it in.
 */
secateur_status secateur_linear_if(secateur_solver *solver,
                                   secateur_literal condition,
                                   const secateur_literal *literals,
                                   const int64_t *literal_weights,
                                   size_t literal_count,
                                   const secateur_integer_id *integers,
                                   const int64_t *integer_weights,
                                   size_t integer_count,
                                   int64_t min,
                                   int64_t max);

/**
 * Requires that `condition` is true exactly when a sum lies from `min` to `max`. With a false condition and
 * equal limits, that is !=. Call it before sealing.
 *
 * The sum and its limits are given as for secateur_linear(). No bound on a cost prices it in.
 */
secateur_status secateur_linear_iff(secateur_solver *solver,
                                    secateur_literal condition,
                                    const secateur_literal *literals,
                                    const int64_t *literal_weights,
                                    size_t literal_count,
                                    const secateur_integer_id *integers,
                                    const int64_t *integer_weights,
                                    size_t integer_count,
                                    int64_t min,
                                    int64_t max);

/**
 * Requires that the integer `index` is a place in `table`, from 0, and that the integer `value` equals
 * `table[index]`. Call it before sealing.
 *
 * `table` has `length` integers. For constants, give integers of one value. It is arc consistent, if no
 * integer is given twice.
 */
secateur_status secateur_element(secateur_solver *solver,
                                 secateur_integer_id index,
                                 const secateur_integer_id *table,
                                 size_t length,
                                 secateur_integer_id value);

/**
 * Requires that `integers` have the values of one row of a table. Call it before sealing.
 *
 * `integers` has `length` items. `cells` has `cell_count`, and holds the rows one after another. It is arc
 * consistent, if no integer is given twice.
 */
secateur_status secateur_table(secateur_solver *solver,
                               const secateur_integer_id *integers,
                               size_t length,
                               const int64_t *cells,
                               size_t cell_count);

/**
 * Requires that the integer `result` is the least of `integers`. Call it before sealing.
 *
 * `integers` has `length` items. With none there is no solution. It is bounds consistent.
 */
secateur_status secateur_minimum(secateur_solver *solver,
                                 const secateur_integer_id *integers,
                                 size_t length,
                                 secateur_integer_id result);

/**
 * Requires that the integer `result` is the greatest of `integers`. Call it before sealing.
 *
 * `integers` has `length` items. With none there is no solution. It is bounds consistent.
 */
secateur_status secateur_maximum(secateur_solver *solver,
                                 const secateur_integer_id *integers,
                                 size_t length,
                                 secateur_integer_id result);

/**
 * Requires that the integer `result` is the absolute value of `integer`. Call it before sealing.
 */
secateur_status secateur_absolute(secateur_solver *solver,
                                  secateur_integer_id integer,
                                  secateur_integer_id result);

/**
 * Requires that the integer `result` is `left` times `right`. It reasons on bounds, and never overflows.
 * Call it before sealing.
 */
secateur_status secateur_product(secateur_solver *solver,
                                 secateur_integer_id left,
                                 secateur_integer_id right,
                                 secateur_integer_id result);

/**
 * Requires that the integer `divisor` is not 0, and that `result` is `dividend` over it, rounded towards 0.
 * Call it before sealing.
 */
secateur_status secateur_quotient(secateur_solver *solver,
                                  secateur_integer_id dividend,
                                  secateur_integer_id divisor,
                                  secateur_integer_id result);

/**
 * Requires that the integer `divisor` is not 0, and that `result` is what secateur_quotient() leaves, which
 * has the sign of `dividend`. Call it before sealing.
 */
secateur_status secateur_remainder(secateur_solver *solver,
                                   secateur_integer_id dividend,
                                   secateur_integer_id divisor,
                                   secateur_integer_id result);

/**
 * Requires that the demands of the tasks that run at any one time add up to the integer `capacity` at most.
 * Call it before sealing.
 *
 * `starts`, `durations` and `demands` have `count` items. A task no longer runs at its start plus its
 * duration. No duration or demand is negative, nor the capacity. It reasons on the times at which tasks
 * surely run, and on their energy.
 */
secateur_status secateur_cumulative(secateur_solver *solver,
                                    const secateur_integer_id *starts,
                                    const secateur_integer_id *durations,
                                    const secateur_integer_id *demands,
                                    size_t count,
                                    secateur_integer_id capacity);

/**
 * Makes the calls from here on hold only if `literal` is true, until this is called with another literal or
 * with 0. Those calls are a section, and the literal is its switch. End the last section before sealing.
 *
 * A section deduces nothing until its switch is true, not even that the switch must be false. From then on
 * it is as strong as ever, and each of its reasons holds the switch. Its clauses just gain the negated
 * switch.
 *
 * While the switch is false, the variables that the section has made rest: Booleans, nodes and arcs are
 * false, and integers take their least values. Outside the section, its integers have no value literals. So
 * make variables, weights among them, outside if they are to mean something either way.
 *
 * A section builds on what is posted outside, but nothing outside builds on a section: an order needs its
 * shape in the same section or in none. An undirected shape from outside needs its
 * secateur_orientation() made there.
 */
secateur_status secateur_only_if(secateur_solver *solver, secateur_literal literal);

/**
 * Adds a constraint of your own, which watches some literals, integers, and all nodes and arcs of some graphs.
 * It can read and narrow only these. Both callbacks are passed `context`, and `explain` may be NULL. Call it
 * before sealing.
 *
 * `propagate` runs once at the start and after changes to what it watches, its own included, at every effort.
 * Once all that is decided, it must fail unless the constraint holds. What it deduces must follow from the
 * constraint and the domains that it reads in that call: it is not told of pops. If it gives up or misuses its
 * scope, the call that ran it returns SECATEUR_ERROR_BAD_ARGUMENT, as do later ones until that level is popped.
 * At level 0 that is for good.
 *
 * Without `explain`, or if that misuses its scope, a reason is all that was known of what the filter watches.
 * That the cited facts suffice is not checked.
 */
secateur_status secateur_custom_filter(secateur_solver *solver,
                                       secateur_propagate_callback propagate,
                                       secateur_explain_callback explain,
                                       void *context,
                                       const secateur_literal *literals,
                                       size_t literal_count,
                                       const secateur_integer_id *integers,
                                       size_t integer_count,
                                       const secateur_graph_id *graphs,
                                       size_t graph_count);

/**
 * Adds a rule that the built-in search asks for its next decision while any variable is open. It is passed
 * `context`. Call it before sealing.
 *
 * Post it last, to have it asked before every constraint. Hints and proposals still come first. If it gives up,
 * misuses its scope or names a decided fact, the search ends with SECATEUR_ERROR_BAD_ARGUMENT.
 */
secateur_status secateur_branching_rule(secateur_solver *solver,
                                        secateur_branch_callback branch,
                                        void *context);

/**
 * Sets `*state` to the SECATEUR_STATE_ constant of a literal. One that is not in the scope is
 * SECATEUR_ERROR_BAD_ARGUMENT, as is any variable in the functions below.
 */
secateur_status secateur_scope_state(secateur_scope *scope, secateur_literal literal, int32_t *state);

/**
 * Sets `*min` and `*max` to the least and the greatest value of an integer in the scope.
 */
secateur_status secateur_scope_bounds(secateur_scope *scope,
                                      secateur_integer_id integer,
                                      int64_t *min,
                                      int64_t *max);

/**
 * While propagating, makes a fact hold. `tag` comes back with the request for its reason. Returns SECATEUR_OK,
 * SECATEUR_INFEASIBLE if the fact is false, or an error, such as that of a full reserve.
 */
secateur_status secateur_scope_deduce(secateur_scope *scope,
                                      secateur_fact fact,
                                      uint32_t tag);

/**
 * While propagating, reports that the constraint cannot hold, and returns SECATEUR_INFEASIBLE. `tag` comes back
 * with the request for the reason.
 */
secateur_status secateur_scope_fail(secateur_scope *scope,
                                    uint32_t tag);

/**
 * While explaining, adds a fact to the reason. One that does not hold in the scope is
 * SECATEUR_ERROR_BAD_ARGUMENT.
 */
secateur_status secateur_scope_cite(secateur_scope *scope, secateur_fact fact);

/**
 * Colours the edges of a bipartite graph so that no two at a node are alike, and sets `*count` to the number
 * of colours. That is the largest degree, which is the least possible. It needs no solver.
 *
 * Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and its colour, from 0, goes to
 * `colours[i]`. Each array has `edges` items. Parallel edges are allowed. All nodes share one numbering, and
 * the two sides need not be given. A loop or an odd cycle is SECATEUR_ERROR_BAD_ARGUMENT.
 *
 * The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
 * secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges". With too few, the
 * status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor `colours` may overlap another argument.
 * After an error, the workspace holds its text as a string, cut to fit.
 */
secateur_status secateur_colour_bipartite(void *workspace,
                                          size_t size,
                                          uint32_t nodes,
                                          const uint32_t *tails,
                                          const uint32_t *heads,
                                          size_t edges,
                                          uint32_t *colours,
                                          uint32_t *count);

/**
 * Colours the edges of any simple graph so that no two at a node are alike, and sets `*count` to a number
 * that all colours are below. That is at most one more than the largest degree. It needs no solver.
 *
 * Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and its colour, from 0, goes to
 * `colours[i]`. Each array has `edges` items. A loop or two parallel edges are SECATEUR_ERROR_BAD_ARGUMENT.
 *
 * The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
 * secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges". With too few, the
 * status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor `colours` may overlap another argument.
 * After an error, the workspace holds its text as a string, cut to fit.
 */
secateur_status secateur_colour_simple(void *workspace,
                                       size_t size,
                                       uint32_t nodes,
                                       const uint32_t *tails,
                                       const uint32_t *heads,
                                       size_t edges,
                                       uint32_t *colours,
                                       uint32_t *count);

/**
 * Changes a colouring of any graph's edges so that it uses the colours from 0 to `count` - 1 as evenly as can
 * be: the numbers of their edges differ by 1 at most. It needs no solver.
 *
 * Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and has the colour `colours[i]`. Each array
 * has `edges` items. Parallel edges are allowed. Before the call as after it, each colour is below `count`,
 * and no two edges at a node are alike. Any other colouring, or a loop, is SECATEUR_ERROR_BAD_ARGUMENT. One
 * that is even already stays as it is.
 *
 * The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
 * secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges", and for `count` as
 * "colouring.colours". With too few, the status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor
 * `colours` may overlap another argument.
 * After an error, the workspace holds its text as a string, cut to fit.
 */
secateur_status secateur_balance_colours(void *workspace,
                                         size_t size,
                                         uint32_t nodes,
                                         const uint32_t *tails,
                                         const uint32_t *heads,
                                         size_t edges,
                                         uint32_t *colours,
                                         uint32_t count);

/**
 * Gives each lesson an hour, so that no teacher and no class has two at once, in as few hours as can be.
 * Returns SECATEUR_OPTIMAL, SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error.
 *
 * Teachers, classes and hours are each numbered from 0. Lesson i is one hour of teacher `teachers[i]` with
 * class `classes[i]`, and its hour goes to `hours[i]`. Each of those arrays has `lessons` items, and `hours`
 * must not overlap another argument. An hour has at most `rooms` lessons, which is 1 or more, and only the
 * first `most_hours` hours are used. For either, UINT32_MAX is no limit.
 *
 * `teachers_away` holds `teacher_pairs` pairs, and so twice as many numbers: a teacher, and then an hour in
 * which that teacher is unavailable. `classes_away` holds `class_pairs` such pairs for classes. With no pair
 * there is no search, and the hours' loads differ by 1 at most. Otherwise the problem is NP-complete, and
 * budgets, the time limit and the stop callback apply.
 *
 * The solver must be new but for its options, and gives the memory. Unless the call is refused as misuse, it
 * uses the solver up: building, searching, resuming and another timetable are then
 * SECATEUR_ERROR_WRONG_PHASE. Afterwards, also after a stop or SECATEUR_ERROR_OUT_OF_MEMORY:
 *
 *     secateur_has_solution()  tells whether `hours` holds a timetable, the best found. If not, it may
 *                              have been overwritten.
 *     secateur_lower_bound()   gives the hours that are proved to be needed. After SECATEUR_OPTIMAL,
 *                              the timetable has so many.
 *     secateur_shortage()      may say why there is no timetable.
 *
 * The keys for secateur_buffer_size() are:
 *
 *     "timetable.teachers", "timetable.classes"
 *                               the largest number of one, and 1 more
 *     "timetable.lessons"       `lessons`
 *     "timetable.unavailable"   `teacher_pairs` and `class_pairs` together
 *     "timetable.search_hours"  `most_hours`, to leave room for the complete search. Without it, a
 *                               timetable that needs the search is SECATEUR_ERROR_OUT_OF_MEMORY.
 *     "timetable.rooms"         for that search, 1 if the rooms are limited
 *     "timetable.pairs"         for that search, the pairs of a teacher and a class that meet. Left
 *                               out, it is the most there can be.
 */
secateur_status secateur_timetable(secateur_solver *solver,
                                   const uint32_t *teachers,
                                   const uint32_t *classes,
                                   size_t lessons,
                                   uint32_t rooms,
                                   uint32_t most_hours,
                                   const uint32_t *teachers_away,
                                   size_t teacher_pairs,
                                   const uint32_t *classes_away,
                                   size_t class_pairs,
                                   uint32_t *hours);

/**
 * After secateur_timetable() has returned SECATEUR_INFEASIBLE, tells who or what has more lessons than places
 * for them.
 *
 * `*culprit` is set to one of the SECATEUR_CULPRIT_ constants. It is SECATEUR_CULPRIT_NONE if the proof took
 * a search, and at any other time. `*teacher` and `*school_class` are set to the culprit's, `*lessons` to
 * its lessons, and `*places` to the places that those have. These four pointers may be NULL. Each of the
 * four is UINT32_MAX where it does not apply.
 */
secateur_status secateur_shortage(secateur_solver *solver,
                                  int32_t *culprit,
                                  uint32_t *teacher,
                                  uint32_t *school_class,
                                  uint32_t *lessons,
                                  uint32_t *places);

/**
 * Looks for the shortest round trip through points, in memory that is linear in their number. Returns
 * SECATEUR_OPTIMAL, SECATEUR_STOPPED or an error.
 *
 * The points are numbered from 0, and are 10 million at most. `coordinates` holds `dimensions` numbers for each
 * in turn: 2 or 3, and on the globe a latitude and a longitude. Each is divided by `unit`, so that with 1000 they
 * count thousandths. `metric` is one of the SECATEUR_METRIC_ constants, whose distances are multiplied by `scale`
 * before they are rounded. `count` is the number of coordinates, and not of points.
 *
 * The solver must be new but for its options, and gives the memory. Unless the call is refused, it uses the
 * solver up. The seed, the budget of work, the time limit and the stop callback apply, and secateur_resume() goes
 * on after a stop. Proofs rarely go beyond a few hundred points, so give a larger set a limit. If
 * secateur_has_solution() says so, secateur_tour_order() and secateur_tour_length() give the best trip so far. No
 * trip is shorter than secateur_lower_bound(), whichever pairs it joins.
 *
 * The keys for secateur_buffer_size() are:
 *
 *     "tour.points"  the points
 *     "tour.edges"   the pairs to leave room for in the complete search of more than 198 points. While
 *                    the bound leaves more than there is room for, only the heuristic runs.
 */
secateur_status secateur_tour(secateur_solver *solver,
                              int32_t metric,
                              const int64_t *coordinates,
                              size_t count,
                              uint32_t dimensions,
                              int64_t unit,
                              int64_t scale);

/**
 * secateur_tour() for a path from the point `first` to the point `last`. Returns SECATEUR_OPTIMAL,
 * SECATEUR_STOPPED or an error.
 *
 * For either end, UINT32_MAX leaves it open. If both are the same point, it is a round trip from there.
 */
secateur_status secateur_open_tour(secateur_solver *solver,
                                   int32_t metric,
                                   const int64_t *coordinates,
                                   size_t count,
                                   uint32_t dimensions,
                                   int64_t unit,
                                   int64_t scale,
                                   uint32_t first,
                                   uint32_t last);

/**
 * Gives each point of the best trip of secateur_tour() or secateur_open_tour() once, in order. It writes them to
 * `points`, and sets `*count` to their number. Without a trip, the status is SECATEUR_ERROR_WRONG_PHASE.
 *
 * If they are more than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_tour_order(secateur_solver *solver,
                                    uint32_t *points,
                                    size_t capacity,
                                    size_t *count);

/**
 * Sets `*distance` to the distance along the best trip of secateur_tour() or secateur_open_tour(). Without a trip, the
 * status is SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_tour_length(secateur_solver *solver,
                                     int64_t *distance);

/**
 * Looks for a solution in which the assumptions hold. Returns SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE,
 * SECATEUR_STOPPED or an error. For no assumptions, give NULL and 0.
 *
 * The solver must be sealed and at level 0. A search ends any that is in progress, and leaves the model
 * as it was. If a reserve runs out, it ends with SECATEUR_ERROR_OUT_OF_MEMORY. Read the solution with
 * secateur_is_true(), secateur_value() and secateur_chosen_arcs().
 */
secateur_status secateur_solve(secateur_solver *solver, const secateur_fact *assumptions, size_t count);

/**
 * After a solution of secateur_solve(), looks for one that has not been given yet. Returns
 * SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE when none is left, SECATEUR_STOPPED or an error.
 *
 * Solutions differ when any Boolean or integer does. Once the search has ended, the status is
 * SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_next_solution(secateur_solver *solver);

/**
 * Counts the solutions in which the assumptions hold, and keeps none. Read the number with
 * secateur_statistic() and the key "solutions".
 *
 * Returns SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE when there are none, SECATEUR_STOPPED when the number is
 * only those so far, or an error. The solver must be sealed and at level 0. For no assumptions, give NULL
 * and 0.
 */
secateur_status secateur_count(secateur_solver *solver, const secateur_fact *assumptions, size_t count);

/**
 * Looks for a solution in which the assumptions hold and `objective` is least. Returns SECATEUR_OPTIMAL,
 * SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error. The solver must be sealed and at level 0. For no
 * assumptions, give NULL and 0.
 *
 * When it is stopped, or a reserve runs out, secateur_has_solution() tells whether there is a best solution
 * so far, and secateur_lower_bound() how much better one could be.
 */
secateur_status secateur_minimize(secateur_solver *solver,
                                  secateur_integer_id objective,
                                  const secateur_fact *assumptions,
                                  size_t count);

/**
 * secateur_minimize() for the greatest `objective`. Returns SECATEUR_OPTIMAL, SECATEUR_INFEASIBLE,
 * SECATEUR_STOPPED or an error. secateur_upper_bound() tells how much better a solution could be.
 */
secateur_status secateur_maximize(secateur_solver *solver,
                                  secateur_integer_id objective,
                                  const secateur_fact *assumptions,
                                  size_t count);

/**
 * Goes on with a search that returned SECATEUR_STOPPED, exactly where it was, with new budgets and a new
 * time limit. Returns what the call that began the search returns: SECATEUR_FEASIBLE, SECATEUR_OPTIMAL,
 * SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error.
 *
 * With no search in progress, the status is SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_resume(secateur_solver *solver);

/**
 * Sets a callback that secateur_minimize() and secateur_maximize(), also when resumed, call at each solution
 * that is better than those before. NULL removes it. It is passed `context`.
 *
 * It may use the functions that only read, such as secateur_value(), secateur_chosen_arcs(),
 * secateur_lower_bound() and secateur_statistic(). Any other is SECATEUR_ERROR_WRONG_PHASE. If it stops the
 * search, that returns SECATEUR_STOPPED and can be resumed. Budgets and the time limit span the whole call.
 */
secateur_status secateur_set_solution_callback(secateur_solver *solver,
                                               secateur_solution_callback callback,
                                               void *context);

/**
 * Sets facts that each later secateur_solve() or optimisation tries first, in place of those set
 * before. The solver must be sealed. For no hint, give NULL and 0.
 *
 * They may be partial or wrong, and no solution is lost. If they fix a solution in which the assumptions hold,
 * that is the first one found. An optimisation that is in progress tries them too, soon after it is resumed.
 */
secateur_status secateur_set_hint(secateur_solver *solver,
                                  const secateur_fact *facts,
                                  size_t count);

/**
 * Sets `*has_solution` to 1 if the latest search has a solution to read, or secateur_timetable() has written
 * a timetable, or secateur_tour() has a trip, and otherwise to 0.
 */
secateur_status secateur_has_solution(secateur_solver *solver, int32_t *has_solution);

/**
 * Sets `*is_true` to 1 if a literal is true in the latest search's solution, and otherwise to 0. Without a
 * solution, the status is SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_is_true(secateur_solver *solver, secateur_literal literal, int32_t *is_true);

/**
 * Sets `*value` to the value of an integer in the latest search's solution. Without a solution, the status
 * is SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_value(secateur_solver *solver, secateur_integer_id integer, int64_t *value);

/**
 * Gives the arcs that the latest search's solution chooses, in rising order. It writes them to `arcs`, and
 * sets `*count` to their number. Without a solution, the status is SECATEUR_ERROR_WRONG_PHASE.
 *
 * If they are more than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_chosen_arcs(secateur_solver *solver,
                                     secateur_graph_id graph,
                                     uint32_t *arcs,
                                     size_t capacity,
                                     size_t *count);

/**
 * Sets `*bound` to what the latest search, if it was secateur_minimize(), has proved: no solution has an
 * objective below this. After secateur_timetable(), no timetable has fewer hours, and after secateur_tour()
 * no trip is shorter.
 *
 * It is INT64_MIN when no bound is known: after other searches, before the first bound is found, and after
 * SECATEUR_INFEASIBLE.
 */
secateur_status secateur_lower_bound(secateur_solver *solver, int64_t *bound);

/**
 * Sets `*bound` to what the latest search, if it was secateur_maximize(), has proved: no solution has an
 * objective above this. It is INT64_MAX when no bound is known.
 */
secateur_status secateur_upper_bound(secateur_solver *solver, int64_t *bound);

/**
 * Gives a core: some of the latest search's assumptions that cannot all hold. It writes them to `facts`, and
 * sets `*count` to their number. With none, the model itself has no solution. secateur_minimal_core() finds
 * one that has nothing to spare.
 *
 * That search has just returned SECATEUR_INFEASIBLE, without a solution before and without a cut-off. At any
 * other time the status is SECATEUR_ERROR_WRONG_PHASE. A `capacity` for all its assumptions suffices. If the
 * core is longer than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_core(secateur_solver *solver, secateur_fact *facts, size_t capacity, size_t *count);

/**
 * Solves under the assumptions. If they cannot all hold, it moves a core to their front from which none can
 * be left out, sets `*length` to its length, and returns SECATEUR_INFEASIBLE. That takes more searches: for
 * each fact of the core, about twice the logarithm of `count` at most.
 *
 * Otherwise it returns SECATEUR_FEASIBLE, SECATEUR_STOPPED or an error. With the first two, `*length` is that
 * of the smallest core found so far, or SIZE_MAX if there is none. Budgets hold for each search by itself,
 * and the time limit for the whole call.
 *
 * The solver must be sealed and at level 0. The array is only ever reordered, but no callback may read it
 * during the call.
 */
secateur_status secateur_minimal_core(secateur_solver *solver,
                                      secateur_fact *assumptions,
                                      size_t count,
                                      size_t *length);

/**
 * Writes the clauses that searches have learnt and not forgotten to `facts`, and sets `*count` to the items
 * written. Each clause is followed by an item whose `kind` is 0. The solver is sealed.
 *
 * Each follows from the model and the facts of level 0, so it may be added to a copy. If the items are more
 * than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_learnt_clauses(secateur_solver *solver,
                                        secateur_fact *facts,
                                        size_t capacity,
                                        size_t *count);

/**
 * Splits the search under the assumptions into parts, so that each solution is in exactly one. It writes them
 * to `parts`, and sets `*part_count` to their number. To search one, here or in a copy, add its
 * secateur_part_facts() to the assumptions. `capacity` is 1 or more.
 *
 *     SECATEUR_OK          There are `capacity` parts. They are fewer only if none has two solutions.
 *     SECATEUR_STOPPED     The parts so far cover the search all the same. Of the budgets, only
 *                          "budget.work" binds it.
 *     SECATEUR_INFEASIBLE  There are none, since it has found that there is no solution.
 *
 * It cuts by the search's own decisions, and only where propagation refutes neither side. A part may still
 * turn out to have no solution. If the parts will be minimised, point `objective` to that integer and assume
 * the best limit on it that you know; otherwise give NULL. The solver must be sealed and at level 0, and a
 * search in progress is ended. After an error, `parts` may hold anything.
 */
secateur_status secateur_split(secateur_solver *solver,
                               const secateur_integer_id *objective,
                               const secateur_fact *assumptions,
                               size_t count,
                               secateur_part *parts,
                               size_t capacity,
                               size_t *part_count);

/**
 * Writes the assumptions of the part at `index` to `facts`, and sets `*count` to their number. `parts` and
 * `part_count` are as secateur_split() has set them. It needs no solver, and any thread may call it.
 *
 * They come on top of those that the split was made under, and are fewer than `part_count`. If they are more
 * than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set. An index that is not
 * below `part_count` is SECATEUR_ERROR_BAD_HANDLE.
 */
secateur_status secateur_part_facts(const secateur_part *parts,
                                    size_t part_count,
                                    size_t index,
                                    secateur_fact *facts,
                                    size_t capacity,
                                    size_t *count);

/**
 * Tells a secateur_minimize() that is stopped to look only for an objective up to `limit` when it is
 * resumed, say because another solver has found `limit + 1`. That holds from its next failure on. It then ends
 * with SECATEUR_OPTIMAL if it has a solution up to `limit + 1`, and otherwise with SECATEUR_INFEASIBLE.
 * A solution that it had stays readable. To secateur_maximize() it applies the other way round.
 *
 * With no such search in progress, the status is SECATEUR_ERROR_WRONG_PHASE.
 */
secateur_status secateur_cut_off(secateur_solver *solver,
                                 int64_t limit);

/**
 * Sets a callback that searches and secateur_propagate() poll as they work, or with NULL removes it. When
 * it returns anything but 0, they return SECATEUR_STOPPED.
 *
 * It is passed `context`, runs often and on the calling thread, and should be quick. To stop from another
 * thread or a signal handler, let it read a flag. A call from it into the same solver is refused with
 * SECATEUR_ERROR_WRONG_PHASE. It must return: no longjmp() and no exception.
 */
secateur_status secateur_set_stop_callback(secateur_solver *solver,
                                           secateur_stop_callback callback,
                                           void *context);

/**
 * Limits each later call of a search or of secateur_propagate() to `milliseconds` of elapsed time, after
 * which it returns SECATEUR_STOPPED. 0, the default, is no limit.
 *
 * On 200,000 nodes a call runs over by less than 0.1 s. Sealing is not limited. A stop callback and
 * budgets apply as well. A freestanding build of the library lacks this function.
 */
secateur_status secateur_set_time_limit(secateur_solver *solver, uint64_t milliseconds);

/**
 * Sets `*state` to SECATEUR_STATE_TRUE, SECATEUR_STATE_FALSE or SECATEUR_STATE_OPEN: what is known of a
 * literal at the current level. A search does not show here; for its solution, see secateur_is_true().
 */
secateur_status secateur_state(secateur_solver *solver, secateur_literal literal, int32_t *state);

/**
 * Sets `*min` and `*max` to the least and the greatest value of an integer at the current level. A search
 * does not show here; for its solution, see secateur_value().
 */
secateur_status secateur_bounds(secateur_solver *solver,
                                secateur_integer_id integer,
                                int64_t *min,
                                int64_t *max);

/**
 * Sets `*level` to the number of levels that have been pushed and not popped.
 */
secateur_status secateur_level(secateur_solver *solver, uint32_t *level);

/**
 * Opens a level, after sealing. What is assigned or deduced from here on is undone when it is popped.
 * If the reserve for levels is full and cannot grow, the status is SECATEUR_ERROR_OUT_OF_MEMORY.
 *
 * This call ends a search in progress, as do those that pop, assign, propagate, read deductions or explain
 * a fact. Its solution stays readable.
 */
secateur_status secateur_push(secateur_solver *solver);

/**
 * Undoes all levels above `level`, and a conflict that arose in them. The solver is sealed, and `level` is
 * at most the current one.
 */
secateur_status secateur_pop_to(secateur_solver *solver, uint32_t level);

/**
 * Makes facts hold at the current level, after sealing. At level 0 that is for good.
 *
 * Nothing is deduced until secateur_propagate(). That also reports the conflict if a fact is false, and the
 * error if a reserve is full.
 */
secateur_status secateur_assign(secateur_solver *solver, const secateur_fact *facts, size_t count);

/**
 * Deduces what follows from the facts so far, after sealing. `effort` is one of the SECATEUR_EFFORT_
 * constants. Returns SECATEUR_OK, SECATEUR_INFEASIBLE for a conflict, SECATEUR_STOPPED or an error.
 *
 * SECATEUR_OK does not promise that a solution exists. After SECATEUR_STOPPED, call it again to go on.
 * After a conflict, or SECATEUR_ERROR_OUT_OF_MEMORY for a full reserve, it answers the same until the level
 * where that happened is popped.
 */
secateur_status secateur_propagate(secateur_solver *solver, int32_t effort);

/**
 * Writes up to `capacity` deductions that have not been read to `facts`, in the order made, and sets
 * `*count` to their number. The rest wait for the next call: all are read once `*count` is below `capacity`.
 *
 * The solver is sealed. Each deduction is given once while it stands, and your own assignments are not among
 * them. Unread ones of lower levels, level 0 included, come first. A bound may be skipped for a later,
 * tighter one.
 */
secateur_status secateur_deductions(secateur_solver *solver,
                                    secateur_fact *facts,
                                    size_t capacity,
                                    size_t *count);

/**
 * Sets `*literal` to an open literal that the constraints' own branching would try next, for you to decide on.
 *
 * The solver is sealed, and is propagated with SECATEUR_EFFORT_CHEAP first. The literal is 0 after a conflict or at
 * the end of a budget, and if the constraints have no preference among the literals.
 */
secateur_status secateur_suggest(secateur_solver *solver,
                                 secateur_literal *literal);

/**
 * Gives the reason for `fact`: facts that held before it and, with the model, imply it. It writes them to
 * `reason`, and sets `*count` to their number. The solver is sealed, and a fact that does not hold is
 * SECATEUR_ERROR_BAD_ARGUMENT.
 *
 * Facts of level 0 are left out, so one of those has an empty reason. A fact that you assigned has that
 * assignment as its reason. If the reason is longer than `capacity`, the status is
 * SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_explain(secateur_solver *solver,
                                 secateur_fact fact,
                                 secateur_fact *reason,
                                 size_t capacity,
                                 size_t *count);

/**
 * Gives the reason for the conflict that secateur_propagate() found: facts that, with the model, cannot all
 * hold. It writes them to `reason`, and sets `*count` to their number. Without a conflict, the status is
 * SECATEUR_ERROR_WRONG_PHASE.
 *
 * Each fact holds or was just assigned, and those of level 0 are left out. If the reason is longer than
 * `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_explain_conflict(secateur_solver *solver,
                                          secateur_fact *reason,
                                          size_t capacity,
                                          size_t *count);

/**
 * Gives the reason for `fact` in your own assignments alone: that of secateur_explain(), with each deduction in it
 * replaced by its own reason. It writes them to `reason`, and sets `*count` to their number.
 *
 * A deduced literal counts as yours once you have assigned it too, before your next secateur_push(). So if you take
 * deductions over in their order, you get the nearest reason among the literals that you have. If the reason is longer
 * than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_trace(secateur_solver *solver,
                               secateur_fact fact,
                               secateur_fact *reason,
                               size_t capacity,
                               size_t *count);

/**
 * Gives the reason of secateur_explain_conflict() in your own assignments alone, as secateur_trace() does for a fact.
 * It writes them to `reason`, and sets `*count` to their number. If the reason is longer than `capacity`, the status is
 * SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_trace_conflict(secateur_solver *solver,
                                        secateur_fact *reason,
                                        size_t capacity,
                                        size_t *count);

/**
 * Gives the model's simple rules as rows, for a host to take over: the literals that are decided, the degrees,
 * that an arc needs its ends, and the sums. It writes them to `rows` and their terms to `terms`, and sets
 * `*row_count` and `*term_count` to their numbers.
 *
 * They hold in every solution, and are mostly not all of the model. Those of sections are left out, and an
 * integer is replaced by its bounds. The solver is sealed and at level 0. A search in progress ends, and the
 * model is propagated with SECATEUR_EFFORT_CHEAP first. If either array is too short, the status is
 * SECATEUR_ERROR_SHORT_ARRAY and both counts are still set.
 */
secateur_status secateur_rules(secateur_solver *solver,
                               secateur_row *rows,
                               size_t row_capacity,
                               size_t *row_count,
                               secateur_term *terms,
                               size_t term_capacity,
                               size_t *term_count);

/**
 * Gives the rules of secateur_rules() as clauses of literals, with no new variable. It writes them to `facts`,
 * and sets `*count` to the items written. Each clause is followed by an item whose `kind` is 0.
 *
 * A row's limit is left out if it takes more than `most` clauses or 65,536, or has more than 64 literals and
 * is not one clause. With 256, a degree of 2 is given in full at up to 12 edges. If the items are more than
 * `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
 */
secateur_status secateur_rule_clauses(secateur_solver *solver,
                                      uint32_t most,
                                      secateur_fact *facts,
                                      size_t capacity,
                                      size_t *count);

/**
 * Finds rows that hold in every solution and that a point breaks. The point gives `literals[i]` the value
 * `values[i]`, from 0 to 1. It writes `row_capacity` rows at most to `rows`, the furthest from the point first,
 * and their terms to `terms`. It sets `*row_count` and `*term_count` to their numbers, and returns SECATEUR_OK,
 * or SECATEUR_STOPPED with no row.
 *
 * List each Boolean that you have, once, also where its value is 0: a row has no others. A whole-numbered point
 * gets a row unless some solution agrees with it: where no separator finds one, secateur_solve() decides, which
 * replaces the last solution. A value within 0.0001 of 0 or 1 is whole. A point with fractions may break a row that
 * is not found, above all if it breaks secateur_rules(). It needs no objective.
 *
 * The solver was sealed with the option "reserve.separation", and is at level 0. A search in progress ends, and the
 * model is propagated with SECATEUR_EFFORT_CHEAP first. The separators themselves cannot be stopped. `row_capacity`
 * is 1 or more. If the terms are more than `term_capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and both counts
 * are still set.
 */
secateur_status secateur_separate(secateur_solver *solver,
                                  const secateur_literal *literals,
                                  const double *values,
                                  size_t count,
                                  secateur_row *rows,
                                  size_t row_capacity,
                                  size_t *row_count,
                                  secateur_term *terms,
                                  size_t term_capacity,
                                  size_t *term_count);

/**
 * Narrows domains in place, and leaves the solver as it was. It suits a host that copies its state.
 *
 * `states[i]` is the SECATEUR_STATE_ constant of `literals[i]`, and `integers[i]` lies from `min[i]` to
 * `max[i]`. Variables that are not listed are as at the current level. No two arrays may overlap. Returns
 * what secateur_propagate() does with `effort`, and writes only with SECATEUR_OK and SECATEUR_STOPPED.
 *
 * The solver is sealed, and has room for one more level. A search in progress ends. Call
 * secateur_propagate() once beforehand, or each call repeats that work.
 */
secateur_status secateur_narrow(secateur_solver *solver,
                                int32_t effort,
                                const secateur_literal *literals,
                                int32_t *states,
                                size_t literal_count,
                                const secateur_integer_id *integers,
                                int64_t *min,
                                int64_t *max,
                                size_t integer_count);

/**
 * Tells whether the facts, with those of the current level, make a solution. Returns SECATEUR_FEASIBLE,
 * SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error, and leaves the solver as secateur_narrow() does.
 *
 * Variables that follow from the others may be left out, such as a total or those that a constraint has made
 * for itself. If one stays open and there is no conflict, the status is SECATEUR_ERROR_BAD_ARGUMENT, and its
 * text names the variable.
 */
secateur_status secateur_check(secateur_solver *solver, const secateur_fact *facts, size_t count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

/**
 * The fact that `literal` is true. For the fact that it is false, give -literal.
 */
static inline secateur_fact secateur_fact_literal(secateur_literal literal) {
    secateur_fact fact = {SECATEUR_FACT_LITERAL, literal, 0};
    return fact;
}

/**
 * The fact that `integer` is at least `value`.
 */
static inline secateur_fact secateur_fact_at_least(secateur_integer_id integer, int64_t value) {
    secateur_fact fact = {SECATEUR_FACT_AT_LEAST, (int32_t)integer, value};
    return fact;
}

/**
 * The fact that `integer` is at most `value`.
 */
static inline secateur_fact secateur_fact_at_most(secateur_integer_id integer, int64_t value) {
    secateur_fact fact = {SECATEUR_FACT_AT_MOST, (int32_t)integer, value};
    return fact;
}

#endif /* SECATEUR_H */
