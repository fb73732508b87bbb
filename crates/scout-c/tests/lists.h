/* What the tests of lists share. */
#include <scout.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) \
    if (!(condition)) fprintf(stderr, "%s, line %d: %s\n", __FILE__, __LINE__, #condition), exit(1)

typedef struct {
    const char *starts[8];
    size_t lens[8], count;
} Strings;

/* The parts of `text` between the bars in it. */
static inline Strings split(const char *text) {
    Strings parts = {0};
    do {
        parts.starts[parts.count] = text;
        text += parts.lens[parts.count++] = strcspn(text, "|");
    } while (*text++);
    return parts;
}

static inline scout_multi *multi_of(const char *needles, unsigned flags, const char *mid_word) {
    Strings parts = split(needles);
    return scout_multi_new_with_mid_word(parts.starts, parts.lens, parts.count, flags, mid_word, NULL, 0);
}

#define IDS 100000
#define AWKWARD_LEN 301
#define RUN_LEN 1000001

/* Fills `text` with `=-` again and again, and last an `x`. */
static inline void fill_run(char *text, size_t len) {
    for (size_t at = 0; at < len; at++) text[at] = "=-"[at % 2];
    text[len - 1] = 'x';
}

/* Hex IDs, and then two needles that nearly match at every other start of a longer run, which so
 * calls for an automaton. The first is such a run itself. */
static inline scout_multi *ids_and_awkward_needle(unsigned flags) {
    static char ids[IDS][17], awkward[AWKWARD_LEN], other[AWKWARD_LEN];
    static const char *needles[IDS + 2];
    static size_t lens[IDS + 2];
    for (size_t index = 0; index < IDS; index++) {
        lens[index] = (size_t)sprintf(ids[index], "%016llx", (index + 1) * 0x9E3779B97F4A7C15ull);
        needles[index] = ids[index];
    }
    fill_run(awkward, AWKWARD_LEN);
    needles[IDS] = awkward, lens[IDS] = AWKWARD_LEN;
    fill_run(other, AWKWARD_LEN - 1);
    needles[IDS + 1] = other + 1, lens[IDS + 1] = AWKWARD_LEN - 2;
    return scout_multi_new(needles, lens, IDS + 2, flags, NULL, 0);
}

/* Whether that list finds just its first awkward needle, at the end of a long run. */
static inline int finds_end_of_run(const scout_multi *multi) {
    static char text[RUN_LEN];
    fill_run(text, RUN_LEN);
    scout_match match;
    return scout_multi_find(multi, text, RUN_LEN, &match) && match.start == RUN_LEN - AWKWARD_LEN &&
           match.end == RUN_LEN && match.needle == IDS;
}
