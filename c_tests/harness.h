/* What the C suites share. A suite is one file, name.c, that ends in SUITE(name) { ...; return failures; }.
 * cargo test runs each as a test; with -DSTANDALONE it is a program of its own, for valgrind. */
#ifndef HARNESS_H
#define HARNESS_H

#include <ringinv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef STANDALONE
#define SUITE(name) int main(void)
#else
#define SUITE(name) int c_suite_##name(void)
#endif

static int failures;

static inline void check_at(const char *file, int line, const char *what, bool holds) {
  if (holds) return;
  failures++;
  fprintf(stderr, "%s:%d: failed: %s (last error: %s)\n", file, line, what, ringinv_last_error());
}

#define CHECK(condition) check_at(__FILE__, __LINE__, #condition, (condition))
#define OK(call) CHECK((call) == RINGINV_OK)
/* The call fails with this status, and its message contains `words`. */
#define FAILS(status, words, call) CHECK((call) == (status) && strstr(ringinv_last_error(), (words)))

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define VALUES(...) (const int64_t[]){__VA_ARGS__}, COUNT(((const int64_t[]){__VA_ARGS__}))
/* A new polynomial with these coefficients. */
#define POLY(base, ...) make_poly((base), VALUES(__VA_ARGS__))
/* Whether f has exactly these coefficients. It frees f. */
#define IS_POLY(f, ...) take_poly_equals((f), VALUES(__VA_ARGS__))

static inline ringinv_int *make_int(const char *text) {
  ringinv_int *x;
  OK(ringinv_int_from_str(text, &x));
  return x;
}

static inline ringinv_base *make_zm(const char *text) {
  ringinv_int *m = make_int(text);
  ringinv_base *base;
  OK(ringinv_base_zm(m, &base));
  ringinv_int_free(m);
  return base;
}

static inline ringinv_poly *make_poly(const ringinv_base *base, const int64_t *values, size_t len) {
  ringinv_poly *f;
  OK(ringinv_poly_from_i64(base, values, len, &f));
  return f;
}

static inline bool take_poly_equals(ringinv_poly *f, const int64_t *values, size_t len) {
  ringinv_base *base;
  if (ringinv_poly_base(f, &base) != RINGINV_OK) return false;
  ringinv_poly *expected = make_poly(base, values, len);
  bool equal = ringinv_poly_equal(f, expected);
  ringinv_poly_free(expected);
  ringinv_poly_free(f);
  ringinv_base_free(base);
  return equal;
}

/* Whether x is the integer that `text` spells. It frees x. */
static inline bool is_int(ringinv_int *x, const char *text) {
  ringinv_int *expected = make_int(text);
  bool equal = ringinv_int_equal(x, expected);
  ringinv_int_free(expected);
  ringinv_int_free(x);
  return equal;
}

/* A seeded generator. */
static inline uint64_t next_random(uint64_t *state) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (*state ^ *state >> 32) * 0xd6e8feb86659fd93u >> 1;
}

#endif
