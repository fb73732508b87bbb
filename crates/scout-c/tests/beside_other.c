/* Calls libscout and other.rs in one program. */
#include <scout.h>
#include <stdbool.h>

bool other_catches_a_panic(void);

int main(void) {
    const char *needle = "be";
    size_t len = 2;
    scout_multi *multi = scout_multi_new(&needle, &len, 1, 0, NULL, 0);
    bool works = other_catches_a_panic() && scout_multi_count(multi, "to be", 5) == 1;
    scout_multi_free(multi);
    return !works;
}
