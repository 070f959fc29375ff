//! Integers.

use std::ffi::{c_char, c_int};

use super::boundary::ringinv_status;
use crate::{Int, limits};

/// A signed integer of any size.
pub struct ringinv_int(pub(super) Int);
handle!(ringinv_int(Int));

/// Reads an integer: decimal, hexadecimal after 0x, or a sum of products of powers such as "2^255-19" or
/// "3*2**30 + 1". Spaces are allowed around the parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_from_str(
    text: *const c_char,
    out: *mut *mut ringinv_int,
) -> ringinv_status {
    make!(out, text!(text).parse()?)
}

/// Makes an integer from a signed word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_from_i64(value: i64, out: *mut *mut ringinv_int) -> ringinv_status {
    make!(out, value.into())
}

/// Makes an integer from an unsigned word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_from_u64(value: u64, out: *mut *mut ringinv_int) -> ringinv_status {
    make!(out, value.into())
}

/// Makes an integer from the `len` little-endian words of its magnitude, and its sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_from_words(
    words: *const u64,
    len: usize,
    negative: bool,
    out: *mut *mut ringinv_int,
) -> ringinv_status {
    make!(out, {
        limits::check("len", len as u64, limits::MAX_INT_BITS / 64)?;
        Int::from_words(slice!(words, len), negative)?
    })
}

/// Writes `x` in decimal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_to_str(
    x: Option<&ringinv_int>,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> ringinv_status {
    boundary!(write_text!(arg!(x).to_string(), buffer, capacity, needed))
}

/// Writes the little-endian words of the magnitude of `x`: none for zero. `capacity` and `needed` count words,
/// and work as they do for text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_to_words(
    x: Option<&ringinv_int>,
    words: *mut u64,
    capacity: usize,
    needed: *mut usize,
) -> ringinv_status {
    boundary!(write_words!(arg!(x).to_words(), words, capacity, needed))
}

/// Gives `x` as an unsigned word, or RINGINV_INVALID_ARGUMENT if it does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_to_u64(x: Option<&ringinv_int>, out: *mut u64) -> ringinv_status {
    boundary!(out!(out).set(arg!(x).try_into()?))
}

/// The sign of `x`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_int_sign(x: Option<&ringinv_int>) -> c_int {
    x.map_or(0, |x| x.0.sign())
}

/// Whether `x` and `y` are the same integer.
#[unsafe(no_mangle)]
pub extern "C" fn ringinv_int_equal(x: Option<&ringinv_int>, y: Option<&ringinv_int>) -> bool {
    x.zip(y).is_some_and(|(x, y)| x.0 == y.0)
}

/// Frees an integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringinv_int_free(x: *mut ringinv_int) {
    free!(x);
}
