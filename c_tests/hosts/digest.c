/* Prints the level in use and a digest of many results, which must not depend on it. */
#include <inttypes.h>

#include "workload.h"

int main(void) {
  printf("%s %" PRIu64 "\n", ringinv_cpu_level(), workload(NULL));
  return failures;
}
