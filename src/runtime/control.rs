//! Progress, cancellation and the thread allowance of the call that is running.
//!
//! They sit in a thread-local for the length of that call only, so that a loop at any depth can report work
//! without every signature above it carrying them. The slot has no destructor, which keeps `dlclose` clean.

use std::cell::Cell;
use std::ffi::CStr;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::team::Team;
use crate::error::{Error, ErrorKind, Result};

/// Work is counted in word operations, roughly nanoseconds. This much passes between two reports.
const REPORT_INTERVAL: u64 = 1 << 21;

/// What the progress callback is told.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) stage: &'static CStr,
    work: u64,
}

impl Progress {
    /// A few words on what the call is doing, such as "inverting". They may change between releases.
    pub fn stage(&self) -> &str {
        self.stage.to_str().unwrap_or_default()
    }

    /// The work done so far in this call, in the unit of [`Options::set_budget`](crate::Options::set_budget).
    pub fn work(&self) -> u64 {
        self.work
    }
}

pub type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// What all the threads of one call share.
#[derive(Default)]
pub(super) struct Shared {
    pub threads: usize,
    pub team: Team,
    work: AtomicU64,
    cancelled: AtomicBool,
}

/// One thread's part in a call.
pub(super) struct Frame<'a> {
    pub shared: &'a Shared,
    /// How many forks this thread is inside.
    pub depth: Cell<usize>,
    is_worker: bool,
    callback: Option<&'a Callback>,
    stage: Cell<&'static CStr>,
    unreported: Cell<u64>,
    /// The work of the whole call at this thread's last report.
    reported: Cell<u64>,
}

impl Drop for Frame<'_> {
    fn drop(&mut self) {
        if !self.is_worker && self.shared.threads > 1 {
            self.shared.team.close();
        }
    }
}

thread_local!(static CURRENT: Cell<*const Frame<'static>> = const { Cell::new(ptr::null()) });

/// Puts a value back into its cell when dropped, so also on a panic.
pub(super) struct Restore<'a, T: Copy>(&'a Cell<T>, T);

impl<'a, T: Copy> Restore<'a, T> {
    pub fn after_setting(cell: &'a Cell<T>, value: T) -> Self {
        Self(cell, cell.replace(value))
    }
}

impl<T: Copy> Drop for Restore<'_, T> {
    fn drop(&mut self) {
        self.0.set(self.1);
    }
}

impl<'a> Frame<'a> {
    fn new(shared: &'a Shared, callback: Option<&'a Callback>, is_worker: bool) -> Self {
        let stage = c"working".into();
        Self { shared, callback, is_worker, stage, depth: 0.into(), unreported: 0.into(), reported: 0.into() }
    }

    pub fn for_worker(shared: &'a Shared) -> Self {
        Self::new(shared, None, true)
    }

    /// Makes this the thread's frame while `work` runs.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        with_pointer(ptr::from_ref(self).cast(), work)
    }

    /// Reports if the other threads have done enough since the last time.
    pub fn report_for_others(&self) {
        if self.shared.work.load(Relaxed).wrapping_sub(self.reported.get()) >= REPORT_INTERVAL {
            // A cancellation reaches this thread at its next report.
            let _ = self.report();
        }
    }

    #[cold]
    fn report(&self) -> Result<()> {
        // Capped, so that the sum cannot wrap.
        let fresh = self.unreported.take().min(1 << 34);
        self.reported.set(self.shared.work.fetch_add(fresh, Relaxed).wrapping_add(fresh));
        let work = self.reported.get() / 1_000_000;
        if let Some(callback) = self.callback.filter(|_| !self.shared.cancelled.load(Relaxed)) {
            let progress = Progress { stage: self.stage.get(), work };
            // The callback may call the library. With the slot empty, that call runs under its own options.
            let ask = AssertUnwindSafe(|| with_pointer(ptr::null(), || callback(&progress)));
            let answer = catch_unwind(ask);
            // A panic cancels too, or it would wait for the workers to finish all that they have begun.
            if !matches!(answer, Ok(ControlFlow::Continue(()))) {
                self.shared.cancelled.store(true, Relaxed);
            }
            if let Err(panic) = answer {
                resume_unwind(panic);
            }
        }
        if self.shared.cancelled.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled by the progress callback"));
        }
        Ok(())
    }
}

fn with_pointer<T>(frame: *const Frame<'static>, work: impl FnOnce() -> T) -> T {
    CURRENT.with(|current| {
        let _restore = Restore::after_setting(current, frame);
        work()
    })
}

#[inline]
pub(super) fn with_frame<T>(work: impl FnOnce(Option<&Frame<'_>>) -> T) -> T {
    // SAFETY: a pointer is in the slot only while `Frame::enter` borrows its frame further up this stack.
    work(unsafe { CURRENT.get().as_ref() })
}

/// Runs one public call. One that the library makes on its way stays under the outer one's control; one that a
/// progress callback makes does not.
#[inline(always)]
pub fn scope<T>(
    callback: Option<&Callback>,
    threads: usize,
    name: &'static CStr,
    work: impl FnOnce() -> T,
) -> T {
    if callback.is_none() && threads == 1 { work() } else { in_frame(callback, threads, name, work) }
}

#[inline(never)]
fn in_frame<T>(
    callback: Option<&Callback>,
    threads: usize,
    name: &'static CStr,
    work: impl FnOnce() -> T,
) -> T {
    if !CURRENT.get().is_null() {
        return work();
    }
    Frame::new(&Shared { threads, ..Shared::default() }, callback, false).enter(|| stage(name, work))
}

/// Runs short `work` that must not fail: its ticks are not counted, and it cannot be cancelled.
pub fn unreported<T>(work: impl FnOnce() -> T) -> T {
    with_pointer(ptr::null(), work)
}

/// Whether this thread was started by a call. Its panics are passed on to the calling thread.
pub fn is_worker() -> bool {
    with_frame(|frame| frame.is_some_and(|frame| frame.is_worker))
}

/// Names what is being done while `work` runs.
pub fn stage<T>(name: &'static CStr, work: impl FnOnce() -> T) -> T {
    with_frame(|frame| {
        let _restore = frame.map(|frame| Restore::after_setting(&frame.stage, name));
        work()
    })
}

/// Counts `work` word operations, and fails if the caller has cancelled. Any loop that can run for more than a
/// few milliseconds calls this.
#[inline]
pub fn tick(work: usize) -> Result<()> {
    with_frame(|frame| {
        let Some(frame) = frame else { return Ok(()) };
        frame.unreported.set(frame.unreported.get().saturating_add(work as u64));
        if frame.unreported.get() < REPORT_INTERVAL { Ok(()) } else { frame.report() }
    })
}
