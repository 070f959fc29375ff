/* Calls from a thread with a 256 KB stack, with and without threads of the library's own. */
#include <pthread.h>

#include "workload.h"

static void *run(void *unused) {
  ringinv_options *options;
  OK(ringinv_options_new(&options));
  OK(ringinv_options_set_threads(options, 3));
  CHECK(workload(NULL) == workload(options));
  ringinv_options_free(options);
  return unused;
}

int main(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
  CHECK(pthread_create(&thread, &attributes, run, NULL) == 0 && pthread_join(thread, NULL) == 0);
  pthread_attr_destroy(&attributes);
  return failures;
}
