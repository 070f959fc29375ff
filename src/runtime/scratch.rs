//! Aligned buffers for the kernels, and the pools that keep them for reuse.

use std::collections::VecDeque;
use std::ops::{Deref, DerefMut, Range};
use std::sync::{Arc, Mutex, Weak};

use super::memory::zeros;
use super::wipe;
use crate::error::{Error, Result};

/// Words that start on a cache line. They are erased if they are dropped inside a [`wipe::scope`].
pub struct Aligned {
    storage: Vec<u64>,
    start: usize,
    len: usize,
    /// Where the storage goes when this is dropped, if that pool is still there.
    pool: Weak<Pool>,
}

impl Aligned {
    const SLACK: usize = 7;

    pub fn zeros(len: usize) -> Result<Self> {
        let storage = zeros(len.checked_add(Self::SLACK).ok_or(Error::OUT_OF_MEMORY)?)?;
        Ok(Self::within(storage, len, Weak::new()))
    }

    fn within(storage: Vec<u64>, len: usize, pool: Weak<Pool>) -> Self {
        let start = storage.as_ptr().addr().wrapping_neg() % 64 / 8;
        Self { storage, start, len, pool }
    }
}

impl Drop for Aligned {
    fn drop(&mut self) {
        wipe::release(&mut self.storage);
        if let Some(pool) = self.pool.upgrade() {
            pool.keep(std::mem::take(&mut self.storage));
        }
    }
}

impl Deref for Aligned {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.storage[self.start..][..self.len]
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.storage[self.start..][..self.len]
    }
}

/// Scratch buffers kept for reuse. Handed back to the system, they would be faulted in and cleared again for every
/// product, which takes a third of its time. The lock is only ever tried, so nothing waits, even after a `fork`.
#[derive(Default)]
pub struct Pool {
    spare: Mutex<Spare>,
    /// Whether this is a [`Pool::lease`].
    is_lease: bool,
}

#[derive(Default)]
struct Spare {
    /// Oldest first.
    buffers: VecDeque<Vec<u64>>,
    words: usize,
    lease: Weak<Pool>,
}

impl Pool {
    /// The most words kept between calls: 32 MiB.
    const CAPACITY: usize = 4 << 20;
    const LENGTHS: Range<usize> = 1 << 8..Self::CAPACITY / 2 + 1;
    /// Still larger buffers are freed at once. Kept idle, they would add a third to the peak of the largest calls.
    const LEASED: Range<usize> = Self::CAPACITY / 4..2 * Self::CAPACITY;

    /// A pool for buffers of `len` words, if they are too large for this one. All who hold a lease at one time share
    /// it, and what it keeps is freed when the last lets go.
    #[inline]
    pub fn lease(&self, len: usize) -> Option<Arc<Self>> {
        if !Self::LEASED.contains(&len) {
            return None;
        }
        let mut spare = self.spare.try_lock().ok()?;
        let lease =
            spare.lease.upgrade().unwrap_or_else(|| Arc::new(Self { is_lease: true, ..Self::default() }));
        spare.lease = Arc::downgrade(&lease);
        Some(lease)
    }

    /// `len` words that hold any values.
    pub fn take(self: &Arc<Self>, len: usize) -> Result<Aligned> {
        if !self.is_lease && !Self::LENGTHS.contains(&len) {
            return Aligned::zeros(len);
        }
        let words = len.checked_add(Aligned::SLACK).ok_or(Error::OUT_OF_MEMORY)?;
        let kept = self.spare.try_lock().ok().and_then(|mut spare| {
            let fits = |buffer: &Vec<u64>| match self.is_lease {
                true => (words..=words.saturating_mul(2)).contains(&buffer.len()),
                false => buffer.len() == words,
            };
            let found = spare.buffers.iter().rposition(fits).and_then(|index| spare.buffers.remove(index));
            match &found {
                Some(buffer) => spare.words -= buffer.len(),
                // So that a lease never holds buffers idle while it allocates more.
                None if self.is_lease => *spare = Spare::default(),
                None => {}
            }
            found
        });
        Ok(Aligned::within(kept.map_or_else(|| zeros(words), Ok)?, len, Arc::downgrade(self)))
    }

    fn keep(&self, buffer: Vec<u64>) {
        let Ok(mut spare) = self.spare.try_lock() else { return };
        if spare.buffers.try_reserve(1).is_ok() {
            spare.words += buffer.len();
            spare.buffers.push_back(buffer);
        }
        while spare.words > Self::CAPACITY && !self.is_lease {
            spare.words -= spare.buffers.pop_front().map_or(0, |oldest| oldest.len());
        }
    }
}
