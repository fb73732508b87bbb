/* Compares the searches for one needle with glibc, or with a plain loop where glibc has no such call. */
#define _GNU_SOURCE
#include <scout.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "support.h"

#define SMALL_ROUNDS 20000
#define LARGE_ROUNDS 60
#define LONGEST 700000

typedef struct {
    size_t first, last, count;
} Matches;

static Matches plain_search(const char *text, size_t len, const char *needle, size_t needle_len,
                            int (*compare)(const char *, const char *, size_t)) {
    Matches matches = {SCOUT_NOT_FOUND, SCOUT_NOT_FOUND, 0};
    for (size_t at = 0, free_from = 0; at + needle_len <= len; at++) {
        if (compare(text + at, needle, needle_len) != 0) continue;
        if (matches.count == 0) matches.first = at;
        matches.last = at;
        if (at >= free_from) {
            matches.count++;
            free_from = at + needle_len;
        }
    }
    return matches;
}

static void compare_finder(const char *text, size_t len, const char *needle, size_t needle_len,
                           unsigned flags, Matches right) {
    char *fleeting = strdup(needle);
    scout_finder *finder = scout_finder_new(fleeting, needle_len, flags);
    explicit_bzero(fleeting, needle_len);
    free(fleeting);
    CHECK(scout_finder_find(finder, text, len) == right.first);
    CHECK(scout_finder_rfind(finder, text, len) == right.last);
    CHECK(scout_finder_count(finder, text, len) == right.count);
    scout_finder_free(finder);
}

