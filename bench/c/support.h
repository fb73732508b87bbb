/* What the C benchmarks share. Needs _GNU_SOURCE. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define CORPUS_SIZE 2000000

static void fail(const char *problem, const char *subject) {
    fprintf(stderr, "%s: %s\n", problem, subject);
    exit(1);
}

/* The start of a corpus, as a string that the next call overwrites. */
static char *read_bytes(const char *folder, const char *name) {
    static char bytes[CORPUS_SIZE], path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    if (!file) fail("cannot open", path);
    bytes[fread(bytes, 1, sizeof bytes - 1, file)] = '\0';
    fclose(file);
    return bytes;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
