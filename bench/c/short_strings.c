/* Times one call on each of many short strings, cut from the corpora in argv[1], beside libc.
 * Prints cells for report/collect.py. */
#define _GNU_SOURCE
#include <scout.h>

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "support.h"

#ifndef STRINGS
#define STRINGS 256
#endif
#define CALLS_PER_TRIAL 4096
#define TRIALS 9

typedef char *(*Search)(const char *, const char *);

static const struct {
    const char *name;
    Search libc, scout;
} functions[] = {{"strstr", strstr, scout_strstr}, {"strcasestr", strcasestr, scout_strcasestr}};

static const struct {
    const char *title, *corpus;
} kinds[] = {{"English", "bible"}, {"Russian", "russian"}, {"C headers", "code"}, {"DNA", "dna"}};

static const size_t lens[] = {16, 32, 64, 128, 256}, needle_lens[] = {1, 2, 4, 8, 16, 32, 64};

static struct {
    char *string, *needle;
} pairs[STRINGS];

static char *random_excerpt(const char *text, size_t text_len, size_t len) {
    static unsigned short seed[3] = {0x5c, 0x00, 0x07};
    return strndup(text + (size_t)nrand48(seed) % (text_len - len + 1), len);
}

/* A needle comes from anywhere in its string, or else from elsewhere in the corpus. If that one
 * occurs after all, its last byte is changed. */
static void cut_pairs(const char *corpus, size_t len, size_t needle_len, bool is_present) {
    size_t corpus_len = strlen(corpus);
    for (size_t index = 0; index < STRINGS; index++) {
        char *string = random_excerpt(corpus, corpus_len, len);
        char *needle = is_present ? random_excerpt(string, len, needle_len)
                                  : random_excerpt(corpus, corpus_len, needle_len);
        if (!is_present && strcasestr(string, needle)) needle[needle_len - 1] = '\x7F';
        free(pairs[index].string);
        free(pairs[index].needle);
        pairs[index].string = string;
        pairs[index].needle = needle;
    }
}

static double time_of(volatile Search search) {
    double start = seconds();
    for (size_t call = 0; call < CALLS_PER_TRIAL; call++) {
        search(pairs[call % STRINGS].string, pairs[call % STRINGS].needle);
    }
    return seconds() - start;
}

/* libc's best time over Scout's. */
static double ratio(size_t function) {
    Search libc = functions[function].libc, scout = functions[function].scout;
    for (size_t index = 0; index < STRINGS; index++) {
        const char *string = pairs[index].string, *needle = pairs[index].needle;
        if (libc(string, needle) != scout(string, needle)) fail("answers differ", functions[function].name);
    }
    double libc_time = INFINITY, scout_time = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        libc_time = fmin(libc_time, time_of(libc));
        scout_time = fmin(scout_time, time_of(scout));
    }
    return libc_time / scout_time;
}

static void print_row(const char *title, const char *corpus, size_t len, bool is_present) {
    for (size_t column = 0; column < COUNT_OF(needle_lens) && needle_lens[column] <= len; column++) {
        cut_pairs(corpus, len, needle_lens[column], is_present);
        for (size_t function = 0; function < COUNT_OF(functions); function++) {
            printf("C, %s in short strings\t%s, %zu bytes, %s\tratio\t%zu\t%f\n", functions[function].name,
                   title, len, is_present ? "present" : "absent", needle_lens[column], ratio(function));
        }
    }
}

int main(int argc, char **argv) {
    if (argc != 2) fail("usage", "short_strings CORPORA");
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const char *corpus = read_bytes(argv[1], kinds[kind].corpus);
        for (size_t len = 0; len < COUNT_OF(lens); len++) {
            print_row(kinds[kind].title, corpus, lens[len], true);
            print_row(kinds[kind].title, corpus, lens[len], false);
        }
    }
    return 0;
}
