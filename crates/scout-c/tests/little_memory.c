/* Tests lists under a limit on the address space. Each case runs in a child, which must not abort. */
#define _GNU_SOURCE
#include <malloc.h>
#include <stdbool.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lists.h"

#define MIB (1 << 20)

enum { FITTED = 0, REFUSED = 2 };

/* Lets the process map only `spare` bytes more than it has. */
static void leave(rlim_t spare) {
    unsigned long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    REQUIRE(sizes && fscanf(sizes, "%lu", &pages) == 1 && fclose(sizes) == 0);
    rlim_t limit = pages * (rlim_t)sysconf(_SC_PAGESIZE) + spare;
    REQUIRE(setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}) == 0);
}

/* Leaves `malloc` nothing to give, not even from what was freed. */
static void use_up_memory(void) {
    static void *volatile block;
    leave(0);
    for (size_t size = MIB; size > 0; size = size > 2048 ? size / 2 : size - 8) {
        while ((block = malloc(size))) continue;
    }
}

static bool child_fitted(void) {
    int status;
    REQUIRE(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) != 1);
    return WEXITSTATUS(status) == FITTED;
}

static bool fits(const char **needles, size_t *lens, size_t count, unsigned flags, rlim_t spare) {
    if (fork() == 0) {
        char error[80];
        leave(spare);
        if (scout_multi_new(needles, lens, count, flags, error, sizeof error)) _exit(FITTED);
        REQUIRE(strstr(error, "out of memory"));
        _exit(REFUSED);
    }
    return child_fitted();
}

/* Under ever looser limits, a list is refused until it is built. */
static void building(size_t count, size_t len, unsigned flags) {
    static const char *needles[100000];
    static size_t lens[100000];
    static char text[3 * MIB];
    for (size_t at = 0; at < sizeof text; at += 2) {
        /* `Ⱥ` and `Ⱦ` grow when they are folded. */
        text[at] = flags ? '\xC8' : (char)lrand48();
        text[at + 1] = flags ? "\xBA\xBE"[lrand48() % 2] : (char)lrand48();
    }
    for (size_t index = 0; index < count; index++) needles[index] = text + index * 2, lens[index] = len;
    rlim_t spare = 0;
    while (!fits(needles, lens, count, flags, spare)) REQUIRE((spare += MIB / 2) < 100 * MIB);
    REQUIRE(spare > 0);
}

/* A search that calls for an automaton gives its answer whether or not there is room for one. */
static void searching(unsigned flags) {
    scout_multi *multi = ids_and_awkward_needle(flags);
    size_t usage = scout_multi_memory_usage(multi);
    REQUIRE(usage > IDS * 16);
    for (rlim_t spare = 0;; spare += MIB) {
        REQUIRE(spare < 100 * MIB);
        if (fork() == 0) {
            spare ? leave(spare) : use_up_memory();
            REQUIRE(finds_end_of_run(multi));
            _exit(scout_multi_memory_usage(multi) > usage ? FITTED : REFUSED);
        }
        if (child_fitted()) {
            REQUIRE(spare > 0);
            break;
        }
    }
    scout_multi_free(multi);
}

static void with_no_memory_at_all(void) {
    static char text[30000];
    for (size_t at = 0; at < sizeof text; at += 6) memcpy(text + at, "ÉTÉ ", 6);
    scout_multi *multi = multi_of("ete|hiver", SCOUT_IGNORE_ACCENTS | SCOUT_IGNORE_CASE, NULL);
    const char *star = "*";
    size_t len = 1;
    scout_replacer *replacer = scout_replacer_new(multi, &star, &len, 1, NULL, 0);
    if (fork() == 0) {
        char error[80];
        scout_buffer output = {0};
        use_up_memory();
        REQUIRE(scout_multi_count(multi, text, sizeof text) == sizeof text / 6);
        REQUIRE(!scout_multi_new(&star, &len, 1, 0, error, sizeof error) && strstr(error, "out of memory"));
        REQUIRE(!scout_replacer_new(multi, &star, &len, 1, error, sizeof error) && strstr(error, "out of memory"));
        REQUIRE(scout_replacer_replace(replacer, text, sizeof text, &output) == -1 && !output.bytes);
        REQUIRE(scout_replacer_push(replacer, text, sizeof text, &output) == -1 && !output.bytes);
        _exit(REFUSED);
    }
    REQUIRE(!child_fitted());
}

/* Output that does not fit is an error, which leaves the buffer's text and spoils only that stream. */
static void replacing(void) {
    static char text[1000], long_text[MIB];
    memset(text, 'a', sizeof text);
    const char *replacement = long_text;
    size_t len = sizeof long_text;
    scout_replacer *replacer = scout_replacer_new(multi_of("a", 0, NULL), &replacement, &len, 1, NULL, 0);
    if (fork() == 0) {
        scout_buffer output = {0};
        leave(20 * MIB);
        REQUIRE(scout_replacer_push(replacer, "kept", 4, &output) == 0);
        REQUIRE(scout_replacer_push(replacer, text, sizeof text, &output) == -1);
        REQUIRE(scout_replacer_push(replacer, "b", 1, &output) == -1);
        REQUIRE(scout_replacer_finish(replacer, &output) == -1);
        REQUIRE(scout_replacer_replace(replacer, text, sizeof text, &output) == -1);
        REQUIRE(output.len == 4 && strcmp(output.bytes, "kept") == 0);
        REQUIRE(scout_replacer_push(replacer, "!", 1, &output) == 0 && strcmp(output.bytes, "kept!") == 0);
        _exit(REFUSED);
    }
    REQUIRE(!child_fitted());
}

int main(void) {
    /* Large blocks then go back to the system when they are freed, and so count against no limit. */
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    srand48(1);
    building(1, 3 * MIB, 0);
    building(1025, 2048, 0);
    building(1025, 1366, SCOUT_IGNORE_CASE);
    building(100000, 4, 0);
    building(100000, 48, 0);
    searching(0);
    searching(SCOUT_IGNORE_ACCENTS | SCOUT_LEFTMOST_FIRST);
    with_no_memory_at_all();
    replacing();
    puts("little memory passed");
}
