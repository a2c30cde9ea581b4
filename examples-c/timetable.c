/* A school has a timetable. How many rooms does it take, and what does it cost to have fewer? */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "secateur.h"

enum { TEACHERS = 4, CLASSES = 5, HOURS = 6, MOST_LESSONS = TEACHERS * HOURS };

/* Each teacher's class in each hour. The library numbers all three from 0, and the school from 1. */
static const char *const grid[TEACHERS] = {"135-45", "2113--", "-4-2-1", "452133"};

static uint32_t teachers[MOST_LESSONS], classes[MOST_LESSONS], given[MOST_LESSONS];
static size_t lessons;

static secateur_solver *solver;

static secateur_status check(secateur_status status) {
    if (status >= 0) return status;
    fprintf(stderr, "%s\n", solver ? secateur_last_error(solver) : secateur_status_text(status));
    exit(1);
}

static void release_solver(void) {
    secateur_free(solver);
    solver = NULL;
}

static void read_grid(void) {
    for (uint32_t teacher = 0; teacher < TEACHERS; teacher++) {
        for (uint32_t hour = 0; hour < HOURS; hour++) {
            if (grid[teacher][hour] == '-') continue;
            teachers[lessons] = teacher;
            classes[lessons] = (uint32_t)(grid[teacher][hour] - '1');
            given[lessons++] = hour;
        }
    }
}

static void print_grid(const uint32_t *hours, uint32_t hour_count) {
    for (uint32_t teacher = 0; teacher < TEACHERS; teacher++) {
        printf("    p%d ", (int)teacher + 1);
        for (uint32_t hour = 0; hour < hour_count; hour++) {
            int cell = '-';
            for (size_t i = 0; i < lessons; i++)
                if (teachers[i] == teacher && hours[i] == hour) cell = '1' + (int)classes[i];
            printf(" %c", cell);
        }
        putchar('\n');
    }
}

/* The most lessons in one hour of the given timetable, as a cardinality constraint counts them. */
static int rooms_in_use(void) {
    secateur_integer_id hour_of[MOST_LESSONS], loads[HOURS];
    int64_t hours[HOURS], most = 0;

    check(secateur_new(0, &solver));
    for (uint32_t hour = 0; hour < HOURS; hour++) {
        hours[hour] = hour;
        check(secateur_integer(solver, 0, MOST_LESSONS, &loads[hour]));
    }
    for (size_t i = 0; i < lessons; i++) check(secateur_integer_with_values(solver, &hours[given[i]], 1, &hour_of[i]));
    check(secateur_cardinality(solver, hour_of, lessons, hours, loads, HOURS));
    check(secateur_seal(solver));
    check(secateur_solve(solver, NULL, 0));
    for (uint32_t hour = 0; hour < HOURS; hour++) {
        int64_t load;
        check(secateur_value(solver, loads[hour], &load));
        if (load > most) most = load;
    }
    release_solver();
    return (int)most;
}

/* Writes a timetable with the fewest hours, and returns their number. Each timetable uses up a solver. */
static uint32_t schedule(uint32_t rooms, const uint32_t *teachers_away, size_t pairs, uint32_t *hours) {
    int64_t fewest;
    check(secateur_new(0, &solver));
    check(secateur_timetable(solver, teachers, classes, lessons, rooms, UINT32_MAX, teachers_away, pairs, NULL, 0, hours));
    check(secateur_lower_bound(solver, &fewest));
    release_solver();
    return (uint32_t)fewest;
}

/* An hour is a colour, in a graph whose nodes are the teachers and then the classes. */
static void spread(uint32_t *hours, uint32_t hour_count) {
    const secateur_key_value counts[] = {
        {"colouring.nodes", TEACHERS + CLASSES}, {"colouring.edges", lessons}, {"colouring.colours", hour_count},
    };
    uint32_t heads[MOST_LESSONS] = {0};
    size_t size;

    for (size_t i = 0; i < lessons; i++) heads[i] = TEACHERS + classes[i];
    check(secateur_buffer_size(counts, 3, &size));
    void *workspace = malloc(size);
    check(secateur_balance_colours(workspace, size, TEACHERS + CLASSES, teachers, heads, lessons, hours, hour_count));
    free(workspace);
}

int main(void) {
    const uint32_t p2_leaves_early[] = {1, 4, 1, 5};
    uint32_t hours[MOST_LESSONS], needed;

    read_grid();
    printf("1. The given timetable needs %d rooms:\n", rooms_in_use());
    print_grid(given, HOURS);

    needed = schedule(3, NULL, 0, hours);
    printf("2. Do 3 rooms suffice for its %d hours? %s.\n", HOURS, needed <= HOURS ? "Yes" : "No");

    needed = schedule(3, p2_leaves_early, 2, hours);
    printf("3. With 3 rooms, and p2 free in hours 5 and 6:\n");
    print_grid(hours, needed);

    needed = schedule(2, NULL, 0, hours);
    printf("4. With 2 rooms it takes %d hours.\n", (int)needed);

    memcpy(hours, given, sizeof hours);
    spread(hours, needed);
    printf("5. The given timetable, spread over those:\n");
    print_grid(hours, needed);
    return 0;
}
