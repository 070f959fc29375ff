/* Many threads share one fresh ring, so they race to make its plan and tables, while the main thread forks. Each
 * child uses the ring too, with threads of its own. */
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "workload.h"

enum { THREADS = 8, N = 3 << 13 };
static ringinv_base *base;
static ringinv_ring *ring;

static void round_trip(uint64_t seed, const ringinv_options *options) {
  ringinv_poly *f = random_poly(base, N, 0, &seed), *g, *product;
  OK(ringinv_ring_invert(ring, f, options, &g));
  OK(ringinv_ring_mul(ring, f, g, &product));
  CHECK(IS_POLY(product, 1));
  ringinv_poly_free(f);
  ringinv_poly_free(g);
}

static void *run(void *index) {
  char name[32];
  ringinv_base *refused;
  ringinv_int *m;
  /* Each thread has a last error of its own. */
  snprintf(name, sizeof name, "m is %d:", -*(int *)index);
  OK(ringinv_int_from_i64(-*(int *)index, &m));
  CHECK(ringinv_base_zm(m, &refused) == RINGINV_INVALID_ARGUMENT);
  for (int round = 0; round < 3; round++) round_trip((uint64_t)(*(int *)index * 3 + round), NULL);
  CHECK(strstr(ringinv_last_error(), name));
  ringinv_int_free(m);
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  int indices[THREADS], status;
  ringinv_options *options;
  base = make_zm("2^61-1");
  OK(ringinv_ring_cyclic(base, N, &ring));
  OK(ringinv_options_new(&options));
  OK(ringinv_options_set_threads(options, 2));
  for (int i = 0; i < THREADS; i++) {
    indices[i] = i;
    CHECK(pthread_create(&threads[i], NULL, run, &indices[i]) == 0);
  }
  for (uint64_t round = 0; round < 4; round++) {
    pid_t child = fork();
    if (child == 0) {
      alarm(120);
      round_trip(100 + round, options);
      /* What the parent's other threads held is lost to the child, and is no leak of the library's. */
      execlp(failures ? "false" : "true", "child", (char *)NULL);
      _exit(2);
    }
    round_trip(200 + round, options);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
  }
  for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
  ringinv_options_free(options);
  ringinv_ring_free(ring);
  ringinv_base_free(base);
  return failures;
}
