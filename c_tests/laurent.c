/* Laurent polynomials: the unit test, and the inverse by both methods. */
#include "harness.h"

SUITE(laurent) {
  ringinv_base *base = make_zm("12");
  ringinv_poly *f = POLY(base, 0, 3, 8), *other = POLY(base, 3, 1), *g;
  ringinv_options *options;
  int64_t low;
  bool unit;
  OK(ringinv_laurent_is_unit(f, NULL, &unit));
  CHECK(unit);
  OK(ringinv_laurent_is_unit(other, NULL, &unit));
  CHECK(!unit);
  OK(ringinv_laurent_invert(f, -1, NULL, &g, &low));
  CHECK(IS_POLY(g, 8, 3) && low == -1);
  FAILS(RINGINV_NOT_INVERTIBLE, "not a unit", ringinv_laurent_invert(other, 0, NULL, &g, &low));
  FAILS(RINGINV_LIMIT_EXCEEDED, "exponent", ringinv_laurent_invert(f, INT64_MAX, NULL, &g, &low));
  FAILS(RINGINV_INVALID_ARGUMENT, "out_low is NULL", ringinv_laurent_invert(f, 0, NULL, &g, NULL));
  CHECK(!g);

  OK(ringinv_options_new(&options));
  OK(ringinv_options_set_method(options, RINGINV_METHOD_CIRCULANT_EMBEDDING));
  OK(ringinv_laurent_invert(f, 40, options, &g, &low));
  CHECK(IS_POLY(g, 8, 3) && low == -42);
  OK(ringinv_options_set_method(options, RINGINV_METHOD_GRAEFFE));
  FAILS(RINGINV_UNSUPPORTED, "Laurent", ringinv_laurent_invert(f, 0, options, &g, &low));
  ringinv_options_free(options);
  ringinv_poly_free(f);
  ringinv_poly_free(other);
  ringinv_base_free(base);
  return failures;
}
