/* All the runtime there is: reset, a console by semihosting, and a measure of the stack. No libc, and so no heap. */
#include "console.h"

/* From board.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_limit[], stack_top[];

int main(void);

enum { WRITE_TEXT = 0x04, EXIT = 0x18, SUCCESS = 0x20026, FAILURE = 0x20023 };

#define PAINT 0xC5ACCE55u
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)

static void ask_debugger(uint32_t request, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = request;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void print(const char *text) { ask_debugger(WRITE_TEXT, (uintptr_t)text); }

/* The library calls this only on a bug of its own. Faults come here too. */
void abort(void) {
    print("aborted\n");
    for (;;) ask_debugger(EXIT, FAILURE);
}

void reset(void) {
    volatile uint32_t *word, *in_use;
    /* A library for a hard-float target uses the floating-point unit, which is off after a reset. */
    COPROCESSOR_ACCESS |= 0xFu << 20;
    __asm__ volatile("dsb\n isb\n mov %0, sp" : "=r"(in_use) : : "memory");
    for (word = data_start; word < bss_end; word++) *word = word < data_end ? data_image[word - data_start] : 0;
    for (word = stack_limit; word < in_use; word++) *word = PAINT;

    int status = main();

    for (word = stack_limit; *word == PAINT;) word++;
    print_figure("stack_bytes", (uint32_t)((uintptr_t)stack_top - (uintptr_t)word));
    ask_debugger(EXIT, status == 0 && word > stack_limit ? SUCCESS : FAILURE);
}

/* The linker puts the initial stack pointer before these. A fault without a handler becomes a hard fault. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, abort, abort};
