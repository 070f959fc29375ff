/* A spread of calls that reaches every deep recursion and large stack frame, reduced to one number. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "../harness.h"

static inline uint64_t mix(uint64_t digest, uint64_t word) { return (digest ^ word) * 0x100000001b3u; }

/* Frees f. */
static inline uint64_t mix_poly(uint64_t digest, ringinv_poly *f, const ringinv_base *base) {
  size_t len = ringinv_poly_len(f), count = len * ringinv_base_words(base);
  uint64_t *words = malloc(8 * count + 8);
  OK(ringinv_poly_to_words(f, words, len));
  for (size_t i = 0; i < count; i++) digest = mix(digest, words[i]);
  free(words);
  ringinv_poly_free(f);
  return digest;
}

/* Coefficients below `bound`, or any for 0. */
static inline ringinv_poly *random_poly(const ringinv_base *base, size_t len, uint64_t bound, uint64_t *seed) {
  size_t count = len * ringinv_base_words(base);
  uint64_t *words = malloc(8 * count);
  ringinv_poly *f;
  for (size_t i = 0; i < count; i++) words[i] = bound ? (next_random(seed) >> 20) % bound : next_random(seed);
  OK(ringinv_poly_from_words(base, words, len, &f));
  free(words);
  return f;
}

/* Inverts the first unit drawn. Frees the base. */
static inline uint64_t mix_inverse(uint64_t digest, ringinv_base *base, size_t n, uint64_t bound,
                                   const ringinv_options *options) {
  ringinv_status status = RINGINV_NOT_INVERTIBLE;
  ringinv_ring *ring;
  ringinv_poly *g = NULL;
  OK(ringinv_ring_cyclic(base, n, &ring));
  for (uint64_t seed = n; status == RINGINV_NOT_INVERTIBLE;) {
    ringinv_poly *f = random_poly(base, n, bound, &seed);
    status = ringinv_ring_invert(ring, f, options, &g);
    ringinv_poly_free(f);
  }
  OK(status);
  digest = mix_poly(digest, g, base);
  ringinv_ring_free(ring);
  ringinv_base_free(base);
  return digest;
}

static inline uint64_t workload(const ringinv_options *options) {
  const struct { const char *m; size_t n; } rings[] = {
      {"2", 12323},     {"2", 3 << 16},    {"2048", 677},     {"4591", 5003},     {"998244353", 1 << 16},
      {"2^61-1", 4099}, {"2^64", 5 << 11}, {"2^255-19", 211}, {"6^40*1009", 63},
  };
  uint64_t digest = 0, seed = 1, element;
  for (size_t i = 0; i < COUNT(rings); i++) digest = mix_inverse(digest, make_zm(rings[i].m), rings[i].n, 0, options);

  ringinv_int *three = make_int("3"), *order = make_int("10^40"), *period;
  ringinv_base *field, *two = make_zm("2"), *prime = make_zm("10^9+7");
  OK(ringinv_base_fq_of_degree(three, 5, NULL, &field));
  digest = mix_inverse(digest, field, 303, 243, options);

  /* 2^137 - 1 is the product of two primes of 20 and 22 digits. */
  ringinv_poly *f, *band = random_poly(prime, 21, 0, &seed);
  OK(ringinv_poly_from_str(two, "x^137 + x^21 + 1", &f));
  OK(ringinv_poly_period(f, options, &period));
  CHECK(is_int(period, "2^137-1"));
  ringinv_toeplitz *matrix;
  OK(ringinv_toeplitz_new(band, 9, order, &matrix));
  OK(ringinv_toeplitz_det(matrix, &element));
  ringinv_toeplitz_free(matrix);
  ringinv_poly_free(f);
  ringinv_poly_free(band);
  ringinv_base_free(two);
  ringinv_base_free(prime);
  ringinv_int_free(three);
  ringinv_int_free(order);
  return mix(digest, element);
}

#endif
