#define _POSIX_C_SOURCE 200809L

#include "poll.h"

#include <time.h>

enum { INTERVAL = 100 };

static int64_t milliseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int32_t secateur_python_poll(void *context) {
    secateur_python_pace *pace = context;
    if (!pace->stopped && pace->ask && milliseconds() >= pace->due) {
        if (pace->ask(NULL)) pace->stopped = 1;
        pace->due = milliseconds() + INTERVAL;
    }
    return pace->stopped;
}
