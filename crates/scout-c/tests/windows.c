/* scout_wcsstr against the C library's wcsstr, where wchar_t has 16 bits. */
#include <assert.h>
#include <scout.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

/* Units with a zero byte, units that share a byte, and a surrogate pair. */
static const wchar_t UNITS[] = {0x0061, 0x6100, 0x6161, 0xD83D, 0xDE00};

static wchar_t *fill(wchar_t *text, int length) {
    for (int i = 0; i < length; i++) {
        text[i] = UNITS[rand() % 5];
    }
    text[length] = 0;
    /* A search that took two units for one would run on into these. */
    wmemset(text + length + 1, UNITS[0], 8);
    return text;
}

int main(void) {
    static wchar_t haystack[20000], needle[20];
    int found = 0, rounds = 3000;
    assert(sizeof(wchar_t) == 2);
    srand(1);
    for (int round = 0; round < rounds; round++) {
        fill(haystack, round % 2 ? rand() % 40 : rand() % 19000);
        fill(needle, 1 + rand() % 8);
        const wchar_t *match = scout_wcsstr(haystack, needle);
        assert(match == wcsstr(haystack, needle));
        found += match != NULL;
    }
    assert(found > rounds / 4 && found < rounds * 3 / 4);
    printf("%d passed\n", rounds);
    return 0;
}
