/* dlopen and dlclose in a loop, with a success, a failure and threads each time. The library is argv[1]. */
#include <dlfcn.h>
#include <pthread.h>

#include "../harness.h"

#undef CHECK
#define CHECK(condition) (void)((condition) || (failures++, fprintf(stderr, "line %d failed\n", __LINE__)))
#define CALL(name) (__extension__(__typeof__(&name)) dlsym(library, #name))

static void *reload(void *path) {
  for (int round = 0; round < 10; round++) {
    void *library = dlopen(path, RTLD_NOW);
    if (!library) return fprintf(stderr, "%s\n", dlerror()), path;
    ringinv_base *base;
    ringinv_ring *ring;
    ringinv_poly *f, *g;
    ringinv_options *options;
    CHECK(CALL(ringinv_base_zm_u64)(1, &base) == RINGINV_INVALID_ARGUMENT);
    CHECK(strstr(CALL(ringinv_last_error)(), "at least 2"));
    OK(CALL(ringinv_base_zm_u64)(998244353, &base));
    OK(CALL(ringinv_ring_cyclic)(base, 1 << 17, &ring));
    OK(CALL(ringinv_poly_from_str)(base, "x^2 + 3*x + 5", &f));
    OK(CALL(ringinv_options_new)(&options));
    OK(CALL(ringinv_options_set_threads)(options, 2));
    OK(CALL(ringinv_ring_invert)(ring, f, options, &g));
    CALL(ringinv_options_free)(options);
    CALL(ringinv_poly_free)(f);
    CALL(ringinv_poly_free)(g);
    CALL(ringinv_ring_free)(ring);
    CALL(ringinv_base_free)(base);
    CHECK(dlclose(library) == 0);
#ifdef __linux__
    /* It is really gone: nothing of it is waiting for this thread to end. */
    CHECK(dlopen(path, RTLD_NOW | RTLD_NOLOAD) == NULL);
#endif
  }
  return NULL;
}

/* On a thread of its own, since the loader keeps the main thread's thread-local storage until exit. */
int main(int argc, char **argv) {
  pthread_t thread;
  void *unloadable = NULL;
  CHECK(argc == 2 && pthread_create(&thread, NULL, reload, argv[1]) == 0 && pthread_join(thread, &unloadable) == 0);
  return failures + (unloadable != NULL);
}
