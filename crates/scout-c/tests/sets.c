/* Compares the searches for bytes with glibc, and `scout_byte_set` with a plain loop. */
#define _GNU_SOURCE
#include <scout.h>

#include <string.h>

#include "support.h"

#define ROUNDS 20000
#define LONGEST 65536

static void compare_set(const char *text, size_t len, const char *members, size_t members_len, unsigned flags) {
    size_t first = SCOUT_NOT_FOUND, last = SCOUT_NOT_FOUND, count = 0;
    for (size_t at = 0; at < len; at++) {
        if ((memchr(members, text[at], members_len) != NULL) == (flags == SCOUT_COMPLEMENT)) continue;
        if (count++ == 0) first = at;
        last = at;
    }
    scout_byte_set *set = scout_byte_set_new(members, members_len, flags);
    CHECK(scout_byte_set_find(set, text, len) == first);
    CHECK(scout_byte_set_rfind(set, text, len) == last);
    CHECK(scout_byte_set_count(set, text, len) == count);
    scout_byte_set_free(set);
}

static void compare_counted(const char *text, size_t len, const char *members, size_t members_len) {
    /* Only the low eight bits count, whatever the sign. */
    int byte = (members_len ? members[0] : 0) + 256 * ((int)random_below(3) - 1);
    CHECK(scout_memchr(text, byte, len) == memchr(text, byte, len));
    CHECK(scout_memrchr(text, byte, len) == memrchr(text, byte, len));
    compare_set(text, len, members, members_len, 0);
    compare_set(text, len, members, members_len, SCOUT_COMPLEMENT);
}

static void compare_terminated(const char *string, const char *members) {
    CHECK(scout_strpbrk(string, members) == strpbrk(string, members));
    CHECK(scout_strspn(string, members) == strspn(string, members));
    CHECK(scout_strcspn(string, members) == strcspn(string, members));
}

/* Mostly members, or mostly one other byte, so that both kinds of span grow long. */
static void fill(char *text, size_t len, const char *members, size_t members_len) {
    bool of_members = members_len > 0 && random_below(2);
    size_t filler = random_below(256), spacing = (size_t)1 << random_below(16);
    for (size_t at = 0; at < len; at++) {
        text[at] = of_members ? members[random_below(members_len)] : (char)filler;
        if (random_below(spacing) == 0) text[at] = (char)random_below(256);
    }
}

static void random_input(void) {
    char *text_end = guarded_end(LONGEST), *members_end = guarded_end(LONGEST);
    char *after_guard = guarded_end(2 * LONGEST) - LONGEST;
    CHECK(mprotect(after_guard - LONGEST, LONGEST, PROT_NONE) == 0);
    for (round_number = 0; round_number < ROUNDS; round_number++) {
        size_t len = 1 + random_below(round_number % 100 ? 2u << random_below(11) : LONGEST);
        size_t members_len = 1 + random_below(2u << random_below(9));
        char *text = text_end - len, *members = members_end - members_len;
        for (size_t at = 0; at < members_len; at++) members[at] = (char)random_below(256);
        fill(text, len, members, members_len);
        compare_counted(text, len, members, members_len);
        compare_counted(memcpy(after_guard, text, len), len, members, members_len - 1);
        text_end[-1] = members_end[-1] = '\0';
        compare_terminated(text, members);
    }
}

/* The answer and the NUL each fall on both sides of the seams between a string's pieces. */
static void answer_at_every_offset(void) {
    char *end = guarded_end(LONGEST);
    for (round_number = 0; round_number < 3000; round_number++) {
        size_t at = (size_t)round_number;
        char *string = memset(end - at - 2, '.', at);
        strcpy(string + at, "\xE9");
        CHECK(scout_strpbrk(string, ",\xE9") == string + at);
        CHECK(scout_strcspn(string, ",;:!\xE9") == at);
        CHECK(scout_strspn(string, ".") == at);
        CHECK(scout_strpbrk(string, ",") == NULL);
        CHECK(scout_strcspn(string, "") == at + 1);
        CHECK(scout_strspn(string, "\xE9.") == at + 1);
    }
}

/* This string has no NUL before the unreadable page, so measuring it whole would crash. */
static void early_answer_reads_little(void) {
    char *string = memset(guarded_end(1024) - 1024, 'x', 1024);
    string[200] = ',';
    CHECK(scout_strpbrk(string, ",;") == string + 200);
    CHECK(scout_strcspn(string, ",;") == 200);
    CHECK(scout_strspn(string, "xyz") == 200);
}

static void null_empty_and_flags(void) {
    CHECK(scout_memchr(NULL, 0, 0) == NULL);
    CHECK(scout_memrchr(NULL, 0, 0) == NULL);
    compare_terminated("", "");
    compare_terminated("", "a");
    compare_terminated("a\0b", "b");

    scout_byte_set *all = scout_byte_set_new(NULL, 0, SCOUT_COMPLEMENT);
    CHECK(scout_byte_set_count(all, "a\0\xFF", 3) == 3);
    CHECK(scout_byte_set_find(all, NULL, 0) == SCOUT_NOT_FOUND);
    CHECK(scout_byte_set_rfind(all, NULL, 0) == SCOUT_NOT_FOUND);
    scout_byte_set_free(all);
    scout_byte_set_free(NULL);
    CHECK(scout_byte_set_new("a", 1, SCOUT_IGNORE_ASCII_CASE) == NULL);
    CHECK(scout_finder_new("a", 1, SCOUT_COMPLEMENT) == NULL);
}

int main(void) {
    null_empty_and_flags();
    early_answer_reads_little();
    answer_at_every_offset();
    random_input();
    return report();
}
