/*
 * The callbacks that lead from the library to Python. cffi would write their code at run time, which fails
 * where memory may not be both writable and executable.
 */

#include "secateur.h"

/* A Python object, which is borrowed. */
typedef struct secateur_python_object secateur_python_object;

/* What all callbacks of a solver share. */
typedef struct {
    /* The list that takes their exceptions. */
    secateur_python_object *raised;
    /* The function that says whether to stop, or NULL if there is none to ask. */
    secateur_python_object *ask;
    /* When to ask next, in milliseconds of the monotonic clock. */
    int64_t due;
    /* Once it is set, the answer is to stop. An exception sets it too. */
    int32_t stopped;
} secateur_python_watch;

/* Each function takes its callback's pointers as addresses, without the context, and returns an int. */
typedef struct {
    secateur_python_watch *watch;
    secateur_python_object *function;
    secateur_python_object *explain;
} secateur_python_context;

/*
 * The stop callback of every solver, whose `watch` points to a secateur_python_watch. The library polls it
 * thousands of times a second, and taking the GIL that often would make a search wait on each busy thread.
 * So it passes on only ten polls a second.
 */
int32_t secateur_python_poll(void *watch);

/* For these, `context` points to a secateur_python_context. */
secateur_status secateur_python_propagate(void *context, secateur_scope *scope);
secateur_status secateur_python_explain(void *context, secateur_scope *scope, const secateur_fact *fact,
                                        uint32_t tag);
secateur_status secateur_python_branch(void *context, secateur_scope *scope, secateur_fact *decision);
int32_t secateur_python_solution(void *context, secateur_solver *solver);
