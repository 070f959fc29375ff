//! Fork and join within the thread allowance of the running call. No thread outlives its fork.

use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::control::{self, Frame, Restore};
use crate::error::Result;

/// The least work, in the unit of [`control::tick`], that repays starting a thread.
const LEAST_WORK: usize = 1 << 18;

/// How many threads the running call may still use.
pub fn threads() -> usize {
    control::with_frame(|frame| frame.map_or(1, |frame| frame.threads.get()))
}

/// Runs both jobs, side by side if threads are allowed and their total `work` repays it.
pub fn join<A, B: Send>(
    work: usize,
    first: impl FnOnce() -> Result<A>,
    second: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    if work < LEAST_WORK || threads() < 2 {
        return Ok((first()?, second()?));
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    fork(&mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job()));
    Ok((a.expect("the first job ran")?, b.expect("the second job ran")?))
}

fn fork(first: &mut dyn FnMut(), second: &mut (dyn FnMut() + Send)) {
    control::with_frame(|frame| {
        let frame = frame.expect("threads are allowed only inside a call");
        let (shared, lent) = (frame.shared, frame.threads.get() / 2);
        let second = Mutex::new(second);
        let run_second = || second.lock().unwrap_or_else(PoisonError::into_inner)();
        let (alive, ended) = sync_channel::<()>(0);
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _alive = alive;
                Frame::new(shared, None, lent).enter(run_second);
            });
            {
                let _restore = Restore::after_setting(&frame.threads, frame.threads.get() - lent);
                first();
            }
            // Where the system refuses a thread, the work is done here.
            let Ok(worker) = worker else { return run_second() };
            // Only this thread may call back, so it keeps asking while it waits. The worker sees the answer.
            while ended.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout) {
                let _ = frame.report();
            }
            worker.join().unwrap_or_else(|panic| resume_unwind(panic));
        });
    });
}

/// Calls `job` on every item, sharing them among the allowed threads. `work` is the cost of all the items.
pub fn for_each<I: Iterator + Send>(
    work: usize,
    items: I,
    job: impl Fn(I::Item) -> Result<()> + Sync,
) -> Result<()> {
    fn on_all_threads(work: usize, drain: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
        if work < LEAST_WORK || threads() < 2 {
            return drain();
        }
        let half = || on_all_threads(work / 2, drain);
        join(work, half, half).map(drop)
    }
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_all_threads(work, &|| std::iter::from_fn(next).try_for_each(&job))
}

/// Calls `job(offset, piece)` on pieces of `data` that start at multiples of `unit`, in parallel and counting
/// `cost` for each element.
#[inline]
pub fn for_chunks<T: Send>(
    data: &mut [T],
    unit: usize,
    cost: usize,
    job: impl Fn(usize, &mut [T]) + Sync,
) -> Result<()> {
    let work = data.len().saturating_mul(cost);
    let run = |offset: usize, piece: &mut [T]| {
        job(offset, piece);
        control::tick(piece.len().saturating_mul(cost))
    };
    if work <= LEAST_WORK {
        return run(0, data);
    }
    // Few long pieces, so that two threads seldom fault in the same huge page.
    let step = (work / 16).clamp(LEAST_WORK / 4, 4 * LEAST_WORK).div_ceil(cost).next_multiple_of(unit);
    for_each(work, data.chunks_mut(step).enumerate(), |(i, piece)| run(i * step, piece))
}
