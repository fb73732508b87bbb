/* Times libscout beside libc on the corpora in argv[1], and prints cells for report/collect.py. */
#define _GNU_SOURCE
#include <scout.h>

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "support.h"

#define NEEDLES 16
#define TRIALS 5
#define UNITS_PER_TRIAL 500000

/* One piece of text, as bytes and as the same number of wide characters. Both end in a NUL. */
typedef struct {
    char *bytes;
    wchar_t *wide;
    size_t len;
} Text;

/* Defines `name`, which counts the matches of a needle by calling `search` from each to the next. */
#define COUNTER(name, type, field, search)                                                         \
    static size_t name(const Text *text, const Text *needle) {                                     \
        size_t matches = 0;                                                                        \
        for (const type *at = text->field; (at = search) != NULL; at += needle->len) matches++;    \
        return matches;                                                                            \
    }
#define REST (text->len - (size_t)(at - text->bytes))

COUNTER(libc_mem, char, bytes, memmem(at, REST, needle->bytes, needle->len))
COUNTER(scout_mem, char, bytes, scout_memmem(at, REST, needle->bytes, needle->len))
COUNTER(libc_str, char, bytes, strstr(at, needle->bytes))
COUNTER(scout_str, char, bytes, scout_strstr(at, needle->bytes))
COUNTER(libc_case, char, bytes, strcasestr(at, needle->bytes))
COUNTER(scout_case, char, bytes, scout_strcasestr(at, needle->bytes))
COUNTER(libc_wide, wchar_t, wide, wcsstr(at, needle->wide))
COUNTER(scout_wide, wchar_t, wide, scout_wcsstr(at, needle->wide))

typedef size_t (*Counter)(const Text *, const Text *);

static const struct {
    const char *name;
    Counter libc, scout;
} functions[] = {
    {"memmem", libc_mem, scout_mem},
    {"strstr", libc_str, scout_str},
    {"strcasestr", libc_case, scout_case},
    {"wcsstr", libc_wide, scout_wide},
};

static const struct {
    const char *title, *corpus;
    size_t len, needle_len;
} rows[] = {
    {"English", "bible", 64, 8},       {"English", "bible", 1500, 8},
    {"English", "bible", 500000, 4},   {"English", "bible", 500000, 16},
    {"English", "bible", 500000, 64},  {"English", "bible", 500000, 256},
    {"Russian", "russian", 500000, 16}, {"Chinese", "chinese", 500000, 16},
    {"C headers", "code", 500000, 16}, {"DNA", "dna", 500000, 16},
};

static Text read_corpus(const char *folder, const char *name) {
    static wchar_t wide[CORPUS_SIZE];
    char *bytes = read_bytes(folder, name);
    size_t len = 0;
    for (const char *at = bytes; *at; len++) {
        int width = mbtowc(&wide[len], at, MB_CUR_MAX);
        at += width > 0 ? width : 1;
    }
    return (Text){bytes, wide, len};
}

static Text excerpt(const Text *text, size_t start, size_t len) {
    if (start + len > text->len) fail("too short", "a corpus");
    wchar_t *wide = calloc(len + 1, sizeof *wide);
    return (Text){strndup(text->bytes + start, len), wmemcpy(wide, text->wide + start, len), len};
}

static void discard(Text *text) {
    free(text->bytes);
    free(text->wide);
}

static double best_time(volatile Counter counter, const Text *text, const Text *needle) {
    double best = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        double start = seconds();
        for (size_t done = 0; done < UNITS_PER_TRIAL; done += text->len) counter(text, needle);
        best = fmin(best, seconds() - start);
    }
    return best;
}

/* libc's time over Scout's: the geometric mean over needles cut evenly from the text. */
static double ratio(size_t function, const Text *text, size_t needle_len) {
    Counter libc = functions[function].libc, scout = functions[function].scout;
    double log_sum = 0;
    for (size_t index = 1; index <= NEEDLES; index++) {
        Text needle = excerpt(text, (text->len - needle_len) * index / NEEDLES, needle_len);
        if (libc(text, &needle) != scout(text, &needle)) fail("counts differ", functions[function].name);
        log_sum += log(best_time(libc, text, &needle) / best_time(scout, text, &needle));
        discard(&needle);
    }
    return exp(log_sum / NEEDLES);
}

int main(int argc, char **argv) {
    if (argc != 2) fail("usage", "against_libc CORPORA");
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        if (!setlocale(LC_CTYPE, "C.UTF-8")) fail("no such locale", "C.UTF-8");
        Text corpus = read_corpus(argv[1], rows[row].corpus);
        setlocale(LC_CTYPE, "C");
        Text text = excerpt(&corpus, 100000, rows[row].len);
        for (size_t function = 0; function < COUNT_OF(functions); function++) {
            printf("C, %s\t%s, %zu units\tratio\t%zu\t%f\n", functions[function].name, rows[row].title,
                   text.len, rows[row].needle_len, ratio(function, &text, rows[row].needle_len));
        }
        discard(&text);
    }
    return 0;
}
