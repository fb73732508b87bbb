/* Forks while another thread's search is building an automaton. The child lacks that thread, so it
 * must not wait for it. Linked with `--wrap=malloc`, which lets the test pause the building. */
#define _GNU_SOURCE
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lists.h"

static sem_t paused, resumed;
static __thread bool is_searcher;
static bool is_done, was_right;

void *__real_malloc(size_t size);

/* Pauses the searching thread at its first allocation, its second, its fourth, and so on. */
void *__wrap_malloc(size_t size) {
    static unsigned allocations;
    if (is_searcher && (++allocations, (allocations & (allocations - 1)) == 0)) {
        sem_post(&paused);
        sem_wait(&resumed);
    }
    return __real_malloc(size);
}

static void *search(void *multi) {
    is_searcher = true;
    was_right = finds_end_of_run(multi);
    is_searcher = false;
    is_done = true;
    sem_post(&paused);
    return NULL;
}

int main(void) {
    scout_multi *multi = ids_and_awkward_needle(0);
    size_t usage = scout_multi_memory_usage(multi);
    pthread_t searcher;
    REQUIRE(sem_init(&paused, 0, 0) == 0 && sem_init(&resumed, 0, 0) == 0);
    REQUIRE(pthread_create(&searcher, NULL, search, multi) == 0);
    int forks_before_automaton = 0, status;
    while (sem_wait(&paused) == 0 && !is_done) {
        forks_before_automaton += scout_multi_memory_usage(multi) == usage;
        if (fork() == 0) {
            alarm(30);
            /* It must also build an automaton of its own, or else its searches would stay slow. */
            _exit(finds_end_of_run(multi) && scout_multi_memory_usage(multi) > usage ? 0 : 1);
        }
        REQUIRE(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0);
        sem_post(&resumed);
    }
    REQUIRE(pthread_join(searcher, NULL) == 0 && was_right);
    REQUIRE(forks_before_automaton > 1 && scout_multi_memory_usage(multi) > usage);
    puts("fork passed");
}
