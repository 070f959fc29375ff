/* Cellular automata on a ring, on the line and with null boundaries. */
#include "harness.h"

static ringinv_poly *after(const ringinv_automaton *automaton, const ringinv_poly *state, const char *steps) {
  ringinv_int *count = make_int(steps);
  ringinv_poly *out;
  OK(ringinv_automaton_run(automaton, state, count, NULL, &out));
  ringinv_int_free(count);
  return out;
}

static void finite(void) {
  ringinv_base *base = make_zm("7");
  ringinv_poly *rule = POLY(base, 1, 3, 4), *state = POLY(base, 1, 0, 0, 2), *far;
  ringinv_automaton *both[2], *inverse;
  bool reversible;
  OK(ringinv_automaton_periodic(rule, 1, 4, &both[0]));
  OK(ringinv_automaton_null(rule, 1, 4, &both[1]));
  CHECK(ringinv_automaton_boundary(both[0]) == RINGINV_BOUNDARY_PERIODIC);
  CHECK(ringinv_automaton_boundary(both[1]) == RINGINV_BOUNDARY_NULL);
  CHECK(IS_POLY(after(both[0], state, "1"), 5, 1, 8, 10));
  CHECK(IS_POLY(after(both[1], state, "1"), 3, 1, 8, 6));
  FAILS(RINGINV_UNSUPPORTED, "null boundaries", ringinv_automaton_invert(both[1], NULL, &inverse));
  for (size_t i = 0; i < COUNT(both); i++) {
    OK(ringinv_automaton_is_reversible(both[i], NULL, &reversible));
    CHECK(reversible && ringinv_automaton_cells(both[i]) == 4);
    far = after(both[i], state, "10^100");
    CHECK(IS_POLY(after(both[i], far, "-10^100"), 1, 0, 0, 2));
    ringinv_poly_free(far);
    ringinv_automaton_free(both[i]);
  }
  FAILS(RINGINV_INVALID_ARGUMENT, "cells is 0", ringinv_automaton_periodic(rule, 1, 0, &inverse));
  ringinv_poly_free(rule);
  ringinv_poly_free(state);
  ringinv_base_free(base);
}

static void line(void) {
  ringinv_base *base = make_zm("8"), *its;
  ringinv_poly *rule = POLY(base, 2, 1), *back;
  ringinv_automaton *automaton, *inverse;
  OK(ringinv_automaton_line(rule, 1, &automaton));
  OK(ringinv_automaton_invert(automaton, NULL, &inverse));
  OK(ringinv_automaton_rule(inverse, &back));
  OK(ringinv_automaton_base(inverse, &its));
  CHECK(IS_POLY(back, 4, -2, 1) && ringinv_automaton_radius(inverse) == 2 && ringinv_base_equal(base, its));
  CHECK(ringinv_automaton_boundary(inverse) == RINGINV_BOUNDARY_LINE && ringinv_automaton_cells(inverse) == 0);
  ringinv_automaton_free(automaton);
  ringinv_automaton_free(inverse);
  ringinv_poly_free(rule);
  ringinv_base_free(base);
  ringinv_base_free(its);
}

SUITE(automaton) {
  finite();
  line();
  return failures;
}
