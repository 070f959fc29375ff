//! Allocation that fails with a status. Every buffer that scales with the input comes from here.

use std::alloc::{self, Layout};
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicPtr, Ordering};

use super::parallel;
pub use super::scratch::{Aligned, Pool};
use crate::error::{Error, Result};

/// `a * b` as a number of elements; an overflow could not have been allocated.
#[inline]
pub fn size(a: usize, b: usize) -> Result<usize> {
    a.checked_mul(b).ok_or(Error::OUT_OF_MEMORY)
}

/// An empty vector with room for `capacity` elements.
#[inline(always)]
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let layout = Layout::array::<T>(capacity).map_err(|_| Error::OUT_OF_MEMORY)?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the layout is not empty.
    let start = NonNull::new(unsafe { alloc::alloc(layout) }).ok_or(Error::OUT_OF_MEMORY)?;
    advise_huge_pages(start.as_ptr(), layout.size());
    // SAFETY: the block is from the global allocator, with the layout of `capacity` elements.
    Ok(unsafe { Vec::from_raw_parts(start.as_ptr().cast(), 0, capacity) })
}

/// `len` zero words. Large ones come untouched from the system, so their pages fault where they are first used.
#[inline(always)]
pub fn zeros(len: usize) -> Result<Vec<u64>> {
    const FEW_WORDS: usize = 48;
    if (1..=FEW_WORDS).contains(&len) {
        let mut words = with_capacity::<u64>(len.next_multiple_of(8))?;
        for line in words.spare_capacity_mut().as_chunks_mut::<8>().0 {
            // Or the compiler would call memset, which takes longer than these stores.
            *std::hint::black_box(line) = [MaybeUninit::new(0); 8];
        }
        // SAFETY: the whole capacity has just been written.
        unsafe { words.set_len(len) };
        return Ok(words);
    }
    many_zeros(len)
}

fn many_zeros(len: usize) -> Result<Vec<u64>> {
    if len < 1 << 16 {
        let mut words = with_capacity::<u64>(len)?;
        // Unless the block is seen here, the compiler may call calloc, which passes over the allocator's fast cache.
        std::hint::black_box(words.as_ptr());
        words.resize(len, 0);
        return Ok(words);
    }
    // Below 32 MiB the allocator may recycle a block, and would clear it on this one thread.
    if len < 4 << 20 && parallel::threads() > 1 {
        let mut words = with_capacity(len)?;
        parallel::for_chunks(&mut words.spare_capacity_mut()[..len], 8, 1, |_, piece| {
            piece.fill(MaybeUninit::new(0))
        })?;
        // SAFETY: the first `len` words have just been written.
        unsafe { words.set_len(len) };
        return Ok(words);
    }
    let layout = Layout::array::<u64>(len).map_err(|_| Error::OUT_OF_MEMORY)?;
    // SAFETY: the layout is not empty.
    let start = NonNull::new(unsafe { alloc::alloc_zeroed(layout) }).ok_or(Error::OUT_OF_MEMORY)?;
    advise_huge_pages(start.as_ptr(), layout.size());
    // SAFETY: the block is from the global allocator, with the layout of `len` words, all initialised.
    Ok(unsafe { Vec::from_raw_parts(start.as_ptr().cast(), len, len) })
}

/// `len` copies of `value`.
#[inline]
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut vector = with_capacity(len)?;
    vector.resize(len, value);
    Ok(vector)
}

/// A copy of `items`.
#[inline]
pub fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut vector = with_capacity(items.len())?;
    vector.extend_from_slice(items);
    Ok(vector)
}

/// Makes room for `additional` more elements.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, additional: usize) -> Result<()> {
    vector.try_reserve(additional).map_err(|_| Error::OUT_OF_MEMORY)
}

/// Appends `item`.
#[inline]
pub fn push<T>(vector: &mut Vec<T>, item: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(item);
    Ok(())
}

/// Collects fallible items, stopping at the first failure.
pub fn collect<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut items = items.into_iter();
    let mut vector = with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| push(&mut vector, item?))?;
    Ok(vector)
}

/// Faulting in small pages would cost a large transform as much as its arithmetic.
#[inline]
fn advise_huge_pages(start: *mut u8, bytes: usize) {
    const HUGE: usize = 2 << 20;
    if cfg!(target_os = "linux") && bytes >= 2 * HUGE {
        let skip = start.addr().next_multiple_of(HUGE) - start.addr();
        let _range = (start.wrapping_add(skip), (bytes - skip) / HUGE * HUGE);
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies inside a live allocation, and this advice never changes its contents.
        unsafe {
            libc::madvise(_range.0.cast(), _range.1, libc::MADV_HUGEPAGE)
        };
    }
}

/// A value made on first use, without a lock: racing threads each make one and the first is kept. A lock could
/// be held at a `fork` and hang the child.
pub struct Lazy<T: Send + Sync>(AtomicPtr<T>);

impl<T: Send + Sync> Lazy<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()))
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the pointer is null or a box that lives, unchanged, until `self` is dropped.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }
    }

    #[inline]
    pub fn get_or(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.offer(make()))
    }

    #[inline]
    pub fn get_or_try(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.get().map_or_else(|| Ok(self.offer(make()?)), Ok)
    }

    /// Keeps `value` unless another came first, and returns the one that is kept.
    fn offer(&self, value: T) -> &T {
        let made = Box::into_raw(Box::new(value));
        if self.0.compare_exchange(ptr::null_mut(), made, Ordering::AcqRel, Ordering::Acquire).is_err() {
            // SAFETY: the box lost the race, so it was never shared.
            drop(unsafe { Box::from_raw(made) });
        }
        self.get().expect("a value was stored")
    }
}

impl<T: Send + Sync> Default for Lazy<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Send + Sync> Drop for Lazy<T> {
    fn drop(&mut self) {
        if let Some(value) = NonNull::new(*self.0.get_mut()) {
            // SAFETY: the pointer came from `Box::into_raw`, and no borrow of `self` is left.
            drop(unsafe { Box::from_raw(value.as_ptr()) });
        }
    }
}
