/* Polynomials and Laurent polynomials from and to text. */
#include "harness.h"

SUITE(text) {
  ringinv_base *base = make_zm("7");
  ringinv_poly *f;
  char text[32];
  size_t needed;
  int64_t low;
  OK(ringinv_poly_from_str(base, "Poly(3*t**2 - t + 1, t, modulus=7)\r\n", &f));
  FAILS(RINGINV_BUFFER_TOO_SMALL, "capacity", ringinv_poly_to_str(f, NULL, 0, &needed));
  OK(ringinv_poly_to_str(f, text, needed, NULL));
  CHECK(strcmp(text, "3*x^2 + 6*x + 1") == 0 && needed == strlen(text) + 1);
  FAILS(RINGINV_LIMIT_EXCEEDED, "exponent", ringinv_laurent_to_str(f, INT64_MAX, text, sizeof text, NULL));
  CHECK(IS_POLY(f, 1, -1, 3));

  OK(ringinv_laurent_from_str(base, "2x \xe2\x88\x92 3/x^2", &f, &low));
  OK(ringinv_laurent_to_str(f, low, text, sizeof text, NULL));
  CHECK(strcmp(text, "2*x + 4*x^-2") == 0);
  CHECK(IS_POLY(f, -3, 0, 0, 2) && low == -2);

  FAILS(RINGINV_INVALID_ARGUMENT, "position 5", ringinv_poly_from_str(base, "x + y", &f));
  FAILS(RINGINV_INVALID_ARGUMENT, "Laurent", ringinv_poly_from_str(base, "1/x", &f));
  FAILS(RINGINV_INVALID_ARGUMENT, "UTF-8", ringinv_poly_from_str(base, "x\xb2", &f));
  FAILS(RINGINV_INVALID_ARGUMENT, "text is NULL", ringinv_laurent_from_str(base, NULL, &f, &low));
  FAILS(RINGINV_LIMIT_EXCEEDED, "limit", ringinv_poly_from_str(base, "x^99999999999", &f));
  CHECK(!f);
  ringinv_base_free(base);
  return failures;
}
