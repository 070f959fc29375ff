/* Periods, orders, their budget, and factoring over a field. */
#include "harness.h"

/* x^n + x^k + 1. */
static ringinv_poly *trinomial(const ringinv_base *base, size_t n, size_t k) {
  int64_t values[1024] = {1};
  values[k] = values[n] = 1;
  return make_poly(base, values, n + 1);
}

static void periods(void) {
  ringinv_base *two = make_zm("2"), *ten = make_zm("10");
  ringinv_poly *prbs = trinomial(two, 31, 28), *fibonacci = POLY(ten, 0, -1, -1, 1);
  ringinv_poly *stuck = POLY(ten, 5, 1), *zero = POLY(ten, 0);
  ringinv_int *period;
  OK(ringinv_poly_period(prbs, NULL, &period));
  CHECK(is_int(period, "2^31-1"));
  OK(ringinv_poly_period(fibonacci, NULL, &period));
  CHECK(is_int(period, "60"));
  FAILS(RINGINV_UNSUPPORTED, "lowest coefficient", ringinv_poly_period(stuck, NULL, &period));
  CHECK(period == NULL);
  FAILS(RINGINV_INVALID_ARGUMENT, "f is zero", ringinv_poly_period(zero, NULL, &period));
  FAILS(RINGINV_INVALID_ARGUMENT, "f is NULL", ringinv_poly_period(NULL, NULL, &period));
  ringinv_poly_free(prbs);
  ringinv_poly_free(fibonacci);
  ringinv_poly_free(stuck);
  ringinv_poly_free(zero);
  ringinv_base_free(two);
  ringinv_base_free(ten);
}

/* x^137 + x^21 + 1 is primitive, and 2^137 - 1 is the product of primes of 20 and 22 digits. */
static void budget(void) {
  ringinv_base *base = make_zm("2");
  ringinv_poly *f = trinomial(base, 137, 21);
  ringinv_int *prime = make_int("32032215596496435569"), *multiple, *cofactor;
  ringinv_options *options;
  bool primitive = false;
  OK(ringinv_options_new(&options));
  OK(ringinv_options_set_budget(options, 1));
  FAILS(RINGINV_BUDGET_EXHAUSTED, "budget", ringinv_poly_period(f, options, &multiple));
  FAILS(RINGINV_BUDGET_EXHAUSTED, "budget", ringinv_poly_is_primitive(f, options, &primitive));
  OK(ringinv_poly_period_bound(f, options, &multiple, &cofactor));
  CHECK(is_int(multiple, "2^137-1") && is_int(cofactor, "2^137-1"));
  FAILS(RINGINV_INVALID_ARGUMENT, "cofactor is NULL", ringinv_poly_period_bound(f, options, &multiple, NULL));
  CHECK(multiple == NULL);

  OK(ringinv_options_add_known_prime(options, prime));
  OK(ringinv_poly_period_bound(f, options, &multiple, &cofactor));
  CHECK(is_int(multiple, "2^137-1") && is_int(cofactor, "1"));
  OK(ringinv_poly_is_primitive(f, options, &primitive));
  CHECK(primitive);
  ringinv_options_free(options);
  ringinv_int_free(prime);
  ringinv_poly_free(f);
  ringinv_base_free(base);
}

/* Rule 150 on a ring of 11 cells returns after 31 steps; rule 90 never does. */
static void orders(void) {
  ringinv_base *base = make_zm("2");
  ringinv_poly *rule150 = POLY(base, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1), *rule90 = POLY(base, 1, 0, 1);
  ringinv_ring *ring;
  ringinv_int *order, *cofactor;
  OK(ringinv_ring_cyclic(base, 11, &ring));
  OK(ringinv_ring_multiplicative_order(ring, rule150, NULL, &order));
  CHECK(is_int(order, "31"));
  OK(ringinv_ring_multiplicative_order_bound(ring, rule150, NULL, &order, &cofactor));
  CHECK(is_int(order, "31") && is_int(cofactor, "1"));
  FAILS(RINGINV_NOT_INVERTIBLE, "not a unit", ringinv_ring_multiplicative_order(ring, rule90, NULL, &order));
  ringinv_ring_free(ring);
  ringinv_poly_free(rule150);
  ringinv_poly_free(rule90);
  ringinv_base_free(base);
}

/* 2x^4 + x^3 + x^2 + x + 2 = 2 (x + 1)^2 (x^2 + 1) over F_3, where x^2 + 1 has period 4. */
static void factors(void) {
  ringinv_base *base = make_zm("3"), *composite = make_zm("15");
  ringinv_poly *f = POLY(base, 2, 1, 1, 1, 2), *g = POLY(composite, 1, 0, 1), *factor;
  ringinv_factorization *factorization;
  uint64_t leading = 0;
  size_t multiplicity = 0;
  bool irreducible = true, primitive = true;
  OK(ringinv_poly_is_irreducible(f, NULL, &irreducible));
  CHECK(!irreducible);
  OK(ringinv_poly_factor(f, NULL, &factorization));
  OK(ringinv_factorization_leading(factorization, &leading));
  CHECK(leading == 2 && ringinv_factorization_len(factorization) == 2);
  OK(ringinv_factorization_factor(factorization, 0, &factor, &multiplicity));
  CHECK(IS_POLY(factor, 1, 1) && multiplicity == 2);
  FAILS(RINGINV_INVALID_ARGUMENT, "index", ringinv_factorization_factor(factorization, 2, &factor, &multiplicity));
  OK(ringinv_factorization_factor(factorization, 1, &factor, &multiplicity));
  ringinv_factorization_free(factorization);
  OK(ringinv_poly_is_irreducible(factor, NULL, &irreducible));
  OK(ringinv_poly_is_primitive(factor, NULL, &primitive));
  CHECK(IS_POLY(factor, 1, 0, 1) && multiplicity == 1 && irreducible && !primitive);

  FAILS(RINGINV_UNSUPPORTED, "composite", ringinv_poly_factor(g, NULL, &factorization));
  CHECK(factorization == NULL && ringinv_factorization_len(factorization) == 0);
  FAILS(RINGINV_UNSUPPORTED, "composite", ringinv_poly_is_irreducible(g, NULL, &irreducible));
  FAILS(RINGINV_UNSUPPORTED, "composite", ringinv_poly_is_primitive(g, NULL, &primitive));
  ringinv_poly_free(f);
  ringinv_poly_free(g);
  ringinv_base_free(base);
  ringinv_base_free(composite);
}

SUITE(period) {
  periods();
  budget();
  orders();
  factors();
  return failures;
}
