/* What the C tests share: checks, seeded random numbers and guard pages. Needs _GNU_SOURCE. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

static long passed, failed, round_number;

static void check(bool holds, const char *condition, int line) {
    if (holds) {
        passed++;
    } else if (failed++ < 20) {
        fprintf(stderr, "line %d, round %ld: %s\n", line, round_number, condition);
    }
}

static size_t random_below(size_t bound) {
    static unsigned short seed[3] = {0x5c, 0x00, 0x07};
    return (size_t)nrand48(seed) % bound;
}

/* The end of `size` writable bytes, where an unreadable page starts. */
static char *guarded_end(size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (size / page + 1) * page;
    char *start = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED || mprotect(start + room, page, PROT_NONE) != 0) {
        perror("guarded_end");
        exit(2);
    }
    return start + room;
}

/* Prints the totals, and gives the exit status. */
static int report(void) {
    printf("%ld passed, %ld failed\n", passed, failed);
    return failed != 0;
}
