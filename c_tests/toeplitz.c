/* Banded Toeplitz matrices: determinants, systems, inverses and periods. */
#include "harness.h"

/* A new matrix. It frees the band. */
static ringinv_toeplitz *make_toeplitz(ringinv_poly *band, size_t lower, const char *order) {
  ringinv_int *n = make_int(order);
  ringinv_toeplitz *matrix;
  OK(ringinv_toeplitz_new(band, lower, n, &matrix));
  ringinv_int_free(n);
  ringinv_poly_free(band);
  return matrix;
}

/* The second difference has determinant n + 1, and the corner of its inverse is 1/(n + 1). */
static void huge_order(void) {
  ringinv_base *base = make_zm("2^127-1"), *own;
  ringinv_toeplitz *matrix = make_toeplitz(POLY(base, -1, 2, -1), 1, "2^1270"), *again;
  ringinv_int *zero = make_int("0"), *last = make_int("2^1270-1"), *order;
  ringinv_toeplitz_inverse *inverse;
  ringinv_poly *band, *x;
  uint64_t words[2];
  size_t size;
  OK(ringinv_toeplitz_base(matrix, &own));
  CHECK(ringinv_base_words(own) == 2 && ringinv_toeplitz_lower(matrix) == 1);
  OK(ringinv_toeplitz_det(matrix, words));
  CHECK(words[0] == 2 && words[1] == 0);
  OK(ringinv_toeplitz_entry(matrix, last, zero, words));
  CHECK(words[0] == 0 && words[1] == 0);
  OK(ringinv_toeplitz_band(matrix, &band));
  FAILS(RINGINV_LIMIT_EXCEEDED, "vector", ringinv_toeplitz_solve(matrix, band, NULL, &x));
  CHECK(x == NULL && IS_POLY(band, -1, 2, -1));
  OK(ringinv_toeplitz_invert(matrix, NULL, &inverse));
  ringinv_toeplitz_free(matrix);
  FAILS(RINGINV_LIMIT_EXCEEDED, "period", ringinv_toeplitz_inverse_block_size(inverse, NULL, &size));
  FAILS(RINGINV_LIMIT_EXCEEDED, "dense", ringinv_toeplitz_inverse_dense(inverse, NULL, words, 1));
  OK(ringinv_toeplitz_inverse_entry(inverse, zero, last, words));
  CHECK(words[0] == 0 && words[1] == (uint64_t)1 << 62);
  OK(ringinv_toeplitz_inverse_matrix(inverse, &again));
  OK(ringinv_toeplitz_order(again, &order));
  FAILS(RINGINV_INVALID_ARGUMENT, "row", ringinv_toeplitz_inverse_entry(inverse, order, zero, words));
  CHECK(is_int(order, "2^1270"));
  ringinv_toeplitz_free(again);
  ringinv_toeplitz_inverse_free(inverse);
  ringinv_int_free(zero);
  ringinv_int_free(last);
  ringinv_base_free(own);
  ringinv_base_free(base);
}

/* Five ones over F_2 at order 26: the dense inverse, a window and the blocks. */
static void compact_form(void) {
  enum { N = 26, P = 5 };
  ringinv_base *base = make_zm("2");
  ringinv_toeplitz *matrix = make_toeplitz(POLY(base, 1, 1, 1, 1, 1), 2, "26");
  ringinv_int *row = make_int("23"), *column = make_int("7");
  ringinv_toeplitz_inverse *inverse;
  uint64_t dense[N * N], blocks[3 * P * P], window[3 * 4];
  size_t size;
  OK(ringinv_toeplitz_invert(matrix, NULL, &inverse));
  OK(ringinv_toeplitz_inverse_dense(inverse, NULL, dense, COUNT(dense)));
  OK(ringinv_toeplitz_inverse_block_size(inverse, NULL, &size));
  CHECK(size == P);
  OK(ringinv_toeplitz_inverse_blocks(inverse, NULL, blocks, COUNT(blocks)));
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < N; j++) {
      uint64_t sum = 0;
      for (int k = i < 2 ? 0 : i - 2; k <= i + 2 && k < N; k++) sum ^= dense[k * N + j];
      int block = i / P == j / P ? 0 : i < j ? 1 : 2;
      CHECK(sum == (i == j) && dense[i * N + j] == blocks[(block * P + i % P) * P + j % P]);
    }
  }
  OK(ringinv_toeplitz_inverse_window(inverse, row, column, 3, 4, NULL, window, COUNT(window)));
  for (int k = 0; k < 12; k++) CHECK(window[k] == dense[(23 + k / 4) * N + 7 + k % 4]);
  OK(ringinv_toeplitz_inverse_window(inverse, row, column, 0, 4, NULL, NULL, 0));
  FAILS(RINGINV_INVALID_ARGUMENT, "rows is 4",
        ringinv_toeplitz_inverse_window(inverse, row, column, 4, 3, NULL, window, COUNT(window)));
  FAILS(RINGINV_BUFFER_TOO_SMALL, "len is 11",
        ringinv_toeplitz_inverse_window(inverse, row, column, 3, 4, NULL, window, 11));
  FAILS(RINGINV_BUFFER_TOO_SMALL, "75 entries", ringinv_toeplitz_inverse_blocks(inverse, NULL, blocks, 74));
  FAILS(RINGINV_INVALID_ARGUMENT, "words is NULL", ringinv_toeplitz_inverse_dense(inverse, NULL, NULL, N * N));
  ringinv_toeplitz_inverse_free(inverse);
  ringinv_toeplitz_free(matrix);
  ringinv_int_free(row);
  ringinv_int_free(column);
  ringinv_base_free(base);
}

