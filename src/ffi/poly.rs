//! Polynomials.

use super::base::ringinv_base;
use super::boundary::ringinv_status;
use super::options::ringinv_options;
use crate::{Poly, limits};

/// A polynomial over a base, which also serves as a vector.
pub struct ringinv_poly(pub(super) Poly);
handle!(ringinv_poly(Poly));

/// Makes a polynomial from `len` elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_from_words(
    base: Option<&ringinv_base>,
    words: *const u64,
    len: usize,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, {
        let base = arg!(base);
        limits::check_len("len", len)?;
        Poly::from_words(base, slice!(words, len.saturating_mul(base.words())))?
    })
}

/// Makes a polynomial from `len` signed values. A negative value -v is the negative of the element v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_from_i64(
    base: Option<&ringinv_base>,
    values: *const i64,
    len: usize,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, {
        limits::check_len("len", len)?;
        Poly::from_i64(arg!(base), slice!(values, len))?
    })
}

/// Makes a polynomial over Z_2 from `len` packed bytes: bit j of byte i is the coefficient of x^(8i + j).
/// Another base gives RINGINV_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_from_bytes(
    base: Option<&ringinv_base>,
    bytes: *const u8,
    len: usize,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, {
        limits::check_packed_len(len)?;
        Poly::from_bytes(arg!(base), slice!(bytes, len))?
    })
}

/// Writes exactly `len` elements. It pads with zeros and never cuts: a `len` below ringinv_poly_len(f) gives
/// RINGINV_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_to_words(
    f: Option<&ringinv_poly>,
    words: *mut u64,
    len: usize,
) -> ringinv_status {
    boundary! {
        let f = arg!(f);
        limits::check_len("len", len)?;
        f.write_words(slice_mut!(words, len.saturating_mul(f.base().words())))?;
    }
}

/// Writes a polynomial over Z_2 as exactly `len` packed bytes. It pads with zeros and never cuts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_to_bytes(
    f: Option<&ringinv_poly>,
    bytes: *mut u8,
    len: usize,
) -> ringinv_status {
    boundary! {
        limits::check_packed_len(len)?;
        arg!(f).write_bytes(slice_mut!(bytes, len))?;
    }
}

/// The degree plus one; 0 for the zero polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_poly_len(f: Option<&ringinv_poly>) -> usize {
    f.map_or(0, |f| f.0.len())
}

/// Gives a new handle to the base of `f`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_base(
    f: Option<&ringinv_poly>,
    out: *mut *mut ringinv_base,
) -> ringinv_status {
    make!(out, arg!(f).base().clone())
}

/// Whether `f` and `g` have the same base and the same coefficients.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_poly_equal(f: Option<&ringinv_poly>, g: Option<&ringinv_poly>) -> bool {
    f.zip(g).is_some_and(|(f, g)| f.0 == g.0)
}

/// Gives f + g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_add(
    f: Option<&ringinv_poly>,
    g: Option<&ringinv_poly>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(f).add(arg!(g))?)
}

/// Gives f - g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_sub(
    f: Option<&ringinv_poly>,
    g: Option<&ringinv_poly>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(f).sub(arg!(g))?)
}

/// Gives f * g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_mul(
    f: Option<&ringinv_poly>,
    g: Option<&ringinv_poly>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(f).mul(arg!(g))?)
}

/// Gives -f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_neg(
    f: Option<&ringinv_poly>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(f).neg()?)
}

/// Divides `f` by a nonzero `g`, with remainder. If the leading coefficient of `g` is no unit, the status is
/// RINGINV_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_div_rem(
    f: Option<&ringinv_poly>,
    g: Option<&ringinv_poly>,
    options: Option<&ringinv_options>,
    quotient: *mut *mut ringinv_poly,
    remainder: *mut *mut ringinv_poly,
) -> ringinv_status {
    boundary! {
        out_handles!(quotient, remainder);
        let results = arg!(f).div_rem(arg!(g), options!(options))?;
        quotient.give(results.0);
        remainder.give(results.1);
    }
}

/// Gives the monic gcd of `f` and `g`, and `s` and `t` of least degree with gcd = s*f + t*g. All three are zero if
/// `f` and `g` are. A base that is no field gives RINGINV_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_xgcd(
    f: Option<&ringinv_poly>,
    g: Option<&ringinv_poly>,
    options: Option<&ringinv_options>,
    gcd: *mut *mut ringinv_poly,
    s: *mut *mut ringinv_poly,
    t: *mut *mut ringinv_poly,
) -> ringinv_status {
    boundary! {
        out_handles!(gcd, s, t);
        let results = arg!(f).xgcd(arg!(g), options!(options))?;
        gcd.give(results.0);
        s.give(results.1);
        t.give(results.2);
    }
}

/// Inverts `f` as a power series modulo x^n, for n >= 1. If its constant term is no unit, the status is
/// RINGINV_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_series_invert(
    f: Option<&ringinv_poly>,
    n: usize,
    options: Option<&ringinv_options>,
    out: *mut *mut ringinv_poly,
) -> ringinv_status {
    make!(out, arg!(f).series_invert(n, options!(options))?)
}

/// Frees a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_poly_free(f: *mut ringinv_poly) {
    free!(f);
}
