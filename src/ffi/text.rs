//! Polynomials from and to text.

use std::ffi::c_char;

use super::base::ringinv_base;
use super::boundary::ringinv_status;
use super::poly::ringinv_poly;
use crate::{Laurent, Poly};

/// Reads a polynomial as Sage, PARI, SymPy or Julia print it, in any one-letter variable: "3*x^2 - x + 1",
/// "t**2 + 3t", "Mod(3, 7)*x^2", "Poly(x**2 + 1, x, modulus=7)", or a list from low degree to high, "[1, -2, 3]".
/// A modulus in the text must be the characteristic of `base`. Numbers are decimal; over F_q a number is the
/// integer encoding of an element. What could be read in two ways, such as "0x10", "1e5" or "1 2", is refused with
/// its position, counted in characters from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_from_str(
    base: Option<&ringinv_base>,
    text: *const c_char,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, Poly::parse(arg!(base), text!(text))?)
}

/// Writes `f` from high degree to low, as in "3*x^2 + 6*x + 1".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_to_str(
    f: Option<&ringinv_poly>,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> ringinv_status {
    boundary!(write_text!(arg!(f).to_text()?, buffer, capacity, needed))
}

/// Reads what ringinv_poly_from_str does, and negative exponents too: "x^-2", "x**(-2)", "3/x^2", "(x^2 + 1)/x".
/// The result is x^out_low * out, where `out` has a nonzero constant term, or both are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_laurent_from_str(
    base: Option<&ringinv_base>,
    text: *const c_char,
    out: *mut *mut ringinv_poly,
    out_low: *mut i64,
) -> ringinv_status {
    make!(out, {
        let out_low = out!(out_low);
        let f = Laurent::parse(arg!(base), text!(text))?;
        out_low.set(f.low());
        f.poly().clone()
    })
}

/// Writes x^low * f from high degree to low, as in "3*x + 1 + 2*x^-2".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_laurent_to_str(
    f: Option<&ringinv_poly>,
    low: i64,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> ringinv_status {
    boundary!(write_text!(Laurent::new(arg!(f), low)?.to_text()?, buffer, capacity, needed))
}
