//! The quotient ring, its planner, and one file for each step of an inversion.

mod batch;
mod by_width;
mod chirp;
pub(crate) mod conjugate;
mod crt;
mod determinant;
mod direct;
mod divsteps;
mod frobenius;
mod graeffe;
mod half_gcd;
mod handle;
mod join;
mod lift;
mod norm;
mod plan;
mod quotient;
mod series;
mod step;
mod ternary_frobenius;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use crt::Component;
pub(crate) use determinant::determinant;
pub(crate) use half_gcd::{split, squares};
pub use handle::Ring;
