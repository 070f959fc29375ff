//! Fork and join within the thread allowance of the running call.

use std::sync::Mutex;

use super::control;
use super::team::{self, lock};
use crate::error::Result;

/// The least work, in the unit of [`control::tick`], that repays sharing.
pub const LEAST_WORK: usize = 1 << 16;

/// How many threads the running call may use.
pub fn threads() -> usize {
    control::with_frame(|frame| frame.map_or(1, |frame| frame.shared.threads))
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
    // Each job is taken out of its slot by the one thread that runs it.
    let mut first = Some(first);
    let second = Mutex::new(Some(second));
    let mut a = None;
    let b = Mutex::new(None);
    share(1, &mut || a = first.take().map(|job| job()), &|| {
        let job = lock(&second).take();
        if let Some(result) = job.map(|job| job()) {
            *lock(&b) = Some(result);
        }
    });
    Ok((a.expect("the first job ran")?, lock(&b).take().expect("the second job ran")?))
}

fn share(wanted: usize, own: &mut dyn FnMut(), work: &(dyn Fn() + Sync)) {
    #[cfg(any(test, ringinv_tuner))]
    let overrides = super::overrides::Overrides::current();
    #[cfg(any(test, ringinv_tuner))]
    let work = &|| overrides.apply(work);
    control::with_frame(|frame| {
        team::share(frame.expect("threads are allowed only inside a call"), wanted, own, work)
    });
}

/// Calls `job` on every item, sharing them among the allowed threads. `work` is the cost of all the items.
pub fn for_each<I: Iterator + Send>(
    work: usize,
    mut items: I,
    job: impl Fn(I::Item) -> Result<()> + Sync,
) -> Result<()> {
    if work < LEAST_WORK || threads() < 2 {
        return items.try_for_each(job);
    }
    // The first failure takes the place of the items.
    let queue = Mutex::new(Ok(items));
    let next = || lock(&queue).as_mut().ok()?.next();
    share(work / LEAST_WORK, &mut || {}, &|| {
        if let Err(error) = std::iter::from_fn(next).try_for_each(&job) {
            *lock(&queue) = Err(error);
        }
    });
    lock(&queue).as_ref().map(drop).map_err(Clone::clone)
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
    let step = (work / 16).clamp(LEAST_WORK / 2, 16 * LEAST_WORK).div_ceil(cost).next_multiple_of(unit);
    for_each(work, data.chunks_mut(step).enumerate(), |(i, piece)| run(i * step, piece))
}
