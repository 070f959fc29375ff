/* In 600 MB of address space, work at n = 2^27 gives a status, and the library goes on working. */
#include <sys/resource.h>

#include "workload.h"

int main(void) {
  const struct rlimit cap = {600 << 20, 600 << 20};
  const char *moduli[] = {"998244353", "2^61-1", "2^255-19", "2^64"};
  uint64_t expected = workload(NULL);
  ringinv_options *options;
  OK(ringinv_options_new(&options));
  CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
  for (size_t i = 0; i < COUNT(moduli); i++) {
    ringinv_base *base = make_zm(moduli[i]);
    ringinv_poly *f = POLY(base, 5, 3, 1), *g;
    OK(ringinv_options_set_threads(options, 1 + i % 2));
    for (size_t n = 1 << 27; n <= (1 << 27) + 3; n += 3) {
      ringinv_ring *ring;
      OK(ringinv_ring_cyclic(base, n, &ring));
      FAILS(RINGINV_OUT_OF_MEMORY, "out of memory", ringinv_ring_invert(ring, f, options, &g));
      ringinv_ring_free(ring);
    }
    FAILS(RINGINV_OUT_OF_MEMORY, "out of memory", ringinv_poly_from_str(base, "x^134217728 + 1", &g));
    ringinv_poly_free(f);
    ringinv_base_free(base);
  }
  CHECK(workload(options) == expected);
  ringinv_options_free(options);
  return failures;
}