/* A zero diagonal: every odd leading minor vanishes. */
static void systems_and_periods(void) {
  ringinv_base *base = make_zm("5");
  ringinv_toeplitz *even = make_toeplitz(POLY(base, 2, 0, 2), 1, "4");
  ringinv_toeplitz *odd = make_toeplitz(POLY(base, 0, 2, 0, 2, 0), 2, "5");
  ringinv_poly *v = POLY(base, 1, 2, 3, 4), *b, *x;
  ringinv_toeplitz_inverse *inverse;
  ringinv_int *period;
  uint64_t modulus, residue;
  size_t needed;
  bool invertible;
  OK(ringinv_toeplitz_apply(even, v, &b));
  OK(ringinv_toeplitz_solve(even, b, NULL, &x));
  CHECK(IS_POLY(b, 4, 3, 2, 1));
  CHECK(IS_POLY(x, 1, 2, 3, 4));
  OK(ringinv_toeplitz_is_invertible(odd, NULL, &invertible));
  CHECK(!invertible);
  FAILS(RINGINV_NOT_INVERTIBLE, "singular", ringinv_toeplitz_solve(odd, v, NULL, &x));
  FAILS(RINGINV_NOT_INVERTIBLE, "singular", ringinv_toeplitz_invert(odd, NULL, &inverse));
  CHECK(inverse == NULL);
  OK(ringinv_toeplitz_period(odd, NULL, &period));
  CHECK(is_int(period, "4"));
  OK(ringinv_toeplitz_det_period(odd, NULL, &period));
  CHECK(is_int(period, "4"));
  OK(ringinv_toeplitz_det_least_period(odd, NULL, &period));
  CHECK(is_int(period, "2"));
  FAILS(RINGINV_BUFFER_TOO_SMALL, "residues",
        ringinv_toeplitz_invertible_orders(odd, NULL, &modulus, NULL, 0, &needed));
  CHECK(modulus == 2 && needed == 1);
  OK(ringinv_toeplitz_invertible_orders(odd, NULL, &modulus, &residue, 1, NULL));
  CHECK(residue == 0);
  ringinv_poly_free(v);
  ringinv_toeplitz_free(even);
  ringinv_toeplitz_free(odd);
  ringinv_base_free(base);
}

static void refusals(void) {
  ringinv_base *base = make_zm("6");
  ringinv_poly *band = POLY(base, 1, 1, 1);
  ringinv_int *order = make_int("9");
  ringinv_toeplitz *matrix;
  uint64_t word;
  FAILS(RINGINV_UNSUPPORTED, "composite", ringinv_toeplitz_new(band, 1, order, &matrix));
  FAILS(RINGINV_INVALID_ARGUMENT, "order is NULL", ringinv_toeplitz_new(band, 1, NULL, &matrix));
  FAILS(RINGINV_INVALID_ARGUMENT, "matrix is NULL", ringinv_toeplitz_det(matrix, &word));
  CHECK(ringinv_toeplitz_lower(NULL) == 0);
  ringinv_toeplitz_free(NULL);
  ringinv_toeplitz_inverse_free(NULL);
  ringinv_int_free(order);
  ringinv_poly_free(band);
  ringinv_base_free(base);
}

SUITE(toeplitz) {
  huge_order();
  compact_form();
  systems_and_periods();
  refusals();
  return failures;
}
