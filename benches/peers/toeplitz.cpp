// Races ringinv_toeplitz_det against FLINT's power of the companion matrix, at order 10^18, on one thread.
// Build and run: make race-toeplitz PEERS=<the prefix of FLINT 3>
// Usage: toeplitz [BANDWIDTH...]. Every answer is compared. Exit 1 if a row is wrong or misses its target.
#include <flint/flint.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <ringinv.h>

#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

namespace {

using Words = std::vector<uint64_t>;

constexpr uint64_t ORDER = 1000000000000000000;
constexpr uint64_t PRIMES[] = {65521, 998244353, 1152921504606846883};

// The least lead that is asked for: 20 from about bandwidth 65, 100 from about 257, and 1 below.
double target(size_t bandwidth) { return bandwidth >= 250 ? 100 : bandwidth >= 60 ? 20 : 1; }

template <class Job> double best_seconds(Job job) {
  using Clock = std::chrono::steady_clock;
  auto since = [](Clock::time_point t) { return std::chrono::duration<double>(Clock::now() - t).count(); };
  double best = 1e9;
  auto start = Clock::now();
  while (since(start) < 0.03) {
    auto t = Clock::now();
    job();
    best = std::min(best, since(t));
  }
  return best;
}

void check(ringinv_status status) {
  if (status == RINGINV_OK) return;
  std::fprintf(stderr, "ringinv: %s\n", ringinv_last_error());
  std::exit(1);
}

// Everything from the words of the band on is timed, the tables of a new base included.
uint64_t ringinv_determinant(uint64_t p, const Words &band, size_t lower) {
  ringinv_base *base;
  ringinv_poly *f;
  ringinv_int *order;
  ringinv_toeplitz *matrix;
  uint64_t determinant;
  check(ringinv_base_zm_u64(p, &base));
  check(ringinv_poly_from_words(base, band.data(), band.size(), &f));
  check(ringinv_int_from_u64(ORDER, &order));
  check(ringinv_toeplitz_new(f, lower, order, &matrix));
  check(ringinv_toeplitz_det(matrix, &determinant));
  ringinv_toeplitz_free(matrix);
  ringinv_int_free(order);
  ringinv_poly_free(f);
  ringinv_base_free(base);
  return determinant;
}

// With T the companion matrix of the band, the determinant is ((-1)^R c_R)^n times the leading R x R minor of T^n.
uint64_t flint_determinant(uint64_t p, const Words &band, size_t lower) {
  const slong degree = band.size() - 1, upper = degree - lower;
  nmod_mat_t companion, power, corner;
  nmod_mat_init(companion, degree, degree, p);
  nmod_mat_init(power, degree, degree, p);
  nmod_mat_init(corner, upper, upper, p);
  const nmod_t mod = companion->mod;
  const ulong scale = nmod_neg(nmod_inv(band.back(), mod), mod);
  for (slong i = 0; i < degree; i++) {
    nmod_mat_entry(companion, i, 0) = nmod_mul(band[degree - 1 - i], scale, mod);
    if (i + 1 < degree) nmod_mat_entry(companion, i, i + 1) = 1;
  }
  nmod_mat_pow(power, companion, ORDER);
  for (slong i = 0; i < upper; i++)
    for (slong j = 0; j < upper; j++) nmod_mat_entry(corner, i, j) = nmod_mat_entry(power, i, j);
  const ulong growth = nmod_pow_ui(upper % 2 ? nmod_neg(band.back(), mod) : band.back(), ORDER, mod);
  const ulong determinant = nmod_mul(growth, nmod_mat_det(corner), mod);
  nmod_mat_clear(companion);
  nmod_mat_clear(power);
  nmod_mat_clear(corner);
  return determinant;
}

bool race(uint64_t p, size_t bandwidth) {
  std::mt19937_64 random(p + bandwidth);
  Words band(bandwidth);
  for (auto &c : band) c = 1 + random() % (p - 1);
  uint64_t ours = 0, theirs = 0;
  double our_time = 1e9, their_time = 1e9;
  // The two take turns, so that a slow spell of the machine does not fall on one of them.
  for (int round = 0; round < (bandwidth < 100 ? 5 : 2); round++) {
    our_time = std::min(our_time, best_seconds([&] { ours = ringinv_determinant(p, band, bandwidth / 2); }));
    their_time = std::min(their_time, best_seconds([&] { theirs = flint_determinant(p, band, bandwidth / 2); }));
  }
  const double lead = their_time / our_time;
  const bool fast = lead >= target(bandwidth);
  std::printf("%19" PRIu64 " %9zu %11.4f %11.4f %8.1f %6.0f  %s\n", p, bandwidth, 1e3 * our_time, 1e3 * their_time, lead,
              target(bandwidth), ours != theirs ? "WRONG" : fast ? "ok" : "SLOW");
  std::fflush(stdout);
  return ours == theirs && fast;
}

}  // namespace

int main(int argc, char **argv) {
  std::vector<size_t> bandwidths = {5, 17, 64, 65, 66, 129, 256, 257, 258};
  if (argc > 1) bandwidths.clear();
  for (int i = 1; i < argc; i++) {
    bandwidths.push_back(std::strtoul(argv[i], nullptr, 10));
    if (bandwidths.back() < 2 || bandwidths.back() > RINGINV_MAX_BANDWIDTH) {
      std::fprintf(stderr, "%s is not a bandwidth from 2 to RINGINV_MAX_BANDWIDTH\n", argv[i]);
      return 2;
    }
  }
  std::printf("%19s %9s %11s %11s %8s %6s\n", "p", "bandwidth", "ringinv ms", "FLINT ms", "lead", "target");
  bool passed = true;
  for (uint64_t p : PRIMES)
    for (size_t bandwidth : bandwidths) passed &= race(p, bandwidth);
  return passed ? 0 : 1;
}
