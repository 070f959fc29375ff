//! The quotient ring, its planner, and one file for each step of an inversion.

mod batch;
mod chirp;
mod crt;
mod frobenius;
mod graeffe;
mod handle;
mod join;
mod lift;
mod norm;
mod plan;
mod series;
mod split;
mod step;
#[cfg(test)]
mod tests;
mod transform;
mod witness;

pub use handle::Ring;
