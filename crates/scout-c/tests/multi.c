/* Tests scout_multi: against a plain loop on seeded input, and its options and errors by example. */
#define _GNU_SOURCE
#include <scout.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define REQUIRE(condition) \
    if (!(condition)) fprintf(stderr, "multi.c, line %d: %s\n", __LINE__, #condition), exit(1)
#define NEEDLES 20
#define LONGEST 9
#define TEXT 500

typedef struct {
    scout_match items[TEXT * LONGEST];
    size_t len;
} Matches;

static int collect(const scout_match *match, void *context) {
    Matches *matches = context;
    matches->items[matches->len++] = *match;
    return 0;
}

static int stop_at_second(const scout_match *match, void *calls) {
    return ++*(int *)calls == 2 ? (int)match->start : 0;
}

static bool same(const Matches *a, const Matches *b) {
    return a->len == b->len && memcmp(a->items, b->items, a->len * sizeof a->items[0]) == 0;
}

static void fill(char *text, size_t len) {
    while (len--) text[len] = "ab\0"[lrand48() % 3];
}

static void random_round(void) {
    static Matches all, apart, got;
    char text[TEXT], bytes[NEEDLES][LONGEST];
    const char *needles[NEEDLES];
    size_t lens[NEEDLES], count = (size_t)lrand48() % NEEDLES, len = (size_t)lrand48() % TEXT;
    fill(text, len);
    for (size_t index = 0; index < count; index++) {
        lens[index] = 1 + (size_t)lrand48() % LONGEST;
        needles[index] = bytes[index];
        fill(bytes[index], lens[index]);
    }
    all.len = apart.len = 0;
    for (size_t start = 0; start < len; start++) {
        for (size_t end = start + LONGEST < len ? start + LONGEST : len; end > start; end--) {
            for (size_t index = 0; index < count; index++) {
                if (lens[index] != end - start || memcmp(text + start, needles[index], end - start)) continue;
                scout_match match = {start, end, index};
                collect(&match, &all);
                if (apart.len == 0 || apart.items[apart.len - 1].end <= start) collect(&match, &apart);
                break;
            }
        }
    }

    scout_multi *multi = scout_multi_new(needles, lens, count, 0, NULL, 0);
    REQUIRE(multi);
    got.len = 0;
    REQUIRE(scout_multi_each(multi, text, len, collect, &got) == 0 && same(&got, &apart));
    got.len = 0;
    REQUIRE(scout_multi_each_overlapping(multi, text, len, collect, &got) == 0 && same(&got, &all));
    REQUIRE(scout_multi_count(multi, text, len) == apart.len);
    scout_match first;
    REQUIRE(scout_multi_find(multi, text, len, &first) == (all.len > 0));
    REQUIRE(all.len == 0 || memcmp(&first, all.items, sizeof first) == 0);
    scout_multi_free(multi);
}

static size_t count_with(unsigned flags) {
    const char *needles[] = {"cat", "été"}, *text = "cat CAT cats ÉTÉ";
    size_t lens[] = {3, strlen(needles[1])};
    scout_multi *multi = scout_multi_new(needles, lens, 2, flags, NULL, 0);
    size_t count = scout_multi_count(multi, text, strlen(text));
    scout_multi_free(multi);
    return count;
}

static void options_and_errors(void) {
    REQUIRE(count_with(0) == 2 && count_with(SCOUT_WHOLE_WORDS) == 1);
    REQUIRE(count_with(SCOUT_IGNORE_ASCII_CASE) == 3 && count_with(SCOUT_IGNORE_CASE) == 4);

    const char *needles[] = {"a", NULL};
    size_t lens[] = {1, 0};
    char error[80];
    REQUIRE(!scout_multi_new(needles, lens, 2, 0, error, sizeof error));
    REQUIRE(strcmp(error, "the needle at index 1 is empty") == 0);
    REQUIRE(!scout_multi_new(needles, lens, 1, 8, error, 10) && strcmp(error, "the flags") == 0);
    REQUIRE(!scout_multi_new(needles, lens, 2, 0, NULL, 0));

    scout_multi *one = scout_multi_new(needles, lens, 1, 0, NULL, 0);
    int calls = 0;
    REQUIRE(scout_multi_each(one, "a..a.a", 6, stop_at_second, &calls) == 3 && calls == 2);
    REQUIRE(scout_multi_find(one, "a", 1, NULL) && !scout_multi_find(one, NULL, 0, NULL));
    scout_multi_free(one);
    scout_multi *none = scout_multi_new(NULL, NULL, 0, 0, NULL, 0);
    REQUIRE(none && scout_multi_count(none, "a", 1) == 0);
    scout_multi_free(none);
    scout_multi_free(NULL);
}

/* Builds a list in a child process that may map `limit` bytes, and tells whether it fitted. */
static bool fits(const char **needles, size_t *lens, size_t count, unsigned flags, rlim_t limit) {
    if (fork() == 0) {
        char error[80];
        REQUIRE(setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}) == 0);
        if (scout_multi_new(needles, lens, count, flags, error, sizeof error)) _exit(0);
        REQUIRE(strstr(error, "out of memory"));
        _exit(2);
    }
    int status;
    REQUIRE(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) != 1);
    return WEXITSTATUS(status) == 0;
}

/* Under ever looser limits, a list is refused until it is built. No limit in between may abort. */
static void little_memory(size_t count, size_t len, unsigned flags) {
    static const char *needles[270000];
    static size_t lens[270000];
    static char text[9 << 20];
    for (size_t at = 0; at < sizeof text; at += 2) {
        /* `Ⱥ` and `Ⱦ` grow when they are folded. */
        text[at] = flags ? '\xC8' : (char)lrand48();
        text[at + 1] = flags ? "\xBA\xBE"[lrand48() % 2] : (char)lrand48();
    }
    for (size_t index = 0; index < count; index++) needles[index] = text + index * 2, lens[index] = len;
    const rlim_t least = 24 << 20;
    rlim_t limit = least;
    while (!fits(needles, lens, count, flags, limit)) REQUIRE((limit += 1 << 20) < 200 << 20);
    REQUIRE(limit > least);
}

int main(void) {
    srand48(1);
    for (int round = 0; round < 2000; round++) random_round();
    options_and_errors();
    little_memory(1, 9 << 20, 0);
    little_memory(1025, 8192, 0);
    little_memory(1025, 5462, SCOUT_IGNORE_CASE);
    little_memory(270000, 4, 0);
    little_memory(270000, 48, 0);
    puts("scout_multi passed");
}
