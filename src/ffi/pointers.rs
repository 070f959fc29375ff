//! Every use of a caller's pointer. The macros take the parameter itself, so that a message can name it, and use
//! `?`, so they belong inside `boundary!`. Each relies on the header's rule that a pointer is NULL or valid.

use std::ffi::{CStr, c_char};
use std::ptr::{self, NonNull};

use crate::{Error, ErrorKind, Result, limits};

/// An opaque C type that wraps one Rust value.
pub(super) trait Handle: Sized {
    type Value;
    fn wrap(value: Self::Value) -> Self;
}

/// Implements [`Handle`] for `struct $handle($value)`.
macro_rules! handle {
    ($handle:ident($value:ty)) => {
        impl $crate::ffi::pointers::Handle for $handle {
            type Value = $value;

            fn wrap(value: $value) -> Self {
                Self(value)
            }
        }
    };
}

pub(super) fn null(name: &str) -> Error {
    Error::invalid(format!("{name} is NULL"))
}

/// The value inside an input handle, which is an `Option<&_>` parameter.
macro_rules! arg {
    ($handle:ident) => {
        $handle.map(|handle| &handle.0).ok_or_else(|| $crate::ffi::pointers::null(stringify!($handle)))?
    };
}

/// The options, or the default ones for NULL.
macro_rules! options {
    ($options:ident) => {
        $options.map_or(&$crate::ffi::options::DEFAULT, |options| &options.0)
    };
}

/// A place for one result.
pub(super) struct Out<T>(NonNull<T>);

impl<T> Out<T> {
    /// # Safety
    /// `pointer` is NULL, or valid for writes while the value lives.
    pub unsafe fn new(name: &str, pointer: *mut T) -> Result<Self> {
        Ok(Self(checked(name, pointer, 1)?))
    }

    pub fn set(&self, value: T) {
        // SAFETY: promised to `new`.
        unsafe { self.0.write(value) }
    }
}

impl<H: Handle> Out<*mut H> {
    #[inline(always)]
    pub fn give(&self, value: H::Value) {
        self.set(into_raw(value));
    }
}

#[inline(always)]
pub(super) fn into_raw<H: Handle>(value: H::Value) -> *mut H {
    Box::into_raw(Box::new(H::wrap(value)))
}

/// The [`Out`] for a plain value.
macro_rules! out {
    ($pointer:ident) => {
        // SAFETY: the header's rule.
        unsafe { $crate::ffi::pointers::Out::new(stringify!($pointer), $pointer) }?
    };
}

/// Rebinds each parameter to its [`Out`] for a handle. All of them are set to NULL before any is refused, so this
/// comes first in a function.
macro_rules! out_handles {
    ($($pointer:ident),*) => {
        // SAFETY: the header's rule.
        $(let $pointer = unsafe { $crate::ffi::pointers::Out::new(stringify!($pointer), $pointer) }
            .inspect(|out| out.set(std::ptr::null_mut()));)*
        $(let $pointer = $pointer?;)*
    };
}

/// The whole body of a function whose one result is the handle `$out`.
macro_rules! make {
    ($out:ident, $value:expr) => {
        boundary! {
            out_handles!($out);
            $out.give($value);
        }
    };
}

/// Frees a handle.
macro_rules! free {
    ($handle:ident) => {
        if !$handle.is_null() {
            // SAFETY: a handle comes from `into_raw`, and the header has it freed once.
            drop(unsafe { Box::from_raw($handle) });
        }
    };
}

/// The start of an array of `len` items.
pub(super) fn checked<T>(name: &str, pointer: *const T, len: usize) -> Result<NonNull<T>> {
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Error::limit(format!("the length of {name} is more than memory can hold")));
    } else if len == 0 {
        return Ok(NonNull::dangling());
    } else if !pointer.is_aligned() {
        return Err(Error::invalid(format!("{name} is not aligned")));
    }
    NonNull::new(pointer.cast_mut()).ok_or_else(|| null(name))
}

