//! Linear cellular automata.

use super::base::ringinv_base;
use super::boundary::ringinv_status;
use super::int::ringinv_int;
use super::options::ringinv_options;
use super::poly::ringinv_poly;
use crate::{Automaton, Boundary};

/// A linear cellular automaton: one step sets cell i to the sum of a_j * c_(i+j), for j from -r to r. A `rule` holds
/// a_-r, ..., a_r, padded with zeros, where r is the `radius`. Coefficient i of a state is cell i.
pub struct ringinv_automaton(Automaton);
handle!(ringinv_automaton(Automaton));

/// Where the cells of an automaton lie. These values never change.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum ringinv_boundary {
    /// On the infinite line.
    RINGINV_BOUNDARY_LINE = 0,
    /// On a ring, where indices wrap around.
    RINGINV_BOUNDARY_PERIODIC = 1,
    /// In a row, beyond which every cell is always zero.
    RINGINV_BOUNDARY_NULL = 2,
}

/// Makes an automaton on the infinite line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_line(
    rule: Option<&ringinv_poly>,
    radius: usize,
    out: *mut *mut ringinv_automaton,
) -> ringinv_status {
    make!(out, Automaton::new(arg!(rule), radius, Boundary::Line)?)
}

/// Makes an automaton on a ring of `cells` >= 1 cells. The rule may be wider than the ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_periodic(
    rule: Option<&ringinv_poly>,
    radius: usize,
    cells: usize,
    out: *mut *mut ringinv_automaton,
) -> ringinv_status {
    make!(out, Automaton::new(arg!(rule), radius, Boundary::Periodic(cells))?)
}

/// Makes an automaton on a row of `cells` >= 1 cells with null boundaries. The rule may be wider than the row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_null(
    rule: Option<&ringinv_poly>,
    radius: usize,
    cells: usize,
    out: *mut *mut ringinv_automaton,
) -> ringinv_status {
    make!(out, Automaton::new(arg!(rule), radius, Boundary::Null(cells))?)
}

/// Gives a new handle to the base of `automaton`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_base(
    automaton: Option<&ringinv_automaton>,
    out: *mut *mut ringinv_base,
) -> ringinv_status {
    make!(out, arg!(automaton).base().clone())
}

/// Gives a_-r, ..., a_r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_rule(
    automaton: Option<&ringinv_automaton>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(automaton).rule()?)
}

/// The r of the rule.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_automaton_radius(automaton: Option<&ringinv_automaton>) -> usize {
    automaton.map_or(0, |automaton| automaton.0.radius())
}

/// Where the cells lie.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_automaton_boundary(automaton: Option<&ringinv_automaton>) -> ringinv_boundary {
    match automaton.map(|automaton| automaton.0.boundary()) {
        None | Some(Boundary::Line) => ringinv_boundary::RINGINV_BOUNDARY_LINE,
        Some(Boundary::Periodic(_)) => ringinv_boundary::RINGINV_BOUNDARY_PERIODIC,
        Some(Boundary::Null(_)) => ringinv_boundary::RINGINV_BOUNDARY_NULL,
    }
}

/// The number of cells; 0 on the infinite line.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_automaton_cells(automaton: Option<&ringinv_automaton>) -> usize {
    match automaton.map(|automaton| automaton.0.boundary()) {
        None | Some(Boundary::Line) => 0,
        Some(Boundary::Periodic(cells) | Boundary::Null(cells)) => cells,
    }
}

/// Tells whether every state has exactly one predecessor. With null boundaries, a base that is no field gives
/// RINGINV_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_is_reversible(
    automaton: Option<&ringinv_automaton>,
    options: Option<&ringinv_options>,
    out: *mut bool,
) -> ringinv_status {
    boundary!(out!(out).set(arg!(automaton).is_reversible(options!(options))?))
}

/// Gives the automaton that undoes this one, with the least radius, or RINGINV_NOT_INVERTIBLE. On a ring of 2r cells
/// a_-r and a_r weigh the same cell, and a_-r is left zero. With null boundaries the way back differs from cell to
/// cell, so the status is RINGINV_UNSUPPORTED: run a negative number of steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_invert(
    automaton: Option<&ringinv_automaton>,
    options: Option<&ringinv_options>,
    out: *mut *mut ringinv_automaton,
) -> ringinv_status {
    make!(out, arg!(automaton).invert(options!(options))?)
}

/// Gives the state of the n cells after this many `steps`, which may be negative if the automaton is reversible. A
/// `state` with more than n entries is refused, and the infinite line gives RINGINV_UNSUPPORTED.
///
/// The time is logarithmic in `steps`. It is nearly linear in n on a ring, and with null boundaries under a rule
/// that is (a, b, a) or looks to one side only. Under any other rule with null boundaries, many steps take time
/// quadratic in n, and give RINGINV_BUDGET_EXHAUSTED at once if that is past the budget. Going back with null
/// boundaries needs a field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_run(
    automaton: Option<&ringinv_automaton>,
    state: Option<&ringinv_poly>,
    steps: Option<&ringinv_int>,
    options: Option<&ringinv_options>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(automaton).run(arg!(state), arg!(steps), options!(options))?)
}

/// Frees an automaton.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_automaton_free(automaton: *mut ringinv_automaton) {
    free!(automaton);
}
