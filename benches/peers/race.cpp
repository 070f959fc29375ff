// Races ringinv against FLINT and NTL on the same inversions, in one process, on one thread.
// `make race PEERS=prefix` builds and runs it. It needs FLINT 3.
// Usage: race [LIBRINGINV.so [ROW...]]. Without a library it times the peers alone.
// A ROW is a name from ROWS, or "NAME M N H1 H0 TARGET" as one argument.
// Every ringinv answer is compared with the peer's. Exit 1 if a row is wrong or misses its target.
#include <NTL/GF2X.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>
#include <NTL/version.h>
#include <dlfcn.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/nmod_poly.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <random>
#include <sstream>
#include <string>
#include <vector>

using Words = std::vector<uint64_t>;
using Job = std::function<void()>;
// The ring is Z_m[x] / (x^n + h1 x + h0); target is the least lead over the faster peer.
struct Row { std::string name, m; long n, h1, h0; double target; };

const std::string P60 = "1152921504606846883";
const std::string P255 = "57896044618658097711785492504343953926634992332820282019728792003956564819949";
const std::vector<Row> ROWS = {
    {"pow2-ntt", "998244353", 1 << 16, 0, -1, 1000},
    {"pow2-word", P60, 1 << 16, 0, -1, 170},
    {"smooth-word", P60, 15 << 12, 0, -1, 80},
    {"prime-word", P60, 65537, 0, -1, 7},
    {"rsfplr-word", P60, 50000, -1, 1, 8},
    {"pow2-big", P255, 4096, 0, -1, 70},
    {"prime-big", P255, 4099, 0, -1, 6},
    {"rsfplr-big", P255, 4000, -1, 1, 3.5},
    {"f3-prime", "3", 65537, 0, -1, 9},
    {"f3-power", "3", 59049, 0, -1, 90},
    {"f2-smooth", "2", 3 << 18, 0, -1, 220},
    {"bike-1", "2", 12323, 0, -1, 30},
    {"bike-3", "2", 24659, 0, -1, 15},
    {"ntru", "2048", 677, 0, -1, 6.5},
    {"falcon", "12289", 1024, 0, 1, 250},
    {"sntrup", "4591", 761, -1, -1, 15},
    {"f2-short", "2", 31, 0, -1, 1},
    {"tiny", "998244353", 13, 0, -1, 2},
};

double best_seconds(const Job &job) {
  using Clock = std::chrono::steady_clock;
  auto since = [](Clock::time_point t) { return std::chrono::duration<double>(Clock::now() - t).count(); };
  double best = 1e9;
  auto start = Clock::now();
  for (int run = 0; run < 3 || since(start) < 0.25; run++) {
    int repeats = best < 1e-5 ? 100 : 1;  // So that reading the clock does not count.
    auto t = Clock::now();
    for (int i = 0; i < repeats; i++) job();
    best = std::min(best, since(t) / repeats);
  }
  return best;
}

void *library;
template <class... Args> int call(const char *name, Args... args) {
  auto fn = reinterpret_cast<int (*)(Args...)>(dlsym(library, name));
  if (!fn) { std::printf("%s is not exported\n", name); std::exit(1); }
  return fn(args...);
}

Words to_words(const fmpz_mod_poly_t f, long len, size_t width) {
  Words words(len * width);
  for (long i = 0; i < f->length; i++) fmpz_get_ui_array(&words[i * width], width, f->coeffs + i);
  return words;
}

// Seconds per inversion with the ring built beforehand, or a negative number on a wrong answer.
double time_ringinv(const Row &row, const Words &h, const Words &f, const Words &expected) {
  void *m, *base, *hp, *fp, *ring, *g = nullptr;
  size_t n = row.n;
  if (call("ringinv_int_from_str", row.m.c_str(), &m) || call("ringinv_base_zm", m, &base) ||
      call("ringinv_poly_from_words", base, h.data(), n + 1, &hp) ||
      call("ringinv_poly_from_words", base, f.data(), n, &fp) || call("ringinv_ring_new", hp, &ring) ||
      call("ringinv_ring_invert", ring, fp, (void *)nullptr, &g))
    return -1;
  Words got(expected.size());
  if (call("ringinv_poly_to_words", g, got.data(), n) || got != expected) return -1;
  auto invert = reinterpret_cast<int (*)(void *, void *, void *, void **)>(dlsym(library, "ringinv_ring_invert"));
  auto release = reinterpret_cast<void (*)(void *)>(dlsym(library, "ringinv_poly_free"));
  return best_seconds([&] { invert(ring, fp, nullptr, &g), release(g); });
}