/// An input array. Check `$len` against its limit first.
macro_rules! slice {
    ($pointer:ident, $len:expr) => {{
        let len: usize = $len;
        let start = $crate::ffi::pointers::checked(stringify!($pointer), $pointer, len)?;
        // SAFETY: the header's rule.
        unsafe { std::slice::from_raw_parts(start.as_ptr(), len) }
    }};
}

/// An output array, which is only written. Check `$len` against its limit first.
macro_rules! slice_mut {
    ($pointer:ident, $len:expr) => {{
        let len: usize = $len;
        let start = $crate::ffi::pointers::checked(stringify!($pointer), $pointer, len)?;
        // SAFETY: the header's rule. No input array is borrowed by now, so the two may be the same.
        unsafe { std::slice::from_raw_parts_mut(start.as_ptr(), len) }
    }};
}

/// Refuses an output array whose room `len` is below what is `needed`.
pub(super) fn require_room(name: &str, len: usize, needed: usize) -> Result<()> {
    if len < needed {
        return Err(Error::new(
            ErrorKind::BufferTooSmall,
            format!("len is {len}, but {name} needs {needed}"),
        ));
    }
    Ok(())
}

/// # Safety
/// `text` is NULL, or ends in NUL and lives for `'a`.
pub(super) unsafe fn read_text<'a>(name: &str, text: *const c_char) -> Result<&'a str> {
    checked(name, text, 1)?;
    // SAFETY: promised by the caller.
    let text = unsafe { CStr::from_ptr(text) };
    limits::check("the length of the text", text.count_bytes() as u64, limits::MAX_TEXT_BYTES)?;
    text.to_str()
        .map_err(|error| Error::invalid(format!("{name} is not UTF-8 at byte {}", error.valid_up_to() + 1)))
}

/// An input string.
macro_rules! text {
    ($pointer:ident) => {
        // SAFETY: the header's rule.
        unsafe { $crate::ffi::pointers::read_text(stringify!($pointer), $pointer) }?
    };
}

/// Copies `items` and then `end` into a buffer of the caller's, if they fit, and reports how many they are.
///
/// # Safety
/// `buffer` is NULL or valid for `capacity` items, and `needed` is NULL or valid.
pub(super) unsafe fn write_sized<T: Copy>(
    (items, end): (&[T], &[T]),
    name: &str,
    buffer: *mut T,
    capacity: usize,
    needed: *mut usize,
) -> Result<()> {
    let start = checked(name, buffer, capacity.min(1))?.as_ptr();
    let len = items.len() + end.len();
    if !needed.is_null() {
        // SAFETY: promised by the caller.
        unsafe { Out::new("needed", needed) }?.set(len);
    }
    if len > capacity {
        return Err(Error::new(
            ErrorKind::BufferTooSmall,
            format!("capacity is {capacity}, but {name} needs {len}"),
        ));
    }
    // SAFETY: both fit in the buffer, which cannot overlap the library's own memory.
    unsafe {
        ptr::copy_nonoverlapping(items.as_ptr(), start, items.len());
        ptr::copy_nonoverlapping(end.as_ptr(), start.add(items.len()), end.len());
    }
    Ok(())
}

/// Writes a string by the header's rule for text.
macro_rules! write_text {
    ($text:expr, $buffer:ident, $capacity:ident, $needed:ident) => {{
        let text: &str = &$text;
        // SAFETY: the header's rule.
        unsafe {
            $crate::ffi::pointers::write_sized(
                (text.as_bytes(), &[0]),
                "buffer",
                $buffer.cast(),
                $capacity,
                $needed,
            )
        }?
    }};
}

/// Writes words by the same rule.
macro_rules! write_words {
    ($words:expr, $buffer:ident, $capacity:ident, $needed:ident) => {{
        let words: &[u64] = &$words;
        // SAFETY: the header's rule.
        unsafe {
            $crate::ffi::pointers::write_sized((words, &[]), stringify!($buffer), $buffer, $capacity, $needed)
        }?
    }};
}
