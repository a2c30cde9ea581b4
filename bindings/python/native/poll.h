/*
 * The stop callback of every solver. The library polls it thousands of times a second, and taking the GIL
 * that often would make a search wait on each busy thread. So it passes on only ten polls a second.
 */

#include "secateur.h"

typedef struct {
    /* The question to Python, or NULL if there is none to ask. */
    secateur_stop_callback ask;
    /* When to ask next, in milliseconds of the monotonic clock. */
    int64_t due;
    /* Once it is set, the answer is to stop. */
    int32_t stopped;
} secateur_python_pace;

/* `context` points to a secateur_python_pace. */
int32_t secateur_python_poll(void *context);
