//! What a running call has from the machine: memory, threads, and a way to be cancelled.

pub mod control;
pub mod memory;
#[cfg(any(test, ringinv_tuner))]
pub mod overrides;
pub mod parallel;
mod scratch;
mod team;
#[cfg(test)]
mod tests;
pub mod wipe;
