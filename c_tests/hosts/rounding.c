/* The caller's floating-point rounding mode changes no result, and is left as it was. */
#include <fenv.h>

#include "workload.h"

int main(void) {
  const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  uint64_t expected = workload(NULL);
  for (size_t i = 0; i < COUNT(modes); i++) {
    CHECK(fesetround(modes[i]) == 0);
    CHECK(workload(NULL) == expected && fegetround() == modes[i]);
  }
  return failures;
}