// Seconds per inversion. It lowers `multiply` to the time of NTL's product, if that is less.
template <class Poly> double time_ntl(const fmpz_mod_poly_t f, const fmpz_mod_poly_t h, double &multiply) {
  auto convert = [](const fmpz_mod_poly_t from) {
    Poly to;
    for (long i = from->length - 1; i >= 0; i--) {
      char *text = fmpz_get_str(nullptr, 10, from->coeffs + i);
      SetCoeff(to, i, NTL::conv<typename Poly::coeff_type>(NTL::conv<NTL::ZZ>(text)));
      flint_free(text);
    }
    return to;
  };
  Poly a = convert(f), modulus = convert(h), g, product;
  double invert = best_seconds([&] { InvMod(g, a, modulus); });
  multiply = std::min(multiply, best_seconds([&] { mul(product, a, g); }));
  return invert;
}

bool race(const Row &row) {
  fmpz_t m; fmpz_init(m); fmpz_set_str(m, row.m.c_str(), 10);
  fmpz_mod_ctx_t ctx; fmpz_mod_ctx_init(ctx, m);
  fmpz_mod_poly_t f, g, h, product;
  for (auto *p : {f, g, h, product}) fmpz_mod_poly_init(p, ctx);
  fmpz_mod_poly_set_coeff_si(h, row.n, 1, ctx);
  fmpz_mod_poly_set_coeff_si(h, 1, row.h1, ctx);
  fmpz_mod_poly_set_coeff_si(h, 0, row.h0, ctx);
  size_t width = (fmpz_bits(m) + 63) / 64;
  std::mt19937_64 random(std::random_device{}());
  auto draw = [&] {
    fmpz_t c; fmpz_init(c);
    Words words(width);
    for (long i = 0; i < row.n; i++) {
      for (auto &w : words) w = random();
      fmpz_set_ui_array(c, words.data(), width);
      fmpz_mod_poly_set_coeff_fmpz(f, i, c, ctx);
    }
  };

  double flint, ntl, multiply = INFINITY;
  if (width == 1) {
    nmod_poly_t a, b, modulus, c;
    for (auto *p : {a, b, modulus, c}) nmod_poly_init(p, fmpz_get_ui(m));
    fmpz_mod_poly_get_nmod_poly(modulus, h);
    if (row.m == "2") {  // FLINT has no bit-packed F_2[x]; NTL draws the unit and stands alone.
      NTL::GF2X x, y, cyclic(NTL::INIT_MONO, row.n);
      SetCoeff(cyclic, 0);
      do NTL::random(x, row.n); while (InvModStatus(y, x, cyclic));
      for (long i = 0; i < row.n; i++) {
        fmpz_mod_poly_set_coeff_ui(f, i, IsOne(coeff(x, i)), ctx);
        fmpz_mod_poly_set_coeff_ui(g, i, IsOne(coeff(y, i)), ctx);
      }
      flint = INFINITY;
      ntl = time_ntl<NTL::GF2X>(f, h, multiply);
    } else if (row.m == "2048") {  // Neither peer inverts here, so do what their users do: mod 2, then lift.
      NTL::GF2X x, y, cyclic(NTL::INIT_MONO, row.n);
      SetCoeff(cyclic, 0);
      do {
        draw(), fmpz_mod_poly_get_nmod_poly(a, f);
        for (long i = 0; i < row.n; i++) SetCoeff(x, i, nmod_poly_get_coeff_ui(a, i) & 1);
      } while (InvModStatus(y, x, cyclic));
      auto cyclic_product = [&](nmod_poly_t out, const nmod_poly_t u, const nmod_poly_t v) {
        nmod_poly_mul(out, u, v);
        for (long i = row.n; i < out->length; i++) out->coeffs[i - row.n] = (out->coeffs[i - row.n] + out->coeffs[i]) & 2047;
        nmod_poly_truncate(out, row.n);
      };
      flint = best_seconds([&] {
        InvMod(y, x, cyclic);
        nmod_poly_zero(b);
        for (long i = deg(y); i >= 0; i--) nmod_poly_set_coeff_ui(b, i, IsOne(coeff(y, i)));
        for (int bits = 1; bits < 11; bits *= 2) {
          cyclic_product(c, a, b);
          nmod_poly_neg(c, c);
          nmod_poly_add_ui(c, c, 2);
          cyclic_product(b, b, c);
        }
      });
      fmpz_mod_poly_set_nmod_poly(g, b);
      ntl = INFINITY;
      multiply = best_seconds([&] { nmod_poly_mul(c, a, b); });
    } else {
      do draw(), fmpz_mod_poly_get_nmod_poly(a, f); while (!nmod_poly_invmod(b, a, modulus));
      fmpz_mod_poly_set_nmod_poly(g, b);
      flint = best_seconds([&] { nmod_poly_invmod(b, a, modulus); });
      multiply = best_seconds([&] { nmod_poly_mul(c, a, b); });
      NTL::zz_p::init(fmpz_get_ui(m));
      ntl = time_ntl<NTL::zz_pX>(f, h, multiply);
    }
  } else {
    do draw(); while (!fmpz_mod_poly_invmod(g, f, h, ctx));
    flint = best_seconds([&] { fmpz_mod_poly_invmod(g, f, h, ctx); });
    multiply = best_seconds([&] { fmpz_mod_poly_mul(product, f, g, ctx); });
    NTL::ZZ_p::init(NTL::conv<NTL::ZZ>(row.m.c_str()));
    ntl = time_ntl<NTL::ZZ_pX>(f, h, multiply);
  }
  std::printf("%-12s n=%-7ld flint %11.2f us  ntl %11.2f us  best peer product %9.2f us", row.name.c_str(), row.n,
              flint * 1e6, ntl * 1e6, multiply * 1e6);
  if (!library) return std::puts(""), true;
  double ours = time_ringinv(row, to_words(h, row.n + 1, width), to_words(f, row.n, width), to_words(g, row.n, width));
  if (ours < 0) return std::puts("  ringinv WRONG"), false;
  double lead = std::min(flint, ntl) / ours;
  std::printf("  ringinv %11.2f us = %.2f products  lead %.2fx (target %gx)\n", ours * 1e6, ours / multiply, lead, row.target);
  std::fflush(stdout);
  return lead >= row.target;
}

