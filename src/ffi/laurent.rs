//! Laurent polynomials. In C each is a polynomial and the exponent of its first coefficient.

use super::boundary::ringinv_status;
use super::options::ringinv_options;
use super::poly::ringinv_poly;
use crate::Laurent;

/// Inverts the Laurent polynomial x^low * f, or gives RINGINV_NOT_INVERTIBLE. The result is x^out_low * out, and
/// `out` has a nonzero constant term. The only method that can be forced is RINGINV_METHOD_CIRCULANT_EMBEDDING. An
/// exponent of either that does not fit an int64_t gives RINGINV_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_laurent_invert(
    f: Option<&ringinv_poly>,
    low: i64,
    options: Option<&ringinv_options>,
    out: *mut *mut ringinv_poly,
    out_low: *mut i64,
) -> ringinv_status {
    make!(out, {
        let out_low = out!(out_low);
        let inverse = Laurent::new(arg!(f), low)?.invert(options!(options))?;
        out_low.set(inverse.low());
        inverse.poly().clone()
    })
}

/// Tells whether `f`, times any power of x, has an inverse among the Laurent polynomials: over Z_m, whether each
/// prime of m divides every coefficient but one. It neither factors m nor computes the inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_laurent_is_unit(
    f: Option<&ringinv_poly>,
    options: Option<&ringinv_options>,
    out: *mut bool,
) -> ringinv_status {
    boundary!(out!(out).set(Laurent::new(arg!(f), 0)?.is_unit(options!(options))?))
}
