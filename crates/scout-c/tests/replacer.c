/* Tests scout_replacer and scout_buffer: by example, and against the list's matches on seeded input. */
#define _GNU_SOURCE
#include <stdbool.h>

#include "lists.h"

#define TEXT 400
#define LONGEST_REPLACEMENT 40

static scout_replacer *replacer_of(const char *needles, unsigned flags, const char *replacements) {
    scout_multi *multi = multi_of(needles, flags, NULL);
    Strings parts = split(replacements);
    scout_replacer *replacer = scout_replacer_new(multi, parts.starts, parts.lens, parts.count, NULL, 0);
    scout_multi_free(multi);
    REQUIRE(replacer);
    return replacer;
}

static bool holds(const scout_buffer *buffer, const char *text) {
    return buffer->len == strlen(text) && strcmp(buffer->bytes, text) == 0;
}

static bool replaces(const char *needles, unsigned flags, const char *replacements, const char *text,
                     const char *expected) {
    scout_replacer *replacer = replacer_of(needles, flags, replacements);
    scout_buffer output = {0};
    bool is_right = scout_replacer_replace(replacer, text, strlen(text), &output) == 0 && holds(&output, expected);
    scout_buffer_free(&output);
    REQUIRE(!output.bytes && !output.len && !output.capacity);
    scout_replacer_free(replacer);
    return is_right;
}

static void whole_texts(void) {
    REQUIRE(replaces("cat|dog", 0, "***", "cat and dog", "*** and ***"));
    REQUIRE(replaces("cat|dog", 0, "dog|cat", "cat and dog", "dog and cat"));
    REQUIRE(replaces("cat", 0, "", "cat", "") && replaces("cat", 0, "*", "", ""));
    REQUIRE(replaces("1234|3456", SCOUT_MERGED, "#", "0123456.", "0#."));
    REQUIRE(replaces("zoe", SCOUT_IGNORE_ACCENTS | SCOUT_IGNORE_CASE, "Z.", "à Zoé", "à Z."));
}

static void streams(void) {
    scout_replacer *replacer = replacer_of("hunter2", 0, "***");
    scout_buffer output = {0};
    REQUIRE(scout_replacer_finish(replacer, &output) == 0 && holds(&output, ""));
    REQUIRE(scout_replacer_push(replacer, "login: hun", 10, &output) == 0 && holds(&output, "login: "));
    output.len = 0;
    REQUIRE(scout_replacer_push(replacer, NULL, 0, &output) == 0 && holds(&output, ""));
    /* A whole text does not disturb the stream. */
    REQUIRE(scout_replacer_replace(replacer, "ter2 ", 5, &output) == 0 && holds(&output, "ter2 "));
    REQUIRE(scout_replacer_push(replacer, "ter2 hun", 8, &output) == 0 && holds(&output, "ter2 *** "));
    REQUIRE(scout_replacer_finish(replacer, &output) == 0 && holds(&output, "ter2 *** hun"));
    REQUIRE(scout_replacer_push(replacer, "ter2", 4, &output) == 0 && holds(&output, "ter2 *** hunter2"));
    scout_buffer_free(&output);
    scout_replacer_free(replacer);
    scout_buffer_free(NULL);
    scout_replacer_free(NULL);
}

static void wrong_counts(void) {
    scout_multi *multi = multi_of("a|b|a", 0, NULL);
    Strings parts = split("1|2");
    char error[100];
    REQUIRE(!scout_replacer_new(multi, parts.starts, parts.lens, 2, error, sizeof error));
    REQUIRE(strcmp(error, "there are 2 replacements for 3 needles: give one for all, or one for each") == 0);
    REQUIRE(!scout_replacer_new(multi, NULL, NULL, 0, error, sizeof error) && strstr(error, "are 0 replacements"));
    scout_multi_free(multi);
}

/* A text that is being replaced by a plain loop over its matches. */
typedef struct {
    Strings replacements;
    char text[TEXT], output[TEXT * LONGEST_REPLACEMENT];
    size_t copied, len;
} Plain;

static void append(Plain *plain, const char *bytes, size_t len) {
    memcpy(plain->output + plain->len, bytes, len);
    plain->len += len;
}

static int replace_plainly(const scout_match *match, void *context) {
    Plain *plain = context;
    append(plain, plain->text + plain->copied, match->start - plain->copied);
    append(plain, plain->replacements.starts[match->needle], plain->replacements.lens[match->needle]);
    plain->copied = match->end;
    return 0;
}

static bool agrees(const scout_buffer *buffer, const Plain *plain) {
    return buffer->len == plain->len && memcmp(buffer->bytes, plain->output, plain->len) == 0 &&
           buffer->bytes[buffer->len] == 0;
}

static void random_round(unsigned flags) {
    const char *needles = "ab|aba|b a|é|bbbb", *replacements = "1||<a replacement of more than 32 bytes>|e|ab";
    Plain plain = {.replacements = split(replacements)};
    size_t len = (size_t)lrand48() % TEXT;
    for (size_t at = 0; at < len; at++) plain.text[at] = "aabbB \0\xC3\xA9"[lrand48() % 9];
    scout_multi *multi = multi_of(needles, flags, NULL);
    scout_multi_each(multi, plain.text, len, replace_plainly, &plain);
    append(&plain, plain.text + plain.copied, len - plain.copied);
    scout_multi_free(multi);

    scout_replacer *replacer = replacer_of(needles, flags, replacements);
    scout_buffer output = {0};
    for (size_t at = 0, step; at < len; at += step) {
        step = (size_t)lrand48() % 6 % (len - at + 1);
        REQUIRE(scout_replacer_push(replacer, plain.text + at, step, &output) == 0);
    }
    REQUIRE(scout_replacer_finish(replacer, &output) == 0 && agrees(&output, &plain));
    output.len = 0;
    REQUIRE(scout_replacer_replace(replacer, plain.text, len, &output) == 0 && agrees(&output, &plain));
    scout_buffer_free(&output);
    scout_replacer_free(replacer);
}

int main(void) {
    whole_texts();
    streams();
    wrong_counts();
    srand48(1);
    const unsigned flags[] = {0, SCOUT_MERGED, SCOUT_LEFTMOST_FIRST, SCOUT_WHOLE_WORDS | SCOUT_IGNORE_CASE, SCOUT_IGNORE_ACCENTS};
    for (int round = 0; round < 1000; round++) random_round(flags[round % 5]);
    puts("scout_replacer passed");
}