// An untuned peer makes every lead look larger than it is.
void print_versions() {
#ifdef FLINT_HAVE_FFT_SMALL
  std::printf("FLINT %s: tuned, with its vector FFT\n", flint_version);
#else
  std::printf("FLINT %s: NOT TUNED, it lacks its vector FFT (configure it with -march=native)\n", flint_version);
#endif
#if defined(NTL_HAVE_PCLMUL) && defined(NTL_HAVE_AVX2)
  std::printf("NTL %s: tuned, with PCLMUL and AVX2\n", NTL_VERSION);
#else
  std::printf("NTL %s: NOT TUNED, it lacks PCLMUL or AVX2 (configure it with NATIVE=on)\n", NTL_VERSION);
#endif
  if (!library) return;
  auto text = [](const char *name) { return reinterpret_cast<const char *(*)()>(dlsym(library, name))(); };
  std::printf("ringinv %s: level %s\n", text("ringinv_version"), text("ringinv_cpu_level"));
}

int main(int argc, char **argv) {
  if (argc > 1 && !(library = dlopen(argv[1], RTLD_NOW))) return std::puts("the library does not load"), 1;
  std::vector<Row> rows = argc > 2 ? std::vector<Row>{} : ROWS;
  for (int i = 2; i < argc; i++) {
    auto known = std::find_if(ROWS.begin(), ROWS.end(), [&](const Row &r) { return r.name == argv[i]; });
    Row row;
    if (known != ROWS.end()) row = *known;
    else if (!(std::istringstream(argv[i]) >> row.name >> row.m >> row.n >> row.h1 >> row.h0 >> row.target))
      return std::printf("no such row: %s\n", argv[i]), 2;
    rows.push_back(row);
  }
  print_versions();
  std::string missed;
  for (const Row &row : rows)
    if (!race(row)) missed += " " + row.name;
  if (library) std::printf("short of target:%s\n", missed.empty() ? " none" : missed.c_str());
  return !missed.empty();
}
