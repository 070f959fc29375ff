/* Structured matrices: entries, products with a column, solving and inverses. */
#include "harness.h"

static void circulant(const ringinv_base *base) {
  ringinv_ring *ring;
  ringinv_matrix *matrix, *inverse;
  ringinv_base *its;
  ringinv_poly *f = POLY(base, 1, 2, 3), *v = POLY(base, 1, 0, 5), *ones = POLY(base, 1, 1, 1), *b, *x;
  uint64_t dense[10] = {0};
  OK(ringinv_ring_cyclic(base, 3, &ring));
  OK(ringinv_matrix_new(ring, f, &matrix));
  OK(ringinv_matrix_base(matrix, &its));
  CHECK(ringinv_base_equal(base, its));
  CHECK(ringinv_matrix_order(matrix) == 3 && ringinv_matrix_kind(matrix) == RINGINV_KIND_CIRCULANT);
  OK(ringinv_matrix_dense(matrix, NULL, dense, COUNT(dense)));
  CHECK(memcmp(dense, (uint64_t[]){1, 2, 3, 3, 1, 2, 2, 3, 1, 0}, sizeof dense) == 0);
  FAILS(RINGINV_BUFFER_TOO_SMALL, "9 entries", ringinv_matrix_dense(matrix, NULL, dense, 8));
  FAILS(RINGINV_INVALID_ARGUMENT, "words is NULL", ringinv_matrix_dense(matrix, NULL, NULL, 9));
  OK(ringinv_matrix_apply(matrix, v, &b));
  OK(ringinv_matrix_solve(matrix, b, NULL, &x));
  CHECK(IS_POLY(b, 16, 13, 7) && IS_POLY(x, 1, 0, 5));
  ringinv_matrix_free(matrix);

  OK(ringinv_matrix_new(ring, ones, &matrix));
  FAILS(RINGINV_NOT_INVERTIBLE, "no inverse", ringinv_matrix_invert(matrix, NULL, &inverse));
  FAILS(RINGINV_NOT_INVERTIBLE, "no inverse", ringinv_matrix_solve(matrix, v, NULL, &x));
  CHECK(!inverse && !x);
  ringinv_matrix_free(matrix);
  ringinv_ring_free(ring);
  ringinv_base_free(its);
  ringinv_poly_free(f);
  ringinv_poly_free(v);
  ringinv_poly_free(ones);
}

static void rslpfl(const ringinv_base *base) {
  const uint64_t expected[4][4] = {{1, 2, 3, 5}, {2, 3, 6, 100}, {3, 6, 1, 99}, {6, 1, 1, 98}};
  ringinv_matrix *matrix, *inverse;
  ringinv_poly *first = POLY(base, 1, 2, 3, 5), *row;
  uint64_t entry, back[4][4];
  FAILS(RINGINV_INVALID_ARGUMENT, "first_row has 4", ringinv_matrix_rslpfl(first, 3, &matrix));
  OK(ringinv_matrix_rslpfl(first, 4, &matrix));
  OK(ringinv_matrix_invert(matrix, NULL, &inverse));
  CHECK(ringinv_matrix_kind(matrix) == RINGINV_KIND_RSLPFL);
  CHECK(ringinv_matrix_kind(inverse) == RINGINV_KIND_RSLPFL_INVERSE);
  OK(ringinv_matrix_dense(inverse, NULL, &back[0][0], 16));
  for (size_t i = 0; i < 4; i++) {
    for (size_t j = 0; j < 4; j++) {
      uint64_t sum = 0;
      for (size_t k = 0; k < 4; k++) sum += expected[i][k] * back[k][j];
      OK(ringinv_matrix_entry(matrix, i, j, &entry));
      CHECK(entry == expected[i][j] && sum % 101 == (i == j));
    }
  }
  OK(ringinv_matrix_row(matrix, 1, &row));
  CHECK(IS_POLY(row, 2, 3, 6, -1));
  FAILS(RINGINV_INVALID_ARGUMENT, "column is 4", ringinv_matrix_entry(matrix, 0, 4, &entry));
  ringinv_matrix_free(matrix);
  ringinv_matrix_free(inverse);
  ringinv_poly_free(first);
}

SUITE(matrix) {
  ringinv_base *base = make_zm("101");
  circulant(base);
  rslpfl(base);
  CHECK(ringinv_matrix_order(NULL) == 0 && ringinv_matrix_kind(NULL) == 0);
  ringinv_matrix_free(NULL);
  ringinv_base_free(base);
  return failures;
}