/* Declares `name` as `source` and its NUL in wider units, whose low bytes are all alike. */
#define WIDEN(type, name, source, len)                                                             \
    static char *name##_end;                                                                       \
    if (!name##_end) name##_end = guarded_end((LONGEST + 1) * sizeof(type));                       \
    type *name = (type *)name##_end - (len + 1);                                                   \
    for (size_t at = 0; at <= len; at++)                                                           \
    name[at] = (type)((uint32_t)(unsigned char)source[at] << (8 * sizeof(type) - 8))

static void compare_all(const char *text, size_t len, const char *needle, size_t needle_len) {
    Matches right = plain_search(text, len, needle, needle_len, strncmp);
    CHECK(scout_memmem(text, len, needle, needle_len) == memmem(text, len, needle, needle_len));
    CHECK(scout_memrmem(text, len, needle, needle_len) == (right.count ? text + right.last : NULL));
    CHECK(scout_strstr(text, needle) == strstr(text, needle));
    CHECK(scout_strcasestr(text, needle) == strcasestr(text, needle));
    CHECK(scout_find(text, len, needle, needle_len) == right.first);
    CHECK(scout_rfind(text, len, needle, needle_len) == right.last);
    CHECK(scout_count(text, len, needle, needle_len) == right.count);

    compare_finder(text, len, needle, needle_len, 0, right);
    compare_finder(text, len, needle, needle_len, SCOUT_IGNORE_ASCII_CASE,
                   plain_search(text, len, needle, needle_len, strncasecmp));

    WIDEN(uint16_t, text16, text, len);
    WIDEN(uint16_t, needle16, needle, needle_len);
    CHECK(scout_find_u16(text16, len, needle16, needle_len) == right.first);
    CHECK(scout_rfind_u16(text16, len, needle16, needle_len) == right.last);
    CHECK(scout_count_u16(text16, len, needle16, needle_len) == right.count);

    WIDEN(uint32_t, text32, text, len);
    WIDEN(uint32_t, needle32, needle, needle_len);
    CHECK(scout_find_u32(text32, len, needle32, needle_len) == right.first);
    CHECK(scout_rfind_u32(text32, len, needle32, needle_len) == right.last);
    CHECK(scout_count_u32(text32, len, needle32, needle_len) == right.count);

    WIDEN(wchar_t, wide_text, text, len);
    WIDEN(wchar_t, wide_needle, needle, needle_len);
    CHECK(scout_wcsstr(wide_text, wide_needle) == wcsstr(wide_text, wide_needle));
}

/* A string of `len` random letters, whose NUL is the last byte before `end`. */
static char *random_string(char *end, size_t len, size_t letters) {
    /* Some pairs differ in the case bit without being ASCII letters. */
    static const char alphabet[] = "abAB@`[{\xC4\xE4zZ \x01\xFF";
    char *string = end - len - 1;
    for (size_t at = 0; at < len; at++) string[at] = alphabet[random_below(letters)];
    string[len] = '\0';
    return string;
}

static void random_input(void) {
    char *text_end = guarded_end(LONGEST + 1), *needle_end = guarded_end(LONGEST + 1);
    for (round_number = 0; round_number < SMALL_ROUNDS + LARGE_ROUNDS; round_number++) {
        size_t len = random_below(round_number < SMALL_ROUNDS ? 2u << random_below(12) : LONGEST);
        size_t needle_len = random_below(2u << random_below(12)), letters = 1 + random_below(15);
        char *text = random_string(text_end, len, letters);
        char *needle = random_string(needle_end, needle_len, letters);
        if (needle_len <= len && random_below(4) != 0) {
            memcpy(needle, text + random_below(len - needle_len + 1), needle_len);
        }
        if (needle_len > 0 && random_below(3) == 0) {
            char *letter = needle + random_below(needle_len);
            *letter = random_below(2) ? (char)toupper((unsigned char)*letter) : 'b';
        }
        compare_all(text, len, needle, needle_len);
    }
}

/* Each pair of lengths that the search of short strings takes, and those just past its limits. */
static void short_strings(void) {
    char *text_end = guarded_end(330), *needle_end = guarded_end(68);
    for (round_number = 0; round_number < 330 * 68 * 4; round_number++) {
        size_t len = (size_t)round_number % 330, needle_len = (size_t)round_number / 330 % 68;
        size_t letters = 1 + random_below(15);
        char *text = random_string(text_end, len, letters);
        char *needle = random_string(needle_end, needle_len, letters);
        if (needle_len <= len) {
            size_t last = len - needle_len;
            memcpy(needle, text + (random_below(2) ? last : random_below(last + 1)), needle_len);
        }
        if (needle_len > 0 && random_below(2)) needle[random_below(needle_len)] = 'B';
        CHECK(scout_strstr(text, needle) == strstr(text, needle));
        CHECK(scout_strcasestr(text, needle) == strcasestr(text, needle));
    }
}

/* The seams between the pieces of a NUL-terminated haystack fall at each place in the needle. */
static void match_at_every_offset(void) {
    static char text[6000];
    static wchar_t wide[6000];
    for (round_number = 0; round_number + 7 <= 6000; round_number++) {
        size_t at = (size_t)round_number;
        memset(text, '.', at);
        wmemset(wide, L'.', at);
        strcpy(text + at, "needle");
        wcscpy(wide + at, L"needle");
        CHECK(scout_strstr(text, "needle") == text + at);
        CHECK(scout_strcasestr(text, "NEEDLE") == text + at);
        CHECK(scout_wcsstr(wide, L"needle") == wide + at);
        CHECK(scout_strstr(text, "needles") == NULL);
    }
}

/* These haystacks have no NUL before the unreadable page, so measuring one whole would crash. */
static void early_match_reads_little(void) {
    size_t size = 16384;
    char *text = guarded_end(size) - size;
    memset(text, 'x', size);
    text[100] = 'y';
    CHECK(scout_strstr(text, "xy") == text + 99);
    CHECK(scout_strcasestr(text, "XY") == text + 99);
    CHECK(scout_strstr(text, "") == text);
    wchar_t *wide = wmemset((wchar_t *)text, L'x', size / sizeof(wchar_t));
    wide[100] = L'y';
    CHECK(scout_wcsstr(wide, L"xy") == wide + 99);
}

/* These needles have no NUL before the unreadable page, so measuring one whole would crash. */
static void long_needle_is_read_little(void) {
    static char text[3000];
    static wchar_t wide[3000];
    size_t size = 8192;
    char *needle = memset(guarded_end(size) - size, 'x', size);
    wchar_t *wide_needle = wmemset((wchar_t *)guarded_end(size * sizeof(wchar_t)) - size, L'x', size);
    for (round_number = 0; round_number < 3000; round_number++) {
        CHECK(scout_strstr(text, needle) == NULL);
        CHECK(scout_strcasestr(text, needle) == NULL);
        CHECK(scout_wcsstr(wide, wide_needle) == NULL);
        text[round_number] = 'x';
        wide[round_number] = L'x';
    }
}

/* Searches that read all of this needle would take hours. */
static void long_counted_needle_is_read_little(void) {
    static const uint32_t text[64];
    size_t len = 64 << 20;
    void *needle = calloc(len, sizeof *text);
    scout_finder *finder = scout_finder_new(needle, len, SCOUT_IGNORE_ASCII_CASE);
    for (round_number = 0; round_number < 100000; round_number++) {
        size_t text_len = (size_t)round_number % 65;
        const uint16_t *text16 = (const uint16_t *)text;
        CHECK(!scout_memmem(text, text_len, needle, len) && !scout_memrmem(text, text_len, needle, len));
        CHECK(scout_find_u16(text16, text_len, needle, len) == SCOUT_NOT_FOUND);
        CHECK(scout_rfind_u32(text, text_len, needle, len) == SCOUT_NOT_FOUND);
        CHECK(scout_count(text, text_len, needle, len) + scout_count_u32(text, text_len, needle, len) == 0);
        CHECK(scout_finder_find(finder, text, text_len) == SCOUT_NOT_FOUND);
        CHECK(scout_finder_rfind(finder, text, text_len) == SCOUT_NOT_FOUND);
        CHECK(scout_finder_count(finder, text, text_len) == 0);
    }
    scout_finder_free(finder);
    free(needle);
}

static void null_and_nul(void) {
    const char *text = "a\0b\0b";
    CHECK(scout_memmem(text, 5, "\0b", 2) == text + 1);
    CHECK(scout_memrmem(text, 5, "\0b", 2) == text + 3);
    CHECK(scout_strstr(text, "b") == NULL);
    CHECK(scout_memmem(text, 5, NULL, 0) == text);
    CHECK(scout_memrmem(text, 5, NULL, 0) == text + 5);
    CHECK(scout_memmem(NULL, 0, "a", 1) == NULL);
    CHECK(scout_memrmem(NULL, 0, NULL, 0) == NULL);
    CHECK(scout_find(NULL, 0, NULL, 0) == 0);
    CHECK(scout_find_u16(NULL, 0, NULL, 0) == 0);
    CHECK(scout_count_u32(NULL, 0, NULL, 0) == 1);

    scout_finder *empty = scout_finder_new(NULL, 0, 0);
    CHECK(scout_finder_count(empty, "Hello", 5) == 6);
    CHECK(scout_finder_rfind(empty, NULL, 0) == 0);
    scout_finder_free(empty);
    scout_finder_free(NULL);
    CHECK(scout_finder_new("a", 1, 2) == NULL);
    CHECK(scout_finder_new("a", SIZE_MAX, 0) == NULL);
}

int main(void) {
    null_and_nul();
    early_match_reads_little();
    long_needle_is_read_little();
    long_counted_needle_is_read_little();
    match_at_every_offset();
    short_strings();
    random_input();
    return report();
}
