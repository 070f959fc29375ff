/* Finite fields: making them, their encoding, and inversion over them. */
#include "harness.h"

static void mix_columns(void) {
  ringinv_base *binary = make_zm("2"), *field, *picked;
  ringinv_int *two = make_int("2"), *size;
  ringinv_poly *defining = POLY(binary, 1, 1, 0, 1, 1, 0, 0, 0, 1), *f, *g;
  ringinv_ring *ring;
  OK(ringinv_base_fq(defining, &field));
  OK(ringinv_base_fq_of_degree(two, 8, NULL, &picked));
  ringinv_poly_free(defining);
  ringinv_base_free(binary);
  CHECK(ringinv_base_equal(field, picked));
  CHECK(ringinv_base_degree(field) == 8 && ringinv_base_words(field) == 1);
  OK(ringinv_base_size(field, &size));
  CHECK(is_int(size, "256"));

  OK(ringinv_ring_cyclic(field, 4, &ring));
  f = POLY(picked, 2, 1, 1, 3);
  OK(ringinv_ring_invert(ring, f, NULL, &g));
  CHECK(IS_POLY(g, 14, 9, 13, 11));
  FAILS(RINGINV_INVALID_ARGUMENT, "coefficient 1", ringinv_poly_from_words(field, (uint64_t[]){255, 256}, 2, &g));
  ringinv_poly_free(f);
  ringinv_ring_free(ring);
  ringinv_int_free(two);
  ringinv_base_free(field);
  ringinv_base_free(picked);
}

static void odd_characteristic(void) {
  ringinv_int *three = make_int("3");
  ringinv_base *field;
  ringinv_poly *f;
  OK(ringinv_base_fq_of_degree(three, 2, NULL, &field));
  OK(ringinv_base_defining_polynomial(field, &f));
  CHECK(IS_POLY(f, 1, 0, 1));
  /* 5 is t + 2, and its negative is 2t + 1. */
  CHECK(IS_POLY(POLY(field, -5), 7));
  ringinv_base_free(field);
  ringinv_int_free(three);
}

static void refusals(void) {
  ringinv_base *five = make_zm("5"), *six = make_zm("6"), *field = five;
  ringinv_poly *reducible = POLY(five, 1, 0, 1), *composite = POLY(six, 1, 1, 1), *f;
  ringinv_int *four = make_int("4"), *two = make_int("2");
  FAILS(RINGINV_INVALID_ARGUMENT, "reducible", ringinv_base_fq(reducible, &field));
  CHECK(field == NULL);
  FAILS(RINGINV_INVALID_ARGUMENT, "not a prime", ringinv_base_fq(composite, &field));
  FAILS(RINGINV_INVALID_ARGUMENT, "not a prime", ringinv_base_fq_of_degree(four, 2, NULL, &field));
  FAILS(RINGINV_INVALID_ARGUMENT, "degree", ringinv_base_fq_of_degree(two, 0, NULL, &field));
  FAILS(RINGINV_LIMIT_EXCEEDED, "degree", ringinv_base_fq_of_degree(two, SIZE_MAX, NULL, &field));
  FAILS(RINGINV_UNSUPPORTED, "no defining polynomial", ringinv_base_defining_polynomial(five, &f));
  ringinv_poly_free(reducible);
  ringinv_poly_free(composite);
  ringinv_int_free(four);
  ringinv_int_free(two);
  ringinv_base_free(five);
  ringinv_base_free(six);
}

SUITE(field) {
  mix_columns();
  odd_characteristic();
  refusals();
  return failures;
}
