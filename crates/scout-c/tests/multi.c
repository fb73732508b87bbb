/* Tests scout_multi: against a plain loop on seeded input, and its options and errors by example. */
#define _GNU_SOURCE
#include <scout.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lists.h"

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

/* Whether the matches that `each` visits are `expected`, written as in "0-3:1 ". */
static bool visits(int (*each)(const scout_multi *, const void *, size_t, scout_visitor, void *),
                   scout_multi *multi, const char *text, const char *expected) {
    static Matches got;
    char written[200] = "";
    got.len = 0;
    REQUIRE(multi && each(multi, text, strlen(text), collect, &got) == 0);
    for (scout_match *match = got.items; match < got.items + got.len; match++) {
        sprintf(written + strlen(written), "%zu-%zu:%zu ", match->start, match->end, match->needle);
    }
    scout_multi_free(multi);
    return strcmp(written, expected) == 0;
}

static bool finds(const char *needles, unsigned flags, const char *text, const char *expected) {
    return visits(scout_multi_each, multi_of(needles, flags, NULL), text, expected);
}

static void folding(void) {
    REQUIRE(finds("straße", SCOUT_IGNORE_CASE, "STRASSE", ""));
    REQUIRE(finds("straße", SCOUT_FULL_CASE_FOLDING, "STRASSE", "0-7:0 "));
    const char *cafes = "café cafe\xCC\x81 cafe";
    REQUIRE(finds("café", 0, cafes, "0-5:0 "));
    REQUIRE(finds("café", SCOUT_NORMALIZE, cafes, "0-5:0 6-12:0 "));
    REQUIRE(finds("café", SCOUT_IGNORE_ACCENTS, cafes, "0-5:0 6-12:0 13-17:0 "));
    REQUIRE(finds("lodz", SCOUT_IGNORE_ACCENTS | SCOUT_IGNORE_CASE, "Łódź", "0-7:0 "));
}

static void words(void) {
    const char *text = "éid 华id xid";
    REQUIRE(finds("id", SCOUT_WHOLE_WORDS, text, ""));
    REQUIRE(finds("id", SCOUT_ASCII_WORDS, text, "2-4:0 8-10:0 "));
    REQUIRE(finds("id", SCOUT_UNSPACED_WORDS, text, "8-10:0 "));
    REQUIRE(finds("id", SCOUT_UNSPACED_WORDS | SCOUT_WHOLE_WORDS, text, "8-10:0 "));
    REQUIRE(visits(scout_multi_each, multi_of("a.b", 0, ".-"), "x-a.b a.b.c xa.b a.b.", "17-20:0 "));
    REQUIRE(visits(scout_multi_each, multi_of("a.b", 0, ""), "xa.b", "1-4:0 "));
}

static void kinds(void) {
    REQUIRE(finds("12|1234|3456", 0, "123456", "0-4:1 "));
    REQUIRE(finds("12|1234|3456", SCOUT_LEFTMOST_FIRST, "123456", "0-2:0 2-6:2 "));
    REQUIRE(finds("12|1234|3456", SCOUT_MERGED, "123456", "0-6:1 "));
    REQUIRE(visits(scout_multi_each_overlapping, multi_of("a|b|a", 0, NULL), "a", "0-1:0 "));
    REQUIRE(visits(scout_multi_each_overlapping, multi_of("a|b|a", SCOUT_KEEP_DUPLICATES, NULL), "a", "0-1:0 0-1:2 "));
}

static bool is_refused(const char *needle, unsigned flags, const char *mid_word, size_t error_size, const char *cause) {
    char error[100];
    size_t len = strlen(needle);
    return !scout_multi_new_with_mid_word(&needle, &len, 1, flags, mid_word, error, error_size) &&
           strcmp(error, cause) == 0;
}

static void refusals(void) {
    REQUIRE(is_refused("a", 0x1008, NULL, 100, "the flags have unknown bits: 0x1008"));
    REQUIRE(is_refused("a", SCOUT_LEFTMOST_FIRST | SCOUT_MERGED, NULL, 100,
                       "the flags SCOUT_LEFTMOST_FIRST and SCOUT_MERGED contradict each other"));
    REQUIRE(is_refused("a", SCOUT_ASCII_WORDS | SCOUT_UNSPACED_WORDS, NULL, 100,
                       "the flags SCOUT_ASCII_WORDS and SCOUT_UNSPACED_WORDS contradict each other"));
    REQUIRE(is_refused("\xCC\x81", SCOUT_IGNORE_ACCENTS, NULL, 100,
                       "the needle at index 0 is empty once its accents are ignored"));
    REQUIRE(is_refused("a", 0, ".\xE9", 100, "mid_word must be ASCII, but has the byte 0xE9"));
    REQUIRE(is_refused("a", 0, ".’", 100, "mid_word must be ASCII, but has '’'"));
    /* A message is never cut inside a character, and nothing follows the cut. */
    REQUIRE(is_refused("a", 0, ".’", 36, "mid_word must be ASCII, but has '"));
    REQUIRE(is_refused("a", 0, ".’", 1, ""));
}

int main(void) {
    srand48(1);
    for (int round = 0; round < 2000; round++) random_round();
    options_and_errors();
    folding();
    words();
    kinds();
    refusals();
    puts("scout_multi passed");
}
