// Modulo 4, 1 + 2x is its own inverse.
#include <ringinv.hpp>

int main() {
  const auto ring = ringinv::Ring::cyclic(ringinv::Base::zm(4), 4);
  return ring.invert({1, 2}).to_vector<int>(4) == std::vector<int>{1, 2, 0, 0} ? 0 : 1;
}
