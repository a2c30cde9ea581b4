/* Output: to the debugger on the board, and to stdout on a host. */
#ifndef CONSOLE_H
#define CONSOLE_H

#include <stdint.h>

#if __STDC_HOSTED__
#include <stdio.h>
static inline void print(const char *text) { fputs(text, stdout); }
#else
void print(const char *text);
#endif

static inline void print_figure(const char *name, uint32_t value) {
    char text[sizeof " 4294967295\n"], *start = text + sizeof text;
    *--start = '\0';
    *--start = '\n';
    do *--start = (char)('0' + value % 10);
    while (value /= 10);
    *--start = ' ';
    print(name);
    print(start);
}

#endif
